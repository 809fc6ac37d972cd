"""Integrates rational functions between two places with no pole between them, in real elementary functions.

Partial fractions and Hermite's reduction leave a rational part, and simple fractions over the factors of the
denominator. Those give logarithms and arctangents. See Bronstein, "Symbolic Integration I", chapter 2.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from symtruss.algebra.algebraic import real_zeros
from symtruss.algebra.division import long_division
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import is_rational, sign, symbols_in
from symtruss.algebra.logarithms import arctangent, logarithm, long_number
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power
from symtruss.algebra.univariate import Polynomial, derivative, evaluated, inverse_modulo, plus, primitive, times
from symtruss.errors import NotExact

Limits = tuple[Exact, Exact]


class Fraction(NamedTuple):
    """This stands for numerator/factor^exponent. The factor is monic, and the numerator has a lower degree."""

    numerator: Polynomial
    factor: Polynomial
    exponent: int = 1


class Summand(NamedTuple):
    """This stands for weight · function(argument)."""

    weight: Exact
    function: Literal["log", "atan"]
    argument: Exact


class Antiderivative:
    """It is `polynomial` plus the `fractions`, plus the integrals of the `simple` fractions."""

    def __init__(self, above: Polynomial, factors: Sequence[tuple[Polynomial, int]]) -> None:
        """The denominator is given as `monic_factors` gives it."""
        powers = [times(*[factor] * exponent) for factor, exponent in factors]
        quotient, rest = long_division(above, times(*powers))
        self.polynomial = primitive(quotient)
        self.fractions: list[Fraction] = []
        self.simple: list[Fraction] = []
        for k, (factor, exponent) in enumerate(factors):
            inverse = inverse_modulo(times(*powers[:k], *powers[k + 1 :]), powers[k])
            self._reduce(long_division(times(rest, inverse), powers[k]).remainder, factor, exponent)

    def _reduce(self, numerator: Polynomial, factor: Polynomial, exponent: int) -> None:
        """Lowers the exponent of numerator/factor^exponent to 1, integrating by parts each time."""
        slope = derivative(factor)
        inverse = inverse_modulo(slope, factor)
        for k in range(exponent - 1, 0, -1):
            along = long_division(times(numerator, inverse), factor).remainder
            self.fractions.append(Fraction(plus([], along, divide(-1, k)), factor, k))
            rest = long_division(plus(numerator, times(along, slope), -1), factor).quotient
            numerator = plus(rest, derivative(along), divide(1, k))
        if numerator:
            self.simple.append(Fraction(numerator, factor))

    def rational_part(self, limits: Limits) -> Exact:
        """Gives the definite integral without the share of the simple fractions."""

        def at(x: Exact) -> Exact:
            shares = (evaluated(above, x) * power(evaluated(below, x), -k) for above, below, k in self.fractions)
            return evaluated(self.polynomial, x) + sum(shares)

        return at(limits[1]) - at(limits[0])

    def between(self, limits: Limits) -> Exact:
        """Gives the definite integral. Raises NotExact, saying why, if a factor's roots are out of reach."""
        total = self.rational_part(limits)
        for numerator, factor, _ in self.simple:
            total += sum(x * _of_power(k, tuple(factor), limits) for k, x in enumerate(numerator) if x)
        return total


def over_linear(weight: Exact, root: Exact, limits: Limits) -> list[Summand]:
    """Integrates weight/(x - root)."""
    return [Summand(weight, "log", divide(limits[1] - root, limits[0] - root))]


def over_quadratic(fraction: Fraction, gap: Exact, has_real_roots: bool, limits: Limits) -> list[Summand]:
    """Integrates a simple fraction over x² + p x + q. The `gap` between its roots is the root of |p² - 4q|."""
    (offset, slope, *_), factor = (*fraction.numerator, 0, 0), fraction.factor
    ratio = divide(evaluated(factor, limits[1]), evaluated(factor, limits[0]))
    found, weight = [Summand(divide(slope, 2), "log", ratio)], divide(offset - divide(slope * factor[1], 2), gap)
    low, high = (2 * x + factor[1] for x in limits)
    if has_real_roots:
        return [*found, Summand(weight, "log", divide((high - gap) * (low + gap), (high + gap) * (low - gap)))]
    return [*found, Summand(2 * weight, "atan", divide(high, gap)), Summand(-2 * weight, "atan", divide(low, gap))]


def split_cubic(numerator: Polynomial, root: Exact, quadratic: Polynomial) -> tuple[Exact, Fraction]:
    """Splits a fraction over (x - root) times a quadratic. Gives the weight of 1/(x - root), and the other fraction."""
    constant, _, square, *_ = (*numerator, 0, 0, 0)
    weight = divide(evaluated(numerator, root), evaluated(quadratic, root))
    return weight, Fraction([divide(weight * quadratic[0] - constant, root), square - weight], quadratic)


@lru_cache(maxsize=4096)
def _of_power(degree: int, factor: tuple[Exact, ...], limits: Limits) -> Exact:
    """Integrates x^degree over a monic factor of a higher degree."""
    numerator: list[Exact] = [*[0] * degree, 1]
    if len(factor) == 2:
        return _added(over_linear(1, -factor[0], limits))
    if len(factor) == 3:
        return _quadratic_integral(Fraction(numerator, factor), limits)
    if len(factor) > 4 or not all(map(is_rational, factor)):
        which = f"of degree {len(factor) - 1}" if len(factor) > 4 else "of degree 3 with symbols or roots in it"
        raise NotExact(f"it has an irreducible factor {which}")
    root = (real_zeros(list(factor)) or [])[0]
    weight, rest = split_cubic(numerator, root, [divide(-factor[0], root), root + factor[2], 1])
    value = _added(over_linear(weight, root, limits)) + _quadratic_integral(rest, limits)
    return value if symbols_in(value) or not value else long_number(value)


def _quadratic_integral(fraction: Fraction, limits: Limits) -> Exact:
    q, p, _ = fraction.factor
    if not (side := sign(p * p - 4 * q)):
        raise NotExact("whether it takes logarithms or arctangents depends on the symbols; give them with --set")
    return _added(over_quadratic(fraction, sqrt(side * (p * p - 4 * q)), side > 0, limits))


def _added(summands: list[Summand]) -> Exact:
    return sum(weight * (logarithm if name == "log" else arctangent)(x) for weight, name, x in summands if weight)
