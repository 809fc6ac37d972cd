"""A result at each of some values of a count or a dimension: for tables, plots and choices.

Each row is settled on its own. It comes from a formula only where that is known to hold, and otherwise from a solve.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from time import monotonic

import sympy
from flint import arb

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, sign, symbols_in, whole
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.text import as_text
from symtruss.design.ranges import MAX_POINTS
from symtruss.errors import InputError, LimitError, MechanismError, NoClosedFormError, unknown
from symtruss.induction.outcome import Verified
from symtruss.language.expression import Name
from symtruss.model.family import MAX_COUNT
from symtruss.model.problem import Counts, Problem
from symtruss.model.warnings import folds, overlap_warning, table_warnings
from symtruss.notation.symbolic import result_expression
from symtruss.regions.turning import is_turning
from symtruss.sampling.sample import Sample
from symtruss.sampling.sampler import sampling
from symtruss.sampling.search import Search
from symtruss.statics.analysis import Analysis
from symtruss.statics.proportions import Proportion, special_proportions
from symtruss.strategies.formula import derive_formula

SOLVED_DIRECTLY = 60  # up to this count, solving each structure is quicker than deriving the formula
RINGS_SOLVED_DIRECTLY = 8  # the same where the field grows with the count


@dataclass(frozen=True)
class Row:
    at: Exact
    sample: Sample  # None for a mechanism, and where there is a fault
    fault: InputError | None = None  # why there is no such structure
    warning: str = ""


@dataclass(frozen=True)
class Sweep:
    problem: Problem
    name: str
    rows: list[Row]
    proportions: dict[Proportion, list[Counts] | None] = field(default_factory=dict)  # as in a Validity

    @property
    def is_count(self) -> bool:
        return self.name in self.problem.variables

    def exact(self, sample: Sample) -> sympy.Expr | None:
        return sample and result_expression(self.problem.kind, list(map(to_sympy, sample)))

    def decimal(self, sample: Sample) -> arb | None:
        """None for a mechanism, and where symbols are left."""
        if sample is None or symbols_in(form := self.problem.kind.objective(sample)):
            return None
        ball = enclose(form, {}, 2000)
        return ball.root(self.problem.kind.degree) if self.problem.kind.is_frequency else ball


def sweep(
    problem: Problem, name: str, values: Sequence[Exact], search: Search, verified: Verified | None = None
) -> Sweep:
    require_one_unknown(problem, name)
    require_numbers(name, values)
    if name in problem.positions and not values:
        values = problem.choices(())[: MAX_POINTS + 1]
    if not 0 < len(values) <= MAX_POINTS:
        raise LimitError(f"a range takes from 1 to {MAX_POINTS:,} values")
    over = _over_position if problem.positions else _over_count if problem.free else _over_symbol
    rows, proportions = over(problem, name, values, search, verified)
    if all(faults := [row.fault for row in rows]) and faults[0]:
        raise faults[0]
    return Sweep(problem, name, rows, proportions)


def require_one_unknown(problem: Problem, name: str) -> None:
    if name in problem.family.positions and name not in problem.positions:
        why = "has a value" if name in problem.settings else "is used by neither this load nor this result"
        raise InputError(f"the position {name} {why}, so there is nothing to run over")
    if name in problem.family.counts and name in problem.settings:
        raise InputError(f"the count {name} is tied to {problem.settings[name]}, so there is nothing to run over")
    if name not in (*problem.variables, *problem.symbols):
        raise unknown("count or symbol without a value:", name, (*problem.variables, *problem.symbols))
    if unset := [count for count in problem.free if count != name]:
        example = f"{unset[0]}={problem.named(problem.least)[unset[0]] + 1}"
        raise InputError(f"the count {unset[0]} needs a value, as in --set {example}")
    if unset := [position for position in problem.positions if position != name]:
        raise InputError(f"the position {unset[0]} needs a value, as in --set {unset[0]}=1")


def require_numbers(name: str, values: Sequence[Exact]) -> None:
    if held := sorted({each for value in values for each in symbols_in(value)}):
        raise InputError(f"the range of {name} depends on {', '.join(held)}; give values with --set")


def with_value(problem: Problem, name: str, value: Exact) -> Problem:
    """Sets a symbol that is left. One that was set in terms of itself, as in x=10+x, keeps that shift."""
    if name in problem.settings:
        value = substituted(problem.value(Name(name)), {name: value})
    return problem.with_settings({name: as_text(value, str)})


Rows = tuple[list[Row], dict[Proportion, list[Counts] | None]]


def _over_position(
    problem: Problem, name: str, values: Sequence[Exact], search: Search, verified: Verified | None
) -> Rows:
    allowed = problem.choices(())
    for value in (value for value in values if whole(value) not in allowed):
        problem.with_settings({name: as_text(value, str)}).build()  # raises, saying what is wrong with it
    places: list[Counts] = [(int(as_fraction(value)),) for value in values]
    with sampling(problem, search) as sampler:
        samples = sampler.require(places, monotonic() + search.time_limit)
    structure = problem.build(places[0])
    warning, analysis = " ".join(table_warnings(structure)), Analysis(structure)
    special = [] if analysis.mechanisms else special_proportions(problem.bare(), (), analysis)
    return [Row(at, sample, None, warning) for (at,), sample in zip(places, samples)], dict.fromkeys(special)


def _over_count(
    problem: Problem, name: str, values: Sequence[Exact], search: Search, verified: Verified | None
) -> Rows:
    for value in values:
        if (count := whole(value)) is None or not problem.least[0] <= count <= MAX_COUNT:
            problem.with_settings({name: to_sympy(value)})  # raises, saying what is wrong with it
    counts: list[Counts] = [(int(as_fraction(value)),) for value in values]
    direct = RINGS_SOLVED_DIRECTLY if is_turning(problem) else SOLVED_DIRECTLY
    deadline, least_derived = monotonic() + search.time_limit, direct + 1 if verified is None else 0
    if verified is None and max(counts)[0] > direct:
        with suppress(NoClosedFormError, MechanismError, InputError):
            verified = derive_formula(problem, replace(search, time_limit=search.time_limit / 3))
    rows: dict[Counts, Row] = {}
    for at in counts if verified and verified.validity.mechanisms.located else ():
        if verified and at[0] >= least_derived and monotonic() < deadline:
            if verified.validity.covers(at):
                rows[at] = Row(at[0], verified.sample(at), None, " ".join(verified.validity.warnings))
            elif verified.validity.mechanisms.holds(at) and not verified.validity.conditions:
                rows[at] = Row(at[0], None)
    with sampling(problem, search, keep_faults=True) as sampler:
        solved = [at for at in counts if at not in rows]
        sampler.require(solved, deadline)
    rows |= {at: Row(at[0], sampler.known[at], sampler.faults.get(at)) for at in solved}
    proportions = dict(verified.validity.proportions) if verified else {}
    # What is said beside the table is taken from the smallest structure and the largest.
    stable = sorted(at for at in solved if rows[at].sample)
    for at in dict.fromkeys(stable[:1] + stable[-1:]):
        structure = problem.build(at)
        rows[at] = replace(rows[at], warning=" ".join(table_warnings(structure)))
        for each in () if verified else special_proportions(problem, at, Analysis(structure)):
            proportions[each] = None if each in proportions else [at]
    return [rows[at] for at in counts], proportions


def _over_symbol(
    problem: Problem, name: str, values: Sequence[Exact], search: Search, verified: Verified | None
) -> Rows:
    if any(sign(value) != 1 and (value or name not in problem.distances) for value in values):
        raise InputError(f"the symbol {name} must be positive")
    deadline, general, rows = monotonic() + search.time_limit, None, []
    with suppress(NoClosedFormError, MechanismError, InputError):  # as when the symbol decides a switch
        general = _GeneralSolution(verified or derive_formula(problem, search))
    for value in values:
        if monotonic() > deadline:
            raise search.overdue()
        rows.append((general and general.row(name, value)) or _solved_row(problem, name, value, search))
    return rows, dict(general.verified.validity.proportions) if general else {}


def _solved_row(problem: Problem, name: str, value: Exact, search: Search) -> Row:
    try:
        particular = with_value(problem, name, value)
        warning = " ".join(table_warnings(particular.build()))
        return Row(value, sample_of(particular, search), None, warning)
    except InputError as fault:
        return Row(value, None, fault)


def sample_of(problem: Problem, search: Search) -> Sample:
    """Solves a problem that has no free counts or positions."""
    with sampling(problem, replace(search, jobs=1)) as sampler:
        return sampler.require([()], float("inf"))[0]


class _GeneralSolution:
    """One structure solved in symbols. Its result holds wherever the same steps would have solved it."""

    def __init__(self, verified: Verified) -> None:
        self.verified, self.structure = verified, verified.problem.build()
        analysis = Analysis(self.structure)
        squares = (member_type.squared_length for member_type in analysis.equilibrium.member_types)
        self.divisors = {*analysis.equations.pivots(), *analysis.equilibrium.grid.units, *squares}
        self.divisors |= set(analysis.equilibrium.support_scales)
        self.positive = {x for x in self._stiffnesses() if x is not None}
        self.folds = [fold for fold in folds(self.structure) if sign(fold[2]) != -1]

    def _stiffnesses(self) -> Iterator[Exact | None]:
        yield from (x for member in self.structure.members for x in member.section.stiffnesses)
        yield from (support.stiffness for support in self.structure.supports)
        yield from getattr(self.structure.result, "sizes", {}).values()

    def row(self, name: str, value: Exact) -> Row | None:
        def at(expression: Exact) -> Exact:
            return as_radicals(substituted(expression, {name: value}))

        try:
            # The steps took the symbol as positive, so they do not show a jump at zero.
            if not value or not self.verified.validity.is_met({name: value}):
                return None
            if not all(map(at, self.divisors)) or any(sign(at(x)) in (0, -1) for x in self.positive):
                return None
            sample = tuple(as_opaque(substituted(x, {name: value})) for x in self.verified.terms[()] or ())
            overlaps = (overlap_warning(self.structure, *pair) for *pair, alike in self.folds if sign(at(alike)) == 1)
            return Row(value, sample, None, " ".join([*self.structure.warnings, *islice(overlaps, 1)]))
        except (ZeroDivisionError, InputError):
            return None
