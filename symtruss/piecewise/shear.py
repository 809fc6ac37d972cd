"""Counts each variable of a cell from the cell's own edge, so that lines through it are long.

In n < i < 2n a line along n at a fixed i has at most half of the counts, but one at a fixed i - n has them all.
"""

from collections.abc import Sequence
from operator import itemgetter, mul

from symtruss.piecewise.region import Point

Shear = dict[int, Point]  # for a variable, the slopes of its edge in those before it
STEPS = 3  # along each variable, over which an edge must be straight


def shear_of(cell: Sequence[Point], free: Sequence[int]) -> Shear:
    found = {}
    for number, place in list(enumerate(free))[1:]:
        outer, ends = itemgetter(*free[:number], free[0]), dict[Point, list[int]]()
        for point in cell:
            ends.setdefault(outer(point)[:-1], []).append(point[place])
        edges = [_slopes({key: side(values) for key, values in ends.items()}) for side in (min, max)]
        if slopes := min(filter(None, edges), key=lambda each: sum(map(abs, each)), default=()):
            found[place] = tuple(dict(zip(free, slopes)).get(k, 0) for k in range(place))
    return {place: slopes for place, slopes in found.items() if any(slopes)}


def _slopes(edge: dict[Point, int]) -> Point | None:
    """None unless they are whole numbers."""
    slopes = []
    for axis in range(len(next(iter(edge)))):
        lines: dict[Point, list[Point]] = {}
        for key in sorted(edge):
            lines.setdefault((*key[:axis], *key[axis + 1 :]), []).append(key)
        line = max(reversed(lines.values()), key=len)[-STEPS - 1 :]
        rises = {divmod(edge[y] - edge[x], y[axis] - x[axis]) for x, y in zip(line, line[1:])} or {(0, 0)}
        slope, rest = rises.pop()
        if rises or rest:
            return None
        slopes.append(slope)
    return tuple(slopes)


def sheared(point: Point, shear: Shear) -> Point:
    found = list(point)
    for place, slopes in shear.items():
        found[place] -= sum(map(mul, slopes, point))
    return tuple(found)
