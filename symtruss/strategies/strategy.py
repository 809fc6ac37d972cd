"""What a way to a formula is, and what the ways share while they are tried on one problem."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from symtruss.induction.outcome import Verified
from symtruss.induction.terms import Terms
from symtruss.model.problem import Problem
from symtruss.model.results import Sums, Total
from symtruss.regions.margins import NoLaw
from symtruss.sampling.sampler import Sampler
from symtruss.strategies.obstacles import beyond_chains


@dataclass(frozen=True)
class Strategy:
    """One way to a formula. `run` declines by raising NoLaw with its reason."""

    name: str  # completes "... it has no formula either"
    applies: Callable[[Study], bool]
    run: Callable[[Study], Verified]


class Study:
    """One problem under the strategies: its exact terms, and the reasons of those that have declined."""

    def __init__(self, sampler: Sampler[Sums]) -> None:
        self.sampler, self.search, self.problem = sampler, sampler.search, sampler.task.problem
        self.declined: dict[Strategy, NoLaw] = {}
        self.begun: Terms | None = None
        self.no_terms: NoLaw | None = None  # if they could not even be begun

    @cached_property
    def obstacle(self) -> str | None:
        """The property of the family that rules out every fit, if there is one."""
        return beyond_chains(self.problem)

    @property
    def terms(self) -> Terms:
        """The terms gathered so far, from which each strategy goes on. Raises NoLaw."""
        if self.no_terms:
            raise self.no_terms
        try:
            self.begun = self.begun or Terms(self.sampler)
        except NoLaw as cause:
            self.no_terms = cause
            raise
        return self.begun


def has_kinks(problem: Problem) -> bool:
    """Tells whether the result is a total in which a sign or an order may turn at any count, unseen by any fit."""
    if problem.kind is not Total or not problem.free:
        return False
    result = problem.build(problem.first_place()).result
    return isinstance(result, Total) and not result.value.is_smooth
