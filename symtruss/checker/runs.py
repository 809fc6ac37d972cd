"""A rule, read for all counts: the rows of indices that it runs through, and the one that names a given node."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from symtruss.checker.angles import RingValues
from symtruss.checker.cell import MOST_VARIABLES, Rejected
from symtruss.checker.evaluation import WRAPS, Evaluation, is_polynomial
from symtruss.checker.form import ZERO, Form, Number, Row, form_of, variable
from symtruss.checker.rules import Rule
from symtruss.checker.sums import Value
from symtruss.errors import LimitError
from symtruss.language.expression import Call, Expression
from symtruss.language.expression import Number as Constant

SHORT = 8  # a range with no more steps is taken value by value, so that s·n is linear
MOST_RUNS = 2000

Shorts = tuple[Form | None, ...]  # the value of each short index; None for a long one


class Node(NamedTuple):
    name: str
    indices: Row


class Linear(NamedTuple):
    """An index of a node, as it depends on the indices of the rule that names it."""

    start: Form  # where the long ones are 0
    slopes: list[Number]


class Wrap(NamedTuple):
    """An index that wraps takes so many values, from the least on."""

    size: Form
    least: Form


class Run:
    """One rule with its short indices fixed. Its ends are the nodes that it names."""

    def __init__(self, read: Evaluation, rule: Rule, shorts: Shorts) -> None:
        self.cell, self.sums, self.rule, self.shorts, ends = read.cell, read.sums, rule, shorts, rule.ends
        self.ranges = [
            [read.whole(x, rule.indices[:depth]) for x in (each.first, each.last, each.step)]
            for depth, each in enumerate(rule.ranges)
        ]
        self.condition = read.condition(rule.condition, rule.indices)
        self.names = [(end.name, len(end.indices)) for end in ends]
        self.indices = [[read.whole(x, rule.indices) for x in end.indices] for end in ends]
        # For each end, those of its indices that are linear, by their places in its id.
        self.linear = [
            {place: found for place, x in enumerate(end.indices) if (found := _linear(read, x, rule, shorts))}
            for end in ends
        ]
        self.solutions = list(map(self._solution, self.linear))
        self._candidate = cache(self._candidate_for)
        # For each end whose index wraps, as in A[(i + 1) % n], how it does. Between wraps it is linear.
        self.wraps: dict[int, Wrap] = {}
        for end in range(len(ends) if isinstance(read.values, RingValues) and shorts.count(None) == 1 else 0):
            for place, index in enumerate(ends[end].indices if self.solutions[end] is None else ()):
                if (wrap := _wrap_of(read, read.bound(index, rule.indices), shorts)) and end not in self.wraps:
                    self.linear[end][place], self.wraps[end] = wrap
                    self.solutions[end] = [(shorts.index(None), place)]

    def _solution(self, linear: dict[int, Linear]) -> list[tuple[int, int]] | None:
        """Pairs of a long index and the place in the node's id that gives it, once those before are known."""
        unknown, steps = {index for index, short in enumerate(self.shorts) if short is None}, []
        while unknown:
            held = {place: [index for index in unknown if x.slopes[index]] for place, x in linear.items()}
            if (place := next((place for place, each in held.items() if len(each) == 1), None)) is None:
                return None
            steps.append((held[place][0], place))
            unknown.remove(held[place][0])
        return steps

    def node(self, end: int, row: Row) -> Node:
        return Node(self.names[end][0], tuple([index(row) for index in self.indices[end]]))

    def is_end(self, end: int, row: Row, node: Node) -> bool:
        pairs = zip(self.indices[end], node.indices)
        return self.may_name(end, node) and all(self.cell.is_zero(index(row) - x) for index, x in pairs)

    def may_name(self, end: int, node: Node) -> bool:
        return self.names[end] == (node.name, len(node.indices))

    def row_at(self, end: int, node: Node) -> Row | None:
        """The only row in which this end is the node, if there is one."""
        if end not in self.wraps or not self.may_name(end, node):
            return self._row_at(end, node, node)
        long, place = (self.solutions[end] or [])[0]
        (size, least), (start, slopes) = self.wraps[end], self.linear[end][place]
        for limit in self._range(tuple(x for x in self.shorts[:long] if x))[:2]:
            index = start - least + limit.times(slopes[long])
            if not (
                self.cell.holds(index - size.times(min(WRAPS))) and self.cell.holds(size.times(max(WRAPS)) - index)
            ):
                raise Rejected(f"{self.rule.place}: an index goes round more than twice")
        unwrapped = (
            node._replace(indices=tuple(x + size.times(turns * (k == place)) for k, x in enumerate(node.indices)))
            for turns in WRAPS
        )
        rows = [row for each in unwrapped if (row := self._row_at(end, each, node)) is not None]
        if rows[1:]:
            raise self.cell.failure(f"{self.rule.place} comes round to the same node again")
        return rows[0] if rows else None

    def _row_at(self, end: int, unwrapped: Node, node: Node) -> Row | None:
        if (candidate := self._candidate(end, unwrapped)) is None:
            return None
        row, misfits = candidate
        if not all(map(self.cell.is_zero, misfits)):
            return None
        for place, short in enumerate(self.shorts):
            if short is None:
                first, last, step = self._range(row[:place])
                if not (self.cell.holds(row[place] - first) and self.cell.holds(last - row[place])):
                    return None
                if self.cell.fraction((row[place] - first).over(step)):
                    return None
        is_linear = len(self.linear[end]) == len(node.indices) and end not in self.wraps
        return row if self.condition(row) and (is_linear or self.is_end(end, row, node)) else None

    def row_between(self, first: Node, second: Node) -> Row | None:
        """The only row in which its ends are these nodes, in this order."""
        if not (self.may_name(0, first) and self.may_name(1, second)):
            return None
        end, nodes = int(self.solutions[0] is None), (first, second)
        row = self.row_at(end, nodes[end])
        return row if row is not None and self.is_end(1 - end, row, nodes[1 - end]) else None

    def total_between(self, first: Node, second: Node) -> Value:
        """Counts the rows in which its ends are these nodes, in this order."""
        if self.solutions != [None, None] or not (self.may_name(0, first) and self.may_name(1, second)):
            return int(self.row_between(first, second) is not None)
        return self.total_at(0, first, lambda row: int(self.is_end(1, row, second)))

    def _candidate_for(self, end: int, node: Node) -> tuple[Row, list[Form]] | None:
        """The row that linear algebra leaves, and what must be zero for it to name the node."""
        if not self.may_name(end, node):
            return None
        if (solution := self.solutions[end]) is None:
            raise Rejected(f"{self.rule.place}: its indices do not follow from the id of its node")
        found: dict[int, Form] = {}

        def misfit(place: int) -> Form:
            start, slopes = self.linear[end][place]
            return sum((x.times(-slopes[k]) for k, x in found.items()), node.indices[place] - start)

        for index, place in solution:
            found[index] = misfit(place).over(self.linear[end][place].slopes[index])
        misfits = sorted(set(map(misfit, self.linear[end])) - {ZERO}, key=lambda x: (len(x), x))
        if misfits and misfits[0].depth < 0:
            return None
        return tuple(short or found[place] for place, short in enumerate(self.shorts)), misfits

    def _range(self, outer: Row) -> tuple[Form, Form, int]:
        """Of the next index, rising."""
        first, last, step = (end(outer) for end in self.ranges[len(outer)])
        if step.depth >= 0 or step == ZERO:
            raise Rejected(f"{self.rule.place}: the step of a range is 0, or is not a number")
        if step[0] > 0:
            return first, last, int(step[0])
        return first + self.cell.floor((last - first).over(step[0])).times(step[0]), first, -int(step[0])

    def rows(self, outer: Row = ()) -> Iterator[Row]:
        """All of them, as variables of the cell."""
        if len(outer) == len(self.shorts):
            yield from [outer] if self.condition(outer) else []
            return
        if (short := self.shorts[len(outer)]) and self.cell.is_zero(self.ranges[len(outer)][2](outer)):
            raise self.cell.failure(f"{self.rule.place}: a range has the step 0")
        for index in [short] if short else self.cell.each(*self._range(outer)):
            yield from self.rows((*outer, index))

    def total(self, term: Callable[[Row], Value], outer: Row = ()) -> Value:
        if len(outer) == len(self.shorts):
            return term(outer) if self.condition(outer) else 0
        if short := self.shorts[len(outer)]:
            return self.total(term, (*outer, short))
        return self.sums.over(*self._range(outer), lambda index: self.total(term, (*outer, index)))

    def total_at(self, end: int, node: Node, term: Callable[[Row], Value]) -> Value:
        """Over the rows in which this end is the node. There may be many, as at the mast of a fan."""
        if self.solutions[end] is None and self.may_name(end, node):
            return self.total(lambda row: term(row) if self.is_end(end, row, node) else 0)
        return 0 if (row := self.row_at(end, node)) is None else term(row)


