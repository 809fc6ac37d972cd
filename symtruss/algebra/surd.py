"""Sums of square roots with rational-function coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import lcm
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from symtruss.algebra.cyclotomic import lifted, square_root
from symtruss.algebra.generators import Cosine, Generator, Root, Tangent, polygonal
from symtruss.algebra.rational_function import MAX_TERMS, ONE, RationalFunction, coprime, variable
from symtruss.algebra.ring import ring_of
from symtruss.deadline import require_time
from symtruss.errors import LimitError, NotExact

Radicals = frozenset[Generator]
NO_RADICALS: Radicals = frozenset()
_COEFFICIENT = (int, fmpq, RationalFunction)


class Surd:
    """A surd maps each product of distinct radicals to its coefficient.

    Roots of primes and of irreducible polynomials are independent, so zero has one form. Nested
    roots and absolute values may hide a relation. Then `inverse` meets a zero divisor and refuses,
    so a quantity that was divided by is certainly not zero, and a rank is never wrong.
    """

    __slots__ = ("terms",)

    def __init__(self, terms: dict[Radicals, Exact]) -> None:
        self.terms = terms

    def __add__(self, other: Exact) -> Exact:
        if not isinstance(other, (Surd, *_COEFFICIENT)):
            return NotImplemented
        return collected([*self.terms.items(), *radical_terms(other).items()])

    def __mul__(self, other: Exact) -> Exact:
        if isinstance(other, _COEFFICIENT):
            terms = {key: value * other for key, value in self.terms.items()}
            return collected(terms.items()) if divisions_of(other) else Surd(terms) if other else 0
        if not isinstance(other, Surd):
            return NotImplemented
        if len(self.terms) * len(other.terms) > 10 * MAX_TERMS:
            raise LimitError("an exact expression holds too many different square roots")
        products: list[tuple[Radicals, Exact]] = []
        for left, x in self.terms.items():
            if len(other.terms) > 20:
                require_time()
            for right, y in other.terms.items():
                product = x * y
                for radical in left & right:
                    product *= square_of(radical)
                if isinstance(product, Surd):
                    products.extend(radical_terms(product * collected([(left ^ right, 1)])).items())
                else:
                    products.append((left ^ right, product))
        return collected(products)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd({key: -value for key, value in self.terms.items()})

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __rsub__(self, other: Exact) -> Exact:
        return -self + other

    def conjugate(self) -> Surd:
        """Negates the outermost radical, so that the product of the two sums is free of it."""
        outermost = max((radical for key in self.terms for radical in key), key=lambda r: (_depth(r), r))
        return Surd({key: -value if outermost in key else value for key, value in self.terms.items()})

    def inverse(self) -> Exact:
        """Gives its reciprocal. Raises NotExact if a hidden relation may make it zero."""
        conjugate = self.conjugate()
        norm = self * conjugate
        if not norm:
            names = ", ".join(sorted({radical.name for key in self.terms for radical in key}))
            raise NotExact(f"cannot decide exactly whether a combination of {names} is zero")
        return conjugate * reciprocal(norm)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __repr__(self) -> str:
        terms = ("*".join([f"({value!r})", *sorted(r.name for r in key)]) for key, value in self.terms.items())
        return " + ".join(sorted(terms))


Exact: TypeAlias = int | fmpq | RationalFunction | Surd


def radical_terms(value: Exact) -> dict[Radicals, Exact]:
    """Gives the coefficient of each product of radicals, for any value."""
    if isinstance(value, Surd):
        return value.terms
    return {NO_RADICALS: value} if value else {}


def collected(terms: Iterable[tuple[Radicals, Exact]]) -> Exact:
    """Adds terms up to a value of the simplest type that fits."""
    sums: dict[Radicals, Exact] = {}
    for key, value in terms:
        sums[key] = sums[key] + value if key in sums else value
    sums = {key: value for key, value in sums.items() if value}
    if not sums.keys() - {NO_RADICALS}:
        return sums.get(NO_RADICALS, 0)
    if divisions := [found for value in sums.values() if (found := divisions_of(value))]:
        for generator in sorted(
            {g for key in sums for g in key}
        ):  # a root that the field holds is no radical beside it
            if number := radical_in_field(generator, lcm(*divisions)):
                return collected((key - {generator}, x * number if generator in key else x) for key, x in sums.items())
    return Surd(sums)


def divisions_of(value: Exact) -> int:
    """Gives the N of the field of cos(π/N) that its coefficients need, or 0 if they are rational."""
    if not isinstance(value, RationalFunction) or not (field := value.ring.field):
        return 0
    return field.divisions if value.numerator.degrees()[field.place] > 0 else 0


def of_field(number: fmpq_poly, divisions: int) -> Exact:
    """Gives a polynomial in 2 cos(π/divisions) as a value."""
    ring = ring_of(frozenset([polygonal(divisions)]))
    return coprime(ring, ring.context.from_dict({(k,): c for k, c in enumerate(number.coeffs()) if c}))


def root_in_field(value: Exact, divisions: int) -> Exact | None:
    """Gives the positive square root of a number, if it lies in the field of cos(π/divisions) or its own."""
    total: Exact = 0
    for key, term in radical_terms(value).items():
        for generator in key:
            if (number := radical_in_field(generator, divisions)) is None:
                return None
            term *= number
        total += term
    if isinstance(total, Surd) or not total:
        return None
    if isinstance(total, RationalFunction):
        if not (field := (total := total.trimmed()).ring.field) or len(total.ring.generators) > 1:
            return None
        (own,), divisions = field.numbers(total.numerator * total.scale).values(), lcm(divisions, field.divisions)
        root = square_root(lifted(own, field.divisions, divisions), divisions)
    else:
        root = square_root(fmpq_poly([total]), divisions)
    return None if root is None else of_field(root, divisions)


@lru_cache(maxsize=4096)
def radical_in_field(generator: Generator, divisions: int) -> Exact | None:
    """Gives a radical as a number of the field of cos(π/divisions), if it is one."""
    if not isinstance(generator, Root) or (type(generator.radicand) is int and divisions % generator.radicand):
        return None  # the root of a prime is in the field only if that divides N
    if isinstance(generator.radicand, Surd):  # as in sin 36°, beside a factor such as √2
        return root_in_field(generator.radicand, lcm(divisions, 4))
    return root_in_field(generator.radicand, divisions)


def radical(generator: Generator) -> Surd:
    """Gives a root or a cosine as a radical."""
    return Surd({frozenset([generator]): 1})


def square_of(generator: Generator) -> Exact:
    """Gives the square of a radical."""
    if isinstance(generator, Cosine):
        tangent = variable(generator.sibling(Tangent))
        return reciprocal(1 + tangent * tangent)
    return generator.argument


def reciprocal(value: Exact) -> Exact:
    """Gives 1/value."""
    return value.inverse() if isinstance(value, RationalFunction | Surd) else ONE / value


def divide(above: Exact, below: Exact) -> Exact:
    """Divides exactly, also one int by another."""
    if type(above) is int and type(below) is int:
        whole, rest = divmod(above, below)
        return fmpq(above, below) if rest else whole
    return above * reciprocal(below)


def power(base: Exact, exponent: int) -> Exact:
    """Raises a value to a whole exponent, by repeated squaring."""
    if exponent < 0:
        return power(reciprocal(base), -exponent)
    if isinstance(base, int | fmpq):
        return base**exponent
    if exponent < 2:
        return base if exponent else 1
    half = power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


def norm(value: Exact) -> Exact:
    """Gives a multiple of the value that holds no radical."""
    while isinstance(value, Surd):
        value = value * value.conjugate()
    return value


def _depth(generator: Generator) -> int:
    inner = [r for key in radical_terms(square_of(generator)) for r in key]
    return 1 + max(map(_depth, inner), default=0)
