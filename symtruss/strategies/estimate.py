"""The simplified estimate of the first frequency as a formula in the counts.

It rests on the mass that gives way most, and another may take that place at a count past all that are solved, as
midspan does from a soft support. So the masses' own flexibilities get laws along their runs, and the greatest is found
from those for all counts, as an extreme force is.
"""

from dataclasses import replace
from functools import cache
from itertools import product
from math import lcm

from symtruss.algebra.compounds import extremum_of
from symtruss.algebra.surd import divide
from symtruss.errors import LimitError
from symtruss.induction.counts import verify_laws
from symtruss.induction.outcome import Verified
from symtruss.induction.terms import Terms
from symtruss.laws.search import Entries, Found, find_pieces
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.model.results import Frequency, Sums
from symtruss.model.rules import Rules
from symtruss.piecewise.fit import Entry
from symtruss.piecewise.region import Point
from symtruss.regions.margins import NoLaw
from symtruss.regions.runs import RuleRuns
from symtruss.sampling.readings import DIAGONAL
from symtruss.sequences.law import Law
from symtruss.sequences.table import NoFit, fit_table
from symtruss.strategies.extremes import winners_among
from symtruss.strategies.strategy import Study

BY_COUNTS = "`table` gives the estimate at each count"


def derive_estimate(study: Study) -> Verified:
    """Raises NoLaw."""
    problem = study.problem
    if problem.positions:
        raise NoLaw(f"the estimate is found for one position at a time; set {', '.join(problem.positions)}")
    if not isinstance(problem.family.plan, Rules):
        raise NoLaw(f"only the rules of a family file show which mass gives way most at all counts; {BY_COUNTS}")
    terms = study.terms
    terms.gathered()  # bad input is reported as for any result
    try:
        found = _own_flexibilities(terms)
    except (NoLaw, LimitError) as cause:
        raise NoLaw(f"the masses' own flexibilities have no law that is covered: {cause}; {BY_COUNTS}") from None
    try:
        winners, period, first = winners_among(found.pieces, found, 1, terms)
    except (NoLaw, LimitError):
        raise NoLaw(
            "the laws do not show which mass gives way most, as its place may change with the proportions, or with the "
            f"counts other than linearly. Values for the symbols may help; {BY_COUNTS}"
        ) from None
    movements = _free_movements(terms, found)
    periods, forms = tuple(lcm(period, p) for p in movements.periods), {}
    for residues in product(*map(range, periods)):
        if softest := winners.get(tuple(r % period for r in residues)):
            greatest = extremum_of(dict.fromkeys(each.force for each in softest), 1)
            forms[residues] = divide((movements.branch(residues) or 0) * greatest, 2)
    verified = verify_laws(terms, [Law(problem.free, periods, forms).shortest()], first)
    # In one count the earlier structures are few, and each has been solved.
    starts = tuple(map(max, verified.validity.starts, first)) if first[1:] else verified.validity.starts
    return replace(verified, validity=replace(verified.validity, starts=starts))


def _own_flexibilities(terms: Terms) -> Found:
    """Finds the laws of m δ, for each run of masses and each direction."""
    problem, runs = terms.problem, RuleRuns(terms.problem)
    rules = problem.rules.results[problem.result or ""].values["masses"]
    by_rule = [runs.of_nodes(rule, number) for number, rule in enumerate(rules)]
    subject = cache(lambda direction, run: Subject(runs, f"flexibility {direction}", run))

    def read(at: Counts, values: Sums) -> Entries:
        result, entries = problem.build(at).result, dict[Subject, dict[Point, Entry]]()
        assert isinstance(result, Frequency)
        for (direction, mass), value in zip(product(range(len(result.along)), result.masses), values):
            number, indices = mass.origin
            if not (own := [run for run in by_rule[number] if run.long_indices(indices) is not None]):
                raise NoLaw("some structures have a mass that belongs to no run of the large ones")
            entries.setdefault(subject(direction, own[0]), {})[own[0].long_indices(indices) or ()] = Entry(value)
        return dict(entries)

    with terms.sampler.reading(DIAGONAL) as sampler:
        return find_pieces(sampler, read, terms.horizon)


def _free_movements(terms: Terms, found: Found) -> Law:
    """Fits the number of movements that are not held."""
    table = {
        at: sum(bool(entry.coefficient) for each in found.entries[at].values() for entry in each.values())
        for at in found.evidence.fitted
    }
    try:
        return fit_table(table, terms.problem.free, terms.latest_start, terms.search.max_period)
    except NoFit:
        raise NoLaw(f"the number of masses that can move follows no law; {BY_COUNTS}") from None
