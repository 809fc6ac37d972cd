"""What each operator and function of the expression language does to exact values."""

import operator
from collections.abc import Callable, Collection
from functools import reduce

from symtruss.algebra.arithmetic import chebyshev, floor, harmonic_sum, raised, whole_numbers
from symtruss.algebra.compounds import extremum
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import factored, generators, is_rational, sign
from symtruss.algebra.logarithms import arctangent, logarithm
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.roots import absolute, sqrt
from symtruss.algebra.surd import Surd, divide, reciprocal
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import cos_sin, tan
from symtruss.errors import NotExact
from symtruss.language.expression import COMPARISONS


def floor_divide(above: Exact, below: Exact) -> int:
    return above // below if type(above) is int and type(below) is int else floor(divide(above, below))


def remainder(above: Exact, below: Exact) -> Exact:
    return above % below if type(above) is int and type(below) is int else above - below * floor_divide(above, below)


def order(first: Exact, second: Exact) -> int:
    """The sign of first - second, which must not depend on the values of symbols."""
    found = sign(first - second)
    if found is None:
        raise NotExact(f"cannot tell which of {as_text(first)} and {as_text(second)} is larger")
    return found


def is_true(value: Exact) -> bool:
    """Reads a value as a condition. Like a comparison, that must not depend on the values of symbols."""
    return bool(value) if is_rational(value) else bool(order(value, 0))


def _comparison(test: Callable[[int, int], bool]) -> Callable[[Exact, Exact], int]:
    return lambda first, second: int(test(order(first, second), 0))


def _maple_mod(above: Exact, below: Exact) -> int:
    dividend, divisor = whole_numbers("mod", above, below)
    return dividend % abs(divisor)


def _maple_quotient(above: Exact, below: Exact) -> int:
    """Rounds towards zero, so the remainder has the sign of the dividend: irem(-23, 4) is -3."""
    dividend, divisor = whole_numbers("irem or iquo", above, below)
    return abs(dividend) // abs(divisor) * (-1 if dividend * divisor < 0 else 1)


ANGULAR = ("sin", "cos", "tan")
OPERATIONS: dict[str, Callable[..., Exact]] = {
    "+": lambda *terms: reduce(operator.add, terms),
    "*": lambda *factors: reduce(operator.mul, factors),
    "neg": operator.neg,
    "inv": reciprocal,
    "//": floor_divide,
    "%": remainder,
    "^": raised,
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
    "not": lambda value: int(not is_true(value)),
    "sqrt": lambda value: sqrt(as_radicals(value)),
    "abs": absolute,
    "floor": floor,
    "sin": lambda angle, in_field=False: cos_sin(angle, in_field)[1],
    "cos": lambda angle, in_field=False: cos_sin(angle, in_field)[0],
    "tan": tan,
    "min": lambda *values: reduce(lambda x, y: x if order(x, y) <= 0 else y, values),
    "max": lambda *values: reduce(lambda x, y: x if order(x, y) >= 0 else y, values),
    "greatest": lambda *values: as_radicals(extremum(values, 1)),
    "least": lambda *values: as_radicals(extremum(values, -1)),
    "log": logarithm,
    "atan": arctangent,
    "harmonic": harmonic_sum,
    "chebyshevt": lambda degree, t: chebyshev(degree, t, t),
    "chebyshevu": lambda degree, t: chebyshev(degree, t, 2 * t),
    "modp": _maple_mod,
    "iquo": _maple_quotient,
    "irem": lambda above, below: above - below * _maple_quotient(above, below),
}


def open_radicands(value: Exact) -> set[Exact]:
    """Gives the radicands in a value that may be negative."""
    found = set()
    for generator in generators(value):
        found |= {x for part in generator.parts for x in open_radicands(part)}
        if isinstance(generator, Root) and sign(radicand := generator.radicand) != 1:
            scale, factors = (-1, []) if isinstance(radicand, Surd) else factored(radicand)
            if scale < 0 or any(exponent % 2 for _, exponent in factors):
                found.add(radicand)
    return found


def for_formulas(positive: Collection[Exact]) -> dict[str, Callable[..., Exact]]:
    """Gives the operations for somebody's formula, whose roots may be imaginary unless their radicands are these.

    The roots of a family are real wherever it makes a structure, so `OPERATIONS` takes all roots to be so.
    """

    def of_real_values(name: str) -> Callable[..., Exact]:
        def operation(*values: Exact) -> Exact:
            if unsure := {x for value in values for x in open_radicands(value)} - {*positive}:
                root = min(map(as_text, unsure))
                raise NotExact(f"sqrt({root}) may be imaginary, so what holds it has no evident size or order")
            return OPERATIONS[name](*values)

        return operation

    ordering = ("abs", "min", "max", "least", "greatest", *COMPARISONS)
    return OPERATIONS | {name: of_real_values(name) for name in ordering}
