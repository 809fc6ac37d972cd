"""What is said about a derivation that found no closed form."""

from typing import Any

import sympy

from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.text import as_text
from symtruss.induction.formula import combined
from symtruss.induction.outcome import Unsolved
from symtruss.output.derivation import FIRST_TERMS, parameters, result_definition
from symtruss.output.plain import runs, typeset
from symtruss.output.sequence import recurrence_json, recurrence_text
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.terms import at_counts, term_lines, terms_json
from symtruss.output.text import readable, syntax
from symtruss.output.validity import mechanism_words
from symtruss.output.values import (
    choices_json,
    heading,
)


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
    if found.mechanisms and found.mechanisms.occur:
        sections["Degenerate"] = [f"Among the counts tried, a mechanism for {mechanism_words(found.mechanisms)}."]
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
        "degenerate": syntax(found.mechanisms.condition() if found.mechanisms else sympy.Or(*seen)),
        "reason": found.reason,
        "found": parts,
        "terms": terms_json(problem, found.kind, found.terms),
        "evidence": {"exact": [problem.named(at) for at in found.terms]},
    }
