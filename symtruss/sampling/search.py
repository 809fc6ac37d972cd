"""How far a derivation searches, and where it does its work."""

import os
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from numbers import Real

from symtruss.errors import InputError, LimitError
from symtruss.model.problem import Problem
from symtruss.sequences.law import MAX_PERIOD

MOST_COUNTS = 3
LATEST_CHANGE = 3  # times the budget of terms


@dataclass(frozen=True)
class Search:
    """Options for long work.

    >>> Search(max_terms=400, jobs=2).time_limit
    60.0
    """

    max_terms: int = 120
    """Terms for each count, beyond the last change of law. A change later than three times this is refused."""
    max_period: int = MAX_PERIOD
    time_limit: float = 60
    """Seconds after which no further terms are computed for the fit."""
    jobs: int = 1
    """Local processes, started only once the work has proved long."""
    executor: Executor | None = None
    """Runs the independent solves, in place of `jobs`."""
    cache: str | os.PathLike[str] | None = None
    """A folder that keeps exact terms between runs."""
    progress: Callable[[str], None] | None = None

    def __post_init__(self) -> None:
        for name, most in (("max_terms", 5000), ("max_period", 120), ("time_limit", 10**6), ("jobs", 256)):
            value, whole = getattr(self, name), name != "time_limit"
            if not (isinstance(value, Real) and 0 < float(value) <= most) or (whole and value % 1):
                kind = "a whole number" if whole else "a number"
                raise InputError(f"{name.replace('_', '-')} must be {kind} above 0 and at most {most}")
            object.__setattr__(self, name, int(float(value)) if whole else float(value))
        if not (self.executor is None or hasattr(self.executor, "submit")):
            raise InputError("executor must be a concurrent.futures.Executor")
        if not (self.cache is None or isinstance(self.cache, str | os.PathLike)):
            raise InputError("cache must be the path of a folder")
        if not (self.progress is None or callable(self.progress)):
            raise InputError("progress must be a function of one line of text")

    def overdue(self) -> LimitError:
        """The error for work that has run past the time limit."""
        return LimitError(f"the time limit of {self.time_limit:g} s is over; --time-limit allows more")


def require_few_counts(problem: Problem) -> None:
    if len(problem.free) > MOST_COUNTS:
        raise LimitError(
            f"a formula can be in up to {MOST_COUNTS} counts; set one of {', '.join(problem.free)} with --set"
        )
