"""Runs the rules of a family file at given counts."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import whole
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError, at, located
from symtruss.language.expression import Expression, Name, Number
from symtruss.language.operations import is_true
from symtruss.language.ranges import NodeName
from symtruss.language.scope import Function, Resolved, Row, Scope
from symtruss.model.asking import ask
from symtruss.model.builder import MAX_NODES, Builder, GivenMass
from symtruss.model.distance import with_distance
from symtruss.model.keys import Kind, Shape, keys_of
from symtruss.model.member_values import MemberValue, member_value
from symtruss.model.rules import (
    BarRule,
    LoadRule,
    MassRule,
    NodeRule,
    OfMember,
    ResultRule,
    Rule,
    Rules,
    SupportRule,
    Vector,
)
from symtruss.model.structure import NodeId, Origin, Point, Section, positive

MAX_REPEATS = 1_000_000
Action = Callable[[Builder, Row], None]
T = TypeVar("T")


class Expansion:
    """This compiles the rules that one load and one result need, once for all counts.

    Each expression becomes a function of a *row*: the counts, followed by the values of a rule's indices. `stiffness`
    overrides that of the groups that it names.
    """

    def __init__(
        self, rules: Rules, scope: Scope, stiffness: Mapping[str, Expression], load: str | None, result: str | None
    ) -> None:
        self.scope = scope
        self.steps = [_node(rule, scope) for rule in rules.nodes]
        self.steps += [_bar(rule, scope, number, stiffness) for number, rule in enumerate(rules.bars)]
        self.steps += [_support(rule, scope, number) for number, rule in enumerate(rules.supports)]
        self.loading = [_load(rule, scope) for rule in (rules.loads[load] if load else ())]
        self.loading += [_result(rules.results[result], scope)] if result else []

    def __call__(self, builder: Builder, counts: Mapping[str, int]) -> None:
        """Runs the rules on a builder. One that has its structure already gets only the load and the result."""
        row = self.scope.row(counts)
        steps = self.loading if builder.members else self.steps + self.loading
        for rule, action in steps:
            rule.run(action, builder, row)


class _Compiled:
    """This is one rule, with its expressions as functions of a row. Short tuples are spelled out, for speed."""

    def __init__(self, rule: Rule, scope: Scope, most: int = MAX_REPEATS) -> None:
        self.rule, self.scope, self.indices = rule, scope, rule.indices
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

    def stiffness(self, expression: Expression | None, indices: list[str] | None = None) -> Resolved | None:
        """Resolves a stiffness, or gives None if it is rigid."""
        return None if expression is None or self.scope.is_infinite(expression) else self.resolved(expression, indices)

    def unless_rigid(self, stiffness: Resolved | None) -> Callable[[Row], Exact | None]:
        return (lambda row: None) if stiffness is None else self.scope.function(stiffness)

    def vector(self, expressions: Vector) -> Callable[[Row], Point]:
        parts = [self.scalar(expression) for expression in expressions]
        if len(parts) == 2:
            x, y = parts
            return lambda row: (x(row), y(row))
        if len(parts) == 3:
            x, y, z = parts
            return lambda row: (x(row), y(row), z(row))
        return _together(parts)

    def integer(
        self, expression: Expression, indices: list[str] | None = None, what: str = "index"
    ) -> Callable[[Row], int]:
        resolved = self.resolved(expression, indices)
        function = self.scope.function(resolved)
        if _is_integral(resolved):
            return cast("Callable[[Row], int]", function)

        def checked(row: Row) -> int:
            if (number := whole(value := function(row))) is None:
                raise InputError(f"fractional {what} {as_text(value)}: it must be a whole number (// rounds down)")
            return number

        return checked

    def node(self, node: NodeName) -> Callable[[Row], NodeId]:
        name, parts = node.name, [self.integer(index) for index in node.indices]
        if not parts:
            return lambda row: (name,)
        if len(parts) == 1:
            (i,) = parts
            return lambda row: (name, i(row))
        if len(parts) == 2:
            i, j = parts
            return lambda row: (name, i(row), j(row))
        return lambda row: (name, *[part(row) for part in parts])

    def record(self, kind: type[Kind], given: Mapping[str, Any]) -> Callable[[Builder, Row], Kind]:
        """Compiles a load or a result from its keys."""
        compilers: dict[Shape, Callable[[Any], Callable[[Row], object]]] = {
            Shape.NODE: self.node,
            Shape.ENDS: lambda ends: _together([self.node(end) for end in ends]),
            Shape.MASSES: self._masses,
            Shape.VECTOR: self.vector,
            Shape.DIRECTIONS: lambda vectors: _together([self.vector(each) for each in vectors]),
            Shape.VECTORS: lambda vectors: _together([self.vector(each) for each in vectors]),
            Shape.PAIR: self.vector,
            Shape.SCALAR: self.scalar,
            Shape.OF_MEMBER: self._of_member,
            Shape.WORD: lambda word: lambda row: word,
        }
        keys = [(name, key) for name, key in keys_of(kind).items() if name in given]
        parts = [(key.attribute, name, key.shape, compilers[key.shape](given[name])) for name, key in keys]

        def made(builder: Builder, row: Row) -> Kind:
            fields = {}
            for field, name, shape, part in parts:
                fields[field] = builder.given(name, shape, part(row))
            return kind(**fields)

        return made

    def _of_member(self, given: OfMember) -> Callable[[Row], MemberValue]:
        value: MemberValue = at(self.rule.place, member_value, given.expression, self.scope)
        return lambda row: value.at(self.scope, dict(zip(self.scope.counts, row[0])))

    def _masses(self, rules: tuple[MassRule, ...]) -> Callable[[Row], list[GivenMass]]:
        def listing(rule: MassRule, number: int) -> Callable[[list[GivenMass], Row], None]:
            compiled = _Compiled(rule, self.scope)
            node, own = compiled.node(rule.node), None if rule.mass is None else compiled.scalar(rule.mass)

            def add(found: list[GivenMass], row: Row) -> None:
                found.append((node(row), positive(own(row), "mass") if own else None, (number, row[1:])))

            return lambda found, row: compiled.run(add, found, row)

        listings = [listing(rule, number) for number, rule in enumerate(rules)]

        def masses(row: Row) -> list[GivenMass]:
            found: list[GivenMass] = []
            for add_masses in listings:
                add_masses(found, row)
            return found

        return masses

    def run(self, action: Callable[[T, Row], None], target: T, row: Row) -> None:
        """Calls the action for each row of the rule's ranges at which its condition holds. Errors name the row."""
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
                if condition is None or is_true(condition(row)):
                    action(target, row)
        except (InputError, ZeroDivisionError) as error:
            values = ", ".join(f"{index} = {value}" for index, value in zip(self.rule.indices, row[1:]))
            cause = error if isinstance(error, InputError) else InputError("division by zero")
            raise located(cause, self.rule.place + (f" at {values}" if values else "")) from None


