"""Draws how a structure answers its load: forces, deformation and moments, or a mechanism's motion."""

from symtruss.model.structure import Point
from symtruss.numeric.response import STATIONS, Response
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.scene import BLUE, GREY, ORANGE, VERMILLION, Path

MOST_CAPTIONED_BEAMS = 60


def forces(canvas: Canvas, solution: Response) -> None:
    axial = solution.forces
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


def deformed(canvas: Canvas, solution: Response, colour: str) -> None:
    moved = list(map(canvas.project, solution.displacements))
    curves = []
    for number, member in enumerate(canvas.structure.members):
        start, end = canvas.ends(number)
        left = 1j * (end - start) / (abs(end - start) or 1)
        bows = {t: left * x for t, x in zip(STATIONS, solution.bows.get(number, ()))} or {0: 0j, 1: 0j}
        shifts = {t: moved[member.start] * (1 - t) + moved[member.end] * t + bow for t, bow in bows.items()}
        curves.append([(start + (end - start) * t, shift) for t, shift in shifts.items()])
    largest = max(abs(shift) for curve in curves for _, shift in curve)
    factor = min(0.9, 0.45 * canvas.bar) / largest if largest > 1e-25 else 0
    canvas.scene.paths += [Path([at + shift * factor for at, shift in curve], colour, 1.3) for curve in curves]
    canvas.explain(f"deformed, displacements × {_size(factor / canvas.scale)}", colour, 1.3)


def moments(canvas: Canvas, solution: Response) -> None:
    diagrams = solution.moments
    largest = max(abs(x) for values in diagrams.values() for x in values) or 1.0
    captions = {}
    for number, values in diagrams.items():
        start, end = canvas.ends(number)
        tension_side = -1j * (end - start) / abs(end - start) * min(0.9, 0.3 * canvas.bar) / largest
        outline = [start + (end - start) * t + tension_side * x for t, x in zip(STATIONS, values)]
        canvas.scene.paths.append(Path([start, *outline, end], ORANGE, 0.8, fill=ORANGE, opacity=0.35))
        peak, value = max(zip(outline, values), key=lambda point: abs(point[1]))
        if abs(value) > 0.02 * largest and len(diagrams) <= MOST_CAPTIONED_BEAMS:
            captions[round(peak.real, 1), round(peak.imag, 1)] = peak, _size(value)
    canvas.captions += captions.values()
    canvas.explain(f"bending moment, on the side in tension; up to {_size(largest)}", ORANGE, 4)


def _size(value: float) -> str:
    return f"{abs(value):.4g}"
