"""Gathers what a certificate offers in support of its claims."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.rewriting import collected_by
from symtruss.algebra.text import as_text
from symtruss.induction.validity import Validity
from symtruss.language.expression import Number, parse
from symtruss.model.problem import Counts
from symtruss.model.rules import Range
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import simplified
from symtruss.proof.laws import ANCHOR, ORDER, Laws, Written, conditions
from symtruss.proof.states import State, loaded_state, mark, moving_force, unit_state, with_states
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import Unbounded
from symtruss.regions.runs import RuleRuns
from symtruss.sampling.proof_readings import MOST_SELF_STRESSES, self_stress_mark
from symtruss.sampling.sampler import Sampler

THINNEST = 4
EMPTY: dict[str, Any] = {
    key: [] for key in ("loaded", "unit", "displacements", "masses", "self_stresses", "anchors", "order", "velocities")
}


class Evidence:
    """Its methods raise Unbounded. States that move over the same positions are solved and fitted as one."""

    def __init__(self, sampler: Sampler, validity: Validity, stack: ExitStack) -> None:
        self.sampler, self.validity, self.stack, self.problem = sampler, validity, stack, sampler.task.problem
        self.plan = self.problem.rules
        self.first = tuple(map(max, validity.starts, validity.mechanisms.pattern.starts))
        self.runs = RuleRuns(self.problem.bare())
        self.fits: dict[Any, Laws] = {}
        self.loaded, self.unit = loaded_state(self.problem), unit_state(self.problem)
        self.shared: dict[State, tuple[Laws, int]] = {}
        self._anchor = cache(self._anchor_state)

    def _laws(self, reading: str, states: Sequence[State] = ()) -> Laws:
        if (key := (reading, *states)) not in self.fits:
            runs = RuleRuns(with_states(self.problem, states)) if states else self.runs
            self.fits[key] = Laws(
                self.stack.enter_context(self.sampler.reading(reading, runs.problem)), self.validity, runs
            )
        return self.fits[key]

    def learn(self, counts: Counts) -> bool:
        """Whether some law fails at these counts, and will be fitted anew."""
        searches = [laws.search for laws in self.fits.values()]
        return bool(sum(x.learn(counts) for x in searches) or sum(x.list_whole(counts) for x in searches))

    def of_formula(self) -> dict[str, Any]:
        """Anchors that stay in one place are fitted along with the load, which spares half of the work."""
        if self._has_many_redundants():
            self._require_local_redundants()
            forces, moves = (self._laws(reading, [self.loaded]) for reading in ("true forces", "displacements"))
            return {"loaded": _share(forces, mark(0)), "displacements": _share(moves, mark(0))}
        own = [self.loaded, *filter(None, [self.unit])]
        guests = [x for _, x in self._anchors() if not x.positions] if not self.problem.positions else []
        if self._is_intricate():
            own, guests = own[:1], []
        laws = self._laws("balancing and self-stresses", [*own, *guests])
        stresses = (_share(laws, self_stress_mark(k)) for k in range(MOST_SELF_STRESSES))
        found = {
            "loaded": _share(laws, mark(0)),
            "unit": _share(laws, mark(1)) if own[1:] else self._forces([self.unit])[0] if self.unit else [],
            "self_stresses": [{"forces": each} for each in stresses if each],
            "masses": [{"forces": [x for each in self._forces(states) for x in each]} for states in self._masses()],
        }
        self.shared = {state: (laws, number) for number, state in enumerate(guests, len(own))}
        return found

    def of_mechanisms(self) -> dict[str, Any]:
        pinning, mechanisms, anchors = self._laws("pinning"), self.validity.mechanisms, self._anchors()
        motions = self._laws("velocities") if mechanisms.occur else None
        forces = self._forces([state for _, state in anchors])
        return {
            "anchors": [{"load": load, "forces": each} for (load, _), each in zip(anchors, forces)],
            "order": pinning.written(pinning.pieces(ORDER)),
            "velocities": motions.written(motions.pieces()) if motions else [],
        }

    def _is_intricate(self) -> bool:
        """Then states together would need far more solves than each alone, for their classes or their degrees."""
        is_grid = any(run.indices[1:] for run in self.runs.all)
        return is_grid or horizon_of(self.problem).period > 2

    def _has_many_redundants(self) -> bool:
        sizes = [tuple(n + step for n in self.first) for step in ((24, 25) if len(self.first) == 1 else (8, 9))]
        structures = map(self.problem.bare().build, sizes)
        return any(len(x.members) + len(x.supports) - x.dimension * len(x.points) > 3 for x in structures)

    def _require_local_redundants(self) -> None:
        """Where they all act on one another, the forces get longer with every panel, and no piece could hold them."""
        sampler = self._laws("true forces", [self.loaded]).search.sampler
        places = (next(self.problem.places(tuple(n + step for n in self.problem.least)), None) for step in (3, 9))
        lengths = [max(len(repr(x)) for x in sampler.task.run(at) or (0,)) for at in places if at is not None]
        if lengths[1:] and lengths[1] > 2 * lengths[0]:
            raise Unbounded("with ever more redundants, the forces follow no law that is covered")

    def _forces(self, states: Sequence[State]) -> list[Written]:
        alike: dict[tuple[Range, ...], list[State]] = {}
        for state in states:
            if state not in self.shared:
                alike.setdefault(state.positions, []).append(state)
        fits = {
            x: (self._laws("balancing", each), k) for each in alike.values() for k, x in enumerate(each)
        } | self.shared
        return [_share(fits[state][0], mark(fits[state][1]), state) for state in states]

    @cache  # noqa: B019
    def _masses(self) -> list[list[State]]:
        """For each rule of masses and each direction, a state for each run of that rule."""
        if self.problem.result is None or not self.problem.kind.is_frequency:
            return []
        given, runs = self.plan.results[self.problem.result].values, RuleRuns(self.problem)
        return [
            [
                moving_force(self.problem, rule, direction, {x.rstrip("_"): Number(k) for x, k in run.unrolled.items()})
                for run in runs.of_nodes(rule, number)
            ]
            for number, rule in enumerate(given["masses"])
            for direction in given["along"]
        ]

    def _anchors(self) -> list[tuple[Written, State]]:
        pinning, found = self._laws("pinning"), []
        for subject, piece in ((x, each) for x, whole in pinning.pieces(ANCHOR) for each in _layers(whole)):
            space, run, counts = subject.space, subject.run, len(self.problem.free)
            assert run
            pinned = piece.with_pins(space, counts)
            region = simplified(pinned.region, subject.given)
            where = conditions(frozenset(x for x in region if space.last_variable(x) < counts), space)
            held = tuple({**run.unrolled, **pinned.pinned}.items())
            state = self._anchor(run.number, pinning.places[subject][1], held, " and ".join(where))
            found.append((pinning.written([(subject, piece)]), state))
        return found

    def _anchor_state(self, number: int, axis: int, held: tuple[tuple[str, Exact], ...], where: str) -> State:
        rule = self.plan.nodes[number]
        force = tuple(Number(int(k == axis)) for k in range(len(rule.at)))
        values = {name: Number(x) if type(x) is int else parse(as_text(x, str)) for name, x in held}
        return moving_force(self.problem, rule, force, values, parse(where) if where else None)


def _layers(piece: Piece) -> Iterator[Piece]:
    """A piece that is only a few nodes thick is taken layer by layer, so that its anchors stay in one place."""
    for lower, upper in product(sorted(piece.region), repeat=2):
        if lower.mirrored().slopes == upper.slopes and 0 < lower.offset + upper.offset < THINNEST:
            for step in range(lower.offset + upper.offset + 1):
                layer = lower._replace(offset=lower.offset - step)
                yield from _layers(replace(piece, region=piece.region - {lower, upper} | {layer, layer.mirrored()}))
            return
    yield piece


def _share(laws: Laws, marked: Exact, state: State | None = None) -> Written:
    """What multiplies one mark."""
    return laws.written(
        laws.pieces(), lambda form: _by_marks(form).get(marked, 0), *((state.indices, state.shorts) if state else ())
    )


@lru_cache(maxsize=8192)
def _by_marks(form: Exact) -> dict[Exact, Exact]:
    return collected_by(form, lambda generator: isinstance(generator, Symbol) and " " in generator.name)
