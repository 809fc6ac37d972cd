"""A member's own loads in floating point: the nodal loads that replace them, and what happens between its ends.

A distributed load becomes forces at Gauss's points. The shape functions are the member's own deflections under end
forces, which for an even section are Hermite's cubics, so the nodes move exactly.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod
from typing import NamedTuple

from symtruss.numeric.quadrature import DEGREE, EVEN, Real, Weight, stations

__all__ = ["HAIR", "Action", "Course", "Real", "Span", "Stretch", "Weights", "inner"]

HAIR = 1e-12  # of the length: places that are nearer to one another are the same


class Action(NamedTuple):
    at: Real
    force: Sequence[Real]  # in global axes
    couple: Real = 0


class Stretch(NamedTuple):
    """This is a polynomial vector between two distances, given by its values at equal steps."""

    first: Real
    last: Real
    values: list[list[Real]]

    def at(self, x: Real) -> list[Real]:
        """Interpolates by Lagrange's formula."""
        if len(steps := range(len(self.values))) == 1:
            return self.values[0]
        u = (x - self.first) / (self.last - self.first) * steps[-1]
        weights = [prod((u - j) / (k - j) for j in steps if j != k) for k in steps]
        return [inner(weights, component) for component in zip(*self.values)]


class Weights(NamedTuple):
    """These say how each flexibility varies along a member."""

    axial: Weight = EVEN
    bending: Weight = EVEN
    shear: Weight = EVEN


def inner(first: Sequence[Real], second: Sequence[Real]) -> Real:
    return sum(x * y for x, y in zip(first, second))


