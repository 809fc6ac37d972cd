"""Tries the strategies in turn, and builds a refusal from their reasons. Rare ones are imported when they are run."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from symtruss.algebra.algebraic import Algebraic
from symtruss.algebra.decays import decays_in
from symtruss.algebra.elimination import dot
from symtruss.algebra.inspection import generators, symbols_in
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.rewriting import substituted
from symtruss.errors import InputError, LimitError, MechanismError, NoClosedFormError
from symtruss.induction.counts import fit_terms, one_round, standing, verify_laws
from symtruss.induction.outcome import Evidence, Unsolved, Verified
from symtruss.induction.partial import unsolved
from symtruss.induction.terms import NoClassFits, Terms
from symtruss.induction.varying_lengths import kinds_multiply, redundants_multiply
from symtruss.induction.verification import NEARER
from symtruss.language.expression import Name
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import AxialForce, Displacement, Dunkerley, ExtremeForce, Greatest, Peak, Simplified, Total
from symtruss.progress import stage
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import NoLaw, TooManyRoots
from symtruss.regions.turning import is_turning
from symtruss.sampling.sample import analysis_of
from symtruss.sampling.sampler import sampling
from symtruss.sampling.search import Search, require_few_counts
from symtruss.sequences.law import Law
from symtruss.statics.gauges import GAUGED, result_gauges
from symtruss.statics.solution import SolvedStructure
from symtruss.strategies.obstacles import after_a_failed_search, before_any_search
from symtruss.strategies.strategy import Strategy, Study, has_kinks

LATEST_CHAIN = 400  # the count at which the last change of law may come


def derive_formula(problem: Problem, search: Search) -> Verified:
    """Gives the verified formula of the first strategy that finds one. Raises NoClosedFormError with all reasons."""
    require_few_counts(problem)
    problem.build(problem.first_place())  # bad input is reported before any work
    if problem.result is None:
        raise InputError(f"{problem.family.source}: there is no [results] entry to derive")
    with sampling(problem, search) as sampler:
        study, is_ring = Study(sampler), is_turning(problem)
        obstacle = None if is_ring else before_any_search(problem)
        for strategy in [RING] if is_ring else [] if obstacle else STRATEGIES:
            try:
                if strategy.applies(study):
                    with stage(strategy.name):
                        return strategy.run(study)
            except NoLaw as reason:
                study.declined[strategy] = reason
        failure = _refusal(study, obstacle)
    raise NoClosedFormError(f"no closed form found: {failure.reason}", failure)


def _refusal(study: Study, obstacle: str | None) -> Unsolved:
    """Leads with the obstacle, or else with the reason of the plainest strategy, and adds those of the others."""
    if RING in study.declined:  # its terms lie in ever larger fields, and show nothing
        return Unsolved(study.problem, str(study.declined[RING]), {}, None, [])
    declined = sorted(study.declined.items(), key=lambda each: each[0] in (CHAIN, SUM_FIRST, SUM, SUBSTITUTION))
    has_no_fit = bool(declined) and isinstance(declined[0][1], NoClassFits)
    has_outgrown = any(isinstance(cause.__context__, LimitError) for _, cause in declined)
    if not (obstacle or _has_too_many_roots(study)):
        obstacle = study.obstacle or (after_a_failed_search(study.problem) if has_no_fit or has_outgrown else None)
    first = obstacle or str(declined[0][1])
    reasons = {first: first}
    for strategy, cause in declined:
        if str(cause) and not (obstacle and strategy is SUM):  # a sum would only name the obstacle again
            reasons.setdefault(str(cause), f"{strategy.name.capitalize()} it has no formula either: {cause}")
    reason = ". ".join(reasons.values())
    if study.problem.positions:
        return Unsolved(study.problem, reason, {}, None, [])
    return unsolved(study.sampler, study.begun, reason, has_no_fit)


def is_chained(problem: Problem) -> bool:
    """Tells whether the result depends on ever more redundants, and can be read off the unknowns."""
    if not problem.free or problem.part or not issubclass(problem.kind, GAUGED):
        return False
    horizon = horizon_of(problem)
    if max(horizon.counts) > LATEST_CHAIN or horizon.largest or not redundants_multiply(problem, horizon):
        return False
    place = next(problem.places(tuple(n + 3 for n in horizon.counts)), problem.first_place())
    analysis = analysis_of(problem, place)
    (gauge,) = result_gauges(analysis)
    return bool(gauge.motions) or any(dot(gauge.forces, state) for state in analysis.self_stresses)


def _as_chain(study: Study) -> Verified:
    """Solves the difference equation. A law that the terms would show as well is verified and written as theirs are."""
    from symtruss.chains.forms.numbers import in_numbers
    from symtruss.strategies.chain import derive_chain

    structures = standing(study.sampler)
    study.sampler.use_roots(structures.varying)
    verified = derive_chain(study.sampler, structures)
    if verified.chain and verified.chain.has_symbolic_roots:
        return verified  # its terms would swell, however plain the law
    with suppress(NoLaw):
        if study.problem.positions and not any(map(decays_in, verified.laws[0].branches.values())):
            return _in_positions(study)
        if law := in_numbers(verified.laws[0]):
            return replace(verify_laws(study.terms, [law], verified.validity.starts), chain=Evidence([], []))
    return verified


def _as_ring(study: Study) -> Verified:
    from symtruss.strategies.ring import derive_ring

    return derive_ring(study.sampler)


def _in_positions(study: Study) -> Verified:
    from symtruss.strategies.positions import derive_in_positions

    return derive_in_positions(study.sampler)


def _by_force_method(study: Study) -> Verified:
    from symtruss.strategies.force_method import by_force_method, steady_redundants

    return by_force_method(study.terms, steady_redundants(study.terms))


def _is_graded_and_redundant(study: Study) -> bool:
    if not _has_plain_terms(study) or not study.terms.horizon.ratios:
        return False
    from symtruss.strategies.force_method import steady_redundants

    return bool(steady_redundants(study.terms))


def _as_extreme(study: Study) -> Verified:
    from symtruss.strategies.extremes import derive_extreme

    return derive_extreme(study.terms)


def _as_estimate(study: Study) -> Verified:
    from symtruss.strategies.estimate import derive_estimate

    return derive_estimate(study)


def _as_greatest(study: Study) -> Verified:
    from symtruss.strategies.greatest import derive_greatest

    return derive_greatest(study.terms)


def _as_peak(study: Study) -> Verified:
    """Solves the one structure, which also tells where along the members the extreme lies."""
    solved = SolvedStructure(study.problem)
    if any(isinstance(g, Algebraic) for value in solved.sums or () for g in generators(value)):
        raise NoLaw("it lies at a root that square roots cannot give; `solve` has it as an algebraic number")
    return replace(fit_terms(study.terms), solved=solved)


def _sum_first(study: Study) -> Verified:
    """Tries the sum early. If it has a plain closed form after all, the terms show that with shorter evidence."""
    from symtruss.strategies.sums import sum_over_bars

    with suppress(NoClassFits):
        if verified := one_round(study.terms):
            return verified
    summed = sum_over_bars(study.terms)
    if summed.is_plain:
        with suppress(NoLaw):
            return fit_terms(study.terms)
    return _verified_sum(study, summed.law, summed.first, summed.evidence)


def _as_sum(study: Study) -> Verified:
    from symtruss.strategies.sums import sum_over_bars

    summed = sum_over_bars(study.terms)
    return _verified_sum(study, summed.law, summed.first, summed.evidence)


def _verified_sum(study: Study, law: Law, first: Counts, evidence: Evidence) -> Verified:
    """Tests a sum nearer in than other formulas. It would be very long far out, where its bars' laws were tested."""
    return replace(verify_laws(study.terms, [law], first, NEARER), bars=evidence)


