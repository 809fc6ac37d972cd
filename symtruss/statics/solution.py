"""Gives every force, reaction and displacement of one structure, by the names of its nodes."""

from dataclasses import replace
from functools import cached_property

from symtruss.algebra.combination import merged
from symtruss.algebra.elimination import Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.model.problem import Problem
from symtruss.model.results import ExtremeForce, Greatest, MotionInside, Peak
from symtruss.model.structure import AXES, node_label
from symtruss.statics.analysis import Analysis
from symtruss.statics.cuts import canonical, moment_weights
from symtruss.statics.proportions import Proportion, special_proportions
from symtruss.statics.results import extreme_members, measure, reaction_components, undetermined
from symtruss.statics.sizing import greatest_members
from symtruss.statics.velocities import mechanism_error

Ends = tuple[str, str]
Components = dict[str, Exact | None]  # by "x", "y", "z" and "rz"


class SolvedStructure:
    """This solves a problem whose counts are all set. A force that rigid members leave undetermined is None.

    Raises MechanismError if the structure can move.
    """

    def __init__(self, problem: Problem, exact: bool = False) -> None:
        self.problem = problem
        self.structure = problem.build()
        self.analysis = Analysis(self.structure, exact=exact)
        if self.analysis.mechanisms:
            raise mechanism_error(self.analysis, problem.subject(()))
        _ = self.analysis.imposed  # which rigid members may refuse

    @cached_property
    def sums(self) -> tuple[Exact, ...] | None:
        """Gives the sums of the result, if there is one."""
        if isinstance(self.structure.result, Peak):
            return (self._peak[0],)
        return measure(self.analysis, self.structure.result) if self.structure.result else None

    @cached_property
    def _peak(self) -> tuple[Exact, list[tuple[Ends, Exact]]]:
        structure = self.structure
        if not isinstance(structure.result, Peak):
            return 0, []
        from symtruss.statics.peaks import peaks_of  # which most results have no need to load

        value, sites = peaks_of(self.analysis, structure.result)
        members = ((structure.members[number], with_opaque_lengths(at)) for number, at in sites)
        return value, [((structure.label(member.start), structure.label(member.end)), at) for member, at in members]

    @property
    def peaks(self) -> list[tuple[Ends, Exact]]:
        """Tells where an extreme along the members lies: each member, with the distance from its first end."""
        return self._peak[1]

    @cached_property
    def _unknowns(self) -> Vector:
        return merged(self.analysis.forces)

    def _reading(self, weights: Vector) -> Exact | None:
        return dot(weights, self._unknowns) if self.analysis.determines(weights) else None

    @cached_property
    def _labels(self) -> list[str]:
        return list(map(node_label, self.structure.ids))

    @cached_property
    def forces(self) -> dict[Ends, Exact | None]:
        """Gives the axial force at the middle of each member; tension is positive."""
        label, analysis, found = self._labels.__getitem__, self.analysis, {}
        type_of = analysis.equilibrium.type_of
        # Under one factor, as from an even load, the members of a type are plain multiples of one value.
        factor, unknowns = analysis.forces[0] if len(analysis.forces) == 1 else (1, self._unknowns)
        examples = {member_type: k for k, member_type in enumerate(type_of)}
        scales = {member_type: factor * analysis.force_scale(k) for member_type, k in examples.items()}
        for k, member in enumerate(self.structure.members):
            force: Exact | None = None
            if analysis.determines({k: 1}):
                force = scales[type_of[k]] * unknowns.get(k, 0)
                if offset := analysis.force_offset(k):
                    force = canonical(offset + force)
            found[label(member.start), label(member.end)] = force
        return found

    @cached_property
    def moments(self) -> dict[Ends, Exact | None]:
        """Gives the moment at the first node of each pair, on the beam that joins the two."""
        label, found = self.structure.label, {}
        for number, member in enumerate(self.structure.members):
            for near in self.analysis.equilibrium.element_of(number).end_moments(member).values():
                far = member.end if near == member.start else member.start
                found[label(near), label(far)] = self._reading(moment_weights(self.analysis, number, near))
        return found

    @cached_property
    def reactions(self) -> dict[str, Components]:
        """Gives the reactions by node and axis."""
        found: dict[str, Components] = {}
        for support, axis, weights in reaction_components(self.analysis):
            found.setdefault(self.structure.label(support.node), {})[axis] = self._reading(weights)
        return found

    @cached_property
    def displacements(self) -> dict[str, Components]:
        """Gives the displacements of all nodes, and the rotations of the rigid joints."""
        analysis, dimension = self.analysis, self.structure.dimension
        motion, found = analysis.motion(analysis.forces, analysis.imposed), dict[str, Components]()
        for node in range(len(self.structure.points)):
            rows = dict(zip(AXES, range(node * dimension, (node + 1) * dimension)))
            if node in analysis.equilibrium.rotation_rows:
                rows["rz"] = analysis.equilibrium.rotation_rows[node]
            found[self._labels[node]] = {axis: motion.get(row, 0) for axis, row in rows.items()}
        return found

    @cached_property
    def parts(self) -> dict[str, Exact]:
        """Gives the result's shares by GROUP:EFFECT. Only a displacement or a rotation has any."""
        result, flexibility = self.structure.result, self.analysis.flexibility
        if result is None or not result.has_parts:
            return {}
        imposed = {label for _, label, value in flexibility.imposed_shares(self.structure) if value}
        terms = zip(flexibility.labels, flexibility.values)
        labels = dict.fromkeys(label for label, value in terms if value or label in imposed)
        if isinstance(result, MotionInside):  # a beam that is hinged at both ends bends too
            element = self.analysis.equilibrium.element_of(self.structure.member_between(*result.ends))
            labels |= dict.fromkeys((element.group, term.effect) for term in element.end_flexibility)
        names = [":".join(label) for label in labels]
        return {name: measure(self.analysis, replace(result, part=name))[0] for name in names}

    @cached_property
    def carriers(self) -> dict[Ends, Exact]:
        """Gives the members in which an extreme force or a greatest value lies, each with its own value."""
        structure, result = self.structure, self.structure.result
        if isinstance(result, ExtremeForce):
            found = extreme_members(self.analysis, result)
        else:
            found = greatest_members(self.analysis, result) if isinstance(result, Greatest) else {}
        members = sorted(((k, value) for value, each in found.items() for k in each), key=lambda pair: pair[0])
        ends = ((structure.members[k], with_opaque_lengths(value)) for k, value in members)
        return {(structure.label(member.start), structure.label(member.end)): value for member, value in ends}

    @cached_property
    def undetermined(self) -> list[str]:
        """Names the forces that rigid members leave undetermined."""
        return undetermined(self.analysis)

    @cached_property
    def critical(self) -> list[Proportion]:
        """Gives the proportions at which the structure degenerates."""
        return special_proportions(self.problem, (), self.analysis)
