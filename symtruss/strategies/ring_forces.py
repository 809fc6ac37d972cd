"""The force in every bar of a ring and its reactions, from its difference equations."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import whole
from symtruss.algebra.kinks import are_alike
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.turns import with_angles_kept
from symtruss.checker.states import Law, State
from symtruss.checker.truss import Member
from symtruss.errors import InputError
from symtruss.induction.numeric_check import NumericCheck, check_forces_numerically
from symtruss.induction.outcome import Verified
from symtruss.induction.rings import at_trial, far_counts, ring_of, ring_standing, trial_of, validity_of
from symtruss.induction.validity import Validity
from symtruss.model.problem import Counts, Problem
from symtruss.model.structure import AXES
from symtruss.rings.classes import SolvedClass
from symtruss.rings.family import SolvedRing, explained
from symtruss.rings.results import axial_force, reaction
from symtruss.rings.stretches import Quantity, RunLaw, laws_along, with_phases
from symtruss.sampling.search import Search
from symtruss.statics.solution import SolvedStructure

Key = tuple[str, int, Counts]  # a quantity, the number of a rule, and the values of its indices


@dataclass(frozen=True)
class RingLaw:
    """This gives a quantity of some members of one rule, at the counts with these `residues` of the `period`."""

    quantity: str
    rule: int
    indices: tuple[Exact | None, ...]  # of its rule; None for the one that runs
    running: str | None  # the name of that one
    ends: tuple[Exact, ...]  # its first and last value
    step: int
    value: Exact
    residues: frozenset[int]
    period: int

    def values_at(self, counts: dict[str, int]) -> Iterator[tuple[Key, dict[str, int]]]:
        """Goes through its members in one structure, each with the values of the count and of the running index."""
        (count,) = counts.values()
        if count % self.period in self.residues:
            first, last = (whole(substituted(end, counts)) or 0 for end in self.ends or (0, 0))
            for index in range(first, last + 1, self.step):
                own = tuple(index if x is None else whole(substituted(x, counts)) or 0 for x in self.indices)
                yield (self.quantity, self.rule, own), counts | ({self.running: index} if self.running else {})


def ring_forces(problem: Problem, search: Search) -> tuple[list[RingLaw], Validity, Verified, list[NumericCheck]]:
    """Gives the laws, where they hold, where the structures stand, and the numeric checks. Raises NoLaw."""
    with explained(search.time_limit):
        ring, structures = ring_of(problem), ring_standing(problem)
        alike: dict[RingLaw, set[int]] = {}
        for each in (each for each in ring.classes if not each.is_mechanism):
            for law in each.read(lambda solved: list(_laws_of(problem, ring, solved))):
                alike.setdefault(law, set()).add(each.first % ring.attempt.period)
        laws = [replace(law, residues=frozenset(residues)) for law, residues in alike.items()]
        validity = validity_of(problem, structures, partial(_hold_at, problem, laws))
    numeric = []
    for at in far_counts(ring)[-2:]:
        members = ((law, *each) for law in laws for each in _some(list(law.values_at(problem.named(at)))))
        values = {key: with_angles_kept(law.value, named) for law, key, named in members}
        numeric.append(check_forces_numerically(problem, values, at))
    return laws, validity, structures, numeric


def _some(members: list[tuple[Key, dict[str, int]]]) -> list[tuple[Key, dict[str, int]]]:
    return [*members[:: len(members) // 4 + 1], *members[-1:]]


def _laws_of(problem: Problem, ring: SolvedRing, solved: SolvedClass) -> Iterator[RingLaw]:
    state, truss = solved.state, solved.state.truss
    quantities: list[tuple[str, list, Quantity]] = [("force", truss.bars, partial(axial_force, state))]
    beams = [part for part in truss.bars if part.beam]
    quantities += [(name, beams, partial(_moment, end)) for end, name in enumerate(("start moment", "end moment"))]
    quantities += [(name, truss.supports, partial(_reaction, axis)) for axis, name in enumerate(truss.axes)]
    for name, parts, quantity in quantities:
        for part in parts:
            yield from (_in_names(problem, ring, name, law, solved) for law in laws_along(state, part, quantity))


def _moment(end: int, law: Law, bar: Member) -> Exact:
    return State(law).moments(bar)[end]


def _reaction(axis: int, law: Law, support: Member) -> Exact | None:
    """Gives the reaction at a node to the first of its supports that holds this axis."""
    truss = law.truss
    supports = truss.supports_at(support.part.run.node(0, support.row))
    holding = (x.part for x in supports if any(truss.values.settled(each(x.row)[axis]) for each in x.part.vectors))
    return reaction(law, supports)[axis] if next(holding, None) is support.part else None


def _in_names(problem: Problem, ring: SolvedRing, quantity: str, law: RunLaw, solved: SolvedClass) -> RingLaw:
    run, values = law.part.run, solved.state.truss.values
    running = None if law.is_single else run.rule.indices[run.shorts.index(None)]
    value = with_phases(solved.state.axes.values, law)
    fixed = (short or (None if running else law.first) for short in run.shorts)
    indices = tuple(ring.in_names(values.exact(form)) if form else None for form in fixed)
    ends = tuple(ring.in_names(values.exact(x)) for x in (law.first, law.last) if x and running)
    named = ring.law(solved, value, *[running] if running else [])
    return RingLaw(quantity, law.part.number, indices, running, ends, law.step, named, frozenset(), ring.attempt.period)


def solved_values(problem: Problem, at: Counts) -> dict[Key, Exact]:
    """Solves one structure exactly at the trial values of the symbols, for all that the laws are about."""
    solved = SolvedStructure(at_trial(problem, trial_of(problem) | problem.named(at)).without_result(), exact=True)
    structure, found = solved.structure, dict[Key, Exact | None]()
    for member in structure.members:
        ends = structure.label(member.start), structure.label(member.end)
        found["force", *member.origin] = solved.forces[ends]
        if member.section.is_beam:
            found["start moment", *member.origin] = solved.moments[ends]
            found["end moment", *member.origin] = solved.moments[ends[::-1]]
    for support in structure.supports:
        # A direction that turns has no share along an axis at some nodes.
        held = dict.fromkeys(AXES[: structure.dimension], 0) | solved.reactions[structure.label(support.node)]
        found |= {(axis, *support.origin): x for axis, x in held.items()}
    if solved.undetermined:
        raise InputError(f"rigid members leave forces undetermined: {', '.join(solved.undetermined[:20])}")
    return {key: x or 0 for key, x in found.items()}


def _hold_at(problem: Problem, laws: list[RingLaw], at: Counts) -> bool:
    """Tells whether each bar has just one law at these counts, and whether all laws are right."""
    solved, trial = solved_values(problem, at), trial_of(problem)
    members = [(law, *each) for law in laws for each in law.values_at(problem.named(at))]
    keys = [key for _, key, _ in members]
    if len({*keys}) < len(keys) or {key for key in solved if key[0] == "force"} - {*keys}:
        return False
    try:
        forms = {law: substituted(law.value, trial) for law in laws}
        values = ((key, substituted(forms[law], named)) for law, key, named in members)
        return all(key in solved and are_alike(value, solved[key]) for key, value in values)
    except ZeroDivisionError:
        return False
