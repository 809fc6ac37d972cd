"""This module joins segments of equal cells into one span, which has one state at each station.

As in the method of initial parameters, a junction makes the state jump. A point load does so by a known amount. A
support or a hinge does so by an unknown one, and in return puts a condition on the state.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate
from math import prod
from typing import NamedTuple

from symtruss.algebra.decays import has_roots
from symtruss.algebra.division import long_division
from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import fundamental
from symtruss.algebra.inspection import factored, sign, symbols_in, whole
from symtruss.algebra.makeup import bulk
from symtruss.algebra.opaque import collected_by, named
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import power
from symtruss.chains.amplitudes import LoadCases
from symtruss.chains.boundary_problem import STATION
from symtruss.chains.conditions import Condition, End, Part, nonzero
from symtruss.chains.modes import Wave, X, shift_coefficients
from symtruss.chains.powers import Powers

WIDEST_JUNCTION = 16  # stations
FURTHEST = 8  # stations by which the values in a sum are moved, in search of fewer


class NoSpan(Exception):
    """The segments with waves are no single span."""


class Jump(NamedTuple):
    """A load changes the state by this much at a station of the span."""

    station: Exact
    change: Vector


class Restraint(NamedTuple):
    """A junction after this segment asks that `row` · Y + `on_jump` · s equals a value in each load case.

    Y is the state just before it, and s its jump. Each restraint comes with a `free` jump, of which any amount may act.
    """

    segment: int
    row: Vector
    on_jump: Vector
    values: list[Exact]
    free: Jump


class States:
    """The state of a segment is y(c), y(c + 1), ... of its first wave, then those of the second, and so on."""

    def __init__(self, ends: Iterable[End], example: Mapping[str, int]) -> None:
        waves, self._example = list(dict.fromkeys(end.wave for end in ends)), example
        *firsts, self.order = accumulate((wave.order for wave in waves), initial=0)
        self.first = dict(zip(waves, firsts))  # the place of each wave's y(c)

    def row(self, weights: Iterable[tuple[End, Exact]], station: Exact) -> Vector:
        """Writes a sum of end values as weights of the state at a station near those ends."""
        row: Vector = {}
        for end, polynomial in weights:
            moved = shift_coefficients(end.wave.shifted(polynomial, whole(end.base - station) or 0))
            add_multiple(row, 1, dict(enumerate(moved, self.first[end.wave])))
        return row

    def shifted(self, state: Vector) -> Vector:
        """Gives the state one station further on."""
        found: Vector = {}
        for wave, first in self.first.items():
            values = [state.get(first + k, 0) for k in range(wave.order)]
            values.append(-sum(x * y for x, y in zip(shift_coefficients(wave.recurrence), values)))
            add_multiple(found, 1, dict(enumerate(values[1:], first)))
        return found

    def pairing(self, row: Vector, stations: Exact, state: Vector) -> Exact:
        """Weighs what a state has become after so many stations. The result is a short sum of values of g."""
        sums: dict[Exact, tuple[Wave, Exact]] = {}  # waves with one recurrence share their g
        for wave, first in self.first.items():
            weights, values = ({k: x[first + k] for k in range(wave.order) if first + k in x} for x in (row, state))
            product = _polynomial(weights) * _polynomial(_in_fundamentals(wave).solve(values))
            sums[wave.recurrence] = wave, product + sums.get(wave.recurrence, (wave, 0))[1]
        constant = substituted(stations, dict.fromkeys(symbols_in(stations), 0))
        way = sign(substituted(stations - constant, self._example)) or 1  # g is odd, so its index may be kept positive
        total: Exact = 0
        for wave, product in sums.values():
            for offset, weight in _fewest(wave, product).items():
                total += weight * way * fundamental(way * (stations + offset), wave.root)
        return total


class Span:
    """A span has its `segments` in order, and counts stations and states as the first does. Raises NoSpan.

    The rows `start` and `end` are the conditions on the state at the stations 0 and `length`. `jumps` has, for each
    load case, one jump at the start, one after each segment but the last, and one at the end.
    """

    def __init__(self, conditions: Part, powers: Powers, cases: LoadCases) -> None:
        self._conditions, self._cases = conditions, cases
        self.segments = _in_a_row(conditions)
        self._own = {
            segment: States((end for end in conditions.ends if end.segment == segment), powers.example)
            for segment in self.segments
        }
        first = self.segments[0]
        self.order, self.shifted = self._own[first].order, self._own[first].shifted
        self.pairing = self._own[first].pairing
        self._origins: dict[int, Exact] = {first: 0}  # the station of the span at which each segment has its own 0
        # The columns of the matrix that turns the state of the span into a segment's own.
        self._bases: dict[int, list[Vector]] = {first: [{k: 1} for k in range(self.order)]}
        self.restraints: list[Restraint] = []
        inner = [self._passed(before, after) for before, after in zip(self.segments, self.segments[1:])]
        last = self.segments[-1]
        self.length = self._origins[last] + self._far_station(last)
        self.start, at_start = self._at_an_end(first, is_far=False)
        self.end, at_end = self._at_an_end(last, is_far=True)
        self.jumps = [list(each) for each in zip(at_start, *inner, at_end)]

    def reading(self, end: End, weights: Exact) -> tuple[Vector, Exact]:
        """Writes a sum of values of one wave as weights of the span's state, and gives the station of that state."""
        row = self._own[end.segment].row([(end, weights)], end.base)
        return self._in_the_span(end.segment, row), self._origins[end.segment] + end.base

    def _far_station(self, segment: int) -> Exact:
        return next(end.base for end in self._conditions.ends if end.segment == segment and end.is_far)

    def _rows_at(self, *sides: tuple[int, bool]) -> list[Condition]:
        """Lists the conditions on any of these ends, each of which is a segment and whether it is the far one."""
        rows = self._conditions.local
        return [row for row in rows if any((end.segment, end.is_far) in sides for end in row.weights)]

    def _side(self, condition: Condition, segment: int, is_far: bool) -> Vector:
        """Gives the weights that a condition has on a segment's own state at one of its ends."""
        weights = ((end, x) for end, x in condition.weights.items() if (end.segment, end.is_far) == (segment, is_far))
        return self._own[segment].row(weights, self._far_station(segment) if is_far else 0)

    def _in_the_span(self, segment: int, row: Vector) -> Vector:
        return nonzero(dot(row, column) for column in self._bases[segment])

    def _passed(self, before: int, after: int) -> list[Jump]:
        """Carries the state across a junction, and gives its known jump there in each load case."""
        conditions = self._rows_at((before, True), (after, False))
        if not len(conditions) == self._own[after].order == self.order:
            raise NoSpan
        arriving = [self._in_the_span(before, self._side(row, before, True)) for row in conditions]
        own_leaving = [self._side(row, after, False) for row in conditions]
        self._origins[after] = station = self._origins[before] + self._far_station(before)
        self._bases[after] = min(
            self._identifications(before, after, arriving, own_leaving),
            key=lambda basis: by_rows(_mismatch(arriving, own_leaving, basis), self.order).rank,
        )
        leaving = [self._in_the_span(after, row) for row in own_leaving]
        mismatch = _mismatch(arriving, own_leaving, self._bases[after])
        # Some sums of the conditions hold the jump alone. The other conditions are the restraints.
        sums = Elimination(mismatch, self.order)
        shares, loads = sums.null_space(), self._loads(conditions)
        on_jump = by_rows([times(leaving, each) for each in shares], self.order)
        if on_jump.rank < len(shares):
            raise NoSpan
        others = (k for k in range(self.order) if k not in sums.free_columns)
        for k, free in zip(others, on_jump.null_space()):
            values = [load.get(k, 0) for load in loads]
            self.restraints.append(Restraint(before, mismatch[k], leaving[k], values, Jump(station, free)))
        known = (nonzero(dot(each, load) for each in shares) for load in loads)
        return [Jump(station, on_jump.solve(right)) for right in known]

    def _identifications(
        self, before: int, after: int, arriving: list[Vector], leaving: list[Vector]
    ) -> list[list[Vector]]:
        """Lists bases for the later segment, in each of which its states shift as the span's do. Raises NoSpan."""
        own, equations = self._own[after], by_rows(leaving, self.order)
        if not equations.free_columns:  # if the junction only carries a load, it gives the basis itself
            columns = ({i: -row[k] for i, row in enumerate(arriving) if k in row} for k in range(self.order))
            basis = list(map(equations.solve, columns))
            if not Elimination(basis, self.order).free_columns and all(
                own.shifted(column) == times(basis, self.shifted({k: 1})) for k, column in enumerate(basis)
            ):
                return [basis]
        if own.first != self._own[before].first:
            raise NoSpan
        bases = [self._bases[before]]
        for _ in range(WIDEST_JUNCTION):
            bases.append(list(map(own.shifted, bases[-1])))
        return bases

    def _at_an_end(self, segment: int, is_far: bool) -> tuple[list[Vector], list[Jump]]:
        """Gives the conditions of an end without its load, and a jump beside it that does what that load does."""
        conditions = self._rows_at((segment, is_far))
        rows = [self._in_the_span(segment, self._side(row, segment, is_far)) for row in conditions]
        equations, way = by_rows(rows, self.order), -1 if is_far else 1
        if not 2 * len(rows) == 2 * equations.rank == self.order:
            raise NoSpan
        loads = ({k: way * x for k, x in each.items()} for each in self._loads(conditions))
        return rows, [Jump(self.length if is_far else 0, equations.solve(load)) for load in loads]

    def _loads(self, conditions: list[Condition]) -> list[Vector]:
        by_case = zip(*(self._cases(row.value) for row in conditions))
        return list(map(nonzero, by_case))


