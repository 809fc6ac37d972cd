"""Draws how a structure answers its load: forces, deformation and moments, or a mechanism's motion."""

from symtruss.model.structure import Point
from symtruss.numeric.stiffness import NumericSolution
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.scene import BLUE, GREY, ORANGE, VERMILLION, XY, Path

CURVE = [k / 16 for k in range(17)]
MOST_CAPTIONED_BEAMS = 60


def forces(canvas: Canvas, solution: NumericSolution) -> None:
    axial = [solution.axial_force(k) for k in range(len(canvas.structure.members))]
    largest = max(map(abs, axial))
    for number, force in enumerate(axial):
        ends = list(canvas.ends(number))
        if abs(force) <= 1e-9 * largest:
            canvas.scene.paths.append(Path(ends, GREY, 0.5))
        else:
            width = 0.8 + 3 * abs(force) / largest
            canvas.scene.paths.append(Path(ends, BLUE if force > 0 else VERMILLION, width, dashed=force < 0))
    canvas.explain(f"tension, up to {_size(max(0, *axial))}", BLUE, 2.2)
    canvas.explain(f"compression, up to {_size(min(0, *axial))}", VERMILLION, 2.2, dashed=True)
    canvas.explain("no force", GREY, 0.5)


def velocities(canvas: Canvas, mode: list[Point], mechanisms: int) -> None:
    arrows = [canvas.flat(velocity) for velocity in mode]
    scale = min(1.2, 0.6 * canvas.bar) / (max(map(abs, arrows)) or 1)
    for at, arrow in zip(canvas.points, arrows):
        if abs(arrow) * scale > 0.02:
            canvas.scene.arrow(at, at + arrow * scale, VERMILLION, 1.6)
    which = f" (one of {mechanisms} motions)" if mechanisms > 1 else ""
    canvas.explain(f"a mechanism: virtual velocities{which}", VERMILLION, 1.6)


def deformed(canvas: Canvas, solution: NumericSolution, colour: str) -> None:
    moved = [canvas.project(solution.displacement(node)) for node in range(len(canvas.points))]
    curves = []
    for number, member in enumerate(canvas.structure.members):
        start, end = canvas.ends(number)
        bows = _bow(canvas, solution, number) if member.section.bending else {0: 0j, 1: 0j}
        shifts = {t: moved[member.start] * (1 - t) + moved[member.end] * t + bow for t, bow in bows.items()}
        curves.append([(start + (end - start) * t, shift) for t, shift in shifts.items()])
    largest = max(abs(shift) for curve in curves for _, shift in curve)
    factor = min(0.9, 0.45 * canvas.bar) / largest if largest > 1e-25 else 0
    canvas.scene.paths += [Path([at + shift * factor for at, shift in curve], colour, 1.3) for curve in curves]
    canvas.explain(f"deformed, displacements × {_size(factor / canvas.scale)}", colour, 1.3)


def moments(canvas: Canvas, solution: NumericSolution) -> None:
    diagrams = {}
    for number in solution.model.beams:
        (first, second), load = solution.end_moments(number), _load_moment(canvas, number)
        diagrams[number] = [-first * (1 - t) + second * t - load * t * (1 - t) / 2 for t in CURVE]
    largest = max(abs(x) for values in diagrams.values() for x in values) or 1.0
    captions = {}
    for number, values in diagrams.items():
        start, end = canvas.ends(number)
        tension_side = -1j * (end - start) / abs(end - start) * min(0.9, 0.3 * canvas.bar) / largest
        outline = [start + (end - start) * t + tension_side * x for t, x in zip(CURVE, values)]
        canvas.scene.paths.append(Path([start, *outline, end], ORANGE, 0.8, fill=ORANGE, opacity=0.35))
        peak, value = max(zip(outline, values), key=lambda point: abs(point[1]))
        if abs(value) > 0.02 * largest and len(diagrams) <= MOST_CAPTIONED_BEAMS:
            captions[round(peak.real, 1), round(peak.imag, 1)] = peak, _size(value)
    canvas.captions += captions.values()
    canvas.explain(f"bending moment, on the side in tension; up to {_size(largest)}", ORANGE, 4)


def _span(canvas: Canvas, number: int) -> XY:
    start, end = canvas.ends(number)
    return (end - start) / canvas.scale


def _load_moment(canvas: Canvas, number: int) -> float:
    """q l², for the part q of the distributed load that is across the beam."""
    span = _span(canvas, number)
    return (canvas.flat(canvas.structure.load.distributed.get(number, (0, 0))) / span).imag * abs(span) ** 3


def _bow(canvas: Canvas, solution: NumericSolution, number: int) -> dict[float, XY]:
    """The deflection of a simple beam under its end moments and its own load."""
    (first, second), load, span = solution.end_moments(number), _load_moment(canvas, number), _span(canvas, number)
    shape = {t: (first * (2 - t) - second * (1 + t)) / 6 + load * (1 + t - t * t) / 24 for t in CURVE}
    across = 1j * span * abs(span) / canvas.real(canvas.structure.members[number].section.bending)
    return {t: across * t * (1 - t) * shape[t] for t in CURVE}


def _size(value: float) -> str:
    return f"{abs(value):.4g}"
