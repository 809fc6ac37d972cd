"""What is said about a verified formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

import sympy
from flint import fmpq

from symtruss.algebra.inspection import is_rational
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.ring import Exact
from symtruss.algebra.text import as_text
from symtruss.induction.formula import Formula
from symtruss.induction.names import fresh_names, taken_names
from symtruss.induction.numeric_check import TOLERANCE
from symtruss.induction.outcome import Verified
from symtruss.induction.validity import Validity, relation
from symtruss.induction.verification import within
from symtruss.model.problem import Problem, describe_counts
from symtruss.output.sequence import recurrence_json, recurrence_text
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.terms import count_list, term_lines, terms_json
from symtruss.output.text import syntax
from symtruss.output.validity import degenerate_lines, range_lines, validity_json
from symtruss.output.values import (
    choices_json,
    heading,
    unloaded_notes,
    velocities_json,
    velocity_lines,
)
from symtruss.sequences.guess import recurrence_of
from symtruss.sequences.law import Law

LABELS = {
    "displacement": "Δ",
    "rotation": "θ",
    "force": "S",
    "moment": "M",
    "reaction": "R",
    "dunkerley": "ω_D",
    "rayleigh": "ω_R",
}
FIRST_TERMS = 8


def result_definition(problem: Problem, kind: str, value: sympy.Expr, stiffnesses: Iterable[str] = ()) -> Definition:
    """Named after the result in code and by its usual letter in mathematics, avoiding the family's own names."""
    taken = taken_names(problem) | {x.name for x in value.free_symbols}
    name = next(fresh_names(taken, [problem.result or "result"], "result"))
    label = next(fresh_names(taken, [LABELS.get(kind, name), name], "result"))
    below = [x for x in map(sympy.Symbol, stiffnesses) if 1 / x in sympy.Mul.make_args(value)]
    return Definition(name, value, label, scale=below[0] if len(below) == 1 else sympy.S.One)


def parameters(problem: Problem, expressions: Iterable[sympy.Expr], valid: sympy.Basic = sympy.true) -> tuple[str, ...]:
    """Symbols that only the validity needs come last."""
    used = {x.name for expression in expressions for x in expression.free_symbols}
    tested = {x.name for x in valid.free_symbols} - used
    return (*problem.free, *(name for names in (used, tested) for name in problem.symbols if name in names))


def guard(validity: Validity) -> sympy.Basic:
    """What exported code tests before it gives a value."""
    general = (each.expression for each, counts in validity.proportions.items() if counts is None)
    return sympy.And(validity.condition(), *(relation(sympy.Ne, x) for x in general))


@dataclass(frozen=True)
class _Row:
    """A coefficient along the first count; a second count is held at its first stable value."""

    held: dict[str, int]
    terms: dict[int, Exact]
    recurrence: tuple[fmpq, ...] | None  # unevenly spaced mechanisms leave none
    step: int


def _first_row(found: Verified, law: Law) -> _Row:
    rest = min(at[1:] for at, sample in found.terms.items() if sample and within(at, found.validity.starts))
    held = dict(zip(law.counts[1:], rest))
    forms = {(r,): form for r in range(law.periods[0]) if (form := law.branch((r, *rest))) is not None}
    row = Law(law.counts[:1], law.periods[:1], {r: substituted(form, held) for r, form in forms.items()})
    stable = (
        n
        for n in range(found.validity.starts[0], found.validity.starts[0] + 1000)
        if not found.validity.mechanisms.holds((n, *rest))
    )
    counts = list(islice(stable, FIRST_TERMS))
    steps = {later - earlier for earlier, later in pairwise(counts[2:])}
    step = min(steps, default=1)
    return _Row(
        held, {n: row.at((n,)) for n in counts}, recurrence_of(row, counts[2], step) if len(steps) == 1 else None, step
    )


def definitions(found: Verified, formula: Formula) -> list[Definition]:
    where = [Definition(name, value) for name, value in formula.lengths.items()]
    for each in formula.coefficients:
        row, count, notes = _first_row(found, each.law), found.problem.free[0], []
        held = f" (at {describe_counts(row.held)})" if row.held else ""
        if row.terms and all(map(is_rational, row.terms.values())):
            counts = ", ".join(map(str, list(row.terms)[:3]))
            notes.append(f"{count} = {counts}, ...{held}: {', '.join(map(str, row.terms.values()))}, ...")
        if row.recurrence:
            notes.append(recurrence_text(each.name, count, row.recurrence, row.step) + held)
        where.append(Definition(each.name, each.expression, notes=tuple(notes)))
    return where


def derivation_sheet(found: Verified) -> Sheet:
    problem, formula = found.problem, found.formula
    result = result_definition(problem, formula.kind, formula.short(), formula.stiffnesses)
    sections = {
        "Valid": valid_lines(found),
        "Degenerate": _degenerate_lines(found),
        "Verified at these counts": evidence_lines(found),
    }
    return Sheet(
        heading(problem),
        [result],
        definitions(found, formula),
        sections,
        parameters(problem, [found.expression], guard(found.validity)),
        guard(found.validity),
        counts=problem.free,
    )


def valid_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, range_lines(found.validity)
    if earlier := found.earlier():
        shown = dict(sorted(earlier.items(), key=lambda item: sum(item[0]))[: None if len(problem.free) == 1 else 6])
        lines += ["Before that the exact values are:", *term_lines(problem, found.formula.kind, shown)]
        lines += (
            ["Set the smaller count with --set to get the formula for the rest of its row."]
            if len(problem.free) > 1
            else []
        )
    lines += unloaded_notes(problem.build(max(found.terms)))
    degrees = set(found.redundancy.values())
    if degrees != {0}:
        each = ", ".join(f"{degree} at {problem.describe(at)}" for at, degree in found.redundancy.items())
        lines.append(f"Statically indeterminate, of degree {each if len(degrees) > 1 else min(degrees)}.")
    return lines


def _degenerate_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, degenerate_lines(found.validity)
    if found.motion:
        lines += [
            f"At {problem.describe(found.motion[0])}. {line}" for line in velocity_lines(found.motion[1], compact=True)
        ]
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


def derivation_json(found: Verified) -> dict[str, Any]:
    problem, formula = found.problem, found.formula
    coefficients = {}
    for each in formula.coefficients:
        row = _first_row(found, each.law)
        coefficients[each.name] = {
            "formula": syntax(each.expression),
            "multiplies": syntax(formula.written_out(each.multiplies)),
            "at": row.held,
            "terms": {str(n): None if value is None else as_text(value) for n, value in row.terms.items()},
            "recurrence": recurrence_json(row.recurrence),
            "recurrence_step": row.step,
        }
    return choices_json(problem) | {
        "formula": syntax(found.expression),
        **validity_json(found.validity),
        "short": syntax(formula.short()),
        "coefficients": coefficients,
        "lengths": {name: syntax(value) for name, value in formula.lengths.items()},
        "earlier": terms_json(problem, formula.kind, found.earlier()),
        "indeterminacy": [{"counts": problem.named(at), "degree": degree} for at, degree in found.redundancy.items()],
        "velocities": found.motion
        and {"counts": problem.named(found.motion[0]), "modes": velocities_json(found.motion[1])},
        "evidence": evidence_json(found),
    }
