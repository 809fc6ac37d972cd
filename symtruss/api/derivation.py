"""`derive`, and what can be done with a formula."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from symtruss.algebra.symbolic import to_sympy
from symtruss.api.exports import Exportable
from symtruss.errors import NoClosedFormError
from symtruss.files import write_whole
from symtruss.induction.asymptotics import Asymptote, asymptotes
from symtruss.induction.derive import derive_formula
from symtruss.induction.formula import combined
from symtruss.induction.optimum import Optimum, best_dimension
from symtruss.induction.outcome import Unsolved, Verified
from symtruss.induction.search import Search
from symtruss.induction.sweep import Sweep, best_count, exact_values, sweep
from symtruss.model.problem import FamilyLike, Problem, pose
from symtruss.output import derivation as output
from symtruss.output.formats import render
from symtruss.output.sheet import Sheet
from symtruss.output.terms import at_counts
from symtruss.output.unsolved import unsolved_json, unsolved_sheet
from symtruss.output.uses import sweep_csv
from symtruss.sequences.notation import condition


class Derivation(Exportable):
    """A verified formula. Its expressions use plain SymPy symbols, without assumptions."""

    def __init__(self, verified: Verified, search: Search) -> None:
        self._verified, self._search = verified, search
        self.formula: sympy.Expr = verified.expression
        self.valid: sympy.Basic = output.validity(verified)
        self.degenerate: sympy.Basic = condition(verified.mechanisms, verified.problem.free)
        self.coefficients: dict[str, sympy.Expr] = {
            each.name: each.expression for each in verified.formula.coefficients
        }
        self.lengths: dict[str, sympy.Expr] = dict(verified.formula.lengths)
        self.critical: list[sympy.Basic] = [sympy.Eq(to_sympy(x), 0) for x in verified.critical]

    @property
    def evidence(self) -> dict[str, Any]:
        return output.evidence_json(self._verified)

    def _sheet(self) -> Sheet:
        return output.derivation_sheet(self._verified)

    def json(self) -> dict[str, Any]:
        return output.derivation_json(self._verified)

    def substitute(self, set: Mapping[Any, Any]) -> Derivation:
        """With counts fixed or symbols replaced. It is derived afresh, since the structure may degenerate."""
        return derived(self._verified.problem.with_settings(set), self._search)

    def limit(self, count: str | None = None) -> list[Asymptote]:
        """The behaviour as a count grows (the first by default), for each class of residues."""
        return asymptotes(self._verified, count)

    def optimize(self, name: str, among: Iterable[Any] | None = None, *, maximum: bool = False) -> Optimum:
        """The value of a symbol at which the result is least in size, or the best `among` given values."""
        if among is None:
            return best_dimension(self._verified, name, maximum)
        return best_count(self._sweep(name, among), maximum)

    def table(
        self, name: str, values: Iterable[Any], path: str | os.PathLike[str] | None = None
    ) -> dict[sympy.Expr, sympy.Expr | None]:
        """The result at each value of a count or symbol, None for a mechanism. With a path, also saved as CSV."""
        found = self._sweep(name, values)
        if path is not None:
            write_whole(path, sweep_csv(found))
        return {to_sympy(at): found.exact(sample) for at, sample in found.rows}

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a self-contained .html, .tex or .md document."""
        from symtruss.output.pictures.picture import kind_of
        from symtruss.output.report.content import blocks
        from symtruss.output.report.writers import WRITERS

        write_whole(path, WRITERS[kind_of(path, tuple(WRITERS))](blocks(self._verified, self._search)))

    def _sweep(self, name: str, values: Iterable[Any]) -> Sweep:
        return sweep(self._verified.problem, name, exact_values(values), self._search, self._verified)


class Partial(Exportable):
    """What `NoClosedFormError.partial` holds."""

    def __init__(self, unsolved: Unsolved) -> None:
        self._unsolved = unsolved

    @property
    def terms(self) -> dict[tuple[int, ...], sympy.Expr | None]:
        """The exact result at each of the counts tried; None for a mechanism."""
        found = self._unsolved
        return {
            at: sample and combined(found.kind, tuple(map(to_sympy, sample)))
            for at, sample in at_counts(found.problem, found.terms).items()
        }

    def _sheet(self) -> Sheet:
        return unsolved_sheet(self._unsolved, as_definitions=True)

    def text(self) -> str:
        return render(unsolved_sheet(self._unsolved), "text")

    def json(self) -> dict[str, Any]:
        return unsolved_json(self._unsolved)


def presentable(error: NoClosedFormError) -> NoClosedFormError:
    if isinstance(error.partial, Unsolved):
        error.partial = Partial(error.partial)
    return error


def derived(problem: Problem, search: Search) -> Derivation:
    try:
        return Derivation(derive_formula(problem, search), search)
    except NoClosedFormError as error:
        raise presentable(error) from None


def derive(
    family: FamilyLike,
    load: str | None = None,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    part: str | None = None,
    search: Search | None = None,
) -> Derivation:
    """The verified closed form of a result, in every count that is not set.

    Raises MechanismError if no count gives a stable structure, and NoClosedFormError if the search ends without one.
    """
    return derived(pose(family, load, result, set, stiffness, part), search or Search())
