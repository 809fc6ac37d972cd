"""Gives each member its place round the ring, counted in steps of the angle, and the axes that turn with it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.checker.angles import RingValues
from symtruss.checker.form import Form, Number, Row, constant
from symtruss.checker.truss import Member, Part, Truss, Vector, minus
from symtruss.regions.margins import NoLaw

MOST_STEPS = 8  # by which one node may turn against the one before
PLANES = ((0, 1), (1, 2), (2, 0))  # at right angles to z, x and y


class Numbering(NamedTuple):
    """The member of a run with the value i of its long index is at the place start + slope · i."""

    long: int  # which of its rule's indices that is
    start: Form
    slope: Number


class Axes:
    """The axes of a place x are turned by x steps, in one `plane` of coordinates. Make it within a cell of counts."""

    def __init__(self, truss: Truss) -> None:
        assert isinstance(truss.values, RingValues)
        self.truss, self.values = truss, truss.values
        self.plane: tuple[int, int] | None = None
        parts = [part for part in (*truss.nodes, *truss.bars, *truss.supports) if _is_long(part)]
        steps = {part.run.names[0]: found for part in parts if part.kind == "nodes" and (found := self._steps(part))}
        usual = min(steps.values(), key=lambda x: x * x, default=1)
        self.numberings = {part: _numbering(part, steps, usual) for part in parts}

    def _steps(self, part: Part) -> Number | None:
        """Finds by how many steps a row of nodes turns when their id grows by one. It is None if they do not turn."""
        own, cell, found = _numbering(part, {}, 1), self.truss.cell, None
        for row in part.run.rows():
            part.vectors[0](row)  # which cuts the range into its classes of residues
            extent = cell.ranges[-1]
            if found is None and extent.last and (extent.last - extent.first).depth >= 0:
                stride = extent.step
                rows = ((*row[: own.long], row[own.long].plus(k * stride), *row[own.long + 1 :]) for k in range(3))
                first, second, third = map(part.vectors[0], rows)
                turn = self._turn_between(minus(second, first), minus(third, second), stride)
                found = turn and constant(turn).over(own.slope)[0]
        return found

    def _turn_between(self, side: Vector, following: Vector, stride: int) -> int | None:
        """Finds the steps of one index that turn a side of the polygon into the next, and so the plane of turning."""
        for plane in [self.plane] if self.plane else PLANES[: 1 if self.truss.dimension == 2 else 3]:
            for steps in (way * k for k in range(1, MOST_STEPS + 1) for way in (1, -1)):
                turned = self._turned(side, constant(steps * stride), plane)
                if turned != side and not any(minus(turned, following)):
                    self.plane = plane
                    return steps
        return None

    def _turned(self, vector: Sequence[Exact], place: Form, plane: tuple[int, int]) -> Vector:
        (cosine, sine), turned = self.values.turn(self.values.step * self.values.exact(place)), list(vector)
        x, y = (vector[axis] for axis in plane)
        turned[plane[0]], turned[plane[1]] = cosine * x - sine * y, sine * x + cosine * y
        return turned

    def place(self, member: Member) -> Form | None:
        """Gives the place of a member, or None if it is in no run that grows, as a hub is."""
        if (own := self.numberings.get(member.part)) is None:
            return None
        return self.truss.cell.settled(own.start + member.row[own.long].times(own.slope))

    def row_at(self, part: Part, place: Form) -> Row:
        """Gives the indices that the member of a run at this place would have."""
        own = self.numberings[part]
        return tuple(short or (place - own.start).over(own.slope) for short in part.run.shorts)

    def turning(self, part: Part) -> tuple[int, int] | None:
        """Tells which two of a member's unknowns make a vector that is taken in the turning axes."""
        if self.plane is None or part not in self.numberings or part.kind == "bars":
            return None
        held = self.truss.axes if part.kind == "nodes" else part.run.rule.words.get("fix", ())
        first, second = (self.truss.axes[axis] for axis in self.plane)
        return (held.index(first), held.index(second)) if first in held and second in held else None

    def to_global(self, member: Member, vector: Sequence[Exact]) -> Vector:
        """Takes a member's unknowns, or its equations, from the turning axes to those of the family."""
        plane, place = self.turning(member.part), self.place(member)
        return self._turned(vector, place, plane) if plane and place else list(vector)

    def to_local(self, member: Member, vector: Sequence[Exact]) -> Vector:
        """Does the opposite."""
        plane, place = self.turning(member.part), self.place(member)
        return self._turned(vector, place.times(-1), plane) if plane and place else list(vector)


def _is_long(part: Part) -> bool:
    if part.run.shorts.count(None) > 1:
        raise NoLaw(
            f"{part.run.rule.place} has two long indices, and the method for rings follows one; a second may have "
            "up to nine values"
        )
    return None in part.run.shorts


def _numbering(part: Part, steps: dict[tuple[str, int], Number], usual: Number) -> Numbering:
    """Places a run by the id of one of its nodes, and if it can by one that does not wrap."""
    run = part.run
    for end in sorted(range(len(run.names)), key=lambda end: end in run.wraps):
        for long, place in run.solutions[end] or ():
            (start, slopes), scale = run.linear[end][place], steps.get(run.names[end], usual)
            return Numbering(long, start.times(scale), slopes[long] * scale)
    raise NoLaw(f"the nodes of {run.rule.place} are not numbered linearly in its index, as the method for rings needs")
