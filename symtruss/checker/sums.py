"""Sums over the ranges of a cell. A polynomial, also times a power, has a closed form; other sums must cancel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cmp_to_key, reduce
from itertools import pairwise
from math import prod
from operator import add
from typing import NamedTuple, TypeAlias

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Power
from symtruss.algebra.inspection import generators
from symtruss.algebra.opaque import collected_by, replace_generators
from symtruss.algebra.polynomials import coefficients_in, denominator_of, numerator_of
from symtruss.algebra.rational_function import variable as as_value
from symtruss.algebra.surd import collected, divide, power, radical_terms
from symtruss.checker.angles import RingValues, angles_in
from symtruss.checker.cell import Rejected
from symtruss.checker.form import ZERO, Form, constant, variable
from symtruss.checker.values import SPARE, VARIABLES, Values, depths_in, depths_under, powers_of
from symtruss.deadline import require_time

MOST_WRITTEN_OUT = 2000
MOST_TRIED = 30  # terms that are written out in search of a count at which sums differ
INDEX = variable(SPARE)


class OpenSum(NamedTuple):
    """Over INDEX, whose range is not empty. The summand has a value throughout."""

    summand: Exact
    first: Form
    last: Form


@dataclass(frozen=True)
class Total:
    """A value that holds open sums. It can be added to, and multiplied by a value that holds none."""

    closed: Exact
    sums: tuple[OpenSum, ...]

    def __add__(self, other: Value) -> Total:
        if isinstance(other, Total):
            return Total(self.closed + other.closed, self.sums + other.sums)
        return Total(self.closed + other, self.sums)

    def __mul__(self, other: Value) -> Total:
        factor = closed(other)
        return Total(self.closed * factor, tuple(x._replace(summand=x.summand * factor) for x in self.sums))

    __radd__, __rmul__ = __add__, __mul__


Value: TypeAlias = "Exact | Total"


def added(values: Iterable[Value]) -> Value:
    return reduce(add, values, 0)


def closed(value: Value) -> Exact:
    if isinstance(value, Total):
        raise Rejected("a sum without a closed form stands in a product, a denominator or another sum")
    return value


def _is_power_of_index(generator: Generator) -> bool:
    return isinstance(generator, Power) and SPARE in depths_under(generator)


def _highest_wave(tangent: Generator, value: Exact) -> int:
    """Gives the greatest multiple of an angle whose sine or cosine a value holds, from the tangent of its half."""
    return (len(coefficients_in(tangent, denominator_of(value))) - 1) // 2


class Sums:
    def __init__(self, values: Values) -> None:
        self.values, self.cell = values, values.cell
        self._polynomial, self._wave_sum = cache(self._polynomial_sum), cache(self._sum_of_waves)

    def over(self, first: Form, last: Form, step: int, term: Callable[[Form], Value]) -> Value:
        total: Value = 0
        for index in self.cell.each(first, last, step):
            total = total + self.of_part(term(index), index.depth)
        return total

    def of_part(self, term: Value, depth: int) -> Value:
        """The term is known, so the range is cut no further."""
        own, replaced = self.cell.ranges[depth], self.values.replaced
        steps = ((own.last or ZERO) - own.first).over(own.step)
        if self.cell.settled(steps) == ZERO and isinstance(term, Total):
            term = self._cancelled(term)
            return self.of_part(term, depth)
        if self.cell.settled(steps) == ZERO:
            return replaced(closed(term), {depth: own.first})
        if isinstance(self.values, RingValues) and own.step == 1:  # a shift would multiply its angles out
            return self._sum(OpenSum(replaced(closed(term), {depth: INDEX}), own.first, own.first + steps))
        return self._sum(OpenSum(replaced(closed(term), {depth: own.first + INDEX.times(own.step)}), ZERO, steps))

    def _sum(self, each: OpenSum) -> Value:
        total: Value = 0
        for roots, coefficient in radical_terms(each.summand).items():
            root = collected([(roots, 1)])
            if any(map(_is_power_of_index, generators(coefficient))):
                total = total + self._geometric_sum(each._replace(summand=coefficient), root) * root
            elif isinstance(self.values, RingValues) and any(SPARE in depths_under(g) for g in angles_in(coefficient)):
                total = total + self._harmonic_sum(self.values, each._replace(summand=coefficient), root) * root
            elif SPARE in depths_in(root) | depths_in(denominator_of(coefficient)):
                total = total + Total(0, (each._replace(summand=coefficient * root),))
            else:
                total = total + self._polynomial(each._replace(summand=coefficient)) * root
        return total

    def _polynomial_sum(self, each: OpenSum) -> Exact:
        """Newton's formula: the sum of N terms is that of the k-th differences times the binomials (N, k + 1)."""
        places = (each.first.plus(k) for k in range(max(powers_of(SPARE, each.summand)) + 1))
        differences = [self.values.replaced(each.summand, {SPARE: place}) for place in places]
        terms = self.values.exact(each.last - each.first) + 1
        total: Exact = 0
        binomial: Exact = 1
        for k in range(len(differences)):
            binomial = divide(binomial * (terms - k), k + 1)
            total += differences[0] * binomial
            differences = [y - x for x, y in pairwise(differences)]
        return total

    def _geometric_sum(self, each: OpenSum, root: Exact) -> Exact:
        """If q solves (r - 1) q + r Δq = p, then the terms p r^i are the differences of q r^i."""
        replaced, below = (
            self.values.replaced,
            next(iter(collected_by(denominator_of(each.summand), _is_power_of_index))),
        )
        cleared = each.summand * below
        if SPARE in depths_in(root) | depths_in(denominator_of(cleared)):
            raise Rejected("a sum over powers is covered only if they multiply polynomials")
        total: Exact = 0
        for above, p in collected_by(cleared, _is_power_of_index).items():
            if not depths_in(growth := divide(above, below)):
                total += self._polynomial(each._replace(summand=p))
                continue
            ratio = replaced(growth, {SPARE: constant(1)})
            inverse = self.values.reciprocal(ratio - 1)
            q: Exact = 0
            while p:  # the series in Δ ends, since each difference has a lower degree
                q, p = q + p * inverse, (p - replaced(p, {SPARE: INDEX.plus(1)})) * ratio * inverse
            total += replaced(q * growth, {SPARE: each.last.plus(1)}) - replaced(q * growth, {SPARE: each.first})
        return total

    def _harmonic_sum(self, values: RingValues, each: OpenSum, root: Exact) -> Exact:
        """Takes a summand apart into powers of the index and of its tangent, which are summed without their factors."""
        summand = values.settled(each.summand)
        tangent = max(angles_in(summand), key=lambda g: SPARE in depths_under(g))
        waves = _highest_wave(tangent, summand)
        cleared = summand * (below := power(1 + power(as_value(tangent), 2), waves))
        if (
            SPARE in depths_in(root) | depths_in(denominator_of(cleared))
            or coefficients_in(tangent, cleared)[2 * waves + 1 :]
        ):
            raise Rejected("a sum over angles is covered only if their sines and cosines multiply polynomials")
        if any(values.vanishes(1 - values.turn(values.step * k)[0]) for k in range(1, waves + 1)):  # at one count
            return self._written_out(summand, each.first, each.last.plus(1))
        parts = collected_by(cleared, lambda g: g in (tangent, VARIABLES[SPARE])).items()
        return sum(x * self._wave_sum(values, tangent, each._replace(summand=divide(part, below))) for part, x in parts)

    def _sum_of_waves(self, values: RingValues, tangent: Generator, each: OpenSum) -> Exact:
        """A wave f of the angle kθ a step is the difference of (f(i - 1) - f(i))/(2 - 2 cos kθ), which is not 0/0.

        That is taken off for the highest k again and again, and each time lowers the polynomial that goes with it.
        """
        rest, replaced = each.summand, values.replaced
        primitive: Exact = 0
        while waves := _highest_wave(tangent, rest):
            require_time()
            gap = 2 - 2 * values.turn(values.step * waves)[0]
            part = divide(replaced(rest, {SPARE: INDEX.plus(-1)}) - rest, gap)
            primitive, rest = primitive + part, rest - replaced(part, {SPARE: INDEX.plus(1)}) + part
        ends = replaced(primitive, {SPARE: each.last.plus(1)}) - replaced(primitive, {SPARE: each.first})
        return ends + (rest and self._polynomial(each._replace(summand=rest)))

    def require_zero(self, value: Value, fault: str) -> None:
        self.values.require_zero(self._cancelled(value) if isinstance(value, Total) else value, fault)

    def _cancelled(self, total: Total) -> Exact:
        """Each sum is reindexed so that like terms meet. The reindexing is sound whether or not they then do."""
        value, alike = total.closed, dict[Exact, list[OpenSum]]()
        for each in (x for whole in total.sums for x in self._partial_fractions(whole)):
            if isinstance(part := self._sum(each), Total):
                for centre, moved in self._centred(each, list(alike)):
                    alike.setdefault(centre, []).append(moved)
            else:
                value += part
        for sums in alike.values():
            ends = sorted(
                {end for each in sums for end in (each.first, each.last.plus(1))}, key=cmp_to_key(self._order)
            )
            for first, stop in pairwise(ends):
                inside = (x for x in sums if ends.index(x.first) <= ends.index(first) < ends.index(x.last.plus(1)))
                value += self._written_out(sum(x.summand for x in inside), first, stop)
        return value

    def _order(self, first: Form, second: Form) -> int:
        return 1 if self.cell.holds(first - second) else -1

    def _written_out(self, summand: Exact, first: Form, stop: Form) -> Exact:
        if not self.values.settled(summand):
            return 0
        terms, most = self.values.settled(self.values.exact(stop - first)), MOST_WRITTEN_OUT
        while depths_in(terms):  # this can show a difference, but will never be done with all counts
            terms, most = self.values.pinned(terms), MOST_TRIED
        if (count := int(self.values.linear(terms)[0])) > most:
            raise Rejected("its sums do not cancel term by term against those over the bars")
        return sum(self.values.replaced(summand, {SPARE: first.plus(k)}) for k in range(count))

    def _partial_fractions(self, whole: OpenSum) -> Iterator[OpenSum]:
        """Under a root that holds the index, no term can cancel one of another index, so nothing is parted."""
        for roots, rest in radical_terms(self.values.settled(whole.summand)).items():
            root = collected([(roots, 1)])
            for factor, exponent in [] if SPARE in depths_in(root) else self.values.factors(rest)[1]:
                for order in range(-exponent, 0, -1):
                    if (part := self._pole(rest, factor, order)) is None:
                        break
                    rest -= part
                    yield whole._replace(summand=part * root)
            yield whole._replace(summand=rest * root)

    def _pole(self, summand: Exact, factor: Exact, order: int) -> Exact | None:
        """The partial fraction over this power of a factor; None unless that is linear, and apart from the others."""
        powers = powers_of(SPARE, factor)
        if max(powers) != 1 or self.values.vanishes(powers[1]):
            return None
        zero = divide(-powers.get(0, 0), powers[1])
        above = replace_generators(summand * power(factor, order), lambda g: zero if g == VARIABLES[SPARE] else None)
        return None if self.values.vanishes(denominator_of(above)) else above * power(factor, -order)

    def _centred(self, each: OpenSum, known: list[Exact]) -> Iterator[tuple[Exact, OpenSum]]:
        """The centre is the mean of the zeros of its radicands, or else of its denominator. The index is moved, or
        mirrored, so that the centre is a known one. Around a whole or a half number, the lower side is folded over."""
        ((roots, coefficient),) = radical_terms(each.summand).items()
        radicands = [x for g in roots for x in radical_terms(g.argument).values() if SPARE in depths_in(x)]
        powers = powers_of(SPARE, prod(map(numerator_of, radicands)) if radicands else denominator_of(coefficient))
        highest = max(powers)
        centre = divide(-powers.get(highest - 1, 0), powers[highest] * max(highest, 1))
        if twice := self._whole(2 * centre):
            middle = self.cell.floor(twice.over(2))
            own = self.values.exact(twice.over(2) - middle)
            if self.cell.holds(middle - each.first):
                lower = each._replace(last=middle if self.cell.holds(each.last - middle) else each.last)
                yield own, self._moved(lower, -1, twice - middle)
            if not self.cell.holds(middle - each.last):
                upper = each._replace(first=middle.plus(1) if self.cell.holds(middle - each.first) else each.first)
                yield own, self._moved(upper, 1, middle)
            return
        shifts = ((other, way, self._whole(centre - way * other)) for other in (*known, centre) for way in (1, -1))
        yield next((other, self._moved(each, way, shift)) for other, way, shift in shifts if shift)

    def _whole(self, value: Exact) -> Form | None:
        form = self.values.form(value)
        return form if form and not self.cell.fraction(form) else None

    def _moved(self, each: OpenSum, way: int, shift: Form) -> OpenSum:
        """The old index is way · new + shift."""
        first, last = [(end - shift).times(way) for end in (each.first, each.last)][::way]
        return OpenSum(self.values.replaced(each.summand, {SPARE: INDEX.times(way) + shift}), first, last)
