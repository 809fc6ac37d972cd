"""This module chooses rational values of the symbols, and compares laws with exact solves at those values."""

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from operator import itemgetter

from flint import arb, fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import fundamentals_in
from symtruss.algebra.generators import Generator
from symtruss.algebra.inspection import enclose, factored, generators, is_rational, sign, symbols_in, symbols_under
from symtruss.algebra.logarithms import Logarithm
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import are_equal, substituted
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import Surd, divide
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError
from symtruss.induction.numeric_check import trial_values, within_ranges
from symtruss.language.expression import Name
from symtruss.model.problem import Problem
from symtruss.model.structure import Structure, square
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.statics.analysis import Analysis

DRAWS, SHAPES = 400, 60
BITS = (400, 4000, 40_000)  # tried in turn, since terms that grow with the counts may cancel
DIGITS = 60  # to which an interval must fix a value


class Trial:
    """A trial gives `values` to all symbols. Its `problem` is the given one with those set."""

    def __init__(self, problem: Problem, values: Mapping[str, Exact]) -> None:
        self.values, self.variables = values, problem.variables
        own = {name: substituted(problem.value(Name(name)), values) for name in values}  # one may be set, as in a=2*a
        self.problem = problem.with_settings({name: as_text(x, str) for name, x in own.items()})
        self._in_numbers = cache(lambda form: as_opaque(substituted(form, values)))
        self._known: dict[tuple[int, ...], dict[Generator, arb]] = {}

    def is_near(self, form: Exact, at: Mapping[str, int], true: Exact) -> bool:
        """Tells by rigorous intervals, which are quick, whether a form at these whole variables has the true value.

        Values that are shown under a name are worked out once for each structure, so none may hold an index.
        """
        for bits in BITS:
            try:
                known = self._known.setdefault((bits, *(at[name] for name in self.variables)), {})
                gap = enclose(self._in_numbers(form), at, bits, known) - (value := enclose(true, {}, bits))
            except (ZeroDivisionError, KeyError):
                return False
            if not gap.contains(0) or gap.rad() * 10**DIGITS < 1 + abs(value):
                return gap.contains(0)
            if not fundamentals_in(form):
                break
        return False

    def is_equal(self, form: Exact, at: Mapping[str, int], true: Exact) -> bool:
        """Tells the same in exact arithmetic. A form that grows too long for that counts as wrong."""
        try:
            return are_equal(substituted(self._in_numbers(form), at), true)
        except (ZeroDivisionError, LimitError):
            return False


def trial_for(problem: Problem, horizon: Horizon, with_roots: bool = False) -> Trial:
    """Finds values that meet the conditions of the horizon and make a structure. Raises NoLaw.

    `with_roots`, one may be a multiple of √3, as the radius of a triangular section is if its side is rational.
    """
    far = problem.named(tuple(10 * n + 100 for n in horizon.counts))
    ranges = [substituted(x, far) for x in horizon.inclusive]
    for values in (within_ranges(each, ranges) for each in _choices(problem, horizon, with_roots)):
        with suppress(InputError, ZeroDivisionError):
            if all(sign(as_radicals(substituted(x, {**values, **far}))) == 1 for x in horizon.conditions):
                trial = Trial(problem, values)
                trial.problem.build(problem.first_place())
                return trial
    raise NoLaw("no values of the symbols were found at which to test the laws")


def _choices(problem: Problem, horizon: Horizon, with_roots: bool) -> Iterator[Mapping[str, Exact]]:
    """Offers first the values that make the most lengths rational, since each root doubles the work."""
    structure = problem.bare().build(tuple(n + 2 for n in horizon.counts))
    squares = [x for x in {square(structure.span(member)) for member in structure.members} if symbols_in(x)]
    geometric, draw = sorted({name for x in squares for name in symbols_in(x)}), random.Random(0)

    @cache
    def roots(sizes: tuple[Exact, ...]) -> int:
        numbers = (substituted(x, dict(zip(geometric, sizes))) for x in squares)
        return sum(not (is_rational(x) and (fmpq(x).p * fmpq(x).q).is_square()) for x in numbers)

    with suppress(InputError, ZeroDivisionError, ValueError):
        draws: list[tuple[Exact, ...]] = [tuple(draw.sample(range(11, 61), len(geometric))) for _ in range(DRAWS)]
        if with_roots and any(is_rational(sqrt(3 * factored(x)[0])) for x in squares if not isinstance(x, Surd)):
            draws += [(*x[:k], x[k] * sqrt(3), *x[k + 1 :]) for x in draws for k in range(len(geometric))]
        sizes = next((each for each in draws if not roots(each)), None) or min(draws, key=roots)
        # No two may be equal, or the law of one section would pass for that of another.
        odd = draw.sample(range(61, 140 + 2 * len(problem.symbols), 2), len(problem.symbols))
        others = {name: fmpq(x, 101) for name, x in zip(problem.symbols, odd)}
        values = others | {name: divide(x, 41) for name, x in zip(geometric, sizes)}
        yield from _with_few_logarithms(structure, values, draw)
        yield values
    yield from trial_values(problem)


def _with_few_logarithms(
    structure: Structure, values: Mapping[str, Exact], draw: random.Random
) -> list[Mapping[str, Exact]]:
    """Offers other values for the symbols that shape a haunch, since each prime under a logarithm is a generator."""
    if not any(member.section.varies for member in structure.members):
        return []
    held = {g for x in Analysis(structure).flexibility.values for g in generators(x) if isinstance(g, Logarithm)}
    names, counted = sorted({name for g in held for name in symbols_under(g)}), []
    for _ in range(SHAPES if names else 0):
        other = {**values, **{name: fmpq(*draw.sample(range(1, 14), 2)) for name in names}}
        with suppress(InputError, ZeroDivisionError):
            counted.append((len({x for g in held for x in generators(substituted(variable(g), other))}), other))
    return [other for _, other in sorted(counted, key=itemgetter(0))]
