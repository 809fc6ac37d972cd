"""What each operator and function of the expression language does to exact values."""

import operator
from collections.abc import Callable
from functools import reduce

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, is_rational, sign, symbols_in, whole
from symtruss.algebra.rewriting import as_radicals, extremum
from symtruss.algebra.roots import absolute, complex_sqrt, sqrt
from symtruss.algebra.surd import divide, power, reciprocal
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import cos_sin, tan
from symtruss.errors import LimitError

MAX_SUMMED = 2000
MAX_POWER_BITS = 100_000
MAX_SYMBOLIC_EXPONENT = 1000


def raised(base: Exact, exponent: Exact) -> Exact:
    halves = whole(exponent * 2)
    if halves is None:
        raise LimitError(f"cannot treat the exponent {as_text(exponent)} exactly: use whole numbers and halves")
    if is_rational(base):
        too_large = base not in (0, 1, -1) and fmpq(base).height_bits() * abs(halves) > 2 * MAX_POWER_BITS
    else:
        too_large = abs(halves) > 2 * (MAX_SYMBOLIC_EXPONENT if symbols_in(base) else 10 * MAX_SYMBOLIC_EXPONENT)
        too_large |= len(repr(base)) * abs(halves) > 10 * MAX_POWER_BITS
    if too_large:
        raise LimitError(
            f"a power is past the limit ({MAX_POWER_BITS:,} bits for a number, "
            f"exponent {MAX_SYMBOLIC_EXPONENT} for a symbol)"
        )
    if base in (1, -1):
        halves %= 4
    return power(base, halves // 2) * (sqrt(as_radicals(base)) if halves % 2 else 1)


def floor(value: Exact) -> int:
    if is_rational(value):
        return int(value.numerator // value.denominator)
    found = None if symbols_in(value) else enclose(value, {}, 2000).floor().unique_fmpz()
    if found is None:
        raise LimitError(f"cannot round {as_text(value)} down exactly")
    return int(found)


def floor_divide(above: Exact, below: Exact) -> int:
    return above // below if type(above) is int and type(below) is int else floor(divide(above, below))


def remainder(above: Exact, below: Exact) -> Exact:
    return above % below if type(above) is int and type(below) is int else above - below * floor_divide(above, below)


def order(first: Exact, second: Exact) -> int:
    """The sign of first - second, which must not depend on the values of symbols."""
    found = sign(first - second)
    if found is None:
        raise LimitError(f"cannot tell which of {as_text(first)} and {as_text(second)} is larger")
    return found


def _comparison(test: Callable[[int, int], bool]) -> Callable[[Exact, Exact], int]:
    return lambda first, second: int(test(order(first, second), 0))


def _whole_numbers(function: str, *values: Exact) -> list[int]:
    numbers = [number for value in values if (number := whole(value)) is not None]
    if len(numbers) < len(values):
        raise LimitError(f"{function} takes whole numbers, not {', '.join(map(as_text, values))}")
    return numbers


def _maple_mod(above: Exact, below: Exact) -> int:
    dividend, divisor = _whole_numbers("mod", above, below)
    return dividend % abs(divisor)


def _maple_quotient(above: Exact, below: Exact) -> int:
    """Rounds towards zero, so the remainder has the sign of the dividend: irem(-23, 4) is -3."""
    dividend, divisor = _whole_numbers("irem or iquo", above, below)
    return abs(dividend) // abs(divisor) * (-1 if dividend * divisor < 0 else 1)


def terms_between(first: Exact, last: Exact) -> range:
    start, stop = _whole_numbers("a sum", first, last)
    if stop - start >= MAX_SUMMED:
        raise LimitError(f"a sum has more than the limit of {MAX_SUMMED:,} terms")
    return range(start, stop + 1)


def _harmonic(last: Exact, order: Exact = 1) -> Exact:
    return sum(raised(i, -order) for i in terms_between(1, last))


def _chebyshev(degree: Exact, t: Exact, first: Exact) -> Exact:
    """The solution of y(k + 1) = 2t y(k) - y(k - 1) with y(0) = 1 and y(1) = first, also for a negative degree."""
    (steps,) = _whole_numbers("a Chebyshev polynomial", degree)
    if abs(steps) > MAX_SUMMED:
        raise LimitError(f"a Chebyshev polynomial's degree is past the limit of {MAX_SUMMED:,}")
    value: Exact = 1
    following = first if steps > 0 else 2 * t - first
    for _ in range(abs(steps)):
        value, following = following, 2 * t * following - value
    return value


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
    "not": lambda truth: int(not truth),
    "sqrt": lambda value: sqrt(as_radicals(value)),
    "abs": absolute,
    "floor": floor,
    "sin": lambda angle: cos_sin(angle)[1],
    "cos": lambda angle: cos_sin(angle)[0],
    "tan": tan,
    "min": lambda *values: reduce(lambda x, y: x if order(x, y) <= 0 else y, values),
    "max": lambda *values: reduce(lambda x, y: x if order(x, y) >= 0 else y, values),
    "greatest": lambda *values: as_radicals(extremum(values, 1)),
    "least": lambda *values: as_radicals(extremum(values, -1)),
    "harmonic": _harmonic,
    "chebyshevt": lambda degree, t: _chebyshev(degree, t, t),
    "chebyshevu": lambda degree, t: _chebyshev(degree, t, 2 * t),
    "complex sqrt": lambda value: complex_sqrt(as_radicals(value)),
    "modp": _maple_mod,
    "iquo": _maple_quotient,
    "irem": lambda above, below: above - below * _maple_quotient(above, below),
}
