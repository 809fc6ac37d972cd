"""Limits, optima and tables."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

import sympy

from symtruss.algebra.inspection import enclose, whole
from symtruss.algebra.text import as_text
from symtruss.induction.asymptotics import Asymptote
from symtruss.induction.optimum import Optimum
from symtruss.induction.outcome import Verified
from symtruss.induction.sweep import Sweep
from symtruss.model.problem import Problem
from symtruss.output.derivation import evidence_lines
from symtruss.output.plain import csv_cell, one_line
from symtruss.output.text import readable, syntax
from symtruss.output.values import choices_json, frequency_text, heading


def limit_text(verified: Verified, count: str, found: list[Asymptote]) -> str:
    lines = [*heading(verified.problem)]
    for each in found:
        lines += ["", f"As {count} → ∞" + ("" if each.condition is sympy.true else f" with {readable(each.condition)}")]
        lines += [f"  limit         {readable(each.limit)}", f"  leading term  {readable(each.leading)}"]
        lines += [f"  asymptote     {readable(each.curve)}"] if each.curve != each.leading else []
    return "\n".join(
        [*lines, "", "The formula is verified at these counts", *("  " + line for line in evidence_lines(verified))]
    )


def limit_json(verified: Verified, count: str, found: list[Asymptote]) -> dict[str, Any]:
    classes = [
        {key: syntax(getattr(each, key)) for key in ("condition", "limit", "leading", "curve")} for each in found
    ]
    return choices_json(verified.problem) | {"count": count, "formula": syntax(verified.expression), "classes": classes}


def _with_decimal(value: sympy.Expr) -> str:
    """A root with no closed form is shown by its decimals; its equation says which number it is."""
    if value.has(sympy.CRootOf):
        return f"≈ {readable(value.evalf(10))}"
    return f"= {readable(value)}" + ("" if value.free_symbols or value.is_Integer else f" ≈ {value.evalf(10)}")


def optimum_text(problem: Problem, best: Optimum) -> str:
    lines = [*heading(problem), ""]
    if best.at is None or best.value is None:
        lines.append(f"The best {best.name} has no closed form; give the other symbols values to get a number.")
    else:
        lines += [
            f"  best {best.name} {_with_decimal(best.at)}",
            f"  {one_line(str(problem.result))} {_with_decimal(best.value)}",
        ]
    if best.at_edge:
        lines.append("  That is an end of the range; a better value may lie beyond it.")
    if best.equation is not None:
        lines.append(f"  {best.name} is a root of {readable(best.equation)} = 0")
    return "\n".join(lines)


def optimum_json(problem: Problem, best: Optimum) -> dict[str, Any]:
    exact = {key: None if (x := getattr(best, key)) is None else syntax(x) for key in ("at", "value", "equation")}
    numbers = {
        f"{key}_number": float(x) if (x := getattr(best, key)) is not None and not x.free_symbols else None
        for key in ("at", "value")
    }
    return choices_json(problem) | {"name": best.name, "at_edge": best.at_edge} | exact | numbers


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [csv_cell(one_line("" if x is None else str(x))) for x in row] for row in rows
    )
    return buffer.getvalue()


def sweep_csv(found: Sweep) -> str:
    rows: list[Sequence[object]] = [(found.name, found.problem.result, "exact")]
    for at, sample in found.rows:
        exact = "mechanism" if sample is None else frequency_text(found.kind, list(map(as_text, sample)))
        # In brackets, a leading minus is not taken for a spreadsheet formula.
        exact = f"({exact})" if csv_cell(exact) != exact else exact
        rows.append((float(enclose(at, {})) if whole(at) is None else at, found.number(sample), exact))
    return as_csv(rows)
