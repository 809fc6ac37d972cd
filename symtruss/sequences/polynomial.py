"""Polynomials and rational functions of the count."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly, nmod, nmod_poly

from symtruss.algebra.exact import Exact
from symtruss.algebra.rational_function import RationalFunction, quotient
from symtruss.sequences.branch import PRIME, Branch, Terms, matching_tail, residues

MAX_DEGREE = 30
LONG = 100  # bits


def fit_polynomial(terms: Terms, count: RationalFunction) -> Branch | None:
    """Newton's divided differences from the last term backwards: each leading zero of a column is a spare term."""
    places, column = [n for n, _ in reversed(terms)], [value for _, value in reversed(terms)]
    if column and column[0].height_bits() > LONG and not _may_be_polynomial(places, column):
        return None
    newton: list[fmpq] = []
    spare, size = 0, 0
    for order in range(1, min(len(terms), MAX_DEGREE + 2)):
        newton.append(column[0])
        column = [(y - x) / (m - n) for x, y, n, m in zip(column, column[1:], places, places[order:])]
        zeros = next((k for k, difference in enumerate(column) if difference), len(column))
        if zeros > spare:
            spare, size = zeros, order
        if spare >= len(column) - 1:
            break
    if not spare:
        return None
    polynomial = fmpq_poly([])
    for coefficient, place in reversed(list(zip(newton[:size], places))):
        polynomial = polynomial * fmpq_poly([-place, 1]) + coefficient
    return Branch(as_function(polynomial, fmpq_poly([1]), count), size + spare, spare)


def _may_be_polynomial(places: list[int], values: list[fmpq]) -> bool:
    """Whether a leading difference vanishes modulo a prime, which spares the work on long fractions."""
    if (column := residues(values[: MAX_DEGREE + 2])) is None:
        return True
    column = [nmod(int(x), PRIME) for x in column]
    for order in range(1, len(column)):
        column = [(y - x) / (m - n) for x, y, n, m in zip(column, column[1:], places, places[order:])]
        if not int(column[0]):
            return True
    return False


def fit_rational(terms: Terms, count: RationalFunction) -> Branch | None:
    """Euclid's algorithm on the interpolant: a sudden drop in degree marks a small quotient.

    This is Cauchy interpolation, as in von zur Gathen and Gerhard, "Modern Computer Algebra".
    """
    values = residues([value for _, value in terms])
    if values is None or len(terms) < 4:
        return None
    above, below = smallest_fraction([n for n, _ in terms], values, lambda c: nmod_poly(c, PRIME))
    if _unknowns((above, below)) > len(terms) - 2:
        return None
    common = above.gcd(below)  # exceptional terms show as a common factor
    needed = _unknowns((above // common, below // common))
    places, exact = zip(*terms[-needed - 1 :])
    above, below = smallest_fraction(places, exact, fmpq_poly)
    covered = matching_tail(terms, lambda n, value: bool(below(n)) and above(n) == value * below(n))
    return Branch(as_function(above, below, count), covered, covered - _unknowns((above, below)))


def as_function(above: fmpq_poly, below: fmpq_poly, count: RationalFunction) -> Exact:
    context = count.ring.context
    upper, lower = (context.from_dict({(k,): c for k, c in enumerate(p.coeffs()) if c}) for p in (above, below))
    return quotient(count.ring, upper, lower)


def _unknowns(pair: tuple[Any, Any]) -> int:
    return int(max(pair[0].degree(), 0) + pair[1].degree() + 1)


def smallest_fraction(places: Sequence[int], values: Sequence[Any], polynomial: Any) -> tuple[Any, Any]:
    """The pair (p, q) with the fewest coefficients that has p = value * q at every place."""
    interpolant, vanishing = polynomial([]), polynomial([1])
    for place, value in zip(places, values):
        interpolant += vanishing * ((value - interpolant(place)) / vanishing(place))
        vanishing *= polynomial([-place, 1])
    previous, pairs = (vanishing, polynomial([])), [(interpolant, polynomial([1]))]
    while not pairs[-1][0].is_zero():
        times, rest = divmod(previous[0], pairs[-1][0])
        previous, following = pairs[-1], (rest, previous[1] - times * pairs[-1][1])
        pairs.append(following)
    return min(pairs, key=_unknowns)
