"""The family's load: forces at nodes, uniform loads on bars, and imposed deformations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.checker.cell import Rejected
from symtruss.checker.evaluation import Test
from symtruss.checker.form import Row
from symtruss.checker.runs import Node, Run, runs_of
from symtruss.checker.states import State
from symtruss.checker.sums import Value, added
from symtruss.checker.truss import Member, Truss, Vector, dot
from symtruss.language.expression import Number
from symtruss.model.rules import LoadRule
from symtruss.model.structure import SUPPORT_GROUP

Rows = list[tuple[Run, Callable[[Row], Vector]]]
ON_NODES, ON_BARS = {"node", "force", "moment", "displacement", "rotation"}, ("strain", "elongation", "curvature")


def is_covered(rule: LoadRule) -> bool:
    keys = rule.values.keys()
    is_uniform = keys == {"bar", "distributed"} and len(rule.values["distributed"]) == 1
    return is_uniform or keys <= ON_NODES or keys <= {"bar", *ON_BARS}


class Loads:
    """A bar hands half of its distributed load to either end."""

    def __init__(self, truss: Truss, rules: Sequence[LoadRule]) -> None:
        self.truss = truss
        self.forces: Rows = []
        self.distributed: Rows = []
        self.deformations: Rows = []  # each with the three of ON_BARS
        self.settlements: Rows = []
        for rule in rules:
            given = rule.values
            if not is_covered(rule):
                raise Rejected(f"{rule.place}: of the loads inside members, proofs cover uniform ones in global axes")
            runs = runs_of(truss.read, rule, given.get("bar") or [given["node"]])
            if "distributed" in given:
                intensity = truss.vector(given["distributed"][0], rule)
                self.distributed += [(run, intensity) for run in runs]
                self.forces += [(run, partial(self._half, run, intensity)) for run in runs]
            elif "bar" in given:
                free = truss.read.vector([given.get(key, Number(0)) for key in ON_BARS], rule.indices)
                self.deformations += [(run, free) for run in runs]
            for rows, keys in ((self.forces, ("force", "moment")), (self.settlements, ("displacement", "rotation"))):
                rows += [(run, self._at_node(rule, *keys)) for run in runs if given.keys() & keys]

    def _at_node(self, rule: LoadRule, along: str, about: str) -> Callable[[Row], Vector]:
        truss, vector = self.truss, rule.values.get(along, [Number(0)] * self.truss.dimension)
        if len(vector) != truss.dimension or (about in rule.values and not truss.has_beams):
            raise Rejected(f"{rule.place}: mixed dimensions, or a {about} without beams")
        return truss.read.vector([*vector, *[rule.values.get(about, Number(0))] * truss.has_beams], rule.indices)

    def _bar(self, run: Run, row: Row) -> Member:
        return self.truss.bar_between(run.node(0, row), run.node(1, row))

    def _half(self, run: Run, intensity: Callable[[Row], Vector], row: Row) -> Vector:
        span = self.truss.span(self._bar(run, row))
        return [divide(q * self.truss.values.root(dot(span, span)), 2) for q in intensity(row)]

    def require_placed(self, where: Test) -> None:
        truss = self.truss
        for rows in (self.forces, self.deformations, self.settlements):
            for run, vector in rows:
                for row in (row for _ in truss.structures(where, True) for row in run.rows()):
                    truss.find(run.node(0, row))
                    given = vector(row)
                    if rows is self.deformations and not self._bar(run, row).part.beam and given[2]:
                        raise truss.cell.failure("a pin-jointed bar is given a curvature")
                    if rows is self.settlements and not truss.supports_at(run.node(0, row)):
                        raise truss.cell.failure("a node that has no support is moved")

    def __call__(self, node: Node) -> Sequence[Value]:
        return self._total_at(self.forces, node)

    def ground(self, node: Node) -> Sequence[Value]:
        """How it moves under this node."""
        return self._total_at(self.settlements, node)

    def _total_at(self, rows: Rows, node: Node) -> Sequence[Value]:
        def component(vector: Callable[[Row], Vector], axis: int, row: Row) -> Exact:
            return vector(row)[axis]

        ends = [(run, end, vector) for run, vector in rows for end in range(len(run.names))]
        return [
            added(run.total_at(end, node, partial(component, vector, axis)) for run, end, vector in ends)
            for axis in range(len(self.truss.axes))
        ]

    def on(self, bar: Member, rows: Rows) -> list[tuple[Vector, int]]:
        """What these give a bar, each with 1 if it names the ends in the bar's own order, and otherwise -1."""
        ends = [bar.part.run.node(end, bar.row) for end in (0, 1)]
        found = ((vector, run.row_between(*ends[::way]), way) for run, vector in rows for way in (1, -1))
        return [(vector(row), way) for vector, row, way in found if row is not None]

    def free_stretch(self, given: Vector, square: Exact) -> Exact:
        """Times the length of its bar."""
        return given[0] * square + (given[1] and given[1] * self.truss.values.root(square))

    def work_of(self, state: State, counts: Callable[[str], bool] = lambda group: True) -> Value:
        """On the imposed deformations of the groups that count. Without beams."""

        def on_bar(run: Run, given: Callable[[Row], Vector], row: Row) -> Value:
            span = self.truss.span(bar := self._bar(run, row))
            return state.density(bar) * self.free_stretch(given(row), dot(span, span)) * counts(bar.part.group)

        def on_ground(run: Run, moved: Callable[[Row], Vector], row: Row) -> Value:
            supports = self.truss.supports_at(run.node(0, row)) * counts(SUPPORT_GROUP)
            return -sum(dot(reaction, moved(row)) for each in supports for reaction in state.reactions(each))

        terms = ((on_bar, self.deformations), (on_ground, self.settlements))
        return added(run.total(partial(term, run, given)) for term, rows in terms for run, given in rows)
