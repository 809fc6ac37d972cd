"""Writes many values quickly. Those that differ in their numbers alone are written through one stencil."""

import re
from collections.abc import Callable
from functools import reduce
from typing import Generic, TypeVar

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_under
from symtruss.algebra.rational_function import RationalFunction, quotient

LATE = 3  # values of one kind that are written in full, before it is worth a stencil
MOST_TERMS = 30
LONG = 36  # characters
PRIMES = [p for p in range(10_007, 10_500) if all(p % q for q in range(2, 103))]  # they stand in for the numbers


Written = TypeVar("Written", bound=str | None)  # a writer may give None for a missing value


class Stencils(Generic[Written]):
    """Gives what `write` would. Each stencil is cut from its text for a stand-in, and is tried on a true value."""

    def __init__(self, write: Callable[[Exact | None], Written]) -> None:
        self.write = write
        self._seen: dict[object, int] = {}
        self._stencils: dict[object, str | None] = {}

    def __call__(self, value: Exact | None) -> Written | str:
        if type(value) is not RationalFunction or len(value.numerator) > MOST_TERMS or value.ring.field:
            return self.write(value)
        coefficients = value.numerator.coeffs()
        content = reduce(fmpq.gcd, coefficients)
        scale = content * value.scale
        numbers = [int(scale.p), int(scale.q), *[int((x / content).p) for x in coefficients]]
        shape = tuple([x if -1 <= x <= 1 else 2 if x > 0 else -2 for x in numbers])
        kind = value.ring, tuple(value.numerator.monoms()), str(value.denominator), shape
        if stencil := self._stencils.get(kind):
            filled = stencil.format(*map(abs, numbers))
            return self.write(value) if len(filled) > LONG and _is_a_number(value) else filled  # perhaps as decimals
        text, self._seen[kind] = self.write(value), self._seen.get(kind, 0) + 1
        if self._seen[kind] == LATE:
            stencil = self._cut(value, shape)
            self._stencils[kind] = stencil if stencil.format(*map(abs, numbers)) == text else None
        return text

    def _cut(self, value: RationalFunction, shape: tuple[int, ...]) -> str:
        above, below, *weights = (x if -1 <= x <= 1 else x // 2 * prime for x, prime in zip(shape, PRIMES))
        numerator = value.ring.context.from_dict(dict(zip(value.numerator.monoms(), weights)))
        text = str(self.write(quotient(value.ring, numerator * fmpq(above, below), value.denominator)))
        places = {str(prime): f"{{{place}}}" for place, prime in enumerate(PRIMES[: len(shape)])}
        return re.sub(r"\d+|[{}]", lambda x: x[0] * 2 if x[0] in "{}" else places.get(x[0], x[0]), text)


def _is_a_number(value: RationalFunction) -> bool:
    """But for a factor of symbols."""
    return len(value.numerator) == 1 or not all(map(symbols_under, value.ring.generators))
