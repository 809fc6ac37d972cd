"""The force method to 80 digits, for a large polygon with many redundants.

Its exact forces would have thousands of digits in each of dozens of cosines. Only the amounts of the self-stresses are
rounded, so the forces are still exactly in equilibrium.
"""

from __future__ import annotations

from flint import arb, arb_mat, ctx, fmpq

from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, symbols_in, symbols_under
from symtruss.algebra.opaque import as_opaque, collected_by
from symtruss.algebra.polynomials import denominator_of
from symtruss.algebra.surd import divide, divisions_of
from symtruss.errors import LimitError

BITS, KEPT_BITS = 500, 280
MOST_EXACT = 1400  # redundants times the N of the field of cos(π/N)


def is_too_long(self_stresses: list[Vector], ratios: list[Exact], exact: bool) -> bool:
    """Tells whether the equations are to be rounded. Raises LimitError if they would need to be, and may not."""
    size = len(self_stresses) * max(map(divisions_of, ratios), default=0)
    if size <= MOST_EXACT:
        return False
    if not exact and not any(map(symbols_in, [*ratios, *(x for state in self_stresses for x in state.values())])):
        return True
    if size > 2 * MOST_EXACT:
        raise LimitError(
            f"a polygon of this size with {len(self_stresses)} redundants has no exact values of readable length; "
            "`solve` gives digits if all symbols are set, and `derive` a sum over its waves if its size is a count"
        )
    return False


class RoundedSystem:
    """This is the matrix B' F B in rigorous intervals, from the states of self-stress B and their deformations F B."""

    def __init__(self, self_stresses: list[Vector], deformations: list[Vector]) -> None:
        self._columns = sorted({column for state in self_stresses for column in state})
        with ctx.workprec(BITS):
            self._states, self._deformations = self._matrix(self_stresses), self._matrix(deformations)
            self._inverse = (self._states * self._deformations.transpose()).inv(nonstop=True)
        self.is_regular = self._inverse[0, 0].is_finite()

    def _matrix(self, rows: list[Vector]) -> arb_mat:
        matrix = arb_mat(len(rows), len(self._columns))
        for i, row in enumerate(rows):
            for j, column in enumerate(self._columns):
                if column in row:
                    matrix[i, j] = enclose(row[column], {}, BITS)
        return matrix

    def closing(self, vector: Vector, is_deformation: bool) -> Vector:
        """Gives the amounts of self-stress that close the gaps which some forces, or a deformation, leave."""
        amounts: Vector = {}
        for factor, numbers in _by_symbols(vector).items():
            with ctx.workprec(BITS):
                gaps = (self._states if is_deformation else self._deformations) * self._matrix([numbers]).transpose()
                solution = (self._inverse * -gaps).entries()
            for k, amount in enumerate(solution):
                if not amount.contains(0):
                    amounts[k] = amounts.get(k, 0) + factor * _rational(amount)
        return amounts


def _by_symbols(vector: Vector) -> dict[Exact, Vector]:
    """Splits a vector into vectors of numbers, each under its factor in the symbols."""
    parts: dict[Exact, Vector] = {}
    for k, value in vector.items():
        below = denominator_of(value := as_opaque(value))
        for factor, number in collected_by(value * below, lambda g: bool(symbols_under(g))).items():
            parts.setdefault(divide(factor, below), {})[k] = number
    return parts


def _rational(number: arb) -> fmpq:
    with ctx.workprec(KEPT_BITS):
        return (+number).mid().fmpq()
