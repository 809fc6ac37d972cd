"""Bounds an exact value and its slopes over many boxes at once, by interval arithmetic in NumPy's doubles.

python-flint's balls would take one box at a time, and have no half-endless interval, which the side of a pole needs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, reduce

import numpy as np
from numpy.typing import NDArray

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Cosine, Generator, Root, Symbol, Tangent
from symtruss.algebra.inspection import enclose, factored, generators, symbols_in, symbols_under
from symtruss.algebra.kinks import branches_of
from symtruss.algebra.logarithms import Arctangent, Logarithm
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import Monomial, monomials
from symtruss.algebra.rational_function import variable
from symtruss.design.sizing.ranges import Box
from symtruss.errors import LimitError

Array = NDArray[np.float64]
ROUNDING = 4e-16  # by which each step widens its bounds
LARGEST = 1e300


class Interval:
    """These are a lower and an upper bound for each entry of an array."""

    def __init__(self, low: Array, high: Array) -> None:
        self.low, self.high = low, high

    @classmethod
    def rounded(cls, low: Array, high: Array) -> Interval:
        """Widens bounds by their rounding errors. No bound is endless on the wrong side, so no sum is undefined."""
        low, high = np.minimum(low, LARGEST), np.maximum(high, -LARGEST)
        return cls(low - np.abs(low) * ROUNDING, high + np.abs(high) * ROUNDING)

    def __getitem__(self, index: int | slice | tuple[slice, ...]) -> Interval:
        return Interval(self.low[index], self.high[index])

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    def __add__(self, other: Interval) -> Interval:
        return Interval.rounded(self.low + other.low, self.high + other.high)

    def __mul__(self, other: Interval) -> Interval:
        products = np.array([x * y for x in (self.low, self.high) for y in (other.low, other.high)])
        products[np.isnan(products)] = 0  # zero times no bound
        return Interval.rounded(products.min(axis=0), products.max(axis=0))

    def times(self, number: float) -> Interval:
        """Multiplies by a number that is not zero."""
        low, high = (self.low, self.high) if number > 0 else (self.high, self.low)
        return Interval.rounded(low * number, high * number)

    def size(self) -> Interval:
        """Bounds the absolute value."""
        return Interval(np.maximum(np.maximum(self.low, -self.high), 0), np.maximum(-self.low, self.high))

    def raised(self, exponent: int) -> Interval:
        """Bounds a whole power."""
        if exponent < 0:
            power = self.raised(-exponent)
            low, high = power.low, power.high
            has_one_sign = (low >= 0) | (high <= 0)
            return Interval.rounded(
                np.where((low >= 0) | (high < 0), 1 / np.abs(high) * np.where(low >= 0, 1, -1), -np.inf),
                np.where(has_one_sign & (low != 0), 1 / low, np.inf),
            )
        base = self if exponent % 2 else self.size()
        return Interval.rounded(base.low**exponent, base.high**exponent)

    @property
    def middle(self) -> Array:
        """Gives the value itself, if the bounds are those of a point."""
        return (self.low + self.high) / 2


class Bounds:
    """These bound a function in each box, and its slope along each dimension there. At a kink they hold both slopes."""

    def __init__(self, value: Interval, slopes: Interval) -> None:
        self.value, self.slopes = value, slopes

    def __add__(self, other: Bounds) -> Bounds:
        return Bounds(self.value + other.value, self.slopes + other.slopes)

    def __mul__(self, other: Bounds) -> Bounds:
        return Bounds(self.value * other.value, self.slopes * other.value + other.slopes * self.value)

    def times(self, number: float) -> Bounds:
        """Multiplies by a number that is not zero."""
        return Bounds(self.value.times(number), self.slopes.times(number))

    def raised(self, exponent: int) -> Bounds:
        """Bounds a whole power."""
        if exponent == 1:
            return self
        return Bounds(self.value.raised(exponent), self.slopes * self.value.raised(exponent - 1).times(exponent))

    def greater(self, other: Bounds) -> Bounds:
        """Bounds the greater of two functions."""
        wins, loses = self.value.low >= other.value.high, self.value.high < other.value.low
        mine, theirs = self.slopes, other.slopes
        return Bounds(
            Interval(np.maximum(self.value.low, other.value.low), np.maximum(self.value.high, other.value.high)),
            Interval(
                np.where(wins, mine.low, np.where(loses, theirs.low, np.minimum(mine.low, theirs.low))),
                np.where(wins, mine.high, np.where(loses, theirs.high, np.maximum(mine.high, theirs.high))),
            ),
        )

    def size(self) -> Bounds:
        """Bounds the absolute value."""
        return Bounds(self.value.size(), self.greater(self.times(-1)).slopes)


class Boxes:
    """This bounds values over boxes, whose corners have a row for each dimension and a column for each box."""

    def __init__(self, names: Sequence[str], low: Array, high: Array, barriers: Sequence[Exact] = ()) -> None:
        """The bounds need hold only where no barrier is negative, which keeps a pole there from spoiling them."""
        self.names, self.corners = list(names), Interval(low, high)
        self._sides = {factors[0][0]: x for x, factors in map(_laid_out, barriers) if [e for _, e in factors] == [1]}
        self._known: dict[Exact, Bounds] = {}
        self._powers: dict[tuple[Generator, int], Bounds] = {}

    def bounds(self, value: Exact) -> Bounds:
        """Bounds a value with opaque roots. A root counts as zero where its radicand is negative."""
        if value not in self._known:
            with np.errstate(all="ignore"):
                self._known[value] = self._product(value, is_size=False)
        return self._known[value]

    def _constant(self, number: float) -> Bounds:
        value, flat = np.full(self.corners.low.shape[1], number), np.zeros_like(self.corners.low)
        return Bounds(Interval.rounded(value, value), Interval(flat, flat))

    def _product(self, value: Exact, is_size: bool) -> Bounds:
        """Goes factor by factor, so that the size of a value is bounded from below even around a pole."""
        scale, factors = _laid_out(value)
        parts = [(self._polynomial(terms), exponent) for terms, exponent in factors]
        powers = [(part.size() if is_size else part).raised(exponent) for part, exponent in parts]
        scale = abs(scale) if is_size else scale
        return reduce(Bounds.__mul__, powers).times(scale) if powers and scale else self._constant(scale)

    def _polynomial(self, terms: _Terms) -> Bounds:
        found = []
        for number, monomial in terms:
            powers = [self._power(*each) for each in monomial]
            found.append(reduce(Bounds.__mul__, powers).times(number) if powers else self._constant(number))
        total = reduce(Bounds.__add__, found)
        if side := np.sign(self._sides.get(terms, 0)):
            return total.times(side).greater(self._constant(0)).times(side)
        return total

    def _power(self, generator: Generator, exponent: int) -> Bounds:
        if (generator, exponent) not in self._powers:
            base = self._generator(generator) if exponent == 1 else self._power(generator, 1)
            self._powers[generator, exponent] = base.raised(exponent)
        return self._powers[generator, exponent]

    def _generator(self, generator: Generator) -> Bounds:
        if not symbols_under(generator):
            return self._constant(as_double(variable(generator)))
        if isinstance(generator, Symbol):
            slopes = np.zeros_like(self.corners.low)
            slopes[place := self.names.index(generator.name)] = 1
            return Bounds(self.corners[place], Interval(slopes, slopes))
        if kink := branches_of(generator):
            branches, side = kink
            if len(branches) == 2 and not sum(branches):
                return self._product(branches[0], is_size=True).times(side)
            return reduce(Bounds.greater, (self.bounds(x).times(side) for x in branches)).times(side)
        if not isinstance(generator, Root | Tangent | Cosine | Logarithm | Arctangent):
            raise LimitError(f"a search over intervals cannot bound a result that holds a {generator.kind}")
        inner = self.bounds(as_opaque(generator.argument))
        if isinstance(generator, Root):
            root = Interval.rounded(*(np.sqrt(np.maximum(x, 0)) for x in (inner.value.low, inner.value.high)))
            rate = root.raised(-1).times(0.5)
            return Bounds(root, inner.slopes * Interval(np.where(inner.value.low > 0, rate.low, 0), rate.high))
        if isinstance(generator, Logarithm):
            value = Interval.rounded(*(np.log(np.maximum(x, 0)) for x in (inner.value.low, inner.value.high)))
            return Bounds(value, inner.slopes * inner.value.raised(-1))
        if isinstance(generator, Arctangent):
            rate = (inner.value.raised(2) + self._constant(1).value).raised(-1)
            return Bounds(
                Interval.rounded(np.arctan(inner.value.low), np.arctan(inner.value.high)), inner.slopes * rate
            )
        cosine, sine = _wave(inner.value, np.cos, 0), _wave(inner.value, np.sin, np.pi / 2)
        if isinstance(generator, Cosine):
            return Bounds(cosine, inner.slopes * -sine)
        return Bounds(sine * cosine.raised(-1), inner.slopes * cosine.raised(-2))


def _wave(angle: Interval, function: np.ufunc, crest: float) -> Interval:
    """Bounds a sine or a cosine, which is 1 at `crest`."""

    def passes(place: float) -> NDArray[np.bool_]:
        return np.floor((angle.high - place) / (2 * np.pi)) >= np.ceil((angle.low - place) / (2 * np.pi))

    ends = function(angle.low), function(angle.high)
    low, high = np.where(passes(crest + np.pi), -1, np.fmin(*ends)), np.where(passes(crest), 1, np.fmax(*ends))
    return Interval.rounded(low, high)


_Terms = tuple[tuple[float, Monomial], ...]


@lru_cache(maxsize=4096)
def _laid_out(value: Exact) -> tuple[float, list[tuple[_Terms, int]]]:
    """Gives a number and the factors that hold symbols. Each is scaled to a greatest coefficient of 1.

    Symbols below the line go into the terms above it, since x/y + 1 has closer bounds than (x + y)/y.
    """
    if not symbols_in(value):
        return as_double(value), []
    number, factors = factored(value)
    longest = max((x for x, exponent in factors if exponent == 1 and size(x) > 1), key=size, default=None)
    below = {x: e for x, e in factors if e < 0 and size(x) == 1 and isinstance(min(generators(x)), Symbol) and longest}
    laid_out = []
    for factor, exponent in (each for each in factors if each[0] not in below):
        terms = monomials(factor)
        if factor == longest:
            terms = [(_times(monomial, {min(generators(x)): e for x, e in below.items()}), c) for monomial, c in terms]
        largest = max(abs(c) for _, c in terms)
        number *= largest**exponent
        laid_out.append((tuple((as_double(c / largest), monomial) for monomial, c in terms), exponent))
    return as_double(number), laid_out


def _times(monomial: Monomial, powers: dict[Generator, int]) -> Monomial:
    exponents = Counter(powers)
    exponents.update(dict(monomial))
    return tuple((generator, exponent) for generator, exponent in exponents.items() if exponent)


def as_double(value: Exact) -> float:
    """Rounds a number. Raises LimitError if a double cannot hold it."""
    ball = enclose(value, {}, 2000)
    if ball.is_finite() and ball.contains(0):
        return 0.0
    if not 1 / LARGEST < abs(number := float(ball)) < LARGEST:
        raise LimitError("a number is not real, or too large or small for a search over intervals")
    return number


def corners_of(box: Box) -> tuple[Array, Array]:
    """Gives the lower and the upper corner of one box, each as a column."""
    low, high = (np.array([as_double(ends[k]) for ends in box.values()]).reshape(-1, 1) for k in (0, 1))
    return low, high


def is_nowhere_negative(value: Exact, box: Box) -> bool:
    """Tells whether that is evident throughout a box, but for rounding at its edges."""
    if not symbols_in(value) <= box.keys():
        return False
    found = Boxes(list(box), *corners_of(box)).bounds(as_opaque(value)).value
    return bool(np.isfinite(found.high[0]) and found.low[0] >= -1e-12 * abs(found.high[0]))
