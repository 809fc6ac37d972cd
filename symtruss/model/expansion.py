"""Runs the rules of a family file at given counts."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from symtruss.algebra.inspection import whole
from symtruss.algebra.ring import Exact
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError, located
from symtruss.model.builder import MAX_NODES, Builder, positive
from symtruss.model.expression import Expression, Number
from symtruss.model.rules import NodeName, Rule, Rules
from symtruss.model.scope import Count, Function, Index, Resolved, Row, Scope
from symtruss.model.structure import NodeId, Section

MAX_REPEATS = 1_000_000
Action = Callable[[Builder, Row], None]


class Expansion:
    """The rules that one load and one result need, compiled once for all counts."""

    def __init__(
        self, rules: Rules, scope: Scope, stiffness: Mapping[str, Expression], load: str | None, result: str | None
    ) -> None:
        self.scope = scope
        self.steps = [_node(_Compiled(rule, scope, MAX_NODES)) for rule in rules.nodes]
        self.steps += [_bar(_Compiled(rule, scope), number, stiffness) for number, rule in enumerate(rules.bars)]
        self.steps += [_support(_Compiled(rule, scope)) for rule in rules.supports]
        self.steps += [_load(_Compiled(rule, scope)) for rule in (rules.loads[load] if load else ())]
        self.steps += [_result(_Compiled(rules.results[result], scope))] if result else []

    def __call__(self, builder: Builder, counts: Mapping[str, int]) -> None:
        row = self.scope.row(counts)
        for rule, action in self.steps:
            rule.run(action, builder, row)


class _Compiled:
    """One rule, with its expressions as functions of a row."""

    def __init__(self, rule: Rule, scope: Scope, most: int = MAX_REPEATS) -> None:
        self.rule, self.scope, self.fields, self.indices = rule, scope, rule.fields, rule.indices
        self.most = MAX_REPEATS if rule.condition else most
        self.ranges = [
            [self.integer(bound, rule.indices[:depth], "range bound") for bound in (each.first, each.last, each.step)]
            for depth, each in enumerate(rule.ranges)
        ]
        self.condition = self.scalar(rule.condition) if rule.condition else None

    def resolved(self, expression: Expression, indices: list[str] | None = None) -> Resolved:
        try:
            return self.scope.resolve(expression, self.indices if indices is None else indices)
        except InputError as error:
            raise located(error, self.rule.place) from None

    def scalar(self, expression: Expression) -> Function:
        return self.scope.function(self.resolved(expression))

    def stiffness(self, expression: Expression | None, indices: list[str] | None = None) -> Resolved:
        rigid = expression is None or self.scope.is_infinite(expression)
        return Number(None) if expression is None or rigid else self.resolved(expression, indices)

    def vector(self, expressions: tuple[Expression, ...] | None) -> Function:
        if expressions is None:
            return lambda row: None
        parts = [self.scalar(expression) for expression in expressions]
        if len(parts) == 2:
            x, y = parts
            return lambda row: (x(row), y(row))
        return lambda row: tuple([part(row) for part in parts])

    def integer(self, expression: Expression, indices: list[str] | None = None, what: str = "index") -> Function:
        resolved = self.resolved(expression, indices)
        function = self.scope.function(resolved)
        if _is_integral(resolved):
            return function

        def checked(row: Row) -> int:
            if (number := whole(value := function(row))) is None:
                raise InputError(f"fractional {what} {as_text(value)}: it must be a whole number (// rounds down)")
            return number

        return checked

    def node(self, node: NodeName) -> Callable[[Row], NodeId]:
        name, parts = node.name, [self.integer(index) for index in node.indices]
        if len(parts) == 1:
            (i,) = parts
            return lambda row: (name, i(row))
        if len(parts) == 2:
            i, j = parts
            return lambda row: (name, i(row), j(row))
        return lambda row: (name, *[part(row) for part in parts])

    def run(self, action: Callable[[Any, Row], None], target: Any, row: Row) -> None:
        rows = [row]
        try:
            for first, last, step in self.ranges:
                spans, total = [], 0
                for row in rows:
                    start, stop, stride = first(row), last(row), step(row)
                    if not stride:
                        raise InputError("a range has the step 0")
                    total += max(0, (stop - start) // stride + 1)
                    if total > self.most:
                        raise LimitError(f"the rule repeats more than the limit of {self.most:,} times")
                    spans.append(range(start, stop + (1 if stride > 0 else -1), stride))
                rows = [outer + (index,) for outer, span in zip(rows, spans) for index in span]
            condition = self.condition
            for row in rows:
                if condition is None or condition(row):
                    action(target, row)
        except (InputError, ZeroDivisionError) as error:
            values = ", ".join(f"{index} = {value}" for index, value in zip(self.rule.indices, row[1:]))
            cause = error if isinstance(error, InputError) else InputError("division by zero")
            raise located(cause, self.rule.place + (f" at {values}" if values else "")) from None


def _is_integral(node: Resolved) -> bool:
    if isinstance(node, Number):
        return type(node.value) is int
    return isinstance(node, Index | Count) or (
        node.operator in ("+", "*", "neg") and all(map(_is_integral, node.operands))
    )


def _node(rule: _Compiled) -> tuple[_Compiled, Action]:
    node, point = rule.node(rule.fields["id"]), rule.vector(rule.fields["at"])
    return rule, lambda builder, row: builder.node(node(row), point(row))


def _bar(rule: _Compiled, number: int, overrides: Mapping[str, Expression]) -> tuple[_Compiled, Action]:
    first, second = map(rule.node, rule.fields["ends"])
    hinges = [rule.node(hinge) for hinge in rule.fields.get("hinges", ())]
    group, is_beam = rule.fields["group"], "bending" in rule.fields
    axial = rule.stiffness(overrides[group], []) if group in overrides else rule.stiffness(rule.fields["stiffness"])
    bending = rule.stiffness(rule.fields.get("bending"))

    def section(axial: Exact, bending: Exact) -> Section:
        return Section(group, positive(axial, "stiffness"), is_beam, positive(bending, "bending stiffness"), number)

    if isinstance(axial, Number) and isinstance(bending, Number) and not hinges:
        try:
            shared = section(axial.value, bending.value)
        except InputError as error:
            raise located(error, rule.rule.place) from None
        return rule, lambda builder, row: builder.bar(first(row), second(row), shared)
    axial_at, bending_at = rule.scope.function(axial), rule.scope.function(bending)
    sections: dict[tuple[Exact, Exact], Section] = {}

    def action(builder: Builder, row: Row) -> None:
        key = axial_at(row), bending_at(row)
        if key not in sections:
            sections[key] = section(*key)
        builder.bar(first(row), second(row), sections[key], [hinge(row) for hinge in hinges])

    return rule, action


def _support(rule: _Compiled) -> tuple[_Compiled, Action]:
    node, stiffness = rule.node(rule.fields["node"]), rule.scope.function(rule.stiffness(rule.fields.get("stiffness")))
    if "fix" in rule.fields:
        return rule, lambda builder, row: builder.fix(node(row), rule.fields["fix"], stiffness(row))
    direction = rule.vector(rule.fields["along"])
    return rule, lambda builder, row: builder.hold(node(row), direction(row), stiffness(row))


def _load(rule: _Compiled) -> tuple[_Compiled, Action]:
    if "bar" in rule.fields:
        first, second = map(rule.node, rule.fields["bar"])
        intensity = rule.vector(rule.fields["distributed"])
        return rule, lambda builder, row: builder.distributed(first(row), second(row), intensity(row))
    node = rule.node(rule.fields["node"])
    force = rule.vector(rule.fields["force"]) if "force" in rule.fields else None
    moment = rule.scalar(rule.fields["moment"]) if "moment" in rule.fields else None

    def action(builder: Builder, row: Row) -> None:
        if force:
            builder.force(node(row), force(row))
        if moment:
            builder.moment(node(row), moment(row))

    return rule, action


def _result(rule: _Compiled) -> tuple[_Compiled, Action]:
    kind, direction = rule.fields["kind"], rule.vector(rule.fields.get("along"))
    if "masses" not in rule.fields:
        nodes = [rule.node(node) for node in rule.fields["nodes"]]
        return rule, lambda builder, row: builder.ask(kind, [node(row) for node in nodes], direction(row))
    mass = rule.scalar(rule.fields["mass"])
    carriers = [_Compiled(each, rule.scope) for each in rule.fields["masses"]]
    collectors = [(each, _collector(each.node(each.fields["node"]))) for each in carriers]

    def action(builder: Builder, row: Row) -> None:
        found: list[NodeId] = []
        for carrier, collect in collectors:
            carrier.run(collect, found, row)
        builder.ask(kind, found, direction(row), mass(row))

    return rule, action


def _collector(node: Callable[[Row], NodeId]) -> Callable[[list[NodeId], Row], None]:
    return lambda found, row: found.append(node(row))
