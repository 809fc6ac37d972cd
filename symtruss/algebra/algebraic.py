"""Real zeros of polynomials, in radicals up to a square root of a square root, and beyond that as algebraic numbers.

A polynomial is the list of its coefficients, from the constant up. They have radicals, not opaque roots.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from flint import arb, ctx, fmpq_poly

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Intervals, Speller, Symbol, Writer
from symtruss.algebra.inspection import enclose, factored, generators, sign, symbols_in
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import as_fraction, as_function, coefficients_in
from symtruss.algebra.rational_function import coprime, variable
from symtruss.algebra.roots import sqrt
from symtruss.algebra.signs import real_roots
from symtruss.algebra.surd import divide, norm
from symtruss.algebra.univariate import X, coefficients, evaluated
from symtruss.errors import LimitError

Y = Symbol("the value")  # no symbol of a user can have this name
BITS = 1000
MOST_RADICALS = 4  # each doubles the degree of an algebraic number


@dataclass(frozen=True, eq=False)
class Algebraic(Generator):
    """This is a real zero of an irreducible polynomial with whole coefficients. Its name is how SymPy writes it."""

    weights: tuple[int, ...]  # from the constant up
    index: int  # among the real zeros, from the least
    kind = "algebraic"
    has_sign = True

    def interval(self, intervals: Intervals) -> arb:
        return ordered_roots(self.weights, ctx.prec)[self.index]

    def text(self, write: Writer, spell: Speller) -> str:
        return self.name


@lru_cache(maxsize=1024)
def ordered_roots(weights: tuple[int, ...], bits: int) -> list[arb]:
    """Encloses the real zeros of a polynomial, in the order by which an algebraic number names its own."""
    with ctx.workprec(bits):
        return sorted(real_roots(fmpq_poly(list(weights))), key=lambda ball: ball.mid())


def real_zeros(weights: list[Exact]) -> list[Exact] | None:
    """Lists the real zeros, perhaps with other real numbers. Gives None if they depend on the symbols' values."""
    found: list[Exact] = []
    for factor, exponent in factored(as_opaque(evaluated(weights, variable(X))))[1]:
        if exponent > 0 and X in generators(factor):
            own = coefficients(factor, X)
            if (zeros := _in_radicals(own)) is None and not any(map(symbols_in, own)):
                zeros = [number for number, _ in _numbers(_rational(evaluated(own, variable(X))), X)]
            if zeros is None:
                return None
            found += zeros
    return found


def _in_radicals(weights: list[Exact]) -> list[Exact] | None:
    if len(weights) == 2:
        return [divide(-weights[0], weights[1])]
    middle = divide(-weights[-2], (len(weights) - 1) * weights[-1])
    if len(weights) == 3:
        squares = [divide(-evaluated(weights, middle), weights[2])]
    else:
        shifted = coefficients(evaluated(weights, variable(X) + middle), X)
        if len(weights) != 5 or shifted[1] or (inner := _in_radicals(shifted[::2])) is None:
            return None
        squares = inner
    if None in map(sign, squares):
        return None
    return [middle + side * sqrt(x) for x in squares if sign(x) != -1 for side in (1, -1)]


def value_at(weights: list[Exact], point: Exact) -> Exact:
    """Evaluates a polynomial. At an algebraic number it gives a multiple of another, so equal values look equal."""
    number = next((g for g in generators(point) if isinstance(g, Algebraic)), None)
    if number is None or not weights[1:]:
        return evaluated(weights, point)
    unit = _symbolic_factor(weights[-1])
    weights = [divide(x, unit) for x in weights]
    if any(map(symbols_in, weights[1:])):
        raise LimitError("the value at a root that has no radicals depends on the symbols; give them with --set")
    offset, weights = (weights[0] * unit, [0, *weights[1:]]) if symbols_in(weights[0]) else (0, weights)
    graph = as_function(_rational(variable(Y) - evaluated(weights, variable(X))))
    least = as_function(evaluated(list(number.weights), variable(X))).within(graph.ring)
    resultant = coprime(graph.ring, graph.numerator.resultant(least.numerator, graph.ring.generators.index(X)))
    near = enclose(evaluated(weights, point), {}, BITS)
    (value,) = (x for x, ball in _numbers(resultant, Y) if ball.overlaps(near))
    return offset + value * unit


def _symbolic_factor(value: Exact) -> Exact:
    found: Exact = 1
    for factor, exponent in factored(as_opaque(value))[1]:
        for _ in range(abs(exponent) if symbols_in(factor) else 0):
            found = found * factor if exponent > 0 else divide(found, factor)
    return as_radicals(found)


def _rational(polynomial: Exact) -> Exact:
    if len(generators(polynomial) - {X, Y}) > MOST_RADICALS or generators(found := norm(polynomial)) - {X, Y}:
        raise LimitError("the place of the extreme has no exact form, with so many irrational numbers")
    return found


def _numbers(polynomial: Exact, unknown: Symbol) -> Iterator[tuple[Exact, arb]]:
    """The real zeros of a rational polynomial, each with an interval around it."""
    for factor, _ in fmpq_poly(list(map(as_fraction, coefficients_in(unknown, polynomial)))).factor()[1]:
        weights = tuple(int(x) for x in factor.numer().coeffs())
        for index, ball in enumerate(ordered_roots(weights, BITS)):
            name = f"CRootOf({' + '.join(f'({x})*x**{k}' for k, x in enumerate(weights) if x)}, {index})"
            yield variable(Algebraic(name, weights, index)) if weights[2:] else divide(-weights[0], weights[1]), ball
