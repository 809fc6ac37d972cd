"""Defines what members and supports have in common, and the records in which they answer."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.model.structure import Structure

# The forces that one unknown of a member puts on its nodes. Each is an axis, the entry at the start and that at the
# end, in a plain tuple because assembly unpacks one for every member.
NodalEntries = list[tuple[int, Exact, Exact]]
Turns = tuple[Exact, Exact]  # of a member's two ends, against its chord


class EndFlexibility(NamedTuple):
    """This is one term of the flexibility of two end moments: `value` times [[start, coupling], [coupling, end]].

    The symbols belong in `value`, and the other three are plain numbers, so that long sums run on numbers alone.
    """

    effect: str  # the part of a result to which it counts
    value: Exact
    start: Exact
    coupling: Exact
    end: Exact


class Element(ABC):
    """An element has one main unknown: the axial force of a member, or the reaction of a support.

    An unknown is its force in whatever unit keeps the column simplest. Deformations are in the reciprocal unit, so
    that an unknown times its deformation is work.
    """

    group: str
    effect: str  # the part of a result to which the main unknown counts
    density_scale: Exact  # the unknown times this, times the member's span or the support's direction, is the force

    @property
    @abstractmethod
    def force_scale(self) -> Exact:
        """Gives the force for which the value 1 of the main unknown stands."""

    @property
    @abstractmethod
    def flexibility(self) -> Exact:
        """Gives the deformation under the value 1 of the main unknown, which is 0 if the element is rigid."""

    @abstractmethod
    def imposed(self, structure: Structure, number: int) -> Exact:
        """Gives the deformation that the load imposes on the member or support of this number, free of force."""
