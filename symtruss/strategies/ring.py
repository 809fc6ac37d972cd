"""This strategy derives a result of a ring, an arc or a twisted tower from its difference equations."""

from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from symtruss.algebra.exact import Exact
from symtruss.algebra.kinks import are_alike
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.turns import with_angles_kept
from symtruss.induction.numeric_check import check_numerically
from symtruss.induction.outcome import Verified
from symtruss.induction.rings import at_trial, far_counts, ring_of, ring_standing, trial_of, validity_of
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Sums
from symtruss.rings.family import explained
from symtruss.rings.results import sums_in
from symtruss.sampling.readings import RESULT
from symtruss.sampling.sample import Sample, Task
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law


def derive_ring(sampler: Sampler[Sums]) -> Verified:
    """Solves the equations for the result, and verifies its laws. Raises NoLaw."""
    problem, seconds = sampler.task.problem, sampler.search.time_limit
    with explained(seconds):
        structures, laws, trial = ring_standing(problem), _laws(problem), trial_of(problem)
    solve = Task(at_trial(problem, trial), RESULT).run
    with explained(seconds):
        validity = validity_of(problem, structures, lambda at: _agree(laws, at, trial, solve(at)))
    numeric = [
        check_numerically(problem, tuple(with_angles_kept(x.branch(at) or 0, problem.named(at)) for x in laws), at)
        for at in far_counts(ring_of(problem))
    ]
    terms = {at: x for at, x in structures.terms.items() if x is None or at >= validity.starts}
    earlier = [at for at in structures.terms if at not in terms and problem.is_posed(at)]
    unseen = structures.unseen | {at: () for at in terms if validity.covers(at)}
    terms |= zip(earlier, sampler.require(earlier, monotonic() + seconds))
    return replace(structures, laws=laws, validity=validity, terms=terms, unseen=unseen, numeric=numeric)


def _laws(problem: Problem) -> list[Law]:
    ring = ring_of(problem)
    period, standing = ring.attempt.period, [each for each in ring.classes if not each.is_mechanism]
    residues: list[Counts] = [(each.first % period,) for each in standing]
    forms = ([ring.law(each, x) for x in each.read(sums_in)] for each in standing)
    return [Law(problem.free, (period,), dict(zip(residues, column))) for column in zip(*forms)]


def _agree(laws: Sequence[Law], at: Counts, trial: dict[str, Exact], sample: Sample) -> bool:
    """Compares laws with an exact solve. A count in a class of mechanisms may stand, and then has no law."""
    if not sample or laws[0].branch(at) is None:
        return not sample
    try:
        forms = (substituted(law.branch(at) or 0, {law.counts[0]: at[0]}) for law in laws)
        return all(are_alike(substituted(form, trial), x) for form, x in zip(forms, sample))
    except ZeroDivisionError:
        return False
