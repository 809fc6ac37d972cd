"""Quotients of polynomials in lowest terms."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias, cast

from flint import fmpq, fmpq_mpoly

from symtruss.algebra.cyclotomic import in_least_field
from symtruss.algebra.generators import Generator, Polygonal, Symbol, polygonal
from symtruss.algebra.ring import Field, Ring, joined, places_in, ring_of
from symtruss.deadline import require_time
from symtruss.errors import LimitError

MAX_TERMS = 20_000
MAX_TERM_PAIRS = 10_000_000
ONE = fmpq(1)
RATIONAL = (int, fmpq)
Shape = tuple[str, str]
Term = tuple[tuple[int, ...], fmpq]  # exponents and coefficient
Rational: TypeAlias = int | fmpq
Coefficient: TypeAlias = "Rational | RationalFunction"  # a value without radicals


class RationalFunction:
    """It stands for scale * numerator / denominator, with both polynomials monic and not both constant.

    The scale is kept apart because coordinates and forces are mostly rational multiples of a few
    shapes, and arithmetic on those then touches no polynomial. In a ring with a `field`, the numerator is reduced,
    and the denominator has rational coefficients.
    """

    __slots__ = ("_hash", "_shape", "denominator", "numerator", "ring", "scale")

    def __init__(
        self, ring: Ring, scale: Rational, numerator: fmpq_mpoly, denominator: fmpq_mpoly, shape: Shape | None = None
    ) -> None:
        self.ring = ring
        self.scale = scale
        self.numerator = numerator
        self.denominator = denominator
        self._shape = shape
        self._hash = 0

    @property
    def shape(self) -> Shape:
        """The shape is a key that is equal for rational multiples of one another."""
        if self._shape is None:
            self._shape = (str(self.numerator), str(self.denominator))
        return self._shape

    def rescaled(self, scale: Rational) -> RationalFunction:
        """Gives the same shape with another scale, which must not be zero."""
        return RationalFunction(self.ring, scale, self.numerator, self.denominator, self._shape)

    def generators(self) -> set[Generator]:
        """Gives the generators of its ring that it does hold."""
        degrees = zip(self.ring.generators, self.numerator.degrees(), self.denominator.degrees())
        return {generator for generator, above, below in degrees if above or below}

    def within(self, ring: Ring) -> RationalFunction:
        """Moves it to another ring, which must have all that it holds."""
        if ring is self.ring:
            return self
        above, below, places = self.numerator, self.denominator, places_in(self.ring, ring)
        above = ring.one if above.is_one() else above.project_to_context(ring.context, places)
        below = ring.one if below.is_one() else below.project_to_context(ring.context, places)
        if (own := self.ring.field) and ring.field and own.divisions != ring.field.divisions:
            return cast("RationalFunction", coprime(ring, ring.field.lifted(above, own.divisions) * self.scale, below))
        return RationalFunction(ring, self.scale, above, below, self._shape)

    def in_least_field(self) -> RationalFunction:
        """Moves it to the least field that holds its coefficients, where equal values look equal."""
        if not (field := self.ring.field) or self.numerator.degrees()[field.place] < 1:
            return self
        numbers = field.numbers(self.numerator * self.scale)
        lowered, divisions = in_least_field(list(numbers.values()), field.divisions)
        if divisions == field.divisions:
            return self
        ring = ring_of(frozenset(polygonal(divisions) if isinstance(g, Polygonal) else g for g in self.ring.generators))
        above = sum(map(field.polynomial, lowered, numbers), self.ring.context.constant(0))
        sides = (x.project_to_context(ring.context, places_in(self.ring, ring)) for x in (above, self.denominator))
        return cast("RationalFunction", coprime(ring, *sides))

    def trimmed(self) -> RationalFunction:
        """Moves it to the ring of just the generators that it holds."""
        return self.within(ring_of(frozenset(self.generators())))

    def _aligned(self, other: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
        if self.ring is other.ring:
            return self, other
        ring = joined(self.ring, other.ring)
        return self.within(ring), other.within(ring)

    def __add__(self, other: Coefficient) -> Coefficient:
        if isinstance(other, RATIONAL):
            if not other:
                return self
            return coprime(self.ring, self.numerator * self.scale + self.denominator * other, self.denominator)
        if not isinstance(other, RationalFunction):
            return NotImplemented
        x, y = self._aligned(other)
        if x.denominator == y.denominator:
            if x.numerator == y.numerator:
                scale = x.scale + y.scale
                return x.rescaled(scale) if scale else 0
            return quotient(x.ring, x.numerator * x.scale + y.numerator * y.scale, x.denominator)
        shared = x.denominator.gcd(y.denominator)
        only_x, only_y = x.denominator / shared, y.denominator / shared
        above = _product(x.numerator, only_y) * x.scale + _product(y.numerator, only_x) * y.scale
        above, shared = _cancelled(above, shared)
        return coprime(x.ring, above, _product(_product(only_x, only_y), shared))

    def __mul__(self, other: Coefficient) -> Coefficient:
        if isinstance(other, RATIONAL):
            return (
                RationalFunction(self.ring, self.scale * other, self.numerator, self.denominator, self._shape)
                if other
                else 0
            )
        if not isinstance(other, RationalFunction):
            return NotImplemented
        x, y = self._aligned(other)
        if x.ring.field:
            above = _product(x.numerator, y.numerator) % x.ring.field.modulus * (x.scale * y.scale)
            return quotient(x.ring, above, _product(x.denominator, y.denominator))
        above_x, below_y = _cancelled(x.numerator, y.denominator)
        above_y, below_x = _cancelled(y.numerator, x.denominator)
        above, below = _product(above_x, above_y), _product(below_x, below_y)
        if above.is_one() and below.is_one():
            return x.scale * y.scale
        return RationalFunction(x.ring, x.scale * y.scale, above, below)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> RationalFunction:
        return self.rescaled(-self.scale)

    def __sub__(self, other: Coefficient) -> Coefficient:
        return self + -other

    def __rsub__(self, other: Coefficient) -> Coefficient:
        return -self + other

    def inverse(self) -> RationalFunction:
        """Gives its reciprocal."""
        if self.ring.field:
            return cast("RationalFunction", coprime(self.ring, self.denominator, self.numerator * self.scale))
        return RationalFunction(self.ring, ONE / self.scale, self.denominator, self.numerator)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return False
        if self.ring is not other.ring and self.ring.field and other.ring.field:
            return not self - other
        if self.scale != other.scale:
            return False
        if self.numerator is other.numerator and self.denominator is other.denominator:
            return True
        if self.ring is not other.ring:  # which is quicker than joining the rings
            return self.shape == other.shape
        return bool(self.numerator == other.numerator and self.denominator == other.denominator)

    def __hash__(self) -> int:
        if not self._hash:
            own = self.in_least_field() if self.ring.field else self
            self._hash = hash((own.shape, own.scale.numerator, own.scale.denominator))
        return self._hash

    def __repr__(self) -> str:
        return "({})*({})/({})".format(self.scale, *self.shape)

    def __reduce__(self) -> tuple[object, ...]:
        return from_terms, (self.ring.generators, terms_of(self.numerator * self.scale), terms_of(self.denominator))


def variable(generator: Generator, among: Iterable[Generator] = ()) -> RationalFunction:
    """Gives the generator as a value. Values that will meet are quicker when made `among` each other."""
    ring = ring_of(frozenset((generator, *among)))
    polynomial = ring.context.gen(ring.generators.index(generator))
    return RationalFunction(ring, 1, polynomial, ring.one, (str(polynomial), "1"))


def symbol(name: str, among: Iterable[str] = ()) -> RationalFunction:
    """Gives the symbol of this name as a value."""
    return variable(Symbol(name), map(Symbol, among))


def coprime(ring: Ring, above: fmpq_mpoly, below: fmpq_mpoly | None = None) -> Coefficient:
    """Gives above / below, for polynomials without a common factor."""
    below = ring.one if below is None else below
    if ring.field:
        above, below = _reduced(ring.field, above, below)
    if above.is_zero():
        return 0
    lead, lead_below = above.leading_coefficient(), below.leading_coefficient()
    if len(above) == 1 and above.is_constant() and below.is_constant():
        return lead / lead_below
    return RationalFunction(ring, lead / lead_below, above / lead, below if lead_below == 1 else below / lead_below)


def quotient(ring: Ring, above: fmpq_mpoly, below: fmpq_mpoly) -> Coefficient:
    """Gives above / below in lowest terms."""
    return coprime(ring, *_cancelled(above, below))


def terms_of(polynomial: fmpq_mpoly) -> list[Term]:
    """Lists the exponents and coefficient of each term, the leading one first."""
    return [(tuple(map(int, exponents)), coefficient) for exponents, coefficient in polynomial.terms()]


def from_terms(generators: tuple[Generator, ...], above: Iterable[Term], below: Iterable[Term]) -> Coefficient:
    """Undoes `terms_of`, for sorted generators and a coprime pair."""
    ring = ring_of(frozenset(generators))
    return coprime(ring, ring.context.from_dict(dict(above)), ring.context.from_dict(dict(below)))


def _reduced(field: Field, above: fmpq_mpoly, below: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Reduces a quotient by the minimal polynomial, and makes the coefficients of its denominator rational."""
    if below.degrees()[field.place] < 1:
        reduced = above % field.modulus
        return (above, below) if reduced == above else _cancelled(reduced, below)
    if (below := below % field.modulus).is_zero():
        raise ZeroDivisionError
    cofactor = field.cofactor(below)
    return _cancelled(_product(above, cofactor) % field.modulus, _product(below, cofactor) % field.modulus)


def _cancelled(above: fmpq_mpoly, below: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if below.is_one() or above.is_one():
        return above, below
    common = above.gcd(below)
    return (above, below) if common.is_one() else (above / common, below / common)


def _product(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    if second.is_one():
        return first
    if first.is_one():
        return second
    if len(first) > 20:
        require_time()
    if len(first) * len(second) > MAX_TERM_PAIRS or len(product := first * second) > MAX_TERMS:
        raise LimitError(
            f"an exact expression grows past the limit of {MAX_TERMS:,} terms; give symbols values with --set, or "
            "use `solve`, which can give digits"
        )
    return product
