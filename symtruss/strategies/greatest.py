"""Finds the greatest value of an expression among the members, as a formula in the counts.

Each run peaks at the ends of its stretches. Those that no other evidently exceeds stay in the formula under a `max`,
so it is right however late, or at whatever proportions, one takes over from another.
"""

from dataclasses import replace
from math import lcm
from typing import NamedTuple

from symtruss.algebra.compounds import extremum_of
from symtruss.algebra.kinks import alternatives
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import are_equal
from symtruss.induction.counts import verify_laws
from symtruss.induction.outcome import Carrier, Verified
from symtruss.induction.terms import Terms
from symtruss.laws.member_values import member_laws
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts, Problem
from symtruss.piecewise.patch import Patch
from symtruss.piecewise.peaks import Form, Peak, candidates_of, order_of
from symtruss.piecewise.region import Bound, Region
from symtruss.piecewise.space import Space
from symtruss.regions.margins import NoLaw
from symtruss.regions.runs import runs_of
from symtruss.sequences.law import Law, Residues, residues_of
from symtruss.sequences.table import NoFit

LATER = (0, 2, 6, 14)  # past the least counts: where the peak of a run may have settled on its place
BY_COUNTS = "`table` gives the greatest value at each count"


class Candidate(NamedTuple):
    """This is a member that may have the greatest value, at the counts of its patch."""

    subject: Subject
    patch: Patch
    peak: Peak


def derive_greatest(terms: Terms) -> Verified:
    """Raises NoLaw."""
    problem, counts = terms.problem, len(terms.problem.free)
    laws = member_laws(terms.sampler, runs_of(problem), terms.horizon)
    forms = laws.forms(lambda patch, cut: any(cut.slopes[counts:]))
    for step in LATER:
        try:
            floor = tuple(n + step for n in problem.least)
            candidates = [each for subject, own in forms.items() for each in _candidates(subject, own, floor)]
            break
        except NoLaw:
            if step == LATER[-1]:
                raise
    lasting = [each for each in candidates if not any(_ends(bound) for bound in each.patch.region)]
    first = _first_counts(problem, candidates, lasting)
    periods = tuple(lcm(*(patch.periods[k] for _, patch, _ in lasting)) for k in range(counts))
    space = Space(problem.free)
    late = Patch(space, _from(first, space), (1,) * counts, (0,) * counts)
    winners = {x.residues: found for x in late.classes(periods) if (found := _unbeaten(lasting, x))}
    chosen = [candidate for each in winners.values() for candidate in each]
    if _hold_from(earlier := _first_counts(problem, chosen, chosen), winners, candidates, periods):
        first = earlier
    carriers = {residues: _carriers(each, residues) for residues, each in winners.items()}
    law = Law(
        problem.free, periods, {r: extremum_of(dict.fromkeys(x.force for x in each), 1) for r, each in carriers.items()}
    )
    verified = verify_laws(terms, [law], first)
    # In one count the earlier structures are few, and each has been solved.
    starts = tuple(map(max, verified.validity.starts, first)) if counts > 1 else verified.validity.starts
    return replace(
        verified,
        validity=replace(verified.validity, starts=starts),
        bars=laws.found.evidence,
        carriers=[carrier for each in carriers.values() for carrier in each],
        carried_from=first,
    )


def _candidates(subject: Subject, forms: list[Form], floor: Counts) -> list[Candidate]:
    """Lists the members of a run that may have the greatest value, from these counts on."""
    indices = range(len(subject.problem.free), len(subject.space.names))
    late = ((patch.within(_from(floor, subject.space)), form) for patch, form in forms)
    smooth = [(patch, x) for patch, form in late if not patch.is_empty for x in alternatives(form, patch.sign)]
    try:
        return [Candidate(subject, patch, peak) for patch, peak in candidates_of(smooth, indices, with_ties=True)]
    except (NoFit, ZeroDivisionError):
        raise NoLaw(
            f"in {subject.describe()}, the member with the greatest value moves with the proportions, or with the "
            f"counts other than linearly; {BY_COUNTS}"
        ) from None


def _ends(bound: Bound) -> bool:
    """Tells whether a bound fails at all large counts."""
    return any(bound.slopes) and max(bound.slopes) <= 0


def _first_counts(problem: Problem, candidates: list[Candidate], lasting: list[Candidate]) -> Counts:
    """Gives counts from which on the lasting candidates are all there, and the others are gone."""
    first = list(problem.least)
    for candidate in candidates:
        subject, patch, _ = candidate
        needed = list(patch.region) if candidate in lasting else [min(filter(_ends, patch.region)).opposite()]
        for bound in needed:
            if min(bound.slopes) < 0 or not patch.space.is_plain(bound):
                raise NoLaw(f"in {subject.describe()}, the worst member depends on which count is larger; {BY_COUNTS}")
            if bound.at(tuple(first)) < 0:
                axis = max(range(len(first)), key=lambda k: bound.slopes[k])
                first[axis] -= bound.at(tuple(first)) // bound.slopes[axis]
    return tuple(first)


def _from(first: Counts, space: Space) -> Region:
    return frozenset(filter(None, (space.bound(symbol(name) - n) for name, n in zip(space.names, first))))


def _unbeaten(candidates: list[Candidate], late: Patch) -> list[Candidate]:
    """Keeps, for one class of the counts, the members that no other evidently exceeds."""
    kept: list[Candidate] = []
    for new in (each for each in candidates if _is_of_class(each.patch, late.residues)):
        orders = [order_of(old.peak.value, new.peak.value, late) for old in kept]
        if 1 not in orders:
            kept = [*(old for old, order in zip(kept, orders) if order != -1), new]
    return kept


def _hold_from(
    first: Counts, winners: dict[Residues, list[Candidate]], candidates: list[Candidate], periods: Counts
) -> bool:
    """Tells whether the winners of large counts are not beaten from these counts on, by members that come or go."""
    for _, whole_patch, peak in candidates:
        space = whole_patch.space
        for patch in whole_patch.within(_from(first, space)).classes(
            [*periods, *[1] * (len(space.names) - len(first))]
        ):
            own = winners.get(residues_of(patch.residues[: len(first)], periods), [])
            if not any(order_of(each.peak.value, peak.value, patch) in (0, 1) for each in own):
                return False
    return True


def _carriers(winners: list[Candidate], residues: Residues) -> list[Carrier]:
    """Names each member once, and gives equal values one form."""
    found: list[Carrier] = []
    for subject, _, peak in winners:
        value = next((x.force for x in found if are_equal(x.force, peak.value)), peak.value)
        if (
            subject.run
            and (new := Carrier(subject.run, dict(zip(subject.limits, peak.at)), value, residues)) not in found
        ):
            found.append(new)
    return found


def _is_of_class(patch: Patch, residues: Residues) -> bool:
    return residues_of(residues, patch.periods) == patch.residues[: len(residues)]
