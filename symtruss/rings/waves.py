"""Solves a closed ring whose sectors are redundant, as one on springs is, by a sum over its waves.

A discrete Fourier transform leaves one small system for each wave. What sets a sector apart, such as a load or a
further support, acts on the regular ring as a *source*. The longest waves may be rigid motions or meet a hub, so their
amplitudes are unknowns beside the sources; the others are summed in a Green's function.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from functools import cache
from math import prod
from typing import NamedTuple

from symtruss.algebra.compounds import Sine, summed
from symtruss.algebra.elimination import Elimination, Vector, add_multiple
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Cosine, Symbol
from symtruss.algebra.inspection import factored, generators, symbols_in
from symtruss.algebra.opaque import as_opaque, collected_by, replace_generators
from symtruss.algebra.polynomials import coefficients_in, degree, denominator_of
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.surd import divide, power
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI
from symtruss.checker.angles import angles_in
from symtruss.checker.form import Form
from symtruss.checker.truss import Member
from symtruss.regions.margins import NoLaw
from symtruss.rings.equations import Unknown
from symtruss.rings.junctions import LOAD, Layout, Span
from symtruss.rings.modes import Mode, Wave, modes_of
from symtruss.rings.segment import RATIO, CellEquation, Segment, Slot
from symtruss.rings.solution import RingSystem

NOT_CLOSED = (
    "its cells are redundant, and their waves die away by ratios that have no closed form; a sum over the waves takes "
    "a closed ring in which each rule goes all the way round"
)
COSINE = Symbol("#cosine")  # of a wave's angle from one cell to the next


class _Source(NamedTuple):
    """This is what one equation of the regular ring lacks in one cell."""

    row: int
    cell: Form


class WaveSystem(RingSystem):
    """Its columns are the load, the unknowns that have no place, the amplitudes of the long waves, and the sources."""

    def __init__(self, layout: Layout, greens: dict[tuple[Slot, int, Form], Exact] | None = None) -> None:
        """Systems of one ring share the symbols for their Green's functions."""
        values, size = layout.equations.axes.values, layout.cell_size
        self.ring = Span(layout.junctions[0].first, layout.junctions[-1].stop)
        self.cells = (self.ring.stop - self.ring.first).over(size)
        if not layout.segments or values.step * size * values.exact(self.cells) != 2 * PI:
            raise NoLaw(NOT_CLOSED)
        self.start = layout.segments[0].first
        self.regular = Segment(values, layout.cell_of(layout.segments[0]))
        self._sources: list[_Source] = []
        self._greens = {} if greens is None else greens
        self._response = cache(self._response_to)
        super().__init__(layout)

    def _solve_segments(self) -> None:
        """Takes as unknowns the amplitudes of all waves up to the longest that is loaded, or needs no load."""
        size, equations = self.layout.cell_size, self.regular.equations
        if any(
            [x.terms for x in self.layout.cell_of(span)] != [x.terms for x in equations]
            for span in self.layout.segments
        ):
            raise NoLaw(NOT_CLOSED)
        loaded = {mode for each in equations for load in each.loads.values() for mode in load}
        special = [*self.regular.turning_waves(), *(mode.wave for mode in loaded)]
        if any(wave.ratio != 1 or wave.steps % size for wave in special) or any(mode.degree for mode in loaded):
            raise NoLaw("its cells are redundant, and its load or one of its free waves does not close round the ring")
        self.lowest = max((wave.steps // size + 1 for wave in special), default=0)  # of the waves that are summed
        self.modes = [mode for k in range(self.lowest) for mode in modes_of(Wave(k * size), 1)]
        for span in self.layout.segments[1:]:
            for theirs, ours in zip(self.layout.cell_of(span), equations):
                if any(self._differs(theirs, ours, name, span) for name in {*theirs.loads, *ours.loads}):
                    raise NoLaw("its cells are redundant, and its load is on a part of the ring that grows")

    def _differs(self, theirs: CellEquation, ours: CellEquation, name: Hashable, span: Span) -> bool:
        size = self.layout.cell_size
        cells = (span.first.plus(k * size) for k in range(2 * self.lowest + 1))
        own = (
            self._load(theirs, name, (x - span.first).over(size)) - self._load(ours, name, self._cell(x)) for x in cells
        )
        return any(own)

    def _load(self, equation: CellEquation, name: Hashable, cell: Form) -> Exact:
        return sum(x * mode.at(self.axes.values, cell) for mode, x in equation.loads.get(name, {}).items())

    def _cell(self, place: Form) -> Form:
        return self.cell.floor((place - self.start).over(self.layout.cell_size))

    def _slot(self, unknown: Unknown) -> tuple[Slot, Form]:
        """Gives the slot and the cell of an unknown that has a place."""
        assert unknown.place
        slot = Slot(
            unknown.part, unknown.component, self.cell.residue(unknown.place - self.start, self.layout.cell_size)
        )
        return slot, self._cell(unknown.place)

    def _assemble(self) -> None:
        layout, extras = self.layout, list[tuple[dict[Unknown, Exact], Exact]]()
        for junction in layout.junctions:
            for first in range(0, int((junction.stop - junction.first)[0]), layout.cell_size):
                cell = Span(junction.first.plus(first), junction.first.plus(first + layout.cell_size))
                extras += self._extras_in(cell)
        for source, (terms, load) in zip(self._sources, extras):
            row: Vector = {self._column(source): -1} | ({0: load} if load else {})
            for unknown, coefficient in terms.items():
                for x, vector in self._parts(unknown):
                    add_multiple(row, coefficient * x, vector)
            self._equations.append(row)
        self._equations += [
            self._projected(row, mode) for row in range(len(self.regular.equations)) for mode in self.modes
        ]
        for member in layout.singles:
            self._add_equations(member)

    def _extras_in(self, span: Span) -> list[tuple[dict[Unknown, Exact], Exact]]:
        """Makes a source of each equation of one cell that is not the regular one, and gives the differences."""
        layout, cell, found = self.layout, self._cell(span.first), []
        own = [(member, k, x) for member in layout.members_in(span) for k, x in enumerate(layout.equations.of(member))]
        own = [each for each in own if any(each[2])]
        if len(own) != len(self.regular.equations):
            raise NoLaw(NOT_CLOSED)
        for row, ((member, component, equation), regular) in enumerate(zip(own, self.regular.equations)):
            terms = dict(equation.terms)
            for (slot, cells), x in regular.terms.items():
                place = self._wrapped(span.first.plus(cells * layout.cell_size + slot.offset))
                unknown = Unknown(slot.part, slot.component, place)
                terms[unknown] = terms.get(unknown, 0) - x
            for hub in (name for name in regular.loads if isinstance(name, Unknown)):
                terms[hub] = terms.get(hub, 0) - self._load(regular, hub, cell)
            terms, load = {key: x for key, x in terms.items() if x}, equation.load - self._load(regular, LOAD, cell)
            if terms or load or any(self._is_same(member, x) for x in layout.marked):
                self.rows[member, component] = len(self._sources)
                self._sources.append(_Source(row, cell))
                found.append((terms, load))
        return found

    def _wrapped(self, place: Form) -> Form:
        turns = self.cell.holds(place - self.ring.stop) - (not self.cell.holds(place - self.ring.first))
        return place - (self.ring.stop - self.ring.first).times(turns)

    def _projected(self, row: int, mode: Mode) -> Vector:
        """Gives the share of one long wave in an equation of all cells."""
        values, equation, found = self.axes.values, self.regular.equations[row], Vector()
        for (slot, cells), x in equation.terms.items():
            for own in modes_of(mode.wave, 1):
                add_multiple(found, x * dict(own.shifted(values, cells)).get(mode, 0), {self._column((slot, own)): 1})
        for name, load in equation.loads.items():
            add_multiple(found, load.get(mode, 0), {self._column(name): 1})
        for source in (each for each in self._sources if each.row == row):
            share = divide(mode.at(values, source.cell) * (2 if mode.wave.steps else 1), values.exact(self.cells))
            add_multiple(found, share, {self._column(source): 1})
        return found

    def _parts(self, unknown: Unknown, is_in_fan: bool = False) -> list[tuple[Exact, Vector]]:
        """A hub meets only the long waves, so the sums are left out of its fan."""
        if unknown.place is None:
            return [(1, {self._column(unknown): 1})]
        slot, cell = self._slot(unknown)
        if slot not in self.regular.slots:
            if unknown.part.kind == "nodes" or unknown.component:  # the rotation of a pin, or a moment at a hinge
                return []
            raise NoLaw(NOT_CLOSED)
        sizes: dict[Hashable, Exact] = {(slot, mode): mode.at(self.axes.values, cell) for mode in self.modes}
        sizes |= {} if is_in_fan else {x: self._green(slot, x.row, cell - x.cell) for x in self._sources}
        return [(size, {self._column(key): 1}) for key, size in sizes.items()]

    def has_sources(self) -> bool:
        """Tells whether anything sets a sector apart."""
        return bool(self._sources)

    def response_at_source(self, node: Member, force: list[Exact]) -> list[Exact]:
        """Gives the displacement of a node under a force on it, if all sectors are alike."""
        place = self.axes.place(node)
        if self._sources or self.layout.singles or place is None:
            raise NoLaw(
                "with redundants in each sector, Dunkerley's bound takes a ring without a hub or a single support"
            )
        offset = self.cell.residue(place - self.ring.first, self.layout.cell_size)
        first = Member(node.part, self.axes.row_at(node.part, self.ring.first.plus(offset)))
        system = WaveSystem(replace(self.layout, marked=[first]), self._greens)
        turned = self.axes.to_global(first, self.axes.to_local(node, force))
        moved = system.under_force(first, turned).vector(first)
        return self.axes.to_global(node, self.axes.to_local(first, moved))

    def _green(self, slot: Slot, row: int, distance: Form) -> Exact:
        """Gives a symbol for an unknown's response to a unit source so many cells before it."""
        return self._greens.setdefault((slot, row, distance), symbol(f"#green{len(self._greens)}"))

    def _response_to(self, row: int) -> dict[Slot, Exact]:
        """Solves a cell under a unit wave in one equation, with the wave's ratio as a symbol."""
        columns = self.regular.columns(variable(RATIO), {})
        solution = Elimination(columns, len(columns)).solve({row: -1})
        return {slot: as_opaque(solution.get(k, 0)) for k, slot in enumerate(self.regular.slots)}

    def with_sums(self, value: Exact, index: str) -> Exact:
        """Writes out the Green's functions in a value: as one sum over the waves, if it is linear in them."""
        count = self.axes.values.exact(self.cells)
        angle = divide(2 * PI * symbol(index), count)
        terms = {next(iter(generators(x))): key for key, x in self._greens.items()}
        terms = {g: key for g, key in terms.items() if g in generators(value)}
        summands = {g: self._summand(*key, angle) for g, key in terms.items()}

        def total(summand: Exact) -> Exact:
            if not summand:
                return 0
            scale, factors = factored(summand)
            plain = (power(x, e) for x, e in factors if index not in symbols_in(x) and not angles_in(x))
            steady = prod(plain, start=scale)
            return divide(
                steady * summed(divide(summand, steady), index, self.lowest, count - max(self.lowest, 1)), count
            )

        parts = {} if terms.keys() & generators(denominator_of(value)) else collected_by(value, terms.__contains__)
        if parts and all(degree(part) < 2 for part in parts):
            return parts.get(1, 0) + total(replace_generators(value - parts.get(1, 0), summands.get))
        return replace_generators(value, {g: total(x) for g, x in summands.items()}.get)

    def _summand(self, slot: Slot, row: int, distance: Form, angle: Exact) -> Exact:
        """Gives the real part of a wave's response, so many cells on. Whole turns and whole cells are worked out."""
        turns, rest = divmod(distance[1] if distance[1:] else 0, self.cells[1])
        distance -= self.cells.times(turns)
        response = self._response(row)[slot] * power(variable(RATIO), int(distance[0]))
        even, odd = _real_and_imaginary(response)
        further = angle * self.axes.values.exact(distance.plus(-int(distance[0])))
        cosine = {COSINE: _wave(Cosine, angle)}
        even, odd = (replace_generators(x, cosine.get) for x in (even, odd))  # type: ignore[arg-type]
        if not further:
            return even
        is_half_turn = divide(further, PI * divide(angle * self.axes.values.exact(self.cells), 2 * PI)) == 1
        across = 0 if is_half_turn else odd * _wave(Sine, angle) * _wave(Sine, further)
        return even * _wave(Cosine, further) - across


def _wave(kind: type[Angular], angle: Exact) -> Exact:
    return variable(kind(f"{kind.kind}({as_text(angle, str)})", angle))


def _real_and_imaginary(response: Exact) -> tuple[Exact, Exact]:
    """Writes a function of z = cos ψ + i sin ψ as a + i b sin ψ, and gives a and b in the cosine."""
    cosine = variable(COSINE)

    def parts(polynomial: Exact) -> tuple[Exact, Exact]:
        real, imaginary = list[Exact]([0, 0])
        for weight in reversed(coefficients_in(RATIO, polynomial)):
            real, imaginary = real * cosine - imaginary * (1 - cosine * cosine) + weight, real + imaginary * cosine
        return real, imaginary

    below = denominator_of(response)
    (a, b), (c, d) = parts(response * below), parts(below)
    size = c * c + d * d * (1 - cosine * cosine)
    return divide(a * c + b * d * (1 - cosine * cosine), size), divide(b * c - a * d, size)
