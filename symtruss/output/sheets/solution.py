"""One solved structure as text and JSON."""

from functools import partial
from itertools import chain

from symtruss.algebra.exact import Exact
from symtruss.algebra.text import as_text
from symtruss.design.comparison import Comparisons
from symtruss.errors import MechanismError
from symtruss.memory import without_collection
from symtruss.model.warnings import structure_warnings, unloaded_warnings
from symtruss.notation.conditions import of_places
from symtruss.notation.spelling import spell
from symtruss.notation.tree import all_of
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.plain import columns, one_line, wrapped
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheets.frequencies import TITLE, frequency_keys, frequency_lines
from symtruss.output.sheets.stencils import Stencils
from symtruss.output.sheets.validity import only_while
from symtruss.output.sheets.values import (
    JSON_FORMAT,
    Writer,
    choices_json,
    critical_json,
    critical_line,
    heading,
    machine_text,
    result_text,
    velocities_json,
)
from symtruss.statics.inverse_method import InverseMethod
from symtruss.statics.lengths import DIGITS
from symtruss.statics.solution import SolvedStructure

MOST_CARRIERS = 8


def peak_lines(solved: SolvedStructure) -> list[str]:
    write = Writer(solved.problem, (at for _, at in solved.peaks), solved.analysis.is_rounded)
    places = [f"{write(at)} from {ends[0]} on {' - '.join(ends)}" for ends, at in solved.peaks[:MOST_CARRIERS]]
    more, where = "; ..." * (len(solved.peaks) > MOST_CARRIERS), "".join(f", where {x}" for x in write.where())
    return [f"It lies at {'; at '.join(places)}{more}{where}."] * bool(places)


def peaks_json(solved: SolvedStructure) -> list[JsonObject]:
    def text(value: Exact) -> str | None:
        return machine_text(value, solved.analysis.is_rounded)

    return [
        {"ends": list(ends), "at": text(at), "formula": text(x)} for ends, at in solved.peaks for x in solved.sums or ()
    ]


def solution_notes(solved: SolvedStructure) -> list[str]:
    structure, degree = solved.structure, solved.analysis.redundancy
    state = f"indeterminate, of degree {degree}" if degree else "determinate"
    notes = [
        f"{len(structure.points)} nodes, {len(structure.members)} members, {len(structure.supports)} support links: "
        f"statically {state}."
    ]
    if carriers := [" - ".join(ends) for ends in solved.carriers]:
        notes.insert(0, f"Carried by {'; '.join(carriers[:MOST_CARRIERS])}{'; ...' * (len(carriers) > MOST_CARRIERS)}.")
    notes[:0] = [*peak_lines(solved), *only_while(of_places(structure.places))]
    notes += [f"{critical_line(each)}." for each in solved.critical] + structure_warnings(structure)
    notes += (
        [f"Rigid members leave these undetermined: {'; '.join(solved.undetermined)}."] if solved.undetermined else []
    )
    return notes + unloaded_warnings(structure)


@without_collection
def solution_text(
    solved: SolvedStructure,
    brief: bool = False,
    split: bool = False,
    exact: bool = False,
    comparisons: Comparisons | None = None,
) -> str:
    tables: dict[str, list[tuple[list[str], Exact | None]]] = {}
    if split:
        tables["Parts of the result"] = [([name], value) for name, value in solved.parts.items()]
    if not brief:
        groups = (member.section.group for member in solved.structure.members)
        tables["Axial forces (tension positive)"] = [
            ([" - ".join(ends), group], x) for (ends, x), group in zip(solved.forces.items(), groups)
        ]
        tables["End moments (on the member, counter-clockwise positive)"] = [
            ([f"{a} - {b}", f"at {a}"], x) for (a, b), x in solved.moments.items()
        ]
        for title, nodes in (("Reactions", solved.reactions), ("Displacements", solved.displacements)):
            tables[title] = [([node, axis], x) for node, components in nodes.items() for axis, x in components.items()]
    values = chain(solved.sums or (), (value for rows in tables.values() for _, value in rows))
    write = Writer(solved.problem, values, solved.analysis.is_rounded, exact)
    result = (
        wrapped(write.result(solved.sums), f"  {one_line(str(solved.problem.result))} = ", "    ")
        if solved.sums
        else []
    )
    quickly = Stencils(write)
    listed = [
        [title, *columns([[*labels, quickly(x)] for labels, x in rows])] for title, rows in tables.items() if rows
    ]
    beside = frequency_lines(solved.problem, comparisons)
    blocks = [
        [line for each in heading(solved.problem) for line in wrapped(each)],
        result,
        ["where", *(line for each in write.where() for line in wrapped(each, "  ", "    "))] if write.where() else [],
        [line for note in (*solution_notes(solved), *write.notes()) for line in wrapped(note)],
        [TITLE, *(x for line in beside for x in wrapped(line, "  ", "    "))] if beside else [],
        *listed,
    ]
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


