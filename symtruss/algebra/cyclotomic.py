"""The numbers that a regular polygon brings: polynomials in x = 2 cos(π/N), modulo the minimal polynomial of x.

N is even, so the field holds the sines as well as the cosines of the multiples of π/N. Each number of it has one form.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from math import gcd

from flint import arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from symtruss.errors import LimitError

MOST_PARTS = 2000  # of π
HIGHEST_ROOTED = 200  # the degree of a field in which square roots are sought
X = fmpq_poly([0, 1])


@lru_cache(maxsize=256)
def minimal_polynomial(parts: int) -> fmpq_poly:
    """Gives that of 2 cos(π/parts)."""
    if parts > MOST_PARTS:
        raise LimitError(f"its angles divide π into {parts:,} parts, which is past the limit of {MOST_PARTS:,}")
    return fmpq_poly(fmpz_poly.cos_minpoly(2 * parts))


@lru_cache(maxsize=8192)
def double_cosine(steps: int, parts: int) -> fmpq_poly:
    """Gives 2 cos(steps π/parts), by 2 cos(a + b) = 2 cos a · 2 cos b - 2 cos(a - b)."""
    if steps < 2:
        return X % minimal_polynomial(parts) if steps else fmpq_poly([2])
    half = steps // 2
    product = double_cosine(half, parts) * double_cosine(steps - half, parts)
    return (product - double_cosine(steps % 2, parts)) % minimal_polynomial(parts)


def conjugates(parts: int) -> list[fmpq_poly]:
    """Lists all roots of the minimal polynomial, x first."""
    return [double_cosine(steps, parts) for steps in range(1, parts) if gcd(steps, 2 * parts) == 1]


def _powers(number: fmpq_poly, first: fmpq_poly, times: int, parts: int) -> fmpq_mat:
    """Gives the matrix whose rows are first, first · number, and so on."""
    modulus, rows = minimal_polynomial(parts), []
    for _ in range(times):
        rows.append([first[k] for k in range(modulus.degree())])
        first = first * number % modulus
    return fmpq_mat(rows)


def lifted(number: fmpq_poly, parts: int, finer: int) -> fmpq_poly:
    """Writes a number in the field of a multiple of its `parts`."""
    image, modulus, found = double_cosine(finer // parts, finer), minimal_polynomial(finer), fmpq_poly([])
    for coefficient in reversed(number.coeffs()):
        found = (found * image + coefficient) % modulus
    return found


@lru_cache(maxsize=64)
def _projection(parts: int, coarser: int) -> tuple[fmpq_mat, fmpq_mat]:
    """Gives the basis of a subfield as rows, and a right inverse of it."""
    size = minimal_polynomial(coarser).degree()
    basis = _powers(double_cosine(parts // coarser, parts), fmpq_poly([1]), size, parts)
    return basis, basis.transpose() * (basis * basis.transpose()).inv()


def in_least_field(numbers: list[fmpq_poly], parts: int) -> tuple[list[fmpq_poly], int]:
    """Writes numbers in the least field that holds them all."""
    rows = fmpq_mat([[each[k] for k in range(minimal_polynomial(parts).degree())] for each in numbers])
    for coarser in (parts // int(prime) for prime, _ in fmpz(parts // 2).factor()):
        basis, inverse = _projection(parts, coarser)
        if (lower := rows * inverse) * basis == rows:
            return in_least_field(list(map(fmpq_poly, lower.tolist())), coarser)
    return numbers, parts


def square_root(number: fmpq_poly, parts: int) -> fmpq_poly | None:
    """Gives the positive root of a number if it lies in the field, by Trager's method.

    Let a generate the field, with the minimal polynomial p. Then a is a square just if p(y²) has a factor q, and
    q(√a) = 0 gives the root. A square factor makes the number such an a.
    """
    modulus = minimal_polynomial(parts)
    if (size := modulus.degree()) > HIGHEST_ROOTED:
        raise LimitError(f"exact lengths take a field of degree {size}, which is past the limit of {HIGHEST_ROOTED}")
    for extra in (X + shift if shift else fmpq_poly([1]) for shift in count()):
        square = number * extra * extra % modulus
        own = _powers(X, square, size, parts).charpoly()
        if own.gcd(own.derivative()).degree() == 0:
            break
    factor = own(X * X).factor()[1][0][0]
    if factor.degree() > size:
        return None
    even, odd = (fmpq_poly(factor.coeffs()[start::2])(square) % modulus for start in (0, 1))
    root = even * (odd * extra).xgcd(modulus)[1] % modulus
    return root if _is_positive(root, parts) else -root


def _is_positive(number: fmpq_poly, parts: int) -> bool:
    """Tells the sign of a number that is not zero."""
    bits, value = 100, arb(0)
    while value.contains(0):
        with ctx.workprec(bits := 2 * bits):
            x = 2 * arb.cos_pi_fmpq(fmpq(1, parts))
            value = sum((c * x**k for k, c in enumerate(number.coeffs())), arb(0))
    return bool(value > 0)
