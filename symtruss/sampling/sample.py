"""One exact solve: the unit of work that is spread over processes and kept on disk."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from symtruss.algebra.generators import Root
from symtruss.algebra.rewriting import substituted
from symtruss.errors import InputError, located
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Sums
from symtruss.model.structure import Structure
from symtruss.sampling.cache import fingerprint, read_term, write_term
from symtruss.sampling.readings import OF_MECHANISMS, READINGS
from symtruss.statics.analysis import Analysis
from symtruss.statics.lengths import VaryingLengths

# The result's sums, or another reading; None for a mechanism.
Sample = Sums | None


@dataclass(frozen=True)
class Task:
    problem: Problem
    varying: tuple[tuple[int, Root], ...] = ()  # by rule: the root that stands for a length that changes
    folder: Path | None = None
    reading: str = "result"  # one of READINGS

    def varying_lengths(self, counts: Counts) -> VaryingLengths:
        values = self.problem.named(counts)
        return {(rule, substituted(root.argument, values)): root for rule, root in self.varying}

    def run(self, counts: Counts) -> Sample:
        structure, varying_lengths = self.problem.build(counts), self.varying_lengths(counts)
        if self.folder is None:
            return self._solved(structure, varying_lengths, counts)
        path = self.folder / f"{fingerprint(structure, varying_lengths, self.reading)}.json"
        try:
            return read_term(path)
        except (OSError, ValueError, LookupError, TypeError, RecursionError):  # absent or damaged
            sample = self._solved(structure, varying_lengths, counts)
            write_term(path, sample)
            return sample

    def _analysis(self, structure: Structure, varying_lengths: VaryingLengths) -> Analysis:
        earlier = next((each for each in self._last if each.structure.members is structure.members), None)
        analysis = earlier.reloaded(structure) if earlier else Analysis(structure, varying_lengths)
        self._last[:] = [analysis] if self.problem.positions else []
        return analysis

    @cached_property
    def _last(self) -> list[Analysis]:
        """The next position is likely to be on the same structure."""
        return []

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_last"}

    def _solved(self, structure: Structure, varying_lengths: VaryingLengths, counts: Counts) -> Sample:
        if structure.result is None and self.reading == "result":
            raise InputError(f"{self.problem.family.source}: there is no [results] entry to derive")
        analysis = self._analysis(structure, varying_lengths)
        try:
            return (
                READINGS[self.reading](analysis)
                if bool(analysis.mechanisms) == (self.reading == OF_MECHANISMS)
                else None
            )
        except InputError as error:
            raise located(error, self.problem.subject(counts)) from None
