"""Solves one structure exactly under one load, by the force method."""

from functools import cached_property

from symtruss.algebra.combination import Combination, merged, split, total
from symtruss.algebra.elimination import Elimination, Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.rewriting import are_equal
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import Surd, divide, divisions_of
from symtruss.errors import InputError
from symtruss.memory import without_collection
from symtruss.model.structure import Point, Structure
from symtruss.statics.flexibility import Flexibility, Selection
from symtruss.statics.framework import Elasticity, Framework
from symtruss.statics.lengths import VaryingLengths
from symtruss.statics.redundants import Redundants
from symtruss.statics.simple_beam import SimpleBeam

UNDER_THE_LOAD = ("imposed", "_balancing_load", "forces")


class Analysis:
    """An analysis computes everything when it is first asked for.

    Rank alone decides `mechanisms` and `redundancy`; the rest needs a structure without mechanisms. A state of
    forces is a `Combination` of the unknowns of `equilibrium`, by column. `varying_lengths` and `exact` choose the
    form of the lengths, as in `Elasticity`.
    """

    @without_collection
    def __init__(self, structure: Structure, varying_lengths: VaryingLengths | None = None, exact: bool = True) -> None:
        self.structure, self.varying_lengths, self.exact = structure, varying_lengths or {}, exact
        self.framework = Framework(structure)
        self.equilibrium = self.framework.equilibrium
        self._elasticities: dict[frozenset[object], Elasticity] = {}  # by the varying lengths

    def reloaded(self, structure: Structure, varying_lengths: VaryingLengths | None = None) -> "Analysis":
        """Gives the analysis of the same members and supports under another load, or with other varying lengths.

        The two share all that does not depend on the load, whichever of them comes to compute it.
        """
        other = object.__new__(Analysis)
        other.structure, other.exact = structure, self.exact
        other.varying_lengths = self.varying_lengths if varying_lengths is None else varying_lengths
        other.framework, other.equilibrium, other._elasticities = self.framework, self.equilibrium, self._elasticities
        return other

    def take_forces_from(self, other: "Analysis") -> None:
        """Adopts what another analysis of the same members has solved, if its load and its lengths are the same too."""
        if other.structure.load == self.structure.load and other.varying_lengths == self.varying_lengths:
            vars(self).update({name: x for name, x in vars(other).copy().items() if name in UNDER_THE_LOAD})

    @property
    def equations(self) -> Elimination:
        """Gives the eliminated equilibrium equations."""
        return self.framework.equations

    @property
    def mechanisms(self) -> int:
        """Counts the independent ways in which the structure can move without deforming."""
        return self.equilibrium.height - self.equations.rank

    @cached_property
    def redundancy(self) -> int:
        """Counts the independent states of self-stress."""
        return len(self.equations.free_columns)

    @property
    def self_stresses(self) -> list[Vector]:
        """Gives a basis of the states of self-stress."""
        return self.framework.self_stresses

    @cached_property
    def _elasticity(self) -> Elasticity:
        key = frozenset(self.varying_lengths.items())
        if key not in self._elasticities:
            self._elasticities[key] = Elasticity(self.framework, self.varying_lengths, self.exact)
        return self._elasticities[key]

    @property
    def flexibility(self) -> Flexibility:
        """Gives the flexibility matrix."""
        return self._elasticity.flexibility

    @property
    def is_rounded(self) -> bool:
        """Tells whether the lengths were rounded, or the redundants of a large polygon."""
        if self._elasticity.is_rounded or self.exact or not self.redundancy:
            return self._elasticity.is_rounded
        return any(map(divisions_of, self.flexibility.values)) and bool(self.redundants.rounded)

    @property
    def redundants(self) -> Redundants:
        """Gives the eliminated equations of compatibility."""
        return self._elasticity.redundants

    def length(self, member: int) -> Exact:
        """Gives the length of a member, in the form in which it enters the results."""
        return self.flexibility.member_types[self.equilibrium.type_of[member]].length

    def force_scale(self, member: int) -> Exact:
        """Gives what a member's unknown is multiplied by to make its mean axial force."""
        return self.flexibility.member_types[self.equilibrium.type_of[member]].force_scale

    def force_offset(self, member: int) -> Exact:
        """Gives by how much the axial force at the middle of a member exceeds its mean."""
        if member not in self.structure.load.inside:
            return 0
        simple = SimpleBeam(self.structure, member)
        middle = divide(simple.length, 2)
        return with_opaque_lengths(simple.axial_force(middle, simple.past(middle)))

    def balancing(self, forces: dict[int, Point], moments: dict[int, Exact] | None = None) -> Combination:
        """Gives some forces in equilibrium with these loads on nodes; in a determinate structure, the only ones."""
        whole = self.equations.denominator  # fractions would take several times as long
        return [
            (divide(factor, whole), self.equations.solve({row: x * whole for row, x in vector.items()}))
            for factor, vector in self.equilibrium.right_side(forces, moments or {})
        ]

    def compatible(self, forces: Combination) -> Combination:
        """Adds to balancing forces the self-stress that makes their deformations fit together."""
        return [self.redundants.compatible(*term) for term in forces] if self.redundancy else forces

    @cached_property
    def imposed(self) -> Combination:
        """Gives the deformations that no unknown causes. Raises InputError if rigid members cannot take them up."""
        load = self.structure.load
        if not (load.deforms or load.inside or load.distributed):
            return []
        imposed = self.flexibility.imposed(self.structure)
        if self.redundancy and any(map(self.flexibility.may_be_rigid, imposed)):
            for state in self.redundants.undetermined:
                if not are_equal(dot(imposed, state), 0):
                    labels = self.equilibrium.column_labels()
                    raise InputError(
                        "rigid members cannot take up the imposed deformation; give a finite stiffness to one of: "
                        + ", ".join(labels[column] for column in sorted(state)[:20])
                    )
        return split(imposed)

    @property
    def nodal_forces(self) -> dict[int, Point]:
        """Gives the forces by node, with the loads inside each member moved to its ends by the lever rule."""
        load, nodal = self.structure.load, dict(self.structure.load.forces)
        for number, intensity in load.distributed.items():
            halves = [divide(self._resultant(number, q), 2) for q in intensity]
            for node in self.structure.members[number][:2]:
                nodal[node] = tuple(f + half for f, half in zip(nodal.get(node, (0, 0, 0)), halves))
        for number in load.inside:
            shares = SimpleBeam(self.structure, number, uniform=False).nodal_forces()
            for node, force in zip(self.structure.members[number][:2], shares):
                nodal[node] = tuple(f + with_opaque_lengths(x) for f, x in zip(nodal.get(node, (0, 0, 0)), force))
        return nodal

    def _resultant(self, member: int, intensity: Exact) -> Exact:
        """Multiplies an intensity by the length. In a projected load, or one in member axes, that cancels."""
        if isinstance(intensity, Surd):
            whole = intensity * sqrt(self.equilibrium.element_of(member).squared_length)
            if not isinstance(whole, Surd):
                return whole
        return intensity * self.length(member)

    @cached_property
    def _balancing_load(self) -> Combination:
        return self.balancing(self.nodal_forces, self.structure.load.moments)

    @cached_property
    def forces(self) -> Combination:
        """Gives the true unknowns under the structure's load."""
        is_restrained = self.redundancy and self.imposed and not self._fits(merged(self.imposed))
        restraining = [self.redundants.restraining(*term) for term in self.imposed] if is_restrained else []
        return self.compatible(self._balancing_load) + restraining

    def _fits(self, deformation: Vector) -> bool:
        """Tells whether some displacements give this deformation, as for uniform heating. It then causes no force."""
        motion, columns = self.equations.solve_transposed(deformation), self.equilibrium.columns
        return all(dot(columns[k], motion) == deformation.get(k, 0) for k in self.equations.free_columns)

    def determines(self, weights: Vector) -> bool:
        """Tells whether a weighted sum of the unknowns is free of any self-stress that rigid members leave open."""
        return not self.redundancy or not any(dot(weights, state) for state in self.redundants.undetermined)

    def reading(self, weights: Vector) -> Exact | None:
        """Gives a weighted sum of the true unknowns, or None if rigid members leave it undetermined."""
        if not self.structure.load.deforms and not any(dot(weights, state) for state in self.self_stresses):
            forces = self._balancing_load  # statics alone gives it, which spares the equations of compatibility
        elif self.determines(weights):
            forces = self.forces
        else:
            return None
        return sum(factor * dot(weights, vector) for factor, vector in forces)

    def mohr(self, unit_forces: Combination, selected: Selection | None = None) -> Exact:
        """Gives the displacement on which a unit load does work, or the share of the selected terms in it.

        By virtual work it is u' (F x + e), with u the `unit_forces`, x the true forces and e what is imposed.
        """
        value = self.flexibility.work(unit_forces, self.forces, selected)
        for factor, imposed in split(self.flexibility.imposed(self.structure, selected)) if selected else self.imposed:
            value += factor * total(other * dot(imposed, vector) for other, vector in unit_forces)
        return value

    def motion(self, forces: Combination, imposed: Combination | None = None) -> Vector:
        """Gives all displacements and rotations d by row, from A' d = -(F x + e) for compatible forces x."""
        deformations, equilibrium = list(imposed or []), self.equilibrium
        for factor, vector in forces:
            deformations += [(factor * shape, part) for shape, part in self.flexibility.deformations(vector)]
        scaled = [(-factor, self.equations.solve_transposed(vector)) for factor, vector in deformations]
        found: Vector = {}
        for rows in equilibrium.rows_by_scale():
            scale = equilibrium.row_scale(rows[0])
            found |= merged([(factor * scale, {k: x[k] for k in rows if k in x}) for factor, x in scaled])
        return found
