"""The dimensions that a paper's figure would show: one for each symbol, and the whole size in terms of the counts."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations, pairwise
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.model.problem import Problem
from symtruss.model.structure import Structure

NEAREST = 12  # levels along an axis among which a symbol is looked for
STEP = 2  # by which a count is raised, so that it keeps its parity


class Dimension(NamedTuple):
    axis: int
    first: Exact
    last: Exact
    size: Exact  # as it is written, perhaps in the counts
    is_overall: bool = False


def dimensions_of(problem: Problem, structure: Structure, real: Callable[[Exact], float]) -> Iterator[Dimension]:
    """All counts of the problem are set."""
    larger = {name: _larger(problem, name, len(structure.points)) for name in problem.fixed}
    for axis, levels in enumerate(_levels(structure, real)):
        gaps = list(_telling_gaps(levels)) if levels[1:] else []
        yield from (Dimension(axis, first, last, last - first) for first, last in gaps)
        if levels[1:] and (levels[0], levels[-1]) not in gaps:
            size = overall = levels[-1] - levels[0]
            for name, structures in larger.items():
                sizes = [x[axis][-1] - x[axis][0] for x in (_levels(each, real) for each in structures)]
                if sizes and sizes[1] - sizes[0] == sizes[0] - size:
                    overall += divide(sizes[0] - size, STEP) * (symbol(name) - problem.fixed[name])
            is_sum = sum(name in symbols_in(overall) for name in larger) < 2 or _is_additive(
                problem, axis, overall, real
            )
            yield Dimension(axis, levels[0], levels[-1], overall if is_sum else size, True)


def _larger(problem: Problem, count: str, nodes: int) -> list[Structure]:
    with suppress(InputError):
        if len((first := _raised(problem, {count: STEP})).points) <= 3 * nodes:  # more would be a power
            return [first, _raised(problem, {count: 2 * STEP})]
    return []


def _raised(problem: Problem, steps: dict[str, int]) -> Structure:
    return problem.bare().with_settings({name: problem.fixed[name] + step for name, step in steps.items()}).build()


def _is_additive(problem: Problem, axis: int, overall: Exact, real: Callable[[Exact], float]) -> bool:
    """Whether the size holds no product of counts."""
    with suppress(InputError):
        levels = _levels(_raised(problem, dict.fromkeys(problem.fixed, STEP)), real)[axis]
        return substituted(overall, {name: n + STEP for name, n in problem.fixed.items()}) == levels[-1] - levels[0]
    return False


def _levels(structure: Structure, real: Callable[[Exact], float]) -> list[list[Exact]]:
    return [sorted(set(values), key=lambda x: (real(x), repr(x))) for values in zip(*structure.points)]


def _telling_gaps(levels: list[Exact]) -> Iterator[tuple[Exact, Exact]]:
    """For each symbol, two levels that are just that far apart, or else the first gap that holds it."""
    gaps, shown = list(pairwise(levels)), set[str]()
    pairs = [*gaps, *combinations(levels[:NEAREST], 2), (levels[0], levels[-1])]
    for name in sorted({name for x in levels for name in symbols_in(x)}):
        if name not in shown:
            exact = (pair for pair in pairs if pair[1] - pair[0] == symbol(name))
            holding = (pair for pair in gaps if name in symbols_in(pair[1] - pair[0]))
            if found := next(exact, None) or next(holding, None):
                shown |= symbols_in(found[1] - found[0])
                yield found
    yield from gaps[:1] * (not shown)
