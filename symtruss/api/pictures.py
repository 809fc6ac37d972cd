"""`draw` and `plot`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from numbers import Real
from typing import Any

from symtruss.api.arguments import checked
from symtruss.design.curves import series_of, with_settings
from symtruss.design.exhibit import Shown, exhibit
from symtruss.design.ranges import Range, Span, read_range
from symtruss.design.spectra import small_spectra, spectra_of
from symtruss.design.vibration import vibrating
from symtruss.errors import InputError
from symtruss.model.problem import Problem
from symtruss.output.pictures import drawing
from symtruss.output.pictures.chart import Chart, chart_of
from symtruss.output.pictures.frequencies import error_chart, spectrum_chart, with_bounds
from symtruss.output.pictures.picture import Picture
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search


@checked
def draw(
    family: FamilyLike,
    load: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    node_labels: bool = False,
    bar_labels: bool = False,
    forces: bool = False,
    deformed: bool = False,
    moments: bool = False,
    shear: bool = False,
    axial: bool = False,
    dimensions: bool = False,
    view: Sequence[float] | None = None,
    result: str | None = None,
    mode: int | None = None,
    envelope: bool = False,
) -> Picture:
    """One structure with its supports and load. A mechanism is drawn with its virtual velocities.

    With `mode`, counted from 1, the masses of a frequency `result` are drawn in that mode, and there is no load.
    `envelope` shows the greatest and the least force in each bar, over all positions of the load.

    >>> draw("pratt", set={"n": 2}, forces=True).svg()[:4]
    '<svg'
    """
    given = [] if view is None else list(islice(view, 3))
    if view is not None and (len(given) != 2 or not all(isinstance(x, Real) and math.isfinite(x) for x in given)):
        raise InputError("`view` takes two angles in degrees: a turn and a tilt")
    angles = (given[0], given[1]) if given else None
    shown = Shown(node_labels, bar_labels, forces, deformed, moments, shear, axial, dimensions, angles, mode, envelope)
    problem = pose(family, load, result, set, stiffness)
    found = exhibit(problem if mode is None else vibrating(problem, result), shown)
    return Picture(drawing.draw(found), found)


@checked
def plot(
    family: FamilyLike,
    over: Range,
    load: str | None = None,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    part: str | None = None,
    curves: Range | None = None,
    asymptote: bool = False,
    spectrum: bool = False,
    errors: bool = False,
    search: Search | None = None,
) -> Picture:
    """A result against a count or a symbol. A range is text, "n=1..20", or a pair, ("h", [2, 3, 4]).

    For the masses of a frequency, `spectrum` shows all natural frequencies, and `errors` those of the bounds.

    >>> "(3,nan)" in plot("multiple-lattice", "n=2..5").tikz()  # a mechanism leaves a gap
    True
    """
    problem, search = pose(family, load, result, set, stiffness, part), search or Search()
    if spectrum or errors:
        if curves or asymptote or (spectrum and errors):
            raise InputError("a plot of the spectrum, or of the errors, takes no other curves and no asymptote")
        problem = vibrating(problem, result)
        return Picture((spectra_chart if spectrum else errors_chart)(problem, read_range(over, problem), search))
    others = read_range(curves, problem) if curves else None
    return Picture(result_chart(problem, read_range(over, problem), others, asymptote, search))


def result_chart(problem: Problem, over: Span, curves: Span | None, asymptote: bool, search: Search) -> Chart:
    """A single frequency is shown beside the other bounds and the numeric one."""
    base, found = series_of(problem, over, curves, asymptote, search)
    chart = chart_of(base, found)
    if curves or not problem.kind.is_frequency:
        return chart
    return with_bounds(chart, small_spectra(base, over.name, [row.at for row in found[0].sweep.rows]))


def spectra_chart(problem: Problem, over: Span, search: Search) -> Chart:
    """Sets the symbols that are left to 1, and plots all frequencies."""
    return spectrum_chart(spectra_of(*_in_numbers(problem, over), search))


def errors_chart(problem: Problem, over: Span, search: Search) -> Chart:
    """Sets the symbols that are left to 1, and plots the errors of the bounds."""
    return error_chart(spectra_of(*_in_numbers(problem, over), search))


def _in_numbers(problem: Problem, over: Span) -> tuple[Problem, Span]:
    base = problem.with_settings({each: 1 for each in problem.symbols if each != over.name})
    return base, replace(over, values=[with_settings(x, base) for x in over.values])
