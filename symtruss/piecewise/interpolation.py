"""One rational function of several variables through scattered points, with coefficients that may hold symbols."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import comb, prod
from operator import itemgetter
from typing import Any

from flint import fmpq, fmpq_mat, nmod, nmod_mat, nmod_mpoly_ctx, nmod_poly

from symtruss.algebra.exact import Exact
from symtruss.algebra.polynomials import Monomial, denominator_of, monomials, value_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import power_generator
from symtruss.algebra.surd import divide, power
from symtruss.piecewise.region import Point
from symtruss.sequences.branch import PRIME
from symtruss.sequences.polynomial import smallest_fraction
from symtruss.sequences.table import NoLaw

BASES = (0, 2, 3, 5)  # a variable x enters as itself (0), or as this to the power x
SPARE = 2  # points on a line beyond those that fix a function
LINES = 3
HIGHEST_DEGREE = 4  # of a polynomial that is fitted without lines
LONGEST_LINE = 48
MOST_UNKNOWNS = 400

Exponents = tuple[int, ...]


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
        if any(axis.base and point[axis.place] < 0 for axis in self.axes):
            return False
        at = [axis.coordinate(point) % PRIME for axis in self.axes]
        below = int(self.below(*at))
        return below != 0 and int(self.above(*at)) == shadow * below % PRIME


def fit_shadows(table: Mapping[Point, int], free: Sequence[int]) -> Fraction | int:
    """`free` are the places of the variables that fix a point. On failure, gives the place that lacks a law."""
    if len(values := set(table.values())) == 1:
        spans = ((len({point[place] for point in table}), place) for place in free)
        return next((place for span, place in spans if span <= SPARE), Fraction((), values.pop(), 1))
    for place in reversed(free):
        if (flat := _flattened(table, place, free)) is not None:
            return fit_shadows(flat, [k for k in free if k != place])
    axes = []
    for place in free:
        if (axis := _axis(table, place, free)) is None:
            return _polynomial(table, free) or place
        axes += [axis] if axis.above or axis.below else []
    for slack in range(1 + sum(max(axis.above, axis.below) for axis in axes)):
        above, below = (_exponents([side(axis) for axis in axes], slack) for side in _SIDES)
        if len(above) + len(below) > min(len(table), MOST_UNKNOWNS):
            break
        if (found := _through(table, axes, above, below)) and all(found.equals(*each) for each in table.items()):
            return found
    return free[0] if free else 0


def _flattened(table: Mapping[Point, int], place: int, free: Sequence[int]) -> dict[Point, int] | None:
    """One point of each line along a variable on which nothing depends. The other lines get longer by that."""
    lines = _lines(table, place, free)
    is_flat = all(table[point] == table[line[0]] for line in lines for point in line)
    return {line[0]: table[line[0]] for line in lines} if is_flat and max(map(len, lines)) > SPARE else None


def _lines(table: Mapping[Point, int], place: int, free: Sequence[int]) -> list[list[Point]]:
    others = [k for k in free if k != place]
    key = itemgetter(*others) if others else lambda point: ()
    lines: dict[Any, list[Point]] = {}
    for point in table:
        lines.setdefault(key(point), []).append(point)
    return list(lines.values())


def _polynomial(table: Mapping[Point, int], free: Sequence[int]) -> Fraction | None:
    """In a slanting cell every line along an axis may be short, while its points fix a polynomial many times over."""
    degree = min(HIGHEST_DEGREE, *(len({point[place] for point in table}) - 1 - SPARE for place in free))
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


def _axis(table: Mapping[Point, int], place: int, free: Sequence[int]) -> Axis | None:
    """The degrees in one variable, read from the longest lines along it."""
    longest = sorted(_lines(table, place, free), key=lambda line: (len(line), line[0]), reverse=True)[:LINES]
    spare = SPARE - (len(longest) == LINES and len(longest[-1]) == len(longest[0]))  # the lines vouch for one another
    for base in BASES if min(point[place] for point in table) >= 0 else BASES[:1]:
        degrees = []
        for line in longest:
            line = line[:: 1 + len(line) // LONGEST_LINE]
            places = [pow(base, point[place], PRIME) if base else point[place] for point in line]
            above, below = smallest_fraction(places, [nmod(table[x], PRIME) for x in line], _modular)
            if max(above.degree(), 0) + below.degree() + 1 + spare <= len(line):
                degrees.append((max(above.degree(), 0), below.degree()))
            elif len(line) == len(longest[0]) or not degrees:
                break
        else:
            return Axis(place, base, *map(max, zip(*degrees)))
    return None


def _modular(coefficients: list[Any]) -> nmod_poly:
    return nmod_poly(coefficients, PRIME)


def _exponents(degrees: list[int], slack: int) -> list[Exponents]:
    """Within each variable's degree, and in all at most `slack` above the highest."""
    within = product(*(range(degree + 1) for degree in degrees))
    return sorted((each for each in within if sum(each) <= max(degrees, default=0) + slack), key=sum)


