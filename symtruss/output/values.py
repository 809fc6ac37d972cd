"""Exact values as text, for output that must not wait for SymPy."""

from collections.abc import Iterable

from symtruss.algebra.inspection import enclose, is_rational, symbols_in, whole
from symtruss.algebra.rational_function import coprime
from symtruss.algebra.ring import Exact
from symtruss.algebra.text import as_text
from symtruss.errors import MechanismError
from symtruss.induction.names import LengthNames, name_lengths
from symtruss.model.problem import Problem, describe_counts
from symtruss.model.structure import FREQUENCIES, Load, Structure
from symtruss.output.plain import columns, one_line, typeset
from symtruss.statics.lengths import DIGITS, rounded_roots
from symtruss.statics.proportions import Proportion

JSON_FORMAT = 1
ROUNDED = (
    f"The members have too many different irrational lengths for a compact exact answer. Values are given to {DIGITS} "
    "correct digits; one that is over 10^40 times smaller than others of its kind may be a zero."
)


def decimal(value: Exact, digits: int) -> str:
    return str(enclose(value, {}, 2000).mid().str(digits, radius=False)) if value else "0"


def machine_text(value: Exact, rounded: bool = False) -> str | None:
    """In SymPy's syntax, with lengths written out."""
    if value is None or not rounded:
        return None if value is None else as_text(value)
    if not symbols_in(value):
        return decimal(value, DIGITS)
    value = rounded_roots(value)
    if len(value.numerator) == len(value.denominator) == 1:
        return f"{decimal(value.scale, DIGITS)}*{as_text(value.rescaled(1))}"
    sides = (value.numerator * value.scale, value.denominator)
    monomials = ([coprime(value.ring, value.ring.context.term(c, e)) for e, c in side.terms()] for side in sides)
    return "({})/({})".format(*(" + ".join(str(machine_text(x, True)) for x in side) for side in monomials))


def frequency_text(kind: str, sums: list[str]) -> str:
    if kind == "dunkerley":
        return f"1/sqrt({sums[0]})"
    return f"sqrt(({sums[0]})/({sums[1]}))" if kind == "rayleigh" else sums[0]


class Writer:
    """Writes the values of one problem for a reader, calling lengths by name."""

    def __init__(self, problem: Problem, values: Iterable[Exact], rounded: bool = False) -> None:
        self.rounded = rounded
        self.names: LengthNames = name_lengths(problem, (value for value in values if value is not None))

    def __call__(self, value: Exact) -> str:
        if value is None:
            return "undetermined"
        if self.names.by_root:
            value = self.names.applied(value)
        text = typeset(machine_text(value, self.rounded) or "")
        short = self.rounded or whole(value) is not None or (is_rational(value) and len(text) < 6)
        return text if short or symbols_in(value) else f"{text} ≈ {decimal(value, 10)}"

    def where(self) -> list[str]:
        return [f"{name} = {typeset(as_text(value))}" for name, value in self.names.definitions().items()]


def heading(problem: Problem, with_result: bool = True) -> list[str]:
    choices = [f"load {problem.load}"] if problem.load and with_result else []
    choices += [f"result {problem.result}"] if problem.result and with_result else []
    choices += [f"part {problem.part}"] if problem.part else []
    choices += [describe_counts(problem.fixed)] if problem.fixed else []
    choices += [f"{name} = {value}" for name, value in problem.settings.items()]
    choices += [f"stiffness of {group} = {value}" for group, value in problem.stiffness.items()]
    return [one_line(line) for line in (problem.family.title or problem.family.source, ", ".join(choices)) if line]


def choices_json(problem: Problem) -> dict[str, object]:
    return {
        "format": JSON_FORMAT,
        "family": problem.family.source,
        "title": problem.family.title,
        "load": problem.load,
        "result": problem.result,
        "part": problem.part,
        "set": {**{name: str(value) for name, value in problem.fixed.items()}, **problem.settings},
        "stiffness": problem.stiffness,
    }


def velocity_lines(error: MechanismError, compact: bool = False) -> list[str]:
    lines = []
    for number, mode in enumerate(error.velocities, 1):
        moving = [[node, f"({', '.join(typeset(as_text(x)) for x in v)})"] for node, v in mode.items() if any(v)]
        which = f" of motion {number} of {error.mechanisms}" if error.mechanisms > 1 else ""
        rest = "; other nodes rest" if len(moving) < len(mode) else ""
        title = f"Virtual velocities{which}, checked to stretch no bar{rest}:"
        lines += [f"{title} {'; '.join(map(' '.join, moving))}."] if compact else [title, *columns(moving)]
    return lines


def velocities_json(error: MechanismError) -> list[dict[str, list[str]]]:
    return [{node: list(map(as_text, velocity)) for node, velocity in mode.items()} for mode in error.velocities]


def unloaded_notes(structure: Structure) -> list[str]:
    needs_load = structure.result is None or structure.result.kind not in FREQUENCIES
    return ["Nothing is loaded; if that is not meant, check the load and its ranges."] * (
        needs_load and structure.load == Load()
    )


def critical_line(proportion: Proportion) -> str:
    what = "A bar of zero length" if proportion.shrinks_a_bar else "A mechanism"
    return f"{what} at the proportions {typeset(as_text(proportion.expression))} = 0"


def critical_json(proportions: Iterable[Proportion]) -> list[str]:
    return [f"Eq({as_text(each.expression)}, 0)" for each in proportions]
