"""`derive`, and what can be done with a formula. What needs SymPy is imported when it is used."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symtruss.api.arguments import checked
from symtruss.api.exports import Exportable
from symtruss.api.expressions import of_result, of_tree, of_value
from symtruss.api.proof import Proof
from symtruss.design.comparison import Comparisons
from symtruss.design.ranges import span_of
from symtruss.errors import NoClosedFormError
from symtruss.files import write_whole
from symtruss.induction.outcome import Unsolved, Verified
from symtruss.memory import with_rare_collection
from symtruss.model.problem import Problem
from symtruss.notation import conditions
from symtruss.notation.formula import formula_of
from symtruss.notation.spelling import spell
from symtruss.notation.tree import ZERO, Relation, body_of
from symtruss.output.printers.formats import render
from symtruss.output.printers.syntax import syntax
from symtruss.output.sheet import Sheet
from symtruss.output.sheets.derivation import derivation_json, derivation_sheet, evidence_json
from symtruss.output.sheets.frequencies import frequency_keys
from symtruss.output.sheets.terms import at_counts
from symtruss.output.sheets.unsolved import unsolved_json, unsolved_sheet
from symtruss.output.sheets.validity import conditions_json
from symtruss.proof.outcome import NOT_SOUGHT
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search
from symtruss.strategies.formula import derive_formula

if TYPE_CHECKING:
    import sympy

    from symtruss.design.asymptotics import Asymptote
    from symtruss.design.optimum import Optimum


class Derivation(Exportable):
    """A verified formula, and mostly a proved one. Its expressions use plain SymPy symbols, without assumptions."""

    def __init__(self, verified: Verified, search: Search) -> None:
        self._verified, self._search, self._formula = verified, search, formula_of(verified)
        self._proved = NOT_SOUGHT

    @property
    def proof(self) -> Proof:
        """What is proved for all counts, with the certificate."""
        return Proof(self._proved)

    @cached_property
    def formula(self) -> sympy.Expr:
        """In the family's own counts and symbols."""
        return of_tree(self._formula.written_out())

    @cached_property
    def valid(self) -> sympy.Basic:
        """Where the formula is right: a condition on the counts, and at times on symbols."""
        return of_tree(conditions.valid(self._verified.validity))

    @cached_property
    def degenerate(self) -> sympy.Basic:
        """The counts at which the structure is a mechanism."""
        return of_tree(conditions.degenerate(self._verified.validity.mechanisms))

    @cached_property
    def coefficients(self) -> dict[str, sympy.Expr]:
        """C1, C2, ... of the printed formula."""
        return {each.name: of_tree(self._formula.written_out(each.value)) for each in self._formula.coefficients}

    @cached_property
    def lengths(self) -> dict[str, sympy.Expr]:
        """The named lengths of the printed formula."""
        return {name: of_tree(body_of(value)) for name, value in self._formula.lengths.items()}

    @cached_property
    def critical(self) -> list[sympy.Basic]:
        """Equations for the proportions at which the structure degenerates."""
        return [of_tree(Relation(spell(x.expression), "==", ZERO)) for x in self._verified.validity.proportions]

    @property
    def evidence(self) -> dict[str, Any]:
        """The counts at which the formula was fitted and checked."""
        return evidence_json(self._verified)

    @cached_property
    def _comparisons(self) -> Comparisons | None:
        if not self._verified.problem.kind.is_frequency:
            return None
        from symtruss.api.comparisons import beside_formula

        return beside_formula(self._verified)

    def _sheet(self) -> Sheet:
        return derivation_sheet(self._verified, self._formula, self._proved, self._comparisons)

    def json(self) -> dict[str, Any]:
        """The object that `derive --format json` prints."""
        return derivation_json(self._verified, self._formula, self._proved) | frequency_keys(
            self._verified.problem, self._comparisons
        )

    @checked
    def substitute(self, set: Mapping[Any, Any]) -> Derivation:
        """With counts fixed or symbols replaced. It is derived afresh, since the structure may degenerate.

        >>> derive("pratt", result="chord").substitute({"n": 3, "h": "2*a"}).formula
        2*P
        """
        return derived(self._verified.problem.with_settings(set), self._search, self._proved is not NOT_SOUGHT)

    @checked
    def limit(self, count: str | None = None) -> list[Asymptote]:
        """The behaviour as a count grows (the first by default), for each class of residues.

        >>> derive("cantilever").limit()[0].leading
        2*P*a**3*n**3/(3*EF*h**2)
        """
        from symtruss.design.asymptotics import limit_of

        with explained():
            return limit_of(self._verified, count and str(count), self._search).classes

    @checked
    def optimize(self, name: str, among: Iterable[Any] | None = None, *, maximum: bool = False) -> Optimum:
        """The value of a symbol at which the result is least in size.

        `among` is a list of values to choose from, or a range as text: "0.5..20" is the whole interval.

        >>> web = derive("warren", set={"n": 4}, stiffness={"top": "oo", "bottom": "oo"})
        >>> web.optimize("h").at
        sqrt(2)*a/2
        """
        from symtruss.design.optimum import NotSmooth, optimize

        problem = self._verified.problem
        over = str(name) if among is None else span_of(name, among, problem)
        try:
            return optimize(problem, over, maximum, self._search, self._verified).best
        except NotSmooth:
            if problem.variables:
                raise
        from symtruss.api.design import optimum_in_numbers

        return optimum_in_numbers(problem, over, maximum, self._search)

    @checked
    def table(
        self, name: str, values: Iterable[Any], path: str | os.PathLike[str] | None = None
    ) -> dict[sympy.Expr, sympy.Expr | None]:
        """The result at each value of a count, position or symbol; None for a mechanism. A path saves it as CSV.

        >>> derive("multiple-lattice", set={"a": 3, "h": 4, "P": 1, "EF": 1}).table("n", [2, 3, 4])
        {2: 9/2, 3: None, 4: 117/8}
        """
        from symtruss.design.sweep import sweep
        from symtruss.output.sheets.table import sweep_csv, sweep_notes

        span = span_of(name, values, self._verified.problem)
        found = sweep(self._verified.problem, span.name, span.values, self._search, self._verified)
        for note in sweep_notes(replace(found, proportions={})):
            warnings.warn(note, stacklevel=3)
        if path is not None:
            write_whole(path, sweep_csv(found))
        return {of_value(row.at): found.exact(row.sample) for row in found.rows}

    @checked
    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a self-contained .html, .tex or .md document."""
        from symtruss.api.report import write_report

        write_report(path, self._verified, self._sheet(), self._search, self._proved)

    def html(self) -> str:
        """That report, as the text of an HTML page."""
        from symtruss.api.report import report_text

        return report_text("html", self._verified, self._sheet(), self._search, self._proved)


class Partial(Exportable):
    """What `NoClosedFormError.partial` holds."""

    def __init__(self, unsolved: Unsolved) -> None:
        self._unsolved = unsolved

    @property
    def terms(self) -> dict[tuple[int, ...], sympy.Expr | None]:
        """The exact result at each of the counts tried; None for a mechanism."""
        problem = self._unsolved.problem
        return {at: of_result(problem.kind, x) for at, x in at_counts(problem, self._unsolved.terms).items()}

    def _sheet(self) -> Sheet:
        return unsolved_sheet(self._unsolved, as_definitions=True)

    def text(self) -> str:
        """The reason and the exact terms."""
        return render(unsolved_sheet(self._unsolved), "text")

    def json(self) -> dict[str, Any]:
        """The object that `derive --format json` prints with exit code 4."""
        return unsolved_json(self._unsolved)


def presentable(error: NoClosedFormError) -> NoClosedFormError:
    if isinstance(error.partial, Unsolved):
        error.partial = Partial(error.partial)
    return error


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except NoClosedFormError as error:
        raise presentable(error) from None


@with_rare_collection
def derived(problem: Problem, search: Search, proof: bool) -> Derivation:
    with explained():
        if not proof:
            return Derivation(derive_formula(problem, search), search)
        from symtruss.proof.refutation import Claimed, found_and_proved

        def find(problem: Problem) -> Claimed[Derivation]:
            found = Derivation(verified := derive_formula(problem, search), search)
            claims = {"formula": syntax(found._formula.written_out()), **conditions_json(verified.validity)}
            return Claimed(found, claims, verified.validity, verified.laws)

        found, proved, validity = found_and_proved(problem, search, find)
    found._proved, found._verified = proved, replace(found._verified, validity=validity)
    return found


@checked
def derive(
    family: FamilyLike,
    load: str | None = None,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    part: str | None = None,
    search: Search | None = None,
    proof: bool = True,
) -> Derivation:
    """The closed form of a result, in every count that is not set. It is verified, and proved if that can be done.

    Raises MechanismError if no count gives a stable structure, and NoClosedFormError if the search ends without one.

    >>> found = derive("pratt", load="centre", result="chord")
    >>> found.formula, found.valid, found.proof
    (P*a*(n - 1)/(2*h), n >= 1, Proof(formula=True, mechanisms=True))
    >>> derive("lattice-frame", set={"m": 1})
    Traceback (most recent call last):
    symtruss.errors.MechanismError: lattice-frame with n = 1, m = 1 is a mechanism: ...
    """
    return derived(pose(family, load, result, set, stiffness, part), search or Search(), proof)
