"""The best place along an influence line, which may have kinks and jumps, and whose ends may hold symbols.

It lies at an end of a stretch, or where the slope or the result vanishes inside one. These candidates are ranked at
trial values of the other symbols, and every sign that the ranking takes from those values becomes a condition.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from time import monotonic

from symtruss.algebra.compounds import Extremum, Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, generators, symbols_in, symbols_under
from symtruss.algebra.kinks import inside_absolute_value
from symtruss.algebra.makeup import is_polynomial
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import numerator_of
from symtruss.algebra.surd import divide
from symtruss.algebra.text import as_text
from symtruss.design.assumptions import Assumptions, Undecided
from symtruss.design.landscape import Landscape
from symtruss.design.stretches import NOT_EVIDENT, InfluenceLine, Stretch, View, zeros_of
from symtruss.design.sweep import sample_of
from symtruss.errors import InputError, NoClosedFormError, Overdue
from symtruss.induction.numeric_check import trial_values
from symtruss.induction.outcome import Verified
from symtruss.induction.validity import Validity
from symtruss.model.problem import Problem
from symtruss.sampling.search import Search
from symtruss.strategies.formula import derive_formula

MOST_CASES = 4
Ends = tuple[Exact, Exact]


@dataclass(frozen=True)
class Candidate:
    at: Exact
    sums: tuple[Exact, ...]
    side: int = 0  # at a jump: 1 for the limit from above, and -1 for that from below
    equation: Exact | None = None  # of which it is a root, if it lies inside a stretch


@dataclass(frozen=True)
class Case:
    """The best place for the values of the other symbols that meet some conditions."""

    best: Candidate
    conditions: list[Exact]  # each must be positive
    is_strict: bool  # otherwise they may be zero too
    searched: tuple[Exact, Exact | None]
    validity: Validity  # what is said of the structure


class _BeyondTheMembers(InputError):
    """The range that was given takes a place off its member, and a part of it does not."""


def best_places(
    problem: Problem, name: str, ends: Ends | None, maximum: bool, search: Search
) -> tuple[list[Case], bool]:
    """Finds the best place between the ends, or wherever the loads fit. A case inside a stretch comes first.

    With the cases comes whether there are proportions for which none was found.
    """
    cases: list[Case] = []
    refusals: list[InputError] = []
    seen: list[list[Exact]] = []  # the conditions of each case and each refusal
    formulas: dict[str, Verified] = {}
    deadline = monotonic() + search.time_limit
    for trial in trial_values(problem):
        del trial[name]
        if any(all(enclose(x, trial) > 0 for x in conditions) for conditions in seen):
            continue
        if monotonic() > deadline:
            raise search.overdue()
        assumptions = Assumptions(trial)
        try:
            cases.append(_Ranking(InfluenceLine(problem, name, assumptions), maximum, search, formulas).case(ends))
        except Overdue:
            raise
        except InputError as refusal:
            refusals.append(refusal)
        seen.append(assumptions.conditions())
        if len(cases) == MOST_CASES:
            break
    if not cases:
        telling = min(refusals, key=lambda x: (not isinstance(x, _BeyondTheMembers), not isinstance(x, Undecided)))
        raise _with_advice(telling, problem, name, ends)
    is_partial = len(cases) == MOST_CASES or any(isinstance(x, Undecided | _BeyondTheMembers) for x in refusals)
    return sorted(cases, key=lambda case: case.best.equation is None), is_partial


def _with_advice(refusal: InputError, problem: Problem, name: str, ends: Ends | None) -> InputError:
    if not isinstance(refusal, Undecided):
        return refusal
    ways = []
    if len(problem.symbols) > 1:
        ways.append("give the other symbols values with --set")
    example = f"{name}=FIRST..LAST by STEP"
    if ends and not any(map(symbols_in, ends)):
        first, last, step = (as_text(x, str) for x in (*ends, divide(ends[1] - ends[0], 100)))
        example = f"{name}={first}..{last} by {step}"
    ways.append(f'choose among values, as in --over "{example}"')
    return InputError(f"cannot find the best {name} exactly: {refusal}; {' and, if that is not enough, '.join(ways)}")


def _view_of(stretch: Stretch) -> View:
    if stretch.view is None:
        raise stretch.fault or Undecided(NOT_EVIDENT)
    return stretch.view


class _Ranking:
    """The search at one set of trial values. `formulas` keeps what was derived, for the next."""

    def __init__(self, line: InfluenceLine, maximum: bool, search: Search, formulas: dict[str, Verified]) -> None:
        self.line, self.maximum, self.search, self.formulas = line, maximum, search, formulas
        self.name, self.assumptions, self.objective = line.name, line.assumptions, line.problem.kind.objective

    def case(self, ends: Ends | None) -> Case:
        if ends and self.assumptions.sign(ends[1] - ends[0]) != 1:
            raise InputError(f"the range of {self.name} must rise from its first value to its last")
        if ends and self.assumptions.sign(ends[0]) == -1:
            raise InputError(f"the symbol {self.name} must be positive")
        stretches = self._standing(self.line.stretches(*(ends or (0, None))), is_given=ends is not None)
        may_jump = any(each.may_jump for each in stretches)
        inside: list[Candidate] = []
        limits: list[Candidate] = []
        for stretch in stretches:
            sums = self._sums_along(stretch)
            inside += self._inside(stretch, sums)
            for end, side in ((stretch.first, 1), (stretch.last, -1)):
                if end is not None:
                    limits.append(Candidate(end, self._at(sums, end), side if may_jump else 0))
        at_cuts = [self._solved_at(x) for x in dict.fromkeys(each.at for each in limits)] if may_jump else []
        # Of equally good ones the first wins, so a limit is named only if no place reaches it.
        candidates = [*at_cuts, *inside, *limits] if may_jump else [*limits, *inside]
        if len({self.objective(each.sums) for each in candidates}) == 1:
            raise InputError(f"the result does not depend on {self.name}" + (" in that range" if ends else ""))
        best = self._best_of(candidates)
        searched = stretches[0].first, stretches[-1].last
        return Case(best, self.assumptions.conditions(), may_jump, searched, self._validity(_view_of(stretches[0])))

    def _validity(self, view: View) -> Validity:
        """Returns that of one stretch, without what it says of the symbol, since the ranking has dealt with that."""
        validity = self._formula(view).validity
        proportions = {
            replace(each, expression=as_opaque(view.restored(each.expression))): at
            for each, at in validity.proportions.items()
            if self.name not in symbols_in(each.expression)
        }
        return replace(validity, conditions=(), inclusive=frozenset(), proportions=proportions)

    def _standing(self, stretches: list[Stretch], is_given: bool) -> list[Stretch]:
        """Returns those on which there is a structure. A range that was given must have no others."""
        standing = [each for each in stretches if each.fault is None]
        faults = [each.fault for each in stretches if each.fault]
        if not standing:
            cause = f" (at trial values of the symbols: {faults[0]})" if self.assumptions.trial else f": {faults[0]}"
            raise InputError(f"there is no structure at those values of {self.name}{cause}")
        runs_through = all(before.last == after.first for before, after in pairwise(standing))
        if not runs_through:
            raise Undecided("the loads leave their members on the way")
        if is_given and faults:
            first, last = (as_text(x or 0, str) for x in (standing[0].first, standing[-1].last))
            raise _BeyondTheMembers(
                f"over that range of {self.name} a place does not stay within one member or row of members; "
                f'it does for --over "{self.name}={first}..{last}"'
            )
        return standing

    def _formula(self, view: View) -> Verified:
        key = repr(view.problem.settings)
        if key not in self.formulas:
            try:
                self.formulas[key] = derive_formula(view.problem, self.search)
            except Overdue:
                raise
            except (InputError, NoClosedFormError) as error:
                raise Undecided("the result has no formula along the way") from error
        return self.formulas[key]

    def _sums(self, view: View) -> tuple[Exact, ...]:
        sums = self._formula(view).terms[()] or ()
        if any(isinstance(g, Summed | Extremum) and symbols_under(g) for x in sums for g in generators(x)):
            raise Undecided("the formula holds a sum or an extreme")
        return tuple(map(view.restored, sums))

    def _sums_along(self, stretch: Stretch) -> tuple[Exact, ...]:
        """Returns the smooth formula of a stretch, in the symbol as it was given."""
        found = []
        for value in self._sums(_view_of(stretch)):
            for inner in filter(None, map(inside_absolute_value, generators(value))):
                if list(self.line.zeros_inside(inner, stretch)):
                    raise Undecided("the formula has a kink that no place explains")
            found.append(self.assumptions.without_absolute_values(value, {self.name: stretch.middle}))
        return tuple(found)

    def _inside(self, stretch: Stretch, sums: tuple[Exact, ...]) -> Iterator[Candidate]:
        form = self.objective(sums)
        if self.name not in symbols_in(form):
            yield Candidate(stretch.middle, sums)
            return
        if stretch.last is None:
            raise Undecided("its range has no end")
        view = _view_of(stretch)
        proportions = self._formula(view).validity.proportions
        landscape = Landscape(form, self.name, [view.restored(x.expression) for x in proportions])
        side = self.assumptions.sign
        for barrier in landscape.barriers:
            for zero in zeros_of(barrier, self.name):
                if side(zero - stretch.first) >= 0 and side(stretch.last - zero) >= 0:
                    raise Undecided(f"the structure degenerates at {self.name} = {as_text(zero)}")
        for equation in landscape.stationary if self.maximum else landscape.equations:
            # At a root that has no radicals, substitution would not show that the result vanishes.
            is_zero = is_polynomial(divide(numerator_of(form), equation))
            for zero in self.line.zeros_inside(equation, stretch):
                yield Candidate(zero, (0,) if is_zero else self._at(sums, zero), equation=equation)

    def _at(self, sums: tuple[Exact, ...], place: Exact) -> tuple[Exact, ...]:
        return tuple(self.assumptions.without_absolute_values(self.line.at(x, place), {}) for x in sums)

    def _solved_at(self, place: Exact) -> Candidate:
        """Solves the structure at a place where the result may jump, since it need not equal either limit there."""
        for view in self.line.views(place, place):
            try:
                places = view.problem.build().places
            except InputError:
                continue
            if self.line.assume_within([view.restored(x) for x in places.assumed]):
                for distance in places.jumps:
                    self.assumptions.sign(view.restored(distance))
                sums = sample_of(view.problem, self.search)
                if sums is None:
                    raise Undecided(f"the structure is a mechanism at {self.name} = {as_text(place)}")
                return Candidate(place, self._at(tuple(map(view.restored, sums)), place))
        raise Undecided(NOT_EVIDENT)

    def _best_of(self, candidates: Sequence[Candidate]) -> Candidate:
        way = 1 if self.maximum else -1
        forms = [self.objective(each.sums) for each in candidates]
        sizes = [form * self.assumptions.sign_at_trial(form) for form in forms]
        best = 0
        for k, size in enumerate(sizes):
            if self.assumptions.sign_at_trial(size - sizes[best]) == way:
                best = k
        # |u| ≥ |v| is u ≥ v and u ≥ -v for a positive u, so the sign of the smaller one need not be assumed.
        for size in sizes:
            self.assumptions.sign(sizes[best] - size)
            self.assumptions.sign(sizes[best] + size)
        return candidates[best]
