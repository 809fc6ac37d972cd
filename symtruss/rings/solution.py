"""Finds the amounts of the segments' solutions from the equations at the junctions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from functools import cache

from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Power
from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.checker.cell import Rejected
from symtruss.checker.form import ZERO, Form
from symtruss.checker.truss import Member
from symtruss.deadline import require_time, time_limit
from symtruss.errors import LimitError
from symtruss.rings.equations import Placeholders, TurningLaw, Unknown
from symtruss.rings.junctions import LOAD, Layout, Span
from symtruss.rings.modes import Mode
from symtruss.rings.segment import Segment, Shape, SingularCell, Slot

SECONDS_FOR_ZEROS = 3


class Unbalanced(Exception):
    """No solution of the form that was tried meets the equations."""


class RingSystem:
    """Its columns are the load, the unknowns at the junctions, and the amounts of the waves along the segments."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.axes, self.cell = layout, layout.equations.axes, layout.equations.truss.cell
        self._variables = len(self.cell.ranges)
        self.columns: dict[Hashable, int] = {LOAD: 0}
        self.shapes: dict[Span, dict[Slot, dict[Mode, Vector]]] = {}
        self._waves: list[int] = []  # the columns of those that hold forces
        self.rows: dict[tuple[Member, int], int] = {}
        self._equations: list[Vector] = []
        self._solve_segments()
        self._assemble()
        self._matrix = [Vector() for _ in self.columns]
        for row, equation in enumerate(self._equations):
            for column, x in equation.items():
                self._matrix[column][row] = x
        # As in the force method, the displacements go first, so that no flexibility is divided by needlessly.
        forces = [k for key, k in self.columns.items() if isinstance(key, Unknown) and key.part.kind != "nodes"]
        self._system = Elimination([{}, *self._matrix[1:]], len(self._equations), forces + self._waves)

    def _solve_segments(self) -> None:
        for span in self.layout.segments:
            segment = Segment(self.axes.values, self.layout.cell_of(span))
            waves = segment.waves()
            if self.layout.equations.scope == "statics" and any(wave.ratio not in (1, -1) for wave in waves):
                raise SingularCell("the sums of the force method do not take waves that grow")
            free, forced = segment.solutions(waves)
            stressing = (k for k, shape in enumerate(free) if any(slot.part.kind != "nodes" for slot in shape))
            self._waves += (self._column((span, k)) for k in stressing)
            self._take(span, {**{(span, k): shape for k, shape in enumerate(free)}, **forced})

    def _assemble(self) -> None:
        layout = self.layout
        near = (member for junction in layout.junctions for member in layout.members_in(junction, layout.reach))
        for member in (*layout.singles, *near):
            self._add_equations(member)

    def with_sums(self, value: Exact, index: str) -> Exact:
        """Writes out the sums over the waves in a value, with this name for their index. Here there are none."""
        return value

    def _column(self, key: Hashable) -> int:
        if isinstance(key, Unknown) and key.place and key not in self.columns:
            if self._segment_of(key.place):
                raise Unbalanced
            # The index of a moving force may have got one value since the column was made.
            known = (x for x in self.columns if isinstance(x, Unknown) and x[:2] == key[:2] and x.place)
            key = next((x for x in known if self.cell.settled(x.place or ZERO) == key.place), key)
        return self.columns.setdefault(key, len(self.columns))

    def _take(self, span: Span, shapes: Mapping[Hashable, Shape]) -> None:
        own = self.shapes[span] = {}
        for key, shape in shapes.items():
            for slot, modes in shape.items():
                for mode, x in modes.items():
                    own.setdefault(slot, {}).setdefault(mode, {})[self._column(key)] = x

    def _segment_of(self, place: Form) -> Span | None:
        holds = self.cell.holds
        return next((x for x in self.layout.segments if holds(place - x.first) and not holds(place - x.stop)), None)

    def value(self, unknown: Unknown, of: Callable[[Vector], Exact], is_in_fan: bool = False) -> Exact:
        """Gives an unknown, if `of` gives any combination of the columns."""
        return sum(of(vector) * x for x, vector in self._parts(unknown, is_in_fan))

    def _parts(self, unknown: Unknown, is_in_fan: bool = False) -> list[tuple[Exact, Vector]]:
        if unknown.place and (span := self._segment_of(unknown.place)):
            return self.along(span, unknown)
        if unknown.place and unknown.place.depth >= self._variables:  # in a sum, one member at a time
            self.cell.pin(unknown.place.depth)
            unknown = unknown._replace(place=self.cell.settled(unknown.place))
        return [(1, {self._column(unknown): 1})]

    def along(self, span: Span, unknown: Unknown) -> list[tuple[Exact, Vector]]:
        """Gives the value of each mode and its combination of the columns, by the law of a segment, even beyond it."""
        assert unknown.place
        size, ahead = self.layout.cell_size, unknown.place - span.first
        offset = self.cell.residue(ahead, size)
        modes = self.shapes[span].get(Slot(unknown.part, unknown.component, offset), {})
        return [(mode.at(self.axes.values, ahead.plus(-offset).over(size)), x) for mode, x in modes.items()]

    def _add_equations(self, member: Member) -> None:
        columns = Placeholders[int]()
        law = TurningLaw(self.axes, lambda x: self.value(x, lambda y: sum(columns(k) * c for k, c in y.items()), True))
        equations = self.layout.equations
        fans = equations.of_fans(member, law) if member.part.kind == "nodes" else ()
        for component, equation in enumerate(equations.of(member)):
            row: Vector = {0: equation.load} if equation.load else {}
            for unknown, coefficient in equation.terms.items():
                for x, vector in self._parts(unknown):
                    add_multiple(row, coefficient * x, vector)
            if fans:
                add_multiple(row, 1, columns.parted(self.axes.values.settled(fans[component]))[0])
            self.rows[member, component] = len(self._equations)
            self._equations.append(row)

    def _solved(self, right: Vector) -> Vector:
        amounts = self._system.solve(right)
        left_over = {*range(len(self._equations))} - {step[0] for step in self._system.steps}  # the others are met
        if any(dot(self._equations[row], amounts) - right.get(row, 0) for row in left_over):
            raise Unbalanced
        return amounts

    def under_load(self) -> RingState:
        """Gives the state under the family's load. Raises Unbalanced."""
        return RingState(self, self._solved({row: -x for row, x in self._matrix[0].items()}) | {0: 1})

    def under_force(self, node: Member, force: list[Exact]) -> RingState:
        """Gives the state under a force at a node of a junction. Raises Unbalanced."""
        node = next(member for member, _ in self.rows if self._is_same(member, node))
        local = enumerate(self.axes.to_local(node, force))
        return RingState(
            self, self._solved({self.rows[node, k]: -self.layout.equations.opaque(x) for k, x in local if x})
        )

    def _is_same(self, first: Member, second: Member) -> bool:
        return first.part is second.part and self.axes.place(first) == self.axes.place(second)

    def is_always_regular(self) -> bool:
        """Tells whether it is evident that a largest minor vanishes at none of the counts."""
        whole, exponents = self.cell.ranges[:], Counter[Exact]()
        try:
            with time_limit(SECONDS_FOR_ZEROS):
                for pivot in self._system.pivots():
                    require_time()
                    exponents.update(dict(factored(as_opaque(pivot))[1]))
                if any(isinstance(g, Power) for factor in exponents for g in generators(factor)):
                    return False
                factors = [as_radicals(factor) for factor, exponent in exponents.items() if exponent]
                return True not in [any(map(self.axes.values.vanishes, factors)) for _ in self.cell.cases()]
        except (Rejected, LimitError):
            self.cell.clear()
            for each in whole:
                self.cell.open(each)
            return False

    def self_stresses(self) -> list[RingState]:
        """Gives a basis of the forces that need no load, if the equations are those of statics."""
        return [RingState(self, amounts) for amounts in self._system.null_space() if 0 not in amounts]

    def motion(self) -> RingState | None:
        """Gives velocities that deform nothing, if there are any."""
        for amounts in self._system.null_space():
            if 0 not in amounts and (state := RingState(self, amounts)).moves():
                return state
        return None


