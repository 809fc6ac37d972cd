"""This module solves the waves of segments whose cells differ, as in a beam on springs whose section changes.

It is the method of initial parameters. The state of each segment at one of its ends is unknown. At an end of the
structure, the conditions there leave half of it open. Those of the other junctions are then a small system, whose
entries are short sums of values of each segment's own g. Cramer's rule solves it, by the minors of each segment.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from symtruss.algebra.arithmetic import determinant
from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.chains.amplitudes import LoadCases
from symtruss.chains.conditions import Condition, End, Part, nonzero
from symtruss.chains.powers import Powers
from symtruss.chains.span import States, abridged, by_rows
from symtruss.regions.margins import TooManyRoots

MOST_PARAMETERS = 6

Columns = list[list[Exact]]


class _Stretch(NamedTuple):
    """At its `origin`, a segment has the state of its load case plus any sum of the `open` ones."""

    segment: int
    states: States
    origin: Exact
    open: list[Vector]
    loaded: list[Vector]

    def read(self, sums: Iterable[tuple[End, Exact]], state: Vector) -> Exact:
        """Gives what some sums of values of the waves come to, if the segment starts in this state."""
        own = ((end, x) for end, x in sums if end.segment == self.segment)
        states = self.states
        return sum(states.pairing(states.row([(end, x)], end.base), end.base - self.origin, state) for end, x in own)


class InitialParameters:
    """This solves the waves of one part. Raises TooManyRoots if its formula would take pages."""

    def __init__(self, part: Part, powers: Powers, cases: LoadCases) -> None:
        self._stretches: list[_Stretch] = []
        rows = part.local
        for segment in dict.fromkeys(end.segment for end in part.ends):
            stretch, met = _from_an_end(part, segment, powers, cases)
            self._stretches.append(stretch)
            rows = [row for row in rows if row not in met]
        if len(rows) > MOST_PARAMETERS:
            raise TooManyRoots(
                f"its cells have two pairs of roots, and they change along it. Its loads, supports and changes of "
                f"section part it into {len(self._stretches)} stretches, and formulas cover two such stretches; put "
                "the load at an end or where the cells change, or spread it evenly. `table` gives the result at each "
                "count"
            )
        self._blocks = [[_column(rows, x, state) for state in x.open] for x in self._stretches]
        self._determinant = abridged(_by_blocks(self._blocks, list(range(len(rows)))))
        self._loads = [
            [
                abridged(
                    cases(row.value)[case] - sum(x.read(row.weights.items(), x.loaded[case]) for x in self._stretches)
                )
                for row in rows
            ]
            for case in range(len(cases(0)))
        ]
        self._amounts: dict[tuple[int, int, int], Exact] = {}

    def values(self, sums: Iterable[tuple[End, Exact]]) -> list[Exact]:
        """Gives the total of some weighted sums of values of the sequences, in each load case."""
        sums, found = list(sums), []
        for case in range(len(self._loads)):
            known = sum(abridged(x.read(sums, x.loaded[case]), is_shown=False) for x in self._stretches)
            above = sum(
                shape * self._amount(case, number, k)
                for number, stretch in enumerate(self._stretches)
                for k, state in enumerate(stretch.open)
                if (shape := abridged(stretch.read(sums, state), is_shown=False))
            )
            found.append(known + divide(above, self._determinant))
        return found

    def _amount(self, case: int, stretch: int, state: int) -> Exact:
        """Gives the determinant times the amount of one open state."""
        if (case, stretch, state) not in self._amounts:
            blocks = list(map(list, self._blocks))
            blocks[stretch][state] = load = self._loads[case]
            self._amounts[case, stretch, state] = abridged(_by_blocks(blocks, list(range(len(load)))))
        return self._amounts[case, stretch, state]


def _from_an_end(part: Part, segment: int, powers: Powers, cases: LoadCases) -> tuple[_Stretch, list[Condition]]:
    """Starts a segment at the end that has the most conditions to itself, and gives those too."""
    ends = [end for end in part.ends if end.segment == segment]

    def own_rows(end: End) -> list[Condition]:
        return [row for row in part.local if {(x.segment, x.is_far) for x in row.weights} == {(segment, end.is_far)}]

    start = max(ends, key=lambda end: len(own_rows(end)))
    states, rows = States(ends, powers.example), own_rows(start)
    equations = by_rows([states.row(row.weights.items(), start.base) for row in rows], states.order)
    loads = (nonzero(cases(row.value)[case] for row in rows) for case in range(len(cases(0))))
    return _Stretch(segment, states, start.base, equations.null_space(), list(map(equations.solve, loads))), rows


def _column(rows: list[Condition], stretch: _Stretch, state: Vector) -> list[Exact]:
    return [abridged(stretch.read(row.weights.items(), state)) for row in rows]


def _by_blocks(blocks: list[Columns], rows: list[int]) -> Exact:
    """Expands a determinant by the minors of each block of columns in turn, after Laplace."""
    if not blocks:
        return 1
    first, *others = blocks
    total: Exact = 0
    for places in combinations(range(len(rows)), len(first)):
        if minor := determinant([[column[rows[k]] for k in places] for column in first]):
            rest = [row for k, row in enumerate(rows) if k not in places]
            exchanges = sum(places) - sum(range(len(places)))
            total += (-1) ** exchanges * abridged(minor, is_shown=False) * _by_blocks(others, rest)
    return total
