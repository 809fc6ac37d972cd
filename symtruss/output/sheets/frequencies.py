"""What is said beside a frequency: what kind of value it is, and how near the bounds come to the true one."""

from symtruss.design.comparison import Comparison, Comparisons
from symtruss.model.problem import Problem
from symtruss.model.results import Frequency
from symtruss.output.json_types import JsonObject

TITLE = "The first frequency"
NAMES = {
    "dunkerley": "Dunkerley",
    "second-order": "second order",
    "rayleigh": "Rayleigh",
    "simplified": "simplified estimate",
}
ROLES = {
    "lower bound": "This is a lower bound on the first circular frequency.",
    "upper bound": "This is an upper bound on the first circular frequency.",
    "estimate": "This is an estimate of the first circular frequency, and may lie on either side of it.",
}


def frequency_lines(problem: Problem, found: Comparisons | None) -> list[str]:
    """Gives no lines for a result that is no frequency."""
    if found is None or not issubclass(problem.kind, Frequency):
        return []
    values = ", ".join(f"{name} = {float(x):g}" for name, x in found.values.items())
    lines = [ROLES[problem.kind.role]]
    if found.rows:
        lines.append(f"In numbers{f', at {values}' if values else ''}, with the errors:")
    return [*lines, *(_line(problem, row) for row in found.rows)]


def _line(problem: Problem, row: Comparison) -> str:
    others = ", ".join(f"{NAMES[name]} {x:.6g} ({row.error(name):+.3g}%)" for name, x in row.approximations.items())
    place = f"{problem.describe(row.counts)}: " if row.counts else ""
    return f"{place}numeric {row.first:.6g}, {others}"


def frequency_keys(problem: Problem, found: Comparisons | None) -> JsonObject:
    """Gives the key that the JSON of a frequency adds."""
    if found is None or not issubclass(problem.kind, Frequency):
        return {}
    rows: list[JsonObject] = [
        {
            "counts": problem.named(row.counts),
            "numeric": row.first,
            **{name: {"value": x, "error_percent": row.error(name)} for name, x in row.approximations.items()},
        }
        for row in found.rows
    ]
    values = {name: str(x) for name, x in found.values.items()}
    return {"frequency": {"kind": problem.kind.name, "role": problem.kind.role, "values": values, "compared": rows}}
