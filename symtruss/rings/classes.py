"""Solves a family for all large counts, with one system for each class of residues that it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import lcm
from typing import NamedTuple, TypeVar

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.algebra.text import as_text
from symtruss.checker.angles import TooFine
from symtruss.checker.cell import Range
from symtruss.checker.form import constant, variable
from symtruss.checker.loads import Loads
from symtruss.checker.question import Question
from symtruss.checker.runs import runs_of
from symtruss.checker.truss import Member, Truss, Vector
from symtruss.language.expression import parse
from symtruss.regions.margins import NoLaw
from symtruss.rings.axes import Axes
from symtruss.rings.equations import Equations
from symtruss.rings.force_method import ForceMethod
from symtruss.rings.frequencies import loads_of
from symtruss.rings.junctions import Irregular, Survey
from symtruss.rings.segment import DyingWaves, LongerCell, SingularCell
from symtruss.rings.solution import RingState, RingSystem, Unbalanced
from symtruss.rings.waves import WaveSystem

Value = TypeVar("Value")
LARGE = 1000  # a count beyond every landmark, which tells the endless range of counts from the short ones
SPARE_COUNTS = 3  # past the least, at which the search for a regular pattern starts
# A failed attempt is mended with a later start, a longer period, a wider margin or finer angles, up to these.
LATEST_START, LONGEST_PERIOD, WIDEST_MARGIN, MOST_ATTEMPTS = 60, 12, 4, 48


class Angles(NamedTuple):
    """All angles of a family are multiples of the unit, and grow along an index by multiples of the step."""

    unit: Exact
    step: Exact

    def written(self) -> dict[str, str]:
        """Gives them as a certificate has them."""
        return {"unit": as_text(self.unit), "step": as_text(self.step)}


class SolvedClass(NamedTuple):
    """This is the solution at the counts from `first` on, in steps of a period. Its cell of counts stays open."""

    first: int
    system: RingSystem
    state: RingState  # under the load, or for a mechanism its velocities
    is_mechanism: bool
    force_method: ForceMethod | None = None  # if the system is of statics alone

    def read(self, reading: Callable[[SolvedClass], Value]) -> Value:
        """Reads something off it, at counts so large that no landmark which that brings comes near another."""
        cell = self.system.cell
        if cell.ranges[0].last:
            return reading(self)
        endless = [reading(self) for _ in cell.cases() if cell.holds(variable(0).plus(-LARGE))]
        if any(value != endless[0] for value in endless):
            raise NoLaw("its result has a longer period in the count than its forces, which the method does not follow")
        return endless[0]


@dataclass(frozen=True)
class Attempt:
    """These are the choices under which a family is solved. A failure says which of them to change."""

    angles: Angles
    first: int
    period: int = 1
    cells: int = 1  # that are taken as one
    margin: int = 0  # of cells beside each junction
    by_statics: bool = True  # as a truss whose cells are determinate is best solved

    def solved(self, question: Question, count: int, is_alone: bool = False) -> SolvedClass:
        """Solves the class that starts with this count, or that count alone."""
        angles = [parse(text, formula=True) for text in self.angles.written().values()]
        truss = Truss(question, question.positions, angles=angles)
        counts = Range(constant(count), constant(count) if is_alone else None, self.period)
        truss.cell.open(counts.copy())
        axes, loads = Axes(truss), Loads(truss, loads_of(question))
        if self.by_statics and not truss.has_beams:
            survey, system = self._system(Equations(axes, loads, "statics"), counts)
            motion = self._system(Equations(axes, loads, "kinematics"), counts)[1].motion()
            if motion:
                solved = SolvedClass(count, system, motion, True)
            else:
                method = ForceMethod(system)
                solved = SolvedClass(count, system, method.forces, False, method)
        else:
            survey, system = self._system(Equations(axes, loads), counts)
            motion = system.motion()
            solved = SolvedClass(count, system, motion or system.under_load(), motion is not None)
        if solved.force_method and (force := unit_force(truss)):
            system.under_force(*force)  # which may need wider junctions than the load
        survey.require_regular()
        return solved

    def _system(self, equations: Equations, counts: Range) -> tuple[Survey, RingSystem]:
        survey = Survey(equations, [counts.copy()])
        layout = survey.layout(list(_asked(equations.truss)), self.cells, self.margin)
        try:
            return survey, RingSystem(layout)
        except DyingWaves:
            if equations.scope != "elasticity":
                raise SingularCell from None
            return survey, WaveSystem(layout)

    def mended(self, fault: Exception) -> Attempt:
        """Gives the choices to try next. Raises NoLaw if there are none."""
        if isinstance(fault, TooFine):
            angles = Angles(divide(self.angles.unit, fault.of_unit), divide(self.angles.step, fault.of_step))
            return replace(self, angles=angles)
        if isinstance(fault, SingularCell):
            if not self.by_statics:
                raise fault
            return replace(self, by_statics=False)
        if isinstance(fault, LongerCell) and self.cells * fault.times <= LONGEST_PERIOD:
            return replace(self, cells=self.cells * fault.times)
        if isinstance(fault, Unbalanced) and self.margin < WIDEST_MARGIN:
            return replace(self, margin=2 * self.margin or 1)
        if isinstance(fault, Irregular):
            first = self.first if fault.last is None else max(self.first, fault.last) + 1
            if (period := lcm(self.period, fault.period)) <= LONGEST_PERIOD and first <= LATEST_START:
                return replace(self, first=first, period=period)
            raise NoLaw(f"its pattern changes after the count {LATEST_START}, or has a period above {LONGEST_PERIOD}")
        raise NoLaw("no sum of its waves meets the equations at the ends of the ring")


def unit_force(truss: Truss) -> tuple[Member, Vector] | None:
    """Gives the node and the direction of the result, if that is a displacement."""
    if truss.question.choices["result"] is None or truss.question.result[0] != "displacement":
        return None
    rule = truss.question.result[1]
    return next(_asked(truss)), truss.vector(rule.vectors["along"][0], rule)(())


def _asked(truss: Truss) -> Iterator[Member]:
    """Goes through the nodes that the result names."""
    if truss.question.choices["result"] is not None:
        for run in runs_of(truss.read, truss.question.result[1]):
            yield from (truss.find(run.node(end, ())) for end in range(len(run.names)))


def solved_classes(question: Question, attempt: Attempt) -> tuple[Attempt, list[SolvedClass]]:
    """Solves every class of large counts, and gives the choices under which that went. Raises NoLaw."""
    for _ in range(MOST_ATTEMPTS):
        try:
            return attempt, [attempt.solved(question, attempt.first + k) for k in range(attempt.period)]
        except (TooFine, SingularCell, LongerCell, Unbalanced, Irregular) as fault:
            attempt = attempt.mended(fault)
    raise NoLaw("its angles have no common unit")
