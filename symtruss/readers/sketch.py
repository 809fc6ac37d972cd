"""Families written as Python functions with ordinary loops."""

from __future__ import annotations

import inspect
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from numbers import Integral, Rational
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import divide
from symtruss.errors import InputError, located, unknown
from symtruss.language.expression import Expression, Name, Number, parse, short_decimal
from symtruss.language.ranges import parse_node_name
from symtruss.language.scope import Scope
from symtruss.model.asking import ask
from symtruss.model.builder import Builder, GivenMass
from symtruss.model.distance import DISTANCE, checked_distance, with_distance
from symtruss.model.family import Family, checked_counts, require_distinct_names
from symtruss.model.keys import Kind, Shape, keys_of, kind_for, refuse_spatial
from symtruss.model.limits import refuse_outside
from symtruss.model.loads import ALONG_A_MEMBER, load_kind
from symtruss.model.member_values import MemberValue, member_value
from symtruss.model.results import RESULTS, Result, Total
from symtruss.model.rules import DEFAULT_GROUP, check_beam_keys
from symtruss.model.structure import NodeId, Point, Section, code_of, positive

_NAMED = ("loads", "results", "groups", "loaded groups")


class Sketch:
    """What a family function draws on. Its methods take the keys of a family file.

    A node is named by text ("A", "L[3]"), a whole number, or a tuple such as ("L", i). A value is a
    number, text in the expression language, or a SymPy expression.
    """

    def __init__(
        self,
        builder: Builder,
        scope: Scope,
        counts: Mapping[str, int],
        stiffness: Mapping[str | None, Expression | None],
        load: Mapping[str, Expression],
        result: str | None,
    ) -> None:
        """`load` has the factor of each named load that acts."""
        self._builder, self._scope, self._counts = builder, scope, counts
        self._stiffness, self._load, self._result = stiffness, load, result
        self._values = {name: scope.value(Name(name), counts) for name in (*scope.symbols, *counts)}
        self._distance: str | None = None  # the name of the distance along a member, where a value may use it
        self._sections: dict[tuple[object, ...], Section] = {}
        self._on_groups: list[tuple[str, str, dict[str, object]]] = []  # they wait until all bars are there
        self._named: dict[str, dict[str, Any]] = {kind: {} for kind in _NAMED}

    def node(self, node: object, *at: object) -> None:
        """Places a node at two or three coordinates."""
        self._builder.node(self._id(node), self._vector(at[0] if len(at) == 1 else at))

    def bar(
        self,
        first: object,
        second: object,
        *,
        group: str = DEFAULT_GROUP,
        stiffness: object = None,
        bending: object = None,
        hinges: Iterable[object] = (),
        shear: object = None,
        end_stiffness: Sequence[object] | None = None,
        distance: str | None = None,
    ) -> None:
        """Joins two nodes; `bending` makes the bar a beam."""
        self._named["groups"][group] = None
        check_beam_keys({"bending": bending, "shear": shear, "end_stiffness": end_stiffness})
        springs = tuple(end_stiffness or (None, None))
        # The line that calls stands for the rule: its bars are expected to vary together with the counts.
        key = (sys._getframe(1).f_lineno, group, stiffness, bending, shear, springs, distance)
        if key not in self._sections:
            axial = self._stiffness.get(group, self._stiffness[None] if stiffness is None else stiffness)
            if axial is None:
                raise InputError("the bar has no stiffness, and the family gives none for all bars")
            stretching, flexing, slipping = map(self._along(distance)._rigidity, (axial, bending, shear))
            ends = map(self._rigidity, springs)
            section = Section(group, stretching, bending is not None, flexing, key[0], slipping, tuple(ends))
            self._sections[key] = section.checked()
        start, end = self._id(first), self._id(second)
        indices = (code_of([start[0], end[0]]), *start[1:], *end[1:])
        self._builder.bar(start, end, self._sections[key], [self._id(h) for h in hinges], indices)

    def _along(self, distance: object) -> Sketch:
        """Gives a sketch in whose values this name, if it is one, is the distance along a member."""
        if distance is None:
            return self
        other = copy(self)
        other._distance = checked_distance(distance, [*self._counts, *self._scope.shorthands])
        other._values = self._values | {other._distance: variable(DISTANCE)}
        return other

    def support(self, node: object, *, fix: Sequence[str] = (), along: object = None, stiffness: object = None) -> None:
        """Holds a node along axes, or `along` one direction; a `stiffness` makes springs."""
        if bool(fix) == (along is not None):
            raise InputError("a support takes either 'fix' or 'along'")
        held = self._id(node)
        origin = 0, (code_of(held[:1]), *held[1:])
        if fix:
            self._builder.fix(held, [fix] if isinstance(fix, str) else fix, self._rigidity(stiffness), origin)
        else:
            self._builder.hold(held, self._vector(along), self._rigidity(stiffness), origin)

    def load(self, name: str, node: object = None, **keys: Any) -> None:
        """Adds to the load of this name: on a node, or with no node, on a `bar` or a `group`."""
        keys = keys if node is None else {"node": node, **keys}
        group = keys.pop("group", None)
        self._named["loads"][name] = kind = load_kind(keys, group is not None)
        self._named["loaded groups"] |= dict.fromkeys([group] * (group not in (None, "*")))
        if name in self._load and group is not None:
            self._on_groups.append((name, group, keys))
        elif name in self._load:
            self._record(kind, keys).times(self._scope.value(self._load[name], self._counts)).add_to(self._builder)

    def _load_groups(self) -> None:
        ids = list(self._builder.numbers)
        for name, group, keys in self._on_groups:
            for member in (x for x in self._builder.members if group in ("*", x.section.group)):
                self.load(name, bar=[ids[member.start], ids[member.end]], **keys)

    def result(self, name: str, **keys: object) -> None:
        """Names a result, with the keys that it has in a file; `masses` lists nodes, or maps each to its mass."""
        kind = kind_for(keys, RESULTS, "result")
        self._named["results"][name] = kind
        if issubclass(kind, Total) and keys.get("group") not in (None, "*"):
            self._named["loaded groups"][str(keys["group"])] = None
        if name == self._result:
            ask(self._builder, self._record(kind, keys))

    def _record(self, kind: type[Kind], keys: Mapping[str, object]) -> Kind:
        refuse_spatial(kind, keys)
        along, fields = self._along(keys.get("distance")), {}
        for name, value in keys.items():
            key, reader = keys_of(kind)[name], along if name in ALONG_A_MEMBER else self
            fields[key.attribute] = self._builder.given(name, key.shape, reader._read(key.shape, value))
        return kind(**fields)

    def _read(self, shape: Shape, value: object) -> object:
        readers: dict[Shape, Callable[[Any], object]] = {
            Shape.NODE: self._id,
            Shape.ENDS: self._ends,
            Shape.MASSES: self._masses,
            Shape.VECTOR: self._vector,
            Shape.DIRECTIONS: self._directions,
            Shape.VECTORS: self._directions,
            Shape.PAIR: self._vector,
            Shape.SCALAR: self._value,
            Shape.OF_MEMBER: self._of_member,
            Shape.WORD: str,
        }
        return readers[shape](value)

    def _masses(self, given: Iterable[object]) -> list[GivenMass]:
        pairs = given.items() if isinstance(given, Mapping) else ((node, None) for node in given)
        return [(self._id(node), None if x is None else positive(self._value(x), "mass"), (0, ())) for node, x in pairs]

    def _of_member(self, value: object) -> MemberValue:
        return member_value(parse(str(value), formula=not isinstance(value, str)), self._scope).at(
            self._scope, self._counts
        )

    def _ends(self, nodes: Iterable[object]) -> tuple[NodeId, NodeId]:
        first, second = map(self._id, nodes)
        return first, second

    def _id(self, node: Any) -> NodeId:
        if isinstance(node, str):
            named = parse_node_name(node)
            node = (named.name, *(self._scope.value(index, self._counts) for index in named.indices))
        name, *indices = node if isinstance(node, tuple) and node else (node,)
        if any(index != int(index) for index in indices) or not (isinstance(name, str) or name == int(name)):
            raise InputError(f"fractional index in the node {node}: it must be a whole number (// rounds down)")
        return (name if isinstance(name, str) else str(int(name)), *map(int, indices))

    def _vector(self, components: object) -> Point:
        if isinstance(components, str) or not isinstance(components, Iterable):
            raise InputError(f"expected two or three components, not {components!r}")
        return tuple(map(self._value, components))

    def _directions(self, given: object) -> tuple[Point, ...]:
        items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
        is_nested = items and all(isinstance(each, Iterable) and not isinstance(each, str) for each in items)
        return tuple(map(self._vector, items if is_nested else [items or given]))

    def _rigidity(self, value: object) -> Exact | None:
        if value is None or self._scope.is_infinite(value if isinstance(value, Name) else Name(str(value))):
            return None
        return self._value(value)

    def _value(self, value: object) -> Exact:
        import sympy

        from symtruss.algebra.symbolic import from_sympy, to_sympy

        if isinstance(value, sympy.Expr):
            for free in value.free_symbols:
                if free.name not in self._values:
                    raise unknown("symbol", free.name, self._values)
            decimals = {number: to_sympy(short_decimal(float(number))) for number in value.atoms(sympy.Float)}
            return as_radicals(from_sympy(value.xreplace(decimals), self._values))
        if isinstance(value, Integral | Rational):
            return divide(int(value.numerator), int(value.denominator))
        if isinstance(value, float):
            return short_decimal(value)
        expression = value if isinstance(value, Expression) else parse(str(value))
        if self._distance:
            expression = with_distance(expression, self._distance, self._scope.shorthands)
        return self._scope.value(expression, self._counts)


