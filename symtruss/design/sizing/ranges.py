"""Sorts the names of a search into those that take one of some values, and those that run over an interval."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign, symbols_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import divide
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI
from symtruss.design.ranges import MAX_POINTS, Span
from symtruss.design.sweep import require_numbers, with_value
from symtruss.errors import InputError, LimitError, unknown
from symtruss.model.problem import Problem
from symtruss.statics.proportions import angles_in

MOST_DIMENSIONS = 6
WIDEST = fmpq(10**9)  # a dimension without a range is sought between this and its reciprocal
TOO_MANY = f"a search takes up to {MAX_POINTS:,} combinations of whole or listed values"

Box = dict[str, tuple[Exact, Exact]]  # the first and the last value of each dimension
Choice = dict[str, Exact]


@dataclass(frozen=True)
class Ranges:
    """These are the ranges of a search, by name."""

    names: list[str]  # as they were given
    listed: dict[str, list[Exact]]  # counts, positions and symbols; a position with no values takes all of its own
    box: Box
    unbounded: list[str]  # the dimensions that were given no range

    def choices(self, problems: Sequence[Problem]) -> list[Choice]:
        """Lists the combinations of the listed values. Each position keeps to its range at the counts beside it."""
        fixed = {name: values for name, values in self.listed.items() if name not in problems[0].family.positions}
        if prod(map(len, fixed.values())) > MAX_POINTS:
            raise LimitError(TOO_MANY)
        found: list[Choice] = []
        for values in product(*fixed.values()):
            for choice in self._with_positions(dict(zip(fixed, values)), problems):
                found.append(choice)
                if len(found) > MAX_POINTS:
                    raise LimitError(TOO_MANY)
        return found

    def _with_positions(self, choice: Choice, problems: Sequence[Problem]) -> Iterator[Choice]:
        name = next((x for x in problems[0].family.positions if x in self.listed and x not in choice), None)
        if name is None:
            yield choice
            return
        user = next(each for each in problems if name in each.positions)
        allowed = user.choices(tuple(int(str(choice[x])) for x in user.variables[: user.variables.index(name)]))
        given = self.listed[name]
        for value in [x for x in given if x in allowed] if given else allowed:
            yield from self._with_positions(choice | {name: value}, problems)


def ranges_of(problems: Sequence[Problem], over: Sequence[Span]) -> Ranges:
    """Checks the ranges against the problems of all results in use. A span without values is a name alone."""
    problem, names = problems[0], [span.name for span in over]
    variables = list(dict.fromkeys(name for each in problems for name in each.variables))
    ranges = Ranges(names, {}, {}, [])
    for span in over:
        name, values = span.name, span.values
        if names.count(name) > 1:
            raise InputError(f"{name} is given two ranges")
        if name not in (*variables, *problem.symbols):
            raise _not_free(problem, name, variables)
        require_numbers(name, values)
        if name in variables:
            ranges.listed[name] = _whole_values(problem, span)
        elif not values:
            last = divide(PI, 2) - 1 / WIDEST if name in _angles(problem) else WIDEST
            ranges.box[name] = (0 if name in problem.distances else 1 / WIDEST), last
            ranges.unbounded.append(name)
        elif any(sign(x) != 1 and (x or name not in problem.distances) for x in values):
            raise InputError(f"the symbol {name} must be positive")
        elif span.is_interval and values[0] != values[-1]:
            ranges.box[name] = values[0], values[-1]
        else:
            ranges.listed[name] = values
    for name in variables:
        if name not in names:
            kind = "count" if name in problem.free else "position"
            raise InputError(f"the {kind} {name} has no value; give it one with --set, or a range with --over")
    if len(ranges.box) > MOST_DIMENSIONS:
        raise LimitError(f"a search takes up to {MOST_DIMENSIONS} intervals")
    return ranges


def _angles(problem: Problem) -> set[str]:
    """Names the symbols that are angles of the structure. Without a range, they are taken to be acute."""
    structure = problem.bare().build(tuple(n + 2 for n in problem.least))
    return {name for angle in angles_in(structure) for name in symbols_in(angle) if angle == symbol(name)}


def _not_free(problem: Problem, name: str, variables: list[str]) -> InputError:
    if name in problem.fixed or name in problem.settings:
        return InputError(f"{name} has a value, so there is nothing to run over")
    if name in problem.family.positions:
        return InputError(f"the position {name} is used by neither the load nor a result of this search")
    return unknown("count or symbol without a value:", name, (*variables, *problem.symbols))


def _whole_values(problem: Problem, span: Span) -> list[Exact]:
    if span.name in problem.free and not span.values:
        raise InputError(f"give the range in which to look for the best {span.name}, as in {span.name}=1..40")
    found: list[Exact] = []
    for value in span.values:
        text = as_text(value, str)
        if not text.lstrip("-").isdigit():
            raise InputError(f"{span.name} must be a whole number, not {text}")
        if span.name in problem.free and int(text) < problem.family.counts[span.name]:
            problem.with_settings({span.name: text})  # raises, saying what is wrong with it
        found.append(int(text))
    return found


def with_choice(problem: Problem, choice: Choice) -> Problem:
    """Gives the problem with these values set."""
    plain = {name: as_text(x, str) for name, x in choice.items() if name not in problem.settings}
    found = problem.with_settings(plain)
    for name in choice.keys() - plain.keys():
        found = with_value(found, name, choice[name])
    return found
