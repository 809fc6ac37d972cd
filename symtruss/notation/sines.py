"""Spells a rational function of tangents in sines and cosines, as shortly as its factors and groupings allow.

A polynomial of degree d in t = tan x, times cosᵈ x, is a sum of sines and cosines of multiples of x. So a value goes
with a power of each angle's cosine, and every factor takes its share of that.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations
from math import prod
from typing import NamedTuple

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Symbol
from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import collected_by
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import divide, power
from symtruss.deadline import require_time
from symtruss.notation.spelling import spell
from symtruss.notation.tree import ONE, Negative, Node, add, call, multiply, number, raised, width

LONGEST_SEARCHED = 250  # terms of a polynomial that is grouped in every way
MOST_SEARCHES = 100  # for the best grouping; with many symbols there is no end of them
Powers = tuple[int, ...]  # of the cosine of each angle
Harmonic = tuple[int, str]  # the multiple of the angle, and "cos" or "sin"


@dataclass(frozen=True)
class Angle(Node):
    """This stands for an angle until it is known what that will be called."""

    value: Exact


class Scaled(NamedTuple):
    """This is a rational number times a tree."""

    scale: fmpq
    node: Node

    @property
    def tree(self) -> Node:
        """Gives the two as one."""
        return multiply(number(self.scale), self.node)


class _Factor(NamedTuple):
    """This is a polynomial with rational coefficients in one tangent, times the cosine to the `degree`."""

    polynomial: Exact
    degree: int


class SineSpeller:
    """Each of the `tangents` is a symbol that stands for the tangent of its angle."""

    def __init__(self, tangents: Mapping[Generator, Exact], counts: Sequence[str]) -> None:
        self.tangents, self.angles, self.counts = list(tangents), list(tangents.values()), counts
        self._searches = 0
        self._product, self._sum, self._leaf = cache(self._as_product), cache(self._as_sum), cache(self._as_leaf)

    def spelled(self, value: Exact) -> Node:
        """Gives the shortest tree that it finds for a value."""
        return self._best(value, (0,) * len(self.tangents)).tree

    def _best(self, value: Exact, powers: Powers) -> Scaled:
        """Takes the product of its factors, or a sum into whose terms the other factors have been multiplied."""
        options = [self._product(value, powers)]
        factors = factored(value)[1]
        brackets = [x for x, exponent in factors if exponent == 1 and size(x) > 1 and not self._is_leaf(x)]
        if len(brackets) == 1 and generators(value) & {*self.tangents}:
            plain = [(x, e) for x, e in factors if size(x) == 1 and not generators(x) & {*self.tangents}]
            outside = _product_of([(x, e) for x, e in plain if not {g.name for g in generators(x)} & {*self.counts}])
            if inside := self._sum(divide(value, outside), powers):
                options.append(Scaled(inside.scale, multiply(spell(outside, self.counts), inside.node)))
        return min(options, key=lambda option: width(option.tree))

    def _is_leaf(self, polynomial: Exact) -> bool:
        return len(held := generators(polynomial)) == 1 and held <= {*self.tangents}

    def _degrees(self, polynomial: Exact) -> Powers:
        return tuple(len(coefficients_in(tangent, polynomial)) - 1 for tangent in self.tangents)

    def _as_product(self, value: Exact, powers: Powers) -> Scaled:
        require_time()
        scale, factors = factored(value)
        left, parts = list(powers), list[tuple[Scaled, int]]()
        leaves: list[dict[_Factor, int]] = [{} for _ in self.tangents]
        for factor, exponent in factors:
            degrees = self._degrees(factor)
            left = [x - exponent * degree for x, degree in zip(left, degrees)]
            if self._is_leaf(factor):
                place = degrees.index(max(degrees))
                if factor != 1 + power(variable(self.tangents[place]), 2):  # which with its cosines is 1
                    leaves[place][_Factor(factor, max(degrees))] = exponent
            elif any(degrees):
                parts.append((self._sum(factor, degrees) or Scaled(fmpq(1), ONE), exponent))
        for place, own in enumerate(leaves):
            own |= {_Factor(1, 1): left[place]} if left[place] else {}
            parts += [(self._leaf(place, x), exponent) for x, exponent in self._merged(place, own).items()]
        plain = _product_of([(x, e) for x, e in factors if not any(self._degrees(x))])
        scale = reduce(lambda total, part: total * part[0].scale ** part[1], parts, fmpq(scale))
        nodes = sorted((raised(part.node, exponent) for part, exponent in parts), key=width)
        return _signed(scale, multiply(spell(plain, self.counts), *nodes))

    def _merged(self, place: int, leaves: dict[_Factor, int]) -> dict[_Factor, int]:
        """Multiplies factors together while that shortens them, as sin x cos x becomes sin 2x."""

        def cost(option: dict[_Factor, int]) -> float:
            return sum(self._cost(place, x) + (abs(exponent) > 1) for x, exponent in option.items())

        options = [leaves]
        for (first, one), (second, other) in combinations(leaves.items(), 2):
            if one * other > 0:
                shared, both = min(one, other, key=abs), _Factor(first[0] * second[0], first.degree + second.degree)
                option = leaves | {first: one - shared, second: other - shared, both: leaves.get(both, 0) + shared}
                options.append({x: exponent for x, exponent in option.items() if exponent})
        best = min(options, key=cost)
        return leaves if best is leaves else self._merged(place, best)

    def _cost(self, place: int, factor: _Factor) -> float:
        """Half an angle reads worse than a whole one."""
        return width(self._leaf(place, factor).node) + 2 * (factor.degree % 2) + 1

    def _as_leaf(self, place: int, factor: _Factor) -> Scaled:
        waves = _harmonics(self.tangents[place], *factor)
        return _added([Scaled(fmpq(x), self._wave(place, key)) for key, x in waves.items()])  # type: ignore[arg-type]

    def _wave(self, place: int, harmonic: Harmonic) -> Node:
        multiple, function = harmonic
        return call(function, Angle(self.angles[place] * multiple)) if multiple else ONE

    def _as_sum(self, value: Exact, powers: Powers) -> Scaled | None:
        """Gives the shortest of the ways to group the terms above the line, if there are two groups in any."""
        options = (_added(terms) for terms in self._groupings(value, powers) if len(terms) > 1 or size(value) > 1)
        self._searches += 1
        if size(value) > LONGEST_SEARCHED or self._searches > MOST_SEARCHES:
            return next(options, None)
        return min(options, key=lambda option: width(option.tree), default=None)

    def _groupings(self, value: Exact, powers: Powers) -> Iterator[list[Scaled]]:
        below = denominator_of(value)
        above = value * below
        bracket = max((x for x, exponent in factored(above)[1] if exponent == 1 and not self._is_leaf(x)), key=size)
        rest, above = divide(above, bracket), bracket
        others = sorted(generators(above) - {*self.tangents}, key=lambda g: (g.name not in self.counts, g))
        met: list[list[Exact]] = []
        for chosen in ({*others}, *({each} for each in others)):
            if self._searches > MOST_SEARCHES and met:
                break
            for parts in _parted(above, chosen, self.counts):
                if len(parts) > 1 and parts not in met:
                    met.append(parts)
                    yield [self._best(divide(part * rest, below), powers) for part in parts]
        for place, tangent in enumerate(self.tangents):
            if 0 < self._degrees(above * rest)[place] <= powers[place] and tangent not in generators(below):
                left = (*powers[:place], 0, *powers[place + 1 :])
                waves = _harmonics(tangent, above * rest, powers[place]).items()
                terms = ((self._best(divide(x, below), left), self._wave(place, key)) for key, x in waves)
                yield [Scaled(term.scale, multiply(term.node, wave)) for term, wave in terms]


def _parted(polynomial: Exact, chosen: set[Generator], counts: Sequence[str]) -> Iterator[list[Exact]]:
    """Parts a polynomial by the powers of some generators. For a count n, those of n - 1 may do better."""
    yield [monomial * x for monomial, x in collected_by(polynomial, chosen.__contains__).items()]
    for count in (g for g in chosen if isinstance(g, Symbol) and g.name in counts and len(chosen) == 1):
        ahead = substituted(polynomial, {count.name: variable(count) + 1})
        parts = collected_by(ahead, chosen.__contains__).items()
        yield [substituted(monomial, {count.name: variable(count) - 1}) * x for monomial, x in parts]


def _harmonics(tangent: Generator, polynomial: Exact, degree: int) -> dict[Harmonic, Exact]:
    """Gives the amplitudes of a polynomial in tan x, times the cosine to this degree."""
    found: dict[Harmonic, Exact] = {}
    for sines, coefficient in enumerate(coefficients_in(tangent, polynomial)):
        for key, share in _of_monomial(sines, degree - sines).items() if coefficient else ():
            found[key] = found.get(key, 0) + coefficient * share
    return {key: found[key] for key in sorted(found) if found[key]}


@cache
def _of_monomial(sines: int, cosines: int) -> dict[Harmonic, fmpq]:
    """Writes a product of powers of sin x and cos x as a sum, by the product formulas."""
    if not sines + cosines:
        return {(0, "cos"): fmpq(1)}
    found: dict[Harmonic, fmpq] = {}
    for (multiple, function), share in _of_monomial(sines - (not cosines), cosines - bool(cosines)).items():
        result = function if cosines else {"cos": "sin", "sin": "cos"}[function]
        for way in (1, -1):
            side = 1 if cosines else way if function == "cos" else -way
            side *= -1 if result == "sin" and multiple + way < 0 else 1
            if multiple + way or result == "cos":
                key = abs(multiple + way), result
                found[key] = found.get(key, fmpq(0)) + share * side / 2
    return found


def _product_of(factors: Sequence[tuple[Exact, int]]) -> Exact:
    return prod((power(*factor) for factor in factors), start=1)


def _signed(scale: fmpq, node: Node) -> Scaled:
    return Scaled(-scale, node.operand) if isinstance(node, Negative) else Scaled(scale, node)


def _added(terms: list[Scaled]) -> Scaled:
    """Draws out the number that the terms share, and puts positive ones first."""
    common = reduce(fmpq.gcd, (term.scale for term in terms), fmpq(0))
    common *= -1 if 2 * sum(term.scale < 0 for term in terms) > len(terms) else 1
    trees = (Scaled(term.scale / common, term.node).tree for term in terms)
    return Scaled(common, add(*sorted(trees, key=lambda tree: isinstance(tree, Negative))))
