"""The recurrence and closed form of a bare list of terms."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from math import gcd, lcm

from flint import fmpq

from symtruss.algebra.generators import Power
from symtruss.algebra.inspection import generators, is_polynomial, is_rational
from symtruss.algebra.polynomials import as_fraction, degree
from symtruss.errors import InputError, LimitError
from symtruss.sequences.law import MAX_PERIOD, Law, find_law
from symtruss.sequences.recurrence import minimal_recurrence

MAX_TERMS = 2000
MAX_START = 10_000
FITTED_TERMS = 300  # a longer list is fitted on its end, and the rest tests the fit


@dataclass(frozen=True)
class SequenceFit:
    terms: dict[int, fmpq]
    law: Law | None
    recurrence: tuple[fmpq, ...] | None
    holds_from: int | None
    period: int = 1
    residues: tuple[int, ...] = (0,)  # the classes of n that the terms speak of


def guess_law(terms: dict[int, fmpq], max_period: int = MAX_PERIOD) -> SequenceFit:
    """`terms` are in rising order of n, in any step and with any gaps."""
    if not terms:
        raise InputError("there are no terms")
    if len(terms) > MAX_TERMS or abs(min(terms)) > MAX_START or max(terms) > MAX_START + MAX_TERMS:
        raise LimitError(f"the limit is {MAX_TERMS:,} terms, starting no further out than {MAX_START:,}")
    fitted = dict(list(terms.items())[-FITTED_TERMS:])
    # With nothing to verify against, only a third of the terms may be exceptions.
    latest_start, run = list(fitted)[len(fitted) // 3], _longest_even_run(fitted)
    period = _period_of_gaps(list(terms), max_period)
    for chosen in [fitted] if run == fitted else [fitted, run]:  # powers are fitted on even steps alone
        if law := find_law(chosen, "n", latest_start, max_period):
            failures = [n for n, value in terms.items() if law.at((n,)) != value]
            if not failures or failures[-1] < latest_start:
                first = next(n for n in terms if not failures or n > failures[-1])
                return _with_law(terms, law, first, period)
    found = minimal_recurrence(list(fitted.values())) if _longest_even_run(terms) == terms else None
    if found is None or 3 * found.covered < 2 * len(fitted):
        return SequenceFit(terms, None, None, None)
    order, values = len(found.coefficients), list(terms.values())
    broken = (
        k
        for k in reversed(range(len(values) - order))
        if found.extended(values[k : k + order], 1)[-1] != values[k + order]
    )
    first = list(terms)[next(broken, -1) + 1]
    return SequenceFit(terms, None, _spread(found.coefficients, period), first, period, (first % period,))


def _with_law(terms: dict[int, fmpq], law: Law, first: int, period: int) -> SequenceFit:
    whole = lcm(period, law.periods[0])
    given = {n % period for n in terms}
    residues = tuple(r for r in range(whole) if r % period in given and law.branch((r,)) is not None)
    if len(residues) * period == len(given) * whole:
        whole, residues = period, tuple(sorted(given))
    recurrence = recurrence_of(law, first, whole) if len(residues) == 1 else None
    return SequenceFit(terms, law, recurrence and _spread(recurrence, whole), first, whole, residues)


def _spread(coefficients: tuple[fmpq, ...], step: int) -> tuple[fmpq, ...]:
    """A recurrence along every step-th term, as one in u(n - 1), u(n - 2), ..."""
    return tuple(c for coefficient in coefficients for c in (*[fmpq(0)] * (step - 1), coefficient))


def _longest_even_run(terms: dict[int, fmpq]) -> dict[int, fmpq]:
    runs = [list(run) for _, run in groupby(pairwise(terms), lambda pair: pair[1] - pair[0])]
    return {n: terms[n] for pair in max(runs, key=len) for n in pair} if runs else terms


def _period_of_gaps(counts: list[int], max_period: int) -> int:
    """Terms for even n say nothing of odd n, and a table may leave out every third n as a mechanism."""
    step, span = gcd(*(n - counts[0] for n in counts)) or 1, counts[-1] - counts[0]
    for period in range(2 * step, min(max_period, span // 3) + 1, step):
        given = {n % period for n in counts}
        expected = sum(n % period in given for n in range(counts[0], counts[-1] + 1))
        if len(given) * step < period and 5 * len(counts) >= 4 * expected:
            return period
    return step


def recurrence_of(law: Law, first: int, step: int = 1) -> tuple[fmpq, ...] | None:
    """The least recurrence of a law in one count, along first, first + step, ...; None if it has none."""
    forms = [form for form in law.branches.values() if not is_rational(form)]
    if not all(map(is_polynomial, forms)):
        return None
    bases = {g.base for form in forms for g in generators(form) if isinstance(g, Power)}
    bound = law.periods[0] * (max(map(degree, forms), default=0) + 1) * (len(bases) + 1)
    # The order is at most the bound, so twice as many values fix the recurrence for certain.
    values = [law.at((first + step * k,)) for k in range(2 * bound)]
    if not all(map(is_rational, values)):
        return None
    found = minimal_recurrence([as_fraction(x or 0) for x in values], spare=0)
    return found.coefficients if found else None
