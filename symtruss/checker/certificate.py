"""The stored form of a proof: one JSON object. It is read as data from a stranger. docs/file-format.md describes it."""

from __future__ import annotations

import json
import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from symtruss.checker.cell import LONGEST_PERIOD
from symtruss.checker.question import Question
from symtruss.checker.rules import typed
from symtruss.deadline import require_time
from symtruss.errors import InputError, LimitError, at, unknown
from symtruss.language.expression import CONSTANTS, Expression, is_name, names_in, parse
from symtruss.language.ranges import NodeName, parse_node_name

FORMAT = 1
MAX_BYTES = 5_000_000
LONGEST_EXPRESSION = 400_000  # characters; a formula has its roots written out wherever they stand
CLAIMS: tuple[str, ...] = ("formula", "valid", "degenerate")
TABLES = ("laws", "moments", "reactions")
KEYS = ("format", "family", "load", "result", "part", "set", "stiffness", *CLAIMS, *TABLES, "proof")


class Piece(NamedTuple):
    """The values of some members of a rule. A member that is in no piece, or in no class of its piece, has 0."""

    kind: str  # "nodes", "bars" or "supports"
    number: int  # of the rule, from 0
    component: int  # the axis of a node's vector, or the place of a direction among a support's
    indices: list[str]  # of the state, if it has any, and then of the rule
    where: Expression
    periods: dict[str, int]
    values: dict[tuple[int, ...], Expression]  # by the residues of the names in `periods`


Laws = list[Piece]


class ForceLaw(NamedTuple):
    """As `forces` prints it."""

    ends: list[NodeName]
    group: str  # for a reaction, its axis
    indices: list[str]
    where: Expression
    formula: Expression
    is_moment: bool  # on a beam, at the end that is named first


@dataclass(frozen=True)
class Certificate:
    question: Question
    spelled: dict[str, Any]  # the claims, as the file has them
    # The claims:
    formula: Expression | list[ForceLaw]
    valid: Expression
    degenerate: Expression
    # What should show them. None of it is believed.
    names: dict[str, Expression] | None  # of long values, each in terms of those before it
    loaded: Laws
    unit: Laws
    displacements: Laws  # under the load; if there are any, they stand in for the states of self-stress
    masses: list[Laws]  # for each rule of masses, and within that for each direction
    self_stresses: list[Laws]
    anchors: list[tuple[Laws, Laws]]  # a force at some nodes, and what balances it at any one of them
    order: Laws
    velocities: Laws
    angles: tuple[Expression, ...] = ()  # of a ring: the unit, and the step from one index to the next


