"""Writes the numbers of the field of cos(π/N) as people do: as sums of sines and cosines, and not in powers of one."""

from flint import fmpq, fmpq_poly

from symtruss.algebra.cyclotomic import double_cosine, in_least_field
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Pi, Root
from symtruss.algebra.rational_function import RationalFunction, coprime, variable
from symtruss.algebra.surd import divide


class _Cosine(Angular):
    kind = "cos"


class _Sine(Angular):
    kind = "sin"


def in_cosines(value: Exact) -> Exact:
    """Gives a value that is for writing, and takes no further exact work. Takes no Surd."""
    if not isinstance(value, RationalFunction) or not (field := value.ring.field):
        return value
    ring, total = value.ring, list[Exact]()
    for others, number in field.numbers(value.numerator * value.scale).items():
        (number,), divisions = in_least_field([number], field.divisions)
        total.append(_as_sum(number, divisions) * coprime(ring, ring.context.term(1, others)))
    return divide(sum(map(_trimmed, total)), _trimmed(coprime(ring, value.denominator)))


def _trimmed(value: Exact) -> Exact:
    return value.trimmed() if isinstance(value, RationalFunction) else value


def _as_sum(number: fmpq_poly, divisions: int) -> Exact:
    """Takes the highest multiple of the angle off first, unless what is left is one cosine."""
    total: Exact = 0
    while (steps := number.degree()) > 0:
        if not total:
            others = (k for k in range(steps, divisions // 2) if double_cosine(k, divisions).degree() == steps)
            steps = next((k for k in others if (number % double_cosine(k, divisions)).degree() < 1), steps)
        share, number = divmod(number, double_cosine(steps, divisions))
        total += 2 * share[0] * _cosine(fmpq(steps, divisions))
    return total + number[0]


def _cosine(part: fmpq) -> Exact:
    """Gives cos(part · π), or the sine of the rest of a right angle if that is the plainer fraction."""
    if part.q in (4, 6):
        return divide(variable(Root(f"sqrt({part.q // 2})", int(part.q) // 2)), 2)
    kind, part = (_Sine, rest) if ((rest := fmpq(1, 2) - part).q, rest) < (part.q, part) else (_Cosine, part)
    return variable(kind(f"{kind.kind}({int((part * 10**8).floor()):08}*pi)", variable(Pi("pi()")) * part))
