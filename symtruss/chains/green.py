"""This module solves the waves of one span by its Green's function, which needs no roots of the recurrence.

The *state* Y(c) holds a few successive values of each wave's sequence, and Y(c + 1) = S Y(c). The ends of the span ask
that Φ₀ Y(0) = 0 and Φ₁ Y(N) = 0, and each load makes the state jump by some s at its station k. By Maxwell's reciprocal
theorem there is a skew matrix J with S J Sᵀ = J that turns the conditions of each end into the states that meet them.
With M = Φ₁ Sᴺ J Φ₀ᵀ, the answer to one jump is

    Y(c) = -Sᶜ J Φ₀ᵀ M⁻¹ Φ₁ Sᴺ⁻ᵏ s       before the load,
    Y(c) = -Sᶜ⁻ᴺ J Φ₁ᵀ M⁻ᵀ Φ₀ S⁻ᵏ s      after it.

That is the u(min) v(max)/W of a string, for matrices. Each entry of a power of S is a short sum of values of the
fundamental solution g, so the law is real whether the roots are or not.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import combinations

from symtruss.algebra.arithmetic import determinant
from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.surd import divide
from symtruss.chains.amplitudes import LoadCases
from symtruss.chains.boundary_problem import STATION
from symtruss.chains.conditions import End, Part, nonzero
from symtruss.chains.powers import Powers
from symtruss.chains.span import Jump, NoSpan, Restraint, Span, abridged, times


class GreensFunction:
    """This solves the waves of one part. Raises NoSpan."""

    def __init__(self, conditions: Part, powers: Powers, cases: LoadCases) -> None:
        self._span = span = Span(conditions, powers, cases)
        skew = _skew_matrix(span)
        self._from_start, self._from_end = ([times(skew, row) for row in rows] for rows in (span.start, span.end))
        self._matrix = [
            [abridged(span.pairing(row, span.length, state)) for state in self._from_start] for row in span.end
        ]
        self._determinant = abridged(determinant(self._matrix))
        if not self._determinant:
            raise NoSpan
        self._amounts = cache(self._amounts_of_states)
        # A unit of each free jump is one more load case. Their amounts follow as in the force method.
        self._cases = len(span.jumps)
        self._jumps = [*span.jumps, *map(self._unit_case, span.restraints)]
        self._free_amounts = self._amounts_of_free_jumps() if span.restraints else [[]] * self._cases

    def _unit_case(self, restraint: Restraint) -> list[Jump]:
        place = self._span.segments.index(restraint.segment) + 1
        return [restraint.free if k == place else Jump(0, {}) for k in range(len(self._span.segments) + 1)]

    def _amounts_of_free_jumps(self) -> list[list[Exact]]:
        """Solves the conditions of the restraints in each load case, by Cramer's rule."""
        span = self._span

        def excess(restraint: Restraint, case: int) -> Exact:
            jump = self._jumps[case][span.segments.index(restraint.segment) + 1].change
            known = dot(restraint.on_jump, jump) - (restraint.values[case] if case < self._cases else 0)
            readings = [(restraint.row, restraint.free.station)]
            return abridged(known * self._determinant + self._numerator(restraint.segment, readings, case))

        columns = [[excess(each, case) for each in span.restraints] for case in range(len(self._jumps))]
        loads, units = columns[: self._cases], columns[self._cases :]
        if not (below := abridged(determinant(units))):
            raise NoSpan
        return [
            [-divide(abridged(determinant([*units[:k], load, *units[k + 1 :]])), below) for k in range(len(units))]
            for load in loads
        ]

    def values(self, sums: Iterable[tuple[End, Exact]]) -> list[Exact]:
        """Gives the total of some weighted sums of values of the sequences, in each load case."""
        by_segment: dict[int, list[tuple[Vector, Exact]]] = {}
        for end, polynomial in sums:
            by_segment.setdefault(end.segment, []).append(self._span.reading(end, polynomial))
        numerators = [
            sum(abridged(self._numerator(segment, own, case), is_shown=False) for segment, own in by_segment.items())
            for case in range(len(self._jumps))
        ]
        loads, units = numerators[: self._cases], numerators[self._cases :]
        return [
            divide(load + sum(x * unit for x, unit in zip(amounts, units)), self._determinant)
            for load, amounts in zip(loads, self._free_amounts)
        ]

    def _numerator(self, segment: int, readings: list[tuple[Vector, Exact]], case: int) -> Exact:
        """Gives det M times the answer to the loads ahead of a segment, and to those behind it."""
        span, passed = self._span, self._span.segments.index(segment) + 1
        total: Exact = 0
        for is_ahead, states, origin in ((True, self._from_start, 0), (False, self._from_end, span.length)):
            for state, amount in zip(states, self._amounts(case, passed, is_ahead)):
                if amount:
                    shape = sum(span.pairing(row, station - origin, state) for row, station in readings)
                    # The members of a run share their amounts, so there those get names.
                    is_a_run = STATION in symbols_in(shape)
                    total -= abridged(shape) * (abridged(amount) if is_a_run else amount)
        return total

    def _amounts_of_states(self, case: int, passed: int, is_ahead: bool) -> list[Exact]:
        """Gives det M times how much of each state the loads on one side call up, by Cramer's rule."""
        span, jumps = self._span, self._jumps[case]
        rows, end, jumps = (span.end, span.length, jumps[passed:]) if is_ahead else (span.start, 0, jumps[:passed])
        loads = [abridged(sum(span.pairing(row, end - at, jump) for at, jump in jumps)) for row in rows]
        columns = [list(column) for column in zip(*self._matrix)] if is_ahead else self._matrix
        return [determinant([*columns[:k], loads, *columns[k + 1 :]]) for k in range(len(loads))]


def _skew_matrix(span: Span) -> list[Vector]:
    """Finds the columns of J, as a sum of the skew matrices that meet all its linear conditions. Raises NoSpan."""
    pairs = list(combinations(range(span.order), 2))
    shift = [span.shifted({k: 1}) for k in range(span.order)]

    def minor(first: Vector, second: Vector, i: int, j: int) -> Exact:
        return first.get(i, 0) * second.get(j, 0) - first.get(j, 0) * second.get(i, 0)

    columns: list[Vector] = []
    for i, j in pairs:
        entries = [minor(shift[i], shift[j], *pair) - int(pair == (i, j)) for pair in pairs]
        entries += [minor(*rows, i, j) for side in (span.start, span.end) for rows in combinations(side, 2)]
        columns.append(nonzero(entries))
    skew: list[Vector] = [{} for _ in range(span.order)]
    for solution in Elimination(columns, len(entries)).null_space():
        for number, x in solution.items():
            i, j = pairs[number]
            add_multiple(skew[j], x, {i: 1})
            add_multiple(skew[i], -x, {j: 1})
    if Elimination(skew, span.order).free_columns:
        raise NoSpan
    return skew