def parse_certificate(text: str, earlier: Question | None = None) -> Certificate:
    """Reads a certificate, and raises InputError if it is damaged. A prover passes the question it has read before."""
    if len(text.encode(errors="replace")) > MAX_BYTES:
        raise LimitError(f"the certificate is larger than the limit of {MAX_BYTES:,} bytes")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        cause = error if isinstance(error, json.JSONDecodeError) else "a number is too long, or it is nested too deeply"
        raise InputError(f"not valid JSON: {cause}") from None
    if not isinstance(document, dict) or not {"format", "family", "valid", "degenerate"} <= document.keys():
        raise InputError("not a certificate: it lacks one of the keys format, family, valid and degenerate")
    if type(version := document["format"]) is not int or version != FORMAT:
        raise InputError(f"the certificate has format {version!r:.20}, and this version of symtruss reads {FORMAT}")
    if "evidence" in document:
        raise InputError("this is a result, not a certificate; `derive --certificate PATH` writes one")
    if stray := document.keys() - KEYS:
        raise unknown("key", min(stray)[:40], KEYS)
    return _Reader(document, earlier).certificate()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A person would read the first of two claims, and the checker the second."""
    if len(table := dict(pairs)) < len(pairs):
        raise InputError(f"the key {Counter(key for key, _ in pairs).most_common(1)[0][0][:40]!r} stands twice")
    return table


def _entry(table: Any, key: str, kind: type, items: type | None = None) -> Any:
    if key not in typed(table, dict, f"what holds '{key}'"):
        raise InputError(f"the key '{key}' is missing")
    value: Any = typed(table[key], kind, f"'{key}'")
    for item in (value.values() if kind is dict else value) if items else ():
        typed(item, items or kind, f"each entry of '{key}'")
    return value


class _Reader:
    def __init__(self, document: dict[str, Any], earlier: Question | None) -> None:
        self.document = document
        choices = {key: document.get(key) for key in ("load", "result", "part")}
        for key in (key for key, name in choices.items() if name is not None):
            _entry(document, key, str)
        text = _entry(document, "family", str)
        settings, stiffness = (_entry(document, key, dict, str) for key in ("set", "stiffness"))
        question = earlier or Question(text, choices, settings, stiffness)
        self.question, self.variables = question, {*question.free, *question.ranges} - question.typed_settings.keys()
        self.names = {*self.variables, *question.symbols, *CONSTANTS}

    def certificate(self) -> Certificate:
        document, proof = self.document, _entry(self.document, "proof", dict)
        if ("formula" in document) == bool(TABLES & document.keys()):
            raise InputError("a certificate claims either a 'formula' or the 'laws' of the forces")
        if "formula" not in document and (document.get("result"), document.get("part")) != (None, None):
            raise InputError("the laws of the forces have no 'result' and no 'part'")
        texts = {key: _entry(document, key, str) for key in CLAIMS if key in document}
        claims = {key: at(f"'{key}'", self.expression, text, []) for key, text in texts.items()}
        given = _entry(proof, "angles", dict, str) if "angles" in proof else None
        angles = () if given is None else tuple(self.expression(_entry(given, x, str), []) for x in ("unit", "step"))
        tables = [key for key in TABLES if "formula" not in claims and (key in document or key != "moments")]
        rows = [(key, row) for key in tables for row in _entry(document, key, list)]
        return Certificate(
            self.question,
            {key: document[key] for key in (*CLAIMS, *TABLES) if key in document},
            claims.get("formula") or [at(f"'{key}'", self.force_law, row, key == "moments") for key, row in rows],
            claims["valid"],
            claims["degenerate"],
            self.definitions(_entry(proof, "names", dict, str)) if "names" in proof else None,
            self.laws(proof, "loaded"),
            self.laws(proof, "unit"),
            self.laws(proof, "displacements"),
            [self.laws(each, "forces") for each in _entry(proof, "masses", list)],
            [self.laws(each, "forces") for each in _entry(proof, "self_stresses", list)],
            [(self.laws(x, "load"), self.laws(x, "forces")) for x in _entry(proof, "anchors", list)],
            self.laws(proof, "order"),
            self.laws(proof, "velocities"),
            angles=angles,
        )

    def expression(self, text: str, indices: list[str]) -> Expression:
        expression, names = _parsed(text)
        if stray := names - self.names - {*indices}:
            raise InputError(f"unknown symbol '{min(stray)}'")
        return expression

    def definitions(self, texts: dict[str, str]) -> dict[str, Expression]:
        """The claims have been read by now, so only the laws can use these."""
        found = {}
        for name, text in texts.items():
            if not is_name(name) or name in self.names:
                raise InputError("each key of 'names' must be a name, and none a count or a symbol")
            found[name] = at(f"the name {name[:40]}", self.expression, text, [])
            self.names.add(name)
        return found

    def indices(self, table: Any) -> list[str]:
        names = _entry(table, "indices", list, str)
        if not all(map(is_name, names)) or len({*names} - (self.names - self.question.ranges.keys())) < len(names):
            raise InputError("'indices' must be different names, and none a count or a symbol")
        return list(names)

    def laws(self, table: Any, key: str) -> Laws:
        return [at(f"'{key}', piece {k}", self.piece, piece) for k, piece in enumerate(_entry(table, key, list), 1)]

    def piece(self, table: Any) -> Piece:
        indices, periods, values = self.indices(table), _entry(table, "periods", dict, int), {}
        if periods.keys() - {*indices, *self.variables} or not all(p > 0 for p in periods.values()):
            raise InputError("'periods' must give positive numbers for indices and counts")
        if any(period > LONGEST_PERIOD for period in periods.values()):
            raise LimitError(f"a period is longer than the limit of {LONGEST_PERIOD:,}")
        for residues, text in _entry(table, "values", dict, str).items():
            if not re.fullmatch(" ".join(["[0-9]{1,5}"] * len(periods)), residues):
                raise InputError("each key of 'values' must have one residue for each period")
            values[tuple(map(int, residues.split()))] = self.expression(text, indices)
        if (kind := _entry(table, "of", str)) not in ("nodes", "bars", "supports"):
            raise InputError("'of' must be nodes, bars or supports")
        where = self.expression(_entry(table, "where", str), indices)
        rule, component = (_entry(table, key, int) - 1 for key in ("rule", "component"))
        return Piece(kind, rule, component, indices, where, periods, values)

    def force_law(self, table: Any, is_moment: bool) -> ForceLaw:
        indices, is_bar = self.indices(table), "ends" in table
        ends = _entry(table, "ends", list, str) if is_bar else [_entry(table, "node", str)]
        if len(ends) != 1 + (is_bar or is_moment):
            raise InputError("a bar has two ends")
        where, formula = (self.expression(_entry(table, key, str), indices) for key in ("where", "formula"))
        group = _entry(table, "group" if is_bar else "direction", str)
        return ForceLaw(
            [parse_node_name(_plain(end), formula=True) for end in ends], group, indices, where, formula, is_moment
        )


def _plain(text: str) -> str:
    """As in SymPy, True and False are the constants, and a name that is a keyword is spelled Symbol('False')."""
    return re.sub(r"\bSymbol\('(\w+)'\)|\b(True)\b|\bFalse\b", lambda x: x[1] or ("(1)" if x[2] else "(0)"), text)


@lru_cache(maxsize=20_000)
def _parsed(text: str) -> tuple[Expression, set[str]]:
    require_time()
    expression = parse(_plain(text), formula=True, longest=LONGEST_EXPRESSION)
    return expression, names_in(expression)
