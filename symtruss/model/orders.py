"""Notes on which side of each load inside a member a value is read, since its formula differs on the two."""

from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide
from symtruss.model.results import AxialForce, AxialForceAt, BendingMoment, ExtremeForce, Inside, Shear
from symtruss.model.structure import Concentrated, Structure, dot, square


def note_orders(structure: Structure) -> None:
    """A member's axial force is read at its middle, whatever the result."""
    result = structure.result
    asked = structure.member_between(*result.ends) if isinstance(result, Inside | AxialForce) else None
    is_listed = result is None or isinstance(result, ExtremeForce)  # then all axial forces are what is asked for
    for number, loads in structure.load.inside.items():
        member = structure.members[number]
        length = sqrt(square(span := structure.span(member)))
        for load in loads:
            is_point = isinstance(load, Concentrated)
            vectors, places = ([load.force], [load.at]) if isinstance(load, Concentrated) else load[::-1]
            along = any(dot(each, span) for each in vectors)
            readings: list[tuple[Exact, bool]] = []  # each place, and whether the value jumps at a point load
            if along:
                readings.append((divide(length, 2), is_listed or (number == asked and isinstance(result, AxialForce))))
            if number == asked and isinstance(result, Inside):
                jumps = {
                    AxialForceAt: along,
                    Shear: any(dot(x, span) * dot(x, span) != square(x) * square(span) for x in vectors),
                    BendingMoment: isinstance(load, Concentrated) and bool(load.moment),
                }
                at = result.at if result.ends[0] == member.start else length - result.at
                readings.append((at, jumps.get(type(result), False)))
            for (at, does_jump), place in ((each, place) for each in readings for place in places):
                structure.places.orders[at - place] = None
                structure.places.jumps |= dict.fromkeys([at - place] * (does_jump and is_point))
                if does_jump and is_point and at == place:  # together they may reach the end, where nothing is past
                    structure.places.jumps |= dict.fromkeys([at, length - at])
