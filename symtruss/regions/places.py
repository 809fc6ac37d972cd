"""Follows the places inside members as the counts grow. A place may leave its member, or pass another, at any count."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, product

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.signs import sign_from
from symtruss.model.places import Places, plainest
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Peak
from symtruss.model.rules import Rules
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.sequences.table import NoFit, fit_table

PROBES = (1, 14, 10, 8)  # structures along each count, by the number of counts
POSITIONS, MOST_POSITIONS = 6, 2000  # that are looked at in each structure, and among which they are drawn


def with_places(problem: Problem, horizon: Horizon) -> Horizon:
    """Adds the conditions that keep each place in its member, and moves the horizon past any change in their order.

    The distances are fitted as laws in the counts, from structures just past the horizon. Raises NoLaw if they have
    none.
    """
    if problem.kind is Peak and problem.free:
        raise NoLaw("an extreme along the members may move at any count, so it is given for set counts only")
    if not _has_places(problem):
        return horizon
    first = [n + 2 for n in horizon.counts]
    stops = horizon.clipped([n + PROBES[len(first)] for n in first], spare=2)
    table = {at: _places_at(problem, at) for at in product(*map(range, first, stops))}
    assumed_at_first = _assumed_at_first(problem)
    least = problem.named(problem.least)

    ranges = _laws(table, lambda places: places.ranges, problem)
    ranges = [plainest(x) for x in ranges if x and sign_from(x, least, weakly=True) != 1]
    jumps = _laws(table, lambda places: places.jumps, problem)
    jumps = [plainest(x) for x in jumps if x and not sign_from(x, least)]
    if not any(symbols_in(x) & least.keys() for x in ranges):
        ranges += assumed_at_first
    conditions = (*horizon.conditions, *ranges, *(x * x for x in jumps))  # a positive square says that x is not zero
    horizon = horizon.beyond(_laws(table, lambda places: places.orders, problem), switches=True)
    return replace(horizon, conditions=tuple(dict.fromkeys(conditions)), inclusive=frozenset(ranges))


def _assumed_at_first(problem: Problem) -> list[Exact]:
    """Lists what the two smallest structures assume of their places, which larger ones may not show."""
    if not problem.free:
        return []
    least = problem.posed_from(problem.least)
    both = _places_at(problem, least) + _places_at(problem, tuple(n + 1 for n in least))
    return [x for places in both for x in places.assumed]


def _has_places(problem: Problem) -> bool:
    if not isinstance(plan := problem.family.plan, Rules):
        structures = (problem.build(tuple(n + step for n in problem.least)) for step in (0, 3))
        return bool(problem.load or problem.result) and any(structure.places for structure in structures)
    rules = plan.in_use(problem.load, problem.result)
    given = [getattr(rule, "values", {}) for rule in rules]
    has_places = any(keys.keys() & {"at", "between"} or keys.get("axes") == "projected" for keys in given)
    return has_places or any(rule.distance for rule in plan.bars)


def _places_at(problem: Problem, counts: Counts) -> list[Places]:
    """Builds the structure at these counts for a spread of its positions, and lists the places of each."""
    positions = list(islice(problem.places(counts), MOST_POSITIONS))
    if problem.free and positions:
        positions = sorted({*positions[:: len(positions) // POSITIONS + 1], positions[-1]})
    return [problem.build(at).places for at in positions]


def _laws(
    table: dict[Counts, list[Places]], pick: Callable[[Places], Iterable[Exact]], problem: Problem
) -> list[Exact]:
    """Gives the laws of the distances that `pick` takes. Values that keep coming back are taken as they are."""
    rows = [list(dict.fromkeys(chain.from_iterable(map(pick, each)))) for each in table.values()]
    known = dict.fromkeys(x for row in rows[: (len(rows) + 1) // 2] for x in row)
    if all(x in known for row in rows for x in row):
        return list(known)
    if len({len(row) for row in rows}) == 1:
        columns = (dict(zip(table, map(as_opaque, column))) for column in zip(*rows))
        with suppress(NoFit):
            found = [fit_table(column, problem.free, min(table), 1) for column in columns]
            return [as_radicals(form) for law in found for form in law.branches.values()]
    raise NoLaw("the places inside members follow no law in the counts; give them as shares of a length")
