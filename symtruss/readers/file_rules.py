"""Reads the rules of a family file from its TOML tables."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from symtruss.errors import InputError, at, located, unknown
from symtruss.language.expression import Call, Expression, Name, Number, exact_decimal, parse
from symtruss.language.ranges import NodeName, parse_node_name, parse_ranges
from symtruss.model.distance import checked_distance, with_distance
from symtruss.model.keys import Keyed, Shape, keys_of, kind_for, refuse_spatial, require_keys
from symtruss.model.limits import SPACE_FRAMES, outside
from symtruss.model.loads import ALONG_A_MEMBER, load_kind
from symtruss.model.positions import names_behind
from symtruss.model.results import RESULTS
from symtruss.model.rules import (
    BarRule,
    LoadRule,
    MassRule,
    NodeRule,
    OfMember,
    ResultRule,
    Rule,
    SupportRule,
    check_beam_keys,
)

Table = dict[str, Any]  # as TOML gives it, or the fields of a rule, each of its own type
Shorthands = Mapping[str, Expression]
Reader = Callable[[object], object]
Value = TypeVar("Value")
SomeRule = TypeVar("SomeRule", bound=Rule)


class RuleReader:
    def __init__(
        self, taken: Collection[str], stiffness: Expression | None, counts: Collection[str], shorthands: Shorthands
    ) -> None:
        """`taken` are the family's names, which no index may have, and `stiffness` is for bars that give none."""
        self.taken, self.stiffness, self.counts, self.shorthands = taken, stiffness, counts, shorthands

    def rules(self, name: str, items: object, read: Callable[[Table], SomeRule]) -> tuple[SomeRule, ...]:
        listed = typed([items] if isinstance(items, dict) else items, list, name, "a list of rules")
        places = [f"{name}, rule {number}" for number in range(1, len(listed) + 1)]
        return tuple(at(place, self._repeated, item, place, read) for item, place in zip(listed, places))

    def _repeated(self, table: object, place: str, read: Callable[[Table], SomeRule]) -> SomeRule:
        item = dict(typed(table, dict, "a rule", "a table in { }"))
        ranges = parse_ranges(typed(item.pop("for"), str, "'for'", 'text, as in "i = 0..n"')) if "for" in item else ()
        if clash := [each.index for each in ranges if each.index in self.taken]:
            raise InputError(f"the index '{clash[0]}' is also the name of a count, symbol or shorthand; rename one")
        if "distance" in item:
            checked_distance(item["distance"], [*self.counts, *self.shorthands, *(each.index for each in ranges)])
        given = item.pop("if", None)
        condition = None if given is None else Number(int(given)) if type(given) is bool else scalar(given)
        return replace(read(item), place=place, ranges=ranges, condition=condition)

    def node(self, item: Table) -> NodeRule:
        return NodeRule(**_fields(item, {"id": _node, "at": _vector}))

    def bar(self, item: Table) -> BarRule:
        if isinstance(item.get("bending"), list):
            raise outside(SPACE_FRAMES, ", so 'bending' is one stiffness")
        optional: dict[str, Reader] = dict.fromkeys(("stiffness", "bending", "shear"), stiffness_of)
        optional |= {
            "group": _text,
            "distance": _text,
            "hinges": _nodes,
            "end_stiffness": _list_of(stiffness_of, "a list"),
        }
        check_beam_keys(item)
        fields: Table = {"stiffness": self.stiffness} | _fields(item, {"ends": _ends}, optional)
        if fields["stiffness"] is None:
            raise InputError("the bar has no 'stiffness', and the file gives none for all bars")
        return BarRule(**self._with_distance(fields, ("stiffness", "bending", "shear")))

    def _with_distance(self, fields: Table, keys: Collection[str]) -> Table:
        """Gives the name of the distance its meaning in the values of these keys."""

        def changed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(changed, value))
            return with_distance(value, fields["distance"], self.shorthands)

        return {name: changed(x) if name in keys and "distance" in fields else x for name, x in fields.items()}

    def support(self, item: Table) -> SupportRule:
        fields = _fields(item, {"node": _node}, {"fix": _axes, "along": _vector, "stiffness": stiffness_of})
        if ("fix" in fields) == ("along" in fields):
            raise InputError("a support takes either 'fix' or 'along'")
        return SupportRule(**fields)

    def mass(self, item: Table) -> MassRule:
        return MassRule(**_fields(item, {"node": _node}, {"mass": scalar}))

    def load(self, item: Table) -> LoadRule:
        """One on a group keeps that key, until `on_members` has given it bars."""
        group = {"group": at("'group'", _text, item.pop("group"))} if "group" in item else {}
        kind = load_kind(item, bool(group))
        return LoadRule(kind, self._with_distance(self._values(kind, item), ALONG_A_MEMBER) | group)

    def result(self, place: str, item: object) -> ResultRule:
        table = at(place, lambda: typed(item, dict, "a result", "a table in { }"))
        kind = at(place, lambda: kind_for(table, RESULTS, "result"))
        values = at(place, self._values, kind, table)
        if "mass" not in values and (bare := [x for x in values.get("masses", ()) if x.mass is None]):
            raise InputError(f"{place}: the key 'mass' is missing, and {bare[0].place} has none of its own")
        return ResultRule(kind, values, place=place)

    def _values(self, kind: type[Keyed], item: Table) -> Table:
        refuse_spatial(kind, item)
        readers: dict[Shape, Reader] = {
            Shape.NODE: _node,
            Shape.ENDS: _ends,
            Shape.MASSES: lambda rules: self.rules("masses", rules, self.mass),
            Shape.VECTOR: _vector,
            Shape.DIRECTIONS: _directions,
            Shape.VECTORS: _directions,
            Shape.PAIR: _vector,
            Shape.SCALAR: scalar,
            Shape.OF_MEMBER: lambda value: OfMember(scalar(value)),
            Shape.WORD: _text,
        }
        return {name: at(f"'{name}'", readers[keys_of(kind)[name].shape], value) for name, value in item.items()}


