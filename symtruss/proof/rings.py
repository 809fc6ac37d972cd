"""The support for the claims about a ring: the laws that its difference equations gave, as pieces of a certificate."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from functools import cache, partial
from typing import Any

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.polynomials import denominator_of, monomials
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import Surd, divide
from symtruss.algebra.text import as_text
from symtruss.checker.certificate import Piece, parse_certificate
from symtruss.checker.form import Form, variable
from symtruss.checker.mechanisms import Standing
from symtruss.checker.states import Law
from symtruss.checker.truss import Member, Part, Truss
from symtruss.language.expression import parse
from symtruss.model.angles import angles_in_expression
from symtruss.model.problem import Counts, Problem
from symtruss.regions.margins import NoLaw
from symtruss.rings.classes import SolvedClass
from symtruss.rings.family import explained, solved_ring
from symtruss.rings.modes import harmonics
from symtruss.rings.results import unit_force
from symtruss.rings.solution import RingState, Unbalanced
from symtruss.rings.stretches import RunLaw, laws_along
from symtruss.rings.waves import WaveSystem

Written = list[dict[str, Any]]


class RingEvidence:
    """It answers the prover as `Evidence` does. A small count at which the laws fail is solved alone, and listed."""

    def __init__(self, problem: Problem) -> None:
        self.ring = solved_ring(problem)
        if any(isinstance(each.system, WaveSystem) for each in self.ring.classes):
            raise NoLaw("proofs do not cover a sum over the waves of a ring")
        self.alone: dict[int, SolvedClass] = {}
        self._writer = cache(lambda solved: _Writer(self, solved))

    def angles(self, document: Mapping[str, Any]) -> dict[str, str]:
        """Gives the unit and the step. The unit is made finer if a claim holds a part of it, as in sin(θ/2)."""
        angles, claims = self.ring.attempt.angles, parse_certificate(json.dumps(document)).formula
        formulas = [law.formula for law in claims] if isinstance(claims, list) else [claims]
        for angle in (x for formula in formulas for x in angles_in_expression(formula)):
            if denominator_of(ratio := divide(angle, angles.unit)) == 1 and not isinstance(ratio, Surd):
                parts = dict(monomials(ratio)).get((), fmpq(1)).q
                angles = angles._replace(unit=divide(angles.unit, int(parts)))
        return angles.written()

    def _gathered(self, *keys: str) -> dict[str, Any]:
        found: dict[str, Any] = {key: [] for key in keys}
        with explained():
            for solved in (*self.alone.values(), *self.ring.classes):
                for key in keys:
                    found[key] += _within(self._writer(solved).support(key), self._counts(solved))
        return found

    def _counts(self, solved: SolvedClass) -> str:
        (count,), period = self.ring.question.free, self.ring.attempt.period
        if solved.first in self.alone:
            return f"Eq({count}, {solved.first})"
        tests = [f"Eq(Mod({count}, {period}), {solved.first % period})"] * (period > 1)
        return f"And({', '.join(['True', *tests, *(f'Ne({count}, {n})' for n in self.alone)])})"

    def of_formula(self) -> dict[str, Any]:
        """Gives the forces under the load, and either its displacements or the states of the force method."""
        return self._gathered("loaded", "unit", "self_stresses", "displacements", "order")

    def of_mechanisms(self) -> dict[str, Any]:
        """Gives velocities where it moves, and elsewhere an order of the nodes with its anchors."""
        return self._gathered("anchors", "order", "velocities")

    def learn(self, counts: Counts) -> bool:
        """Lists a count at which the checker has objected. False if there is nothing more to be done."""
        if counts[0] >= self.ring.attempt.first or counts[0] in self.alone:
            return False
        self.alone[counts[0]] = self.ring.alone(counts[0])
        return True

    def keep(self) -> None:
        """Does nothing, since the solved ring stays with its problem."""


def _within(pieces: Written, counts: str) -> Written:
    return [
        {key: _within(each, counts) for key, each in piece.items()}
        if "forces" in piece
        else piece | {"where": f"And({counts}, {piece['where']})"}
        for piece in pieces
    ]


class _Writer:
    """This writes the pieces of one class of counts."""

    def __init__(self, evidence: RingEvidence, solved: SolvedClass) -> None:
        self.ring, self.solved, self.truss = evidence.ring, solved, solved.state.truss
        self.layout, self.axes = solved.system.layout, solved.system.axes
        self.support = cache(self._support)

    def _support(self, key: str) -> Written:
        truss, state = self.truss, self.solved.state
        if self.solved.is_mechanism != (key == "velocities"):
            return []
        method, members = self.solved.force_method, [*truss.bars, *truss.supports]
        if key in ("velocities", "displacements"):
            return [] if method else self._pieces(state, truss.nodes)
        if key == "loaded":
            return self._pieces(method.balancing if method else state, members)
        if key == "unit":
            force = unit_force(truss) if method else None
            return self._pieces(self.solved.system.under_force(*force), members) if force else []
        if key == "self_stresses":
            return [{"forces": self._pieces(each, members)} for each in (method.self_stresses if method else ())]
        return self._order() if key == "order" else list(self._anchors())

    def _pieces(self, state: RingState, parts: list[Part], outer: int = 0) -> Written:
        """Writes the laws of a state. One that balances an anchor has as many `outer` indices as the anchor's rule."""
        found = []
        for part in parts:
            for component in range(_components(self.truss, part)):
                laws = laws_along(state, part, partial(_component, component))
                found += [self._piece(law, component, outer) for law in laws if law.value]
        return found

    def _piece(self, law: RunLaw, component: int, outer: int = 0) -> dict[str, Any]:
        taken = {*self.ring.question.declared, *self.ring.question.symbols}
        names = [x for k in range(100) if (x := f"i{k or ''}") not in taken][: outer + len(law.part.run.shorts)]
        tests, running = ["True"], ""
        for name, short in zip(names[outer:], law.part.run.shorts):
            running = running if short else name
            if short or law.is_single:
                tests.append(f"Eq({name}, {self._form(short or law.first)})")
            else:
                tests += [f"{name} >= {self._form(law.first)}", f"{name} <= {self._form(law.last)}"]
                tests += [f"Eq(Mod({name} - ({self._form(law.first)}), {law.step}), 0)"] * (law.step > 1)
        return {
            "of": law.part.kind,
            "rule": law.part.number + 1,
            "component": component + 1,
            "indices": names,
            "where": f"And({', '.join(tests)})",
            "periods": {},
            "values": {"": self._value(law.value, running or "i")},
        }

    def _form(self, form: Form | None) -> str:
        return as_text(self.ring.in_names(self.truss.values.exact(form or variable(0))))

    def _value(self, value: Exact, index: str) -> str:
        """Writes the sines and cosines of the index out, since the tangent of its angle may have poles."""
        values, terms = self.axes.values, []
        step = self.ring.in_names(values.step) * symbol(index)
        for (steps, is_sine), amplitude in harmonics(values, values.settled(value), 1):
            wave = f"*{'sin' if is_sine else 'cos'}({as_text(step * steps)})" * bool(steps)
            terms += [f"({as_text(self.ring.in_names(amplitude, index))}){wave}"] * bool(amplitude)
        return " + ".join(terms) or "0"

    def _order(self) -> Written:
        """Takes the nodes cell by cell, after hubs, nodes on supports of their own, and runs that are all fixed."""
        layout, values, found = self.layout, self.truss.values, []
        for member in self._near():
            if self.axes.place(member) and any(self._is_apart(x) for x in self.truss.joint(member).supports):
                found.append(self._piece(self._single(member, 0), 0))
        loose = {member.part for member in self._near() if not self._is_fixed(member)}
        for part in (part for part in self.truss.nodes if part in self.axes.numberings and part in loose):
            numbering, first = self.axes.numberings[part], layout.junctions[0].first
            piece = self._piece(RunLaw(part, 0, variable(0), variable(0)), 0)
            index = piece["indices"][numbering.long]
            place = values.exact(numbering.start - first + variable(1).times(numbering.slope))
            where = piece["where"].replace(f"Eq({index}, {self._form(variable(0))})", "True")
            turn = f"floor(({as_text(self.ring.in_names(place, index))})/{layout.cell_size}) + 1"
            found.append(piece | {"where": where, "values": {"": turn}})
        return found

    def _is_fixed(self, node: Member) -> bool:
        return sum(len(x.part.vectors) for x in self.truss.joint(node).supports) >= self.truss.dimension

    def _is_apart(self, support: Member) -> bool:
        """Tells whether a support is in no run that goes along the ring."""
        return support.part not in self.axes.numberings

    def _near(self) -> list[Member]:
        """Lists the nodes that are not inside a segment."""
        near = (x for junction in self.layout.junctions for x in self.layout.members_in(junction))
        return [member for member in (*self.layout.singles, *near) if member.part.kind == "nodes"]

    def _single(self, member: Member, value: Exact) -> RunLaw:
        numbering = self.axes.numberings.get(member.part)
        index = member.row[numbering.long] if numbering else None
        return RunLaw(member.part, value, index, index)

    def _law(self, pieces: Written) -> Law:
        return Law(self.truss, list(map(_read, pieces)))

    def _anchors(self) -> Iterator[dict[str, Any]]:
        """Goes through the nodes in order, and anchors each until it is held."""
        truss, standing = self.truss, Standing(self.truss, self._law(self.support("order")), [])
        for member in self._near():
            for axis in range(truss.dimension):
                # The last case is that of all large counts.
                if [standing.is_held(truss.joint(member)) for _ in truss.cell.cases()][-1]:
                    break
                force: list[Exact] = [int(k == axis) for k in range(len(truss.axes))]
                if any(force == each(x.row) for x in truss.joint(member).supports for each in x.part.vectors):
                    continue
                try:
                    state = self.solved.system.under_force(member, force)
                except Unbalanced:
                    raise NoLaw("no forces were found that balance a force at one of its nodes") from None
                load = [self._piece(self._single(member, 1), axis)]
                standing.anchors.append(self._law(load))
                yield {"load": load, "forces": self._pieces(state, [*truss.bars, *truss.supports], len(member.row))}


def _components(truss: Truss, part: Part) -> int:
    return {"nodes": len(truss.axes), "bars": 3 if part.beam else 1, "supports": len(part.vectors)}[part.kind]


def _component(component: int, law: Law, member: Member) -> Exact:
    return law.at(member, component)


def _read(piece: dict[str, Any]) -> Piece:
    where, value = (parse(text.replace("True", "1"), formula=True) for text in (piece["where"], piece["values"][""]))
    return Piece(piece["of"], piece["rule"] - 1, piece["component"] - 1, piece["indices"], where, {}, {(): value})
