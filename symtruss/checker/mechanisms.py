"""The second claim: for general values of the symbols, the structure is a mechanism just where `degenerate` holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from symtruss.algebra.exact import Exact
from symtruss.checker.certificate import Certificate
from symtruss.checker.evaluation import Test
from symtruss.checker.form import Form, Row
from symtruss.checker.states import Balance, Law, Loading, point_load, require_balance
from symtruss.checker.truss import Joint, Member, Truss, Vector, dot, minus


def require_mechanisms(truss: Truss, certificate: Certificate, degenerate: Test) -> None:
    _require_motion(truss, Law(truss, certificate.velocities), degenerate)
    _Standing(truss, certificate).require(lambda row: not degenerate(row))


def _require_motion(truss: Truss, law: Law, where: Test) -> None:
    """Velocities that are not all zero, stretch no bar and move no support."""

    def velocity(member: Member, end: int) -> Vector:
        return law.vector(truss.find(member.part.run.node(end, member.row)))

    for _ in truss.structures(where):
        moves = False
        for part in truss.nodes:
            for row in () if moves else part.run.rows():
                moves = moves or not truss.is_null(law.vector(Member(part, row)))
        if not moves:
            raise truss.cell.failure("no motion shows that the structure is a mechanism")
    for bar in truss.members(truss.bars, where):
        stretch = dot(truss.span(bar), minus(velocity(bar, 1), velocity(bar, 0)))
        truss.values.require_zero(stretch, f"the velocities stretch a bar of {bar.part.run.rule.place}")
    for support in truss.members(truss.supports, where):
        for direction in support.part.vectors:
            slip = dot(direction(support.row), velocity(support, 0))
            truss.values.require_zero(slip, f"the velocities move a support of {support.part.run.rule.place}")


class _Standing:
    """Take any velocities that stretch no bar and move no support. Where a force at a node can be balanced (an
    *anchor*), virtual work shows that the node does not move along it. Now take the nodes in the given order. If the
    supports and anchors of each, and its bars to earlier nodes, span all directions, then it rests as those do."""

    def __init__(self, truss: Truss, certificate: Certificate) -> None:
        self.truss, self.order = truss, Law(truss, certificate.order)
        self.anchors = [Law(truss, load) for load, _ in certificate.anchors]
        self.balances = [
            Balance("under the force at an anchor", Law(truss, forces), partial(self._loadings, anchor))
            for anchor, (_, forces) in zip(self.anchors, certificate.anchors)
        ]

    def _loadings(self, anchor: Law) -> Iterator[tuple[Row, Loading]]:
        for part in self.truss.nodes:
            for row in part.run.rows() if any(key[:2] == (part.kind, part.number) for key in anchor.pieces) else ():
                if any(force := anchor.vector(Member(part, row))):
                    yield row, point_load(self.truss, part.run.node(0, row), force)

    def require(self, where: Test) -> None:
        truss = self.truss
        require_balance(truss, self.balances, where, False)
        for own in truss.members(truss.nodes, where):
            joint = truss.joint(own)
            for _ in truss.cell.cases():
                choices = combinations(list(self._held(joint)), truss.dimension)
                if all(truss.values.vanishes(_determinant(each)) for each in choices):
                    place = own.part.run.rule.place
                    raise truss.cell.failure(f"nothing shows that the structure stands: a node of {place} is not held")

    def _held(self, joint: Joint) -> Iterator[Vector]:
        """The directions in which the node is known not to move."""
        truss, turn = self.truss, self.order.at(joint.own)

        def is_earlier(other: Member) -> bool:
            return not truss.values.is_at_least_zero(self.order.at(other) - turn)

        yield from (direction(row) for part, row in joint.supports for direction in part.vectors)
        yield from filter(any, (anchor.vector(joint.own) for anchor in self.anchors))
        yield from (span for _, other, span in joint.bars if is_earlier(other))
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


def _determinant(rows: Sequence[Sequence[Exact]]) -> Exact:
    if len(rows) == 1:
        return rows[0][0]
    minors = (_determinant([row[1:] for row in (*rows[:k], *rows[k + 1 :])]) for k in range(len(rows)))
    return sum((-1) ** k * row[0] * minor for k, (row, minor) in enumerate(zip(rows, minors)))
