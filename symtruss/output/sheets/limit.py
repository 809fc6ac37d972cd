"""What is said about a limit."""

from collections.abc import Sequence

import sympy

from symtruss.design.asymptotics import Limit
from symtruss.induction.outcome import Verified
from symtruss.notation.conditions import valid
from symtruss.notation.formula import formula_of
from symtruss.notation.symbolic import expression, tree_of
from symtruss.notation.tree import Applied, Function, Node, body_of, with_names
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.plain import wrapped
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheets.derivation import evidence_lines
from symtruss.output.sheets.validity import degenerate_lines, validity_block, validity_json
from symtruss.output.sheets.values import choices_json, heading


def _trees(found: Limit) -> Sequence[tuple[Node, ...]]:
    """The leading term, the limit and the curve of each class."""
    return found.in_names or [tuple(map(tree_of, (x.leading, x.limit, x.curve))) for x in found.classes]


def limit_text(verified: Verified, found: Limit) -> str:
    lines = [*heading(verified.problem)]
    for each, (leading, limit, curve) in zip(found.classes, _trees(found)):
        condition = "" if each.condition is sympy.true else f" with {readable(tree_of(each.condition))}"
        rows = {"limit": limit, "leading term": leading, **({"asymptote": curve} if curve != leading else {})}
        lines += ["", f"As {found.count} → ∞{condition}"]
        texts = {label: readable(value) for label, value in rows.items()}
        if each.limit.is_number and not (each.limit.is_Rational or each.limit.has(sympy.oo, -sympy.oo)):
            texts["limit"] += f" ≈ {sympy.re(each.limit.evalf(30)).evalf(10)}"  # complex roots leave a rounding error
        lines += [x for label, text in texts.items() for x in wrapped(text, f"  {label:14}", " " * 18)]
    lines += ["", "where"] * bool(found.where)
    for name, value in found.where.items():
        left = readable(Applied(name, value.indices)) if isinstance(value, Function) else name
        lines += wrapped(f"{left} = {readable(body_of(value))}", "  ", "    ")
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


def limit_json(verified: Verified, found: Limit) -> JsonObject:
    classes = [
        {"condition": syntax(tree_of(each.condition))}
        | {key: syntax(with_names(x, found.where)) for key, x in zip(("leading", "limit", "curve"), trees)}
        for each, trees in zip(found.classes, _trees(found))
    ]
    own: JsonObject = {
        "count": found.count,
        "formula": syntax(formula_of(verified).written_out()),
        "classes": classes,
        "valid": syntax(tree_of(found.valid)),
    }
    return choices_json(verified.problem) | validity_json(verified.validity) | own
