"""What is said about the laws of all bars."""

from collections import Counter

from symtruss.notation.conditions import guard, posed
from symtruss.notation.force_table import ForceTable, Row
from symtruss.notation.names import fresh_names, taken_names
from symtruss.notation.tree import Applied, Function, Joint, Name
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.syntax import syntax
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.sheets.derivation import (
    CHAIN_DIGITS,
    chain_lines,
    definitions_json,
    fitted_words,
    numeric_json,
    numeric_line,
    parameters,
    redundancy_lines,
    ring_lines,
)
from symtruss.output.sheets.proof import proof_keys, proof_sections
from symtruss.output.sheets.terms import count_list
from symtruss.output.sheets.validity import degenerate_lines, range_lines, validity_json
from symtruss.output.sheets.values import choices_json, heading
from symtruss.proof.outcome import Proved
from symtruss.statics.bar_values import OF_BARS
from symtruss.strategies.forces import BarForces

TOPICS = {
    "laws": "Axial forces (tension positive)",
    "moments": "End moments (on the member at the node named first, counter-clockwise positive)",
    "reactions": "Reactions",
}


def kind_of(row: Row) -> str:
    return "laws" if row.quantity == "force" else "moments" if row.quantity in OF_BARS else "reactions"


def joints_of(row: Row) -> tuple[Joint, ...]:
    return row.joints[::-1] if row.quantity == "end moment" else row.joints


def forces_sheet(forces: BarForces, table: ForceTable, proved: Proved) -> Sheet:
    problem, valid = forces.problem, guard(forces.validity)
    taken = taken_names(problem) | table.definitions.keys() | {name for row in table.rows for name in row.indices}
    numbers, results = Counter[str](), []
    for row in table.rows:
        letter = {"laws": "S", "moments": "M", "reactions": f"R_{row.quantity}"}[kind_of(row)]
        numbers[stem := letter.replace("_", "")] += 1
        results.append(
            Definition(
                next(fresh_names(taken, [f"{stem}{numbers[stem]}"], f"{stem}{numbers[stem]}_")),
                Function(tuple(map(Name, row.indices)), row.value) if row.indices else row.value,
                row.group or row.quantity,
                subject=Applied(letter, joints_of(row)),
                scope=row.where,
                topic=TOPICS[kind_of(row)],
            )
        )
    return Sheet(
        heading(problem),
        results,
        [Definition(*each) for each in table.definitions.items()],
        {
            "Valid": [*range_lines(forces.validity), *redundancy_lines(forces.structures)],
            "Degenerate": [*degenerate_lines(forces.validity)],
            **proof_sections(proved, forces.validity, evidence_lines(forces), "these laws"),
        },
        parameters(problem, [*(row.value for row in table.rows), *table.definitions.values()], valid),
        valid,
        counts=problem.variables,
        signed=True,
        working_digits=None if forces.found.evidence.values is None else CHAIN_DIGITS,
        posed=posed(forces.validity),
    )


def evidence_lines(forces: BarForces) -> list[str]:
    problem, evidence = forces.problem, forces.found.evidence
    if forces.ring is not None:
        return [*ring_lines(problem, evidence.fitted), numeric_line(problem, forces.numeric)]
    if evidence.values is not None:
        return [*chain_lines(problem, evidence), numeric_line(problem, forces.numeric)]
    fitted = f"Fitted {fitted_words(problem, evidence.fitted)}." if problem.variables else "Equal to the exact solve."
    unseen = f"Equal, bar by bar, to exact solves that the fit never saw: {count_list(problem, evidence.unseen)}."
    return [fitted, *[unseen] * bool(problem.free), numeric_line(problem, forces.numeric)]


def laws_json(table: ForceTable) -> dict[str, list[JsonObject]]:
    found: dict[str, list[JsonObject]] = {kind: [] for kind in TOPICS}
    for row in table.rows:
        joints = list(map(syntax.joint, joints_of(row)))
        place = {"ends": joints, "group": row.group} if joints[1:] else {"node": joints[0], "direction": row.quantity}
        law: JsonObject = {
            "indices": list(row.indices),
            "where": syntax(row.where),
            "formula": syntax(table.written_out(row.value)),
        }
        found[kind_of(row)].append({**place, **law})
    return found


def forces_json(forces: BarForces, table: ForceTable, proved: Proved) -> JsonObject:
    problem, evidence = forces.problem, forces.found.evidence
    return choices_json(problem) | {
        **laws_json(table),
        **validity_json(forces.validity),
        "lengths": definitions_json(table.definitions),
        **proof_keys(proved),
        "evidence": {
            "fitted": {name: [min(x), max(x)] for name, x in zip(problem.free, zip(*evidence.fitted))},
            "exact": [problem.named(at) for at in evidence.unseen],
            "numeric": numeric_json(problem, forces.numeric),
            "summary": evidence_lines(forces),
        },
    }
