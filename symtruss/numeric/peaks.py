"""The extreme values along a member, in floating point."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from symtruss.numeric.members import Real, Span

TIE = 1e-10

Curve = Callable[[Real, int], Real]  # of a distance, and the side of it


def turning_points(span: Span, curve: Curve) -> Iterator[tuple[Real, Real]]:
    """Distances with their values: both ends of each stretch between loads, and where the slope vanishes."""
    shares = ((1 - np.cos(np.linspace(0, np.pi, span.degree + 1))) / 2).tolist()
    for first, last in pairwise(span.breaks()):
        places = [first + (last - first) * share for share in shares]
        values = [curve(x, -1 if k else 1) for k, x in enumerate(places)]
        yield from ((places[k], values[k]) for k in (0, -1))
        if scale := max(map(abs, values)):
            fitted = np.polynomial.Chebyshev.fit(shares, [float(x / scale) for x in values], span.degree)
            for zero in np.array(fitted.deriv().trim(1e-11).roots(), dtype=complex):
                if 1e-9 < zero.real < 1 - 1e-9:
                    yield (x := first + (last - first) * float(zero.real)), curve(x, 1)


def greatest(values: list[Real], side: int = 0) -> Real:
    """The greatest (side 1), the least (side -1), or that of greatest size; of two of one size, the positive one."""
    is_positive = side > 0 if side else max(values) >= -min(values) * (1 - TIE)
    return max(values) if is_positive else min(values)
