"""Exact values, headings and mechanisms, as every sheet writes them."""

from collections.abc import Iterable, Sequence

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.inspection import enclose, scale_of, symbols_in, whole
from symtruss.algebra.makeup import content_of, size
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import denominator_of, monomials, numerator_of, value_of
from symtruss.algebra.surd import divide
from symtruss.algebra.text import as_text
from symtruss.errors import MechanismError
from symtruss.model.problem import Problem, describe_counts
from symtruss.model.results import Sums
from symtruss.model.structure import AXES
from symtruss.notation.names import LengthNames, name_lengths
from symtruss.notation.spelling import decimal, result_tree, spell
from symtruss.notation.tree import ZERO, Node, add, multiply, over, root_of, width
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.plain import columns, one_line, wrapped
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import cells, readable
from symtruss.output.sheet import Table
from symtruss.statics.lengths import DIGITS, rounded_roots
from symtruss.statics.proportions import Proportion

JSON_FORMAT = 1
ROUNDED = (
    f"Values are given to {DIGITS} correct digits, since the members have too many different irrational lengths or "
    "directions, or haunches, for a compact exact answer. One that is over 10^40 times smaller than others of its kind "
    "may be a zero."
)
LONGEST_EXACT = 40  # characters of an exact number that is shown beside its decimals unasked
ABRIDGED = "Long exact values are shown by their decimals; --exact, or exact=True in Python, gives them in full."


def in_digits(value: Exact) -> Node:
    """A value whose lengths were rounded, with each number to the digits that hold."""
    if not symbols_in(value):
        return decimal(enclose(value, {}, 2000), DIGITS) if value else ZERO
    value = as_opaque(rounded_roots(value))
    sides = numerator_of(value) * scale_of(value), denominator_of(value)
    if size(value) == 1:
        return multiply(in_digits(scale_of(value)), spell(divide(value, scale_of(value))))
    return over(*(add(*(multiply(in_digits(c), spell(value_of(x))) for x, c in monomials(side))) for side in sides))


def machine_text(value: Exact | None, rounded: bool = False) -> str | None:
    """In SymPy's syntax, with lengths written out."""
    return None if value is None else syntax(in_digits(value)) if rounded else as_text(value)


def result_text(problem: Problem, sums: Sums, rounded: bool = False) -> str:
    if problem.kind.is_frequency:
        return syntax(result_tree(problem.kind, [in_digits(x) if rounded else spell(x, factor=False) for x in sums]))
    return str(machine_text(sums[0], rounded))


class Writer:
    """Writes the values of one problem for a reader: lengths by name, and numbers with their decimals first."""

    def __init__(
        self, problem: Problem, values: Iterable[Exact | None], rounded: bool = False, exact: bool = False
    ) -> None:
        """With `exact`, no exact value is left out for its length."""
        self.problem, self.rounded, self.exact = problem, rounded, exact
        self.names: LengthNames = name_lengths(problem, (value for value in values if value is not None))
        self.abridged = False
        self._used: set[str] = set()

    def tree(self, value: Exact) -> Node:
        value = self.names.applied(value) if self.names.by_root else value
        self._used |= symbols_in(value) if self.names.by_root else set()
        return in_digits(value) if self.rounded else spell(value, factor=False)

    def __call__(self, value: Exact | None) -> str:
        return "undetermined" if value is None else self._with_decimals(self.tree(value), value, 1)

    def result(self, sums: Sums) -> str:
        kind = self.problem.kind
        exact = result_tree(kind, list(map(self.tree, sums)))
        return self._with_decimals(exact, kind.objective(sums) if kind.is_frequency else sums[0], kind.degree)

    def _with_decimals(self, exact: Node, value: Exact, degree: int) -> str:
        """Where only a common factor of symbols is left, such as P/EF, the number before it is what may be long."""
        is_root = degree > 1  # then the value is what stands under it
        is_long = size(value) > LONGEST_EXACT or width(exact) > LONGEST_EXACT
        if (self.rounded and not is_root) or (
            not is_long and (symbols_in(value) or (whole(value) is not None and not is_root))
        ):
            return readable(exact)
        unit, factor = _parted(value)
        if symbols_in(factor):
            return readable(exact)
        ball = enclose(factor, {}, 2000)
        scale = root_of(spell(unit), degree) if is_root and unit != 1 else spell(unit)
        short = readable(
            multiply(decimal(ball.root(degree) if is_root else ball, DIGITS if self.rounded else 10), scale)
        )
        self.abridged |= is_long and not (self.exact or self.rounded)
        return short if self.rounded or (is_long and not self.exact) else f"{short}  ({readable(exact)})"

    def where(self) -> list[str]:
        """The lengths that have been written so far."""
        lengths = self.names.definitions().items()
        return [f"{name} = {readable(spell(value))}" for name, value in lengths if name in self._used]

    def notes(self) -> list[str]:
        return [ROUNDED] if self.rounded else [ABRIDGED] * self.abridged


def _parted(value: Exact) -> tuple[Exact, Exact]:
    """The powers of symbols that all terms share, and the rest."""
    value = as_opaque(value)
    sides = (
        tuple(x for x in content_of(side)[1] if isinstance(x[0], Symbol))
        for side in (numerator_of(value), denominator_of(value))
    )
    unit = divide(*map(value_of, sides))
    return unit, divide(value, unit)


def heading(problem: Problem, with_result: bool = True) -> list[str]:
    choices = [f"load {problem.load}"] if problem.load and with_result else []
    choices += [f"result {problem.result}"] if problem.result and with_result else []
    choices += [f"part {problem.part}"] if problem.part else []
    choices += [describe_counts(problem.fixed)] if problem.fixed else []
    choices += [f"{name} = {value}" for name, value in problem.settings.items()]
    choices += [f"stiffness of {group} = {value}" for group, value in problem.stiffness.items()]
    return [one_line(line) for line in (problem.family.title or problem.family.source, ", ".join(choices)) if line]


def choices_json(problem: Problem) -> JsonObject:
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


def velocity_tables(error: MechanismError, prefix: str = "") -> list[Table]:
    tables = []
    for number, mode in enumerate(error.velocities, 1):
        moving: list[tuple[str | Node, ...]] = [(node, *map(spell, v)) for node, v in mode.items() if any(v)]
        which = f" of motion {number} of {error.mechanisms}" if error.mechanisms > 1 else ""
        rest = "; other nodes rest" if len(moving) < len(mode) else ""
        header = ("node", *AXES[: len(next(iter(mode.values())))])
        tables.append(Table(f"{prefix}Virtual velocities{which}, checked to stretch no bar{rest}", header, moving))
    return tables


def mechanism_text(error: MechanismError) -> str:
    tables = ([f"{table.caption}:", *columns([list(table.header), *cells(table)])] for table in velocity_tables(error))
    return "\n".join([*wrapped(str(error)), *(line for lines in tables for line in lines)])


def velocities_json(error: MechanismError) -> list[dict[str, list[str]]]:
    return [{node: list(map(as_text, velocity)) for node, velocity in mode.items()} for mode in error.velocities]


def critical_line(proportion: Proportion, counts: Sequence[str] = ()) -> str:
    what = "A bar of zero length" if proportion.shrinks_a_bar else "A mechanism"
    return f"{what} at the proportions {readable(spell(proportion.expression, counts, factor=False))} = 0"


def critical_json(proportions: Iterable[Proportion]) -> list[str]:
    return [f"Eq({as_text(each.expression)}, 0)" for each in proportions]
