"""Defines a patch, which is the part of a region in one class of residues, and finds the signs of values over it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from math import lcm

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import factored, sign, symbols_in
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import divide
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Bound, Point, Region, contains, implies, is_empty, simplified, tightened
from symtruss.piecewise.signs import sign_over
from symtruss.piecewise.space import Space
from symtruss.sequences.law import Residues, residues_of


@dataclass(frozen=True)
class Patch:
    """A patch is the whole points of a region that have these residues, by the period of each variable."""

    space: Space
    region: Region
    periods: tuple[int, ...]
    residues: Residues

    def contains(self, point: Point) -> bool:
        """Tells whether it holds the point with these values of the variables."""
        return residues_of(point, self.periods) == self.residues and contains(self.region, self.space.extended(point))

    @cached_property
    def is_empty(self) -> bool:
        """Tells whether it evidently has no point."""
        steps = self.periods + (1,) * len(self.space.axes)
        scaled = (
            tightened([x * p for x, p in zip(each.slopes, steps)], each.at(self.residues)) for each in self.region
        )
        return is_empty(self.region) or is_empty(frozenset(scaled))

    def within(self, bounds: Iterable[Bound]) -> Patch:
        """Gives the part that meets further bounds."""
        return replace(self, region=self.region.union(bounds))

    def outside(self, region: Iterable[Bound]) -> Iterator[Patch]:
        """Goes through patches that part between them what is not in a region."""
        rest = self
        for bound in sorted(region):
            if not (part := rest.within([bound.opposite()])).is_empty:
                yield part
                rest = rest.within([bound])

    def shared_with(self, other: Patch) -> list[Patch]:
        """Gives the points that are in both, as one patch or none."""
        parts = self.within(other.region).classes(other.periods)
        return [part for part in parts if residues_of(part.residues, other.periods) == other.residues]

    def halves(self, bound: Bound) -> list[Patch]:
        """Cuts it along a bound."""
        return [part for x in (bound, bound.opposite()) if not (part := self.within([x])).is_empty]

    def classes(self, periods: Iterable[int]) -> list[Patch]:
        """Cuts it into classes of residues, by periods that are multiples of these and of its own."""
        longer = tuple(map(lcm, self.periods, periods))
        residues = product(*(range(r, new, old) for r, old, new in zip(self.residues, self.periods, longer)))
        return [part for each in residues if not (part := replace(self, periods=longer, residues=each)).is_empty]

    @cached_property
    def pins(self) -> dict[str, Exact]:
        """Gives each variable that the region fixes, in terms of those before it."""
        space, found = self.space, dict[str, Exact]()
        for bound in sorted(self.region, key=lambda each: (space.last_variable(each), each)):
            if space.is_plain(bound) and any(bound.slopes) and implies(self.region, bound.mirrored()):
                margin = substituted(space.margin(bound), found)
                if name := next((x for x in reversed(space.names) if x in symbols_in(margin)), None):
                    rest = substituted(margin, {name: 0})
                    value = {name: divide(-rest * symbol(name), margin - rest)}
                    found = {other: substituted(x, value) for other, x in found.items()} | value
        return found

    def settled(self, value: Exact) -> Exact:
        """Gives a value without the variables that the region fixes. Raises ZeroDivisionError if it has none there."""
        return as_opaque(substituted(value, self.pins)) if self.pins else value

    def sign(self, value: Exact) -> int | None:
        """Gives the sign throughout for all positive symbols, zeros apart, or None if it is not evident."""
        scale, factors = factored(as_opaque(self.settled(value)))
        found = sign(scale) or 0
        for factor, exponent in factors:
            if exponent % 2 and not (found := found * (_side(factor, self.region, self.space) or 0)):
                return None
        return found

    def is_never_zero(self, factor: Exact) -> bool:
        """Tells whether a factor is evidently not zero anywhere, as one is that is positive with all its variables."""
        names = [name for name in self.space.names if name in symbols_in(factor)]
        floors = (self.space.bound(symbol(name) - 1) for name in names)
        return bool(sign(factor)) and all(bound and implies(self.region, bound) for bound in floors)

    def cuts(self, value: Exact) -> list[Bound]:
        """Lists the planes within the region at which a linear factor of a value turns its sign."""
        factors = (x for x, exponent in factored(as_opaque(self.settled(value)))[1] if exponent % 2)
        bounds = (self.space.bound(x) for x in factors if _side(x, self.region, self.space) is None)
        return [bound for bound in bounds if bound and self.space.is_plain(bound)]

    def simplified(self) -> Patch:
        """Gives the same without the bounds that the others imply."""
        return replace(self, region=simplified(self.region))


@lru_cache(maxsize=20_000)
def _side(factor: Exact, region: Region, space: Space) -> int | None:
    for side in (1, -1):
        if (bound := space.bound(side * factor)) and implies(region, bound):
            return side
    return sign_over(factor, simplified(region), space) if space.bound(factor) is None else None


def patches_of(piece: Piece, space: Space, given: Region) -> Iterator[tuple[Patch, Exact]]:
    """Goes through the classes of a piece, each with its closed form."""
    for residues, form in piece.law.branches.items():
        if not (patch := Patch(space, piece.region | given, piece.law.periods, residues)).is_empty:
            yield patch, form
