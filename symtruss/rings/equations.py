"""Gives a member's equations in the turning axes: equilibrium for a node, and Hooke's law for a bar or a support."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Generic, Literal, NamedTuple, TypeVar

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Root, Symbol
from symtruss.algebra.inspection import generators, symbols_under
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.opaque import collected_by
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import collected, radical_terms
from symtruss.checker.angles import TooFine, angles_in
from symtruss.checker.compatibility import deformations, end_motions, gaps
from symtruss.checker.form import Form, Row
from symtruss.checker.loads import Loads
from symtruss.checker.states import Law, State, forces_on
from symtruss.checker.sums import added, closed
from symtruss.checker.truss import Joint, Member, Part
from symtruss.checker.values import DEPTHS
from symtruss.rings.axes import Axes

Key = TypeVar("Key", bound=Hashable)
Scope = Literal["elasticity", "statics", "kinematics"]
PLACEHOLDER = "#x"  # no symbol of a user begins so


class Unknown(NamedTuple):
    """This is one component of a node's displacement, of a bar's forces or of a support's reaction."""

    part: Part
    component: int
    place: Form | None


class Equation(NamedTuple):
    """The terms and the load add up to zero."""

    terms: dict[Unknown, Exact]
    load: Exact


class TurningLaw(Law):
    """This law is given in the turning axes, and answers the checker in those of the family."""

    def __init__(self, axes: Axes, local: Callable[[Unknown], Exact]) -> None:
        self.truss, self.axes, self.local = axes.truss, axes, local

    def at(self, member: Member, component: int = 0, outer: Row = ()) -> Exact:
        place, pair = self.axes.place(member), self.axes.turning(member.part) or ()
        if component not in pair:
            return self.local(Unknown(member.part, component, place))
        vector = [self.local(Unknown(member.part, k, place)) if k in pair else 0 for k in range(max(pair) + 1)]
        return self.axes.to_global(member, vector)[component]


class Placeholders(Generic[Key]):
    """These are symbols that stand for unknowns, while the checker's own functions write an equation in them."""

    def __init__(self) -> None:
        self._symbols: dict[Key, Exact] = {}

    def __call__(self, key: Key) -> Exact:
        return self._symbols.setdefault(key, variable(Symbol(f"{PLACEHOLDER}{len(self._symbols)}")))

    def parted(self, value: Exact) -> tuple[dict[Key, Exact], Exact]:
        """Gives the coefficient of each unknown, and what is free of them."""
        parts: dict[Exact, Exact] = {}
        for radicals, coefficient in radical_terms(value).items():
            for symbol, x in collected_by(coefficient, lambda g: g.name.startswith(PLACEHOLDER)).items():
                parts[symbol] = parts.get(symbol, 0) + collected([(radicals, _trimmed(x))])
        return {key: parts[x] for key, x in self._symbols.items() if parts.get(x)}, parts.get(1, 0)


def _trimmed(value: Exact) -> Exact:
    return value.trimmed() if hasattr(value, "trimmed") else value


class Equations:
    """This writes the equations of one structure under its load: all, or those of statics or kinematics alone."""

    def __init__(self, axes: Axes, loads: Loads, scope: Scope = "elasticity") -> None:
        self.axes, self.truss, self.loads, self.scope = axes, axes.truss, loads, scope
        self._kept = cache(self._written)
        self.shaping: set[Generator] = set()  # the roots in the coordinates, as far as nodes have been met

    def of(self, member: Member) -> list[Equation]:
        """Gives them without the bars of a fan, which `of_fans` adds. Those of a fixed member are kept."""
        if any(index.depth > 0 for index in member.row):
            return self._written(member)
        return self._kept(member)

    def _written(self, member: Member) -> list[Equation]:
        truss, unknowns = self.truss, Placeholders[Unknown]()
        law = TurningLaw(self.axes, unknowns)
        if self.scope == ("kinematics" if member.part.kind == "nodes" else "statics"):
            return []
        if member.part.kind == "nodes":
            joint = truss.joint(member)
            self._note_roots([x for arm in joint.bars for x in arm.span])
            sides = self._resultant(joint._replace(fans=[]), law, self.loads)
        elif self.scope == "kinematics":
            sides = self.axes.to_local(member, deformations(truss, member, end_motions(truss, law, member)))
        else:
            sides = self.axes.to_local(member, gaps(truss, member, State(law), law, self.loads))
        parted = (unknowns.parted(truss.values.settled(side)) for side in sides)
        return [Equation({x: self.opaque(c) for x, c in terms.items()}, self.opaque(load)) for terms, load in parted]

    def _note_roots(self, coordinates: list[Exact]) -> None:
        """Raises TooFine for the root that an odd multiple of the unit has, since a finer unit spares it."""
        values = self.axes.values
        for root in {g for x in coordinates for key in radical_terms(x) for g in key} - self.shaping:
            angles = {g.angle for g in angles_in(variable(root))}
            if angles & {values.unit, values.arc}:
                raise TooFine(2, 1 if values.unit in angles else 2)
            self.shaping.add(root)

    def of_fans(self, node: Member, law: Law) -> Sequence[Exact]:
        """Gives the pull on a hub of all the bars that meet there, if their forces follow this law."""
        if not any(None in part.run.solutions for part in self.truss.bars):
            return ()
        joint = self.truss.joint(node)
        return (
            self._resultant(joint._replace(bars=[], supports=[]), law, lambda node: ())
            if joint.fans and self.scope != "kinematics"
            else ()
        )

    def _resultant(self, joint: Joint, law: Law, loading: Callable[..., Sequence[object]]) -> Sequence[Exact]:
        forces = forces_on(self.truss, joint, State(law), loading)  # type: ignore[arg-type]
        return self.axes.to_local(joint.own, [closed(added(x)) for x in zip(*filter(None, forces))])

    def opaque(self, value: Exact) -> Exact:
        """Makes lengths plain variables, so that no division has to clear them. A root in the coordinates stays."""
        total: Exact = 0
        for radicals, coefficient in radical_terms(value).items():
            for root in sorted(radicals):
                term = collected([(frozenset([root]), 1)])
                if root in self.shaping or not isinstance(root, Root) or not symbols_under(root):
                    coefficient *= term
                elif any(isinstance(g, Symbol) and g not in DEPTHS for g in generators(root.radicand)):
                    coefficient = with_opaque_lengths(coefficient * term)
                else:
                    coefficient *= variable(root)
            total += coefficient
        return total
