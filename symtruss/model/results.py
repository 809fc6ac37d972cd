"""Lists the kinds of result, with the keys that each takes and what it is called."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.surd import divide
from symtruss.errors import InputError, unknown
from symtruss.model.keys import Given, Keyed, Shape, key
from symtruss.model.limits import SPACE_FRAMES, outside, refuse_outside
from symtruss.model.member_values import MemberValue

Direction = tuple[Exact, ...]
Sums = tuple[Exact, ...]  # the result itself; for a frequency, what stands under its root


@dataclass(frozen=True)
class Result(Keyed):
    """A result says what is asked of a structure, with its nodes as numbers. Each kind is a subclass."""

    name: ClassVar[str] = "result"
    letter: ClassVar[str] = "result"  # by which a paper calls it
    is_frequency: ClassVar[bool] = False
    degree: ClassVar[int] = 1  # the power of it that its sums give
    has_parts: ClassVar[bool] = False
    # Of a Mohr sum: a group, one of the EFFECTS, or both as GROUP:bending.
    part: str | None = field(default=None, kw_only=True)

    @property
    def nodes(self) -> tuple[int, ...]:
        """Gives the nodes that it names."""
        raise NotImplementedError

    @property
    def direction(self) -> Direction | None:
        """Gives the direction along which it is measured, if it has one; of several, the first."""
        return getattr(self, "along", None)

    @property
    def directions(self) -> tuple[Direction, ...]:
        """Gives all the directions along which it is measured."""
        return () if self.direction is None else (self.direction,)

    def includes(self, group: str, effect: str) -> bool:
        """Tells whether this effect in this group counts to the part that is asked for."""
        return self.part in (None, group, effect, f"{group}:{effect}")

    @classmethod
    def objective(cls, sums: Sums) -> Exact:
        """Gives the result to the power of its `degree`, which is best where the result is."""
        return as_opaque(sums[0])


@dataclass(frozen=True)
class _AtNode(Result):
    node: int

    @property
    def nodes(self) -> tuple[int, ...]:
        return (self.node,)


@dataclass(frozen=True)
class Displacement(_AtNode):
    """This is how far a node moves along a direction."""

    name, letter, marks, has_parts = "displacement", "Δ", ("displacement",), True
    node: int = key(Shape.NODE, "displacement")
    along: Direction = key(Shape.VECTOR)

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "displacement" in given and not DisplacementAt.accepts(given)


@dataclass(frozen=True)
class Rotation(_AtNode):
    """This is how far a rigid joint turns, counterclockwise."""

    name, letter, marks, has_parts = "rotation", "θ", ("rotation",), True
    node: int = key(Shape.NODE, "rotation")

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "rotation" in given and not RotationAt.accepts(given)


@dataclass(frozen=True)
class Reaction(_AtNode):
    """This is the force of a node's supports along a direction, or their moment."""

    name, letter, marks = "reaction", "R", ("reaction",)
    node: int = key(Shape.NODE, "reaction")
    along: Direction | None = key(Shape.VECTOR, optional=True)
    about: str | None = key(Shape.WORD, optional=True)

    @classmethod
    def check_keys(cls, given: Given) -> None:
        if given.get("about") in ("x", "y"):
            raise outside(SPACE_FRAMES, ', so a moment is about = "z"')
        if ("along" in given) == ("about" in given) or given.get("about", "z") != "z":
            raise InputError("a reaction takes either 'along' or about = \"z\"")


@dataclass(frozen=True)
class _OfMember(Result):
    ends: tuple[int, int]

    @property
    def nodes(self) -> tuple[int, ...]:
        return self.ends


@dataclass(frozen=True)
class AxialForce(_OfMember):
    """This is the force at the middle of a member, positive in tension."""

    name, letter, marks = "force", "S", ("force",)
    ends: tuple[int, int] = key(Shape.ENDS, "force")

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "force" in given and "at" not in given


@dataclass(frozen=True)
class EndMoment(_OfMember):
    """This is the moment on a beam at the end that is named first."""

    name, letter, marks = "moment", "M", ("moment",)
    ends: tuple[int, int] = key(Shape.ENDS, "moment")


