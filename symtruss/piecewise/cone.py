"""The directions in which a cell goes on without end, and a point far inside it."""

from bisect import bisect_right
from functools import lru_cache
from itertools import product
from operator import mul
from typing import NamedTuple

from symtruss.algebra.elimination import Elimination, Vector
from symtruss.piecewise.cuts import Cuts
from symtruss.piecewise.region import Point

LONGEST_STEP = {0: 0, 1: 1, 2: 12, 3: 6}  # along one variable, by the number of variables
Sides = tuple[tuple[Point, int], ...]  # for each way, whether it may rise (1), fall (-1) or neither


class Cone(NamedTuple):
    directions: tuple[Point, ...]  # independent ones, as many as there are
    inward: Point  # moves away from every plane that can be left behind


def cone_at(point: Point, cuts: Cuts) -> Cone:
    """Of the cell that holds the point."""
    passed = {way: bisect_right(thresholds, _along(way, point)) for way, thresholds in cuts.items()}
    return _cone(len(point), tuple((way, (k == len(cuts[way])) - (k == 0)) for way, k in passed.items()))


@lru_cache(maxsize=1024)
def _cone(size: int, sides: Sides) -> Cone:
    most = LONGEST_STEP.get(size, 4)
    steps = sorted(product(range(-most, most + 1), repeat=size), key=lambda step: sum(map(abs, step)))
    inside = [x for x in steps if all(_along(way, x) * side > 0 or not _along(way, x) for way, side in sides)]
    directions: list[Point] = []
    for step in inside:
        columns: list[Vector] = [{k: x for k, x in enumerate(each) if x} for each in (*directions, step)]
        if len(directions) < size and not Elimination(columns, size).free_columns:
            directions.append(step)
    return Cone(tuple(directions), max(inside, key=lambda step: sum(bool(_along(way, step)) for way, _ in sides)))


def _along(way: Point, point: Point) -> int:
    return sum(map(mul, way, point))
