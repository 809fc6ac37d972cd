"""A plot as data, and how sweeps of a result become one."""

import math
from dataclasses import dataclass, field, replace

from symtruss.design.curves import Points, Series
from symtruss.model.problem import Problem
from symtruss.notation.spelling import spell
from symtruss.output.pictures.scene import BLUE, GREEN, INK, ORANGE, PURPLE, SKY, VERMILLION
from symtruss.output.printers.text import readable
from symtruss.output.sheets.table import sweep_notes
from symtruss.output.sheets.values import heading

COLOURS = [BLUE, VERMILLION, GREEN, PURPLE, ORANGE, SKY, INK]


@dataclass(frozen=True)
class Curve:
    label: str
    xs: list[float]
    ys: list[float]  # nan leaves a gap
    style: int = 0
    marked: bool = False
    dashed: bool = False
    scattered: bool = False  # small dots, with no line between them


@dataclass(frozen=True)
class Chart:
    title: list[str]
    x_label: str
    y_label: str
    curves: list[Curve]
    gaps: list[float] = field(default_factory=list)  # the mechanisms
    notes: list[str] = field(default_factory=list)


def chart_of(problem: Problem, found: list[Series]) -> Chart:
    curves, notes = [], []
    for style, series in enumerate(found):
        label = f"{series.setting[0]} = {readable(spell(series.setting[1]))}" if series.setting else ""
        curves.append(Curve(label, *_columns(series.points), style, marked=series.sweep.is_count))
        curves += [Curve("asymptote", *_columns(line), style, dashed=True) for line in series.asymptotes]
        notes += [f"{label}: {note}" if label else note for note in (*sweep_notes(series.sweep), *series.notes)]
    gaps = sorted({x for series in found for x, y in series.points if math.isnan(y)})
    return Chart(heading(replace(problem, result=None)), found[0].sweep.name, str(problem.result), curves, gaps, notes)


def _columns(points: Points) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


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
