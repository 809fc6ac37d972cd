"""Assembles a structure piece by piece and checks it. Family files and Python families both end here."""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import chain
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.roots import sqrt
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError, unknown
from symtruss.model.distance import varies
from symtruss.model.keys import Shape
from symtruss.model.limits import SPACE_FRAMES, outside
from symtruss.model.orders import note_orders
from symtruss.model.places import Places
from symtruss.model.results import Mass, Result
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
    dot,
    node_label,
    positive,
    square,
)

MAX_NODES = 250_000

GivenMass = tuple[NodeId, Exact | None, Origin]  # as in a `Mass`


class Builder:
    """A builder takes nodes, then bars and supports, and raises InputError for the first piece that makes no sense."""

    def __init__(self) -> None:
        self.numbers: dict[NodeId, int] = {}
        self.points: list[Point] = []
        self.members: list[Member] = []
        self.joined: dict[tuple[int, int], int] = {}
        self.supports: list[Support] = []
        self._held: set[Support] = set()
        self.loading, self.places = Loading(), Places()
        self._assumed = Places()  # by the stiffnesses that vary, under every load
        self.result: Result | None = None
        self._ids: list[NodeId] = []  # of the nodes, once the structure has been finished

    def unloaded(self) -> "Builder":
        """Gives a builder that shares this finished structure, for another load and result."""
        other = copy(self)
        other.loading, other.places, other.result = Loading(), Places(), None
        return other

    def node(self, node: NodeId, point: Point) -> None:
        """Adds a node."""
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
        """Gives the number of the node with this id."""
        if node not in self.numbers:
            raise self._unknown_node(node)
        return self.numbers[node]

    def _unknown_node(self, node: NodeId) -> InputError:
        """Among thousands of nodes, only those of the same name and near indices are worth suggesting."""

        def distance(other: NodeId) -> tuple[bool, bool, int]:
            apart = sum(abs(i - j) for i, j in zip(node[1:], other[1:]))
            return other[0] != node[0], len(other) != len(node), apart

        nearest = sorted(self.numbers, key=distance)
        same_name = nearest and nearest[0][0] == node[0]
        return unknown("node", node_label(node), map(node_label, nearest[: 1 if same_name else 50]))

    def bar(
        self,
        first: NodeId,
        second: NodeId,
        section: Section,
        hinges: Sequence[NodeId] = (),
        indices: tuple[int, ...] = (),
    ) -> None:
        """Adds a member between two nodes. `indices` are those of its rule."""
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
        if section.varies:
            self._check_profiles(section, start, end)
        members.append(tuple.__new__(Member, (start, end, section, hinged, indices)))  # twice as quick as Member(...)

    def _check_profiles(self, section: Section, start: int, end: int) -> None:
        """Checks the stiffnesses that vary along a member, and notes what their integrals assume of the symbols."""
        from symtruss.model.profiles import profile_of  # which most structures have no need to load

        named = {"stiffness": section.axial, "bending stiffness": section.bending, "shear stiffness": section.shear}
        for name, stiffness in named.items():
            if stiffness is not None and varies(stiffness):
                try:
                    profile = profile_of(stiffness, self.length(start, end))
                    self._assumed.ranges |= dict.fromkeys(profile.conditions)
                    self._assumed.jumps |= dict.fromkeys([*profile.conditions, *profile.divisors])
                except InputError as fault:
                    raise type(fault)(f"the {name} of {self.label(start)} - {self.label(end)} {fault}") from None

    def _hinges(self, first: NodeId, second: NodeId, section: Section, hinges: Sequence[NodeId]) -> tuple[int, ...]:
        if len(self.points[0]) == 3:
            raise outside(SPACE_FRAMES, ": beams are for plane structures, and a space truss takes no 'bending'")
        if not section.is_beam:
            raise InputError("'hinges' needs 'bending': a bar is hinged at both ends already")
        if not set(hinges) <= {first, second}:
            raise InputError(f"a hinge must be at an end of its beam {node_label(first)} - {node_label(second)}")
        if 0 in section.end_stiffness:
            slack = (node for node, spring in zip((first, second), section.end_stiffness) if spring == 0)
            hinges = list(dict.fromkeys([*hinges, *slack]))
        return tuple(map(self.number, hinges))

    def fix(self, node: NodeId, axes: Iterable[str], stiffness: Exact | None, origin: Origin = (0, ())) -> None:
        """Holds a node along axes or in "rz", rigidly or by springs."""
        known = self._axes()
        for axis in axes:
            if axis not in known:
                if self.dimension == 3 and axis in ("rx", "ry", "rz"):
                    raise outside(SPACE_FRAMES, f", so '{axis}' is an unknown direction: a space truss has x, y, z")
                kind = "plane" if "rz" in known else "space"
                raise InputError(f"unknown direction '{axis}'; a {kind} structure has {', '.join(known)}")
            direction = None if axis == "rz" else tuple(int(axis == a) for a in known if a != "rz")
            self.hold(node, direction, stiffness, origin)

    def hold(self, node: NodeId, direction: Point | None, stiffness: Exact | None, origin: Origin = (0, ())) -> None:
        """Holds a node along a direction, or for None its rotation."""
        support = Support(self.number(node), self._direction(direction), positive(stiffness, "stiffness"), origin)
        if stiffness is not None or support not in self._held:  # springs add up; holding twice changes nothing
            self._held.add(support)
            self.supports.append(support)

    def given(self, name: str, shape: Shape, value: Any) -> Any:
        """Checks the value of a key of a load or result, and gives it with numbers in place of the ids of nodes."""
        match shape:
            case Shape.NODE:
                return self.number(value)
            case Shape.VECTOR:
                return self._direction(value) if name == "along" else self._vector(value, name)
            case Shape.DIRECTIONS:
                return tuple(map(self._direction, value))
            case Shape.VECTORS:
                return tuple(self._vector(each, name) for each in value)
            case Shape.ENDS:
                return tuple(map(self.number, value))
            case Shape.MASSES:
                return self._masses(value)
            case Shape.PAIR if len(value) != 2:
                raise InputError(f"'{name}' takes two distances, not {len(value)}")
        return value

    def _masses(self, given: Iterable[GivenMass]) -> tuple[Mass, ...]:
        """A node that is named twice has the common mass once. With a mass of its own, either might be meant."""
        found: dict[int, Mass] = {}
        for node, own, origin in given:
            mass = Mass(self.number(node), own, origin)
            if mass.node in found and (own, found[mass.node].own) != (None, None):
                raise InputError(f"node {node_label(node)} is given two masses; name it once, with its whole mass")
            found.setdefault(mass.node, mass)
        return tuple(found.values())

    def label(self, node: int) -> str:
        """Names a node for a message."""
        return node_label(list(self.numbers)[node])

    def finish(self, warnings: tuple[str, ...] = ()) -> Structure:
        """Gives the structure, after the checks that need all of it."""
        if len(self._ids) != len(self.points) or not self.members:  # another load on it needs no second check
            self._require_joined()
            self._ids = list(self.numbers)
        self.places.ranges |= self._assumed.ranges
        self.places.jumps |= self._assumed.jumps
        parts = self.points, self.members, self.supports, self.loading, self.result, self.places
        structure = Structure(self._ids, *parts, warnings)
        if self.loading.moments and (pins := self.loading.moments.keys() - set(structure.rigid_joints())):
            raise InputError(f"node {structure.label(min(pins))} is a pin: only a rigid beam joint takes a moment")
        if self.loading.settlements or self.loading.tilts:
            self._require_moved_supports()
            self._require_felt_settlements(structure)
        if self.loading.inside or self.loading.uneven or self.places.projections:
            note_orders(structure)
        return structure

    def _require_joined(self) -> None:
        if not self.members:
            raise InputError("the structure has no bars")
        reached = set(chain.from_iterable(self.joined))
        if len(reached) < len(self.points):
            loose = next(node for node in range(len(self.points)) if node not in reached)
            raise InputError(f"loose node {self.label(loose)}: no bar reaches it")

    def _require_moved_supports(self) -> None:
        held = {support.node for support in self.supports if support.direction is not None}
        clamped = {support.node for support in self.supports if support.direction is None}
        for what, free in (
            ("could move it", self.loading.settlements.keys() - held),
            ("holds its rotation", self.loading.tilts.keys() - clamped),
        ):
            if free:
                raise InputError(f"node {self.label(min(free))} has no support that {what}; give it one, or a load")

    def _require_felt_settlements(self, structure: Structure) -> None:
        """A support may slide along a shift of the ground only if the same shift moves another, as a whole site may."""
        shifts = self.loading.settlements
        felt = {shifts[x.node] for x in self.supports if x.node in shifts and dot(x.direction or (), shifts[x.node])}
        for node, shift in shifts.items():
            if any(shift) and shift not in felt:
                raise InputError(
                    f"node {structure.label(node)} is moved along [{', '.join(map(as_text, shift))}], but no support "
                    "holds that direction there; give it one, or a load"
                )

    @property
    def dimension(self) -> int:
        """Gives 2 or 3."""
        return len(self.points[0]) if self.points else 2

    def span(self, first: int, second: int) -> Point:
        """Gives the vector from one node to another."""
        return tuple(end - start for start, end in zip(self.points[first], self.points[second]))

    def length(self, first: int, second: int) -> Exact:
        """Gives the distance between two nodes."""
        return sqrt(square(self.span(first, second)))

    def _axes(self) -> tuple[str, ...]:
        return AXES if self.dimension == 3 else ("x", "y", "rz")

    def member(self, first: int, second: int) -> int:
        """Gives the number of the member that joins two nodes."""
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
