"""One member under its own loads, as if it stood alone on two pins. Its end forces and its nodes add the rest.

By Macaulay's method, every load is a sum of terms c <x - s>^k/k!, so that integrating it only raises k. A force at a
point has k = -1, and a couple k = -2. Distances and axes are those of the end from which the member is seen.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import factorial
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power
from symtruss.model.structure import Concentrated, Point, Spread, Structure, dot, square

Step = Callable[[Exact], Exact]  # 1 for a load at this place if it has been passed, and otherwise 0


class _Term(NamedTuple):
    place: Exact
    order: int
    vector: Point  # in global axes


class SimpleBeam:
    """Its values have radicals, not opaque roots."""

    def __init__(self, structure: Structure, member: int, first: int | None = None, uniform: bool = True) -> None:
        """It is seen from the node `first`, or its start. Without `uniform`, loads over all its length are left out."""
        own, load = structure.members[member], structure.load
        self.way = 1 if first in (None, own.start) else -1
        self.section, self.places = own.section, structure.places
        self.span = tuple(x * self.way for x in structure.span(own))
        self.length = sqrt(square(self.span))
        self.x_axis = tuple(divide(x, self.length) for x in self.span)
        self.y_axis = (-self.x_axis[1], self.x_axis[0]) if structure.dimension == 2 else (0, 0, 0)
        self.curvature = load.curvatures.get(member, 0) * self.way
        self.terms = [term for each in load.inside.get(member, ()) for term in self.terms_of(each)]
        self.terms += [_Term(0, 0, load.distributed[member])] if uniform and member in load.distributed else []

    def terms_of(self, load: Spread | Concentrated) -> Iterator[_Term]:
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
        """Just past x; but nothing lies past the far end."""
        return lambda place: 0 if place == self.length else self.places.step(x - place)

    def _integral(self, times: int, axis: Point, x: Exact, step: Step = lambda place: 1) -> Exact:
        total: Exact = 0
        for place, order, vector in self.terms:
            if order + times >= 0 and (size := dot(vector, axis)):
                total += size * step(place) * divide(power(x - place, order + times), factorial(order + times))
        return total

    def _on_start(self, axis: Point) -> Exact:
        """By the lever rule. Along the member that makes its unknown the mean axial force, which gives its stretch."""
        return divide(self._integral(2, axis, self.length), self.length)

    def nodal_forces(self) -> tuple[Point, Point]:
        """What it hands to its two nodes."""
        axes = [tuple(int(j == k) for j in range(len(self.span))) for k in range(len(self.span))]
        first = tuple(map(self._on_start, axes))
        return first, tuple(self._integral(1, axis, self.length) - x for axis, x in zip(axes, first))

    def axial_force(self, x: Exact, step: Step) -> Exact:
        """Less its mean."""
        return self._on_start(self.x_axis) - self._integral(1, self.x_axis, x, step)

    def shear(self, x: Exact, step: Step) -> Exact:
        return self._integral(1, self.y_axis, x, step) - self._on_start(self.y_axis)

    def bending_moment(self, x: Exact, step: Step) -> Exact:
        return self._integral(2, self.y_axis, x, step) - self._on_start(self.y_axis) * x

    def slide(self, x: Exact, step: Step) -> Exact:
        """Along the member, beyond an even stretch."""
        strained = self._on_start(self.x_axis) * x - self._integral(2, self.x_axis, x, step)
        return 0 if self.section.axial is None else divide(strained, self.section.axial)

    def _curve(self, times: int, x: Exact, step: Step = lambda place: 1) -> Exact:
        """The curvature, integrated once or twice from the start."""
        free = self.curvature * divide(power(x, times), factorial(times))
        if self.section.bending is None:
            return free
        lever = self._on_start(self.y_axis) * divide(power(x, times + 1), factorial(times + 1))
        return free + divide(self._integral(times + 2, self.y_axis, x, step) - lever, self.section.bending)

    def bow(self, x: Exact, step: Step) -> Exact:
        """Across its chord."""
        return self._curve(2, x, step) - divide(self._curve(2, self.length) * x, self.length)

    def end_turns(self) -> tuple[Exact, Exact]:
        """Against its chord."""
        first = -divide(self._curve(2, self.length), self.length)
        return first, first + self._curve(1, self.length)

    def bows_of_end_moments(self, x: Exact) -> tuple[Exact, Exact]:
        """Under a unit moment at either end."""
        if self.section.bending is None:
            return 0, 0
        scale = divide(x * (self.length - x), 6 * self.length * self.section.bending)
        return scale * (2 * self.length - x), -scale * (self.length + x)
