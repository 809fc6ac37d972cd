"""Questions about an exact value: what it holds, its factors, its size and sign."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from itertools import repeat
from math import prod
from typing import TYPE_CHECKING, cast

from flint import arb, ctx, fmpq_mpoly

from symtruss.algebra.exact import Exact, Rational
from symtruss.algebra.generators import Cosine, Generator, Symbol
from symtruss.algebra.polynomials import as_fraction, as_function
from symtruss.algebra.rational_function import RATIONAL, RationalFunction, coprime
from symtruss.algebra.surd import Surd, divide, radical_terms

if TYPE_CHECKING:
    from typing_extensions import TypeIs


def is_rational(value: object) -> TypeIs[Rational]:
    """Tells whether the value is an int or an fmpq."""
    return isinstance(value, RATIONAL)


def whole(value: Exact | None) -> int | None:
    """Gives the value as an int, or None if it is not a whole number."""
    return int(value.numerator) if is_rational(value) and value.denominator == 1 else None


def scale_of(value: Exact) -> Rational:
    """Gives the leading rational coefficient. Takes no Surd."""
    return value.scale if isinstance(value, RationalFunction) else as_fraction(value)


def generators(value: Exact) -> set[Generator]:
    """Gives the generators that the value holds, without those inside them."""
    if isinstance(value, RationalFunction):
        return value.generators()
    if isinstance(value, Surd):
        return {g for key, coefficient in value.terms.items() for g in key | generators(coefficient)}
    return set()


def symbols_in(value: Exact) -> set[str]:
    """Names the symbols that the value depends on, under roots and functions too."""
    return {name for generator in generators(value) for name in symbols_under(generator)}


@lru_cache(maxsize=4096)
def symbols_under(generator: Generator) -> set[str]:
    """Names the symbols that a generator depends on."""
    if isinstance(generator, Symbol):
        return {generator.name}
    names = {name for part in generator.parts for name in symbols_in(part)}
    return names.difference(generator.bound_names)


def factored(value: Exact) -> tuple[Rational, list[tuple[RationalFunction, int]]]:
    """Factors a value into a rational and irreducible integer polynomials with signed exponents. Takes no Surd."""
    if is_rational(value):
        return value, []
    value = as_function(value)
    above, upper = value.numerator.factor()
    below, lower = value.denominator.factor()
    factors = [(as_function(coprime(value.ring, f)), int(e)) for f, e in upper] + [
        (as_function(coprime(value.ring, f)), -int(e)) for f, e in lower
    ]
    return value.scale * above / below, factors


def sign(value: Exact) -> int | None:
    """Gives the sign that the value has for all positive values of its symbols, or None if that is not evident."""
    if is_rational(value):
        return (value > 0) - (value < 0)
    is_plain = isinstance(value, RationalFunction) and value.ring.is_plain
    if isinstance(value, RationalFunction) and is_plain and len(value.numerator) == len(value.denominator) == 1:
        return sign(value.scale)
    if not is_plain and not symbols_in(value):
        enclosure = enclose(value, {}, 2000)
        return 1 if enclosure > 0 else -1 if enclosure < 0 else None
    if isinstance(value, RationalFunction) and (field := value.ring.field) and value.numerator.degrees()[field.place]:
        numbers = field.numbers(value.numerator * value.scale).items()
        sides = {others: sign(coprime(value.ring, field.polynomial(x))) or 0 for others, x in numbers}
        like = coprime(value.ring, value.ring.context.from_dict(sides), value.denominator)
        return sign(like) if all(sides.values()) else None
    if isinstance(value, RationalFunction):
        signless = [i for i, g in enumerate(value.ring.generators) if g.has_sign]
        evident = _is_positive(value.numerator, signless) and _is_positive(value.denominator, signless)
        return sign(value.scale) if evident else None
    if any(isinstance(g, Cosine) for key in value.terms for g in key):
        return None
    signs = {sign(coefficient) for coefficient in value.terms.values()}
    if len(signs) == 1:
        return signs.pop()
    first = next(iter(value.terms.values()))
    rest = divide(value, first)
    return None if symbols_in(rest) or None in signs else (sign(first) or 0) * (sign(rest) or 0) or None


def enclose(
    value: Exact, values: Mapping[str, Exact], bits: int = 200, known: dict[Generator, arb] | None = None
) -> arb:
    """Gives a rigorous interval around the value at rational values of its symbols; not finite where it is not real.

    `known` keeps decays and shown named values, for further calls at which their own symbols are the same.
    """
    with ctx.workprec(bits):  # complex decays come in conjugate pairs, so a formula in them is real
        return Enclosure(values, {} if known is None else known).of(value).real


class Enclosure:
    """This gives intervals at the working precision, at rational `values` of the symbols."""

    def __init__(self, values: Mapping[str, Exact], known: dict[Generator, arb]) -> None:
        self.values, self.known = values, known

    def of(self, value: Exact) -> arb:
        if is_rational(value):
            return arb(value)
        if isinstance(value, RationalFunction):
            used, above, below = _laid_out(value)
            point = list(map(self.generator, used))
            return _polynomial_at(above, point) / _polynomial_at(below, point)
        terms = radical_terms(value).items()
        return sum((prod(map(self.generator, key), start=self.of(x)) for key, x in terms), arb(0))

    def generator(self, generator: Generator) -> arb:
        if isinstance(generator, Symbol):
            return arb(as_fraction(self.values[generator.name]))
        if not generator.keeps_interval:
            return generator.interval(self)
        if generator not in self.known:
            self.known[generator] = generator.interval(self)
        return self.known[generator]

    def setting(self, name: str, value: int) -> Enclosure:
        return Enclosure({**self.values, name: value}, {})


_Terms = list[tuple[Rational, list[tuple[int, int]]]]  # each coefficient, with the places and exponents of its factors


@lru_cache(maxsize=4096)  # a law is enclosed at very many counts
def _laid_out(value: RationalFunction) -> tuple[tuple[Generator, ...], _Terms, _Terms]:
    """Gives the generators of a value, and the terms above and below its line."""
    value = value.trimmed()
    above, below = (
        [(c, [(place, int(e)) for place, e in enumerate(exponents) if e]) for exponents, c in side.terms()]
        for side in (value.numerator * value.scale, value.denominator)
    )
    return value.ring.generators, cast(_Terms, above), cast(_Terms, below)


def _polynomial_at(terms: _Terms, point: list[arb]) -> arb:
    total = arb(0)
    for coefficient, factors in terms:
        term = arb(coefficient)
        for place, exponent in factors:
            term *= _raised(point[place], exponent)
        total += term
    return total


def _raised(base: arb, exponent: int) -> arb:
    """python-flint's own power has no value for an interval around zero."""
    return base if exponent == 1 else prod(repeat(base, exponent), start=arb(1)) if base.contains(0) else base**exponent


def _is_positive(polynomial: fmpq_mpoly, signless: list[int]) -> bool:
    terms = list(polynomial.terms())
    never_negative = all(c > 0 and not any(exponents[i] % 2 for i in signless) for exponents, c in terms)
    return never_negative and any(not any(exponents[i] for i in signless) for exponents, _ in terms)
