"""The values of greatest size along a member, in floating point."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from symtruss.numeric.members import Real, Span

DEGREE = 5  # of a deflection under a load that varies linearly
TIE = 1e-10

Curve = Callable[[Real, int], Real]  # of a distance, and the side of it


def turning_points(span: Span, curve: Curve) -> Iterator[tuple[Real, Real]]:
    """Distances with their values: both ends of each stretch between loads, and where the slope vanishes."""
    shares = np.linspace(0, 1, DEGREE + 1)
    for first, last in pairwise(span.breaks()):
        places = [first + (last - first) * k / DEGREE for k in range(DEGREE + 1)]
        values = [curve(x, -1 if k else 1) for k, x in enumerate(places)]
        yield from ((places[k], values[k]) for k in (0, -1))
        if scale := max(map(abs, values)):
            fitted = np.polynomial.Polynomial.fit(shares, [float(x / scale) for x in values], DEGREE)
            for zero in np.array(fitted.deriv().trim(1e-11).roots(), dtype=complex):
                if 1e-9 < zero.real < 1 - 1e-9:
                    yield (x := first + (last - first) * float(zero.real)), curve(x, 1)


def greatest(values: list[Real]) -> Real:
    """In size; of two of one size, the positive one."""
    return max(values) if max(values) >= -min(values) * (1 - TIE) else min(values)
