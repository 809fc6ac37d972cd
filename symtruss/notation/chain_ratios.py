"""This module writes the law of a chain in named ratios of its flexibilities, as κ = K a³/(6 EI).

The ratios are read off the recurrence of the cells. Its monomials differ by products of a few of them, which the
Hermite normal form of their exponents gives. A sum of ratios that recurs may then take the place of one of its terms.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import cache
from math import prod
from typing import NamedTuple, cast

from flint import fmpz_mat

from symtruss.algebra.decays import Decay, decay, decays_in, generators_within, has_roots, sides_of
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental, fundamental
from symtruss.algebra.generators import Generator, Named, Power, Root, Symbol
from symtruss.algebra.inspection import factored, generators, scale_of, sign, symbols_in, symbols_under
from symtruss.algebra.logarithms import Transcendental
from symtruss.algebra.makeup import content_of, size
from symtruss.algebra.opaque import as_opaque, named, power_generator, replace_generators
from symtruss.algebra.polynomials import coefficients_in, denominator_of, monomials, numerator_of, value_of
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.rewriting import with_roots_of_numbers
from symtruss.algebra.surd import divide, power
from symtruss.chains.forms.terms import rational_summands, total
from symtruss.sequences.law import Law

MOST_RATIOS = 4
MOST_TRIED = 2  # sums, and as many multiples, for each one that gets a name

STAND_IN = "the sum"  # no symbol of a user can have this name

Rule = Callable[[Exact], Exact]  # rewrites a polynomial, and leaves the named values in it alone


class InRatios(NamedTuple):
    """A law holds new symbols, which stand for positive ratios of the family's own."""

    law: Law
    ratios: dict[str, Exact]


def shortest_in_ratios(law: Law, names: Iterator[str], length: Callable[[InRatios], float]) -> InRatios:
    """Gives the law in the ratios of its cells, if it has any, chosen to be short by this measure."""
    best = _in_monomial_ratios(law, names)
    if not best.ratios:
        return best
    least = length(best)
    for _ in range(len(best.ratios)):
        options = [(length(each), each) for each in _with_a_sum_named(best)]
        shorter, option = min(options, key=lambda each: each[0], default=(least, best))
        if shorter >= least:
            break
        least, best = shorter, option
    return best


def with_constants_folded(law: Law) -> Law:
    """Gives the law with the monomials of its named values drawn out, where they meet and cancel."""
    return _rewritten(law, lambda polynomial: polynomial)


def _in_monomial_ratios(law: Law, names: Iterator[str]) -> InRatios:
    roots = {root for form in law.branches.values() for root in decays_in(form)}
    exponents = []
    for part in (part for root in sorted(roots) for part in root.parts if part):
        terms = [dict(monomial) for side in (part, denominator_of(part)) for monomial, _ in monomials(side)]
        exponents += [{g: term.get(g, 0) - terms[0].get(g, 0) for g in generators(part)} for term in terms]
    held = {g for each in exponents for g in each if symbols_under(g)}
    # Each ratio takes the place of its first generator, which is best one that it holds but once, as a stiffness.
    order = sorted(held, key=lambda g: (max(abs(each.get(g, 0)) for each in exponents), g))
    may_be_negative = any(isinstance(g, Transcendental) and g.has_sign for g in order)  # and a ratio is taken not to be
    if not order or may_be_negative or any(symbols_under(g) & {*law.counts} for g in order):
        return InRatios(law, {})
    rows = [row for row in fmpz_mat([[each.get(g, 0) for g in order] for each in exponents]).hnf().tolist() if any(row)]
    if len(rows) > MOST_RATIOS:
        return InRatios(law, {})
    ratios = {}
    for row, name in zip(rows, names):
        ratios[name] = ratio = prod(power(variable(g), int(e)) for g, e in zip(order, row))
        first, times = next((g, int(e)) for g, e in zip(order, row) if e)
        rule = _replacing(first, times, divide(symbol(name) * power(variable(first), times), ratio))
        law = _rewritten(law, rule)
    return InRatios(law, ratios)


