"""This module keeps what has been found about a problem's chain, so that its proof does not solve it again."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.chains.boundary_problem import Irregular
from symtruss.chains.solution import ChainSolution
from symtruss.laws.chains.trial import trial_for
from symtruss.model.problem import Counts, Problem
from symtruss.piecewise.cone import Cone
from symtruss.piecewise.region import Point
from symtruss.regions.margins import Horizon
from symtruss.sampling.readings import RANK
from symtruss.sampling.sample import Task, analysis_of
from symtruss.statics.analysis import Analysis

DEPTH = 14  # periods by which the structures that are read lie inside their cone
KEPT_ANALYSES = 8  # one solution needs two more than it has directions


class Arrangement(NamedTuple):
    """An arrangement is the counts and positions that have the landmarks in one order, in one class of residues."""

    cone: Cone
    period: int
    residues: Point
    fixed: frozenset[tuple[Point, int]]  # each linear form that is constant in the cone, with its value


class Chain:
    """A chain has one solution for each arrangement. Those depend on the load, but not on what is asked of them."""

    def __init__(self, task: Task, values: Mapping[str, Exact]) -> None:
        self.values = values  # of the symbols, at which laws are tested
        self._task = task
        self.solutions: dict[Arrangement, ChainSolution | None] = {}
        self._analyse = lru_cache(maxsize=KEPT_ANALYSES)(self._analysis)

    def _analysis(self, at: Counts) -> Analysis:
        problem = self._task.problem
        return analysis_of(problem, at, self._task.varying_lengths(at[: len(problem.free)]))

    def solution(self, arrangement: Arrangement, at: Counts) -> ChainSolution | None:
        """Solves the arrangement that holds this point, or gives None if its structures do not repeat. Raises NoLaw."""
        if arrangement not in self.solutions:
            cone, period = arrangement.cone, arrangement.period
            base = self._task.problem.named(tuple(n + DEPTH * period * x for n, x in zip(at, cone.inward)))
            try:
                self.solutions[arrangement] = ChainSolution(self._analyse, base, cone.directions, period)
            except Irregular:
                self.solutions[arrangement] = None
        return self.solutions[arrangement]


def chain_of(problem: Problem, task: Task, horizon: Horizon) -> Chain:
    """Gives the chain of a problem, which is the task's own or that without its result. Raises NoLaw.

    It is kept with the task's problem. The one without the result, which a proof asks for, starts with all that was
    found for the result. It builds any further structures itself, since it may have some that the result has not.
    """
    known: dict[object, Chain] = task.problem.findings.setdefault("chains", {})
    key = task.varying, problem.result
    if key not in known:
        earlier = known.get((task.varying, task.problem.result))
        chain = Chain(
            Task(problem, RANK, task.varying),
            earlier.values if earlier else trial_for(problem, horizon, with_roots=True).values,
        )
        if earlier and problem.variables == task.problem.variables:  # a result may have positions of its own
            chain.solutions |= earlier.solutions
        known[key] = chain
    return known[key]