def _in_a_row(conditions: Part) -> list[int]:
    """Orders the segments so that the far end of each meets just the near end of the next. Raises NoSpan."""
    following: dict[int | None, int | None] = {}
    for ends in filter(None, conditions.junctions):
        far, near = ({end.segment for end in ends if end.is_far == is_far} for is_far in (True, False))
        if len(far) > 1 or len(near) > 1 or min(far, default=None) in following:
            raise NoSpan
        following[min(far, default=None)] = min(near, default=None)
    row: list[int] = []
    segment = following.pop(None, None)
    while segment is not None:
        row.append(segment)
        segment = following.pop(segment)
    if following:
        raise NoSpan
    return row


def times(columns: list[Vector], vector: Vector) -> Vector:
    """Multiplies a matrix by a vector."""
    product: Vector = {}
    for k, x in vector.items():
        add_multiple(product, x, columns[k])
    return product


def _mismatch(arriving: list[Vector], leaving: list[Vector], basis: list[Vector]) -> list[Vector]:
    """Gives what each condition of a junction reads off a state that passes it without a jump."""
    rows = zip(arriving, leaving)
    return [nonzero(own.get(k, 0) + dot(row, each) for k, each in enumerate(basis)) for own, row in rows]


def by_rows(rows: list[Vector], width: int) -> Elimination:
    """Eliminates a matrix that is given by its rows."""
    return Elimination([{i: row[k] for i, row in enumerate(rows) if k in row} for k in range(width)], len(rows))


