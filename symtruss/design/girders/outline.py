"""Reads a girder that runs along x as a beam: its span, its supports and its chords."""

from dataclasses import dataclass
from functools import cmp_to_key

from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import absolute
from symtruss.algebra.surd import divide, power
from symtruss.errors import InputError
from symtruss.language.operations import order
from symtruss.model.distance import varies
from symtruss.model.results import Displacement
from symtruss.model.structure import Member, Structure, square
from symtruss.statics.grid import grid_of


@dataclass(frozen=True)
class Outline:
    is_cantilever: bool
    span: Exact
    rigidity: Exact  # Σ EA (y - centroid)² over the chords
    beam_flexibility: Exact  # of a beam with that rigidity, where the result is measured
    slope_squared: Exact  # tan² of the angle between the diagonals and the chords; 0 if there are none
    chord_groups: frozenset[str]


def outline_of(structure: Structure) -> Outline:
    result = structure.result
    across = [axis for axis, x in enumerate(result.direction or ()) if x] if isinstance(result, Displacement) else []
    if result is None or len(across) != 1 or across == [0] or square(result.direction or ()) != 1:
        raise InputError(
            "the result must be a displacement along a unit vector of y or z, across a girder that runs along x"
        )
    grid = grid_of(structure.points)
    places = grid.axes[0]
    rising = cmp_to_key(order)
    held = sorted({places[support.node] for support in structure.supports}, key=rising)
    loaded, unit = places[result.nodes[0]], absolute(grid.units[0])
    if len(held) == 1 and loaded != held[0]:
        span = absolute(loaded - held[0]) * unit
        shape, middle = divide(power(span, 3), 3), divide(loaded + held[0], 2)
    elif len(held) == 2 and order(held[0], loaded) < 0 < order(held[1], loaded):
        span, middle = (held[1] - held[0]) * unit, divide(held[0] + held[1], 2)
        shape = divide(power((loaded - held[0]) * (held[1] - loaded) * unit * unit, 2), 3 * span)
    else:
        raise InputError(
            "the girder must be held at one section (a cantilever), or at two with the result between them"
        )
    cut = [m for m in structure.members if (order(places[m.start], middle) < 0) != (order(places[m.end], middle) < 0)]
    chords = [m for m in cut if not any(structure.span(m)[1:])]
    rigidity = _rigidity(structure, chords, across[0])
    diagonals = [run for run in map(structure.span, cut) if run[across[0]]]
    slope = divide(square(diagonals[0][1:]), square(diagonals[0][:1])) if diagonals else 0
    return Outline(
        len(held) == 1, span, rigidity, divide(shape, rigidity), slope, frozenset(m.section.group for m in chords)
    )


def _rigidity(structure: Structure, chords: list[Member], axis: int) -> Exact:
    if any(varies(chord.section.axial) for chord in chords):
        raise InputError("a chord's stiffness varies along its bars, so the truss has no one bending stiffness")
    if any(chord.section.axial is None for chord in chords):
        raise InputError("a rigid chord has no moment of inertia; give it a stiffness")
    levels = [(chord.section.axial or 0, structure.points[chord.start][axis]) for chord in chords]
    if len({y for _, y in levels}) < 2:
        raise InputError("the girder needs parallel chords at two levels in the middle of its span")
    centroid = divide(sum(area * y for area, y in levels), sum(area for area, _ in levels))
    return sum(area * power(y - centroid, 2) for area, y in levels)
