"""Logarithms and arctangents, which the integrals of rational functions bring, as generators.

A logarithm is taken apart into those of primes and of irreducible polynomials, so that equal values mostly look
equal. Relations among arctangents, and among logarithms of radicals, stay hidden. The checker makes none of these.
"""

from dataclasses import dataclass
from functools import cached_property

from flint import arb, fmpq, fmpz

from symtruss.algebra.compounds import Compound
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Intervals, Speller, Writer
from symtruss.algebra.inspection import enclose, factored, generators, is_rational, scale_of, sign, symbols_in
from symtruss.algebra.opaque import as_opaque, as_radicals, digest
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import Surd, divide, power, reciprocal
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI
from symtruss.errors import InputError, NotExact

FACTORED_BITS = 130  # a longer number loses only its small primes, since factoring it could take for ever
PARTS_OF_PI: dict[Exact, int] = {1: 4, 3: 3, fmpq(1, 3): 6}  # by the square of the tangent


@dataclass(frozen=True, eq=False)
class Transcendental(Generator):
    """This is a function of one value."""

    inside: Exact

    @property
    def argument(self) -> Exact:
        return self.inside


class Logarithm(Transcendental, Compound):
    """This is a natural logarithm."""

    kind = "log"

    @cached_property
    def has_sign(self) -> bool:  # type: ignore[override]
        return sign(self.inside - 1) != 1

    def with_parts(self, *parts: Exact) -> Exact:
        return logarithm(parts[0])


class Arctangent(Transcendental, Compound):
    """This is the principal arctangent."""

    kind = "atan"

    @cached_property
    def has_sign(self) -> bool:  # type: ignore[override]
        return sign(self.inside) != 1

    def with_parts(self, *parts: Exact) -> Exact:
        return arctangent(parts[0])


class LongNumber(Transcendental):
    """This is a number whose closed form is kept in one piece, since sums and quotients of it would swell."""

    kind, has_sign = "number", True

    @property
    def keeps_interval(self) -> bool:
        return True

    def interval(self, intervals: Intervals) -> arb:
        return intervals.of(self.inside)

    def text(self, write: Writer, spell: Speller) -> str:
        return f"({write(self.inside)})"


def long_number(value: Exact) -> Exact:
    """Makes one generator of a value without symbols."""
    return variable(LongNumber(f"number {digest(value)}", value))


def logarithm(value: Exact) -> Exact:
    """Gives the logarithm of a value that is taken to be positive. Raises InputError if it evidently is not.

    >>> as_text(logarithm(fmpq(4, 3)))
    '2*log(2) - log(3)'
    """
    if sign(value := as_radicals(value)) in (0, -1):
        raise InputError(f"{as_text(value)} has no real logarithm")
    if is_rational(value):
        return _of_whole(fmpq(value).p) - _of_whole(fmpq(value).q)
    if isinstance(value, Surd):
        if not isinstance(power(value, 2), Surd):
            return logarithm(power(value, 2)) * fmpq(1, 2)
        inverse = reciprocal(value)  # of the two, always the same one is named
        is_first = (len(as_text(value)), -(sign(value - 1) or 0)) <= (len(as_text(inverse)), -(sign(inverse - 1) or 0))
        return _made(Logarithm, value) if is_first else -_made(Logarithm, inverse)
    scale, factors = factored(value)
    size = abs(fmpq(scale))
    total, rest = logarithm(size), divide(value, size)
    for factor, exponent in factors:
        if side := sign(factor):
            total += exponent * _made(Logarithm, side * factor)
            rest *= power(side * factor, -exponent)
    return total if rest == 1 else total + _made(Logarithm, rest)


def arctangent(value: Exact) -> Exact:
    """Gives the angle between -π/2 and π/2 with this tangent.

    >>> as_text(arctangent(-1))
    '-pi/4'
    """
    if not (value := as_radicals(value)):
        return 0
    if (sign(value) or scale_of(as_opaque(value))) < 0:
        return -arctangent(-value)
    parts = next((parts for square, parts in PARTS_OF_PI.items() if value * value == square), None)
    return _made(Arctangent, value) if parts is None else divide(PI, parts)


def require_different(first: Exact, second: Exact) -> None:
    """Raises NotExact if two values that look different may be equal by a hidden relation among these generators."""
    if any(isinstance(g, Transcendental) for value in (first, second) for g in generators(value)):
        names = sorted(symbols_in(first) | symbols_in(second))
        for first_value in (fmpq(37, 101), fmpq(137, 101)):  # a taper may have to be below 1, or above
            values = {name: first_value + fmpq(k, 97) for k, name in enumerate(names)}
            gap = enclose(first, values, 2000) - enclose(second, values, 2000)
            if gap.is_finite() and gap.contains(0):
                raise NotExact("cannot decide exactly whether two sums of logarithms or arctangents are equal")


def _of_whole(number: fmpz) -> Exact:
    factors = number.factor() if number.bit_length() < FACTORED_BITS else number.factor_smooth(20)
    return sum(int(exponent) * _made(Logarithm, int(base)) for base, exponent in factors)


def _made(kind: type[Transcendental], value: Exact) -> Exact:
    return variable(kind(f"{kind.kind}({as_text(value, str)})", value))
