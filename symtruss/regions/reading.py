"""Reads whole rules for their switches and their landmarks.

The landmarks of a row of nodes are the values that the rules give its index at their corners: where a range starts
or stops, a switch turns, or a load, a support or the result stands. A structure changes its pattern when one landmark
passes another.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in, whole
from symtruss.algebra.rational_function import symbol
from symtruss.language.expression import Call, Expression, Number
from symtruss.language.ranges import NodeName
from symtruss.language.scope import Index, Resolved
from symtruss.model.problem import Problem
from symtruss.model.rules import BarRule, ExpressionRule, NodeRule, Rule, SupportRule
from symtruss.regions.brackets import Brackets, Corner, with_index
from symtruss.regions.run import SHORT
from symtruss.regions.shape import Shape
from symtruss.regions.switches import Switches, as_line

_UNREAD = Number(symbol("a sum"))  # no symbol of a user can have this name


class Numbering(NamedTuple):
    """A numbering is one index of the nodes of one name, such as the j of L[i, j]."""

    name: str
    number: int


class _Part(NamedTuple):
    """This is an expression of a rule, with its numbering if it is the index of a node."""

    node: Resolved
    numbering: Numbering | None = None


class RuleReading:
    """Gathers the switches and the landmarks of the rules that it reads."""

    def __init__(self, problem: Problem) -> None:
        self.scope, self.free = problem.scope, set(problem.free)
        self.brackets = Brackets(problem)
        self.switches = Switches(self.brackets)
        self.landmarks: dict[Numbering, set[Exact]] = defaultdict(set)
        self.shape = Shape(self.brackets)
        self._applied: dict[Numbering, set[Exact]] = defaultdict(set)  # the landmarks of loads, supports and the result

    @property
    def margins(self) -> set[Exact]:
        """These are the margins at whose zeros a switch turns or a period sets in."""
        return self.switches.margins | self.switches.periods.margins

    def read(self, rule: Rule) -> set[Corner]:
        """Takes in a rule, and gives its corners. Raises NoLaw if one of its switches cannot be located."""
        self.brackets.place = rule.place
        corners = self._ends_of_ranges(rule)
        parts = list(self._parts(rule))
        if isinstance(rule, ExpressionRule):
            parts = [_Part(self._without_sums(part.node, corners)) for part in parts]
        if rule.condition:  # under "not", a bare number is a switch too
            parts.append(_Part(Call("not", (self.scope.resolve(rule.condition, rule.indices),))))
        for spring in rule.end_stiffness if isinstance(rule, BarRule) else ():  # where it vanishes, there is a hinge
            if not self.scope.is_infinite(spring):
                parts.append(_Part(Call("not", (self.scope.resolve(spring, rule.indices),))))
        if isinstance(rule, SupportRule) and rule.along:
            self.shape.add_supports([self.scope.resolve(x, rule.indices) for x in rule.along], corners)
        corners = self.switches.read([part.node for part in parts], corners)
        for node, numbering in parts:
            if numbering:
                landmarks = self.brackets.over(node, corners)
                self.landmarks[numbering] |= landmarks
                if not isinstance(rule, NodeRule | BarRule):
                    self._applied[numbering] |= landmarks
        if isinstance(rule, NodeRule):
            coordinates = [self.scope.resolve(x, rule.indices) for x in rule.at]
            self.shape.add_nodes(coordinates, corners, self._where_applied(parts, corners))
        return corners

    def passings(self) -> Iterator[Exact]:
        """Goes through the margins that vanish where one landmark passes another."""
        indices = {x for row in self.landmarks.values() if any(map(symbols_in, row)) for x in row}
        if any(symbols_in(x) & self.free for x in indices):  # spares a large fixed structure all its pairs
            yield from (x - y for x, y in combinations(indices, 2))

    def _parts(self, rule: Rule) -> Iterator[_Part]:
        for part in rule.parts():
            expressions: list[tuple[Expression, Numbering | None]]
            if isinstance(part, NodeName):
                expressions = [(index, Numbering(part.name, k)) for k, index in enumerate(part.indices)]
            else:
                expressions = [(part, None)]
            for expression, numbering in expressions:
                if not self.scope.is_infinite(expression):
                    yield _Part(self.scope.resolve(expression, rule.indices), numbering)

    def _ends_of_ranges(self, rule: Rule) -> set[Corner]:
        corners, short = {Corner()}, self.switches.periods.short
        short.clear()
        for depth, each in enumerate(rule.ranges):
            outer = rule.indices[:depth]
            first, last, step = (self.scope.resolve(x, outer) for x in (each.first, each.last, each.step))
            extent = Call("+", (last, Call("neg", (first,))))
            if _is_short(first, last):
                short.add(Index(depth + 1))
            # Under "abs" the extent is a switch, which turns where the range becomes empty.
            corners = self.switches.read([first, last, step, Call("abs", (extent,))], corners)
            self.switches.periods.add_step(step, extent, corners)
            corners = self.brackets.extended(corners, first, last)
            self.brackets.require_few(len(corners))
        return corners

    def _without_sums(self, node: Resolved, corners: set[Corner]) -> Resolved:
        """Reads the inside of each sum, special function and symbolic extreme of a formula, and puts a symbol there."""
        if not isinstance(node, Call):
            return node
        switches, operator = self.switches, node.operator
        if operator == "sum":
            summand, *ends = node.operands
            first, last = (self._without_sums(end, corners) for end in ends)
            switches.read([first, last, Call("min", (first, last))], corners)
            inner = self.brackets.extended(corners, first, last)
            switches.read([self._without_sums(summand, inner)], inner)
            return _UNREAD
        operands = tuple(self._without_sums(x, corners) for x in node.operands)
        if operator in ("greatest", "least"):
            margins = {x for pair in combinations(operands, 2) for x in self.brackets.differences(*pair, corners)}
            if all(symbols_in(x) <= self.brackets.variables for x in margins):
                return Call("max" if operator == "greatest" else "min", operands)
            switches.margins |= margins
        if operator in ("greatest", "least", "harmonic", "chebyshevt", "chebyshevu"):
            switches.read(operands, corners)
            return _UNREAD
        return Call(operator, operands)

    def _where_applied(self, parts: list[_Part], corners: set[Corner]) -> Iterator[Corner]:
        """Goes through the indices at which a rule of nodes makes those with a load, a support or the result."""
        growing = [k for k, values in enumerate(zip(*corners)) if any(symbols_in(x) & self.free for x in values)]
        for (node, numbering), corner, k in product(parts, corners, growing):
            if numbering not in self._applied:
                continue
            for line in map(as_line, self.brackets.values(node, with_index(corner, k))):
                if line and line.slope:
                    yield from (with_index(corner, k, line.index_at(x)) for x in self._applied[numbering])


def _is_short(first: Resolved, last: Resolved) -> bool:
    extent = whole(last.value - first.value) if isinstance(first, Number) and isinstance(last, Number) else None
    return extent is not None and abs(extent) < SHORT
