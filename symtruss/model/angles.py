"""Reads the angles that the rules take sines and cosines of, with the counts and indices as symbols."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from math import prod
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import is_rational, symbols_in, whole
from symtruss.algebra.polynomials import denominator_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import power, reciprocal
from symtruss.algebra.trigonometry import PI, Units, common_units, cos_sin, tan
from symtruss.errors import InputError
from symtruss.language.expression import Call, Name, Number
from symtruss.language.operations import ANGULAR
from symtruss.language.scope import Index, Resolved, Scope
from symtruss.model.rules import Rule

SWITCHED = "#"  # stands for a whole number that is no polynomial, such as i % 2. No user's symbol has such a name


class Angle(NamedTuple):
    """This is an angle of a rule. The index at place k is the symbol `#k`."""

    value: Exact
    rule: Rule


def angles_of(rules: Iterable[Rule], scope: Scope) -> list[Angle]:
    """Lists the angles of these rules. A fault in a rule is left for building to report."""
    found: list[Angle] = []
    typed = scope.as_typed()
    for rule in rules:
        for expression, indices in rule.expressions():
            with suppress(InputError, ZeroDivisionError):
                found += [Angle(x, rule) for x in angles_in_expression(typed.resolve(expression, indices))]
    return found


def angles_in_expression(node: Resolved) -> Iterator[Exact]:
    """Goes through the angles that an expression takes functions of. Each name in them stands for a symbol."""
    if isinstance(node, Call):
        if node.operator in ANGULAR:
            yield _value(node.operands[0])
        for operand in node.operands:
            yield from angles_in_expression(operand)


def _value(node: Resolved) -> Exact:
    if isinstance(node, Number):
        return node.value
    if node == Name("pi"):
        return PI
    if isinstance(node, Name):
        return symbol(f"{SWITCHED}{node.place}" if isinstance(node, Index) else node.name)
    parts = list(map(_value, node.operands))
    match node.operator:
        case "+":
            return sum(parts)
        case "*":
            return prod(parts)
        case "neg":
            return -parts[0]
        case "inv":
            return reciprocal(parts[0])
        case "^" if (times := whole(parts[1])) is not None and abs(times) < 10:
            return power(parts[0], times)
    return symbol(SWITCHED)


def indices_in(angle: Exact) -> set[str]:
    """Names the symbols in an angle that stand for indices."""
    return {name for name in symbols_in(angle) if name.startswith(SWITCHED)}


def units_at(angles: Iterable[Angle], counts: Mapping[str, int]) -> Units:
    """Gives the units of which all the angles of one structure are multiples, as far as they need any.

    Each is half the common part. Sines and cosines are then rational in one tangent, and a chord is a plain root.
    """
    held = [x.value for x in angles if indices_in(x.value) or symbols_in(x.value) & counts.keys()]
    with suppress(InputError, ZeroDivisionError):
        varying = [substituted(x, counts) for x in held]
        whole_numbers = {name for x in varying for name in indices_in(x)}
        steady = [x.value for x in angles if x.value not in held and symbols_in(x.value)]
        parts = common_units([*varying, *steady], whole_numbers) if varying else {}
        is_divided = any(symbols_in(denominator_of(x)) & counts.keys() for x in held)
        return {basic: x / 2 for basic, x in parts.items() if is_divided or x.q > 1 or is_rational(basic)}
    return {}


def in_units(scope: Scope, units: Units) -> Scope:
    """Gives the same scope, with its angles taken as multiples of these units."""

    def function(place: int, angle: Exact, in_field: bool = False) -> Exact:
        return cos_sin(angle, in_field, units)[place]

    functions = {"cos": partial(function, 0), "sin": partial(function, 1), "tan": partial(tan, units=units)}
    return Scope(scope.counts, list(scope.symbols), scope.shorthands, scope.settings, {**scope.operations, **functions})
