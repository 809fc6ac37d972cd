"""Lays out the designs of a search over two names as plain data: their results, and which of them are allowed."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from symtruss.output.sheets.values import heading

if TYPE_CHECKING:  # a drawing or a plot has no need to load the search
    from symtruss.design.sizing.best import BestDesign
    from symtruss.design.sizing.survey import Survey


@dataclass(frozen=True)
class DesignMap:
    """Its tables have a row for each y and a column for each x."""

    title: list[str]
    x_label: str
    y_label: str
    label: str  # of the result
    xs: list[float]
    ys: list[float]
    values: list[list[float | None]]  # None where there is no structure
    broken: list[list[str | None]]  # the first constraint that is not met; None in the allowed region
    best: tuple[float, float]

    @property
    def allowed(self) -> list[list[bool]]:
        """Tells of each design whether it stands and meets all constraints."""
        return [[x is not None and y is None for x, y in zip(*rows)] for rows in zip(self.values, self.broken)]


def map_of(best: BestDesign, survey: Survey) -> DesignMap:
    """Names the axes and the constraints of a survey."""
    question, (x, y) = best.question, best.at
    texts = [each.text for each in question.constraints]
    return DesignMap(
        heading(replace(question.as_asked, result=None)),
        x,
        y,
        question.results[0],
        survey.xs,
        survey.ys,
        [[value if math.isfinite(value) else None for value in row] for row in survey.values.tolist()],
        [[texts[int(number)] if number >= 0 else None for number in row] for row in survey.broken.tolist()],
        (float(best.at[x].near), float(best.at[y].near)),
    )


def cell_edges(centres: list[float]) -> list[float]:
    """Gives the edges of cells that meet halfway between their centres."""
    inner = [(x + y) / 2 for x, y in pairwise(centres)]
    if not inner:
        return [centres[0] - 0.5, centres[0] + 0.5]
    return [2 * centres[0] - inner[0], *inner, 2 * centres[-1] - inner[-1]]
