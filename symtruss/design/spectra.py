"""The spectra, or the first frequencies beside their bounds, over a range of a count or a dimension."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, sign, whole
from symtruss.algebra.text import as_text
from symtruss.design.comparison import Comparison
from symtruss.design.ranges import MAX_POINTS, Span
from symtruss.design.sweep import require_numbers, require_one_unknown, with_value
from symtruss.design.vibration import MOST_COMPARED, masses_of, modes_of, remarks_on, require_values
from symtruss.errors import InputError, LimitError, MechanismError
from symtruss.model.problem import Problem
from symtruss.numeric.modes import freedoms_of, require_small
from symtruss.sampling.search import Search
from symtruss.statics.analysis import Analysis

SAME = 1e-9  # the relative gap up to which two frequencies are one
MOST_UNASKED = 60  # structures whose first frequency a plot shows beside a bound


@dataclass(frozen=True)
class Spectrum:
    """This is one structure's spectrum. It is None for a mechanism, and where there is no structure."""

    at: Exact
    frequencies: list[float] | None = None
    comparison: Comparison | None = None
    remarks: Sequence[str] = ()

    @property
    def place(self) -> float:
        """Gives its value as a float."""
        return _number(self.at)


@dataclass(frozen=True)
class Spectra:
    """These are the spectra at the values of one count, position or symbol."""

    problem: Problem
    name: str
    rows: list[Spectrum]

    @property
    def is_count(self) -> bool:
        """Tells whether the values are whole numbers by their nature."""
        return self.name in self.problem.variables

    @property
    def ordered(self) -> list[Spectrum]:
        """Lists the rows by their values."""
        return sorted(self.rows, key=lambda row: row.place)

    def constants(self, step: int = 1) -> list[float]:
        """Lists the frequencies that every structure has, or every second one. The first third may lack them."""
        spectra = [row.frequencies for row in self.ordered if row.frequencies]
        late = spectra[len(spectra) // 3 :]
        found: list[float] = []
        for chosen in (late[first::step] for first in range(step)):
            for x in chosen[0] if len(chosen) > step else ():
                if all(_has(each, x) for each in chosen) and not _has(found, x):
                    found = sorted([*found, x])
        steady = self.constants() if step > 1 else []
        return [x for x in found if not _has(steady, x)]


def _has(frequencies: list[float], wanted: float) -> bool:
    place = bisect_left(frequencies, wanted * (1 - SAME))
    return place < len(frequencies) and frequencies[place] <= wanted * (1 + SAME)


def _number(value: Exact) -> float:
    return float(enclose(value, {}))


def spectra_of(problem: Problem, over: Span, search: Search) -> Spectra:
    """Finds all frequencies at each value. Raises MechanismError if no structure stands."""
    values, deadline = _values(problem, over), monotonic() + search.time_limit
    rows: dict[Exact, Spectrum] = {}
    faults: list[InputError] = []
    for value in sorted(values, key=_number, reverse=True):  # so that one that is too large is refused at once
        if monotonic() > deadline:
            raise search.overdue()
        try:
            rows[value] = _spectrum(_at(problem, over.name, value), value)
        except LimitError:
            raise
        except InputError as fault:
            faults.append(fault)
            rows[value] = Spectrum(value, remarks=[f"{fault}."])
    if not any(row.frequencies for row in rows.values()):
        raise (
            faults[-1] if faults else MechanismError("every structure in the range is a mechanism, so has no spectrum")
        )
    return Spectra(problem, over.name, [rows[value] for value in values])


def _values(problem: Problem, over: Span) -> list[Exact]:
    """Lists the values of a range, each once. Raises InputError for one that its name cannot take."""
    require_one_unknown(problem, over.name)
    require_numbers(over.name, over.values)
    values = over.values or (list(problem.choices(())[: MAX_POINTS + 1]) if over.name in problem.positions else [])
    if not 0 < len(values) <= MAX_POINTS:
        raise LimitError(f"a range takes from 1 to {MAX_POINTS:,} values")
    if over.name not in problem.variables and any(sign(value) != 1 for value in values):
        raise InputError(f"the symbol {over.name} must be positive")
    if over.name in problem.free:
        for value in [min(values, key=_number), *(x for x in values if whole(x) is None)]:
            _at(problem, over.name, value)  # which raises for a count that is too small or not whole
    return list(dict.fromkeys(values))


def _at(problem: Problem, name: str, value: Exact) -> Problem:
    if name in problem.variables:
        return problem.with_settings({name: as_text(value, str)})
    return with_value(problem, name, value)


def _spectrum(problem: Problem, at: Exact) -> Spectrum:
    structure = problem.build()
    require_small(structure, masses_of(structure), problem.subject(()))
    require_values(structure)
    if Analysis(structure).mechanisms:
        return Spectrum(at, remarks=["A mechanism has no spectrum."])
    modes = modes_of(problem, structure)
    comparison = Comparison((), modes.frequencies[0], modes.approximations())
    return Spectrum(at, modes.frequencies, comparison, remarks_on(structure, modes))


def small_spectra(problem: Problem, name: str, values: Sequence[Exact]) -> Spectra:
    """Takes as many of these values as cost little, for a plot that did not ask for them."""
    ordered, rows = sorted(dict.fromkeys(values), key=_number), []
    step = 1 if name in problem.free else math.ceil(len(ordered) / MOST_UNASKED)
    for value in ordered[::step][:MOST_UNASKED]:
        try:
            particular = _at(problem, name, value)
            if freedoms_of(particular.build()) > MOST_COMPARED:
                break
            rows.append(_spectrum(particular, value))
        except InputError:
            rows.append(Spectrum(value))
    return Spectra(problem, name, rows)
