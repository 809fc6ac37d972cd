"""Forms the sums behind the bounds on the first natural frequency.

With δ the flexibility matrix of the masses and M their sizes, the eigenvalues of M δ are the 1/ω². So the traces of
that matrix and of its square are Σ ω⁻² and Σ ω⁻⁴, and each exceeds its first term. A direction need not have the
length 1: its squared length divides the mass, which keeps roots out of the sums.
"""

from collections.abc import Iterator
from typing import NamedTuple

from symtruss.algebra.batches import at_place, entry, inner
from symtruss.algebra.combination import common_denominator, split, total
from symtruss.algebra.compounds import extremum
from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import is_rational
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide
from symtruss.model.results import Frequency, Sums
from symtruss.model.structure import Point, square
from symtruss.statics.analysis import Analysis

MANY_MASSES, FEW_REDUNDANTS = 40, 6
BATCH = 127  # unit forces that one solve takes at once


class Movement(NamedTuple):
    """This is one mass moving along one direction."""

    node: int
    direction: Point
    weight: Exact  # its mass in units of the result's `unit`, over the squared length of the direction


def movements(result: Frequency) -> list[Movement]:
    """Lists all masses along the first direction, then along the second, and so on."""
    return [
        Movement(node, direction, divide(weight, square(direction)))
        for direction in result.along
        for node, weight in result.weights.items()
    ]


def trace(analysis: Analysis, result: Frequency) -> Exact:
    """Gives Σ m_i δ_ii, which is Dunkerley's sum."""
    if len(result.masses) >= MANY_MASSES and (analysis.redundancy <= FEW_REDUNDANTS or _has_plain_ratios(analysis)):
        from symtruss.statics.diagonal import Sweep  # which most results have no need to load

        if (sweep := Sweep(analysis)).is_narrow:
            return result.unit * total(
                factor * divide(sweep.flexibility(weights, each), square(each))
                for factor, weights in split(result.weights)
                for each in result.along
            )
    return result.unit * _trace_by_solves(analysis, movements(result))


def _has_plain_ratios(analysis: Analysis) -> bool:
    """Tells whether the equations of compatibility hold only rational numbers."""
    return all(is_rational(x) for each in analysis.redundants.deformations for x in each.values())


def _trace_by_solves(analysis: Analysis, moving: list[Movement]) -> Exact:
    flexibility = analysis.flexibility
    sums: dict[Exact, list[Exact]] = {}  # by symbolic factor, which is the same for equal masses unless redundant
    for node, direction, weight in moving:
        balancing = analysis.balancing({node: direction})
        for g, true in analysis.compatible(balancing):
            for f, unit in balancing:
                products = flexibility.products(unit, true)
                earlier = sums.get(factor := f * g * weight)
                sums[factor] = [x + y for x, y in zip(earlier, products)] if earlier else products
    return total(factor * flexibility.weighted(products) for factor, products in sums.items())


def trace_of_square(analysis: Analysis, result: Frequency) -> Exact:
    """Gives Σ m_i m_j δ_ij² over all pairs of movements. By Maxwell's theorem, a pair across batches counts twice."""
    later, found = movements(result), list[Exact]()
    for batch in _batches(later):
        later = later[len(batch) :]
        read, weights = [*batch, *later], [each.weight for each in batch]
        scale, rows = _flexibilities(analysis, read, batch, [1] * len(batch))
        if len(set(weights)) == 1:
            other_scale, weighted = scale * weights[0], rows
        else:
            other_scale, weighted = _flexibilities(analysis, read, batch, weights)
        found.append(scale * other_scale * inner(zip([*weights, *(2 * x.weight for x in later)], rows, weighted)))
    return result.unit * result.unit * sum(found)


def diagonal(analysis: Analysis, result: Frequency) -> list[Exact]:
    """Lists m_i δ_ii, in the order of the movements."""
    found = []
    for batch in _batches(movements(result)):
        scale, rows = _flexibilities(analysis, batch, batch, [1] * len(batch))
        found += [result.unit * each.weight * scale * entry(x, k) for k, (each, x) in enumerate(zip(batch, rows))]
    return found


def simplified_sum(own: list[Exact]) -> Exact:
    """Gives K max(m_i δ_ii)/2 from the `diagonal`. A movement that is held does not count among the K."""
    free = [x for x in own if x]
    return divide(len(free) * extremum(free, 1), 2) if free else 0


def _batches(moving: list[Movement]) -> Iterator[list[Movement]]:
    return (moving[first : first + BATCH] for first in range(0, len(moving), BATCH))


def _flexibilities(
    analysis: Analysis, read: list[Movement], loaded: list[Movement], sizes: list[Exact]
) -> tuple[Exact, list[Exact]]:
    """Gives a factor, and for each movement that is read, a batch of its displacements under the loaded ones.

    With the denominator drawn out as that factor, the batches are added and multiplied without a gcd.
    """
    forces: dict[int, Point] = {}
    for place, ((node, direction, _), size) in enumerate(zip(loaded, sizes)):
        force = at_place(size, place)
        forces[node] = tuple(old + force * x for old, x in zip(forces.get(node, (0, 0, 0)), direction))
    shapes = [
        (factor * shape, analysis.equations.solve_transposed(deformation))
        for factor, vector in analysis.compatible(analysis.balancing(forces))
        for shape, deformation in analysis.flexibility.deformations(vector)
    ]
    scales = analysis.equilibrium.row_scales
    gauges = {direction: tuple(-x * y for x, y in zip(direction, scales)) for _, direction, _ in read}
    below = common_denominator(factor * x for factor, _ in shapes for gauge in gauges.values() for x in gauge if x)
    factors = {
        direction: [(tuple(factor * below * x for x in gauge), shape) for factor, shape in shapes]
        for direction, gauge in gauges.items()
    }
    rows = [sum(_along(shape, node, gauge) for gauge, shape in factors[direction]) for node, direction, _ in read]
    return divide(1, below), rows


def _along(motion: Vector, node: int, direction: Point) -> Exact:
    return sum(x * motion.get(node * len(direction) + k, 0) for k, x in enumerate(direction))


def rayleigh_sums(analysis: Analysis, result: Frequency) -> Sums:
    """Gives Σ w_i u_i and mu Σ w_i u_i², where u is the shape under forces w, and the masses are mu w."""
    directions, weights = _equally_long(result.along), result.weights
    force = tuple(map(total, zip(*directions)))
    forces = {node: tuple(x * weight for x in force) for node, weight in weights.items()}
    motion = analysis.motion(analysis.compatible(analysis.balancing(forces)))
    gauges = [tuple(divide(x, square(direction)) for x in direction) for direction in directions]
    shape = [(weight, _along(motion, node, gauge)) for gauge in gauges for node, weight in weights.items()]
    return total(weight * u for weight, u in shape), result.unit * total(weight * u * u for weight, u in shape)


def _equally_long(directions: tuple[Point, ...]) -> list[Point]:
    """Makes all directions as long as the first, so that forces along them are equal."""
    first = square(directions[0])
    return [
        each if square(each) == first else tuple(x * sqrt(divide(first, square(each))) for x in each)
        for each in directions
    ]
