"""The greatest or least force as a formula in the counts.

No run of small counts shows that another bar does not take over later. So the solves only suggest which bar of each
piece is its extreme one; that no other bar exceeds these is then shown from the laws, for all counts at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from math import lcm

from symtruss.algebra.compounds import extremum_of, unbeaten
from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.induction.counts import verify_laws
from symtruss.induction.outcome import Carrier, Verified
from symtruss.induction.outlook import EXCEPTIONS
from symtruss.induction.terms import Terms
from symtruss.induction.verification import within
from symtruss.laws.agreement import value_of
from symtruss.laws.search import Found, laws_of_bars
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.model.results import ExtremeForce
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Point, Region, is_empty, tightened
from symtruss.piecewise.signs import sign_over
from symtruss.regions.margins import NoLaw
from symtruss.regions.runs import runs_of
from symtruss.sampling.readings import FORCES
from symtruss.sequences.law import Law, Residues, residues_of
from symtruss.sequences.table import NoFit, fit_table


def derive_extreme(terms: Terms) -> Verified:
    """Raises NoLaw."""
    problem, runs = terms.problem, runs_of(terms.problem)
    result = problem.build(terms.latest_start).result
    assert isinstance(result, ExtremeForce)
    found = laws_of_bars(terms.sampler, FORCES, runs, terms.horizon)
    subjects = (x for x in found.pieces if x.quantity == "force" and x.run and result.covers(x.run.group))
    carriers, period, first = winners_among(subjects, found, result.side, terms)
    forms = {r: extremum_of(dict.fromkeys(x.force for x in each), result.side) for r, each in carriers.items()}
    verified = verify_laws(terms, [Law(problem.free, (period,) * len(first), forms)], first)
    # In one count the earlier structures are few, and each has been solved.
    starts = tuple(map(max, verified.validity.starts, first)) if first[1:] else verified.validity.starts
    return replace(
        verified,
        validity=replace(verified.validity, starts=starts),
        bars=found.evidence,
        carriers=[carrier for each in carriers.values() for carrier in each],
        carried_from=first,
    )


def winners_among(
    subjects: Iterable[Subject], found: Found, side: int, terms: Terms
) -> tuple[dict[Residues, list[Carrier]], int, Counts]:
    """Gives those that no other exceeds, by class of counts, with the period and the first counts. Raises NoLaw."""
    problem = terms.problem
    blocks = [
        _block(subject, piece, residues, found, side, terms.latest_start)
        for subject in subjects
        for piece in found.pieces[subject]
        for residues in product(*map(range, piece.law.periods[len(problem.free) :]))
    ]
    period = lcm(
        *(p for x in blocks for law in (x.piece.law, *(y for each in x.peaks for y in each)) for p in law.periods)
    )
    classes = sorted({tuple(n % period for n in at) for at in found.evidence.fitted if within(at, terms.latest_start)})
    firsts = (
        tuple(n + step for n in first)
        for first in (problem.least, terms.horizon.counts)
        for step in range(EXCEPTIONS + 1)
    )
    for first in dict.fromkeys(firsts):
        try:
            return {r: _Contest(blocks, side, r, period, first).winners() for r in classes}, period, first
        except NoLaw as cause:
            failure = cause
    raise failure


@dataclass(frozen=True)
class _Block:
    """The bars of one piece whose indices are in one class of residues."""

    subject: Subject
    piece: Piece
    residues: Residues
    peaks: list[list[Law]]  # the indices of the bars that seem to be its extreme ones


def _block(subject: Subject, piece: Piece, residues: Residues, found: Found, side: int, late: Counts) -> _Block:
    counts, periods = subject.problem.free, piece.law.periods[len(late) :]
    tables: dict[Counts, list[Point]] = {}
    for at in (at for at in found.evidence.fitted if within(at, late)):
        forces: dict[Exact, list[Point]] = {}
        for indices, entry in sorted(found.entries[at].get(subject, {}).items()):
            is_inside = piece.form_at(subject.space.extended((*at, *indices))) is not None
            if is_inside and residues_of(indices, periods) == residues:
                forces.setdefault(value_of(entry), []).append(indices)
        radical = {as_radicals(force): indices for force, indices in forces.items()}
        if peaks := sorted(indices for force in unbeaten(radical, side) for indices in radical[force]):
            tables[at] = peaks
    found_peaks = []
    for slot in (0, -1) if tables else ():
        with suppress(NoFit):
            rows = ({at: peaks[slot][k] for at, peaks in tables.items()} for k in range(len(residues)))
            found_peaks.append([fit_table(row, counts, tuple(n + 2 for n in min(tables)), 4) for row in rows])
    return _Block(subject, piece, residues, found_peaks)


class _Contest:
    """For one class of the counts, from `first` on. Variables are replaced by how many periods they hold."""

    def __init__(self, blocks: list[_Block], side: int, residues: Residues, period: int, first: Counts) -> None:
        self.side, self.residues, self.period, self.first = side, residues, period, first
        self.blocks = [x for x in blocks if self._force(x) is not None and not is_empty(self._region(x))]

    def winners(self) -> list[Carrier]:
        entrants = [(block, x) for block in self.blocks for x in self._carriers(block)]
        for block in self.blocks:
            own = [carrier for owner, carrier in entrants if owner is block]
            others = [carrier for owner, carrier in entrants if owner is not block]
            if not (self._is_bounded_in_halves(block, own) or self._is_bounded(block, self._region(block), others)):
                raise NoLaw(
                    f"in {block.subject.describe()}, the bar that carries the most moves with the proportions, or with "
                    "the counts other than linearly; `table` gives the extreme force at each count"
                )
        kept: list[Carrier] = []
        block, region = self.blocks[0], self._scaled(self.blocks[0], self._counts(self.blocks[0]))
        for _, new in entrants:
            if any(new.force == old.force for old in kept):
                kept += [new] * (new not in kept)
            elif not any(self._exceeds(old.force, new.force, block, region) for old in kept):
                kept = [*(old for old in kept if not self._exceeds(new.force, old.force, block, region)), new]
        return kept

    def _force(self, block: _Block) -> Exact | None:
        return block.piece.law.branch((*self.residues, *block.residues))

    def _steps(self, block: _Block) -> list[tuple[int, int]]:
        periods = (self.period,) * len(self.residues) + block.piece.law.periods[len(self.residues) :]
        return list(zip(periods, (*self.residues, *block.residues)))

    def _scaled(self, block: _Block, region: Region) -> Region:
        steps = self._steps(block) + [(1, 0)] * len(block.subject.space.axes)
        return frozenset(
            tightened([x * p for x, (p, _) in zip(bound.slopes, steps)], bound.at(tuple(r for _, r in steps)))
            for bound in region
        )

    def _counts(self, block: _Block) -> Region:
        margins = (symbol(name) - n for name, n in zip(block.subject.space.names, self.first))
        return frozenset(filter(None, map(block.subject.space.bound, margins)))

    def _region(self, block: _Block) -> Region:
        return self._scaled(block, block.piece.region | self._counts(block))

    def _sign(self, value: Exact, block: _Block, region: Region) -> int | None:
        names = block.subject.space.names
        values = {name: p * symbol(name) + r for name, (p, r) in zip(names, self._steps(block)) if p > 1}
        return sign_over(substituted(value, values), region, block.subject.space)

    def _carriers(self, block: _Block) -> Iterator[Carrier]:
        """The peaks that are bars of the block at all counts."""
        subject, counts = block.subject, self._scaled(block, self._counts(block))
        for peak in block.peaks:
            forms = [law.branch(self.residues) for law in peak]
            indices = {name: form for name, form in zip(subject.limits, forms) if form is not None}
            margins = (substituted(subject.space.margin(bound), indices) for bound in block.piece.region)
            if subject.run and None not in forms and all(self._sign(x, block, counts) in (0, 1) for x in margins):
                with suppress(ZeroDivisionError):
                    force = as_opaque(substituted(self._force(block) or 0, indices))
                    yield Carrier(subject.run, indices, force, self.residues)

    def _is_bounded(self, block: _Block, region: Region, carriers: list[Carrier]) -> bool:
        """Whether one of the carriers is exceeded by no bar of the block in this region."""
        forces = dict.fromkeys(each.force for each in carriers)
        return any(self._exceeds(force, self._force(block) or 0, block, region) for force in forces)

    def _is_bounded_in_halves(self, block: _Block, own: list[Carrier]) -> bool:
        """On the two sides of a carrier, a difference may have other factors, or another carrier may be the greater."""
        region = self._region(block)
        if self._is_bounded(block, region, own):
            return True
        for carrier in own:
            gaps, bound = [x - symbol(name) for name, x in carrier.indices.items()], block.subject.space.bound
            skipped = int(len(gaps) == 1)  # in a single row the carrier itself need not be in either half
            sides = ((bound(gap - skipped), bound(gap)) for gap in gaps)
            halves = product(*((before, up_to.opposite()) for before, up_to in sides if before and up_to))
            parts = (region | self._scaled(block, frozenset(each)) for each in halves)
            if all(is_empty(part) or self._is_bounded(block, part, own) for part in parts):
                return True
        return False

    def _exceeds(self, first: Exact, second: Exact, block: _Block, region: Region) -> bool:
        """Or equals it, throughout the region."""
        first, second = self.side * first, self.side * second
        signs = [self._sign(x, block, region) for x in (first, second)]
        if (signs[0] in (0, 1) and signs[1] in (0, -1)) or self._sign(first - second, block, region) in (0, 1):
            return True
        if signs[0] is None or signs[0] != signs[1]:
            return False
        return self._sign(as_radicals(first * first) - as_radicals(second * second), block, region) in (0, signs[0])