@dataclass(frozen=True)
class SketchPlan:
    """A family function, in the place of a file's rules."""

    function: Callable[..., object]
    stiffness: Expression | None  # of bars that give none
    kinds: dict[str, type[Result]]
    combinations: dict[str, Mapping[str, Expression]] = field(default_factory=dict)

    def combined(self, name: str, factors: Mapping[str, Expression]) -> SketchPlan:
        return replace(self, combinations=self.combinations | {name: factors})

    def kind_of(self, result: str) -> type[Result]:
        return self.kinds[result]

    def expansion(
        self, scope: Scope, stiffness: Mapping[str, Expression], load: str | None, result: str | None
    ) -> Callable[[Builder, Mapping[str, int]], None]:
        by_group: dict[str | None, Expression | None] = {None: self.stiffness}
        by_group.update(stiffness.items())
        factors = {} if load is None else self.combinations.get(load, {load: Number(1)})
        return lambda builder, counts: run_sketch(
            self.function, Sketch(builder, scope, counts, by_group, factors, result), counts
        )


def run_sketch(function: Callable[..., object], sketch: Sketch, counts: Mapping[str, int]) -> None:
    try:
        function(sketch, **counts)
        sketch._load_groups()
    except (InputError, TypeError, ValueError, AttributeError) as error:
        frames = inspect.getinnerframes(error.__traceback__) if error.__traceback__ else []
        lines = [frame.lineno for frame in frames if frame.frame.f_code is getattr(function, "__code__", None)]
        if not isinstance(error, InputError):
            if lines and not any(frame.filename == __file__ for frame in frames[1:]):
                raise  # a fault of the function's own, for which its traceback is the best message
            for keyword in re.findall(r"unexpected keyword argument '(\w+)'", str(error)):
                refuse_outside(keyword)
            error = InputError(f"a wrong argument for the sketch or its function: {error}")
        raise (located(error, f"line {lines[-1]}") if lines else error) from None


