"""Writes ∫ N/D from 0 to 1 as a formula for export, with Cardano's root for a cubic, and checks it by quadrature."""

from dataclasses import dataclass

import mpmath
import sympy
from flint import fmpq, fmpq_poly

from symtruss.algebra.exact import Exact
from symtruss.algebra.integration import Antiderivative, Fraction, Summand, over_linear, over_quadratic, split_cubic
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.univariate import monic_factors
from symtruss.errors import MismatchError

DIGITS, LIMITS = 25, (0, 1)
GAP = sympy.Symbol("gap")  # between the roots of a quadratic
ROOT, LINEAR, CONSTANT = sympy.symbols("r p q")  # an irreducible cubic is (z - r)(z² + p z + q)


@dataclass(frozen=True)
class Integral:
    formula: sympy.Expr
    where: dict[str, sympy.Expr]  # each may use those before it
    value: sympy.Float
    working_digits: int  # that it takes to evaluate the formula; it cancels badly near zero taper


def integrate(above: fmpq_poly, below: fmpq_poly) -> Integral:
    """For denominators whose irreducible factors have degree up to three, with one cubic at most."""
    antiderivative = Antiderivative((above / below[below.degree()]).coeffs(), monic_factors(below.coeffs()))
    formula = to_sympy(antiderivative.rational_part(LIMITS)) + sum(map(_logarithmic, antiderivative.simple))
    where: dict[str, sympy.Expr] = {}
    for factor, _ in below.factor()[1]:
        where |= _cubic_factors(factor / factor[3]) if factor.degree() == 3 else {}
    value, digits = _evaluated(formula, where)
    if abs(value - quadrature(above, below)) > abs(value) * 1e-15:
        raise MismatchError("a closed form differs from its numeric quadrature, so it is withheld")
    return Integral(formula, where, value, digits)


def quadrature(above: fmpq_poly, below: fmpq_poly) -> mpmath.mpf:
    context = mpmath.mp.clone()
    context.dps = 2 * DIGITS
    scale = above(fmpq(1, 2)) / below(fmpq(1, 2)) or fmpq(1)  # quad's tolerance is absolute
    upper, lower = ([context.mpf(int(c.p)) / int(c.q) for c in reversed(p.coeffs())] for p in (above / scale, below))
    # A steep taper puts poles close to an end, so the steps shrink towards both.
    cuts = [0, *(context.mpf(4) ** -k for k in (9, 6, 4, 2, 1)), 0.5]
    cuts += [1 - cut for cut in cuts[-2::-1]]
    found = context.quad(lambda z: context.polyval(upper, z) / context.polyval(lower, z), cuts, method="gauss-legendre")
    return sympy.Float(str(found), DIGITS) * to_sympy(scale)


def _logarithmic(fraction: Fraction) -> sympy.Expr:
    """Integrates a simple fraction. Its numbers may be very long, so roots and logarithms of them stay as they are."""
    if len(fraction.factor) == 2:
        return _written(over_linear(fraction.numerator[0], -fraction.factor[0], LIMITS))
    has_real_roots = fmpq_poly(list(map(as_fraction, fraction.factor))).discriminant() > 0
    summands: list[Summand] = []
    if len(fraction.factor) == 4:
        r, p, q = (symbol(each.name) for each in (ROOT, LINEAR, CONSTANT))
        weight, fraction = split_cubic(fraction.numerator, r, [q, p, 1])
        summands = over_linear(weight, r, LIMITS)
    constant, linear, _ = map(to_sympy, fraction.factor)
    gap = _root((linear**2 - 4 * constant) * (1 if has_real_roots else -1), 2)
    return _written(summands + over_quadratic(fraction, symbol(GAP.name), has_real_roots, LIMITS), gap)


def _written(summands: list[Summand], gap: sympy.Expr = GAP) -> sympy.Expr:
    def written(value: Exact) -> sympy.Expr:
        return to_sympy(value).xreplace({GAP: gap})

    return sum(written(weight) * getattr(sympy, name)(written(x), evaluate=False) for weight, name, x in summands)


def _root(radicand: sympy.Expr, degree: int) -> sympy.Expr:
    return sympy.Pow(radicand, sympy.Rational(1, degree), evaluate=bool(radicand.free_symbols))


def _cubic_factors(cubic: fmpq_poly) -> dict[str, sympy.Expr]:
    """A real root by Viète's cosine if all three are real, and otherwise by Cardano's cube root."""
    shift = cubic[2] / 3
    depressed = cubic(fmpq_poly([-shift, 1]))
    third, half = to_sympy(depressed[1] / 3), to_sympy(depressed[0] / 2)
    if cubic.discriminant() > 0:
        radius = _root(-third, 2)
        root = 2 * radius * sympy.cos(sympy.acos(half / third / radius, evaluate=False) / 3, evaluate=False)
    else:
        cube_root = _root(abs(half) + _root(half**2 + third**3, 2), 3)
        root = (cube_root - third / cube_root) * (-1 if half > 0 else 1)
    return {"r": root - to_sympy(shift), "p": ROOT + to_sympy(cubic[2]), "q": -to_sympy(cubic[0]) / ROOT}


def _evaluated(formula: sympy.Expr, where: dict[str, sympy.Expr]) -> tuple[sympy.Float, int]:
    """Doubles the precision until the digits stand still."""

    names = sympy.symbols(list(where))
    steps = [sympy.lambdify(names[:k], x, "mpmath") for k, x in enumerate([*where.values(), formula])]
    previous = None
    for digits in (50 * 2**k for k in range(9)):
        known: list[mpmath.mpf | mpmath.mpc] = []
        try:
            with mpmath.workdps(digits):
                for step in steps:
                    known.append(mpmath.mpmathify(step(*known)))
                current, shown = known[-1], str(mpmath.re(known[-1]))
        except ZeroDivisionError:
            continue
        if previous and abs(current - previous) <= abs(current) / 10**DIGITS:
            return sympy.Float(shown, DIGITS), digits // 2
        previous = current
    raise MismatchError("a closed form could not be evaluated to full accuracy")
