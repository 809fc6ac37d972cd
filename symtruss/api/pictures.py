"""`draw` and `plot`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from numbers import Real
from typing import Any

from symtruss.api.arguments import checked
from symtruss.design.curves import series_of
from symtruss.design.exhibit import Shown, exhibit
from symtruss.design.ranges import Span, parse_range, span_of
from symtruss.errors import InputError
from symtruss.output.pictures import drawing
from symtruss.output.pictures.chart import chart_of
from symtruss.output.pictures.picture import Picture
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search

Range = str | tuple[str, Iterable[Any]]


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
) -> Picture:
    """One structure with its supports and load. A mechanism is drawn with its virtual velocities.

    >>> draw("pratt", set={"n": 2}, forces=True).svg()[:4]
    '<svg'
    """
    given = [] if view is None else list(islice(view, 3))
    if view is not None and (len(given) != 2 or not all(isinstance(x, Real) and math.isfinite(x) for x in given)):
        raise InputError("`view` takes two angles in degrees: a turn and a tilt")
    angles = (given[0], given[1]) if given else None
    shown = Shown(node_labels, bar_labels, forces, deformed, moments, shear, axial, dimensions, angles)
    found = exhibit(pose(family, load, None, set, stiffness), shown)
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
    search: Search | None = None,
) -> Picture:
    """A result against a count or a symbol. A range is text, "n=1..20", or a pair, ("h", [2, 3, 4]).

    >>> "(3,nan)" in plot("multiple-lattice", "n=2..5").tikz()  # a mechanism leaves a gap
    True
    """
    problem = pose(family, load, result, set, stiffness, part)

    def read(given: Range) -> Span:
        return parse_range(given, problem) if isinstance(given, str) else span_of(*given, problem)

    return Picture(
        chart_of(*series_of(problem, read(over), read(curves) if curves else None, asymptote, search or Search()))
    )
