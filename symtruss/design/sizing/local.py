"""Finds a local optimum by SciPy's sequential quadratic programming, and the Lagrange multipliers that go with it."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from symtruss.algebra.exact import Exact
from symtruss.design.sizing.intervals import Array, Boxes

MOST_STEPS = 60
MET = 1e-12  # of its scale: an excess that only rounding leaves
NEAR = 1e-7  # of its scale: so close to zero that it counts as active


@dataclass(frozen=True)
class Program:
    """This asks where in a box the greatest of the costs is least, with no excess above zero."""

    names: list[str]
    low: Array
    high: Array
    costs: list[Exact]
    excesses: list[Exact]

    def at(self, point: Array, values: Sequence[Exact]) -> tuple[Array, Array]:
        """Evaluates values at a point, each with a row of its slopes. At a kink it takes the steeper side."""
        boxes = Boxes(self.names, point[:, None], point[:, None])
        bounds = [boxes.bounds(x) for x in values]
        with np.errstate(all="ignore"):
            steeper = [np.where(x.slopes.middle < 0, x.slopes.low, x.slopes.high) for x in bounds]
            slopes = np.array(steeper).reshape(len(values), len(point))
            return np.array([x.value.middle[0] for x in bounds]), slopes

    def units(self, point: Array) -> Array:
        """Gives a typical size of each dimension near a point."""
        return np.maximum(np.abs(point), np.minimum(self.high - self.low, 1e-3 * self.high) * (self.low == 0))

    def scaled(self, point: Array, values: Sequence[Exact]) -> tuple[Array, Array]:
        """Evaluates values at a point, each with its scale: how much it changes if the dimensions double."""
        numbers, slopes = self.at(point, values)
        scales = np.abs(numbers) + np.abs(slopes) @ self.units(point)
        return numbers, np.where(np.isfinite(scales) & (scales > 0), scales, 1)

    def admits(self, point: Array) -> bool:
        """Tells whether a point meets the constraints, but for rounding."""
        numbers, scales = self.scaled(point, self.excesses)
        return bool(np.all(numbers <= MET * scales))


def local_optimum(program: Program, start: Array) -> Array:
    """Descends from a point. What it gives may be no optimum, and may break a constraint."""
    from scipy.optimize import minimize  # which is slow to import, and of no use among whole values

    values, costs, units = [*program.costs, *program.excesses], len(program.costs), program.units(start)
    numbers, scales = program.scaled(start, values)
    if not np.isfinite(numbers).all():
        return start
    scales[:costs] = scales[np.argmax(numbers[:costs])]
    # One more unknown stands above all costs, so that the least of their greatest is a smooth problem.
    is_cost = (np.arange(len(values)) < costs).astype(float)

    @lru_cache(maxsize=1)
    def margins(*unknowns: float) -> tuple[Array, Array]:
        numbers, slopes = program.at(np.clip(np.array(unknowns[:-1]) * units, program.low, program.high), values)
        jacobian = np.column_stack([-slopes * units / scales[:, None], is_cost])
        return np.nan_to_num(is_cost * unknowns[-1] - numbers / scales), np.nan_to_num(jacobian)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of steps past a bound, which are clipped
        found = minimize(
            lambda x: x[-1],
            [*start / units, max(numbers[:costs]) / scales[0]],
            jac=lambda x: np.eye(len(x))[-1],
            bounds=[*zip(program.low / units, program.high / units), (None, None)],
            constraints={"type": "ineq", "fun": lambda x: margins(*x)[0], "jac": lambda x: margins(*x)[1]},
            method="SLSQP",
            options={"ftol": 1e-14, "maxiter": MOST_STEPS},
        )
    point = np.clip(found.x[:-1] * units, program.low, program.high)
    return _restored(program, point) if np.isfinite(point).all() else start


def _restored(program: Program, point: Array) -> Array:
    """Takes Newton's steps back onto the constraints that a point just breaks."""
    for _ in range(3):
        if program.admits(point):
            break
        (numbers, scales), slopes = program.scaled(point, program.excesses), program.at(point, program.excesses)[1]
        active = numbers > -NEAR * scales
        units = program.units(point) * (program.low < point) * (point < program.high)
        matrix = (slopes * units / scales[:, None])[active]
        if not np.isfinite(matrix).all() or not np.isfinite(numbers).all():
            break
        step = np.linalg.lstsq(matrix, -(numbers / scales)[active], rcond=None)[0]
        point = np.clip(point + step * units, program.low, program.high)
    return point


def lagrangian(program: Program, point: Array) -> list[tuple[Exact, float]]:
    """Weights the costs and excesses that are active at a point, so that their sum is as level there as it can be.

    No weight is negative, and those of the costs add up to 1. So wherever the constraints are met, the sum is not above
    the greatest cost, whether or not the point is an optimum.
    """
    from scipy.optimize import nnls

    values, costs, units = [*program.costs, *program.excesses], len(program.costs), program.units(point)
    (numbers, scales), slopes = program.scaled(point, values), program.at(point, values)[1]
    scales[:costs] = scales[np.argmax(numbers[:costs])]
    numbers[:costs] -= max(numbers[:costs])
    active = [k for k in range(len(values)) if numbers[k] > -NEAR * scales[k] and np.isfinite(slopes[k]).all()]
    if not active or active[0] >= costs:
        return []
    columns = [[*(slopes[k] * units / scales[k]), k < costs] for k in active]
    for axis, row in enumerate(np.eye(len(point), len(point) + 1)):  # an edge of the box takes any slope towards it
        columns += [list(-row)] if point[axis] - program.low[axis] <= NEAR * units[axis] else []
        columns += [list(row)] if program.high[axis] - point[axis] <= NEAR * units[axis] else []
    weights = nnls(np.array(columns, dtype=float).T, np.eye(len(point) + 1)[-1], maxiter=1000)[0]
    of_costs = sum(weight / scales[k] for k, weight in zip(active, weights) if k < costs)
    return [(values[k], weight / scales[k] / of_costs) for k, weight in zip(active, weights) if weight and of_costs]
