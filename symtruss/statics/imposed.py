"""The deformations that the unknowns do not cause: of members under their own loads, from heat or misfit, and of
supports that move. Each is given by the column on whose unknown it does work."""

from symtruss.algebra.elimination import Vector, add_multiple
from symtruss.algebra.exact import Exact
from symtruss.algebra.rewriting import with_opaque_lengths
from symtruss.algebra.surd import divide
from symtruss.model.structure import dot
from symtruss.statics.equilibrium import Equilibrium
from symtruss.statics.simple_beam import SimpleBeam


def imposed_deformations(equilibrium: Equilibrium, lengths: list[Exact]) -> Vector:
    """The lengths are by member type."""
    structure, found = equilibrium.structure, dict[int, Exact]()
    load, types, type_of = structure.load, equilibrium.member_types, equilibrium.type_of
    for number in load.strains.keys() | load.elongations.keys():
        own, length = types[type_of[number]], lengths[type_of[number]]
        work = load.strains.get(number, 0) * own.squared_length + load.elongations.get(number, 0) * length
        add_multiple(found, divide(work, own.steps), {number: 1})
    for number, (qx, qy) in load.distributed.items() if equilibrium.moment_columns else ():
        if (bending := structure.members[number].section.bending) is not None:
            (dx, dy), length = types[type_of[number]].span, lengths[type_of[number]]
            turn = divide((dx * qy - dy * qx) * length * length, 24 * bending)
            _add_turns(found, equilibrium, number, (turn, -turn))
    for number in load.inside.keys() | load.curvatures.keys():
        turns = SimpleBeam(structure, number, uniform=False).end_turns()
        _add_turns(found, equilibrium, number, tuple(map(with_opaque_lengths, turns)))
    for column, (support, scale) in enumerate(zip(structure.supports, equilibrium.support_scales), len(type_of)):
        ground = load.settlements.get(support.node, ()) if support.direction else (load.tilts.get(support.node, 0),)
        add_multiple(found, -scale * dot(support.direction or (1,), ground), {column: 1})
    return found


def _add_turns(found: Vector, equilibrium: Equilibrium, member: int, turns: tuple[Exact, ...]) -> None:
    for node, turn in zip(equilibrium.structure.members[member][:2], turns):
        if (column := equilibrium.moment_columns.get((member, node))) is not None:
            add_multiple(found, turn * equilibrium.moment_unit, {column: 1})
