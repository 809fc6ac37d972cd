"""The generator in which the laws of chains with two pairs of roots are real: the fundamental solution g(j)."""

from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from flint import arb

from symtruss.algebra.compounds import Compound
from symtruss.algebra.decays import Decay, decay, generators_within
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Intervals, Speller, Writer
from symtruss.algebra.inspection import generators, symbols_under, whole
from symtruss.algebra.opaque import as_opaque, as_radicals, digest, named
from symtruss.algebra.rational_function import variable

LONGEST_IN_SYMBOLS, LONGEST_IN_NUMBERS = 16, 400  # indices up to which g is worked out


@dataclass(frozen=True, eq=False)
class Fundamental(Compound):
    """This is the odd solution g of the recurrence of a wave, whose roots are `root` and its kin.

    With U for the Chebyshev polynomial of the second kind, one pair of roots has g(j) = U(j - 1, t), which starts with
    0, 1. Two pairs have g(j) = (U(j - 1, t₁) - U(j - 1, t₂))/(2(t₁ - t₂)), which starts with 0, 0, 1. Each value is a
    polynomial in the coefficients of the recurrence.

    >>> [fundamental(j, Decay("λ", 2)) for j in range(4)]
    [0, 1, 4, 15]
    """

    index: Exact
    root: Decay
    kind = "fundamental"

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.index, variable(self.root)

    def with_parts(self, *parts: Exact) -> Exact:
        (root,) = generators(parts[1])
        return fundamental(parts[0], cast(Decay, root))

    def interval(self, intervals: Intervals) -> arb:
        index = intervals.of(self.index).unique_fmpz()
        if index is None:
            return arb.nan()
        roots = list(map(intervals.of, roots_of(self.root)))
        first, *second = ((x**-index - x**index) / (1 / x - x) for x in roots)
        return (first - second[0]) / (roots[0] + 1 / roots[0] - roots[1] - 1 / roots[1]) if second else first

    def text(self, write: Writer, spell: Speller) -> str:
        degree, mean = write(self.index - 1), write(self.root.mean)
        if not self.root.side:
            return f"chebyshevu({degree}, {mean})"
        gap = f"sqrt({write(self.root.spread)})"
        return f"((chebyshevu({degree}, {mean} + {gap}) - chebyshevu({degree}, {mean} - {gap}))/(4*{gap}))"

    def in_radicals(self) -> Exact | None:
        index = whole(self.index)
        return None if index is None else as_radicals(_value(index, self.root))


def fundamental(index: Exact, root: Decay) -> Exact:
    """Gives g at an index, worked out if that is a small number."""
    steps = whole(index)
    if steps is not None and abs(steps) <= (LONGEST_IN_SYMBOLS if symbols_under(root) else LONGEST_IN_NUMBERS):
        return _value(steps, root)
    return variable(Fundamental(f"fundamental {digest(root.name)} {digest(index)}", index, root))


@lru_cache(maxsize=1024)
def casoratian(index: Exact, root: Decay, gap: int = 0) -> Exact:
    """Gives the determinant g(j) g(j + gap) - g(j - 1) g(j + gap + 1) as a named value."""
    before, own, other, after = (fundamental(index + step, root) for step in (-1, 0, gap, gap + 1))
    return named(own * other - before * after)


def fundamentals_in(value: Exact) -> list[Fundamental]:
    """Lists the values of fundamental solutions that a value holds at any depth."""
    return sorted(g for g in generators_within(value) if isinstance(g, Fundamental))


@lru_cache(maxsize=256)
def roots_of(root: Decay) -> list[Exact]:
    """Gives the root of each pair that dies away."""
    return [decay(root.mean, root.spread, side) for side in ((1, -1) if root.side else (0,))]


@lru_cache(maxsize=4096)
def _value(index: int, root: Decay) -> Exact:
    """Runs the recurrence. Roots of symbols stay opaque, as they are in the equations of the cells."""
    mean, spread = root.mean, root.spread
    if not symbols_under(root):
        mean, spread = as_radicals(mean), as_radicals(spread)
    weights = [-1, 4 * mean, -2 - 4 * (mean * mean - spread), 4 * mean] if root.side else [-1, 2 * mean]
    values: list[Exact] = [0, 0, 1, 4 * mean] if root.side else [0, 1]
    for _ in range(abs(index)):
        values = [*values[1:], sum(x * y for x, y in zip(weights, values))]
    return as_opaque(values[0] if index > 0 else -values[0])
