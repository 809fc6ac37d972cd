"""A member's own loads in floating point: the nodal loads that replace them, and what happens between its ends.

A distributed load is integrated by Boole's rule, which is exact for its products with cubics.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Real = Any  # float or mpmath.mpf
BOOLE = (7, 32, 12, 32, 7)
HAIR = 1e-12  # of the length: places that are nearer to one another are the same


class Action(NamedTuple):
    at: Real
    force: Sequence[Real]  # in global axes
    couple: Real = 0


def inner(first: Sequence[Real], second: Sequence[Real]) -> Real:
    return sum(x * y for x, y in zip(first, second))


@dataclass
class Span:
    length: Real
    x_axis: list[Real]
    points: list[Action] = field(default_factory=list)
    spreads: list[tuple[Action, Action]] = field(default_factory=list)  # the intensities at both ends of each

    @property
    def y_axis(self) -> list[Real]:
        return [-self.x_axis[1], self.x_axis[0]] if len(self.x_axis) == 2 else [0, 0, 0]

    def breaks(self) -> list[Real]:
        """The ends, and the places of its loads."""
        places = [each.at for each in (*self.points, *(end for both in self.spreads for end in both))]
        found = [0 * self.length]
        for place in sorted([*places, self.length]):
            found += [place] * (place - found[-1] > HAIR * self.length)
        return found

    def actions(self, until: Real | None = None, side: int = 1) -> Iterator[Action]:
        """Its loads as forces at points: all, or those met just past a place (side 1) or just before it (side -1)."""
        yield from (x for x in self.points if until is None or x.at < until + side * HAIR * self.length)
        for first, last in self.spreads:
            width = (last.at if until is None else min(last.at, until)) - first.at
            for k, weight in enumerate(BOOLE if width > 0 else ()):
                share = width * k / 4 / (last.at - first.at)
                intensity = (p + (q - p) * share for p, q in zip(first.force, last.force))
                yield Action(first.at + width * k / 4, [q * width * weight / 90 for q in intensity])

    def shapes(self, x: Real) -> tuple[list[Real], list[Real]]:
        """Hermite's cubics and their slopes: for a shift and a turn of its start, and then of its end."""
        t, l = x / self.length, self.length
        values = [1 - 3 * t**2 + 2 * t**3, l * t * (1 - t) ** 2, t**2 * (3 - 2 * t), l * t**2 * (t - 1)]
        return values, [6 * t * (t - 1) / l, (1 - t) * (1 - 3 * t), 6 * t * (1 - t) / l, t * (3 * t - 2)]

    def nodal_loads(self, actions: Iterator[Action], is_beam: bool) -> tuple[list[Real], list[Real]]:
        """They do the same work: on the translations of both ends, and on their rotations and the slip in shear.

        A bar stays straight.
        """
        forces, moments, size = [0] * 2 * len(self.x_axis), [0, 0, 0], len(self.x_axis)
        for at, force, couple in actions:
            t, across = at / self.length, inner(force, self.y_axis)
            straight = [1 - t, 0, t, 0], [-1 / self.length, 0, 1 / self.length, 0]
            values, slopes = self.shapes(at) if is_beam else straight
            for end in (0, 1):
                lever = straight[0][2 * end]
                extra = across * (values[2 * end] - lever) + couple * slopes[2 * end]
                for k in range(size):
                    forces[end * size + k] += force[k] * lever + extra * self.y_axis[k]
                moments[end] += across * values[2 * end + 1] + couple * slopes[2 * end + 1]
            moments[2] += across * (t - values[2]) - couple * slopes[2]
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
    compliances: tuple[Real, Real, Real]  # 1/EA, 1/EI and 1/GA
    slip: Real  # how far shear alone moves its end across, against its start

    def axial_force(self, x: Real, side: int = 1) -> Real:
        return self.tension - sum(inner(each.force, self.span.x_axis) for each in self.span.actions(x, side))

    def shear_force(self, x: Real, side: int = 1) -> Real:
        return self.shear + sum(inner(each.force, self.span.y_axis) for each in self.span.actions(x, side))

    def bending_moment(self, x: Real, side: int = 1) -> Real:
        passed = self.span.actions(x, side)
        return self.moment + self.shear * x + sum(inner(f, self.span.y_axis) * (x - at) - c for at, f, c in passed)

    def slide(self, x: Real) -> Real:
        """Along it, beyond an even stretch."""
        return self._as_a_string(x, self.span.x_axis) * self.compliances[0]

    def shear_bow(self, x: Real) -> Real:
        """Across it, beyond an even slip."""
        return self.compliances[2] and self._as_a_string(x, self.span.y_axis) * self.compliances[2]

    def _as_a_string(self, x: Real, axis: list[Real]) -> Real:
        """Solves u'' = -q between fixed ends, for the loads along an axis."""

        def pulled(until: Real) -> Real:
            return -sum(inner(each.force, axis) * (until - each.at) for each in self.span.actions(until))

        return pulled(x) - pulled(self.span.length) * x / self.span.length

    def clamped_bow(self, x: Real) -> Real:
        """Across it, as if both its ends were held."""
        span, (shapes, _) = self.span, self.span.shapes(x)

        def bent(until: Real) -> tuple[Real, Real]:
            loads = [(inner(f, span.y_axis), c, until - at) for at, f, c in span.actions(until)]
            return sum(p * d**3 / 6 - c * d**2 / 2 for p, c, d in loads), sum(p * d**2 / 2 - c * d for p, c, d in loads)

        return (bent(x)[0] - inner(bent(span.length), shapes[2:])) * self.compliances[1]

    def displacement(self, x: Real) -> list[Real]:
        span, t = self.span, x / self.span.length
        moved, bow = [p * (1 - t) + q * t for p, q in zip(*self.ends)], 0
        if self.turns:
            first, last = (inner(end, span.y_axis) for end in self.ends)
            cubic = inner(span.shapes(x)[0], [first, self.turns[0], last - self.slip, self.turns[1]])
            bow = cubic - inner(moved, span.y_axis) + self.clamped_bow(x) + self.slip * t + self.shear_bow(x)
        slide = self.slide(x)
        return [u + slide * along + bow * across for u, along, across in zip(moved, span.x_axis, span.y_axis)]
