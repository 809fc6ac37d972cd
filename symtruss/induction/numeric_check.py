"""Compares a formula with the stiffness method at unrelated values of the symbols."""

import random
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import mpmath
from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, symbols_in
from symtruss.errors import InputError, MechanismError, MismatchError
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import AxialForce, EndMoment, Reaction, Result, Sums
from symtruss.model.structure import AXES, Structure
from symtruss.numeric.stiffness import NumericSolution
from symtruss.statics.bar_values import OF_BARS

TOLERANCE = 1e-9
DRAWS = 60

Claims = Iterable[tuple[Result, Sums]]


@dataclass(frozen=True)
class NumericCheck:
    """This records one comparison with the stiffness method that was passed."""

    counts: Counts
    values: dict[str, fmpq]
    method: str


def trial_values(problem: Problem, seed: object = 0) -> Iterator[dict[str, fmpq]]:
    """Draws values of the symbols: near 1 at first, where any angle is acute, and then ever wider, as for c > a."""
    draw = random.Random(str(seed))
    for attempt in range(DRAWS):
        decades = attempt // 10
        yield {
            name: fmpq(draw.randrange(601, 1400, 2), 1000) * fmpq(4) ** draw.randint(-decades, decades)
            for name in problem.symbols
        }


def within_ranges(values: Mapping[str, Exact], ranges: Collection[Exact]) -> dict[str, Any]:
    """Moves values that make a range negative inside it, by one symbol in which all ranges are linear."""
    found = dict(values)

    def at(value: Exact, **changed: Exact) -> fmpq:
        ball = enclose(value, found | changed, 60)
        return ball.mid().fmpq() if ball.is_finite() else fmpq(-1)

    for name in sorted({name for x in ranges for name in symbols_in(x)} & found.keys()):
        if all(at(x) > 0 for x in ranges):
            break
        lines = [(at(x, **{name: 0}), at(x, **{name: 1}) - at(x, **{name: 0})) for x in ranges if name in symbols_in(x)]
        low = max([fmpq(0), *(-start / slope for start, slope in lines if slope > 0)])
        high = min((-start / slope for start, slope in lines if slope < 0), default=2 * low + 1)
        if low < high:
            unit = fmpq(2) ** (int((high - low).p).bit_length() - int((high - low).q).bit_length() - 8)
            found[name] = ((low + (high - low) * fmpq(3, 8)) / unit).floor() * unit + unit / 3
    return found


def check_numerically(problem: Problem, sums: Sums, counts: Counts) -> NumericCheck:
    """Compares an exact result with the stiffness method. Raises MismatchError if they differ."""
    return _check(problem, counts, lambda structure: [(structure.result or Result(), sums)])


def check_forces_numerically(
    problem: Problem, values: Mapping[tuple[str, int, Counts], Exact], counts: Counts
) -> NumericCheck:
    """Does the same for forces, moments and reactions, which are given by quantity, rule and indices."""

    def claims(structure: Structure) -> Iterator[tuple[Result, Sums]]:
        members = {(member.section.rule, member.indices): member for member in structure.members}
        nodes = {support.origin: support.node for support in structure.supports}
        for (quantity, rule, indices), value in values.items():
            if quantity in OF_BARS:
                start, end = members[rule, indices][:2]
                kind = AxialForce if quantity == "force" else EndMoment
                yield kind((end, start) if quantity == "end moment" else (start, end)), (value,)
            else:
                along = tuple(int(axis == quantity) for axis in AXES[: structure.dimension])
                yield Reaction(nodes[rule, indices], along if any(along) else None), (value,)

    return _check(problem, counts, claims)


def _check(problem: Problem, counts: Counts, claims_of: Callable[[Structure], Claims]) -> NumericCheck:
    structure = problem.build(counts)
    claims = list(claims_of(structure))
    refusal: Exception | None = None
    for values in (within_ranges(each, structure.places.assumed) for each in trial_values(problem, counts)):
        try:
            method, error = _compared(structure, claims, values, precise=False)
            if not error <= TOLERANCE and method != "mpmath":
                method, error = _compared(structure, claims, values, precise=True)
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


def _compared(structure: Structure, claims: Claims, values: dict[str, fmpq], precise: bool) -> tuple[str, float]:
    solution = NumericSolution(structure, values, precise)
    examples = {type(result): result for result, _ in claims}
    typical = {kind: solution.typical(result) for kind, result in examples.items()}
    return solution.method, max(_error(solution, x, sums, values, typical[type(x)]) for x, sums in claims)


def _error(solution: NumericSolution, result: Result, sums: Sums, values: dict[str, fmpq], typical: float) -> float:
    expected = solution.value(result)
    for bits in (300, 10_000):  # a long polynomial may cancel
        if (found := enclose(result.objective(sums), values, bits)).rel_accuracy_bits() > 80:
            break
    found = found.root(result.degree) if result.is_frequency else found
    # Doubles blur a value that is small beside its neighbours; mpmath does not.
    blur = typical * (1e-20 if solution.is_precise else 1e-3)
    error = abs(mpmath.mpf(found.mid().str(25, radius=False)) - expected) / (max(abs(expected), blur) or 1)
    return float(error) if found.is_finite() and mpmath.isfinite(error) else float("inf")
