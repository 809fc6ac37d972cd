"""A plot as data, and how sweeps of a result become one."""

import math
from dataclasses import dataclass, field, replace

import sympy

from symtruss.algebra.inspection import enclose
from symtruss.algebra.symbolic import to_sympy
from symtruss.design.asymptotics import limit_of
from symtruss.design.landscape import degenerate_values
from symtruss.design.ranges import Span
from symtruss.design.sweep import sweep
from symtruss.errors import InputError, LimitError, MechanismError
from symtruss.induction.derive import derive_formula
from symtruss.induction.search import Search
from symtruss.model.problem import Problem
from symtruss.output.pictures.scene import BLUE, GREEN, INK, ORANGE, PURPLE, SKY, VERMILLION
from symtruss.output.uses import sweep_notes
from symtruss.output.values import heading

COLOURS = [BLUE, VERMILLION, GREEN, PURPLE, ORANGE, SKY, INK]
MAX_CURVES = len(COLOURS)


@dataclass(frozen=True)
class Curve:
    label: str
    xs: list[float]
    ys: list[float]  # nan leaves a gap
    style: int = 0
    marked: bool = False
    dashed: bool = False


@dataclass(frozen=True)
class Chart:
    title: list[str]
    x_label: str
    y_label: str
    curves: list[Curve]
    gaps: list[float] = field(default_factory=list)  # the mechanisms
    notes: list[str] = field(default_factory=list)


def chart_of(
    problem: Problem,
    over: Span,
    curves: Span | None,
    with_asymptote: bool,
    search: Search,
) -> Chart:
    """Symbols that still have no value are set to 1, and the title says so."""
    name, values = over.name, over.values
    if curves and (len(curves.values) > MAX_CURVES or curves.name == name):
        raise LimitError(f"a plot holds up to {MAX_CURVES} curves, for values of something other than {name}")
    base = problem.with_settings({each: 1 for each in problem.symbols if each not in (name, curves and curves.name)})
    variants = (
        {f"{curves.name} = {to_sympy(x)}": base.with_settings({curves.name: to_sympy(x)}) for x in curves.values}
        if curves
        else {"": base}
    )
    xs, drawn, gaps, notes = [float(enclose(x, {})) for x in values], [], set(), []
    for style, (label, variant) in enumerate(variants.items()):
        if with_asymptote and name not in variant.free:
            raise InputError("an asymptote is drawn against a count")
        verified = derive_formula(variant, search) if with_asymptote else None
        found = sweep(variant, name, values, search, verified)
        points = {
            x: math.nan if (y := found.decimal(row.sample)) is None else float(y) for x, row in zip(xs, found.rows)
        }
        if any(map(math.isinf, (*points, *points.values()))):
            raise LimitError("a value is too large to plot; choose larger units")
        between = [x for x in degenerate_values(found) if min(xs) < x < max(xs)]  # no line may be drawn across these
        points = dict(sorted((points | dict.fromkeys(between, math.nan)).items())) if between else points
        gaps |= {*between, *(x for x, row in zip(xs, found.rows) if row.sample is None)}
        notes += [f"{label}{': ' * bool(label)}{note}" for note in sweep_notes(found)]
        drawn.append(Curve(label, list(points), list(points.values()), style, marked=found.is_count))
        for curve in dict.fromkeys(each.curve for each in limit_of(verified, name, search).classes) if verified else ():
            dense = [xs[0] + (xs[-1] - xs[0]) * k / 60 for k in range(61)]
            drawn.append(
                Curve(
                    "asymptote",
                    dense,
                    [float(curve.subs(sympy.Symbol(name), x or 1e-9)) for x in dense],
                    style,
                    dashed=True,
                )
            )
    if all(math.isnan(y) for curve in drawn for y in curve.ys):
        raise MechanismError("every structure in the range is a mechanism")
    return Chart(heading(replace(base, result=None)), name, str(problem.result), drawn, sorted(gaps), notes)


def taper_chart(rows: list[dict[str, float | None]]) -> Chart:
    """The factors of the equivalent section against the ratio, or the shares and errors against the length."""
    name = next(iter(rows[0]))
    labels = {"k_width": "k_B", "k_height": "k_H"}
    if name == "length":
        labels = {
            "self_weight_percent": "self-weight",
            "shear_percent": "shear",
            "mean_section_error_percent": "error of the mean section",
        }
    columns = {key: [math.nan if (x := row[key]) is None else x for row in rows] for key in (name, *labels)}
    curves = [Curve(label, columns[name], columns[key], style) for style, (key, label) in enumerate(labels.items())]
    return Chart(
        ["Tapered cantilever"],
        *(("length, m", "percent") if name == "length" else ("height / width", "size / mean size")),
        curves,
    )
