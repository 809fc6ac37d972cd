"""Values that hold the angles of a ring, an arc or a twisted tower: multiples of one unit, such as π/2n or α/2.

The unit's tangent is a generator. So is the tangent of x · step/2 for each variable x, and of a whole arc such as α/2.
Sines and cosines are rational in those, and a value is zero if it is so as a rational function. Where a tangent has a
pole the value is its limit, since no true denominator vanishes in the cell.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Cosine, Generator, Pi, Symbol, Tangent
from symtruss.algebra.inspection import generators, is_rational, scale_of, sign, symbols_in, whole
from symtruss.algebra.opaque import collected_by, replace_generators
from symtruss.algebra.polynomials import as_fraction, coefficients_in, degree, denominator_of, monomials, numerator_of
from symtruss.algebra.rational_function import RationalFunction, variable
from symtruss.algebra.surd import Surd, divide, radical, radical_in_field, reciprocal
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI, Turn, composed, cos_sin, repeated
from symtruss.checker.angle_signs import leading_terms, signs_along
from symtruss.checker.cell import Rejected
from symtruss.checker.form import Form
from symtruss.checker.geometric import GeometricValues
from symtruss.checker.values import DEPTHS, VARIABLES, depths_in, depths_under, is_free, powers_of, rational

MOST_STEPS = 60  # in one angle
LAST_PINNED = 40  # count or index up to which single values are tried; their fields grow with them


class TooFine(Rejected):
    """An angle is no whole multiple of the unit, or of the step."""

    def __init__(self, of_unit: int, of_step: int) -> None:
        super().__init__("an angle is no whole multiple of the certificate's unit and step")
        self.of_unit, self.of_step = of_unit, of_step  # by how much each is too large


@cache
def _angles_under(generator: Generator) -> set[Angular]:
    return {generator} if isinstance(generator, Angular) else {g for x in generator.parts for g in angles_in(x)}


def angles_in(value: Exact) -> set[Angular]:
    """Gives its tangents and cosines, under roots too."""
    return {g for generator in generators(value) for g in _angles_under(generator)}


def tangent_of(angle: Exact) -> Tangent:
    """Names the tangent of an angle, as `cos_sin` does."""
    return Tangent(f"tan({as_text(angle, str)})", angle)


def doubled(tangent: Exact) -> Turn:
    """Gives the turn by twice the angle of a tangent."""
    return divide(1 - tangent * tangent, 1 + tangent * tangent), divide(2 * tangent, 1 + tangent * tangent)


class RingValues(GeometricValues):
    """The count is the first variable. The unit is `basic` times a number, perhaps over a linear form in the count."""

    def __init__(self, symbols: Iterable[str]) -> None:
        super().__init__(symbols)
        self.is_numeric = False  # whether the unit is a number at each count
        self.unit: Exact = 0
        self.step: Exact = 0
        self._turn, self._is_acute = cache(self._turn_of), cache(self._is_acute_at)

    def measure_in(self, unit: Exact, step: Exact) -> None:
        """Takes the unit and the step. Any choice is sound, and a wrong one merely proves nothing."""
        if not unit or isinstance(unit, Surd):
            raise Rejected("the unit of the angles is zero, or holds a root")
        ratio, below = whole(divide(step, unit)), self.form(denominator_of(unit))
        self.basic, self.unit, self.step = numerator_of(unit), unit, step
        is_plain = all(isinstance(g, Symbol | Pi) and g not in DEPTHS for g in generators(self.basic))
        is_plain = is_plain and len(monomials(self.basic)) == 1 and scale_of(unit) > 0
        if not (ratio and ratio > 0 and ratio % 2 == 0 and below and is_plain):
            raise Rejected("the unit of the angles must be like pi/(2*n), and the step an even multiple of it")
        self.is_numeric = not symbols_in(self.basic)
        self.arc = divide(step * denominator_of(unit), 2)  # the tangent of which the whole arc is known by

    def _at_count(self, value: Exact, count: Form | None) -> Exact:
        return value if count is None else GeometricValues.replaced(self, value, {0: count})

    def _count(self) -> Form | None:
        """Gives the count if it has one value, and the unit depends on it. A unit is otherwise kept acute."""
        if not (self.cell.ranges and depths_in(self.unit)):
            return None
        first = self.cell.ranges[0].first
        if self.is_numeric and not self._is_acute(first):
            self.cell.pin(0)
        return first if self.cell.ranges[0].last == first else None

    def _is_acute_at(self, count: Form) -> bool:
        unit = self._at_count(self.unit, count)
        return sign(unit) == 1 and sign(PI - 2 * unit) == 1

    def angular(self, function: str, angle: Exact) -> Exact:
        if function == "tan":
            cosine, sine = self.turn(2 * angle)
            return sine * self.reciprocal(1 + cosine)
        return self.turn(angle)[function == "sin"]

    def turn(self, angle: Exact) -> Turn:
        """Gives the cosine and the sine of an angle."""
        count = self._count()
        angle = self.settled(angle)
        if isinstance(angle, Surd) or angles_in(angle):
            raise Rejected("an angle holds a root, or a function of another angle")
        periodic = divide(collected_by(angle, _is_constant).get(PI, 0), 2) if self._is_split(angle) else 0
        if (turns := self.form(periodic)) and turns.depth >= 0:
            angle += 2 * PI * (rational(self.cell.fraction(turns)) - periodic)
        return self._turn(angle, count)

    def _is_split(self, angle: Exact) -> bool:
        return not any(map(_is_constant, generators(denominator_of(angle))))

    def _turn_of(self, angle: Exact, count: Form | None) -> Turn:
        """Takes off the steps of each variable, then the units, and leaves a constant angle."""
        unit, step, found = self._at_count(self.unit, count), self._at_count(self.step, count), list[Turn]()
        angle = self._at_count(angle, count)
        own = collected_by(angle, _is_constant).get(self.basic, 0) * self.basic if self._is_split(angle) else 0
        if (steps := self.form(divide(own, step))) is None or depths_in(angle - own):
            raise Rejected("an angle is not linear in the indices, or is no multiple of one unit")
        for depth, slope in enumerate(steps[1:]):
            if slope and not (depth == 0 and depths_in(unit)):
                running = tangent_of(divide(variable(VARIABLES[depth]) * step, 2))
                found.append(repeated(doubled(variable(running)), _times(rational(slope), True)))
                angle -= variable(VARIABLES[depth]) * step * rational(slope)
                own -= variable(VARIABLES[depth]) * step * rational(slope)
        if depths_in(unit):
            arcs = powers_of(0, own * denominator_of(unit)).get(1, 0)
            found.append(self._of_units(_times(divide(own - arcs, unit), False)))
            angle -= own - arcs
        part = self.arc if depths_in(unit) else unit
        units = {} if self.basic == PI else {self.basic: as_fraction(divide(part, self.basic))}
        total = cos_sin(angle, True, units)
        for each in found:
            total = composed(total, each)
        return self.adopted(total[0]), self.adopted(total[1])

    def _of_units(self, times: int) -> Turn:
        tangent = variable(generator := tangent_of(self.unit))
        if times % 2 == 0:
            return repeated(doubled(tangent), times // 2)
        is_root = self.is_numeric  # the unit is acute
        cosine = reciprocal(self.root(1 + tangent * tangent)) if is_root else radical(generator.sibling(Cosine))
        return repeated((cosine, cosine * tangent), times)

    def replaced(self, value: Exact, forms: Mapping[int, Form]) -> Exact:
        found = super().replaced(value, forms)  # which comes back here for each coefficient of a Surd
        if not isinstance(found, RationalFunction) or isinstance(value, Surd):
            return found
        images: dict[Generator, Exact] = {}
        for generator in (g for g in generators(found) if self._moves(g, forms)):
            cosine, sine = self._moved(2 * generator.argument, forms)
            if 1 + cosine:
                images[generator] = divide(sine, 1 + cosine)
            else:
                found = _at_pole(found, generator)
        return replace_generators(found, images.get)

    def _moves(self, generator: Generator, forms: Mapping[int, Form]) -> bool:
        """At one count, the whole arc is a multiple of the unit."""
        if not isinstance(generator, Angular):
            return False
        return bool(depths_under(generator) & forms.keys()) or (0 in forms and generator.angle == self.arc)

    def _moved(self, angle: Exact, forms: Mapping[int, Form]) -> Turn:
        count = forms.get(0) if depths_in(self.unit) else None
        if count is not None and count.depth >= 0:
            raise Rejected("the sign of an expression in the angles is not evident")
        if count is None and depths_in(self.unit) and 0 not in depths_in(angle):
            count = self._count()
        return self._turn(super().replaced(angle, forms), count)

    def _root_with(self, root: Generator, forms: Mapping[int, Form]) -> Exact:
        if isinstance(root, Cosine):
            return self._moved(root.angle, forms)[0] if self._moves(root, forms) else radical(root)
        is_moved = any(self._moves(g, forms) for g in _angles_under(root))
        return self.root(self.replaced(root.argument, forms)) if is_moved else super()._root_with(root, forms)

    def settled(self, value: Exact) -> Exact:
        if not angles_in(value):
            return super().settled(value)
        held = depths_in(value) | ({0} if depths_in(self.unit) else set())
        return self.replaced(value, {depth: x for depth, x in self.cell.pins().items() if depth in held})

    def root(self, value: Exact) -> Exact:
        """Under a root, √2 and √3 are taken as numbers of a polygon, so that a length has one form however it came."""
        if isinstance(value, Surd) and angles_in(value):
            value = replace_generators(value, lambda g: radical_in_field(g, 12) if is_rational(g.argument) else None)
        return super().root(value)

    def pinned(self, value: Exact) -> Exact:
        if angles_in(value) and max(self.cell.first_point(), default=0) > LAST_PINNED:
            raise Rejected("it holds at the counts that were tried, but no identity in the angles shows it for all")
        return super().pinned(value)

    def require_zero(self, value: Exact, fault: str) -> None:
        while angles_in(value := self.settled(value)) and depths_in(value):
            value = self.pinned(value)
        super().require_zero(value, fault)

    def is_zero_throughout(self, value: Exact) -> bool:
        return not self.settled(value) if angles_in(value) else self.vanishes(value)

    def is_null(self, vector: Iterable[Exact]) -> bool:
        """A component may vanish at single places round a ring, where the length of its vector does not."""
        components = list(vector)
        if any(map(angles_in, components)) and all(map(self.is_real, components)):
            components = [sum(x * x for x in components)]
        return super().is_null(components)

    def vanishes(self, value: Exact) -> bool:
        """No factor shows a zero at the pole of an index's tangent, as that of 1 + cos x half way round a ring."""
        if self.is_numeric and isinstance(value := self.settled(value), RationalFunction):
            for tangent in (g for g in generators(value) if isinstance(g, Tangent) and depths_under(g)):
                if tangent.angle != self.unit and self.vanishes(_at_pole(value, tangent)):
                    return self.vanishes(self.pinned(value))
        return super().vanishes(value)

    def _factor_vanishes(self, factor: Exact) -> bool:
        if not any(map(depths_under, angles_in(factor))):
            return super()._factor_vanishes(factor)
        if self.is_positive(factor) or self.is_positive(-factor):
            return False
        if self.is_numeric:
            parts = sorted(collected_by(factor, _is_general).values(), key=degree)
            if any(0 not in self._signs(part) for part in parts):
                return False
        elif not all(map(self.vanishes, leading_terms(factor, self.basic))):
            return False
        return self.vanishes(self.pinned(factor))

    def _signs(self, polynomial: Exact) -> set[int]:
        """Gives the signs that it may have in the cell. Its only symbol is the count."""
        if not depths_in(polynomial):
            return {sign(polynomial) or 0}
        if depths_in(polynomial) != {0} or not depths_in(self.unit) or symbols_in(polynomial) != {VARIABLES[0].name}:
            return {-1, 0, 1}
        own = self.cell.ranges[0]
        return signs_along(polynomial, self.unit, int(own.first[0]), own.last and int(own.last[0]), own.step)

    def is_positive(self, polynomial: Exact, strictly: bool = True) -> bool:
        """It is so if it has only even powers of its tangents, or if intervals show it of all its coefficients."""
        if not any(map(depths_under, angles_in(polynomial))):
            return super().is_positive(polynomial, strictly)
        if isinstance(polynomial, Surd) or denominator_of(polynomial) != 1:
            return False
        if any(_angles_under(g) for g in generators(polynomial) if not isinstance(g, Angular)):
            return False
        parts = {1: 0, **collected_by(polynomial, lambda g: isinstance(g, Angular))}
        is_even = all(e % 2 == 0 for part in parts for _, e in monomials(part)[0][0])
        if is_even and all(self.is_positive(x, strictly and part == 1) for part, x in parts.items()):
            return True
        coefficients = collected_by(polynomial, lambda g: isinstance(g, Symbol) and g not in DEPTHS).values()
        return self.is_numeric and all(self._signs(x) == {1} for x in coefficients)


def _at_pole(value: Exact, tangent: Generator) -> Exact:
    """Gives the limit of a value as a tangent grows."""
    if not isinstance(value, RationalFunction):
        return value
    above, below = (coefficients_in(tangent, x) for x in (value * denominator_of(value), denominator_of(value)))
    if len(above) > len(below):
        raise Rejected("an expression has no value half way round the ring")
    return divide(above[-1], below[-1]) if len(above) == len(below) else 0


def _is_constant(generator: Generator) -> bool:
    return generator not in DEPTHS


def _is_general(generator: Generator) -> bool:
    """Tells whether it is a symbol, or the tangent of one."""
    return is_free(generator) and not isinstance(generator, Pi) and not depths_under(generator)


def _times(multiple: Exact, is_of_step: bool) -> int:
    if not is_rational(multiple) or abs(fmpq(multiple)) > MOST_STEPS * (1 if is_of_step else 4):
        raise Rejected(f"an angle is past the limit of {MOST_STEPS} steps, or is no multiple of one unit")
    if (parts := int(fmpq(multiple).q)) > 1:
        raise TooFine(parts, parts if is_of_step else 1)
    return int(fmpq(multiple).p)
