"""What is said about a sequence: its recurrence, and the outcome of a guess."""

from collections.abc import Sequence
from typing import Any

import sympy
from flint import fmpq

from symtruss.output.plain import residue_words, runs
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.text import syntax
from symtruss.output.values import JSON_FORMAT
from symtruss.sequences.guess import Guessed
from symtruss.sequences.law import CLASSES
from symtruss.sequences.notation import at_least, has_residue, written


def recurrence_text(name: str, count: str, coefficients: Sequence[fmpq], step: int = 1) -> str:
    text = ""
    for k, coefficient in enumerate(coefficients, 1):
        if coefficient:
            sign = (" - " if text else "-") if coefficient < 0 else " + " if text else ""
            text += f"{sign}{'' if abs(coefficient) == 1 else f'{abs(coefficient)} '}{name}({count}-{k * step})"
    return f"{name}({count}) = {text or 0}"


def guess_failure(found: Guessed) -> str:
    if found.recurrence is not None:
        return "no closed form found: the roots of the recurrence have no tidy form"
    return f"not enough terms, or no law: {len(found.terms)} terms fit none of these with terms to spare: {CLASSES}"


def guess_validity(found: Guessed) -> sympy.Basic:
    if found.holds_from is None:
        return sympy.false
    n = sympy.Symbol("n")
    return sympy.And(
        at_least(n, found.holds_from), sympy.Or(*(has_residue(n, r, found.period) for r in found.residues))
    )


def guess_sheet(found: Guessed) -> Sheet:
    first, sections = min(found.terms), {}
    if found.recurrence is not None:
        sections["Recurrence"] = [recurrence_text("u", "n", found.recurrence)]
    if found.holds_from is None:
        sections["Terms"] = [", ".join(map(str, found.terms.values()))]
    else:
        classes = residue_words("n", found.residues, found.period)
        sections["Valid"] = [
            f"For n ≥ {found.holds_from}{classes and ', where ' + classes}; verified on the given terms from there on, "
            "with terms to spare.",
            *(f"Earlier: u({n}) = {value}" for n, value in found.terms.items() if n < found.holds_from),
        ]
    results = [Definition("u", written(found.law))] if found.law else []
    return Sheet(
        [f"{len(found.terms)} terms, at n = {runs(list(found.terms))}"],
        results,
        [],
        sections,
        ("n",),
        guess_validity(found),
        signed=first < 0,
    )


def guess_json(found: Guessed) -> dict[str, Any]:
    return {
        "format": JSON_FORMAT,
        "formula": found.law and syntax(written(found.law)),
        "valid": syntax(guess_validity(found)),
        "recurrence": recurrence_json(found.recurrence),
        "start": min(found.terms),
        "counts": list(found.terms),
        "terms": list(map(str, found.terms.values())),
        "earlier": {
            str(n): str(x) for n, x in found.terms.items() if found.holds_from is not None and n < found.holds_from
        },
        "reason": None if found.law else guess_failure(found),
    }


def recurrence_json(coefficients: Sequence[fmpq] | None) -> list[str] | None:
    return None if coefficients is None else list(map(str, coefficients))