def _polynomial(coefficients: Vector) -> Exact:
    return sum(x * power(X, k) for k, x in coefficients.items())


@lru_cache(maxsize=64)
def _in_fundamentals(wave: Wave) -> Elimination:
    """Gives the equations that write a sequence with given first values as a sum of g(c), g(c + 1), ..."""
    places = range(wave.order)
    return by_rows([{k: x for k in places if (x := fundamental(c + k, wave.root))} for c in places], wave.order)


@lru_cache(maxsize=4096)
def _fewest(wave: Wave, weights: Exact) -> Vector:
    """Writes a sum of values of a sequence in those successive ones that make it shortest, by their offsets."""
    *recurrence, _ = shift_coefficients(wave.recurrence)
    reduced = long_division(shift_coefficients(weights), [*recurrence, 1]).remainder
    options = [nonzero(reduced)]
    for way in (1, -1):
        window = options[0]
        for step in range(FURTHEST):
            # The value that leaves the window is a sum of those that are then in it. The recurrence reads both ways.
            leaving = step if way > 0 else wave.order - 1 - step
            window, weight = dict(window), window.get(leaving, 0)
            add_multiple(window, -weight, {leaving + way * k: x for k, x in enumerate([*recurrence, 1])})
            options.append(window)
    return min(options, key=lambda option: sum(map(bulk, option.values())))


def abridged(value: Exact, is_shown: bool = True) -> Exact:
    """Names the constant factor, and each sum of values of g among the others, so that proportional ones share it."""
    scale, factors = factored(value)
    is_shown &= STATION not in symbols_in(value)  # a name stands for one value in each structure
    product = scale * named(prod(power(x, e) for x, e in factors if not has_roots(x)))
    for factor, exponent in factors:
        if has_roots(factor):
            terms = collected_by(factor, lambda generator: has_roots(variable(generator))).items()
            gathered = sum(named(x) * key for key, x in terms)
            product *= power(named(gathered, is_shown) if len(terms) > 1 else gathered, exponent)
    return product
