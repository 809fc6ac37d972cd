"""Describes Timoshenko's beam, whose axis slopes against its sections by -Q/GA.

The shear force (M₁ + M₂)/l of the end moments turns both ends against the chord by (M₁ + M₂)/(l GA). Of the loads
inside it, only couples do the same, since the shear force of the others has the mean zero on two pins.
"""

from functools import cached_property

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.surd import divide
from symtruss.model.structure import Point, Section, Structure, dot
from symtruss.statics.elements.base import EndFlexibility, Turns
from symtruss.statics.elements.beam import Beam
from symtruss.statics.simple_beam import SimpleBeam, Step, all_passed, integral


class ShearBeam(Beam):
    """This is a beam with a finite shear stiffness."""

    @classmethod
    def suits(cls, section: Section) -> bool:
        return section.shear is not None

    @cached_property
    def end_flexibility(self) -> list[EndFlexibility]:
        stiffness = with_opaque_lengths(self.section.shear or 0)
        value = divide(self.moment_unit * self.moment_unit, stiffness * self.length)
        return [*super().end_flexibility, EndFlexibility("shear", value, start=1, coupling=1, end=1)]

    def imposed_turns(self, structure: Structure, number: int) -> dict[str, Turns]:
        turns = super().imposed_turns(structure, number)
        if number in structure.load.inside:
            simple = SimpleBeam(structure, number, uniform=False)
            turn = with_opaque_lengths(divide(self._slip(simple, simple.length), simple.length)) * self.moment_unit
            turns["shear"] = turn, turn
        return turns

    def own_displacement(self, simple: SimpleBeam, x: Exact, along: Point, step: Step) -> dict[str, Exact]:
        bow = divide(self._slip(simple, simple.length) * x, simple.length) - self._slip(simple, x, step)
        return super().own_displacement(simple, x, along, step) | {"shear": bow * dot(along, simple.y_axis)}

    def _slip(self, simple: SimpleBeam, x: Exact, step: Step = all_passed) -> Exact:
        """Integrates Q/GA from the near end to x."""
        return divide(integral(simple.shear_terms, 1, x, step), self.section.shear or 0)
