"""Finds the stretches of a structure in which each cell has the equations of the one before it."""

from collections.abc import Iterator
from itertools import pairwise

from symtruss.algebra.exact import Exact
from symtruss.chains.system import System

SHORTEST = 10  # cells; fewer are left among the junctions
LONGEST_CELL = 24  # in nodes of one row
LARGEST_CELL = 150  # unknowns
REACH = 4  # cells to either side in which an equation may have unknowns
LOAD_DEGREE = 3  # of a load in the number of its cell

Cell = tuple[int, ...]  # one unknown of each *line*: of each kind that recurs along the stretch


def stretches_of(system: System, stride: int) -> list[list[Cell]]:
    """Each cell is `stride` times as long as it need be. Along a stretch, the loads are polynomials."""
    found: list[list[Cell]] = []
    taken: set[int] = set()
    for apart in range(stride, LONGEST_CELL + 1, stride):
        free = sorted({system.unknowns[k].nodes[0] for k in range(system.height) if k not in taken})
        for translation in system.translations(free, apart, SHORTEST):
            for cells in _Shift(system, system.images(translation), taken).rows_of_cells():
                for stretch in _evenly_loaded(system, cells):
                    found.append(stretch)
                    taken.update(*stretch)
    return sorted(found)


class _Shift:
    def __init__(self, system: System, ahead: dict[int, int], taken: set[int]) -> None:
        self.system, self.ahead = system, ahead
        self.behind = {later: earlier for earlier, later in ahead.items()}
        rows = system.rows
        self.regular = {  # those whose equation is that of their image as well
            own
            for own, image in ahead.items()
            if own not in taken and image not in taken
            if rows[image] == {ahead.get(k): x for k, x in rows[own].items()}
        }

    def rows_of_cells(self) -> Iterator[list[Cell]]:
        for seed in sorted(self.regular):
            if cell := self._cell(seed):
                while self.regular.issuperset(before := tuple(self.behind.get(k, -1) for k in cell)):
                    cell = before
                cells = [cell]
                while self.regular.issuperset(cells[-1]):
                    cells.append(tuple(map(self.ahead.__getitem__, cells[-1])))
                self.regular.difference_update(*cells)
                yield cells

    def _cell(self, seed: int) -> Cell | None:
        """It takes in one unknown of every line that its equations touch."""
        cell, seen, waiting = list[int](), set[int](), [seed]
        for unknown in waiting:  # the list grows on the way
            if unknown not in seen:
                if unknown not in self.regular or len(cell) == LARGEST_CELL:
                    return None
                cell.append(unknown)
                seen.update(self._line(unknown))
                waiting += self.system.rows[unknown]
        return tuple(cell)

    def _line(self, unknown: int) -> Iterator[int]:
        yield unknown
        for step in (self.ahead, self.behind):
            other = unknown
            for _ in range(REACH):
                yield (other := step.get(other, -1))


def _evenly_loaded(system: System, cells: list[Cell]) -> Iterator[list[Cell]]:
    breaks = {-1, len(cells) - LOAD_DEGREE - 1}
    for line in zip(*cells):
        values: list[Exact] = [system.right[unknown] for unknown in line]
        for _ in range(LOAD_DEGREE + 1):
            values = [later - earlier for earlier, later in pairwise(values)]
        breaks.update(k for k, difference in enumerate(values) if difference)
    end = 0
    for before, after in pairwise(sorted(breaks)):
        if len(stretch := cells[max(before + 1, end) : after + LOAD_DEGREE + 1]) >= SHORTEST:
            end = after + LOAD_DEGREE + 1
            yield stretch
