"""This module finds how much there is of each wave. Its small system alone holds the roots and their powers.

What leaves a junction is a multiple of what arrives there, plus what its load sends out: a = S λᴺ a + s, where S is the
scattering matrix of the junctions and N the length of a segment. The entries of S and s get names before that is
solved, since they would swell if they were multiplied out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from math import prod
from typing import NamedTuple

from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import factored
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import named
from symtruss.algebra.surd import divide, power
from symtruss.chains.conditions import Condition, End, Part
from symtruss.chains.modes import shift_coefficients
from symtruss.chains.powers import Powers, combined_power

SHORT = 2  # terms of a value that needs no name

LoadCases = Callable[[Exact], list[Exact]]  # splits a value that depends on the redundants into its load cases


class _Term(NamedTuple):
    """A wave's sequence y is a sum of terms cᵈ λᶜ, with c counted inwards from the outermost value of one end."""

    end: End
    root: Exact
    degree: int

    def share_in(self, at: End, weights: Exact) -> tuple[Exact, Exact]:
        """Gives what the term adds to a sum of values of y, as a coefficient and the exponent of its root."""
        end, inwards = self.end, -self.end.outwards
        if at.segment != end.segment or at.wave is not end.wave:
            return 0, 0
        outermost = end.base + end.wave.order - 1 if end.is_far else end.base
        distance = (at.base - outermost) * inwards
        coefficient = sum(
            x * power(distance + inwards * k, self.degree) * power(self.root, inwards * k)
            for k, x in enumerate(shift_coefficients(weights))
        )
        return coefficient, distance


class Amplitudes:
    """The amplitudes meet the local conditions in each *load case*: under the load, and a unit of each redundant."""

    def __init__(self, conditions: Part, powers: Powers, cases: LoadCases) -> None:
        self._powers = powers
        self._terms = [
            _Term(end, root, degree)
            for end in conditions.ends
            for root, degree in product(end.wave.roots, range(end.wave.multiplicity))
        ]
        leaving, whole_chain = self._matrices(conditions.local)
        values = [cases(row.value) for row in conditions.local]
        self._cases: list[Vector] = []
        for case in range(len(cases(0))):
            sources = leaving.solve({row: each[case] for row, each in enumerate(values) if each[case]})
            amplitudes = whole_chain.solve({k: _abridged(x) for k, x in sources.items()})
            self._cases.append({k: self._named(x) for k, x in amplitudes.items()})

    def _matrices(self, conditions: list[Condition]) -> tuple[Elimination, Elimination]:
        """Gives the weights of the leaving waves in the conditions, and the matrix I - S λᴺ."""
        leaving: list[Vector] = [{} for _ in self._terms]
        arriving: list[Vector] = [{} for _ in self._terms]
        decays: list[Exact] = [0] * len(self._terms)  # along the whole segment
        for (row, condition), (k, term) in product(enumerate(conditions), enumerate(self._terms)):
            for end, weights in condition.weights.items():
                weight, distance = term.share_in(end, weights)
                if weight and end == term.end:
                    leaving[k][row] = weight * self._powers.separated_power(term.root, distance)
                elif weight:
                    arriving[k][row], decays[k] = weight, self._powers.separated_power(term.root, distance)
        junctions = Elimination(leaving, len(conditions))
        columns: list[Vector] = [{k: 1} for k in range(len(decays))]
        for column, incoming, decay in zip(columns, arriving, decays):
            add_multiple(column, decay, {k: _abridged(x) for k, x in junctions.solve(incoming).items()})
        return junctions, Elimination(columns, len(columns))

    def _named(self, amplitude: Exact) -> Exact:
        above, below = self._powers.combined_fraction(amplitude)
        return named(divide(above, _abridged(below)), is_shown=True)

    def values(self, sums: Iterable[tuple[End, Exact]]) -> list[Exact]:
        """Gives the total of some weighted sums of values of the sequences, in each load case."""
        weights: Vector = {}
        for (end, polynomial), (k, term) in product(sums, enumerate(self._terms)):
            weight, distance = term.share_in(end, polynomial)
            if weight:
                times = dict[Exact, int](factored(weight)[1]).get(term.root, 0)  # these join the power
                decay = named(combined_power(term.root, distance + times))
                add_multiple(weights, named(weight * power(term.root, -times)), {k: decay})
        return [dot(weights, amplitudes) for amplitudes in self._cases]


def _abridged(value: Exact) -> Exact:
    """Names the long factors of a value, so that values that differ in a number or a monomial share their name."""
    if size(value) <= SHORT:
        return value
    long = prod(power(factor, exponent) for factor, exponent in factored(value)[1] if size(factor) > 1)
    return divide(value, long) * named(long, is_shown=True)
