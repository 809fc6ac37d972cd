"""Chooses the counts at which somebody's formula for a ring is compared with exact solves."""

from symtruss.errors import LimitError
from symtruss.induction.rings import ring_standing
from symtruss.induction.validity import Validity
from symtruss.model.problem import Counts, Problem
from symtruss.regions.margins import NoLaw
from symtruss.rings.family import explained

FURTHER = 4  # counts past the first regular ones. Their fields grow, so only a proof reaches further


def ring_counts(problem: Problem, seconds: float) -> tuple[list[Counts], Validity]:
    """Gives those counts, and where the structures stand. Raises LimitError if that cannot be found."""
    try:
        with explained(seconds):
            structures = ring_standing(problem)
    except NoLaw as cause:
        raise LimitError(f"cannot check for all counts: {cause}") from None
    (least,), (last,) = problem.least, max(structures.terms)
    counts: list[Counts] = [(n,) for n in range(least, last + FURTHER + 1) if problem.is_posed((n,))]
    return counts, structures.validity.within_ranges(problem)
