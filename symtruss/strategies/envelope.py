"""Finds the greatest and the least force in every bar over all positions of the load, from the laws of the forces."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import lcm
from time import monotonic

from symtruss.algebra.compounds import unbeaten
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import whole
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rational_function import symbol
from symtruss.errors import InputError, NoClosedFormError
from symtruss.induction.counts import Standing
from symtruss.induction.outcome import Evidence
from symtruss.laws.agreement import value_of
from symtruss.laws.search import Found, Members
from symtruss.laws.subject import Subject
from symtruss.model.problem import Problem
from symtruss.piecewise.patch import Patch, patches_of
from symtruss.piecewise.peaks import Form, Peak, Summit, summits_of
from symtruss.piecewise.region import Bound, Point
from symtruss.progress import stage
from symtruss.regions.margins import Horizon
from symtruss.regions.runs import runs_of
from symtruss.sampling.readings import FORCES
from symtruss.sampling.sampler import Sampler
from symtruss.sampling.search import Search
from symtruss.sequences.table import NoFit
from symtruss.strategies.forces import BarForces, derive_forces

SIDES = (1, -1)


@dataclass(frozen=True)
class Envelope:
    """For each run, these are the summits of its forces and those of their negatives, which give the least."""

    forces: BarForces
    summits: dict[Subject, list[list[Summit]]]


def derive_envelope(problem: Problem, search: Search) -> Envelope:
    """Gives the envelope as laws. If there are none and all counts are set, it goes bar by bar."""
    problem = problem.without_result()
    require_positions(problem)
    with suppress(*([] if problem.free else [NoClosedFormError])):
        forces = derive_forces(problem, search)
        with stage("the envelope"):
            return Envelope(forces, {subject: _of_run(subject, forces) for subject in forces.found.pieces})
    forces = derive_forces(problem, search, _all_solves)
    subjects = dict.fromkeys(subject for entries in forces.found.entries.values() for subject in entries)
    return Envelope(forces, {x: [list(_bar_by_bar(x, forces.found, side)) for side in SIDES] for x in subjects})


def require_positions(problem: Problem) -> None:
    """Raises InputError unless the load has a free position."""
    if problem.positions:
        return
    if problem.set_positions:
        raise InputError(f"an envelope is over the positions of the load, but {problem.set_positions[0].index} is set")
    raise InputError(
        f"an envelope is over the positions of the load, and the load '{problem.load}' uses none; declare one, as in "
        'positions = { k = "1..2*n-1" }, and put the load at a node such as L[k]'
    )


def _of_run(subject: Subject, forces: BarForces) -> list[list[Summit]]:
    problem = subject.problem
    axes, names = range(len(problem.free), len(problem.variables)), " and ".join(problem.positions)
    advice = f"set {' and '.join(problem.free)} to get it bar by bar"
    if forces.found.evidence.values is not None:
        raise NoClosedFormError(f"no envelope: the forces hold powers of a root; {advice}")
    try:
        forms = list(_forms(subject, forces.found))
        return [summits_of([(patch, side * form) for patch, form in forms], axes) for side in SIDES]
    except (NoFit, ZeroDivisionError):
        raise NoClosedFormError(
            f"no envelope: in {subject.describe()}, the worst {names} may lie inside a stretch of positions, at a "
            f"place that has no formula; {advice}"
        ) from None


def _forms(subject: Subject, found: Found) -> Iterator[Form]:
    """Goes through the closed forms of a run, each on just the positions that there are."""
    problem, space = subject.problem, subject.space
    limits: list[Bound] = []
    for name, extent in subject.runs.position_limits.items():  # an end such as n//2 lies between two brackets
        for side, ends in zip((1, -1), extent):
            bounds = [space.bound(side * (symbol(name) - end)) for end in ends]
            if len(ends) > 1 and all(bounds):
                limits.append(max(filter(None, bounds), key=lambda bound: bound.offset))
    steps = [whole(problem.value(each.step)) for each in problem.positions.values()]
    if None in steps:
        raise NoFit(0)
    periods = [lcm(*filter(None, steps))] * len(problem.variables) + [1] * len(subject.limits)
    for piece in found.pieces[subject]:
        for patch, form in patches_of(piece, space, subject.given.union(limits)):
            yield from ((part, form) for part in patch.classes(periods) if _is_on_steps(part.residues, problem))


def _is_on_steps(residues: Point, problem: Problem) -> bool:
    """Tells whether the positions of a class are among those that the steps of their ranges reach."""
    ranges = ((residues[k], problem.choices(residues[:k])) for k in range(len(problem.free), len(problem.variables)))
    return not any((position - each.start) % each.step for position, each in ranges)


def _all_solves(sampler: Sampler, bare: Standing, horizon: Horizon) -> Found:
    problem = sampler.task.problem
    places, members = list(problem.places(())), Members(runs_of(problem))
    with sampler.reading(FORCES) as forces:
        solves = forces.require(places, monotonic() + sampler.search.time_limit)
    return Found({}, {at: members.read(at, x or []) for at, x in zip(places, solves)}, Evidence(places, []))


def _bar_by_bar(subject: Subject, found: Found, side: int) -> Iterator[Summit]:
    by_bar: dict[Point, dict[Exact, Peak]] = {}
    for at, entries in found.entries.items():
        for indices, entry in entries.get(subject, {}).items():
            value = side * value_of(entry)
            by_bar.setdefault(indices, {}).setdefault(as_radicals(value), Peak(value, at))
    space = subject.space
    whole_space = Patch(space, frozenset(), (1,) * len(space.names), (0,) * len(space.names))
    for indices, peaks in by_bar.items():
        margins = (way * (symbol(name) - index) for name, index in zip(subject.limits, indices) for way in SIDES)
        patch = replace(whole_space, region=frozenset(filter(None, map(space.bound, margins))))
        yield Summit(patch, tuple(peaks[value] for value in unbeaten(peaks, 1)))
