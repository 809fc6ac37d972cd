"""Solves more structures until every subject has its pieces, and then tries to break those."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, product
from math import lcm
from operator import add
from time import monotonic
from typing import Any

from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.makeup import size
from symtruss.errors import LimitError, Overdue
from symtruss.induction.outcome import Evidence
from symtruss.induction.swelling import bits_of, digits_quicken, records
from symtruss.induction.verification import FAR, NEARER, unseen_counts
from symtruss.laws.agreement import holds
from symtruss.laws.subject import Subject
from symtruss.memory import without_collection
from symtruss.model.problem import Counts, Problem
from symtruss.piecewise.cuts import cuts_at
from symtruss.piecewise.fit import Entry, Fitted, Samples, fit_pieces
from symtruss.piecewise.interpolation import FitOptions
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Bound, Point, contains
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.run import Run, Runs
from symtruss.sampling.reading import Reading, Value
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.pattern import Pattern
from symtruss.sequences.table import NoFit
from symtruss.statics.bar_values import OF_BARS, BarValue

# How far past the horizon the rounds of the search go, by the number of counts.
ROUNDS = {0: (0,), 1: (9, 13, 18, 25, 34, 46, 62, 85, 120), 2: (7, 10, 14, 19, 26, 36, 50), 3: (10, 14, 19, 26)}
# Structures in a row of three counts, by how many of those are late.
SCATTERED, SCATTERED_ON_TRIAL = (1, 3, 6, 60), (1, 2, 3, 16)
REACHES = (0, 1, 2, 4)  # how many bars beside a landmark may differ
PERIODS = (1, 2, 3, 4, 5, 6, 8, 12)
MOST_LAG = 2  # rounds by which a count that no run has asked for may stay behind
MOST_NAMED, RECORDS = 5, 7

Entries = dict[Subject, Mapping[Point, Any]]  # the entries of one structure, by the long indices
Reader = Callable[[Counts, Value], Entries]  # sorts one reading by subject


@dataclass(frozen=True)
class Found:
    """These are verified pieces for every subject, with the solves that they were compared with."""

    pieces: dict[Subject, list[Piece]]
    entries: dict[Counts, Entries]  # of every stable structure that was solved
    evidence: Evidence


class Members:
    """This sorts the values of all bars and supports by subject."""

    def __init__(self, runs: Runs) -> None:
        self.runs, self._by_rule = runs, dict[tuple[bool, int], list[Run]]()
        for run in runs.all:
            self._by_rule.setdefault((run.group is not None, run.number), []).append(run)
        self._subject = cache(lambda quantity, run: Subject(runs, quantity, run))
        self.placed = cache(self._placed)

    def _placed(self, quantity: str, number: int, indices: Point) -> tuple[Subject, Point]:
        """Gives the subject of a value, and the indices that are left within its run."""
        for run in self._by_rule.get((quantity in OF_BARS, number), ()):
            if (long := run.long_indices(indices)) is not None:
                return self._subject(quantity, run), long
        raise NoLaw("some structures have a bar or support that belongs to no run of the large ones")

    def read(self, at: Counts, values: list[BarValue]) -> Entries:
        """Sorts one reading."""
        found: dict[Subject, dict[Point, Entry]] = {}
        for quantity, origin, coefficient, square in values:
            subject, indices = self.placed(quantity, *origin)
            found.setdefault(subject, {})[indices] = Entry(coefficient, square)
        return dict(found)


def laws_of_bars(
    sampler: Sampler, reading: Reading[list[BarValue]], runs: Runs, horizon: Horizon, is_brief: bool = False
) -> Found:
    """Finds the law of every bar's value in a reading. Raises NoLaw, naming the runs that have none."""
    with sampler.reading(reading) as bars:
        return find_pieces(bars, Members(runs).read, horizon, is_brief)


def find_pieces(sampler: Sampler[Value], read: Reader[Value], horizon: Horizon, is_brief: bool = False) -> Found:
    """Fits pieces, and tests each exactly on all that was solved and further out. A brief search has one round."""
    rounds = [min(steps, sampler.search.max_terms) for steps in ROUNDS[len(horizon.counts)]]
    search = PieceSearch(sampler, read, horizon, rounds[: 1 if is_brief else None])
    # Powers of a symbol make the solves of long structures slow.
    times = NEARER if any(map(symbols_in, horizon.ratios)) else FAR
    while True:
        pieces = search.pieces()
        unseen = search.gathered(unseen_places(search.problem, pieces, horizon, search.most or (), times))
        if not search.refutes(unseen) and not search.refutes([*search.fitted, *unseen], exactly=True):
            return Found(pieces, search.entries, Evidence(search.fitted, unseen))


