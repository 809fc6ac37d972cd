"""A structure at given values of its symbols, as the elements of the direct stiffness method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose
from symtruss.algebra.rational_function import RationalFunction
from symtruss.algebra.text import as_text
from symtruss.errors import InputError, LimitError
from symtruss.model.distance import DISTANCE, varies
from symtruss.model.structure import SUPPORT_GROUP, Concentrated, Member, Point, Spread, Structure, Support
from symtruss.numeric.members import Action, Real, Span, Stretch, Weights, inner
from symtruss.numeric.quadrature import EVEN, VaryingWeight, Weight

LARGEST_DOUBLE = 1e75


@dataclass
class Element:
    """Stiffness `factor * matrix` on some degrees of freedom. A rigid one has no factor of its own."""

    group: str
    effect: str
    freedoms: list[int]
    matrix: list[list[Real]]
    factor: Real | None
    shape: list[Real] = field(default_factory=list)  # of a spring: its matrix is shape' shape
    free: list[Real] = field(default_factory=list)  # displacements at which it has no force, if not zero

    def __post_init__(self) -> None:
        self.compliance = 0 if self.factor is None else 1 / self.factor  # a solver may give a rigid one a factor

    def forces(self, moved: list[Real]) -> list[Real]:
        return [(self.factor or 0) * inner(row, moved) for row in self.matrix]


class BeyondDoubles(LimitError):
    """A number is so large or small that its powers would not fit a double."""


def _double(text: str) -> float:
    number = float(text)
    if abs(number) > LARGEST_DOUBLE or (abs(number) < 1 / LARGEST_DOUBLE and Decimal(text)):
        raise BeyondDoubles(f"a value of about {Decimal(text):.0e} is past the limit of a drawing; choose other units")
    return number


class Reals:
    """Turns exact values into numbers of one type."""

    def __init__(
        self, values: Mapping[str, Exact], number: Callable[[str], Real] | None = None, digits: int = 150
    ) -> None:
        self.values, self.number, self.digits = values, number or _double, digits
        self._shapes: dict[Any, Real] = {}

    def __call__(self, value: Exact) -> Real:
        if isinstance(value, int):
            return self.number(str(value))
        if isinstance(value, RationalFunction):
            if value.shape not in self._shapes:
                self._shapes[value.shape] = self._enclosed(value.rescaled(1))
            return self._shapes[value.shape] * self(value.scale)
        return self._enclosed(value)

    def _enclosed(self, value: Exact) -> Real:
        for bits in (4 * self.digits, 40 * self.digits):  # a long polynomial may cancel
            if (enclosure := enclose(value, self.values, bits)).rel_accuracy_bits() > 3 * self.digits:
                break
        if not enclosure.is_finite():
            raise InputError(f"{as_text(value)} has no real value at these values of the symbols")
        return self.number("0" if enclosure.contains(0) else enclosure.mid().str(self.digits, radius=False))

    def positive(self, value: Exact | None) -> Real:
        if value is not None and self(value) <= 0:
            raise InputError(f"{as_text(value)} must be positive, but is not at these values of the symbols")
        return None if value is None else self(value)

    def at(self, stiffness: Exact, distance: Real) -> Real:
        """Gives a stiffness that varies, at one distance along its member."""
        there = {**self.values, DISTANCE.name: fmpq(*float(distance).as_integer_ratio())}
        return Reals(there, self.number, 30).positive(stiffness)

    def unit(self, direction: Point) -> list[Real]:
        components = [self(x) for x in direction]
        length = sum(x * x for x in components) ** 0.5
        return [x / length for x in components]


class Model:
    """One beam matrix serves all cases.

    A hinge or a soft joint gives its beam end a rotation of its own. Shear gives the beam a *slip* of its end against
    its start, which a spring resists, and which bending need not bridge.
    """

    def __init__(self, structure: Structure, real: Reals) -> None:
        self.structure, self.real, self.dimension = structure, real, structure.dimension
        self.points = [[real(x) for x in point] for point in structure.points]
        self.size = len(self.points) * self.dimension
        self.rotations: dict[Any, int] = {}
        self.load: dict[int, Real] = {}
        self.bars: list[Element] = []
        self.beams: dict[int, Element] = {}
        self.slips: dict[int, Element] = {}
        self.joints: list[Element] = []
        self.spans: list[Span] = []
        self._weights: dict[tuple[Exact, float], Weight] = {}  # by stiffness and length
        self._require_places()
        for number, member in enumerate(structure.members):
            self._add_member(number, member)
        self.supports = [self._support(support) for support in structure.supports]
        self.elements = [*self.bars, *self.beams.values(), *self.slips.values(), *self.joints, *self.supports]
        for node, force in structure.load.forces.items():
            self._apply(self.translations(node), [real(x) for x in force])
        for node, moment in structure.load.moments.items():
            self._apply([self.rotation(node)], [real(moment)])

    def _require_places(self) -> None:
        places = self.structure.places
        if any(self.real(x) < 0 for x in places.assumed) or not all(map(self.real, places.apart)):
            raise InputError("a place lies outside its member, or at a jump, at these values of the symbols")

    def translations(self, node: int) -> list[int]:
        return list(range(node * self.dimension, (node + 1) * self.dimension))

    def rotation(self, key: Any) -> int:
        if key not in self.rotations:
            self.rotations[key] = self.size
            self.size += 1
        return self.rotations[key]

    def _apply(self, freedoms: list[int], forces: list[Real]) -> None:
        for freedom, force in zip(freedoms, forces):
            self.load[freedom] = self.load.get(freedom, 0) + force

    def _add_member(self, number: int, member: Member) -> None:
        span = [q - p for p, q in zip(self.points[member.start], self.points[member.end])]
        length = sum(x * x for x in span) ** 0.5
        if not length:
            raise InputError(
                f"bar {self.structure.member_label(member)} has zero length at these values of the symbols"
            )
        cosines, section = [x / length for x in span], member.section
        freedoms = self.translations(member.start) + self.translations(member.end)
        self.spans.append(own := self._span(number, member, length, cosines))
        axial = self._middle(section.axial, length)
        axial = axial and axial / (length * own.mean(own.weights.axial))
        self.bars.append(_spring(section.group, "axial", freedoms, [-x for x in cosines] + cosines, axial))
        load = self.structure.load
        if number in load.strains or number in load.elongations:
            own.growth = self.real(load.strains.get(number, 0)) * length + self.real(load.elongations.get(number, 0))
            self.bars[-1].free = [0] * self.dimension + [x * own.growth for x in cosines]
        forces, moments = own.nodal_loads(own.actions(), section.is_beam)
        if own.points or own.spreads:
            self._apply(freedoms, forces)
        if section.is_beam:
            self.beams[number] = self._beam(number, member, freedoms)
            self._apply(self.beams[number].freedoms[4:], moments)

    def _beam(self, number: int, member: Member, translations: list[int]) -> Element:
        span, section = self.spans[number], member.section
        freedoms = translations + [self._end_rotation(number, member, end) for end in (0, 1)]
        chord = [x / span.length for x in span.y_axis]
        # What each freedom adds to the turns of the two ends against the chord.
        turns = [*((x, x) for x in chord), *((-x, -x) for x in chord), (1, 0), (0, 1)]
        if section.shear is not None:
            freedoms.append(self.rotation((number, "slip")))
            turns.append((1 / span.length,) * 2)
            stiffness = self._middle(section.shear, span.length) / (span.length * span.mean(span.weights.shear))
            self.slips[number] = _spring(section.group, "shear", freedoms[6:], [self.real(1)], stiffness)
        (near, both), (_, far) = span.end_stiffness
        moments = [(near * x + both * y, both * x + far * y) for x, y in turns]
        matrix = [[first * x + second * y for x, y in turns] for first, second in moments]
        beam = Element(section.group, "bending", freedoms, matrix, self._middle(section.bending, span.length))
        if span.free:
            _, bow, turn = span.free_motion(span.length)
            beam.free = [0, 0, 0, 0, -bow / span.length, turn - bow / span.length, 0][: len(freedoms)]
        return beam

    def _middle(self, stiffness: Exact | None, length: Real) -> Real:
        """Gives a stiffness at the middle of its member, or None if it is rigid."""
        return self.real.at(stiffness, length / 2) if stiffness and varies(stiffness) else self.real.positive(stiffness)

    def _weight(self, stiffness: Exact | None, length: Real) -> Weight:
        if stiffness is None or not varies(stiffness):
            return EVEN
        if (key := (stiffness, float(length))) not in self._weights:
            middle = self._middle(stiffness, length)
            self._weights[key] = VaryingWeight(lambda t: float(middle / self.real.at(stiffness, length * float(t))))
        return self._weights[key]

    def _end_rotation(self, number: int, member: Member, end: int) -> int:
        """Gives the freedom by which an end of a beam turns, and adds the spring that joins it to its node."""
        node, spring = (member.start, member.end)[end], member.section.end_stiffness[end]
        if node in member.hinges:
            return self.rotation((number, node))
        if spring is None:
            return self.rotation(node)
        freedoms, shape = [self.rotation(node), self.rotation((number, node))], [self.real(1), self.real(-1)]
        self.joints.append(_spring(member.section.group, "joints", freedoms, shape, self.real.positive(spring)))
        return freedoms[1]

    def _span(self, number: int, member: Member, length: Real, cosines: list[Real]) -> Span:
        load, real, section, span = self.structure.load, self.real, member.section, Span(length, cosines)
        if section.varies:
            span.weights = Weights(*(self._weight(x, length) for x in (section.axial, section.bending, section.shear)))
        if number in load.distributed:
            span.spreads.append(Stretch(0 * length, length, [list(map(real, load.distributed[number]))]))
        if number in load.curvatures:
            span.free.append(Stretch(0 * length, length, [[0, real(load.curvatures[number])]]))
        span.free += map(self._stretch, load.uneven.get(number, ()))
        for each in load.inside.get(number, ()):
            if isinstance(each, Concentrated):
                span.points.append(Action(real(each.at), list(map(real, each.force)), real(each.moment)))
            else:
                span.spreads.append(self._stretch(each))
        return span

    def _stretch(self, spread: Spread) -> Stretch:
        first, last = map(self.real, spread.between)
        return Stretch(first, last, [list(map(self.real, each)) for each in spread.intensities])

    def _support(self, support: Support) -> Element:
        stiffness, load, node = self.real.positive(support.stiffness), self.structure.load, support.node
        if support.direction is None:
            found = _spring(SUPPORT_GROUP, "bending", [self.rotation(node)], [self.real(1)], stiffness)
            found.free = [self.real(load.tilts[node])] if node in load.tilts else []
        else:
            shape = self.real.unit(support.direction)
            found = _spring(SUPPORT_GROUP, "axial", self.translations(node), shape, stiffness)
            found.free = list(map(self.real, load.settlements.get(node, ())))
        return found


def _spring(group: str, effect: str, freedoms: list[int], shape: list[Real], factor: Real | None) -> Element:
    return Element(group, effect, freedoms, [[x * y for y in shape] for x in shape], factor, shape)
