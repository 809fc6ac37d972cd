"""This module brings the boundary conditions on the waves into the shortest form that it finds.

A wave's sequence y is known from a few successive values, at whichever stations. At the right stations the conditions
are those that an engineer would write: that a moment is zero, or that a wave passes a load unchanged.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.elimination import Elimination, Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import whole
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import collected_by
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import power
from symtruss.chains.modes import Wave, X, shift_coefficients

SHIFTS = sorted(range(-10, 11), key=abs)  # stations by which a base may move
MOST_INWARDS = 2  # of those, for an end that moves alone


class NarrowBorder(Exception):
    """The junctions disturb more cells than were set aside for them."""


class End(NamedTuple):
    """An end stands for a wave's sequence y near one end of its segment, at the stations from `base` on."""

    segment: int
    wave: Wave
    is_far: bool  # from the segment's start
    base: Exact

    @property
    def outwards(self) -> int:
        """This is the sign of a step that leaves the segment here."""
        return 1 if self.is_far else -1

    @property
    def series(self) -> tuple[int, Wave]:
        """This tells which sequence y it is an end of."""
        return self.segment, self.wave

    def at(self, base: Exact) -> End:
        """Gives the same end with another base."""
        return End(self.segment, self.wave, self.is_far, base)

    def values(self) -> list[EndValue]:
        """Lists the values that fix y."""
        return [EndValue(self, offset) for offset in range(self.wave.order)]


class EndValue(NamedTuple):
    """This stands for y(base + offset) at an end."""

    end: End
    offset: int


Weights = dict[End, Exact]  # of y(base), y(base + 1), ..., as a polynomial in the shift


class Condition(NamedTuple):
    """A condition says that a weighted sum of end values equals a value."""

    weights: Weights
    value: Exact
    pivot: EndValue | None = None  # which no other condition holds, and this one with the weight 1


def by_load_case(value: Exact, redundants: Sequence[Exact]) -> list[Exact]:
    """Splits a value that is linear in the redundants into what it is without them, and what a unit of each adds."""
    parts = collected_by(value, lambda generator: variable(generator) in redundants)
    return [parts.get(key, 0) for key in (1, *redundants)]


def weights_of(terms: Iterable[tuple[EndValue, Exact]]) -> Weights:
    """Gathers the weights of single end values into one polynomial for each end."""
    found: Weights = {}
    for (end, offset), weight in terms:
        found[end] = found.get(end, 0) + weight * power(X, offset)
    return {end: polynomial for end, polynomial in found.items() if polynomial}


def felt_by_waves(
    given: list[Condition], junctions: list[list[End]], redundants: list[Exact], counts: Collection[str]
) -> list[int]:
    """Picks the redundants that the local conditions cannot do without, by their numbers.

    The others merely follow from the waves or from one junction, as the force in a rigid column does. The
    multiples of conditions that get rid of them may not hold these `counts`.
    """
    shares = [by_load_case(row.value, redundants)[1:] for row in given]
    columns: list[dict[Exact, Vector]] = [{} for _ in redundants]  # by the powers of the counts
    for row, own in enumerate(shares):
        for by_powers, share in zip(columns, own):
            for key, x in collected_by(share, lambda generator: generator.name in counts).items():
                by_powers.setdefault(key, {})[row] = x
    of_end = {
        end: [nonzero(_weight(row.weights, value) for row in given) for value in end.values()]
        for ends in junctions
        for end in ends
    }

    def leave_enough(unknown: list[Vector], ends: list[End]) -> bool:
        """Counts the sums of rows that hold these ends, but no others and none of the unknown redundants."""
        others = unknown + [x for end, own in of_end.items() if end not in ends for x in own]
        both = others + [x for end in ends for x in of_end[end]]
        free = Elimination(both, len(given), late=range(len(others), len(both))).free_columns
        return 2 * sum(k >= len(others) for k in free) <= len(both) - len(others)

    felt, following = list[int](), list[Vector]()
    for number, column in enumerate(columns):
        if all(leave_enough([*following, *column.values()], ends) for ends in junctions if ends):
            following += column.values()
        else:
            felt.append(number)
    return felt


class Part(NamedTuple):
    """A part is some waves that no local condition ties to the others, as the symmetric ones of a symmetric frame."""

    local: list[Condition]
    ends: list[End]
    junctions: list[list[End]]


class Conditions:
    """The conditions are parted into `local` ones, each about one junction, and `canonical` ones, about whole spans.

    A junction has one local condition for each wave that leaves it. The rest are the canonical equations of the force
    method, one for each redundant of a span. `junctions` lists the ends that meet in each junction, and `ends` has them
    with the bases that were chosen. Raises NarrowBorder if the conditions cannot be parted so.
    """

    def __init__(self, given: list[Condition], junctions: list[list[End]], redundants: list[Exact]) -> None:
        given, self.junctions = _in_echelon(given), junctions
        self.local: list[Condition] = []
        self.ends: list[End] = []
        for ends in junctions:
            rows, moved = _of_junction(ends, given)
            self.local += rows
            self.ends += moved
        rest = []
        for row in given:
            known, weights = self.reduced(row.weights)
            rest.append(Condition(weights, row.value - known))
        self.canonical = [_without_denominators(row) for row in _in_echelon(rest)]
        if self.canonical and not redundants:
            raise NarrowBorder

    def reduced(self, weights: Weights) -> tuple[Exact, Weights]:
        """Writes a sum of end values as a known part, and a sum of those that the local conditions leave free."""
        known: Exact = 0
        weights = _rebased(weights, {old: new for old in weights for new in self.ends if old.at(new.base) == new})
        for row in self.local:
            if row.pivot and (share := _weight(weights, row.pivot)):
                known += share * row.value
                weights |= {end: weights.get(end, 0) - share * x for end, x in row.weights.items()}
        return known, weights

    def parts(self) -> list[Part]:
        """Splits the waves into the smallest groups that can be solved on their own."""
        groups = [{end.series} for end in self.ends if not end.is_far]
        for row in self.local:
            own = {end.series for end in row.weights}
            groups = [*(x for x in groups if not x & own), own.union(*(x for x in groups if x & own))]
        return [
            Part(
                [row for row in self.local if any(end.series in group for end in row.weights)],
                [end for end in self.ends if end.series in group],
                [[end for end in ends if end.series in group] for ends in self.junctions],
            )
            for group in groups
        ]


