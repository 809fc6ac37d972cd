"""Writes an envelope as the rows of a table, and checks those against the solves at every position."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice, product
from math import lcm
from typing import NamedTuple

from flint import arb

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, whole
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import monomials
from symtruss.algebra.rewriting import are_equal, substituted
from symtruss.errors import MismatchError
from symtruss.induction.numeric_check import trial_values
from symtruss.laws.agreement import value_of
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.notation.evaluation import Evaluation
from symtruss.notation.force_table import ForceTable, Row, place_in_file
from symtruss.notation.names import IndexedLengths, length_names, name_lengths, root_names, taken_names
from symtruss.notation.orientation import oriented
from symtruss.notation.periodic import in_classes
from symtruss.notation.places import joints_of, region_tree
from symtruss.notation.roots import Roots
from symtruss.notation.spelling import spell, spell_index
from symtruss.notation.tree import TRUE, Cases, Name, Node, Relation, all_of, call, over
from symtruss.piecewise.patch import Patch
from symtruss.piecewise.peaks import Peak
from symtruss.piecewise.region import Point
from symtruss.strategies.envelope import SIDES, Envelope

CHECKED = 7  # counts, from the least on, at which the rows are read back
MOST_CHECKED = 4000  # forces at one of them, over all positions


class Extreme(NamedTuple):
    """This is the greatest or the least force: one of these values, each with the positions that give it."""

    side: int
    values: tuple[Node, ...]
    places: tuple[tuple[Node, ...], ...]

    @property
    def value(self) -> Node:
        """Gives it as one formula."""
        return call("max" if self.side > 0 else "min", *self.values) if self.values[1:] else self.values[0]

    def position(self, number: int) -> Node:
        """Gives one of its positions as one formula."""
        if len({place[number] for place in self.places}) == 1:
            return self.places[0][number]
        relation, values = ">=" if self.side > 0 else "<=", self.values
        tests = [all_of(*(Relation(x, relation, y) for y in values[k + 1 :])) for k, x in enumerate(values)]
        return Cases(tuple(place[number] for place in self.places), tuple(tests))


@dataclass(frozen=True)
class EnvelopeRow(Row):
    """Its own value is the greatest."""

    greatest: Extreme
    least: Extreme


@dataclass(frozen=True)
class _Draft:
    subject: Subject
    patch: Patch
    classes: list[Point]  # in which it holds, by the periods of the patch
    peaks: list[tuple[Peak, ...]]  # for each side
    pinned: dict[str, Exact]  # the indices that the patch fixes
    example: Point


def envelope_table(envelope: Envelope) -> tuple[ForceTable, list[EnvelopeRow]]:
    """Gives the rows, with the table that holds their names. Raises MismatchError if they differ from the solves."""
    problem = envelope.forces.problem
    drafts = [x for subject in sorted(envelope.summits, key=place_in_file) for x in _drafts(subject, envelope)]
    indices = {name for draft in drafts if draft.subject.run for name in draft.subject.run.names}
    lengths = name_lengths(problem, (x.value for draft in drafts for peaks in draft.peaks for x in peaks), indices)
    taken = taken_names(problem) | indices | lengths.definitions().keys()
    indexed, roots = IndexedLengths(length_names(taken)), Roots(root_names(taken))
    rows: dict[Subject, list[tuple[_Draft, EnvelopeRow]]] = {}
    for draft in drafts:
        subject, space, run = draft.subject, draft.subject.space, draft.subject.run
        assert run is not None  # every force belongs to a run
        fixed, example = {**run.unrolled, **draft.pinned}, space.named(draft.example)
        free, extremes = tuple(name for name in run.names if name not in fixed), []
        roots.example = example
        for side, peaks in zip(SIDES, draft.peaks):
            trees = (roots.spell(lengths.applied(side * x.value), space.names) for x in peaks)
            values = tuple(oriented(indexed.applied(tree, list(map(Name, free))), example) for tree in trees)
            extremes.append(Extreme(side, values, tuple(tuple(_position(x, space.names) for x in y.at) for y in peaks)))
        place = subject.quantity, run.group or "", joints_of(problem, run, fixed), free, _where(draft)
        rows.setdefault(subject, []).append((draft, EnvelopeRow(*place, extremes[0].value, *extremes)))
    named = {name: spell(value, problem.variables) for name, value in lengths.definitions().items()}
    listed = [row for each in rows.values() for _, row in each]
    table = ForceTable([*listed], named | indexed.definitions() | roots.definitions())
    counts = dict.fromkeys(at[: len(problem.free)] for at in envelope.forces.found.evidence.fitted)
    for at in islice(counts, CHECKED):
        _read_back(rows, table, envelope, at)
    return table, listed


def _position(value: Exact, order: tuple[str, ...]) -> Node:
    """Writes a position as an index is written, over one denominator: (i - 1)/2."""
    below = lcm(*(int(c.q) for _, c in monomials(value)))
    return spell_index(value, order) if below == 1 else over(spell_index(value * below, order), spell(below))


def _drafts(subject: Subject, envelope: Envelope) -> list[_Draft]:
    """Lays the greatest over the least, and joins the classes of residues that have all else in common."""
    fitted, counts = envelope.forces.found.evidence.fitted, len(subject.problem.free)
    points = subject.points(fitted[-1], envelope.forces.found.entries[fitted[-1]].get(subject, ()))
    pairs = list(product(*envelope.summits[subject]))
    periods = [lcm(*column) for column in zip(*(summit.patch.periods for pair in pairs for summit in pair))]
    alike: dict[tuple[object, ...], _Draft] = {}
    for greatest, least in pairs:
        for patch in (x for shared in greatest.patch.shared_with(least.patch) for x in shared.classes(periods)):
            inside = [point for point in points if patch.contains(point)]
            draft = _draft(subject, patch.simplified(), [greatest.peaks, least.peaks], inside or points)
            key = draft.patch.region, *draft.peaks, *draft.pinned.items()
            alike.setdefault(key, draft).classes.append(patch.residues)
    is_late = {id(x): not x.patch.contains(x.example) for x in alike.values()}
    return sorted(alike.values(), key=lambda x: (is_late[id(x)], x.example[len(fitted[-1]) :], x.example[:counts]))


def _draft(subject: Subject, patch: Patch, peaks: list[tuple[Peak, ...]], points: list[Point]) -> _Draft:
    space = subject.space
    pinned = {name: x for name, x in patch.pins.items() if name in subject.limits}
    if any(p > 1 for p in patch.periods) or any(
        whole(substituted(x, space.named(points[0]))) is None for x in pinned.values()
    ):
        pinned = {}
    known = pinned | {name: x for name, x in patch.pins.items() if name in subject.problem.free}
    settled = [
        tuple(Peak(as_opaque(substituted(x.value, known)), tuple(substituted(y, known) for y in x.at)) for x in each)
        for each in peaks
    ]
    return _Draft(subject, patch, [], settled, pinned, points[len(points) // 3])


def _where(draft: _Draft) -> Node:
    space, patch, counts = draft.subject.space, draft.patch, len(draft.subject.problem.free)
    bounds = (space.bound(substituted(space.margin(x), draft.pinned)) for x in patch.region)
    given = frozenset(x for x in draft.subject.given if space.last_variable(x) < counts)
    classes = in_classes(space.names, patch.periods, draft.classes) if any(p > 1 for p in patch.periods) else TRUE
    return all_of(region_tree(frozenset(filter(None, bounds)), space, given), classes)


def _read_back(
    rows: dict[Subject, list[tuple[_Draft, EnvelopeRow]]], table: ForceTable, envelope: Envelope, counts: Counts
) -> None:
    """Each bar must have one row. Its positions must give its values exactly, and no other position more or less."""
    problem, found = envelope.forces.problem, envelope.forces.found
    solves = {at: x for at, x in found.entries.items() if at[: len(counts)] == counts}
    if len(solves) * sum(map(len, next(iter(solves.values())).values())) > MOST_CHECKED:
        return
    trial, numbers = envelope.forces.numeric[0].values or next(trial_values(problem)), dict[Exact, arb]()

    def number(value: Exact) -> arb:
        if value not in numbers:
            numbers[value] = enclose(value, trial)
        return numbers[value]

    for subject, bars in next(iter(solves.values())).items():
        for indices in bars:
            forces = {at[len(counts) :]: value_of(entries[subject][indices]) for at, entries in solves.items()}
            named = problem.named(counts) | dict(zip(subject.limits, indices))
            read = Evaluation(named, table.definitions)
            own = [
                row
                for draft, row in rows.get(subject, ())
                if all(substituted(x, named) == named[name] for name, x in draft.pinned.items())
                and read.holds(row.where)
            ]
            if len(own) != 1 or not all(_is_right(x, read, forces, number) for x in (own[0].greatest, own[0].least)):
                raise MismatchError(f"the envelope of {subject.describe()} differs from the solves, so it is withheld")


def _is_right(extreme: Extreme, read: Evaluation, forces: dict[Counts, Exact], number: Callable[[Exact], arb]) -> bool:
    reached = [forces.get(tuple(whole(read.value(x)) or 0 for x in place)) for place in extreme.places]
    if not all(x is not None and are_equal(read.value(tree), x) for tree, x in zip(extreme.values, reached)):
        return False
    peaks = [extreme.side * number(x or 0) for x in reached]
    return not any(all(extreme.side * number(force) > peak for peak in peaks) for force in forces.values())
