"""Compares a formula with the stiffness method at unrelated values of the symbols."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import mpmath
import sympy
from flint import fmpq

from symtruss.algebra.symbolic import to_sympy
from symtruss.errors import InputError, MechanismError, MismatchError
from symtruss.model.problem import Counts, Problem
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


def check_numerically(problem: Problem, formula: sympy.Expr, counts: Counts) -> NumericCheck:
    structure = problem.build(counts)
    at_counts = formula.xreplace({sympy.Symbol(name): sympy.Integer(n) for name, n in problem.named(counts).items()})
    refusal: Exception | None = None
    for values in trial_values(problem, counts):
        try:
            method, error = _compared(structure, at_counts, values, precise=False)
            if not error <= TOLERANCE and method != "mpmath":
                method, error = _compared(structure, at_counts, values, precise=True)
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


def _compared(structure: Structure, formula: sympy.Expr, values: dict[str, fmpq], precise: bool) -> tuple[str, float]:
    assert structure.result is not None
    solution = NumericSolution(structure, values, precise)
    expected = solution.value(structure.result)
    found = formula.xreplace({sympy.Symbol(name): to_sympy(x) for name, x in values.items()}).evalf(20, maxn=2000)
    # Doubles blur a value that is small beside its neighbours; mpmath does not.
    blur = solution.typical(structure.result) * (1e-3 if solution.method == "NumPy" else 1e-20)
    if not found.is_finite:
        return solution.method, float("inf")
    return solution.method, float(abs(mpmath.mpmathify(found) - expected) / (max(abs(expected), blur) or 1))
