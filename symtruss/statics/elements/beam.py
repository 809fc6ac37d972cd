"""Describes the plane Euler-Bernoulli beam of constant section: a bar that also has a moment at each rigid end.

Both moments act counterclockwise on the beam, and the shear force (M₁ + M₂)/l balances them. They turn the ends
against the chord by l/(3EI) [[1, -1/2], [-1/2, 1]] times the moments. Loads inside the beam add the turns that they
would cause on two pins, and a spring between an end and its node adds M/k.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.surd import Surd, divide
from symtruss.model.structure import Member, Point, Section, Structure, dot
from symtruss.statics.elements.bar import Bar
from symtruss.statics.elements.base import EndFlexibility, NodalEntries, Turns
from symtruss.statics.simple_beam import SimpleBeam, State, Step, all_passed, integral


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
        return [*self.bending_flexibility(), *self._joint_flexibility()]

    def bending_flexibility(self) -> Iterator[EndFlexibility]:
        """Goes through the terms of bending, of which there is at least one."""
        value: Exact = 0
        if self.section.bending is not None:
            unit = self.moment_unit
            value = divide(unit * unit * self.length, 3 * with_opaque_lengths(self.section.bending))
        yield EndFlexibility("bending", value, start=1, coupling=fmpq(-1, 2), end=1)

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
            moment = (dx * qy - dy * qx) * self.length * self.length
            if isinstance(qx, Surd) or isinstance(qy, Surd):  # the length is in the load too, and may cancel
                moment = with_opaque_lengths((dx * qy - dy * qx) * self.squared_length)
            turn = divide(moment, 24 * self.section.bending)
        turns: dict[str, Turns] = {}
        if number in load.inside or number in load.curvatures or number in load.uneven:
            turns = self.end_turns(SimpleBeam(structure, number, uniform=False))
        (start, end), turn = turns.get("bending", (0, 0)), turn * self.moment_unit
        return turns | {"bending": (start + turn, end - turn)}

    def end_turns(self, simple: SimpleBeam) -> dict[str, Turns]:
        """Gives, by effect, the deformations that the loads of a simple beam impose on its end moments."""
        start, end = (self.turn(simple, simple.state, x, step) for x, step in ((0, _none), (simple.length, all_passed)))
        return {
            effect: (with_opaque_lengths(x) * self.moment_unit, with_opaque_lengths(end[effect]) * self.moment_unit)
            for effect, x in start.items()
        }

    def shift(self, simple: SimpleBeam, state: State, x: Exact, along: Point, step: Step) -> dict[str, Exact]:
        bow = self._bent(simple, state, 2, x, step) - self._chord_slope(simple, state) * x
        return super().shift(simple, state, x, along, step) | {"bending": bow * dot(along, simple.y_axis)}

    def turn(self, simple: SimpleBeam, state: State, x: Exact, step: Step) -> dict[str, Exact]:
        return {"bending": self._bent(simple, state, 1, x, step) - self._chord_slope(simple, state)}

    def _chord_slope(self, simple: SimpleBeam, state: State) -> Exact:
        """Gives the slope of the chord against the section at the near end."""
        return divide(self._bent(simple, state, 2, simple.length, all_passed), simple.length)

    def _bent(self, simple: SimpleBeam, state: State, times: int, x: Exact, step: Step) -> Exact:
        """Integrates M/EI and the imposed curvature once or twice, from the near end to x."""
        elastic = self.deformation(simple, state.bending, self.section.bending, times, x, step)
        return elastic + integral(state.curvature, times, x, step)


def _none(place: Exact) -> int:
    """Counts no load as passed, as at the near end."""
    return 0
