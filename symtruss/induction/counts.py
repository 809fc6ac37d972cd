"""Kirsanov's method of induction: solve structures with 1, 2, 3, ... panels, and find the law of their results.

A round has three steps. `Terms` gathers exact results, `_candidate` fits them, and `verify` tries to break the fit. A
round that ends without a formula leaves the terms longer or their horizon further out, so the next one sees more.
"""

from dataclasses import dataclass
from math import lcm
from time import monotonic

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.errors import LimitError, MechanismError
from symtruss.induction.mechanisms import find_mechanisms
from symtruss.induction.outcome import Verified
from symtruss.induction.terms import Terms
from symtruss.induction.validity import Mechanisms
from symtruss.induction.varying_lengths import lengths_multiply
from symtruss.induction.verification import FAR, NEARER, within
from symtruss.induction.verifier import Candidate, LateChange, counterexample, motion_at, verify
from symtruss.model.problem import Counts
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.sampling.readings import RANK
from symtruss.sampling.sample import Sample, VaryingRoots
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law
from symtruss.sequences.pattern import Pattern
from symtruss.sequences.table import NoFit, fit_table


def fit_terms(terms: Terms) -> Verified:
    """Goes through rounds until one gives a formula. Raises NoLaw, or MechanismError if no structure stands."""
    while not (verified := one_round(terms)):
        continue
    return verified


def verify_laws(terms: Terms, laws: list[Law], first: Counts, reach: int = FAR) -> Verified:
    """Tests laws that were found in another way, and should hold from the counts `first` on, like fitted ones."""
    terms.deadline = monotonic() + terms.search.time_limit
    if not within(terms.latest_start, first):
        terms.move_horizon(first, "an exception")
    while not (verified := one_round(terms, laws, reach)):
        continue
    return verified


def one_round(terms: Terms, laws: list[Law] | None = None, reach: int = FAR) -> Verified | None:
    """Gathers, fits unless laws are given, and verifies. Gives None if another round is needed."""
    samples = terms.gathered()
    try:
        mechanisms = mechanisms_of(terms, samples)
        if not mechanisms.pattern.ever_fails():
            outcome: Verified | LateChange = _later_structure(terms, mechanisms, samples)
        else:
            fitted = _fitted(terms, samples, mechanisms.pattern) if laws is None else laws
            outcome = verify(terms, Candidate(fitted, mechanisms, _within_limits(terms, reach)))
        if isinstance(outcome, Verified):
            return outcome
        terms.move_horizon(outcome.counts, outcome.cause)
    except NoFit as lack:
        terms.extend(lack.axis)
    except LimitError as cause:
        raise NoLaw(str(cause)) from None
    return None


def _within_limits(terms: Terms, reach: int) -> int:
    """Shortens a reach at which the powers of a symbol would pass their limit, as they soon do among many lengths."""
    if terms.is_geometric:
        return NEARER
    is_in_symbols = any(map(symbols_in, terms.horizon.ratios))
    return reach // NEARER if is_in_symbols and lengths_multiply(terms.problem, terms.horizon) else reach


def fitted_laws(terms: Terms) -> list[Law]:
    """Fits each sum of the terms, for a caller who makes a formula of those and has that verified. Raises NoLaw."""
    while True:
        samples = terms.gathered()
        try:
            return _fitted(terms, samples, mechanisms_of(terms, samples).pattern)
        except NoFit as lack:
            terms.extend(lack.axis)


def mechanisms_of(terms: Terms, samples: dict[Counts, Sample]) -> Mechanisms:
    """Joins the zeros of the determinant with the pattern of mechanisms among the terms. Raises NoFit."""
    zeros = terms.outlook.singularities
    return find_mechanisms(terms.problem.free, samples, zeros, terms.latest_start, terms.search.max_period)


def _fitted(terms: Terms, samples: dict[Counts, Sample], pattern: Pattern) -> list[Law]:
    """Fits each sum of the result, for the classes of counts that stand. Raises NoFit."""
    regular = {at: x for at, x in terms.with_results(samples).items() if x is not None and within(at, pattern.starts)}
    return [_law(terms, dict(zip(regular, column)), pattern) for column in zip(*regular.values())]


def _law(terms: Terms, table: dict[Counts, Exact], pattern: Pattern) -> Law:
    law = fit_table(table, terms.problem.free, terms.latest_start, terms.search.max_period, True, terms.horizon.ratios)
    law = law.stretched(tuple(map(lcm, law.periods, pattern.periods)))
    late = tuple(start * period for start, period in zip(pattern.starts, law.periods))
    stable = {r: x for r, x in law.branches.items() if not pattern.holds(tuple(a + b for a, b in zip(r, late)))}
    return Law(law.counts, law.periods, stable)


def _later_structure(terms: Terms, mechanisms: Mechanisms, samples: dict[Counts, Sample]) -> LateChange:
    """Looks further out for a structure that stands, since all large ones so far move. Raises if none does."""
    if change := counterexample(terms, Candidate([], mechanisms), terms.least):
        return change
    if any(sample is not None for sample in terms.with_results(samples).values()):
        raise NoLaw("all but a few of the structures are mechanisms")
    first = motion_at(terms.problem, terms.least)
    others = "; so is every other count that was tried" if terms.least else ""
    raise MechanismError(f"{first}{others}", first.velocities, first.mechanisms)


@dataclass(frozen=True)
class Standing:
    """What holds for the structures of a family, whatever their load and result."""

    verified: Verified  # it has no laws, only the mechanisms, the redundancy and the special proportions
    horizon: Horizon
    varying: VaryingRoots


def standing(sampler: Sampler) -> Standing:
    """Finds where the structures stand, once for all questions about them. Raises NoLaw."""
    bare = sampler.task.problem.bare()

    def find() -> Standing:
        with sampler.reading(RANK, bare) as ranks:
            terms = Terms(ranks)
            return Standing(fit_terms(terms), terms.horizon, ranks.task.varying)

    return bare.found(("standing", sampler.search.max_terms, sampler.search.max_period), find)
