"""Tests what the difference equations of a ring give: exactly at small counts, and numerically at large ones."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular
from symtruss.algebra.inspection import generators, symbols_in
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, MechanismError, MismatchError
from symtruss.induction.examples import Examples
from symtruss.induction.numeric_check import trial_values
from symtruss.induction.outcome import Verified
from symtruss.induction.validity import Mechanisms, Validity
from symtruss.induction.verifier import motion_at
from symtruss.model.problem import Counts, Problem
from symtruss.model.warnings import structure_warnings, unloaded_warnings
from symtruss.regions.margins import NoLaw
from symtruss.rings.family import SolvedRing, solved_ring
from symtruss.sampling.readings import RANK
from symtruss.sampling.sample import Sample, Task
from symtruss.sequences.pattern import Pattern

FURTHER = 4  # times the first regular count, at which a law is tested numerically
FIRST_RANKS = 4  # counts, which tell a family of mechanisms from one that the method does not reach


def ring_of(problem: Problem) -> SolvedRing:
    """Solves a ring for all large counts. Raises NoLaw, or MechanismError if its first structures all move."""
    try:
        return solved_ring(problem)
    except NoLaw:
        if not any(_stands(problem, (problem.least[0] + k, *problem.least[1:])) for k in range(FIRST_RANKS)):
            raise _all_move(problem) from None
        raise


def _stands(problem: Problem, at: Counts) -> bool:
    return Task(problem.bare(), RANK).run(at) is not None


def _all_move(problem: Problem) -> MechanismError:
    first = motion_at(problem, problem.least)
    return MechanismError(f"{first}; so is every other count that was tried", first.velocities, first.mechanisms)


def ring_standing(problem: Problem) -> Verified:
    """Finds where the structures stand, from the classes of large counts and the ranks of the small ones."""
    ring, (least,) = ring_of(problem), problem.least
    first, period = ring.attempt.first, ring.attempt.period
    ranks: dict[Counts, Sample] = {(n,): () if _stands(problem, (n,)) else None for n in range(least, first + period)}
    for each in ring.classes:
        if each.is_mechanism != (ranks[each.first,] is None):
            raise NoLaw(f"its waves do not show why it stands or moves at {problem.describe((each.first,))}")
    moving, stable = ([at for at, rank in ranks.items() if (rank is None) == moves] for moves in (True, False))
    if not stable:
        raise _all_move(problem)
    if all(each.is_mechanism for each in ring.classes):
        raise NoLaw("all but a few of the structures are mechanisms")
    is_located = all(each.is_mechanism or each.system.is_always_regular() for each in ring.classes)
    mechanisms = Mechanisms(problem.free, Pattern((least,), (first,), (period,), frozenset(moving)), (), is_located)
    examples = Examples(problem.bare(), stable[1:] or stable, (1,))
    # A proportion in the tangent of a small count's own unit would say little about the others.
    proportions = examples.proportions([]).items()
    plain = {x: at for x, at in proportions if not any(isinstance(g, Angular) for g in generators(x.expression))}
    return Verified(
        problem=problem,
        laws=[],
        style=examples.style(),
        validity=Validity((least,), mechanisms, (), plain, tuple(structure_warnings(examples.largest))),
        terms=ranks,
        unseen={at: None for at in moving if at[0] >= first},
        numeric=[],
        redundancy=examples.redundancy(),
        motion=(moving[0], motion_at(problem, moving[0])) if moving else None,
        is_ring=True,
    )


def trial_of(problem: Problem) -> dict[str, Exact]:
    """Gives rational values for all symbols but the angles. In symbols, a redundant polygon's exact values swell."""
    kept = {*problem.settings, *(name for angle in problem.angles for name in symbols_in(angle.value))}
    for values in trial_values(problem):
        trial: dict[str, Exact] = {name: x for name, x in values.items() if name not in kept}
        with suppress(InputError):
            at_trial(problem, trial).build(problem.first_place())
            return trial
    raise NoLaw("found no positive values of the symbols for which the structure exists")


def at_trial(problem: Problem, trial: Mapping[str, Exact]) -> Problem:
    """Gives the problem with these values of its symbols."""
    return problem.with_settings({name: as_text(x) for name, x in trial.items()})


def validity_of(problem: Problem, structures: Verified, holds_at: Callable[[Counts], bool]) -> Validity:
    """Finds from which count on a law holds, by comparing it at each small one. Raises MismatchError."""
    validity = structures.validity
    posed = [at for at, rank in structures.terms.items() if rank is not None and problem.is_posed(at)]
    late = [at for at in posed if not holds_at(at)]
    if late and late[-1] >= validity.mechanisms.pattern.starts:
        raise MismatchError(
            f"the formula differs from the exact solve at {problem.describe(late[-1])}, so it is withheld"
        )
    starts = (late[-1][0] + 1,) if late else validity.starts
    warnings = (*validity.warnings, *unloaded_warnings(problem.build(posed[-1])))
    return replace(validity, starts=starts, warnings=warnings).within_ranges(problem)


def far_counts(ring: SolvedRing) -> list[Counts]:
    """Gives the next count and a large one, in each class that stands."""
    beyond = -(-(FURTHER - 1) * ring.attempt.first // ring.attempt.period) * ring.attempt.period
    return [(each.first + k,) for k in (ring.attempt.period, beyond) for each in ring.classes if not each.is_mechanism]
