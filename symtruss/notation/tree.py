"""The formula tree: mathematics in the order and grouping in which it is written. Every printer reads this."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from math import gcd

from symtruss.algebra.exact import Exact, Rational
from symtruss.errors import LimitError


@dataclass(frozen=True)
class Node:
    pass


@dataclass(frozen=True)
class Integer(Node):
    value: int  # not negative


@dataclass(frozen=True)
class Decimal(Node):
    digits: str  # without a sign, perhaps with an exponent: 1.5e-7


@dataclass(frozen=True)
class Abridged(Decimal):
    """This is an exact number whose closed form is too long to print, so that its digits stand for it."""

    value: Exact


@dataclass(frozen=True)
class Name(Node):
    name: str


@dataclass(frozen=True)
class Constant(Node):
    name: str


@dataclass(frozen=True)
class Negative(Node):
    operand: Node


@dataclass(frozen=True)
class Sum(Node):
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Product(Node):
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Quotient(Node):
    above: Node
    below: Node


@dataclass(frozen=True)
class Raised(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    """A function of mathematics, such as sqrt, abs or sin."""

    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Applied(Node):
    """Something named here that takes an index, as in C1(n - 1)."""

    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Function(Node):
    """What a name with indices stands for."""

    indices: tuple[Name, ...]
    body: Node

    def at(self, arguments: tuple[Node, ...]) -> Node:
        """Gives the body with these arguments in place of the indices."""
        given: dict[Node, Node] = dict(zip(self.indices, arguments))

        def filled(node: Node) -> Node:
            return given.get(node, node) if isinstance(node, Name) else rebuilt(node, filled)

        return filled(self.body)


@dataclass(frozen=True)
class FiniteSum(Node):
    summand: Node
    index: Name
    first: Node
    last: Node


@dataclass(frozen=True)
class Joint(Node):
    """A node of the structure, as in L[i - 1]."""

    name: str
    indices: tuple[Node, ...]


@dataclass(frozen=True)
class Within(Node):
    """first ≤ number ≤ last."""

    first: Node
    number: Node
    last: Node


@dataclass(frozen=True)
class Relation(Node):
    left: Node
    sign: str  # ==, !=, <, <=, > or >=
    right: Node


@dataclass(frozen=True)
class Residue(Node):
    """That a whole number leaves one of these remainders."""

    number: Node
    period: int
    remainders: tuple[int, ...]


@dataclass(frozen=True)
class Logic(Node):
    word: str  # "and" or "or"
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Cases(Node):
    """The first value whose condition holds. Wherever the formula is valid one does, so the last needs no test."""

    values: tuple[Node, ...]
    conditions: tuple[Node, ...]


MOST_PARTS = 3_000_000  # of a formula that is written out
ZERO, ONE = Integer(0), Integer(1)
PI, INFINITY, IMAGINARY, TRUE, FALSE = map(Constant, ("pi", "oo", "I", "true", "false"))
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


def number(value: Rational) -> Node:
    above, below = int(value.numerator), int(value.denominator)
    size: Node = Integer(abs(above)) if below == 1 else Quotient(Integer(abs(above)), Integer(below))
    return Negative(size) if above < 0 else size


def negated(node: Node) -> Node:
    return node.operand if isinstance(node, Negative) else node if node == ZERO else Negative(node)


def add(*terms: Node) -> Node:
    flat = tuple(x for term in terms for x in (term.terms if isinstance(term, Sum) else (term,)) if x != ZERO)
    return Sum(flat) if len(flat) > 1 else flat[0] if flat else ZERO


def multiply(*factors: Node) -> Node:
    return fraction(factors, ())


def over(above: Node, below: Node) -> Node:
    return fraction((above,), (below,))


def fraction(above: tuple[Node, ...] | list[Node], below: tuple[Node, ...] | list[Node]) -> Node:
    """One sign in front, one line between numerator and denominator, whole numbers first and no factor 1."""
    sides: tuple[list[Node], list[Node]] = ([], [])
    numbers, sign = [1, 1], 1
    pending = [*((x, 0) for x in above), *((x, 1) for x in below)][::-1]
    while pending:
        node, side = pending.pop()
        if isinstance(node, Negative):
            sign = -sign
            pending.append((node.operand, side))
        elif isinstance(node, Quotient):
            pending += [(node.below, 1 - side), (node.above, side)]
        elif isinstance(node, Product):
            pending += [(x, side) for x in reversed(node.factors)]
        elif isinstance(node, Integer):
            numbers[side] *= node.value
        else:
            sides[side].append(node)
    if not numbers[0]:
        return ZERO
    upper, lower = (_product(n // gcd(*numbers), rest) for n, rest in zip(numbers, sides))
    size = upper if lower == ONE else Quotient(upper, lower)
    return size if sign > 0 else Negative(size)


def _product(whole: int, others: list[Node]) -> Node:
    factors = others if whole == 1 and others else [Integer(whole), *others]
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def body_of(node: Node) -> Node:
    """What a definition stands for, whether or not it takes indices."""
    return node.body if isinstance(node, Function) else node


def factors_of(node: Node) -> tuple[Node, ...]:
    return node.factors if isinstance(node, Product) else (node,)


def raised(base: Node, exponent: int) -> Node:
    if exponent < 0:
        return over(ONE, raised(base, -exponent))
    return ONE if exponent == 0 else base if exponent == 1 else Raised(base, Integer(exponent))


def root_of(radicand: Node, degree: int) -> Node:
    """Gives the square root, or the power 1/degree."""
    return call("sqrt", radicand) if degree == 2 else Raised(radicand, Quotient(ONE, Integer(degree)))


def call(function: str, *arguments: Node) -> Node:
    return Call(function, arguments)


def all_of(*conditions: Node) -> Node:
    return _logic("and", conditions, TRUE, FALSE)


def any_of(*conditions: Node) -> Node:
    return _logic("or", conditions, FALSE, TRUE)


def _logic(word: str, conditions: tuple[Node, ...], neutral: Node, decisive: Node) -> Node:
    nested = (each.operands if isinstance(each, Logic) and each.word == word else (each,) for each in conditions)
    flat = tuple(dict.fromkeys(x for operands in nested for x in operands if x != neutral))
    return decisive if decisive in flat else Logic(word, flat) if len(flat) > 1 else flat[0] if flat else neutral


def residue(of: Node, period: int, remainders: Iterable[int]) -> Node:
    kept = tuple(sorted({r % period for r in remainders}))
    return TRUE if len(kept) == period else Residue(of, period, kept) if kept else FALSE


def negation(condition: Node) -> Node:
    if isinstance(condition, Logic):
        return (any_of if condition.word == "and" else all_of)(*map(negation, condition.operands))
    if isinstance(condition, Residue):
        return residue(condition.number, condition.period, set(range(condition.period)) - {*condition.remainders})
    if isinstance(condition, Relation):
        return replace(condition, sign=_OPPOSITE[condition.sign])
    return {TRUE: FALSE, FALSE: TRUE}[condition]  # type: ignore[index]


def as_relations(condition: Residue | Within) -> Node:
    """For languages that have only the remainder, and compare two values at a time."""
    if isinstance(condition, Within):
        return all_of(
            Relation(condition.number, ">=", condition.first), Relation(condition.number, "<=", condition.last)
        )
    remainder = call("mod", condition.number, Integer(condition.period))
    if len(condition.remainders) == condition.period - 1 > 1:
        (missing,) = set(range(condition.period)) - {*condition.remainders}
        return Relation(remainder, "!=", Integer(missing))
    return any_of(*(Relation(remainder, "==", Integer(r)) for r in condition.remainders))


def children(node: Node) -> Iterator[Node]:
    for value in vars(node).values():
        yield from (x for x in (value if isinstance(value, tuple) else (value,)) if isinstance(x, Node))


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in children(node):
        yield from walk(child)


def names_in(node: Node) -> set[str]:
    return {each.name for each in walk(node) if isinstance(each, Name | Applied)}


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The same node with each child changed."""

    def changed(value: object) -> object:
        return (
            tuple(map(changed, value))
            if isinstance(value, tuple)
            else change(value)
            if isinstance(value, Node)
            else value
        )

    return type(node)(*(changed(getattr(node, each.name)) for each in fields(node)))


