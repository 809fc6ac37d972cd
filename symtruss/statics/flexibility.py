"""How members and springs deform under their forces, and the Maxwell-Mohr sum built on that."""

from collections.abc import Callable

from symtruss.algebra.combination import Combination, split, weighted_total
from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.rewriting import with_opaque_lengths
from symtruss.algebra.surd import divide
from symtruss.model.structure import SUPPORT_GROUP, square
from symtruss.statics.equilibrium import Equilibrium

Selection = Callable[[str, str], bool]  # by group, and "axial" or "bending"


class Flexibility:
    """The matrix F that turns the unknowns into the deformations that do work on them.

    F has few different entries. A sum therefore runs on plain numbers for each `kind` of entry,
    and symbols come in once at the end.
    """

    def __init__(self, equilibrium: Equilibrium, lengths: list[Exact]) -> None:
        self.equilibrium, self.lengths = equilibrium, lengths
        member_types = equilibrium.member_types
        self.values = [member_type.flexibility(length) for member_type, length in zip(member_types, lengths)]
        self.labels = [(member_type.section.group, "axial") for member_type in member_types]
        self.kind_of = list(equilibrium.type_of)  # by column
        # The two end moments of a beam are coupled by -1/2 of their own flexibility.
        self.partner: dict[int, int] = {}
        for support, scale in zip(equilibrium.structure.supports, equilibrium.support_scales):
            spring = support.stiffness and divide(scale * scale * square(support.direction or (1,)), support.stiffness)
            self.kind_of.append(self._new_kind(spring or 0, SUPPORT_GROUP, "axial" if support.direction else "bending"))
        self._add_bending()

    def _new_kind(self, value: Exact, group: str, effect: str) -> int:
        self.values.append(value)
        self.labels.append((group, effect))
        return len(self.values) - 1

    def _add_bending(self) -> None:
        equilibrium = self.equilibrium
        kinds: dict[int, int] = {}
        for (number, node), column in equilibrium.moment_columns.items():
            member_type, member = equilibrium.type_of[number], equilibrium.structure.members[number]
            if member_type not in kinds:
                unit, bending = equilibrium.moment_unit, with_opaque_lengths(member.section.bending or 0)
                value = bending and divide(unit * unit * self.lengths[member_type], 3 * bending)
                kinds[member_type] = self._new_kind(value, member.section.group, "bending")
            self.kind_of.append(kinds[member_type])
            if (other := (number, member.start + member.end - node)) in equilibrium.moment_columns:
                self.partner[column] = equilibrium.moment_columns[other]

    def products(self, first: Vector, second: Vector) -> list[Exact]:
        """For each kind of entry, its coefficient in first' F second."""
        sums: list[Exact] = [0] * len(self.values)
        kind_of = self.kind_of
        for column, value in first.items():
            if column in second:
                sums[kind_of[column]] += value * second[column]
        for column, other in self.partner.items():
            if column in first and other in second:
                sums[kind_of[column]] -= divide(first[column] * second[other], 2)
        return sums

    def weighted(self, sums: list[Exact], selected: Selection | None = None) -> Exact:
        terms = zip(self.values, sums, self.labels)
        return weighted_total((value, x) for value, x, label in terms if x and (selected is None or selected(*label)))

    def work(self, first: Combination, second: Combination, selected: Selection | None = None) -> Exact:
        """The Maxwell-Mohr sum of two states of forces."""
        return sum(f * g * self.weighted(self.products(x, y), selected) for f, x in first for g, y in second)

    def deformation(self, forces: Vector, scaled_values: list[Exact] | None = None) -> Vector:
        """F times the forces."""
        values, found = scaled_values or self.values, {}
        for column in {*forces, *(self.partner[k] for k in forces if k in self.partner)}:
            force = forces.get(column, 0)
            if self.partner.get(column) in forces:
                force -= divide(forces[self.partner[column]], 2)
            if value := values[self.kind_of[column]] * force:
                found[column] = value
        return found

    def deformations(self, forces: Vector) -> Combination:
        """The same, with the symbols drawn out of each kind of entry, so that the loop runs on plain numbers."""
        shapes = split({kind: value for kind, value in enumerate(self.values) if value})
        scaled = ((shape, [part.get(kind, 0) for kind in range(len(self.values))]) for shape, part in shapes)
        return [(shape * x, each) for shape, values in scaled for x, each in split(self.deformation(forces, values))]
