"""The exact value of a formula tree, so that what is printed can be checked against the law."""

import operator
from collections.abc import Callable, Mapping
from math import prod

from symtruss.algebra.arithmetic import chebyshev, floor
from symtruss.algebra.compounds import extremum, harmonic
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign, whole
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.logarithms import arctangent, logarithm
from symtruss.algebra.makeup import is_polynomial
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import monomials
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import added_up
from symtruss.algebra.roots import IMAGINARY_UNIT, absolute, complex_sqrt, sqrt
from symtruss.algebra.surd import divide, power
from symtruss.algebra.trigonometry import PI, cos_sin, tan
from symtruss.errors import LimitError
from symtruss.language.operations import remainder
from symtruss.notation import tree
from symtruss.notation.tree import (
    Applied,
    Call,
    Cases,
    FiniteSum,
    Function,
    Integer,
    Logic,
    Name,
    Negative,
    Node,
    Product,
    Quotient,
    Raised,
    Relation,
    Residue,
    Sum,
    Within,
)

_FUNCTIONS: dict[str, Callable[..., Exact]] = {
    "sqrt": lambda x: with_opaque_lengths(complex_sqrt(x)),
    "abs": lambda x: with_opaque_lengths(absolute(x)),
    "cos": lambda x: cos_sin(x)[0],
    "sin": lambda x: cos_sin(x)[1],
    "tan": tan,
    "log": logarithm,
    "atan": arctangent,
    "floor": floor,
    "mod": remainder,
    "harmonic": lambda last, order=1: added_up(harmonic(last, order)),
    "chebyshevu": lambda degree, t: chebyshev(degree, t, 2 * t),
    "max": lambda *values: extremum(values, 1),
    "min": lambda *values: extremum(values, -1),
}
_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Evaluation:
    """A count may be given as a polynomial such as 2n + 1, which stands for its whole class of residues."""

    def __init__(self, values: Mapping[str, Exact], definitions: Mapping[str, Node] | None = None) -> None:
        self.values, self.definitions = dict(values), definitions or {}

    def value(self, node: Node) -> Exact:
        """With opaque roots."""
        match node:
            case Integer(value) | tree.Abridged(value=value):
                return value
            case Name(name):
                if name not in self.values:
                    self.values[name] = self.value(self.definitions[name]) if name in self.definitions else symbol(name)
                return self.values[name]
            case tree.PI | tree.IMAGINARY:
                return PI if node == tree.PI else as_opaque(IMAGINARY_UNIT)
            case Negative(operand):
                return -self.value(operand)
            case Sum(terms):
                return sum(map(self.value, terms), start=0)
            case Product(factors):
                return prod(map(self.value, factors), start=1)
            case Quotient(above, below):
                return divide(self.value(above), self.value(below))
            case Raised(base, exponent):
                return _raised(self.value(base), self.value(exponent))
            case Call(function, arguments) if function in _FUNCTIONS:
                return as_opaque(_FUNCTIONS[function](*(as_radicals(self.value(x)) for x in arguments)))
            case Applied(name, arguments) if isinstance(named := self.definitions.get(name), Function):
                return self.value(named.at(arguments))
            case FiniteSum(summand, index, first, last):
                steps = range(floor(self.value(first)), floor(self.value(last)) + 1)
                return sum(Evaluation({**self.values, index.name: i}, self.definitions).value(summand) for i in steps)
            case Cases():
                return self.value(self._case_of(node))
        raise LimitError(f"cannot evaluate {node} exactly")

    def raised(self, node: Node, degree: int) -> Exact:
        """Gives a power of a product with a root of that degree in it, without taking that root."""
        match node:
            case Call("sqrt", (radicand,)) | Raised(radicand, _) if node == tree.root_of(radicand, degree):
                return self.value(radicand)
            case Product(factors):
                return prod((self.raised(each, degree) for each in factors), start=1)
            case Quotient(above, below):
                return divide(self.raised(above, degree), self.raised(below, degree))
            case Cases():
                return self.raised(self._case_of(node), degree)
        return power(self.value(node), degree)

    def _case_of(self, node: Cases) -> Node:
        return next((x for x, test in zip(node.values, node.conditions[:-1]) if self.holds(test)), node.values[-1])

    def holds(self, node: Node) -> bool:
        match node:
            case tree.TRUE | tree.FALSE:
                return node == tree.TRUE
            case Logic(word, operands):
                return (all if word == "and" else any)(map(self.holds, operands))
            case Within():
                return self.holds(tree.as_relations(node))
            case Residue(number, period, remainders):
                return _remainder(self.value(number), period) in remainders
            case Relation(left, relation, right):
                if (side := sign(as_radicals(self.value(left) - self.value(right)))) is not None:
                    return _COMPARISONS[relation](side, 0)
        raise LimitError(f"cannot decide {node}")


class InRadicals(Evaluation):
    """For values that are all numbers. Nested roots and their powers then stay short."""

    def value(self, node: Node) -> Exact:
        if isinstance(node, Raised) and (times := whole(self.value(node.exponent))) is not None:
            return power(self.value(node.base), times)
        return as_radicals(super().value(node))


def _remainder(value: Exact, period: int) -> int:
    terms = dict(monomials(value))
    constant = whole(terms.pop((), 0))
    if constant is None or not is_polynomial(value) or any(whole(c / period) is None for c in terms.values()):
        raise LimitError(f"{value!r} has no one remainder by {period}")
    return constant % period


def _raised(base: Exact, exponent: Exact) -> Exact:
    if base == -1:
        return 1 - 2 * _remainder(exponent, 2)
    if whole(exponent * 2) is None and whole(exponent * 4) is not None:
        return _raised(as_opaque(sqrt(as_radicals(base))), exponent * 2)
    if (halves := whole(exponent * 2)) is None:
        raise LimitError(f"cannot treat the exponent {exponent!r} exactly")
    if halves % 2:
        return power(as_opaque(with_opaque_lengths(sqrt(as_radicals(base)))), halves)
    return as_opaque(power(as_radicals(base), halves // 2)) if abs(halves) > 20 else power(base, halves // 2)
