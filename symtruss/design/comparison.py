"""Holds the numeric first frequency beside its bounds. Sheets read it, so it does without NumPy."""

from dataclasses import dataclass

from flint import fmpq

from symtruss.model.problem import Counts


@dataclass(frozen=True)
class Comparison:
    """This holds the numeric first frequency of one structure, beside the bounds and the estimate."""

    counts: Counts
    first: float
    approximations: dict[str, float]  # by the name of their kind

    def error(self, name: str) -> float:
        """Gives by how many percent an approximation is too high. Rounding alone makes no error."""
        return round(100 * (self.approximations[name] / self.first - 1), 7) + 0.0


@dataclass(frozen=True)
class Comparisons:
    """These are comparisons at several counts, and the values that the symbols have in all of them."""

    rows: list[Comparison]
    values: dict[str, fmpq]
