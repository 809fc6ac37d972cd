"""What a derivation ends with: a verified formula, or an account of why there is none."""

from dataclasses import dataclass
from typing import Any

import sympy

from symtruss.algebra.ring import Exact
from symtruss.algebra.symbolic import from_sympy
from symtruss.errors import MechanismError
from symtruss.induction.formula import Formula
from symtruss.induction.numeric_check import NumericCheck
from symtruss.induction.sample import Sample
from symtruss.induction.validity import Mechanisms, Validity
from symtruss.induction.verification import within
from symtruss.model.problem import Counts, Problem
from symtruss.sequences.law import Law


@dataclass(frozen=True)
class Verified:
    problem: Problem
    laws: list[Law]  # one for each sum of the result
    formula: Formula
    expression: sympy.Expr  # in the family's counts and symbols alone
    validity: Validity
    terms: dict[Counts, Sample]  # all that the fit saw
    unseen: dict[Counts, Sample]  # those that it was then tested on
    numeric: list[NumericCheck]
    redundancy: dict[Counts, int]
    motion: tuple[Counts, MechanismError] | None

    def sample(self, counts: Counts) -> Sample:
        """The exact sums at counts that the validity covers."""
        return tuple(from_sympy(self.formula.written_out(x), self.problem.named(counts)) for x in self.formula.sums)

    def earlier(self) -> dict[Counts, Sample]:
        """The terms before the formula starts to hold."""
        return {at: x for at, x in self.terms.items() if x is not None and not within(at, self.validity.starts)}


@dataclass(frozen=True)
class FoundPart:
    """One monomial of a result without closed form, whose own coefficient has a form or a recurrence."""

    monomial: Exact
    expression: sympy.Expr | None
    recurrence: tuple[Any, ...] | None
    first: int
    checked: list[int]


@dataclass(frozen=True)
class Unsolved:
    problem: Problem
    kind: str
    reason: str
    terms: dict[Counts, Sample]
    mechanisms: Mechanisms | None
    parts: list[FoundPart]