def _linear(read: Evaluation, expression: Expression, rule: Rule, shorts: Shorts) -> Linear | None:
    """Of an expression in the first indices of a rule. None unless it is linear in them at all counts."""
    return _linear_when_bound(read, read.bound(expression, rule.indices[: len(shorts)]), shorts)


def _linear_when_bound(read: Evaluation, node: Expression, shorts: Shorts) -> Linear | None:
    counts = 1 + max((x.depth for x in read.counts.values()), default=-1)
    row = tuple(short or variable(counts + index) for index, short in enumerate(shorts))
    if len(row) + counts > MOST_VARIABLES or not is_polynomial(node):
        return None
    form = read.values.form(read.exact(node)(row))
    return Linear(form_of(form[: counts + 1]), [*form[counts + 1 :], *[0] * len(row)]) if form else None


def _wrap_of(read: Evaluation, index: Expression, shorts: Shorts) -> tuple[Linear, Wrap] | None:
    """Reads a bound index such as (i + 1) % n or i % n + 1, and gives it as it is before it wraps."""
    terms = index.operands if isinstance(index, Call) and index.operator == "+" else (index,)
    remainder = next((x for x in terms if isinstance(x, Call) and x.operator == "%"), None)
    if remainder is None:
        return None
    rest = Call("+", (*(x for x in terms if x is not remainder), Constant(0)))
    running, size, offset = (_linear_when_bound(read, x, shorts) for x in (*remainder.operands, rest))
    if not (running and size and offset and any(running.slopes)) or any(size.slopes + offset.slopes):
        return None
    return running._replace(start=running.start + offset.start), Wrap(size.start, offset.start)


def runs_of(read: Evaluation, rule: Rule) -> list[Run]:
    found: list[Shorts] = [()]
    for _ in rule.ranges:
        found = [(*shorts, x) for shorts in found for x in _short_values(read, rule, shorts)]
        if len(found) > MOST_RUNS:
            raise LimitError(f"{rule.place} has more than the limit of {MOST_RUNS} short runs")
    return [Run(read, rule, shorts) for shorts in found]


def _short_values(read: Evaluation, rule: Rule, outer: Shorts) -> list[Form | None]:
    """[None] unless the next range has the same few steps at all counts."""
    each = rule.ranges[len(outer)]
    found = (_linear(read, x, rule, outer) for x in (each.first, each.last, each.step))
    forms = [x.start for x in found if x and not any(x.slopes) and all(type(number) is int for number in x.start)]
    if len(forms) < 3 or forms[2] == ZERO:
        return [None]
    first, last, step = forms
    steps = Fraction((last - first)[-1], step[-1])
    if step.times(steps) != last - first or steps > SHORT or (steps < 0 and step.depth >= 0):
        return [None]
    return [first + step.times(k) for k in range(steps // 1 + 1)]
