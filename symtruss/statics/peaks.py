"""Finds the extreme bending moment, shear force or deflection along the members, and where it is.

Between the places of its loads, each is a polynomial in the distance. So it is greatest at such a place, or where
its slope vanishes.
"""

from collections.abc import Iterator
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from symtruss.algebra.algebraic import real_zeros, value_at
from symtruss.algebra.combination import merged
from symtruss.algebra.elimination import Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.rational_function import variable
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power
from symtruss.algebra.univariate import coefficients
from symtruss.errors import InputError, LimitError, NotExact
from symtruss.model.distance import is_polynomial_in
from symtruss.model.results import BendingMoment, Peak, Shear
from symtruss.model.structure import square
from symtruss.statics.analysis import Analysis
from symtruss.statics.cuts import Cut

SHARE = Symbol("the share of the length")  # no symbol of a user can have this name


class Site(NamedTuple):
    """A site is a point inside a member."""

    member: int
    at: Exact  # the distance from its start


def peaks_of(analysis: Analysis, result: Peak) -> tuple[Exact, list[Site]]:
    """Gives the extreme value and all its sites. Raises LimitError if they depend on the values of symbols."""
    search, candidates = _Search(analysis, result), dict[Exact, list[Site]]()
    for number, member in enumerate(analysis.structure.members):
        if result.covers(member.section.group) and (result.along or analysis.equilibrium.element_of(number).bends):
            for value, at in search.candidates(number):
                candidates.setdefault(value, []).append(Site(number, at))
    kept: list[Exact] = []
    for value in candidates:
        if not any(search.outweighs(other, value) for other in kept):
            kept = [*(other for other in kept if not search.outweighs(value, other)), value]
    if len(kept) > 1:
        raise _undecided()
    return with_opaque_lengths(kept[0]), list(dict.fromkeys(candidates[kept[0]]))


def _undecided() -> LimitError:
    return LimitError("where the extreme lies depends on the values of the symbols; give them with --set")


class _Search:
    def __init__(self, analysis: Analysis, result: Peak) -> None:
        self.analysis, self.along, self.places = analysis, result.along, analysis.structure.places
        self.result, self.unknowns = result, merged(analysis.forces)

    @cached_property
    def motion(self) -> Vector:
        return self.analysis.motion(self.analysis.forces, self.analysis.imposed)

    def _order(self, first: Exact, second: Exact) -> int:
        if (side := self.places.side(first - second)) is None:
            raise _undecided()
        return side

    def outweighs(self, first: Exact, second: Exact) -> bool:
        """Tells whether the first is evidently no less extreme. Of two of one size, the positive one wins."""
        if self.result.side:
            return self.places.side(first - second) in (0, self.result.side)
        own, other = self.places.side(first), self.places.side(second)
        if own is None or other is None:
            return False
        excess = self.places.side(own * first - other * second)
        return own >= other if excess == 0 else excess == 1

    def candidates(self, member: int) -> Iterator[tuple[Exact, Exact]]:
        """Goes through the values at which the extreme of one member may lie, each with its distance."""
        cut = Cut(self.analysis, self.analysis.structure.members[member][:2], member)
        length = cut.beam.length
        shares = {0, 1, *(divide(term.place, length) for term in (*cut.beam.loads, *cut.beam.free))}
        ordered = sorted(shares, key=cmp_to_key(self._order))
        for number, (first, last) in enumerate(pairwise(ordered), 1):
            passed = {share * length for share in ordered[:number]}
            weights = self._polynomial(cut, passed)
            slope = [k * x for k, x in enumerate(weights)][1:]
            zeros = [] if self._keeps_its_sign(slope, first, last) else real_zeros(slope)
            if zeros is None:
                raise _undecided()
            for share in (first, last, *(x for x in zeros if self._is_between(first, x, last))):
                yield value_at(weights, share), value_at([0, length], share)

    def _keeps_its_sign(self, weights: list[Exact], first: Exact, last: Exact) -> bool:
        """Applies Descartes' rule of signs, once the interval has been mapped onto all positive numbers."""
        x = variable(SHARE)
        mapped = sum(w * power(first + last * x, k) * power(1 + x, len(weights) - 1 - k) for k, w in enumerate(weights))
        sides = {self.places.side(each) for each in coefficients(mapped, SHARE)} - {0}
        return sides <= {1} or sides <= {-1}

    def _is_between(self, first: Exact, share: Exact, last: Exact) -> bool:
        sides = self.places.side(share - first), self.places.side(last - share)
        if -1 not in sides and None in sides:
            raise _undecided()
        return sides == (1, 1)

    def _polynomial(self, cut: Cut, passed: set[Exact]) -> list[Exact]:
        """Gives the coefficients of the value in the share of the length, just past these places of loads."""
        analysis, x = self.analysis, variable(SHARE) * cut.beam.length
        if self.along is None:
            kind = Shear if self.result.extreme == "shear" else BendingMoment
            weights, value = cut.force(kind, x, lambda place: int(place in passed))
            if not analysis.determines(weights):
                raise InputError(f"rigid members leave the {kind.name} undetermined; give them a finite stiffness")
        else:
            motion = cut.motion(x, self.along, lambda place: int(place in passed))
            weights, value = motion.all_weights, sum(motion.own.values()) + dot(motion.rows, self.motion)
        value = divide(value + dot(weights, self.unknowns), sqrt(square(self.along or (1,))))
        if not is_polynomial_in(SHARE, value):
            raise NotExact(
                "where the section varies, the place of the greatest deflection has no exact form; ask for the "
                "displacement `at` a place, or plot that over the place"
            )
        return coefficients(value, SHARE)
