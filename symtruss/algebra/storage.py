"""Exact values as plain JSON data, and back. Reading runs no code."""

from typing import Any

from flint import fmpq

from symtruss.algebra.inspection import is_rational
from symtruss.algebra.rational_function import from_terms, terms_of
from symtruss.algebra.ring import Exact, Generator, ring_of
from symtruss.algebra.surd import Surd


def to_data(value: Exact) -> Any:
    """Equal values give equal data, so the data can be hashed."""
    if value is None or is_rational(value):
        return None if value is None else str(value)
    if isinstance(value, Surd):
        terms = sorted(value.terms.items(), key=lambda term: sorted(term[0]))
        return {"radicals": [[[_generator_data(g) for g in sorted(key)], to_data(c)] for key, c in terms]}
    value = value.within(ring_of(frozenset(value.generators())))
    above, below = (
        [[list(e), str(c)] for e, c in terms_of(p)] for p in (value.numerator * value.scale, value.denominator)
    )
    return {"generators": [_generator_data(g) for g in value.ring.generators], "above": above, "below": below}


def from_data(data: Any) -> Exact:
    if data is None or isinstance(data, str):
        return data and fmpq(data)
    if "radicals" in data:
        return Surd({frozenset(map(_generator, key)): from_data(c) for key, c in data["radicals"]})
    above, below = ([(tuple(e), fmpq(c)) for e, c in data[side]] for side in ("above", "below"))
    return from_terms(tuple(map(_generator, data["generators"])), above, below)


def _generator_data(generator: Generator) -> list[Any]:
    return [generator.name, generator.kind, to_data(generator.argument)]


def _generator(data: list[Any]) -> Generator:
    return Generator(data[0], data[1], from_data(data[2]))
