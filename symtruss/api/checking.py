"""`check` and `guess`."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import sympy

from symtruss.algebra.symbolic import to_sympy
from symtruss.api.arguments import checked
from symtruss.api.exports import Exportable
from symtruss.api.expressions import of_tree
from symtruss.api.proof import Proof
from symtruss.design.check import check_formula
from symtruss.design.judge import Verdict
from symtruss.errors import InputError
from symtruss.induction.validity import Validity
from symtruss.model.problem import Problem
from symtruss.notation.conditions import valid
from symtruss.notation.periodic import written_out
from symtruss.output.sheet import Sheet
from symtruss.output.sheets.sequence import guess_json, guess_sheet, guess_validity, suspect_json
from symtruss.output.sheets.validity import conditions_json
from symtruss.output.sheets.verdict import verdict_json, verdict_text
from symtruss.proof.prover import Attempt, prove
from symtruss.readers.question import FamilyLike, pose
from symtruss.readers.term_cells import parse_term
from symtruss.readers.term_list import numbered, parse_terms, terms_from
from symtruss.sampling.search import Search
from symtruss.sequences.guess import MAX_TERMS, SequenceFit, guess_law
from symtruss.sequences.law import MAX_PERIOD


class Check:
    """True if the formula agrees."""

    def __init__(self, verdict: Verdict) -> None:
        self._verdict = verdict
        first, difference = next(iter(verdict.differences.items()), (None, None))
        self.agrees: bool = first is None
        self.agrees_to_digits: bool = self.agrees or bool(verdict.rounded)
        """Also true if it differs by no more than the rounding of its decimals."""
        self.valid: sympy.Basic = of_tree(valid(verdict.validity)) if verdict.validity and self.agrees else sympy.false
        """Where an agreeing formula holds."""
        self.first_failure: dict[str, int] | None = None if first is None else verdict.problem.named(first)
        self.difference: sympy.Expr | None = None if difference is None else to_sympy(difference)
        """Formula minus exact value at the first failure; for a frequency, of their squares or fourth powers."""
        self.terms_at_fault: list[sympy.Expr] = list(map(to_sympy, verdict.faulty_terms))
        self.proof = Proof(verdict.proved)
        """Whether it is proved to agree at all counts."""

    def __bool__(self) -> bool:
        return self.agrees

    def text(self) -> str:
        """As the command line prints it."""
        return verdict_text(self._verdict)

    def json(self) -> dict[str, Any]:
        """The object that `check --format json` prints."""
        return verdict_json(self._verdict)

    __repr__ = text


class Guess(Exportable):
    """`formula` and `recurrence` are None where the terms do not support one."""

    def __init__(self, guessed: SequenceFit) -> None:
        self._guessed = guessed
        self.formula: sympy.Expr | None = guessed.law and of_tree(written_out(guessed.law))
        self.valid: sympy.Basic = of_tree(guess_validity(guessed))
        self.recurrence: list[sympy.Expr] | None = (
            None if guessed.recurrence is None else list(map(to_sympy, guessed.recurrence))
        )
        self.suspect: dict[str, Any] | None = suspect_json(guessed)
        """The one term that breaks the law of all the others: its `n`, `given` and `expected`, and that `formula`."""

    def _sheet(self) -> Sheet:
        return guess_sheet(self._guessed)

    def json(self) -> dict[str, Any]:
        """The object that `guess --format json` prints."""
        return guess_json(self._guessed)


def check_of(problem: Problem, formula: str, search: Search, proof: bool) -> Check:
    def prover(text: str, validity: Validity) -> Attempt:
        return prove(problem, {"formula": text, **conditions_json(validity)}, validity, search)

    return Check(check_formula(problem, formula, search, prover if proof else None))


@checked
def check(
    family: FamilyLike,
    formula: Any,
    load: str | None = None,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    part: str | None = None,
    search: Search | None = None,
    proof: bool = True,
) -> Check:
    """Tests a formula, given as text or as a SymPy expression, against exact solves, and proves it if it can.

    >>> check("pratt", "P*a*(n - 1)/(2*h)", load="centre", result="chord").agrees
    True
    >>> check("pratt", "P*a*min(n - 1, 40)/(2*h)", load="centre", result="chord").first_failure
    {'n': 42}
    """
    return check_of(pose(family, load, result, set, stiffness, part), str(formula), search or Search(), proof)


@checked
def guess(
    terms: str | Iterable[Any] | Mapping[int, Any], start: int | None = None, *, max_period: int = MAX_PERIOD
) -> Guess:
    """The recurrence and closed form in n of the terms u(start), u(start + 1), ...; `start` is 1 by default.

    The terms are a list, a dictionary by n, or text as `symtruss guess --file` reads it. They may hold symbols.

    >>> guess([1, 5, 14, 30, 55, 91, 140]).formula
    n*(n + 1)*(2*n + 1)/6
    >>> guess(["a + h", "4*a + 2*h", "9*a + 3*h", "16*a + 4*h", "25*a + 5*h"]).formula
    n*(a*n + h)
    """
    Search(max_period=max_period)  # checks it
    if isinstance(terms, str):
        return Guess(guess_law(parse_terms(terms, None, start), max_period))
    if not hasattr(terms, "items"):
        return Guess(guess_law(numbered(terms_from([str(x) for x in islice(terms, MAX_TERMS + 1)]), start), max_period))
    given = {parse_term(str(n)): str(x) for n, x in islice(terms.items(), MAX_TERMS + 1)}
    if any(n.q != 1 for n in given):
        raise InputError("the keys of the terms must be whole numbers n")
    by_count = dict(zip(map(int, given), terms_from(list(given.values()))))
    return Guess(guess_law(numbered(by_count, start), max_period))
