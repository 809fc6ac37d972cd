"""The quantities that polynomials treat as variables: symbols, and the roots and functions of other values.

These are the kinds that the checker makes. The search adds others in `compounds`, `decays` and `algebraic`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import total_ordering
from typing import TYPE_CHECKING, ClassVar, Protocol

from flint import arb, fmpq

if TYPE_CHECKING:  # the type is recursive: a value holds generators, and a root holds a value
    from symtruss.algebra.exact import Exact

Writer = Callable[["Exact"], str]
Speller = Callable[[str], str]


class Intervals(Protocol):
    """Encloses values in rigorous intervals, at given values of the symbols."""

    def of(self, value: Exact) -> arb: ...

    def setting(self, name: str, value: int) -> Intervals: ...


@total_ordering
@dataclass(frozen=True, eq=False)
class Generator:
    """A generator is a variable of polynomials. Its name alone identifies it."""

    name: str
    kind: ClassVar[str]  # as it is stored
    has_sign: ClassVar[bool] = False  # whether it can be negative

    @property
    def argument(self) -> Exact:
        """The value through which it depends on symbols."""
        return 0

    @property
    def parts(self) -> tuple[Exact, ...]:
        """The same, for those that depend on several values."""
        return (self.argument,)

    @property
    def bound_names(self) -> tuple[str, ...]:
        """The symbols in its parts on which it does not depend, such as the index of a sum."""
        return ()

    @property
    def keeps_interval(self) -> bool:
        """Whether it occurs so often in a formula that its interval is worth keeping."""
        return False

    def interval(self, intervals: Intervals) -> arb:
        """Encloses it, from the intervals of its parts. By default its kind names a function of python-flint."""
        return getattr(intervals.of(self.argument), self.kind)()

    def text(self, write: Writer, spell: Speller) -> str:
        """Writes it in SymPy's syntax, with `write` for its parts and `spell` for the names of symbols."""
        return f"{self.kind}({write(self.argument)})"

    def in_radicals(self) -> Exact | None:
        """Writes it out in square roots, if it is of a kind that abbreviates them and that `opaque` does not know."""
        return None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Generator) and self.name == other.name

    def __lt__(self, other: Generator) -> bool:
        return self.name < other.name

    def __hash__(self) -> int:
        return hash(self.name)


class Symbol(Generator):
    """A symbol is a positive real, or a count."""

    kind = "symbol"

    def text(self, write: Writer, spell: Speller) -> str:
        return spell(self.name)


class Pi(Generator):
    """This is the number π."""

    kind = "pi"

    def interval(self, intervals: Intervals) -> arb:
        return arb.pi()

    def text(self, write: Writer, spell: Speller) -> str:
        return "pi"


@dataclass(frozen=True, eq=False)
class Polygonal(Generator):
    """This is the number 2 cos(π/N), for an even N. A ring has at most one, and reduces by its minimal polynomial."""

    divisions: int  # N
    kind = "polygonal"
    has_sign = True  # it is positive, but what its powers add up to need not be evident

    def interval(self, intervals: Intervals) -> arb:
        return 2 * arb.cos_pi_fmpq(fmpq(1, self.divisions))

    def text(self, write: Writer, spell: Speller) -> str:
        return f"(2*cos(pi/{self.divisions}))"


def polygonal(divisions: int) -> Polygonal:
    """Gives the generator of the field that holds the sines and cosines of the multiples of π/divisions."""
    return Polygonal(f"(2*cos(pi/{divisions}))", divisions)


@dataclass(frozen=True, eq=False)
class Root(Generator):
    """A root is the principal square root of its radicand."""

    radicand: Exact
    kind = "root"

    @property
    def argument(self) -> Exact:
        return self.radicand

    def interval(self, intervals: Intervals) -> arb:
        return intervals.of(self.radicand).sqrt()

    def text(self, write: Writer, spell: Speller) -> str:
        return f"sqrt({write(self.radicand)})"


@dataclass(frozen=True, eq=False)
class Power(Generator):
    """A power has an exponent in the counts. The base may hold symbols, and other counts."""

    base: Exact
    exponent: Exact
    kind = "power"
    has_sign = True

    @property
    def argument(self) -> Exact:
        return self.exponent

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.base, self.exponent

    def interval(self, intervals: Intervals) -> arb:
        base, exponent = map(intervals.of, self.parts)
        times = exponent.unique_fmpz() if exponent.rad() * 2**100 < 1 else None  # a negative base needs it whole
        return base ** (exponent if times is None else times)

    def text(self, write: Writer, spell: Speller) -> str:
        return f"(({write(self.base)})**({write(self.exponent)}))"


@dataclass(frozen=True, eq=False)
class Named(Generator):
    """A named value is kept in one piece, so that a long formula is not multiplied out."""

    value: Exact
    is_shown: bool  # whether it is printed under a name of its own

    kind = "named"
    has_sign = True

    @property
    def argument(self) -> Exact:
        return self.value

    @property
    def keeps_interval(self) -> bool:
        return self.is_shown

    def interval(self, intervals: Intervals) -> arb:
        return intervals.of(self.value)

    def text(self, write: Writer, spell: Speller) -> str:
        return f"({write(self.value)})"


@dataclass(frozen=True, eq=False)
class Angular(Generator):
    """This is a trigonometric function of an angle."""

    angle: Exact
    has_sign = True

    @property
    def argument(self) -> Exact:
        return self.angle

    def sibling(self, function: type[Angular]) -> Angular:
        """Gives another function of the same angle."""
        return function(function.kind + self.name.removeprefix(self.kind), self.angle)


class Tangent(Angular):
    """A tangent is an ordinary variable, which no identity ties to the others."""

    kind = "tan"


class Cosine(Angular):
    """In the exact work a cosine is a radical, whose square is 1/(1 + tan²)."""

    kind = "cos"
