"""One solved structure as text and JSON. Neither needs SymPy, which keeps `solve` quick."""

from itertools import chain
from typing import Any

from symtruss.algebra.ring import Exact
from symtruss.algebra.text import as_text
from symtruss.errors import MechanismError
from symtruss.model.overlaps import overlap_warnings
from symtruss.output.plain import columns, one_line, typeset
from symtruss.output.values import (
    JSON_FORMAT,
    ROUNDED,
    Writer,
    choices_json,
    critical_json,
    critical_line,
    frequency_text,
    heading,
    machine_text,
    unloaded_notes,
    velocities_json,
)
from symtruss.statics import inverse_method
from symtruss.statics.lengths import DIGITS
from symtruss.statics.results import column_labels
from symtruss.statics.solution import Solved


def solution_notes(solved: Solved) -> list[str]:
    structure, degree = solved.structure, solved.analysis.redundancy
    state = f"indeterminate, of degree {degree}" if degree else "determinate"
    notes = [
        f"{len(structure.points)} nodes, {len(structure.members)} members, {len(structure.supports)} support links: "
        f"statically {state}."
    ]
    notes += [f"{critical_line(each)}." for each in solved.critical] + overlap_warnings(structure)
    notes += (
        [f"Rigid members leave these undetermined: {'; '.join(solved.undetermined)}."] if solved.undetermined else []
    )
    return notes + unloaded_notes(structure) + ([ROUNDED] if solved.analysis.is_rounded else [])


def solution_text(solved: Solved, brief: bool = False, split: bool = False) -> str:
    result = solved.structure.result
    tables: dict[str, list[tuple[list[str], Exact]]] = {}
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
    write = Writer(solved.problem, values, solved.analysis.is_rounded)
    blocks = [heading(solved.problem)]
    if result and solved.sums:
        sums = [write(x) if result.mass is None else write(x).partition(" ≈")[0] for x in solved.sums]
        blocks.append([f"  {solved.problem.result} = {frequency_text(result.kind, sums)}"])
    blocks += [["where", *("  " + line for line in write.where())] if write.where() else [], solution_notes(solved)]
    blocks += [
        [title, *columns([[*labels, write(value)] for labels, value in rows])] for title, rows in tables.items() if rows
    ]
    return "\n\n".join("\n".join(map(one_line, lines)) for lines in blocks if lines)


def solution_json(solved: Solved, brief: bool = False, split: bool = False) -> dict[str, Any]:
    rounded, result = solved.analysis.is_rounded, solved.structure.result

    def text(value: Exact) -> Any:
        return machine_text(value, rounded)

    found = choices_json(solved.problem) | {
        "value": frequency_text(result.kind, list(map(text, solved.sums))) if result and solved.sums else None,
        "exact": not rounded,
        "digits": DIGITS if rounded else None,
        "indeterminacy": solved.analysis.redundancy,
        "undetermined": solved.undetermined,
        "critical": critical_json(solved.critical),
        "warnings": overlap_warnings(solved.structure),
    }
    if split:
        found["parts"] = {name: text(value) for name, value in solved.parts.items()}
    if not brief:
        members = zip(solved.forces.items(), solved.structure.members)
        found["forces"] = [{"bar": list(ends), "group": m.section.group, "force": text(x)} for (ends, x), m in members]
        found["moments"] = [{"bar": list(ends), "at": ends[0], "moment": text(x)} for ends, x in solved.moments.items()]
        for key, nodes in (("reactions", solved.reactions), ("displacements", solved.displacements)):
            found[key] = {node: {axis: text(x) for axis, x in components.items()} for node, components in nodes.items()}
    return found


def matrix_json(solved: Solved) -> dict[str, Any]:
    analysis = solved.analysis
    square = not analysis.redundancy
    return {
        "rows": inverse_method.row_labels(analysis),
        "columns": column_labels(analysis),
        "entries": [list(map(as_text, row)) for row in inverse_method.matrix(analysis)],
        "determinant": as_text(inverse_method.determinant(analysis)) if square else None,
        "inverse": [list(map(as_text, row)) for row in inverse_method.inverse(analysis)] if square else None,
    }


def matrix_text(solved: Solved) -> str:
    found = matrix_json(solved)

    def listed(entries: list[list[str]], rows: list[str], others: list[str]) -> list[str]:
        return columns(
            [[row, other, typeset(x)] for row, line in zip(rows, entries) for other, x in zip(others, line) if x != "0"]
        )

    lines = [
        "Equilibrium matrix G of G S + f = 0 (entries that are not zero)",
        *listed(found["entries"], found["rows"], found["columns"]),
    ]
    if found["inverse"] is None:
        return "\n".join([*lines, "", "The matrix is not square, so it has no determinant or inverse."])
    lines += ["", f"Determinant: {typeset(found['determinant'])}", "", "Inverse (entries that are not zero)"]
    return "\n".join(lines + listed(found["inverse"], found["columns"], found["rows"]))


def mechanism_json(error: MechanismError) -> dict[str, Any]:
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
