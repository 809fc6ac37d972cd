"""What is said about an optimum."""

import math
from typing import Any

import sympy

from symtruss.design.optimum import TRIALS, Choice
from symtruss.model.problem import Problem
from symtruss.notation.symbolic import tree_of
from symtruss.output.printers.plain import one_line
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheets.table import sweep_notes
from symtruss.output.sheets.validity import validity_block, validity_json
from symtruss.output.sheets.values import choices_json, heading


def _with_decimal(value: sympy.Expr) -> str:
    """A root with no closed form is shown by its decimals; its equation says which number it is."""
    if value.has(sympy.CRootOf):
        return f"≈ {readable(tree_of(value.evalf(10)))}"
    return f"= {readable(tree_of(value))}" + ("" if value.free_symbols or value.is_Integer else f" ≈ {value.evalf(10)}")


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
        claim = "real and best" if best.chosen == "exactly" else "real"
        lines.append(f"  That is {claim} where {readable(tree_of(choice.condition))}.")
    if (zero := choice.vanishing) and zero.at is not None:
        where, at = (readable(tree_of(x)) for x in (zero.valid, zero.at))
        lines.append(f"  Where {where}, the result is zero at {best.name} = {at}.")
    if choice.among:
        lines.append(f"  It is the best among the {len(choice.among.rows)} given values; none between them was tried.")
    if best.chosen == "at trial values":
        lines.append(f"  This root was best at {TRIALS} trial values of the other symbols; that shows no more.")
    if best.at_edge:
        lines.append("  That is an end of the range; a better value may lie beyond it.")
    if best.equation is not None:
        lines.append(f"  {best.name} is a root of {readable(tree_of(best.equation))} = 0")
    notes = ["  " + line for line in sweep_notes(choice.among, with_mechanisms=True)] if choice.among else []
    return "\n".join([*lines, *notes, *validity_block(choice.validity)])


def optimum_json(problem: Problem, choice: Choice) -> dict[str, Any]:
    best, zero = choice.best, choice.vanishing
    exact = {
        key: None if (x := getattr(best, key)) is None else syntax(tree_of(x)) for key in ("at", "value", "equation")
    }
    numbers = {f"{key}_number": _number(getattr(best, key)) for key in ("at", "value")}
    own = {"name": best.name, "at_edge": best.at_edge, "valid": syntax(tree_of(best.valid)), "chosen": best.chosen}
    vanishing = {"vanishing": zero and {"at": syntax(tree_of(zero.at)), "valid": syntax(tree_of(zero.valid))}}
    notes = (
        validity_json(choice.validity)
        if choice.validity
        else {"warnings": sweep_notes(choice.among) if choice.among else []}
    )
    return choices_json(problem) | notes | own | exact | numbers | vanishing


def _number(value: sympy.Expr | None) -> float | None:
    """JSON has no number for what a double cannot hold."""
    return None if value is None or value.free_symbols or math.isinf(number := float(value)) else number
