"""What a derivation ends with: a verified formula, or an account of why there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from symtruss.algebra.decays import Decay
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in, symbols_under
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rewriting import with_roots_of_numbers
from symtruss.algebra.turns import with_angles_kept
from symtruss.errors import MechanismError
from symtruss.induction.examples import Style
from symtruss.induction.numeric_check import NumericCheck
from symtruss.induction.validity import Mechanisms, Validity
from symtruss.induction.verification import sums_at, within
from symtruss.model.problem import Counts, Problem
from symtruss.regions.run import Run
from symtruss.sampling.sample import Sample
from symtruss.sequences.law import Law
from symtruss.statics.solution import SolvedStructure

LONGEST_CHAIN = 200  # counts up to which the powers of a root are multiplied out
LARGEST_POLYGON = 12  # count up to which the angles of a ring are worked out in its field
MOST_WRITTEN_OUT = 60  # terms of a finite sum


@dataclass(frozen=True)
class Evidence:
    """These are the counts and positions that laws were fitted to, and those that they were then tested at."""

    fitted: list[Counts]
    unseen: list[Counts]
    # For laws from difference equations: the values of the symbols in those solves.
    values: dict[str, Exact] | None = None
    roots: frozenset[Decay] = frozenset()  # of their cells

    @property
    def has_symbolic_roots(self) -> bool:
        """Tells whether a solve in symbols gets longer with every cell."""
        return any(map(symbols_under, self.roots))


@dataclass(frozen=True)
class Carrier:
    """This is a bar that may carry the extreme force, for counts in one class of residues."""

    run: Run
    indices: Mapping[str, Exact]
    force: Exact
    residues: Counts


@dataclass(frozen=True)
class Verified:
    """This is a formula that has passed the verifier, with where it holds and what it was tested on."""

    problem: Problem
    laws: list[Law]  # one for each sum of the result
    style: Style
    validity: Validity
    terms: dict[Counts, Sample]  # all that the fit saw
    unseen: dict[Counts, Sample]  # those that it was then tested on
    numeric: list[NumericCheck]
    redundancy: dict[Counts, int]
    motion: tuple[Counts, MechanismError] | None
    coefficients_to: Counts | None = None  # up to which those of the force method were fitted, if it is built on them
    bars: Evidence | None = None  # for the laws of all bars, if the formula rests on those
    chain: Evidence | None = None  # if it comes from difference equations
    carriers: Sequence[Carrier] = ()  # of an extreme force
    carried_from: Counts = ()  # the counts from which on those are its bars
    solved: SolvedStructure | None = None  # which tells where an extreme along the members lies
    is_ring: bool = False  # whether its laws hold the tangents of angles that change with the count

    @property
    def trial(self) -> dict[str, Exact] | None:
        """Gives the values of the symbols at which its law was tested, if that holds named roots."""
        return self.chain.values if self.chain else None

    def sample(self, counts: Counts) -> Sample:
        """Evaluates the exact sums at counts that the validity covers."""
        if self.is_ring and sum(counts) > LARGEST_POLYGON:
            return tuple(with_angles_kept(law.branch(counts) or 0, self.problem.named(counts)) for law in self.laws)
        if self.trial is not None:
            (value,) = sums_at(self.laws, counts)
            is_short = not symbols_in(value) and sum(counts) <= LONGEST_CHAIN
            return (as_radicals(value) if is_short else value,)
        return tuple(map(with_roots_of_numbers, sums_at(self.laws, counts, MOST_WRITTEN_OUT)))

    def earlier(self) -> dict[Counts, Sample]:
        """Gives the terms before the formula starts to hold."""
        return {at: x for at, x in self.terms.items() if x is not None and not within(at, self.validity.starts)}


@dataclass(frozen=True)
class FoundPart:
    """This is one monomial of a result without closed form, whose own coefficient has a form or a recurrence."""

    monomial: Exact
    law: Law | None
    recurrence: tuple[fmpq, ...] | None
    first: int
    checked: list[int]


@dataclass(frozen=True)
class Unsolved:
    """This is what a search leaves that found no formula: the reason, and the exact terms."""

    problem: Problem
    reason: str
    terms: dict[Counts, Sample]
    mechanisms: Mechanisms | None
    parts: list[FoundPart]
