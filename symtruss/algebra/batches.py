"""Packs many values into one, as the coefficients of a variable, so that one linear solve serves them all."""

from collections.abc import Iterable

from flint import fmpq_mpoly

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Symbol
from symtruss.algebra.opaque import as_opaque, replace_generators
from symtruss.algebra.polynomials import as_function
from symtruss.algebra.rational_function import RationalFunction, quotient, variable
from symtruss.algebra.ring import Ring, joined
from symtruss.algebra.surd import collected, power, radical, radical_terms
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


def inner(terms: Iterable[tuple[Exact, Exact, Exact]]) -> Exact:
    """Takes weights, each with two batches, and adds up the weighted products of the values at the same places.

    >>> inner([(10, at_place(2, 0) + at_place(3, 1), at_place(5, 0) + at_place(7, 1))]) == 10 * (2 * 5 + 3 * 7)
    True
    """
    found: Exact = 0
    radicals: set[Generator] = set()  # they are opaque until the end, since each pair of them would be a product
    for term in terms:
        if all(term):
            radicals.update(g for x in term for key in radical_terms(x) for g in key)
            weight, first, second = map(as_opaque, term)
            found += weight * _inner(as_function(first), as_function(second))
    return replace_generators(found, lambda g: radical(g) if g in radicals else None)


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
