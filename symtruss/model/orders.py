"""Notes on which side of each load inside a member a value is read, since its formula differs on the two."""

from collections.abc import Iterator

from symtruss.algebra.compounds import unbeaten
from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide
from symtruss.model.results import (
    AxialForce,
    AxialForceAt,
    BendingMoment,
    ExtremeForce,
    Inside,
    MotionInside,
    OverMembers,
    Shear,
)
from symtruss.model.structure import Concentrated, Point, Spread, Structure, dot, square


def note_orders(structure: Structure) -> None:
    """Adds to the structure's places each distance from a load to a reading, and those at whose zero it jumps."""
    result, places = structure.result, structure.places
    # The law of a projected load changes at the count at which the first member leans the other way.
    for side in (1, -1):
        places.orders |= dict.fromkeys(unbeaten(places.projections, side))
    asked = structure.member_between(*result.ends) if isinstance(result, Inside | AxialForce) else None
    for number, loads in structure.load.inside.items():
        length = sqrt(square(structure.span(structure.members[number])))
        for load in loads:
            for at, would_jump in _readings(structure, number, length, load, number == asked):
                if isinstance(load, Spread):
                    places.orders |= dict.fromkeys(at - place for place in load.between)
                    continue
                places.orders[at - load.at] = None
                if would_jump:
                    places.jumps[at - load.at] = None
                    if at == load.at:  # together they may reach the end, where nothing is past
                        places.jumps |= dict.fromkeys([at, length - at])
    if isinstance(result, MotionInside) and asked in structure.load.uneven:
        member = structure.members[asked]
        at = result.at if result.ends[0] == member.start else sqrt(square(structure.span(member))) - result.at
        places.orders |= dict.fromkeys(at - place for each in structure.load.uneven[asked] for place in each.between)


def _readings(
    structure: Structure, number: int, length: Exact, load: Spread | Concentrated, is_asked: bool
) -> Iterator[tuple[Exact, bool]]:
    """Goes through the places at which this member is read, each with whether the result would jump at a point load."""
    result, member = structure.result, structure.members[number]
    span = structure.span(member)
    vectors: tuple[Point, ...] = (load.force,) if isinstance(load, Concentrated) else load.intensities
    acts_along = any(dot(each, span) for each in vectors)
    if acts_along:  # the axial force is read at the middle, whatever the result
        all_are_asked = result is None or isinstance(result, ExtremeForce | OverMembers)
        yield divide(length, 2), all_are_asked or (is_asked and isinstance(result, AxialForce))
    if is_asked and isinstance(result, Inside):
        jumps = {
            AxialForceAt: acts_along,
            Shear: any(dot(x, span) * dot(x, span) != square(x) * square(span) for x in vectors),
            BendingMoment: isinstance(load, Concentrated) and bool(load.moment),
        }
        at = result.at if result.ends[0] == member.start else length - result.at
        yield at, jumps.get(type(result), False)
