"""A cell of whole variables, which is cut whenever a question has no single answer in it.

Each variable runs from a first to a last value in equal steps, and both ends are linear in the variables before it. No
range is ever empty. A cut only shrinks the cell, so all that was found in it stays true; the rest waits for its turn.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.checker.form import ZERO, Form, Number, variable
from symtruss.deadline import require_time
from symtruss.errors import LimitError

MOST_VARIABLES = 12
LONGEST_PERIOD = 10_000
CLASSES_TRIED = 20  # of a longer one, in which a claim may well fail
MOST_SLICES = 500  # single values cut off ranges that may have no end


class Rejected(Exception):
    """A claim is not established. `at` are values of the variables at which the check fails, if it does."""

    def __init__(self, reason: str, at: tuple[int, ...] | None = None, excess: Exact | None = None) -> None:
        """`excess` is what should have been zero."""
        super().__init__(reason)
        self.at, self.excess = at, excess
        self.is_false = False


@contextmanager
def about_the_claim() -> Iterator[None]:
    """A failure in here shows that the claim is false, and not merely that its support is wanting."""
    try:
        yield
    except Rejected as fault:
        fault.is_false = fault.at is not None
        raise


@dataclass
class Range:
    first: Form
    last: Form | None  # None has no end
    step: int
    answers: dict[Any, Any] = field(default_factory=dict)  # to questions that end in this variable

    def copy(self) -> Range:
        return Range(self.first, self.last, self.step, dict(self.answers))


@dataclass
class _Loop:
    """Goes through the parts into which the ranges from `start` to before `stop` are cut."""

    start: int
    stop: int
    waiting: list[Iterator[list[Range]]]


class Cell:
    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.ranges: list[Range] = []
        self._loops: list[_Loop] = []
        self._slices = 0

    def each(self, first: Form, last: Form | None, step: int = 1) -> Iterator[Form]:
        """A new variable, once for each part of its range. A cut of an earlier variable is not this loop's concern."""
        if last is not None:
            if not self.holds(last - first):
                return
            last = first + self.floor((last - first).over(step)).times(step)
        if (depth := len(self.ranges)) >= MOST_VARIABLES:
            raise LimitError(f"counts and indices are nested deeper than the limit of {MOST_VARIABLES}")
        for _ in self._parts(depth, [Range(first, last, step)]):
            yield variable(depth)

    def open(self, own: Range) -> None:
        """Adds a variable for a search, which looks at the first part of its range alone. No check may use this."""
        self._loops.append(_Loop(len(self.ranges), len(self.ranges) + 1, []))
        self.ranges.append(own)

    def cases(self) -> Iterator[None]:
        """Each part into which a check cuts the cell. Afterwards the cell is whole again, so nothing may be kept."""
        whole = self.ranges[:]
        yield from self._parts(0, [each.copy() for each in whole])
        self.ranges = whole

    def _parts(self, start: int, ranges: list[Range]) -> Iterator[None]:
        self._loops.append(loop := _Loop(start, start + len(ranges), [iter([ranges])]))
        while loop.waiting:
            require_time()
            if (part := next(loop.waiting[-1], None)) is None:
                loop.waiting.pop()
                continue
            self.ranges[start:] = part
            yield
            if self._loops[-1] is not loop:
                raise RuntimeError("a loop over a cell was left before its end")
        self._loops.pop()
        del self.ranges[start:]

    def _cut(self, depth: int, last: Form | None, step: int, rest: Iterable[tuple[Form, Form | None]]) -> None:
        """The range keeps its first value. `rest` are the first and last values of its other parts."""
        loop = next(each for each in reversed(self._loops) if each.start <= depth)
        before = [each.copy() for each in self.ranges[: loop.stop][loop.start :]]

        def others() -> Iterator[list[Range]]:
            for ends in rest:
                part = [each.copy() for each in before]
                other = part[depth - loop.start]
                other.first, other.last, other.step = *ends, step
                yield part

        loop.waiting.append(others())
        self.ranges[depth].last, self.ranges[depth].step = last, step

    def _cut_after(self, depth: int, last: Form) -> None:
        own = self.ranges[depth]
        self._cut(depth, last, own.step, [(last.plus(own.step), own.last)])

    def holds(self, margin: Form) -> bool:
        """Whether margin ≥ 0. A linear form is monotone, so the two ends of a range tell."""
        if len(margin) == 1:
            return margin[0] >= 0
        own = self.ranges[margin.depth]
        if (answer := own.answers.get(margin)) is None:
            start, rise = margin.at(own.first), margin[-1] * own.step
            answer = self.holds(start)
            if answer != (rise > 0) and (own.last is None or answer != self.holds(margin.at(own.last))):
                steps = self.floor(start.over(-rise)) if answer else ZERO.plus(-1) - self.floor(start.over(rise))
                self._cut_after(margin.depth, own.first + steps.times(own.step))
            own.answers[margin] = answer
        return answer

    def is_zero(self, form: Form) -> bool:
        return not form[0] if len(form) == 1 else self.holds(form) and self.holds(form.times(-1))

    def floor(self, form: Form) -> Form:
        return form.plus(-self.fraction(form))

    def fraction(self, form: Form) -> Number:
        """What it has beyond a whole number. For that to be one number, ranges are cut into classes of residues."""
        if all(type(x) is int for x in form[1:]):
            return form[0] % 1
        own = self.ranges[form.depth]
        if (classes := (form[-1] * own.step).denominator) > 1:
            self._cut_into_classes(form.depth, classes)
        return self.fraction(form.at(own.first))

    def residue(self, form: Form, period: int) -> int:
        """Of a form whose values are whole."""
        answers = self.ranges[form.depth].answers if len(form) > 1 else {}
        if (answer := answers.get((form, period))) is None:
            answer = answers[form, period] = int(self.fraction(form.over(period)) * period)
        return answer

    def _cut_into_classes(self, depth: int, classes: int) -> None:
        own = self.ranges[depth]
        first, last, step, occurring, odd = own.first, own.last, own.step, classes, 0
        if last is not None:
            steps = (last - first).over(step)
            odd = self.residue(steps, classes)
            occurring = classes if self.holds(steps.plus(-classes)) else odd + 1

        def ends(k: int) -> tuple[Form, Form | None]:
            if classes > LONGEST_PERIOD and k > CLASSES_TRIED:
                raise LimitError(f"a period is longer than the limit of {LONGEST_PERIOD:,}")
            return first.plus(k * step), last and last.plus(-step * ((odd - k) % classes))

        self._cut(depth, ends(0)[1], step * classes, map(ends, range(1, occurring)))

    def pin(self, depth: int) -> None:
        """Cuts the first value off a range."""
        own = self.ranges[depth]
        if own.last is None or self.settled(own.last - own.first).depth >= 0:
            self._slices += 1
            if self._slices > MOST_SLICES:
                raise Rejected("it holds at the counts that were tried, but no identity shows it for all")
        if own.last is None or not self.holds(own.first - own.last):
            self._cut_after(depth, own.first)

    def pins(self) -> dict[int, Form]:
        """The variables that have one value, given those before them. Each is given in the others."""
        found: dict[int, Form] = {}
        for depth, own in enumerate(self.ranges):
            if own.last is not None and (first := _with(found, own.first)) == _with(found, own.last):
                found[depth] = first
        return found

    def settled(self, form: Form) -> Form:
        return _with(self.pins(), form)

    def extent(self, variables: int) -> tuple[object, ...]:
        """Gives the ranges of so many first variables, as a key to what was found within them."""
        return tuple((x.first, x.last, x.step) for x in self.ranges[:variables])

    def first_point(self) -> tuple[int, ...]:
        point: dict[int, Form] = {}
        for depth, own in enumerate(self.ranges):
            point[depth] = _with(point, own.first)
        return tuple(int(x[0]) for x in point.values())

    def failure(self, reason: str, excess: Exact | None = None) -> Rejected:
        """For something that is wrong throughout the cell, and so at its first point."""
        return Rejected(reason, self.first_point(), excess)


def _with(values: dict[int, Form], form: Form) -> Form:
    for depth, value in values.items():
        if depth <= form.depth and (slope := form[depth + 1]):
            form += (value - variable(depth)).times(slope)
    return form
