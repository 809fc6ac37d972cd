"""Finds how the formula of a ring behaves as its sectors get ever more: mostly, as the smooth ring or arch does.

Every generator is a power series in 1/n, so the leading terms follow by exact arithmetic.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from flint import fmpq, fmpq_series

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Cosine, Generator, Root, Symbol, Tangent
from symtruss.algebra.inspection import symbols_in, symbols_under
from symtruss.algebra.opaque import as_opaque, as_radicals, collected_by
from symtruss.algebra.polynomials import denominator_of, monomials
from symtruss.algebra.rational_function import variable
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power
from symtruss.deadline import require_time
from symtruss.errors import NoClosedFormError

LENGTHS = (6, 12, 24)  # of the series that are tried


class _Cancelled(Exception):
    """All the terms of a series that were worked out are zero."""


@dataclass(frozen=True)
class Series:
    """This is n^growth (c₀ + c₁/n + c₂/n² + ...), with as many terms as are known."""

    growth: int
    terms: tuple[Exact, ...]

    def __mul__(self, other: Series) -> Series:
        require_time()
        known = range(min(len(self.terms), len(other.terms)))
        products = (sum(self.terms[j] * other.terms[k - j] for j in range(k + 1)) for k in known)
        return Series(self.growth + other.growth, tuple(products))

    def __add__(self, other: Series) -> Series:
        growth = max(self.growth, other.growth)
        first, second = ((0,) * (growth - x.growth) + x.terms for x in (self, other))
        return Series(growth, tuple(x + y for x, y in zip(first, second)))

    def leading(self) -> Series:
        """Drops the terms in front that have cancelled."""
        for zeros, term in enumerate(self.terms):
            if as_radicals(term):
                return Series(self.growth - zeros, self.terms[zeros:])
        raise _Cancelled

    def raised(self, exponent: fmpq) -> Series:
        """Raises it to the power -1, 1/2 or -1/2, by Miller's recurrence."""
        own = self.leading()
        lead = own.terms[0]
        terms = [power(as_opaque(sqrt(as_radicals(lead))) if exponent.q == 2 else lead, int(exponent.p))]
        for k in range(1, len(own.terms)):
            total = sum((exponent * j - (k - j)) * own.terms[j] * terms[k - j] for j in range(1, k + 1))
            terms.append(divide(total, k * lead))
        if (growth := own.growth * exponent).q != 1:
            raise NoClosedFormError("no limit found: the formula grows like a root of the count")
        return Series(int(growth.p), tuple(terms))


class _Expansion:
    def __init__(self, count: str, length: int) -> None:
        self.count, self.length, self._known = count, length, dict[Generator, Series]()

    def _constant(self, value: Exact, growth: int = 0) -> Series:
        return Series(growth, (value, *[0] * (self.length - 1)))

    def of(self, value: Exact) -> Series:
        below = denominator_of(value := as_opaque(value))
        return (self._polynomial(value * below) * self._polynomial(below).raised(fmpq(-1))).leading()

    def _polynomial(self, polynomial: Exact) -> Series:
        terms = []
        for monomial, coefficient in collected_by(polynomial, self._changes).items():
            factors = (self._generator(g) for g, exponent in monomials(monomial)[0][0] for _ in range(exponent))
            terms.append(reduce(Series.__mul__, factors, self._constant(coefficient)))
        return reduce(Series.__add__, terms).leading()

    def _changes(self, generator: Generator) -> bool:
        """The tangent of an angle that grows, as in a tower, stays in the coefficients."""
        if isinstance(generator, Angular):
            return self.count in symbols_in(denominator_of(generator.angle))
        return self.count in symbols_under(generator)

    def _generator(self, generator: Generator) -> Series:
        if generator not in self._known:
            self._known[generator] = self._series_of(generator)
        return self._known[generator]

    def _series_of(self, generator: Generator) -> Series:
        if isinstance(generator, Symbol):
            return self._constant(1, 1)
        if isinstance(generator, Root):
            return self.of(generator.radicand).raised(fmpq(1, 2))
        if isinstance(generator, Cosine):
            return self.of(1 + power(variable(generator.sibling(Tangent)), 2)).raised(fmpq(-1, 2))
        if not isinstance(generator, Tangent):
            raise NoClosedFormError(
                "no limit found: the formula holds a finite sum or a power whose growth is not worked out; `table` "
                f"gives its values at large {self.count}"
            )
        angle = self.of(generator.angle)
        total = term = angle
        for coefficient in fmpq_series([0, 1], prec=self.length + 1).tan().coeffs()[2:]:
            term *= angle
            total += term * self._constant(coefficient)
        return total


def behaviour_of(form: Exact, count: str) -> tuple[int, list[Exact]]:
    """Gives the power of the count that a law grows like, and the coefficients of that and all lower ones down to 0."""
    if not form:
        return 0, [0]
    for length in LENGTHS:
        try:
            series = _Expansion(count, length).of(form)
        except _Cancelled:
            continue
        if count in symbols_in(series.terms[0]):
            raise NoClosedFormError(f"no limit found: its leading term swings with the angle as {count} grows")
        if len(series.terms) > series.growth:
            return series.growth, list(series.terms[: max(series.growth, 0) + 1])
    raise NoClosedFormError("no limit found: the first terms of its series all cancel")
