"""Exact values that hold the variables of a cell: where they vanish, their signs and their roots.

Symbols are positive and *general*: a value counts as not zero at given counts unless it is zero for all values of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from math import comb, prod
from typing import Any

from flint import fmpq

from symtruss.algebra.exact import Exact, Rational
from symtruss.algebra.generators import Generator, Pi, Polygonal, Root, Symbol, Tangent
from symtruss.algebra.inspection import factored, generators, is_rational, sign, symbols_in, symbols_under
from symtruss.algebra.opaque import collected_by
from symtruss.algebra.polynomials import as_fraction, degree, monomials
from symtruss.algebra.rational_function import RationalFunction, coprime, quotient
from symtruss.algebra.ring import joined, ring_of
from symtruss.algebra.roots import root_generator, sqrt
from symtruss.algebra.surd import Surd, divide, norm, power, radical, radical_terms, reciprocal
from symtruss.algebra.trigonometry import PI, cos_sin, require_independent_angles, tan
from symtruss.checker.cell import MOST_VARIABLES, Cell, Rejected
from symtruss.checker.form import Form, Number, form_of
from symtruss.deadline import require_time
from symtruss.errors import LimitError

SPARE = MOST_VARIABLES  # one more variable, which belongs to no range
VARIABLES = [Symbol(f"#{depth:02}") for depth in range(SPARE + 1)]  # no symbol of a user can have such a name
DEPTHS: dict[Generator, int] = {each: depth for depth, each in enumerate(VARIABLES)}
HIGHEST_DEGREE = 200
MOST_NEW_TERMS = 2_000_000  # that one substitution might make
TOO_LARGE = f"an expression is past the limit of degree {HIGHEST_DEGREE}, or of {MOST_NEW_TERMS:,} new terms"


def rational(number: Number) -> Rational:
    return number if isinstance(number, int) else fmpq(number.numerator, number.denominator)


def number_of(value: Exact) -> Number:
    return Fraction(int(as_fraction(value).p), int(as_fraction(value).q))


@lru_cache(maxsize=4096)
def depths_in(value: Exact) -> set[int]:
    """Of the variables that it holds, under roots too."""
    return {depth for g in generators(value) for depth in depths_under(g)}


@lru_cache(maxsize=4096)
def depths_under(generator: Generator) -> set[int]:
    return {DEPTHS[generator]} if generator in DEPTHS else {x for part in generator.parts for x in depths_in(part)}


def powers_of(depth: int, polynomial: Exact) -> dict[int, Exact]:
    """The coefficient of each power of a variable."""
    return {degree(x): c for x, c in collected_by(polynomial, VARIABLES[depth].__eq__).items()}


class Values:
    def __init__(self, symbols: Iterable[str]) -> None:
        self.cell = Cell()
        self.ring = ring_of(frozenset([*map(Symbol, symbols), *VARIABLES]))  # arithmetic is quick within one ring
        self._variables = [self.ring.context.gen(self.ring.generators.index(each)) for each in VARIABLES]
        self.polynomial = cache(self._polynomial)
        self._projected = cache(lambda form, ring: self.polynomial(form).project_to_context(ring.context))
        # Neither is negative. Each is stated with the claim, and nothing else is assumed of the symbols.
        self.assumed: list[Exact] = []  # by the condition `valid`
        self.provisos: list[Exact] = []  # in the symbols alone, or the structure and its load would not exist
        self.exact, self.form, self.factors = cache(self._exact), cache(self._form), cache(self._factors)
        self._composed = lru_cache(maxsize=4096)(self._composed_with)  # each case of the counts meets the same terms
        self._radical = cache(lambda radicand: radical(root_generator(radicand)))

    def assume(self, margin: Exact) -> None:
        if not isinstance(margin, Surd):
            self.assumed.append(margin)

    def provide(self, value: Exact) -> None:
        """Makes it a condition of the claims that this value of the symbols is positive, unless that is evident."""
        if not (self.is_real(value) and (sign(value) == 1 or _is_square(value) or value in self.provisos)):
            self.provisos.append(value)

    def adopted(self, value: Exact) -> Exact:
        return value.within(joined(value.ring, self.ring)) if isinstance(value, RationalFunction) else value

    def _polynomial(self, form: Form) -> Any:
        return sum((x * rational(c) for x, c in zip(self._variables, form[1:]) if c), self.ring.one * rational(form[0]))

    def _exact(self, form: Form) -> Exact:
        return coprime(self.ring, self.polynomial(form))

    def _form(self, value: Exact) -> Form | None:
        """None unless it is linear in the variables, with numbers as coefficients."""
        if isinstance(value, Surd) or generators(value) - DEPTHS.keys() or degree(value) > 1:
            return None
        if isinstance(value, RationalFunction) and not value.denominator.is_one():
            return None
        terms = {DEPTHS[monomial[0][0]] if monomial else -1: number_of(c) for monomial, c in monomials(value)}
        return form_of(terms.get(depth, 0) for depth in range(-1, max(terms, default=-1) + 1))

    def linear(self, value: Exact) -> Form:
        """Short ranges are taken value by value if that makes it linear."""
        while (form := self.form(value)) is None and (form := self.form(value := self.settled(value))) is None:
            ranges = ((depth, self.cell.ranges[depth]) for depth in sorted(depths_in(value)))
            short = [(x.last - x.first, depth) for depth, x in ranges if x.last and (x.last - x.first).depth < 0]
            if not short:
                raise Rejected("an index, a range or a condition is not linear in the counts and indices")
            self.cell.pin(min(short)[1])
        return form

    def replaced(self, value: Exact, forms: Mapping[int, Form]) -> Exact:
        """With these forms in place of variables."""
        if isinstance(value, Surd):
            return sum(
                prod((self._root_with(g, forms) for g in key), start=self.replaced(coefficient, forms))
                for key, coefficient in value.terms.items()
            )
        if not isinstance(value, RationalFunction) or not forms:
            return value
        return self._composed(value, *forms.items())

    def _composed_with(self, value: RationalFunction, *forms: tuple[int, Form]) -> Exact:
        require_time()
        ring = joined(value.ring, self.ring)
        value, images, terms = value.within(ring), list(_generators_of(ring)), 1
        degrees = list(map(max, value.numerator.degrees(), value.denominator.degrees()))
        for depth, form in forms:
            if degrees[place := ring.generators.index(VARIABLES[depth])]:
                images[place] = self._projected(form, ring)
                terms *= comb(int(degrees[place]) + max(len(images[place]), 1) - 1, int(degrees[place]))
        if max(degrees) > HIGHEST_DEGREE or terms * (len(value.numerator) + len(value.denominator)) > MOST_NEW_TERMS:
            raise LimitError(TOO_LARGE)
        above, below = (x if x.is_one() else x.compose(*images) for x in (value.numerator, value.denominator))
        return quotient(ring, above, below) * value.scale

    def _root_with(self, root: Generator, forms: Mapping[int, Form]) -> Exact:
        return self.root(self.replaced(root.argument, forms)) if depths_under(root) & forms.keys() else radical(root)

    def settled(self, value: Exact) -> Exact:
        """Without the variables that have one value."""
        if not (depths := depths_in(value)):
            return value
        return self.replaced(value, {depth: x for depth, x in self.cell.pins().items() if depth in depths})

    def pinned(self, value: Exact) -> Exact:
        """The last resort: the cell shrinks to the first value of the last variable that the value holds."""
        if not (depths := depths_in(value)) or SPARE in depths:
            raise Rejected("the sign of an expression depends on the symbols, or is hidden in its roots")
        self.cell.pin(depth := max(depths))
        return self.settled(self.replaced(value, {depth: self.cell.ranges[depth].first}))

    def _factors(self, value: Exact) -> tuple[Exact, list[tuple[Exact, int]]]:
        """What holds no variable, and the irreducible factors that do, with their exponents. Takes no Surd."""
        if isinstance(value, RationalFunction) and max(degree(value), degree(value.inverse())) > HIGHEST_DEGREE:
            raise LimitError(TOO_LARGE)
        scale, factors = factored(value)
        fixed = prod((power(factor, exponent) for factor, exponent in factors if not depths_in(factor)), start=scale)
        return fixed, [(factor, exponent) for factor, exponent in factors if depths_in(factor)]

    def vanishes(self, value: Exact) -> bool:
        """True if it is zero throughout the cell, and False if it is zero nowhere in it."""
        if form := self.form(value):
            return self.cell.is_zero(form)
        if is_rational(value := self.settled(value)):
            return not value
        if all(isinstance(g, Symbol) and g not in DEPTHS for g in generators(value)):
            return False
        if isinstance(value, Surd):
            if all(map(self.vanishes, value.terms.values())):
                return True
            return self.vanishes(norm(value)) and self.vanishes(self.pinned(value))
        require_independent_angles([value])
        fixed, factors = self.factors(value)
        if not _are_independent(generators(fixed)) and not sign(fixed):
            raise Rejected("it cannot be told whether a constant is zero")
        return any(self._factor_vanishes(factor) for factor, exponent in factors if exponent > 0)

    def is_zero_throughout(self, value: Exact) -> bool:
        """True only if it is. Where nothing rests on the opposite, this may spare telling where it vanishes."""
        return self.vanishes(value)

    def is_null(self, vector: Iterable[Exact]) -> bool:
        """Does for a vector what `vanishes` does for a value."""
        return all(map(self.vanishes, vector))

    def angular(self, function: str, angle: Exact) -> Exact:
        """Gives the sine, cosine or tangent of an angle that is constant, or has a period."""
        if turns := self.form(divide(angle, 2 * PI)):
            angle = 2 * PI * rational(self.cell.fraction(turns))
        if depths_in(angle):
            raise Rejected(f"{function} of a count or an index is not covered")
        return tan(angle) if function == "tan" else cos_sin(angle)[function == "sin"]

    def _factor_vanishes(self, factor: Exact) -> bool:
        if form := self.form(factor):
            return self.cell.is_zero(form)
        if any(map(is_free, held := generators(factor))):
            parts = sorted(collected_by(factor, is_free).values(), key=degree)
            # One part of an evident sign settles it, however hard the others would be.
            plain = (x for x in parts if generators(x) <= {*VARIABLES[:SPARE]})
            if any(self.is_positive(x) or self.is_positive(-x) for x in plain):
                return False
            return all(map(self.vanishes, parts))
        if len(held) == 1:  # irreducible and not linear, so it has no rational zero
            return False
        return not (self.is_positive(factor) or self.is_positive(-factor)) and self.vanishes(self.pinned(factor))

    def require_zero(self, value: Exact, fault: str) -> None:
        """Unlike `vanishes`, it need not understand a value that is not zero: one point shows that."""
        if value and (value := self.settled(value)):
            while value and depths_in(value):
                if all(map(self.vanishes, radical_terms(value).values())):
                    return
                value = self.pinned(value)
            if value:
                raise self.cell.failure(fault, value)

    def reciprocal(self, value: Exact) -> Exact:
        """Every division by something that holds a variable comes here, so no denominator vanishes in the cell."""
        known = self.cell.ranges[max(depths)].answers if (depths := depths_in(value)) else {}
        if value not in known:
            known[value] = self._reciprocal(value)
        return known[value]

    def _reciprocal(self, value: Exact) -> Exact:
        if self.vanishes(value):
            raise self.cell.failure("a denominator vanishes")
        if isinstance(value, Surd) and self.vanishes(norm(value)):  # a conjugate vanishes, so a variable was pinned
            value = self.settled(value)
            if depths_in(value):
                return self.reciprocal(self.pinned(value))
        return reciprocal(value)

    def is_at_least_zero(self, value: Exact) -> bool:
        if form := self.form(value):
            return self.cell.holds(form)
        if self.vanishes(value := self.settled(value)):
            return True
        side = self.side(value)
        return self.is_at_least_zero(self.pinned(value)) if side is None else side > 0

    def side(self, value: Exact) -> int | None:
        """The sign wherever it is not zero; None if that is not evident."""
        if not self.is_real(value):
            return None
        if not depths_in(value):
            return sign(value) or (1 if value in self.provisos else self._side_of_factor(value))
        if isinstance(value, Surd):
            sides = {self.side(x) for x in value.terms.values()}
            return sides.pop() if len(sides) == 1 and all(isinstance(g, Root) for x in value.terms for g in x) else None
        fixed, factors = self.factors(value)
        odd = (self._side_of_factor(factor) for factor, exponent in factors if exponent % 2)
        return prod(side or 0 for side in (self.side(fixed), *odd)) or None

    def is_real(self, value: Exact) -> bool:
        """Whether it evidently is. An imaginary root has no sign and no size, and no law may be chosen by one."""
        if is_rational(value) or (isinstance(value, RationalFunction) and value.ring.is_plain):
            return True
        held = generators(value)
        radicands = (g.radicand for g in held if isinstance(g, Root))
        return all(self.is_real(x) for g in held for x in g.parts) and all(
            self.side(x) == 1 or _is_square(x) for x in radicands
        )

    def absolute(self, value: Exact) -> Exact:
        if form := self.form(value):
            return value if self.cell.holds(form) else -value
        if not self.is_real(value):
            raise Rejected("an absolute value is taken of something that may be imaginary")
        side = None if depths_in(value) else self.side(value)
        return value * side if side else self.root(value * value)

    def _side_of_factor(self, factor: Exact) -> int | None:
        if SPARE in depths_in(factor) or isinstance(factor, Surd):
            return None
        if form := self.form(factor):
            return 1 if self.cell.holds(form) else -1
        known = [*self.assumed, *(x for x in self.provisos if not isinstance(x, Surd))]
        if not depths_in(factor):  # what is found of a constant must hold in every cell
            known = [x for x in known if not depths_in(x)]
        for side in (1, -1):
            rests = (side * factor - x * share for x in known for share in _shares(side * factor, x))
            if self.is_positive(side * factor, False) or any(self.is_positive(x, False) for x in rests):
                return side
        return None

    def is_positive(self, polynomial: Exact, strictly: bool = True) -> bool:
        """True only if it is: counted from one end of each range, it has no coefficient of the wrong sign."""
        if not (depths := depths_in(polynomial)):
            return sign(polynomial) in ((1,) if strictly else (0, 1))
        own, depth = self.cell.ranges[max(depths)], max(depths)
        distance = form_of([0] * (depth + 1) + [1])
        for start in (own.first + distance, *([own.last - distance] if own.last else [])):
            powers = {0: 0} | powers_of(depth, self.replaced(polynomial, {depth: start}))
            if all(self.is_positive(x, strictly and not exponent) for exponent, x in powers.items()):
                return True
        ends = (self.replaced(polynomial, {depth: end}) for end in (own.first, own.last) if end)
        is_concave = max(powers) == 1 or (max(powers) == 2 and self.is_positive(-powers[2], False))
        return bool(own.last) and is_concave and all(self.is_positive(x, strictly) for x in ends)

    def to_power(self, base: Exact, exponent: Exact) -> Exact:
        """For an exponent that holds variables."""
        raise Rejected("a power whose exponent holds a count or an index is not covered")

    def root(self, value: Exact) -> Exact:
        """A factor leaves the root, or gets a root of its own, only if its sign is evident."""
        if isinstance(value, Surd) and (depths_in(value) or not self.is_real(value)):
            return self._radical(value)
        fixed, factors = (value, []) if isinstance(value, Surd) else self.factors(value)
        outside: Exact = 1
        inside: Exact = 1
        for factor, exponent in factors:
            if side := self._side_of_factor(factor):
                outside *= power(side * factor, exponent // 2) * (self._radical(side * factor) if exponent % 2 else 1)
                fixed *= side if exponent % 2 else 1
            else:
                outside, inside = outside * power(factor, exponent // 4 * 2), inside * power(factor, exponent % 4)
        if inside != 1:
            side = sign(fixed)
            return outside * (
                _sqrt(side * fixed) * self._radical(side * inside) if side else self._radical(fixed * inside)
            )
        if sign(fixed) != -1:
            return outside * _sqrt(fixed)
        if not self.vanishes(value):
            raise self.cell.failure("a root is taken of a negative value")
        return 0


_sqrt = lru_cache(maxsize=4096)(sqrt)
_generators_of = lru_cache(maxsize=64)(lambda ring: ring.context.gens())


def _is_square(value: Exact) -> bool:
    """Tells whether it is the radicand of an absolute value."""
    if isinstance(value, Surd) or depths_in(value):
        return False
    scale, factors = factored(value)
    return scale > 0 and all(exponent % 2 == 0 for _, exponent in factors)


def is_free(generator: Generator) -> bool:
    """Whether no polynomial equation ties it to the others."""
    is_general_angle = isinstance(generator, Tangent) and bool(symbols_under(generator))
    return generator not in DEPTHS and (isinstance(generator, Symbol | Pi) or is_general_angle)


def _are_independent(held: set[Generator]) -> bool:
    """Tells whether a polynomial in these is zero only if it looks so.

    The numbers of a polygon have one form. The tangent of one rational is transcendental, but may depend on π.
    """
    numbers = [g for g in held if not is_free(g) and not isinstance(g, Polygonal)]
    if not numbers:
        return True
    is_tangent = len(numbers) == 1 and isinstance(numbers[0], Tangent) and is_rational(numbers[0].argument)
    return is_tangent and not any(isinstance(g, Pi) for g in held)


def _shares(polynomial: Exact, assumed: Exact) -> list[Exact]:
    """The positive multiples of an assumption that cancel one of its terms."""
    terms = dict(monomials(polynomial))
    ratios = (terms.get(monomial, 0) / c for monomial, c in monomials(assumed) if symbols_in(assumed))
    return list(dict.fromkeys(x for x in ratios if x > 0))
