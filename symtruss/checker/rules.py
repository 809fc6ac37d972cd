"""The rules of a family file, read by the checker for itself. A key that it does not know ends the proof."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeVar

from symtruss.checker.cell import Rejected
from symtruss.errors import InputError
from symtruss.language.expression import Expression, Name, Number, exact_decimal, parse
from symtruss.language.ranges import NodeName, Range, parse_node_name, parse_ranges

Table = dict[str, Any]
Vector = tuple[Expression, ...]
Kind = TypeVar("Kind")

# The keys that a rule must have, and those that it may have.
NODE, MASS = ("id at", ""), ("node", "mass")
BAR, SUPPORT = ("ends", "group stiffness bending hinges shear end_stiffness"), ("node", "fix along stiffness")
LOADS = [("node", "force moment displacement rotation")]
LOADS += [(f"{on} distributed", "") for on in ("bar", "group")]
LOADS += [(on, "strain elongation curvature") for on in ("bar", "group")]
RESULTS = {
    "displacement": ("displacement along", ""),
    "rotation": ("rotation", ""),
    "force": ("force", ""),
    "moment": ("moment", ""),
    "reaction": ("reaction", "along about"),
    "total": ("total", "group"),
    **dict.fromkeys(["dunkerley", "second-order", "rayleigh"], ("frequency along masses", "mass")),
}
OF_MEMBER = ["force", "length", "stiffness"]  # the names that a total binds
_KINDS = {str: "text", int: "a whole number", list: "a list", dict: "a table"}


@dataclass(frozen=True)
class Rule:
    """Something that is repeated over ranges of indices, wherever its condition holds. Its values go by their keys."""

    place: str  # in the file, for messages
    ranges: tuple[Range, ...] = ()
    condition: Expression = Number(1)
    ends: tuple[NodeName, ...] = ()  # its one node, or the two of its member
    hinges: tuple[NodeName, ...] = ()
    scalars: dict[str, Expression] = field(default_factory=dict)
    vectors: dict[str, tuple[Vector, ...]] = field(default_factory=dict)
    words: dict[str, tuple[str, ...]] = field(default_factory=dict)
    masses: tuple[Rule, ...] = ()

    @property
    def indices(self) -> list[str]:
        return [each.index for each in self.ranges]

    @property
    def group(self) -> str:
        return self.words.get("group", ["bars"])[0]

    def expressions(self) -> Iterator[tuple[Expression, list[str]]]:
        """Goes through all that it evaluates, each with the indices that are bound there."""
        for depth, each in enumerate(self.ranges):
            yield from ((x, self.indices[:depth]) for x in (each.first, each.last, each.step))
        vectors = [*(x for each in self.vectors.values() for x in each), *(end.indices for end in self.ends)]
        for vector in (*vectors, self.scalars.values(), [self.condition]):
            yield from ((x, OF_MEMBER if "total" in self.scalars else self.indices) for x in vector)
        for rule in self.masses:
            yield from rule.expressions()


def typed(value: object, kind: type[Kind], what: str) -> Kind:
    if not isinstance(value, kind) or isinstance(value, bool):
        raise InputError(f"{what} must be {_KINDS[kind]}")
    return value


def has_keys(table: Table, keys: tuple[str, str]) -> bool:
    required, optional = (set(each.split()) for each in keys)
    return required <= table.keys() <= required | optional


def scalar(value: object) -> Expression:
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return Name("oo") if value == Decimal("inf") else Number(exact_decimal(Decimal(value)))
    return parse(typed(value, str, "an expression"))


def rules_of(items: object, name: str, *forms: tuple[str, str]) -> tuple[Rule, ...]:
    """Reads a list of rules, each of which has one of these forms."""
    found = []
    for number, item in enumerate([items] if isinstance(items, dict) else typed(items, list, name), 1):
        table, place = dict(typed(item, dict, "a rule")), f"{name}, rule {number}"
        ranges = parse_ranges(typed(table.pop("for"), str, "'for'")) if "for" in table else ()
        condition = table.pop("if", True)
        if not any(has_keys(table, form) for form in forms):
            if "bar" in table or ("group" in table and "ends" not in table):
                raise Rejected(f"{place}: of the loads inside members, proofs cover uniform ones in global axes")
            raise InputError(f"{place} lacks a key, or has an unknown one")
        if len(table) == 1 and forms[0] in LOADS:
            raise InputError(f"{place} has no load")
        test = Number(int(condition)) if isinstance(condition, bool) else scalar(condition)
        found.append(_rule(Rule(place, ranges, test), table))
    return tuple(found)


def result_rule(item: object, name: str) -> tuple[str, Rule]:
    """Reads a result, and gives its kind as well."""
    table = typed(item, dict, "a result")
    for kind, form in RESULTS.items():
        if has_keys(table, form) and table.get("frequency", kind) == kind:
            key = {"force": "ends", "moment": "ends", "total": "total"}.get(kind, "node")
            named = {key: table[kind]} if kind in table else {}
            return kind, _rule(Rule(f"result '{name}'"), {key: x for key, x in table.items() if key != kind} | named)
    raise Rejected("proofs do not cover a result of this kind")


def _rule(rule: Rule, table: Table) -> Rule:
    """Fills a new rule with the values of a table whose keys are known."""
    ends, hinges, masses = rule.ends, rule.hinges, rule.masses
    for key, value in table.items():
        if key in ("id", "node"):
            ends = (_node(value),)
        elif key in ("ends", "bar"):
            if len(ends := _listed(_node, value)) != 2:
                raise InputError(f"{rule.place}: a bar has two ends")
        elif key == "hinges":
            hinges = _listed(_node, value)
        elif key == "masses":
            masses = rules_of(value, "masses", MASS)
        elif key in ("group", "fix", "about", "frequency"):
            words = value if key == "fix" and isinstance(value, list) else [value]
            rule.words[key] = tuple(typed(word, str, f"'{key}'") for word in words)
        elif key in ("at", "along", "force", "displacement", "distributed", "end_stiffness"):
            is_nested = key == "distributed" or "frequency" in table
            is_nested = is_nested and any(isinstance(x, list) for x in typed(value, list, f"'{key}'"))
            rule.vectors[key] = tuple(_listed(scalar, each) for each in (value if is_nested else [value]))
        else:
            rule.scalars[key] = scalar(value)
    if len(rule.vectors.get("distributed", ())) > 1:
        raise Rejected(f"{rule.place}: of the loads inside members, proofs cover uniform ones in global axes")
    return Rule(rule.place, rule.ranges, rule.condition, ends, hinges, rule.scalars, rule.vectors, rule.words, masses)


def _listed(read: Callable[[object], Kind], value: object) -> tuple[Kind, ...]:
    return tuple(map(read, typed(value, list, "a vector or a row of nodes")))


def _node(value: object) -> NodeName:
    return parse_node_name(str(value) if type(value) is int else typed(value, str, "a node"))
