"""This module solves each group of waves that a load calls up, in the way that suits its roots."""

from collections.abc import Callable, Collection

from symtruss.algebra.exact import Exact
from symtruss.chains.amplitudes import Amplitudes, LoadCases
from symtruss.chains.conditions import Conditions, End, Part
from symtruss.chains.green import GreensFunction
from symtruss.chains.powers import Powers
from symtruss.chains.span import NoSpan
from symtruss.chains.unlike_cells import InitialParameters

Solver = Callable[[Part, Powers, LoadCases], Amplitudes | GreensFunction | InitialParameters]


class Waves:
    """This gives sums of the waves' values in each load case. Raises TooManyRoots."""

    def __init__(self, conditions: Conditions, powers: Powers, cases: LoadCases) -> None:
        loaded = [part for part in conditions.parts() if any(row.value for row in part.local)]
        waves = [end.wave for part in loaded for end in part.ends]
        # Two pairs of roots may be complex, so they are avoided wherever that can be done.
        self.has_no_roots = any(len(x.roots) > 1 for x in waves) and all(x.multiplicity == 1 for x in waves)
        solved: Solver = _without_roots if self.has_no_roots else Amplitudes
        self._parts = [({end.series for end in part.ends}, solved(part, powers, cases)) for part in loaded]
        self._cases = len(cases(0))

    def values(self, sums: Collection[tuple[End, Exact]]) -> list[Exact]:
        """Gives the total of some weighted sums of values of the sequences, in each load case."""
        shares = [waves.values([(end, x) for end, x in sums if end.series in own]) for own, waves in self._parts]
        return [sum(share[case] for share in shares) for case in range(self._cases)]


def _without_roots(part: Part, powers: Powers, cases: LoadCases) -> GreensFunction | InitialParameters:
    try:
        return GreensFunction(part, powers, cases)
    except NoSpan:
        return InitialParameters(part, powers, cases)
