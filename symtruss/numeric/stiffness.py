"""Results by the direct stiffness method."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial, singledispatchmethod
from typing import NamedTuple

import mpmath

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose
from symtruss.errors import MechanismError
from symtruss.model.distance import varies
from symtruss.model.results import (
    AxialForce,
    AxialForceAt,
    BendingMoment,
    Displacement,
    Dunkerley,
    EndMoment,
    ExtremeForce,
    Frequency,
    Greatest,
    Inside,
    MotionInside,
    OverMembers,
    Peak,
    Rayleigh,
    Reaction,
    Result,
    Rotation,
    SecondOrder,
    Shear,
    Simplified,
    Total,
)
from symtruss.model.structure import Point, Structure
from symtruss.numeric.members import HAIR, Action, Course, Real, inner
from symtruss.numeric.model import BeyondDoubles, Element, Model, Reals
from symtruss.numeric.peaks import greatest, turning_points
from symtruss.numeric.sizing import OPERATIONS, TIE
from symtruss.numeric.solvers import Field, double_solver, sparse_solver, suits_doubles

MARGIN = 40  # digits between a rigid part and the stiffest other, and between that and a mechanism


class State(NamedTuple):
    moved: list[Real]
    held: dict[int, Real]  # the force in each rigid spring, by the id of its element
    is_strained: bool  # whether the imposed deformations act


class NumericSolution:
    def __init__(self, structure: Structure, values: Mapping[str, Exact], precise: bool = False) -> None:
        self.structure = structure
        solver = None
        with suppress(BeyondDoubles, OverflowError):
            if not precise and suits_doubles(structure):
                self.model = Model(structure, Reals(values))
                solver = double_solver(self.model)
        self.method = "NumPy" if solver else "mpmath"
        self.noise: Real = 1e-14  # the share of the greatest flexibility, below which one is that of something rigid
        if solver is None:
            margin = MARGIN + 3 * _decades(structure, values)
            context = mpmath.mp.clone()
            context.dps = 3 * margin
            self.model = Model(structure, Reals(values, context.mpf, context.dps + 30))
            solver, self.noise = sparse_solver(self.model, margin), context.mpf(10) ** (10 - margin)
        if solver is None:
            raise MechanismError("the stiffness matrix is singular: the structure is a mechanism")
        self._solver = solver
        # The quadrature along a member whose stiffness varies is in doubles, whatever solves the equations.
        self.is_precise = self.method == "mpmath" and not any(member.section.varies for member in structure.members)
        self.state = self.solve(self.model.load, True)

    def solve(self, load: Field, is_strained: bool = False) -> State:
        return State(*self._solver(load, is_strained), is_strained)

    def displacement(self, node: int) -> list[float]:
        return [float(self.state.moved[k]) for k in self.model.translations(node)]

    def axial_force(self, member: int) -> float:
        return float(self._middle_force(member))

    def _middle_force(self, member: int) -> Real:
        if member not in self.structure.load.inside:
            return _spring_force(self.model.bars[member], self.state)
        return self.course(member).axial_force(self.model.spans[member].length / 2)

    def course(self, member: int) -> Course:
        bar, beam, span = self.model.bars[member], self.model.beams.get(member), self.model.spans[member]
        forces, moments = span.nodal_loads(span.actions(), beam is not None)
        elastic, slip = _nodal_forces(beam, self.state) if beam else [0] * 6, self.model.slips.get(member)
        axial = bar.compliance / (span.length * span.mean(span.weights.axial))
        shear = slip.compliance / (span.length * span.mean(span.weights.shear)) if slip else 0
        return Course(
            span,
            _spring_force(bar, self.state) + inner(forces, span.x_axis),
            inner(elastic, span.y_axis) - inner(forces, span.y_axis),
            moments[0] - elastic[4],
            [
                [self.state.moved[k] for k in self.model.translations(node)]
                for node in self.structure.members[member][:2]
            ],
            [self.state.moved[k] for k in beam.freedoms[4:6]] if beam else None,
            (axial, beam.compliance if beam else 0, shear),
            self.state.moved[slip.freedoms[0]] if slip else 0,
        )

    def end_moments(self, member: int) -> list[float]:
        return list(map(float, self._end_moments(member)))

    def _end_moments(self, member: int) -> list[Real]:
        beam, span = self.model.beams[member], self.model.spans[member]
        _, held = span.nodal_loads(span.actions(), True)
        return [x - y for x, y in zip(_nodal_forces(beam, self.state)[4:6], held)]

    @singledispatchmethod
    def value(self, result: Result) -> Real:
        """One method is registered for each kind of result."""
        raise NotImplementedError(result.name)

    @value.register
    def _motion(self, result: Displacement | Rotation) -> Real:
        unit = self._unit_load(result.node, result.direction)
        return self._share(result, self.solve(unit)) if result.part else _along(unit, self.state)

    @value.register
    def _reaction(self, result: Reaction) -> Real:
        unit = self._unit_load(result.node, result.direction)
        forces = ((e, -_spring_force(e, self.state)) for e in self.model.supports)
        return sum(force * x * unit.get(k, 0) for e, force in forces for k, x in zip(e.freedoms, e.shape))

    @value.register
    def _axial_force(self, result: AxialForce) -> Real:
        return self._middle_force(self.structure.member_between(*result.ends))

    def _cut(self, result: Inside) -> tuple[int, Real, int]:
        """The member, the distance from its start, and 1 if the result looks the same way."""
        member = self.structure.member_between(*result.ends)
        at, length = self.model.real(result.at), self.model.spans[member].length
        return (member, at, 1) if result.ends[0] == self.structure.members[member].start else (member, length - at, -1)

    @value.register
    def _force_inside(self, result: BendingMoment | Shear | AxialForceAt) -> Real:
        member, x, way = self._cut(result)
        course = self.course(member)
        side = 1 if x < HAIR * course.span.length else -1 if x > (1 - HAIR) * course.span.length else way
        if isinstance(result, BendingMoment):
            return course.bending_moment(x, side) * way
        return (course.shear_force if isinstance(result, Shear) else course.axial_force)(x, side)

    @value.register
    def _motion_inside(self, result: MotionInside) -> Real:
        member, x, _ = self._cut(result)
        course, beam, span = self.course(member), self.model.beams.get(member), self.model.spans[member]
        along = self.model.real.unit(result.direction) if result.direction else [0, 0]
        couple = int(result.direction is None)
        if not result.part:
            return course.rotation(x) if couple else inner(course.displacement(x), along)
        forces, moments = span.nodal_loads([Action(x, along, couple)], beam is not None)
        unit = dict(zip((beam or self.model.bars[member]).freedoms, forces + moments))
        across = inner(along, span.y_axis)
        own = {"axial": course.held_slide(x) * inner(along, span.x_axis), "shear": course.held_slip(x) * across}
        own["bending"] = inner(course.held_bow(x), [across, couple])
        group = self.structure.members[member].section.group
        return self._share(result, self.solve(unit)) + sum(x for k, x in own.items() if result.includes(group, k))

    @value.register
    def _peak(self, result: Peak) -> Real:
        along, values = result.along and self.model.real.unit(result.along), []
        for number, member in enumerate(self.structure.members):
            if result.covers(member.section.group) and (along or member.section.is_beam):
                course = self.course(number)
                curve = course.shear_force if result.extreme == "shear" else course.bending_moment
                points = turning_points(course.span, partial(_deflection, course, along) if along else curve)
                values += [value for _, value in points]
        return greatest(values, result.side)

    @value.register
    def _end_moment(self, result: EndMoment) -> Real:
        member = self.structure.member_between(*result.ends)
        return self._end_moments(member)[result.ends[0] == self.structure.members[member].end]

    @value.register
    def _extreme_force(self, result: ExtremeForce) -> Real:
        members = (k for k, member in enumerate(self.structure.members) if result.covers(member.section.group))
        return (max if result.side > 0 else min)(map(self._middle_force, members))

    @value.register
    def _total(self, result: Total) -> Real:
        return sum(self._member_values(result))

    @value.register
    def _greatest(self, result: Greatest) -> Real:
        return max(self._member_values(result))

    def _member_values(self, result: OverMembers) -> Iterator[Real]:
        members, real = self.structure.members, self.model.real
        forces = list(map(self._middle_force, range(len(members))))
        noise = (TIE if self.method == "NumPy" else TIE**3) * max(self.typical(AxialForce((0, 0))), *map(abs, forces))
        for member, force, span in zip(members, forces, self.model.spans):
            if result.covers(member.section.group):
                own = {"force": force if abs(force) > noise else 0, "length": span.length}
                if "stiffness" in result.value.names:
                    own["stiffness"] = math.inf if member.section.axial is None else real(member.section.axial)
                yield result.value.evaluated(own, OPERATIONS, real)

    @value.register
    def _dunkerley(self, result: Dunkerley) -> Real:
        return sum(row[k] for k, row in enumerate(self.dynamic_matrix(result))) ** -0.5

    @value.register
    def _second_order(self, result: SecondOrder) -> Real:
        return sum(x * x for row in self.dynamic_matrix(result) for x in row) ** -0.25

    @value.register
    def _rayleigh(self, result: Rayleigh) -> Real:
        roots = [mass**0.5 for mass, _ in self.movements(result)]
        shape = [inner(row, roots) for row in self.dynamic_matrix(result)]
        return (inner(shape, roots) / inner(shape, shape)) ** 0.5

    @value.register
    def _simplified(self, result: Simplified) -> Real:
        own = [row[k] for k, row in enumerate(self.dynamic_matrix(result))]
        return (sum(x > self.noise * max(own) for x in own) * max(own) / 2) ** -0.5

    def typical(self, result: Result) -> Real:
        """The size of other quantities of the result's kind, against which a result near zero is judged."""
        if result.is_frequency:
            return 0
        if isinstance(result, OverMembers):
            return max(map(abs, self._member_values(result)), default=0)
        elastic = [e for e in self.model.elements if e.compliance]
        restrained = [x for e in elastic if e.free for x in e.forces(e.free)]
        strains = [x / max((e.compliance for e in elastic), default=1) for e in self.model.elements for x in e.free]
        inside = [x for span in self.model.spans for each in span.actions() for x in (*each.force, each.couple)]
        load = max(map(abs, [*self.model.load.values(), *restrained, *strains, *inside]), default=0)
        if not (result.has_parts or (isinstance(result, Peak) and result.along)):
            return load
        softest = min((e.factor for e in elastic if e.factor is not None), default=1)
        # Where nothing moves, what stands in for rigid members and supports still gives way a little.
        return max(load / softest / 10**6, *map(abs, self.state.moved))

    def movements(self, result: Frequency) -> list[tuple[Real, Field]]:
        """Lists each mass along each direction, with a unit force there."""
        masses = {node: self.model.real.positive(mass) for node, mass in result.sizes.items()}
        return [(mass, self._unit_load(node, each)) for each in result.along for node, mass in masses.items()]

    def dynamic_matrix(self, result: Frequency) -> list[list[Real]]:
        """Gives √m_i δ_ij √m_j. Its eigenvalues are the 1/ω²."""
        loads = [{k: x * mass**0.5 for k, x in unit.items() if x} for mass, unit in self.movements(result)]
        return [[_along(load, state) for load in loads] for state in map(self.solve, loads)]

    def _unit_load(self, node: int, direction: Point | None) -> Field:
        if direction is None:
            return {self.model.rotations.get(node, -1): self.model.real(1)}
        return dict(zip(self.model.translations(node), self.model.real.unit(direction)))

    def _share(self, result: Result, unit: State) -> Real:
        """The work of the unit load's forces on the real deformation of the chosen elements."""
        chosen = [e for e in self.model.elements if (e.compliance or e.free) and result.includes(e.group, e.effect)]
        return sum(force * self.state.moved[k] for e in chosen for k, force in zip(e.freedoms, _nodal_forces(e, unit)))


