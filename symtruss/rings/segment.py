"""Solves a row of equal cells in general: the waves that pass along it unloaded, and what its loads call up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from math import prod
from typing import NamedTuple

from flint import fmpq

from symtruss.algebra.elimination import Elimination, Vector, add_multiple
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Polygonal, Symbol
from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.opaque import replace_generators
from symtruss.algebra.polynomials import coefficients_in
from symtruss.algebra.rational_function import variable
from symtruss.algebra.signs import as_polynomial
from symtruss.algebra.surd import divide, norm, power, radical_terms
from symtruss.checker.angles import RingValues
from symtruss.checker.truss import Part
from symtruss.regions.margins import NoLaw
from symtruss.rings.modes import Mode, Wave, modes_of

RATIO = Symbol("#ratio")
MOST_STEPS = 48  # of a wave, from one cell to the next


class Slot(NamedTuple):
    """This is one of the unknowns of a cell, by the place of its member in the cell."""

    part: Part
    component: int
    offset: int


class CellEquation(NamedTuple):
    """The `terms` go by their unknown and by how many cells further on that is. Each load is a sum of modes."""

    terms: dict[tuple[Slot, int], Exact]
    loads: dict[Hashable, dict[Mode, Exact]]  # the family's load, and a unit value of each unknown of a hub


Shape = dict[Slot, dict[Mode, Exact]]  # a solution along the segment


class LongerCell(Exception):
    """Some waves repeat after several cells, which are best taken as one."""

    def __init__(self, times: int) -> None:
        self.times = times


class SingularCell(NoLaw):
    """The equations of a cell do not determine its unknowns."""


class DyingWaves(Exception):
    """Some waves die away along the ring, by ratios that are roots of an equation of higher degree."""


class Segment:
    """Its `waves` come with their multiplicities."""

    def __init__(self, values: RingValues, equations: Sequence[CellEquation]) -> None:
        self.values, self.equations = values, equations
        self.slots = list(dict.fromkeys(slot for each in equations for slot, _ in each.terms))

    def columns(self, ratio: Exact, sample: Mapping[Generator, Exact]) -> list[Vector]:
        """Gives the matrix of a cell under a wave of this ratio, with some generators set to numbers."""
        columns: dict[Slot, Vector] = {slot: {} for slot in self.slots}
        for row, each in enumerate(self.equations):
            for (slot, cells), x in each.terms.items():
                add_multiple(columns[slot], power(ratio, cells), {row: _sampled(x, sample)})
        return list(columns.values())

    def _determinant(self, sample: Mapping[Generator, Exact]) -> Exact:
        matrix = Elimination(self.columns(variable(RATIO), sample), len(self.equations))
        if not matrix.rank == len(self.slots) == len(self.equations):
            raise SingularCell("each of its cells can move, or has forces that rigid members leave undetermined")
        return prod(matrix.pivots())

    def _sample(self) -> dict[Generator, Exact]:
        """Gives unrelated numbers for the generators, as far as no root holds them."""
        coefficients = [
            self.values.turn(self.values.step)[0],
            *(x for each in self.equations for x in each.terms.values()),
        ]
        roots = {g for x in coefficients for key in radical_terms(x) for g in key}
        held = {g for x in coefficients for g in generators(x) if not isinstance(g, Polygonal)}
        free = sorted(held - roots - {g for root in roots for g in generators(root.argument)})
        return {g: fmpq(101 + 12 * k * k, 257 + 2 * k) for k, g in enumerate(free)}

    def turning_waves(self) -> Counter[Wave]:
        """Finds the waves that neither grow nor die away, with their multiplicities."""
        self._named_waves(self._sample(), found := Counter[Wave]())
        return found

    def waves(self) -> Counter[Wave]:
        """Finds the roots of the characteristic polynomial. Numbers for the symbols show most of them quickly."""
        rest = self._named_waves(self._sample(), found := Counter[Wave]())
        if rest and all(len(weights) == 2 for weights, _ in rest):
            rest = self._named_waves({}, Counter())
        for weights, times in rest:
            if len(weights) > 2:
                raise DyingWaves
            found[Wave(0, -weights[0])] += times
        return found

    def _named_waves(self, sample: Mapping[Generator, Exact], found: Counter[Wave]) -> list[tuple[list[Exact], int]]:
        """Counts the waves that turn with the ring or alternate, and gives the other factors by their coefficients."""
        others = []
        for factor, times in factored(norm(self._determinant(sample)))[1]:
            weights = coefficients_in(RATIO, factor)
            if len(weights) < 2 or not weights[0] or times < 0:
                continue
            weights = [divide(x, weights[-1]) for x in weights]
            if weights in ([-1, 1], [1, 1]):
                found[Wave(0, -weights[0])] += times
            elif generators(factor) == {RATIO} and (order := as_polynomial(factor).numer().is_cyclotomic()):
                raise LongerCell(int(order))
            elif len(weights) == 3 and weights[0] == 1 and (wave := self._turning(weights[1], sample)):
                found[wave] += times
            else:
                others.append((weights, times))
        return others

    def _turning(self, middle: Exact, sample: Mapping[Generator, Exact]) -> Wave | None:
        """Recognises λ² ∓ 2λ cos kθ + 1 by its middle coefficient."""
        once = _sampled(2 * self.values.turn(self.values.step)[0], sample)
        before: Exact = 2
        twice_cosine = once
        for steps in range(1, MOST_STEPS + 1):
            if middle in (twice_cosine, -twice_cosine):
                return Wave(steps, -1 if middle == twice_cosine else 1)
            before, twice_cosine = twice_cosine, once * twice_cosine - before
        return None

    def solutions(self, waves: Mapping[Wave, int]) -> tuple[list[Shape], dict[Hashable, Shape]]:
        """Gives the unloaded solutions with these waves, and one solution for each load."""
        free, forced = list[Shape](), dict[Hashable, Shape]()
        loaded = [mode for each in self.equations for load in each.loads.values() for mode in load]
        for wave in dict.fromkeys([*waves, *(mode.wave for mode in loaded)]):
            degrees = waves.get(wave, 0) + max((mode.degree + 1 for mode in loaded if mode.wave == wave), default=0)
            modes = modes_of(wave, degrees)
            unknowns = [(slot, mode) for mode in modes for slot in self.slots]
            rows = {key: k for k, key in enumerate((row, mode) for mode in modes for row in range(len(self.equations)))}
            columns: dict[tuple[Slot, Mode], Vector] = {each: {} for each in unknowns}
            for (row, mode), each in ((key, self.equations[key[0]]) for key in rows):
                for (slot, cells), x in each.terms.items():
                    shifted = {rows[row, other]: size for other, size in mode.shifted(self.values, cells)}
                    add_multiple(columns[slot, mode], x, shifted)
            # With the displacements first, the rigid motions come out free of forces.
            forces = [k for k, (slot, _) in enumerate(unknowns) if slot.part.kind != "nodes"]
            system = Elimination(list(columns.values()), len(rows), forces)
            free += [_shape(unknowns, vector, {}) for vector in system.null_space()]
            for name in dict.fromkeys(name for each in self.equations for name in each.loads):
                loads = ((k, self.equations[row].loads.get(name, {}).get(mode)) for (row, mode), k in rows.items())
                right = {k: -x for k, x in loads if x}
                _shape(unknowns, system.solve(right), forced.setdefault(name, {}))
        return free, forced


def _sampled(value: Exact, sample: Mapping[Generator, Exact]) -> Exact:
    return replace_generators(value, sample.get)


def _shape(unknowns: Sequence[tuple[Slot, Mode]], vector: Vector, shape: Shape) -> Shape:
    for k, x in vector.items():
        slot, mode = unknowns[k]
        shape.setdefault(slot, {})[mode] = x
    return shape
