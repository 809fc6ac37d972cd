"""Finds the smallest field that holds the geometry, by giving each axis its own unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm

from symtruss.algebra.inspection import is_rational
from symtruss.algebra.rational_function import RationalFunction
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import divide, reciprocal
from symtruss.model.structure import Point


@dataclass(frozen=True)
class Grid:
    """Coordinate k of a node is units[k] * places[node][k]. Places are whole numbers wherever they can be."""

    units: Point
    places: list[Point]


def grid_of(points: Sequence[Point]) -> Grid:
    units, axes = zip(*(_axis(coordinates) for coordinates in zip(*points)))
    some = next(unit for unit in units if unit)  # a straight beam has no unit across itself
    return Grid(tuple(unit or some for unit in units), list(zip(*axes)))


def _axis(coordinates: Sequence[Exact]) -> tuple[Exact, Sequence[Exact]]:
    unit = next((x for x in coordinates if x), 0)
    if is_rational(unit):
        unit, multiples = int(bool(unit)), list(coordinates)
    elif isinstance(unit, RationalFunction):
        unit = unit.rescaled(1)
        shape, inverse = unit.shape, unit.inverse()
        multiples = [x.scale if type(x) is RationalFunction and x.shape == shape else x * inverse for x in coordinates]
    else:
        inverse = reciprocal(unit)
        multiples = [x * inverse for x in coordinates]
    fractions = [x for x in multiples if type(x) is not int]
    if not fractions:
        return unit, multiples
    if not all(map(is_rational, fractions)):
        return 1, coordinates
    common = lcm(*(int(x.q) for x in fractions))
    return divide(unit, common), [x * common if type(x) is int else int((x * common).p) for x in multiples]