def _is_integral(node: Resolved) -> bool:
    if isinstance(node, Number):
        return type(node.value) is int
    return isinstance(node, Name) or (node.operator in ("+", "*", "neg") and all(map(_is_integral, node.operands)))


def _together(parts: list[Callable[[Row], T]]) -> Callable[[Row], tuple[T, ...]]:
    return lambda row: tuple([part(row) for part in parts])


Step = tuple[_Compiled, Action]


def _node(rule: NodeRule, scope: Scope) -> Step:
    compiled = _Compiled(rule, scope, MAX_NODES)
    node, point = compiled.node(rule.id), compiled.vector(rule.at)
    return compiled, lambda builder, row: builder.node(node(row), point(row))


def _bar(rule: BarRule, scope: Scope, number: int, overrides: Mapping[str, Expression]) -> Step:
    compiled, group = _Compiled(rule, scope), rule.group
    first, second = map(compiled.node, rule.ends)
    hinges = [compiled.node(hinge) for hinge in rule.hinges]
    override = overrides.get(group)
    if override and rule.distance:
        override = with_distance(override, rule.distance, scope.shorthands)
    axial = compiled.stiffness(override, []) if override else compiled.stiffness(rule.stiffness)
    given = [axial, *map(compiled.stiffness, (rule.bending, rule.shear, *(rule.end_stiffness or (None, None))))]

    def section(axial: Exact | None, bending: Exact | None, shear: Exact | None, *springs: Exact | None) -> Section:
        return Section(group, axial, rule.bending is not None, bending, number, shear, springs).checked()

    if all(x is None or isinstance(x, Number) for x in given) and not hinges:
        try:
            shared = section(*(x.value if isinstance(x, Number) else None for x in given))
        except InputError as error:
            raise located(error, rule.place) from None
        return compiled, lambda builder, row: builder.bar(first(row), second(row), shared, (), row[1:])
    stiffnesses = _together(list(map(compiled.unless_rigid, given)))
    sections: dict[tuple[Exact | None, ...], Section] = {}

    def action(builder: Builder, row: Row) -> None:
        key = stiffnesses(row)
        if key not in sections:
            sections[key] = section(*key)
        builder.bar(first(row), second(row), sections[key], [hinge(row) for hinge in hinges], row[1:])

    return compiled, action


def _support(rule: SupportRule, scope: Scope, number: int) -> Step:
    compiled = _Compiled(rule, scope)
    node, stiffness = compiled.node(rule.node), compiled.unless_rigid(compiled.stiffness(rule.stiffness))
    if rule.along is None:
        return compiled, lambda builder, row: builder.fix(node(row), rule.fix, stiffness(row), (number, row[1:]))
    direction = compiled.vector(rule.along)
    return compiled, lambda builder, row: builder.hold(node(row), direction(row), stiffness(row), (number, row[1:]))


def _load(rule: LoadRule, scope: Scope) -> Step:
    compiled = _Compiled(rule, scope)
    record = compiled.record(rule.kind, rule.values)
    return compiled, lambda builder, row: record(builder, row).add_to(builder)


def _result(rule: ResultRule, scope: Scope) -> Step:
    compiled = _Compiled(rule, scope)
    record = compiled.record(rule.kind, rule.values)
    return compiled, lambda builder, row: ask(builder, record(builder, row))


def node_origins(rules: Rules, scope: Scope) -> Callable[[Mapping[str, int]], list[Origin]]:
    """Gives a function of the counts that lists the rule and the indices of each node, in the order of building."""
    compiled = [_Compiled(rule, scope) for rule in rules.nodes]

    def origins(counts: Mapping[str, int]) -> list[Origin]:
        found: list[Origin] = []
        for number, rule in enumerate(compiled):
            rule.run(lambda number, row: found.append((number, row[1:])), number, scope.row(counts))
        return found

    return origins
