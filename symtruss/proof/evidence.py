"""Gathers what a certificate offers in support of its claims.

The laws of a state of forces are fitted once. When the checker has accepted them they stay with the structures, and
serve every other question that needs the same state, such as another result under the same load.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import collected_by
from symtruss.induction.validity import Validity
from symtruss.induction.varying_lengths import redundants_multiply, varying_lengths
from symtruss.language.ranges import Range
from symtruss.model.problem import Counts, Problem
from symtruss.proof.anchors import Anchors
from symtruss.proof.laws import ORDER, Laws, Written
from symtruss.proof.states import State, loaded_state, mass_states, unit_state, with_states
from symtruss.proof.superposition import parted, superposed
from symtruss.proof.velocities import velocities_on
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import NoLaw, TooManyRoots
from symtruss.regions.runs import RuleRuns
from symtruss.sampling.reading import Reading
from symtruss.sampling.sampler import Sampler
from symtruss.sampling.states import (
    BALANCING,
    DISPLACEMENTS,
    FOLLOWING,
    MOST_SELF_STRESSES,
    PINNING,
    SELF_STRESS,
    STATE,
    TRUE_FORCES,
    VELOCITIES,
    WITH_SELF_STRESSES,
    is_mark,
    mark,
)

if TYPE_CHECKING:
    from symtruss.proof.chains import ChainLaws

Support = dict[str, Any]  # some keys of a certificate's `proof`
EMPTY: Support = {
    key: [] for key in ("loaded", "unit", "displacements", "masses", "self_stresses", "anchors", "order", "velocities")
}
SELF_STRESSES = "self-stresses"


def known_laws(problem: Problem) -> Support:
    """Gives the laws that stay with the structures of a problem, by the signature of their state."""
    return problem.bare().found("known laws", dict)


class Evidence:
    """The laws for one certificate. Its methods raise NoLaw."""

    def __init__(self, sampler: Sampler, validity: Validity, stack: ExitStack, needs_anchors: bool = True) -> None:
        """Further samplers are closed by the `stack`. Without `needs_anchors`, the mechanisms are proved already."""
        self.sampler, self.validity, self.stack, self.problem = sampler, validity, stack, sampler.task.problem
        self.loaded, self.unit = loaded_state(self.problem), unit_state(self.problem)
        self.steady, self.moving = parted(self.problem, self.loaded)
        self.anchors, self.needs_anchors = Anchors(self.problem), needs_anchors
        self.fits: dict[tuple[Reading, tuple[State, ...]], Laws] = {}
        self.chain: ChainLaws | None = None
        self.fitted_together: dict[State, tuple[Laws, int]] = {}  # the laws that hold a state, and its place in them
        # Laws in positions hold the ranges of this question's own, so they serve no other.
        self.is_placed = bool(self.problem.positions or self.problem.set_positions)
        self.accepted: Support = {} if self.is_placed else known_laws(self.problem)
        self.offered: Support = {}  # by the same keys
        self.has_borrowed = False

    def keep(self) -> None:
        """Leaves the laws that were last offered to other questions, now that the checker has accepted them."""
        self.accepted.update(self.offered)

    def learn(self, counts: Counts) -> bool:
        """Mends the laws after an objection at these counts, and tells whether they will be different."""
        searches = [laws.search for laws in self.fits.values()]
        learned = [search.learn(counts) for search in searches]
        if self.chain:
            learned.append(self.chain.learn(counts))
        if not any(learned) and self.has_borrowed:  # another formula may have started later than this one
            self.accepted, self.has_borrowed = {}, False
            return True
        if not any(learned):
            learned = [search.list_whole(counts) for search in searches]
        return any(learned)

    def of_formula(self) -> Support:
        """Gives the states of forces that show the formula."""
        if self.problem.rules.has_beams or self._has_many_redundants():
            key = f"true {self.loaded.signature}"
            self.offered[key] = self._borrowed(key) or self._true_state()
            return self.offered[key] | {"order": self._order()}  # it shows that rigid members have but one force each
        own = [self.steady, *([self.unit] if self.unit else [])]
        self.offered[SELF_STRESSES] = self._self_stresses([x for x in own if x.signature not in self.accepted])
        loaded, *unit = self._forces(own)
        if self.moving:
            moving = self._forces([each.state for each in self.moving])
            loaded = superposed(self.problem, loaded, list(zip(self.moving, moving)))
        return {
            "loaded": loaded,
            "unit": unit[0] if unit else [],
            "self_stresses": self.offered[SELF_STRESSES],
            "masses": [{"forces": [x for each in self._forces(runs) for x in each]} for runs in self._masses],
        }

    def of_mechanisms(self) -> Support:
        """Gives the velocities of the mechanisms, and the order and anchors by which all other structures stand."""
        anchors = self.anchors.of(self._laws(PINNING))
        forces = self._forces([state for _, state in anchors])
        return {
            "anchors": [{"load": load, "forces": each} for (load, _), each in zip(anchors, forces)],
            "order": self._order(),
            "velocities": self._velocities(),
        }

    def _velocities(self) -> Written:
        """Takes those of late mechanisms from structures that stand, and fits the others where they occur."""
        mechanisms, late = self.validity.mechanisms, {}
        if any(locus.is_late(self.problem.named(self.problem.least)) for locus in mechanisms.loci):
            with suppress(NoLaw):
                late = {locus: velocities_on(locus, self._laws(FOLLOWING)) for locus in mechanisms.loci}
        found = [piece for pieces in late.values() for piece in pieces]
        others = replace(mechanisms, loci=tuple(locus for locus in mechanisms.loci if not late.get(locus)))
        if others.occur:
            motions = self._laws(VELOCITIES, validity=replace(self.validity, mechanisms=others))
            found += motions.written(motions.pieces())
        return found

    def _borrowed(self, key: str) -> Any:
        self.has_borrowed |= key in self.accepted
        return self.accepted.get(key)

    def _order(self) -> Written:
        if not self.needs_anchors and "order" in self.accepted:
            return self._borrowed("order")
        pinning = self._laws(PINNING)
        self.offered["order"] = pinning.written(pinning.pieces(ORDER))
        return self.offered["order"]

    @property
    def _bare_runs(self) -> RuleRuns:
        bare = self.problem.bare()
        return bare.found("runs of the rules", lambda: RuleRuns(bare))

    @cached_property
    def _masses(self) -> list[list[State]]:
        return mass_states(self.problem)

    def _laws(self, reading: Reading, states: Sequence[State] = (), validity: Validity | None = None) -> Laws:
        if (key := (reading, tuple(states))) not in self.fits:
            runs = RuleRuns(with_states(self.problem, states)) if states else self._bare_runs
            sampler = self.stack.enter_context(self.sampler.reading(reading, runs.problem))
            if reading in (TRUE_FORCES, DISPLACEMENTS):  # they hold lengths, which may change with the counts
                sampler.use_roots(varying_lengths(self.problem.bare(), horizon_of(self.problem))[0])
            self.fits[key] = Laws(sampler, validity or self.validity, runs)
        return self.fits[key]

    def _self_stresses(self, missing: list[State]) -> list[Support]:
        """Gives the states of self-stress. The missing states are fitted along with them, which spares half the work.

        In a grid, or with a long period, several states would together have such degrees or so many classes that each
        is quicker alone.
        """
        known = self._borrowed(SELF_STRESSES)
        states = missing[:1] if known is not None else missing[:1] or [self.steady]
        if not any(run.indices[1:] for run in self._bare_runs.all) and horizon_of(self.problem).period <= 2:
            anchors = self.anchors.of(self._laws(PINNING)) if self.needs_anchors and not self.is_placed else []
            states += [*missing[1:], *(state for _, state in anchors if not state.positions)]
        if not states:
            return known
        laws = self._laws(WITH_SELF_STRESSES if known is None else BALANCING, states)
        self.fitted_together = {state: (laws, number) for number, state in enumerate(states)}
        if known is not None:
            return known
        stresses = (_share(laws, mark(SELF_STRESS, k)) for k in range(MOST_SELF_STRESSES))
        return [{"forces": each} for each in stresses if each]

    def _forces(self, states: Sequence[State]) -> list[Written]:
        """Gives forces that balance each state. Those that move over the same positions are fitted as one."""
        missing = [state for state in states if state.signature not in self.accepted]
        alike: dict[tuple[Range, ...], list[State]] = {}
        for state in missing:
            if state not in self.fitted_together:
                alike.setdefault(state.positions, []).append(state)
        fits = {x: (self._laws(BALANCING, each), k) for each in alike.values() for k, x in enumerate(each)}
        for state in missing:
            laws, number = fits.get(state) or self.fitted_together[state]
            self.offered[state.signature] = _share(laws, mark(STATE, number), state.indices, state.shorts)
        return [self.offered[x.signature] if x in missing else self._borrowed(x.signature) for x in states]

    def _true_state(self) -> Support:
        """Gives forces with their displacements: from the equations of the cells of a chain, and otherwise fitted."""
        if self.problem.part or self.problem.kind.is_frequency:
            return {}  # the checker says why
        if horizon_of(self.problem).ratios:
            raise NoLaw("with beams or many redundants, proofs do not cover sections or loads that grow geometrically")
        if self.problem.free and redundants_multiply(self.problem, horizon_of(self.problem)):
            from symtruss.proof.chains import ChainLaws

            try:
                self.chain = self.chain or ChainLaws(self.sampler, self.validity, self.stack)
                return self.chain.evidence()
            except TooManyRoots:
                raise
            except NoLaw:
                self.chain = None
                if not self._has_local_redundants():
                    raise
        forces, moves = (self._laws(reading, [self.loaded]) for reading in (TRUE_FORCES, DISPLACEMENTS))
        return {"loaded": _share(forces, mark(STATE, 0)), "displacements": _share(moves, mark(STATE, 0))}

    def _has_many_redundants(self) -> bool:
        """Looks at counts so large that a number of redundants that grows has passed the limit."""
        bare, starts = self.problem.bare(), self.validity.starts

        def count() -> bool:
            steps = (60, 61) if len(bare.free) == 1 else (12, 13)
            structures = (bare.build(tuple(n + k for n in starts)) for k in steps)
            return any(
                len(x.members) + len(x.supports) - x.dimension * len(x.points) > MOST_SELF_STRESSES for x in structures
            )

        return bare.found(("many redundants", starts), count)

    def _has_local_redundants(self) -> bool:
        """Tells whether the forces keep their length, which they do not if all redundants act on one another."""
        task, lengths = self._laws(TRUE_FORCES, [self.loaded]).search.sampler.task, []
        for step in (3, 9):
            at = next(self.problem.places(tuple(n + step for n in self.problem.least)), None)
            if at is not None and (forces := task.run(at)):
                lengths.append(max(len(repr(x)) for x in TRUE_FORCES.flattened(forces)))
        return len(lengths) < 2 or lengths[1] <= 2 * lengths[0]


def _share(laws: Laws, marked: Exact, outer: Sequence[str] = (), shorts: Sequence[tuple[str, int]] = ()) -> Written:
    """Writes out what multiplies one mark."""
    return laws.written(laws.pieces(), lambda form: _by_marks(form).get(marked, 0), outer, shorts)


@lru_cache(maxsize=8192)
def _by_marks(form: Exact) -> dict[Exact, Exact]:
    return collected_by(form, is_mark)
