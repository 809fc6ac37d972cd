"""This module finds what a law with two pairs of roots tends to as a count grows, in real numbers.

Each g(e) whose index grows is written in the powers of λ and μ. What lasts is symmetric in λ and μ, and so a
function of their sum s and their product p, which are real. The recurrence is (x² - sx + p)(x² - sx/p + 1/p), so

    s (1 + 1/p) = 2(t₁ + t₂),    (p + 1/p)/2 = t₁t₂ ± √((t₁² - 1)(t₂² - 1)),  with the sign of t₁t₂.

A power that is left, to a position or to the count, is written as λᵏ = λ h(k) - p h(k - 1). The solution
h(k) = (λᵏ - μᵏ)/(λ - μ) dies away, and is real too.
"""

from collections.abc import Mapping
from functools import cache
from math import prod
from typing import NamedTuple

from flint import fmpq

from symtruss.algebra.decays import Decay, decay, decays_in, has_roots
from symtruss.algebra.division import long_division
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental, fundamentals_in, roots_of
from symtruss.algebra.generators import Generator, Named, Symbol
from symtruss.algebra.inspection import enclose, scale_of, sign, symbols_in, symbols_under, whole
from symtruss.algebra.makeup import partial_derivative
from symtruss.algebra.opaque import as_opaque, as_radicals, collected_by, named, power_generator, replace_generators
from symtruss.algebra.polynomials import coefficients_in, degree, denominator_of
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.roots import root_generator, sqrt
from symtruss.algebra.surd import divide, power
from symtruss.errors import LimitError, NoClosedFormError

BITS, LARGE = 2000, 1009
SUM = Symbol("the sum")  # no symbol of a user can have such a name


class Lasting(NamedTuple):
    """This is what lasts of a law, or else, if it `dies_away`, its slowest terms."""

    value: Exact
    dies_away: bool


def far_from_the_ends(form: Exact, count: str, values: Mapping[str, Exact]) -> Lasting:
    """Lets the count grow, while the positions stay. `values` of the symbols tell the sign of t₁t₂.

    Raises NoClosedFormError.
    """
    roots = sorted({each.root for each in fundamentals_in(form) if count in symbols_in(each.index)})
    recurrences = {root: _Recurrence(root, count) for root in roots}

    @cache
    def growing(generator: Generator) -> Exact | None:
        if count not in symbols_under(generator) and has_roots(variable(generator)):
            return None
        if isinstance(generator, Fundamental):
            return recurrences[generator.root].in_powers(generator.index)
        return replace_generators(generator.value, growing) if isinstance(generator, Named) else None

    small = [name for each in recurrences.values() for name in each.powers(count)]
    try:
        grown = replace_generators(form, growing)
    except LimitError:
        raise NoClosedFormError(
            "no limit found: the formula is too long to expand; giving its symbols values with --set may help, "
            f"and `table` gives its values at large {count}"
        ) from None
    example = {**values, count: LARGE}
    for each in recurrences.values():
        example |= each.example(values)
    above, below = (_lowest_terms(x, small, example) for x in (grown * denominator_of(grown), denominator_of(grown)))
    value = divide(above, below)
    if symbols_in(denominator_of(value)) & {*small}:
        raise NoClosedFormError("no limit found: the roots of its cells hide what lasts")
    # The terms of the lowest degree are the largest only if each root has one to itself.
    if (dies_away := bool(symbols_in(value) & {*small})) and (small[2:] or not substituted(value, {small[0]: 0})):
        raise NoClosedFormError("no leading term found: the result tends to 0, by the powers of several roots")
    for each in recurrences.values():
        value = each.in_real_terms(value, values)
    return Lasting(value, dies_away)


def _lowest_terms(polynomial: Exact, powers: list[str], example: Mapping[str, Exact]) -> Exact:
    """Keeps the terms of the lowest degree in the powers, but for those that the equation of the roots makes zero."""
    by_degree: dict[int, dict[Exact, Exact]] = {}
    for monomial, x in collected_by(polynomial, lambda generator: generator.name in powers).items():
        by_degree.setdefault(degree(monomial), {})[monomial] = x
    lowest = (sum(key * x for key, x in by_degree[k].items() if not _vanishes(x, example)) for k in sorted(by_degree))
    return next(filter(None, lowest), 0)


