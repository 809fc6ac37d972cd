"""`solve`. SymPy is imported only when a value is asked for as an expression."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symtruss.algebra.exact import Exact
from symtruss.api.arguments import checked
from symtruss.api.exports import Exportable
from symtruss.api.expressions import of_result, of_tree, of_value
from symtruss.notation.conditions import of_places
from symtruss.notation.tree import all_of
from symtruss.output.sheets.solution import solution_json, solution_text
from symtruss.readers.question import FamilyLike, pose
from symtruss.statics import inverse_method
from symtruss.statics.solution import SolvedStructure

if TYPE_CHECKING:
    import sympy

    from symtruss.design.comparison import Comparisons
    from symtruss.numeric.modes import Modes
    from symtruss.output.sheet import Sheet


class Solution(Exportable):
    """One structure, solved. Values are SymPy expressions; a force that rigid members leave open is None."""

    def __init__(self, solved: SolvedStructure) -> None:
        self._solved = solved
        self.indeterminacy: int = solved.analysis.redundancy
        self.exact: bool = not solved.analysis.is_rounded
        """False if values are given to 30 digits, for want of a compact exact form."""

    def _expression(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self._expression(each) for key, each in value.items()}
        return of_value(value, not self.exact)

    @property
    def value(self) -> sympy.Expr | None:
        """The chosen result; None if the family has none."""
        return of_result(self._solved.problem.kind, self._solved.sums, not self.exact)

    @property
    def valid(self) -> sympy.Basic:
        """Where the values are right, if places inside members hold symbols."""
        return of_tree(all_of(*of_places(self._solved.structure.places)))

    @property
    def places(self) -> list[tuple[tuple[str, str], sympy.Expr]]:
        """Where an extreme along the members lies: each member's two nodes, and the distance from the first."""
        return [(ends, self._expression(at)) for ends, at in self._solved.peaks]

    @property
    def forces(self) -> dict[tuple[str, str], sympy.Expr | None]:
        """The axial forces, tension positive, by the two node names of each member."""
        return self._expression(self._solved.forces)

    @property
    def moments(self) -> dict[tuple[str, str], sympy.Expr | None]:
        """At the first node of each pair, on the beam that joins the two."""
        return self._expression(self._solved.moments)

    @property
    def reactions(self) -> dict[str, dict[str, sympy.Expr | None]]:
        """By node name, then by x, y, z or rz."""
        return self._expression(self._solved.reactions)

    @property
    def displacements(self) -> dict[str, dict[str, sympy.Expr]]:
        """By node name, then by x, y, z or rz."""
        return self._expression(self._solved.displacements)

    @property
    def parts(self) -> dict[str, sympy.Expr]:
        """The shares of a displacement or rotation, by GROUP:axial, GROUP:bending, GROUP:shear and GROUP:joints."""
        return self._expression(self._solved.parts)

    def matrix(self) -> sympy.Matrix:
        """G of G S + f = 0. Rows: the axes of each node. Columns: bar forces, then support forces, then end moments."""
        return self._matrix(inverse_method.matrix(self._solved.analysis))

    def determinant(self) -> sympy.Expr:
        """Of `matrix()`, if that is square."""
        return self._expression(inverse_method.determinant(self._solved.analysis))

    def inverse(self) -> sympy.Matrix:
        """Of `matrix()`, if that is square."""
        return self._matrix(inverse_method.inverse(self._solved.analysis))

    def _matrix(self, rows: list[list[Exact]]) -> sympy.Matrix:
        import sympy

        from symtruss.algebra.symbolic import to_sympy

        return sympy.Matrix([list(map(to_sympy, row)) for row in rows])

    def spectrum(self) -> list[float]:
        """The circular frequencies of the masses of a frequency result, lowest first."""
        return self._modes.frequencies

    @cached_property
    def _modes(self) -> Modes:
        from symtruss.design.vibration import modes_of

        return modes_of(self._solved.problem, self._solved.structure)

    @cached_property
    def _comparisons(self) -> Comparisons | None:
        if not self._solved.problem.kind.is_frequency:
            return None
        from symtruss.api.comparisons import beside_solve

        return beside_solve(self._solved)

    def _sheet(self) -> Sheet:
        from symtruss.output.sheets.solution_sheet import solution_sheet

        return solution_sheet(self._solved, comparisons=self._comparisons)

    def text(self, exact: bool = False) -> str:
        """Numbers come with their decimals first; a long exact one is left out unless `exact`."""
        return solution_text(self._solved, exact=exact, comparisons=self._comparisons)

    def json(self) -> dict[str, Any]:
        """The object that `solve --format json` prints."""
        return solution_json(self._solved, comparisons=self._comparisons)

    def _repr_latex_(self) -> None:
        """A notebook would prefer mathematics to the drawing."""

    def _repr_svg_(self) -> str:
        from symtruss.design.exhibit import Shown, exhibit
        from symtruss.output.pictures.drawing import draw
        from symtruss.output.pictures.picture import Picture

        return Picture(draw(exhibit(self._solved.problem, Shown(forces=True)))).svg()


@checked
def solve(
    family: FamilyLike,
    load: str | None = None,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    part: str | None = None,
) -> Solution:
    """Solves one structure exactly; `set` must give every count. Raises MechanismError for a mechanism.

    >>> solution = solve("pratt", set={"n": 1, "a": 3, "h": 4})
    >>> solution.forces["U[0]", "L[1]"], solution.reactions["L[2]"]
    (5*P/8, {'y': P/2})
    """
    return Solution(SolvedStructure(pose(family, load, result, set, stiffness, part)))
