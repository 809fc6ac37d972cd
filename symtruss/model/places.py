"""Keeps what is asked of the places of loads and results inside members, which may hold symbols.

A place must lie within its member. Where that is not evident it is assumed, and the result states it. Where it is not
evident which of two places comes first, the result holds an absolute value, and so is right for either order.
"""

from dataclasses import dataclass, field

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import factored, sign, symbols_in
from symtruss.algebra.makeup import content_of
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import denominator_of, monomials
from symtruss.algebra.roots import absolute
from symtruss.algebra.surd import divide


@dataclass
class Places:
    """Each field is an ordered set. They hold what is evident too, since it may not be so at other counts."""

    ranges: dict[Exact, None] = field(default_factory=dict)  # values that must not be negative
    orders: dict[Exact, None] = field(default_factory=dict)  # distances from a load to the result
    jumps: dict[Exact, None] = field(default_factory=dict)  # values at whose zeros the result has none, or jumps

    projections: dict[Exact, None] = field(default_factory=dict)  # spans along an axis, of which a load takes the size

    def __bool__(self) -> bool:
        return bool(self.ranges or self.orders or self.jumps)

    @property
    def assumed(self) -> list[Exact]:
        """Gives the polynomials that are taken not to be negative, although that is not evident."""
        return list(dict.fromkeys(plainest(x) for x in self.ranges if sign(x) is None))

    @property
    def apart(self) -> list[Exact]:
        """Gives the squares that are taken to be positive."""
        return list(dict.fromkeys(plainest(x) * plainest(x) for x in self.jumps if sign(x) is None))

    def assume(self, margin: Exact) -> bool:
        """Notes that this must not be negative, and tells whether that can be so."""
        if self.side(margin) == -1:
            return False
        self.ranges[margin] = None
        return True

    def side(self, value: Exact) -> int | None:
        """Gives 1 if it is nowhere negative under the assumptions, -1 if nowhere positive, 0 for zero, else None."""
        if (evident := sign(value)) is not None or not symbols_in(value):
            return evident
        scale, factors = factored(as_opaque(value))
        found = sign(scale) or 0
        for factor in (factor for factor, exponent in factors if exponent % 2):
            found *= next((way for way in (1, -1) if self._is_implied(way * factor)), 0)
        return found or None

    def _is_implied(self, polynomial: Exact) -> bool:
        """Tells whether it is positive but for a multiple of one assumption."""
        terms, rests = dict(monomials(polynomial)), [polynomial]
        for assumed in self.assumed:
            shares = (terms.get(monomial, 0) / c for monomial, c in monomials(assumed))
            rests += [polynomial - assumed * share for share in shares if share > 0]
        return any(sign(as_radicals(rest)) in (0, 1) for rest in rests)

    def step(self, distance: Exact) -> Exact:
        """Gives Heaviside's step, which is 1 from zero on."""
        side = self.side(distance)
        return divide(distance + absolute(distance), 2 * distance) if side is None else int(side >= 0)


def plainest(value: Exact) -> Exact:
    """Gives a polynomial of the same sign."""
    value = as_opaque(value)
    below = denominator_of(value)
    above = value * below * (sign(as_radicals(below)) or below)
    return above and divide(above, abs(content_of(above)[0]))