def _vanishes(value: Exact, example: Mapping[str, Exact]) -> bool:
    """Tests at unrelated values. An interval holds only the real part, so the value is also turned by each root."""
    number = substituted(value, example)
    turned = (number * variable(root) for root in decays_in(number))
    return all(enclose(x, {}, BITS).contains(0) for x in (number, *turned))


class _Recurrence:
    """The roots of one recurrence, and their powers to each whole variable, are symbols for a while."""

    def __init__(self, root: Decay, count: str) -> None:
        self._root, self._count, self._variables = root, count, set[str]()
        self._names = [f"root {k} of {root.name}" for k in range(len(roots_of(root)))]

    def powers(self, whole_variable: str) -> list[str]:
        """Names the power of each root to a count or a position."""
        return [f"{name} to {whole_variable}" for name in self._names]

    def in_powers(self, index: Exact) -> Exact:
        """Writes g(index) in its symbols."""
        slopes = {name: whole(partial_derivative(index, Symbol(name))) or 0 for name in symbols_in(index)}
        constant = whole(substituted(index, dict.fromkeys(slopes, 0)))
        if constant is None or not all(slopes.values()) or slopes[self._count] < 0:
            raise NoClosedFormError("no limit found: the formula goes by classes of the count")
        self._variables |= slopes.keys()
        roots, terms = list(map(symbol, self._names)), []
        for k, root in enumerate(roots):
            rising = prod(power(symbol(self.powers(name)[k]), -slope) for name, slope in slopes.items())
            rising *= power(root, -constant)
            terms.append(divide(rising - divide(1, rising), divide(1, root) - root))
        if len(roots) == 1:
            return terms[0]
        first, second = (root + divide(1, root) for root in roots)
        return divide(terms[0] - terms[1], first - second)

    def example(self, values: Mapping[str, Exact]) -> dict[str, Exact]:
        """Gives what its symbols stand for at these values, but for the powers to the count."""
        roots = [substituted(root, values) for root in roots_of(self._root)]
        found = dict(zip(self._names, roots))
        for name in self._variables - {self._count}:
            found |= {own: power(root, whole(values[name]) or 0) for own, root in zip(self.powers(name), roots)}
        return found

    def in_real_terms(self, value: Exact, values: Mapping[str, Exact]) -> Exact:
        """Puts real quantities in place of its symbols."""
        root, true_roots = self._root, roots_of(self._root)
        if not root.side:
            own = {self.powers(name)[0]: power_generator(true_roots[0], symbol(name)) for name in self._variables}
            return substituted(value, own | {self._names[0]: true_roots[0]})

        def dying(index: Exact) -> Exact:
            first, second = (power_generator(each, index) for each in true_roots)
            return named(divide(first - second, true_roots[0] - true_roots[1]), is_shown=True)

        roots = list(map(symbol, self._names))
        for name in self._variables:
            at, before = dying(symbol(name)), dying(symbol(name) - 1) * prod(roots)
            value = substituted(value, {own: at * x - before for own, x in zip(self.powers(name), roots)})
        product = symbol(f"product of {root.name}")
        value = _in_sum_and_product(value, self._names, divide(4 * root.mean, 1 + divide(1, product)), product)
        return substituted(value, {min(symbols_in(product)): _product_of_roots(root, values)})


def _in_sum_and_product(value: Exact, roots: list[str], total: Exact, product: Exact) -> Exact:
    """Rewrites a function that is symmetric in the two roots, as the remainder of each side by x² - sx + p."""
    (first, second), unknown = roots, variable(SUM)
    sides = []
    for side in (value * denominator_of(value), denominator_of(value)):
        coefficients = coefficients_in(Symbol(first), substituted(side, {second: unknown - symbol(first)}))
        sides.append(long_division(coefficients, [product, -unknown, 1]).remainder[0])
    return substituted(divide(*sides), {SUM.name: total})


def _product_of_roots(root: Decay, values: Mapping[str, Exact]) -> Exact:
    means = root.mean * root.mean - root.spread  # t₁t₂, which is never zero, as no root has the size 1
    radicand = power(means + 1, 2) - 4 * root.mean * root.mean
    side = 1 if enclose(means, values) > 0 else -1
    if not symbols_under(root):
        return decay(as_opaque(means + side * sqrt(as_radicals(radicand))))
    scale = denominator_of(root.mean) * int(fmpq(scale_of(root.mean)).q)  # which clears the fractions under the root
    scale = scale if sign(scale) == 1 else 1
    t = means + side * divide(variable(root_generator(radicand * scale * scale)), scale)
    return decay(named(t, is_shown=True))
