"""`forces` with `envelope`: the greatest and the least force in every bar, over all positions of the load."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symtruss.api.exports import Exportable
from symtruss.api.expressions import of_tree
from symtruss.api.proof import Proof
from symtruss.memory import with_rare_collection
from symtruss.model.problem import Problem
from symtruss.notation import conditions
from symtruss.notation.envelope_table import Extreme, envelope_table
from symtruss.output.printers.formats import render
from symtruss.output.printers.syntax import syntax
from symtruss.output.sheet import Sheet
from symtruss.output.sheets.envelope import envelope_json, envelope_sheet, without_positions
from symtruss.output.sheets.forces import joints_of, kind_of
from symtruss.output.sheets.validity import conditions_json
from symtruss.proof.outcome import NOT_SOUGHT
from symtruss.sampling.search import Search
from symtruss.strategies.envelope import derive_envelope

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class EnvelopeLaw:
    """It is as a law of `forces`, with two formulas and the positions that give each."""

    ends: tuple[str, ...]
    group: str
    indices: tuple[str, ...]
    where: sympy.Basic
    greatest: sympy.Expr
    least: sympy.Expr
    greatest_at: dict[str, sympy.Expr]
    least_at: dict[str, sympy.Expr]


class Envelope(Exportable):
    """A verified envelope. Each bar is in exactly one of `laws`."""

    def __init__(self, problem: Problem, search: Search) -> None:
        found = derive_envelope(problem, search)
        self._forces, (self._table, self._rows) = found.forces, envelope_table(found)
        self._proved = NOT_SOUGHT

    @property
    def proof(self) -> Proof:
        """What is proved for all counts, which for an envelope is where the structure stands."""
        return Proof(self._proved)

    def _of_kind(self, kind: str) -> list[EnvelopeLaw]:
        def value(extreme: Extreme) -> sympy.Expr:
            return of_tree(self._table.written_out(extreme.value))

        def place(extreme: Extreme) -> dict[str, sympy.Expr]:
            names = enumerate(self._forces.problem.positions)
            return {name: of_tree(self._table.written_out(extreme.position(k))) for k, name in names}

        return [
            EnvelopeLaw(
                tuple(map(syntax.joint, joints_of(row))),
                row.group or row.quantity,
                row.indices,
                of_tree(row.where),
                value(row.greatest),
                value(row.least),
                place(row.greatest),
                place(row.least),
            )
            for row in self._rows
            if kind_of(row) == kind
        ]

    @cached_property
    def laws(self) -> list[EnvelopeLaw]:
        """Of the axial forces."""
        return self._of_kind("laws")

    @cached_property
    def moments(self) -> list[EnvelopeLaw]:
        """On each beam, at the end that is named first."""
        return self._of_kind("moments")

    @cached_property
    def reactions(self) -> list[EnvelopeLaw]:
        """By node and axis."""
        return self._of_kind("reactions")

    @cached_property
    def valid(self) -> sympy.Basic:
        """Where the laws are right."""
        return of_tree(conditions.valid(without_positions(self._forces).validity))

    @cached_property
    def degenerate(self) -> sympy.Basic:
        """The counts at which the structure is a mechanism."""
        return of_tree(conditions.degenerate(self._forces.validity.mechanisms))

    def _sheet(self) -> Sheet:
        return envelope_sheet(self._forces, self._table, self._rows, self._proved, is_text=False)

    def text(self) -> str:
        """As the command line prints it."""
        return render(envelope_sheet(self._forces, self._table, self._rows, self._proved, is_text=True), "text")

    def json(self) -> dict[str, Any]:
        """The object that `forces --envelope --format json` prints."""
        return envelope_json(self._forces, self._table, self._rows, self._proved)


@with_rare_collection
def envelope_of(problem: Problem, search: Search, proof: bool) -> Envelope:
    """Derives the envelope, and proves where the structure stands."""
    if not proof:
        return Envelope(problem, search)
    from symtruss.proof.refutation import Claimed, found_and_proved

    def find(problem: Problem) -> Claimed[Envelope]:
        validity = (found := Envelope(problem, search))._forces.validity
        claims = {"laws": [], "reactions": [], **conditions_json(validity)}
        return Claimed(found, claims, validity, [], "proofs do not cover envelopes, only the forces that they rest on")

    found, proved, validity = found_and_proved(problem.without_result(), search, find)
    found._proved, found._forces = proved, replace(found._forces, validity=validity)
    return found
