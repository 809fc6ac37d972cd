"""The values that a table, a plot or a search runs over."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import is_rational, sign, symbols_in
from symtruss.algebra.surd import divide
from symtruss.errors import InputError, LimitError
from symtruss.language.expression import Parser, parse
from symtruss.language.scope import Scope
from symtruss.model.problem import Problem

MAX_POINTS = 10_000
DEFAULT_POINTS = 40
Range = str | tuple[str, Iterable[Any]]


@dataclass(frozen=True)
class Span:
    name: str
    values: list[Exact]  # none for the whole range of a position
    is_interval: bool = False  # a dimension's range without a step: all values between the first and the last


def exact_values(values: Iterable[object]) -> list[Exact]:
    return [Scope((), (), {}, {}).value(parse(str(value)), {}) for value in islice(values, MAX_POINTS + 1)]


def span_of(name: object, values: Iterable[object], problem: Problem) -> Span:
    """From a list of values, or from text such as 1..20."""
    return (
        parse_range(f"{name}={values}", problem) if isinstance(values, str) else Span(str(name), exact_values(values))
    )


def read_range(given: Range, problem: Problem) -> Span:
    """From text such as n=1..20, or from a name and its values."""
    return parse_range(given, problem) if isinstance(given, str) else span_of(*given, problem)


def parse_range(text: str, problem: Problem | None = None) -> Span:
    """NAME=FIRST..LAST, with an optional `by STEP`, or NAME=A,B,C. Counts step by 1, dimensions in 40 steps.

    The values may use the counts and symbols that are set, and the ends of an interval other symbols too. The name of
    a position alone stands for its whole range.
    """
    parser, positions = Parser(text), problem.family.positions if problem else {}
    counts = [*(problem.family.counts if problem else ()), *positions]

    def value() -> Exact:
        if problem is None:
            return Scope((), (), {}, {}).value(parser.expression(), {})
        found = problem.value(parser.expression())
        if moving := symbols_in(found) & {name, *counts}:
            raise InputError(f"the range {text!r} cannot use {min(moving)}, which has no value")
        return found

    name = parser.word("name")
    if name in positions and not parser.tokens:
        return Span(name, [])
    parser.expect("=")
    values = [value()]
    if not parser.take(".."):
        while parser.take(","):
            values.append(value())
        parser.finish()
        return Span(name, values)
    width = value() - values[0]
    given = value() if parser.take("by") else 1 if name in counts else None
    step = (divide(width, DEFAULT_POINTS) or 1) if given is None else given
    parser.finish()
    if (
        given is not None
        and (held := symbols_in(width) | symbols_in(step))
        and not is_rational(divide(width, step or 1))
    ):
        raise InputError(f"the range {text!r} depends on {', '.join(sorted(held))}; give values with --set")
    if sign(step) in (0, -1) or sign(width) == -1 or not is_rational(steps := divide(width, step)):
        raise InputError(f"the range {text!r} must rise from its first value to its last, in positive steps")
    if steps >= MAX_POINTS:
        raise LimitError(f"the range {text!r} has more than the limit of {MAX_POINTS:,} values")
    return Span(name, [values[0] + k * step for k in range(int(fmpq(steps).floor()) + 1)], given is None)
