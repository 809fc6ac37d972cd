"""Writes a product so that its sign can be read off: constants first, and each bracket positive where it is used."""

from collections.abc import Mapping
from contextlib import suppress

from symtruss.algebra.inspection import sign
from symtruss.errors import LimitError
from symtruss.notation.evaluation import Evaluation
from symtruss.notation.tree import (
    Cases,
    Negative,
    Node,
    Product,
    Quotient,
    Sum,
    add,
    factors_of,
    fraction,
    names_in,
    negated,
)


def oriented(node: Node, example: Mapping[str, int]) -> Node:
    """i P a (i - 2n)/h becomes -P a i (2n - i)/h, given an example of the counts and indices."""
    if isinstance(node, Cases):
        return Cases(tuple(oriented(value, example) for value in node.values), node.conditions)
    if isinstance(node, Negative):
        return negated(oriented(node.operand, example))
    if not isinstance(node, Product | Quotient):
        return node
    sides = (factors_of(node.above), factors_of(node.below)) if isinstance(node, Quotient) else (node.factors, ())
    ordered = (sorted(side, key=lambda x: bool(names_in(x) & example.keys())) for side in sides)
    return fraction(*([_positive(factor, example) for factor in side] for side in ordered))


def _positive(factor: Node, example: Mapping[str, int]) -> Node:
    if isinstance(factor, Sum) and names_in(factor) <= example.keys():
        with suppress(LimitError, ZeroDivisionError):
            if sign(Evaluation(example).value(factor)) == -1:
                terms = list(map(negated, factor.terms))
                first = next(term for term in terms if not isinstance(term, Negative) or term is terms[-1])
                return Negative(add(first, *(term for term in terms if term is not first)))
    return factor
