"""Writes a formula in sines and cosines if its structure is given in them.

The exact work knows an angle by its tangent, so a structure given in sines comes out with 1/(cos² tan²),
which reads badly and has no value at a right angle.
"""

from math import prod

import sympy

from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.ring import Exact, Generator
from symtruss.algebra.surd import Surd, power
from symtruss.model.structure import Structure


def uses_sines(structure: Structure) -> bool:
    vectors = [*structure.points, *(s.direction or () for s in structure.supports), *structure.load.forces.values()]
    return any(g.kind == "cos" for vector in vectors for x in vector if isinstance(x, Surd) for g in generators(x))


def turning_part(factor: Exact) -> Exact:
    """The functions of angles in the common factor, to go into each term and cancel there."""
    return prod(power(f, e) for f, e in factored(factor)[1] if all(map(_is_angular, generators(f))))


def in_sines(expression: sympy.Expr) -> sympy.Expr:
    expression = expression.replace(sympy.Abs, _absolute).replace(sympy.tan, lambda x: sympy.sin(x) / sympy.cos(x))
    # An even power is one of the absolute value too, and as such cancels against the odd ones.
    expression = expression.replace(lambda x: _is_even_power(x, (sympy.sin, sympy.cos)), lambda x: abs(x.base) ** x.exp)
    expanded = sympy.expand_mul(expression, deep=False)
    plain = expanded.replace(lambda x: _is_even_power(x, sympy.Abs), lambda x: x.base.args[0] ** x.exp)
    return sympy.factor_terms(plain)


def _absolute(value: sympy.Expr) -> sympy.Expr:
    if isinstance(value, sympy.tan):
        return abs(sympy.sin(value.args[0])) / abs(sympy.cos(value.args[0]))
    return sympy.Abs(value, evaluate=False)


def _is_even_power(expression: sympy.Expr, functions: type | tuple[type, ...]) -> bool:
    return bool(expression.is_Pow and isinstance(expression.base, functions) and expression.exp.is_even)


def _is_angular(generator: Generator) -> bool:
    inner = generators(generator.argument) if generator.kind == "root" else set()
    return generator.kind in ("tan", "cos") or (bool(inner) and all(map(_is_angular, inner)))
