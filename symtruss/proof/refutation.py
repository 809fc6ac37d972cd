"""What happens when the checker finds that a verified claim is wrong: the search goes on from that count."""

from collections.abc import Callable
from dataclasses import replace
from math import prod
from typing import Any, Generic, NamedTuple, TypeVar

from symtruss.checker.verification import Objection
from symtruss.errors import InputError, NoClosedFormError
from symtruss.induction.validity import Validity
from symtruss.induction.verification import agrees
from symtruss.model.problem import Counts, Problem
from symtruss.proof.outcome import Proved
from symtruss.proof.prover import prove
from symtruss.proof.reach import out_of_reach
from symtruss.sampling.readings import RANK, RESULT
from symtruss.sampling.sample import Task
from symtruss.sampling.search import Search
from symtruss.sequences.law import Law

MOST_REFUTED = 3
LARGEST_SOLVED = 20_000  # the product of the counts

Found = TypeVar("Found")


class Claimed(NamedTuple, Generic[Found]):
    """What a search has found and verified, as the prover needs it."""

    found: Found
    claims: dict[str, Any]  # as the JSON output spells them
    validity: Validity
    laws: list[Law]  # of a result; none for the laws of all bars
    given_up: str | None = None  # why no certificate could prove it, apart from its mechanisms


def found_and_proved(
    problem: Problem, search: Search, find: Callable[[Problem], Claimed[Found]]
) -> tuple[Found, Proved, Validity]:
    """Searches and proves, and searches again past any count at which the checker shows the claim to be wrong.

    Gives what was found, what is proved of it, and where it holds. Raises NoClosedFormError rather than give a formula
    that is known to be wrong.
    """
    while True:
        try:
            claimed = find(problem)
        except NoClosedFormError as error:
            if not problem.refuted:
                raise
            raise NoClosedFormError(f"{_refuted(problem)}; {error}", error.partial) from None
        given_up = claimed.given_up or out_of_reach(claimed.laws)
        outcome, objections = prove(problem, claimed.claims, claimed.validity, search, given_up)
        wrong = [x.at for x in objections if x.at is not None and _is_counterexample(problem, claimed, x, x.at)]
        if not wrong:
            return claimed.found, outcome, claimed.validity.located() if outcome.mechanisms else claimed.validity
        problem = replace(problem, refuted=(*problem.refuted, wrong[0][: len(problem.free)]))
        if len(problem.refuted) > MOST_REFUTED or len(set(problem.refuted)) < len(problem.refuted):
            raise NoClosedFormError(f"no closed form found: {_refuted(problem)}")


def _refuted(problem: Problem) -> str:
    return f"a candidate fitted every solve, but is wrong at {problem.describe(problem.refuted[-1]) or 'these counts'}"


def _is_counterexample(problem: Problem, claimed: Claimed[Any], objection: Objection, at: Counts) -> bool:
    """An exact solve has the last word, wherever the structure is small enough."""
    counts, validity = at[: len(problem.free)], claimed.validity
    if prod(n or 1 for n in counts) > LARGEST_SOLVED or (objection.is_false and not claimed.laws):
        return objection.is_false
    try:
        if validity.mechanisms.holds(counts) != (Task(problem.bare(), RANK).run(counts) is None):
            return True
        is_claimed = claimed.laws and validity.covers(counts) and at in problem.places(counts)
        return bool(is_claimed) and not agrees(claimed.laws, at, Task(problem, RESULT).run(at))
    except InputError:  # the rules make no structure there, and the reason for the missing proof says so
        return objection.is_false
