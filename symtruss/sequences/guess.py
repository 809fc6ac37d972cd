"""The recurrence and closed form of a bare list of terms."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from symtruss.algebra.inspection import generators, is_polynomial, is_rational
from symtruss.errors import InputError, LimitError
from symtruss.sequences.law import MAX_PERIOD, Law, find_law
from symtruss.sequences.recurrence import minimal_recurrence

MAX_TERMS = 2000
MAX_START = 10_000
FITTED_TERMS = 300  # a longer list is fitted on its end, and the rest tests the fit


@dataclass(frozen=True)
class Guessed:
    terms: dict[int, fmpq]
    law: Law | None
    recurrence: tuple[fmpq, ...] | None
    holds_from: int | None


def guess_law(values: Sequence[fmpq], start: int = 1, max_period: int = MAX_PERIOD) -> Guessed:
    if not values:
        raise InputError("there are no terms")
    if len(values) > MAX_TERMS or abs(start) > MAX_START:
        raise LimitError(f"the limit is {MAX_TERMS:,} terms, starting no further out than {MAX_START:,}")
    terms = dict(enumerate(values, start))
    fitted = dict(list(terms.items())[-FITTED_TERMS:])
    # With nothing to verify against, only a third of the terms may be exceptions.
    law = find_law(fitted, "n", min(fitted) + len(fitted) // 3, max_period)
    if law is not None:
        first = next((n + 1 for n in reversed(terms) if law.at((n,)) != terms[n]), start)
        return Guessed(terms, law, recurrence_of(law, first), first)
    found = minimal_recurrence(list(fitted.values()))
    if found is None or 3 * found.covered < 2 * len(fitted):
        return Guessed(terms, None, None, None)
    order = len(found.coefficients)
    broken = (
        k
        for k in reversed(range(len(values) - order))
        if found.extended(values[k : k + order], 1)[-1] != values[k + order]
    )
    return Guessed(terms, None, found.coefficients, start + next(broken, -1) + 1)


def recurrence_of(law: Law, first: int, step: int = 1) -> tuple[fmpq, ...] | None:
    """The least recurrence of a law in one count, along first, first + step, ...; None if it has none."""
    forms = [form for form in law.branches.values() if not is_rational(form)]
    if not all(map(is_polynomial, forms)):
        return None
    bases = {g.argument[0] for form in forms for g in generators(form) if g.kind == "power"}
    degree = max((int(form.numerator.total_degree()) for form in forms), default=0)
    bound = law.periods[0] * (degree + 1) * (len(bases) + 1)
    # The order is at most the bound, so twice as many values fix the recurrence for certain.
    values = [law.at((first + step * k,)) for k in range(2 * bound)]
    if not all(map(is_rational, values)):
        return None
    found = minimal_recurrence(list(map(fmpq, values)), spare=0)
    return found.coefficients if found else None
