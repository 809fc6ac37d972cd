"""Results and natural frequencies by the direct stiffness method."""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import singledispatchmethod

import mpmath
import numpy as np

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose
from symtruss.errors import MechanismError
from symtruss.model.results import (
    AxialForce,
    Displacement,
    Dunkerley,
    EndMoment,
    ExtremeForce,
    Frequency,
    Rayleigh,
    Reaction,
    Result,
    Rotation,
)
from symtruss.model.structure import Point, Structure
from symtruss.numeric.model import BeyondDoubles, Element, Model, Real, Reals
from symtruss.numeric.solvers import Field, double_solver, precise_solver

MARGIN = 40  # digits between a rigid part and the stiffest other, and between that and a mechanism

State = tuple[list[Real], dict[int, Real]]


class NumericSolution:
    def __init__(self, structure: Structure, values: Mapping[str, Exact], precise: bool = False) -> None:
        self.structure = structure
        solver = None
        with suppress(BeyondDoubles, OverflowError):
            self.model = Model(structure, Reals(values))
            solver = None if precise else double_solver(self.model)
        self.method = "NumPy" if solver else "mpmath"
        if solver is None:
            margin = MARGIN + 3 * _decades(structure, values)
            context = mpmath.mp.clone()
            context.dps = 3 * margin
            self.model = Model(structure, Reals(values, context.mpf, context.dps + 30))
            solver = precise_solver(self.model, margin)
        if solver is None:
            raise MechanismError("the stiffness matrix is singular: the structure is a mechanism")
        self.solve = solver
        self.state = solver(self.model.load)

    def displacement(self, node: int) -> list[float]:
        return [float(self.state[0][k]) for k in self.model.translations(node)]

    def axial_force(self, member: int) -> float:
        return float(_spring_force(self.model.bars[member], self.state))

    def end_moments(self, member: int) -> list[float]:
        return list(map(float, self._end_moments(member)))

    def _end_moments(self, member: int) -> list[Real]:
        beam = self.model.beams[member]
        return [x - held for x, held in zip(_nodal_forces(beam, self.state), beam.fixed_end)][4:]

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
        return _spring_force(self.model.bars[self.structure.member_between(*result.ends)], self.state)

    @value.register
    def _end_moment(self, result: EndMoment) -> Real:
        member = self.structure.member_between(*result.ends)
        return self._end_moments(member)[result.ends[0] == self.structure.members[member].end]

    @value.register
    def _extreme_force(self, result: ExtremeForce) -> Real:
        bars = (
            self.model.bars[k] for k, member in enumerate(self.structure.members) if result.covers(member.section.group)
        )
        return (max if result.side > 0 else min)(_spring_force(bar, self.state) for bar in bars)

    @value.register
    def _dunkerley(self, result: Dunkerley) -> Real:
        return (self._mass(result) * sum(row[k] for k, row in enumerate(self._flexibility(result)))) ** -0.5

    @value.register
    def _rayleigh(self, result: Rayleigh) -> Real:
        shape = [sum(row) for row in self._flexibility(result)]
        return (sum(shape) / (self._mass(result) * sum(u * u for u in shape))) ** 0.5

    def typical(self, result: Result) -> Real:
        """The size of other quantities of the result's kind, against which a result near zero is judged."""
        if result.is_frequency:
            return 0
        load = max(map(abs, self.model.load.values()), default=0)
        if not isinstance(result, Displacement | Rotation):
            return load
        softest = min((e.factor for e in self.model.elements if e.factor is not None), default=1)
        return max(load / softest / 10**15, *map(abs, self.state[0]))

    def spectrum(self, result: Frequency) -> list[float]:
        """All circular frequencies, lowest first, with the masses moving along the result's directions."""
        flexibility = np.array(self._flexibility(result), dtype=float)
        if not np.isfinite(flexibility).all() or not flexibility.any():
            raise BeyondDoubles("the flexibilities are too large or small for a spectrum; choose other units")
        compliances = np.linalg.eigvalsh(flexibility)[::-1]
        moving = compliances[compliances > 1e-14 * compliances[0]]  # a mass on a rigid support has no frequency
        return [float(x) for x in 1 / np.sqrt(float(self._mass(result)) * moving)]

    def _mass(self, result: Frequency) -> Real:
        return self.model.real.positive(result.mass)

    def _unit_load(self, node: int, direction: Point | None) -> Field:
        if direction is None:
            return {self.model.rotations.get(node, -1): self.model.real(1)}
        return dict(zip(self.model.translations(node), self.model.real.unit(direction)))

    def _flexibility(self, result: Result) -> list[list[Real]]:
        units = [self._unit_load(node, direction) for direction in result.directions for node in result.nodes]
        return [[_along(unit, state) for unit in units] for state in map(self.solve, units)]

    def _share(self, result: Result, unit: State) -> Real:
        """The work of the unit load's forces on the real deformation of the chosen elements."""
        chosen = [e for e in self.model.elements if e.factor is not None and result.includes(e.group, e.effect)]
        return sum(force * self.state[0][k] for e in chosen for k, force in zip(e.freedoms, _nodal_forces(e, unit)))


def _decades(structure: Structure, values: Mapping[str, Exact]) -> int:
    """By how many powers of ten the sizes and stiffnesses differ, beyond those of an ordinary structure."""
    spans = {x for member in structure.members for x in structure.span(member)}
    stiffnesses = {x for member in structure.members for x in (member.section.axial, member.section.bending)}
    total = 0
    for kind in (spans, stiffnesses | {support.stiffness for support in structure.supports}):
        sizes = [abs(enclose(x, values, 5000)) for x in kind if x]
        exponents = [float(x.log()) / math.log(10) for x in sizes if x.is_finite() and x > 0]
        total += max(0, int(max(exponents, default=0) - min(exponents, default=0)) - 3)
    return total


def _along(unit: Field, state: State) -> Real:
    return sum(x * state[0][k] for k, x in unit.items())


def _nodal_forces(element: Element, state: State) -> list[Real]:
    moved = [state[0][k] for k in element.freedoms]
    return [(element.factor or 0) * sum(x * u for x, u in zip(row, moved)) for row in element.matrix]


def _spring_force(element: Element, state: State) -> Real:
    if element.factor is None:
        return state[1][id(element)]
    return element.factor * sum(x * state[0][k] for k, x in zip(element.freedoms, element.shape))
