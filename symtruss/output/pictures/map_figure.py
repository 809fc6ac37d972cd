"""Draws a map of designs through Matplotlib. The allowed ones have the colour of their result, and the others pale."""

import textwrap

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from symtruss.output.pictures.design_map import DesignMap, cell_edges
from symtruss.output.pictures.scene import INK, PAPER, VERMILLION
from symtruss.output.printers.plain import one_line

HATCHES = ["///", "\\\\\\", "...", "xxx", "---", "|||"]
XY = tuple[float, float]


def map_figure(chart: DesignMap) -> Figure:
    """Draws the results as colours, hatches what each constraint rules out, and marks the best design."""
    figure = Figure(figsize=(6.6, 4.2))
    axes, xs, ys = figure.add_subplot(), cell_edges(chart.xs), cell_edges(chart.ys)
    values, allowed = np.array(chart.values, dtype=float), np.array(chart.allowed)
    low, high = np.nanmin(values), np.nanpercentile(values, 98)  # a pole must not take all the colours
    scale = LogNorm(low, high) if 0 < 20 * low < high else Normalize(low, high)
    mesh = axes.pcolormesh(xs, ys, values, norm=scale, cmap="viridis_r", rasterized=True)
    bar = figure.colorbar(mesh, label=one_line(chart.label), format=FuncFormatter(lambda x, _: f"{x:g}"))
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    star = {"marker": "*", "markersize": 13, "color": VERMILLION, "markeredgecolor": PAPER, "linestyle": ""}
    legend = {"best": axes.add_line(Line2D(*zip(chart.best), clip_on=False, zorder=5, **star))}  # type: ignore[arg-type]
    handles, labels = [legend["best"], Patch(facecolor="none", edgecolor=INK)], ["best", "allowed"]
    broken = np.array(chart.broken, dtype=object)
    for number, text in enumerate(dict.fromkeys(x for row in chart.broken for x in row if x)):
        style = {"facecolor": (1, 1, 1, 0.6), "edgecolor": "#777777", "linewidth": 0, "hatch": HATCHES[number % 6]}
        axes.add_collection(PolyCollection(_strips(broken == text, xs, ys), antialiased=False, **style))  # type: ignore[arg-type]
        handles.append(Patch(**style))  # type: ignore[arg-type]
        labels.append(one_line(f"breaks {text}"))
    axes.add_collection(LineCollection(_outline(allowed, xs, ys), colors=INK, linewidths=1.1, capstyle="projecting"))
    for axis, centres in ((axes.xaxis, chart.xs), (axes.yaxis, chart.ys)):
        if all(x == round(x) for x in centres):
            axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.set(xlabel=one_line(chart.x_label), ylabel=one_line(chart.y_label), xlim=(xs[0], xs[-1]), ylim=(ys[0], ys[-1]))
    axes.set_title("\n".join(textwrap.fill(one_line(line), 78) for line in chart.title), size=9, pad=10)
    axes.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2, frameon=False)
    return figure


def _strips(chosen: np.ndarray, xs: list[float], ys: list[float]) -> list[list[XY]]:
    """Covers the chosen cells with one rectangle for each stretch of them in a column."""
    found = []
    for k, column in enumerate(chosen.T):
        turns = np.flatnonzero(np.diff([False, *column, False]))
        for first, stop in zip(turns[::2], turns[1::2]):
            found.append([(xs[k], ys[first]), (xs[k + 1], ys[first]), (xs[k + 1], ys[stop]), (xs[k], ys[stop])])
    return found


def _outline(chosen: np.ndarray, xs: list[float], ys: list[float]) -> list[list[XY]]:
    """Lists the edges between the chosen cells and the others."""
    padded = np.pad(chosen, 1)
    level = [[(xs[k], ys[j]), (xs[k + 1], ys[j])] for j, k in np.argwhere(np.diff(padded, axis=0)[:, 1:-1])]
    upright = [[(xs[k], ys[j]), (xs[k], ys[j + 1])] for j, k in np.argwhere(np.diff(padded, axis=1)[1:-1])]
    return level + upright
