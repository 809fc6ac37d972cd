"""Drawings as TikZ, and charts as pgfplots."""

import math

from symtruss.output.pictures.chart import COLOURS, Chart
from symtruss.output.pictures.design_map import DesignMap
from symtruss.output.pictures.scene import XY, Scene
from symtruss.output.printers.latex import escaped

_MARKS = ["*", "square*", "triangle*", "diamond*", "pentagon*", "x", "+"]
MOST_MARKS = 40  # along an axis of a map, so that TeX has memory for them


def _colour(code: str) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(code[1:]))


def _point(at: XY) -> str:
    return f"({at.real:.3f},{at.imag:.3f})"


def scene_tikz(scene: Scene) -> str:
    lines = [r"\begin{tikzpicture}[line cap=round, line join=round, font=\footnotesize, inner sep=0pt]"]
    for path in scene.paths:
        options = [f"draw={_colour(path.colour)}", f"line width={path.width:.2f}pt"]
        options += [f"line cap=butt, dash pattern=on {2 + 2 * path.width:.1f}pt off 1.5pt"] if path.dashed else []
        options += [f"fill={_colour(path.fill)}, fill opacity={path.opacity}"] if path.fill else []
        lines.append(rf"\path[{', '.join(options)}] {' -- '.join(map(_point, path.points))};")
    lines += [
        rf"\path[draw={_colour(d.colour)}, fill={_colour(d.fill)}] {_point(d.at)} circle ({d.radius:.3f});"
        for d in scene.dots
    ]
    for text in scene.texts:
        placing = ", anchor=west" * text.from_left + ", fill=white, inner sep=0.8pt" * text.covers
        lines.append(rf"\node[text={_colour(text.colour)}{placing}] at {_point(text.at)} {{{escaped(text.text)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def chart_tikz(chart: Chart) -> str:
    options = [
        "width=13cm, height=8cm, grid=major, grid style={gray!25}, unbounded coords=jump",
        "legend style={at={(0.5,-0.2)}, anchor=north, draw=none, /tikz/every even column/.append style={column "
        "sep=1em}}, legend columns=4",
        f"xlabel={{{escaped(chart.x_label)}}}, ylabel={{{escaped(chart.y_label)}}}",
        rf"title={{{escaped(chart.title[-1])}}}, title style={{text width=12cm, align=center, font=\small, "
        rf"yshift=1ex}}",
    ]
    lines, named = (
        ["% needs \\usepackage{pgfplots}", r"\begin{tikzpicture}", rf"\begin{{axis}}[{', '.join(options)}]"],
        {""},
    )
    for curve in chart.curves:
        style = (
            "dashed" if curve.dashed else f"mark={_MARKS[curve.style]}, mark size=1.8pt" if curve.marked else "thick"
        )
        style = "only marks, mark=*, mark size=0.8pt" if curve.scattered else style
        points = " ".join(f"({x:.6g},{y:.6g})" for x, y in zip(curve.xs, curve.ys))
        lines.append(
            rf"\addplot[color={_colour(COLOURS[curve.style])}, {style}{', forget plot' * (curve.label in named)}] "
            rf"coordinates {{{points}}};"
        )
        lines += [] if curve.label in named else [rf"\addlegendentry{{{escaped(curve.label)}}}"]
        named.add(curve.label)
    if chart.gaps:
        ys = [y for curve in chart.curves for y in curve.ys if not math.isnan(y)]
        bands = " ".join(f"({x:.6g},{min(ys):.6g}) ({x:.6g},{max(ys):.6g}) ({x:.6g},nan)" for x in chart.gaps)
        lines += [rf"\addplot[gray, dotted, thick] coordinates {{{bands}}};", r"\addlegendentry{mechanism}"]
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}", ""])


def map_tikz(chart: DesignMap) -> str:
    """Marks each allowed design by a square in the colour of its result, and the others by grey dots."""
    options = [
        "width=12cm, height=8cm, colorbar, colormap/viridis",
        "legend style={at={(0.5,-0.2)}, anchor=north, draw=none}, legend columns=3",
        f"xlabel={{{escaped(chart.x_label)}}}, ylabel={{{escaped(chart.y_label)}}}",
        f"colorbar style={{ylabel={{{escaped(chart.label)}}}}}",
    ]
    marks, allowed = dict[bool, list[str]]({True: [], False: []}), chart.allowed
    for j in range(0, len(chart.ys), -(-len(chart.ys) // (MOST_MARKS + 1))):
        for k in range(0, len(chart.xs), -(-len(chart.xs) // (MOST_MARKS + 1))):
            if (value := chart.values[j][k]) is not None:
                marks[allowed[j][k]].append(f"({chart.xs[k]:.6g},{chart.ys[j]:.6g}) [{value:.6g}]")
    plots = [
        ("allowed", "scatter, point meta=explicit, mark=square*, mark size=2pt", marks[True]),
        ("not allowed", "gray, mark=*, mark size=0.5pt", marks[False]),
        ("best", "red, mark=star, mark size=5pt, very thick", ["({:.6g},{:.6g})".format(*chart.best)]),
    ]
    lines = ["% needs \\usepackage{pgfplots}", r"\begin{tikzpicture}", rf"\begin{{axis}}[{', '.join(options)}]"]
    for name, style, points in (plot for plot in plots if plot[2]):
        lines += [rf"\addplot[only marks, {style}] coordinates {{", *points, "};", rf"\addlegendentry{{{name}}}"]
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}", ""])
