"""Integrates along a member in floating point, by Gauss's rule, with a weight where its stiffness varies."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import pairwise
from math import factorial
from typing import Any

import numpy as np
from flint import arb, ctx
from numpy.polynomial import Chebyshev

from symtruss.errors import InputError

Real = Any  # float or mpmath.mpf
DEGREE = 24  # of the polynomial that stands for a weight on one panel
TAIL = 1e-14  # to which its last coefficients have died away
NARROWEST = 2.0**-40  # panel, as a share of the length


@lru_cache(maxsize=256)
def gauss(degree: int, kind: Any = float) -> list[tuple[Real, Real]]:
    """Gives the places between 0 and 1, with their weights, that integrate polynomials of this degree exactly.

    They are numbers of this kind, to all its digits.
    """
    count, digits = degree // 2 + 1, 20 if kind is float else kind.context.dps + 5
    with ctx.workdps(digits + 10):
        roots = [arb.legendre_p_root(count, k, weight=True) for k in range(count)]
        pairs = [[x.mid().str(digits, radius=False) for x in ((1 - root) / 2, weight / 2)] for root, weight in roots]
    return [(kind(place), kind(weight)) for place, weight in pairs]


def stations(first: Real, last: Real, degree: int, cuts: Iterable[Real] = ()) -> Iterator[tuple[Real, Real]]:
    """Goes through the places and weights of that rule over a stretch, applied afresh past each cut within it."""
    kind: Any = type(last - first)
    for start, end in pairwise([first, *sorted(x for x in cuts if first < x < last), last]):
        for share, weight in gauss(degree, kind) if start < end else ():
            yield start + (end - start) * share, (end - start) * weight


class Weight:
    """A weight is the flexibility along a member over that at its middle. This one is 1 throughout."""

    def cuts(self, length: Real) -> list[Real]:
        """Gives the distances between which it is as good as a polynomial."""
        return []

    def integral(self, length: Real, first: Real, last: Real, rising: int, falling: int) -> Real:
        """Integrates it times (s - first)^rising (last - s)^falling, over the distance s from `first` to `last`."""
        degree = rising + falling + 1
        return (last - first) ** degree * factorial(rising) * factorial(falling) / factorial(degree)


EVEN = Weight()


class VaryingWeight(Weight):
    """It is sampled on panels, which are halved until a Chebyshev series fits each to the precision of doubles."""

    def __init__(self, weight: Callable[[float], float]) -> None:
        """`weight` is a function of the share of the length. Raises InputError if it has a pole."""
        self.panels: list[Chebyshev] = []
        pending = [(0.0, 1.0)]
        while pending:
            start, end = pending.pop()
            series = Chebyshev.interpolate(np.vectorize(weight), DEGREE, [start, end])
            if np.abs(series.coef[-3:]).max() <= TAIL / (end - start) * np.abs(series.coef).max():
                self.panels.append(series)
            elif end - start < NARROWEST:
                raise InputError("a stiffness all but vanishes along its member at these values of the symbols")
            else:
                pending += [((start + end) / 2, end), (start, (start + end) / 2)]
        self.integral_over_shares = cache(self._integral_over_shares)

    def cuts(self, length: Real) -> list[Real]:
        return [length * float(series.domain[1]) for series in self.panels]

    def integral(self, length: Real, first: Real, last: Real, rising: int, falling: int) -> Real:
        shares = float(first / length), float(last / length)
        return self.integral_over_shares(*shares, rising, falling) * length ** (rising + falling + 1)

    def _integral_over_shares(self, first: float, last: float, rising: int, falling: int) -> float:
        total, (shares, weights) = 0.0, np.array(gauss(DEGREE + rising + falling)).T
        for series in self.panels:
            start, end = max(first, series.domain[0]), min(last, series.domain[1])
            if start < end:
                t = start + (end - start) * shares
                total += float((end - start) * weights @ (series(t) * (t - first) ** rising * (last - t) ** falling))
        return total
