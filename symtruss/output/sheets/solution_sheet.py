"""One solved structure for LaTeX and program code."""

import re

from symtruss.algebra.exact import Exact
from symtruss.design.comparison import Comparisons
from symtruss.notation.conditions import of_places
from symtruss.notation.names import fresh_names, name_lengths, taken_names
from symtruss.notation.spelling import result_tree, spell
from symtruss.notation.tree import Node, all_of
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.sheets.derivation import parameters, result_definition
from symtruss.output.sheets.frequencies import TITLE, frequency_lines
from symtruss.output.sheets.solution import solution_notes
from symtruss.output.sheets.values import ROUNDED, heading, in_digits
from symtruss.statics.solution import SolvedStructure


def solution_sheet(
    solved: SolvedStructure, brief: bool = True, split: bool = False, comparisons: Comparisons | None = None
) -> Sheet:
    problem, result, rounded = solved.problem, solved.structure.result, solved.analysis.is_rounded
    values: dict[tuple[str, str], Exact | None] = (
        {("part", name): x for name, x in solved.parts.items()} if split else {}
    )
    if not brief or result is None:
        values |= {("S", " ".join(ends)): x for ends, x in solved.forces.items()}
        values |= {("M", " ".join(ends)): x for ends, x in solved.moments.items()}
        for letter, nodes in (("R", solved.reactions), ("u", solved.displacements)):
            values |= {
                (letter, f"{node} {axis}"): x for node, components in nodes.items() for axis, x in components.items()
            }
    known = {key: x for key, x in values.items() if x is not None}
    lengths = name_lengths(problem, [*(solved.sums or ()), *known.values()])

    def named(value: Exact) -> Node:
        return (in_digits if rounded else spell)(lengths.applied(value))

    results = (
        [result_definition(problem, result_tree(problem.kind, list(map(named, solved.sums or ()))))] if result else []
    )
    taken = taken_names(problem)
    for (letter, subject), value in known.items():
        stem = f"{letter}_" + re.sub(r"[\W_]", "", re.sub(r"(?<=\d), ", "x", subject).replace("[-", "m"))
        taken.add(name := next(fresh_names(taken, [stem], stem + "v")))
        results.append(Definition(name, named(value)))
    where = [Definition(name, spell(value)) for name, value in lengths.definitions().items()]
    valid = all_of(*of_places(solved.structure.places))
    return Sheet(
        heading(problem),
        results,
        where,
        {"Structure": [*solution_notes(solved), *[ROUNDED] * rounded], TITLE: [*frequency_lines(problem, comparisons)]},
        parameters(problem, (d.value for d in results + where), valid),
        valid,
    )
