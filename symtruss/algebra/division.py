"""Long division and Euclid's algorithm for polynomials in one variable, with any exact coefficients.

A polynomial is the list of its coefficients from the constant up, as `coefficients_in` gives them. The last is not
zero, so the zero polynomial is the empty list. See Knuth, "The Art of Computer Programming", section 4.6.1.
"""

from collections.abc import Sequence
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import reciprocal


class Division(NamedTuple):
    """The dividend equals quotient * divisor + remainder, and the remainder has a lower degree than the divisor."""

    quotient: list[Exact]
    remainder: list[Exact]


def long_division(dividend: Sequence[Exact], divisor: Sequence[Exact]) -> Division:
    """Divides one polynomial by another, which must not be zero.

    >>> long_division([5, 0, 0, 1], [-1, 1])  # x³ + 5 = (x² + x + 1)(x - 1) + 6
    Division(quotient=[1, 1, 1], remainder=[6])
    """
    *lower, leading = divisor
    rest, quotient = list(dividend), list[Exact]()
    inverse = None if leading == 1 or len(rest) <= len(lower) else reciprocal(leading)
    while len(rest) > len(lower):
        share = rest.pop() if inverse is None else rest.pop() * inverse
        quotient.append(share)
        if share:
            for degree, coefficient in enumerate(lower, len(rest) - len(lower)):
                rest[degree] -= share * coefficient
    return Division(quotient[::-1], trimmed(rest))


def polynomial_gcd(first: Sequence[Exact], second: Sequence[Exact]) -> list[Exact]:
    """Gives the greatest common divisor, which is monic unless `second` is zero."""
    while second:
        inverse = reciprocal(second[-1])
        monic = [coefficient * inverse for coefficient in second]
        first, second = monic, long_division(first, monic).remainder
    return list(first)


def trimmed(coefficients: Sequence[Exact]) -> list[Exact]:
    """Drops the highest coefficients as long as they are zero."""
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return kept
