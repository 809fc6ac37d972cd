"""Writes laws and patterns as papers do: with (-1)^n, cos(πn/2) or cases, whichever is shortest."""

from collections.abc import Iterable
from itertools import product

import sympy
from flint import fmpq

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.elimination import Elimination
from symtruss.algebra.inspection import factored, is_rational
from symtruss.algebra.rational_function import coprime, terms_of
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import divide, power, radical_terms
from symtruss.algebra.symbolic import from_sympy, to_sympy
from symtruss.algebra.symbolic import product as sympy_product
from symtruss.sequences.law import Law
from symtruss.sequences.pattern import At, Pattern

WAVE_PERIODS = (1, 2, 3, 4, 6)  # those whose sines and cosines are plain


def written(law: Law) -> sympy.Expr:
    law = law.shortest()
    if len(law.branches) == 1:
        return tidy(next(iter(law.branches.values())))
    cases = _as_cases(law)
    return _shortest([_as_waves(law), cases]) if all(period in WAVE_PERIODS for period in law.periods) else cases


def tidy(form: Exact) -> sympy.Expr:
    """Factored or multiplied out, whichever is shorter."""
    if is_rational(form):
        return to_sympy(form)
    below = common_denominator([form])
    above = form * below
    if is_rational(above) or sum(e for _, e in factored(above)[1]) == 1:
        return to_sympy(form)
    return _shortest([to_sympy(form), _collected([(sympy.Integer(1), above)], below)])


def _shortest(candidates: list[sympy.Expr]) -> sympy.Expr:
    return min(candidates, key=lambda expression: len(sympy.sstr(expression, order="none")))


def _as_cases(law: Law) -> sympy.Expr:
    classes: dict[Exact, list[At]] = {}
    for residues, form in sorted(law.branches.items()):
        classes.setdefault(form, []).append(residues)
    *special, (usual, _) = sorted(classes.items(), key=lambda item: len(item[1]))
    counts = [sympy.Symbol(name) for name in law.counts]

    def condition(members: list[At]) -> sympy.Basic:
        tests = ([has_residue(n, r, p) for n, r, p in zip(counts, residues, law.periods)] for residues in members)
        return sympy.Or(*(sympy.And(*test) for test in tests))

    cases = [(tidy(form), condition(members)) for form, members in special]
    return sympy.Piecewise(*cases, (tidy(usual), True), evaluate=False)


def _as_waves(law: Law) -> sympy.Expr:
    """Σ wave * polynomial, with as few of the slowest-to-write waves as the classes allow."""
    axes = [_waves(sympy.Symbol(name), period) for name, period in zip(law.counts, law.periods)]
    waves = sorted(
        (sympy.Mul(*factors) for factors in product(*axes)), key=lambda wave: len(wave.atoms(sympy.Function))
    )
    classes = sorted(law.branches)
    columns = [
        {i: x for i, residues in enumerate(classes) if (x := from_sympy(wave, dict(zip(law.counts, residues))))}
        for wave in waves
    ]
    chosen: list[int] = []
    for k in range(len(waves)):
        if Elimination([columns[j] for j in (*chosen, k)], len(classes)).rank > len(chosen):
            chosen.append(k)
    below = common_denominator(law.branches.values())
    right = {i: law.branches[residues] * below for i, residues in enumerate(classes) if law.branches[residues]}
    amounts = Elimination([columns[k] for k in chosen], len(classes)).solve(right)
    parts = []
    for k, amount in amounts.items():
        for radicals, polynomial in radical_terms(amount).items():
            parts.append((sympy.Mul(waves[chosen[k]], *(sympy.sqrt(g.argument) for g in radicals)), polynomial))
    return _collected(parts, below)


