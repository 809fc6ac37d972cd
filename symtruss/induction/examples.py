"""A few small structures of a family, which show what the terms do not: redundancy and special proportions."""

from dataclasses import dataclass

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Cosine, Root
from symtruss.algebra.inspection import generators, symbols_in
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.signs import irreducible_factors
from symtruss.algebra.surd import Surd
from symtruss.model.problem import Counts, Problem
from symtruss.sampling.sample import analysis_of
from symtruss.statics.analysis import Analysis
from symtruss.statics.proportions import Proportion, special_proportions
from symtruss.statics.results import support_share

MOST_EXAMPLES = 4
LARGE = 400  # nodes; of a family that starts so large, one numeric check is costly enough


@dataclass(frozen=True)
class Style:
    """This is what the structures suggest for writing their formula."""

    share: int  # the denominator of the reactions to the unit force, which papers draw out
    stiffnesses: frozenset[str]  # the symbols that are stiffnesses
    in_sines: bool  # whether the family is given in sines and cosines


class Examples:
    """These are a few small stable structures, each with its exact solution."""

    def __init__(self, problem: Problem, stable: list[Counts], periods: Counts) -> None:
        """Takes the smallest of the stable counts, in different classes of residues."""
        self.problem = problem
        falling = sorted(stable, key=lambda at: (sum(at), at), reverse=True)
        classes = {tuple(n % max(period, 2) for n, period in zip(at, periods)): at for at in falling}
        self.analyses: dict[Counts, Analysis] = {}
        for at in sorted(classes.values())[:MOST_EXAMPLES]:
            self.analyses[at] = analysis_of(problem, at)
            if len(self.analyses[at].structure.points) > LARGE:
                break
        self.largest = self.analyses[max(self.analyses)].structure

    def style(self) -> Style:
        """Looks at how the family is given, so that its formula can be written in the same terms."""
        structure = self.largest
        results = [(each, each.structure.result) for each in self.analyses.values()]
        shares = {support_share(each, result) for each, result in results if result}
        sections = {member.section for member in structure.members}
        vectors = [*structure.points, *(s.direction or () for s in structure.supports), *structure.load.forces.values()]
        return Style(
            shares.pop() if len(shares) == 1 else 1,
            frozenset(name for s in sections for value in s.stiffnesses for name in symbols_in(value)),
            any(
                isinstance(g, Cosine)
                for vector in vectors
                for x in vector
                if isinstance(x, Surd)
                for g in generators(x)
            ),
        )

    def redundancy(self) -> dict[Counts, int]:
        """Gives the degree of static indeterminacy of each."""
        return {at: analysis.redundancy for at, analysis in self.analyses.items()}

    def proportions(self, laws: list[Exact]) -> dict[Proportion, list[Counts] | None]:
        """Finds the special proportions, each with the counts that have it, or None if all do.

        `laws` are factors of the determinant for all counts.
        """
        problem = self.problem
        seen: dict[Proportion, list[Counts]] = {}
        for at, analysis in self.analyses.items():
            for proportion in special_proportions(problem, at, analysis):
                seen.setdefault(proportion, []).append(at)
        found = {each: None if len(counts) == len(self.analyses) else counts for each, counts in seen.items()}
        for law in dict.fromkeys(laws):
            factors = {at: irreducible_factors(substituted(law, problem.named(at))) for at in self.analyses}
            cases = [each for each, counts in seen.items() if all(each.expression in factors[at] for at in counts)]
            # The factor of a minor or of a sum of radicals may be a false one; rank has shown it, if it is not.
            if cases or (not any(self.redundancy().values()) and all(not isinstance(g, Root) for g in generators(law))):
                found = {each: counts for each, counts in found.items() if each not in cases or counts is None}
                found[Proportion(law, any(each.shrinks_a_bar for each in cases))] = None
        return found
