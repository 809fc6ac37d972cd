"""The induction itself: solve more structures until a formula fits, then try to break it."""

from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import lcm
from time import monotonic

import sympy

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.inspection import size, symbols_in
from symtruss.algebra.rewriting import flattened, substituted
from symtruss.algebra.ring import Exact
from symtruss.errors import InputError, LimitError, MechanismError, MismatchError, NoClosedFormError, SymtrussError
from symtruss.files import make_folder
from symtruss.induction.examples import Examples
from symtruss.induction.formula import compose
from symtruss.induction.horizon import Horizon, Unbounded, horizon_of, last_root
from symtruss.induction.numeric_check import check_numerically
from symtruss.induction.outcome import Unsolved, Verified
from symtruss.induction.partial import found_parts
from symtruss.induction.sample import Sample, Task
from symtruss.induction.sampler import Sampler, sampling
from symtruss.induction.search import LATEST_CHANGE, Search, require_two_counts_at_most
from symtruss.induction.varying_lengths import varying_lengths
from symtruss.induction.verification import agrees, first_valid, unseen_counts, within
from symtruss.model.expression import Name
from symtruss.model.problem import Counts, Problem
from symtruss.sequences.law import CLASSES, Law, common_periods
from symtruss.sequences.pattern import Pattern, find_pattern
from symtruss.sequences.table import NoLaw, fit_table
from symtruss.statics.analysis import Analysis
from symtruss.statics.degeneracy import mechanism_error

FIRST_TERMS = 8
EXCEPTIONS = 3  # first terms that may always break the law


class _GiveUp(Exception):
    """Carries the reason, as the user will read it."""


def derive_formula(problem: Problem, search: Search) -> Verified:
    require_two_counts_at_most(problem)
    problem.build(problem.least)  # bad input is reported before any work
    folder = make_folder(search.cache) if search.cache else None
    with sampling(Task(problem, (), folder), search) as sampler:
        induction = _Induction(sampler)
        try:
            return induction.run()
        except _GiveUp as stop:
            with suppress(_GiveUp, SymtrussError, ZeroDivisionError):
                if laws := _laws_by_substitution(problem, search):
                    return _Induction(sampler, laws).run()
            unsolved = induction.unsolved(str(stop))
    raise NoClosedFormError(f"no closed form found: {unsolved.reason}", unsolved)


def _laws_by_substitution(problem: Problem, search: Search) -> list[Law] | None:
    """A setting such as L = l/n can hide a law that is plain without it, so it is put in afterwards."""
    values = {name: problem.value(Name(name)) for name in problem.settings if not problem.scope.is_infinite(Name(name))}
    moving = {name: value for name, value in values.items() if symbols_in(value) & set(problem.free)}
    if not moving:
        return None
    general = replace(problem, settings={name: x for name, x in problem.settings.items() if name not in moving})
    laws = derive_formula(general, search).laws
    return [
        replace(law, branches={r: flattened(substituted(x, moving)) for r, x in law.branches.items()}) for law in laws
    ]


