"""One rational function of several variables through scattered points, modulo a prime."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import comb, prod
from operator import itemgetter
from typing import Any, NamedTuple

from flint import nmod, nmod_mat, nmod_mpoly_ctx, nmod_poly

from symtruss.piecewise.cuts import some_of
from symtruss.piecewise.region import Point
from symtruss.piecewise.shear import Shear
from symtruss.sequences.branch import PRIME
from symtruss.sequences.polynomial import smallest_fraction

BASES = (0, 2, 3, 5)  # a variable x enters as itself (0), or as this to the power x
LINES = 3
HIGHEST_DEGREE = 4  # of a polynomial that is fitted without lines
LONGEST_LINE = 48
MOST_UNKNOWNS = 400

Exponents = tuple[int, ...]


class Care(NamedTuple):
    """What a fit asks of its evidence, and what it may try."""

    spare: int = 2  # points on a line beyond those that fix its law
    most_tested: int | None = None  # points of a cell, before it gets the law of another; None for all
    has_powers: bool = True


THOROUGH = Care()


@dataclass(frozen=True)
class Axis:
    """How a function depends on one variable."""

    place: int
    base: int
    above: int  # degrees
    below: int

    def coordinate(self, point: Point) -> int:
        return self.base ** point[self.place] if self.base else point[self.place]


@dataclass(frozen=True)
class Fraction:
    """The shadow of a law: two polynomials modulo the prime."""

    axes: tuple[Axis, ...]
    above: Any
    below: Any

    def equals(self, point: Point, shadow: int) -> bool:
        if not self.axes:
            return bool(self.above == shadow)
        at = []
        for axis in self.axes:
            if axis.base and point[axis.place] < 0:
                return False
            at.append((axis.base ** point[axis.place] if axis.base else point[axis.place]) % PRIME)
        below = 1 if self.below.is_one() else int(self.below(*at))
        return below != 0 and int(self.above(*at)) == shadow * below % PRIME


def fit_shadows(table: Mapping[Point, int], free: Sequence[int], care: Care) -> Fraction | int:
    """`free` are the places of the variables that fix a point. On failure, gives the place that lacks a law."""
    if len(values := set(table.values())) == 1:
        spans = ((len({point[place] for point in table}), place) for place in free)
        return next((place for span, place in spans if span <= care.spare), Fraction((), values.pop(), 1))
    for place in reversed(free):
        if (flat := _flattened(table, place, free, care)) is not None:
            return fit_shadows(flat, [k for k in free if k != place], care)
    axes = []
    for place in free:
        if (axis := _axis(table, place, free, care)) is None:
            return _polynomial(table, free, care) or place
        axes += [axis] if axis.above or axis.below else []
    for slack in range(1 + sum(max(axis.above, axis.below) for axis in axes)):
        above, below = (_exponents([side(axis) for axis in axes], slack) for side in _SIDES)
        if len(above) + len(below) > min(len(table), MOST_UNKNOWNS):
            break
        if (found := _through(table, axes, above, below)) and all(found.equals(*each) for each in table.items()):
            return found
    return free[0] if free else 0


def unsheared(fraction: Fraction, shear: Shear) -> Fraction | None:
    """The same function of the variables themselves; None if it holds a power of a sheared one."""
    own = {axis.place: axis for axis in fraction.axes}
    moved = {place: slopes for place, slopes in shear.items() if place in own}
    places = sorted({*own, *(k for slopes in moved.values() for k, slope in enumerate(slopes) if slope)})
    if not moved or any(axis.base for axis in own.values()):
        return None if moved else fraction
    context = nmod_mpoly_ctx.get([f"x{k}" for k in range(len(places))], modulus=PRIME)
    new = dict(zip(places, context.gens()))
    images = [new[x] - sum(new[k] * (c % PRIME) for k, c in enumerate(moved.get(x, ())) if c) for x in own]
    above, below = (side.compose(*images, ctx=context) for side in (fraction.above, fraction.below))
    return Fraction(tuple(Axis(x, 0, *y) for x, *y in zip(places, above.degrees(), below.degrees())), above, below)


def _flattened(table: Mapping[Point, int], place: int, free: Sequence[int], care: Care) -> dict[Point, int] | None:
    """One point of each line along a variable on which nothing depends. The other lines get longer by that."""
    key, firsts = _across(place, free), dict[Any, Point]()
    if any(table[firsts.setdefault(key(point), point)] != value for point, value in table.items()):
        return None
    is_long = max(Counter(map(key, table)).values()) > care.spare
    return {point: table[point] for point in firsts.values()} if is_long else None


def _across(place: int, free: Sequence[int]) -> Callable[[Point], Any]:
    """What the points of a line along this variable share."""
    others = [k for k in free if k != place]
    return itemgetter(*others) if others else lambda point: ()


def _lines(table: Mapping[Point, int], place: int, free: Sequence[int]) -> list[list[Point]]:
    key, lines = _across(place, free), dict[Any, list[Point]]()
    for point in table:
        lines.setdefault(key(point), []).append(point)
    return list(lines.values())


def _polynomial(table: Mapping[Point, int], free: Sequence[int], care: Care) -> Fraction | None:
    """In a slanting cell every line along an axis may be short, while its points fix a polynomial many times over."""
    degree = min(HIGHEST_DEGREE, *(len({point[place] for point in table}) - 1 - care.spare for place in free))
    while degree > 0 and 2 * comb(degree + len(free), degree) > len(table):
        degree -= 1
    if degree < 1 or len(free) < 2:
        return None
    for place in free:  # a long line would have shown the polynomial, so most tables end here
        line = max(_lines(table, place, free), key=len)[: degree + 2]
        if len(line) == degree + 2 and _leading_difference([(x[place], table[x]) for x in line]):
            return None
    axes = [Axis(place, 0, degree, 0) for place in free]
    found = _through(table, axes, _exponents([degree] * len(free), 0), [(0,) * len(free)])
    return found if found and all(found.equals(*each) for each in table.items()) else None


def _leading_difference(terms: list[tuple[int, int]]) -> int:
    """The highest divided difference."""
    return sum(y * pow(prod(x - other for other, _ in terms if other != x), -1, PRIME) for x, y in terms) % PRIME


_SIDES = (lambda axis: axis.above, lambda axis: axis.below)


def _axis(table: Mapping[Point, int], place: int, free: Sequence[int], care: Care) -> Axis | None:
    """The degrees in one variable, read from the longest lines along it."""
    longest = sorted(_lines(table, place, free), key=lambda line: (len(line), line[0]), reverse=True)[:LINES]
    are_alike = len(longest) == LINES and len(longest[-1]) == len(longest[0])  # then they vouch for one another
    spare = 1 if are_alike else care.spare
    for base in BASES if care.has_powers and min(point[place] for point in table) >= 0 else BASES[:1]:
        degrees = []
        for line in longest:
            line = line[:: 1 + len(line) // LONGEST_LINE]
            places = [pow(base, point[place], PRIME) if base else point[place] for point in line]
            found = _degrees(tuple(places), tuple([table[x] for x in line]))
            if found and sum(found) + 1 + spare <= len(line):
                degrees.append(found)
            elif len(line) == len(longest[0]) or not degrees:
                break
        else:
            return Axis(place, base, *map(max, zip(*degrees)))
    return None


@lru_cache(maxsize=4096)
def _degrees(places: Point, values: Point) -> tuple[int, int] | None:
    """Of the simplest quotient through them; None if that takes some as exceptions, which shows as a common factor."""
    above, below = smallest_fraction(places, [nmod(value, PRIME) for value in values], _modular)
    if below.degree() > 0 and above.gcd(below).degree() > 0:
        return None
    return max(above.degree(), 0), below.degree()


def _modular(coefficients: list[Any]) -> nmod_poly:
    return nmod_poly(coefficients, PRIME)


def _exponents(degrees: list[int], slack: int) -> list[Exponents]:
    """Within each variable's degree, and in all at most `slack` above the highest."""
    within = product(*(range(degree + 1) for degree in degrees))
    return sorted((each for each in within if sum(each) <= max(degrees, default=0) + slack), key=sum)