def _waves(count: sympy.Symbol, period: int) -> list[sympy.Expr]:
    waves = [sympy.Integer(1), *([sympy.Integer(-1) ** count] if period % 2 == 0 else [])]
    for k in range(1, (period + 1) // 2):
        angle = sympy.Rational(2 * k, period) * sympy.pi * count
        waves += [sympy.cos(angle, evaluate=False), sympy.sin(angle, evaluate=False)]
    return waves


def _collected(parts: list[tuple[sympy.Expr, Exact]], below: Exact) -> sympy.Expr:
    """Σ wave * polynomial / below, in powers of the counts and over one whole denominator."""
    scale, factors = factored(below)
    rows: dict[Exact, list[tuple[sympy.Expr, fmpq]]] = {}
    for wave, polynomial in parts:
        for monomial, coefficient in _monomials(divide(polynomial, scale)):
            rows.setdefault(monomial, []).append((wave, coefficient))
    content = _content(c for row in rows.values() for _, c in row)
    terms = []
    for monomial, row in rows.items():
        inner = _content(c for _, c in row) * (-1 if all(c < 0 for _, c in row) else 1)
        bracket = sympy.Add(*(wave * to_sympy(c / inner) for wave, c in row))
        terms.append(sympy.Mul(to_sympy(inner / content), to_sympy(monomial), bracket))
    return sympy_product(to_sympy(content), sympy.Add(*terms), *(to_sympy(power(f, -e)) for f, e in factors))


def _monomials(polynomial: Exact) -> list[tuple[Exact, fmpq]]:
    if is_rational(polynomial):
        return [(1, fmpq(polynomial))]
    ring = polynomial.ring
    return [(coprime(ring, ring.context.term(1, e)), c * polynomial.scale) for e, c in terms_of(polynomial.numerator)]


def _content(numbers: Iterable[fmpq]) -> fmpq:
    content = fmpq(0)
    for number in numbers:
        content = content.gcd(number)
    return content


def has_residue(count: sympy.Symbol, residue: int, period: int) -> sympy.Basic:
    if period == 1:
        return sympy.true
    return sympy.Eq(sympy.Mod(count, period, evaluate=False), residue % period, evaluate=False)


def boxes(pattern: Pattern, cells: Iterable[At]) -> list[tuple[frozenset[int], ...]]:
    """The cells as a short union of products, each a set of first counts for every axis."""
    found = [tuple(frozenset([n]) for n in cell) for cell in sorted(cells)]
    for axis in range(len(pattern.least)):
        merged: dict[tuple[frozenset[int], ...], frozenset[int]] = {}
        for box in found:
            rest = (*box[:axis], *box[axis + 1 :])
            merged[rest] = merged.get(rest, frozenset()) | box[axis]
        found = [(*rest[:axis], values, *rest[axis:]) for rest, values in merged.items()]
    return found


def axis_rules(pattern: Pattern, axis: int, values: frozenset[int]) -> list[tuple[int, int | None]]:
    """The counts of one side of a box, each as (first, period), with no period for a single count."""
    start, period = pattern.starts[axis], pattern.periods[axis]
    regular = {n for n in values if n >= start}
    step = next(d for d in range(1, period + 1) if {start + (n + d - start) % period for n in regular} == regular)
    singles, rules = set(values - regular), []
    for first in sorted(n for n in regular if n < start + step):
        while first - step in singles:
            first -= step
            singles.remove(first)
        rules.append((first, step))
    return [*((n, None) for n in sorted(singles)), *sorted(rules)]


def condition(pattern: Pattern, counts: tuple[str, ...], truth: bool = True) -> sympy.Basic:
    """Where the pattern has this truth, as a SymPy condition on counts from their least values on."""

    def side(axis: int, values: frozenset[int]) -> sympy.Basic:
        count, tests = sympy.Symbol(counts[axis]), []
        for first, step in axis_rules(pattern, axis, values):
            if step is None:
                tests.append(sympy.Eq(count, first, evaluate=False))
            else:
                late = first - step >= pattern.least[axis]
                tests.append(sympy.And(has_residue(count, first, step), at_least(count, first) if late else True))
        return sympy.Or(*tests)

    return sympy.Or(
        *(sympy.And(*(side(*each) for each in enumerate(box))) for box in boxes(pattern, _cells(pattern, truth)))
    )


def complement(pattern: Pattern, counts: tuple[str, ...]) -> sympy.Basic:
    """Where the pattern does not hold, by listing those counts or by excluding the others."""
    return _shortest([condition(pattern, counts, False), sympy.Not(condition(pattern, counts)).to_nnf()])


def in_words(pattern: Pattern, counts: tuple[str, ...]) -> str:
    """The same condition for a reader; empty if it never holds."""

    def words(axis: int, first: int, step: int | None) -> str:
        name = counts[axis]
        if step is None:
            return f"{name} = {first}"
        late = f" ≥ {first}" if first - step >= pattern.least[axis] else ""
        if step <= 2:
            return ("" if step == 1 else "odd " if first % 2 else "even ") + name + late if late or step == 2 else ""
        return f"{name} = {first}, {first + step}, {first + 2 * step}, ..."

    phrases = []
    for box in boxes(pattern, _cells(pattern, True)):
        sides = [
            " or ".join(words(axis, *rule) for rule in axis_rules(pattern, axis, values))
            for axis, values in enumerate(box)
        ]
        phrases.append(" with ".join(filter(None, sides)) or "all counts")
    return "; and for ".join(phrases)


def at_least(count: sympy.Symbol, first: int) -> sympy.Basic:
    return sympy.Ge(count, first, evaluate=False)


def _cells(pattern: Pattern, truth: bool) -> list[At]:
    return [
        cell for cell in product(*map(pattern.axis, range(len(pattern.least)))) if (cell in pattern.marked) == truth
    ]
