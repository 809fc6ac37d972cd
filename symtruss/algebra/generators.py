"""The quantities that polynomials treat as variables: symbols, and the roots and functions of other values."""

from __future__ import annotations

from dataclasses import dataclass
from functools import total_ordering
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from symtruss.algebra.exact import Exact


@total_ordering
@dataclass(frozen=True, eq=False)
class Generator:
    """Its name alone identifies it."""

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

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Generator) and self.name == other.name

    def __lt__(self, other: Generator) -> bool:
        return self.name < other.name

    def __hash__(self) -> int:
        return hash(self.name)


class Symbol(Generator):
    """A positive real, or a count."""

    kind = "symbol"


class Pi(Generator):
    kind = "pi"


@dataclass(frozen=True, eq=False)
class Root(Generator):
    radicand: Exact
    kind = "root"

    @property
    def argument(self) -> Exact:
        return self.radicand


@dataclass(frozen=True, eq=False)
class Power(Generator):
    """To an exponent in the counts. The base may hold symbols, and other counts."""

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


@dataclass(frozen=True, eq=False)
class Decay(Generator):
    """The root λ of λ² - 2tλ + 1 with |λ| < 1, for t = mean + side · √spread, which may be complex."""

    mean: Exact
    spread: Exact = 0
    side: int = 0

    kind = "decay"
    has_sign = True

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.mean, self.spread


@dataclass(frozen=True, eq=False)
class Named(Generator):
    """A value that is kept in one piece, so that a long formula is not multiplied out."""

    value: Exact
    is_shown: bool  # whether it is printed under a name of its own

    kind = "named"
    has_sign = True

    @property
    def argument(self) -> Exact:
        return self.value


class Redundant(Named):
    """A named amount that multiplies a whole law of its own."""


@dataclass(frozen=True, eq=False)
class Angular(Generator):
    angle: Exact
    has_sign = True

    @property
    def argument(self) -> Exact:
        return self.angle

    def sibling(self, function: type[Angular]) -> Angular:
        """Another function of the same angle."""
        return function(function.kind + self.name.removeprefix(self.kind), self.angle)


class Tangent(Angular):
    kind = "tan"


class Cosine(Angular):
    """In the exact work it is a radical, whose square is 1/(1 + tan²)."""

    kind = "cos"


class Sine(Angular):
    """Only for writing formulas; the exact work has cos * tan."""

    kind = "sin"


@dataclass(frozen=True, eq=False)
class Harmonic(Generator):
    """The sum of 1/i^order for i = 1..last."""

    last: Exact
    order: int
    kind = "harmonic"
    has_sign = True  # it may be zero

    @property
    def argument(self) -> Exact:
        return self.last


@dataclass(frozen=True, eq=False)
class Summed(Generator):
    """A finite sum without a closed form. It is empty if last = first - 1, and has no value below that."""

    index: str
    summand: Exact
    first: Exact
    last: Exact
    kind = "sum"
    has_sign = True

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.summand, self.first, self.last


@dataclass(frozen=True, eq=False)
class Extremum(Generator):
    """The greatest (side 1) or least (side -1) of values whose order depends on the symbols."""

    candidates: tuple[Exact, ...]
    side: int
    kind = "extremum"
    has_sign = True

    @property
    def parts(self) -> tuple[Exact, ...]:
        return self.candidates


@dataclass(frozen=True, eq=False)
class Algebraic(Generator):
    """A real zero of an irreducible polynomial with whole coefficients. Its name is how SymPy writes it."""

    weights: tuple[int, ...]  # from the constant up
    index: int  # among the real zeros, from the least
    kind = "algebraic"
    has_sign = True
