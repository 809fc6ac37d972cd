"""A few small structures of a family, which show what the terms do not: redundancy and special proportions."""

from symtruss.algebra.ring import Exact
from symtruss.model.problem import Counts, Problem
from symtruss.statics.analysis import Analysis
from symtruss.statics.degeneracy import critical_proportions
from symtruss.statics.results import support_share

MOST_EXAMPLES = 4
LARGE = 400  # nodes; of a family that starts so large, one numeric check is costly enough


class Examples:
    def __init__(self, problem: Problem, stable: list[Counts], periods: Counts) -> None:
        """Takes the smallest of the stable counts, in different classes of residues."""
        falling = sorted(stable, key=lambda at: (sum(at), at), reverse=True)
        classes = {tuple(n % max(period, 2) for n, period in zip(at, periods)): at for at in falling}
        self.analyses: dict[Counts, Analysis] = {}
        for at in sorted(classes.values())[:MOST_EXAMPLES]:
            self.analyses[at] = Analysis(problem.build(at))
            if len(self.analyses[at].structure.points) > LARGE:
                break
        self.largest = self.analyses[max(self.analyses)].structure

    def share(self) -> int:
        results = [(each, each.structure.result) for each in self.analyses.values()]
        shares = {support_share(each, result) for each, result in results if result}
        return shares.pop() if len(shares) == 1 else 1

    def redundancy(self) -> dict[Counts, int]:
        return {at: analysis.redundancy for at, analysis in self.analyses.items()}

    def critical(self) -> dict[Exact, list[Counts] | None]:
        """Each condition with the counts that have it; None if all do."""
        found: dict[Exact, list[Counts]] = {}
        for at, analysis in self.analyses.items():
            for condition in critical_proportions(analysis):
                found.setdefault(condition, []).append(at)
        return {condition: None if len(counts) == len(self.analyses) else counts for condition, counts in found.items()}