class PieceSearch:
    """This solves ever more structures until every subject has its pieces. Its methods raise NoLaw.

    Each count has a stage, and `rounds` says how far past the horizon each stage goes. After a round, those counts move
    on that some subject without pieces has asked for. Fitting and testing work on images modulo a prime, since exact
    values are slow; only the final laws are exact.
    """

    options = FitOptions()
    has_trial = False  # whether the first round is a trial, so small that it suits only plain laws

    def __init__(self, sampler: Sampler, read: Reader, horizon: Horizon, rounds: Sequence[int]) -> None:
        self.sampler, self.read, self.horizon, self.search = sampler, read, horizon, sampler.search
        self.problem, self.rounds = sampler.task.problem, rounds
        self.deadline = monotonic() + self.search.time_limit
        self.entries: dict[Counts, Entries] = {}
        self.fitted: list[Counts] = []
        self.most: Counts | None = None
        self._stages, self._wanting = dict.fromkeys(self.problem.free, 0), set[str]()
        self._samples: dict[Subject, tuple[Samples, set[Counts]]] = {}  # of those that were tried in vain
        self._found: dict[Subject, Fitted] = {}
        periods = {*PERIODS, horizon.period, 2 * horizon.period}
        self.periods = sorted(p for p in periods if p <= max(self.search.max_period, horizon.period))

    @without_collection
    def pieces(self) -> dict[Subject, list[Piece]]:
        """Gives the pieces of every subject, which fit the structures of all rounds so far."""
        try:
            while self.most is None or self._without_pieces():
                self._round()
        except Overdue:
            raise
        except LimitError as cause:
            raise NoLaw(str(cause)) from None
        return {subject: found.pieces for subject, found in self._found.items()}

    def _round(self) -> None:
        """Moves on to larger structures, drops the pieces that they refute, and fits what is missing."""
        problem, horizon, rounds, stages = self.problem, self.horizon, self.rounds, self._stages
        if self.most is not None:
            if len(problem.free) == 1 and self._swells():
                raise self._failure(f"among forces that get ever longer with every {problem.free[0]}")
            growing = [name for name, stage in stages.items() if stage + 1 < len(rounds)]
            stages |= {name: stages[name] + 1 for name in [x for x in growing if x in self._wanting] or growing}
            stages |= {name: max(stage, max(stages.values()) - MOST_LAG) for name, stage in stages.items()}
        steps = (rounds[stage] for stage in stages.values())
        if self.most == (most := horizon.clipped(map(add, horizon.counts, steps), 2)):
            raise self._failure(f"in the structures up to {problem.describe(most)}" if most else "at these counts")
        places = (x for at in self._design(most) for x in problem.places(at))
        earlier, self.most = set(self.fitted), most
        self.fitted = self.gathered(sorted({*self.fitted, *places}))
        if self.options.most_tested is None:
            self.refutes([at for at in self.fitted if at not in earlier])
        self.fit_the_rest()

    @property
    def _is_on_trial(self) -> bool:
        return self.has_trial and not any(self._stages.values())

    def _swells(self) -> bool:
        last = {at[0]: self.sampler.numbers(at) for at in self.fitted}
        sizes = [max(map(size, sample), default=0) for sample in last.values()]
        return records(sizes) >= RECORDS or digits_quicken(list(map(bits_of, last.values())), self.horizon.period)

    def fit_the_rest(self) -> None:
        """Tries to fit the subjects that have no pieces."""
        stage = max(self._stages.values(), default=len(REACHES))
        reaches = REACHES[: 2 + max(0, stage - self.has_trial)]
        self._wanting = set()
        for subject in self._without_pieces():
            self._wanting |= self._fit(subject, reaches)
            if self.options.most_tested and subject not in self._found and self._wanting >= {*self.problem.free}:
                break  # all counts grow in the next round, so the other subjects may as well wait for that

    def _design(self, most: Counts) -> Iterator[Counts]:
        """Chooses the counts to solve: all up to these, or in three counts a scatter and a few lines."""
        least, late = self.problem.least, self.horizon.counts
        if len(most) < 3:
            yield from product(*(range(first, last + 1) for first, last in zip(least, most)))
            return
        draw, scattered, crossings = random.Random(0), SCATTERED, [most, tuple(n - 1 for n in most)]
        if self._is_on_trial:
            scattered, crossings = SCATTERED_ON_TRIAL, [tuple(n + 1 for n in late)]
        for row in product(*(range(first, last + 1) for first, last in zip(least, late))):
            for _ in range(scattered[sum(map(int.__eq__, row, late))] * self.horizon.period):
                yield tuple(draw.randint(n, last) if n == first else n for n, first, last in zip(row, late, most))
        for axis, through in product(range(len(most)), crossings):
            yield from ((*through[:axis], n, *through[axis + 1 :]) for n in range(least[axis], most[axis] + 1))

    def _failure(self, where: str) -> NoLaw:
        names = list(dict.fromkeys(each.describe() for each in self._samples or self._without_pieces()))
        more = f"; and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
        return NoLaw(f"no law was found {where} for {'; '.join(names[:MOST_NAMED]) or 'the bars'}{more}")

    def _require_time(self, in_time: bool = True) -> None:
        if not in_time or monotonic() > self.deadline:
            raise self._failure(f"within the time limit of {self.search.time_limit:g} s")

    def _tested(self) -> Iterable[Counts]:
        """Gives the structures in which the pieces must hold."""
        return self.entries

    def _without_pieces(self) -> list[Subject]:
        return list(dict.fromkeys(x for at in self._tested() for x in self.entries[at] if x not in self._found))

    @without_collection
    def gathered(self, places: Iterable[Counts]) -> list[Counts]:
        """Solves at these counts and positions, and gives those that have a reading."""
        wanted, known = list(places), self.sampler.known
        try:
            self._require_time(self.sampler.gather(wanted, self.deadline))
        except Overdue:
            raise
        except LimitError as cause:
            raise NoLaw(str(cause)) from None
        self.entries |= {at: self.read(at, x) for at in wanted if (x := known[at]) and at not in self.entries}
        return [at for at in wanted if known[at]]

    def _table(self, subject: Subject, places: Iterable[Counts]) -> dict[Point, Any]:
        return {x: y for at in places for x, y in subject.table(at, self.entries[at].get(subject, {})).items()}

    def _points(self, subject: Subject, places: Iterable[Counts]) -> Iterator[Point]:
        return chain.from_iterable(subject.points(at, self.entries[at].get(subject, ())) for at in places)

    def _no_samples(self, subject: Subject) -> Samples:
        entries, size = self.entries, len(self.problem.variables)
        return Samples(subject.space, lambda point: entries[point[:size]].get(subject, {}).get(point[size:]))

    @without_collection
    def refutes(self, places: list[Counts], exactly: bool = False) -> bool:
        """Drops the pieces that fail at these places, and tells whether any subject now lacks its own."""
        for subject, found in list(self._found.items()):
            if not (
                holds(subject, found.pieces, self._table(subject, places))
                if exactly
                else self.foresees(subject, places)
            ):
                del self._found[subject]
        return bool(self._without_pieces())

    def foresees(self, subject: Subject, places: Iterable[Counts]) -> bool:
        """Tells whether the pieces of a subject predict its values at these counts and positions."""
        (samples := self._no_samples(subject)).add(self._points(subject, places))
        return self._found[subject].foresees(samples)

    def _fit(self, subject: Subject, reaches: Sequence[int]) -> set[str]:
        """Fits one subject. If that fails, it gives the counts along which more structures may help."""
        wanting = {name for sides in subject.limits.values() for side in sides for x in side for name in symbols_in(x)}
        space, counts = subject.space, len(self.problem.free)
        samples, seen = self._samples.setdefault(subject, (self._no_samples(subject), set()))
        samples.add(self._points(subject, (at for at in self.fitted if at not in seen)))
        seen.update(self.fitted)
        for reach in reaches:
            self._require_time()
            try:
                cuts = cuts_at(subject.margins, space, reach)
                self._found[subject] = fit_pieces(
                    samples, cuts, subject.domain, self.periods, counts, subject.exponent, self.options
                )
                del self._samples[subject]
                return set()
            except NoFit as lack:
                wanting = wanting or {*space.names[lack.axis :][:1]}
        return wanting


