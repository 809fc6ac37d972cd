"""Where a formula holds: the one value that every use of the formula takes along."""

from dataclasses import dataclass, field

import sympy

from symtruss.algebra.inspection import sign
from symtruss.algebra.loci import Locus
from symtruss.algebra.rewriting import collected_by, flattened, substituted
from symtruss.algebra.ring import Exact
from symtruss.algebra.symbolic import to_sympy
from symtruss.model.problem import Counts
from symtruss.sequences.notation import at_least, complement, condition, has_residue
from symtruss.sequences.pattern import Pattern
from symtruss.statics.proportions import Proportion


@dataclass(frozen=True)
class Mechanisms:
    counts: tuple[str, ...]
    pattern: Pattern  # first counts, and classes of residues
    loci: tuple[Locus, ...] = ()  # single counts and lines
    located: bool = True  # False if more may lie beyond the counts that were solved

    def holds(self, at: Counts) -> bool:
        return self.pattern.holds(at) or any(locus.holds(dict(zip(self.counts, at))) for locus in self.loci)

    @property
    def occur(self) -> bool:
        return bool(self.pattern.marked or self.loci)

    def condition(self) -> sympy.Basic:
        return sympy.Or(condition(self.pattern, self.counts), *map(locus_condition, self.loci))

    def complement(self) -> sympy.Basic:
        others = (sympy.Not(locus_condition(locus)).to_nnf(simplify=False) for locus in self.loci)
        return sympy.And(complement(self.pattern, self.counts), *others)


@dataclass(frozen=True)
class Validity:
    starts: Counts
    mechanisms: Mechanisms
    conditions: tuple[Exact, ...] = ()  # in the symbols and counts; each must be positive
    # Each with the counts at which it was seen; None if it holds for all.
    proportions: dict[Proportion, list[Counts] | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()  # about a structure that is sound, but hardly what was meant

    def covers(self, at: Counts) -> bool:
        """Whether the formula is known to hold at these counts, for general values of the symbols."""
        named = dict(zip(self.mechanisms.counts, at))
        met = all(sign(substituted(each, named)) == 1 for each in self.conditions)
        return met and all(map(int.__ge__, at, self.starts)) and not self.mechanisms.holds(at)

    def condition(self) -> sympy.Basic:
        bounds = [at_least(sympy.Symbol(name), start) for name, start in zip(self.mechanisms.counts, self.starts)]
        return sympy.And(*bounds, self.mechanisms.complement(), *(relation(sympy.Gt, x) for x in self.conditions))


def locus_condition(locus: Locus) -> sympy.Basic:
    classes = (has_residue(sympy.Symbol(name), residue, period) for name, residue, period in locus.residues)
    return sympy.And(*(relation(sympy.Eq, equation) for equation in locus.equations), *classes)


def relation(kind: type, polynomial: Exact) -> sympy.Basic:
    """The polynomial compared with zero, its negative terms on the right: 11m = 10n."""
    terms = [monomial * c for monomial, c in collected_by(flattened(polynomial), lambda generator: True).items()]
    signs = [getattr(term, "scale", term) > 0 for term in terms]
    left = sympy.Add(*(to_sympy(term) for term, positive in zip(terms, signs) if positive))
    right = sympy.Add(*(to_sympy(-term) for term, positive in zip(terms, signs) if not positive))
    found = kind(left, right, evaluate=False)
    return found.func(*found.reversed.args, evaluate=False) if kind is sympy.Eq and left.is_number else found
