"""The rules of a family file, kept with their symbolic indices and ranges."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symtruss.errors import InputError
from symtruss.model.expression import Expression, Number, Parser


@dataclass(frozen=True)
class NodeName:
    name: str
    indices: tuple[Expression, ...]


@dataclass(frozen=True)
class Range:
    index: str
    first: Expression
    last: Expression
    step: Expression


@dataclass(frozen=True)
class Rule:
    """`fields` holds the file's other keys, each as text, an Expression, a NodeName or a tuple of those."""

    place: str
    fields: dict[str, Any]
    ranges: tuple[Range, ...] = ()
    condition: Expression | None = None

    @property
    def indices(self) -> list[str]:
        return [each.index for each in self.ranges]


@dataclass(frozen=True)
class Rules:
    nodes: tuple[Rule, ...]
    bars: tuple[Rule, ...]
    supports: tuple[Rule, ...]
    loads: dict[str, tuple[Rule, ...]]
    results: dict[str, Rule]

    def in_use(self, load: str | None, result: str | None) -> list[Rule]:
        asked = [self.results[result], *self.results[result].fields.get("masses", ())] if result else []
        return [*self.nodes, *self.bars, *self.supports, *(self.loads[load] if load else ()), *asked]


def parse_node_name(text: str) -> NodeName:
    parser = Parser(text)
    name = parser.word("name", "number")
    indices = parser.items("]") if parser.take("[") else []
    parser.finish()
    return NodeName(name, tuple(indices))


def parse_ranges(text: str) -> tuple[Range, ...]:
    parser = Parser(text)
    ranges: list[Range] = []
    while not ranges or parser.take(","):
        index = parser.word("name")
        if any(index == earlier.index for earlier in ranges):
            raise InputError(f"the index '{index}' runs twice")
        parser.expect("=")
        first = parser.expression()
        parser.expect("..")
        ranges.append(Range(index, first, parser.expression(), parser.expression() if parser.take("by") else Number(1)))
    parser.finish()
    return tuple(ranges)
