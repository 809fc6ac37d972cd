"""The bridge to SymPy, which is used for results only and never inside a loop over bars."""

from collections.abc import Callable, Mapping
from math import prod

import sympy
from flint import fmpq, fmpq_mpoly

from symtruss.algebra.algebraic import Algebraic
from symtruss.algebra.compounds import Extremum, Harmonic, Summed
from symtruss.algebra.cosines import in_cosines
from symtruss.algebra.decays import Decay
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental
from symtruss.algebra.generators import Generator, Named, Pi, Power, Root, Symbol, Tangent
from symtruss.algebra.inspection import factored, is_rational, sign, whole
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.logarithms import LongNumber, arctangent, logarithm
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.polynomials import as_function
from symtruss.algebra.rational_function import RationalFunction, quotient, symbol, terms_of
from symtruss.algebra.roots import IMAGINARY_UNIT, absolute, sqrt
from symtruss.algebra.surd import Surd, power
from symtruss.algebra.trigonometry import PI, cos_sin, tan
from symtruss.errors import InputError, LimitError

LARGEST_FACTORED = 60


def to_sympy(value: Exact) -> sympy.Expr:
    """Converts a value to plain SymPy symbols, factored where that is shorter."""
    if is_rational(value):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, Surd):
        terms = value.terms.items()
        return sympy.Add(*(sympy.Mul(to_sympy(c), *map(generator_to_sympy, key)) for key, c in terms))
    if size(value := in_cosines(value)) > LARGEST_FACTORED:
        return multiplied_out(value)
    scale, factors = factored(value)
    return product(to_sympy(scale), *(_factor(factor) ** exponent for factor, exponent in factors))


def multiplied_out(value: Exact) -> sympy.Expr:
    """Converts a value to a numerator over a monic denominator. Takes no Surd."""
    if is_rational(value):
        return to_sympy(value)
    value = as_function(in_cosines(value))
    return _polynomial(value.numerator * value.scale, value) / _polynomial(value.denominator, value)


def product(*factors: sympy.Expr) -> sympy.Expr:
    """Multiplies, keeping a number outside a bracket where SymPy would multiply it in."""
    split = [factor.as_coeff_Mul() for factor in factors]
    number, rest = sympy.Mul(*(c for c, _ in split)), sympy.Mul(*(r for _, r in split))
    if rest.is_Add and abs(number) != 1 and number:
        return sympy.Mul(number, rest, evaluate=False)
    return number * rest


def generator_to_sympy(generator: Generator) -> sympy.Expr:
    """Converts one generator. This is no method of theirs, since SymPy is slow to import."""
    if isinstance(generator, Symbol):
        return sympy.Symbol(generator.name)
    if isinstance(generator, Pi):
        return sympy.pi
    if isinstance(generator, Algebraic):
        return sympy.CRootOf(sympy.Poly(generator.weights[::-1], sympy.Symbol("x")), generator.index)
    if isinstance(generator, Power):
        is_number = is_rational(generator.exponent)  # and then so large that it is best not multiplied out
        return sympy.Pow(*map(to_sympy, generator.parts), evaluate=not is_number)
    if isinstance(generator, Named | LongNumber):
        return to_sympy(generator.argument)
    if isinstance(generator, Decay):
        t = to_sympy(generator.mean) + generator.side * sympy.sqrt(to_sympy(generator.spread))
        return 1 / (t * (1 + sympy.sqrt(1 - t**-2)))
    if isinstance(generator, Fundamental):
        degree, mean = to_sympy(generator.index - 1), to_sympy(generator.root.mean)
        if not generator.root.side:
            return sympy.chebyshevu(degree, mean, evaluate=False)
        gap = sympy.sqrt(to_sympy(generator.root.spread))
        first, second = (sympy.chebyshevu(degree, mean + x, evaluate=False) for x in (gap, -gap))
        return (first - second) / (4 * gap)
    if isinstance(generator, Harmonic):
        return sympy.harmonic(to_sympy(generator.last), generator.order, evaluate=False)
    if isinstance(generator, Summed):
        summand, first, last = map(to_sympy, generator.parts)
        return sympy.Sum(summand, (sympy.Symbol(generator.index), first, last))
    if isinstance(generator, Extremum):
        return (sympy.Max if generator.side > 0 else sympy.Min)(*map(to_sympy, generator.parts), evaluate=False)
    if not isinstance(generator, Root):
        return getattr(sympy, generator.kind)(to_sympy(generator.argument))
    radicand = to_sympy(generator.argument)
    if radicand.is_Pow and radicand.exp.is_even:
        return sympy.Abs(radicand.base, evaluate=False) ** (radicand.exp / 2)
    if not isinstance(generator.argument, RationalFunction) or all(
        isinstance(g, Tangent) for g in generator.argument.generators()
    ):
        return sympy.sqrt(radicand)
    return sympy.sqrt(sympy.Add(*map(to_sympy, _summands(generator.argument))))


