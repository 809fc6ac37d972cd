"""The planes along which a law may change, and the cells into which they cut a set of points."""

from __future__ import annotations

import random
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from math import gcd
from operator import itemgetter, mul

from symtruss.algebra.exact import Exact
from symtruss.piecewise.region import Point
from symtruss.piecewise.space import Space

NARROWEST = 4  # layers between two planes; fewer would not show a law, so each stands alone

# For each direction, the thresholds t that part slopes · point < t from slopes · point ≥ t.
Cuts = dict[Point, list[int]]
Signature = tuple[int, ...]  # of a cell: how many thresholds it has passed in each direction


def cuts_at(margins: Iterable[Exact], space: Space, reach: int) -> Cuts:
    """Each layer of points within `reach` steps of a margin's zero is set apart."""
    found: dict[Point, set[int]] = {}
    for slopes, offset in filter(None, map(space.coefficients, margins)):
        if any(slopes):
            lead = next(x for x in [*slopes[: len(space.names)][::-1], *slopes] if x)
            divisor = gcd(*slopes) * (1 if lead > 0 else -1)
            width = reach * (lead // divisor)
            near = range(-offset // divisor - width, -(offset // divisor) + width + 2)
            found.setdefault(tuple(x // divisor for x in slopes), set()).update(near)
    return {direction: _without_narrow_gaps(sorted(each)) for direction, each in found.items()}


def _without_narrow_gaps(thresholds: list[int]) -> list[int]:
    filled = (range(first, last) if last - first < NARROWEST else [first] for first, last in pairwise(thresholds))
    return [*(x for each in filled for x in each), thresholds[-1]]


def cells_of(points: Iterable[Point], cuts: Cuts) -> dict[Signature, list[Point]]:
    """The largest first."""
    points = list(points)
    columns = [_passed(points, way, thresholds) for way, thresholds in cuts.items()]
    cells: dict[Signature, list[Point]] = {}
    for point, signature in zip(points, zip(*columns) if columns else [()] * len(points)):
        cells.setdefault(signature, []).append(point)
    return dict(sorted(cells.items(), key=lambda cell: len(cell[1]), reverse=True))


def _passed(points: list[Point], way: Point, thresholds: list[int]) -> list[int]:
    """For each point, how many thresholds it has passed. Most points share the coordinates that matter."""
    places = [place for place, slope in enumerate(way) if slope]
    keys, slopes = list(map(itemgetter(*places, places[0]), points)), [way[place] for place in places]
    passed = {key: bisect_right(thresholds, sum(map(mul, slopes, key))) for key in set(keys)}
    return list(map(passed.__getitem__, keys))


def some_of(points: list[Point], most: int) -> list[Point]:
    """The same on every run. All of them come last first, since a law fails soonest far out."""
    return points[::-1] if len(points) <= most else [points[k] for k in _draw(len(points), most)]


@lru_cache(maxsize=8192)
def _draw(among: int, size: int) -> list[int]:
    return random.Random(0).sample(range(among), size)
