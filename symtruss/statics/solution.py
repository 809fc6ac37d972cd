"""Every force, reaction and displacement of one structure, by the names of its nodes."""

from dataclasses import replace
from functools import cached_property

from symtruss.algebra.combination import merged
from symtruss.algebra.elimination import Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.model.problem import Problem
from symtruss.model.results import ExtremeForce
from symtruss.model.structure import AXES
from symtruss.statics.analysis import Analysis
from symtruss.statics.proportions import Proportion, special_proportions
from symtruss.statics.results import extreme_members, measure, moment_weights, reaction_components, undetermined
from symtruss.statics.velocities import mechanism_error

Ends = tuple[str, str]
Components = dict[str, Exact | None]  # by "x", "y", "z" and "rz"


class SolvedStructure:
    """A force that rigid members leave undetermined is None."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.structure = problem.build()
        self.analysis = Analysis(self.structure, exact=False)
        if self.analysis.mechanisms:
            raise mechanism_error(self.analysis, problem.subject(()))

    @cached_property
    def sums(self) -> tuple[Exact, ...] | None:
        return measure(self.analysis, self.structure.result) if self.structure.result else None

    @cached_property
    def _unknowns(self) -> Vector:
        return merged(self.analysis.forces)

    def _reading(self, weights: Vector) -> Exact | None:
        return dot(weights, self._unknowns) if self.analysis.determines(weights) else None

    @cached_property
    def forces(self) -> dict[Ends, Exact | None]:
        label, scale = self.structure.label, self.analysis.force_scale
        return {
            (label(m.start), label(m.end)): self._reading({k: scale(k)}) for k, m in enumerate(self.structure.members)
        }

    @cached_property
    def moments(self) -> dict[Ends, Exact | None]:
        """At the first node of each pair, on the beam that joins the two."""
        label = self.structure.label
        return {
            (label(near), label(far)): self._reading(moment_weights(self.analysis, k, near))
            for k, member in enumerate(self.structure.members)
            if member.section.is_beam
            for near, far in ((member.start, member.end), (member.end, member.start))
        }

    @cached_property
    def reactions(self) -> dict[str, Components]:
        found: dict[str, Components] = {}
        for support, axis, weights in reaction_components(self.analysis):
            found.setdefault(self.structure.label(support.node), {})[axis] = self._reading(weights)
        return found

    @cached_property
    def displacements(self) -> dict[str, Components]:
        analysis, dimension = self.analysis, self.structure.dimension
        motion, found = analysis.motion(analysis.forces, analysis.sag), dict[str, Components]()
        for node in range(len(self.structure.points)):
            rows = dict(zip(AXES, range(node * dimension, (node + 1) * dimension)))
            if node in analysis.equilibrium.rotation_rows:
                rows["rz"] = analysis.equilibrium.rotation_rows[node]
            found[self.structure.label(node)] = {axis: motion.get(row, 0) for axis, row in rows.items()}
        return found

    @cached_property
    def parts(self) -> dict[str, Exact]:
        """The result's shares by GROUP:axial and GROUP:bending. Only a displacement or rotation has any."""
        result, flexibility = self.structure.result, self.analysis.flexibility
        if result is None or not result.has_parts:
            return {}
        labels = dict.fromkeys(label for label, value in zip(flexibility.labels, flexibility.values) if value)
        names = [":".join(label) for label in labels]
        return {name: measure(self.analysis, replace(result, part=name))[0] for name in names}

    @cached_property
    def carriers(self) -> list[Ends]:
        """The members in which the result lies, if it is an extreme force."""
        structure = self.structure
        if not isinstance(structure.result, ExtremeForce):
            return []
        members = sorted(k for each in extreme_members(self.analysis, structure.result).values() for k in each)
        return [
            (structure.label(structure.members[k].start), structure.label(structure.members[k].end)) for k in members
        ]

    @cached_property
    def undetermined(self) -> list[str]:
        return undetermined(self.analysis)

    @cached_property
    def critical(self) -> list[Proportion]:
        return special_proportions(self.problem, (), self.analysis)
