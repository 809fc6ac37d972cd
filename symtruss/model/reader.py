"""Reads family files (TOML, format 1) and finds them in the catalogue."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection
from decimal import Decimal
from pathlib import Path
from typing import Any, cast

import tomli

from symtruss.errors import InputError, LimitError, located, unknown
from symtruss.model.decoding import PASTED, read_text
from symtruss.model.expression import Expression, Name, Number, exact_decimal, parse
from symtruss.model.family import Family, checked_counts, require_distinct_names
from symtruss.model.rules import NodeName, Rule, Rules, parse_node_name, parse_ranges
from symtruss.model.structure import FREQUENCIES, ResultKind

FORMAT = 1
CATALOGUE = Path(__file__).parent.parent / "families"
DEFAULT_GROUP = "bars"
_TOP_KEYS = ("format", "title", "counts", "symbols", "stiffness", "nodes", "bars", "supports")
_TABLES = ("define", "lengths", "loads", "results")
# The key that names each kind of result, with the other keys that it may have.
RESULT_KEYS = {
    "displacement": ("along",),
    "rotation": (),
    "force": (),
    "moment": (),
    "reaction": ("along", "about"),
    "frequency": ("mass", "along", "masses"),
}


def catalogue_names() -> list[str]:
    return sorted(path.stem for path in CATALOGUE.glob("*.toml"))


def family_path(family: str | os.PathLike[str]) -> Path:
    """A catalogue name means the catalogue's file; write ./NAME for a file of that very name."""
    if isinstance(family, str) and family in catalogue_names():
        return CATALOGUE / f"{family}.toml"
    path = Path(family)
    if not os.path.exists(path) and not path.suffix and len(path.parts) == 1:
        raise InputError(f"no such file, and {unknown('catalogue family', family, catalogue_names())}")
    return path


def read_family(family: str | os.PathLike[str]) -> Family:
    text = read_text(family_path(family))
    return parse_family(text, str(family))


def parse_family(text: str, source: str) -> Family:
    try:
        return _family(_document(text), source)
    except InputError as error:
        raise located(error, source) from None


def _document(text: str) -> dict[str, Any]:
    """TOML 1.1, in which a rule may run over several lines and end in a comma."""
    try:
        try:
            return tomli.loads(text, parse_float=Decimal)
        except tomli.TOMLDecodeError:
            return tomli.loads(text.translate(PASTED), parse_float=Decimal)
    except tomli.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}{_hint(error)}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise LimitError("a number is too long, or brackets are nested too deeply") from None


def _hint(error: tomli.TOMLDecodeError) -> str:
    """Quotes are suggested only where a bare word or operator stands."""
    rest = error.doc[error.pos :]
    if re.match(r"[\w*/^+(-]", rest) and not re.match(r"[A-Za-z_]+ *=", rest):
        return '. Expressions and non-Latin keys need quotes, as in "2*a"'
    return ". Is a comma or a closing bracket missing before it?" if error.msg.startswith("Unclosed") else ""


def _family(document: dict[str, Any], source: str) -> Family:
    if (version := document.get("format", FORMAT)) != FORMAT:
        raise InputError(f"the file has format {version}, and this version of symtruss reads format {FORMAT}")
    require_keys(document, (*_TOP_KEYS, *_TABLES))
    tables = {name: _typed(document.get(name, {}), dict, f"[{name}]", "a table") for name in _TABLES}
    for name, table in tables.items():
        if misplaced := [key for key in ("nodes", "bars", "supports") if key in table and key not in document]:
            raise InputError(f"'{misplaced[0]}' stands under [{name}]; move it above the first [table]")
    counts = checked_counts(document.get("counts", {}))
    symbols = _typed(document.get("symbols", []), list, "'symbols'", 'a list of names, as in ["a", "h"]')
    shorthands = {name: _at(f"[define] {name}", scalar, value) for name, value in tables["define"].items()}
    lengths = {name: _at(f"[lengths] {name}", scalar, value) for name, value in tables["lengths"].items()}
    taken = [*counts, *symbols, *shorthands, *lengths]
    require_distinct_names(taken)
    stiffness = _at("stiffness", _stiffness, document["stiffness"]) if "stiffness" in document else None

    def rules(name: str, items: Any, read: Callable[[dict[str, Any]], dict[str, Any]]) -> tuple[Rule, ...]:
        return _rules(name, items, read, taken)

    plan = Rules(
        rules("nodes", document.get("nodes", []), lambda item: _fields(item, ("id", "at"))),
        rules("bars", document.get("bars", []), lambda item: _bar(item, stiffness)),
        rules("supports", document.get("supports", []), _support),
        {name: rules(f"load '{name}'", items, _load) for name, items in tables["loads"].items()},
        {
            name: Rule(f"result '{name}'", _at(f"result '{name}'", lambda item: _result(item, taken), item))
            for name, item in tables["results"].items()
        },
    )
    if not plan.nodes or not plan.bars:
        raise InputError(f"the file has no '{'bars' if plan.nodes else 'nodes'}'")
    title = _typed(document.get("title", ""), str, "'title'", "text in quotes")
    groups = tuple(dict.fromkeys(rule.fields["group"] for rule in plan.bars))
    return Family(
        source, title, counts, tuple(symbols), (*plan.loads,), (*plan.results,), groups, shorthands, lengths, plan
    )


