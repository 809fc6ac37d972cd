"""Reads the value of each kind of result off an analysis."""

from collections.abc import Iterator
from functools import singledispatch
from math import lcm

from symtruss.algebra.combination import Combination, merged
from symtruss.algebra.compounds import extremum, unbeaten
from symtruss.algebra.elimination import Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import is_rational
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rewriting import added_in_pairs
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.memory import without_collection
from symtruss.model.results import (
    AxialForce,
    AxialForceAt,
    BendingMoment,
    Displacement,
    Dunkerley,
    EndMoment,
    ExtremeForce,
    Greatest,
    MotionInside,
    Peak,
    Rayleigh,
    Reaction,
    Result,
    Rotation,
    SecondOrder,
    Shear,
    Simplified,
    Sums,
    Total,
)
from symtruss.model.structure import AXES, Point, Support, square
from symtruss.statics.analysis import Analysis
from symtruss.statics.cuts import Cut, canonical, moment_weights
from symtruss.statics.frequencies import diagonal, rayleigh_sums, simplified_sum, trace, trace_of_square
from symtruss.statics.lengths import length_of
from symtruss.statics.sizing import greatest_members, member_values


@singledispatch
def sums_of(result: Result, analysis: Analysis) -> Sums:
    """Gives the sums of a result. One function is registered for each kind."""
    raise NotImplementedError(result.name)


@without_collection
def measure(analysis: Analysis, result: Result) -> Sums:
    """Gives the sums of a result. Raises InputError if rigid members leave it undetermined."""
    return sums_of(result, analysis)


@sums_of.register
def _mohr_sum(result: Displacement | Rotation, analysis: Analysis) -> Sums:
    unit = unit_forces(analysis, result)
    # Any balancing forces give the whole sum, but its shares depend on the choice: take the true ones.
    value = analysis.mohr(analysis.compatible(unit), result.includes) if result.part else analysis.mohr(unit)
    return (per_unit(value, result.direction),)


@sums_of.register
def _reaction(result: Reaction, analysis: Analysis) -> Sums:
    return (per_unit(_reading(analysis, reaction_weights(analysis, result.node, result.along), result), result.along),)


@sums_of.register
def _axial_force(result: AxialForce, analysis: Analysis) -> Sums:
    member = analysis.structure.member_between(*result.ends)
    return (_reading(analysis, {member: analysis.force_scale(member)}, result) + analysis.force_offset(member),)


@sums_of.register
def _force_inside(result: BendingMoment | Shear | AxialForceAt, analysis: Analysis) -> Sums:
    weights, offset = Cut(analysis, result.ends).force(type(result), result.at)
    return (canonical(_reading(analysis, weights, result) + offset),)


@sums_of.register
def _motion_inside(result: MotionInside, analysis: Analysis) -> Sums:
    """The member moves with its nodes, and bows and slides between them."""
    cut = Cut(analysis, result.ends)
    motion = cut.motion(result.at, result.direction)
    unit = analysis.balancing(motion.lever)
    if result.part:  # by Maxwell's theorem, the weights are the member's deformations under the unit load
        turned = [analysis.redundants.restraining(1, motion.all_weights)] if analysis.redundancy else []
        unit = analysis.compatible(unit) + turned
    value, unknowns = analysis.mohr(unit, result.includes if result.part else None), merged(analysis.forces)
    for effect, own in motion.own.items():
        if result.includes(cut.element.group, effect):
            value += own + dot(motion.weights[effect], unknowns)
    return (canonical(per_unit(value, result.direction)),)


@sums_of.register
def _peak(result: Peak, analysis: Analysis) -> Sums:
    from symtruss.statics.peaks import peaks_of  # which most results have no need to load

    return (peaks_of(analysis, result)[0],)


@sums_of.register
def _end_moment(result: EndMoment, analysis: Analysis) -> Sums:
    member = analysis.structure.member_between(*result.ends)
    return (_reading(analysis, moment_weights(analysis, member, result.ends[0]), result),)


@sums_of.register
def _dunkerley(result: Dunkerley, analysis: Analysis) -> Sums:
    return _moving(trace(analysis, result))


@sums_of.register
def _second_order(result: SecondOrder, analysis: Analysis) -> Sums:
    return _moving(trace_of_square(analysis, result))


@sums_of.register
def _rayleigh(result: Rayleigh, analysis: Analysis) -> Sums:
    return _moving(*rayleigh_sums(analysis, result))


@sums_of.register
def _simplified(result: Simplified, analysis: Analysis) -> Sums:
    return _moving(simplified_sum(diagonal(analysis, result)))


