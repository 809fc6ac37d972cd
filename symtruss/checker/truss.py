"""The truss that a family's rules make, for all counts at once, and the checks that they do make one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign
from symtruss.checker.angles import RingValues
from symtruss.checker.cell import Rejected
from symtruss.checker.chains import ChainEvaluation, Names
from symtruss.checker.chebyshev import ChebyshevValues
from symtruss.checker.evaluation import Evaluation, Function, Test
from symtruss.checker.form import Form, Row, constant, variable
from symtruss.checker.geometric import GeometricValues
from symtruss.checker.question import SUPPORT_GROUP, Question
from symtruss.checker.rules import Rule
from symtruss.checker.runs import Node, Run, runs_of
from symtruss.checker.scope import Scope
from symtruss.checker.sums import Sums, Value, added, closed
from symtruss.checker.values import depths_in
from symtruss.language.expression import Expression, Name, Number
from symtruss.language.ranges import NodeName

Vector = list[Exact]


def dot(first: Sequence[Exact], second: Sequence[Exact]) -> Exact:
    return sum(x * y for x, y in zip(first, second, strict=True))


def minus(first: Sequence[Exact], second: Sequence[Exact]) -> Vector:
    return [x - y for x, y in zip(first, second, strict=True)]


class Beam(NamedTuple):
    bending: Function | None  # None is rigid
    hinges: list[Callable[[Row], Node]]
    shear: Function | None
    springs: list[Function | None]  # between each end and its node; one that vanishes is a hinge


@dataclass(frozen=True, eq=False)
class Part:
    """A run of nodes, bars or supports, with what its rule says of each."""

    kind: str  # "nodes", "bars" or "supports"
    number: int  # of its rule
    run: Run
    vectors: list[Callable[[Row], Vector]]  # a node's point, or the directions in which a support holds
    stiffness: Function | None = None  # None is rigid
    group: str = SUPPORT_GROUP
    beam: Beam | None = None


class Member(NamedTuple):
    part: Part
    row: Row


class Arm(NamedTuple):
    """A bar, seen from one of its ends."""

    bar: Member
    end: int
    other: Member  # the node at its other end
    span: Vector  # towards that


class Joint(NamedTuple):
    """A node with all that acts on it."""

    own: Member
    node: Node
    point: Vector
    bars: list[Arm]
    fans: list[tuple[Part, int]]  # runs of which any number of bars may end here, and the end by which they would
    supports: list[Member]


class Truss:
    """With beams, every vector has a third component: a moment or a rotation."""

    def __init__(
        self,
        question: Question,
        positions: Sequence[str] = (),
        names: Names | None = None,
        provisos: Sequence[Exact] = (),
        angles: Sequence[Expression] = (),
    ) -> None:
        """The free counts, and then the free ones among these positions, are the first variables of every cell.

        A certificate has `names` if its laws hold powers to the counts, and `angles` if it is about a ring: their unit
        and their step.
        """
        self.question, self.positions, scope = question, positions, question.scope_with(positions)
        self.variables = [*question.free, *(name for name in positions if name not in scope.settings)]
        self.values = GeometricValues(scope.symbols) if names is None else ChebyshevValues(scope.symbols)
        self.values = RingValues(scope.symbols) if angles else self.values
        self.cell, self.sums, self.values.provisos = self.values.cell, Sums(self.values), list(provisos)
        counts = {name: constant(n) for name, n in question.fixed.items()}
        counts |= {name: variable(depth) for depth, name in enumerate(self.variables)}
        self.read = read = Evaluation(self.sums, scope, counts, True)
        # What the certificate says is in the symbols that are left, so no setting or shorthand applies to it.
        self.conditions = Evaluation(self.sums, Scope(self.variables, question.symbols), counts, False)
        self.claimed = self.conditions if names is None else ChainEvaluation(self.conditions, names)
        if isinstance(self.values, RingValues):
            if question.free[1:] or names is not None:
                raise Rejected("angles that change with a count or an index are covered with one count, and no chain")
            for _ in self.cell.each(constant(max((question.least[x] for x in question.free), default=0)), None):
                self.values.measure_in(*(self.conditions.scalar(x)(()) for x in angles))
        self.dimension = len(question.nodes[0].vectors["at"][0])
        self.has_beams = any("bending" in rule.scalars for rule in question.bars) or any(
            "rz" in rule.words.get("fix", ()) for rule in question.supports
        )
        if self.dimension not in ((2,) if self.has_beams else (2, 3)):
            raise Rejected("a node takes two coordinates, or three in a truss without beams")
        self.axes = ("x", "y", "rz") if self.has_beams else ("x", "y", "z")[: self.dimension]
        self.nodes = [
            Part("nodes", k, run, [self.vector(rule.vectors["at"][0], rule)])
            for k, rule in enumerate(question.nodes)
            for run in runs_of(read, rule)
        ]
        self.bars = [
            Part("bars", k, run, [], self._axial_stiffness(rule), rule.group, self._beam(rule))
            for k, rule in enumerate(question.bars)
            for run in runs_of(read, rule)
        ]
        self.supports = [
            Part("supports", k, run, directions, self._stiffness(rule.scalars.get("stiffness"), rule.indices))
            for k, rule in enumerate(question.supports)
            if (directions := self._directions(rule))
            for run in runs_of(read, rule)
        ]
        self._named = cache(lambda name: [part for part in self.nodes if part.run.names[0][0] == name])

    def vector(self, expressions: Sequence[Expression], rule: Rule) -> Callable[[Row], Vector]:
        if len(expressions) != self.dimension:
            raise Rejected(f"{rule.place}: mixed dimensions")
        return self.read.vector([*expressions, *[Number(0)] * self.has_beams], rule.indices)

    def _directions(self, rule: Rule) -> list[Callable[[Row], Vector]]:
        if ("fix" in rule.words) == ("along" in rule.vectors) or not {*rule.words.get("fix", ())} <= {*self.axes}:
            raise Rejected(f"{rule.place} takes either 'along', or 'fix' with known directions")
        if "along" in rule.vectors:
            return [self.vector(rule.vectors["along"][0], rule)]
        return [self.read.vector([Number(int(axis == x)) for x in self.axes]) for axis in rule.words["fix"]]

    def _stiffness(self, given: Expression | None, indices: Sequence[str]) -> Function | None:
        return None if given is None or self.read.scope.is_infinite(given) else self.read.scalar(given, indices)

    def _axial_stiffness(self, rule: Rule) -> Function | None:
        indices = [] if rule.group in self.question.overrides else rule.indices
        return self._stiffness(self.question.axial_stiffness(rule), indices)

    def _beam(self, rule: Rule) -> Beam | None:
        def node(name: NodeName) -> Callable[[Row], Node]:
            indices = [self.read.whole(x, rule.indices) for x in name.indices]
            return lambda row: Node(name.name, tuple(index(row) for index in indices))

        (ends,) = rule.vectors.get("end_stiffness", [(None, None)])
        given = rule.scalars.get("bending"), rule.scalars.get("shear"), *ends
        bending, shear, *springs = (self._stiffness(x, rule.indices) for x in given)
        if "bending" in rule.scalars and len(springs) == 2:
            return Beam(bending, list(map(node, rule.hinges)), shear, springs)
        if rule.hinges or "shear" in rule.scalars or "end_stiffness" in rule.vectors:
            raise Rejected(f"{rule.place}: only a beam has hinges, shear or end stiffnesses, and it has two ends")
        return None

    def _range_of(self, position: str, read: Evaluation) -> tuple[Form, Form, int]:
        """Gives the first and last value and the step of a position."""
        each = self.question.ranges[position]
        first, last, step = (read.whole(x)(()) for x in (each.first, each.last, each.step))
        if step.depth >= 0 or step[0] < 1:
            raise Rejected("the step of a position is not a positive number")
        return first, last, int(step[0])

    def _is_in_range(self, position: str, read: Evaluation) -> bool:
        (first, last, step), value = self._range_of(position, read), read.whole(Name(position))(())
        is_between = self.cell.holds(value - first) and self.cell.holds(last - value)
        return is_between and not self.cell.residue(value - first, step)

    def _are_least(self, counts: Sequence[str], read: Evaluation) -> bool:
        """Tells whether these counts have at least their least values. A tied one must be whole."""
        return all(self.cell.holds(read.whole(Name(name))(()).plus(-self.question.least[name])) for name in counts)

    def is_posed(self, read: Evaluation) -> bool:
        """Tells whether the counts and positions of this reading are among those of the question."""
        counts = [*self.question.free, *self.question.tied]
        return self._are_least(counts, read) and all(self._is_in_range(name, read) for name in self.positions)

    def structures(self, where: Test = lambda row: True) -> Iterator[None]:
        """Opens a cell of all counts and positions, and goes through the parts of it in which a condition holds."""
        is_set = [name for name in self.positions if name not in self.variables]

        def opened(depth: int) -> Iterator[None]:
            if depth == len(self.variables):
                exists = self._are_least(self.question.tied, self.read)
                if exists and where(()) and all(self._is_in_range(name, self.read) for name in is_set):
                    yield
                return
            name = self.variables[depth]
            ends = self._range_of(name, self.read) if name in self.positions else None
            for _ in self.cell.each(*ends) if ends else self.cell.each(constant(self.question.least[name]), None):
                yield from opened(depth + 1)

        return opened(0)

    def members(self, parts: list[Part], where: Test = lambda row: True) -> Iterator[Member]:
        """Each of them in each structure. Nothing found for one may be kept for another."""
        for part in parts:
            for _ in self.structures(where):
                for row in part.run.rows():
                    for _ in self.cell.cases():
                        yield Member(part, row)

    def find(self, node: Node) -> Member:
        """The first rule that makes a node. `require_sound` shows that there is no other."""
        for part in self._named(node.name):
            if (row := part.run.row_at(0, node)) is not None:
                return Member(part, row)
        raise self.cell.failure(f"a rule names a node {node.name} that does not exist")

    def point(self, node: Node) -> Vector:
        part, row = self.find(node)
        return part.vectors[0](row)

    def span(self, bar: Member) -> Vector:
        return minus(*(self.point(bar.part.run.node(end, bar.row)) for end in (1, 0)))

    def joint(self, own: Member) -> Joint:
        node, point, bars, fans = own.part.run.node(0, own.row), own.part.vectors[0](own.row), [], []
        for part, end in ((part, end) for part in self.bars for end in (0, 1) if part.run.may_name(end, node)):
            if part.run.solutions[end] is None:
                if part.beam:
                    raise Rejected(f"{part.run.rule.place}: ever more beams at one node are not covered")
                fans.append((part, end))
            elif (row := part.run.row_at(end, node)) is not None:
                other = self.find(part.run.node(1 - end, row))
                bars.append(Arm(Member(part, row), end, other, minus(other.part.vectors[0](other.row), point)))
        return Joint(own, node, point, bars, fans, self.supports_at(node))

    def is_rigidly_joined(self, bar: Member, end: int) -> bool:
        """Tells whether this end takes a moment from its node, be it through a spring."""
        if not (beam := bar.part.beam) or ((spring := beam.springs[end]) and self.values.vanishes(spring(bar.row))):
            return False
        return not any(self.is_same(hinge(bar.row), bar.part.run.node(end, bar.row)) for hinge in beam.hinges)

    def is_clamped(self, node: Node) -> bool:
        return any(direction(row)[2] for part, row in self.supports_at(node) for direction in part.vectors)

    def can_turn(self, joint: Joint) -> bool:
        """Tells whether a node of a frame has a rotation of its own."""
        return self.is_clamped(joint.node) or any(self.is_rigidly_joined(arm.bar, arm.end) for arm in joint.bars)

    def supports_at(self, node: Node) -> list[Member]:
        return [Member(part, row) for part in self.supports if (row := part.run.row_at(0, node)) is not None]

    def bars_between(self, first: Node, second: Node) -> list[Member]:
        pairs = ((part, ends) for part in self.bars for ends in ((first, second), (second, first)))
        return [Member(part, row) for part, ends in pairs if (row := part.run.row_between(*ends)) is not None]

    def bar_between(self, first: Node, second: Node) -> Member:
        if not (found := self.bars_between(first, second)):
            raise self.cell.failure(f"a rule names a bar {first.name} - {second.name} that does not exist")
        return found[0]

    def is_same(self, first: Node, second: Node) -> bool:
        if (first.name, len(first.indices)) != (second.name, len(second.indices)):
            return False
        return all(map(self.cell.is_zero, sorted((x - y for x, y in zip(first.indices, second.indices)), key=len)))

    def is_null(self, vector: Sequence[Exact]) -> bool:
        return self.values.is_null(vector)

    def require_positive(self, value: Exact, what: str) -> None:
        """If it holds no count or index and its sign is open, that becomes a condition of the claims."""
        is_negative = not self.values.is_at_least_zero(value) if depths_in(value) else sign(value) == -1
        if is_negative or self.values.vanishes(value):
            raise self.cell.failure(f"{what} is not positive")
        if not depths_in(value):
            self.values.provide(value)

    def require_sound(self) -> None:
        """Checks at every count what building a structure would check."""
        for name in self.read.scope.settings:
            if not self.read.scope.is_infinite(Name(name)):
                self._require_sound_setting(name)
        for _ in self.structures():
            if self.values.vanishes(closed(added(part.run.total(lambda row: 1) for part in self.nodes))):
                raise self.cell.failure("the structure has no nodes")
        for own in self.members(self.nodes):
            joint, place = self.joint(own), own.part.run.rule.place
            if sum(part.run.row_at(0, joint.node) is not None for part in self._named(joint.node.name)) != 1:
                raise self.cell.failure(f"{place} makes a node twice")
            others = [arm.other.part.run.node(0, arm.other.row) for arm in joint.bars]
            if any(self.is_same(*pair) for pair in combinations(others, 2)):
                raise self.cell.failure(f"a bar is repeated at a node of {place}")
            fanned = (part.run.total_at(end, joint.node, lambda row: 1) for part, end in joint.fans)
            if not joint.bars and all(self.values.vanishes(closed(bars)) for bars in fanned):
                raise self.cell.failure(f"no bar reaches a node of {place}")
        for member in self.members([*self.bars, *self.supports]):
            part, row = member
            self.find(part.run.node(0, row))
            vectors = [self.span(member)] if part.kind == "bars" else [each(row) for each in part.vectors]
            if any(map(self.is_null, vectors)):
                raise self.cell.failure(f"{part.run.rule.place} has a length or a direction of zero")
            if part.kind == "bars" and None in part.run.solutions:  # it is in a fan, which no joint lists bar by bar
                ends = [part.run.node(end, row) for end in (0, 1)]
                copies = added(x.run.total_between(*ends[::way]) for x in self.bars for way in (1, -1))
                self.values.require_zero(closed(copies) - 1, f"{part.run.rule.place} repeats a bar")
            if part.stiffness:
                self.require_positive(part.stiffness(row), f"the stiffness of {part.run.rule.place}")
            if part.beam:
                self._require_sound_beam(member, part.beam)

    def _require_sound_setting(self, name: str) -> None:
        """A symbol that is set has a value from the least counts on. It stays positive, unless it is a place at 0."""
        met = self.question.names_behind([Rule(name, condition=Name(name))])
        if not met & {*self.question.ranges, *self.question.tied}:
            least = {x: constant(n) for x, n in (self.question.least | self.question.fixed).items()}
            value = Evaluation(self.sums, self.read.scope, least, False).scalar(Name(name))(())
            if not met & least.keys():
                self.require_positive(value or 1, f"the symbol {name}")

    def _require_sound_beam(self, member: Member, beam: Beam) -> None:
        run, row = member.part.run, member.row
        if beam.bending:
            self.require_positive(beam.bending(row), f"the bending stiffness of {run.rule.place}")
        if beam.shear:
            self.require_positive(beam.shear(row), f"the shear stiffness of {run.rule.place}")
        for spring in (spring(row) for spring in beam.springs if spring):
            if not self.values.vanishes(spring):
                self.require_positive(spring, f"an end stiffness of {run.rule.place}")
        if not all(any(self.is_same(hinge(row), run.node(end, row)) for end in (0, 1)) for hinge in beam.hinges):
            raise self.cell.failure(f"{run.rule.place} has a hinge that is at neither end")

    def redundancy(self) -> Exact:
        """Bars and links less freedoms. A rigid link counts once, however often it is named."""

        def links(part: Part, row: Row) -> Value:
            if part.stiffness:
                return len(part.vectors)
            rigid = [x for x in self.supports_at(part.run.node(0, row)) if not x.part.stiffness]
            held = [(x.part, direction(x.row)) for x in rigid for direction in x.part.vectors]
            return sum(
                owner is part and not any(self.is_null(minus(direction, other)) for _, other in held[:k])
                for k, (owner, direction) in enumerate(held)
            )

        counted = [part.run.total(lambda row: 1) for part in self.bars]
        counted += [part.run.total(partial(links, part)) for part in self.supports]
        counted += [part.run.total(lambda row: -self.dimension) for part in self.nodes]
        return sum(map(closed, counted))
