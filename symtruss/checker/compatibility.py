"""Forces in equilibrium are the true ones if some displacements deform each member just as its forces do.

Two such solutions differ by a state of self-stress that stores no energy. So they agree in all elastic members, and
where the structure stands, in all displacements. What rigid members carry needs an argument of its own.
"""

from __future__ import annotations

from symtruss.algebra.arithmetic import determinant
from symtruss.algebra.surd import divide
from symtruss.checker.cell import Rejected
from symtruss.checker.evaluation import Test
from symtruss.checker.loads import Loads
from symtruss.checker.states import Law, State
from symtruss.checker.sums import closed
from symtruss.checker.truss import Beam, Member, Truss, Vector, dot, minus

UNDETERMINED = "rigid members may leave the forces undetermined"


def end_motions(truss: Truss, law: Law, member: Member) -> list[Vector]:
    run = member.part.run
    return [law.vector(truss.find(run.node(end, member.row))) for end in range(len(run.names))]


def deformations(truss: Truss, member: Member, motions: list[Vector]) -> Vector:
    """Gives what the motions of its nodes do to a member.

    For a support that is its slip along each direction. For a bar it is its stretch times its length, and then the
    turn of each rigidly joined end against the chord.
    """
    if member.part.kind == "supports":
        return [dot(direction(member.row), motions[0]) for direction in member.part.vectors]
    span, shift = truss.span(member), minus(motions[1], motions[0])
    found = [dot(span, shift)]
    for end in (end for end in (0, 1) if truss.is_rigidly_joined(member, end)):
        chord = dot([-span[1], span[0], 0], shift) * truss.values.reciprocal(dot(span, span))
        found.append(motions[end][2] - chord)
    return found


def require_compatible(truss: Truss, forces: State, displacements: Law, loads: Loads, where: Test) -> None:
    for member in truss.members([*truss.bars, *truss.supports], where):
        for gap in gaps(truss, member, forces, displacements, loads):
            truss.values.require_zero(gap, f"the displacements do not fit the forces of {member.part.run.rule.place}")


def gaps(truss: Truss, member: Member, forces: State, displacements: Law, loads: Loads) -> Vector:
    """Gives by how much the displacements deform a member more than its forces do."""
    found = deformations(truss, member, end_motions(truss, displacements, member))
    return minus(found, deformations_under(truss, member, forces, loads))


def deformations_under(truss: Truss, member: Member, forces: State, loads: Loads) -> Vector:
    """Gives the same quantities by Hooke's law, with what the load imposes."""
    part, row = member
    flexibility = truss.values.reciprocal(part.stiffness(row)) if part.stiffness else 0
    if part.kind == "supports":
        ground = list(map(closed, loads.ground(part.run.node(0, row))))
        pairs = zip((direction(row) for direction in part.vectors), forces.reactions(member))
        return [dot(direction, ground) - dot(direction, reaction) * flexibility for direction, reaction in pairs]
    square = dot(span := truss.span(member), span)
    stretch = flexibility and forces.density(member) * (square * truss.values.root(square) * flexibility)
    stretch += sum(loads.free_stretch(given, square) for given, _ in loads.on(member, loads.deformations))
    turns = _end_turns(truss, member, part.beam, forces, loads) if part.beam else []
    return [stretch, *(turn for end, turn in enumerate(turns) if truss.is_rigidly_joined(member, end))]


def _end_turns(truss: Truss, member: Member, beam: Beam, forces: State, loads: Loads) -> Vector:
    """Against its chord: l (2M - M')/(6EI) + (M + M')/(l GA) + M/k, ±q l³/(24EI) from a load, and ∓κ l/2."""
    span, (first, second) = truss.span(member), forces.moments(member)
    length = truss.values.root(square := dot(span, span))
    flexibility = truss.values.reciprocal(beam.bending(member.row)) if beam.bending else 0
    across = sum(span[0] * q[1] - span[1] * q[0] for q, _ in loads.on(member, loads.distributed))
    curvature = sum(given[2] * way for given, way in loads.on(member, loads.deformations))
    sag, unit = (
        divide(across * square * flexibility, 24) - divide(curvature * length, 2),
        divide(length * flexibility, 6),
    )
    slip = (first + second) * truss.values.reciprocal(length * beam.shear(member.row)) if beam.shear else 0
    turns = [(2 * first - second) * unit + sag + slip, (2 * second - first) * unit - sag + slip]
    for end, spring in enumerate(beam.springs):
        if spring and truss.is_rigidly_joined(member, end):
            turns[end] += (first, second)[end] * truss.values.reciprocal(spring(member.row))
    return turns


def require_determined(truss: Truss, order: Law, where: Test) -> None:
    """That rigid members alone have no state of self-stress. Take the nodes in the reverse of the given order: at each,
    the rigid bars that are left are independent of one another and of its rigid supports, so they carry nothing."""
    if any(part.beam and not part.beam.bending for part in truss.bars):
        raise Rejected(UNDETERMINED)
    for own in truss.members(truss.nodes, where) if not all(part.stiffness for part in truss.bars) else ():
        joint, held = truss.joint(own), list[Vector]()
        if not all(part.stiffness for part, _ in joint.fans):
            raise Rejected(UNDETERMINED)
        for part, row in (support for support in joint.supports if not support.part.stiffness):
            for direction in part.vectors:
                held += [direction(row)] * _are_independent(truss, [*held, direction(row)])
        rigid = (arm for arm in joint.bars if not arm.bar.part.stiffness)
        left = [arm.span for arm in rigid if truss.values.is_at_least_zero(order.at(own) - order.at(arm.other))]
        if left and not _are_independent(truss, [*held, *left]):
            raise Rejected(UNDETERMINED)


def _are_independent(truss: Truss, vectors: list[Vector]) -> bool:
    gram = [[dot(x, y) for y in vectors] for x in vectors]
    return len(vectors) <= len(truss.axes) and not truss.values.vanishes(determinant(gram))
