"""Solves more structures until every subject has its pieces, and then tries to break those."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import lcm
from operator import add
from time import monotonic

from symtruss.algebra.inspection import symbols_in
from symtruss.errors import LimitError
from symtruss.induction.bars.agreement import holds
from symtruss.induction.bars.subject import Subject
from symtruss.induction.outcome import Evidence
from symtruss.induction.verification import unseen_counts
from symtruss.memory import without_collection
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Sums
from symtruss.piecewise.cuts import cuts_at
from symtruss.piecewise.fit import Entry, Table, fit_pieces
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Bound, Point, contains
from symtruss.regions.margins import Horizon, Unbounded
from symtruss.regions.run import Run, Runs
from symtruss.sampling.readings import unpacked
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.pattern import Pattern
from symtruss.sequences.table import NoLaw
from symtruss.statics.bar_values import OF_BARS

# How far past the horizon the rounds of the search go, by the number of counts.
ROUNDS = {0: (0,), 1: (9, 13, 18, 25, 34, 46, 62, 85, 120), 2: (7, 10, 14, 19, 26, 36, 50), 3: (10, 14, 19, 26)}
SCATTERED = (1, 3, 6, 60)  # structures in a row of three counts, by how many of those are late
REACHES = (0, 1, 2, 4)  # how many bars beside a landmark may differ
PERIODS = (1, 2, 3, 4, 5, 6, 8, 12)
MOST_LAG = 2  # rounds by which a count that no run has asked for may stay behind
MOST_NAMED = 5

Entries = dict[Subject, dict[Point, Entry]]  # of one structure, by the long indices
Reader = Callable[[Counts, Sums], Entries]


@dataclass(frozen=True)
class Found:
    pieces: dict[Subject, list[Piece]]
    entries: dict[Counts, Entries]  # of every stable structure that was solved
    evidence: Evidence


def laws_of_bars(sampler: Sampler, reading: str, runs: Runs, horizon: Horizon, is_brief: bool = False) -> Found:
    """Raises Unbounded, naming the runs that have no law."""
    by_rule: dict[tuple[bool, int], list[Run]] = {}
    for run in runs.all:
        by_rule.setdefault((run.group is not None, run.number), []).append(run)

    @cache
    def subject_of(quantity: str, number: int, place: int) -> Subject:
        return Subject(runs, quantity, by_rule[quantity in OF_BARS, number][place])

    @cache
    def placed(quantity: str, number: int, indices: Point) -> tuple[Subject, Point]:
        for place, run in enumerate(by_rule.get((quantity in OF_BARS, number), ())):
            if (long := run.long_indices(indices)) is not None:
                return subject_of(quantity, number, place), long
        raise Unbounded("some structures have a bar or support that belongs to no run of the large ones")

    def read(at: Counts, sample: Sums) -> Entries:
        found: Entries = {}
        for quantity, origin, coefficient, square in unpacked(sample):
            subject, indices = placed(quantity, *origin)
            found.setdefault(subject, {})[indices] = Entry(coefficient, square)
        return found

    with sampler.reading(reading) as bars:
        return find_pieces(bars, read, horizon, is_brief)


@without_collection
def find_pieces(sampler: Sampler, read: Reader, horizon: Horizon, is_brief: bool = False) -> Found:
    """A brief search has one round only."""
    try:
        return _Search(sampler, read, horizon).run(ROUNDS[len(horizon.counts)][: 1 if is_brief else None])
    except LimitError as cause:
        raise Unbounded(str(cause)) from None


class _Search:
    def __init__(self, sampler: Sampler, read: Reader, horizon: Horizon) -> None:
        self.sampler, self.read, self.horizon, self.search = sampler, read, horizon, sampler.search
        self.problem = sampler.task.problem
        self.deadline = monotonic() + self.search.time_limit
        self.entries: dict[Counts, Entries] = {}
        self.pieces: dict[Subject, list[Piece]] = {}
        periods = {*PERIODS, horizon.period, 2 * horizon.period}
        self.periods = sorted(p for p in periods if p <= max(self.search.max_period, horizon.period))

    def run(self, rounds: Sequence[int]) -> Found:
        problem, horizon, fitted = self.problem, self.horizon, list[Counts]()
        stages, most = dict.fromkeys(problem.free, 0), None
        while True:
            steps = (min(rounds[stage], self.search.max_terms) for stage in stages.values())
            if most == (most := horizon.clipped(map(add, horizon.counts, steps), 2)):
                raise self._failure(f"in the structures up to {problem.describe(most)}" if most else "at these counts")
            places = (place for at in self._design(most) for place in problem.places(at))
            earlier, fitted = set(fitted), self._gathered(sorted({*fitted, *places}))
            reaches = REACHES[: 2 + max(stages.values(), default=2)]
            self._drop_broken([at for at in fitted if at not in earlier])
            wanting = {name for subject in self._without_pieces() for name in self._fit(subject, fitted, reaches)}
            if not self._without_pieces():
                unseen = self._gathered(unseen_places(problem, self.pieces, horizon, most))
                self._drop_broken(unseen)
                if not self._without_pieces():
                    return Found(self.pieces, self.entries, Evidence(fitted, unseen))
            growing = [name for name, stage in stages.items() if stage + 1 < len(rounds)]
            stages |= {name: stages[name] + 1 for name in [x for x in growing if x in wanting] or growing}
            stages = {name: max(stage, max(stages.values()) - MOST_LAG) for name, stage in stages.items()}

    def _design(self, most: Counts) -> Iterator[Counts]:
        """All counts up to these. In three counts, only some of each early row and of the rest, and a few lines."""
        least, late = self.problem.least, self.horizon.counts
        if len(most) < 3:
            yield from product(*(range(first, last + 1) for first, last in zip(least, most)))
            return
        draw = random.Random(0)
        for row in product(*(range(first, last + 1) for first, last in zip(least, late))):
            for _ in range(SCATTERED[sum(map(int.__eq__, row, late))] * self.horizon.period):
                yield tuple(draw.randint(n, last) if n == first else n for n, first, last in zip(row, late, most))
        for axis, back in product(range(len(most)), range(2)):
            for n in range(least[axis], most[axis] + 1):
                yield tuple(n if k == axis else last - back for k, last in enumerate(most))

    def _failure(self, where: str) -> Unbounded:
        names = list(dict.fromkeys(each.describe() for each in self._without_pieces()))
        more = f"; and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
        return Unbounded(f"no law was found {where} for {'; '.join(names[:MOST_NAMED]) or 'the bars'}{more}")

    def _require_time(self, in_time: bool = True) -> None:
        if not in_time or monotonic() > self.deadline:
            raise self._failure(f"within the time limit of {self.search.time_limit:g} s")

    def _without_pieces(self) -> list[Subject]:
        return list(dict.fromkeys(x for entries in self.entries.values() for x in entries if x not in self.pieces))

    def _gathered(self, places: Iterable[Counts]) -> list[Counts]:
        """Those that stand."""
        wanted, known = list(places), self.sampler.known
        self._require_time(self.sampler.gather(wanted, self.deadline))
        self.entries |= {at: self.read(at, x) for at in wanted if (x := known[at]) and at not in self.entries}
        return [at for at in wanted if known[at]]

    def _table(self, subject: Subject, places: Iterable[Counts]) -> Table:
        return {x: y for at in places for x, y in subject.table(at, self.entries[at].get(subject, {})).items()}

    def _drop_broken(self, places: list[Counts]) -> None:
        self.pieces = {x: each for x, each in self.pieces.items() if holds(x, each, self._table(x, places))}

    def _fit(self, subject: Subject, places: list[Counts], reaches: Sequence[int]) -> set[str]:
        """If it finds no pieces, gives the counts along which more structures may help."""
        wanting = {name for sides in subject.limits.values() for side in sides for x in side for name in symbols_in(x)}
        table, space, counts = self._table(subject, places), subject.space, len(self.problem.free)
        for reach in reaches:
            self._require_time()
            try:
                cuts = cuts_at(subject.margins, space, reach)
                pieces = fit_pieces(table, space, cuts, subject.domain, self.periods, counts, subject.exponent)
            except NoLaw as lack:
                wanting = wanting or {*space.names[lack.axis :][:1]}
                continue
            if holds(subject, pieces, table):
                self.pieces[subject] = pieces
                return set()
        return wanting


def unseen_places(
    problem: Problem, pieces: Mapping[Subject, list[Piece]], horizon: Horizon, most: Counts
) -> Iterator[Counts]:
    """The next counts and far ones, also along the early rows that have laws of their own. At each, the positions on
    both sides of every bound, and between those."""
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

    for at in unseen_counts(tuple(map(min, starts, most)), most, periods, steady, 0, horizon):
        yield from places(at)


def _sides(bounds: set[tuple[Subject, Bound]], at: Counts) -> list[bool]:
    """Of the bounds in these variables alone."""
    return [
        contains([bound], at)
        for subject, bound in bounds
        if subject.space.last_variable(bound) == len(at) - 1 and not any(bound.slopes[len(at) :])
    ]
