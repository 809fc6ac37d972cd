"""What is said about a derivation, whether or not it found a formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

import sympy
from flint import fmpq

from symtruss.algebra.inspection import is_rational
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.ring import Exact
from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.text import as_text
from symtruss.induction.formula import Formula, combined
from symtruss.induction.names import fresh_names, taken_names
from symtruss.induction.outcome import Unsolved, Verified
from symtruss.induction.sample import Sample
from symtruss.model.problem import Counts, Problem, describe_counts
from symtruss.output.plain import runs, typeset
from symtruss.output.sequence import recurrence_json, recurrence_text
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.text import readable, syntax
from symtruss.output.values import (
    Writer,
    choices_json,
    critical_line,
    frequency_text,
    heading,
    velocities_json,
    velocity_lines,
)
from symtruss.sequences.guess import recurrence_of
from symtruss.sequences.law import Law
from symtruss.sequences.notation import at_least, condition, in_words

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
MOST_PRINTED = 4000  # characters of an exact term in a listing; JSON has them all


def result_definition(problem: Problem, kind: str, value: sympy.Expr, stiffnesses: Iterable[str] = ()) -> Definition:
    """Named after the result in code and by its usual letter in mathematics, avoiding the family's own names."""
    taken = taken_names(problem) | {x.name for x in value.free_symbols}
    name = next(fresh_names(taken, [problem.result or "result"], "result"))
    label = next(fresh_names(taken, [LABELS.get(kind, name), name], "result"))
    below = [x for x in map(sympy.Symbol, stiffnesses) if 1 / x in sympy.Mul.make_args(value)]
    return Definition(name, value, label, scale=below[0] if len(below) == 1 else sympy.S.One)


def parameters(problem: Problem, expressions: Iterable[sympy.Expr]) -> tuple[str, ...]:
    used = {x.name for expression in expressions for x in expression.free_symbols}
    return (*problem.free, *(name for name in problem.symbols if name in used))


def validity(found: Verified) -> sympy.Basic:
    counts = found.problem.free
    bounds = [at_least(sympy.Symbol(name), start) for name, start in zip(counts, found.starts)]
    return sympy.And(*bounds, condition(found.mechanisms, counts, False))


@dataclass(frozen=True)
class _Row:
    """A coefficient along the first count; a second count is held at its first stable value."""

    held: dict[str, int]
    terms: dict[int, Exact]
    recurrence: tuple[fmpq, ...] | None  # unevenly spaced mechanisms leave none
    step: int


def _first_row(found: Verified, law: Law) -> _Row:
    rest = min(at[1:] for at, sample in found.terms.items() if sample and all(n >= s for n, s in zip(at, found.starts)))
    held = dict(zip(law.counts[1:], rest))
    forms = {(r,): form for r in range(law.periods[0]) if (form := law.branch((r, *rest))) is not None}
    row = Law(law.counts[:1], law.periods[:1], {r: substituted(form, held) for r, form in forms.items()})
    stable = (n for n in range(found.starts[0], found.starts[0] + 1000) if not found.mechanisms.holds((n, *rest)))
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
        parameters(problem, [found.expression]),
        validity(found),
    )


def valid_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, []
    if problem.free:
        bounds = " and ".join(f"{name} ≥ {start}" for name, start in zip(problem.free, found.starts))
        lines.append(
            f"For {bounds}" + (", except where the structure is a mechanism." if found.mechanisms.marked else ".")
        )
    if earlier := found.earlier():
        shown = dict(sorted(earlier.items(), key=lambda item: sum(item[0]))[: None if len(problem.free) == 1 else 6])
        lines += ["Before that the exact values are:", *term_lines(problem, found.formula.kind, shown)]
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


def _degenerate_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, []
    if found.mechanisms.marked:
        lines.append(f"A mechanism for {in_words(found.mechanisms, problem.free)}.".replace("....", "..."))
    for expression, counts in found.critical.items():
        where = (
            ""
            if counts is None
            else f" (seen at {'; '.join(map(problem.describe, counts))}; other counts may have their own)"
        )
        lines.append(f"A mechanism at the proportions {critical_line(expression)}{where}.")
    if found.motion:
        lines += [
            f"At {problem.describe(found.motion[0])}. {line}" for line in velocity_lines(found.motion[1], compact=True)
        ]
    return lines


def count_list(problem: Problem, counts: Iterable[Counts]) -> str:
    """Counts in few words, with those that share their other values together."""
    rows: dict[Counts, list[int]] = {}
    for at in sorted(counts):
        rows.setdefault(at[:-1], []).append(at[-1])
    blocks: dict[str, list[int]] = {}
    for first, lasts in rows.items():
        blocks.setdefault(runs(lasts), []).extend(first)
    *other, last = problem.free
    return "; ".join(
        (f"{other[0]} = {runs(firsts)} with " if other else "") + f"{last} = {lasts}"
        for lasts, firsts in blocks.items()
    )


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


