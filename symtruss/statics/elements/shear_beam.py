"""Describes Timoshenko's beam, whose axis slopes against its sections by -Q/GA.

The shear force (M₁ + M₂)/l of the end moments turns both ends against the chord by (M₁ + M₂)/(l GA). Of the loads
inside it, only couples do the same, since the shear force of the others has the mean zero on two pins.
"""

from functools import cached_property

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.surd import divide
from symtruss.model.structure import Point, Section, dot
from symtruss.statics.elements.base import EndFlexibility
from symtruss.statics.elements.beam import Beam
from symtruss.statics.simple_beam import SimpleBeam, State, Step


class ShearBeam(Beam):
    """This is a beam with a shear stiffness."""

    @classmethod
    def suits(cls, section: Section) -> bool:
        return section.shear is not None

    @cached_property
    def end_flexibility(self) -> list[EndFlexibility]:
        if self.section.shear is None:
            return super().end_flexibility
        unit, stiffness = self.moment_unit, self.in_series(self.section.shear)
        value = divide(unit * unit, with_opaque_lengths(stiffness) * self.length)
        return [*super().end_flexibility, EndFlexibility("shear", value, start=1, coupling=1, end=1)]

    def shift(self, simple: SimpleBeam, state: State, x: Exact, along: Point, step: Step) -> dict[str, Exact]:
        slip = self.deformation(simple, state.shear, self.section.shear, 1, x, step)
        bow = self._mean_slope(simple, state) * x - slip
        return super().shift(simple, state, x, along, step) | {"shear": bow * dot(along, simple.y_axis)}

    def turn(self, simple: SimpleBeam, state: State, x: Exact, step: Step) -> dict[str, Exact]:
        return super().turn(simple, state, x, step) | {"shear": self._mean_slope(simple, state)}

    def _mean_slope(self, simple: SimpleBeam, state: State) -> Exact:
        """Gives the mean of Q/GA."""
        return divide(self.deformation(simple, state.shear, self.section.shear, 1, simple.length), simple.length)
