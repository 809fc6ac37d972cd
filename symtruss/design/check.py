"""Tests somebody's formula against exact solves."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, product
from math import prod
from time import monotonic
from typing import TYPE_CHECKING

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.polynomials import monomials, value_of
from symtruss.deadline import time_limit
from symtruss.design.claim import at_trial, read_formula, swells
from symtruss.design.judge import Judge, Verdict
from symtruss.design.proportions import trials_for
from symtruss.design.rounding import rounded_numbers
from symtruss.errors import InputError, LimitError, NoClosedFormError, located
from symtruss.induction.counts import standing
from symtruss.induction.examples import Examples
from symtruss.induction.mechanisms import find_mechanisms
from symtruss.induction.outcome import Verified
from symtruss.induction.outlook import Outlook, latest_start, outlook_of, within_reach
from symtruss.induction.validity import Mechanisms, Validity
from symtruss.induction.verification import FAR, NEARER, unseen_counts, within
from symtruss.language.expression import Expression
from symtruss.language.scope import MOST_NESTED_SUMS, Scope
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import ExtremeForce, Greatest
from symtruss.notation.names import fresh_names, taken_names
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.turning import is_turning
from symtruss.sampling.readings import RANK, RESULT
from symtruss.sampling.sample import Sample, Task
from symtruss.sampling.sampler import Sampler, sampling
from symtruss.sampling.search import Search, require_few_counts
from symtruss.sequences.pattern import Pattern, find_pattern
from symtruss.sequences.table import NoFit
from symtruss.statics.analysis import Analysis
from symtruss.statics.velocities import mechanism_error
from symtruss.strategies.formula import derive_formula

if TYPE_CHECKING:
    from symtruss.proof.prover import Attempt

RUN = {0: 0, 1: 28, 2: 12, 3: 6}  # consecutive counts to try, by the number of counts and positions
LARGEST_JUDGED = 2000  # the product of the counts
LARGEST_IN_SYMBOLS = 5  # the sum of the counts of a chain whose difference is given in the symbols
SYMBOLIC_SECONDS = 5  # for the roots of such a formula


# Proves a formula, as it is spelled, wherever the validity says.
Prover = Callable[[str, Validity], "Attempt"]


def check_formula(problem: Problem, text: str, search: Search, prover: Prover | None = None) -> Verdict:
    """Compares a formula with exact solves: in the symbols, or else at several proportions. Then it seeks a proof."""
    require_few_counts(problem)
    problem.build(problem.first_place())  # bad input is reported before any work
    with sampling(problem, search) as sampler:
        with time_limit(search.time_limit):
            scope, formula = read_formula(problem, text, sampler)
        if is_turning(problem):
            return _checked_ring(sampler, scope, formula, prover)
        if swells(sampler):
            return _checked_in_numbers(sampler, scope, formula, prover)
        verdict = _checked(sampler, scope, formula, prover)
        verdict.rounded = rounded_numbers(text, sampler, verdict.differences)
        return verdict


def _checked_ring(sampler: Sampler, scope: Scope, formula: Expression, prover: Prover | None) -> Verdict:
    """Compares at the first counts of a ring, whose fields are small, and leaves the others to the proof."""
    from symtruss.design.ring_check import ring_counts

    problem = sampler.task.problem
    counts, validity = ring_counts(problem, sampler.search.time_limit)
    (judge := Judge(Verdict(problem), sampler, scope, formula)).run(counts)
    if not judge.verdict.differences:
        judge.verdict.validity = validity
        if prover:
            _prove(judge, prover(_as_claimed(problem, scope, formula), validity))
    return judge.verdict


def _checked_in_numbers(sampler: Sampler, scope: Scope, formula: Expression, prover: Prover | None) -> Verdict:
    """Tries a chain at one set of values after another, up to the first at which the formula fails."""
    problem = sampler.task.problem
    try:
        validity = standing(sampler).verified.validity.within_ranges(problem)
        with time_limit(sampler.search.time_limit):
            trials = trials_for(problem, scope, formula)
    except NoLaw as cause:
        raise LimitError(f"cannot check for all counts: {cause}") from None
    verdicts: list[Verdict] = []
    for trial in trials.all:
        with sampler.reading(RESULT, trial.problem) as in_numbers:
            verdict = _checked(in_numbers, at_trial(scope, trial), formula, None, is_short=bool(verdicts))
        if verdict.differences:
            return _with_symbols(
                replace(verdict, problem=problem, trials=[trial.values], agreeing=[]), sampler, scope, formula
            )
        verdicts.append(verdict)
    verdict = replace(verdicts[0], problem=problem, trials=[x.values for x in trials.all], validity=validity)
    verdict.sides, verdict.one_sided = trials.sides, trials.one_sided
    verdict.in_all_trials = [at for at in verdicts[-1].agreeing if all(at in x.agreeing for x in verdicts)]
    return _proved_chain(verdict, validity, scope, formula, prover) if prover else verdict


def _with_symbols(verdict: Verdict, sampler: Sampler, scope: Scope, formula: Expression) -> Verdict:
    """The first difference in the symbols, if the structure is small, and the formula's roots allow that."""
    first = next(iter(verdict.differences))
    with suppress(InputError), time_limit(SYMBOLIC_SECONDS):
        if sum(first[: len(verdict.problem.free)]) <= LARGEST_IN_SYMBOLS:
            (judge := Judge(Verdict(verdict.problem), sampler, scope, formula)).run([first])
            if judge.verdict.differences:
                verdict.differences |= judge.verdict.differences
                verdict.faulty_terms = _blamed(judge.verdict, sampler, first)
    return verdict


