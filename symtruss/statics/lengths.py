"""Chooses the form in which the lengths of members enter the exact work."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from math import comb, isqrt, prod
from typing import Literal

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Polygonal, Root
from symtruss.algebra.inspection import enclose, generators, is_rational, sign, symbols_in, symbols_under
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.logarithms import Transcendental
from symtruss.algebra.opaque import as_opaque, replace_generators
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.rational_function import variable
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import Radicals, collected, divide, radical_terms
from symtruss.model.structure import Point, square

DIGITS = 30
WORKING_DIGITS = 80
MOST_LOGARITHMIC_TERMS = 3000  # in all the redundants together
# By rule and squared length: a generator that stands for a length that changes with the counts.
VaryingLengths = Mapping[tuple[int, Exact], Root]
Form = Literal["radical", "opaque", "rounded"]


@lru_cache(maxsize=4096)
def length_of(span: Point) -> Exact:
    """Gives the length of a vector, with a root of symbols kept opaque.

    >>> length_of((3, -4))
    5
    """
    components = [x for x in span if x]
    if len(components) == 1 and (evident := sign(components[0])):
        return with_opaque_lengths(components[0] * evident)
    return _root_of(square(span))


@lru_cache(maxsize=4096)
def _root_of(squared: Exact) -> Exact:
    return with_opaque_lengths(sqrt(squared))


def form_for_redundants(lengths: Sequence[Exact], flexibilities: Sequence[Exact], exact: bool) -> Form:
    """Chooses the form of the lengths for the equations of compatibility.

    Each independent root of a number doubles the size of a quotient, so only a few can stay radicals.
    """
    roots = _independent_count({key for length in lengths for key in radical_terms(length)})
    symbolic = any(symbols_in(divide(as_opaque(f), as_opaque(flexibilities[0]))) for f in flexibilities[:200])
    if roots <= (1 if symbolic else 3):
        return "radical"
    return "opaque" if exact or roots <= 3 else "rounded"


def has_many_logarithms(flexibilities: Sequence[Exact], redundants: int) -> bool:
    """Tells whether the forces would be quotients of very long polynomials in logarithms and arctangents of numbers."""
    held = {g for x in flexibilities for g in generators(x) if isinstance(g, Transcendental) and not symbols_under(g)}
    return bool(held) and comb(len(held) + redundants, redundants) * redundants > MOST_LOGARITHMIC_TERMS


def rounded_roots(length: Exact) -> Exact:
    """Replaces each root or logarithm of a number by a rational within 10^-80 of it, by integer arithmetic.

    Changing every flexibility by a relative e changes the forces by e in the energy norm, so 30 digits
    of the results are safe unless flexibilities differ by a factor of about 10^100.
    """

    def root(generator: Generator) -> Exact | None:
        if isinstance(generator, Polygonal):  # its high powers cancel many digits
            return enclose(variable(generator), {}, 4 * WORKING_DIGITS + 2 * generator.divisions).mid().fmpq()
        if isinstance(generator, Transcendental) and not symbols_under(generator):  # they cancel if a taper is slight
            return _enclosed(generator)
        if not isinstance(generator, Root) or symbols_in(generator.argument):
            return None
        radicand = replace_generators(generator.argument, root)
        return _root(fmpq(radicand)) if is_rational(radicand) else None

    terms: Exact = 0
    for key, coefficient in radical_terms(length).items():
        primes = frozenset(g for g in key if is_rational(g.argument))
        rest = replace_generators(collected([(key - primes, coefficient)]), root)
        terms += rest * _root(prod((as_fraction(g.argument) for g in primes), start=fmpq(1)))
    return terms


CONVERSIONS: dict[Form, Callable[[Exact], Exact]] = {
    "radical": lambda x: x,
    "opaque": as_opaque,
    "rounded": rounded_roots,
}


def _enclosed(generator: Generator) -> fmpq:
    shift = 2 ** (6 * WORKING_DIGITS)
    return fmpq((enclose(variable(generator), {}, 4000).mid().fmpq() * shift).floor(), shift)


def _root(number: fmpq) -> fmpq:
    shift = 10**WORKING_DIGITS
    return fmpq(isqrt(int(number.p * number.q) * shift * shift), int(number.q) * shift)


def _independent_count(products: set[Radicals]) -> int:
    """Gives the rank of the products of radicals, as vectors over the field of two elements."""
    basis: dict[Generator, Radicals] = {}
    for product in products:
        while product and max(product) in basis:
            product ^= basis[max(product)]
        if product:
            basis[max(product)] = product
    return len(basis)
