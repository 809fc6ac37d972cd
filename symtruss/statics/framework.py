"""Holds all that is known of a structure before it has a load, so that each part is worked out once for all loads."""

from functools import cached_property

from symtruss.algebra.elimination import Elimination, Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.rational_function import variable
from symtruss.memory import without_collection
from symtruss.model.structure import Structure
from symtruss.statics.equilibrium import Equilibrium
from symtruss.statics.flexibility import Flexibility
from symtruss.statics.lengths import (
    CONVERSIONS,
    VaryingLengths,
    form_for_redundants,
    has_many_logarithms,
    rounded_roots,
)
from symtruss.statics.pinning import Pinning, pinning_of
from symtruss.statics.redundants import Redundants


class Framework:
    """This is what follows from the geometry alone. Each part is computed when it is first asked for."""

    def __init__(self, structure: Structure) -> None:
        self.equilibrium = Equilibrium(structure)

    @cached_property
    @without_collection
    def equations(self) -> Elimination:
        """Eliminates the equilibrium equations."""
        equilibrium = self.equilibrium
        # Moments as redundants give local states of self-stress, as in the three-moment equation.
        return Elimination(equilibrium.columns, equilibrium.height, list(equilibrium.moment_columns.values()))

    @cached_property
    def self_stresses(self) -> list[Vector]:
        """Gives a basis of the forces that are in equilibrium without a load."""
        return self.equations.null_space()

    @cached_property
    def pinning(self) -> Pinning:
        """Gives an order in which the nodes are pinned on."""
        return pinning_of(self.equilibrium)

    @cached_property
    @without_collection
    def primary_equations(self) -> Elimination:
        """Eliminates so that the same redundants are left free in all the structures of a family.

        It keeps what pins the nodes on, then the other supports and moments that it needs, and then the other bars.
        """
        if not self.equations.free_columns:
            return self.equations
        columns, bars = self.equilibrium.columns, len(self.equilibrium.type_of)
        late = [k for k in (*range(bars, len(columns)), *range(bars)) if k not in self.pinning.columns]
        return Elimination(columns, self.equilibrium.height, late, in_turn=True)


class Elasticity:
    """This is what follows from the stiffnesses too, with the lengths in one form.

    `varying_lengths` names the lengths that change with the counts. Unless `exact`, many different irrational
    lengths in a redundant structure are rounded.
    """

    def __init__(self, framework: Framework, varying_lengths: VaryingLengths, exact: bool) -> None:
        self.framework, self.exact, equilibrium = framework, exact, framework.equilibrium
        lengths: list[Exact] = []
        for element in equilibrium.member_types:
            root = varying_lengths.get((element.section.rule, element.squared_length)) if varying_lengths else None
            lengths.append(variable(root) if root else element.length)
        self.flexibility, self.is_rounded = Flexibility(equilibrium, lengths), False
        if framework.equations.free_columns:
            form = form_for_redundants(lengths, list(dict.fromkeys(filter(None, self.flexibility.values))), exact)
            if form != "radical":
                self.flexibility = Flexibility(equilibrium, list(map(CONVERSIONS[form], lengths)))
                self.is_rounded = form == "rounded"
            if not exact and has_many_logarithms(self.flexibility.values, len(framework.equations.free_columns)):
                self.flexibility, self.is_rounded = Flexibility(equilibrium, list(map(rounded_roots, lengths))), True
                self.flexibility.values = list(map(rounded_roots, self.flexibility.values))

    @cached_property
    def redundants(self) -> Redundants:
        """Sets up and eliminates the equations of compatibility."""
        return Redundants(self.framework.self_stresses, self.flexibility, self.exact)
