"""Finds the least cost of all cases by branch and bound, as in Hansen, "Global optimization using interval analysis".

A box is dropped once its bounds show that it breaks a constraint throughout, or holds nothing better than the best
design so far. The others are cut. When none is left, that design is the best of the whole range.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from heapq import heappop, heappush
from time import monotonic

import numpy as np
from flint import arb
from numpy.typing import NDArray

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, sign, symbols_in
from symtruss.algebra.kinks import alternatives
from symtruss.design.sizing.cases import Case, describe
from symtruss.design.sizing.constraints import Constraint
from symtruss.design.sizing.intervals import Array, Bounds, Boxes, Interval, corners_of
from symtruss.design.sizing.local import Program, lagrangian, local_optimum
from symtruss.errors import InputError, LimitError
from symtruss.sampling.search import Search

MOST_DIGITS, FEWEST_DIGITS = 10, 4  # to which no other design is better; a long level valley allows only few
MOST_BOXES = 20_000
BATCH = 256  # boxes that NumPy bounds about as quickly as one
NARROWEST = 1e-13
POLISHED_EVERY = 3  # rounds of a case
BITS = 2000


@dataclass(frozen=True)
class Lead:
    """This is the best design so far."""

    case: Case
    program: Program
    point: Array
    cost: float
    noise: float = 0  # what rounding may leave of a cost of zero
    digits: int = MOST_DIGITS

    def bar(self, digits: int) -> float:
        """Gives the cost that another design must be below to count as better."""
        return self.cost - abs(self.cost) * 10.0**-digits - self.noise


def least_cost(cases: Sequence[Case], constraints: Sequence[Constraint], search: Search) -> Lead | None:
    """Gives the best design, or None if none meets the constraints."""
    frontiers = _frontiers(cases, constraints)
    if not cases[0].box:
        return _among_numbers(frontiers, arb.pos_inf())
    branching = _Branching(frontiers, search, np.inf)
    while branching.advance():
        continue
    branching.require_settled()
    return branching.lead and replace(branching.lead, digits=branching.digits)


def has_design(
    cases: Sequence[Case], constraints: Sequence[Constraint | None], search: Search, to_beat: Lead | None = None
) -> bool:
    """Tells whether any design meets the constraints that are not None, and is clearly better than one `to_beat`."""
    frontiers = _frontiers(cases, constraints)
    if not cases[0].box:
        return bool(_among_numbers(frontiers, enclose(to_beat.case.cost, {}, BITS) if to_beat else arb.pos_inf()))
    branching = _Branching(frontiers, search, to_beat.bar(min(to_beat.digits, 6)) if to_beat else np.inf)
    while not branching.lead and branching.advance():
        continue
    return branching.lead is not None


def _frontiers(cases: Sequence[Case], constraints: Sequence[Constraint | None]) -> list[_Frontier]:
    return [_Frontier(case, x) for case in cases if (x := _open_excesses(case, constraints)) is not None]


def _open_excesses(case: Case, constraints: Sequence[Constraint | None]) -> list[Exact] | None:
    """Gives the excesses that hold a dimension, or None if one of the others rules the case out."""
    found = []
    for number, excess in enumerate(case.excesses):
        constraint = constraints[number] if number < len(constraints) else None
        if constraint is None and number < len(constraints):
            continue
        if symbols_in(excess):
            found.append(excess)
            continue
        ball = enclose(excess, {}, BITS)
        if not ball.is_finite() or ball > 0 or (constraint and constraint.is_strict and not ball < 0):
            return None
    return found


def _among_numbers(frontiers: list[_Frontier], least: arb) -> Lead | None:
    """Finds the least cost below a given one, without doubles. Of equal ones the first wins."""
    best = None
    for frontier in frontiers:
        if (cost := enclose(frontier.case.cost, {}, BITS)) < least:
            best, least = frontier, cost
    return None if best is None else Lead(best.case, best.program, np.zeros(0), float(least))


class _Frontier:
    """These are the boxes of one case that may still hold a better design."""

    def __init__(self, case: Case, excesses: list[Exact]) -> None:
        self.case, self.excesses = case, excesses
        self.low, self.high = corners_of(case.box)
        parts = [part for excess in excesses for part in alternatives(excess, sign)]
        self.program = Program(list(case.box), self.low[:, 0], self.high[:, 0], alternatives(case.cost, sign), parts)
        self.lagrangian: list[tuple[Exact, float]] = []
        self.floors = np.array([-np.inf])  # the least cost that each box may hold
        self.stakes = np.ones_like(self.low)  # how much each dimension of each box adds to the doubt
        self.rounds = 0

    def keep(self, kept: NDArray[np.bool_]) -> None:
        self.low, self.high, self.stakes = (x[:, kept] for x in (self.low, self.high, self.stakes))
        self.floors = self.floors[kept]

    @property
    def widths(self) -> Array:
        """Gives the width of each box along each dimension, relative to where it lies."""
        units = np.maximum(self.high, 1e-6 * self.program.high[:, None] * (self.program.low[:, None] == 0))
        return (self.high - self.low) / units

    def cut(self) -> None:
        """Cuts each box across the dimension that has most at stake. One that spans decades is cut by ratios."""
        widths = self.widths
        axes = np.argmax((self.stakes + 1e-9 * widths) * (widths > NARROWEST), axis=0)
        parts, boxes = int(np.clip(BATCH // len(axes), 2, 16)), np.arange(len(axes))
        first, last, shares = self.low[axes, boxes], self.high[axes, boxes], np.linspace(0, 1, parts + 1)[:, None]
        is_wide = (first > 0) & (last > 100 * first)
        marks = np.where(
            is_wide, first * (last / np.where(is_wide, first, 1)) ** shares, first + (last - first) * shares
        )
        marks[0], marks[-1] = first, last
        self.low, self.high = np.tile(self.low, parts), np.tile(self.high, parts)
        places = np.tile(axes, parts), np.arange(parts * len(axes))
        self.low[places], self.high[places] = marks[:-1].ravel(), marks[1:].ravel()

    def bound(self) -> Array:
        """Finds the floor of each box. Of the middles that break the constraints least, it gives the cheapest."""
        middles, count = (self.low + self.high) / 2, self.low.shape[1]
        corners = np.hstack([self.low, middles]), np.hstack([self.high, middles])
        boxes, unclipped = Boxes(self.program.names, *corners, self.case.barriers), Boxes(self.program.names, *corners)
        reach = Interval.rounded(self.low - middles, self.high - middles)

        def floor(bounds: Bounds) -> Array:
            """Takes the better of the plain bound and that by the mean value theorem."""
            rises = bounds.slopes[:, :count] * reach
            by_slopes = reduce(Interval.__add__, (rises[k] for k in range(len(middles))), bounds.value[count:])
            return np.fmax(bounds.value.low[:count], by_slopes.low)

        def shares(bounds: Bounds) -> Array:
            changes = bounds.slopes[:, :count].size().high * (self.high - self.low)
            is_bounded = np.isfinite(changes).all(axis=0)
            changes = np.where(is_bounded, changes, (changes > 0) * self.widths)
            return np.nan_to_num(changes / changes.sum(axis=0))

        cost, breach = boxes.bounds(self.case.cost), np.zeros(count)
        self.floors, self.stakes = floor(cost), shares(cost)
        if self.lagrangian:
            weighted = (boxes.bounds(value).times(weight) for value, weight in self.lagrangian)
            self.floors = np.fmax(self.floors, floor(reduce(Bounds.__add__, weighted)))
        for excess in ((unclipped if -x in self.case.barriers else boxes).bounds(x) for x in self.excesses):
            self.floors[floor(excess) > 0] = np.inf
            self.stakes += shares(excess) * (excess.value.high[:count] > 0)
            breach += np.maximum(excess.value.high[count:], 0)
        return middles[:, np.lexsort((cost.value.high[count:], breach, self.floors == np.inf))[0]]


class _Branching:
    """This always works on the case with the lowest floor, so that poor cases are hardly looked at."""

    def __init__(self, frontiers: list[_Frontier], search: Search, ceiling: float) -> None:
        """Only designs that cost less than the `ceiling` count."""
        self.frontiers, self.search, self.ceiling = frontiers, search, ceiling
        self.lead: Lead | None = None
        self.digits, self.deadline = MOST_DIGITS, monotonic() + search.time_limit
        self.waiting = [(-np.inf, number) for number in range(len(frontiers))]  # a heap
        self.specks: list[tuple[float, Case, Array]] = []  # boxes too small to cut, with their floors

    @property
    def bar(self) -> float:
        return self.lead.bar(self.digits) if self.lead else self.ceiling

    def advance(self) -> bool:
        """Takes one case through one round, and tells whether there was any left."""
        if not self.waiting or self.waiting[0][0] >= self.bar:
            return False
        if monotonic() > self.deadline:
            if not self.lead or self.digits == FEWEST_DIGITS or self.waiting[0][0] < self.lead.bar(FEWEST_DIGITS):
                raise self.search.overdue()
            self.digits -= 1  # until it is as many as have been shown
            return True
        frontier = self.frontiers[number := heappop(self.waiting)[1]]
        with np.errstate(all="ignore"):
            self._round(frontier)
        if len(frontier.floors):
            heappush(self.waiting, (frontier.floors.min(), number))
        return True

    def _round(self, frontier: _Frontier) -> None:
        frontier.keep(frontier.floors < self.bar)
        while len(frontier.floors) > MOST_BOXES:
            if self.digits == FEWEST_DIGITS:
                raise LimitError("too many designs are about equally good to single one out; narrow the ranges")
            self.digits -= 1
            frontier.keep(frontier.floors < self.bar)
        if not len(frontier.floors):
            return
        frontier.cut()
        promising = frontier.bound()
        frontier.rounds += 1
        if frontier.floors.min() < self.bar:
            self._offer(frontier, promising)
        if frontier.rounds % POLISHED_EVERY == 0 and frontier.floors.min() < self.bar:
            polished = local_optimum(frontier.program, promising)
            if self._offer(frontier, polished) or not frontier.lagrangian:
                frontier.lagrangian = lagrangian(frontier.program, polished)
        is_speck = (frontier.widths <= NARROWEST).all(axis=0)
        if is_speck.any():
            lowest = np.argmin(np.where(is_speck, frontier.floors, np.inf))
            self.specks.append((frontier.floors[lowest], frontier.case, frontier.low[:, lowest]))
        frontier.keep((frontier.floors < self.bar) & ~is_speck)

    def _offer(self, frontier: _Frontier, point: Array) -> bool:
        """Takes a point as the lead if it meets the constraints and costs less, and tells whether it did."""
        (cost,), (scale,) = frontier.program.scaled(point, [frontier.case.cost])
        is_rival = self.lead is not None and self.lead.case is not frontier.case
        bar = self.ceiling if self.lead is None else self.lead.bar(MOST_DIGITS + 1) if is_rival else self.lead.cost
        if not (np.isfinite(cost) and cost < bar and frontier.program.admits(point)):
            return False
        vanishes = 0 <= cost < 1e-12 * scale
        self.lead = Lead(frontier.case, frontier.program, point, cost, 1e-12 * scale if vanishes else 0)
        return True

    def require_settled(self) -> None:
        """Raises InputError if the lead is drawn to a point that could not be judged, such as a pole."""
        lead = self.lead
        for floor, case, point in self.specks if lead else ():
            is_near = lead and case is lead.case and np.all(abs(point - lead.point) <= 1e-6 * lead.program.units(point))
            if lead and is_near and floor < lead.bar(FEWEST_DIGITS):
                raise no_best(case, point, "where it or a constraint has no value")


def no_best(case: Case, point: Sequence[float] | Array, why: str) -> InputError:
    """Makes the error for a result that keeps improving towards a design which is none."""
    places = [describe(case.choice)] if case.choice else []
    places += [f"{name} = {value:.6g}" for name, value in zip(case.box, point)]
    return InputError(f"there is no best design: the result keeps improving towards {', '.join(places)}, {why}")
