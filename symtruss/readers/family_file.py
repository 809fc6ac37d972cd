"""Reads family files (TOML, format 1) and finds them in the catalogue."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import tomli

from symtruss.errors import InputError, LimitError, at, located, unknown
from symtruss.files import keep
from symtruss.language.pasted import PASTED
from symtruss.model.family import Family, checked_counts, require_distinct_names
from symtruss.model.keys import require_keys
from symtruss.model.positions import checked_positions, require_no_position, require_ordered
from symtruss.model.results import Total
from symtruss.model.rules import Rules
from symtruss.readers.decoding import read_text
from symtruss.readers.file_rules import RuleReader, on_members, scalar, stiffness_of, typed

FORMAT = 1
CATALOGUE = Path(__file__).parent.parent / "families"
_TOP_KEYS = ("format", "title", "counts", "positions", "symbols", "stiffness", "nodes", "bars", "supports")
_TABLES = ("define", "lengths", "loads", "results")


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
    text = read_text(path := family_path(family))
    keep(path)
    return parse_family(text, str(family))


def parse_family(text: str, source: str) -> Family:
    try:
        return replace(_family(_document(text), source), text=text)
    except InputError as error:
        raise located(error, source) from None


def _document(text: str) -> dict[str, object]:
    """TOML 1.1, in which a rule may run over several lines and end in a comma."""
    errors = []
    for reading in (text, text.translate(PASTED)):
        try:
            return tomli.loads(reading, parse_float=Decimal)
        except tomli.TOMLDecodeError as error:
            errors.append(error)
        except (RecursionError, ValueError, ArithmeticError):
            raise LimitError("a number is too long, or brackets are nested too deeply") from None
    latest = max(errors, key=lambda error: (error.lineno, error.colno))  # curly quotes may be meant, or be the fault
    raise InputError(f"not valid TOML: {latest}{_hint(latest)}")


def _hint(error: tomli.TOMLDecodeError) -> str:
    """Quotes are suggested only where a bare word or operator stands."""
    rest = error.doc[error.pos :]
    if error.msg.startswith("Unescaped"):  # in some East Asian code pages, a backslash is half of a character
        return ". Write a backslash twice; if you typed none, save the file as UTF-8"
    if re.match(r"[\w*/^+(-]", rest) and not re.match(r"[A-Za-z_]+ *=", rest):
        return '. Expressions and non-Latin keys need quotes, as in "2*a"'
    return ". Is a comma or a closing bracket missing before it?" if error.msg.startswith("Unclosed") else ""


def _family(document: dict[str, object], source: str) -> Family:
    if (version := document.get("format", FORMAT)) != FORMAT:
        raise InputError(f"the file has format {version}, and this version of symtruss reads format {FORMAT}")
    require_keys(document, (*_TOP_KEYS, *_TABLES))
    tables = {name: typed(document.get(name, {}), dict, f"[{name}]", "a table") for name in _TABLES}
    for name, table in tables.items():
        if misplaced := [key for key in ("nodes", "bars", "supports") if key in table and key not in document]:
            raise InputError(f"'{misplaced[0]}' stands under [{name}]; move it above the first [table]")
    counts = checked_counts(document.get("counts", {}))
    symbols = typed(document.get("symbols", []), list, "'symbols'", 'a list of names, as in ["a", "h"]')
    shorthands = {name: at(f"[define] {name}", scalar, value) for name, value in tables["define"].items()}
    lengths = {name: at(f"[lengths] {name}", scalar, value) for name, value in tables["lengths"].items()}
    taken = [*counts, *symbols, *shorthands, *lengths]
    positions = checked_positions(document.get("positions", {}))
    require_distinct_names([*taken, *positions])
    require_ordered(positions, shorthands | lengths, {})
    stiffness = at("stiffness", stiffness_of, document["stiffness"]) if "stiffness" in document else None

    read = RuleReader(taken, stiffness, [*counts, *positions], shorthands | lengths)
    nodes = read.rules("nodes", document.get("nodes", []), read.node)
    bars = read.rules("bars", document.get("bars", []), read.bar)
    supports = read.rules("supports", document.get("supports", []), read.support)
    given = {name: read.rules(f"load '{name}'", items, read.load) for name, items in tables["loads"].items()}
    plan = Rules(
        nodes,
        bars,
        supports,
        {name: tuple(on_members(rules, bars, shorthands | lengths)) for name, rules in given.items()},
        {name: read.result(f"result '{name}'", item) for name, item in tables["results"].items()},
    )
    if not plan.nodes or not plan.bars:
        raise InputError(f"the file has no '{'bars' if plan.nodes else 'nodes'}'")
    require_no_position([*plan.nodes, *plan.bars, *plan.supports], positions, shorthands | lengths, {})
    title = typed(document.get("title", ""), str, "'title'", "text in quotes")
    groups = tuple(dict.fromkeys(rule.group for rule in plan.bars))
    for rule in (rule for rule in plan.results.values() if rule.kind is Total):  # its group may be empty at some counts
        if (group := rule.values.get("group", "*")) not in ("*", *groups):
            raise located(unknown("group", group, groups), rule.place)
    loads, results = (*plan.loads,), (*plan.results,)
    return Family(source, title, counts, tuple(symbols), loads, results, groups, shorthands, lengths, plan, positions)