class _Induction:
    def __init__(self, sampler: Sampler, given: list[Law] | None = None) -> None:
        """`given` laws take the place of the fit, and are verified like any other."""
        self.given = given
        self.sampler, self.search, self.problem = sampler, sampler.search, sampler.task.problem
        self.least = self.problem.least
        self.horizon = Horizon(self.least)
        self.most = tuple(n + FIRST_TERMS - 1 for n in self.least)
        self.deadline = monotonic() + self.search.time_limit
        self.mechanisms: Pattern | None = None
        self.refuted: Counts | None = None
        self.may_keep_parts = False

    def run(self) -> Verified:
        try:
            found = horizon_of(self.problem)
        except Unbounded as cause:
            raise _GiveUp(str(cause)) from None
        self.horizon = replace(found, counts=self.least)
        self._move_horizon(found.counts, "a constant in the rules")
        varying, counts = varying_lengths(self.problem, self.horizon.counts)
        self._move_horizon(counts, "a length that shrinks to nothing")
        self.sampler.assign(replace(self.sampler.task, varying=varying))
        while True:
            self._gather()
            try:
                if verified := self._attempt():
                    return verified
            except NoLaw as failure:
                self._extend(failure.axis)
            except LimitError as cause:
                raise _GiveUp(str(cause)) from None

    @property
    def latest_start(self) -> Counts:
        return tuple(max(last, least + EXCEPTIONS) for last, least in zip(self.horizon.counts, self.least))

    def _grid(self) -> list[Counts]:
        return list(product(*(range(first, last + 1) for first, last in zip(self.least, self.most))))

    def _gather(self) -> None:
        try:
            in_time = self.sampler.gather(self._grid(), self.deadline)
        except LimitError as cause:
            if not self.sampler.known:
                raise
            raise _GiveUp(str(cause)) from None
        if not in_time:
            raise _GiveUp(f"the time limit of {self.search.time_limit:g} s is over; --time-limit widens the search")

    def _move_horizon(self, counts: Counts, cause: str) -> None:
        for name, least, count in zip(self.problem.free, self.least, counts):
            if max(count - least, self.horizon.period) > LATEST_CHANGE * self.search.max_terms:
                raise _GiveUp(
                    f"{cause} may change the law as late as {name} = {max(count, self.horizon.period)}; --max-terms "
                    "widens the search"
                )
        self.horizon = replace(self.horizon, counts=tuple(map(max, self.horizon.counts, counts)))
        self.most = tuple(max(last, count + 4) for last, count in zip(self.most, self.horizon.counts))

    def _extend(self, axis: int) -> None:
        name, last, beyond = self.problem.free[axis], self.most[axis], self.most[axis] - self.horizon.counts[axis]
        self.may_keep_parts = True
        if self._swells(axis):
            raise _GiveUp(
                f"the exact result gets more terms with every {name} (from ever more bar lengths, redundants or "
                "powers of a symbol), which no class of the search covers; giving symbols values with --set may help"
            )
        if beyond >= self.search.max_terms:
            refuted = f"; the last candidate failed at {self.problem.describe(self.refuted)}" if self.refuted else ""
            raise _GiveUp(
                f"tried {CLASSES}, with periods up to {self.search.max_period}, on {name} = {self.least[axis]}..{last}"
                f"{refuted}; --max-terms and --max-period widen the search"
            )
        more = min(max(2, beyond // 4), self.search.max_terms - beyond)
        self.most = (*self.most[:axis], last + more, *self.most[axis + 1 :])
        self.may_keep_parts = False

    def _swells(self, axis: int) -> bool:
        """Whether the terms keep setting records of size, which a closed form's terms soon stop doing."""
        records: list[int] = []
        largest = 0
        for n in range(self.horizon.counts[axis], self.most[axis] + 1):
            sample = self.sampler.known[(*self.most[:axis], n, *self.most[axis + 1 :])]
            if (terms := sum(map(size, sample or ()))) > largest:
                records, largest = [*records, n], terms
        return len(records) >= 8 and records[-1] >= self.most[axis] - 2

    def _attempt(self) -> Verified | None:
        """None if the horizon has moved, so that there are more terms to gather."""
        problem, known = self.problem, self.sampler.known
        terms = {at: known[at] for at in self._grid()}
        self.mechanisms = None
        pattern = find_pattern({at: x is None for at, x in terms.items()}, self.latest_start, self.search.max_period)
        self.mechanisms = pattern
        stable = {at: x for at, x in terms.items() if x is not None}
        if not pattern.ever_fails():
            self._conclude_mechanism(pattern, bool(stable))
            return None
        regular = {at: x for at, x in stable.items() if within(at, pattern.starts)}
        tables = [dict(zip(regular, column)) for column in zip(*regular.values())]
        laws = self.given or [self._law(table, pattern) for table in tables]
        if self._moved_past_poles(laws):
            return None
        self.sampler.request(self._unseen(self.least, pattern, laws))  # workers go on while the formula is written
        examples = Examples(problem, [at for at in regular if within(at, self.latest_start)], common_periods(laws))
        formula = compose(problem, laws, examples.largest, examples.share())
        sums = [formula.written_out(x) for x in formula.sums]
        failures = [at for at, x in stable.items() if not agrees(problem, sums, at, x)]
        starts = first_valid(failures, self.least, self.latest_start, self.most)
        if starts is None:
            raise MismatchError("the formula differs from the terms that it was fitted to, so it is withheld")
        expression = formula.written_out(formula.short())
        numeric = [check_numerically(problem, expression, at) for at in examples.analyses]
        if self._refutes(sums, starts, pattern, laws):
            return None
        unseen = {at: known[at] for at in self._unseen(starts, pattern, laws)}
        moving = min(terms.keys() - stable.keys(), default=None)
        return Verified(
            problem=problem,
            laws=laws,
            formula=formula,
            expression=expression,
            starts=starts,
            mechanisms=pattern,
            terms=terms,
            unseen={at: x for at, x in unseen.items() if x is None or within(at, starts)},
            numeric=numeric,
            redundancy=examples.redundancy(),
            critical=examples.critical(),
            motion=None if moving is None else (moving, self._mechanism_at(moving)),
        )

    def _mechanism_at(self, counts: Counts) -> MechanismError:
        return mechanism_error(Analysis(self.problem.build(counts)), self.problem.subject(counts))

    def _conclude_mechanism(self, pattern: Pattern, some_stand: bool) -> None:
        """All large structures seem to be mechanisms. Returns only if one further out is not."""
        if self._refutes([], self.least, pattern, []):
            return
        if some_stand:
            raise _GiveUp("all but a few of the structures are mechanisms")
        first = self._mechanism_at(self.least)
        others = "; so is every other count that was tried" if self.least else ""
        raise MechanismError(f"{first}{others}", first.velocities, first.mechanisms)

    def _law(self, table: dict[Counts, Exact], pattern: Pattern) -> Law:
        law = fit_table(table, self.problem.free, self.latest_start, self.search.max_period)
        law = law.stretched(tuple(map(lcm, law.periods, pattern.periods)))
        late = tuple(start * period for start, period in zip(pattern.starts, law.periods))
        standing = {r: x for r, x in law.branches.items() if not pattern.holds(tuple(a + b for a, b in zip(r, late)))}
        return Law(law.counts, law.periods, standing)

    def _moved_past_poles(self, laws: list[Law]) -> bool:
        """A pole of the formula may be a count at which the structure degenerates, so it has to be visited."""
        below = [common_denominator([form]) for law in laws for form in law.branches.values()]
        poles = tuple(max(last_root(x, self.problem, axis) for x in below) for axis in range(len(self.least)))
        if all(pole <= last + 1 for pole, last in zip(poles, self.most)):
            return False
        self._move_horizon(poles, "a pole of the formula")
        return True

    def _unseen(self, starts: Counts, pattern: Pattern, laws: list[Law]) -> list[Counts]:
        periods = [(self.horizon.period,) * len(starts), *(law.periods for law in laws)]
        return unseen_counts(starts, self.most, periods, pattern, self.search.max_period, self.horizon.probes)

    def _refutes(self, sums: list[sympy.Expr], starts: Counts, pattern: Pattern, laws: list[Law]) -> bool:
        """Whether unseen counts break the candidate. The search then goes on as if the law changed there."""
        known, wanted = self.sampler.known, self._unseen(starts, pattern, laws)

        def breaks(at: Counts) -> bool:
            sample: Sample = known[at]
            return pattern.holds(at) != (sample is None) or (
                within(at, starts) and not agrees(self.problem, sums, at, sample)
            )

        if not self.sampler.gather(wanted, self.deadline + self.search.time_limit):
            raise _GiveUp("the time to verify a candidate is over; --time-limit widens the search")
        broken = next((at for at in sorted(wanted, key=sum) if breaks(at)), None)
        if broken is not None and len(broken) == 1:  # a failure nearer in spares many solves
            held = max([self.most[0], *(n for (n,) in wanted if n < broken[0])])
            while (middle := (held + broken[0]) // 2) > held and self.sampler.gather([(middle,)]):
                held, broken = (held, (middle,)) if breaks((middle,)) else (middle, broken)
        if broken is not None:
            if self.refuted and len(broken) > 1:  # a rectangle five times wider again would take too long
                raise _GiveUp(
                    f"candidates failed at {self.problem.describe(self.refuted)} and at "
                    f"{self.problem.describe(broken)}; set one count with --set"
                )
            self.refuted = broken
            late = tuple(n if n > last else least for n, last, least in zip(broken, self.most, self.least))
            self._move_horizon(late, f"a candidate failed at {self.problem.describe(broken)}, so something")
        return broken is not None

    def unsolved(self, reason: str) -> Unsolved:
        problem, known = self.problem, self.sampler.known
        if not known:
            self.sampler.gather(product(*(range(n, n + 4) for n in self.least)), monotonic() + self.search.time_limit)
        terms = {at: known[at] for at in self._grid() if at in known}
        parts = []
        if self.may_keep_parts and len(self.least) == 1 and self.mechanisms:
            period = lcm(self.horizon.period, *self.mechanisms.periods)
            parts = found_parts(self.sampler, self.most[0], self.latest_start[0], period)
        result = problem.build(self.least).result
        if result is None:
            raise InputError(f"{problem.family.source}: there is no [results] entry to derive")
        return Unsolved(problem, result.kind, reason, terms, self.mechanisms, parts)
