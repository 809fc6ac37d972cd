"""Evaluates a search over two names on a grid, for a picture of the result and of where the constraints are met."""

from dataclasses import dataclass

import numpy as np

from symtruss.algebra.exact import Exact
from symtruss.design.sizing.best import BestDesign
from symtruss.design.sizing.cases import Case
from symtruss.design.sizing.intervals import Array, Boxes, as_double
from symtruss.errors import InputError

STEPS = 160  # along an interval
ROUNDING = 1e-12


@dataclass(frozen=True)
class Survey:
    """Its tables have a row for each y and a column for each x."""

    xs: list[float]
    ys: list[float]
    values: Array  # nan where there is no structure
    broken: Array  # the number of the first constraint that is not met, or -1


def require_two_ranges(names: list[str], unbounded: list[str]) -> None:
    """Raises InputError unless a picture can show the whole search."""
    if len(names) != 2 or unbounded:
        raise InputError("a picture of the designs takes two names, each with its range")


def survey_of(best: BestDesign) -> Survey:
    """Evaluates the cases that the search has solved."""
    question, ranges = best.question, best.question.ranges
    require_two_ranges(ranges.names, ranges.unbounded)
    choices = [case.choice for case in best.cases.standing] + [x for each in best.cases.left_out.values() for x in each]
    axes = {name: np.linspace(*map(as_double, ends), num=STEPS + 1) for name, ends in ranges.box.items()}  # type: ignore[call-overload]
    axes |= {name: np.unique([as_double(choice[name]) for choice in choices]) for name in ranges.listed}
    grids = dict(zip(ranges.names, np.meshgrid(*(axes[name] for name in ranges.names))))
    shape = grids[ranges.names[0]].shape
    values, broken = np.full(shape, np.nan), np.full(shape, -1.0)
    for case in best.cases.standing:
        own = np.full(shape, True)
        for name, value in case.choice.items():
            own &= grids[name] == as_double(value)
        for name, (first, last) in case.box.items():
            own &= (as_double(first) <= grids[name]) & (grids[name] <= as_double(last))
        points = np.array([grids[name][own] for name in case.box]).reshape(len(case.box), int(own.sum()))
        found, faults = _evaluated(case, case.results[question.results[0]], points)
        exists = np.isfinite(found)
        values[own], broken[own] = np.where(exists, found, values[own]), np.where(exists, faults, broken[own])
    xs, ys = (axes[name].tolist() for name in ranges.names)
    return Survey(xs, ys, values, broken)


def _evaluated(case: Case, result: Exact, points: Array) -> tuple[Array, Array]:
    boxes = Boxes(list(case.box), points, points)
    with np.errstate(all="ignore"):
        values, broken = boxes.bounds(result).value.middle, np.full(points.shape[1], -1.0)
    for number, excess in reversed(list(enumerate(case.excesses))):
        is_broken = boxes.bounds(excess).value.low > 0
        if number < len(case.sides):
            broken[is_broken] = number
        else:
            values[is_broken] = np.nan
    return values, broken