class RingState(TurningLaw):
    """This gives the displacements and the forces of all members, from the amounts of a system's columns."""

    def __init__(self, system: RingSystem, amounts: Vector) -> None:
        self.system, self.amounts = system, amounts
        self._dot = cache(lambda entries: dot(dict(entries), amounts))
        super().__init__(system.axes, lambda unknown: system.value(unknown, self.combined))

    def combined(self, vector: Vector) -> Exact:
        """Gives the value of a combination of the columns."""
        return self._dot(tuple(vector.items()))

    def continued(self, span: Span) -> TurningLaw:
        """Gives the law of one segment, at any place."""
        return TurningLaw(self.axes, lambda x: sum(self.combined(y) * z for z, y in self.system.along(span, x)))

    def moves(self) -> bool:
        """Tells whether any node is displaced."""
        size, system = self.truss.dimension, self.system
        own: list[tuple[Unknown | Slot, Vector]]
        own = [(key, {k: 1}) for key, k in system.columns.items() if isinstance(key, Unknown)]
        own += [
            (key[0], {k: 1}) for key, k in system.columns.items() if isinstance(key, tuple) and type(key[0]) is Slot
        ]
        own += [(slot, x) for shape in system.shapes.values() for slot, each in shape.items() for x in each.values()]
        return any(x.part.kind == "nodes" and x.component < size and self.combined(y) for x, y in own)
