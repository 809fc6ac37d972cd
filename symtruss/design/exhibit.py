"""One structure at values of its symbols, with all that a drawing may show of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular
from symtruss.algebra.inspection import factored, generators, symbols_in
from symtruss.algebra.opaque import as_opaque
from symtruss.design.dimensions import Dimension, dimensions_of
from symtruss.design.vibration import modes_of, remarks_on
from symtruss.errors import InputError, LimitError, MechanismError
from symtruss.induction.numeric_check import trial_values, within_ranges
from symtruss.model.distance import DISTANCE, varies
from symtruss.model.problem import Problem
from symtruss.model.structure import Loading, Point, Structure
from symtruss.numeric.model import BeyondDoubles, Model, Reals
from symtruss.numeric.response import Response
from symtruss.statics.analysis import Analysis
from symtruss.statics.proportions import critical_proportions
from symtruss.statics.velocities import mechanism_error, velocities

MAX_MEMBERS, MAX_LABELLED, MAX_POSITIONS = 5000, 600, 500
GRAIN = 2**60  # parts of the largest force of inertia, to which the others are rounded


@dataclass(frozen=True)
class Shown:
    nodes: bool = False
    bars: bool = False
    forces: bool = False
    deformed: bool = False
    moments: bool = False
    shear: bool = False
    axial: bool = False
    dimensions: bool = False  # with the sizes of the loads, and the counts
    view: tuple[float, float] | None = None  # of a space truss: its turn and tilt, in degrees
    mode: int | None = None  # of the masses of the problem's result, counted from 1
    envelope: bool = False

    @property
    def has_diagram(self) -> bool:
        return self.moments or self.shear or self.axial


@dataclass(frozen=True)
class Mode:
    """This is one mode of vibration. The exhibit's response has its shape."""

    number: int
    spectrum: list[float]
    masses: dict[int, float]  # by node


@dataclass(frozen=True)
class Exhibit:
    problem: Problem
    structure: Structure
    shown: Shown
    values: dict[str, fmpq]
    response: Response | None = None
    mechanisms: int = 0
    motion: list[Point] | None = None  # the first of them
    dimensions: Sequence[Dimension] = ()
    mode: Mode | None = None
    envelope: Sequence[tuple[float, float]] = ()  # the greatest and the least force in each member


def exhibit(problem: Problem, shown: Shown) -> Exhibit:
    if shown.envelope:
        return _with_envelope(problem.without_result(), shown)
    structure = problem.build()
    most = MAX_LABELLED if shown.nodes or shown.bars else MAX_MEMBERS
    if len(structure.members) > most:
        raise LimitError(
            f"a drawing holds up to {MAX_MEMBERS:,} members, or {MAX_LABELLED} with labels; this has "
            f"{len(structure.members):,}"
        )
    analysis, needs_solution = Analysis(structure), shown.forces or shown.deformed or shown.has_diagram
    if shown.mode is not None and needs_solution:
        raise InputError("a mode is drawn alone, without the forces, diagrams or deformed shape under a load")
    if analysis.mechanisms and shown.mode is not None:
        error = mechanism_error(analysis, problem.subject(()))
        raise MechanismError(f"{error}, so it has no modes", error.velocities, error.mechanisms)
    if analysis.mechanisms and needs_solution:
        raise mechanism_error(analysis, problem.subject(()))
    if (shown.moments or shown.shear) and not structure.has_beams:
        raise InputError("the structure has no beams, so no bending moments or shear forces")
    values = sensible_values(problem, structure, [] if analysis.mechanisms else critical_proportions(analysis))
    dimensions = list(dimensions_of(problem, structure, Reals(values))) if shown.dimensions else []
    found = Exhibit(problem, structure, shown, values, dimensions=dimensions)
    if analysis.mechanisms:
        return replace(found, mechanisms=analysis.mechanisms, motion=velocities(analysis)[0])
    if shown.mode is not None:
        return _in_mode(found, shown.mode)
    return replace(found, response=Response(structure, values)) if needs_solution else found


def _with_envelope(problem: Problem, shown: Shown) -> Exhibit:
    """Solves the structure at every position of its load."""
    if shown.forces or shown.deformed or shown.has_diagram or shown.mode is not None:
        raise InputError("an envelope is drawn alone, without the forces, diagrams or shape at one position")
    from symtruss.strategies.envelope import require_positions  # which other drawings have no need to load

    require_positions(problem)
    if problem.free:
        problem.build()  # raises, saying which count needs a value
    places = list(islice(problem.places(()), MAX_POSITIONS + 1))
    if len(places) > MAX_POSITIONS:
        raise LimitError(f"a drawing of an envelope takes up to {MAX_POSITIONS} positions")
    placed = problem.with_settings(problem.named(problem.first_place()))
    found = exhibit(placed, replace(shown, envelope=False, forces=True))
    forces = list(zip(*(Response(problem.build(place), found.values).forces for place in places)))
    noise = 1e-9 * max(abs(force) for each in forces for force in each)
    cleaned = ([force if abs(force) > noise else 0.0 for force in each] for each in forces)
    return replace(found, shown=shown, envelope=[(max(each), min(each)) for each in cleaned])


def _in_mode(found: Exhibit, number: int) -> Exhibit:
    """A mode is the static shape under its own forces of inertia, which also gives the curves of the beams."""
    modes = modes_of(found.problem, found.structure, found.values)
    if not 1 <= number <= modes.count:
        reasons = "".join(f". {remark.removesuffix('.')}" for remark in remarks_on(found.structure, modes))
        raise InputError(f"{found.problem.subject(())} has the modes 1..{modes.count}, and no mode {number}{reasons}")
    forces = modes.inertia_forces(number - 1)
    largest = max(abs(x) for force in forces.values() for x in force)
    load = Loading(
        {node: tuple(fmpq(round(x / largest * GRAIN), GRAIN) for x in force) for node, force in forces.items()}
    )
    masses = {node: float(mass) for (node, _), mass in zip(modes.movements, modes.masses)}
    response = Response(replace(found.structure, load=load), found.values)
    return replace(found, response=response, mode=Mode(number, modes.frequencies, masses))


def _scales_of(stiffness: Exact) -> set[str]:
    """Names the symbols of a stiffness, but of one that varies only those that scale it as a whole."""
    if not varies(stiffness):
        return symbols_in(stiffness)
    factors = [symbols_in(factor) for factor, exponent in factored(as_opaque(stiffness))[1] if exponent > 0]
    shaping = set().union(*(names for names in factors if DISTANCE.name in names))
    return set().union(*factors) - shaping


def sensible_values(problem: Problem, structure: Structure, critical: list[Exact]) -> dict[str, fmpq]:
    """1 for each symbol, 0.6 for an angle, and slender beams; other values if the structure does not exist at those."""
    found = {g for point in structure.points for x in point for g in generators(x)}
    angles = {name for g in found if isinstance(g, Angular) for name in symbols_in(g.argument)}
    bending = {
        name
        for m in structure.members
        for name in _scales_of(m.section.bending or 0) - symbols_in(m.section.axial or 0)
    }
    plain = {
        name: fmpq(3, 5) if name in angles else fmpq(1, 100) if name in bending else fmpq(1) for name in problem.symbols
    }
    for values in (within_ranges(x, structure.places.assumed) for x in chain([plain], trial_values(problem))):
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