@without_collection
def solution_json(
    solved: SolvedStructure, brief: bool = False, split: bool = False, comparisons: Comparisons | None = None
) -> JsonObject:
    rounded = solved.analysis.is_rounded

    text = Stencils(partial(machine_text, rounded=rounded))
    found = choices_json(solved.problem) | {
        "value": result_text(solved.problem, solved.sums, rounded) if solved.sums else None,
        "valid": syntax(all_of(*of_places(solved.structure.places))),
        "exact": not rounded,
        "digits": DIGITS if rounded else None,
        "indeterminacy": solved.analysis.redundancy,
        "undetermined": solved.undetermined,
        "critical": critical_json(solved.critical),
        "warnings": structure_warnings(solved.structure),
        **frequency_keys(solved.problem, comparisons),
    }
    if solved.carriers:
        found["bars"] = [{"ends": list(ends), "formula": text(value)} for ends, value in solved.carriers.items()]
    if solved.peaks:
        found["bars"] = peaks_json(solved)
    if split:
        found["parts"] = {name: text(value) for name, value in solved.parts.items()}
    if not brief:
        members = zip(solved.forces.items(), solved.structure.members)
        found["forces"] = [{"bar": list(ends), "group": m.section.group, "force": text(x)} for (ends, x), m in members]
        found["moments"] = [{"bar": list(ends), "at": ends[0], "moment": text(x)} for ends, x in solved.moments.items()]
        for key, nodes in (("reactions", solved.reactions), ("displacements", solved.displacements)):
            found[key] = {node: {axis: text(x) for axis, x in components.items()} for node, components in nodes.items()}
    return found


def matrix_json(found: InverseMethod) -> JsonObject:
    return {
        "rows": found.rows,
        "columns": found.columns,
        "entries": [list(map(as_text, row)) for row in found.matrix],
        "determinant": machine_text(found.determinant),
        "inverse": None if found.inverse is None else [list(map(as_text, row)) for row in found.inverse],
    }


def matrix_text(found: InverseMethod) -> str:
    def listed(entries: list[list[Exact]], rows: list[str], others: list[str]) -> list[str]:
        return columns(
            [
                [row, other, readable(spell(x))]
                for row, line in zip(rows, entries)
                for other, x in zip(others, line)
                if x
            ]
        )

    lines = [
        "Equilibrium matrix G of G S + f = 0 (entries that are not zero)",
        *listed(found.matrix, found.rows, found.columns),
    ]
    if found.inverse is None or found.determinant is None:
        return "\n".join([*lines, "", "The matrix is not square, so it has no determinant or inverse."])
    lines += [
        "",
        *wrapped(f"Determinant: {readable(spell(found.determinant))}"),
        "",
        "Inverse (entries that are not zero)",
    ]
    return "\n".join(lines + listed(found.inverse, found.columns, found.rows))


def mechanism_json(error: MechanismError) -> JsonObject:
    return {
        "format": JSON_FORMAT,
        "formula": None,
        "value": None,
        "valid": "False",
        "degenerate": "True",
        "reason": str(error),
        "mechanisms": error.mechanisms,
        "velocities": velocities_json(error),
        "evidence": {"summary": [str(error)]},
    }
