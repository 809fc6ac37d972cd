"""Describes the pin-jointed bar, on which the other kinds of member build.

Its unknown is the force density t = S/l, so its column holds coordinate differences and no roots. The deformation
that does work on t is l times the elongation, so the flexibility is l³/EF.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from math import gcd
from typing import ClassVar, Self

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.surd import divide
from symtruss.model.structure import Member, Point, Section, Structure, dot, square
from symtruss.statics.elements.base import Element, EndFlexibility, NodalEntries, Turns
from symtruss.statics.lengths import length_of
from symtruss.statics.simple_beam import SimpleBeam, State, Step, Term, all_passed, integral


class Bar(Element):
    """One object stands for a member type: all members of one section and span, in any structure of a family.

    `offset` is the span in the `units` of the grid. If it is whole, it is `steps` times the `direction` that stands
    in the column, and the unknown is `steps` times the force density.
    """

    effect = "axial"
    bends: ClassVar[bool] = False

    def __init__(self, section: Section, units: Point, offset: Point) -> None:
        self.section, self.group, self.units, self.offset = section, section.group, units, offset
        self.steps, self.direction = 1, offset
        whole = [x for x in offset if type(x) is int]
        if len(whole) == len(offset):
            self.steps = gcd(*whole)
            self.direction = tuple(x // self.steps for x in whole)
        self.density_scale = divide(1, self.steps)
        self.axial_entries: NodalEntries = [(axis, x, -x) for axis, x in enumerate(self.direction) if x]

    @classmethod
    def suits(cls, section: Section) -> bool:
        """Tells whether the members of this section are of this kind."""
        return not section.is_beam

    @cached_property
    def span(self) -> Point:
        """Gives the vector from its start to its end."""
        return tuple(unit * x for unit, x in zip(self.units, self.offset))

    @cached_property
    def squared_length(self) -> Exact:
        """Gives the square of its span."""
        return square(self.span)

    @cached_property
    def length(self) -> Exact:
        """Gives its length, with a root of symbols kept opaque."""
        return length_of(self.span)

    def with_length(self, length: Exact) -> Self:
        """Gives the same element with its length in another form: rounded, opaque, or named by a generator."""
        if length is vars(self).get("length"):
            return self
        other = type(self)(self.section, self.units, self.offset)
        other.length = length
        return other

    @cached_property
    def force_scale(self) -> Exact:
        return divide(self.length, self.steps)

    @cached_property
    def flexibility(self) -> Exact:
        axial = self.section.axial
        return 0 if axial is None else _axial_flexibility(self.length, self.steps, self.in_series(axial))

    def in_series(self, stiffness: Exact) -> Exact:
        """Gives the even stiffness that yields as much as this one does under an even force."""
        return stiffness

    def share_per_cube(self, product: Exact) -> Exact:
        """Gives its term of a Mohr sum over l³, from the product of its unknowns in the two states."""
        axial = self.section.axial
        return 0 if axial is None else divide(product, self.in_series(axial) * self.steps**2)

    def imposed(self, structure: Structure, number: int) -> Exact:
        strain, misfit = structure.load.strains.get(number, 0), structure.load.elongations.get(number, 0)
        return divide(strain * self.squared_length + misfit * self.length, self.steps)

    def deformation(
        self,
        simple: SimpleBeam,
        forces: Iterable[Term],
        stiffness: Exact | None,
        times: int,
        x: Exact,
        step: Step = all_passed,
    ) -> Exact:
        """Integrates a force over one of its stiffnesses once or twice, from the near end to x."""
        return 0 if stiffness is None else divide(integral(forces, times, x, step), stiffness)

    def shift(self, simple: SimpleBeam, state: State, x: Exact, along: Point, step: Step) -> dict[str, Exact]:
        """Gives, by effect, how far a state moves the point at x along a direction, against the chord."""

        def stretch(until: Exact, step: Step) -> Exact:
            elastic = self.deformation(simple, state.axial, self.section.axial, 1, until, step)
            return elastic + integral(state.strain, 1, until, step)

        if not (share := dot(along, simple.x_axis)):
            return {"axial": 0}
        return {"axial": (stretch(x, step) - divide(stretch(simple.length, all_passed) * x, simple.length)) * share}

    def turn(self, simple: SimpleBeam, state: State, x: Exact, step: Step) -> dict[str, Exact]:
        """Gives, by effect, how far a state turns the section at x against the chord."""
        return {}

    # A member that bends has its end moments as further unknowns. A bar has none, so its answers are empty.

    def end_moments(self, member: Member) -> dict[str, int]:
        """Gives the node of each end moment that results list, by its name. Those at hinges are among them."""
        return {}

    def rigid_ends(self, member: Member) -> Sequence[int]:
        """Gives the nodes at which the member's end moment is an unknown, the start first."""
        return ()

    @property
    def moment_entries(self) -> NodalEntries:
        """Gives the forces on its nodes that balance the value 1 of either end moment."""
        return []

    @property
    def end_flexibility(self) -> list[EndFlexibility]:
        """Gives the terms of the flexibility of its end moments. The first is bending."""
        return []

    def imposed_turns(self, structure: Structure, number: int) -> dict[str, Turns]:
        """Gives, by effect, the deformations that the load imposes on the end moments at the start and at the end."""
        return {}


@lru_cache(maxsize=4096)
def _axial_flexibility(length: Exact, steps: int, stiffness: Exact) -> Exact:
    return divide(length * length * length, with_opaque_lengths(stiffness) * (steps * steps))
