"""Gives names their meaning, and turns expressions into plain functions of the counts and indices."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, TypeAlias

from symtruss.algebra.arithmetic import terms_between
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import Radicals, collected, radical_terms
from symtruss.algebra.trigonometry import PI
from symtruss.deadline import require_time
from symtruss.errors import InputError, LimitError, unknown
from symtruss.language.expression import CONSTANTS, INFINITY, MAX_NESTING, Call, Expression, Name, Number, names_in
from symtruss.language.operations import ANGULAR, OPERATIONS, is_true

MAX_EXPANDED_SIZE = 50_000
MOST_NESTED_SUMS = 3

# A list with the values of the counts and of what depends on them alone, then the value of each index. No type says
# that item 0 alone is a list, without a check in the innermost loop of a build.
Row = tuple[Any, ...]
Function = Callable[[Row], Exact]
Resolved: TypeAlias = Expression  # in which every name is an `Index` or a `Count`


@dataclass(frozen=True)
class Index(Name):
    """An index of a rule goes by its place in a row. Its name is empty, so it cannot capture a user's symbol."""

    name: str = field(default="", init=False, repr=False)
    place: int


@dataclass(frozen=True)
class Count(Name):
    """This is a count or a position, whose value a row gives."""


class Scope:
    """A scope holds the names of a family, with the user's settings in force."""

    def __init__(
        self,
        counts: Sequence[str],
        symbols: Sequence[str],
        shorthands: Mapping[str, Expression],
        settings: Mapping[str, Expression],
        operations: Mapping[str, Callable[..., Exact]] = OPERATIONS,
    ) -> None:
        self.operations = operations
        self.counts = tuple(counts)
        self.symbols = {name: symbol(name, symbols) for name in symbols}
        self.shorthands = shorthands
        self.settings = settings
        self._written_out: dict[tuple[str, ...], tuple[Resolved, int]] = {}  # shorthands, with their sizes
        self._shared: list[Callable[[Row], Exact]] = []
        self._places: dict[Resolved, int] = {Count(name): place for place, name in enumerate(counts)}
        self._compiled: dict[Expression, Function] = {}

    def resolve(self, expression: Expression, indices: Sequence[str] = ()) -> Resolved:
        """Writes out shorthands and settings, and computes constant parts. Raises InputError for an unknown name."""
        budget = most = MAX_EXPANDED_SIZE * (1 if self.operations else 10)

        def visit(node: Expression, indices: Sequence[str], open_names: tuple[str, ...], depth: int) -> Resolved:
            nonlocal budget
            budget -= 1
            if budget < 0 or depth > 4 * MAX_NESTING:
                raise LimitError(
                    f"with shorthands written out, an expression is past the limit of {most:,} parts or too deep"
                )
            if isinstance(node, Call) and node.operator == "sum":
                summand, index, *ends = node.operands
                if names_in(index) & {*indices} or len(indices) >= MOST_NESTED_SUMS:
                    raise InputError(f"sums may be nested {MOST_NESTED_SUMS} deep, each with an index of its own")
                inside = visit(summand, [*indices, *names_in(index)], open_names, depth + 1)
                return Call("sum", (inside, *(visit(x, indices, open_names, depth + 1) for x in ends)))
            if isinstance(node, Call):
                operands = tuple(visit(x, indices, open_names, depth + 1) for x in node.operands)
                return self._folded(node.operator, operands)
            if isinstance(node, Number):
                return node
            name = node.name
            if name in indices:  # the innermost of that name
                return Index(len(indices) - indices[::-1].index(name))
            if name in self.counts:
                return Count(name)
            scales_itself = name in self.symbols and open_names[-1:] == (name,)  # as in a=2*a
            if (name in self.settings or name in self.shorthands) and not scales_itself:
                if name in open_names:
                    raise InputError(f"'{name}' is defined through itself: {' -> '.join([*open_names, name])}")
                if name in self.settings:
                    return visit(self.settings[name], (), (*open_names, name), depth + 1)
                if (name, *indices) not in self._written_out:
                    before, found = budget, visit(self.shorthands[name], indices, (*open_names, name), depth + 1)
                    self._written_out[name, *indices] = found, before - budget
                    return found
                found, cost = self._written_out[name, *indices]
                budget -= cost
                return found
            if name in self.symbols:
                return Number(self.symbols[name])
            if name in ("True", "False"):
                return Number(int(name == "True"))
            if name in CONSTANTS:
                if "pi" in self.symbols:
                    raise InputError(f"a formula could not tell {name} from the symbol pi; rename the symbol")
                return Number(PI)
            if name in INFINITY:
                raise InputError(f"'{name}' can only stand alone, as a stiffness")
            raise unknown("symbol", name, [*self.symbols, *self.counts, *self.shorthands, *indices])

        return visit(expression, indices, (), 0)

    def _folded(self, operator: str, operands: tuple[Resolved, ...]) -> Resolved:
        require_time()
        if operator not in self.operations:
            return Call(operator, operands)
        constants = [operand.value for operand in operands if isinstance(operand, Number)]
        try:
            if len(constants) == len(operands):
                return Number(self.operations[operator](*constants))
        except ZeroDivisionError:
            raise InputError("division by zero") from None
        if operator in ("+", "*") and constants:
            varying = tuple(operand for operand in operands if not isinstance(operand, Number))
            rest = varying[0] if len(varying) == 1 else Call(operator, varying)
            return Call(operator, (rest, Number(self.operations[operator](*constants))))
        return Call(operator, operands)

    def as_typed(self) -> Scope:
        """Gives a scope that writes names out and computes nothing."""
        return Scope(self.counts, list(self.symbols), self.shorthands, self.settings, {})

    def is_infinite(self, expression: Expression) -> bool:
        """Tells whether an expression stands for infinity, as the stiffness of a rigid member does."""
        for _ in range(MAX_NESTING):
            if isinstance(expression, Name):
                expression = self.settings.get(expression.name) or self.shorthands.get(expression.name) or expression
        return isinstance(expression, Name) and expression.name in {*INFINITY} - {*self.symbols, *self.counts}

    def value(self, expression: Expression, counts: Mapping[str, Exact]) -> Exact:
        """Gives the value of an expression without indices. Counts may be given as symbols."""
        if expression not in self._compiled:  # the range of a position is asked for at every solve
            self._compiled[expression] = self.function(self.resolve(expression))
        try:
            return self._compiled[expression](self.row(counts))
        except ZeroDivisionError:
            raise InputError("division by zero") from None

    def row(self, counts: Mapping[str, Exact]) -> Row:
        """Gives the row that rules extend. Make it after the functions that will read it."""
        row = ([counts[name] for name in self.counts],)
        for function in self._shared:
            row[0].append(function(row))
        return row

    def function(self, node: Resolved) -> Function:
        """Compiles a resolved expression to a function of a row."""
        if isinstance(node, Number):
            value = node.value
            return lambda row: value
        if isinstance(node, Index):
            return itemgetter(node.place)
        if isinstance(node, Call) and not _is_polynomial_in_counts(node):
            return self._call(node)
        if isinstance(node, Call) and node not in self._places:
            self._shared.append(self._call(node))  # it cannot fail, so it is computed once for all rules
            self._places[node] = len(self.counts) + len(self._shared) - 1
        place = self._places[node]
        return lambda row: row[0][place]

    def _call(self, node: Call) -> Function:
        parts = [self.function(operand) for operand in node.operands]
        if node.operator == "and":
            return lambda row: int(all(is_true(part(row)) for part in parts))
        if node.operator == "or":
            return lambda row: int(any(is_true(part(row)) for part in parts))
        if node.operator == "sum":
            return lambda row: _added_up(parts, row)
        if node.operator == "cases":
            return lambda row: _chosen(parts, row)
        operation = self.operations[node.operator]
        if len(parts) == 1:
            (only,) = parts
            if node.operator in ANGULAR and (not self.counts or _turns(node)):  # an angle of a ring
                return lambda row: operation(only(row), True)
            return lambda row: operation(only(row))
        if len(parts) != 2:
            return lambda row: operation(*[part(row) for part in parts])
        # Sums and products of two are nearly all of a family, so they skip the table of operations.
        first, second = parts
        if isinstance(node.operands[1], Number) and node.operator in ("+", "*"):
            value = node.operands[1].value
            if isinstance(index := node.operands[0], Index):
                place = index.place
                return (lambda row: value + row[place]) if node.operator == "+" else (lambda row: value * row[place])
            return (lambda row: value + first(row)) if node.operator == "+" else (lambda row: value * first(row))
        if node.operator == "+":
            return lambda row: first(row) + second(row)
        if node.operator == "*":
            return lambda row: first(row) * second(row)
        return lambda row: operation(first(row), second(row))


