"""`derive`, and what can be done with a formula."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import sympy

from symtruss.algebra.symbolic import to_sympy
from symtruss.api.arguments import checked
from symtruss.api.exports import Exportable
from symtruss.design.asymptotics import Asymptote, limit_of
from symtruss.design.optimum import Optimum, optimize
from symtruss.design.ranges import span_of
from symtruss.design.sweep import sweep
from symtruss.errors import NoClosedFormError
from symtruss.files import write_whole
from symtruss.induction.derive import derive_formula
from symtruss.induction.formula import combined
from symtruss.induction.outcome import Unsolved, Verified
from symtruss.induction.search import Search
from symtruss.model.problem import FamilyLike, Problem, pose
from symtruss.output import derivation as output
from symtruss.output.formats import render
from symtruss.output.sheet import Sheet
from symtruss.output.terms import at_counts
from symtruss.output.unsolved import unsolved_json, unsolved_sheet
from symtruss.output.uses import sweep_csv, sweep_notes


class Derivation(Exportable):
    """A verified formula. Its expressions use plain SymPy symbols, without assumptions."""

    def __init__(self, verified: Verified, search: Search) -> None:
        self._verified, self._search = verified, search
        self.formula: sympy.Expr = verified.expression
        self.valid: sympy.Basic = verified.validity.condition()
        self.degenerate: sympy.Basic = verified.validity.mechanisms.condition()
        self.coefficients: dict[str, sympy.Expr] = {
            each.name: each.expression for each in verified.formula.coefficients
        }
        self.lengths: dict[str, sympy.Expr] = dict(verified.formula.lengths)
        self.critical: list[sympy.Basic] = [sympy.Eq(to_sympy(x.expression), 0) for x in verified.validity.proportions]

    @property
    def evidence(self) -> dict[str, Any]:
        return output.evidence_json(self._verified)

    def _sheet(self) -> Sheet:
        return output.derivation_sheet(self._verified)

    def json(self) -> dict[str, Any]:
        return output.derivation_json(self._verified)

    @checked
    def substitute(self, set: Mapping[Any, Any]) -> Derivation:
        """With counts fixed or symbols replaced. It is derived afresh, since the structure may degenerate."""
        return derived(self._verified.problem.with_settings(set), self._search)

    @checked
    def limit(self, count: str | None = None) -> list[Asymptote]:
        """The behaviour as a count grows (the first by default), for each class of residues."""
        with explained():
            return limit_of(self._verified, count and str(count), self._search).classes

    @checked
    def optimize(self, name: str, among: Iterable[Any] | None = None, *, maximum: bool = False) -> Optimum:
        """The value of a symbol at which the result is least in size.

        `among` is a list of values to choose from, or a range as text: "0.5..20" is the whole interval.
        """
        problem = self._verified.problem
        over = str(name) if among is None else span_of(name, among, problem.free)
        return optimize(problem, over, maximum, self._search, self._verified).best

    @checked
    def table(
        self, name: str, values: Iterable[Any], path: str | os.PathLike[str] | None = None
    ) -> dict[sympy.Expr, sympy.Expr | None]:
        """The result at each value of a count or symbol, None for a mechanism. With a path, also saved as CSV."""
        span = span_of(name, values, self._verified.problem.free)
        found = sweep(self._verified.problem, span.name, span.values, self._search, self._verified)
        for note in sweep_notes(replace(found, proportions={})):
            warnings.warn(note, stacklevel=3)
        if path is not None:
            write_whole(path, sweep_csv(found))
        return {to_sympy(row.at): found.exact(row.sample) for row in found.rows}

    @checked
    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a self-contained .html, .tex or .md document."""
        from symtruss.output.pictures.picture import kind_of
        from symtruss.output.report.content import blocks
        from symtruss.output.report.writers import WRITERS

        write_whole(path, WRITERS[kind_of(path, tuple(WRITERS))](blocks(self._verified, self._search)))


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


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except NoClosedFormError as error:
        raise presentable(error) from None


def derived(problem: Problem, search: Search) -> Derivation:
    with explained():
        return Derivation(derive_formula(problem, search), search)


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
) -> Derivation:
    """The verified closed form of a result, in every count that is not set.

    Raises MechanismError if no count gives a stable structure, and NoClosedFormError if the search ends without one.
    """
    return derived(pose(family, load, result, set, stiffness, part), search or Search())
