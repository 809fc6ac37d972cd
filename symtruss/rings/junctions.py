"""Lays a ring out in segments of equal cells, and the junctions between them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key, reduce
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.checker.cell import Range
from symtruss.checker.form import Form, variable
from symtruss.checker.truss import Member, Part
from symtruss.checker.values import SPARE, depths_in
from symtruss.regions.margins import NoLaw
from symtruss.rings.equations import Equation, Equations
from symtruss.rings.modes import in_modes
from symtruss.rings.segment import CellEquation, Slot

LOAD = "load"
WIDEST_JUNCTION = 24  # cells


class Irregular(Exception):
    """The counts that are being solved do not all give structures of one pattern."""

    def __init__(self, last: int | None, period: int) -> None:
        self.last, self.period = last, period  # of those that are like the first


class Stretch(NamedTuple):
    """These are the members of a run that have the same equations, at every `step`-th place from `first` to `last`."""

    part: Part
    first: Form
    last: Form
    step: int
    place: Form  # of any one of them, in its index
    equations: list[Equation]  # of that one; none if the stretch is short

    @property
    def is_long(self) -> bool:
        """Tells whether it grows with the count."""
        return (self.last - self.first).depth >= 0


class Span(NamedTuple):
    """These are the places from `first` to before `stop`."""

    first: Form
    stop: Form


@dataclass
class Layout:
    """Junctions and segments take turns along the ring, in whole cells of `cell_size` places."""

    equations: Equations
    stretches: list[Stretch]
    singles: list[Member]  # which have no place
    cell_size: int
    junctions: list[Span]
    marked: Sequence[Member]  # the nodes at which a force may be put

    @property
    def segments(self) -> list[Span]:
        """Gives the rows of cells between the junctions."""
        return [Span(before.stop, after.first) for before, after in pairwise(self.junctions)]

    @property
    def reach(self) -> int:
        """Gives the places, in whole cells, over which an equation reaches."""
        offsets = (x.place - each.place for each in self.stretches for y in each.equations for x in y.terms if x.place)
        return -(-max((abs(int(x[0])) for x in offsets if x.depth < 0), default=0) // self.cell_size) * self.cell_size

    def with_equations(self, equations: Equations) -> Layout:
        """Gives the same junctions for fewer of the equations."""
        return replace(self, equations=equations, stretches=Survey(equations, []).stretches)

    def with_junction_at(self, node: Member) -> Layout:
        """Gives a layout in which a force may be put at this node. Close to a junction, its index gets one value."""
        cell, size = self.equations.truss.cell, self.cell_size
        if (place := self.equations.axes.place(node)) is None:
            return self
        gap = self.reach + 2 * size
        for number, span in enumerate(self.segments, 1):
            if cell.holds(place - span.first.plus(gap)) and cell.holds(span.stop.plus(-gap - size) - place):
                first = cell.floor(place.over(size)).times(size)
                junctions = [
                    *self.junctions[:number],
                    Span(first.plus(-size), first.plus(2 * size)),
                    *self.junctions[number:],
                ]
                return replace(self, junctions=junctions)
        if place.depth > 0:
            cell.pin(place.depth)
        first = cell.floor(cell.settled(place).over(size)).times(size)
        wider = [self._widened(x, first) if x.first[1:] == first[1:] else x for x in self.junctions]
        return self if wider == self.junctions else replace(self, junctions=wider)

    def widened(self) -> Layout:
        """Gives each junction one more cell of each segment beside it."""
        size = self.cell_size
        wider = [self._widened(self._widened(x, x.first), x.stop.plus(-size)) for x in self.junctions]
        ends = Span(self.junctions[0].first, wider[0].stop), Span(wider[-1].first, self.junctions[-1].stop)
        return replace(self, junctions=[ends[0], *wider[1:-1], ends[1]]) if wider[1:] else self

    def _widened(self, junction: Span, cell: Form) -> Span:
        """Takes in a cell, and its neighbours on the side of a segment."""
        before, after = (self.cell_size * (junction != self.junctions[end]) for end in (0, -1))
        return Span(min(junction.first, cell.plus(-before)), max(junction.stop, cell.plus(self.cell_size + after)))

    def stretches_at(self, place: Form) -> Iterator[Stretch]:
        """Goes through the stretches that have a member at this place."""
        cell = self.equations.truss.cell
        for each in self.stretches:
            is_within = cell.holds(place - each.first) and cell.holds(each.last - place)
            if is_within and not cell.fraction((place - each.first).over(each.step)):
                yield each

    def members_in(self, junction: Span, beyond: int = 0) -> Iterator[Member]:
        """Goes through the members of a junction, and of so many places on either side."""
        axes = self.equations.axes
        for offset in range(-beyond, int((junction.stop - junction.first)[0]) + beyond):
            place = junction.first.plus(offset)
            yield from (Member(each.part, axes.row_at(each.part, place)) for each in self.stretches_at(place))

    def cell_of(self, segment: Span) -> list[CellEquation]:
        """Gives the equations of any cell of a segment, with its loads as functions of the cell's number."""
        found = []
        for offset in range(self.cell_size):
            for stretch in self.stretches_at(segment.first.plus(offset)):
                place = segment.first.plus(offset) + variable(SPARE).times(self.cell_size)
                found += [self._in_cell(stretch, each, offset, place) for each in stretch.equations if any(each)]
        return found

    def _in_cell(self, stretch: Stretch, equation: Equation, offset: int, place: Form) -> CellEquation:
        axes, rule, depth = self.equations.axes, stretch.part.run.rule.place, stretch.place.depth
        terms: dict[tuple[Slot, int], Exact] = {}
        loads: dict[Hashable, Exact] = {LOAD: equation.load}
        for unknown, coefficient in equation.terms.items():
            if unknown.place is None or unknown.place.depth < depth:  # of a hub
                loads[unknown] = coefficient
            elif (ahead := unknown.place - stretch.place).depth >= 0:
                raise NoLaw(f"{rule} is joined to nodes that are ever further away round the ring")
            elif depth in depths_in(coefficient):
                raise NoLaw(
                    f"the cells at {rule} are not all alike but for a turn about one axis; a section, a length or the "
                    "direction of a support changes along the ring"
                )
            else:
                cells, within = divmod(offset + int(ahead[0]), self.cell_size)
                terms[Slot(unknown.part, unknown.component, within), cells] = coefficient
        index = {depth: axes.row_at(stretch.part, place)[axes.numberings[stretch.part].long]}
        return CellEquation(terms, {k: in_modes(axes.values, axes.values.replaced(x, index)) for k, x in loads.items()})


