"""Tells whether a problem is a ring, and solves it once for all that is asked of it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import divide
from symtruss.algebra.turns import with_angles_kept
from symtruss.checker.cell import Rejected
from symtruss.checker.question import Question
from symtruss.checker.values import VARIABLES
from symtruss.deadline import time_limit
from symtruss.errors import LimitError
from symtruss.model.problem import Problem
from symtruss.regions.margins import NoLaw
from symtruss.regions.turning import step_of
from symtruss.rings.classes import SPARE_COUNTS, Angles, Attempt, SolvedClass, solved_classes
from symtruss.rings.junctions import Irregular
from symtruss.rings.segment import DyingWaves, LongerCell
from symtruss.rings.solution import Unbalanced


class SolvedRing(NamedTuple):
    """This is a family of rings under one load, solved for the counts from `attempt.first` on."""

    question: Question
    attempt: Attempt
    classes: list[SolvedClass]

    def alone(self, count: int) -> SolvedClass:
        """Solves a smaller count in the same terms."""
        with explained():
            return self.attempt.solved(self.question, count, is_alone=True)

    def law(self, solved: SolvedClass, value: Exact, *indices: str) -> Exact:
        """Does what `in_names` does, and writes out the sums over the waves."""
        taken = {*self.question.declared, *self.question.symbols, *indices}
        index = next(name for name in ("k", "j", *(f"k{number}" for number in range(99))) if name not in taken)
        law = self.in_names(solved.system.with_sums(as_opaque(value), index), *indices)
        if symbols_in(law) & {each.name for each in VARIABLES}:
            raise NoLaw("its waves grow along the ring, and sums over those, as at a hub or over masses, are not taken")
        return law

    def in_names(self, value: Exact, *indices: str) -> Exact:
        """Writes a value with the name of the count, and these names for the variables after it."""
        names = (*self.question.free, *indices)
        return with_angles_kept(value, {each.name: symbol(name) for each, name in zip(VARIABLES, names)})


@contextmanager
def explained(seconds: float = float("inf")) -> Iterator[None]:
    """Limits the time, and turns what keeps the rules from being solved for all counts into a refusal's reason."""
    try:
        with time_limit(seconds):
            yield
    except LimitError as cause:
        raise NoLaw(str(cause)) from None
    except (Unbalanced, DyingWaves, LongerCell, Irregular):
        raise NoLaw("no sum of its waves meets the equations beside a force on it") from None
    except Rejected as cause:
        reason = re.sub(r"proofs(?= (do not )?cover)", "formulas for rings", str(cause))
        raise NoLaw(f"{reason}; `solve` and `table` give its values count by count") from None


def solved_ring(problem: Problem) -> SolvedRing:
    """Solves the difference equations of a problem that `is_turning`. Raises NoLaw."""
    return problem.found("ring", lambda: _solved(problem))


def _solved(problem: Problem) -> SolvedRing:
    step = step_of(problem)
    if len(problem.free) > 1:
        raise NoLaw(f"formulas for rings take one count; give {' or '.join(problem.free)} a value with --set")
    if problem.positions:
        name = next(iter(problem.positions))
        raise NoLaw(
            f"formulas for rings take no free position; give {name} a value with --set, which may hold the count"
        )
    if any(rule.distance for rule in problem.rules.bars):
        raise NoLaw("formulas for rings do not cover members whose stiffness depends on the distance along them")
    choices = {"load": problem.load, "result": problem.result, "part": problem.part}
    settings = {name: str(value) for name, value in problem.fixed.items()} | problem.settings
    first = max(problem.posed_from(problem.least)[0] + SPARE_COUNTS, *(at[0] + 1 for at in problem.refuted), 0)
    with explained():
        question = Question(problem.family.text or "", choices, settings, problem.stiffness)
        return SolvedRing(question, *solved_classes(question, Attempt(Angles(divide(step, 2), step), first)))
