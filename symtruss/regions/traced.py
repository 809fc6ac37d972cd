"""Traces the runs of a family that is written in Python.

Its loops cannot be read, so a few large structures are built and compared: one at base counts, and one a step further
along each count. A run is what one line makes between two rows of nodes at one offset. Its landmarks are the indices
at which it starts, stops or changes its step or its span, and they are taken to be linear in the counts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import sub
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import divide
from symtruss.language.expression import Call, Number
from symtruss.language.scope import Index
from symtruss.model.problem import Problem
from symtruss.model.structure import Structure, code_of
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import NoLaw
from symtruss.regions.run import End, Extent, Limits, Run, passings_of

STEP = 12  # between the structures that are compared, so that all are in the same classes of residues
MOST_LANDMARKS = 24

Indices = tuple[int, ...]


class _ShiftedNode(NamedTuple):
    """This is a node whose indices are those of its run plus an offset, which is empty if it has none."""

    name: str
    offset: Indices

    def as_end(self) -> End:
        return End(self.name, tuple(Call("+", (Index(k), Number(x))) for k, x in enumerate(self.offset, 1)))


class _RunKey(NamedTuple):
    """This is what the bars or supports of one run share. Supports have line 0 and no group."""

    line: int
    group: str | None
    nodes: tuple[_ShiftedNode, ...]


Row = dict[Indices, object]  # what there is at each index: a span with its stiffness, a spring or a force
Rows = dict[_RunKey | tuple[str, int], Row]  # the load and the result have a row for each number of indices


@dataclass(frozen=True, eq=False)
class _TracedRun(Run):
    """A member of such a run remembers the code of its nodes' names, and then the indices of both."""

    nodes: tuple[_ShiftedNode, ...] = ()

    def all_indices(self, long: Iterable[int]) -> Indices:
        long = tuple(long)
        indices = (x + shift for node in self.nodes for x, shift in zip(long, node.offset))
        return (code_of(node.name for node in self.nodes), *indices)

    def long_indices(self, remembered: Indices) -> Indices | None:
        long = remembered[1 : 1 + len(self.names)]
        return long if self.all_indices(long) == remembered else None


class TracedRuns:
    """Holds the runs of a Python family. `Runs` says what it offers. Raises NoLaw if they cannot be traced."""

    position_limits: Limits = {}

    def __init__(self, problem: Problem) -> None:
        self.problem, horizon = problem, horizon_of(problem)
        if horizon.largest:
            raise self._refusal("its size multiplies with a count")
        # The counts differ, so that a landmark of one does not meet that of another by chance.
        self._base = base = tuple(n + STEP + 5 * axis for axis, n in enumerate(horizon.counts))
        further = [(*base[:axis], n + STEP, *base[axis + 1 :]) for axis, n in enumerate(base)]
        samples = [self._rows_of(problem.build(counts)) for counts in (base, *further)]
        if any(sample.keys() != samples[0].keys() for sample in samples):
            raise self._refusal("a loop joins nodes whose indices are not a fixed distance apart")
        self._rows = {key: [sample[key] for sample in samples] for key in samples[0]}  # each in all the structures
        self._landmarks: dict[int, set[Exact]] = defaultdict(set)  # by the number of the index
        for rows in self._rows.values():
            for axis, with_changes in product(range(_dimension(rows[0])), (False, True)):
                found = [_landmarks_of(row, axis, with_changes) for row in rows]
                if len(set(map(len, found))) == 1 and len(found[0]) <= MOST_LANDMARKS:
                    self._landmarks[axis].update(map(self._linear, zip(*found)))

    @cached_property
    def all(self) -> list[Run]:
        return [self._run(key) for key in self._rows if isinstance(key, _RunKey)]

    def passings(self) -> set[Exact]:
        return passings_of(self.problem, self._landmarks.values())

    def _refusal(self, why: str) -> NoLaw:
        source = self.problem.family.source
        return NoLaw(
            f"the runs of bars of the Python function {source} cannot be traced, since {why}; write it as a family file"
        )

    def _rows_of(self, structure: Structure) -> Rows:
        rows: Rows = defaultdict(dict)
        for member in structure.members:
            (start, *first), (end, *second) = structure.ids[member.start], structure.ids[member.end]
            if first and second and len(first) != len(second):
                raise self._refusal("a bar joins nodes with different numbers of indices")
            own, section = tuple(first or second), member.section
            nodes = _ShiftedNode(start, tuple(map(sub, first, own))), _ShiftedNode(end, tuple(map(sub, second, own)))
            rows[_RunKey(section.rule, section.group, nodes)][own] = (structure.span(member), *section.stiffnesses)
        for support in structure.supports:
            name, own = structure.ids[support.node][0], structure.ids[support.node][1:]
            rows[_RunKey(0, None, (_ShiftedNode(name, (0,) * len(own)),))][own] = support.stiffness
        asked = dict.fromkeys(structure.result.nodes if structure.result else (), ())
        for what, forces in (("load", structure.load.forces), ("result", asked)):
            for node, force in forces.items():
                own = structure.ids[node][1:]
                rows[what, len(own)][own] = force
        return rows

    def _linear(self, values: Iterable[int]) -> Exact:
        """Gives the linear function of the counts that has these values in the structures that were built."""
        at_base, *further = values
        total: Exact = at_base
        for value, name, base in zip(further, self.problem.free, self._base):
            total += divide(value - at_base, STEP) * (symbol(name) - base)
        return total

    def _run(self, key: _RunKey) -> Run:
        rows, scope = self._rows[key], self.problem.scope
        taken = {*self.problem.family.counts, *scope.symbols, *scope.shorthands}
        unused = [name for name in ("i", "j", "k", *(f"i{k}" for k in range(1, 99))) if name not in taken]
        names = tuple(unused[: _dimension(rows[0])])
        limits, margins = {}, self.passings()
        for axis, name in enumerate(names):
            values = [[indices[axis] for indices in row] for row in rows]
            low, high = self._linear(map(min, values)), self._linear(map(max, values))
            limits[name] = Extent(frozenset([low, low + 1]), frozenset([high, high + 1]))  # another class may round up
            margins |= {symbol(name) - landmark for landmark in self._landmarks[axis]}
        place = f"line {key.line}" if key.group else f"the supports of {key.nodes[0].name}"
        ends = tuple(node.as_end() for node in key.nodes)
        return _TracedRun(place, key.group, key.line, names, {}, limits, ends, frozenset(margins), key.nodes)


def _dimension(row: Row) -> int:
    return len(next(iter(row)))


def _landmarks_of(row: Row, axis: int, with_changes: bool) -> list[int]:
    """Lists the values of one index at which a row starts, stops or changes its step, or also what it holds."""
    layers: dict[int, set[object]] = defaultdict(set)
    for indices, held in row.items():
        layers[indices[axis]].add(held if with_changes else None)
    values = sorted(layers)
    inner = [y for x, y, z in zip(values, values[1:], values[2:]) if y - x != z - y or layers[x] != layers[z]]
    return [values[0], *inner, values[-1]]