def _some(points: Iterable[Point], axes: Sequence[Axis], unknowns: int) -> list[Point]:
    """Enough that differ on these axes."""
    place = itemgetter(*(axis.place for axis in axes))
    distinct = list({place(point): point for point in points}.values())
    return random.Random(0).sample(distinct, min(len(distinct), 2 * unknowns + 8))


def _powers(point: Point, axes: Sequence[Axis], exponents: Sequence[Exponents]) -> list[int]:
    return _powers_at(tuple([axis.coordinate(point) for axis in axes]), tuple(exponents))


@lru_cache(maxsize=8192)
def _powers_at(at: Point, exponents: tuple[Exponents, ...]) -> list[int]:
    return [prod(map(pow, at, each)) for each in exponents]


def _through(
    table: Mapping[Point, int], axes: list[Axis], above: list[Exponents], below: list[Exponents]
) -> Fraction | None:
    """above - value · below = 0 at each point is linear in the coefficients."""
    if not axes:
        return None
    rows = [
        [*_powers(point, axes, above), *(-table[point] * x for x in _powers(point, axes, below))]
        for point in _some(table, axes, len(above) + len(below))
    ]
    weights = _solution(nmod_mat([[x % PRIME for x in row] for row in rows], PRIME), len(above))
    if weights is None:
        return None
    context = nmod_mpoly_ctx.get([f"x{k}" for k in range(len(axes))], modulus=PRIME)
    upper, lower = (
        context.from_dict({e: int(w) for e, w in zip(exponents, part) if w})
        for exponents, part in ((above, weights), (below, weights[len(above) :]))
    )
    common = upper.gcd(lower)
    return Fraction(tuple(axes), upper / common, lower / common)


def _solution(matrix: Any, above: int) -> list[Any] | None:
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


def fit_exactly(table: Mapping[Point, Exact], shadow: Fraction, names: Sequence[str]) -> Exact:
    """The function that has this shadow. Each coefficient of the values is a quotient of polynomials whose terms the
    shadow shows. Raises NoLaw."""
    if not shadow.axes:
        return next(iter(table.values()))
    upper, lower = ([tuple(map(int, e)) for e in side.monoms()][::-1] for side in (shadow.above, shadow.below))
    points = _some([point for point, value in table.items() if value], shadow.axes, 2 * (len(upper) + len(lower)))
    parts = {point: [dict(monomials(x)) for x in (table[point], denominator_of(table[point]))] for point in points}
    # At some points a factor cancels, or the leading term below the line vanishes. Those have another shape.
    usual = _usual_shape(parts.values())
    parts = {point: sides for point, sides in parts.items() if _shape(sides) == usual}
    variables = [
        power_generator(x.base, symbol(names[x.place])) if x.base else symbol(names[x.place]) for x in shadow.axes
    ]

    def polynomial(exponents: list[Exponents], weights: Sequence[Any]) -> Exact:
        return sum(prod(map(power, variables, each), start=fmpq(w)) for each, w in zip(exponents, weights) if w)

    def fitted(side: int, monomial: Monomial) -> Exact:
        above, values = (upper, lower)[side], {at: sides[side].get(monomial, 0) for at, sides in parts.items()}
        rows = [
            [*_powers(at, shadow.axes, above), *(-value * x for x in _powers(at, shadow.axes, lower))]
            for at, value in values.items()
        ]
        if (weights := _solution(fmpq_mat(rows), len(above))) is None:
            raise NoLaw(0)
        return divide(polynomial(above, weights), polynomial(lower, weights[len(above) :])) * value_of(monomial)

    found = [sum(fitted(side, x) for x in {x for sides in parts.values() for x in sides[side]}) for side in (0, 1)]
    if not found[1]:
        raise NoLaw(0)
    return divide(*found)


Sides = list[dict[Monomial, fmpq]]


def _shape(sides: Sides) -> Monomial:
    """The leading term below the line."""
    return next(iter(sides[1]))


def _usual_shape(parts: Any) -> Monomial:
    return Counter(map(_shape, parts)).most_common(1)[0][0] if parts else ()