def _decades(structure: Structure, values: Mapping[str, Exact]) -> int:
    """By how many powers of ten the sizes and stiffnesses differ, beyond those of an ordinary structure."""
    spans = {x for member in structure.members for x in structure.span(member)}
    stiffnesses = {x for member in structure.members for x in member.section.stiffnesses}
    stiffnesses = {x for x in stiffnesses if not varies(x)}
    total = 0
    for kind in (spans, stiffnesses | {support.stiffness for support in structure.supports}):
        sizes = [abs(enclose(x, values, 5000)) for x in kind if x]
        exponents = [float(x.log()) / math.log(10) for x in sizes if x.is_finite() and x > 0]
        total += max(0, int(max(exponents, default=0) - min(exponents, default=0)) - 3)
    return total


def _along(unit: Field, state: State) -> Real:
    return sum(x * state.moved[k] for k, x in unit.items())


def _deflection(course: Course, along: list[Real], x: Real, side: int) -> Real:
    return inner(course.displacement(x), along)


def _strained(element: Element, state: State) -> list[Real]:
    moved = [state.moved[k] for k in element.freedoms]
    return [u - free for u, free in zip(moved, element.free)] if element.free and state.is_strained else moved


def _nodal_forces(element: Element, state: State) -> list[Real]:
    if element.factor is None:
        return [state.held[id(element)] * x for x in element.shape]
    return element.forces(_strained(element, state))


def _spring_force(element: Element, state: State) -> Real:
    if element.factor is None:
        return state.held[id(element)]
    return element.factor * inner(element.shape, _strained(element, state))
