"""Families written as Python functions with ordinary loops."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Rational
from typing import Any

from symtruss.algebra.rewriting import reduced
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import divide
from symtruss.errors import InputError, located, unknown
from symtruss.model.builder import Builder, positive
from symtruss.model.expression import Expression, Name, exact_decimal, parse
from symtruss.model.family import Family, checked_counts, require_distinct_names
from symtruss.model.reader import DEFAULT_GROUP, require_keys, result_kind
from symtruss.model.rules import parse_node_name
from symtruss.model.scope import Scope
from symtruss.model.structure import NodeId, Point, Section

MOST_FLOAT_DIGITS = 12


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
        load: str | None,
        result: str | None,
    ) -> None:
        self._builder, self._scope, self._counts = builder, scope, counts
        self._stiffness, self._load, self._result = stiffness, load, result
        self._values = {name: scope.value(Name(name), counts) for name in (*scope.symbols, *counts)}
        self._sections: dict[tuple[Any, ...], Section] = {}
        self._named: dict[str, dict[str, None]] = {"groups": {}, "loads": {}, "results": {}}

    def node(self, node: Any, *at: Any) -> None:
        self._builder.node(self._id(node), self._vector(at[0] if len(at) == 1 else at))

    def bar(
        self,
        first: Any,
        second: Any,
        *,
        group: str = DEFAULT_GROUP,
        stiffness: Any = None,
        bending: Any = None,
        hinges: Iterable[Any] = (),
    ) -> None:
        self._named["groups"][group] = None
        # The line that calls stands for the rule: its bars are expected to vary together with the counts.
        key = (sys._getframe(1).f_lineno, group, stiffness, bending)
        if key not in self._sections:
            axial = self._stiffness.get(group, self._stiffness[None] if stiffness is None else stiffness)
            if axial is None:
                raise InputError("the bar has no stiffness, and the family gives none for all bars")
            self._sections[key] = Section(
                group, self._rigidity(axial), bending is not None, self._rigidity(bending), key[0]
            )
        self._builder.bar(self._id(first), self._id(second), self._sections[key], [self._id(h) for h in hinges])

    def support(self, node: Any, *, fix: Sequence[str] = (), along: Any = None, stiffness: Any = None) -> None:
        if bool(fix) == (along is not None):
            raise InputError("a support takes either 'fix' or 'along'")
        if fix:
            self._builder.fix(self._id(node), [fix] if isinstance(fix, str) else fix, self._rigidity(stiffness))
        else:
            self._builder.hold(self._id(node), self._vector(along), self._rigidity(stiffness))

    def load(self, name: str, node: Any = None, **keys: Any) -> None:
        require_keys(keys, ("force", "moment", "bar", "distributed"))
        if (set(keys) != {"bar", "distributed"}) if node is None else (not keys or keys.keys() - {"force", "moment"}):
            raise InputError("a load takes a node with 'force' or 'moment', or 'bar' with 'distributed'")
        self._named["loads"][name] = None
        if name != self._load:
            return
        if "force" in keys:
            self._builder.force(self._id(node), self._vector(keys["force"]))
        if "moment" in keys:
            self._builder.moment(self._id(node), self._value(keys["moment"]))
        if "bar" in keys:
            first, second = map(self._id, keys["bar"])
            self._builder.distributed(first, second, self._vector(keys["distributed"]))

    def result(self, name: str, **keys: Any) -> None:
        key, kind = result_kind(keys)
        self._named["results"][name] = None
        if name == self._result:
            nodes = keys["masses"] if key == "frequency" else keys[key] if key in ("force", "moment") else [keys[key]]
            direction = self._vector(keys["along"]) if "along" in keys else None
            mass = self._value(keys["mass"]) if "mass" in keys else None
            self._builder.ask(kind, [self._id(node) for node in nodes], direction, mass)

    def _id(self, node: Any) -> NodeId:
        if isinstance(node, str):
            named = parse_node_name(node)
            node = (named.name, *(self._scope.value(index, self._counts) for index in named.indices))
        name, *indices = node if isinstance(node, tuple) and node else (node,)
        if any(index != int(index) for index in indices) or not (isinstance(name, str) or name == int(name)):
            raise InputError(f"fractional index in the node {node}: it must be a whole number (// rounds down)")
        return (name if isinstance(name, str) else str(int(name)), *map(int, indices))

    def _vector(self, components: Any) -> Point:
        if isinstance(components, str) or not isinstance(components, Iterable):
            raise InputError(f"expected two or three components, not {components!r}")
        return tuple(map(self._value, components))

    def _rigidity(self, value: Any) -> Exact | None:
        if value is None or self._scope.is_infinite(value if isinstance(value, Name) else Name(str(value))):
            return None
        return positive(self._value(value), "stiffness")

    def _value(self, value: Any) -> Exact:
        import sympy

        from symtruss.algebra.symbolic import from_sympy, to_sympy

        if isinstance(value, sympy.Expr):
            for free in value.free_symbols:
                if free.name not in self._values:
                    raise unknown("symbol", free.name, self._values)
            decimals = {number: to_sympy(short_decimal(float(number))) for number in value.atoms(sympy.Float)}
            return reduced(from_sympy(value.xreplace(decimals), self._values))
        if isinstance(value, Integral | Rational):
            return divide(int(value.numerator), int(value.denominator))
        if isinstance(value, float):
            return short_decimal(value)
        return self._scope.value(value if isinstance(value, Expression) else parse(str(value)), self._counts)


def short_decimal(number: float) -> Exact:
    decimal = Decimal(repr(float(number)))
    if len(decimal.normalize().as_tuple().digits) > MOST_FLOAT_DIGITS:
        raise InputError(f"{number} is a rounded float; divide a symbol (i*L/n), or use Fraction or sympy.sqrt")
    return exact_decimal(decimal)


def run_sketch(function: Callable[..., Any], sketch: Sketch, counts: Mapping[str, int]) -> None:
    try:
        function(sketch, **counts)
    except (InputError, TypeError, ValueError, AttributeError) as error:
        frames = inspect.getinnerframes(error.__traceback__) if error.__traceback__ else []
        lines = [frame.lineno for frame in frames if frame.frame.f_code is getattr(function, "__code__", None)]
        if not isinstance(error, InputError):
            if lines and not any(frame.filename == __file__ for frame in frames[1:]):
                raise  # a fault of the function's own, for which its traceback is the best message
            error = InputError(f"a wrong argument for the sketch or its function: {error}")
        raise (located(error, f"line {lines[-1]}") if lines else error) from None


def sketched_family(
    function: Callable[..., Any],
    counts: Mapping[str, int],
    symbols: str | Iterable[Any],
    stiffness: Any,
    lengths: Mapping[str, Any],
    title: str,
) -> Family:
    source = getattr(function, "__name__", "family")
    try:
        least = checked_counts(dict(counts))
        names = tuple(symbols.replace(",", " ").split() if isinstance(symbols, str) else map(str, symbols))
        named = {name: parse(str(value), formula=True) for name, value in lengths.items()}
        require_distinct_names([*least, *names, *named])
        default = None if stiffness is None else parse(str(stiffness))
        found: dict[str, dict[str, None]] = {"loads": {}, "results": {}, "groups": {}}
        for extra in range(3):  # a group may have no bars at the least counts
            at = {name: value + extra for name, value in least.items()}
            sketch = Sketch(Builder(), Scope(list(least), names, named, {}), at, {None: default}, None, None)
            run_sketch(function, sketch, at)
            found = {kind: seen | sketch._named[kind] for kind, seen in found.items()}
    except InputError as error:
        raise located(error, source) from None
    loads, results, groups = map(tuple, found.values())
    return Family(source, title, least, names, loads, results, groups, {}, named, function, default)
