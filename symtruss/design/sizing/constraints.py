"""Reads constraints, which are inequalities in the results, counts and symbols of a family."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from symtruss.algebra.compounds import extremum_of
from symtruss.algebra.exact import Exact
from symtruss.algebra.kinks import size_of
from symtruss.algebra.opaque import as_opaque
from symtruss.errors import InputError, located, unknown
from symtruss.language.expression import CONSTANTS, Call, Expression, names_in, parse
from symtruss.language.operations import OPERATIONS
from symtruss.language.scope import Scope
from symtruss.model.problem import Problem

MOST_CONSTRAINTS = 100
# Which of two values is the greater may depend on the dimensions.
WITH_KINKS = OPERATIONS | {
    "abs": size_of,
    "max": lambda *values: extremum_of(map(as_opaque, values), 1),
    "min": lambda *values: extremum_of(map(as_opaque, values), -1),
}


@dataclass(frozen=True)
class Constraint:
    """A constraint says that one expression does not exceed another."""

    text: str
    lesser: Expression
    greater: Expression
    is_strict: bool

    @property
    def names(self) -> set[str]:
        """Gives the names that it uses."""
        return names_in(self.lesser) | names_in(self.greater)

    def sides(self, problem: Problem, results: Mapping[str, Exact], constants: Mapping[str, str]) -> list[Exact]:
        """Gives its lesser and its greater side, for a problem whose counts are set and whose results are these."""
        own = problem.scope
        settings = {**own.settings, **{name: parse(text) for name, text in constants.items()}}
        scope = Scope(own.counts, list(own.symbols), own.shorthands, settings, WITH_KINKS)
        try:
            functions = [scope.function(scope.resolve(x, list(results))) for x in (self.lesser, self.greater)]
            row = (*scope.row(problem.values(())), *results.values())
            return [as_opaque(function(row)) for function in functions]
        except InputError as error:
            raise located(error, f"the constraint {self.text!r}") from None


def constraints_of(texts: Sequence[str]) -> list[Constraint]:
    """Reads inequalities. A chain such as 1 <= h/a <= 2 gives one for each of its signs."""
    if len(texts) > MOST_CONSTRAINTS:
        raise InputError(f"a search takes up to {MOST_CONSTRAINTS} constraints")
    found = []
    for text in texts:
        no_inequality = InputError(f'the constraint {text!r} is no inequality; write one as in "deflection <= L/400"')
        if not any(sign in text for sign in "<>≤≥"):
            raise no_inequality
        try:
            pending = [parse(text)]
        except InputError as error:
            raise located(error, "--subject-to") from None
        for link in pending:
            if isinstance(link, Call) and link.operator == "and":
                pending += link.operands
            elif isinstance(link, Call) and link.operator in ("<", "<=", ">", ">="):
                lesser, greater = link.operands if link.operator[0] == "<" else reversed(link.operands)
                found.append(Constraint(text.strip(), lesser, greater, is_strict="=" not in link.operator))
            else:
                raise no_inequality
    return found


def results_named(constraints: Sequence[Constraint], problem: Problem, constants: Mapping[str, str]) -> list[str]:
    """Lists the results that the constraints use. Raises InputError for a name that has no meaning, or two."""
    family, scope = problem.family, problem.scope
    others = [*family.counts, *family.positions, *scope.symbols, *scope.shorthands, *constants]
    for constraint in constraints:
        place = f"the constraint {constraint.text!r}"
        for name in sorted(constraint.names - {*CONSTANTS}):
            if name in family.results and name in others:
                raise InputError(f"{place}: '{name}' is both a result and another name of the family; rename one")
            if name not in (*family.results, *others):
                raise located(unknown("name", name, [*family.results, *others]), place)
    return [name for name in family.results if any(name in each.names for each in constraints)]
