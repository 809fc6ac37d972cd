"""Draws a structure with its supports and loads, and on request its forces, motion and moments."""

from symtruss.algebra.inspection import symbols_in
from symtruss.design.exhibit import Exhibit
from symtruss.design.vibration import symbols_of
from symtruss.model.problem import describe_counts
from symtruss.numeric.model import Reals
from symtruss.output.pictures import dimensions, loads, parts, response
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.labels import Labeller
from symtruss.output.pictures.scene import (
    BLUE,
    PURPLE,
    Scene,
)


def draw(exhibit: Exhibit) -> Scene:
    structure, shown, values = exhibit.structure, exhibit.shown, exhibit.values
    canvas = Canvas(
        structure,
        Reals(values),
        roomy=shown.nodes or shown.bars or shown.has_diagram or shown.envelope,
        view=shown.view,
    )
    _paint(canvas, exhibit)
    if exhibit.motion:
        response.velocities(canvas, exhibit.motion, exhibit.mechanisms)
    elif exhibit.mode and exhibit.response:
        response.mode(canvas, exhibit.response, exhibit.mode)
    elif not shown.envelope:
        loads.draw(canvas)
    if shown.dimensions and not shown.envelope:
        loads.label(canvas)
    if shown.nodes or shown.bars or shown.envelope or canvas.captions:
        _label(canvas, exhibit)
    if shown.dimensions:
        dimensions.draw(canvas, exhibit.dimensions, list(exhibit.problem.fixed))
        if exhibit.problem.fixed:
            counts = exhibit.problem.values(())
            canvas.explain(describe_counts({name: counts[name] for name in exhibit.problem.family.counts}))
    geometric = structure.geometric_symbols().union(
        *map(symbols_in, [*structure.places.ranges, *structure.places.jumps])
    )
    used = symbols_of(structure) if exhibit.mode else values if exhibit.response else geometric
    if listed := [f"{name} = {float(x):g}" for name, x in values.items() if name in used]:
        canvas.explain("drawn at " + ", ".join(listed))
    canvas.scene.nodes = canvas.points
    return canvas.finished()


def _paint(canvas: Canvas, exhibit: Exhibit) -> None:
    shown, solution = exhibit.shown, exhibit.response
    for quantity, is_shown in zip(response.DIAGRAMS, (shown.moments, shown.shear, shown.axial)):
        if solution and is_shown:
            response.diagram(canvas, solution, quantity)
    if exhibit.envelope:
        response.envelope(canvas, exhibit.envelope)
    elif solution and shown.forces:
        response.forces(canvas, solution)
    else:
        parts.members(canvas, faint=shown.deformed or shown.mode is not None)
    parts.joints(canvas)
    if solution and shown.deformed:
        response.deformed(canvas, solution, PURPLE if shown.forces else BLUE)
    parts.supports(canvas)


def _label(canvas: Canvas, exhibit: Exhibit) -> None:
    labeller, structure, shown = Labeller(canvas.scene), canvas.structure, exhibit.shown
    for number, words in response.envelope_labels(exhibit.envelope):
        start, end = canvas.ends(number)
        labeller.upon([start + (end - start) * t for t in (0.5, 0.35, 0.65)], words)
    for number in range(len(structure.members) if shown.bars else 0):
        start, end = canvas.ends(number)
        labeller.upon([start + (end - start) * t for t in (0.5, 0.37, 0.63, 0.25, 0.75)], str(number + 1), BLUE)
    names = [(at, structure.label(node)) for node, at in enumerate(canvas.points) if shown.nodes]
    for at, words in (*canvas.captions, *names):
        labeller.beside(at, words)
