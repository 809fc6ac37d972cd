"""Draws dimension lines beside all that has been drawn."""

from collections.abc import Sequence
from itertools import product

from symtruss.design.dimensions import Dimension
from symtruss.notation.spelling import spell
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.scene import GREY, INK, XY, Path, Text, beside
from symtruss.output.printers.text import readable

GAP = 0.3  # from the drawing, and between a line and the next one's text
LONGEST_LABEL = 40  # characters; a longer one, such as the rise of one side of an arc, would dwarf the structure


def draw(canvas: Canvas, dimensions: Sequence[Dimension], counts: Sequence[str]) -> None:
    labels = {each: readable(spell(each.size, counts)) for each in dimensions}
    dimensions = [each for each in dimensions if len(labels[each]) <= LONGEST_LABEL]
    box = [(min(each), max(each)) for each in zip(*(map(canvas.real, point) for point in canvas.structure.points))]
    drawn = [*canvas.points, *(point for path in canvas.scene.paths for point in path.points)]
    drawn += [corner for text in canvas.scene.texts for corner in text.box()]
    for axis, direction in enumerate(canvas.view):
        if abs(direction) < 0.1:  # seen end on
            continue
        outward = 1j * direction / abs(direction)
        outward *= -1 if (outward.imag > 0 if abs(outward.imag) > 0.3 else outward.real > 0) else 1
        corner = max(product(*box), key=lambda at: _along(canvas.project(list(at)), outward))
        level, rows = max(_along(point, outward) for point in drawn) + GAP, list[list[Dimension]]()
        for each in (each for each in dimensions if each.axis == axis):
            if not rows or any(_overlap(canvas, each, other) for other in rows[-1]):
                rows.append([])
            rows[-1].append(each)
        for row in rows:
            texts = []
            for each in row:
                places = ([*corner[:axis], canvas.real(x), *corner[axis + 1 :]] for x in (each.first, each.last))
                ends = [canvas.project(place) * canvas.scale for place in places]
                texts.append(_line(canvas, ends, outward, level, labels[each]))
            level = max(_along(point, outward) for text in texts for point in _corners(text)) + GAP / 2


def _along(point: XY, direction: XY) -> float:
    return (point / direction).real


def _corners(text: Text) -> list[XY]:
    low, high = text.box()
    return [low, high, complex(low.real, high.imag), complex(high.real, low.imag)]


def _overlap(canvas: Canvas, first: Dimension, second: Dimension) -> bool:
    real = canvas.real
    return min(real(first.last), real(second.last)) > max(real(first.first), real(second.first))


def _line(canvas: Canvas, ends: list[XY], outward: XY, level: float, words: str) -> Text:
    scene, feet = canvas.scene, [end + outward * (level - _along(end, outward)) for end in ends]
    scene.paths.append(Path(feet, INK, 0.5))
    for end, foot in zip(ends, feet):
        scene.paths.append(Path([end + outward * 0.12, foot + outward * 0.1], GREY, 0.4))
        scene.paths.append(Path([foot + outward * (0.06 + 0.06j) * side for side in (1, -1)], INK, 0.8))
    scene.texts.append(text := beside(sum(feet) / 2, outward, 0.08, words))
    return text
