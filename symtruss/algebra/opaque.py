"""Moving between the two forms of a root.

In a Surd, c*c turns into a^2 + h^2 at once, so equal values look equal. As an *opaque* generator of a
rational function c stays c, so a Mohr sum keeps its c^3 and a quotient keeps roots in its denominator.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from hashlib import sha256
from math import prod

from flint import fmpq, fmpq_mpoly

from symtruss.algebra.exact import Exact, Rational
from symtruss.algebra.generators import Cosine, Generator, Named, Power, Root, Tangent
from symtruss.algebra.inspection import generators, is_rational, whole
from symtruss.algebra.polynomials import as_fraction, as_function
from symtruss.algebra.rational_function import RationalFunction, coprime, quotient, terms_of, variable
from symtruss.algebra.ring import joined
from symtruss.algebra.roots import IMAGINARY_UNIT, sqrt
from symtruss.algebra.surd import Surd, divide, power, radical
from symtruss.deadline import require_time

Replacement = Callable[[Generator], Exact | None]


def power_generator(base: Exact, exponent: Exact) -> RationalFunction:
    """Gives base^exponent as one generator."""
    return variable(Power(f"({base!r})**({exponent!r})", base, exponent))


def as_opaque(value: Exact) -> Exact:
    """Makes every radical opaque, so that the value is no Surd."""
    if not isinstance(value, Surd):
        return value
    radicals = {g for key in value.terms for g in key}
    return _summed(value, lambda g: variable(g, radicals), lambda coefficient: coefficient)


def named(value: Exact, is_shown: bool = False) -> Exact:
    """Keeps a value in one piece, as a `Named` generator. Takes opaque roots."""
    return value if is_rational(value) else variable(Named(f"named {digest(value, is_shown)}", value, is_shown))


def digest(*values: object) -> str:
    """Gives a short name that is the same for equal values."""
    return sha256(repr(values).encode()).hexdigest()[:24]


def replace_generators(value: Exact, replacement: Replacement) -> Exact:
    """Replaces each generator; `replacement` gives None for one that stays."""
    if isinstance(value, Surd):
        return _summed(
            value,
            lambda g: radical(g) if (new := replacement(g)) is None else new,
            lambda coefficient: replace_generators(coefficient, replacement),
        )
    new = {g: found for g in generators(value) if (found := replacement(g)) is not None}
    if not new:
        return value
    value = as_function(value)
    fractions = [x for x in new.values() if isinstance(x, RationalFunction) and len(x.denominator) > 1]
    if fractions and all(isinstance(g, Tangent) and not isinstance(x, Surd) for g, x in new.items()):
        return _with_fractions(value, new)
    above, below = (_polynomial_at(p, value, new) for p in (value.numerator, value.denominator))
    return divide(above * value.scale, below)


def as_radicals(value: Exact) -> Exact:
    """Makes opaque roots true radicals again, and writes out decays and named values."""
    return replace_generators(value, _as_radical)


@lru_cache(maxsize=4096)
def _as_radical(generator: Generator) -> Exact | None:
    match generator:
        case Root(radicand=radicand):
            return IMAGINARY_UNIT if radicand == -1 else sqrt(radicand)
        case Cosine():
            return radical(generator)
        case Named(value=value):
            return as_radicals(value)
        case Power(base=base, exponent=exponent) if (times := whole(exponent)) is not None:
            return power(as_radicals(base), times)
    return generator.in_radicals()


def collected_by(value: Exact, chosen: Callable[[Generator], bool]) -> dict[Exact, Exact]:
    """Gives the factor of each monomial in the chosen generators, which no denominator may hold. Takes no Surd."""
    if is_rational(value):
        return {1: value} if value else {}
    value = as_function(value)
    ring, rows = value.ring, dict[tuple[int, ...], dict[tuple[int, ...], fmpq]]()
    marks = [chosen(generator) for generator in ring.generators]
    for exponents, coefficient in terms_of(value.numerator * value.scale):
        rest = tuple(0 if mark else e for e, mark in zip(exponents, marks))
        rows.setdefault(tuple(e - other for e, other in zip(exponents, rest)), {})[rest] = coefficient
    return {
        coprime(ring, ring.context.term(1, key)) if any(key) else 1: quotient(
            ring, ring.context.from_dict(row), value.denominator
        )
        for key, row in rows.items()
    }


def _summed(value: Surd, of_radical: Callable[[Generator], Exact], of_coefficient: Callable[[Exact], Exact]) -> Exact:
    total: Exact = 0
    for key, coefficient in value.terms.items():
        term = of_coefficient(coefficient)
        for generator in key:
            term *= of_radical(generator)
        total += term
    return total


def _with_fractions(value: RationalFunction, new: Mapping[Generator, Exact]) -> Exact:
    """Replaces tangents by quotients. Both sides of the line are cleared alike, so that they are cancelled but once."""
    ring = reduce(joined, (x.ring for x in new.values() if isinstance(x, RationalFunction)), value.ring)
    value, powers = value.within(ring), dict[int, list[fmpq_mpoly]]()
    for generator, image in new.items():
        place = ring.generators.index(generator)
        own = image.within(ring) if isinstance(image, RationalFunction) else None
        above, below = (
            (own.numerator * own.scale, own.denominator) if own else (ring.one * as_fraction(image), ring.one)
        )
        highest = max(value.numerator.degrees()[place], value.denominator.degrees()[place])
        powers[place] = [above**k * below ** (highest - k) for k in range(highest + 1)]
    sides = []
    for polynomial in (value.numerator * value.scale, value.denominator):
        groups = _grouped(polynomial, list(powers)).items()
        terms = (
            prod((x[k] for x, k in zip(powers.values(), key)), start=ring.context.from_dict(rest))
            for key, rest in groups
        )
        sides.append(sum(terms, ring.one - ring.one))
        require_time()
    if sides[1].is_zero():
        raise ZeroDivisionError
    return quotient(ring, *sides)


def _grouped(polynomial: fmpq_mpoly, places: list[int]) -> dict[tuple[int, ...], dict[tuple[int, ...], fmpq]]:
    """Sorts the terms of a polynomial by their exponents at these places, and takes those out of them."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for exponents, coefficient in polynomial.terms():
        rest = tuple(0 if i in places else e for i, e in enumerate(exponents))
        groups.setdefault(tuple(int(exponents[i]) for i in places), {})[rest] = coefficient
    return groups


def _polynomial_at(polynomial: fmpq_mpoly, owner: RationalFunction, new: Mapping[Generator, Exact]) -> Exact:
    ring = owner.ring
    rational: dict[str | int, Rational] = {i: x for i, g in enumerate(ring.generators) if is_rational(x := new.get(g))}
    polynomial = polynomial.subs(rational) if rational else polynomial
    places = [i for i, g in enumerate(ring.generators) if g in new and i not in rational]
    if not places:
        return coprime(ring, polynomial)
    total: Exact = 0
    for degrees, terms in _grouped(polynomial, places).items():
        term: Exact = coprime(ring, ring.context.from_dict(terms))
        for place, degree in zip(places, degrees):
            term *= power(new[ring.generators[place]], degree)
        total += term
    return total
