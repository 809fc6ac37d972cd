"""What is said about a verified formula."""

from collections.abc import Iterable
from typing import Any

from symtruss.algebra.inspection import is_rational
from symtruss.induction.numeric_check import TOLERANCE
from symtruss.induction.outcome import Verified
from symtruss.model.problem import Problem, describe_counts
from symtruss.notation.conditions import guard
from symtruss.notation.first_terms import first_terms, recurrence_sides
from symtruss.notation.formula import Formula
from symtruss.notation.names import fresh_names, taken_names
from symtruss.notation.tree import TRUE, Node, names_in
from symtruss.output.printers.syntax import syntax
from symtruss.output.sheet import Definition, Line, Sheet
from symtruss.output.sheets.sequence import recurrence_json
from symtruss.output.sheets.terms import count_list, term_lines, terms_json
from symtruss.output.sheets.validity import degenerate_lines, range_lines, validity_json
from symtruss.output.sheets.values import choices_json, heading, machine_text, velocities_json, velocity_tables

LONGEST_TERMS = 100  # characters of the list of a coefficient's first terms


def result_definition(problem: Problem, value: Node, stiffnesses: frozenset[str] = frozenset()) -> Definition:
    """Named after the result in code and by its usual letter in mathematics, avoiding the family's own names."""
    taken = taken_names(problem) | names_in(value)
    name = next(fresh_names(taken, [problem.result or "result"], "result"))
    return Definition(name, value, next(fresh_names(taken, [problem.kind.letter, name], "result")), stiffnesses)


def parameters(problem: Problem, values: Iterable[Node], valid: Node = TRUE) -> tuple[str, ...]:
    """Symbols that only the validity needs come last."""
    used = {name for value in values for name in names_in(value)}
    return (
        *problem.free,
        *(name for names in (used, names_in(valid) - used) for name in problem.symbols if name in names),
    )


def definitions(found: Verified, formula: Formula) -> list[Definition]:
    where = [Definition(name, value) for name, value in (formula.lengths | formula.roots).items()]
    for each in formula.coefficients:
        row, count = first_terms(found, each.law), found.problem.free[0]
        held, values = f" (at {describe_counts(row.held)})" if row.held else "", list(map(str, row.terms.values()))
        while len(", ".join(values)) > LONGEST_TERMS and len(values) > 3:
            values.pop()
        terms = f"{count} = {', '.join(map(str, list(row.terms)[:3]))}, ...{held}: {', '.join(values)}, ..."
        terms *= bool(values) and all(map(is_rational, row.terms.values()))
        recurrence = recurrence_sides(each.name, count, row.recurrence, row.step) if row.recurrence else None
        where.append(Definition(each.name, each.value, terms=terms, recurrence=recurrence, held=held))
    return where


def derivation_sheet(found: Verified, formula: Formula) -> Sheet:
    problem, valid = found.problem, guard(found.validity)
    motion = velocity_tables(found.motion[1], f"At {problem.describe(found.motion[0])}. ") if found.motion else []
    sections: dict[str, list[Line]] = {
        "Valid": [*valid_lines(found)],
        "Degenerate": [*degenerate_lines(found.validity), *motion],
        "Verified at these counts": [*evidence_lines(found)],
    }
    return Sheet(
        heading(problem),
        [result_definition(problem, formula.short, found.style.stiffnesses)],
        definitions(found, formula),
        sections,
        parameters(problem, [formula.written_out()], valid),
        valid,
        counts=problem.free,
    )


def valid_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, range_lines(found.validity)
    if earlier := found.earlier():
        shown = dict(sorted(earlier.items(), key=lambda item: sum(item[0]))[: None if len(problem.free) == 1 else 6])
        lines += ["Before that the exact values are:", *term_lines(problem, shown)]
        lines += (
            ["Set the smaller count with --set to get the formula for the rest of its row."]
            if len(problem.free) > 1
            else []
        )
    degrees = set(found.redundancy.values())
    if degrees != {0}:
        each = ", ".join(f"{degree} at {problem.describe(at)}" for at, degree in found.redundancy.items())
        lines.append(f"Statically indeterminate, of degree {each if len(degrees) > 1 else min(degrees)}.")
    return lines


def evidence_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, []
    if problem.free:
        lines.append(f"Fitted, with terms to spare, to exact solves at {count_list(problem, found.terms)}.")
        lines.append(
            "Equal to exact solves that the fit never saw: "
            f"{count_list(problem, [at for at, x in found.unseen.items() if x])}."
        )
    if mechanisms := [at for at, x in found.unseen.items() if x is None]:
        lines.append(f"A mechanism by exact rank, as predicted, at {count_list(problem, mechanisms)}.")
    methods = " and ".join(sorted({check.method for check in found.numeric}))
    at = f" at {count_list(problem, [check.counts for check in found.numeric])}" if problem.free else ""
    # A bound, not the error itself, whose digits differ between machines.
    return [
        *lines,
        f"Equal within 1e-9 to the independent stiffness method ({methods}){at}, at unrelated values of the symbols.",
    ]


def evidence_json(found: Verified) -> dict[str, Any]:
    problem = found.problem
    return {
        "fitted": {name: [first, last] for name, first, last in zip(problem.free, min(found.terms), max(found.terms))},
        "exact": [problem.named(at) for at, sample in found.unseen.items() if sample],
        "mechanisms": [problem.named(at) for at, sample in found.unseen.items() if sample is None],
        "numeric": [
            {
                "counts": problem.named(c.counts),
                "values": {k: str(x) for k, x in c.values.items()},
                "method": c.method,
                "tolerance": TOLERANCE,
            }
            for c in found.numeric
        ],
        "summary": evidence_lines(found),
    }


def derivation_json(found: Verified, formula: Formula) -> dict[str, Any]:
    problem, coefficients = found.problem, {}
    for each in formula.coefficients:
        row = first_terms(found, each.law)
        coefficients[each.name] = {
            "formula": syntax(formula.written_out(each.value)),
            "multiplies": syntax(formula.written_out(each.multiplies)),
            "at": row.held,
            "terms": {str(n): machine_text(value) for n, value in row.terms.items()},
            "recurrence": recurrence_json(row.recurrence),
            "recurrence_step": row.step,
        }
    return choices_json(problem) | {
        "formula": syntax(formula.written_out()),
        **validity_json(found.validity),
        "short": syntax(formula.short),
        "coefficients": coefficients,
        "lengths": {name: syntax(value) for name, value in formula.lengths.items()},
        "earlier": terms_json(problem, found.earlier()),
        "indeterminacy": [{"counts": problem.named(at), "degree": degree} for at, degree in found.redundancy.items()],
        "velocities": found.motion
        and {"counts": problem.named(found.motion[0]), "modes": velocities_json(found.motion[1])},
        "evidence": evidence_json(found),
    }
