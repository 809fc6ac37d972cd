"""Draws a structure with its supports and loads, and on request its forces, motion and moments."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import chain
from statistics import median

from flint import fmpq

from symtruss.algebra.inspection import generators, symbols_in
from symtruss.algebra.ring import Exact
from symtruss.errors import InputError, LimitError
from symtruss.induction.numeric_check import trial_values
from symtruss.model.problem import Problem
from symtruss.model.structure import Member, Point, Structure, Support
from symtruss.numeric.model import Model, Reals
from symtruss.numeric.stiffness import NumericSolution
from symtruss.output.pictures import symbols
from symtruss.output.pictures.labels import Labeller
from symtruss.output.pictures.scene import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    VERMILLION,
    XY,
    Dot,
    Path,
    Scene,
    Text,
)
from symtruss.output.pictures.view import view_of
from symtruss.statics.analysis import Analysis
from symtruss.statics.degeneracy import critical_proportions, mechanism_error, velocities

MAX_MEMBERS, MAX_LABELLED = 5000, 600
PAGE = complex(15, 10)  # centimetres
LARGEST_PAGE = 150
CURVE = [k / 16 for k in range(17)]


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
    return _Drawing(problem, structure, shown).scene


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
        except InputError:
            continue
    raise InputError("found no values of the symbols at which to draw the structure; give them with --set")


class _Drawing:
    def __init__(self, problem: Problem, structure: Structure, shown: Shown) -> None:
        self.structure, self.shown, self.scene = structure, shown, Scene()
        analysis = Analysis(structure)
        needs_solution = shown.forces or shown.deformed or shown.moments
        if analysis.mechanisms and needs_solution:
            raise mechanism_error(analysis, problem.subject(()))
        if shown.moments and not any(member.section.is_beam for member in structure.members):
            raise InputError("the structure has no beams, so no bending moments")
        values = sensible_values(problem, structure, [] if analysis.mechanisms else critical_proportions(analysis))
        self.real = Reals(values)
        self.view = view_of(structure, self.real)
        self.legend: list[tuple[Path | None, str]] = []
        self.captions: list[tuple[XY, str]] = []
        self._place_nodes()
        solution = NumericSolution(structure, values) if needs_solution else None
        if solution and shown.moments:
            self._moments(solution)
        self._members(solution if shown.forces else None)
        if solution and shown.deformed:
            self._deformed(solution)
        self._supports()
        if analysis.mechanisms:
            self._velocities(velocities(analysis)[0], analysis.mechanisms)
        elif not shown.moments:
            self._loads()
        self._labels()
        geometric = {name for point in structure.points for x in point for name in symbols_in(x)}
        if listed := [f"{name} = {float(x):g}" for name, x in values.items() if needs_solution or name in geometric]:
            self.legend.append((None, "drawn at " + ", ".join(listed)))
        self._legend()

    def project(self, vector: list[float]) -> XY:
        return sum((x * axis for x, axis in zip(vector, self.view)), 0j)

    def flat(self, vector: Point) -> XY:
        return self.project([self.real(x) for x in vector])

    def _place_nodes(self) -> None:
        raw = [self.flat(point) for point in self.structure.points]
        width, height = (max(c) - min(c) for c in ([p.real for p in raw], [p.imag for p in raw]))
        typical = median(abs(raw[m.end] - raw[m.start]) for m in self.structure.members) or 1.0
        scale = min(PAGE.real / (width or 1e-9), PAGE.imag / (height or 1e-9), 3.5 / typical)
        crowded = 1.5 if self.structure.dimension == 3 else 1
        least = 2.1 * crowded if self.shown.nodes or self.shown.bars or self.shown.moments else 0.5
        self.scale = min(max(scale, least / typical), LARGEST_PAGE / (max(width, height) or 1))
        self.bar = typical * self.scale
        self.points = [p * self.scale for p in raw]
        self.neighbours: dict[int, list[XY]] = defaultdict(list)
        for start, end, *_ in self.structure.members:
            if span := self.points[end] - self.points[start]:
                self.neighbours[start].append(span / abs(span))
                self.neighbours[end].append(-span / abs(span))

    def _freest(self, node: int, options: list[XY]) -> XY:
        """The direction that is furthest from what already leaves the node; the first of equals."""

        def crowding(away: XY) -> float:
            nearest = max([0.5, *((away / other).real for other in self.neighbours[node])])
            return 0 if away.imag < -0.99 and nearest < 0.97 else round(nearest, 2)  # the ground is below, if it can be

        best = min(options, key=crowding)
        self.neighbours[node].append(best)
        return best

    def _members(self, solution: NumericSolution | None) -> None:
        members = self.structure.members
        forces = [solution.axial_force(k) for k in range(len(members))] if solution else []
        largest = max(map(abs, forces), default=0.0)
        for k, member in enumerate(members):
            ends, faint = [self.points[member.start], self.points[member.end]], self.shown.deformed
            if not solution:
                self.scene.paths.append(
                    Path(ends, GREY if faint else INK, 2.2 if member.section.is_beam and not faint else 1.0)
                )
            elif abs(forces[k]) <= 1e-9 * largest:
                self.scene.paths.append(Path(ends, GREY, 0.5))
            else:
                self.scene.paths.append(
                    Path(ends, BLUE if forces[k] > 0 else VERMILLION, 0.8 + 3 * abs(forces[k]) / largest, forces[k] < 0)
                )
            for node in member.hinges:
                inward = self.points[member.start + member.end - node] - self.points[node]
                self.scene.dots.append(Dot(self.points[node] + inward / abs(inward) * 0.17))
        rigid, radius = set(self.structure.rigid_joints()), min(0.06, self.bar / 12)
        self.scene.dots += [
            Dot(p, radius, INK) if node in rigid else Dot(p, radius) for node, p in enumerate(self.points)
        ]
        if solution:
            self.legend.append((Path([], BLUE, 2.2), f"tension, up to {_number(max(0, *forces))}"))
            self.legend.append((Path([], VERMILLION, 2.2, True), f"compression, up to {_number(-min(0, *forces))}"))
            self.legend.append((Path([], GREY, 0.5), "no force"))

    def _supports(self) -> None:
        by_node: dict[int, list[Support]] = defaultdict(list)
        for support in self.structure.supports:
            by_node[support.node].append(support)
        for node, supports in by_node.items():
            at, rods = self.points[node], [s for s in supports if s.direction]
            turns = [s for s in supports if s.direction is None]
            if sum(s.stiffness is None for s in rods) >= self.structure.dimension:
                away = self._freest(node, [-1j, -1, 1, 1j])
                if any(s.stiffness is None for s in turns):
                    only_member = self.neighbours[node][0] if len(self.neighbours[node]) == 2 else None
                    symbols.clamp(self.scene, at, -only_member if only_member else away)
                    continue
                symbols.pin(self.scene, at, away)
                rods = []
            for support in rods:
                line = self.flat(support.direction or ()) or 1
                line *= (-1 if (round(line.imag, 9), line.real) > (0, 0) else 1) / abs(line)
                symbols.rod(self.scene, at, self._freest(node, [line, -line]), support.stiffness is not None)
            for support in turns:
                symbols.turn_restraint(self.scene, at, support.stiffness is not None)

    def _loads(self) -> None:
        load, reach = self.structure.load, min(0.85, max(0.45, 0.55 * self.bar))
        forces = {node: arrow for node, force in load.forces.items() if (arrow := self.flat(force))}
        for node, force in forces.items():
            unit, at = force / abs(force), self.points[node]
            length = reach * (0.5 + 0.5 * abs(force) / max(map(abs, forces.values())))
            behind, ahead = (
                max([0.5, *((way / other).real for other in self.neighbours[node])]) for way in (-unit, unit)
            )
            if behind > max(ahead, 0.8):
                self.scene.arrow(at + unit * 0.08, at + unit * length, GREEN, 1.2)
            else:
                self.scene.arrow(at - unit * length, at - unit * 0.08, GREEN, 1.2)
        for node, moment in load.moments.items():
            symbols.moment(self.scene, self.points[node], math.copysign(1, self.real(moment)))
        for number, intensity in load.distributed.items():
            if pull := self.flat(intensity):
                member = self.structure.members[number]
                symbols.distributed(
                    self.scene, self.points[member.start], self.points[member.end], pull / abs(pull) * 0.45
                )

    def _velocities(self, mode: list[Point], mechanisms: int) -> None:
        arrows = [self.flat(velocity) for velocity in mode]
        scale = min(1.2, 0.6 * self.bar) / (max(map(abs, arrows)) or 1)
        for at, arrow in zip(self.points, arrows):
            if abs(arrow) * scale > 0.02:
                self.scene.arrow(at, at + arrow * scale, VERMILLION, 1.6)
        self.legend.append(
            (
                Path([], VERMILLION, 1.6),
                "a mechanism: virtual velocities" + (f" (one of {mechanisms} motions)" if mechanisms > 1 else ""),
            )
        )

    def _span(self, member: Member) -> XY:
        return (self.points[member.end] - self.points[member.start]) / self.scale

    def _lateral_load(self, number: int) -> float:
        span = self._span(self.structure.members[number])
        return (self.flat(self.structure.load.distributed.get(number, (0, 0))) / span).imag * abs(span)

    def _deformed(self, solution: NumericSolution) -> None:
        moved, curves = [self.project(solution.displacement(node)) for node in range(len(self.points))], []
        for number, member in enumerate(self.structure.members):
            span, bending = self._span(member), member.section.bending
            (first, second), q = (solution.end_moments(number), self._lateral_load(number)) if bending else ((0, 0), 0)
            curve = []
            for t in CURVE if bending else (0, 1):
                # The bow of a simple beam under its end moments and its own load.
                bow = (
                    t * (1 - t) * ((first * (2 - t) - second * (1 + t)) / 6 + q * abs(span) ** 2 * (1 + t - t * t) / 24)
                )
                offset = 1j * span * abs(span) * bow / self.real(bending) if bending else 0
                curve.append(
                    (
                        self.points[member.start] + span * self.scale * t,
                        moved[member.start] * (1 - t) + moved[member.end] * t + offset,
                    )
                )
            curves.append(curve)
        largest = max(abs(shift) for curve in curves for _, shift in curve)
        factor = min(0.9, 0.45 * self.bar) / largest if largest > 1e-25 else 0
        self.scene.paths += [
            Path([at + shift * factor for at, shift in curve], PURPLE if self.shown.forces else BLUE, 1.3)
            for curve in curves
        ]
        self.legend.append(
            (
                Path([], PURPLE if self.shown.forces else BLUE, 1.3),
                f"deformed, displacements × {_number(factor / self.scale)}",
            )
        )

    def _moments(self, solution: NumericSolution) -> None:
        diagrams = {}
        for number, member in enumerate(self.structure.members):
            if member.section.is_beam:
                (first, second), q = solution.end_moments(number), self._lateral_load(number)
                diagrams[number] = [
                    -first * (1 - t) + second * t - q * abs(self._span(member)) ** 2 * t * (1 - t) / 2 for t in CURVE
                ]
        largest = max(abs(x) for values in diagrams.values() for x in values) or 1.0
        written = set()
        for number, values in diagrams.items():
            start, end = (self.points[node] for node in self.structure.members[number][:2])
            tension_side = -1j * (end - start) / abs(end - start) * min(0.9, 0.3 * self.bar) / largest
            outline = [start + (end - start) * t + tension_side * x for t, x in zip(CURVE, values)]
            self.scene.paths.append(Path([start, *outline, end], ORANGE, 0.8, fill=ORANGE, opacity=0.35))
            peak = max(range(len(CURVE)), key=lambda k: abs(values[k]))
            key = (round(outline[peak].real, 1), round(outline[peak].imag, 1))
            if abs(values[peak]) > 0.02 * largest and key not in written and len(diagrams) <= 60:
                written.add(key)
                self.captions.append((outline[peak], _number(values[peak])))
        self.legend.append((Path([], ORANGE, 4), f"bending moment, on the side in tension; up to {_number(largest)}"))

    def _labels(self) -> None:
        if not (self.shown.nodes or self.shown.bars or self.captions):
            return
        labeller = Labeller(self.scene)
        for number, member in enumerate(self.structure.members if self.shown.bars else (), 1):
            start, end = self.points[member.start], self.points[member.end]
            labeller.upon([start + (end - start) * t for t in (0.5, 0.37, 0.63, 0.25, 0.75)], str(number), BLUE)
        names = [(at, self.structure.label(node)) for node, at in enumerate(self.points) if self.shown.nodes]
        for at, words in (*self.captions, *names):
            labeller.beside(at, words)

    def _legend(self) -> None:
        low, high = self.scene.bounds()
        at, right = low - 0.55j, max(high.real, low.real + 9)
        if self.structure.dimension == 3:
            origin = low + complex(-1.3, 0.6)
            for axis, unit in zip("xyz", ([1.0, 0, 0], [0, 1.0, 0], [0, 0, 1.0])):
                self.scene.arrow(origin, origin + self.project(unit) * 0.7, GREY, 0.7)
                self.scene.texts.append(Text(origin + self.project(unit) * (0.7 + 0.2 / abs(self.project(unit))), axis))
        for sample, words in self.legend:
            width = Text(0, words).width + (0.95 if sample else 0)
            if at.real + width > right and at.real > low.real:
                at = complex(low.real, at.imag - 0.45)
            if sample:
                self.scene.paths.append(Path([at, at + 0.8], sample.colour, sample.width, sample.dashed))
            self.scene.texts.append(Text(at + (0.95 if sample else 0), words, from_left=True))
            at += width + 0.5


def _number(value: float) -> str:
    return f"{abs(value):.4g}"
