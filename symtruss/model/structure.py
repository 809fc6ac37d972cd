"""Describes one structure with exact data, which the exact solver, the numeric solver and the drawings all read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple, TypeAlias, TypeVar
from zlib import crc32

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign, symbols_in
from symtruss.algebra.text import as_text
from symtruss.errors import InputError
from symtruss.model.distance import varies
from symtruss.model.places import Places
from symtruss.model.results import Result

NodeId: TypeAlias = tuple[str, *tuple[int, ...]]  # the name, then the indices
Point: TypeAlias = tuple[Exact, ...]
Origin: TypeAlias = tuple[int, tuple[int, ...]]  # the number of a rule, and the values of its indices
Stiffness = TypeVar("Stiffness", bound=Exact | None)  # None is rigid
AXES = ("x", "y", "z")
SUPPORT_GROUP = "supports"
EFFECTS = ("axial", "bending", "shear", "joints")  # into which a displacement is parted


@dataclass(frozen=True, eq=False)
class Section:
    """A section is what the members of one rule share. It is compared by identity, so that it is a quick key."""

    group: str
    axial: Exact | None  # None is rigid
    is_beam: bool = False
    bending: Exact | None = None  # of a beam; None is rigid
    rule: int = 0  # its place among the rules of bars; in a Python family, the line that makes the bar
    shear: Exact | None = None  # of a beam; None is rigid
    end_stiffness: tuple[Exact | None, ...] = (None, None)  # against its start and its end node; 0 is a hinge

    @property
    def stiffnesses(self) -> list[Exact]:
        """Gives all its stiffnesses that are neither rigid nor a hinge."""
        return [x for x in (self.axial, self.bending, self.shear, *self.end_stiffness) if x]

    @cached_property
    def varies(self) -> bool:
        """Tells whether a stiffness changes along the member, and so holds `DISTANCE`."""
        return any(map(varies, self.stiffnesses))

    def checked(self) -> "Section":
        """Gives it back. Raises InputError for a stiffness that is evidently not positive."""
        positive(self.axial, "stiffness")
        positive(self.bending, "bending stiffness")
        positive(self.shear, "shear stiffness")
        for spring in self.end_stiffness:
            positive(spring or None, "an end stiffness")
        return self


class Member(NamedTuple):
    """A member is a bar or a beam between the nodes of two numbers."""

    start: int
    end: int
    section: Section
    hinges: tuple[int, ...] = ()  # the nodes at which a beam is hinged
    indices: tuple[int, ...] = ()  # the values of its rule's indices; in a Python family, a code and its nodes' own

    @property
    def origin(self) -> Origin:
        """Gives its rule and the values of that rule's indices."""
        return self.section.rule, self.indices

    def rigid_ends(self) -> list[int]:
        """Gives the nodes at which it can carry a moment."""
        if not self.section.is_beam:
            return []
        return [node for node in (self.start, self.end) if node not in self.hinges]


@dataclass(frozen=True)
class Support:
    """A support holds one node in one direction, rigidly or by a spring."""

    node: int
    direction: Point | None  # None holds the rotation
    stiffness: Exact | None  # None is rigid
    origin: Origin = field(default=(0, ()), compare=False)


class Spread(NamedTuple):
    """This load per unit of length lies between two distances from its member's start.

    It is the polynomial that has these intensities at equal steps from the one to the other, so two make it linear.
    """

    between: tuple[Exact, Exact]
    intensities: tuple[Point, ...]


class Concentrated(NamedTuple):
    """This is a force and a couple at one point of a member."""

    at: Exact  # the distance from its member's start
    force: Point
    moment: Exact


@dataclass(frozen=True)
class Loading:
    """A loading is the sum of all that acts on a structure. Vectors are in global axes."""

    forces: dict[int, Point] = field(default_factory=dict)  # by node
    moments: dict[int, Exact] = field(default_factory=dict)  # by node
    distributed: dict[int, Point] = field(default_factory=dict)  # by member: uniform, over its whole length
    inside: dict[int, list[Spread | Concentrated]] = field(default_factory=dict)  # by member: all its other loads
    # Imposed deformations, by member:
    strains: dict[int, Exact] = field(default_factory=dict)
    elongations: dict[int, Exact] = field(default_factory=dict)
    curvatures: dict[int, Exact] = field(default_factory=dict)
    # Pairs of a strain and a curvature that change along the member. `strains` holds the mean of such a strain too.
    uneven: dict[int, list[Spread]] = field(default_factory=dict)
    # How the ground under a node's supports moves and turns:
    settlements: dict[int, Point] = field(default_factory=dict)
    tilts: dict[int, Exact] = field(default_factory=dict)

    @property
    def deforms(self) -> bool:
        """Tells whether any deformation is imposed."""
        return bool(
            self.strains or self.elongations or self.curvatures or self.uneven or self.settlements or self.tilts
        )


