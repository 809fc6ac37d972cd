"""One solved structure for the formats that go through SymPy."""

import re

import sympy

from symtruss.algebra.ring import Exact
from symtruss.algebra.symbolic import multiplied_out, to_sympy
from symtruss.induction.formula import combined
from symtruss.induction.names import fresh_names, name_lengths, taken_names
from symtruss.output.derivation import parameters, result_definition
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.solution import solution_notes
from symtruss.output.values import heading
from symtruss.statics.lengths import DIGITS, rounded_roots
from symtruss.statics.solution import Solved


def expression_of(value: Exact, rounded: bool) -> sympy.Expr | None:
    if value is None:
        return None
    return multiplied_out(rounded_roots(value)).evalf(DIGITS) if rounded else to_sympy(value)


def solution_sheet(solved: Solved, brief: bool = True, split: bool = False) -> Sheet:
    problem, result, rounded = solved.problem, solved.structure.result, solved.analysis.is_rounded
    values = {("part", name): x for name, x in solved.parts.items()} if split else {}
    if not brief or result is None:
        values |= {("S", " ".join(ends)): x for ends, x in solved.forces.items()}
        values |= {("M", " ".join(ends)): x for ends, x in solved.moments.items()}
        for letter, nodes in (("R", solved.reactions), ("u", solved.displacements)):
            values |= {
                (letter, f"{node} {axis}"): x for node, components in nodes.items() for axis, x in components.items()
            }
    values = {key: x for key, x in values.items() if x is not None}
    lengths = name_lengths(problem, [*(solved.sums or ()), *values.values()])

    def named(value: Exact) -> sympy.Expr:
        return expression_of(lengths.applied(value), rounded)

    results = (
        [result_definition(problem, result.kind, combined(result.kind, tuple(map(named, solved.sums or ()))))]
        if result
        else []
    )
    taken = taken_names(problem)
    for (letter, subject), value in values.items():
        stem = f"{letter}_" + re.sub(r"[\W_]", "", re.sub(r"(?<=\d), ", "x", subject).replace("[-", "m"))
        taken.add(name := next(fresh_names(taken, [stem], stem + "v")))
        results.append(Definition(name, named(value)))
    where = [Definition(name, to_sympy(value)) for name, value in lengths.definitions().items()]
    return Sheet(
        heading(problem),
        results,
        where,
        {"Structure": solution_notes(solved)},
        parameters(problem, (d.value for d in results + where)),
    )
