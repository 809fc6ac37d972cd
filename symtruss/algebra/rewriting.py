"""Putting values in place of symbols, and rewriting the roots and sums that a value holds."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import combinations
from math import lcm
from typing import cast

from symtruss.algebra.compounds import Compound, Harmonic, Sine, Summed, harmonic
from symtruss.algebra.decays import decays_in
from symtruss.algebra.exact import Exact, Rational
from symtruss.algebra.generators import Angular, Cosine, Generator, Named, Power, Root, Symbol, Tangent
from symtruss.algebra.inspection import generators, is_rational, symbols_in, symbols_under, whole
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.opaque import as_opaque, as_radicals, named, power_generator, replace_generators
from symtruss.algebra.polynomials import as_function, denominator_of, numerator_of
from symtruss.algebra.rational_function import RationalFunction, quotient
from symtruss.algebra.ring import Ring, ring_of
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, divisions_of, power, radical, radical_terms, root_in_field
from symtruss.algebra.trigonometry import common_units, cos_sin, tan
from symtruss.errors import LimitError

LONGEST_DECAY = 3  # a higher power of a decay stays one generator, so that no polynomial has a huge degree


def renamed(value: Exact, multiples: Mapping[Generator, tuple[Generator, Rational]]) -> Exact:
    """Quickly replaces generators by rational multiples of others. Takes no Surd."""
    if is_rational(value):
        return value
    value = as_function(value)
    targets = [multiples.get(generator, (generator, 1)) for generator in value.ring.generators]
    ring = ring_of(frozenset(generator for generator, _ in targets))
    places = {generator: place for place, generator in enumerate(ring.generators)}
    images = [ring.context.gen(places[generator]) * multiple for generator, multiple in targets]
    above, below = (p.compose(*images, ctx=ring.context) for p in (value.numerator, value.denominator))
    return quotient(ring, above * value.scale, below)


def substituted(value: Exact, values: Mapping[str, Exact]) -> Exact:
    """Sets symbols, under roots and functions too. Roots that change stay opaque if they are symbolic."""
    if isinstance(value, RationalFunction) and all(type(x) is int for x in values.values()):
        places = _places_of(value.ring, tuple(values))
        if places is not None:  # laws are tested at very many counts, so this case is worth a short cut
            numbers = cast("dict[str | int, int]", {place: values[name] for place, name in places})
            above, below = value.numerator.subs(numbers), value.denominator.subs(numbers)
            if below.is_zero():
                raise ZeroDivisionError
            return quotient(value.ring, above, below) * value.scale

    return replace_generators(value, lambda generator: _substituted_generator(generator, values))


def _substituted_generator(generator: Generator, values: Mapping[str, Exact]) -> Exact | None:
    """Gives None for a generator that holds none of the symbols."""
    if not symbols_under(generator) & values.keys():
        return None
    if isinstance(generator, Symbol):
        return values[generator.name]
    if isinstance(generator, Summed) and any(_is_divided(g, values) for g in _angular_in(generator.summand)):
        first, last = (whole(substituted(end, values)) for end in (generator.first, generator.last))
        if first is not None and last is not None:  # the waves of a ring, each of which is a number of its field
            return sum(substituted(generator.summand, {**values, generator.index: k}) for k in range(first, last + 1))
    if generator.bound_names:
        values = {name: x for name, x in values.items() if name not in generator.bound_names}
    parts = [substituted(part, values) for part in generator.parts]
    # The kinds that the checker shares stand below the functions that make them, so they cannot have this method.
    match generator:
        case Sine():
            return cos_sin(parts[0], _is_divided(generator, values))[1]
        case Compound():
            return generator.with_parts(*parts)
        case Power():
            return _raised(*parts)
        case Named():
            return named(as_opaque(parts[0]), generator.is_shown)
        case Root():
            return with_opaque_lengths(sqrt(parts[0]))
        case Tangent():
            return tan(parts[0], _is_divided(generator, values))
        case Cosine():
            return cos_sin(parts[0], _is_divided(generator, values))[0]
    raise TypeError(f"cannot set a symbol in {generator.name}")


def _is_divided(function: Generator, values: Mapping[str, Exact]) -> bool:
    """Tells whether its angle is like π/n, with n among the values."""
    return bool(symbols_in(denominator_of(function.argument)) & values.keys())


def _raised(base: Exact, exponent: Exact) -> Exact:
    if not is_rational(exponent) or (decays_in(base) and not -LONGEST_DECAY <= exponent <= LONGEST_DECAY):
        return 1 if base == 1 else power_generator(base, exponent)
    if (times := whole(exponent)) is None:
        raise LimitError("a power with a fractional exponent has no exact value here")
    return as_opaque(power(base, times))


@lru_cache(maxsize=4096)
def _places_of(ring: Ring, names: tuple[str, ...]) -> list[tuple[int, str]] | None:
    """Where these symbols are in the ring; None if another of its generators holds one."""
    moving = [(place, g) for place, g in enumerate(ring.generators) if symbols_under(g) & {*names}]
    return [(place, g.name) for place, g in moving] if all(isinstance(g, Symbol) for _, g in moving) else None


def added_in_pairs(terms: list[Exact]) -> Exact:
    """Adds terms by halves, since each may bring a root of its own, and a ring for many roots is best made seldom."""
    half = len(terms) // 2
    return added_in_pairs(terms[:half]) + added_in_pairs(terms[half:]) if half else sum(terms)


def added_up(value: Exact, most_terms: float = float("inf")) -> Exact:
    """Writes out each sum between two numbers, unless it has more terms than this."""

    def replacement(generator: Generator) -> Exact | None:
        if isinstance(generator, Harmonic):
            return harmonic(generator.last, generator.order, most_terms)
        if not isinstance(generator, Summed):
            return None
        first, final = whole(generator.first), whole(generator.last)
        if first is None or final is None or final - first >= most_terms:
            return None
        terms = (substituted(generator.summand, {generator.index: i}) for i in range(first, final + 1))
        return added_in_pairs([as_opaque(added_up(term, most_terms)) for term in terms])

    return replace_generators(value, replacement)


def unnamed(value: Exact) -> Exact:
    """Multiplies named values out."""
    return replace_generators(value, lambda g: unnamed(g.value) if isinstance(g, Named) else None)


def with_roots_of_numbers(value: Exact) -> Exact:
    """Makes only the roots of numbers radicals again, so that they leave the denominator."""
    return replace_generators(value, lambda g: radical(g) if isinstance(g, Root) and is_rational(g.radicand) else None)


def in_common_angles(values: list[Exact]) -> list[Exact]:
    """Rewrites values in which tan(x) meets tan(x/3) in one angle, so that equal ones look equal."""
    angles = {g.angle for value in values for g in _angular_in(value)}
    if len({getattr(angle, "shape", None) for angle in angles}) == len(angles):
        return values
    units = common_units(angles)

    def rewritten(generator: Generator) -> Exact | None:
        if isinstance(generator, Tangent):
            return tan(generator.angle, units=units)
        if isinstance(generator, Cosine):
            return as_opaque(cos_sin(generator.angle, units=units)[0])
        if isinstance(generator, Root) and any(_angular_in(generator.radicand)):
            return as_opaque(sqrt(as_radicals(replace_generators(generator.radicand, rewritten))))
        return None

    return [as_radicals(replace_generators(value, rewritten)) for value in values]


def _angular_in(value: Exact) -> Iterator[Angular]:
    for generator in generators(value):
        if isinstance(generator, Angular):
            yield generator
        elif isinstance(generator, Root):
            yield from _angular_in(generator.radicand)


def are_equal(first: Exact, second: Exact) -> bool:
    """Tells whether two values are exactly equal, whatever form their roots have."""
    first, second = map(as_opaque, in_common_angles([first, second]))
    if not all(as_radicals(denominator_of(x)) for x in (first, second) if decays_in(x)):
        return False  # 0/0 would pass for any value
    difference = first - second
    return not difference if is_rational(difference) else not _in_common_roots(as_radicals(numerator_of(difference)))


def _in_common_roots(value: Exact) -> Exact:
    """Writes one root of a polygon's numbers by another, wherever their product is a number of its field."""
    held = (g for key in radical_terms(value) for g in key)
    roots = sorted({g for g in held if divisions_of(g.argument) and not symbols_under(g)})
    for first, second in combinations(roots, 2):
        product = first.argument * second.argument
        if number := root_in_field(product, 2 * lcm(divisions_of(first.argument), divisions_of(second.argument))):
            image = divide(number, radical(first))
            return _in_common_roots(replace_generators(value, {second: image}.get))
    return value