def some_points(points: Iterable[Point], axes: Sequence[Axis], unknowns: int) -> list[Point]:
    """Enough that differ on these axes."""
    place = itemgetter(*(axis.place for axis in axes))
    distinct = list({place(point): point for point in points}.values())
    return some_of(distinct, 2 * unknowns + 4)


def powers_at(points: Iterable[Point], axes: Sequence[Axis], exponents: Sequence[Exponents]) -> list[list[int]]:
    """A row of monomials for each point."""
    known = _known_powers(tuple(exponents))
    places = (tuple([axis.coordinate(point) for axis in axes]) for point in points)
    return [known.get(at) or known.setdefault(at, [prod(map(pow, at, each)) for each in exponents]) for at in places]


@lru_cache(maxsize=256)
def _known_powers(exponents: tuple[Exponents, ...]) -> dict[Point, list[int]]:
    return {}


def _through(
    table: Mapping[Point, int], axes: list[Axis], above: list[Exponents], below: list[Exponents]
) -> Fraction | None:
    """above - value · below = 0 at each point is linear in the coefficients."""
    if not axes:
        return None
    points = some_points(table, axes, len(above) + len(below))
    sides = zip(points, powers_at(points, axes, above), powers_at(points, axes, below))
    rows = [upper + [-table[point] * x % PRIME for x in lower] for point, upper, lower in sides]
    weights = null_vector(nmod_mat(rows, PRIME), len(above))
    if weights is None:
        return None
    context = nmod_mpoly_ctx.get([f"x{k}" for k in range(len(axes))], modulus=PRIME)
    upper, lower = (
        context.from_dict({e: int(w) for e, w in zip(exponents, part) if w})
        for exponents, part in ((above, weights), (below, weights[len(above) :]))
    )
    common = upper.gcd(lower)
    common *= (lower / common).leading_coefficient()
    return Fraction(tuple(axes), upper / common, lower / common)


def null_vector(matrix: Any, above: int) -> list[Any] | None:
    """The null vector with the simplest denominator, whose unknowns follow the first `above`."""
    reduced, rank = matrix.rref()
    pivots: list[int] = []
    for row in range(rank):
        pivots.append(next(k for k in range(pivots[-1] + 1 if pivots else 0, matrix.ncols()) if reduced[row, k]))
    free = next((k for k in range(above, matrix.ncols()) if k not in pivots), None)
    if free is None:
        return None
    weights = {pivot: -reduced[row, free] for row, pivot in enumerate(pivots)} | {free: 1}
    return [weights.get(k, 0) for k in range(matrix.ncols())]
