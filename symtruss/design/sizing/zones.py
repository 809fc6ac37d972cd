"""Cuts the box of a search into zones, in each of which every load stays on one member and one side of the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Symbol
from symtruss.algebra.inspection import enclose, sign, symbols_in
from symtruss.algebra.kinks import inside_absolute_value
from symtruss.algebra.opaque import as_opaque, as_radicals, replace_generators
from symtruss.algebra.polynomials import coefficients_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.signs import irreducible_factors
from symtruss.algebra.surd import divide
from symtruss.design.assumptions import Assumptions, Undecided
from symtruss.design.sizing.intervals import is_nowhere_negative
from symtruss.design.sizing.ranges import Box
from symtruss.design.stretches import InfluenceLine, Stretch
from symtruss.design.sweep import sample_of
from symtruss.errors import LimitError, MechanismError
from symtruss.induction.numeric_check import trial_values
from symtruss.language.operations import open_radicands
from symtruss.model.problem import Problem
from symtruss.model.results import Sums
from symtruss.model.structure import Structure
from symtruss.sampling.search import Search

MOST_BOXES = 200


@dataclass(frozen=True)
class Zone:
    """A zone is the part of a box in which no limit or barrier is negative. There a result has these sums."""

    box: Box
    sums: Sums
    limits: list[Exact] = field(default_factory=list)
    barriers: list[Exact] = field(default_factory=list)
    may_jump: bool = False  # at its edges

    @classmethod
    def of_structure(cls, structure: Structure, box: Box, sums: Sums) -> Zone:
        """Makes the zone in which a structure exists: its nodes are real and its stiffnesses positive."""
        sections = {member.section for member in structure.members}
        stiffnesses = {x.stiffness for x in structure.supports} | {x for each in sections for x in each.stiffnesses}
        coordinates = {x for point in structure.points for x in point}
        barriers = [x for x in stiffnesses if x is not None] + [r for x in coordinates for r in open_radicands(x)]
        return cls(box, sums, structure.places.assumed, barriers)

    @staticmethod
    def shared_box(zones: Sequence[Zone]) -> Box | None:
        """Gives the box that all have in common, or None if that has no inside."""
        box = zones[0].box
        for other in zones[1:]:
            box = {name: _overlap(ends, other.box[name]) for name, ends in box.items()}
        return box if all(sign(last - first) == 1 for first, last in box.values()) else None


def _overlap(one: tuple[Exact, Exact], other: tuple[Exact, Exact]) -> tuple[Exact, Exact]:
    first = one[0] if sign(one[0] - other[0]) == 1 else other[0]
    last = one[1] if sign(one[1] - other[1]) == -1 else other[1]
    return first, last


def zones_of(problem: Problem, places: list[str], box: Box, search: Search) -> list[Zone]:
    """Follows the influence line of one place. The box is cut until its other dimensions change no order on that line.

    Raises LimitError if they change it in a way that no cut along an axis separates.
    """
    name, found, pending = places[0], list[Zone](), [box]
    for _ in range(MOST_BOXES):
        if not pending:
            return found
        part = pending.pop()
        trial = next(trial_values(problem)) | {other: _inside(*ends) for other, ends in part.items()}
        del trial[name]
        assumptions = Assumptions(trial)
        try:
            line = InfluenceLine(problem, name, assumptions)
            own = [_along(x, line, part, search) for x in line.stretches(*part[name]) if x.view]
        except Undecided as cause:
            raise LimitError(f"cannot follow the place {name}: {cause}; give it a list of values") from None
        unsure = [x for x in assumptions.conditions() if not is_nowhere_negative(x, part)]
        if unsure:
            pending += _halves(part, unsure, name)
        else:
            found += filter(None, own)
    raise LimitError(f"the places change their order more than the limit of {MOST_BOXES} times; narrow their ranges")


def _inside(first: Exact, last: Exact) -> fmpq:
    """Gives a value between two, at which nothing special is likely to happen."""
    return enclose(first + (last - first) * fmpq(4129, 10007), {}, 60).mid().fmpq()


def _along(stretch: Stretch, line: InfluenceLine, box: Box, search: Search) -> Zone | None:
    view, name = stretch.view, line.name
    if view is None or stretch.last is None:
        return None
    if (sums := sample_of(view.problem, search)) is None:
        raise MechanismError("the structure is a mechanism")
    structure = view.problem.build()
    orders = {
        x
        for gap in (*structure.places.orders, *structure.places.jumps)
        for x in irreducible_factors(view.restored(gap))
    }

    def in_order(generator: Generator) -> Exact | None:
        """Two places keep their order along a stretch. Any other absolute value, as of a force, may turn within it."""
        if (inner := inside_absolute_value(generator)) is None or inner not in orders:
            return None
        return inner * line.assumptions.sign(substituted(inner, {name: stretch.middle}))

    smooth = tuple(replace_generators(as_opaque(view.restored(x)), in_order) for x in sums)
    zone = Zone.of_structure(structure, box, smooth)
    first, last = (box[name][k] if symbols_in(end) else end for k, end in enumerate((stretch.first, stretch.last)))
    limits = [symbol(name) - stretch.first] if symbols_in(stretch.first) else []
    limits += [stretch.last - symbol(name)] if symbols_in(stretch.last) else []
    barriers = list(map(view.restored, zone.barriers))
    return Zone(box | {name: (first, last)}, smooth, limits, barriers, stretch.may_jump)


def _halves(box: Box, conditions: list[Exact], place: str) -> list[Box]:
    """Cuts a box where a condition that is linear in one of its dimensions turns."""
    for condition in conditions:
        name, *others = sorted(symbols_in(condition))
        weights = coefficients_in(Symbol(name), as_opaque(condition))
        if others or name not in box or len(weights) != 2 or any(map(symbols_in, weights)):
            continue
        (first, last), cut = box[name], as_radicals(divide(-weights[0], weights[1]))
        if sign(cut - first) == sign(last - cut) == 1:
            return [box | {name: (first, cut)}, box | {name: (cut, last)}]
    names = " and ".join(sorted({name for x in conditions for name in symbols_in(x)}))
    raise LimitError(
        f"the member on which {place} lies depends on {names}; set or list their values, or narrow the ranges"
    )