@dataclass
class Span:
    length: Real
    x_axis: list[Real]
    weights: Weights = Weights()
    points: list[Action] = field(default_factory=list)
    spreads: list[Stretch] = field(default_factory=list)
    free: list[Stretch] = field(default_factory=list)  # of a strain and a curvature
    growth: Real = 0  # of its length if it is free; what `free` does not account for is spread evenly

    @cached_property
    def y_axis(self) -> list[Real]:
        return [-self.x_axis[1], self.x_axis[0]] if len(self.x_axis) == 2 else [0, 0, 0]

    @cached_property
    def cuts(self) -> set[Real]:
        """The ends of the panels on which its flexibilities are as good as polynomials. An even member has none."""
        return {x for weight in self.weights for x in weight.cuts(self.length)}

    @property
    def degree(self) -> int:
        """That of its deflection between two breaks, or one that is as good."""
        loads = max((len(each.values) - 1 for each in (*self.spreads, *self.free)), default=0)
        return loads + 4 + (DEGREE if self.cuts else 0)

    def breaks(self) -> list[Real]:
        """The ends, and the places of its loads."""
        places = [*(each.at for each in self.points), *(x for each in (*self.spreads, *self.free) for x in each[:2])]
        found = [0 * self.length]
        for place in sorted([*places, self.length]):
            if place - found[-1] > HAIR * self.length:
                found.append(place)
        return found

    def actions(self, until: Real | None = None, side: int = 1) -> Iterator[Action]:
        """Its loads as forces at points: all, or those met just past a place (side 1) or just before it (side -1)."""
        yield from (x for x in self.points if until is None or x.at < until + side * HAIR * self.length)
        if self.spreads:
            yield from self._lumped(self.spreads, self.length if until is None else until)

    def _lumped(self, stretches: list[Stretch], until: Real) -> Iterator[Action]:
        for each in stretches:
            for x, weight in stations(each.first, min(each.last, until), self.degree - 1, self.cuts):
                yield Action(x, [q * weight for q in each.at(x)])

    def free_motion(self, x: Real) -> tuple[Real, Real, Real]:
        """How far its free strain and curvature move the point at x along and across, and turn it, if clamped at 0."""
        if not self.free:
            return 0, 0, 0
        lumps = list(self._lumped(self.free, x))
        bow = sum(curvature * (x - at) for at, (_, curvature), _ in lumps)
        return sum(each.force[0] for each in lumps), bow, sum(each.force[1] for each in lumps)

    def mean(self, weight: Weight) -> Real:
        """The mean of one of its weights."""
        return 1 if weight is EVEN else weight.integral(self.length, 0, self.length, 0, 0) / self.length

    def share(self, weight: Weight, x: Real) -> Real:
        """The share of the stretch before x in what an even force does to the whole member."""
        if weight is EVEN:
            return x / self.length
        return weight.integral(self.length, 0, x, 0, 0) / (self.length * self.mean(weight))

    @cached_property
    def end_stiffness(self) -> list[list[Real]]:
        """The end moments under a unit turn of each end, for a unit EI at its middle."""
        l = self.length
        if self.weights.bending is EVEN:
            return [[4 / l, 2 / l], [2 / l, 4 / l]]
        near, both, far = (self.weights.bending.integral(l, 0, l, k, 2 - k) / l**2 for k in range(3))
        determinant = near * far - both * both
        return [[far / determinant, both / determinant], [both / determinant, near / determinant]]

    def shapes(self, x: Real) -> tuple[list[Real], list[Real]]:
        """Its shape functions and their slopes: for a shift and a turn of its start, and then of its end."""
        l, weight, turned = self.length, self.weights.bending, []
        if weight is EVEN:
            t = x / l
            values = [1 - 3 * t**2 + 2 * t**3, l * t * (1 - t) ** 2, t**2 * (3 - 2 * t), l * t**2 * (t - 1)]
            return values, [6 * t * (t - 1) / l, (1 - t) * (1 - 3 * t), 6 * t * (1 - t) / l, t * (3 * t - 2)]
        moments = [[weight.integral(l, 0, x, rising, falling) for rising in (0, 1)] for falling in (1, 0)]
        for start, (first, second) in zip((1, 0), self.end_stiffness):
            bow, slope = (inner([-first, (first + second) / l], each) for each in moments)
            turned.append((start * x + bow, start + slope))
        (near, near_slope), (far, far_slope) = turned
        lift, lift_slope = (x - near - far) / l, (1 - near_slope - far_slope) / l
        return [1 - lift, near, lift, far], [-lift_slope, near_slope, lift_slope, far_slope]

    def nodal_loads(self, actions: Iterable[Action], is_beam: bool) -> tuple[list[Real], list[Real]]:
        """They do the same work: on the translations of both ends, and on their rotations and the slip in shear.

        A bar stays straight.
        """
        forces, moments, size = [0] * 2 * len(self.x_axis), [0, 0, 0], len(self.x_axis)
        for at, force, couple in actions:
            t, along, across = at / self.length, inner(force, self.x_axis), inner(force, self.y_axis)
            straight = [1 - t, 0, t, 0], [0, 0, 1 / self.length, 0]
            values, slopes = self.shapes(at) if is_beam else straight
            # What the end takes beyond the lever rule, the start is spared.
            pull, push = along * (self.share(self.weights.axial, at) - t), across * (values[2] - t) + couple * slopes[2]
            for k in range(size):
                far = force[k] * t + pull * self.x_axis[k] + push * self.y_axis[k]
                forces[k] += force[k] - far
                forces[size + k] += far
            for end in (0, 1):
                moments[end] += across * values[2 * end + 1] + couple * slopes[2 * end + 1]
            moments[2] += across * (self.share(self.weights.shear, at) - values[2]) - couple * slopes[2]
        return forces, moments


