"""The force in every bar and the reactions, as verified laws."""

from dataclasses import dataclass, replace

from symtruss.errors import NoClosedFormError
from symtruss.induction.bars.agreement import value_of
from symtruss.induction.bars.search import Found, laws_of_bars
from symtruss.induction.counts import Induction, standing
from symtruss.induction.numeric_check import NumericCheck, check_forces_numerically
from symtruss.induction.outcome import Verified
from symtruss.induction.outlook import within_reach
from symtruss.induction.validity import Validity
from symtruss.induction.varying_lengths import kinds_multiply
from symtruss.model.problem import Problem
from symtruss.model.warnings import unloaded_warnings
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import Horizon, Unbounded
from symtruss.regions.runs import runs_of
from symtruss.sampling.sampler import sampling
from symtruss.sampling.search import Search, require_few_counts


@dataclass(frozen=True)
class BarForces:
    problem: Problem
    found: Found
    validity: Validity
    structures: Verified  # where they stand, and how redundant they are
    numeric: list[NumericCheck]


def derive_forces(problem: Problem, search: Search) -> BarForces:
    problem = problem.without_result()
    require_few_counts(problem)
    problem.build(problem.first_place())  # bad input is reported before any work
    try:
        with sampling(problem, search) as sampler:
            structures, induction = standing(sampler)
            horizon = loaded_horizon(problem, induction)
            found = laws_of_bars(sampler, "forces", runs_of(problem), horizon, swells(structures, horizon))
    except Unbounded as stop:
        raise NoClosedFormError(f"no laws of the forces: {stop}") from None
    examples = [
        max((x for x in found.evidence.fitted if x[: len(at)] == at), default=None) for at in structures.redundancy
    ]
    numeric = []
    for at in [at for at in examples if at is not None][:2] or found.evidence.fitted[:1]:
        values = {
            (subject.quantity, subject.run.number, subject.run.all_indices(indices)): value_of(entry)
            for subject, entries in found.entries[at].items()
            for indices, entry in entries.items()
            if subject.run
        }
        numeric.append(check_forces_numerically(problem, values, at))
    return BarForces(problem, found, loaded_validity(problem, structures, horizon, found), structures, numeric)


def loaded_horizon(problem: Problem, bare: Induction) -> Horizon:
    """The horizon of the structures, and of their load and result as well."""
    return within_reach(horizon_of(problem).joined(bare.horizon), bare.search, "a constant in the rules")


def loaded_validity(problem: Problem, structures: Verified, horizon: Horizon, found: Found) -> Validity:
    """Pieces cover the early counts too, so they hold wherever the structure stands."""
    validity, last = structures.validity, found.evidence.fitted[-1]
    warnings = (*validity.warnings, *unloaded_warnings(problem.build(last)) * (not problem.positions))
    return replace(
        validity, conditions=horizon.conditions, warnings=warnings, positions=problem if problem.positions else None
    )


def swells(structures: Verified, horizon: Horizon) -> bool:
    """Whether the forces may get longer with every count: with ever more redundants, or lengths around a redundant."""
    degrees = set(structures.redundancy.values())
    return len(degrees) > 1 or (degrees != {0} and kinds_multiply(structures.problem, horizon))
