"""Draws a structure with its supports and loads, and on request its forces, motion and moments."""

from dataclasses import dataclass
from itertools import chain

from flint import fmpq

from symtruss.algebra.inspection import generators, symbols_in
from symtruss.algebra.ring import Exact
from symtruss.errors import InputError, LimitError
from symtruss.induction.numeric_check import trial_values
from symtruss.model.problem import Problem
from symtruss.model.structure import Structure
from symtruss.numeric.model import BeyondDoubles, Model, Reals
from symtruss.numeric.stiffness import NumericSolution
from symtruss.output.pictures import given, response
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.labels import Labeller
from symtruss.output.pictures.scene import (
    BLUE,
    PURPLE,
    Scene,
)
from symtruss.statics.analysis import Analysis
from symtruss.statics.degeneracy import mechanism_error, velocities
from symtruss.statics.proportions import critical_proportions

MAX_MEMBERS, MAX_LABELLED = 5000, 600


@dataclass(frozen=True)
class Shown:
    nodes: bool = False
    bars: bool = False
    forces: bool = False
    deformed: bool = False
    moments: bool = False


def draw(problem: Problem, shown: Shown) -> Scene:
    structure = problem.build()
    most = MAX_LABELLED if shown.nodes or shown.bars else MAX_MEMBERS
    if len(structure.members) > most:
        raise LimitError(
            f"a drawing holds up to {MAX_MEMBERS:,} members, or {MAX_LABELLED} with labels; this has "
            f"{len(structure.members):,}"
        )
    analysis, needs_solution = Analysis(structure), shown.forces or shown.deformed or shown.moments
    if analysis.mechanisms and needs_solution:
        raise mechanism_error(analysis, problem.subject(()))
    if shown.moments and not any(member.section.is_beam for member in structure.members):
        raise InputError("the structure has no beams, so no bending moments")
    values = sensible_values(problem, structure, [] if analysis.mechanisms else critical_proportions(analysis))
    canvas = Canvas(structure, Reals(values), roomy=shown.nodes or shown.bars or shown.moments)
    _paint(canvas, shown, NumericSolution(structure, values) if needs_solution else None)
    if analysis.mechanisms:
        response.velocities(canvas, velocities(analysis)[0], analysis.mechanisms)
    elif not shown.moments:
        given.loads(canvas)
    if shown.nodes or shown.bars or canvas.captions:
        _label(canvas, shown)
    geometric = structure.geometric_symbols()
    if listed := [f"{name} = {float(x):g}" for name, x in values.items() if needs_solution or name in geometric]:
        canvas.explain("drawn at " + ", ".join(listed))
    return canvas.finished()


def _paint(canvas: Canvas, shown: Shown, solution: NumericSolution | None) -> None:
    if solution and shown.moments:
        response.moments(canvas, solution)
    if solution and shown.forces:
        response.forces(canvas, solution)
    else:
        given.members(canvas, faint=shown.deformed)
    given.joints(canvas)
    if solution and shown.deformed:
        response.deformed(canvas, solution, PURPLE if shown.forces else BLUE)
    given.supports(canvas)


def sensible_values(problem: Problem, structure: Structure, critical: list[Exact]) -> dict[str, fmpq]:
    """1 for each symbol, 0.6 for an angle, and slender beams; other values if the structure does not exist at those."""
    found = {g for point in structure.points for x in point for g in generators(x)}
    angles = {name for g in found if g.kind in ("tan", "cos") for name in symbols_in(g.argument)}
    bending = {name for m in structure.members for name in symbols_in(m.section.bending) - symbols_in(m.section.axial)}
    plain = {
        name: fmpq(3, 5) if name in angles else fmpq(1, 100) if name in bending else fmpq(1) for name in problem.symbols
    }
    for values in chain([plain], trial_values(problem)):
        try:
            real = Reals(values)
            Model(structure, real)
            if all(abs(real(condition)) > 0.05 for condition in critical) or not values:
                return values
        except BeyondDoubles:
            raise
        except InputError:
            continue
    raise InputError("found no values of the symbols at which to draw the structure; give them with --set")


def _label(canvas: Canvas, shown: Shown) -> None:
    labeller, structure = Labeller(canvas.scene), canvas.structure
    for number in range(len(structure.members) if shown.bars else 0):
        start, end = canvas.ends(number)
        labeller.upon([start + (end - start) * t for t in (0.5, 0.37, 0.63, 0.25, 0.75)], str(number + 1), BLUE)
    names = [(at, structure.label(node)) for node, at in enumerate(canvas.points) if shown.nodes]
    for at, words in (*canvas.captions, *names):
        labeller.beside(at, words)
