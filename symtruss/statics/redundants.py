"""Applies the force method, which adds states of self-stress to a solution until its deformations fit together.

Rank and null spaces take the place of a chosen primary system, as in Pellegrino and Calladine, "Matrix analysis of
statically and kinematically indeterminate frameworks".
"""

from functools import cached_property

from symtruss.algebra.combination import common_denominator
from symtruss.algebra.dense import DenseSystem, square_system
from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide, reciprocal
from symtruss.statics.flexibility import Flexibility
from symtruss.statics.rounded import RoundedSystem, is_too_long


class Redundants:
    """These are the equations of compatibility, B' F B y = -B' (F x + e), eliminated once for all loads.

    The columns of B are the states of self-stress, and y has their amounts. The right side is made of the *gaps* that
    balancing forces x and imposed deformations e leave. Forces come and go as a factor and a vector.
    """

    def __init__(self, self_stresses: list[Vector], flexibility: Flexibility, exact: bool = True) -> None:
        self.self_stresses = self_stresses
        self.holders: dict[int, Vector] = {}  # by column: the self-stresses that load it
        for number, state in enumerate(self_stresses):
            for column, force in state.items():
                self.holders.setdefault(column, {})[number] = force
        # Only ratios of flexibilities matter, and they are often plain numbers.
        self.unit = next(filter(None, map(flexibility.value_at, self.holders)), 1)
        ratios = [divide(value, self.unit) for value in flexibility.values]
        self.deformations = [flexibility.deformation(state, ratios) for state in self_stresses]
        self.rounded: RoundedSystem | None = None
        self._holds_rigid_members = any(map(flexibility.may_be_rigid, self.holders))
        if is_too_long(self_stresses, [ratios[flexibility.term_of[k]] for k in self.holders], exact):
            system = RoundedSystem(self_stresses, self.deformations)
            self.rounded = system if system.is_regular else None

    @cached_property
    def equations(self) -> Elimination | DenseSystem:
        """Gives the eliminated equations. A load that leaves no gaps, as uniform heating does, never asks for them."""
        return square_system([self._gaps(each) for each in self.deformations])

    @cached_property
    def undetermined(self) -> list[Vector]:
        """Gives the states that load rigid members alone, of which any amount may be present."""
        if self.rounded or not self._holds_rigid_members:
            return []
        return [self._combined(amounts) for amounts in self.equations.null_space()]

    def _gaps(self, deformation: Vector) -> Vector:
        """Gives the work of each state of self-stress on a deformation."""
        gaps: Vector = {}
        for column, value in deformation.items():
            add_multiple(gaps, value, self.holders.get(column, {}))
        return gaps

    def _combined(self, amounts: Vector) -> Vector:
        forces: Vector = {}
        for number, amount in amounts.items():
            add_multiple(forces, amount, self.self_stresses[number])
        return forces

    def _closing(self, gaps: Vector) -> Vector:
        """Gives the amounts of self-stress that close these gaps."""
        right = {number: -gap for number, gap in gaps.items() if gap}
        return self.equations.solve(right) if right else {}

    def _added(self, amounts: Vector, forces: Vector) -> tuple[Exact, Vector]:
        """Adds these amounts of self-stress to the forces."""
        # With the denominator drawn out, later sums are of polynomials and need no gcd.
        common = common_denominator(amounts.values())
        closed = self._combined({number: amount * common for number, amount in amounts.items()})
        add_multiple(closed, common, forces)
        return reciprocal(common), closed

    def compatible(self, factor: Exact, forces: Vector) -> tuple[Exact, Vector]:
        """Gives the true forces under the load that these forces balance."""
        if self.rounded:
            amounts = self.rounded.closing(forces, is_deformation=False)
        else:
            amounts = self._closing({k: dot(each, forces) for k, each in enumerate(self.deformations)})
        scale, closed = self._added(amounts, forces)
        return factor * scale, closed

    def restraining(self, factor: Exact, deformation: Vector) -> tuple[Exact, Vector]:
        """Gives the self-stress that an imposed deformation calls up."""
        if self.rounded:
            amounts = self.rounded.closing(deformation, is_deformation=True)
        else:
            amounts = self._closing(self._gaps(deformation))
        scale, closed = self._added(amounts, {})
        return divide(factor * scale, self.unit), closed
