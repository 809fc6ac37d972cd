"""The forces in a statically determinate part of a truss, chosen alike in all the structures of a family."""

from symtruss.algebra.combination import Combination
from symtruss.algebra.elimination import Elimination, Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.statics.analysis import Analysis
from symtruss.statics.pinning import pinning_of


class PrimarySystem:
    """It keeps what pins the nodes on, then the other supports that it needs, and then the other bars."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.equilibrium, self.equations = analysis, analysis.equilibrium, analysis.equations
        if analysis.redundancy:
            columns, bars = self.equilibrium.columns, len(analysis.structure.members)
            spare = set(range(len(columns))) - pinning_of(self.equilibrium).columns
            late = sorted(spare, key=lambda column: (column < bars, column))
            self.equations = Elimination(columns, self.equilibrium.height, late, in_turn=True)

    def balancing(self) -> Combination:
        """Under the structure's load."""
        right = self.equilibrium.right_side(self.analysis.nodal_forces, self.analysis.structure.load.moments)
        return [(factor, self.equations.solve(vector)) for factor, vector in right]

    def self_stresses(self) -> list[tuple[Exact, Vector]]:
        """In each, one bar or support that was left out has the density 1."""
        states = zip(self.equations.free_columns, self.equations.null_space())
        return [(divide(1, density_scale(self.analysis, column)), state) for column, state in states]


def density_scale(analysis: Analysis, column: int) -> Exact:
    """An unknown times this is a bar's force over its length, a reaction over its direction, or an end moment."""
    equilibrium, bars = analysis.equilibrium, len(analysis.structure.members)
    if column >= bars + len(equilibrium.support_scales):
        return equilibrium.moment_unit
    if column >= bars:
        return equilibrium.support_scales[column - bars]
    return divide(1, equilibrium.member_types[equilibrium.type_of[column]].steps)
