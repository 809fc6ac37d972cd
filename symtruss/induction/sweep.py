"""A result over a range of a count or a dimension: for tables, plots and the best whole count."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import sympy
from flint import fmpq

from symtruss.algebra.inspection import enclose, is_rational, sign, symbols_in, whole
from symtruss.algebra.rewriting import flattened, reduced, substituted
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import divide
from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError, MechanismError, unknown
from symtruss.induction.derive import derive_formula
from symtruss.induction.formula import combined
from symtruss.induction.optimum import Optimum, objective
from symtruss.induction.outcome import Verified
from symtruss.induction.sample import Sample, Task
from symtruss.induction.sampler import sampling
from symtruss.induction.search import Search
from symtruss.model.expression import Parser, parse
from symtruss.model.family import MAX_COUNT
from symtruss.model.problem import Counts, Problem
from symtruss.model.scope import Scope
from symtruss.model.structure import FREQUENCIES

MAX_POINTS = 10_000
DEFAULT_POINTS = 40
SOLVED_DIRECTLY = 60  # up to this count, solving each structure is quicker than deriving the formula


@dataclass(frozen=True)
class Sweep:
    problem: Problem
    name: str
    kind: str
    rows: list[tuple[Exact, Sample]]

    @property
    def is_count(self) -> bool:
        return self.name in self.problem.free

    def exact(self, sample: Sample) -> sympy.Expr | None:
        return sample and combined(self.kind, tuple(map(to_sympy, sample)))

    def number(self, sample: Sample) -> float | None:
        """None for a mechanism, and where symbols are left."""
        if sample is None or symbols_in(form := objective(self.kind, sample)):
            return None
        ball = enclose(form, {}, 2000)
        return float(ball.sqrt() if self.kind in FREQUENCIES else ball)


def exact_values(values: Iterable[Any]) -> list[Exact]:
    return [Scope((), (), {}, {}).value(parse(str(value)), {}) for value in islice(values, MAX_POINTS + 1)]


def parse_range(text: str, counts: Iterable[str]) -> tuple[str, list[Exact]]:
    """NAME=FIRST..LAST, with an optional `by STEP`, or NAME=A,B,C. Counts step by 1, dimensions in 40 steps."""
    parser, scope = Parser(text), Scope((), (), {}, {})
    name = parser.word("name")
    parser.expect("=")
    values = [scope.value(parser.expression(), {})]
    if not parser.take(".."):
        while parser.take(","):
            values.append(scope.value(parser.expression(), {}))
        parser.finish()
        return name, values
    width = scope.value(parser.expression(), {}) - values[0]
    step = (
        scope.value(parser.expression(), {})
        if parser.take("by")
        else 1
        if name in counts
        else divide(width, DEFAULT_POINTS) or 1
    )
    parser.finish()
    if sign(step) != 1 or sign(width) == -1 or not is_rational(steps := divide(width, step)):
        raise InputError(f"the range {text!r} must rise from its first value to its last, in positive steps")
    if steps >= MAX_POINTS:
        raise LimitError(f"the range {text!r} has more than the limit of {MAX_POINTS:,} values")
    return name, [values[0] + k * step for k in range(int(fmpq(steps).floor()) + 1)]


def sweep(
    problem: Problem, name: str, values: Sequence[Exact], search: Search, verified: Verified | None = None
) -> Sweep:
    if name not in (*problem.free, *problem.symbols):
        raise unknown("count or symbol without a value:", name, (*problem.free, *problem.symbols))
    if unset := [count for count in problem.free if count != name]:
        raise InputError(
            f"the count {unset[0]} needs a value, as in --set {unset[0]}={problem.family.counts[unset[0]] + 1}"
        )
    if not 0 < len(values) <= MAX_POINTS:
        raise LimitError(f"a range takes from 1 to {MAX_POINTS:,} values")
    result = problem.build(problem.least).result
    samples = (
        _over_count(problem, values, search, verified)
        if problem.free
        else _over_symbol(problem, name, values, search, verified)
    )
    return Sweep(problem, name, result.kind if result else "", list(zip(values, samples)))


def _over_count(problem: Problem, values: Sequence[Exact], search: Search, verified: Verified | None) -> list[Sample]:
    for value in values:
        if whole(value) is None or not problem.least[0] <= value <= MAX_COUNT:
            problem.with_settings({problem.free[0]: to_sympy(value)})  # raises, saying what is wrong with it
    counts: list[Counts] = [(int(value),) for value in values]
    if verified is None and max(values) > SOLVED_DIRECTLY:
        verified = derive_formula(problem, search)
    if verified:
        return [verified.sample(at) for at in counts]
    with sampling(Task(problem), search) as sampler:
        sampler.gather(counts)
        return [sampler.known[at] for at in counts]


def _over_symbol(
    problem: Problem, name: str, values: Sequence[Exact], search: Search, verified: Verified | None
) -> list[Sample]:
    if any(sign(value) != 1 for value in values):
        raise InputError(f"the symbol {name} must be positive")
    verified = verified or derive_formula(problem, search)
    sums = verified.terms[()] or ()
    samples: list[Sample] = []
    for value in values:
        try:
            sample: Sample = tuple(flattened(substituted(x, {name: value})) for x in sums)
            is_special = not all(reduced(substituted(condition, {name: value})) for condition in verified.critical)
        except ZeroDivisionError:
            is_special = True
        # Where the formula has no value or the structure may degenerate, only a solve can tell.
        samples.append(Task(problem.with_settings({name: as_text(value)})).run(()) if is_special else sample)
    return samples


def best_count(found: Sweep, maximum: bool = False) -> Optimum:
    rows = [(at, sample, objective(found.kind, sample)) for at, sample in found.rows if sample is not None]
    if not rows:
        raise MechanismError("every structure in the range is a mechanism")
    unit = next((form for _, _, form in rows if form), 1)
    ratios = [divide(form, unit) for _, _, form in rows]
    if left := sorted({name for ratio in ratios for name in symbols_in(ratio)}):
        raise InputError(f"which {found.name} is best depends on {', '.join(left)}; give values with --set")
    sizes = [abs(enclose(ratio, {}, 2000)).mid() for ratio in ratios]
    at, sample, _ = rows[sizes.index(max(sizes) if maximum else min(sizes))]
    at_edge = len(rows) > 1 and at in (rows[0][0], rows[-1][0])
    return Optimum(found.name, to_sympy(at), found.exact(sample), at_edge=at_edge)
