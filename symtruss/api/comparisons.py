"""Sets the numeric first frequency beside a formula or a solve. It is imported only for a frequency."""

from contextlib import suppress

from symtruss.design.comparison import Comparisons
from symtruss.design.exhibit import sensible_values
from symtruss.design.vibration import MOST_COMPARED, compared
from symtruss.errors import InputError
from symtruss.induction.outcome import Verified
from symtruss.model.problem import Counts, Problem
from symtruss.numeric.modes import freedoms_of
from symtruss.statics.solution import SolvedStructure

COMPARED_COUNTS = (2, 5, 20)
SEVERAL_COUNTS = (2, 5)
TRIED = 6  # counts in a row, among which one may stand


def beside_solve(solved: SolvedStructure) -> Comparisons:
    """Compares in the structure that was solved."""
    return _at_sensible_values(solved.problem, [()])


def beside_formula(found: Verified) -> Comparisons:
    """Compares in a few structures that the formula covers, with each position in the middle of its range."""
    problem, places = found.problem, list[Counts]()
    for wanted in COMPARED_COUNTS if len(problem.free) == 1 else SEVERAL_COUNTS:
        tried = (tuple(max(wanted, start) + step for start in found.validity.starts) for step in range(TRIED))
        at = next(filter(found.validity.covers, tried), None)
        while at is not None and len(at) < len(problem.variables):
            choices = problem.choices(at)
            at = (*at, choices[len(choices) // 2]) if choices else None
        # Where a count multiplies the size, even the middle one may take long to build.
        if at is not None and at not in places and (not places or _is_small(problem, places[-1], TRIED)):
            places.append(at)
    return _at_sensible_values(problem, places)


def _is_small(problem: Problem, at: Counts, margin: int) -> bool:
    return margin * freedoms_of(problem.build(at)) <= MOST_COMPARED


def _at_sensible_values(problem: Problem, places: list[Counts]) -> Comparisons:
    with suppress(InputError):
        if places and _is_small(problem, places[0], 1):
            return compared(problem, places, sensible_values(problem, problem.build(places[0]), []))
    return Comparisons([], {})
