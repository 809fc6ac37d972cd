"""Draws the load: forces and moments, loads along members, and imposed deformations."""

import math

from symtruss.algebra.roots import sqrt
from symtruss.model.structure import Concentrated, Point, Spread, square
from symtruss.notation.spelling import spell
from symtruss.numeric.model import Reals
from symtruss.output.pictures import symbols
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.scene import GREEN, ORANGE, XY, Path, beside
from symtruss.output.printers.text import readable

HEIGHT = 0.45  # of the greatest intensity
MOST_LABELS, MOST_READ = 12, 200


def draw(canvas: Canvas) -> None:
    """Each arrow offers the canvas its size as a label."""
    _at_nodes(canvas)
    _inside_members(canvas)
    _imposed(canvas)


def label(canvas: Canvas) -> None:
    """Of many loads of one size, only the first."""
    labels = [(at, away, _size(vector, canvas.real)) for at, away, vector in canvas.loads[:MOST_READ]]
    firsts = {each[2]: each for each in reversed(labels)}
    for at, away, words in labels if len(labels) <= MOST_LABELS else list(firsts.values())[-MOST_LABELS:]:
        canvas.scene.texts.append(beside(at, away, 0.05, words, GREEN))


def _size(vector: Point, real: Reals) -> str:
    first, *others = filter(None, vector)
    return readable(spell(sqrt(square(vector)) if others else -first if real(first) < 0 else first))


def _offer(canvas: Canvas, at: XY, away: XY, vector: Point) -> None:
    if away and any(vector):
        canvas.loads.append((at, away / abs(away), vector))


def _reach(canvas: Canvas) -> float:
    return min(0.85, max(0.45, 0.55 * canvas.bar))


def _at_nodes(canvas: Canvas) -> None:
    load, scene = canvas.structure.load, canvas.scene
    forces = {node: arrow for node, force in load.forces.items() if (arrow := canvas.flat(force))}
    largest = max(map(abs, forces.values()), default=1)
    for node, force in forces.items():
        unit, at, length = force / abs(force), canvas.points[node], _reach(canvas) * (1 + abs(force) / largest) / 2
        if canvas.crowding(node, -unit) > max(canvas.crowding(node, unit), 0.8):  # a push would lie on a bar
            scene.arrow(at + unit * 0.08, at + unit * length, GREEN, 1.2)
            _offer(canvas, at + unit * length, unit, load.forces[node])
        else:
            scene.arrow(at - unit * length, at - unit * 0.08, GREEN, 1.2)
            _offer(canvas, at - unit * length, -unit, load.forces[node])
    for node, moment in load.moments.items():
        symbols.moment(scene, canvas.points[node], math.copysign(1, canvas.real(moment)))
        _offer(canvas, canvas.points[node] + 0.42j, 1j, (moment,))


def _inside_members(canvas: Canvas) -> None:
    load, scene = canvas.structure.load, canvas.scene
    for number, intensity in load.distributed.items():
        if pull := canvas.flat(intensity):
            symbols.distributed(scene, *canvas.ends(number), *[arrow := pull / abs(pull) * HEIGHT] * 2)
            _offer(canvas, sum(canvas.ends(number)) / 2 - arrow * 1.1, -arrow, intensity)
    for number, loads in load.inside.items():
        for each in loads:
            if isinstance(each, Spread):
                first, last = map(canvas.flat, each.intensities)
                if greatest := max(abs(first), abs(last)):
                    start, end = (canvas.along(number, at) for at in each.between)
                    symbols.distributed(scene, start, end, first / greatest * HEIGHT, last / greatest * HEIGHT)
                    for at, pull, size in zip((start, end), (first, last), each.intensities):
                        _offer(canvas, at - pull / greatest * HEIGHT * 1.1, -pull, size)
            else:
                _concentrated(canvas, canvas.along(number, each.at), each)


def _concentrated(canvas: Canvas, at: XY, load: Concentrated) -> None:
    if force := canvas.flat(load.force):
        unit = force / abs(force)
        canvas.scene.arrow(at - unit * _reach(canvas), at - unit * 0.05, GREEN, 1.2)
        _offer(canvas, at - unit * _reach(canvas), -unit, load.force)
    if load.moment:
        symbols.moment(canvas.scene, at, math.copysign(1, canvas.real(load.moment)))
        _offer(canvas, at + 0.42j, 1j, (load.moment,))


def _imposed(canvas: Canvas) -> None:
    load, scene = canvas.structure.load, canvas.scene
    kinds = {"strain": load.strains, "misfit": load.elongations, "curvature": load.curvatures}
    for number in sorted({number for each in kinds.values() for number in each}):
        start, end = canvas.ends(number)
        aside = 0.09j * (end - start) / (abs(end - start) or 1)
        scene.paths.append(Path([start + (end - start) * t + aside for t in (0.15, 0.85)], ORANGE, 2.2))
    if imposed := [name for name, each in kinds.items() if each]:
        canvas.explain("imposed " + " or ".join(imposed), ORANGE, 2.2)
    for node, moved in load.settlements.items():
        if way := canvas.flat(moved):
            tail = canvas.points[node] + way / abs(way) * (0.1 + 0.4j)
            scene.arrow(tail, tail + way / abs(way) * 0.6, ORANGE, 1.2)
    for node, turn in load.tilts.items():
        symbols.moment(scene, canvas.points[node], math.copysign(1, canvas.real(turn)), ORANGE)
    if load.settlements or load.tilts:
        canvas.explain("the ground moves", ORANGE, 1.2)