def _replacing(generator: Generator, times: int, value: Exact) -> Rule:
    """Gives the rule that puts a value in place of this power of a generator."""

    def rule(polynomial: Exact) -> Exact:
        terms = enumerate(coefficients_in(generator, polynomial))
        found = sum(x * power(value, k // times) * power(variable(generator), k % times) for k, x in terms if x)
        return as_opaque(with_roots_of_numbers(found))

    return rule


def _with_a_sum_named(current: InRatios) -> Iterator[InRatios]:
    """Lets each of the commonest positive sums, or multiples, take over the name of a ratio in it."""
    values: dict[Generator, Exact] = {Symbol(name): x for name, x in current.ratios.items()}
    commonest = [x for x, _ in Counter(_sums(current)).most_common() if x not in [*map(variable, values)]]
    multiples, sums = ([x for x in commonest if (size(x) > 1) == is_a_sum] for is_a_sum in (False, True))
    for chosen in (*multiples[:MOST_TRIED], *sums[:MOST_TRIED]):
        for name in sorted(symbols_in(chosen)):
            rest, factor, *higher = coefficients_in(Symbol(name), chosen)
            if not higher and not symbols_in(factor):
                # By way of another name, since a rule may meet its own outcome again on the way out.
                law = _rewritten(current.law, _replacing(Symbol(name), 1, divide(symbol(STAND_IN) - rest, factor)))
                law = _rewritten(law, _replacing(Symbol(STAND_IN), 1, symbol(name)))
                meaning = as_opaque(with_roots_of_numbers(replace_generators(chosen, values.get)))
                yield InRatios(law, current.ratios | {name: meaning})


def _sums(current: InRatios) -> Iterator[Exact]:
    """Goes through the positive factors that hold ratios alone, and the terms of those in the recurrence."""
    for form in current.law.branches.values():
        values = [form, *(g.value for g in sorted(generators_within(form)) if isinstance(g, Named))]
        for root in decays_in(form):
            values += [root.mean - 1, root.mean + 1, root.spread]
            terms = (x for side in (root.mean - 1, root.mean + 1) for x in monomials(side))
            yield from (x for key, c in terms if _is_in_ratios(x := value_of(key) * abs(c), current))
        for factor in (x for value in values for x, _ in factored(value)[1]):
            if size(factor) > 1 and _is_in_ratios(factor, current):
                yield factor


def _is_in_ratios(value: Exact, current: InRatios) -> bool:
    is_plain = all(g.name in current.ratios or not symbols_under(g) for g in generators(value))
    return is_plain and bool(symbols_in(value)) and not decays_in(value) and sign(value) == 1


def _rewritten(law: Law, rule: Rule) -> Law:
    """Applies a rule from the inside out. Each named value hands on the monomial that its terms share."""

    def rewritten(value: Exact) -> Exact:
        value = replace_generators(value, inner)
        return value and divide(rule(numerator_of(value)), rule(denominator_of(value))) * scale_of(value)

    def new_root(root: Decay) -> Decay:
        return cast(Decay, min(generators(decay(rewritten(root.mean), rewritten(root.spread), root.side))))

    def constant_out(value: Exact, is_shown: bool) -> Exact:
        outside = _shared_monomial(value, law.counts)
        inside = divide(value, outside)
        is_plain = all(isinstance(g, Symbol | Root) for g in generators(inside))
        if is_plain and symbols_in(inside) & {*law.counts}:
            inside = total(rational_summands(inside, law.counts))
        return outside * named(inside, is_shown)

    @cache
    def inner(generator: Generator) -> Exact | None:
        match generator:
            case Decay():
                return variable(new_root(generator))
            case Fundamental():
                return fundamental(generator.index, new_root(generator.root))
            case Power():
                return power_generator(rewritten(generator.base), generator.exponent)
            case Named():
                for root in (x for x in generators(generator.value) if isinstance(x, Decay) and not x.side):
                    _, q, r = sides_of(root)
                    if r == variable(generator):  # the radical of a root must stay that of its new form
                        _, new_q, new_r = sides_of(new_root(root))
                        return constant_out(divide(rewritten(q), new_q), False) * new_r
                return constant_out(rewritten(generator.value), generator.is_shown)
        return None

    return law.mapped(rewritten)


def _shared_monomial(value: Exact, but: Collection[str]) -> Exact:
    """Gives the monomial in constants that a value has as a factor, but for those in these names."""
    found: Exact = 1
    for side, polynomial in ((1, numerator_of(value)), (-1, denominator_of(value))) if value else ():
        _, shared, _ = content_of(polynomial)
        constants = tuple((g, e) for g, e in shared if _is_a_constant(g, but))
        found *= power(value_of(constants), side)
    return found


def _is_a_constant(generator: Generator, but: Collection[str]) -> bool:
    is_in_line = isinstance(generator, Named) and not generator.is_shown and not has_roots(generator.value)
    return (is_in_line or isinstance(generator, Symbol | Root)) and symbols_under(generator).isdisjoint(but)
