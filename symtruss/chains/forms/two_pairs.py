"""This module multiplies out a law with two pairs of roots, if all its values of g lie near one index e.

Its determinants are then sums of the products λ^(±e) μ^(±e) and a constant. Those five sequences are spanned by the
shifts of the Casoratian D(e) = g(e)² - g(e - 1) g(e + 1), and a few shifts mostly do. Where they do not,
W(e) = g(e) g(e + 1) - g(e - 1) g(e + 2) between them spares a divisor, which is zero at some proportions.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import combinations
from math import prod

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.decays import has_roots
from symtruss.algebra.elimination import Elimination, Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental, casoratian, fundamental, fundamentals_in
from symtruss.algebra.generators import Generator
from symtruss.algebra.inspection import factored, whole
from symtruss.algebra.makeup import bulk, size
from symtruss.algebra.opaque import collected_by, named, replace_generators
from symtruss.algebra.polynomials import degree, denominator_of
from symtruss.algebra.rewriting import unnamed
from symtruss.algebra.surd import divide, power
from symtruss.chains.forms.terms import Summand, rational_summands, total

REACH = 3  # shifts to either side, among which the shortest are chosen
SAMPLES = range(-4, 5)  # values of e, enough to fix any sum of products of two values of g
DIMENSION = 5  # of the sums of products
SHORT = 12  # the bulk of a sum in D that needs no W
LONGEST = 3000  # terms of a law that is multiplied out


def in_casoratians(form: Exact, variables: Iterable[str]) -> list[Summand] | None:
    """Gives the law as a rational part and one fraction, or None unless it is of this kind."""
    first, *others = held = fundamentals_in(form)
    if not first.root.side or any(x.root != first.root or whole(x.index - first.index) is None for x in others):
        return None
    if size(value := unnamed(form)) > LONGEST:
        return None
    middle = sorted(held, key=lambda x: whole(x.index - first.index) or 0)[len(held) // 2]
    below = prod(power(x, -e) for x, e in factored(divide(1, denominator_of(value)))[1] if has_roots(x))
    sequences = _Sequences(middle)
    tops, bottoms = _by_degree(value * below), _by_degree(below)
    if tops.keys() - {0, 1, 2} or bottoms.keys() - {0, 2}:
        return None
    denominator = sequences.of_degree_two(bottoms.get(0, 0) + bottoms.get(2, 0))
    # A multiple of the denominator may leave the fraction, as the rational part.
    numerator = sequences.of_degree_two(tops.get(0, 0) + tops.get(2, 0), always=below)
    linear = sequences.shortest(tops.get(1, 0), [sequences.of_singles])
    if denominator is None or numerator is None or linear is None:
        return None
    rational = rational_summands(numerator.pop(below, 0), variables)
    above, beneath = _sum_of(numerator | linear), _sum_of(denominator)
    constant = prod(power(x, e) for x, e in factored(divide(above, beneath))[1] if not has_roots(x))
    return [*rational, Summand(unnamed(constant), divide(above, beneath * constant))]


def _sum_of(multiples: dict[Exact, Exact]) -> Exact:
    """Adds up over one denominator, which stands outside."""
    below = common_denominator(multiples.values())
    return divide(total(Summand(x * below, key) for key, x in multiples.items()), named(below))


def _bulk(multiples: dict[Exact, Exact]) -> int:
    return sum(map(bulk, multiples.values()))


def _by_degree(polynomial: Exact) -> dict[int, Exact]:
    """Parts a polynomial by its degree in the values of g."""
    parts: dict[int, Exact] = {}
    for monomial, x in collected_by(polynomial, lambda generator: isinstance(generator, Fundamental)).items():
        parts[degree(monomial)] = parts.get(degree(monomial), 0) + monomial * x
    return parts


class _Sequences:
    """This compares polynomials in the values of g near one index, as sequences in that index."""

    def __init__(self, middle: Fundamental) -> None:
        self._middle, shifts = middle, sorted(range(-REACH, REACH + 1), key=abs)
        self.of_singles = [fundamental(middle.index + k, middle.root) for k in shifts]
        self.of_products = [1, *(casoratian(middle.index + k, middle.root) for k in shifts)]
        self._in_turn = [casoratian(middle.index + k, middle.root, gap) for k in sorted(shifts) for gap in (0, 1)]
        self._values = cache(self._values_of)

    def of_degree_two(self, target: Exact, always: Exact = 0) -> dict[Exact, Exact] | None:
        """Writes the target in D, or in a few neighbours among D and W if that is clearly shorter."""
        if (plain := self.shortest(target, [self.of_products], always)) is None or _bulk(plain) <= SHORT:
            return plain
        windows = [[1, *self._in_turn[k : k + DIMENSION]] for k in range(1, len(self._in_turn) - DIMENSION)]
        mixed = self.shortest(target, windows, always)
        return mixed if mixed is not None and _bulk(mixed) < _bulk(plain) else plain

    def shortest(self, target: Exact, groups: list[list[Exact]], always: Exact = 0) -> dict[Exact, Exact] | None:
        """Writes the target as the shortest sum of multiples from one group, or gives None if it is no such sum."""
        groups = [[always, *group] for group in groups] if always else groups
        choices = list(dict.fromkeys(x for group in groups for x in group))
        columns = [self._values(x) for x in (*choices, target)]
        equations = Elimination(columns, len(SAMPLES), range(len(columns)), in_turn=True)
        if len(choices) not in equations.free_columns:
            return None
        # The coordinates of each sequence in the first independent ones are far shorter than its values.
        *coordinates, right = map(equations.solve, columns)
        column_of, options = dict(zip(choices, coordinates)), []
        for chosen in dict.fromkeys(x for group in groups for x in combinations(group, equations.rank)):
            basis = Elimination([column_of[x] for x in chosen], len(choices))
            if not basis.free_columns:
                options.append({chosen[k]: x for k, x in basis.solve(right).items()})
        return min(options, key=_bulk, default=None)

    def _values_of(self, polynomial: Exact) -> Vector:
        middle, polynomial = self._middle, unnamed(polynomial)

        def at(index: int) -> Exact:
            values: dict[Generator, Exact] = {
                g: fundamental(g.index - middle.index + index, g.root) for g in fundamentals_in(polynomial)
            }
            return replace_generators(polynomial, values.get)

        return {row: x for row, index in enumerate(SAMPLES) if (x := at(index))}