def _summands(value: RationalFunction) -> list[Exact]:
    """One for each monomial in the generators that the denominator lacks, as in h^2 + L^2/(n + 1)^2."""
    below = value.denominator.degrees()
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for exponents, coefficient in terms_of(value.numerator * value.scale):
        groups.setdefault(tuple(e for e, d in zip(exponents, below) if not d), {})[exponents] = coefficient
    return [quotient(value.ring, value.ring.context.from_dict(terms), value.denominator) for terms in groups.values()]


def _factor(factor: RationalFunction) -> sympy.Expr:
    polynomial = _polynomial(factor.numerator * factor.scale, factor)
    for generator in factor.generators():
        if isinstance(generator, Tangent) and polynomial == 1 + generator_to_sympy(generator) ** 2:
            return sympy.cos(to_sympy(generator.argument)) ** -2
    return polynomial


def _polynomial(polynomial: fmpq_mpoly, owner: RationalFunction) -> sympy.Expr:
    bases = {i: generator_to_sympy(owner.ring.generators[i]) for i, d in enumerate(polynomial.degrees()) if d}
    terms = terms_of(polynomial)
    return sympy.Add(*(sympy.Mul(to_sympy(c), *(b ** e[i] for i, b in bases.items() if e[i])) for e, c in terms))


def from_sympy(expression: sympy.Basic, values: Mapping[str, Exact]) -> Exact:
    """Gives the exact value of an expression, with opaque lengths, or the truth of a condition."""
    known: dict[sympy.Basic, Exact] = {}

    def value_of(node: sympy.Basic) -> Exact:
        if node not in known:
            known[node] = _evaluated(node, value_of, values)
        return known[node]

    return value_of(expression)


def _evaluated(node: sympy.Basic, value_of: Callable[[sympy.Basic], Exact], values: Mapping[str, Exact]) -> Exact:
    if node.is_Symbol:
        return values[node.name] if node.name in values else symbol(node.name)
    if node.is_Rational:
        return int(node.p) if node.q == 1 else fmpq(int(node.p), int(node.q))
    if node in _CONSTANTS:
        return _CONSTANTS[node]
    if isinstance(node, sympy.Piecewise):
        return next(value_of(branch) for branch, condition in node.args if value_of(condition))
    arguments = [value_of(argument) for argument in node.args]
    if node.is_Add:
        return sum(arguments)
    if node.is_Mul:
        return prod(arguments)
    if node.is_Pow and (halves := whole(arguments[1] * 2)) is not None:
        base = arguments[0]
        return power(with_opaque_lengths(sqrt(as_radicals(base))), halves) if halves % 2 else power(base, halves // 2)
    if node.func in _FUNCTIONS:
        return _FUNCTIONS[node.func](*arguments)
    raise LimitError(f"cannot treat {node} exactly")


def _compare(first: Exact, second: Exact) -> int:
    if (found := sign(first - second)) is None:
        raise InputError("a comparison depends on the values of symbols")
    return found


_CONSTANTS: dict[sympy.Basic, Exact] = {sympy.pi: PI, sympy.I: IMAGINARY_UNIT, sympy.true: True, sympy.false: False}
_FUNCTIONS: dict[type[sympy.Basic], Callable[..., Exact]] = {
    sympy.Abs: absolute,
    sympy.cos: lambda angle: cos_sin(angle)[0],
    sympy.sin: lambda angle: cos_sin(angle)[1],
    sympy.tan: tan,
    sympy.log: logarithm,
    sympy.atan: arctangent,
    sympy.Mod: lambda number, modulus: int(number) % int(modulus),
    sympy.And: lambda *truths: all(truths),
    sympy.Or: lambda *truths: any(truths),
    sympy.Not: lambda truth: not truth,
    sympy.Eq: lambda x, y: not x - y,
    sympy.Ne: lambda x, y: bool(x - y),
    sympy.Ge: lambda x, y: _compare(x, y) >= 0,
    sympy.Gt: lambda x, y: _compare(x, y) > 0,
    sympy.Le: lambda x, y: _compare(x, y) <= 0,
    sympy.Lt: lambda x, y: _compare(x, y) < 0,
}