def unseen_places(
    problem: Problem, pieces: Mapping[Subject, list[Piece]], horizon: Horizon, most: Counts, times: int = FAR
) -> Iterator[Counts]:
    """Chooses where to test pieces: the next counts and far ones, also along early rows with laws of their own.

    At each, the positions lie on both sides of every bound of a piece, and between those.
    """
    counts, variables = len(most), len(problem.variables)
    every = [(subject, piece) for subject, each in pieces.items() for piece in each]
    periods = [(horizon.period,) * counts, *(piece.law.periods[:counts] for _, piece in every)]
    lone = [x for _, piece in every for x in piece.region if sum(map(abs, x.slopes)) == 1 and -1 in x.slopes]
    starts = tuple(max([n, *(x.offset + 1 for x in lone if x.slopes[k])]) for k, n in enumerate(problem.least))
    steady = Pattern(problem.least, problem.least, (2,) * counts, frozenset())
    period = lcm(*(p for _, piece in every for p in piece.law.periods[counts:variables]))
    bounds = {(subject, x) for subject, piece in every for x in piece.region}

    def places(at: Counts) -> Iterator[Counts]:
        if len(at) == variables:
            yield at
            return
        values = list(problem.choices(at))
        sides = [_sides(bounds, (*at, x)) for x in values]
        marks = sorted({0, len(values), *(k for k in range(1, len(values)) if sides[k] != sides[k - 1])})
        middles = ((first + last) // 2 for first, last in zip(marks, marks[1:]))
        chosen = {k + step for k in marks for step in (-1, 0)} | {k + step for k in middles for step in range(period)}
        yield from (place for k in sorted(chosen) if 0 <= k < len(values) for place in places((*at, values[k])))

    for at in unseen_counts(tuple(map(min, starts, most)), most, periods, steady, 0, horizon, times):
        yield from places(at)


def _sides(bounds: set[tuple[Subject, Bound]], at: Counts) -> list[bool]:
    """Tells on which side of each bound a point lies, for the bounds that end in its last variable."""
    return [
        contains([bound], at)
        for subject, bound in bounds
        if subject.space.last_variable(bound) == len(at) - 1 and not any(bound.slopes[len(at) :])
    ]
