"""Writes what is said about the best design of a search."""

import math

from symtruss.algebra.algebraic import Algebraic
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import generators, whole
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.text import as_text
from symtruss.design.sizing.best import Amount, BestDesign, ConstraintState
from symtruss.design.sizing.cases import describe
from symtruss.design.sizing.intervals import as_double
from symtruss.design.sizing.sharpening import has_algebraic_number
from symtruss.notation.spelling import decimal, spell
from symtruss.notation.tree import width
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.plain import columns, one_line
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheets.values import choices_json, heading

LONGEST_EXACT = 60  # characters of an exact number that is shown beside its decimals
MOST_LISTED = 8


def equation_of(name: str, amount: Amount) -> Exact | None:
    """Gives the polynomial of which a value is a root, if square roots do not give it."""
    root = next((g for g in generators(amount.exact or 0) if isinstance(g, Algebraic)), None)
    if root is None or amount.exact != variable(root):
        return None
    found: Exact = 0
    for weight in reversed(root.weights):
        found = found * symbol(name) + weight
    return found


def _digits(amount: Amount, digits: int) -> str:
    return readable(decimal(amount.near, digits)) if amount.exact != 0 else "0"


def _equal_to(amount: Amount, digits: int) -> str:
    if amount.exact is None:
        return f"≈ {_digits(amount, digits)}"
    if whole(amount.exact) is not None:
        return f"= {amount.exact}"
    is_plain = not has_algebraic_number(amount.exact) and width(tree := spell(amount.exact)) <= LONGEST_EXACT
    return f"= {readable(tree)} ≈ {_digits(amount, 10)}" if is_plain else f"≈ {_digits(amount, 10)}"


def _verdict(state: ConstraintState) -> str:
    if state.is_tight:
        return "binds"
    return "binds: it rules out a better design" if state.binds else "does not bind"


def _notes(best: BestDesign) -> list[str]:
    notes = []
    for why, choices in best.cases.left_out.items():
        listed = "; ".join(map(describe, choices[:MOST_LISTED])) + ("; ..." if choices[MOST_LISTED:] else "")
        notes.append(one_line(f"Left out, at {listed}: {why}."))
    return notes[:MOST_LISTED] + best.warnings


def design_text(best: BestDesign) -> str:
    """Writes the design, how each constraint stands, and what is claimed."""
    question, digits, ranges = best.question, best.digits, best.question.ranges
    lines = [f"best {name} {_equal_to(amount, digits)}" for name, amount in best.at.items()]
    lines.append(f"{one_line(question.results[0])} {_equal_to(best.value, digits)}")
    for name, amount in best.at.items():
        if (equation := equation_of(name, amount)) is not None:
            lines.append(f"{name} is a root of {readable(spell(equation))} = 0")
    lines = [*heading(question.as_asked), "", *(f"  {line}" for line in lines)]
    if best.constraints:
        rows = [
            [
                one_line(x.constraint.text),
                " ≤ ".join(_digits(y, min(digits, 6)) for y in (x.lesser, x.greater)),
                _verdict(x),
            ]
            for x in best.constraints
        ]
        lines += ["", "Subject to", *columns(rows)]
    said = [f"It is the best of the {len(best.cases.standing):,} designs that stand."]
    if ranges.box:
        said = [f"It is the best in the whole range: no other design is better to {digits} digits."]
    if any(x.exact is None for x in (*best.at.values(), best.value)):
        said.append(f"No exact form was found for all of it; the numbers have {digits} digits.")
    sizes = [name for name in ranges.unbounded if name not in question.problem.distances]
    said += ["{} was sought from {:g} to {:g}.".format(name, *map(as_double, ranges.box[name])) for name in sizes]
    if best.edges:
        said.append(f"That is an end of the range of {' and '.join(best.edges)}; a better design may lie beyond it.")
    if best.is_limit:
        said.append("It is only approached: a result jumps there, or a strict inequality binds.")
    return "\n".join([*lines, "", *said, *_notes(best)])


def _expression(amount: Amount, digits: int) -> str:
    if amount.exact is not None and has_algebraic_number(amount.exact):
        return str(to_sympy(amount.exact))
    return syntax(decimal(amount.near, digits)) if amount.exact is None else as_text(amount.exact)


def _number(amount: Amount) -> float | None:
    """JSON has no number for what a double cannot hold."""
    return None if math.isinf(number := float(amount.near)) else number


def design_json(best: BestDesign) -> JsonObject:
    """Gives the keys of a plain optimum, and more. With several names, `at` and `at_number` are objects."""
    design = {name: _expression(amount, best.digits) for name, amount in best.at.items()}
    numbers = {name: _number(amount) for name, amount in best.at.items()}
    name, *others = best.at
    equation = None if others else equation_of(name, best.at[name])
    is_exact = all(x.exact is not None for x in (*best.at.values(), best.value))
    chosen = "among the given values" if not best.question.ranges.box else "exactly" if is_exact else "numerically"
    constraints = [
        {
            "constraint": x.constraint.text,
            "lesser": _number(x.lesser),
            "greater": _number(x.greater),
            "binds": x.binds,
            "tight": x.is_tight,
        }
        for x in best.constraints
    ]
    return choices_json(best.question.as_asked) | {
        "name": list(best.at) if others else name,
        "at": design if others else design[name],
        "at_number": numbers if others else numbers[name],
        "design": design,
        "value": _expression(best.value, best.digits),
        "value_number": _number(best.value),
        "equation": None if equation is None else as_text(equation),
        "at_edge": bool(best.edges),
        "valid": "True",
        "chosen": chosen,
        "exact": is_exact,
        "digits": best.digits if best.question.ranges.box else None,
        "side": None,
        "attained": not best.is_limit,
        "vanishing": None,
        "other_cases": [],
        "constraints": constraints,
        "binding": list(dict.fromkeys(x.constraint.text for x in best.constraints if x.binds)),
        "warnings": _notes(best),
    }
