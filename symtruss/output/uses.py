"""Limits, optima and tables."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import sympy
from flint import arb

from symtruss.algebra.inspection import enclose, whole
from symtruss.algebra.text import as_text
from symtruss.design.asymptotics import Limit
from symtruss.design.optimum import TRIALS, Choice
from symtruss.design.sweep import Sweep
from symtruss.induction.outcome import Verified
from symtruss.model.problem import Problem
from symtruss.output.derivation import evidence_lines
from symtruss.output.plain import csv_cell, one_line, typeset
from symtruss.output.text import readable, syntax
from symtruss.output.validity import degenerate_lines, proportion_lines, validity_block, validity_json
from symtruss.output.values import choices_json, frequency_text, heading


def limit_text(verified: Verified, found: Limit) -> str:
    lines = [*heading(verified.problem)]
    for each in found.classes:
        lines += [
            "",
            f"As {found.count} → ∞" + ("" if each.condition is sympy.true else f" with {readable(each.condition)}"),
        ]
        lines += [f"  limit         {readable(each.limit)}", f"  leading term  {readable(each.leading)}"]
        lines += [f"  asymptote     {readable(each.curve)}"] if each.curve != each.leading else []
    if found.valid == verified.validity.condition():
        lines += validity_block(verified.validity)
    else:
        lines += [
            "",
            "Valid",
            f"  Where {readable(found.valid)}.",
            *("  " + x for x in degenerate_lines(verified.validity)),
        ]
    return "\n".join(
        [*lines, "", "The formula is verified at these counts", *("  " + line for line in evidence_lines(verified))]
    )


def limit_json(verified: Verified, found: Limit) -> dict[str, Any]:
    classes = [
        {key: syntax(getattr(x, key)) for key in ("condition", "limit", "leading", "curve")} for x in found.classes
    ]
    own = {
        "count": found.count,
        "formula": syntax(verified.expression),
        "classes": classes,
        "valid": syntax(found.valid),
    }
    return choices_json(verified.problem) | validity_json(verified.validity) | own


def _with_decimal(value: sympy.Expr) -> str:
    """A root with no closed form is shown by its decimals; its equation says which number it is."""
    if value.has(sympy.CRootOf):
        return f"≈ {readable(value.evalf(10))}"
    return f"= {readable(value)}" + ("" if value.free_symbols or value.is_Integer else f" ≈ {value.evalf(10)}")


def optimum_text(problem: Problem, choice: Choice) -> str:
    best, lines = choice.best, [*heading(problem), ""]
    if best.at is None or best.value is None:
        lines.append(f"The best {best.name} has no closed form; give the other symbols values to get a number.")
    else:
        lines += [
            f"  best {best.name} {_with_decimal(best.at)}",
            f"  {one_line(str(problem.result))} {_with_decimal(best.value)}",
        ]
    if choice.condition is not sympy.true:
        lines.append(f"  That is real{' and best' * (best.chosen == 'exactly')} where {readable(choice.condition)}.")
    if (zero := choice.vanishing) and zero.at is not None:
        lines.append(f"  Where {readable(zero.valid)}, the result is zero at {best.name} = {readable(zero.at)}.")
    if choice.among:
        lines.append(f"  It is the best among the {len(choice.among.rows)} given values; none between them was tried.")
    if best.chosen == "at trial values":
        lines.append(
            f"  This root was best at {TRIALS} trial values of the other symbols; it is not shown to be best at all."
        )
    if best.at_edge:
        lines.append("  That is an end of the range; a better value may lie beyond it.")
    if best.equation is not None:
        lines.append(f"  {best.name} is a root of {readable(best.equation)} = 0")
    notes = ["  " + line for line in sweep_notes(choice.among, with_mechanisms=True)] if choice.among else []
    return "\n".join([*lines, *notes, *validity_block(choice.validity)])


def optimum_json(problem: Problem, choice: Choice) -> dict[str, Any]:
    best, zero = choice.best, choice.vanishing
    exact = {key: None if (x := getattr(best, key)) is None else syntax(x) for key in ("at", "value", "equation")}
    numbers = {f"{key}_number": _number(getattr(best, key)) for key in ("at", "value")}
    own = {"name": best.name, "at_edge": best.at_edge, "valid": syntax(best.valid), "chosen": best.chosen}
    vanishing = {"vanishing": zero and {"at": syntax(zero.at), "valid": syntax(zero.valid)}}
    notes = (
        validity_json(choice.validity)
        if choice.validity
        else {"warnings": sweep_notes(choice.among) if choice.among else []}
    )
    return choices_json(problem) | notes | own | exact | numbers | vanishing


def _number(value: sympy.Expr | None) -> float | None:
    """JSON has no number for what a double cannot hold."""
    return None if value is None or value.free_symbols or math.isinf(number := float(value)) else number


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [csv_cell(one_line("" if x is None else str(x))) for x in row] for row in rows
    )
    return buffer.getvalue()


def sweep_csv(found: Sweep) -> str:
    rows: list[Sequence[object]] = [(found.name, found.problem.result, "exact")]
    for row in found.rows:
        exact = frequency_text(found.kind, list(map(as_text, row.sample))) if row.sample else "mechanism"
        # In brackets, a leading minus is not taken for a spreadsheet formula.
        exact = f"no structure: {row.fault}" if row.fault else f"({exact})" if csv_cell(exact) != exact else exact
        rows.append(
            (
                row.at if whole(row.at) is not None else _cell(enclose(row.at, {})),
                _cell(found.decimal(row.sample)),
                exact,
            )
        )
    return as_csv(rows)


def _cell(ball: arb | None) -> float | str | None:
    """As a double, unless it is too large or too small for one."""
    if ball is None or ball.contains(0) or 1e-300 < abs(float(ball)) < 1e300:
        return ball if ball is None else 0.0 if ball.contains(0) else float(ball)
    return str(ball.mid().str(16, radius=False))


def sweep_notes(found: Sweep, with_mechanisms: bool = False) -> list[str]:
    """What the rows of a table cannot show."""
    remarks: dict[str, list[str]] = {}
    for row in found.rows:
        remark = str(row.fault or row.warning or "A mechanism." * (with_mechanisms and row.sample is None))
        remarks.setdefault(remark, []).append(typeset(as_text(row.at)))
    lines = [
        f"At {found.name} = {', '.join(places[:8])}{', ...' * (len(places) > 8)}: {remark}"
        for remark, places in remarks.items()
        if remark
    ]
    return list(map(one_line, lines[:8] + proportion_lines(found.proportions, found.problem.free)))
