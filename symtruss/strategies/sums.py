"""The Maxwell-Mohr sum, taken over the pieces in which each bar's share has one law."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from math import lcm
from typing import NamedTuple

from symtruss.algebra.compounds import Harmonic, Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Power, Root
from symtruss.algebra.inspection import generators, is_rational, sign, symbols_in, symbols_under
from symtruss.algebra.polynomials import denominator_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.summation import (
    Example,
    OpenSum,
    closed_part,
    moved,
    total_of,
    with_few_harmonics,
    with_few_powers,
)
from symtruss.algebra.surd import divide
from symtruss.induction.outcome import Evidence
from symtruss.induction.terms import Terms
from symtruss.induction.varying_lengths import redundants_multiply
from symtruss.induction.verification import first_valid, within
from symtruss.laws.graded import GradedMembers
from symtruss.laws.search import Entries, Found, find_pieces, laws_of_bars
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import AxialForce, Displacement, Dunkerley, Sums, Total
from symtruss.piecewise.cuts import cuts_at
from symtruss.piecewise.fit import Entry
from symtruss.piecewise.partition import partition
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Bound, Point, contains
from symtruss.piecewise.space import Space
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.ratios import has_tangled_power, ratios_of
from symtruss.regions.run import Runs
from symtruss.regions.runs import runs_of
from symtruss.sampling.readings import ONE_FORCE, SHARES
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law, Residues, residues_of
from symtruss.sequences.table import NoFit


@dataclass(frozen=True)
class SumOverBars:
    law: Law
    first: Counts  # from which it should hold
    evidence: Evidence

    @property
    def is_plain(self) -> bool:
        """Whether the classes of sequences have its like."""
        found = {g for form in self.law.branches.values() for g in generators(form)}
        sums = (g for g in found if isinstance(g, Summed))
        is_geometric = any(isinstance(x, Power) and is_rational(x.base) for g in sums for x in generators(g.summand))
        moving = (g for g in found if symbols_under(g) & {*self.law.counts})
        return is_geometric or not any(isinstance(g, Summed | Harmonic | Root) for g in moving)


def sum_over_bars(terms: Terms) -> SumOverBars:
    """For a result without positions. Raises NoLaw."""
    problem, horizon = terms.problem, terms.horizon
    found = shares_of(terms.sampler, runs_of(problem), horizon)
    total, places = MohrSum(problem, found), found.evidence.fitted
    form = total.form(sorted(places, key=sum))
    most = max(places)
    first = first_valid([at for at in places if not total.holds(form, at)], problem.least, most, most)
    if first is None or not within(tuple(n - 3 for n in most), first):
        raise NoLaw("the bars have one law on each side of a line through the counts; set a count with --set")
    return SumOverBars(total.law(form), first, found.evidence)


def shares_of(sampler: Sampler, runs: Runs, horizon: Horizon) -> Found:
    """The laws of all terms of the result. The force in one bar is a sum of one term."""
    problem = runs.problem
    if problem.kind is Total:
        from symtruss.strategies.totals import terms_of_total  # which other results have no need to load

        return terms_of_total(sampler, runs, horizon)
    if redundants_multiply(problem, horizon):
        raise NoLaw("with ever more redundants, the forces follow no law that is covered")
    if problem.kind is AxialForce:
        subject = Subject(runs, "force")

        def read(at: Counts, sample: Sums) -> Entries:
            return {subject: {(): Entry(*sample)}}

        with sampler.reading(ONE_FORCE) as forces:
            return find_pieces(forces, read, horizon)
    if problem.kind not in (Displacement, Dunkerley):
        raise NoLaw("only a displacement, a bar's force and Dunkerley's bound are summed over the bars")
    if problem.bare().build(horizon.counts).has_beams:
        raise NoLaw("the bending of beams is not summed over their runs")
    if has_tangled_power(problem):
        raise NoLaw(
            "a stiffness holds a symbol to the power of an index, which is covered only as a factor with a whole "
            "exponent, as in EF*g^i or EF*g^(i//2)"
        )
    if not (ratios := ratios_of(problem, to_be_summed=False)):
        return laws_of_bars(sampler, SHARES, runs, horizon)
    members = GradedMembers(runs, ratios)
    with sampler.reading(SHARES) as shares:
        return members.restored(find_pieces(shares, members.read, horizon))


class _Stretch(NamedTuple):
    """An index runs from first to last by the period of its law."""

    first: Exact
    last: Exact


class _Block(NamedTuple):
    """The bars of one piece whose indices are in one class of residues."""

    subject: Subject
    piece: Piece
    residues: Residues


# For one class of the counts and positions: a point of it, and each block's stretches there. An empty block has none.
Outline = tuple[Point, tuple[tuple[_Stretch, ...] | None, ...]]
Form = dict[Residues, Outline]


class MohrSum:
    def __init__(self, problem: Problem, found: Found) -> None:
        self.problem, self.size = problem, len(problem.variables)
        pieces = [(x, piece) for x, each in found.pieces.items() for piece in each if any(piece.law.branches.values())]
        self.blocks = [
            _Block(subject, piece, residues)
            for subject, piece in pieces
            for residues in product(*map(range, piece.law.periods[self.size :]))
        ]
        for subject, piece in pieces:
            if any(sum(map(bool, x.slopes[self.size :])) > 1 or not subject.space.is_plain(x) for x in piece.region):
                raise NoLaw(f"the ranges of {subject.describe()} are not linear in the counts and positions")
        steps = (
            abs(x.slopes[k]) * p
            for _, each in pieces
            for k, p in enumerate(each.law.periods)
            for x in each.region
            if k >= self.size
        )
        period = lcm(*filter(None, steps), *(p for _, piece in pieces for p in piece.law.periods))
        self.periods = (period,) * self.size
        self._ranges, self._value, self._total = cache(self._ranges_at), cache(self._value_of), cache(self._total_of)

    def _ranges_at(self, at: Point) -> list[list[tuple[range, Bound, Bound]] | None]:
        """For each block, the values of each index with the two bounds that end them."""
        return [self._block_at(block, at) for block in self.blocks]

    def _block_at(self, block: _Block, at: Point) -> list[tuple[range, Bound, Bound]] | None:
        region, law, found = block.piece.region, block.piece.law, []
        if not contains((x for x in region if not any(x.slopes[self.size :])), at) or not law.branch(
            (*at, *block.residues)
        ):
            return None
        for place, residue in enumerate(block.residues, self.size):
            lows = [(-(x.at(at) // x.slopes[place]), x) for x in region if x.slopes[place] > 0]
            highs = [(x.at(at) // -x.slopes[place], x) for x in region if x.slopes[place] < 0]
            if not lows or not highs:
                raise NoLaw(f"the range of {block.subject.describe()} has no end")
            (first, lower), (last, upper), period = max(lows), min(highs), law.periods[place]
            found.append((range(first + (residue - first) % period, last + 1, period), lower, upper))
        return found if all(values for values, *_ in found) else None

    def form(self, places: list[Point]) -> Form:
        """As it is at the last of the places in each class."""
        witnesses = {residues_of(at, self.periods): at[: self.size] for at in places}
        return {residues: (at, tuple(self._stretches(at))) for residues, at in witnesses.items()}

    def _stretches(self, at: Point) -> Iterator[tuple[_Stretch, ...] | None]:
        def end(place: int, bound: Bound, value: int) -> Exact:
            rises = (slope * (symbol(name) - x) for name, x, slope in zip(self.problem.variables, at, bound.slopes))
            return value - divide(sum(rises), bound.slopes[place])

        for ranges in self._ranges(at):
            placed = enumerate(ranges or (), self.size)
            yield (
                None
                if ranges is None
                else tuple(_Stretch(end(k, x, each[0]), end(k, y, each[-1])) for k, (each, x, y) in placed)
            )

    def holds(self, form: Form, at: Point) -> bool:
        """Whether the stretches give just the bars that there are at this place, and their sum has a value."""
        at = at[: self.size]
        if (outline := form.get(residues_of(at, self.periods))) is None:
            return False
        for block, stretches, ranges in zip(self.blocks, outline[1], self._ranges(at)):
            steps = block.piece.law.periods[self.size :]
            ends = [(self._value(x.first, at), self._value(x.last, at)) for x in stretches or ()]
            lengths = [divide(last - first, step) + 1 for (first, last), step in zip(ends, steps)]
            if ranges is None:
                if stretches is not None and (0 not in lengths or any(sign(x) == -1 for x in lengths)):
                    return False
            elif stretches is None or ends != [(values[0], values[-1]) for values, *_ in ranges]:
                return False
        return self._has_value(self._total(outline), at)

    def _value_of(self, value: Exact, at: Point) -> Exact:
        return substituted(value, self.problem.named(at))

    def _has_value(self, total: Exact, at: Point) -> bool:
        lasts = (self._value(g.last, at) for g in generators(total) if isinstance(g, Harmonic))
        return bool(self._value(denominator_of(total), at)) and all(sign(last) != -1 for last in lasts)

    def law(self, form: Form) -> Law:
        return Law(self.problem.variables, self.periods, {r: self._total(each) for r, each in form.items()}).shortest()

    def _total_of(self, outline: Outline) -> Exact:
        at, all_stretches = outline
        names = self.problem.variables
        example = dict(zip(names, zip(at, self.periods)))
        closed: Exact = 0
        left: list[OpenSum] = []
        for block, stretches in zip(self.blocks, all_stretches):
            if stretches is not None:
                part, sums = self._block_sum(block, stretches, at, example)
                closed, left = closed + part, left + sums
        indices = {*names, *(each.over for each in left)}
        return with_few_harmonics(with_few_powers(closed), self.problem.free) + total_of(
            left, lambda x: not symbols_in(x) & indices, example
        )

    def _block_sum(
        self, block: _Block, stretches: tuple[_Stretch, ...], at: Point, example: Example
    ) -> tuple[Exact, list[OpenSum]]:
        law, whole_numbers = block.piece.law, {*block.subject.space.names}
        closed, left = law.branch((*at, *block.residues)) or 0, list[OpenSum]()
        for index, step, residue, (first, last) in reversed(
            list(zip(law.counts[self.size :], law.periods[self.size :], block.residues, stretches))
        ):
            summand = closed + total_of(left, lambda x: not symbols_in(x) & whole_numbers, example)
            if step > 1:
                summand = moved(summand, index, step * symbol(index) + residue)
            ends = divide(first - residue, step), divide(last - residue, step)
            closed, left = closed_part(OpenSum(summand, index, *ends), example)
        return closed, left

    def pieces(self, subject: Subject, places: list[Point]) -> list[Piece]:
        """By cases in the positions, which change wherever two ends of a stretch pass one another."""
        space = Space(subject.space.names)
        cuts = cuts_at([*subject.margins, *self._passings()], space, 1)
        domain = frozenset(Bound(x.slopes[: self.size], x.offset) for x in subject.given if subject.space.is_plain(x))
        try:
            cases = partition(places, cuts, domain, self.form, self.holds)
        except NoFit:
            raise NoLaw("the sum has too many cases in the positions; set one with --set") from None
        return [Piece(region, self.law(form)) for region, form in cases]

    def _passings(self) -> Iterator[Exact]:
        for subject, piece, _ in self.blocks:
            margin = subject.space.margin
            yield from (margin(x) for x in piece.region if not any(x.slopes[self.size :]))
            for place in range(self.size, len(subject.space.names)):
                for x, y in combinations([x for x in piece.region if x.slopes[place]], 2):
                    yield margin(x) * y.slopes[place] - margin(y) * x.slopes[place]
