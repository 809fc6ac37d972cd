"""Writes a quantity of a solved ring as laws along its runs: one for each segment, and single values between them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from symtruss.algebra.compounds import Sine
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Cosine
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.rational_function import variable as as_value
from symtruss.algebra.text import as_text
from symtruss.checker.angles import RingValues
from symtruss.checker.cell import Rejected
from symtruss.checker.form import ZERO, Form, Row, form_of, variable
from symtruss.checker.states import Law
from symtruss.checker.truss import Member, Part
from symtruss.rings.junctions import Span
from symtruss.rings.modes import harmonics
from symtruss.rings.solution import RingState
from symtruss.rings.waves import WaveSystem

Quantity = Callable[[Law, Member], Exact | None]  # None where the member has no such quantity


@dataclass(frozen=True)
class RunLaw:
    """This gives a quantity of the members of a run whose long index goes from `first` to `last`.

    The index is the next variable of the cell. A run without a long index has neither end.
    """

    part: Part
    value: Exact
    first: Form | None = None
    last: Form | None = None
    step: int = 1

    @property
    def is_single(self) -> bool:
        """Tells whether it is of one member."""
        return self.first == self.last

    def row(self, index: Form | None) -> Row:
        """Gives all indices of the member with this long one."""
        return tuple(short or index or variable(0) for short in self.part.run.shorts)


def laws_along(state: RingState, part: Part, quantity: Quantity) -> list[RunLaw]:
    """Gives laws of which each member of a run that has the quantity is in exactly one."""
    layout, axes = state.system.layout, state.axes
    if part not in axes.numberings:
        values = (quantity(state, member) for member in layout.singles if member.part is part)
        return [RunLaw(part, value) for value in values if value is not None]
    if isinstance(state.system, WaveSystem):  # whose sums are one law all the way round
        return _all_round(state, part, quantity)
    near = (member for junction in layout.junctions for member in layout.members_in(junction) if member.part is part)
    singles = {x.row[axes.numberings[part].long]: value for x in near if (value := quantity(state, x)) is not None}
    found: list[RunLaw] = []
    for span in layout.segments:
        for law in list(_of_segment(state, span, part, quantity)):
            found = _joined(found, _extended(law, singles, state))
    found += [RunLaw(part, value, index, index) for index, value in singles.items()]
    return sorted(found, key=lambda law: [*(law.first or ()), 0, 0, 0][2::-1])


def _all_round(state: RingState, part: Part, quantity: Quantity) -> list[RunLaw]:
    """Gives a law for each stretch of a run, since a further support at one node changes what is read there."""
    found: list[RunLaw] = []
    for row in part.run.rows():
        value, own = quantity(state, Member(part, row)), state.truss.cell.ranges[-1]
        if value is not None:
            found.append(RunLaw(part, value, own.first, own.last, own.step))
    return found


def _of_segment(state: RingState, span: Span, part: Part, quantity: Quantity) -> Iterator[RunLaw]:
    layout, numbering, cell = state.system.layout, state.axes.numberings[part], state.truss.cell
    for offset in range(layout.cell_size):
        if any(each.part is part for each in layout.stretches_at(span.first.plus(offset))):
            places = span.first.plus(offset), span.stop.plus(offset - layout.cell_size)
            ends = [state.axes.row_at(part, place)[numbering.long] for place in places]
            first, last = ends if numbering.slope > 0 else ends[::-1]
            for index in cell.each(first, last, abs(int(layout.cell_size / numbering.slope))):
                law = RunLaw(part, 0)
                value = quantity(state.continued(span), Member(part, law.row(index)))
                if value is not None:
                    own = cell.ranges[-1]
                    yield RunLaw(part, value, own.first, own.last, own.step)


def _extended(law: RunLaw, singles: dict[Form, Exact], state: RingState) -> RunLaw:
    """Takes the members beyond both ends out of `singles`, as far as they follow the law."""
    assert law.first and law.last
    ends = [law.first, law.last]
    for side, step in enumerate((-law.step, law.step)):
        while (index := ends[side].plus(step)) in singles:
            value = state.truss.values.replaced(law.value, {len(state.truss.cell.ranges): index})
            if value - singles[index]:
                break
            ends[side] = index
            del singles[index]
    return replace(law, first=ends[0], last=ends[1])


def _joined(laws: list[RunLaw], new: RunLaw) -> list[RunLaw]:
    """Adds a law, as part of one that it continues."""
    for old in laws:
        for lower, upper in ((old, new), (new, old)):
            if (
                (old.value, old.step) == (new.value, new.step)
                and lower.last
                and lower.last.plus(old.step) == upper.first
            ):
                return [replace(lower, last=upper.last) if each is old else each for each in laws]
    return [*laws, new]


def with_phases(values: RingValues, law: RunLaw) -> Exact:
    """Writes a law in sines and cosines of its index, counted from the place that makes each wave shortest."""
    if law.first is None or law.last is None:
        return law.value
    if law.is_single:
        return values.replaced(law.value, {len(values.cell.ranges): law.first})
    index, waves = len(values.cell.ranges), dict[int, list[Exact]]()
    for (steps, is_sine), amplitude in harmonics(values, law.value, index):
        waves.setdefault(steps, [0, 0])[is_sine] += amplitude
    marks = (ZERO, law.first, law.last, (law.first + law.last).over(2))
    origins = dict.fromkeys(form_of([Fraction(half, 2), *mark[1:]]) for mark in marks for half in (0, 1, -1, 2, -2))
    total = waves.pop(0, [0])[0]
    for steps, (cosine, sine) in waves.items():
        options = []
        for origin in origins:
            with suppress(Rejected):  # the angle there is too fine
                x, y = values.turn(values.step * steps * values.exact(origin))
                options.append((origin, as_opaque(cosine * x + sine * y), as_opaque(sine * x - cosine * y)))
        origin, *amplitudes = min(options, key=lambda each: sum(size(x) + 20 for x in each[1:] if x))
        way = -1 if origin[1:] and origin[1] > 0 else 1  # n - i reads better than i - n
        angle = values.step * steps * values.exact(variable(index) - origin) * way
        for kind, amplitude in zip((Cosine, Sine), (amplitudes[0], amplitudes[1] * way)):
            total += amplitude * as_value(kind(f"{kind.kind}({as_text(angle, str)})", angle))
    return total
