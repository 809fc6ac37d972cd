"""The numbers of a plot: a result against a count or a symbol, for some values of another."""

import math
from dataclasses import dataclass

import sympy

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose
from symtruss.algebra.text import as_text
from symtruss.design.asymptotics import limit_of
from symtruss.design.landscape import degenerate_values
from symtruss.design.ranges import Span
from symtruss.design.sweep import Sweep, sweep
from symtruss.errors import InputError, LimitError, MechanismError
from symtruss.induction.derive import derive_formula
from symtruss.model.problem import Problem
from symtruss.sampling.search import Search

MAX_CURVES = 7
ASYMPTOTE_STEPS = 60

Points = dict[float, float]  # nan leaves a gap


@dataclass(frozen=True)
class Series:
    setting: tuple[str, Exact] | None  # what sets it apart from the others
    sweep: Sweep
    points: Points
    asymptotes: list[Points]


def series_of(
    problem: Problem, over: Span, curves: Span | None, with_asymptote: bool, search: Search
) -> tuple[Problem, list[Series]]:
    """Symbols that still have no value are set to 1, as the problem that is returned shows."""
    if curves and (len(curves.values) > MAX_CURVES or curves.name == over.name):
        raise LimitError(f"a plot holds up to {MAX_CURVES} curves, for values of something other than {over.name}")
    base = problem.with_settings(
        {each: 1 for each in problem.symbols if each not in (over.name, curves and curves.name)}
    )
    found = []
    for setting in [(curves.name, value) for value in curves.values] if curves else [None]:
        variant = base.with_settings({setting[0]: as_text(setting[1], str)}) if setting else base
        if with_asymptote and over.name not in variant.free:
            raise InputError("an asymptote is drawn against a count")
        verified = derive_formula(variant, search) if with_asymptote else None
        rows = sweep(variant, over.name, over.values, search, verified)
        points = _points(rows)
        limits = limit_of(verified, over.name, search).classes if verified else []
        lines = [
            _sampled(curve, over.name, min(points), max(points)) for curve in dict.fromkeys(x.curve for x in limits)
        ]
        found.append(Series(setting, rows, points, lines))
    if all(math.isnan(y) for series in found for y in series.points.values()):
        raise MechanismError("every structure in the range is a mechanism")
    return base, found


def _points(found: Sweep) -> Points:
    points = {
        float(enclose(row.at, {})): math.nan if (y := found.decimal(row.sample)) is None else float(y)
        for row in found.rows
    }
    if any(map(math.isinf, (*points, *points.values()))):
        raise LimitError("a value is too large to plot; choose larger units")
    between = [x for x in degenerate_values(found) if min(points) < x < max(points)]  # no line may cross these
    return dict(sorted((points | dict.fromkeys(between, math.nan)).items()))


def _sampled(curve: sympy.Expr, name: str, first: float, last: float) -> Points:
    places = (first + (last - first) * k / ASYMPTOTE_STEPS for k in range(ASYMPTOTE_STEPS + 1))
    return {x: float(curve.subs(sympy.Symbol(name), x or 1e-9)) for x in places}