def _proved_chain(verdict: Verdict, validity: Validity, scope: Scope, formula: Expression, prover: Prover) -> Verdict:
    outcome, objections = prover(_as_claimed(verdict.problem, scope, formula), validity)
    wrong = {each.at: None for each in objections if each.is_false and each.at is not None}
    validity = validity.located() if outcome.mechanisms else validity
    if wrong:  # so the counts at which some proportions agreed say nothing
        return Verdict(verdict.problem, differences={**wrong}, too_long={*wrong}, proved=outcome, is_first=False)
    return replace(verdict, proved=outcome, validity=validity)


def _checked(
    sampler: Sampler, scope: Scope, formula: Expression, prover: Prover | None, is_short: bool = False
) -> Verdict:
    """Compares at a run of counts and far beyond it. A short run ends soon after the last switch.

    A formula that may change its law too late for any solve is judged by the prover alone.
    """
    problem, search = sampler.task.problem, sampler.search
    structure = problem.build(problem.first_place())
    try:
        with time_limit(search.time_limit):
            scope.resolve(formula)
    except InputError as error:
        raise located(error, "the formula") from None
    deadline = monotonic() + search.time_limit
    too_late = None
    try:
        try:
            horizon = within_reach(horizon_of(problem, (scope, formula)), search, "a constant")
        except NoLaw as cause:
            if prover is None:
                raise
            horizon, too_late = within_reach(horizon_of(problem), search, "a constant"), cause
        if problem.kind in (ExtremeForce, Greatest) and problem.free:
            horizon = within_reach(horizon.beyond(_takeovers(derive_formula(problem, search))), search, "a force")
        outlook = outlook_of(problem, horizon_of(problem), search, deadline)
    except (NoLaw, NoClosedFormError) as cause:
        raise LimitError(f"cannot check for all counts: {cause}") from None
    horizon = horizon.joined(outlook.horizon)
    run = 0 if is_short else RUN.get(len(problem.variables), 0)
    most = horizon.clipped((max(least + run, last + 4) for least, last in zip(problem.least, horizon.counts)), 2)
    judge = Judge(Verdict(problem), sampler, scope, formula)
    grid = sorted(product(*(range(a, b + 1) for a, b in zip(problem.least, most))), key=lambda at: (sum(at), at))
    places = [place for at in grid for place in problem.places(at)]
    whole_grid = judge.run(places)
    verdict = judge.verdict
    if not verdict.differences:
        solved = {at[: len(most)]: sampler.known[at] for at in places}
        ranks = Task(problem.bare(), RANK)  # for the counts at which no position is in range
        terms = {at: solved[at] if at in solved else ranks.run(at) for at in grid}
        verdict.validity = _validity(problem, horizon, outlook, terms, search)
        periods = [(horizon.period,) * len(most), (4,) * len(most)]
        steady = Pattern(problem.least, problem.least, (2,) * len(most), frozenset())
        unseen = sorted(
            unseen_counts(problem.least, most, periods, steady, 0, horizon, NEARER if is_short else FAR), key=sum
        )
        judge.run([place for at in unseen for place in _some_places(problem, at)])
    elif verdict.differences and whole_grid and most and places == grid:
        verdict.pattern = _pattern({at: at in verdict.differences for at in grid}, horizon.counts, search)
    if not verdict.agreeing and not verdict.differences:
        raise mechanism_error(Analysis(structure), problem.subject(problem.least))
    if prover and verdict.validity and not verdict.differences:
        _prove(judge, prover(_as_claimed(problem, scope, formula), verdict.validity))
    if too_late and not verdict.differences and not verdict.proved.formula:
        raise LimitError(f"cannot check for all counts: {too_late}")
    if verdict.differences:
        verdict.faulty_terms = _blamed(verdict, sampler, places[-1])
    return verdict