def on_members(
    rules: Iterable[LoadRule], bars: Sequence[BarRule], meanings: Mapping[str, Expression]
) -> Iterator[LoadRule]:
    """A load on a group is one on each rule of bars in it."""
    for rule in rules:
        if "group" not in rule.values:
            yield rule
            continue
        values = dict(rule.values)
        group = values.pop("group")
        if group not in (groups := ["*", *dict.fromkeys(bar.group for bar in bars)]):
            raise located(unknown("group", group, groups), rule.place)
        used = {name for _, name in names_behind([rule], meanings)}
        for bar in (bar for bar in bars if group in ("*", bar.group)):
            if clash := {*used, *rule.indices} & {*bar.indices}:
                raise InputError(f"{rule.place}: '{min(clash)}' is an index of {bar.place}; rename one, or use 'bar'")
            conditions = tuple(filter(None, (rule.condition, bar.condition)))
            ranges, condition = (*rule.ranges, *bar.ranges), Call("and", conditions) if conditions else None
            yield replace(rule, values=values | {"bar": bar.ends}, ranges=ranges, condition=condition)


def _fields(item: Table, required: dict[str, Reader], optional: Mapping[str, Reader] | None = None) -> Table:
    """Each key comes with the function that reads its value."""
    readers = {**required, **(optional or {})}
    require_keys(item, (*readers, "for", "if"), required)
    return {name: at(f"'{name}'", readers[name], value) for name, value in item.items()}


def typed(value: object, kind: type[Value], what: str, expected: str) -> Value:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {expected}")
    return value


def scalar(value: object) -> Expression:
    if type(value) is int or type(value) is Decimal:
        return Number(exact_decimal(Decimal(value)))
    return parse(typed(value, str, "the value", "a number, or an expression in quotes"))


def stiffness_of(value: object) -> Expression:
    return Name("oo") if value == Decimal("inf") else scalar(value)


def _list_of(read: Callable[[object], Value], expected: str) -> Callable[[object], tuple[Value, ...]]:
    return lambda value: tuple(map(read, typed(value, list, "the value", expected)))


def _node(value: object) -> NodeName:
    return parse_node_name(str(value) if type(value) is int else typed(value, str, "a node", 'text, as in "L[i]"'))


def _ends(value: object) -> tuple[NodeName, ...]:
    ends = _list_of(_node, "a list of two nodes")(value)
    if len(ends) != 2:
        raise InputError(f"a bar has two ends, not {len(ends)}")
    return ends


def _text(value: object) -> str:
    return str(typed(value, str, "the value", "text in quotes"))


def _axes(value: object) -> tuple[str, ...]:
    return _list_of(_text, 'a list, as in ["x", "y"]')([value] if isinstance(value, str) else value)


def _directions(value: object) -> tuple[tuple[Expression, ...], ...]:
    if isinstance(value, list) and value and all(isinstance(each, list) for each in value):
        return tuple(map(_vector, value))
    return (_vector(value),)


_vector = _list_of(scalar, "a list of components in [ ]")
_nodes = _list_of(_node, "a list of nodes")
