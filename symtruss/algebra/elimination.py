"""Sparse Gaussian elimination over any exact field, done once and reused for every right side."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import filterfalse

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import reciprocal

Vector = dict[int, Exact]  # holds no zeros
SHORT = 40  # bits


class Elimination:
    """The factorised form of a matrix of any shape and rank, given by its columns.

    The column with the fewest entries goes next and pivots on its shortest row, which keeps the work
    linear for a banded structure. `late` columns go last, so they are the ones left free. This is a
    cheap form of the rule of Markowitz, "The elimination form of the inverse and its application to linear
    programming".
    """

    def __init__(self, columns: list[Vector], height: int, late: Collection[int] = (), in_turn: bool = False) -> None:
        """With `in_turn`, the late columns go in the order given, so the last possible ones are left free."""
        rows: list[Vector] = [{} for _ in range(height)]
        for j, column in enumerate(columns):
            for i in column:
                rows[i][j] = column[i]
        holders = list(map(set, columns))
        # Each step: the pivot's row and column, its inverse, the rest of its row, and the rows it was added to.
        self.steps: list[tuple[int, int, Exact, Vector, list[tuple[int, Exact]]]] = []
        self.free_columns: list[int] = []
        self.height = height
        deferred = set(late)
        self._eliminate(filterfalse(deferred.__contains__, range(len(columns))), rows, holders)
        for chosen in ([j] for j in late) if in_turn else [late]:
            self._eliminate(chosen, rows, holders)
        self.free_columns.sort()

    def _eliminate(self, chosen: Iterable[int], rows: list[Vector], holders: list[set[int]]) -> None:
        record = self.steps.append
        waiting: defaultdict[int, list[int]] = defaultdict(list)  # columns, by the entries they had when last seen
        for j in chosen:
            waiting[len(holders[j])].append(j)
        while waiting:
            count = min(waiting)
            for j in waiting.pop(count):
                others = holders[j]
                if len(others) > count:
                    waiting[len(others)].append(j)
                    continue
                if not others:
                    self.free_columns.append(j)
                    continue
                shortest = 0
                for candidate in others:
                    if (entries := len(rows[candidate])) < shortest or not shortest:
                        i, shortest = candidate, entries
                others.remove(i)
                row = rows[i]
                pivot = row.pop(j)
                inverse = pivot if type(pivot) is int and pivot * pivot == 1 else reciprocal(pivot)
                for k in row:
                    holders[k].remove(i)
                additions = []
                for other in others:
                    target = rows[other]
                    factor = -target.pop(j) * inverse
                    additions.append((other, factor))
                    for k in row:
                        if k not in target:
                            target[k] = factor * row[k]
                            holders[k].add(other)
                        elif total := target[k] + factor * row[k]:
                            target[k] = total
                        else:
                            del target[k]
                            holders[k].remove(other)
                record((i, j, inverse, row, additions))

    @property
    def rank(self) -> int:
        return len(self.steps)

    def pivots(self) -> list[Exact]:
        return [reciprocal(step[2]) for step in self.steps]

    @cached_property
    def denominator(self) -> int:
        """If it is short, a number whose multiples have whole solutions where the matrix is whole; otherwise 1."""
        found = 1
        for inverse in [step[2] for step in self.steps if type(step[2]) is not int]:
            if type(inverse) is not fmpq or (found := found * int(inverse.q)).bit_length() > SHORT:
                return 1
        return found

    def solve(self, right: Vector) -> Vector:
        """x with A x = right, zero in the free columns. The system must be consistent."""
        values: list[Exact] = [0] * self.height
        for i, value in right.items():
            values[i] = value
        for i, _, _, _, additions in self.steps:
            if value := values[i]:
                for other, factor in additions:
                    values[other] += factor * value
        return self._substitute_back(values, {})

    def null_space(self) -> list[Vector]:
        return [self._substitute_back([0] * self.height, {j: 1}) for j in self.free_columns]

    def solve_transposed(self, right: Vector) -> Vector:
        """y with y A = right on the pivot columns."""
        right = dict(right)
        solution: Vector = {}
        for i, j, inverse, row, _ in self.steps:
            if value := right.get(j):
                solution[i] = value = value * inverse
                for k, entry in row.items():
                    right[k] = right.get(k, 0) - entry * value
        return self._undo_additions(solution)

    def left_null_space(self, most: int) -> list[Vector]:
        used = {step[0] for step in self.steps}
        return [self._undo_additions({i: 1}) for i in [i for i in range(self.height) if i not in used][:most]]

    def _substitute_back(self, right: list[Exact], solution: Vector) -> Vector:
        for i, j, inverse, row, _ in reversed(self.steps):
            value = right[i]
            for k in row:
                if k in solution:
                    value -= row[k] * solution[k]
            if value:
                value *= inverse
                solution[j] = int(value) if type(value) is fmpq and value.q == 1 else value  # which is quicker
        return solution

    def _undo_additions(self, solution: Vector) -> Vector:
        for i, _, _, _, additions in reversed(self.steps):
            for other, factor in additions:
                if other in solution:
                    solution[i] = solution.get(i, 0) + factor * solution[other]
        return {i: value for i, value in solution.items() if value}


def dot(first: Vector, second: Vector) -> Exact:
    if len(second) < len(first):
        first, second = second, first
    return sum(value * second[k] for k, value in first.items() if k in second)


def add_multiple(target: Vector, factor: Exact, vector: Vector) -> None:
    for k, value in vector.items():
        if total := target.get(k, 0) + factor * value:
            target[k] = total
        else:
            target.pop(k, None)