def at_counts(problem: Problem, terms: dict[Counts, Sample]) -> dict[Counts, Sample]:
    return {at: sample and tuple(substituted(x, problem.named(at)) for x in sample) for at, sample in terms.items()}


def term_lines(problem: Problem, kind: str, terms: dict[Counts, Sample]) -> list[str]:
    terms = at_counts(problem, terms)
    write = Writer(problem, (x for sample in terms.values() for x in sample or ()))
    lines: list[str] = []
    for at, sample in terms.items():
        text = "a mechanism" if sample is None else frequency_text(kind, list(map(write, sample)))
        if len(text) > MOST_PRINTED and len(lines) >= 4:
            lines.append(f"The longer terms, up to {problem.describe(max(terms))}, are in the output of --format json.")
            break
        lines.append(f"{problem.describe(at)}: {text}")
    used = " ".join(lines).replace("(", " ").translate(dict.fromkeys(map(ord, "⁰¹²³⁴⁵⁶⁷⁸⁹)/"), " ")).split()
    return lines + [f"where {line}" for line in write.where() if line.partition(" ")[0] in used]


def _terms_json(problem: Problem, kind: str, terms: dict[Counts, Sample]) -> list[dict[str, Any]]:
    return [
        {"counts": problem.named(at), "value": sample and frequency_text(kind, list(map(as_text, sample)))}
        for at, sample in at_counts(problem, terms).items()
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
                "tolerance": 1e-9,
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
        "valid": syntax(validity(found)),
        "degenerate": syntax(condition(found.mechanisms, problem.free)),
        "short": syntax(formula.short()),
        "coefficients": coefficients,
        "lengths": {name: syntax(value) for name, value in formula.lengths.items()},
        "earlier": _terms_json(problem, formula.kind, found.earlier()),
        "critical": [f"Eq({as_text(expression)}, 0)" for expression in found.critical],
        "indeterminacy": [{"counts": problem.named(at), "degree": degree} for at, degree in found.redundancy.items()],
        "velocities": found.motion
        and {"counts": problem.named(found.motion[0]), "modes": velocities_json(found.motion[1])},
        "evidence": evidence_json(found),
    }


def unsolved_sheet(found: Unsolved, as_definitions: bool = False) -> Sheet:
    """With `as_definitions`, the first terms are values that a program can read."""
    problem, kept = found.problem, []
    for part in found.parts:
        law = (
            readable(part.expression)
            if part.expression is not None
            else "u, with " + recurrence_text("u", problem.free[0], part.recurrence or ())
        )
        checked = f"for {problem.free[0]} ≥ {part.first}, verified also at {problem.free[0]} = {runs(part.checked)}"
        kept.append(f"of {typeset(as_text(part.monomial))}: {law}  ({checked})")
    sections = {
        "No closed form": [found.reason[0].upper() + found.reason[1:] + "."],
        "Coefficients that were found": kept,
    }
    if found.mechanisms and found.mechanisms.marked:
        sections["Degenerate"] = [
            f"Among the counts tried, a mechanism for {in_words(found.mechanisms, problem.free)}."
        ]
    if not as_definitions:
        return Sheet(heading(problem), [], [], sections | {"Exact terms": term_lines(problem, found.kind, found.terms)})
    first = [(at, sample) for at, sample in at_counts(problem, found.terms).items() if sample][:FIRST_TERMS]
    stem = result_definition(problem, found.kind, sympy.S.One)
    results = []
    for at, sample in first:
        suffix = "_" + "x".join(map(str, at))
        results.append(
            Definition(
                stem.name + suffix,
                combined(found.kind, tuple(map(to_sympy, sample))),
                stem.label.partition("_")[0] + suffix,
            )
        )
    return Sheet(
        heading(problem),
        results,
        [],
        sections,
        parameters(problem, (each.value for each in results))[len(problem.free) :],
    )


def unsolved_json(found: Unsolved) -> dict[str, Any]:
    problem = found.problem
    parts = [
        {
            "multiplies": as_text(part.monomial),
            "formula": None if part.expression is None else syntax(part.expression),
            "recurrence": recurrence_json(part.recurrence),
            "valid": f"{problem.free[0]} >= {part.first}",
            "checked": part.checked,
        }
        for part in found.parts
    ]
    seen = [
        sympy.And(*(sympy.Eq(sympy.Symbol(k), n) for k, n in problem.named(at).items()))
        for at, x in found.terms.items()
        if x is None
    ]
    return choices_json(problem) | {
        "formula": None,
        "valid": "False",
        "degenerate": syntax(condition(found.mechanisms, problem.free) if found.mechanisms else sympy.Or(*seen)),
        "reason": found.reason,
        "found": parts,
        "terms": _terms_json(problem, found.kind, found.terms),
        "evidence": {"exact": [problem.named(at) for at in found.terms]},
    }