@dataclass(frozen=True)
class Inside(_OfMember):
    """This is read just past a distance from the end that is named first; at the other end, just before it."""

    at: Exact = key(Shape.SCALAR)
    needs_beam: ClassVar[bool] = False


@dataclass(frozen=True)
class BendingMoment(Inside):
    """The bending moment is positive if it stretches the member's -y side."""

    name, letter, marks, needs_beam = "bending moment", "M", ("bending",), True
    ends: tuple[int, int] = key(Shape.ENDS, "bending")


@dataclass(frozen=True)
class Shear(Inside):
    """The shear force is the slope of the bending moment."""

    name, letter, marks, needs_beam = "shear force", "Q", ("shear",), True
    ends: tuple[int, int] = key(Shape.ENDS, "shear")


@dataclass(frozen=True)
class AxialForceAt(Inside):
    """This is the axial force at a point of a member."""

    name, letter, marks = "force at a point", "S", ("force",)
    ends: tuple[int, int] = key(Shape.ENDS, "force")

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "force" in given and "at" in given


@dataclass(frozen=True)
class MotionInside(Inside):
    """This is how a point of a member moves or turns."""

    has_parts = True


@dataclass(frozen=True)
class RotationAt(MotionInside):
    """This is how far the section at a point of a beam turns. At a hinge or a soft joint, it is the beam's own."""

    name, letter, marks, needs_beam = "rotation at a point", "θ", ("rotation",), True
    ends: tuple[int, int] = key(Shape.ENDS, "rotation")

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "rotation" in given and ("at" in given or isinstance(given["rotation"], list))


@dataclass(frozen=True)
class DisplacementAt(MotionInside):
    """This is how far a point of a member moves along a direction."""

    name, letter, marks = "displacement of a point", "Δ", ("displacement",)
    ends: tuple[int, int] = key(Shape.ENDS, "displacement")
    along: Direction = key(Shape.VECTOR)

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "displacement" in given and ("at" in given or isinstance(given["displacement"], list))


@dataclass(frozen=True)
class Extreme(Result):
    """An extreme is taken among all members, or those of a group."""

    marks = ("extreme",)
    words: ClassVar[tuple[str, ...]]
    extreme: str = key(Shape.WORD)
    group: str | None = key(Shape.WORD, optional=True)

    @property
    def nodes(self) -> tuple[int, ...]:
        return ()

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return given.get("extreme") in cls.words

    @classmethod
    def check_keys(cls, given: Given) -> None:
        if given["extreme"] not in (kinds := [*ExtremeForce.words, *Peak.words]):
            refuse_outside(given["extreme"])
            raise unknown("extreme", given["extreme"], kinds)
        if ("along" in given) != (given["extreme"] == "deflection"):
            raise InputError("the extreme 'deflection' takes 'along', and no other does")

    def covers(self, group: str | None) -> bool:
        """Tells whether the members of this group take part."""
        return self.group in (None, "*", group)


class ExtremeForce(Extreme):
    """This is the greatest or the least axial force, with its sign."""

    name, letter, words = "extreme force", "S", ("tension", "compression")

    @property
    def side(self) -> int:
        """Gives 1 for the greatest, and -1 for the least."""
        return 1 if self.extreme == "tension" else -1


@dataclass(frozen=True)
class Peak(Extreme):
    """This is an extreme bending moment, shear force or deflection along the members."""

    name, letter, words = "extreme along the members", "peak", ("bending", "sagging", "hogging", "shear", "deflection")
    along: Direction | None = key(Shape.VECTOR, optional=True)

    @property
    def side(self) -> int:
        """Gives 1 for the greatest and -1 for the least. 0 is for the greatest size; of two, the positive one wins."""
        return {"sagging": 1, "hogging": -1}.get(self.extreme, 0)


@dataclass(frozen=True)
class OverMembers(Result):
    """This takes an expression for each member, or each of a group. Its force is that at the member's middle."""

    value: MemberValue
    group: str | None = key(Shape.WORD, optional=True)

    @property
    def nodes(self) -> tuple[int, ...]:
        return ()

    def covers(self, group: str | None) -> bool:
        """Tells whether the members of this group take part."""
        return self.group in (None, "*", group)


