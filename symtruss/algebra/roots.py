"""Square roots and absolute values in a form that is the same however they arose."""

from functools import lru_cache, reduce

from flint import fmpq, fmpz

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Polygonal, Root
from symtruss.algebra.inspection import factored, generators, is_rational, scale_of, sign
from symtruss.algebra.polynomials import as_function, degree, denominator_of
from symtruss.algebra.rational_function import RationalFunction, coprime
from symtruss.algebra.surd import NO_RADICALS, Surd, divide, of_field, power, radical, radical_terms, root_in_field
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError

HIGHEST_DEGREE = 4000  # of a power or a radicand; factoring a higher one may not end


def root_generator(radicand: Exact) -> Root:
    """Names the root of a radicand, taken as it is."""
    return Root(f"sqrt({as_text(radicand, str)})", radicand)


IMAGINARY_UNIT = radical(root_generator(-1))


def sqrt(value: Exact) -> Exact:
    """Gives the root that is not negative. A square factor leaves the root only if its sign is evident."""
    if sign(value) == -1:
        raise InputError(f"square root of the negative quantity {as_text(value)}")
    if is_rational(value):
        value = fmpq(value)
        return divide(_root_of_integer(int(value.p * value.q)), int(value.q))
    if isinstance(value, Surd):
        return _nested_root(value)
    if any(isinstance(g, Polygonal) for g in generators(value)):
        return _root_over_field(value.in_least_field())
    if max(degree(value), degree(denominator_of(value))) > HIGHEST_DEGREE:
        raise LimitError(f"the degree of a radicand is past the limit of {HIGHEST_DEGREE:,}")
    scale, factors = factored(value)
    for place, (factor, exponent) in enumerate(factors):
        if sign(factor) == -1:  # as one in the tangent of a number may be
            scale, factors[place] = scale * (-1) ** abs(exponent), (-factor, exponent)
    outside = sqrt(abs(fmpq(scale)))
    inside: Exact = 1 if scale > 0 else -1
    # Where one factor may be negative, the radicand stays whole, as in sqrt(c^2 - h^2).
    splits = all(sign(factor) == 1 for factor, exponent in factors if exponent % 2)
    for factor, exponent in factors:
        half, odd = divmod(exponent, 2)
        positive = sign(factor) == 1
        outside *= power(factor, half - half % 2)
        if half % 2:
            outside *= factor if positive else radical(root_generator(factor * factor))
        if odd and splits:
            outside *= radical(root_generator(factor))
        elif odd:
            inside *= factor
    return outside if inside == 1 else outside * radical(root_generator(inside))


def complex_sqrt(value: Exact) -> Exact:
    """Gives the principal root, also of a negative value."""
    return IMAGINARY_UNIT * sqrt(-value) if sign(value) == -1 else sqrt(value)


def absolute(value: Exact) -> Exact:
    """Gives |value|, as the root of its square if its sign is not evident."""
    evident = sign(value)
    return sqrt(value * value) if evident is None else value * evident


@lru_cache(maxsize=4096)
def _root_of_integer(number: int) -> Exact:
    # Full factorisation of a long number could take for ever; a composite left over is merely less tidy.
    factors = fmpz(number).factor() if number.bit_length() < 130 else fmpz(number).factor_smooth(20)
    root: Exact = 1 if number else 0
    for base, exponent in factors:
        if base.is_square():
            base, exponent = base.isqrt(), 2 * exponent
        root *= int(base) ** (exponent // 2)
        if exponent % 2:
            root *= radical(root_generator(int(base)))
    return root


@lru_cache(maxsize=4096)
def _root_over_field(value: RationalFunction) -> Exact:
    """Draws out a number, whose root is mostly in the field of half the angle, as the side of a polygon is.

    It is the coefficient that leaves the shortest rest, so radicands that differ by a number share their root.
    """
    assert (field := value.ring.field)
    numbers = [of_field(x, field.divisions) for x in field.numbers(value.numerator * value.scale).values()]
    rests = {size: divide(value, size) for size in (x * (sign(x) or 1) for x in numbers)}
    number = min(rests, key=lambda x: (len(text := as_text(rests[x])), text))
    rest = rests[number]
    root = sqrt(number) if is_rational(number) else root_in_field(number, field.divisions)
    root = root or root_in_field(number, 2 * field.divisions)
    if root is None:
        least = as_function(number).in_least_field()
        content = abs(reduce(fmpq.gcd, least.numerator.coeffs()) * least.scale)
        (outside,) = radical_terms(sqrt(content)).values()
        root = outside * radical(root_generator(divide(least, outside * outside)))
    if not any(isinstance(g, Polygonal) for g in generators(rest)):
        return root * sqrt(rest)
    rest = as_function(rest).in_least_field()
    assert (field := rest.ring.field)
    common = coprime(rest.ring, rest.numerator.term_content().subs({field.place: 1}), rest.denominator)
    common = common if sign(common) == 1 else 1
    return root * sqrt(common) * radical(root_generator(divide(rest, common)))


def _nested_root(value: Surd) -> Exact:
    first = value.terms[min(value.terms, key=sorted)]
    proportional = all(is_rational(divide(coefficient, first)) for coefficient in value.terms.values())
    content = absolute(first) if proportional and sign(first) else abs(fmpq(scale_of(first)))
    rest = divide(value, content)
    return sqrt(content) * (_denested(rest) or radical(root_generator(rest)))


def _denested(value: Exact) -> Exact | None:
    """sqrt(u + v) for rational u and a single root v, where u^2 - v^2 is a square; otherwise None."""
    terms = radical_terms(value)
    if len(terms) != 2 or not all(map(is_rational, terms.values())) or NO_RADICALS not in terms:
        return None
    u = terms[NO_RADICALS]
    v = value - u
    if sign(v) is None:  # it is imaginary
        return None
    discriminant = u * u - v * v
    if not is_rational(discriminant) or discriminant < 0 or not is_rational(root := sqrt(discriminant)):
        return None
    return sqrt(divide(u + root, 2)) + sqrt(divide(u - root, 2)) * (sign(v) or 0)
