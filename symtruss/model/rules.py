"""Keeps the rules of a family file, with their symbolic indices and ranges."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from symtruss.errors import InputError
from symtruss.language.expression import Call, Expression
from symtruss.language.ranges import NodeName, Range
from symtruss.model.keys import keys_of
from symtruss.model.loads import Load
from symtruss.model.member_values import MEMBER_NAMES
from symtruss.model.results import Result

DEFAULT_GROUP = "bars"
Vector = tuple[Expression, ...]
_Size = Expression | tuple["_Size", ...]


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A rule is repeated over ranges of indices, wherever its condition holds."""

    place: str = ""  # in the file, for messages
    ranges: tuple[Range, ...] = ()
    condition: Expression | None = None

    @property
    def indices(self) -> list[str]:
        """Gives the names of its indices, the outermost first."""
        return [each.index for each in self.ranges]

    def parts(self) -> Iterator[NodeName | Expression]:
        """Goes through all its nodes and expressions, apart from the ranges and the condition."""
        pending = [value for name, value in vars(self).items() if name not in Rule.__dataclass_fields__]
        for value in pending:
            if isinstance(value, tuple | dict):
                pending += value.values() if isinstance(value, dict) else value
            elif isinstance(value, NodeName | Expression):
                yield value

    def expressions(self) -> Iterator[tuple[Expression, tuple[str, ...]]]:
        """Goes through all that it evaluates, each with the indices that are bound there."""
        indices = tuple(self.indices)
        for depth, each in enumerate(self.ranges):
            yield from ((x, indices[:depth]) for x in (each.first, each.last, each.step))
        for part in self.parts():
            yield from ((x, indices) for x in (part.indices if isinstance(part, NodeName) else [part]))
        if self.condition:
            yield self.condition, indices


@dataclass(frozen=True)
class NodeRule(Rule):
    """This rule places nodes."""

    id: NodeName
    at: Vector


@dataclass(frozen=True)
class BarRule(Rule):
    """This rule joins nodes by bars, or with `bending` by beams."""

    ends: tuple[NodeName, NodeName]
    stiffness: Expression
    group: str = DEFAULT_GROUP
    bending: Expression | None = None
    hinges: tuple[NodeName, ...] = ()
    shear: Expression | None = None
    end_stiffness: Vector = ()
    distance: str | None = None  # the name for which its stiffnesses hold `DISTANCE`

    @property
    def beam_stiffnesses(self) -> list[Expression]:
        """Gives the stiffnesses that it has beside the axial one."""
        return [x for x in (self.bending, self.shear, *self.end_stiffness) if x]


def check_beam_keys(given: Mapping[str, Any]) -> None:
    """Raises InputError if the keys of a bar that only a beam takes do not go together."""
    for name in ("shear", "end_stiffness"):
        if given.get(name) is not None and given.get("bending") is None:
            raise InputError(f"'{name}' needs 'bending': a pin-jointed bar carries an axial force alone")
    springs = given.get("end_stiffness")
    if springs is not None and (not isinstance(springs, list | tuple) or len(springs) != 2):
        raise InputError('\'end_stiffness\' takes one value for each end, as in ["k", "oo"]')


@dataclass(frozen=True)
class SupportRule(Rule):
    """This rule holds nodes, along the axes in `fix` or `along` one direction."""

    node: NodeName
    fix: tuple[str, ...] = ()
    along: Vector | None = None
    stiffness: Expression | None = None


@dataclass(frozen=True)
class MassRule(Rule):
    """This rule names the nodes that carry a mass: its own, or else that of the result."""

    node: NodeName
    mass: Expression | None = None


@dataclass(frozen=True)
class LoadRule(Rule):
    """This rule adds loads of one kind."""

    kind: type[Load]
    values: dict[str, Any]  # by key, each as its shape says

    def times(self, factor: Expression) -> LoadRule:
        """Gives the same rule, with its loads larger by a factor."""

        def scaled(value: _Size) -> _Size:
            return tuple(map(scaled, value)) if isinstance(value, tuple) else Call("*", (value, factor))

        keys = keys_of(self.kind)
        return replace(self, values={name: scaled(x) if keys[name].scales else x for name, x in self.values.items()})


@dataclass(frozen=True)
class OfMember:
    """This wraps an expression that may use each member's own values, and so is no part of its rule like the others."""

    expression: Expression


@dataclass(frozen=True)
class ResultRule(Rule):
    """This rule asks for a result of one kind."""

    kind: type[Result]
    values: dict[str, Any]

    @property
    def of_member(self) -> Expression | None:
        """Gives the expression of a total or a greatest value."""
        return next((x.expression for x in self.values.values() if isinstance(x, OfMember)), None)

    def expressions(self) -> Iterator[tuple[Expression, tuple[str, ...]]]:
        yield from super().expressions()
        if self.of_member:
            yield self.of_member, MEMBER_NAMES


@dataclass(frozen=True)
class ExpressionRule(Rule):
    """This wraps an expression from outside the file, such as a stiffness option, whose switches count too."""

    expression: Expression


@dataclass(frozen=True)
class Rules:
    """These are all the rules of one file, with its loads and results by name."""

    nodes: tuple[NodeRule, ...]
    bars: tuple[BarRule, ...]
    supports: tuple[SupportRule, ...]
    loads: dict[str, tuple[LoadRule, ...]]
    results: dict[str, ResultRule]

    def in_use(self, load: str | None, result: str | None) -> list[Rule]:
        """Gives the rules of the structure, and those of one load and one result."""
        asked = [self.results[result], *self.results[result].values.get("masses", ())] if result else []
        return [*self.nodes, *self.bars, *self.supports, *(self.loads[load] if load else ()), *asked]

    def places(self) -> Iterator[Rule]:
        """Goes through the distances inside members that any load or result gives."""
        rules: list[LoadRule | ResultRule] = [
            *(x for each in self.loads.values() for x in each),
            *self.results.values(),
        ]
        for rule in rules:
            yield from (ExpressionRule(x) for x in (*rule.values.get("between", ()), rule.values.get("at")) if x)

    def combined(self, name: str, factors: Mapping[str, Expression]) -> Rules:
        """Gives the rules with one more load, which is a sum of the others."""
        rules = tuple(rule.times(factor) for load, factor in factors.items() for rule in self.loads[load])
        return replace(self, loads=self.loads | {name: rules})

    @property
    def has_beams(self) -> bool:
        """Tells whether any rule makes beams or holds a rotation."""
        return any(rule.bending is not None for rule in self.bars) or any("rz" in rule.fix for rule in self.supports)

    def kind_of(self, result: str) -> type[Result]:
        """Gives the kind of the result with this name."""
        return self.results[result].kind
