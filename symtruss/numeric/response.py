"""How a structure answers its load, in floats: forces, displacements, and the curves of its beams."""

from collections.abc import Mapping
from dataclasses import dataclass

from symtruss.algebra.exact import Exact
from symtruss.model.structure import Structure
from symtruss.numeric.model import Reals
from symtruss.numeric.stiffness import NumericSolution

STATIONS = [k / 16 for k in range(17)]  # along a beam, in shares of its length


@dataclass(frozen=True)
class Response:
    forces: list[float]  # by member
    displacements: list[list[float]]  # by node
    moments: dict[int, list[float]]  # by beam and station; positive where they stretch its right-hand side
    bows: dict[int, list[float]]  # by flexible beam and station: its deflection from its chord, to the left


def response_of(structure: Structure, values: Mapping[str, Exact]) -> Response:
    solution, real = NumericSolution(structure, values), Reals(values)
    moments, bows = {}, {}
    for number in solution.model.beams:
        member, (first, second) = structure.members[number], solution.end_moments(number)
        (dx, dy), (qx, qy) = (
            map(real, x) for x in (structure.span(member), structure.load.distributed.get(number, (0, 0)))
        )
        square = dx * dx + dy * dy
        load = (dx * qy - dy * qx) * square**0.5  # q l², for the part q of the load that is across the beam
        moments[number] = [-first * (1 - t) + second * t - load * t * (1 - t) / 2 for t in STATIONS]
        if member.section.bending is not None:  # a simple beam under its end moments and its own load
            shape = ((first * (2 - t) - second * (1 + t)) / 6 + load * (1 + t - t * t) / 24 for t in STATIONS)
            bows[number] = [square / real(member.section.bending) * t * (1 - t) * x for t, x in zip(STATIONS, shape)]
    forces = list(map(solution.axial_force, range(len(structure.members))))
    return Response(forces, list(map(solution.displacement, range(len(structure.points)))), moments, bows)