@dataclass(frozen=True)
class Structure:
    """A structure is what a family gives at one value of its counts. Nodes are numbered as in `ids`."""

    ids: list[NodeId]
    points: list[Point]
    members: list[Member]
    supports: list[Support]
    load: Loading
    result: Result | None
    places: Places = field(default_factory=Places, compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)  # about its rules

    @property
    def dimension(self) -> int:
        """Gives 2 or 3."""
        return len(self.points[0])

    @property
    def has_beams(self) -> bool:
        """Tells whether any member bends."""
        return any(section.is_beam for section in set(map(itemgetter(2), self.members)))

    def label(self, node: int) -> str:
        """Names a node as its family does."""
        return node_label(self.ids[node])

    def member_label(self, member: Member) -> str:
        """Names a member by its two nodes."""
        return f"{self.label(member.start)} - {self.label(member.end)}"

    def support_label(self, support: Support) -> str:
        """Names a support by its node and what it holds."""
        held = [axis for axis, x in zip(AXES, support.direction or ()) if x] or ["rz"]
        return f"support of {self.label(support.node)} ({'inclined' if len(held) > 1 else held[0]})"

    def span(self, member: Member) -> Point:
        """Gives the vector from a member's start to its end."""
        return tuple(end - start for start, end in zip(self.points[member.start], self.points[member.end]))

    def member_between(self, first: int, second: int) -> int:
        """Searches for the number of the member that joins two nodes, which must exist."""
        return next(k for k, m in enumerate(self.members) if m[:2] in ((first, second), (second, first)))

    def neighbours(self) -> list[list[int]]:
        """Gives, by node, the nodes to which a member joins it."""
        found: list[list[int]] = [[] for _ in self.points]
        for start, end, *_ in self.members:
            found[start].append(end)
            found[end].append(start)
        return found

    def geometric_symbols(self) -> set[str]:
        """Gives the names of the symbols in the coordinates."""
        return {name for x in {x for point in self.points for x in point} for name in symbols_in(x)}

    def rigid_joints(self) -> list[int]:
        """Gives the nodes that have a rotation of their own."""
        joints = {node for member in self.members for node in member.rigid_ends()} if self.has_beams else set()
        return sorted(joints | {support.node for support in self.supports if support.direction is None})


def code_of(names: Iterable[str]) -> int:
    """Gives a number for the names of a member's nodes, by which a Python family's member is known without a rule."""
    return crc32(" ".join(names).encode(errors="replace"))


def node_label(node: NodeId) -> str:
    """Writes the id of a node as in a family file.

    >>> node_label(("L", 2, 3))
    'L[2, 3]'
    """
    name, *indices = node
    return f"{name}[{', '.join(map(str, indices))}]" if indices else str(name)


def positive(value: Stiffness, what: str) -> Stiffness:
    """Gives the value back. Raises InputError if it is evidently zero or negative."""
    if value is not None and sign(value) in (0, -1):
        raise InputError(f"{what} must be positive, but is {as_text(value)}")
    return value


def dot(first: Point, second: Point) -> Exact:
    """Gives the scalar product."""
    return sum(x * y for x, y in zip(first, second))


def volume(vectors: Sequence[Point]) -> Exact:
    """Gives the determinant of two vectors in the plane, or of three in space."""
    if len(vectors) == 2:
        (a, b), (x, y) = vectors
        return a * y - b * x
    (a, b, c), (u, v, w), (x, y, z) = vectors
    return a * (v * z - w * y) + b * (w * x - u * z) + c * (u * y - v * x)


def square(vector: Point) -> Exact:
    """Gives the squared length."""
    return sum(component * component for component in vector)
