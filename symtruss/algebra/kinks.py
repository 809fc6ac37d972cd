"""Takes apart the kinks of a value, which are its absolute values and its extremes."""

import random
from collections.abc import Callable
from functools import lru_cache

from flint import fmpq

from symtruss.algebra.compounds import Extremum, extremum_of
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Polygonal, Root
from symtruss.algebra.inspection import enclose, factored, generators, sign, symbols_in
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.rewriting import are_equal

MOST_KINKS, MOST_ALTERNATIVES = 4, 200
TRIALS = 40


def inside_absolute_value(generator: Generator) -> Exact | None:
    """Returns u if the generator is |u|, which is kept as the root of a square."""
    if not isinstance(generator, Root) or not symbols_in(generator.argument):
        return None
    scale, factors = factored(as_opaque(generator.argument))
    return factors[0][0] if scale == 1 and [exponent for _, exponent in factors] == [2] else None


def size_of(value: Exact) -> Exact:
    """Gives |value| without squaring it, which a long value would not survive."""
    value, side = as_opaque(value), sign(value)
    return extremum_of((value, -value), 1) if side is None else value * side


@lru_cache(maxsize=4096)
def branches_of(generator: Generator) -> tuple[tuple[Exact, ...], int] | None:
    """Gives the values among which a kink chooses, with 1 if it takes the greatest and -1 if the least."""
    if isinstance(generator, Extremum):
        return generator.candidates, generator.side
    inner = inside_absolute_value(generator)
    return None if inner is None else ((inner, -inner), 1)


def alternatives(value: Exact, sign_of: Callable[[Exact], int | None]) -> list[Exact]:
    """Gives values with fewer kinks, of which this is the greatest: 2|u| + v is the greater of v + 2u and v - 2u.

    It takes opaque roots. `sign_of` gives the sign of a factor, or None if that is not known.
    """
    kinks = {g: x for g in sorted(generators(value) - generators(denominator_of(value))) if (x := branches_of(g))}
    for generator, kink in kinks.items() if len(kinks) <= MOST_KINKS else ():  # each one doubles the work
        rest, *factors = coefficients_in(generator, value)
        if len(factors) == 1 and sign_of(factors[0]) == kink[1]:
            found: list[Exact] = []
            for branch in kink[0]:
                found += alternatives(rest + factors[0] * branch, sign_of)
                if len(found) > MOST_ALTERNATIVES:
                    return [value]
            return list(dict.fromkeys(found))
    return [value]


def are_alike(first: Exact, second: Exact) -> bool:
    """Tells whether two values are equal. Intervals compare kinks and nested roots, which have no one form.

    A root of a polygon's numbers is a nested one.
    """
    if are_equal(first, second):
        return True
    held = generators(first) | generators(second)
    inner = (x for g in held if isinstance(g, Root) for x in generators(g.radicand))
    if not any(map(branches_of, held)) and not any(isinstance(x, Root | Extremum | Polygonal) for x in inner):
        return False
    draw, names = random.Random(0), sorted(symbols_in(first) | symbols_in(second))
    points = ({x: fmpq(draw.randint(1000, 9999), 10 ** draw.randint(2, 5)) for x in names} for _ in range(TRIALS))
    pairs = ((enclose(first, point, 400), enclose(second, point, 400)) for point in points)
    real = [(x, y) for x, y in pairs if x.is_finite() and y.is_finite()]
    return bool(real) and all(x.overlaps(y) for x, y in real)
