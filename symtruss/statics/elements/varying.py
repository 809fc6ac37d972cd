"""Describes the bar and the beam whose stiffnesses vary along them, as haunched and tapered members do.

They have the unknowns of their prismatic twins. Only the integrals of N/EA, Q/GA and M/EI differ, which
`model/profiles.py` gives in the share t of the length. A moment on the start bends by 1 - t, and one on the end by t.
"""

from collections.abc import Iterable, Iterator
from math import factorial

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, reciprocal
from symtruss.algebra.univariate import times as product_of
from symtruss.model.distance import varies
from symtruss.model.profiles import Profile, profile_of
from symtruss.model.structure import Section, Structure
from symtruss.statics.elements.bar import Bar
from symtruss.statics.elements.base import EndFlexibility, Turns
from symtruss.statics.elements.shear_beam import ShearBeam
from symtruss.statics.simple_beam import SimpleBeam, Step, Term, all_passed


class VaryingBar(Bar):
    """Loads along it stretch it, although their axial force has the mean zero."""

    @classmethod
    def suits(cls, section: Section) -> bool:
        return section.varies and not section.is_beam

    def profile(self, stiffness: Exact) -> Profile:
        """Gives one of its stiffnesses as a function of t."""
        return profile_of(stiffness, sqrt(self.squared_length))

    def in_series(self, stiffness: Exact) -> Exact:
        return reciprocal(with_opaque_lengths(self.profile(stiffness).integral([1])))

    def deformation(
        self,
        simple: SimpleBeam,
        forces: Iterable[Term],
        stiffness: Exact | None,
        times: int,
        x: Exact,
        step: Step = all_passed,
    ) -> Exact:
        if stiffness is None or not varies(stiffness):
            return super().deformation(simple, forces, stiffness, times, x, step)
        profile, length = self.profile(stiffness), simple.length
        total: Exact = 0
        origin, slope = (0, length) if simple.way > 0 else (length, -length)  # the distance is origin + slope t
        for place, order, size in forces:
            if size and (passed := step(place)):
                # Cauchy's formula makes one integral of a repeated one.
                integrand = product_of(*[[origin - place, slope]] * order, *[[x - origin, -slope]] * (times - 1))
                limits = divide(place - origin, slope), divide(x - origin, slope)
                total += divide(size * passed * slope, factorial(order)) * profile.integral(integrand, limits)
        return total

    def imposed(self, structure: Structure, number: int) -> Exact:
        free = super().imposed(structure, number)
        if not varies(self.section.axial):
            return free
        simple = SimpleBeam(structure, number)
        stretch = self.deformation(simple, simple.state.axial, self.section.axial, 1, simple.length)
        return free + divide(with_opaque_lengths(stretch) * self.length, self.steps)


class VaryingBeam(VaryingBar, ShearBeam):
    """Its two ends are no longer alike, so each entry of their flexibility is a term of its own."""

    @classmethod
    def suits(cls, section: Section) -> bool:
        return section.varies and section.is_beam

    def bending_flexibility(self) -> Iterator[EndFlexibility]:
        if self.section.bending is None or not varies(self.section.bending):
            yield from super().bending_flexibility()
            return
        profile, scale = self.profile(self.section.bending), self.moment_unit * self.moment_unit * self.length
        for integrand, pattern in (([1, -2, 1], (1, 0, 0)), ([0, 1, -1], (0, -1, 0)), ([0, 0, 1], (0, 0, 1))):
            yield EndFlexibility("bending", with_opaque_lengths(profile.integral(integrand)) * scale, *pattern)

    def imposed_turns(self, structure: Structure, number: int) -> dict[str, Turns]:
        return self.end_turns(SimpleBeam(structure, number))
