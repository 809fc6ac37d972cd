"""Powers, rounding and sums of numbers as users write them, each within a limit of size."""

from collections.abc import Sequence
from math import ceil, log2

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, is_rational, symbols_in, whole
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.polynomials import degree, denominator_of
from symtruss.algebra.roots import HIGHEST_DEGREE, sqrt
from symtruss.algebra.surd import power, radical_terms
from symtruss.algebra.text import as_text
from symtruss.deadline import require_time
from symtruss.errors import LimitError, NotExact

MAX_SUMMED = 2000
MAX_POWER_BITS = 100_000
MAX_SYMBOLIC_EXPONENT = 1000


def raised(base: Exact, exponent: Exact) -> Exact:
    """Raises a value to a whole number, a half or a quarter."""
    halves = whole(exponent * 2)
    if halves is None and whole(exponent * 4) is not None:
        return raised(sqrt(as_radicals(base)), exponent * 2)
    if halves is None:
        raise NotExact(f"cannot treat the exponent {as_text(exponent)} exactly: use whole numbers, halves and quarters")
    if _is_too_large(base, abs(halves)):
        raise LimitError(
            f"a power is past the limit ({MAX_POWER_BITS:,} bits for a number; "
            f"for a symbol, the exponent {MAX_SYMBOLIC_EXPONENT} and the degree {HIGHEST_DEGREE})"
        )
    if base in (1, -1):
        halves %= 4
    return power(base, halves // 2) * (sqrt(as_radicals(base)) if halves % 2 else 1)


def _is_too_large(base: Exact, halves: int) -> bool:
    if is_rational(base):
        height = max(abs(int(base.numerator)), int(base.denominator))
        return height > 1 and (halves > 2 * MAX_POWER_BITS or ceil(log2(height) * halves) > 2 * MAX_POWER_BITS)
    highest = max(max(degree(x), degree(denominator_of(x))) for x in radical_terms(base).values())
    most = MAX_SYMBOLIC_EXPONENT if symbols_in(base) else 10 * MAX_SYMBOLIC_EXPONENT
    return halves > 2 * most or highest * halves > 2 * HIGHEST_DEGREE or len(repr(base)) * halves > 10 * MAX_POWER_BITS


def floor(value: Exact) -> int:
    """Rounds a real number down."""
    if is_rational(value):
        return int(value.numerator // value.denominator)
    found = None if symbols_in(value) else enclose(value, {}, 2000).floor().unique_fmpz()
    if found is None:
        raise NotExact(f"cannot round {as_text(value)} down exactly")
    return int(found)


def whole_numbers(function: str, *values: Exact) -> list[int]:
    """Gives the arguments of a function that takes no others."""
    numbers = [number for value in values if (number := whole(value)) is not None]
    if len(numbers) < len(values):
        raise NotExact(f"{function} takes whole numbers, not {', '.join(map(as_text, values))}")
    return numbers


def terms_between(first: Exact, last: Exact) -> range:
    """Gives the values of the index of a sum."""
    start, stop = whole_numbers("a sum", first, last)
    if stop - start >= MAX_SUMMED:
        raise LimitError(f"a sum has more than the limit of {MAX_SUMMED:,} terms")
    return range(start, stop + 1)


def harmonic_sum(last: Exact, order: Exact = 1) -> Exact:
    """Adds 1/i^order for i = 1..last."""
    total: Exact = 0
    for i in terms_between(1, last):
        require_time()
        total += raised(i, -order)
        if is_rational(total) and fmpq(total).height_bits() > MAX_POWER_BITS:
            raise LimitError(f"a harmonic number is past the limit of {MAX_POWER_BITS:,} bits")
    return total


def chebyshev(steps: Exact, t: Exact, first: Exact) -> Exact:
    """Solves y(k + 1) = 2t y(k) - y(k - 1) with y(0) = 1 and y(1) = first, also for a negative k."""
    (k,) = whole_numbers("a Chebyshev polynomial", steps)
    if abs(k) > MAX_SUMMED:
        raise LimitError(f"a Chebyshev polynomial's degree is past the limit of {MAX_SUMMED:,}")
    value: Exact = 1
    following = first if k > 0 else 2 * t - first
    for _ in range(abs(k)):
        require_time()
        value, following = following, 2 * t * following - value
    return value


def determinant(rows: Sequence[Sequence[Exact]]) -> Exact:
    """Expands a small determinant by its first column, which needs no division."""
    if len(rows) == 1:
        return rows[0][0]
    minors = ((k, row[0], [x[1:] for x in (*rows[:k], *rows[k + 1 :])]) for k, row in enumerate(rows) if row[0])
    return sum((-1) ** k * entry * determinant(minor) for k, entry, minor in minors)