def with_names(node: Node, values: Mapping[str, Node]) -> Node:
    """With names replaced, also inside what replaces them. What stands for a name is made once, and shared."""
    known: dict[str, Node] = {}
    applied: dict[Applied, Node] = {}

    def written(node: Node) -> Node:
        if isinstance(node, Name) and node.name in values and node.name not in known:
            known[node.name] = node  # within its own value, a name stays
            known[node.name] = written(values[node.name])
        if isinstance(node, Applied) and isinstance(function := values.get(node.name), Function):
            if node not in applied:
                applied[node] = written(function.at(node.arguments))
            return applied[node]
        return known.get(node.name, node) if isinstance(node, Name) else rebuilt(node, written)

    if _parts(whole := written(node), {}) > MOST_PARTS:
        raise LimitError(
            f"with its names written out, the formula has more than the limit of {MOST_PARTS:,} parts; the formats "
            "text, latex, maple, mathematica and python keep the names"
        )
    return whole


def _parts(node: Node, known: dict[int, int]) -> int:
    if id(node) not in known:
        known[id(node)] = 1 + sum(_parts(child, known) for child in children(node))
    return known[id(node)]


def width(node: Node, stacked: bool = False) -> float:
    """About how many characters it takes, on one line or with fractions `stacked`."""
    parts = [width(child, stacked) for child in children(node)]
    if isinstance(node, Integer):
        return 1 + int(node.value.bit_length() * 0.3)
    if isinstance(node, Name | Decimal):
        return min(3, len(node.name)) if isinstance(node, Name) else len(node.digits)
    if isinstance(node, Quotient) and stacked:
        return max(parts) + 1
    if isinstance(node, Raised):
        parts[1] *= 0.7
    brackets = sum(isinstance(child, Sum) for child in children(node)) * 2
    between = {Sum: 2, Relation: 2, Within: 2, Logic: 5, Product: 0.3}.get(type(node), 0) * (len(parts) - 1)
    return (
        sum(parts)
        + brackets
        + between
        + {Call: 3, Applied: 3, FiniteSum: 3, Residue: 10, Constant: 1, Quotient: 1}.get(type(node), 0)
    )
