"""Gives the forces in one member under its own loads, as if it stood alone on two pins. Its end forces add the rest.

By Macaulay's method, every load is a sum of terms c <x - s>^k/k!, so that integrating it only raises k. A force at a
point has k = -1, and a couple k = -2. Distances and axes are those of the end from which the member is seen.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from math import factorial
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power
from symtruss.algebra.univariate import derivative, evaluated, through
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
        if size and (passed := step(place)):
            total += power(x - place, order + times) * divide(size * passed, factorial(order + times))
    return total


class State(NamedTuple):
    """This is what deforms a member, each as a sum of terms: three forces, and what it would do if it were free."""

    axial: Sequence[Term] = ()
    shear: Sequence[Term] = ()  # the slope of the bending moment
    bending: Sequence[Term] = ()  # positive if it stretches the -y side
    strain: Sequence[Term] = ()
    curvature: Sequence[Term] = ()


class _Load(NamedTuple):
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
        self.y_axis: Point = (-self.x_axis[1], self.x_axis[0]) if structure.dimension == 2 else (0, 0, 0)
        self.loads = [term for each in load.inside.get(member, ()) for term in self._terms_of(each)]
        if uniform and member in load.distributed:
            self.loads.append(_Load(0, 0, load.distributed[member]))
        # These have a strain and a curvature for a vector. An even strain moves no point against the chord.
        self.free = [term for each in load.uneven.get(member, ()) for term in self._terms_of(each)]
        if member in load.curvatures:
            self.free.append(_Load(0, 0, (0, load.curvatures[member])))

    def _terms_of(self, load: Spread | Concentrated) -> Iterator[_Load]:
        def seen(distance: Exact) -> Exact:
            return distance if self.way > 0 else self.length - distance

        if isinstance(load, Concentrated):
            yield _Load(seen(load.at), -1, load.force)
            yield _Load(seen(load.at), -2, tuple(-load.moment * y for y in self.y_axis))
            return
        # Its Taylor series starts it, and the series at its end takes it away again.
        start, end = map(seen, load.between[:: self.way])
        components = [through(values, end - start) for values in zip(*load.intensities[:: self.way])]
        for order in range(len(load.intensities)):
            yield _Load(start, order, tuple(evaluated(each, 0) for each in components))
            yield _Load(end, order, tuple(-evaluated(each, end - start) for each in components))
            components = list(map(derivative, components))

    def past(self, x: Exact) -> Step:
        """Gives the step that counts the loads up to and at x, except any at the far end, past which nothing lies."""
        return lambda place: 1 if not place else 0 if place == self.length else self.places.step(x - place)

    def _integrated(self, times: int, axis: Point) -> list[Term]:
        """Integrates the component of the loads along an axis so many times."""
        loads = (each for each in self.loads if each.order + times >= 0)
        return [Term(place, order + times, size) for place, order, vector in loads if (size := dot(vector, axis))]

    def _on_start(self, axis: Point) -> Exact:
        """Gives the share of the near node in the loads along an axis, by the lever rule.

        Along the member, that choice makes its unknown the mean axial force.
        """
        return divide(integral(self._integrated(2, axis), 0, self.length), self.length)

    def nodal_forces(self) -> tuple[Point, Point]:
        """Gives the forces that it hands to its near and its far node."""
        axes = [tuple(int(j == k) for j in range(len(self.span))) for k in range(len(self.span))]
        first = tuple(map(self._on_start, axes))
        return first, tuple(integral(self._integrated(1, axis), 0, self.length) - x for axis, x in zip(axes, first))

    @cached_property
    def state(self) -> State:
        """Gives the state under its own loads. The axial force has the mean zero."""
        backwards, across = tuple(-x for x in self.x_axis), self._on_start(self.y_axis)
        return State(
            [Term(0, 0, self._on_start(self.x_axis)), *self._integrated(1, backwards)],
            [Term(0, 0, -across), *self._integrated(1, self.y_axis)],
            [Term(0, 1, -across), *self._integrated(2, self.y_axis)],
            [Term(place, order, strain) for place, order, (strain, _) in self.free],
            [Term(place, order, curvature * self.way) for place, order, (_, curvature) in self.free],
        )

    def axial_force(self, x: Exact, step: Step) -> Exact:
        """Gives the axial force at x, less its mean."""
        return integral(self.state.axial, 0, x, step)

    @cached_property
    def unit_states(self) -> tuple[State, State, State]:
        """Gives the states under a unit tension, and a counterclockwise unit moment on the near and on the far end."""
        inverse = divide(1, self.length)
        far = State(shear=[Term(0, 0, inverse)], bending=[Term(0, 1, inverse)])
        return State(axial=[Term(0, 0, 1)]), far._replace(bending=[Term(0, 0, -1), *far.bending]), far
