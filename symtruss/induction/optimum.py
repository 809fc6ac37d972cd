"""The best value of a dimension: where a result is least in size, or greatest."""

from dataclasses import dataclass
from itertools import islice

import sympy
from flint import arb, ctx, fmpq, fmpq_poly

from symtruss.algebra.inspection import (
    enclose,
    factored,
    generators,
    is_rational,
    real_roots,
    symbols_in,
    symbols_under,
)
from symtruss.algebra.rational_function import coprime, terms_of, variable
from symtruss.algebra.rewriting import flattened, reduced
from symtruss.algebra.ring import Exact, Generator
from symtruss.algebra.surd import divide, norm
from symtruss.algebra.symbolic import to_sympy
from symtruss.errors import InputError, LimitError, unknown
from symtruss.induction.numeric_check import trial_values
from symtruss.induction.outcome import Verified
from symtruss.model.problem import Problem
from symtruss.model.structure import FREQUENCIES

TRIALS = 5
FAR_OUT = fmpq(10) ** 40


@dataclass(frozen=True)
class Optimum:
    name: str
    at: sympy.Expr | None
    """The best value, exactly. None if it is a root of `equation` that has no closed form."""
    value: sympy.Expr | None
    """The result there."""
    equation: sympy.Expr | None = None
    """A polynomial that vanishes at the best value of a dimension."""
    at_edge: bool = False
    """Whether the best of given values is the first or last, so that a better one may lie beyond."""


def objective(kind: str, sums: tuple[Exact, ...]) -> Exact:
    """The result, or the square of a frequency: either is best where the result is."""
    if kind in FREQUENCIES:
        return divide(flattened(sums[0]), flattened(sums[1])) if sums[1:] else divide(1, flattened(sums[0]))
    return flattened(sums[0])


def best_dimension(verified: Verified, name: str, maximum: bool = False) -> Optimum:
    problem = verified.problem
    if name in problem.free:
        raise InputError(f"give the range in which to look for the best {name}, as in {name}=1..40")
    if name not in problem.symbols:
        raise unknown("symbol", name, problem.symbols)
    laws = [law.shortest() for law in verified.laws]
    if any(len(law.branches) > 1 for law in laws):
        raise InputError(f"the formula differs between classes of counts; set {' and '.join(problem.free)} first")
    form = objective(verified.formula.kind, tuple(next(iter(law.branches.values())) for law in laws))
    at, equation = best_positive(form, name, problem, maximum)
    if at is None:
        return Optimum(name, None, None, equation)
    # As positive symbols, sqrt(a^2) is a.
    positive = {x: sympy.Symbol(x.name, positive=True) for x in verified.expression.free_symbols}
    value = verified.expression.xreplace(positive | {sympy.Symbol(name): at.xreplace(positive)})
    value = sympy.factor_terms(
        value.replace(lambda x: x.is_Pow, lambda x: sympy.expand_power_base(sympy.factor_terms(x)))
    )
    return Optimum(name, at, value.xreplace({new: old for old, new in positive.items()}), equation)


