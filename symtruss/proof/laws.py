"""Fits one reading of the structures, run by run, and writes its pieces as a certificate holds them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.text import as_text
from symtruss.induction.bars.search import Entries
from symtruss.induction.bars.subject import Subject
from symtruss.induction.validity import Validity
from symtruss.model.expansion import node_origins
from symtruss.model.problem import Counts
from symtruss.model.results import Sums
from symtruss.model.structure import AXES, Origin
from symtruss.piecewise.fit import BlendedEntry, Entry
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import Bound, Point, Region, simplified
from symtruss.piecewise.space import Space
from symtruss.proof.search import BoldSearch, Listed
from symtruss.regions.margins import Unbounded
from symtruss.regions.run import Run
from symtruss.regions.runs import RuleRuns
from symtruss.sampling.proof_readings import BAR, unpacked_densities
from symtruss.sampling.sampler import Sampler

ORDER, ANCHOR, VECTOR = "order", "anchor", "vector"  # what is read at a node
Written = list[dict[str, Any]]


class Laws:
    """Raises Unbounded."""

    def __init__(self, sampler: Sampler, validity: Validity, runs: RuleRuns) -> None:
        self.problem = problem = sampler.task.problem
        self.plan, self.runs = problem.rules, runs
        self.places: dict[Subject, tuple[Run, str, int]] = {}  # with the kind of its rule, and its component
        self._subject, self._placed = cache(self._subject_of), cache(self._placed_at)
        self._node_runs = cache(lambda number: self.runs.of_nodes(self.plan.nodes[number], number))
        self._origins = node_origins(self.plan, problem.scope)
        readers = {"pinning": self._pinning, "velocities": self._vectors, "displacements": self._vectors}
        self.search = BoldSearch(sampler, readers.get(sampler.task.reading, self._densities), validity)

    def _subject_of(self, quantity: str, kind: str, component: int, run: Run) -> Subject:
        self.places[subject := Subject(self.runs, quantity, run)] = run, kind, component
        return subject

    def _placed_at(self, quantity: str, kind: str, component: int, origin: Origin) -> tuple[Subject, Point]:
        number, indices = origin
        members = (run for run in self.runs.all if (run.number, run.group is not None) == (number, kind == "bars"))
        for run in self._node_runs(number) if kind == "nodes" else members:
            if (long := run.long_indices(indices)) is not None:
                return self._subject(quantity, kind, component, run), long
        raise Unbounded("some structures have a member that belongs to no run of the large ones")

    def _densities(self, at: Counts, sample: Sums) -> Entries:
        found: Entries = {}
        for axis, origin, blend in unpacked_densities(sample):
            fix = () if axis == BAR else self.plan.supports[origin[0]].fix
            kind, component = "bars" if axis == BAR else "supports", fix.index(AXES[axis]) if fix else 0
            subject, indices = self._placed("density", kind, component, origin)
            found.setdefault(subject, {})[indices] = BlendedEntry(blend)
        return found

    def _at_nodes(self, at: Counts, sample: Sums, columns: Sequence[tuple[str, int]]) -> Entries:
        found: Entries = {}
        for node, origin in enumerate(self._origins(self.problem.values(at))):
            for (quantity, component), value in zip(columns, sample[node * len(columns) : (node + 1) * len(columns)]):
                if value or quantity != ANCHOR:
                    subject, indices = self._placed(quantity, "nodes", component, origin)
                    found.setdefault(subject, {})[indices] = Entry(value)
        return found

    def _pinning(self, at: Counts, sample: Sums) -> Entries:
        return self._at_nodes(at, sample, [(ORDER, 0), *((ANCHOR, axis) for axis in range(len(self.plan.nodes[0].at)))])

    def _vectors(self, at: Counts, sample: Sums) -> Entries:
        return self._at_nodes(at, sample, [(VECTOR, axis) for axis in range(len(self.plan.nodes[0].at))])

    def pieces(self, quantity: str | None = None) -> Iterator[tuple[Subject, Piece]]:
        for subject, pieces in self.search.with_exceptions().items():
            yield from ((subject, piece) for piece in pieces if quantity in (None, subject.quantity))

    def written(
        self,
        pieces: Iterable[tuple[Subject, Piece]],
        part: Callable[[Exact], Exact] = lambda form: form,
        outer: Sequence[str] = (),
        shorts: Sequence[tuple[str, int]] = (),
    ) -> Written:
        """Only this `part` of each form. A state with indices of its own has those `outer` ones, some of them fixed."""
        found = []
        for subject, piece in pieces:
            law, (run, kind, component) = piece.law.mapped(part), self.places[subject]
            if any(law.branches.values()) or isinstance(piece, Listed):
                law = law.shortest() if not piece.gaps and not isinstance(piece, Listed) else law
                cycles = [k for k, period in enumerate(law.periods) if period > 1]
                fixed = [f"{name} == {value}" for name, value in (*shorts, *run.unrolled.items())]
                region = simplified(piece.region, subject.domain)
                found.append(
                    {
                        "of": kind,
                        "rule": run.number + 1,
                        "component": component + 1,
                        "indices": [*outer, *run.names],
                        "where": " and ".join([*fixed, *conditions(region, subject.space)]) or "True",
                        "periods": {law.counts[k]: law.periods[k] for k in cycles},
                        "values": {" ".join(str(r[k]) for k in cycles): _text(x) for r, x in law.branches.items() if x},
                    }
                )
        return found if any(each["values"] for each in found) else []


_text = lru_cache(maxsize=8192)(as_text)


@lru_cache(maxsize=4096)
def conditions(region: Region, space: Space) -> list[str]:
    """The innermost variable first, since its bounds tell most pieces apart."""

    def depth(bound: Bound) -> tuple[int, Bound]:
        return -space.last_variable(bound), bound

    return [f"{as_text(space.margin(bound))} >= 0" for bound in sorted(region, key=depth)]
