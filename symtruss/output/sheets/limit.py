"""What is said about a limit."""

from typing import Any

import sympy

from symtruss.design.asymptotics import Limit
from symtruss.induction.outcome import Verified
from symtruss.notation.conditions import valid
from symtruss.notation.formula import formula_of
from symtruss.notation.symbolic import expression, tree_of
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheets.derivation import evidence_lines
from symtruss.output.sheets.validity import degenerate_lines, validity_block, validity_json
from symtruss.output.sheets.values import choices_json, heading


def limit_text(verified: Verified, found: Limit) -> str:
    lines = [*heading(verified.problem)]
    for each in found.classes:
        lines += [
            "",
            f"As {found.count} → ∞"
            + ("" if each.condition is sympy.true else f" with {readable(tree_of(each.condition))}"),
        ]
        lines += [
            f"  limit         {readable(tree_of(each.limit))}",
            f"  leading term  {readable(tree_of(each.leading))}",
        ]
        lines += [f"  asymptote     {readable(tree_of(each.curve))}"] if each.curve != each.leading else []
    if found.valid == expression(valid(verified.validity)):
        lines += validity_block(verified.validity)
    else:
        lines += [
            "",
            "Valid",
            f"  Where {readable(tree_of(found.valid))}.",
            *("  " + x for x in degenerate_lines(verified.validity)),
        ]
    return "\n".join(
        [*lines, "", "The formula is verified at these counts", *("  " + line for line in evidence_lines(verified))]
    )


def limit_json(verified: Verified, found: Limit) -> dict[str, Any]:
    classes = [
        {key: syntax(tree_of(getattr(x, key))) for key in ("condition", "limit", "leading", "curve")}
        for x in found.classes
    ]
    own = {
        "count": found.count,
        "formula": syntax(formula_of(verified).written_out()),
        "classes": classes,
        "valid": syntax(tree_of(found.valid)),
    }
    return choices_json(verified.problem) | validity_json(verified.validity) | own
