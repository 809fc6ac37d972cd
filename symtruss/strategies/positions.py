"""A result as a formula in the counts and in the positions of its load and of itself, by cases."""

from contextlib import suppress
from dataclasses import replace
from time import monotonic

from symtruss.algebra.opaque import as_opaque
from symtruss.errors import MismatchError
from symtruss.induction.counts import standing
from symtruss.induction.examples import Examples
from symtruss.induction.outcome import Verified
from symtruss.induction.varying_lengths import kinds_multiply
from symtruss.induction.verification import agrees, within
from symtruss.induction.verifier import equal_ratios, numeric_checks
from symtruss.laws.loaded import example_places, loaded_horizon, loaded_validity, swells
from symtruss.laws.search import Entries, Found, find_pieces, unseen_places
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.model.results import AxialForce, ExtremeForce, Greatest, Sums
from symtruss.piecewise.fit import Entry
from symtruss.piecewise.piece import as_one_law
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.run import Runs
from symtruss.regions.runs import runs_of
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law
from symtruss.strategies.strategy import has_kinks
from symtruss.strategies.sums import MohrSum, shares_of

EARLY = 4  # counts past the horizon at which a sum over the bars is tested at every position


def derive_in_positions(sampler: Sampler) -> Verified:
    """Raises NoLaw."""
    problem = sampler.task.problem
    if problem.kind in (ExtremeForce, Greatest):
        what = "an extreme force" if problem.kind is ExtremeForce else "a greatest value"
        raise NoLaw(f"{what} is found for one position at a time; set {', '.join(problem.positions)}")
    bare, runs = standing(sampler), runs_of(problem)
    structures, horizon = bare.verified, loaded_horizon(problem, bare, sampler.search)
    sampler.use_roots(bare.varying)
    found = None
    if problem.kind is AxialForce or has_kinks(problem):
        found = shares_of(sampler, runs, horizon)
    elif kinds_multiply(problem, horizon):
        with suppress(NoLaw):
            found = shares_of(sampler, runs, horizon)
    is_summed = found is not None and problem.kind is not AxialForce
    found = found or _own_pieces(sampler, runs, horizon, swells(structures, horizon))
    fitted, unseen = found.evidence.fitted, found.evidence.unseen
    pieces = found.pieces
    if is_summed:
        subject = Subject(runs, "sum")
        pieces = {subject: MohrSum(problem, found).pieces(subject, fitted)}
        unseen = list(unseen_places(problem, pieces, horizon, max(fitted)[: len(problem.free)], 1))
        fitted = [at for at in fitted if within(tuple(n + EARLY for n in horizon.counts), at)]
    laws: list[Law] = [as_one_law(each, x.space, x.given, found.evidence.fitted) for x, each in pieces.items()]
    examples = example_places(fitted, structures)
    tested = [*fitted, *unseen] if is_summed else examples
    if not sampler.gather(tested, monotonic() + sampler.search.time_limit):
        raise NoLaw("the time to verify a candidate is over; --time-limit widens the search")
    if broken := [at for at in tested if not agrees(laws, at, sampler.known[at])]:
        raise MismatchError(f"the formula differs from the solve at {problem.describe(broken[0])}, so it is withheld")
    return replace(
        structures,
        problem=problem,
        laws=laws,
        style=Examples(problem, examples[:1], ()).style(),
        validity=replace(loaded_validity(problem, structures, horizon, found), meetings=equal_ratios(laws, horizon)),
        terms={at: sampler.known.get(at, ()) for at in fitted},
        unseen={at: x for at, x in structures.unseen.items() if x is None}
        | {at: sampler.known.get(at, ()) for at in unseen},
        numeric=numeric_checks(problem, laws, examples),
        bars=found.evidence if is_summed else None,
    )


def _own_pieces(sampler: Sampler, runs: Runs, horizon: Horizon, is_brief: bool) -> Found:
    subjects = [Subject(runs, "sum"), Subject(runs, "sum")]  # a result has one sum or two

    def read(at: Counts, sample: Sums) -> Entries:
        return {subject: {(): Entry(as_opaque(value))} for subject, value in zip(subjects, sample)}

    return find_pieces(sampler, read, horizon, is_brief)
