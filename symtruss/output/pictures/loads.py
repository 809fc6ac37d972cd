"""Draws the load: forces and moments, loads along members, and imposed deformations."""

import math

from symtruss.algebra.roots import sqrt
from symtruss.model.structure import Concentrated, Point, Spread, square
from symtruss.notation.spelling import spell
from symtruss.numeric.members import Stretch
from symtruss.numeric.model import Reals
from symtruss.output.pictures import symbols
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.labels import Labeller
from symtruss.output.pictures.scene import GREEN, ORANGE, XY, Path
from symtruss.output.printers.text import readable

HEIGHT = 0.45  # of the greatest intensity
LEAST_HEIGHT = 0.5  # of a uniform load, as a share of that
MOST_LABELS, MOST_READ = 12, 200


def draw(canvas: Canvas) -> None:
    """Each arrow offers the canvas its size as a label."""
    _at_nodes(canvas)
    _inside_members(canvas)
    _imposed(canvas)


def label(canvas: Canvas) -> None:
    """Of many loads of one size, only the first."""
    labels = [(at, away, _size(vector, canvas.real)) for at, away, vector in canvas.loads[:MOST_READ]]
    labels = list({(round(x[0].real, 1), round(x[0].imag, 1), x[2]): x for x in labels}.values())  # where two meet
    firsts = {each[2]: each for each in reversed(labels)}
    labeller = Labeller(canvas.scene)
    for at, away, words in labels if len(labels) <= MOST_LABELS else list(firsts.values())[-MOST_LABELS:]:
        labeller.ahead(at, away, words, GREEN)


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
    load, spreads = canvas.structure.load, list[tuple[XY, XY, tuple[Point, ...]]]()
    spreads += [(*canvas.ends(number), (intensity,)) for number, intensity in load.distributed.items()]
    for number, loads in load.inside.items():
        for each in loads:
            if isinstance(each, Spread):
                start, end = (canvas.along(number, at) for at in each.between)
                spreads.append((start, end, each.intensities))
            else:
                _concentrated(canvas, canvas.along(number, each.at), each)
    # One scale serves them all, so that a load over a row of members keeps its shape.
    greatest = max((abs(canvas.flat(x)) for *_, intensities in spreads for x in set(intensities)), default=0)
    for start, end, intensities in spreads:
        if own := max(abs(canvas.flat(x)) for x in intensities):
            scale = HEIGHT / (greatest if intensities[1:] else min(greatest, own / LEAST_HEIGHT))
            _spread(canvas, start, end, intensities, scale)


def _spread(canvas: Canvas, start: XY, end: XY, intensities: tuple[Point, ...], scale: float) -> None:
    shape = Stretch(0, 1, [[canvas.flat(x) * scale] for x in intensities])

    def arrow_at(share: float) -> XY:
        return shape.at(share)[0]

    symbols.distributed(canvas.scene, start, end, arrow_at, is_straight=len(intensities) <= 2)
    last = len(intensities) - 1
    highest = max(range(last + 1), key=lambda k: abs(shape.values[k][0]))
    for k in dict.fromkeys([0, highest, last]):
        share = k / last if last else 0.5
        _offer(canvas, start + (end - start) * share - arrow_at(share) * 1.1, -arrow_at(share), intensities[k])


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
    even = {number for each in kinds.values() for number in each} - load.uneven.keys()
    stretches = [(*canvas.ends(number), 0.15) for number in sorted(even)]
    for number, spreads in load.uneven.items():
        stretches += [(canvas.along(number, near), canvas.along(number, far), 0) for (near, far), _ in spreads]
    for start, end, margin in stretches:
        aside = 0.09j * (end - start) / (abs(end - start) or 1)
        scene.paths.append(Path([start + (end - start) * t + aside for t in (margin, 1 - margin)], ORANGE, 2.2))
    is_bent = any(curvature for each in load.uneven.values() for x in each for _, curvature in x.intensities)
    if imposed := [name for name, each in kinds.items() if each or (name == "curvature" and is_bent)]:
        canvas.explain("imposed " + " or ".join(imposed), ORANGE, 2.2)
    for node, moved in load.settlements.items():
        if way := canvas.flat(moved):
            tail = canvas.points[node] + way / abs(way) * (0.1 + 0.4j)
            scene.arrow(tail, tail + way / abs(way) * 0.6, ORANGE, 1.2)
    for node, turn in load.tilts.items():
        symbols.moment(scene, canvas.points[node], math.copysign(1, canvas.real(turn)), ORANGE)
    if load.settlements or load.tilts:
        canvas.explain("the ground moves", ORANGE, 1.2)
