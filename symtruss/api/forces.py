"""`forces`: the force in every bar, as formulas."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symtruss.api.arguments import checked
from symtruss.api.exports import Exportable
from symtruss.api.expressions import of_tree
from symtruss.api.proof import Proof
from symtruss.memory import with_rare_collection
from symtruss.model.problem import Problem
from symtruss.notation import conditions
from symtruss.notation.force_table import force_table
from symtruss.output.printers.syntax import syntax
from symtruss.output.sheet import Sheet
from symtruss.output.sheets.forces import forces_json, forces_sheet, joints_of, kind_of, laws_json
from symtruss.output.sheets.validity import conditions_json
from symtruss.proof.outcome import NOT_SOUGHT
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search
from symtruss.strategies.forces import BarForces, derive_forces

if TYPE_CHECKING:
    import sympy

    from symtruss.api.envelope import Envelope


@dataclass(frozen=True)
class ForceLaw:
    ends: tuple[str, ...]
    """Node ids such as "L[i-1]": two for a bar, and one for a reaction."""
    group: str
    """For a reaction, its direction."""
    indices: tuple[str, ...]
    where: sympy.Basic
    """A condition on the indices and the counts, ranges included."""
    formula: sympy.Expr


class Forces(Exportable):
    """Verified laws. Each bar is in exactly one of `laws`."""

    def __init__(self, found: BarForces) -> None:
        self._found, self._table = found, force_table(found)
        self._proved = NOT_SOUGHT

    @property
    def proof(self) -> Proof:
        """What is proved for all counts, with the certificate."""
        return Proof(self._proved)

    def _of_kind(self, kind: str) -> list[ForceLaw]:
        return [
            ForceLaw(
                tuple(map(syntax.joint, joints_of(row))),
                row.group or row.quantity,
                row.indices,
                of_tree(row.where),
                of_tree(self._table.written_out(row.value)),
            )
            for row in self._table.rows
            if kind_of(row) == kind
        ]

    @cached_property
    def laws(self) -> list[ForceLaw]:
        """Of the axial forces."""
        return self._of_kind("laws")

    @cached_property
    def moments(self) -> list[ForceLaw]:
        """On each beam, at the end that is named first."""
        return self._of_kind("moments")

    @cached_property
    def reactions(self) -> list[ForceLaw]:
        """By node and axis."""
        return self._of_kind("reactions")

    @cached_property
    def valid(self) -> sympy.Basic:
        """Where the laws are right."""
        return of_tree(conditions.valid(self._found.validity))

    @cached_property
    def degenerate(self) -> sympy.Basic:
        """The counts at which the structure is a mechanism."""
        return of_tree(conditions.degenerate(self._found.validity.mechanisms))

    def _sheet(self) -> Sheet:
        return forces_sheet(self._found, self._table, self._proved)

    def json(self) -> dict[str, Any]:
        """The object that `forces --format json` prints."""
        return forces_json(self._found, self._table, self._proved)


@with_rare_collection
def forces_of(problem: Problem, search: Search, proof: bool) -> Forces:
    if not proof:
        return Forces(derive_forces(problem, search))
    from symtruss.proof.handover import hand_over
    from symtruss.proof.refutation import Claimed, found_and_proved

    def find(problem: Problem) -> Claimed[Forces]:
        found = Forces(bars := derive_forces(problem, search))
        if bars.ring is None:
            hand_over(bars)
        laws = {key: rows for key, rows in laws_json(found._table).items() if rows or key != "moments"}
        return Claimed(found, laws | conditions_json(bars.validity), bars.validity, [])

    found, proved, validity = found_and_proved(problem.without_result(), search, find)
    found._proved, found._found = proved, replace(found._found, validity=validity)
    return found


@checked
def forces(
    family: FamilyLike,
    load: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    search: Search | None = None,
    proof: bool = True,
    envelope: bool = False,
) -> Forces | Envelope:
    """The force in every bar and the reactions, as formulas in the indices and in every count that is not set.

    With `envelope`, each law has the `greatest` and the `least` over the load's positions, in place of `formula`.
    Raises NoClosedFormError, naming the runs of bars that have no law.

    >>> law = forces("cantilever").laws[0]
    >>> law.ends, law.where, law.formula
    (('L[i-1]', 'L[i]'), (i >= 1) & (i <= n), -P*a*(-i + n + 1)/h)
    """
    problem = pose(family, load, None, set, stiffness)
    if not envelope:
        return forces_of(problem, search or Search(), proof)
    from symtruss.api.envelope import envelope_of

    return envelope_of(problem, search or Search(), proof)
