"""The second claim: for general values of the symbols, the structure is a mechanism just where `degenerate` holds."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from symtruss.algebra.arithmetic import determinant
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.checker.angles import RingValues
from symtruss.checker.certificate import Certificate
from symtruss.checker.compatibility import deformations, end_motions
from symtruss.checker.evaluation import Test
from symtruss.checker.form import Form, Row
from symtruss.checker.states import Balance, Law, Loading, point_load, require_balance
from symtruss.checker.truss import Joint, Member, Truss, Vector

MOST_TOGETHER = 12  # nodes of one turn


def require_mechanisms(truss: Truss, certificate: Certificate, degenerate: Test) -> None:
    _require_motion(truss, Law(truss, certificate.velocities), degenerate)
    anchors = [Law(truss, load) for load, _ in certificate.anchors]
    standing = Standing(truss, Law(truss, certificate.order), anchors)
    standing.require([Law(truss, forces) for _, forces in certificate.anchors], lambda row: not degenerate(row))


def _require_motion(truss: Truss, law: Law, where: Test) -> None:
    """Velocities that are not all zero, deform no bar and move no support."""
    for _ in truss.structures(where):
        moves = False
        for part in truss.nodes:
            for row in () if moves else part.run.rows():
                moves = moves or not truss.is_null(law.vector(Member(part, row))[: truss.dimension])
        if not moves:
            raise truss.cell.failure("no motion shows that the structure is a mechanism")
    for member in truss.members([*truss.bars, *truss.supports], where):
        for each in deformations(truss, member, end_motions(truss, law, member)):
            truss.values.require_zero(each, f"the velocities deform or move a member of {member.part.run.rule.place}")


class Standing:
    """Take any velocities that stretch no bar and move no support. Where a force at a node can be balanced (an
    *anchor*), virtual work shows that the node does not move along it. Now take the nodes in the given order. If the
    supports and anchors of each, and its bars to earlier nodes, span all directions, then it rests as those do. A beam
    holds it crosswise too, if a support or another beam between earlier nodes keeps that beam from turning. In a ring,
    nodes of one turn, such as those of a storey, may also hold one another."""

    def __init__(self, truss: Truss, order: Law, anchors: list[Law]) -> None:
        self.truss, self.order, self.anchors = truss, order, anchors

    def _loadings(self, anchor: Law) -> Iterator[tuple[Row, Loading]]:
        for part in self.truss.nodes:
            for row in part.run.rows() if any(key[:2] == (part.kind, part.number) for key in anchor.pieces) else ():
                if any(force := self._force(anchor, Member(part, row))):
                    yield row, point_load(self.truss, part.run.node(0, row), force)

    def _force(self, anchor: Law, node: Member) -> Vector:
        return [*anchor.vector(node)[: self.truss.dimension], *[0] * self.truss.has_beams]

    def require(self, states: list[Law], where: Test) -> None:
        """Takes the forces that balance each anchor."""
        truss, name = self.truss, "under the force at an anchor"
        balances = [Balance(name, law, partial(self._loadings, anchor)) for anchor, law in zip(self.anchors, states)]
        require_balance(truss, balances, where)
        for own in truss.members(truss.nodes, where):
            joint = truss.joint(own)
            for _ in truss.cell.cases():
                if not self.is_held(joint):
                    place = own.part.run.rule.place
                    raise truss.cell.failure(f"nothing shows that the structure stands: a node of {place} is not held")

    def is_held(self, joint: Joint) -> bool:
        truss = self.truss
        choices = combinations([x[: truss.dimension] for x in self._held(joint)], truss.dimension)
        if not all(truss.values.vanishes(determinant(each)) for each in choices):
            return True
        return isinstance(truss.values, RingValues) and not truss.values.vanishes(self._minor_of_turn(joint))

    def _minor_of_turn(self, first: Joint) -> Exact:
        """Gives a largest minor of what holds a node and those of its turn that bars join it to."""
        truss, size, joints, rows = self.truss, self.truss.dimension, [first], list[dict[int, Exact]]()
        for number, joint in enumerate(joints):
            rows += [dict(enumerate(x[:size], number * size)) for x in self._held(joint)]
            for arm in joint.bars:
                if truss.values.vanishes(self.order.at(arm.other) - self.order.at(first.own)):
                    node = arm.other.part.run.node(0, arm.other.row)
                    other = next((k for k, x in enumerate(joints) if truss.is_same(x.node, node)), len(joints))
                    joints += [truss.joint(arm.other)] * (other == len(joints) < MOST_TOGETHER)
                    if number < other < len(joints):
                        ends = ((number, 1), (other, -1))
                        rows.append({end * size + k: way * arm.span[k] for end, way in ends for k in range(size)})
        minor: Exact = 1
        for column in range(len(joints) * size):
            if (pivot := next((row for row in rows if row.get(column)), None)) is None:
                return 0
            rows.remove(pivot)
            minor *= pivot[column]
            for row in (row for row in rows if row.get(column)):
                share = divide(row[column], pivot[column])
                row |= {k: row.get(k, 0) - share * x for k, x in pivot.items()}
        return minor

    def _held(self, joint: Joint) -> Iterator[Vector]:
        """The directions in which the node is known not to move."""
        truss, turn = self.truss, self.order.at(joint.own)

        def is_earlier(other: Member) -> bool:
            return not truss.values.is_at_least_zero(self.order.at(other) - turn)

        def cannot_turn(at: Joint) -> bool:
            is_held = (truss.is_rigidly_joined(arm.bar, arm.end) and is_earlier(arm.other) for arm in at.bars)
            return truss.is_clamped(at.node) or any(is_held)

        yield from (direction(row) for part, row in joint.supports for direction in part.vectors)
        yield from filter(any, (anchor.vector(joint.own) for anchor in self.anchors))
        for bar, end, other, span in (arm for arm in joint.bars if is_earlier(arm.other)):
            yield span
            if (truss.is_rigidly_joined(bar, end) and truss.is_clamped(joint.node)) or (
                truss.is_rigidly_joined(bar, 1 - end) and cannot_turn(truss.joint(other))
            ):
                yield [-span[1], span[0]]
        for part, end in joint.fans:  # of many bars to earlier nodes, the first of each stretch
            depth, rows = len(truss.cell.ranges), []
            for row in part.run.rows():
                if part.run.is_end(end, row, joint.node) and is_earlier(truss.find(part.run.node(1 - end, row))):
                    rows.append(tuple(_at_first(truss, index, depth) for index in row))
            yield from (truss.span(Member(part, row)) for row in rows)


def _at_first(truss: Truss, index: Form, depth: int) -> Form:
    while index.depth >= depth:
        index = index.at(truss.cell.ranges[index.depth].first)
    return index
