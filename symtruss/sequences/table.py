"""Finds the law of a table of symbolic values, in one count or by induction on each of several in turn."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import generators, is_rational, symbols_under
from symtruss.algebra.makeup import is_polynomial
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import Monomial, monomials, value_of
from symtruss.algebra.rewriting import with_roots_of_numbers
from symtruss.algebra.surd import divide
from symtruss.sequences.law import Law, common_periods, find_law

Coefficients = dict[Exact, dict[int, Exact]]  # by monomial, then by count


class NoFit(Exception):
    """More terms are needed along this axis, or there is no law."""

    def __init__(self, axis: int) -> None:
        self.axis = axis


class CoefficientSequences(NamedTuple):
    """These are the rational sequences that multiply each monomial of symbolic terms."""

    above: Coefficients
    below: Coefficients | None  # None if one denominator serves all terms; it is then part of the monomials above


def fit_table(
    table: Mapping[tuple[int, ...], Exact],
    counts: tuple[str, ...],
    latest_start: tuple[int, ...],
    max_period: int,
    with_ratios: bool = False,
    ratios: Sequence[Exact] = (),
) -> Law:
    """Fits each row in the first counts; its law is then one more symbolic value, to be fitted in the last.

    The law holds from `latest_start` on at least. `with_ratios` also admits powers of the symbols and of the other
    counts. Powers of the known `ratios` are found with much less work, and so up to higher orders. Raises NoFit.
    """
    if not counts:
        return Law((), (), {(): as_opaque(table[()])})
    axis = len(counts) - 1
    rows: dict[int, dict[tuple[int, ...], Exact]] = {}
    for at, value in table.items():
        rows.setdefault(at[axis], {})[at[:axis]] = value
    inner: dict[int, Law] = {}
    for last in sorted(rows, reverse=True):
        try:
            inner[last] = fit_table(rows[last], counts[:axis], latest_start, max_period, with_ratios, ratios)
        except NoFit:
            if last >= latest_start[axis]:
                raise
    if not inner:
        raise NoFit(axis)
    periods = common_periods(list(inner.values()))
    outer: dict[tuple[int, ...], Law] = {}
    for residues in product(*map(range, periods)):
        if terms := {last: form for last, law in inner.items() if (form := law.branch(residues)) is not None}:
            found = _fit_values(terms, counts[axis], latest_start[axis], max_period)
            if found is None and ratios:
                from symtruss.sequences.known_ratios import fit_in_powers

                found = fit_in_powers(terms, counts[axis], ratios, latest_start[axis], max_period)
            elif found is None and with_ratios and not all(map(is_rational, terms.values())):
                from symtruss.sequences.geometric import fit_geometric  # which most formulas have no need to load

                found = fit_geometric(terms, counts[axis], latest_start[axis])
            if found is None:
                raise NoFit(axis)
            outer[residues] = found
    period = common_periods(list(outer.values()))
    branches = {(*r, *s): form for r, law in outer.items() for s, form in law.stretched(period).branches.items()}
    return Law(counts, (*periods, *period), branches)


def coefficient_sequences(terms: Mapping[int, Exact], latest_start: int) -> CoefficientSequences:
    """Splits terms by monomial, and their denominators too if those vary from `latest_start` on."""
    flat = {n: as_opaque(value) for n, value in terms.items()}
    late = [n for n in sorted(flat) if n >= latest_start] or sorted(flat)
    below = {n: common_denominator([value]) for n, value in flat.items()}
    middle = (len(late) + 1) // 2
    earlier, later = {below[n] for n in late[:middle]}, {below[n] for n in late[middle:]}
    # Where no denominator ever recurs, their common multiple would be huge and of no use.
    common = common_denominator(divide(1, each) for each in earlier) if earlier & later or len(earlier) < 3 else 1
    cleared = {n: value * common for n, value in flat.items() if is_polynomial(divide(common, below[n]))}
    if cleared.keys() >= set(late):
        return CoefficientSequences({divide(x, common): row for x, row in _by_monomial(cleared).items()}, None)
    return CoefficientSequences(_by_monomial({n: x * below[n] for n, x in flat.items()}), _by_monomial(below))


def _fit_values(terms: Mapping[int, Exact], count: str, latest_start: int, max_period: int) -> Law | None:
    """Fits the coefficient of every monomial, and puts those laws together. Returns None if one has no law."""

    def laws_of(coefficients: Coefficients | None) -> dict[Exact, Law] | None:
        if coefficients is None:
            return {1: Law((count,), (1,), {(0,): 1})}
        laws = {}
        for monomial, row in coefficients.items():
            if (law := find_law(row, count, latest_start, max_period)) is None:
                return None
            laws[monomial] = law
        return laws

    sequences = coefficient_sequences(terms, latest_start)
    if (above := laws_of(sequences.above)) is None or (below := laws_of(sequences.below)) is None:
        return None
    periods = common_periods([*above.values(), *below.values()])
    branches = {}
    for residues in product(*map(range, periods)):
        numerator, denominator = _combined(above, residues), _combined(below, residues)
        if numerator is None or denominator is None:
            continue
        if not denominator:
            return None
        branches[residues] = divide(numerator, denominator)
    return Law((count,), periods, branches)


def _combined(laws: Mapping[Exact, Law], residues: tuple[int, ...]) -> Exact | None:
    """Sums each monomial times its coefficient in one class of residues. Returns None if one has no form there."""
    total: Exact = 0
    shares_a_root = False  # as powers of √2 do with the √2 among the monomials
    for monomial, law in laws.items():
        if (form := law.branch(residues)) is None:
            return None
        total += monomial * form
        shares_a_root |= any(not symbols_under(g) for g in generators(monomial) & generators(form))
    return as_opaque(with_roots_of_numbers(total)) if shares_a_root else total


def _by_monomial(polynomials: Mapping[int, Exact]) -> Coefficients:
    rows: dict[Monomial, dict[int, Exact]] = {}
    for n, value in polynomials.items():
        for monomial, coefficient in monomials(value):
            rows.setdefault(monomial, dict.fromkeys(polynomials, 0))[n] = coefficient
    return {value_of(monomial): row for monomial, row in rows.items()}
