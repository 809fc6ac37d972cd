"""An order in which the nodes of a truss are pinned on, one by one, to the ground and to those before them.

This is Henneberg's construction. Where no node is held in all directions, one is helped out with an *anchor*: a
direction in which it is taken not to move. A beam that cannot turn holds its other end crosswise too.
"""

from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.statics.equilibrium import Equilibrium

CANDIDATES = 8  # for an anchor, that are compared
FORESIGHT = 3
Basis = list[list[Exact]]


class Pinning(NamedTuple):
    turns: list[int]  # by node
    anchors: list[tuple[int, int]]  # node and axis
    columns: set[int]  # of the bars and supports that do the pinning


def pinning_of(equilibrium: Equilibrium) -> Pinning:
    """Ties go to the node that was made first, so that the structures of a family are pinned alike."""
    return _Construction(equilibrium).run()


class _Construction:
    def __init__(self, equilibrium: Equilibrium) -> None:
        structure, self.dimension = equilibrium.structure, equilibrium.dimension
        self.columns, self.found = equilibrium.columns, Pinning([-1] * len(structure.points), [], set())
        self.held: list[Basis] = [[] for _ in structure.points]
        self.bars: list[list[tuple[int, int]]] = [[] for _ in structure.points]  # each with its other node
        for column, (start, end, *_) in enumerate(structure.members):
            self.bars[start].append((column, end))
            self.bars[end].append((column, start))
        self.beams: list[list[tuple[int, int]]] = [[] for _ in structure.points]  # the same for the end moments there
        for (number, node), column in equilibrium.moment_columns.items():
            self.beams[node].append((column, sum(structure.members[number][:2]) - node))
        self.clamped = {support.node for support in structure.supports if support.direction is None}
        self.waiting = [(self.dimension, node) for node in range(len(structure.points))]  # by what it lacks
        for column, support in enumerate(structure.supports, len(structure.members)):
            self._hold(support.node, column)

    def run(self) -> Pinning:
        for turn in range(len(self.held)):
            self.found.turns[node := self._next()] = turn
            for axis in range(self.dimension):
                if _added(self.held[node], [int(k == axis) for k in range(self.dimension)]):
                    self.found.anchors.append((node, axis))
            for column, other in self.bars[node]:
                self._hold(other, column)
            for joint in (node, *(other for _, other in self.bars[node])):
                self._hold_crosswise(joint)
        return self.found

    def _hold_crosswise(self, joint: int) -> None:
        turns, beams = self.found.turns, self.beams[joint]
        if turns[joint] >= 0 and (joint in self.clamped or any(turns[other] >= 0 for _, other in beams)):
            for column, other in beams:
                self._hold(other, column)

    def _direction(self, node: int, column: int) -> list[Exact]:
        return [self.columns[column].get(node * self.dimension + axis, 0) for axis in range(self.dimension)]

    def _hold(self, node: int, column: int) -> None:
        if len(self.held[node]) < self.dimension and _added(self.held[node], self._direction(node, column)):
            self.found.columns.add(column)
            heappush(self.waiting, (self.dimension - len(self.held[node]), node))

    def _next(self) -> int:
        """One that is held; or else, of the first few that lack the least, the one whose anchors help most."""
        firsts: list[tuple[int, int]] = []
        while self.waiting and len(firsts) < CANDIDATES and (not firsts or 0 < firsts[0][0] == self.waiting[0][0]):
            if self.found.turns[(entry := heappop(self.waiting))[1]] < 0:
                firsts.append(entry)
        best = max(firsts, key=lambda entry: self._followers(entry[1])) if firsts[1:] else firsts[0]
        for entry in firsts:
            if entry is not best:
                heappush(self.waiting, entry)
        return best[1]

    def _followers(self, first: int) -> int:
        """How many nodes would be held in its wake."""
        held: dict[int, Basis] = {first: [[]] * self.dimension}  # a full basis takes nothing more
        pinned = [first]
        for node in islice(pinned, FORESIGHT):  # the list grows on the way
            for column, other in self.bars[node]:
                basis = held.setdefault(other, list(self.held[other]))
                if _added(basis, self._direction(other, column)) and len(basis) == self.dimension:
                    pinned.append(other)
        return min(len(pinned), FORESIGHT)


def _added(basis: Basis, direction: list[Exact]) -> bool:
    """Whether it is independent of the basis, which is kept in echelon form."""
    if len(basis) == len(direction):
        return False
    for other in basis:
        lead = next(axis for axis, x in enumerate(other) if x)
        if direction[lead]:
            direction = [x * other[lead] - y * direction[lead] for x, y in zip(direction, other)]
    basis += [direction] * any(direction)
    return any(direction)
