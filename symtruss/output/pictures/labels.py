"""Puts each label where it crosses the fewest lines and no other label."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product, repeat

from symtruss.output.pictures.scene import INK, TEXT_HEIGHT, XY, Scene, Text, beside

CELL = 0.07  # centimetres
LABELLED = 200  # what it costs to cover a cell of another label, where one of a line costs 1


class Labeller:
    """Keeps a raster of what is drawn so far."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.taken: dict[tuple[int, int], int] = defaultdict(int)
        for path in scene.paths:
            for start, end in pairwise(path.points):
                steps = int(abs(end - start) / CELL * 1.5) + 1
                for k in range(steps + 1):
                    self.taken[_cell(start + (end - start) * k / steps)] = 1
        for dot in scene.dots:
            self._occupy(dot.at - 0.1 - 0.1j, dot.at + 0.1 + 0.1j)
        for text in scene.texts:
            self._occupy(*text.box())

    def ahead(self, at: XY, way: XY, text: str, colour: str) -> None:
        """Sets it just past a point along a unit vector, or as much further on or aside as other labels require."""
        offsets = [(gap, side) for gap in (0.05, 0.4, 0.75, 1.1, 1.45) for side in (0, 0.5, -0.5)]
        placed = [beside(at + way * side * 1j, way, gap, text, colour) for gap, side in offsets]
        costs = [25 * (gap + abs(side)) for gap, side in offsets]  # it rather crosses a line than leaves its arrow
        self._place(list(zip(placed, costs)))

    def beside(self, anchor: XY, text: str) -> None:
        width = Text(0, text).width
        candidates = []
        for gap in (0.1, 0.22, 0.4, 0.7, 1.0):
            for k in range(16):
                unit = cmath.rect(1, cmath.pi * (0.5 + k / 8))
                across, up = (
                    (width / 2 + gap) / (abs(unit.real) + 1e-9),
                    (TEXT_HEIGHT / 2 + gap) / (abs(unit.imag) + 1e-9),
                )
                candidates.append((Text(anchor + unit * min(across, up), text), 6 * gap + min(across, up)))
        self._place(candidates)

    def upon(self, anchors: list[XY], text: str, colour: str = INK) -> None:
        """Right on one of the anchors, so that there is no doubt which bar is meant."""
        self._place([(Text(anchor, text, colour, covers=True), rank) for rank, anchor in enumerate(anchors)])

    def _place(self, candidates: list[tuple[Text, float]]) -> None:
        best, least = candidates[0][0], math.inf
        for text, cost in sorted(candidates, key=lambda each: each[1]):
            if cost >= least:
                break
            if (cost := cost + sum(map(self.taken.get, _cells(*text.box()), repeat(0)))) < least:
                best, least = text, cost
        self.scene.texts.append(best)
        self._occupy(*best.box())

    def _occupy(self, low: XY, high: XY) -> None:
        for cell in _cells(low - CELL, high + CELL):
            self.taken[cell] = LABELLED


def _cell(point: XY) -> tuple[int, int]:
    return round(point.real / CELL), round(point.imag / CELL)


def _cells(low: XY, high: XY) -> Iterator[tuple[int, int]]:
    (left, bottom), (right, top) = _cell(low), _cell(high)
    return product(range(left, right + 1), range(bottom, top + 1))