def _rules(name: str, items: Any, read: Callable[..., dict[str, Any]], taken: Collection[str]) -> tuple[Rule, ...]:
    def rule(item: Any, place: str) -> Rule:
        item = dict(_typed(item, dict, "a rule", "a table in { }"))
        ranges = parse_ranges(_typed(item.pop("for"), str, "'for'", 'text, as in "i = 0..n"')) if "for" in item else ()
        if clash := [each.index for each in ranges if each.index in taken]:
            raise InputError(f"the index '{clash[0]}' is also the name of a count, symbol or shorthand; rename one")
        condition = item.pop("if", None)
        condition = (
            None if condition is None else Number(int(condition)) if type(condition) is bool else scalar(condition)
        )
        return Rule(place, read(item), ranges, condition)

    items = _typed([items] if isinstance(items, dict) else items, list, name, "a list of rules")
    places = [f"{name}, rule {number}" for number in range(1, len(items) + 1)]
    return tuple(_at(place, rule, item, place) for item, place in zip(items, places))


def _bar(item: dict[str, Any], stiffness: Expression | None) -> dict[str, Any]:
    fields = {"group": DEFAULT_GROUP, "stiffness": stiffness}
    fields |= _fields(item, ("ends",), ("group", "stiffness", "bending", "hinges"))
    if fields["stiffness"] is None:
        raise InputError("the bar has no 'stiffness', and the file gives none for all bars")
    return fields


def _support(item: dict[str, Any]) -> dict[str, Any]:
    fields = _fields(item, ("node",), ("fix", "along", "stiffness"))
    if ("fix" in fields) == ("along" in fields):
        raise InputError("a support takes either 'fix' or 'along'")
    return fields


def _load(item: dict[str, Any]) -> dict[str, Any]:
    require_keys(item, ("node", "force", "moment", "bar", "distributed"))
    if "bar" in item or "distributed" in item:
        return _fields(item, ("bar", "distributed"))
    if "force" not in item and "moment" not in item:
        raise InputError("a load on a node needs 'force' or 'moment'")
    return _fields(item, ("node",), ("force", "moment"))


def result_kind(item: dict[str, Any]) -> tuple[str, ResultKind]:
    """The key that names the result and its kind, once the other keys are found to suit it."""
    require_keys(item, [*RESULT_KEYS, "along", "about", "mass", "masses"])
    named = [key for key in RESULT_KEYS if key in item]
    if len(named) != 1:
        raise InputError(f"a result takes exactly one of: {', '.join(RESULT_KEYS)}")
    key = named[0]
    require_keys(item, (key, *RESULT_KEYS[key]))
    if key == "reaction":
        if ("along" in item) == ("about" in item) or item.get("about", "z") != "z":
            raise InputError("a reaction takes either 'along' or about = \"z\"")
    elif missing := [other for other in RESULT_KEYS[key] if other not in item]:
        raise InputError(f"the key '{missing[0]}' is missing")
    if key == "frequency" and item[key] not in FREQUENCIES:
        raise unknown("frequency bound", item[key], FREQUENCIES)
    return key, cast(ResultKind, item[key] if key == "frequency" else key)


def _result(item: Any, taken: Collection[str]) -> dict[str, Any]:
    key, kind = result_kind(_typed(item, dict, "a result", "a table in { }"))
    fields = {"kind": kind} | {
        name: _at(name, _READERS[name], item[name]) for name in ("along", "mass") if name in item
    }
    if key == "frequency":
        return fields | {"masses": _rules("masses", item["masses"], lambda rule: _fields(rule, ("node",)), taken)}
    return fields | {"nodes": _ends(item[key]) if key in ("force", "moment") else (_node(item[key]),)}


def require_keys(item: dict[str, Any], allowed: Collection[str]) -> None:
    for key in item:
        if key not in allowed:
            raise unknown("key", key, allowed)


def _fields(item: dict[str, Any], required: tuple[str, ...], optional: tuple[str, ...] = ()) -> dict[str, Any]:
    require_keys(item, (*required, *optional, "for", "if"))
    if missing := [key for key in required if key not in item]:
        raise InputError(f"the key '{missing[0]}' is missing")
    return {key: _at(f"'{key}'", _READERS[key], value) for key, value in item.items()}


def _at(place: str, read: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return read(*arguments)
    except InputError as error:
        raise located(error, place) from None


def _typed(value: Any, kind: type, what: str, expected: str) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {expected}")
    return value


def scalar(value: Any) -> Expression:
    if type(value) in (int, Decimal):
        return Number(exact_decimal(Decimal(value)))
    return parse(_typed(value, str, "the value", "a number, or an expression in quotes"))


def _stiffness(value: Any) -> Expression:
    return Name("oo") if value == Decimal("inf") else scalar(value)


def _list_of(read: Callable[[Any], Any], expected: str) -> Callable[[Any], tuple[Any, ...]]:
    return lambda value: tuple(map(read, _typed(value, list, "the value", expected)))


def _node(value: Any) -> NodeName:
    return parse_node_name(str(value) if type(value) is int else _typed(value, str, "a node", 'text, as in "L[i]"'))


def _ends(value: Any) -> tuple[NodeName, ...]:
    ends = _list_of(_node, "a list of two nodes")(value)
    if len(ends) != 2:
        raise InputError(f"a bar has two ends, not {len(ends)}")
    return ends


def _text(value: Any) -> str:
    return str(_typed(value, str, "the value", "text in quotes"))


_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(["id", "node"], _node),
    **dict.fromkeys(["ends", "bar"], _ends),
    **dict.fromkeys(["at", "along", "force", "distributed"], _list_of(scalar, "a list of components in [ ]")),
    **dict.fromkeys(["moment", "mass"], scalar),
    **dict.fromkeys(["stiffness", "bending"], _stiffness),
    "hinges": _list_of(_node, "a list of nodes"),
    "fix": lambda value: _list_of(_text, 'a list, as in ["x", "y"]')([value] if isinstance(value, str) else value),
    "group": _text,
}