@dataclass(frozen=True)
class Total(OverMembers):
    """This is the sum of the expression, such as the length of steel."""

    name, letter, marks = "total", "T", ("total",)
    value: MemberValue = key(Shape.OF_MEMBER, "total")


@dataclass(frozen=True)
class Greatest(OverMembers):
    """This is the greatest value of the expression, with its sign, such as the greatest stress."""

    name, letter, marks = "greatest value", "G", ("greatest",)
    value: MemberValue = key(Shape.OF_MEMBER, "greatest")


class Mass(NamedTuple):
    """This is a mass at a node."""

    node: int
    own: Exact | None = None  # None takes the result's `mass`
    origin: tuple[int, tuple[int, ...]] = (0, ())  # the number of its rule, and the values of that rule's indices


@dataclass(frozen=True, kw_only=True)
class Frequency(Result):
    """This is a bound on the first circular frequency of masses at nodes, or an estimate of it."""

    marks, is_frequency, degree = ("frequency",), True, 2
    role: ClassVar[str]  # what it is to the first frequency
    bound: str = key(Shape.WORD, "frequency")
    mass: Exact | None = key(Shape.SCALAR, optional=True)
    along: tuple[Direction, ...] = key(Shape.DIRECTIONS)  # each mass moves along each of these
    masses: tuple[Mass, ...] = key(Shape.MASSES)

    @property
    def direction(self) -> Direction | None:
        return self.along[0]

    @property
    def directions(self) -> tuple[Direction, ...]:
        return self.along

    @property
    def nodes(self) -> tuple[int, ...]:
        return tuple(each.node for each in self.masses)

    @cached_property
    def sizes(self) -> dict[int, Exact]:
        """Gives the mass at each node."""
        return {each.node: (self.mass or 0) if each.own is None else each.own for each in self.masses}

    @cached_property
    def has_own_masses(self) -> bool:
        """Tells whether any node has a mass of its own."""
        return any(each.own is not None for each in self.masses)

    @property
    def unit(self) -> Exact:
        """Gives the mass that all nodes share, or else 1."""
        return 1 if self.has_own_masses or self.mass is None else self.mass

    @property
    def weights(self) -> dict[int, Exact]:
        """Gives the mass at each node as a multiple of the `unit`."""
        return self.sizes if self.has_own_masses else dict.fromkeys(self.sizes, 1)

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return given.get("frequency") == cls.name

    @classmethod
    def check_keys(cls, given: Given) -> None:
        if given["frequency"] not in (names := [kind.name for kind in FREQUENCIES]):
            raise unknown("frequency", given["frequency"], names)

    @classmethod
    def objective(cls, sums: Sums) -> Exact:
        return divide(as_opaque(sums[0]) if len(sums) > 1 else 1, as_opaque(sums[-1]))


class Dunkerley(Frequency):
    """It bounds from below: ω² = 1/Σ m_i δ_ii. It has one sum, the denominator."""

    name, letter, role = "dunkerley", "ω_D", "lower bound"


class SecondOrder(Frequency):
    """It bounds from below, and more closely: ω⁴ = 1/Σ m_i m_j δ_ij², over all pairs."""

    name, letter, role, degree = "second-order", "ω_II", "lower bound", 4


class Rayleigh(Frequency):
    """It bounds from above: ω² = Σ m_i u_i/Σ m_i u_i², with u the shape under forces as large as the masses."""

    name, letter, role = "rayleigh", "ω_R", "upper bound"


class Simplified(Frequency):
    """It is an estimate, and no bound: ω² = 2/(K max m_i δ_ii), with K the number of movements that are free."""

    name, letter, role = "simplified", "ω_S", "estimate"


FREQUENCIES = (Dunkerley, SecondOrder, Rayleigh, Simplified)
RESULTS: tuple[type[Result], ...] = (
    Displacement,
    Rotation,
    AxialForce,
    EndMoment,
    Reaction,
    BendingMoment,
    Shear,
    AxialForceAt,
    DisplacementAt,
    RotationAt,
    ExtremeForce,
    Peak,
    Total,
    Greatest,
    *FREQUENCIES,
)
