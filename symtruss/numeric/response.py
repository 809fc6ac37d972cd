"""How a structure answers its load, in floats: forces, displacements, and their course along the members."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.model.structure import Structure
from symtruss.numeric.members import Course, Span
from symtruss.numeric.peaks import Curve, turning_points
from symtruss.numeric.stiffness import NumericSolution

STATIONS = 16  # along a member


class Diagram(NamedTuple):
    """Points are pairs of a share of the member's length and a value."""

    outline: list[tuple[float, float]]  # with both sides of each jump
    extremes: list[tuple[float, float]]  # the greatest and the least


class Response:
    def __init__(self, structure: Structure, values: Mapping[str, Exact]) -> None:
        self.structure, self._solution = structure, NumericSolution(structure, values)
        self.forces = list(map(self._solution.axial_force, range(len(structure.members))))

    @cached_property
    def _courses(self) -> list[Course]:
        return list(map(self._solution.course, range(len(self.structure.members))))

    def displacements(self) -> list[list[float]]:
        """By node."""
        return list(map(self._solution.displacement, range(len(self.structure.points))))

    def diagrams(self, quantity: str) -> dict[int, Diagram]:
        """By member, of `axial_force`, or of a beam's `shear_force` or `bending_moment`."""
        courses = {k: x for k, x in enumerate(self._courses) if x.turns or quantity == "axial_force"}
        return {k: _diagram(course.span, getattr(course, quantity)) for k, course in courses.items()}

    def shapes(self) -> list[list[tuple[float, list[float]]]]:
        """By member, the displacements at some shares of its length."""
        found = []
        for course in self._courses:
            shares = [k / STATIONS for k in range(STATIONS + 1)] if course.turns else [0, 1]
            found.append([(t, list(map(float, course.displacement(t * course.span.length)))) for t in shares])
        return found


def _diagram(span: Span, curve: Curve) -> Diagram:
    outline = []
    for first, last in pairwise(span.breaks()):
        steps = STATIONS if span.spreads else 1
        places = (first + (last - first) * k / steps for k in range(steps + 1))
        outline += [(float(x / span.length), float(curve(x, -1 if k else 1))) for k, x in enumerate(places)]
    points = [(float(x / span.length), float(y)) for x, y in turning_points(span, curve)] if span.spreads else outline
    return Diagram(outline, [pick(points, key=lambda point: point[1]) for pick in (max, min)])