def sketched_family(
    function: Callable[..., object],
    counts: Mapping[str, int],
    symbols: str | Iterable[object],
    stiffness: object,
    lengths: Mapping[str, object],
    title: str,
) -> Family:
    source = getattr(function, "__name__", "family")
    try:
        least = checked_counts(dict(counts))
        names = tuple(symbols.replace(",", " ").split() if isinstance(symbols, str) else map(str, symbols))
        named = {name: parse(str(value), formula=True) for name, value in lengths.items()}
        require_distinct_names([*least, *names, *named])
        default = None if stiffness is None else parse(str(stiffness))
        found: dict[str, dict[str, Any]] = {kind: {} for kind in _NAMED}
        for extra in range(3):  # a group may have no bars at the least counts
            at = {name: value + extra for name, value in least.items()}
            sketch = Sketch(Builder(), Scope(list(least), names, named, {}), at, {None: default}, {}, None)
            run_sketch(function, sketch, at)
            found = {kind: seen | sketch._named[kind] for kind, seen in found.items()}
        for group in found["loaded groups"].keys() - found["groups"].keys():
            raise unknown("group", group, found["groups"])
    except InputError as error:
        raise located(error, source) from None
    loads, results, groups, _ = map(tuple, found.values())
    return Family(
        source, title, least, names, loads, results, groups, {}, named, SketchPlan(function, default, found["results"])
    )