def _by_substitution(study: Study) -> Verified:
    """Derives without the settings that hold a count, and puts them in afterwards. It declines without a reason."""
    with suppress(NoLaw, InputError, NoClosedFormError, MechanismError, ZeroDivisionError):
        laws = _laws_by_substitution(study.problem, study.search)
        return verify_laws(Terms(study.sampler), laws, study.problem.least)
    raise NoLaw("")


def _laws_by_substitution(problem: Problem, search: Search) -> list[Law]:
    moving = _settings_in_counts(problem)
    general = replace(problem, settings={name: x for name, x in problem.settings.items() if name not in moving})
    values = {name: problem.value(Name(name)) for name in moving}
    return [
        law.mapped(lambda form: as_opaque(substituted(form, values))) for law in derive_formula(general, search).laws
    ]


def _settings_in_counts(problem: Problem) -> list[str]:
    """Lists settings such as L = l/n, which can hide a law that is plain without them."""
    symbols = (name for name in problem.settings if name not in problem.family.counts)
    finite = (name for name in symbols if not problem.scope.is_infinite(Name(name)))
    with suppress(InputError):
        return [name for name in finite if symbols_in(problem.value(Name(name))) & {*problem.free}]
    return []


def _may_have_a_law(study: Study) -> bool:
    """Tells whether a fit has any hope. Roots that no formula can hold leave none, and nor does an obstacle."""
    return not _has_too_many_roots(study) and not study.obstacle


