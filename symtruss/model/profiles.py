"""Checks a stiffness that varies along a member, and integrates over it.

It works in the share t of the length, from 0 at the member's start to 1 at its end. Members are mostly described by
s/l, so their lengths then drop out.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise

from symtruss.algebra.division import long_division, polynomial_gcd
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import scale_of, sign, symbols_in
from symtruss.algebra.integration import Antiderivative, Limits
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import denominator_of, numerator_of
from symtruss.algebra.rational_function import variable
from symtruss.algebra.signs import irreducible_factors
from symtruss.algebra.surd import Surd, divide, power, reciprocal
from symtruss.algebra.univariate import Polynomial, X, coefficients, derivative, evaluated, monic_factors, plus, times
from symtruss.errors import InputError, LimitError, NotExact
from symtruss.model.distance import DISTANCE, HIGHEST_DEGREE, is_rational_in

NOT_POSITIVE = "vanishes or is negative somewhere along the member"


class Profile:
    """The stiffness is `above`/`below`, two polynomials in t. Errors are worded to follow the name of the stiffness."""

    def __init__(self, stiffness: Exact, length: Exact) -> None:
        if not is_rational_in(DISTANCE, stiffness):
            raise NotExact(
                "cannot be integrated exactly: it must be a polynomial in the distance or a ratio of two, with no "
                "root, `abs` or angle of it; put a node wherever its law changes"
            )
        value = as_opaque(stiffness)
        sides = [coefficients(x, DISTANCE) for x in (numerator_of(value) * scale_of(value), denominator_of(value))]
        if max(map(len, sides)) > HIGHEST_DEGREE + 1:
            raise LimitError(f"has a degree past the limit of {HIGHEST_DEGREE} in the distance")
        # Clearing a denominator of radicals leaves their conjugate on both sides.
        common = polynomial_gcd(*sides) if isinstance(stiffness, Surd) else [1]
        self.above, self.below = (
            [x * power(length, k) for k, x in enumerate(long_division(side, common).quotient)] for side in sides
        )
        self.factors = monic_factors(self.above)
        self._antiderivatives: dict[int, Antiderivative] = {}
        self._moments: dict[tuple[int, Limits], Exact] = {}

    def integral(self, polynomial: Polynomial, limits: Limits = (0, 1)) -> Exact:
        """Integrates a polynomial in t over the stiffness."""
        if limits[0] == limits[1]:
            return 0
        return sum(x * self._moment(degree, limits) for degree, x in enumerate(polynomial) if x)

    def _moment(self, degree: int, limits: Limits) -> Exact:
        if degree not in self._antiderivatives:
            above = times([*[0] * degree, reciprocal(self.above[-1])], self.below)
            self._antiderivatives[degree] = Antiderivative(above, self.factors)
        if (degree, limits) not in self._moments:
            try:
                self._moments[degree, limits] = self._antiderivatives[degree].between(limits)
            except NotExact as cause:
                raise NotExact(f"cannot be integrated exactly: {cause}") from None
        return self._moments[degree, limits]

    @cached_property
    def conditions(self) -> list[Exact]:
        """Gives values that keep it positive if they are, and whose sign is not evident. Raises InputError if it isn't.

        It may become infinite at an end, as a haunch does that is given by its flexibility.
        """
        below = self.below
        for end in (0, 1):
            while not evaluated(below, end):
                below = long_division(below, [end, 1 - 2 * end]).quotient
        if not self.above[0]:
            raise InputError(NOT_POSITIVE)
        found = [divide(self.above[0], below[0])]
        found += [x for factor, _ in self.factors for x in _without_a_root(factor)]
        if any(sign(x) in (0, -1) for x in found):
            raise InputError(NOT_POSITIVE)
        poles = [x for factor, _ in monic_factors(below) for x in _without_a_root(factor)]
        if any(sign(x) in (0, -1) for x in poles):
            raise InputError("is infinite or negative somewhere along the member")
        return [x for x in (*found, *poles) if sign(x) is None]

    @cached_property
    def divisors(self) -> list[Exact]:
        """Gives the values that may be zero, and at whose zeros its integrals read 0/0, as without any taper."""
        below = (denominator_of(as_opaque(self._moment(degree, (0, 1)))) for degree in range(3))
        factors = dict.fromkeys(as_radicals(x) for each in below for x in irreducible_factors(each))
        return [x for x in factors if symbols_in(x) and sign(x) is None]


profile_of = lru_cache(maxsize=1024)(Profile)


def _without_a_root(factor: Polynomial) -> Iterator[Exact]:
    """Goes through values that are all positive only if a monic factor has no root from t = 0 to 1."""
    yield divide(evaluated(factor, 1), factor[0])
    if len(factor) == 2 or (len(factor) == 3 and sign(factor[1] * factor[1] - 4 * factor[0]) == -1):
        return
    if (roots := _count_of_roots(factor)) is not None:
        yield int(not roots)
        return
    # By Descartes' rule of signs, once the interval has been mapped onto all positive numbers.
    x = variable(X)
    mapped = sum(c * power(x, k) * power(1 + x, len(factor) - 1 - k) for k, c in enumerate(factor))
    for coefficient in filter(None, coefficients(divide(mapped, factor[0]), X)):
        if sign(coefficient) == -1:
            raise NotExact("may vanish along the member, depending on the symbols; give them with --set")
        yield coefficient


def _count_of_roots(factor: Polynomial) -> int | None:
    """Counts the roots between 0 and 1 by Sturm's theorem, or gives None if a sign depends on the symbols."""
    chain = [factor, derivative(factor)]
    while len(chain[-1]) > 1:
        chain.append(plus([], long_division(*chain[-2:]).remainder, -1))
    rows = [[side for each in chain if (side := sign(evaluated(each, end))) != 0] for end in (0, 1)]
    if any(None in row for row in rows):
        return None
    first, last = (sum(x != y for x, y in pairwise(row)) for row in rows)
    return first - last