def best_positive(
    form: Exact, name: str, problem: Problem, maximum: bool = False
) -> tuple[sympy.Expr | None, sympy.Expr]:
    """The global optimum of |form| over positive values (acute ones for an angle), and its equation.

    The equation is exact. Which of its roots is best is decided at trial values of the other symbols.
    """
    if name not in symbols_in(form):
        raise InputError(f"the result does not depend on {name}")
    slope = _derivative(form, name)
    equations = [
        f
        for x in (slope, form)
        if not is_rational(x)
        for f, _ in factored(norm(reduced(coprime(x.ring, x.numerator))))[1]
    ]
    equations = list(dict.fromkeys(f for f in equations if name in symbols_in(f)))
    unknowns = {g for f in equations for g in generators(f) if name in symbols_under(g)} or {Generator(name)}
    if len(unknowns) > 1 or not (min(unknowns).kind == "symbol" or min(unknowns).name == f"tan({name})"):
        raise LimitError(f"cannot find the best {name}: its equation is not algebraic")
    sought, winners = min(unknowns), []
    for k, trial in enumerate(islice(trial_values(problem), 0, None, 60 // TRIALS)):
        values = {other: x for other, x in trial.items() if other != name}
        values |= {count: fmpq(least + 2 + 3 * k) for count, least in zip(problem.free, problem.least) if count != name}
        winners.append((values, *_winner(form, equations, sought, name, values, maximum)))
    equation = winners[0][1]
    if any(other != equation for _, other, _ in winners):
        raise InputError(f"which {name} is best depends on the other symbols; give them values")
    x = sympy.Dummy()
    polynomial = to_sympy(equation)
    for root in _closed_roots(polynomial.xreplace({to_sympy(variable(sought)): x}), x):
        if all(_is_near(root, values, number) for values, _, number in winners):
            return (sympy.atan(root) if sought.kind == "tan" else root), polynomial
    return None, polynomial


def _derivative(value: Exact, name: str) -> Exact:
    total: Exact = 0
    for generator in generators(value):
        if name not in symbols_under(generator):
            continue
        place, above, below = value.ring.generators.index(generator), value.numerator, value.denominator
        partial = coprime(value.ring, above.derivative(place) * below - above * below.derivative(place))
        total += divide(partial * value.scale, coprime(value.ring, below * below)) * _rate(generator, name)
    return total


def _rate(generator: Generator, name: str) -> Exact:
    if generator.kind == "symbol":
        return 1
    if generator.kind == "power":
        raise LimitError(f"cannot find the best {name}: it stands in an exponent")
    own, inner = variable(generator), _derivative(flattened(generator.argument), name)
    if generator.kind == "root":
        return divide(inner, 2 * own)
    tangent = variable(Generator("tan" + generator.name[3:], "tan", generator.argument))
    return inner * (1 + own * own if generator.kind == "tan" else -own * tangent)


def _winner(
    form: Exact, equations: list[Exact], sought: Generator, name: str, values: dict[str, fmpq], maximum: bool
) -> tuple[Exact, fmpq]:
    def badness(root: fmpq) -> arb:
        with ctx.workprec(600):
            at = _midpoint(arb(root).atan()) if sought.kind == "tan" else root
        size = abs(enclose(form, {**values, name: at}, 1000))
        return (-size if maximum else size).mid() if size.is_finite() else arb.pos_inf()

    roots = [(equation, root) for equation in equations for root in _positive_roots(equation, sought, values)]
    best = min(roots, key=lambda each: badness(each[1]), default=None)
    edge = min((1 / FAR_OUT, FAR_OUT), key=badness)
    if best is None or badness(edge) < badness(best[1]) or not badness(best[1]).is_finite():
        raise InputError(
            f"there is no best {name}: the result keeps improving as {name} {'grows' if edge > 1 else 'shrinks'}"
        )
    return best


def _positive_roots(equation: Exact, sought: Generator, values: dict[str, fmpq]) -> list[fmpq]:
    place = equation.ring.generators.index(sought)
    coefficients: dict[int, Exact] = {}
    for exponents, coefficient in terms_of(equation.numerator):
        rest = coprime(
            equation.ring,
            equation.ring.context.term(coefficient, tuple(e * (k != place) for k, e in enumerate(exponents))),
        )
        coefficients[exponents[place]] = coefficients.get(exponents[place], 0) + _midpoint(enclose(rest, values, 400))
    with ctx.workprec(200):
        roots = real_roots(fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients) + 1)]))
    return [_midpoint(root) for root in roots if root > 0]


def _midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _closed_roots(equation: sympy.Expr, x: sympy.Symbol) -> list[sympy.Expr]:
    """Roots in radicals where those are short; else algebraic numbers, times a symbol if all scale with it."""
    others = sorted(equation.free_symbols - {x}, key=str)
    roots = list(sympy.roots(equation, x, cubics=False, quartics=False))
    if roots or len(others) > 1 or not equation.is_polynomial(x, *others):
        return roots
    polynomial = sympy.Poly(equation, x, *others)
    if not polynomial.domain.is_Numerical or (others and not polynomial.is_homogeneous):
        return []
    ratio = sympy.Poly(equation.xreplace({x: sympy.Symbol("x"), **dict.fromkeys(others, sympy.S.One)}))
    return [sympy.Mul(root, *others) for root in ratio.real_roots()]


def _is_near(root: sympy.Expr, values: dict[str, fmpq], number: fmpq) -> bool:
    free = {x: to_sympy(values[x.name]) for x in root.free_symbols}
    return bool(abs(complex(root.xreplace(free).evalf(20)) / float(number) - 1) < 1e-12)
