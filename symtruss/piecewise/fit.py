"""Finds the pieces of a table whose values are a coefficient times a power of a square root."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.rewriting import as_opaque, with_roots_of_numbers
from symtruss.algebra.surd import power
from symtruss.piecewise.cuts import Cuts
from symtruss.piecewise.interpolation import Fraction, fit_exactly, fit_shadows
from symtruss.piecewise.partition import partition
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Point, Region, contains
from symtruss.piecewise.shadow import Shadows
from symtruss.piecewise.signs import root_over
from symtruss.piecewise.space import Space
from symtruss.sequences.law import Law, Residues, residues_of
from symtruss.sequences.table import NoLaw

MOST_SLICES = 64


class Entry(NamedTuple):
    """coefficient · √square^exponent. A length keeps its square, which is rational where the length is not."""

    coefficient: Exact
    square: Exact = 1


Table = Mapping[Point, Entry | None]  # None where there is nothing


@dataclass(frozen=True, eq=False)
class _Form:
    periods: Point
    branches: dict[Residues, tuple[Fraction, ...]]  # none for nothing, and one for a zero
    points: dict[Residues, list[Point]]


class _Lacking(Exception):
    def __init__(self, cell: list[Point], places: set[int]) -> None:
        self.cell, self.places = cell, places


def fit_pieces(
    table: Table, space: Space, cuts: Cuts, domain: Region, periods: Sequence[int], counts: int, exponent: int = 1
) -> list[Piece]:
    """The first variables are `counts` that grow with the table. Raises NoLaw."""
    return _Fit(table, space, periods, counts).pieces(dict(cuts), domain, exponent)


class _Fit:
    def __init__(self, table: Table, space: Space, periods: Sequence[int], counts: int) -> None:
        self.space, self.periods, self.counts = space, periods, counts
        self.table = {space.extended(point): entry for point, entry in table.items()}
        shadow = Shadows()
        self.shadows = {point: tuple(map(shadow, entry or ())) for point, entry in self.table.items()}
        self.most = [max(point[axis] for point in table) for axis in range(counts)] if table else []

    def pieces(self, cuts: Cuts, domain: Region, exponent: int) -> list[Piece]:
        while True:
            try:
                found = partition(list(self.table), cuts, domain, self._form, self._holds)
                break
            except _Lacking as lack:
                self._slice(lack, cuts)
        exact = cache(self._exact)
        pieces = (self._piece(region, form, exact(form), exponent) for region, form in found)
        return [piece for piece in pieces if piece.law.branches]

    def _slice(self, lack: _Lacking, cuts: Cuts) -> None:
        """A cell that no larger table would widen is taken layer by layer."""
        inner = [point for point in lack.cell if all(n < most - 1 for n, most in zip(point, self.most))]
        for place in sorted(lack.places):
            values = {point[place] for point in lack.cell}
            if 1 < len(values) <= MOST_SLICES and values == {point[place] for point in inner}:
                way = tuple(int(k == place) for k in range(len(self.space.axes)))
                cuts[way] = sorted({*cuts.get(way, ()), *range(min(values), max(values) + 2)})
                return
        raise NoLaw(max(lack.places))

    def _holds(self, form: _Form, point: Point) -> bool:
        branch, shadows = form.branches.get(residues_of(point, form.periods)), self.shadows[point]
        if branch is None or not branch or not shadows:
            return branch == shadows
        return branch[0].equals(point, shadows[0]) and (not shadows[0] or branch[-1].equals(point, shadows[1]))

    def _form(self, cell: list[Point]) -> _Form:
        """Each variable that lacks a law tries its next period. If that leads nowhere, all try the same one."""
        free = _free_places(cell, len(self.space.names))
        tried = dict.fromkeys(free, 0)
        while isinstance(found := self._with_periods(cell, {k: self.periods[x] for k, x in tried.items()}), int):
            if tried.get(found, len(self.periods)) + 1 >= len(self.periods):
                break
            tried[found] += 1
        else:
            return found
        for period in self.periods[1:] if free[1:] else ():
            if not isinstance(uniform := self._with_periods(cell, dict.fromkeys(free, period)), int):
                return uniform
        raise _Lacking(cell, {k for k, x in tried.items() if x} or {found})

    def _with_periods(self, cell: list[Point], free: dict[int, int]) -> _Form | int:
        periods = tuple(free.get(place, 1) for place in range(len(self.space.names)))
        classes: dict[Residues, list[Point]] = {}
        for point in cell:
            classes.setdefault(residues_of(point, periods), []).append(point)
        branches = {}
        for residues, points in classes.items():
            if isinstance(branch := self._branch(points, list(free)), int):
                return branch
            branches[residues] = branch
        return _Form(periods, branches, classes)

    def _branch(self, points: list[Point], free: list[int]) -> tuple[Fraction, ...] | int:
        """Or the place of the variable that lacks a law."""
        present = fit_shadows({point: len(self.shadows[point]) for point in points}, free)
        if isinstance(present, int) or present.axes or not present.above:
            return present if isinstance(present, int) else present.axes[0].place if present.axes else ()
        fractions = []
        for part in range(2 if any(self.shadows[point][0] for point in points) else 1):
            if isinstance(found := fit_shadows({point: self.shadows[point][part] for point in points}, free), int):
                return found
            fractions.append(found)
        return tuple(fractions)

    def _exact(self, form: _Form) -> dict[Residues, Entry | None]:
        def part(residues: Residues, place: int) -> Exact:
            values = {point: (self.table[point] or Entry(0))[place] for point in form.points[residues]}
            return fit_exactly(values, form.branches[residues][place], self.space.names)

        return {r: Entry(*(part(r, k) for k in range(len(x)))) if x else None for r, x in form.branches.items()}

    def _piece(self, region: Region, form: _Form, entries: dict[Residues, Entry | None], exponent: int) -> Piece:
        inside = [point for point in self.table if contains(region, point)]
        branches = {}
        for residues, entry in entries.items():
            if entry is not None:
                points = [point for point in inside if residues_of(point, form.periods) == residues]
                root = root_over(entry.square, [self.space.named(x) for x in points or form.points[residues]])
                branches[residues] = as_opaque(with_roots_of_numbers(entry.coefficient * power(root, exponent)))
        law = Law(self.space.names, form.periods, branches)
        return Piece(region, law, frozenset(entries.keys() - branches.keys())).shortest()


def _free_places(cell: list[Point], variables: int) -> list[int]:
    """The variables that those before them do not fix."""
    free: list[int] = []
    distinct = 1
    for place in range(variables):
        if (more := len(set(map(itemgetter(*free, place), cell)))) > distinct:
            free, distinct = [*free, place], more
    return free