class Survey:
    """This goes through the runs once, within a cell of counts that must stay whole. Raises Irregular."""

    def __init__(self, equations: Equations, counts: Sequence[Range]) -> None:
        truss, self.equations, self.counts = equations.truss, equations, counts
        self.cell, self.stretches, self.singles = truss.cell, list[Stretch](), list[Member]()
        for part in (*truss.nodes, *truss.bars, *truss.supports):
            for row in part.run.rows():
                if part in equations.axes.numberings:
                    self._take(Member(part, row))
                else:
                    self.singles.append(Member(part, row))
        self.require_regular()

    def require_regular(self) -> None:
        """Raises Irregular if a question has cut the counts."""
        for own, whole in zip(self.cell.ranges, self.counts):
            if whole.last is None and (own.last, own.step) != (None, whole.step):
                raise Irregular(None if own.last is None or own.last.depth >= 0 else int(own.last[0]), own.step)

    def _take(self, member: Member) -> None:
        numbering = self.equations.axes.numberings[member.part]
        equations = self.equations.of(member) if self._is_long() else []
        own, place = self.cell.ranges[-1], numbering.start + member.row[numbering.long].times(numbering.slope)
        ends = [self.cell.settled(place.at(end)) for end in (own.first, own.last or own.first)]
        first, last = ends[:: 1 if numbering.slope > 0 else -1]
        step = own.step * max(numbering.slope, -numbering.slope)
        self.stretches.append(Stretch(member.part, first, last, int(step), place, equations * self._is_long()))
        self.require_regular()

    def _is_long(self) -> bool:
        own = self.cell.ranges[-1]
        return own.last is not None and self.cell.settled(own.last - own.first).depth >= 0

    def _order(self, first: Span, second: Span) -> int:
        return 1 if self.cell.holds(first.first - second.first) else -1

    def layout(self, marked: Sequence[Member], times: int, margin: int) -> Layout:
        """Takes cells `times` as long as they need be, and so many more of them on either side of each junction.

        The `marked` members lie in junctions too.
        """
        cell, axes = self.cell, self.equations.axes
        size = times * lcm(*(each.step for each in self.stretches if each.is_long))
        marks = [end for each in self.stretches for end in (each.first, each.last)]
        marks += filter(None, map(axes.place, marked))
        alike: dict[tuple[object, ...], list[Form]] = {}
        for mark in marks:
            alike.setdefault(mark[1:], []).append(cell.floor(mark.over(size)))
        junctions = [
            Span(min(x).plus(-margin).times(size), max(x).plus(1 + margin).times(size)) for x in alike.values()
        ]
        junctions.sort(key=cmp_to_key(self._order))
        if junctions[1:] and max((x.stop - x.first)[0] for x in junctions) > WIDEST_JUNCTION * size:
            raise NoLaw(f"its rules change more than {WIDEST_JUNCTION} cells apart near one place of the ring")
        layout = Layout(self.equations, self.stretches, self.singles, size, junctions, marked)
        for segment in layout.segments:
            cell.holds((segment.stop - segment.first).plus(-size - 2 * layout.reach))
        layout = reduce(Layout.with_junction_at, marked, layout)
        self.require_regular()
        return layout