def _has_too_many_roots(study: Study) -> bool:
    return isinstance(study.declined.get(CHAIN), TooManyRoots)


def _is_extreme(study: Study) -> bool:
    return study.problem.kind is ExtremeForce and bool(study.problem.free) and not study.problem.positions


def _is_estimate(study: Study) -> bool:
    return study.problem.kind is Simplified and bool(study.problem.variables)


def _is_greatest(study: Study) -> bool:
    return study.problem.kind is Greatest and bool(study.problem.free) and not study.problem.positions


def _is_total_with_kinks(study: Study) -> bool:
    return has_kinks(study.problem) and not study.problem.positions


def _is_peak(study: Study) -> bool:
    return study.problem.kind is Peak and not study.problem.variables


def _has_plain_terms(study: Study) -> bool:
    """Tells whether the result is one value for each count, which no special strategy is needed for."""
    if _is_greatest(study) or _is_total_with_kinks(study):
        return False
    return _may_have_a_law(study) and not (
        study.problem.positions or _is_extreme(study) or _is_peak(study) or _is_estimate(study)
    )


def _is_a_sum(study: Study) -> bool:
    return _has_plain_terms(study) and study.problem.kind in (Displacement, Dunkerley, AxialForce, Total)


def _is_likely_a_sum(study: Study) -> bool:
    """With ever more kinds of bars, the terms are unlikely to fit."""
    return _is_a_sum(study) and not study.terms.is_geometric and kinds_multiply(study.problem, study.terms.horizon)


def _is_left_to_a_sum(study: Study) -> bool:
    if not _is_a_sum(study) or SUM_FIRST in study.declined or not isinstance(study.declined.get(TERMS), NoClassFits):
        return False
    return study.terms.horizon.period <= study.search.max_period


def _has_settings_in_counts(study: Study) -> bool:
    return not study.problem.positions and bool(_settings_in_counts(study.problem))


RING = Strategy("as a ring", lambda study: is_turning(study.problem), _as_ring)
CHAIN = Strategy("as a chain of cells", lambda study: is_chained(study.problem), _as_chain)
POSITIONS = Strategy(
    "in its positions",
    lambda study: bool(study.problem.positions) and not _is_estimate(study) and _may_have_a_law(study),
    _in_positions,
)
EXTREME = Strategy("as an extreme force", lambda study: _is_extreme(study) and _may_have_a_law(study), _as_extreme)
ESTIMATE = Strategy("by the softest mass", lambda study: _is_estimate(study) and _may_have_a_law(study), _as_estimate)
GREATEST = Strategy("by the worst member", lambda study: _is_greatest(study) and _may_have_a_law(study), _as_greatest)
TOTAL = Strategy(
    "by the signs of its terms", lambda study: _is_total_with_kinks(study) and _may_have_a_law(study), _as_sum
)
PEAK = Strategy("as an extreme along the members", _is_peak, _as_peak)
FORCE_METHOD = Strategy("by the force method", _is_graded_and_redundant, _by_force_method)
SUM_FIRST = Strategy("as a sum over the bars", _is_likely_a_sum, _sum_first)
TERMS = Strategy("by its terms", _has_plain_terms, lambda study: fit_terms(study.terms))
SUM = Strategy("as a sum over the bars", _is_left_to_a_sum, _as_sum)
SUBSTITUTION = Strategy("without its settings", _has_settings_in_counts, _by_substitution)
STRATEGIES = [
    CHAIN,
    POSITIONS,
    EXTREME,
    ESTIMATE,
    GREATEST,
    TOTAL,
    PEAK,
    FORCE_METHOD,
    SUM_FIRST,
    TERMS,
    SUM,
    SUBSTITUTION,
]
