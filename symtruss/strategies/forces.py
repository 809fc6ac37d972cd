"""The force in every bar and the reactions, as verified laws."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symtruss.algebra.decays import generators_within
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental
from symtruss.algebra.generators import Power
from symtruss.algebra.rewriting import substituted
from symtruss.errors import NoClosedFormError
from symtruss.induction.counts import Standing, standing
from symtruss.induction.numeric_check import NumericCheck, check_forces_numerically
from symtruss.induction.outcome import Evidence, Verified
from symtruss.induction.validity import Validity
from symtruss.induction.varying_lengths import redundants_multiply
from symtruss.laws.agreement import value_of
from symtruss.laws.loaded import loaded_horizon, loaded_validity, swells
from symtruss.laws.search import Found, laws_of_bars
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts, Problem
from symtruss.progress import stage
from symtruss.regions.margins import Horizon, NoLaw, TooManyRoots
from symtruss.regions.runs import runs_of
from symtruss.regions.turning import is_turning
from symtruss.sampling.readings import FORCES
from symtruss.sampling.sampler import Sampler, sampling
from symtruss.sampling.search import Search, require_few_counts
from symtruss.strategies.obstacles import after_a_failed_search, before_any_search, beyond_chains

if TYPE_CHECKING:
    from symtruss.strategies.ring_forces import RingLaw


@dataclass(frozen=True)
class BarForces:
    problem: Problem
    found: Found
    validity: Validity
    structures: Verified  # where they stand, and how redundant they are
    numeric: list[NumericCheck]
    ring: list[RingLaw] | None = None  # the laws of a ring, which `found` then has no pieces for


Finder = Callable[[Sampler, Standing, Horizon], Found]


def derive_forces(problem: Problem, search: Search, find: Finder | None = None) -> BarForces:
    """Gives the laws of all forces, or what `find` gathers in their place. Raises NoClosedFormError."""
    problem = problem.without_result()
    require_few_counts(problem)
    problem.build(problem.first_place())  # bad input is reported before any work
    try:
        if is_turning(problem):
            return _of_ring(problem, search)
        with sampling(problem, search) as sampler:
            if obstacle := before_any_search(problem):
                raise NoLaw(obstacle)
            bare = standing(sampler)
            structures, horizon = bare.verified, loaded_horizon(problem, bare, search)
            found = (find or _laws)(sampler, bare, horizon)
    except NoLaw as stop:
        raise NoClosedFormError(f"no laws of the forces: {stop}") from None
    examples = [
        max((x for x in found.evidence.fitted if x[: len(at)] == at), default=None) for at in structures.redundancy
    ]
    numeric = []
    for at in [at for at in examples if at is not None][:2] or found.evidence.fitted[:1]:
        values = {
            (subject.quantity, subject.run.number, subject.run.all_indices(indices)): _value(
                found, subject, at, indices
            )
            for subject, entries in found.entries[at].items()
            for indices in entries
            if subject.run
        }
        numeric.append(check_forces_numerically(problem, values, at))
    validity = loaded_validity(problem, structures, horizon, found)
    if found.evidence.values is not None:
        from symtruss.laws.chains.meetings import with_meetings

        validity = with_meetings(validity, found.pieces, found.evidence.fitted)
    return BarForces(problem, found, validity, structures, numeric)


def _of_ring(problem: Problem, search: Search) -> BarForces:
    from symtruss.strategies.ring_forces import ring_forces

    laws, validity, structures, numeric = ring_forces(problem, search)
    solved = [at for at, rank in structures.terms.items() if rank is not None and validity.covers(at)]
    return BarForces(problem, Found({}, {}, Evidence(solved, [])), validity, structures, numeric, laws)


def _laws(sampler: Sampler, bare: Standing, horizon: Horizon) -> Found:
    """Redundants that act on one another make a chain. Those that stay apart leave plain laws."""
    runs, failure = runs_of(sampler.task.problem), ""
    if runs.problem.free and redundants_multiply(runs.problem, horizon):
        from symtruss.laws.chains.forces import laws_of_chain

        sampler.use_roots(bare.varying)
        try:
            with stage("as a chain of cells"):
                found = laws_of_chain(sampler, runs, horizon)
            forms = (x for pieces in found.pieces.values() for piece in pieces for x in piece.law.branches.values())
            held = (generator for form in forms for generator in generators_within(form))
            if found.evidence.has_symbolic_roots or any(isinstance(x, Power | Fundamental) for x in held):
                return found
        except TooManyRoots:
            raise
        except NoLaw as cause:
            failure = f". As a chain of cells it has none either: {cause}"
            if obstacle := beyond_chains(runs.problem):
                raise NoLaw(f"{obstacle}{failure}") from None
    try:
        with stage("by the laws of the bars"):
            return laws_of_bars(sampler, FORCES, runs, horizon, swells(bare.verified, horizon))
    except NoLaw as cause:
        obstacle = after_a_failed_search(runs.problem)
        lead = f"{obstacle}. By the laws of the bars it has none either: " if obstacle else ""
        raise NoLaw(f"{lead}{cause}{failure}") from None


def _value(found: Found, subject: Subject, at: Counts, indices: Counts) -> Exact:
    """With its symbols, which the solves of a chain do not have."""
    if found.evidence.values is None:
        return value_of(found.entries[at][subject][indices])
    point = (*at, *indices)
    (form,) = (x for piece in found.pieces[subject] if (x := piece.form_at(point)) is not None)
    return substituted(form, subject.space.named(point))
