"""Chooses the axonometric view in which the fewest bars hide one another."""

import cmath
import math
from collections import defaultdict
from itertools import combinations, product

from symtruss.model.structure import Structure
from symtruss.numeric.model import Reals
from symtruss.output.pictures.scene import XY

TURNS, TILTS = (24, 18, 30, 36, 12), (22, 28, 16, 34)  # degrees, the preferred ones first
SAMPLED_MEMBERS = 150


def view_of(structure: Structure, real: Reals, angles: tuple[float, float] | None) -> tuple[XY, ...]:
    """Where the unit vector of each axis lands on the page. `angles` are a turn and a tilt that are asked for."""
    if structure.dimension == 2:
        return 1, 1j
    if angles:
        return _view(math.radians(angles[0]), math.radians(angles[1]), _z_is_up(structure))
    leaving = defaultdict(list)
    for member in structure.members[:SAMPLED_MEMBERS]:
        span = [real(x) for x in structure.span(member)]
        leaving[member.start].append(span)
        leaving[member.end].append([-x for x in span])

    def crowding(view: tuple[XY, ...]) -> float:
        flat = ([sum(x * axis for x, axis in zip(span, view)) or 1 for span in spans] for spans in leaving.values())
        angles = (abs(cmath.phase(first / second)) for bars in flat for first, second in combinations(bars[:12], 2))
        return round(sum(max(0.0, 0.2 - angle) ** 2 for angle in angles), 6)

    z_is_up = _z_is_up(structure)
    views = (_view(math.radians(turn), math.radians(tilt), z_is_up) for turn, tilt in product(TURNS, TILTS))
    return min(views, key=crowding)


def _view(turn: float, tilt: float, z_is_up: bool) -> tuple[XY, ...]:
    x = complex(math.cos(turn), -math.sin(turn) * math.sin(tilt))
    depth, up = complex(math.sin(turn), math.cos(turn) * math.sin(tilt)), 1j * math.cos(tilt)
    return (x, depth, up) if z_is_up else (x, up, -depth)


def _z_is_up(structure: Structure) -> bool:
    """Upright is the axis along which it is held most; then that across which it stands; then that of its result."""
    asked = list(structure.result.directions) if structure.result else []
    held = [support.direction for support in structure.supports if support.direction]

    def hints(axis: int) -> list[int]:
        stands_level = len({structure.points[support.node][axis] for support in structure.supports}) == 1
        counted = [sum(bool(v[axis]) for v in vectors) for vectors in (held, asked, structure.load.forces.values())]
        return [counted[0], stands_level, *counted[1:]]

    return hints(2) >= hints(1)
