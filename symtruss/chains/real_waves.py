"""This module solves waves with two pairs of roots, which may be complex, without those roots."""

from collections.abc import Collection

from symtruss.algebra.exact import Exact
from symtruss.chains.amplitudes import LoadCases
from symtruss.chains.conditions import Conditions, End, Part
from symtruss.chains.green import GreensFunction
from symtruss.chains.powers import Powers
from symtruss.chains.span import NoSpan
from symtruss.chains.unlike_cells import InitialParameters


class RealWaves:
    """This gives sums of the waves' values in each load case, as `Amplitudes` does. Raises TooManyRoots."""

    def __init__(self, conditions: Conditions, powers: Powers, cases: LoadCases) -> None:
        loaded = (part for part in conditions.parts() if any(row.value for row in part.local))
        self._parts = [({end.series for end in part.ends}, _solved(part, powers, cases)) for part in loaded]
        self._cases = len(cases(0))

    def values(self, sums: Collection[tuple[End, Exact]]) -> list[Exact]:
        """Gives the total of some weighted sums of values of the sequences, in each load case."""
        shares = [waves.values([(end, x) for end, x in sums if end.series in own]) for own, waves in self._parts]
        return [sum(share[case] for share in shares) for case in range(self._cases)]


def _solved(part: Part, powers: Powers, cases: LoadCases) -> GreensFunction | InitialParameters:
    try:
        return GreensFunction(part, powers, cases)
    except NoSpan:
        return InitialParameters(part, powers, cases)
