"""The equilibrium equations of all nodes, A x + f = 0, scaled so that A holds no lengths.

The unknown of a member is its force divided by its length, so its column holds coordinate differences.
Each row is divided by the unit of its axis, which in most trusses leaves whole numbers.
"""

from itertools import chain
from operator import sub

from symtruss.algebra.combination import Combination, split
from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide, reciprocal
from symtruss.algebra.trigonometry import require_independent_angles
from symtruss.model.structure import Point, Structure, Support, square
from symtruss.statics.grid import grid_of
from symtruss.statics.member_type import MemberType, member_types_for


class Equilibrium:
    """Columns: one for each member's axial force, one for each support, one for each rigid beam end."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.dimension = structure.dimension
        self.grid = grid_of(structure.points)
        tilted = [x for s in structure.supports for x in s.direction or () if type(x) is not int]
        if tilted or not self.grid.is_whole:
            require_independent_angles([*tilted, *self.grid.units, *chain.from_iterable(self.grid.axes)])
        self.row_scales = [reciprocal(unit) for unit in self.grid.units]
        self.moment_unit = self.grid.units[0] * self.grid.units[1]
        translations = len(structure.points) * self.dimension
        self.rotation_rows = {node: translations + k for k, node in enumerate(structure.rigid_joints())}
        self.height = translations + len(self.rotation_rows)
        self.columns: list[Vector] = []
        self.member_types: list[MemberType] = []
        self.type_of: list[int] = []  # by member
        self.support_scales: list[Exact] = []  # a support's unknown times this, times its direction, is its force
        self.moment_columns: dict[tuple[int, int], int] = {}  # by member and node
        self._add_members()
        for support in structure.supports:
            self._add_support(support)
        if self.rotation_rows:
            self._add_moments()

    def _add_members(self) -> None:
        members, dimension = self.structure.members, self.dimension
        starts, ends, sections, *_ = zip(*members)
        # Whole columns of numbers at a time, which keeps these loops out of the interpreter.
        offsets = [map(sub, map(axis.__getitem__, ends), map(axis.__getitem__, starts)) for axis in self.grid.axes]
        keys = list(zip(sections, *offsets))
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        self.type_of = list(map(numbers.__getitem__, keys))
        self.member_types = member_types_for(self.grid.units, list(numbers))
        entries = [member_type.entries for member_type in self.member_types]
        add = self.columns.append
        for start, end, member_type in zip(starts, ends, self.type_of):
            column = {}
            for axis, pull, opposite in entries[member_type]:
                column[start * dimension + axis] = pull
                column[end * dimension + axis] = opposite
            add(column)

    def _add_support(self, support: Support) -> None:
        if support.direction is None:
            self.columns.append({self.rotation_rows[support.node]: 1})
            self.support_scales.append(self.moment_unit)
            return
        (first, lead), *others = [(axis, x) for axis, x in enumerate(support.direction) if x]
        scale, row = self.grid.units[first] * divide(1, lead), support.node * self.dimension
        self.columns.append({row + first: 1} | {row + k: x * self.row_scales[k] * scale for k, x in others})
        self.support_scales.append(scale)

    def _add_moments(self) -> None:
        """An end moment acts on its joint, and through the shear force on both nodes."""
        shears: dict[int, list[Exact]] = {}
        for number, (member, member_type) in enumerate(zip(self.structure.members, self.type_of)):
            for node in member.rigid_ends():
                if member_type not in shears:
                    dx, dy = span = self.member_types[member_type].span
                    scale = divide(self.moment_unit, square(span))
                    shears[member_type] = [-dy * scale * self.row_scales[0], dx * scale * self.row_scales[1]]
                column: Vector = {self.rotation_rows[node]: -1}
                for axis, shear in enumerate(shears[member_type]):
                    if shear:
                        column[2 * member.start + axis], column[2 * member.end + axis] = -shear, shear
                self.moment_columns[number, node] = len(self.columns)
                self.columns.append(column)

    def right_side(self, forces: dict[int, Point], moments: dict[int, Exact]) -> Combination:
        """-f for these nodal loads."""
        found: Combination = []
        for axis, scale in enumerate(self.row_scales):
            if along := {node * self.dimension + axis: force[axis] for node, force in forces.items() if force[axis]}:
                found += [(-factor * scale, vector) for factor, vector in split(along)]
        turning = split({self.rotation_rows[node]: moment for node, moment in moments.items()})
        return found + [(-divide(factor, self.moment_unit), vector) for factor, vector in turning]

    def rows_by_scale(self) -> list[range]:
        translations = len(self.structure.points) * self.dimension
        axes = (range(axis, translations, self.dimension) for axis in range(self.dimension))
        return [rows for rows in (*axes, range(translations, self.height)) if rows]

    def row_scale(self, row: int) -> Exact:
        if row < len(self.structure.points) * self.dimension:
            return self.row_scales[row % self.dimension]
        return reciprocal(self.moment_unit)

    def column_labels(self) -> list[str]:
        structure = self.structure
        members = [structure.member_label(member) for member in structure.members]
        moments = [f"moment of {members[k]} at {structure.label(node)}" for k, node in self.moment_columns]
        return [*members, *(structure.support_label(support) for support in structure.supports), *moments]
