"""What is said about a sequence: its recurrence, and the outcome of a guess."""

from collections.abc import Sequence
from typing import Any

import sympy
from flint import fmpq

from symtruss.output.sheet import Definition, Sheet
from symtruss.output.text import syntax
from symtruss.output.values import JSON_FORMAT
from symtruss.sequences.guess import Guessed
from symtruss.sequences.law import CLASSES
from symtruss.sequences.notation import at_least, written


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
    return sympy.false if found.holds_from is None else at_least(sympy.Symbol("n"), found.holds_from)


def guess_sheet(found: Guessed) -> Sheet:
    first, last, sections = min(found.terms), max(found.terms), {}
    if found.recurrence is not None:
        sections["Recurrence"] = [recurrence_text("u", "n", found.recurrence)]
    if found.holds_from is None:
        sections["Terms"] = [", ".join(map(str, found.terms.values()))]
    else:
        sections["Valid"] = [
            f"For n ≥ {found.holds_from}; verified on the given terms n = {found.holds_from}..{last}, with terms to "
            "spare."
        ]
        sections["Valid"] += [f"Earlier: u({n}) = {found.terms[n]}" for n in range(first, found.holds_from)]
    results = [Definition("u", written(found.law))] if found.law else []
    return Sheet([f"{len(found.terms)} terms, from n = {first}"], results, [], sections, ("n",), guess_validity(found))


def guess_json(found: Guessed) -> dict[str, Any]:
    return {
        "format": JSON_FORMAT,
        "formula": found.law and syntax(written(found.law)),
        "valid": syntax(guess_validity(found)),
        "recurrence": recurrence_json(found.recurrence),
        "start": min(found.terms),
        "terms": list(map(str, found.terms.values())),
        "earlier": {
            str(n): str(x) for n, x in found.terms.items() if found.holds_from is not None and n < found.holds_from
        },
        "reason": None if found.law else guess_failure(found),
    }


def recurrence_json(coefficients: Sequence[fmpq] | None) -> list[str] | None:
    return None if coefficients is None else list(map(str, coefficients))
