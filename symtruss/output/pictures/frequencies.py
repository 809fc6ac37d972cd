"""Makes the charts of spectra, and of the bounds on the first frequency."""

import math
from dataclasses import replace

from symtruss.design.comparison import Comparison
from symtruss.design.spectra import Spectra
from symtruss.output.pictures.chart import COLOURS, Chart, Curve
from symtruss.output.sheets.frequencies import NAMES
from symtruss.output.sheets.spectra import spectra_notes
from symtruss.output.sheets.values import heading

MOST_LISTED = 3  # frequencies that a legend gives
BLACK = len(COLOURS) - 1


def spectrum_chart(found: Spectra) -> Chart:
    """Gives a dot for each frequency, and a level line through those that do not change."""
    xs = [row.place for row in found.ordered for _ in row.frequencies or ()]
    ys = [y for row in found.ordered for y in row.frequencies or ()]
    curves = [Curve("", xs, ys, marked=found.is_count, scattered=True)]
    levels = {f"the same at every {found.name}": found.constants()}
    if found.is_count:
        levels[f"at every second {found.name}"] = found.constants(2)
    for style, (words, constants) in enumerate(levels.items(), 1):
        listed = ": " + ", ".join(f"{y:.5g}" for y in constants) if len(constants) <= MOST_LISTED else ""
        curves += [Curve(words + listed, [xs[0], xs[-1]], [y, y], style, dashed=True) for y in constants]
    return _chart(found, "circular frequency", curves)


def with_bounds(chart: Chart, found: Spectra) -> Chart:
    """Adds to the chart of one bound the others, the estimate and the numeric first frequency."""
    if not any(row.comparison for row in found.rows):
        return chart
    (xs, rows), kind = _comparisons(found), found.problem.kind.name
    own, *asymptotes = chart.curves
    curves = [replace(own, label=NAMES[kind])]
    for style, name in enumerate((name for name in NAMES if name != kind), 1):
        ys = [row.approximations.get(name, math.nan) if row else math.nan for row in rows]
        curves.append(Curve(NAMES[name], xs, ys, style, dashed=True))
    curves.append(Curve("numeric", xs, [row.first if row else math.nan for row in rows], BLACK, scattered=True))
    return replace(chart, curves=[*curves, *asymptotes])


def error_chart(found: Spectra) -> Chart:
    """Shows by how many percent each bound, and the estimate, miss the first frequency."""
    (xs, rows), curves = _comparisons(found), []
    for style, (name, label) in enumerate(NAMES.items()):
        ys = [row.error(name) if row and name in row.approximations else math.nan for row in rows]
        curves.append(Curve(label, xs, ys, style, marked=found.is_count))
    return _chart(found, "error against the first frequency, percent", curves)


def _comparisons(found: Spectra) -> tuple[list[float], list[Comparison | None]]:
    return [row.place for row in found.ordered], [row.comparison for row in found.ordered]


def _chart(found: Spectra, y_label: str, curves: list[Curve]) -> Chart:
    gaps = [row.place for row in found.ordered if row.frequencies is None]
    return Chart(heading(found.problem), found.name, y_label, curves, gaps, spectra_notes(found))
