"""Exact values as plain JSON data, and back. Reading runs no code."""

from typing import Any, TypedDict, final

from flint import fmpq

from symtruss.algebra.algebraic import Algebraic
from symtruss.algebra.compounds import Extremum
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Cosine, Generator, Pi, Polygonal, Root, Symbol, Tangent, polygonal
from symtruss.algebra.inspection import is_rational
from symtruss.algebra.logarithms import Arctangent, Logarithm, LongNumber, Transcendental
from symtruss.algebra.rational_function import from_terms, terms_of
from symtruss.algebra.surd import Surd

_PLAIN = {each.kind: each for each in (Symbol, Pi)}
_OF_A_VALUE: dict[str, type[Root | Angular | Transcendental]] = {"root": Root, "tan": Tangent, "cos": Cosine}
_OF_A_VALUE |= {"log": Logarithm, "atan": Arctangent, "number": LongNumber}


# A name, a kind, and what that kind needs: nothing, a stored value, or a number followed by a list.
StoredGenerator = list[Any]
StoredTerm = tuple[list[int], str]  # exponents and coefficient


@final
class StoredQuotient(TypedDict):
    """This is the stored form of a `RationalFunction`."""

    generators: list[StoredGenerator]
    above: list[StoredTerm]
    below: list[StoredTerm]


@final
class StoredSurd(TypedDict):
    """This is the stored form of a `Surd`: each product of radicals with its coefficient."""

    radicals: list[tuple[list[StoredGenerator], "Stored"]]


Stored = str | StoredQuotient | StoredSurd  # a rational is text, such as "3/4"


def to_data(value: Exact) -> Stored:
    """Gives a value as data. Equal values give equal data, so the data can be hashed."""
    if is_rational(value):
        return str(value)
    if isinstance(value, Surd):
        terms = sorted(value.terms.items(), key=lambda term: sorted(term[0]))
        return {"radicals": [([_generator_data(g) for g in sorted(key)], to_data(c)) for key, c in terms]}
    value = value.in_least_field().trimmed()
    above, below = (
        [(list(e), str(c)) for e, c in terms_of(p)] for p in (value.numerator * value.scale, value.denominator)
    )
    return {"generators": [_generator_data(g) for g in value.ring.generators], "above": above, "below": below}


def from_data(data: Stored) -> Exact:
    """Reads what `to_data` gave, also after it has been through JSON."""
    if isinstance(data, str):
        return fmpq(data)
    if "radicals" in data:
        return Surd({frozenset(map(_generator, key)): from_data(c) for key, c in data["radicals"]})
    above, below = ([(tuple(e), fmpq(c)) for e, c in side] for side in (data["above"], data["below"]))
    return from_terms(tuple(map(_generator, data["generators"])), above, below)


def _generator_data(generator: Generator) -> StoredGenerator:
    if isinstance(generator, Polygonal):
        return [generator.name, generator.kind, generator.divisions]
    if isinstance(generator, Algebraic):
        return [generator.name, generator.kind, [generator.index, *map(str, generator.weights)]]
    if isinstance(generator, Extremum):
        return [generator.name, generator.kind, [generator.side, *map(to_data, generator.candidates)]]
    return [generator.name, generator.kind, None if isinstance(generator, Symbol | Pi) else to_data(generator.argument)]


def _generator(data: StoredGenerator) -> Generator:
    name, kind, argument = data
    if kind == Polygonal.kind:
        return polygonal(int(argument))
    if kind == Algebraic.kind:
        return Algebraic(name, tuple(map(int, argument[1:])), argument[0])
    if kind == Extremum.kind:
        return Extremum(name, tuple(map(from_data, argument[1:])), argument[0])
    return _PLAIN[kind](name) if argument is None else _OF_A_VALUE[kind](name, from_data(argument))