def _blamed(verdict: Verdict, sampler: Sampler, example: Counts) -> list[Exact]:
    """Over the exact value's denominator, a term looks as it does in the formula."""
    first, difference = next(iter(verdict.differences.items()), ((), None))
    if verdict.squared or difference is None or first not in sampler.known:
        return []
    geometric = verdict.problem.build(example).geometric_symbols()
    return _faulty_terms(difference * common_denominator(sampler.known[first] or ()), geometric)


def _as_claimed(problem: Problem, scope: Scope, formula: Expression) -> str:
    """Spells the formula for the checker. Nothing is computed, so what it proves is what was typed."""
    from symtruss.proof.spelling import spelled

    counts = {name: str(n) for name, n in problem.fixed.items()} | {x: x for x in problem.variables}
    indices = list(islice(fresh_names(taken_names(problem), "ijl", "i"), MOST_NESTED_SUMS))
    return spelled(scope.as_typed().resolve(formula), counts, indices)


def _prove(judge: Judge, attempt: "Attempt") -> None:
    """Where the checker objects, an exact solve has the last word if the structure is small enough."""
    verdict, counts = judge.verdict, len(judge.verdict.problem.free)
    verdict.proved = attempt.outcome
    if verdict.validity and attempt.outcome.mechanisms:
        verdict.validity = verdict.validity.located()
    for objection in attempt.objections:
        if objection.is_false and objection.at is not None:
            if prod(objection.at[:counts]) <= LARGEST_JUDGED:
                judge.run([objection.at])
            else:
                verdict.differences[objection.at] = None if verdict.squared else objection.excess
                verdict.too_long |= {objection.at} if verdict.squared and objection.excess else set()
            verdict.is_first = False


def _some_places(problem: Problem, at: Counts) -> Iterator[Counts]:
    """Each position at both ends of its range, and at and beside its quarters."""
    if len(at) == len(problem.variables):
        yield from problem.places(at)
        return
    values = problem.choices(at)
    near = {len(values) * quarter // 4 + step for quarter in range(5) for step in (-1, 0)}
    yield from (x for k in sorted(near) if 0 <= k < len(values) for x in _some_places(problem, (*at, values[k])))


def _takeovers(extreme: Verified) -> Iterator[Exact]:
    """Margins at whose zeros another bar may come to carry the extreme force."""
    for first, second in combinations({as_radicals(each.force) for each in extreme.carriers}, 2):
        yield first * first - second * second


def _validity(
    problem: Problem, horizon: Horizon, outlook: Outlook, terms: dict[Counts, Sample], search: Search
) -> Validity:
    found = outlook.singularities
    try:
        mechanisms = find_mechanisms(problem.free, terms, found, latest_start(horizon), search.max_period)
    except NoFit:
        seen = frozenset(at for at, sample in terms.items() if sample is None)
        pattern = Pattern(problem.least, tuple(n + 1 for n in max(terms)), (1,) * len(problem.free), seen)
        mechanisms = Mechanisms(problem.free, pattern, tuple(found.loci), located=False)
    stable = [at for at, sample in terms.items() if sample and within(at, latest_start(horizon))]
    proportions = (
        Examples(problem.bare(), stable, mechanisms.pattern.periods).proportions(found.proportions) if stable else {}
    )
    validity = Validity(
        problem.least, mechanisms, horizon.conditions, proportions, problem.warnings, inclusive=horizon.inclusive
    )
    return validity.within_ranges(problem)


def _faulty_terms(difference: Exact, geometric: set[str]) -> list[Exact]:
    """The products of lengths in the numerator, such as c^3."""
    terms = (
        tuple((g, e) for g, e in monomial if isinstance(g, Root) or g.name in geometric)
        for monomial, _ in monomials(difference)
    )
    return [value_of(term) for term in dict.fromkeys(terms) if term]


def _pattern(failures: dict[Counts, bool], horizon: Counts, search: Search) -> Pattern | None:
    try:
        return find_pattern(failures, tuple(n + 3 for n in horizon), search.max_period)
    except NoFit:
        return None