def _added_up(parts: list[Function], row: Row) -> Exact:
    """Adds a summand from a first to a last value of its index."""
    summand, first, last = parts
    terms: list[tuple[Radicals, Exact]] = []
    for index in terms_between(first(row), last(row)):
        require_time()
        terms += radical_terms(summand((*row, index))).items()
    return collected(terms)


def _chosen(parts: list[Function], row: Row) -> Exact:
    """Picks from condition, value, condition, value, ... and perhaps a last value for all other cases."""
    for condition, value in zip(parts[::2], parts[1::2]):
        if is_true(condition(row)):
            return value(row)
    return parts[-1](row) if len(parts) % 2 else 0


def _turns(node: Resolved, is_below: bool = False) -> bool:
    """Tells whether an angle is divided by a count or holds a symbol, and so has no period."""
    if isinstance(node, Number):
        return bool(symbols_in(node.value))
    if not isinstance(node, Call):
        return is_below and isinstance(node, Count)
    return any(_turns(x, is_below or node.operator == "inv") for x in node.operands)


def _is_polynomial_in_counts(node: Resolved) -> bool:
    if isinstance(node, Call):
        return node.operator in ("+", "*", "neg") and all(map(_is_polynomial_in_counts, node.operands))
    return not isinstance(node, Index)
