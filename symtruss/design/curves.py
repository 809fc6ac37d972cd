"""The numbers of a plot: a result against a count or a symbol, for some values of another."""

import math
from dataclasses import dataclass

import sympy
from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, is_rational, symbols_in
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.text import as_text
from symtruss.design.assumptions import Assumptions
from symtruss.design.asymptotics import limit_of
from symtruss.design.landscape import degenerate_values
from symtruss.design.ranges import Span
from symtruss.design.stretches import InfluenceLine
from symtruss.design.sweep import Sweep, require_numbers, sweep
from symtruss.errors import InputError, LimitError, MechanismError, Overdue
from symtruss.language.expression import Name
from symtruss.model.problem import Problem
from symtruss.sampling.search import Search
from symtruss.strategies.formula import derive_formula

MAX_CURVES = 7
ASYMPTOTE_STEPS = 60
HAIR = fmpq(1, 10**40)  # of the range: so near that a double cannot tell the value from its limit
HAIR_IN_HEIGHT = 1e-30  # of the greatest value: what a hair's step may leave of a zero
ROUNDING = 1e-15

Points = list[tuple[float, float]]  # from left to right; nan leaves a gap, and a jump is two points at one place


@dataclass(frozen=True)
class Series:
    setting: tuple[str, Exact] | None  # what sets it apart from the others
    sweep: Sweep
    points: Points
    asymptotes: list[Points]
    notes: list[str]


def series_of(
    problem: Problem, over: Span, curves: Span | None, with_asymptote: bool, search: Search
) -> tuple[Problem, list[Series]]:
    """Symbols that still have no value are set to 1, as the problem that is returned shows."""
    if curves and (len(curves.values) > MAX_CURVES or curves.name == over.name):
        raise LimitError(f"a plot holds up to {MAX_CURVES} curves, for values of something other than {over.name}")
    if curves:
        require_numbers(curves.name, curves.values)
    base = problem.with_settings(
        {each: 1 for each in problem.symbols if each not in (over.name, curves and curves.name)}
    )
    found = []
    for setting in [(curves.name, value) for value in curves.values] if curves else [None]:
        variant = base.with_settings({setting[0]: as_text(setting[1], str)}) if setting else base
        if with_asymptote and over.name not in variant.free:
            raise InputError("an asymptote is drawn against a count")
        verified = derive_formula(variant, search) if with_asymptote else None
        rows = sweep(variant, over.name, [with_settings(x, variant) for x in over.values], search, verified)
        points, notes = _points(rows), []
        try:
            points = _with_corners(points, rows, search)
        except Overdue:
            raise
        except InputError as reason:
            notes.append(f"Jumps between the plotted values were not looked for: {reason}.")
        limits = limit_of(verified, over.name, search).classes if verified else []
        lines = [
            _sampled(curve, over.name, points[0][0], points[-1][0]) for curve in dict.fromkeys(x.curve for x in limits)
        ]
        found.append(Series(setting, rows, points, lines, notes))
    if all(math.isnan(y) for series in found for _, y in series.points):
        raise MechanismError("every structure in the range is a mechanism")
    return base, found


def with_settings(value: Exact, problem: Problem) -> Exact:
    """Puts the settings of a problem into a value of a range."""
    return as_radicals(substituted(value, {name: problem.value(Name(name)) for name in symbols_in(value)}))


def _points(found: Sweep) -> Points:
    points = {
        float(enclose(row.at, {})): math.nan if (y := found.decimal(row.sample)) is None else float(y)
        for row in found.rows
    }
    if any(map(math.isinf, (*points, *points.values()))):
        raise LimitError("a value is too large to plot; choose larger units")
    between = [x for x in degenerate_values(found) if min(points) < x < max(points)]  # no line may cross these
    return sorted((points | dict.fromkeys(between, math.nan)).items())


def _with_corners(points: Points, found: Sweep, search: Search) -> Points:
    """Adds the kinks of an influence line, and both sides of its jumps, wherever they fall among the values."""
    if found.is_count or len(points) < 2:
        return points
    values = sorted((row.at for row in found.rows), key=lambda x: enclose(x, {}).mid())
    line = InfluenceLine(found.problem, found.name, Assumptions({}))
    if not line.has_places():
        return points
    hair = (values[-1] - values[0]) * HAIR
    ends = [
        (end, side)
        for each in line.stretches(values[0], values[-1])
        for end, side in ((each.first, 1), (each.last, -1))
        if end is not None and each.fault is None
    ]
    if not ends:
        return points
    near = sweep(found.problem, found.name, [_rounded(end + side * hair) for end, side in ends], search)
    known = dict(points)
    ordered = [(x, 0, y) for x, y in points]
    for (end, side), row in zip(ends, near.rows):
        x, y = float(enclose(end, {})), near.decimal(row.sample)
        # Where the structure degenerates the gap stays, since the limit there may be endless.
        if y is not None and not math.isnan(known.get(x, 0)):
            ordered.append((x, side, float(y)))
    return _without_repeats([(x, y) for x, _, y in sorted(ordered)])


def _rounded(value: Exact) -> Exact:
    """Returns a fraction much nearer to the value than a hair, which is quicker to solve with than a root."""
    return value if is_rational(value) else enclose(value, {}, 400).mid().fmpq()


def _without_repeats(points: Points) -> Points:
    """Keeps one of the points at a place where the line does not jump."""
    height = max((abs(y) for _, y in points if not math.isnan(y)), default=0)
    kept: Points = []
    for x, y in points:
        point = (x, 0.0 if abs(y) < height * HAIR_IN_HEIGHT else y)
        if not (kept and kept[-1][0] == x and abs(kept[-1][1] - y) <= height * ROUNDING):
            kept.append(point)
    return kept


def _sampled(curve: sympy.Expr, name: str, first: float, last: float) -> Points:
    places = (first + (last - first) * k / ASYMPTOTE_STEPS for k in range(ASYMPTOTE_STEPS + 1))
    return [(x, float(curve.subs(sympy.Symbol(name), x or 1e-9))) for x in places]
