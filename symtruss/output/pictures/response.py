"""Draws how a structure answers its load: forces, deformation and moments, or a mechanism's motion."""

from collections.abc import Sequence
from math import isclose

from symtruss.design.exhibit import Mode
from symtruss.model.structure import Point
from symtruss.numeric.response import Response
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.scene import BLUE, GREY, ORANGE, PURPLE, SKY, VERMILLION, Dot, Path

MOST_CAPTIONED = 60  # members
# Each with its legend, its colour, and the side of a member on which it is positive.
DIAGRAMS = {
    "bending_moment": ("bending moment, on the side in tension", ORANGE, -1),
    "shear_force": ("shear force", SKY, 1),
    "axial_force": ("axial force, tension positive", PURPLE, 1),
}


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


def envelope(canvas: Canvas, extremes: Sequence[tuple[float, float]]) -> None:
    """Colours each member by the signs that its force takes."""
    largest = max(abs(x) for pair in extremes for x in pair)
    for number, (greatest, least) in enumerate(extremes):
        colour = PURPLE if greatest > 0 > least else BLUE if greatest > 0 else VERMILLION if least < 0 else GREY
        width = 0.8 + 3 * max(greatest, -least) / largest if greatest or least else 0.5
        canvas.scene.paths.append(Path(list(canvas.ends(number)), colour, width, dashed=colour == VERMILLION))
    canvas.explain("only tension", BLUE, 2.2)
    canvas.explain("only compression", VERMILLION, 2.2, dashed=True)
    canvas.explain("both, by turns", PURPLE, 2.2)
    canvas.explain(f"greatest / least force over all positions, up to {_size(largest)} in size")


def envelope_labels(extremes: Sequence[tuple[float, float]]) -> list[tuple[int, str]]:
    """Gives the greatest and the least force of each member that has any, unless the members are too many."""
    loaded = [(number, pair) for number, pair in enumerate(extremes) if any(pair) and len(extremes) <= MOST_CAPTIONED]
    return [(number, f"{greatest:.3g} / {least:.3g}") for number, (greatest, least) in loaded]


def velocities(canvas: Canvas, mode: list[Point], mechanisms: int) -> None:
    arrows = [canvas.flat(velocity) for velocity in mode]
    scale = min(1.2, 0.6 * canvas.bar) / (max(map(abs, arrows)) or 1)
    canvas.scene.velocities = [arrow * scale for arrow in arrows]
    for at, arrow in zip(canvas.points, arrows):
        if abs(arrow) * scale > 0.02:
            canvas.scene.arrow(at, at + arrow * scale, VERMILLION, 1.6)
    which = f" (one of {mechanisms} motions)" if mechanisms > 1 else ""
    canvas.explain(f"a mechanism: virtual velocities{which}", VERMILLION, 1.6)


def deformed(canvas: Canvas, solution: Response, colour: str) -> None:
    factor = _shape(canvas, solution, colour)
    canvas.explain(f"deformed, displacements × {_size(factor / canvas.scale)}", colour, 1.3)


def mode(canvas: Canvas, solution: Response, shown: Mode) -> None:
    """Draws the shape of a mode, with the masses as discs whose areas follow their sizes."""
    factor = _shape(canvas, solution, BLUE)
    canvas.scene.swing = [canvas.project(moved) * factor for moved in solution.displacements()]
    heaviest, own = max(shown.masses.values()), shown.spectrum[shown.number - 1]
    for node, mass in shown.masses.items():
        radius = min(0.14, canvas.bar / 6) * max(0.4, (mass / heaviest) ** 0.5)
        canvas.scene.dots.append(Dot(canvas.points[node] + canvas.scene.swing[node], radius, BLUE, BLUE))
    canvas.explain(f"mode {shown.number} of {len(shown.spectrum)}, circular frequency {own:.6g}", BLUE, 1.3)
    if (equal := sum(isclose(x, own) for x in shown.spectrum)) > 1:
        canvas.explain(f"{equal} modes have this frequency, so any mix of them is a mode too")


def _shape(canvas: Canvas, solution: Response, colour: str) -> float:
    """Draws the members as they move, and gives the factor from a displacement to centimetres."""
    curves = []
    for number, shape in enumerate(solution.shapes()):
        start, end = canvas.ends(number)
        curves.append([(start + (end - start) * t, canvas.project(moved)) for t, moved in shape])
    largest = max(abs(shift) for curve in curves for _, shift in curve)
    factor = min(0.9, 0.45 * canvas.bar) / largest if largest > 1e-25 else 0
    canvas.scene.paths += [Path([at + shift * factor for at, shift in curve], colour, 1.3) for curve in curves]
    return factor


def diagram(canvas: Canvas, solution: Response, quantity: str) -> None:
    """The extremes of each member are marked, with their values."""
    (words, colour, side), diagrams = DIAGRAMS[quantity], solution.diagrams(quantity)
    largest = max(abs(value) for each in diagrams.values() for _, value in each.extremes)
    captions: dict[tuple[float, float], tuple[complex, str]] = {}
    for number, (outline, extremes) in diagrams.items():
        start, end = canvas.ends(number)
        across = side * 1j * (end - start) / (abs(end - start) or 1) * min(0.9, 0.3 * canvas.bar) / (largest or 1)
        points = [start + (end - start) * t + across * value for t, value in outline]
        canvas.scene.paths.append(Path([start, *points, end], colour, 0.8, fill=colour, opacity=0.35))
        is_even = abs(extremes[0][1] - extremes[1][1]) <= 1e-9 * largest
        for t, value in [(0.5, extremes[0][1])] if is_even else extremes:
            is_peak = abs(value) >= largest * (1 - 1e-9)
            if abs(value) > 0.02 * largest and (len(diagrams) <= MOST_CAPTIONED or (is_peak and not captions)):
                at = start + (end - start) * t + across * value
                captions[round(at.real, 1), round(at.imag, 1)] = at, _size(value) if side < 0 else f"{value:.4g}"
    canvas.scene.dots += [Dot(at, 0.035, colour, colour) for at, _ in captions.values()]
    canvas.captions += captions.values()
    canvas.explain(f"{words}; up to {_size(largest)}", colour, 4)


def _size(value: float) -> str:
    return f"{abs(value):.4g}"
