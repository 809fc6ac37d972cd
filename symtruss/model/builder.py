"""Assembles a structure piece by piece and checks it. Family files and Python families both end here."""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import chain
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.errors import InputError, LimitError, unknown
from symtruss.model.keys import Shape
from symtruss.model.results import Result
from symtruss.model.structure import (
    AXES,
    Loading,
    Member,
    NodeId,
    Origin,
    Point,
    Section,
    Structure,
    Support,
    node_label,
    positive,
)

MAX_NODES = 250_000


class Builder:
    def __init__(self) -> None:
        self.numbers: dict[NodeId, int] = {}
        self.points: list[Point] = []
        self.members: list[Member] = []
        self.joined: dict[tuple[int, int], int] = {}
        self.supports: list[Support] = []
        self._held: set[Support] = set()
        self.loading = Loading()
        self.result: Result | None = None

    def unloaded(self) -> "Builder":
        """One that shares this structure, for another load and result."""
        other = copy(self)
        other.loading, other.result = Loading(), None
        return other

    def node(self, node: NodeId, point: Point) -> None:
        points = self.points
        if node in self.numbers:
            raise InputError(f"duplicate node id {node_label(node)}")
        if not points or len(point) != len(points[0]):
            if len(point) not in (2, 3):
                raise InputError(f"a node takes two or three coordinates, not {len(point)}")
            if points:
                raise InputError(
                    f"mixed dimensions: {node_label(node)} has {len(point)} coordinates, earlier nodes {len(points[0])}"
                )
        if len(points) >= MAX_NODES:
            raise LimitError(f"the structure has more than the limit of {MAX_NODES:,} nodes")
        self.numbers[node] = len(points)
        points.append(point)

    def number(self, node: NodeId) -> int:
        if node not in self.numbers:
            # Among thousands of nodes, only those of the same name and near indices are worth comparing.
            def distance(other: NodeId) -> tuple[bool, bool, int]:
                return (
                    other[0] != node[0],
                    len(other) != len(node),
                    sum(abs(i - j) for i, j in zip(node[1:], other[1:])),
                )

            nearest = sorted(self.numbers, key=distance)
            same_name = nearest and nearest[0][0] == node[0]
            raise unknown("node", node_label(node), map(node_label, nearest[: 1 if same_name else 50]))
        return self.numbers[node]

    def bar(
        self,
        first: NodeId,
        second: NodeId,
        section: Section,
        hinges: Sequence[NodeId] = (),
        indices: tuple[int, ...] = (),
    ) -> None:
        try:
            start, end = self.numbers[first], self.numbers[second]
        except KeyError:
            start, end = self.number(first), self.number(second)
        pair, members, joined = (start, end) if start < end else (end, start), self.members, self.joined
        if pair in joined:
            raise InputError(f"repeated bar {node_label(first)} - {node_label(second)}")
        if self.points[start] == self.points[end]:
            raise InputError(f"bar {node_label(first)} - {node_label(second)} has zero length")
        joined[pair] = len(members)
        hinged = self._hinges(first, second, section, hinges) if hinges or section.is_beam else ()
        members.append(tuple.__new__(Member, (start, end, section, hinged, indices)))  # twice as quick as Member(...)

    def _hinges(self, first: NodeId, second: NodeId, section: Section, hinges: Sequence[NodeId]) -> tuple[int, ...]:
        if len(self.points[0]) == 3:
            raise InputError("beams are for plane structures; a space truss takes no 'bending' or 'hinges'")
        if not section.is_beam:
            raise InputError("'hinges' needs 'bending': a bar is hinged at both ends already")
        if not set(hinges) <= {first, second}:
            raise InputError(f"a hinge must be at an end of its beam {node_label(first)} - {node_label(second)}")
        return tuple(map(self.number, hinges))

    def fix(self, node: NodeId, axes: Iterable[str], stiffness: Exact | None, origin: Origin = (0, ())) -> None:
        known = self._axes()
        for axis in axes:
            if axis not in known:
                kind = "plane" if "rz" in known else "space"
                raise InputError(f"unknown direction '{axis}'; a {kind} structure has {', '.join(known)}")
            direction = None if axis == "rz" else tuple(int(axis == a) for a in known if a != "rz")
            self.hold(node, direction, stiffness, origin)

    def hold(self, node: NodeId, direction: Point | None, stiffness: Exact | None, origin: Origin = (0, ())) -> None:
        support = Support(self.number(node), self._direction(direction), positive(stiffness, "stiffness"), origin)
        if stiffness is not None or support not in self._held:  # springs add up; holding twice changes nothing
            self._held.add(support)
            self.supports.append(support)

    def given(self, name: str, shape: Shape, value: Any) -> Any:
        """The value of a key of a load or result, checked, and with numbers in place of the ids of nodes."""
        if shape is Shape.NODE:
            return self.number(value)
        if shape is Shape.VECTOR:
            return self._direction(value) if name == "along" else self._vector(value, name)
        if shape is Shape.DIRECTIONS:
            return tuple(map(self._direction, value))
        if shape is Shape.ENDS or shape is Shape.MASSES:
            return tuple(map(self.number, value if shape is Shape.ENDS else dict.fromkeys(value)))
        return value

    def ask(self, result: Result) -> None:
        result.check(self)
        self.result = result

    def label(self, node: int) -> str:
        return node_label(list(self.numbers)[node])

    def finish(self) -> Structure:
        if not self.members:
            raise InputError("the structure has no bars")
        structure = Structure(list(self.numbers), self.points, self.members, self.supports, self.loading, self.result)
        reached = set(chain.from_iterable(self.joined))
        if len(reached) < len(self.points):
            loose = next(node for node in range(len(self.points)) if node not in reached)
            raise InputError(f"loose node {structure.label(loose)}: no bar reaches it")
        if self.loading.moments and (pins := self.loading.moments.keys() - set(structure.rigid_joints())):
            raise InputError(f"node {structure.label(min(pins))} is a pin: only a rigid beam joint takes a moment")
        return structure

    def _axes(self) -> tuple[str, ...]:
        return AXES if self.points and len(self.points[0]) == 3 else ("x", "y", "rz")

    def member(self, first: int, second: int) -> int:
        pair = (first, second) if first < second else (second, first)
        if pair not in self.joined:
            raise InputError(f"no bar joins {self.label(first)} and {self.label(second)}")
        return self.joined[pair]

    def _vector(self, vector: Point, what: str) -> Point:
        if len(vector) != len(self.points[0]):
            raise InputError(
                f"mixed dimensions: '{what}' has {len(vector)} components, nodes have {len(self.points[0])}"
            )
        return vector

    def _direction(self, direction: Point | None) -> Point | None:
        if direction is not None and not any(self._vector(direction, "along")):
            raise InputError("'along' is the zero vector, which has no direction")
        return direction
