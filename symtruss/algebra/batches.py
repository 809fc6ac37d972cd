"""Packs many values into one, as the coefficients of a variable, so that one linear solve serves them all."""

from itertools import product

from flint import fmpq_mpoly

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.polynomials import as_function
from symtruss.algebra.rational_function import RationalFunction, quotient, variable
from symtruss.algebra.ring import Ring, joined
from symtruss.algebra.surd import collected, power, radical_terms
from symtruss.deadline import require_time

MARK = Symbol("#batch")  # no symbol of a user can have such a name


def at_place(value: Exact, place: int) -> Exact:
    """Gives the batch that has this value at one place, and zero at all others. Batches are added like values."""
    return value * power(variable(MARK), place + 1)


def entry(batch: Exact, place: int) -> Exact:
    """Takes one value out of a batch."""
    found: Exact = 0
    for radicals, coefficient in radical_terms(batch).items():
        part = as_function(coefficient)
        axis = part.ring.generators.index(MARK)
        later = part.numerator // part.ring.context.gen(axis) ** (place + 1)
        found += collected([(radicals, quotient(part.ring, later.subs({axis: 0}), part.denominator) * part.scale)])
    return found


def inner(first: Exact, second: Exact) -> Exact:
    """Gives the sum of the products of the values that two batches have at the same place.

    >>> inner(at_place(2, 0) + at_place(3, 1), at_place(5, 0) + at_place(7, 1)) == 2 * 5 + 3 * 7
    True
    """
    pairs = product(radical_terms(first).items(), radical_terms(second).items())
    return sum(
        collected([(left, 1)]) * collected([(right, 1)]) * _inner(as_function(x), as_function(y))
        for (left, x), (right, y) in pairs
    )


def _inner(first: RationalFunction, second: RationalFunction) -> Exact:
    """Works on the numerators alone, so that the sum is brought to lowest terms only once."""
    ring = joined(first.ring, second.ring)
    first, second = first.within(ring), second.within(ring)
    left = _unpacked(first.numerator, ring)
    right = left if second.numerator == first.numerator else _unpacked(second.numerator, ring)
    above = ring.one * 0
    for x, y in zip(left, right):
        require_time()
        above += x * y
    return quotient(ring, above, first.denominator * second.denominator) * first.scale * second.scale


def _unpacked(polynomial: fmpq_mpoly, ring: Ring) -> list[fmpq_mpoly]:
    """Lists the coefficients of the mark, by halving: taking them off one by one would copy all the rest each time."""
    axis = ring.generators.index(MARK)
    parts = [polynomial]
    for bit in reversed(range(int(polynomial.degrees()[axis]).bit_length())):
        half = ring.context.gen(axis) ** 2**bit
        parts = [each for part in parts for each in reversed(divmod(part, half))]
    return parts