@sums_of.register
def _extreme_force(result: ExtremeForce, analysis: Analysis) -> Sums:
    return (extremum(extreme_members(analysis, result), result.side),)


@sums_of.register
def _total(result: Total, analysis: Analysis) -> Sums:
    return (added_in_pairs([value * len(members) for value, members in member_values(analysis, result)]),)


@sums_of.register
def _greatest(result: Greatest, analysis: Analysis) -> Sums:
    return (extremum(greatest_members(analysis, result), 1),)


def extreme_members(analysis: Analysis, result: ExtremeForce) -> dict[Exact, list[int]]:
    """Gives each force that is the extreme one for some values of the symbols, with its members."""
    unknowns, carriers = merged(analysis.forces), dict[Exact, list[int]]()
    for number, member in enumerate(analysis.structure.members):
        if result.covers(member.section.group):
            if not analysis.determines({number: 1}):
                _reading(analysis, {number: 1}, result)  # raises, saying why
            force = unknowns.get(number, 0) * analysis.force_scale(number) + analysis.force_offset(number)
            carriers.setdefault(force, []).append(number)
    forces: dict[Exact, list[int]] = {}
    for force, members in carriers.items():
        forces.setdefault(as_radicals(force), []).extend(members)
    return {force: sorted(forces[force]) for force in unbeaten(forces, result.side)}


def per_unit(value: Exact, direction: Point | None) -> Exact:
    """Divides a value that was found with this direction by the direction's length."""
    return value if direction is None or square(direction) == 1 else divide(value, length_of(direction))


def _reading(analysis: Analysis, weights: Vector, result: Result) -> Exact:
    value = analysis.reading(weights)
    if value is None:
        raise InputError(
            f"rigid members leave this {result.name} undetermined; "
            f"give a finite stiffness to one of: {', '.join(undetermined(analysis)[:20])}"
        )
    return value


def _moving(*sums: Exact) -> Sums:
    if not all(sums):
        raise InputError("the masses cannot move along this direction, so there is no frequency")
    return sums


def reaction_weights(analysis: Analysis, node: int, direction: Point | None) -> Vector:
    """Gives the weights of the unknowns in a node's reaction along a direction, or for None its moment."""
    structure, weights = analysis.structure, {}
    for number, (support, scale) in enumerate(zip(structure.supports, analysis.equilibrium.support_scales)):
        if support.node == node and (support.direction is None) == (direction is None):
            along = sum(x * y for x, y in zip(support.direction or (1,), direction or (1,)))
            weights[len(structure.members) + number] = along * scale
    return weights


def reaction_components(analysis: Analysis) -> Iterator[tuple[Support, str, Vector]]:
    """Goes through each axis along which a node is held, or "rz", with its first support and the weights."""
    axes, seen = AXES[: analysis.structure.dimension], set[tuple[int, str]]()
    for support in analysis.structure.supports:
        for axis in [axis for axis, x in zip(axes, support.direction or ()) if x] or ["rz"]:
            if (support.node, axis) not in seen:
                seen.add((support.node, axis))
                direction = None if axis == "rz" else tuple(int(axis == other) for other in axes)
                yield support, axis, reaction_weights(analysis, support.node, direction)


def undetermined(analysis: Analysis) -> list[str]:
    """Names the forces that rigid members leave undetermined."""
    if not analysis.redundancy or not analysis.redundants.undetermined:
        return []
    labels = analysis.equilibrium.column_labels()
    return [labels[k] for k in sorted({k for state in analysis.redundants.undetermined for k in state})]


def support_share(analysis: Analysis, result: Result) -> int:
    """Gives the denominator of the reactions to the unit force, such as 2 at midspan, which papers draw out."""
    direction = result.direction
    if not isinstance(result, Displacement) or direction is None or analysis.redundancy:
        return 1
    unit = unit_forces(analysis, result)
    shares = []
    for node in {support.node for support in analysis.structure.supports}:
        weights = reaction_weights(analysis, node, direction)
        share = sum(f * weight * vector.get(k, 0) for f, vector in unit for k, weight in weights.items())
        shares.append(divide(share, square(direction)))
    return lcm(*(int(share.denominator) for share in shares if is_rational(share)))


def unit_forces(analysis: Analysis, result: Result) -> Combination:
    """Gives forces that balance the result's direction as a force at its node, or a unit moment there."""
    node = result.nodes[0]
    if result.direction is None:
        return analysis.balancing({}, {node: 1})
    return analysis.balancing({node: result.direction})
