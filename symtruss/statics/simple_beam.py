"""Gives the forces in one member under its own loads, as if it stood alone on two pins. Its end forces add the rest.

By Macaulay's method, every load is a sum of terms c <x - s>^k/k!, so that integrating it only raises k. A force at a
point has k = -1, and a couple k = -2. Distances and axes are those of the end from which the member is seen.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from math import factorial
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power
from symtruss.model.structure import Concentrated, Point, Spread, Structure, dot, square

Step = Callable[[Exact], Exact]  # 1 for a load at this place if it has been passed, and otherwise 0


def all_passed(place: Exact) -> int:
    """Counts every load as passed, as it is at the far end."""
    return 1


class Term(NamedTuple):
    """A term stands for size <x - place>^order/order!, which is zero before its place."""

    place: Exact
    order: int
    size: Exact


def integral(terms: Iterable[Term], times: int, x: Exact, step: Step = all_passed) -> Exact:
    """Integrates a sum of terms so many times, from the near end to x."""
    total: Exact = 0
    for place, order, size in terms:
        if order + times >= 0 and size:
            total += size * step(place) * divide(power(x - place, order + times), factorial(order + times))
    return total


class _Term(NamedTuple):
    place: Exact
    order: int
    vector: Point  # in global axes


class SimpleBeam:
    """This is statics alone; the member's element adds how it deforms. Values have radicals, not opaque roots."""

    def __init__(self, structure: Structure, member: int, first: int | None = None, uniform: bool = True) -> None:
        """It is seen from the node `first`, or its start. Without `uniform`, loads over all its length are left out."""
        own, load = structure.members[member], structure.load
        self.way = 1 if first in (None, own.start) else -1
        self.places = structure.places
        self.span = tuple(x * self.way for x in structure.span(own))
        self.length = sqrt(square(self.span))
        self.x_axis = tuple(divide(x, self.length) for x in self.span)
        self.y_axis = (-self.x_axis[1], self.x_axis[0]) if structure.dimension == 2 else (0, 0, 0)
        self.curvature = load.curvatures.get(member, 0) * self.way
        self.terms = [term for each in load.inside.get(member, ()) for term in self._terms_of(each)]
        if uniform and member in load.distributed:
            self.terms.append(_Term(0, 0, load.distributed[member]))

    def _terms_of(self, load: Spread | Concentrated) -> Iterator[_Term]:
        def seen(distance: Exact) -> Exact:
            return distance if self.way > 0 else self.length - distance

        if isinstance(load, Concentrated):
            yield _Term(seen(load.at), -1, load.force)
            yield _Term(seen(load.at), -2, tuple(-load.moment * y for y in self.y_axis))
            return
        (start, end), (first, last) = map(seen, load.between[:: self.way]), load.intensities[:: self.way]
        slope = tuple(divide(y - x, end - start) for x, y in zip(first, last))
        yield from (_Term(start, 0, first), _Term(start, 1, slope))
        yield from (_Term(end, order, tuple(-x for x in each)) for order, each in enumerate((last, slope)))

    def past(self, x: Exact) -> Step:
        """Gives the step that counts the loads up to and at x, except any at the far end, past which nothing lies."""
        return lambda place: 0 if place == self.length else self.places.step(x - place)

    def integral(self, times: int, axis: Point, x: Exact, step: Step = all_passed) -> Exact:
        """Integrates the component of the loads along an axis so many times, from the near end to x."""
        return integral((Term(place, order, dot(each, axis)) for place, order, each in self.terms), times, x, step)

    @cached_property
    def shear_terms(self) -> list[Term]:
        """Gives the shear force as a sum of terms."""
        loads = (Term(place, order + 1, dot(each, self.y_axis)) for place, order, each in self.terms if order >= -1)
        return [Term(0, 0, -self.on_start(self.y_axis)), *loads]

    def on_start(self, axis: Point) -> Exact:
        """Gives the share of the near node in the loads along an axis, by the lever rule.

        Along the member, that choice makes its unknown the mean axial force, which gives its stretch.
        """
        return divide(self.integral(2, axis, self.length), self.length)

    def nodal_forces(self) -> tuple[Point, Point]:
        """Gives the forces that it hands to its near and its far node."""
        axes = [tuple(int(j == k) for j in range(len(self.span))) for k in range(len(self.span))]
        first = tuple(map(self.on_start, axes))
        return first, tuple(self.integral(1, axis, self.length) - x for axis, x in zip(axes, first))

    def axial_force(self, x: Exact, step: Step) -> Exact:
        """Gives the axial force at x, less its mean."""
        return self.on_start(self.x_axis) - self.integral(1, self.x_axis, x, step)

    def shear(self, x: Exact, step: Step) -> Exact:
        """Gives the shear force at x, which is the slope of the bending moment."""
        return self.integral(1, self.y_axis, x, step) - self.on_start(self.y_axis)

    def bending_moment(self, x: Exact, step: Step) -> Exact:
        """Gives the bending moment at x, which is positive if it stretches the -y side."""
        return self.integral(2, self.y_axis, x, step) - self.on_start(self.y_axis) * x
