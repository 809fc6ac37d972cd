"""An order in which the nodes of a truss are pinned on, one by one, to the ground and to those before them.

This is Henneberg's construction. Where no node is held in all directions, one is helped out with an *anchor*: a
direction in which it is taken not to move.
"""

from heapq import heappop, heappush
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.statics.equilibrium import Equilibrium


class Pinning(NamedTuple):
    turns: list[int]  # by node
    anchors: list[tuple[int, int]]  # node and axis
    columns: set[int]  # of the bars and supports that do the pinning


def pinning_of(equilibrium: Equilibrium) -> Pinning:
    """Ties go to the node that was made first, so that the structures of a family are pinned alike."""
    structure, dimension = equilibrium.structure, equilibrium.dimension
    found = Pinning([-1] * len(structure.points), [], set())
    held: list[list[list[Exact]]] = [[] for _ in structure.points]
    bars: list[list[tuple[int, int]]] = [[] for _ in structure.points]
    for column, (start, end, *_) in enumerate(structure.members):
        bars[start].append((column, end))
        bars[end].append((column, start))
    waiting = [(dimension, node) for node in range(len(structure.points))]  # by the directions that it lacks

    def hold(node: int, column: int) -> None:
        entries = equilibrium.columns[column]
        if _added(held[node], [entries.get(node * dimension + axis, 0) for axis in range(dimension)]):
            found.columns.add(column)
            heappush(waiting, (dimension - len(held[node]), node))

    for column, support in enumerate(structure.supports, len(structure.members)):
        hold(support.node, column)
    for turn in range(len(structure.points)):
        while found.turns[node := heappop(waiting)[1]] >= 0:
            continue
        found.turns[node] = turn
        for axis in range(dimension):
            if _added(held[node], [int(k == axis) for k in range(dimension)]):
                found.anchors.append((node, axis))
        for column, other in bars[node]:
            hold(other, column)
    return found


def _added(basis: list[list[Exact]], direction: list[Exact]) -> bool:
    """Whether it is independent of the basis, which is kept in echelon form."""
    if len(basis) == len(direction):
        return False
    for other in basis:
        lead = next(axis for axis, x in enumerate(other) if x)
        if direction[lead]:
            direction = [x * other[lead] - y * direction[lead] for x, y in zip(direction, other)]
    basis += [direction] * any(direction)
    return any(direction)
