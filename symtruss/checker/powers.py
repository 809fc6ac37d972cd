"""Values that hold powers to the counts, such as λⁿ, with opaque roots and named values.

A value is zero if it is so as a polynomial in the variables and their powers. `dominance` shows the opposite.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from itertools import product
from math import prod

from flint import ctx, fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Named, Pi, Power, Root, Symbol, Tangent
from symtruss.algebra.inspection import factored, generators, is_rational, sign
from symtruss.algebra.opaque import as_opaque, as_radicals, collected_by, power_generator, replace_generators
from symtruss.algebra.polynomials import monomials, numerator_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power, radical_terms, reciprocal
from symtruss.checker.cell import Rejected
from symtruss.checker.dominance import Branch, is_dominated
from symtruss.checker.form import Form, Number, variable
from symtruss.checker.identities import is_null
from symtruss.checker.values import DEPTHS, Values, depths_in, depths_under

HIGHEST_POWER = 100  # of a base, once the counts are numbers
KINSHIP = (1, -1, 2, -2, 3, -3, 4, -4)  # the powers of a known base as which another is recognised
SAMPLES, BITS = 6, 200
STEP = "#step"  # no symbol of a user can start so


def is_opaque(value: Exact) -> bool:
    held = (g for coefficient in radical_terms(value).values() for g in generators(coefficient))
    return not all(isinstance(g, Symbol | Pi | Tangent) for g in held)


class ChainValues(Values):
    def __init__(self, symbols: Iterable[str]) -> None:
        super().__init__(names := sorted(symbols))
        draw = random.Random(0)
        self._samples = [{x: fmpq(draw.randint(20, 99), draw.randint(20, 99)) for x in names} for _ in range(SAMPLES)]
        self._at_a_sample = Branch(self._samples[0], {})
        self._off_zero: set[tuple[object, ...]] = set()
        self.bases: list[Exact] = []
        self._radicands: list[Exact] = []
        self._kin = cache(self._kin_of)

    def raised(self, base: Exact, exponent: Form) -> Exact:
        if depths_in(base) or self.cell.fraction(exponent):
            raise Rejected("a power needs a whole exponent, and a base that is the same at all counts")
        known, side, times = self._kin(as_opaque(base))
        side = side if side < 0 and self.cell.fraction(exponent.over(2)) else 1
        return power_generator(known, self.exact(exponent.times(times))) * side

    def _kin_of(self, base: Exact) -> tuple[Exact, int, int]:
        """A known base, a sign and an exponent that give this one."""
        if self.vanishes(base):
            raise Rejected("a power of zero is not covered")
        for known, times, side in product(self.bases, KINSHIP, (1, -1)):
            if self.is_zero(base - side * power(known, times)):
                return known, side, times
        self.bases.append(base)
        return base, 1, 1

    def replaced(self, value: Exact, forms: Mapping[int, Form]) -> Exact:
        if is_opaque(value) and depths_in(value):
            raise Rejected("a sum over powers is not covered")
        return super().replaced(value, forms)

    def settled(self, value: Exact) -> Exact:
        """But for the variables inside powers and names."""
        if not is_opaque(value):
            return super().settled(value)
        held = {DEPTHS[g] for g in generators(value) if g in DEPTHS}
        return super().replaced(as_opaque(value), {k: x for k, x in self.cell.pins().items() if k in held})

    def is_at_least_zero(self, value: Exact) -> bool:
        if is_opaque(value):
            raise Rejected("a condition holds a power, a root or a name")
        return super().is_at_least_zero(value)

    def root(self, value: Exact) -> Exact:
        if is_opaque(value) and (depths_in(value) or not self.is_real(value) or sign(value) != 1):
            raise Rejected("it is not evident that a radicand is positive, and the same at all counts")
        if not is_opaque(value):
            return super().root(value)
        for known in self._radicands:  # roots of numbers under a root can hide that two differ by a square
            product_root, held = sqrt(as_radicals(value * known)), generators(value) | generators(known)
            if not any(isinstance(g, Root) and g not in held for g in generators(product_root)):
                return divide(as_opaque(product_root), as_opaque(super().root(known)))
        self._radicands += [value] * any(isinstance(g, Root) and is_rational(g.radicand) for g in generators(value))
        return super().root(value)

    def require_zero(self, value: Exact, fault: str) -> None:
        if not is_opaque(value):
            return super().require_zero(value, fault)
        while not self.is_zero(value):
            if not self._pin(value):
                if self._keeps_off_zero(value):
                    raise self.cell.failure(fault)
                raise Rejected("it cannot be told whether a constant is zero")
        return None

    def _reciprocal(self, value: Exact) -> Exact:
        if not is_opaque(value):
            return super()._reciprocal(value)
        if self.vanishes(value):
            raise self.cell.failure("a denominator vanishes")
        return reciprocal(as_opaque(value))

    def vanishes(self, value: Exact) -> bool:
        if not is_opaque(value):
            return super().vanishes(value)
        return any(map(self._opaque_factor_vanishes, _factors_above(as_opaque(value))))

    def _opaque_factor_vanishes(self, factor: Exact) -> bool:
        if not is_opaque(factor):
            return super().vanishes(factor)
        while not self._keeps_off_zero(factor):
            if self.is_zero(factor):
                return True
            if not self._pin(factor):
                raise Rejected("it cannot be told whether a denominator is zero")
        return False

    def _pin(self, value: Exact) -> bool:
        """Cuts the first value off a range of one of its variables, if any has several. Short ranges come first."""
        ranges = self.cell.ranges
        loose = {x for k in depths_in(value) for x in depths_in(self.exact(self.cell.settled(variable(k))))}
        if loose:
            self.cell.pin(min(loose, key=lambda k: (0, -k) if ranges[k].last else (1, ranges[k].first[0])))
        return bool(loose)

    def is_zero(self, value: Exact) -> bool:
        """True only if it is, throughout the cell. Names that hold a count are opened only where need be."""
        value = as_opaque(value)
        while True:
            if is_rational(value := replace_generators(self.settled(value), self._in_steps)):
                return not value
            if is_rational(value := numerator_of(value)):
                return False
            constants = collected_by(value, _varies).values()
            if all(map(self._may_be_null, constants)) and all(is_null(numerator_of(x)) for x in constants):
                return True
            if (opened := _opened(value)) is value:
                return False
            value = opened

    def _may_be_null(self, constant: Exact) -> bool:
        """Spares the exact test, which is slowest where it fails."""
        with ctx.workprec(BITS):
            return self._at_a_sample.of(constant).contains(0)

    def _in_steps(self, generator: Generator) -> Exact | None:
        """A power as its value at the cell's first point, times one factor for each step along each range."""
        if not isinstance(generator, Power):
            return None
        exponent, pins, found = self.linear(generator.exponent), self.cell.pins(), list[tuple[Exact, Number]]()
        while (depth := exponent.depth) >= 0:
            own = self.cell.ranges[depth]
            if depth not in pins:
                found.append((symbol(f"{STEP} {self.bases.index(generator.base)} {depth}"), exponent[-1] * own.step))
            exponent = exponent.at(own.first)
        found.append((generator.base, exponent[0]))
        if any(times % 1 or not -HIGHEST_POWER <= times <= HIGHEST_POWER for _, times in found):
            raise Rejected("it holds at the counts that were tried, but no identity shows it for all")
        return prod(power(base, int(times)) for base, times in found)

    def _keeps_off_zero(self, value: Exact) -> bool:
        """Returns True only if it is zero nowhere in the cell. That depends on the ranges up to its last variable."""
        depth = max(depths_in(value), default=-1)

        def key() -> tuple[object, ...]:
            return value, self.cell.extent(depth + 1)

        if key() not in self._off_zero and self._is_dominated(value):
            self._off_zero.add(key())  # the test may have cut the ranges
        return key() in self._off_zero

    def _is_dominated(self, value: Exact) -> bool:
        value = as_opaque(value)
        while (opened := _opened(value)) is not value:
            value = opened
        if not value:
            return False
        parts = collected_by(numerator_of(value), _varies).items()
        terms = [
            (monomials(key)[0][0], x) for key, x in parts if not (self._may_be_null(x) and is_null(numerator_of(x)))
        ]
        if not terms:
            return False
        if not all(self.cell.holds(variable(DEPTHS[g])) for monomial, _ in terms for g, _ in monomial if g in DEPTHS):
            return False
        with ctx.workprec(BITS):
            return any(is_dominated(self, terms, sample) for sample in self._samples)


def _varies(generator: Generator) -> bool:
    return bool(depths_under(generator)) or generator.name.startswith(STEP)


def _opened(value: Exact) -> Exact:
    """Writes out the outermost names that hold a variable, but the simplest last. The same value if there are none."""
    held = {g for g in generators(value) if _is_moving(g)}
    chosen = {g for g in held if any(map(_is_moving, generators(g.argument)))} or held
    return replace_generators(value, lambda g: g.argument if g in chosen else None)


def _is_moving(generator: Generator) -> bool:
    return isinstance(generator, Named) and bool(depths_under(generator))


@lru_cache(maxsize=4096)
def _factors_above(value: Exact) -> list[Exact]:
    """A power is never zero."""
    factors = (factor for factor, exponent in factored(value)[1] if exponent > 0)
    return [x for x in factors if len(x.numerator) > 1 or not isinstance(min(generators(x)), Power)]
