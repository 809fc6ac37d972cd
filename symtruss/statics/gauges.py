"""Expresses what is read off a structure as weighted sums of its unknowns, for a solver that works for all counts."""

from collections.abc import Iterator
from typing import NamedTuple

from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.model.results import (
    AxialForce,
    Displacement,
    EndMoment,
    Inside,
    MotionInside,
    Reaction,
    Result,
    Rotation,
)
from symtruss.model.structure import Origin
from symtruss.statics.analysis import Analysis
from symtruss.statics.cuts import Cut, moment_weights
from symtruss.statics.results import per_unit, reaction_components, reaction_weights

GAUGED = (Displacement, Rotation, AxialForce, EndMoment, Reaction, Inside)  # the results that are such sums


class Gauge(NamedTuple):
    """The value of a gauge is the sum of the weighted forces, the weighted motions and the offset."""

    quantity: str
    origin: Origin
    forces: Vector  # weights of the unknowns of an Analysis, by column
    motions: Vector  # weights of the displacements and rotations, by row
    offset: Exact = 0  # what a member's own loads add


def result_gauges(analysis: Analysis) -> Iterator[Gauge]:
    """Gives the one gauge of the structure's result, which must be of a kind in GAUGED."""
    structure, result = analysis.structure, analysis.structure.result or Result()
    forces: Vector = {}
    motions: Vector = {}
    offset: Exact = 0
    match result:
        case Displacement(node=node, along=along):
            motions = {node * structure.dimension + axis: x for axis, x in enumerate(along)}
        case Rotation(node=node):
            motions = {analysis.equilibrium.rotation_rows[node]: 1}
        case AxialForce(ends=ends):
            member = structure.member_between(*ends)
            forces, offset = {member: analysis.force_scale(member)}, analysis.force_offset(member)
        case MotionInside(ends=ends, at=at):
            motion = Cut(analysis, ends).motion(at, result.direction)
            forces, motions, offset = motion.all_weights, motion.rows, sum(motion.own.values())
        case Inside(ends=ends, at=at):
            forces, offset = Cut(analysis, ends).force(type(result), at)
        case EndMoment(ends=ends):
            forces = moment_weights(analysis, structure.member_between(*ends), ends[0])
        case Reaction(node=node, along=direction):
            forces = reaction_weights(analysis, node, direction)
    scale: Exact = per_unit(1, result.direction)
    forces, motions = ({k: x * scale for k, x in each.items() if x} for each in (forces, motions))
    yield Gauge("sum", (0, ()), forces, motions, offset * scale)


def carried_gauges(analysis: Analysis) -> Iterator[Gauge]:
    """Goes through the gauges of the axial forces, end moments and reactions, named as in `carried`."""
    for number, member in enumerate(analysis.structure.members):
        origin = member.origin
        yield Gauge("force", origin, {number: analysis.force_scale(number)}, {}, analysis.force_offset(number))
        for quantity, node in analysis.equilibrium.element_of(number).end_moments(member).items():
            yield Gauge(quantity, origin, moment_weights(analysis, number, node), {})
    yield from (Gauge(axis, support.origin, weights, {}) for support, axis, weights in reaction_components(analysis))
