"""This module gives each closed form of a chain the region in which it holds, and tests it on exact solves."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, partial
from itertools import product
from math import ceil
from time import monotonic
from typing import NamedTuple

from symtruss.algebra.combination import WeightedSum
from symtruss.algebra.decays import decays_in
from symtruss.algebra.exact import Exact
from symtruss.chains.forms.shortest import shortest_form
from symtruss.chains.solution import Branch
from symtruss.deadline import require_time, time_limit
from symtruss.errors import LimitError
from symtruss.induction.outcome import Evidence
from symtruss.induction.varying_lengths import is_a_redundant_grid
from symtruss.laws.agreement import value_of
from symtruss.laws.chains.candidates import Candidates, Quantities
from symtruss.laws.chains.chain import Chain, chain_of
from symtruss.laws.chains.trial import Trial
from symtruss.laws.search import Entries, Found, unseen_places
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.piecewise.cuts import cuts_at, some_of
from symtruss.piecewise.fit import Entry
from symtruss.piecewise.partition import partition
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Point, contains
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.run import Runs
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law, Residues, residues_of
from symtruss.sequences.table import NoFit

SMALL = {1: 7, 2: 4, 3: 2}  # how far past the horizon all counts are solved, by the number of counts
MOST_SMALL = 200  # places among those
LARGER = 8  # places that are drawn for each variable but the first
PERIODS = (1, 2, 3, 4, 6)  # as multiples of that of the rules
REACHES = (1, 1, 2, 2, 4, 8)  # in each round, how many places beside a landmark may differ
CORNERS = 60  # the first points of a region, among which its corners are
TESTED = 5  # points between two cuts
EXACTLY = (24, 24, 8, 2)  # values that are compared exactly, by the pairs of roots; all others are by intervals

Table = dict[Point, Exact | None]  # None where there is no such member
Fits = Callable[[Exact | None, Point], bool]  # whether a form, or that there is no member, agrees with the solve


class Purpose(Enum):
    """What the laws are for decides how much care they get."""

    FIRST_CERTIFICATE = auto()  # not tested, since the checker will judge them
    LATER_CERTIFICATE = auto()  # tested on all that was solved, since it has objected
    PRINTING = auto()  # shortened, and then tested on larger structures too, partly in exact arithmetic


@dataclass(frozen=True, eq=False)
class _ByResidues:
    """A closed form is chosen for each class of residues, or None where there is no such member."""

    periods: Point
    branches: dict[Residues, Branch | None]


class ChainSearch:
    """The search solves small structures at the trial's values, and finds which closed form fits each member of each.

    `solves` is a sampler for the problem of the trial. Its methods raise NoLaw.
    """

    def __init__(
        self, solves: Sampler, trial: Trial, chain: Chain, runs: Runs, horizon: Horizon, quantities: Quantities
    ) -> None:
        self.problem, self._horizon, self._trial = runs.problem, horizon, trial
        self._solves, self._read = solves, quantities.read
        landmarks = Subject(runs, "sum")
        if len(landmarks.space.axes) > len(self.problem.variables):
            raise NoLaw("its ranges are not linear in the counts")
        longest = max(solves.search.max_period, horizon.period)
        self._periods = [k * horizon.period for k in PERIODS if k * horizon.period <= longest]
        self._candidates = Candidates(chain, quantities, landmarks, self._periods)
        self._table = cache(self._table_at)
        self.deadline = monotonic() + solves.search.time_limit
        self.most = tuple(n + SMALL[len(horizon.counts)] * horizon.period for n in horizon.counts)
        self.entries: dict[Counts, Entries] = {}
        self.places = self._solve(self._first_places())  # to which the regions are fitted
        self.unseen: list[Counts] = []  # on which they are then tested

    @property
    def evidence(self) -> Evidence:
        """This tells on which solves the laws rest."""
        return Evidence(self.places, self.unseen, dict(self._trial.values), self._candidates.roots)

    def add_places(self, places: Iterable[Counts]) -> bool:
        """Has the regions fitted to these places too, and tells whether any of them is new."""
        known = set(self.places)
        self.places = sorted(known.union(self._solve(places)))
        return len(self.places) > len(known)

    def pieces(self, purpose: Purpose) -> dict[Subject, list[Piece]]:
        """Gives the laws of all subjects. One that fails its test is fitted again, to the places of that test too."""
        found: dict[Subject, list[Piece]] = {}
        for reach in REACHES:
            subjects = dict.fromkeys(subject for at in self.places for subject in self.entries[at])
            for subject in subjects:
                if subject not in found:
                    with suppress(NoFit):
                        found[subject] = self._pieces_of(subject, reach, shorten=purpose is Purpose.PRINTING)
            if purpose is Purpose.PRINTING:
                self.unseen = self._solve(self._further_places(found))
                found = {x: own for x, own in found.items() if self._holds(x, own, _exact_share(own, len(subjects)))}
            elif purpose is Purpose.LATER_CERTIFICATE:
                found = {x: own for x, own in found.items() if self._holds(x, own, exactly=0)}
            if len(found) == len(subjects):
                return {subject: found[subject] for subject in subjects}
            self.places = sorted({*self.places, *self.unseen})
        lacking = next(subject for subject in subjects if subject not in found)
        raise NoLaw(f"no runs of equal cells give a law for {lacking.describe()}")

    def _first_places(self) -> Iterator[Counts]:
        """Gives all small counts, and with several variables some larger ones at random."""
        problem, draw = self.problem, random.Random(0)
        box = product(*(range(first, last + 1) for first, last in zip(problem.least, self.most)))
        small = [place for at in box for place in problem.places(at)]
        if problem.positions:
            small = [*small[: MOST_SMALL // 2], *some_of(small, MOST_SMALL)]
        yield from small
        variables = len(problem.variables)
        for _ in range(LARGER * self._horizon.period * (variables - 1) ** 2):
            at = tuple(n + draw.randint(1, 8 * variables) for n in self.most)
            while len(at) < variables and (choices := problem.choices(at)):
                at = (*at, draw.choice(choices))
            if len(at) == variables:
                yield at

    def _further_places(self, found: dict[Subject, list[Piece]]) -> list[Counts]:
        if self.unseen:  # each round goes a little further
            self.most = tuple(n + 1 for n in self.most)
        return [at for at in unseen_places(self.problem, found, self._horizon, self.most) if at not in self.places]

    def _solve(self, places: Iterable[Counts]) -> list[Counts]:
        """Solves these structures, and returns those that stand."""
        wanted, standing = sorted(set(places)), []
        for at, sample in zip(wanted, self._solves.require(wanted, self.deadline)):
            if sample:
                standing.append(at)
                if at not in self.entries:
                    self.entries[at] = self._read(at, sample)
        return standing

    def _table_at(self, subject: Subject, at: Counts) -> Table:
        return {point: _value(entry) for point, entry in subject.table(at, self.entries[at].get(subject, {})).items()}

    def _tables(self, subject: Subject, places: Iterable[Counts]) -> Table:
        return {point: value for at in places for point, value in self._table(subject, at).items()}

    def _holds(self, subject: Subject, pieces: list[Piece], exactly: int) -> bool:
        """Compares the pieces with every solve: so many values exactly, and the others by intervals."""
        table = self._tables(subject, [*self.places, *self.unseen])
        chosen = set(some_of(list(table), exactly)) if exactly else set()
        for point, true in table.items():
            require_time()
            forms = [form for piece in pieces if (form := piece.form_at(point)) is not None]
            if true is None:
                agrees = not forms
            else:
                test = self._trial.is_equal if point in chosen else self._trial.is_near
                agrees = len(forms) == 1 and test(forms[0], subject.space.named(point), true)
            if not agrees:
                return False
        return True

    def _pieces_of(self, subject: Subject, reach: int, shorten: bool) -> list[Piece]:
        """Parts the points of a subject into regions, in each of which one closed form fits. Raises NoFit."""
        space, table = subject.space, self._tables(subject, self.places)
        if len(space.axes) > len(space.names):
            raise NoLaw(f"the ranges of {subject.describe()} are not linear in the counts")
        self._candidates.add_widest(self.places, reach)

        @cache
        def fits(form: Exact | None, point: Point) -> bool:
            true = table[point]
            if form is None or true is None:
                return form is None and true is None
            return self._trial.is_near(form, space.named(point), true)

        def holds(choice: _ByResidues, point: Point) -> bool:
            residues = residues_of(point, choice.periods)
            if residues not in choice.branches:
                return False
            branch = choice.branches[residues]
            return fits(branch.form if branch else None, point)

        cuts, choose = cuts_at(subject.margins, space, reach), partial(self._choice, subject, fits, reach)
        pieces = []
        for region, choice in partition(
            list(table), cuts, subject.domain, choose, holds, TESTED * self._horizon.period
        ):
            corners = [space.named(point) for point in table if contains(region, point)][:CORNERS] if shorten else []
            forms = {
                residues: shortest_form(branch.form, branch.example, corners) if shorten else branch.form
                for residues, branch in choice.branches.items()
                if branch
            }
            if forms:
                gaps = frozenset(choice.branches.keys() - forms.keys())
                pieces.append(Piece(region, Law(space.names, choice.periods, forms), gaps).shortest())
        return pieces

    def _choice(self, subject: Subject, fits: Fits, reach: int, points: list[Point]) -> _ByResidues:
        """Chooses closed forms for the points between some cuts: known ones, or else those of their own arrangement.

        Raises NoFit.
        """
        for may_solve, period in product((False, True), self._periods):
            periods, classes = (period,) * len(points[0]), dict[Residues, list[Point]]()
            for point in points:
                classes.setdefault(residues_of(point, periods), []).append(point)
            branches: dict[Residues, Branch | None] = {}
            for residues, own in classes.items():
                if may_solve:
                    self._candidates.add(own[-1][: len(self.problem.variables)], reach)
                tested = some_of(own, 4 * TESTED)
                if all(fits(None, point) for point in tested):
                    branches[residues] = None
                    continue
                fitting = (x for x in self._candidates.of(subject) if all(fits(x.form, point) for point in tested))
                branches[residues] = next(fitting, None)
                if branches[residues] is None:
                    break
            else:
                return _ByResidues(periods, branches)
        raise NoFit(0)


class Searched(NamedTuple):
    """The laws come with the search that found them, which has ended."""

    found: Found
    search: ChainSearch


@contextmanager
def chain_search(sampler: Sampler, runs: Runs, horizon: Horizon, quantities: Quantities) -> Iterator[ChainSearch]:
    """Opens a search with the workers and the cache of a sampler, and the chain of its problem. Raises NoLaw."""
    if is_a_redundant_grid(runs.problem, horizon):  # whose solves alone would use up the time
        raise NoLaw("it is redundant in two directions, and a chain has its cells along one")
    chain = chain_of(runs.problem, sampler.task, horizon)
    trial = Trial(runs.problem, chain.values)
    with sampler.reading(quantities.reading, trial.problem) as solves:
        yield ChainSearch(solves, trial, chain, runs, horizon, quantities)


def verified_laws(sampler: Sampler, runs: Runs, horizon: Horizon, quantities: Quantities) -> Searched:
    """Finds laws within the time limit, and tests them in the form in which they will be printed. Raises NoLaw."""
    try:
        with time_limit(sampler.search.time_limit), chain_search(sampler, runs, horizon, quantities) as search:
            return Searched(Found(search.pieces(Purpose.PRINTING), search.entries, search.evidence), search)
    except LimitError as cause:
        raise NoLaw(str(cause)) from None


def _exact_share(pieces: list[Piece], subjects: int) -> int:
    """Shares out the exact comparisons among the subjects. They cost more with every pair of roots."""
    roots = {root for piece in pieces for form in piece.law.branches.values() for root in decays_in(form)}
    return ceil(EXACTLY[min(len(roots), len(EXACTLY) - 1)] / subjects)


def _value(entry: Entry | None) -> Exact | None:
    if entry is None:
        return None
    return entry.coefficient.value() if isinstance(entry.coefficient, WeightedSum) else value_of(entry)
