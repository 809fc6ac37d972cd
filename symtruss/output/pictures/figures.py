"""Drawings and charts through Matplotlib: SVG, PNG and PDF."""

import io
import textwrap
import warnings

import matplotlib
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon
from matplotlib.ticker import MaxNLocator

from symtruss.output.pictures.chart import COLOURS, Chart
from symtruss.output.pictures.design_map import DesignMap
from symtruss.output.pictures.map_figure import map_figure
from symtruss.output.pictures.scene import FONT_SIZE, GREY, INK, PAPER, Scene
from symtruss.output.printers.plain import one_line

INCH = 2.54
LARGEST_SIDE = 6000  # pixels
_MARKERS = "osD^vPX"
# Users' text is never read as mathematics, and the same picture always gives the same bytes.
_SETTINGS = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.hashsalt": "symtruss",
    "svg.fonttype": "path",
    "font.size": 9,
}
_METADATA = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


def rendered(picture: Scene | Chart | DesignMap, kind: str) -> bytes:
    buffer = io.BytesIO()
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if isinstance(picture, DesignMap):
            figure = map_figure(picture)
        else:
            figure = _scene(picture) if isinstance(picture, Scene) else _chart(picture)
        dpi = min(170, LARGEST_SIDE / max(figure.get_size_inches()))
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_METADATA[kind], bbox_inches="tight", pad_inches=0.05)
    return buffer.getvalue()


def _scene(scene: Scene) -> Figure:
    low, high = scene.bounds(0.15)
    figure = Figure(figsize=((high - low).real / INCH, (high - low).imag / INCH))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low.real, high.real), ylim=(low.imag, high.imag))
    axes.set_axis_off()
    corners = [[(p.real, p.imag) for p in path.points] for path in scene.paths]
    fills = [
        Polygon(points, facecolor=path.fill, alpha=path.opacity, linewidth=0)
        for path, points in zip(scene.paths, corners)
        if path.fill
    ]
    if fills:
        axes.add_collection(PatchCollection(fills, match_original=True, zorder=1))
    dashes = [(0, (2 + 2 / path.width, 1.5 / path.width)) if path.dashed else "solid" for path in scene.paths]
    colours, widths = [path.colour for path in scene.paths], [path.width for path in scene.paths]
    axes.add_collection(
        LineCollection(corners, colors=colours, linewidths=widths, linestyles=dashes, joinstyle="round", zorder=2)
    )
    dots = [
        Circle((d.at.real, d.at.imag), d.radius, facecolor=d.fill, edgecolor=d.colour, linewidth=0.7)
        for d in scene.dots
    ]
    axes.add_collection(PatchCollection(dots, match_original=True, zorder=3))
    for text in scene.texts:
        align = "left" if text.from_left else "center"
        axes.text(
            text.at.real,
            text.at.imag,
            one_line(text.text),
            color=text.colour,
            size=FONT_SIZE,
            ha=align,
            va="center",
            zorder=4,
            bbox={"facecolor": PAPER, "edgecolor": "none", "pad": 0.8} if text.covers else None,
        )
    return figure


def _chart(chart: Chart) -> Figure:
    figure = Figure(figsize=(6.2, 3.8))
    axes, legend = figure.add_subplot(), {}
    for curve in chart.curves:
        marker = _MARKERS[curve.style] if curve.marked else None
        line = "--" if curve.dashed else "-" if curve.marked else ["-", "-.", ":"][curve.style % 3]
        width = 0.8 if curve.marked or curve.dashed else 1.6
        marker, line, size = ("o", "", 2) if curve.scattered else (marker, line, 4)
        (legend[curve.label],) = axes.plot(
            curve.xs, curve.ys, color=COLOURS[curve.style], ls=line, linewidth=width, marker=marker, markersize=size
        )
    for x in chart.gaps:
        legend["mechanism"] = axes.axvline(x, color=GREY, linestyle=":", linewidth=1.2)
    if "asymptote" in legend:
        legend["asymptote"] = Line2D([], [], color=INK, linestyle="--", linewidth=0.8)
    if any(curve.marked for curve in chart.curves):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set(xlabel=one_line(chart.x_label), ylabel=one_line(chart.y_label))
    axes.set_title("\n".join(textwrap.fill(one_line(line), 78) for line in chart.title), size=9, pad=14)
    legend.pop("", None)
    if legend:
        labels = sorted(legend, key=lambda label: label in ("asymptote", "mechanism"))
        axes.legend(
            [legend[label] for label in labels], labels, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False
        )
    return figure