def _of_junction(ends: list[End], given: list[Condition]) -> tuple[list[Condition], list[End]]:
    """Gives the local conditions of one junction, and its ends with the bases at which those are shortest."""
    rows, needed = _only_about(ends, given), sum(end.wave.order for end in ends) // 2
    if len(rows) < needed:
        raise NarrowBorder
    rows = sorted(rows, key=lambda row: (_size_of_values([row]), _size_of_weights([row])))[:needed]
    for number in range(len(ends)):
        shifts = [shift for shift in SHIFTS if shift * ends[number].outwards >= -MOST_INWARDS]
        rows, ends = _best_moved(rows, ends, [ends[number]], shifts)
    for wave in dict.fromkeys(end.wave for end in ends):  # both sides together, to where the load is
        if len(sides := [end for end in ends if end.wave is wave]) > 1:
            rows, ends = _best_moved(rows, ends, sides, SHIFTS)
    return rows, ends


def _only_about(ends: list[End], rows: list[Condition]) -> list[Condition]:
    """Finds the sums of the rows that hold no other ends than these."""
    others = [value for end in _ends_in(rows) if end not in ends for value in end.values()]
    columns = [nonzero(_weight(row.weights, value) for value in others) for row in rows]
    sums = []
    for shares in Elimination(columns, len(others)).null_space():
        weights = {end: sum(x * rows[k].weights.get(end, 0) for k, x in shares.items()) for end in ends}
        value = sum(x * rows[k].value for k, x in shares.items())
        sums.append(Condition({end: x for end, x in weights.items() if x}, value))
    return [row for row in _in_echelon(sums) if row.weights]


def _best_moved(
    rows: list[Condition], ends: list[End], chosen: list[End], shifts: list[int]
) -> tuple[list[Condition], list[End]]:
    """Moves the bases of the chosen ends by whichever of the shifts makes the rows shortest."""
    options = []
    for shift in shifts:
        moved = {end: end.at(end.base + shift) for end in chosen}
        options.append((_in_echelon([Condition(_rebased(row.weights, moved), row.value) for row in rows]), moved))
    rows, moved = min(options, key=lambda option: (_size_of_weights(option[0]), _size_of_values(option[0])))
    return rows, [moved.get(end, end) for end in ends]


def _in_echelon(rows: list[Condition]) -> list[Condition]:
    """Gives the reduced echelon form, with the outermost values as pivots. Rows without weights come first."""
    values: list[EndValue] = []
    for end in _ends_in(rows):
        values += reversed(end.values()) if end.is_far else end.values()
    columns = [nonzero(_weight(row.weights, value) for row in rows) for value in values]
    equations = Elimination(columns, len(rows), range(len(columns)), in_turn=True)
    right = nonzero(row.value for row in rows)
    found = [Condition({}, value) for spare in equations.left_null_space(len(rows)) if (value := dot(spare, right))]
    solution, free = equations.solve(right), dict(zip(equations.free_columns, equations.null_space()))
    for number, pivot in enumerate(values):
        if number not in free:
            others = [(values[k], -vector.get(number, 0)) for k, vector in free.items()]
            found.append(Condition(weights_of([(pivot, 1), *others]), solution.get(number, 0), pivot))
    return found


def _without_denominators(row: Condition) -> Condition:
    scale = common_denominator(row.weights.values())
    return Condition({end: x * scale for end, x in row.weights.items()}, row.value * scale)


def _rebased(weights: Weights, moved: Mapping[End, End]) -> Weights:
    """Writes the same sum in the values at the new bases."""
    found: Weights = {}
    for end, polynomial in weights.items():
        new = moved.get(end, end)
        found[new] = end.wave.shifted(polynomial, whole(end.base - new.base) or 0)
    return found


def _ends_in(rows: list[Condition]) -> list[End]:
    return list(dict.fromkeys(end for row in rows for end in row.weights))


def _weight(weights: Weights, value: EndValue) -> Exact:
    coefficients = shift_coefficients(weights.get(value.end, 0))
    return coefficients[value.offset] if value.offset < len(coefficients) else 0


def nonzero(entries: Iterable[Exact]) -> Vector:
    """Numbers the entries, and leaves out the zeros."""
    return {k: x for k, x in enumerate(entries) if x}


def _size_of_weights(rows: list[Condition]) -> int:
    return sum(size(x) for row in rows for x in row.weights.values())


def _size_of_values(rows: list[Condition]) -> int:
    return sum(size(row.value) for row in rows if row.value)
