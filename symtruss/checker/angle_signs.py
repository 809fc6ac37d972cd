"""Shows that a polynomial in the tangents of a ring vanishes at no count."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from flint import arb, ctx, fmpq, fmpq_series

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Symbol, Tangent
from symtruss.algebra.inspection import Enclosure, enclose, generators, symbols_in, symbols_under
from symtruss.algebra.opaque import collected_by, replace_generators
from symtruss.algebra.polynomials import coefficients_in, denominator_of, monomials, numerator_of
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import divide, power
from symtruss.checker.values import VARIABLES
from symtruss.deadline import require_time

ORDERS = 10  # of a series
LONGEST_SCAN = 3000  # counts that are taken one by one
BITS = 300
COUNT, UNIT, GAIN = VARIABLES[0], Symbol("#unit"), Symbol("#gain")


def leading_terms(polynomial: Exact, basic: Exact) -> Iterator[Exact]:
    """Goes through its first coefficients as a power series in an angle such as α.

    Wherever one of them is not zero, nor is the polynomial for general α.
    """
    angle = next((g for g, e in monomials(basic)[0][0] if isinstance(g, Symbol) and e == 1), None)
    if angle is None:
        return
    series: dict[Generator, list[Exact]] = {angle: [0, 1]}
    for generator in generators(polynomial) - {angle}:
        if angle.name in symbols_under(generator):
            rate = divide(generator.argument, variable(angle))
            if not isinstance(generator, Tangent) or angle.name in symbols_in(rate):
                return
            series[generator] = [c * power(rate, k) for k, c in enumerate(_tangent_series())]
    total: list[Exact] = [0] * ORDERS
    for monomial, coefficient in collected_by(polynomial, series.__contains__).items():
        term: list[Exact] = [coefficient]
        for generator, exponent in monomials(monomial)[0][0]:
            for _ in range(exponent):
                term = _times(term, series[generator])
        total = [x + y for x, y in zip(total, [*term, *[0] * ORDERS])]
    yield from total


def _tangent_series() -> list[fmpq]:
    return fmpq_series([0, 1], prec=ORDERS).tan().coeffs()


def _times(first: list[Exact], second: list[Exact]) -> list[Exact]:
    require_time()
    product: list[Exact] = [0] * ORDERS
    for i, x in enumerate(first):
        for j, y in enumerate(second[: ORDERS - i] if x else ()):
            product[i + j] += x * y
    return product


class _Beyond(Enclosure):
    """Encloses a value at all counts from one on, where the unit u is at most `largest` and tan u is gain · u."""

    def __init__(self, largest: arb) -> None:
        super().__init__({}, {})
        self.ranges: dict[Generator, arb] = {UNIT: largest.union(arb(0)), GAIN: (largest.tan() / largest).union(arb(1))}

    def generator(self, generator: Generator) -> arb:
        return self.ranges[generator] if generator in self.ranges else super().generator(generator)


@lru_cache(maxsize=4096)
def signs_along(polynomial: Exact, unit: Exact, first: int, last: int | None, step: int) -> set[int]:
    """Gives the signs that a polynomial in the count and the tangent of the unit may have over a range of counts.

    Early counts are taken one by one, until one interval holds for all the rest. The unit falls as the count grows.
    """
    offset, _ = coefficients_in(COUNT, denominator_of(unit))
    images: dict[Generator, Exact] = {COUNT: divide(unit * denominator_of(unit), variable(UNIT)) - offset}
    for generator in generators(polynomial):
        if isinstance(generator, Tangent) and generator.angle == unit:
            images[generator] = variable(UNIT) * variable(GAIN)
        elif generator != COUNT and symbols_under(generator):
            return {-1, 0, 1}
    in_unit = replace_generators(polynomial, images.get)
    lowest = next(k for k, x in enumerate(coefficients_in(UNIT, numerator_of(in_unit))) if x)
    rest = divide(in_unit * denominator_of(in_unit), power(variable(UNIT), lowest))  # powers of the unit have no say
    found: set[int] = set()
    for count in range(first, first + LONGEST_SCAN * step, step):
        if last is not None and count > last:
            return found
        require_time()
        size = enclose(unit, {COUNT.name: count}, BITS)
        with ctx.workprec(BITS):
            if size > 0 and size < arb.pi() / 2 and (side := _sign(_Beyond(size).of(rest))):
                return found | {side}
        found.add(_sign(enclose(polynomial, {COUNT.name: count}, BITS)))
        if 0 in found:
            break
    return {-1, 0, 1}


def _sign(interval: arb) -> int:
    return 1 if interval > 0 else -1 if interval < 0 else 0