@dataclass(frozen=True)
class Course:
    """What happens along a member, from the forces on its start and from how its ends have moved."""

    span: Span
    tension: Real  # at its start
    shear: Real
    moment: Real  # positive if it stretches the -y side
    ends: list[list[Real]]  # the displacements of its two nodes
    turns: list[Real] | None  # of a beam's two ends
    compliances: tuple[Real, Real, Real]  # 1/EA, 1/EI and 1/GA at its middle
    slip: Real  # how far shear alone moves its end across, against its start

    def axial_force(self, x: Real, side: int = 1) -> Real:
        return self.tension - sum(inner(each.force, self.span.x_axis) for each in self.span.actions(x, side))

    def shear_force(self, x: Real, side: int = 1) -> Real:
        return self.shear + sum(inner(each.force, self.span.y_axis) for each in self.span.actions(x, side))

    def bending_moment(self, x: Real, side: int = 1) -> Real:
        passed = self.span.actions(x, side)
        return self.moment + self.shear * x + sum(inner(f, self.span.y_axis) * (x - at) - c for at, f, c in passed)

    def held_slide(self, x: Real) -> Real:
        """Along it, as if both its ends were held."""
        span = self.span
        even = (span.growth - span.free_motion(span.length)[0]) * x / span.length
        free = span.free_motion(x)[0] + even - span.growth * span.share(span.weights.axial, x)
        return free + self._as_a_string(x, span.x_axis, span.weights.axial) * self.compliances[0]

    def held_slip(self, x: Real) -> Real:
        """Across it by shear, as if both its ends were held."""
        return (
            self.compliances[2]
            and self._as_a_string(x, self.span.y_axis, self.span.weights.shear) * self.compliances[2]
        )

    def _as_a_string(self, x: Real, axis: list[Real], weight: Weight) -> Real:
        """Solves (u'/weight)' = -q between fixed ends, for the loads along an axis."""
        span = self.span

        def pulled(until: Real) -> Real:
            return -sum(
                inner(f, axis) * weight.integral(span.length, at, until, 0, 0) for at, f, _ in span.actions(until)
            )

        return pulled(x) - pulled(span.length) * span.share(weight, x)

    def held_bow(self, x: Real) -> list[Real]:
        """Across it by bending, and the turn of its section, as if both its ends were clamped."""
        shapes = self.span.shapes(x)
        return [own - inner(self._bent_end, each[2:]) for own, each in zip(self._bent(x), shapes)]

    @cached_property
    def _bent_end(self) -> list[Real]:
        return self._bent(self.span.length)

    def _bent(self, x: Real) -> list[Real]:
        """The deflection and the slope that its loads would give it from a start that is at rest and free of force."""
        span, found = self.span, list(self.span.free_motion(x)[1:])
        for at, force, couple in span.actions(x):
            for k, falling in enumerate((1, 0)):
                level, rising = (span.weights.bending.integral(span.length, at, x, each, falling) for each in (0, 1))
                found[k] += (inner(force, span.y_axis) * rising - couple * level) * self.compliances[1]
        return found

    def _bent_by_nodes(self) -> list[Real]:
        """The shifts and turns of its ends that bending bridges."""
        (first, last), turns = (inner(end, self.span.y_axis) for end in self.ends), self.turns or [0, 0]
        return [first, turns[0], last - self.slip, turns[1]]

    def displacement(self, x: Real) -> list[Real]:
        span, t = self.span, x / self.span.length
        moved, bow = [p * (1 - t) + q * t for p, q in zip(*self.ends)], 0
        if self.turns:
            bow = inner(span.shapes(x)[0], self._bent_by_nodes()) + self.held_bow(x)[0] - inner(moved, span.y_axis)
            bow += self.slip * span.share(span.weights.shear, x) + self.held_slip(x)
        first, last = (inner(end, span.x_axis) for end in self.ends)
        slide = (last - first) * (span.share(span.weights.axial, x) - t) + self.held_slide(x)
        return [u + slide * along + bow * across for u, along, across in zip(moved, span.x_axis, span.y_axis)]

    def rotation(self, x: Real) -> Real:
        return inner(self.span.shapes(x)[1], self._bent_by_nodes()) + self.held_bow(x)[1]
