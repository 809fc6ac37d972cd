"""Arithmetic and factors of polynomials in one variable, with any exact coefficients.

A polynomial is the list of its coefficients from the constant up, as in `division.py`. They have radicals, not opaque
roots.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from symtruss.algebra.division import long_division, polynomial_gcd, trimmed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import coefficients_in
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import Surd, divide, reciprocal

Polynomial = Sequence[Exact]
X = Symbol("the unknown")  # no symbol of a user can have this name


def coefficients(value: Exact, unknown: Symbol) -> list[Exact]:
    """Reads a value as a polynomial. No denominator, root or function in it may hold the unknown."""
    return list(map(as_radicals, coefficients_in(unknown, as_opaque(value))))


def evaluated(polynomial: Polynomial, point: Exact) -> Exact:
    """Evaluates by Horner's rule.

    >>> evaluated([1, 0, 2], 3)
    19
    """
    total: Exact = 0
    for coefficient in reversed(polynomial):
        total = total * point + coefficient
    return total


def plus(first: Polynomial, second: Polynomial, factor: Exact = 1) -> list[Exact]:
    """Adds a multiple of the second polynomial to the first."""
    return trimmed([x + y * factor for x, y in zip_longest(first, second, fillvalue=0)])


def times(*factors: Polynomial) -> list[Exact]:
    """Multiplies polynomials."""
    product: list[Exact] = [1]
    for factor in factors:
        earlier, product = product, []
        for degree, coefficient in enumerate(factor):
            product = plus(product, [0] * degree + earlier, coefficient)
    return product


def derivative(polynomial: Polynomial) -> list[Exact]:
    """Differentiates a polynomial."""
    return [degree * x for degree, x in enumerate(polynomial)][1:]


def primitive(polynomial: Polynomial) -> list[Exact]:
    """Integrates a polynomial from zero."""
    return [0, *(divide(x, degree) for degree, x in enumerate(polynomial, 1))]


def through(values: Sequence[Exact], width: Exact) -> list[Exact]:
    """Gives the polynomial that takes these values at equal steps from 0 to `width`, by Newton's formula.

    >>> through([0, 1, 4], 2) == [0, 0, 1]
    True
    """
    if len(values) == 2:  # which nearly all loads are
        return trimmed([values[0], divide(values[1] - values[0], width)])
    step, differences = divide(width, max(1, len(values) - 1)), list(values)
    found, basis = list[Exact](), list[Exact]([1])
    for k in range(len(values)):
        found = plus(found, basis, differences[0])
        differences = [divide(y - x, (k + 1) * step) for x, y in zip(differences, differences[1:])]
        basis = times(basis, [-k * step, 1])
    return found


def inverse_modulo(polynomial: Polynomial, modulus: Polynomial) -> list[Exact]:
    """Inverts a polynomial modulo one that shares no factor with it, by the extended algorithm of Euclid."""
    first, second = list(modulus), long_division(polynomial, modulus).remainder
    before, cofactor = list[Exact](), list[Exact]([1])
    while len(second) > 1:
        quotient, rest = long_division(first, second)
        first, second, before, cofactor = second, rest, cofactor, plus(before, times(quotient, cofactor), -1)
    return plus([], cofactor, reciprocal(second[0]))


def monic_factors(polynomial: Polynomial) -> list[tuple[list[Exact], int]]:
    """Lists factors without common or repeated roots, with their exponents. Without radicals they are irreducible."""
    has_radicals = any(isinstance(x, Surd) for x in polynomial)  # which hide repeated factors from python-flint
    found = []
    for part, multiplicity in _squarefree_parts(polynomial) if has_radicals else [(polynomial, 1)]:
        for factor, exponent in factored(as_opaque(evaluated(part, variable(X))))[1]:
            if X in generators(factor):
                own = coefficients(factor, X)
                found.append((plus([], own, reciprocal(own[-1])), exponent * multiplicity))
    return found


def _squarefree_parts(polynomial: Polynomial) -> Iterator[tuple[Polynomial, int]]:
    """Goes through the products of the factors that have each multiplicity."""
    repeated = polynomial_gcd(polynomial, derivative(polynomial))
    distinct, multiplicity = long_division(polynomial, repeated).quotient, 1
    while len(distinct) > 1:
        further = polynomial_gcd(repeated, distinct)
        yield long_division(distinct, further).quotient, multiplicity
        distinct, repeated, multiplicity = further, long_division(repeated, further).quotient, multiplicity + 1
