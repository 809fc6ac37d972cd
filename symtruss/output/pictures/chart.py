"""A plot as data, and how sweeps of a result become one."""

import math
from dataclasses import dataclass, field, replace

import sympy

from symtruss.algebra.inspection import enclose
from symtruss.algebra.ring import Exact
from symtruss.algebra.symbolic import to_sympy
from symtruss.errors import InputError, LimitError, MechanismError
from symtruss.induction.asymptotics import asymptotes
from symtruss.induction.derive import derive_formula
from symtruss.induction.search import Search
from symtruss.induction.sweep import sweep
from symtruss.model.problem import Problem
from symtruss.output.pictures.scene import BLUE, GREEN, INK, ORANGE, PURPLE, SKY, VERMILLION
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


def chart_of(
    problem: Problem,
    over: tuple[str, list[Exact]],
    curves: tuple[str, list[Exact]] | None,
    with_asymptote: bool,
    search: Search,
) -> Chart:
    """Symbols that still have no value are set to 1, and the title says so."""
    name, values = over
    if curves and (len(curves[1]) > MAX_CURVES or curves[0] == name):
        raise LimitError(f"a plot holds up to {MAX_CURVES} curves, for values of something other than {name}")
    base = problem.with_settings({each: 1 for each in problem.symbols if each not in (name, curves and curves[0])})
    variants = (
        {f"{curves[0]} = {to_sympy(x)}": base.with_settings({curves[0]: to_sympy(x)}) for x in curves[1]}
        if curves
        else {"": base}
    )
    xs, drawn, gaps = [float(enclose(x, {})) for x in values], [], set()
    for style, (label, variant) in enumerate(variants.items()):
        if with_asymptote and name not in variant.free:
            raise InputError("an asymptote is drawn against a count")
        verified = derive_formula(variant, search) if with_asymptote else None
        found = sweep(variant, name, values, search, verified)
        ys = [math.nan if (y := found.number(sample)) is None else y for _, sample in found.rows]
        gaps |= {x for x, (_, sample) in zip(xs, found.rows) if sample is None}
        drawn.append(Curve(label, xs, ys, style, marked=found.is_count))
        for curve in dict.fromkeys(each.curve for each in asymptotes(verified)) if verified else ():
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
    return Chart(heading(replace(base, result=None)), name, str(problem.result), drawn, sorted(gaps))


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
