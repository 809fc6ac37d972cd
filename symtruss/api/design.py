"""`optimize`: the best design over several names, subject to constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import sympy

from symtruss.algebra.symbolic import to_sympy
from symtruss.api.arguments import checked
from symtruss.design.optimum import Optimum
from symtruss.design.ranges import Span, parse_range, span_of
from symtruss.design.sizing.best import Amount, BestDesign, best_design
from symtruss.design.sizing.constraints import Constraint, constraints_of
from symtruss.errors import InputError, at
from symtruss.language.expression import names_in, parse
from symtruss.model.family import Family
from symtruss.model.problem import Problem
from symtruss.output.sheets.best_design import design_json, design_text
from symtruss.readers.family_file import read_family
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search

if TYPE_CHECKING:
    from symtruss.output.pictures.picture import Picture


class Design:
    """The best design of a whole range. A number without an exact form is a SymPy Float of `digits` digits."""

    def __init__(self, best: BestDesign) -> None:
        self._best = best
        self.digits = best.digits
        """To so many digits, no other design is better."""
        self.at = {name: self._expression(amount) for name, amount in best.at.items()}
        """The best value of each name."""
        self.value = self._expression(best.value)
        """The result there."""
        self.binding = list(dict.fromkeys(each.constraint.text for each in best.constraints if each.binds))
        """The constraints that are met with nothing to spare, or that rule out a better design."""

    def _expression(self, amount: Amount) -> sympy.Expr:
        if amount.exact is None:
            return sympy.Float(amount.near.mid().str(self.digits, radius=False), self.digits)
        return to_sympy(amount.exact)

    def text(self) -> str:
        """As the command line prints it."""
        return design_text(self._best)

    def json(self) -> dict[str, Any]:
        """The object that `optimize --format json` prints."""
        return design_json(self._best)

    def picture(self) -> Picture:
        """The result over both names of the search, with the allowed region and the best design."""
        from symtruss.design.sizing.survey import survey_of
        from symtruss.output.pictures.design_map import map_of
        from symtruss.output.pictures.picture import Picture

        return Picture(map_of(self._best, survey_of(self._best)))

    __repr__ = text


def optimum_in_numbers(problem: Problem, over: str | Span, maximum: bool, search: Search) -> Optimum:
    """Searches over one symbol of a formula that has kinks, and gives the answer as a smooth one would."""
    span = Span(over, []) if isinstance(over, str) else over
    found = Design(best_design(problem, [span], [], {}, maximum, search))
    keys = found.json()
    return Optimum(span.name, found.at[span.name], found.value, at_edge=keys["at_edge"], chosen=keys["chosen"])


def _spans(over: str | Iterable[str] | Mapping[Any, Any], problem: Problem) -> list[Span]:
    if isinstance(over, Mapping):
        return [Span(str(name), []) if x is None else span_of(name, x, problem) for name, x in over.items()]
    texts = [over] if isinstance(over, str) else over
    return [parse_range(text, problem) if "=" in text else Span(text.strip(), []) for text in texts]


def _constants(
    family: Family, settings: Mapping[str, Any], stiffness: Mapping[str, Any], constraints: Sequence[Constraint]
) -> dict[str, str]:
    """Picks the settings that only the constraints use, such as an allowed stress that the family does not know."""
    given = {name: at(f"--set {name}", parse, str(value)) for name, value in settings.items()}

    def reached(names: Iterable[str]) -> set[str]:
        found = list(names)
        for name in found:
            found += names_in(given[name]) - {*found} if name in given else ()
        return {*found}

    groups = (at(f"--stiffness {group}", parse, str(value)) for group, value in stiffness.items())
    own = [*family.counts, *family.positions, *family.symbols, *family.shorthands, *family.lengths, *family.results]
    alone = reached(x for each in constraints for x in each.names) - reached(chain(own, *map(names_in, groups)))
    return {name: str(value) for name, value in settings.items() if name in alone}


@checked
def optimize(
    family: FamilyLike,
    ranges: str | Iterable[str] | Mapping[Any, Any],
    load: str | None = None,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    subject_to: str | Iterable[str] = (),
    stiffness: Mapping[str, Any] | None = None,
    part: str | None = None,
    maximum: bool = False,
    search: Search | None = None,
) -> Design:
    """The counts, positions and dimensions at which a result is least in size, among those that meet the constraints.

    `ranges` are as on the command line, or a dictionary such as {"n": range(2, 31), "h": "1..5"}. All other symbols
    that matter need values. Raises InputError if nothing satisfies the constraints.

    >>> span = {"a": "12/n", "P": "60/n", "EF": 10**5}
    >>> best = optimize("pratt", ["n=2..6", "h=1..5"], set=span, subject_to="h <= a/2")
    >>> best.at, best.binding
    ({'n': 2, 'h': 3}, ['h <= a/2'])
    """
    constraints = constraints_of([subject_to] if isinstance(subject_to, str) else list(map(str, subject_to)))
    settings = {str(name): value for name, value in (set or {}).items()}
    family = family if isinstance(family, Family) else read_family(family)
    constants = _constants(family, settings, stiffness if isinstance(stiffness, Mapping) else {}, constraints)
    problem = pose(family, load, result, {k: x for k, x in settings.items() if k not in constants}, stiffness, part)
    if not (spans := _spans(ranges, problem)):
        raise InputError("give at least one name to optimize over")
    return Design(best_design(problem, spans, constraints, constants, maximum, search or Search()))
