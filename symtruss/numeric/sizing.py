"""Evaluates an expression in a member's force, length and stiffness, in floating point."""

import math
import operator
from collections.abc import Callable

from symtruss.errors import InputError
from symtruss.numeric.members import Real

TIE = 1e-10  # values that differ by less are taken as equal, and a force that small beside the others as zero


def _comparison(test: Callable[[Real, Real], bool]) -> Callable[[Real, Real], Real]:
    def compared(first: Real, second: Real) -> Real:
        return float(test(0 if math.isclose(first, second, rel_tol=TIE) else first - second, 0))

    return compared


def _raised(base: Real, exponent: Real) -> Real:
    if exponent == int(exponent):
        return base ** int(exponent)
    if base < 0:
        raise InputError("a root is taken of a negative value")
    return base**exponent


OPERATIONS: dict[str, Callable[..., Real]] = {
    "+": lambda *terms: sum(terms),
    "*": lambda *factors: math.prod(factors),
    "neg": operator.neg,
    "inv": lambda value: 1 / value,
    "^": _raised,
    "sqrt": lambda value: _raised(value, 0.5),
    "abs": abs,
    "max": max,
    "min": min,
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
}
