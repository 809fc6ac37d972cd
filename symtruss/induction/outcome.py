"""What a derivation ends with: a verified formula, or an account of why there is none."""

from dataclasses import dataclass

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.rewriting import with_roots_of_numbers
from symtruss.errors import MechanismError
from symtruss.induction.examples import Style
from symtruss.induction.numeric_check import NumericCheck
from symtruss.induction.validity import Mechanisms, Validity
from symtruss.induction.verification import sums_at, within
from symtruss.model.problem import Counts, Problem
from symtruss.sampling.sample import Sample
from symtruss.sequences.law import Law


@dataclass(frozen=True)
class Verified:
    problem: Problem
    laws: list[Law]  # one for each sum of the result
    style: Style
    validity: Validity
    terms: dict[Counts, Sample]  # all that the fit saw
    unseen: dict[Counts, Sample]  # those that it was then tested on
    numeric: list[NumericCheck]
    redundancy: dict[Counts, int]
    motion: tuple[Counts, MechanismError] | None

    def sample(self, counts: Counts) -> Sample:
        """The exact sums at counts that the validity covers."""
        return tuple(map(with_roots_of_numbers, sums_at(self.laws, counts)))

    def earlier(self) -> dict[Counts, Sample]:
        """The terms before the formula starts to hold."""
        return {at: x for at, x in self.terms.items() if x is not None and not within(at, self.validity.starts)}


@dataclass(frozen=True)
class FoundPart:
    """One monomial of a result without closed form, whose own coefficient has a form or a recurrence."""

    monomial: Exact
    law: Law | None
    recurrence: tuple[fmpq, ...] | None
    first: int
    checked: list[int]


@dataclass(frozen=True)
class Unsolved:
    problem: Problem
    reason: str
    terms: dict[Counts, Sample]
    mechanisms: Mechanisms | None
    parts: list[FoundPart]
