"""Lets stiffnesses and loads depend on the distance along a member.

A rule names that distance with its key `distance`. On reading, the name gives way to the one symbol `DISTANCE`, so
that such a value is an ordinary exact value from then on.
"""

from collections.abc import Collection, Mapping
from functools import lru_cache

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.inspection import generators, symbols_in, symbols_under
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import denominator_of
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import substituted
from symtruss.errors import InputError, LimitError
from symtruss.language.expression import CONSTANTS, INFINITY, MAX_NESTING, Call, Expression, Name, Number, is_name

DISTANCE = Symbol("the distance")  # no symbol of a user can have this name
HIGHEST_DEGREE = 20  # in the distance


def checked_distance(name: object, taken: Collection[str]) -> str:
    """Gives the value of the key `distance`. It may hide a symbol, but none of the names that are `taken`."""
    if not isinstance(name, str) or not is_name(name) or name in (*CONSTANTS, *INFINITY):
        raise InputError("'distance' takes a name, as in distance = \"s\"")
    if name in taken:
        raise InputError(f"the distance '{name}' is also the name of a count, index or shorthand; rename one")
    return name


def with_distance(expression: Expression, name: str, shorthands: Mapping[str, Expression]) -> Expression:
    """Puts `DISTANCE` in place of a name. Shorthands that use the name are written out."""
    written: dict[str, Expression] = {name: Number(variable(DISTANCE))}

    def visit(node: Expression, depth: int) -> Expression:
        if depth > 4 * MAX_NESTING:
            raise LimitError("with shorthands written out, an expression is too deep")
        if isinstance(node, Call):
            operands = tuple(visit(x, depth + 1) for x in node.operands)
            return node if all(x is y for x, y in zip(operands, node.operands)) else Call(node.operator, operands)
        if not isinstance(node, Name):
            return node
        if node.name in shorthands and node.name not in written:
            written[node.name] = node  # one that is defined through itself is refused later
            if (inner := visit(shorthands[node.name], depth + 1)) is not shorthands[node.name]:
                written[node.name] = inner
        found = written.get(node.name, node)
        return node if isinstance(found, Name) and found == node else found

    return visit(expression, 0)


def varies(value: Exact | None) -> bool:
    """Tells whether a value changes along its member."""
    return value is not None and DISTANCE.name in symbols_in(value)


@lru_cache(maxsize=4096)
def at_distance(value: Exact, distance: Exact) -> Exact:
    """Gives the value at one place of its member."""
    return as_radicals(substituted(value, {DISTANCE.name: distance})) if varies(value) else value


def is_rational_in(unknown: Symbol, value: Exact) -> bool:
    """Tells whether no root or function in a value holds the unknown."""
    return not any(unknown.name in symbols_under(g) for g in generators(value) - {unknown})


def is_polynomial_in(unknown: Symbol, value: Exact) -> bool:
    """Tells whether no denominator does either."""
    return is_rational_in(unknown, value) and unknown not in generators(denominator_of(as_opaque(value)))
