"""Sines and cosines, built from the tangent and cosine of each basic angle."""

from collections.abc import Collection, Iterable
from functools import cache, lru_cache
from math import lcm

from flint import fmpq

from symtruss.algebra.cyclotomic import double_cosine
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Cosine, Generator, Pi, Tangent
from symtruss.algebra.inspection import generators, is_rational, sign
from symtruss.algebra.opaque import replace_generators
from symtruss.algebra.rational_function import RationalFunction, coprime, variable
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, of_field, radical, square_of
from symtruss.algebra.text import as_text
from symtruss.errors import LimitError, NotExact

PI = variable(Pi("pi()"))
MAX_MULTIPLE = 400
Turn = tuple[Exact, Exact]  # a cosine and a sine
Units = dict[Exact, fmpq]  # for a symbol such as alpha, or for 1, the part of it that is the basic angle


def cos_sin(angle: Exact, in_field: bool = False, units: Units | None = None) -> Turn:
    """Gives the cosine and the sine of an angle, by the addition theorems. Raises NotExact if they have no form.

    A multiple of π/120 gets square roots, unless it is wanted `in_field`, as the many angles of a ring are.
    """
    turn: Turn = (1, 0)
    for multiple, basic in _summands(angle):
        if basic == PI:
            part = _of_pi(multiple, in_field)
        elif units and basic in units and (times := multiple / units[basic]).q == 1:
            part = _of_multiple(int(times.p), basic * units[basic])
        elif is_rational(basic):
            part = _of_multiple(1 if multiple > 0 else -1, abs(multiple))
        else:
            part = _of_multiple(int(multiple.p), divide(basic, int(multiple.q)))
        turn = composed(turn, part)
    return turn


def tan(angle: Exact, in_field: bool = False, units: Units | None = None) -> Exact:
    """Gives the tangent of an angle."""
    cosine, sine = cos_sin(angle, in_field, units)
    return divide(sine, cosine)


def common_units(angles: Iterable[Exact], whole_numbers: Collection[str] = ()) -> Units:
    """Finds, for each symbol that these angles are multiples of, their greatest common part."""
    parts: Units = {}
    for multiple, basic in (each for angle in angles for each in _summands(angle)):
        basic = replace_generators(basic, lambda g: 1 if g.name in whole_numbers else None)
        parts[basic] = multiple.gcd(parts.get(basic, fmpq(0)))
    return {basic: part for basic, part in parts.items() if basic != PI}


def require_independent_angles(values: Iterable[Exact]) -> None:
    """Refuses values in which tan(x) meets tan(x/2), since polynomials cannot see the identity that ties them."""
    seen: dict[object, Generator] = {}
    for generator in sorted({g for value in values for g in generators(value) if isinstance(g, Angular)}):
        other = seen.setdefault(getattr(generator.argument, "shape", None), generator)
        if other.argument != generator.argument:
            raise NotExact(
                f"cannot treat {other.name} and {generator.name} together exactly; "
                "name the smallest angle and write the others as its multiples"
            )


def _summands(angle: Exact) -> list[tuple[fmpq, Exact]]:
    if is_rational(angle):
        return [(fmpq(angle), 1)] if angle else []
    if not isinstance(angle, RationalFunction) or len(angle.denominator) > 1:
        raise NotExact(f"cannot treat the angle {as_text(angle)} exactly")
    term = angle.ring.context.term
    below = coprime(angle.ring, angle.denominator)
    return [(c * angle.scale, divide(coprime(angle.ring, term(1, e)), below)) for e, c in angle.numerator.terms()]


@lru_cache(maxsize=4096)
def _of_multiple(times: int, basic: Exact) -> Turn:
    if abs(times) > MAX_MULTIPLE:
        raise LimitError(f"an angle is taken {abs(times)} times; the limit is {MAX_MULTIPLE}")
    name = as_text(basic, str)
    cosine: Exact = radical(generator := Cosine(f"cos({name})", basic))
    if known_sign := sign(cosine):  # of a number; then it is a plain root, as in the lengths that it brings
        cosine = sqrt(square_of(generator)) * known_sign
    return repeated((cosine, cosine * variable(generator.sibling(Tangent))), times)


@lru_cache(maxsize=8192)
def _of_pi(multiple: fmpq, in_field: bool) -> Turn:
    if multiple.q <= 2 or not (in_field or 120 % multiple.q):
        return _of_steps(int((multiple * 120).p) % 240)
    divisions = lcm(2, int(multiple.q))
    steps = int((multiple * divisions).p)
    cosine, sine = (double_cosine(k % (2 * divisions), divisions) / 2 for k in (steps, steps - divisions // 2))
    return of_field(cosine, divisions), of_field(sine, divisions)


@cache
def _of_steps(steps: int) -> Turn:
    """The turn by steps*pi/120, composed of turns by pi/8, pi/5 and pi/3."""
    eighths, fifths, thirds = next(
        (i, j, k) for i in range(16) for j in range(5) for k in range(3) if (15 * i + 24 * j + 40 * k) % 240 == steps
    )
    cosine = divide(sqrt(2 + sqrt(2)), 2)
    turn = repeated((cosine, cosine * (sqrt(2) - 1)), eighths)
    turn = composed(turn, repeated((divide(1 + sqrt(5), 4), divide(sqrt(10 - 2 * sqrt(5)), 4)), fifths))
    return composed(turn, repeated((fmpq(1, 2), divide(sqrt(3), 2)), thirds))


def repeated(turn: Turn, times: int) -> Turn:
    """Gives the turn by a multiple of an angle."""
    if times < 0:
        return repeated((turn[0], -turn[1]), -times)
    if times < 2:
        return turn if times else (1, 0)
    half = repeated(turn, times // 2)
    return composed(composed(half, half), repeated(turn, times % 2))


def composed(first: Turn, second: Turn) -> Turn:
    """Gives the turn by the sum of two angles."""
    return first[0] * second[0] - first[1] * second[1], first[0] * second[1] + first[1] * second[0]
