"""Writes what is said about the greatest and the least forces over the positions of a load."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from symtruss.notation.conditions import guard, posed
from symtruss.notation.envelope_table import EnvelopeRow, Extreme
from symtruss.notation.force_table import ForceTable
from symtruss.notation.names import fresh_names, taken_names
from symtruss.notation.tree import Applied, Cases, Function, Name, Node, Relation, all_of
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.syntax import syntax
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.sheets.derivation import parameters
from symtruss.output.sheets.forces import (
    TOPICS,
    evidence_lines,
    forces_json,
    forces_sheet,
    joints_of,
    kind_of,
    laws_json,
)
from symtruss.output.sheets.proof import proof_sections
from symtruss.proof.outcome import Proved
from symtruss.strategies.forces import BarForces

WORDS = {1: ("Greatest", "max"), -1: ("Least", "min")}


def without_positions(forces: BarForces) -> BarForces:
    """Gives the same, valid whatever the positions, since an envelope holds none."""
    return replace(forces, validity=replace(forces.validity, positions=None))


def envelope_sheet(
    forces: BarForces, table: ForceTable, rows: list[EnvelopeRow], proved: Proved, is_text: bool
) -> Sheet:
    """In text a position stands beside its force. Elsewhere each is a result of its own, as a program needs it."""
    problem, validity = forces.problem, without_positions(forces).validity
    taken = taken_names(problem) | table.definitions.keys() | {name for row in rows for name in row.indices}
    numbers, results = Counter[str](), []
    for row in rows:
        letter = {"laws": "S", "moments": "M", "reactions": f"R_{row.quantity}"}[kind_of(row)]
        numbers[letter] += 1
        for extreme in (row.greatest, row.least):
            for own, value, topic in _entries(letter, extreme, TOPICS[kind_of(row)], list(problem.positions), is_text):
                name = f"{own.replace('_', '')}{numbers[letter]}"
                results.append(
                    Definition(
                        next(fresh_names(taken, [name], f"{name}_")),
                        Function(tuple(map(Name, row.indices)), value) if row.indices else value,
                        row.group or row.quantity,
                        subject=Applied(own, joints_of(row)),
                        scope=row.where,
                        topic=topic,
                    )
                )
    plain = forces_sheet(without_positions(forces), replace(table, rows=[]), proved)
    sections = {title: plain.sections[title] for title in ("Valid", "Degenerate")}
    if is_text and any(extreme.values[1:] for row in rows for extreme in (row.greatest, row.least)):
        sections["Valid"] = [*sections["Valid"], "Of several lines in a row, the greatest or the least one holds."]
    values = [x.value for row in rows for x in (row.greatest, row.least)]
    used = parameters(problem, [*values, *table.definitions.values()], guard(validity))
    return replace(
        plain,
        heading=[*plain.heading, f"Envelope over all {' and '.join(problem.positions)}"],
        results=results,
        sections=sections | proof_sections(proved, validity, _evidence(forces), "this envelope"),
        parameters=tuple(name for name in used if name not in problem.positions),
        counts=problem.free,
        posed=posed(validity),
    )


def _entries(
    letter: str, extreme: Extreme, topic: str, positions: list[str], is_text: bool
) -> Iterator[tuple[str, Node, str]]:
    """Goes through the results for one extreme, each with its letter and its topic."""
    word, short = WORDS[extreme.side]
    topic, letter = f"{word} {topic[0].lower()}{topic[1:]}", f"{letter}{'' if '_' in letter else '_'}{short}"
    if is_text:
        places = (all_of(*(Relation(Name(name), "==", x) for name, x in zip(positions, at))) for at in extreme.places)
        yield letter, Cases(extreme.values, tuple(places)), topic
        return
    yield letter, extreme.value, topic
    for number, name in enumerate(positions):
        own = f"{name}_{letter.replace('_', '')}"
        yield own, extreme.position(number), f"{topic.partition(' (')[0]}: the position {name}"


def _evidence(forces: BarForces) -> list[str]:
    if not forces.found.pieces:
        return ["Each bar was solved exactly at every position.", evidence_lines(forces)[-1]]
    return [
        "It equals the extremes of exact solves at the least counts, and follows from laws of the forces that are:",
        *evidence_lines(forces),
    ]


def envelope_json(forces: BarForces, table: ForceTable, rows: list[EnvelopeRow], proved: Proved) -> JsonObject:
    """Gives the object of `forces`, in which each law has its extremes and their positions in place of `formula`."""
    laws, positions = laws_json(table), list(forces.problem.positions)
    for kind in TOPICS:
        for law, row in zip(laws[kind], (row for row in rows if kind_of(row) == kind)):
            del law["formula"]
            for key, extreme in (("greatest", row.greatest), ("least", row.least)):
                law[key] = syntax(table.written_out(extreme.value))
                places = (table.written_out(extreme.position(k)) for k in range(len(positions)))
                law[f"{key}_at"] = dict(zip(positions, map(syntax, places)))
    return forces_json(without_positions(forces), replace(table, rows=[]), proved) | laws | {"positions": positions}
