"""This strategy derives a result of a ring, an arc or a twisted tower from its difference equations."""

from dataclasses import replace
from time import monotonic

from symtruss.algebra.exact import Exact
from symtruss.algebra.rewriting import are_equal, substituted
from symtruss.algebra.turns import with_angles_kept
from symtruss.induction.numeric_check import check_numerically
from symtruss.induction.outcome import Verified
from symtruss.induction.rings import at_trial, far_counts, ring_of, ring_standing, trial_of, validity_of
from symtruss.model.problem import Counts
from symtruss.model.results import Sums
from symtruss.rings.family import explained
from symtruss.rings.results import result_in
from symtruss.sampling.readings import RESULT
from symtruss.sampling.sample import Sample, Task
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law


def derive_ring(sampler: Sampler[Sums]) -> Verified:
    """Solves the equations for the result, and verifies its law. Raises NoLaw."""
    problem = sampler.task.problem
    with explained(sampler.search.time_limit):
        ring, structures = ring_of(problem), ring_standing(problem)
        forms: dict[Counts, Exact] = {
            (each.first % ring.attempt.period,): ring.law(each, result_in(each))
            for each in ring.classes
            if not each.is_mechanism
        }
    law = Law(problem.free, (ring.attempt.period,), forms)
    trial = trial_of(problem)
    solve = Task(at_trial(problem, trial), RESULT).run
    with explained(sampler.search.time_limit):
        validity = validity_of(problem, structures, lambda at: _agrees(law, at, trial, solve(at)))
    earlier = [
        at for at, rank in structures.terms.items() if rank == () and at < validity.starts and problem.is_posed(at)
    ]
    terms = {at: x for at, x in structures.terms.items() if x is None or at >= validity.starts}
    terms |= dict(zip(earlier, sampler.require(earlier, monotonic() + sampler.search.time_limit)))
    numeric = [
        check_numerically(problem, (with_angles_kept(law.branch(at) or 0, problem.named(at)),), at)
        for at in far_counts(ring)
    ]
    return replace(structures, laws=[law], validity=validity, terms=terms, numeric=numeric)


def _agrees(law: Law, at: Counts, trial: dict[str, Exact], sample: Sample) -> bool:
    """Compares the law with an exact solve. A count in a class of mechanisms may stand, and then has no law."""
    if (form := law.branch(at)) is None or not sample:
        return not sample
    try:
        return are_equal(substituted(substituted(form, {law.counts[0]: at[0]}), trial), sample[0])
    except ZeroDivisionError:
        return False
