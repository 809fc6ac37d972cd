"""Describes the plane Euler-Bernoulli beam of constant section: a bar that also has a moment at each rigid end.

Both moments act counterclockwise on the beam, and the shear force (M₁ + M₂)/l balances them. They turn the ends
against the chord by l/(3EI) [[1, -1/2], [-1/2, 1]] times the moments. Loads inside the beam add the turns that they
would cause on two pins, and a spring between an end and its node adds M/k.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import factorial

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.surd import divide, power
from symtruss.model.structure import Member, Point, Section, Structure, dot
from symtruss.statics.elements.bar import Bar
from symtruss.statics.elements.base import EndFlexibility, NodalEntries, Turns
from symtruss.statics.simple_beam import SimpleBeam, Step, all_passed


class Beam(Bar):
    """The unknown of an end is its moment over `moment_unit`. A bending stiffness of None is rigid."""

    bends = True

    @classmethod
    def suits(cls, section: Section) -> bool:
        return section.is_beam

    @cached_property
    def moment_unit(self) -> Exact:
        """Gives the moment for which the value 1 of an end's unknown stands."""
        return self.units[0] * self.units[1]

    def end_moments(self, member: Member) -> dict[str, int]:
        return {"start moment": member.start, "end moment": member.end}

    def rigid_ends(self, member: Member) -> Sequence[int]:
        return member.rigid_ends()

    @cached_property
    def moment_entries(self) -> NodalEntries:
        (dx, dy), scale = self.span, divide(self.moment_unit, self.squared_length)
        shear = divide(-dy * scale, self.units[0]), divide(dx * scale, self.units[1])
        return [(axis, -x, x) for axis, x in enumerate(shear) if x]

    @cached_property
    def end_flexibility(self) -> list[EndFlexibility]:
        value: Exact = 0
        if self.section.bending is not None:
            unit = self.moment_unit
            value = divide(unit * unit * self.length, 3 * with_opaque_lengths(self.section.bending))
        return [EndFlexibility("bending", value, start=1, coupling=fmpq(-1, 2), end=1), *self._joint_flexibility()]

    def _joint_flexibility(self) -> Iterator[EndFlexibility]:
        """Goes through the terms of the springs at its ends. Equal ones share a term, and a hinge needs none."""
        start, end = self.section.end_stiffness
        for spring in filter(None, dict.fromkeys((start, end))):
            value = divide(self.moment_unit * self.moment_unit, with_opaque_lengths(spring))
            yield EndFlexibility("joints", value, start=int(spring == start), coupling=0, end=int(spring == end))

    def imposed_turns(self, structure: Structure, number: int) -> dict[str, Turns]:
        load = structure.load
        turn: Exact = 0
        if number in load.distributed and self.section.bending is not None:  # q l³/(24 EI), which is the common case
            (dx, dy), (qx, qy) = self.span, load.distributed[number]
            turn = divide((dx * qy - dy * qx) * self.length * self.length, 24 * self.section.bending)
        start, end = turn, -turn
        if number in load.inside or number in load.curvatures:
            simple = SimpleBeam(structure, number, uniform=False)
            first = -divide(self._curvature_integral(simple, 2, simple.length), simple.length)
            start += with_opaque_lengths(first)
            end += with_opaque_lengths(first + self._curvature_integral(simple, 1, simple.length))
        return {"bending": (start * self.moment_unit, end * self.moment_unit)}

    def own_displacement(self, simple: SimpleBeam, x: Exact, along: Point, step: Step) -> dict[str, Exact]:
        chord = divide(self._curvature_integral(simple, 2, simple.length) * x, simple.length)
        bow = self._curvature_integral(simple, 2, x, step) - chord
        return super().own_displacement(simple, x, along, step) | {"bending": bow * dot(along, simple.y_axis)}

    def bows_of_end_moments(self, simple: SimpleBeam, x: Exact) -> tuple[Exact, Exact]:
        if self.section.bending is None:
            return 0, 0
        length = simple.length
        scale = divide(x * (length - x), 6 * length * self.section.bending)
        return scale * (2 * length - x), -scale * (length + x)

    def _curvature_integral(self, simple: SimpleBeam, times: int, x: Exact, step: Step = all_passed) -> Exact:
        """Integrates the imposed curvature and M/EI once or twice, from the near end to x."""
        free = simple.curvature * divide(power(x, times), factorial(times))
        if self.section.bending is None:
            return free
        lever = simple.on_start(simple.y_axis) * divide(power(x, times + 1), factorial(times + 1))
        return free + divide(simple.integral(times + 2, simple.y_axis, x, step) - lever, self.section.bending)
