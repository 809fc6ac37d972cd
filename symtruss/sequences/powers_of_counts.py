"""Finds factors such as n^m or (n + 1)^(2n) in a table, which no class of sequences covers."""

from collections.abc import Callable, Mapping
from itertools import product
from math import prod
from statistics import mode

from flint import fmpq, fmpz

At = tuple[int, ...]
BASES = ((1, 0), (1, 1), (1, -1), (1, 2), (2, 1), (2, -1))  # slope and offset: n, n + 1, n - 1, ...


def powers_of_counts(table: Mapping[At, fmpq]) -> Callable[[At], fmpq]:
    """A function, never zero, that has those factors. Where a base is a prime, its exponent can be read off."""
    found: list[tuple[int, int, int, list[int]]] = []
    for axis, (slope, offset) in product(range(len(next(iter(table)))), BASES):
        primes = {at: p for at in table if (p := slope * at[axis] + offset) > 3 and fmpz(p).is_prime()}
        exponents = {at: _multiplicity(table[at].p, p) - _multiplicity(table[at].q, p) for at, p in primes.items()}
        if len(set(primes.values())) > 1:
            found.append((axis, slope, offset, [_rate(exponents, k) for k in range(len(next(iter(table))))]))
    return lambda at: prod(
        (
            fmpq(max(1, slope * at[axis] + offset)) ** sum(map(int.__mul__, rates, at))
            for axis, slope, offset, rates in found
        ),
        start=fmpq(1),
    )


def _multiplicity(number: fmpz, prime: int) -> int:
    times = 0
    while number % prime == 0:
        number, times = number // prime, times + 1
    return times


def _rate(exponents: Mapping[At, int], axis: int) -> int:
    """The usual rise of the exponent for each step along the axis; other factors disturb it here and there."""
    rows: dict[At, list[At]] = {}
    for at in sorted(exponents, reverse=True):
        rows.setdefault((*at[:axis], *at[axis + 1 :]), []).append(at)
    rises = (
        divmod(exponents[x] - exponents[y], x[axis] - y[axis]) for row in rows.values() for x, y in zip(row, row[1:])
    )
    return mode([0 if rest else rate for rate, rest in rises] or [0])
