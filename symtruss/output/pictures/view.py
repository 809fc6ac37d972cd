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


def view_of(structure: Structure, real: Reals) -> tuple[XY, ...]:
    """Where the unit vector of each axis lands on the page."""
    if structure.dimension == 2:
        return 1, 1j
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
    """The axis along which the structure is held most is upright; where that ties, its result and loads decide."""
    asked = [structure.result.direction] if structure.result and structure.result.direction else []
    hints = [[s.direction for s in structure.supports if s.direction], asked, list(structure.load.forces.values())]
    y, z = ([sum(bool(vector[k]) for vector in vectors) for vectors in hints] for k in (1, 2))
    return z >= y
