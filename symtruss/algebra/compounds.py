"""The generators that stand for a sum, an extreme or a sine, where there is no plainer value.

The checker makes none of them. Each kind says how it is enclosed, written, and made again when symbols are set.
"""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from flint import arb, fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Generator, Intervals, Speller, Writer
from symtruss.algebra.inspection import sign, symbols_in, whole
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.rational_function import variable
from symtruss.algebra.trigonometry import cos_sin
from symtruss.errors import LimitError

LONGEST_HARMONIC = 500  # terms of one that is given as a fraction
LONGEST_SUM = 100_000  # terms of one that is enclosed


class Compound(Generator):
    """A compound is a function of its parts that may have a plainer value once symbols are set."""

    has_sign = True

    @abstractmethod
    def with_parts(self, *parts: Exact) -> Exact:
        """Gives the same function of other parts, in its plainest form."""


class Sine(Angular, Compound):
    """A sine serves only to write formulas; the exact work has cos · tan."""

    kind = "sin"

    def with_parts(self, *parts: Exact) -> Exact:
        return cos_sin(parts[0])[1]


@dataclass(frozen=True, eq=False)
class Harmonic(Compound):
    """A harmonic number is the sum of 1/i^order for i = 1..last. It may be zero."""

    last: Exact
    order: int
    kind = "harmonic"

    @property
    def argument(self) -> Exact:
        return self.last

    def with_parts(self, *parts: Exact) -> Exact:
        return harmonic(parts[0], self.order)

    def interval(self, intervals: Intervals) -> arb:
        order, past = arb(self.order), intervals.of(self.last) + 1
        return past.digamma() + arb.const_euler() if self.order == 1 else order.zeta() - order.zeta(past)

    def text(self, write: Writer, spell: Speller) -> str:
        return f"harmonic({write(self.last)}, {self.order})"


@dataclass(frozen=True, eq=False)
class Summed(Compound):
    """This is a finite sum without a closed form. It is empty if last = first - 1, and has no value below that."""

    index: str
    summand: Exact
    first: Exact
    last: Exact
    kind = "sum"

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.summand, self.first, self.last

    @property
    def bound_names(self) -> tuple[str, ...]:
        return (self.index,)

    def with_parts(self, *parts: Exact) -> Exact:
        summand, first, last = map(as_opaque, parts)
        return summed(summand, self.index, first, last)

    def interval(self, intervals: Intervals) -> arb:
        first, last = (int(intervals.of(x).mid().floor().unique_fmpz() or 0) for x in (self.first, self.last))
        if last - first >= LONGEST_SUM:
            raise LimitError(f"a sum has more than the limit of {LONGEST_SUM:,} terms")
        return sum((intervals.setting(self.index, i).of(self.summand) for i in range(first, last + 1)), arb(0))

    def text(self, write: Writer, spell: Speller) -> str:
        return f"Sum({write(self.summand)}, ({spell(self.index)}, {write(self.first)}, {write(self.last)}))"


@dataclass(frozen=True, eq=False)
class Extremum(Compound):
    """An extremum is the greatest (side 1) or least (side -1) of values whose order depends on the symbols."""

    candidates: tuple[Exact, ...]
    side: int
    kind = "extremum"

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.candidates

    def with_parts(self, *parts: Exact) -> Exact:
        return extremum(parts, self.side)

    def interval(self, intervals: Intervals) -> arb:
        return reduce(arb.max, (intervals.of(x) * self.side for x in self.candidates)) * self.side

    def text(self, write: Writer, spell: Speller) -> str:
        return f"{'Max' if self.side > 0 else 'Min'}({', '.join(map(write, self.candidates))})"


def harmonic(last: Exact, order: int = 1, most_terms: float = LONGEST_HARMONIC) -> Exact:
    """Gives a harmonic number, as a fraction if it has few terms. Raises ZeroDivisionError if `last` is negative.

    >>> print(harmonic(3))
    11/6
    """
    terms = whole(last)
    if terms is None or terms > most_terms:
        return variable(Harmonic(f"harmonic({last!r}, {order})", last, order))
    if terms < 0:
        raise ZeroDivisionError
    return sum((fmpq(1, i**order) for i in range(1, terms + 1)), start=fmpq(0))


def summed(summand: Exact, index: str, first: Exact, last: Exact) -> Exact:
    """Gives a sum as one value, without adding it up.

    Languages differ on a range that runs backwards, so there this raises ZeroDivisionError.
    """
    terms = last - first + 1
    if (whole(terms) or 0) < 0:
        raise ZeroDivisionError
    if not terms or index not in symbols_in(summand):
        return summand * terms
    return variable(Summed(f"sum({summand!r}, {index}, {first!r}, {last!r})", index, summand, first, last))


def is_at_least(first: Exact, second: Exact) -> bool:
    """Tells whether first ≥ second is evident for all values of the symbols. It takes radicals, not opaque roots."""
    if (side := sign(first - second)) is not None:
        return side >= 0
    side = sign(first)
    return bool(side) and side == sign(second) and sign(first * first - second * second) in (0, side)


def unbeaten(values: Iterable[Exact], side: int) -> list[Exact]:
    """Keeps the values that may be the greatest (side 1) or the least (side -1). It takes radicals."""
    kept: list[Exact] = []
    for value in dict.fromkeys(values):
        if not any(is_at_least(side * other, side * value) for other in kept):
            kept = [*(other for other in kept if not is_at_least(side * value, side * other)), value]
    return sorted(kept, key=repr)


def extremum(values: Iterable[Exact], side: int) -> Exact:
    """Gives the greatest (side 1) or the least (side -1), in one form however the values came."""
    kept = unbeaten(map(as_radicals, values), side)
    return extremum_of((as_opaque(with_opaque_lengths(x)) for x in kept), side)


def extremum_of(candidates: Iterable[Exact], side: int) -> Exact:
    """Gives the extremum of candidates that are taken as they are."""
    kept = tuple(candidates)
    return kept[0] if len(kept) == 1 else variable(Extremum(f"extremum({side}, {kept!r})", kept, side))
