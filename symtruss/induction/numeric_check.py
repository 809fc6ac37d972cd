"""Compares a formula with the stiffness method at unrelated values of the symbols."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import mpmath
from flint import fmpq

from symtruss.algebra.inspection import enclose
from symtruss.errors import InputError, MechanismError, MismatchError
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Sums
from symtruss.model.structure import Structure
from symtruss.numeric.stiffness import NumericSolution

TOLERANCE = 1e-9
DRAWS = 60


@dataclass(frozen=True)
class NumericCheck:
    counts: Counts
    values: dict[str, fmpq]
    method: str


def trial_values(problem: Problem, seed: object = 0) -> Iterator[dict[str, fmpq]]:
    """Near 1 at first, where any angle is acute; then ever wider, for families that need c > a or the like."""
    draw = random.Random(str(seed))
    for attempt in range(DRAWS):
        decades = attempt // 10
        yield {
            name: fmpq(draw.randrange(601, 1400, 2), 1000) * fmpq(4) ** draw.randint(-decades, decades)
            for name in problem.symbols
        }


def check_numerically(problem: Problem, sums: Sums, counts: Counts) -> NumericCheck:
    structure = problem.build(counts)
    refusal: Exception | None = None
    for values in trial_values(problem, counts):
        try:
            method, error = _compared(structure, sums, values, precise=False)
            if not error <= TOLERANCE and method != "mpmath":
                method, error = _compared(structure, sums, values, precise=True)
        except InputError as cause:
            refusal = cause
            continue
        except MechanismError as cause:
            raise MismatchError(f"the two solvers disagree at {problem.describe(counts)}: {cause}") from None
        if not error <= TOLERANCE:
            raise MismatchError(
                f"the formula differs from the numeric solver by a relative {error:.1e} "
                f"at {problem.describe(counts) or 'these settings'}, so it is withheld"
            )
        return NumericCheck(counts, values, method)
    raise InputError(f"found no positive values of the symbols for which the structure exists: {refusal}")


def _compared(structure: Structure, sums: Sums, values: dict[str, fmpq], precise: bool) -> tuple[str, float]:
    assert structure.result is not None
    solution = NumericSolution(structure, values, precise)
    expected = solution.value(structure.result)
    for bits in (300, 10_000):  # a long polynomial may cancel
        if (found := enclose(structure.result.objective(sums), values, bits)).rel_accuracy_bits() > 80:
            break
    found = found.sqrt() if structure.result.is_frequency else found
    # Doubles blur a value that is small beside its neighbours; mpmath does not.
    blur = solution.typical(structure.result) * (1e-3 if solution.method == "NumPy" else 1e-20)
    if not found.is_finite():
        return solution.method, float("inf")
    return solution.method, float(
        abs(mpmath.mpf(found.mid().str(25, radius=False)) - expected) / (max(abs(expected), blur) or 1)
    )
