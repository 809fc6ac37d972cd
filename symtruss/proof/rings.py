"""The support for the claims about a ring: the laws that its difference equations gave, as pieces of a certificate."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.polynomials import as_fraction, denominator_of, monomials, value_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import Surd, divide
from symtruss.algebra.text import as_text
from symtruss.checker.certificate import Piece, parse_certificate
from symtruss.checker.form import Form, Row, variable
from symtruss.checker.loads import Loads
from symtruss.checker.mechanisms import Standing
from symtruss.checker.runs import Shorts
from symtruss.checker.states import Law
from symtruss.checker.truss import Member, Part, Truss
from symtruss.language.expression import parse
from symtruss.model.angles import angles_in_expression
from symtruss.model.problem import Counts, Problem
from symtruss.regions.margins import NoLaw
from symtruss.rings.classes import Angles, SolvedClass, unit_force
from symtruss.rings.equations import Equations
from symtruss.rings.family import explained, solved_ring
from symtruss.rings.frequencies import mass_runs, under_force_at
from symtruss.rings.junctions import Span
from symtruss.rings.modes import harmonics
from symtruss.rings.segment import DyingWaves, LongerCell, SingularCell
from symtruss.rings.solution import RingState, RingSystem, Unbalanced
from symtruss.rings.stretches import RunLaw, laws_along
from symtruss.rings.waves import WaveSystem

MOST_LISTED = 8  # counts past the first regular one, where a moving force may still meet two junctions at once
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
        """Gives the unit and the step. They are made finer if a claim holds a part of one, as in sin(θ/2)."""
        angles, claims = self.ring.attempt.angles, parse_certificate(json.dumps(document)).formula
        formulas = [law.formula for law in claims] if isinstance(claims, list) else [claims]
        for angle in (x for formula in formulas for x in angles_in_expression(formula)):
            if denominator_of(ratio := divide(angle, angles.unit)) == 1 and not isinstance(ratio, Surd):
                is_arc = bool(symbols_in(denominator_of(angles.unit)))  # then n θ is a constant, and no step
                for monomial, multiple in monomials(ratio):
                    if not monomial:
                        angles = angles._replace(unit=divide(angles.unit, int(multiple.q)))
                    elif not (is_arc and value_of(monomial) == symbol(self.ring.question.free[0])):
                        parts = int(as_fraction(divide(multiple * angles.unit, angles.step)).q)
                        angles = Angles(divide(angles.unit, parts), divide(angles.step, parts))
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
        if solved in self.alone.values():
            return f"Eq({count}, {solved.first})"
        tests = [f"Eq(Mod({count}, {period}), {solved.first % period})"] * (period > 1)
        return f"And({', '.join(['True', *tests, *(f'Ne({count}, {n})' for n in self.alone)])})"

    def of_formula(self) -> dict[str, Any]:
        """Gives the forces under the load, and either its displacements or the states of the force method."""
        found = self._gathered("loaded", "unit", "self_stresses", "displacements", "order", "masses")
        states = max((each["state"] + 1 for each in found["masses"]), default=0)
        by_state = (
            [x for each in found["masses"] if each["state"] == k for x in each["forces"]] for k in range(states)
        )
        return found | {"masses": [{"forces": forces} for forces in by_state]}

    def of_mechanisms(self) -> dict[str, Any]:
        """Gives velocities where it moves, and elsewhere an order of the nodes with its anchors."""
        return self._gathered("anchors", "order", "velocities")

    def learn(self, counts: Counts) -> bool:
        """Lists a count at which the checker has objected. False if there is nothing more to be done."""
        if counts[0] >= self.ring.attempt.first + MOST_LISTED or counts[0] in self.alone:
            return False
        self.alone[counts[0]] = self.ring.alone(counts[0])
        return True

    def keep(self) -> None:
        """Does nothing, since the solved ring stays with its problem."""


def _within(pieces: Written, counts: str) -> Written:
    return [
        piece | {key: _within(piece[key], counts) for key in ("load", "forces") if key in piece}
        if "forces" in piece
        else piece | {"where": f"And({counts}, {piece['where']})"}
        for piece in pieces
    ]


class _Writer:
    """This writes the pieces of one class of counts."""

    def __init__(self, evidence: RingEvidence, solved: SolvedClass) -> None:
        self.ring, self.solved, self.truss = evidence.ring, solved, solved.state.truss
        self.layout, self.axes = solved.system.layout, solved.system.axes
        self.support = cache(lambda key: solved.read(lambda solved: self._support(key)))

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
        if key == "masses":
            is_frequency = (
                truss.question.choices["result"] is not None and "frequency" in truss.question.result[1].words
            )
            return list(self._at_masses()) if method and is_frequency else []
        if key == "self_stresses":
            return [{"forces": self._pieces(each, members)} for each in (method.self_stresses if method else ())]
        return self._order() if key == "order" else list(self._anchors())

    def _pieces(self, state: RingState, parts: list[Part], outer: Row = ()) -> Written:
        """Writes the laws of a state. That under a force at a node has the `outer` indices of that node as well."""
        found = []
        for part in parts:
            for component in range(_components(self.truss, part)):
                laws = laws_along(state, part, partial(_component, component))
                found += [self._piece(law, component, outer) for law in laws if law.value]
        return found

    def _names(self, many: int) -> list[str]:
        taken = {*self.ring.question.declared, *self.ring.question.symbols}
        return [name for k in range(99) if (name := f"i{k or ''}") not in taken][:many]

    def _piece(self, law: RunLaw, component: int, outer: Row = ()) -> dict[str, Any]:
        names, shorts = self._names(len(outer) + len(law.part.run.shorts)), law.part.run.shorts
        moving = [name for name, index in zip(names, outer) if index.depth > 0]  # the cell's variable after the count
        running = [name for name, short in zip(names[len(outer) :], shorts) if not short]
        return {
            "of": law.part.kind,
            "rule": law.part.number + 1,
            "component": component + 1,
            "indices": names,
            "where": self._where(names[len(outer) :], shorts, law.first, law.last, law.step, moving),
            "periods": {},
            "values": {
                "": self._value(self.truss.values.settled(law.value), [*moving, *running], len(moving + running))
            },
        }

    def _where(
        self,
        names: list[str],
        shorts: Shorts,
        first: Form | None,
        last: Form | None,
        step: int,
        outer: Sequence[str] = (),
    ) -> str:
        """Says which values some indices have. Without a first and a last one, the long index has any."""

        def text(form: Form) -> str:
            return as_text(self.ring.in_names(self.truss.values.exact(form), *outer))

        tests = ["True"]
        for name, short in zip(names, shorts):
            if short:
                tests.append(f"Eq({name}, {text(short)})")
            elif first and last:
                tests += [f"{name} >= {text(first)}", f"{name} <= {text(last)}"]
                tests += [f"Eq(Mod({name} - ({text(first)}), {step}), 0)"] * (step > 1)
        return f"And({', '.join(tests)})"

    def _value(self, value: Exact, indices: list[str], depth: int) -> str:
        """Writes out the sines and cosines of the indices up to a depth, since their tangents may have poles."""
        if not depth:
            return as_text(self.ring.in_names(value, *indices))
        step, terms = self.ring.in_names(self.axes.values.step) * symbol(indices[depth - 1]), []
        for (steps, is_sine), amplitude in harmonics(self.axes.values, value, depth):
            wave = f"*{'sin' if is_sine else 'cos'}({as_text(step * steps)})" * bool(steps)
            terms += [f"({self._value(amplitude, indices, depth - 1)}){wave}"] if amplitude else []
        return " + ".join(terms) or "0"

    def _at_masses(self) -> Iterator[dict[str, Any]]:
        """Goes through the forces under a unit force at each mass, for each stretch of masses that has one law."""
        truss = self.truss
        for number, (runs, _, along) in enumerate(mass_runs(truss)):
            for run, row in ((each, row) for each in runs for row in each.rows()):
                state = under_force_at(self.solved.system, truss.find(run.node(0, row)), along)
                pieces = self._pieces(state, [*truss.bars, *truss.supports], row)
                own = truss.cell.ranges[-1]
                ends = (own.first, own.last, own.step) if None in run.shorts else (None, None, 1)
                where = self._where(self._names(len(row)), run.shorts, *ends)
                yield {"state": number, "forces": _within(pieces, where)}

    def _order(self) -> Written:
        """Takes the nodes by their places, in the direction in which those of a segment hold one another."""
        layout = self.layout
        inner = [
            Span(x.first.plus(layout.reach), x.first.plus(layout.reach + layout.cell_size)) for x in layout.segments
        ]
        nodes = [member for span in inner for member in layout.members_in(span) if member.part.kind == "nodes"]
        forwards = self._order_along(1)
        standing = Standing(self.truss, self._law(forwards), [])
        return forwards if all(self._is_held(standing, node) for node in nodes) else self._order_along(-1)

    def _is_held(self, standing: Standing, node: Member) -> bool:
        return False not in [standing.is_held(self.truss.joint(node)) for _ in self.truss.cell.cases()]

    def _order_along(self, way: int) -> Written:
        """Hubs come first, and so do nodes on supports of their own, and runs that are all fixed."""
        layout, values, found = self.layout, self.truss.values, []
        for member in self._near():
            if self.axes.place(member) and any(self._is_apart(x) for x in self.truss.joint(member).supports):
                found.append(self._piece(self._single(member, 0), 0))
        loose = {member.part for member in self._near() if not self._is_fixed(member)}
        start = layout.junctions[0].first if way > 0 else layout.junctions[-1].stop
        for part in (part for part in self.truss.nodes if part in self.axes.numberings and part in loose):
            numbering, piece = self.axes.numberings[part], self._piece(RunLaw(part, 0), 0)
            turn = values.exact(numbering.start - start + variable(1).times(numbering.slope)) * way + 1
            found.append(piece | {"values": {"": as_text(self.ring.in_names(turn, piece["indices"][numbering.long]))}})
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

    @cached_property
    def _statics(self) -> RingSystem:
        """Any forces in equilibrium serve an anchor, and those of statics alone are much the shortest."""
        if not self.solved.force_method:
            with suppress(SingularCell, DyingWaves, LongerCell):
                return RingSystem(self.layout.with_equations(Equations(self.axes, Loads(self.truss, ()), "statics")))
        return self.solved.system

    def _anchors(self) -> Iterator[dict[str, Any]]:
        """Goes through the nodes in order, and anchors each until it is held."""
        truss, standing = self.truss, Standing(self.truss, self._law(self.support("order")), [])
        for member in self._near():
            for axis in range(truss.dimension):
                if self._is_held(standing, member):
                    break
                force: list[Exact] = [int(k == axis) for k in range(len(truss.axes))]
                if any(force == each(x.row) for x in truss.joint(member).supports for each in x.part.vectors):
                    continue
                try:
                    state = self._statics.under_force(member, force)
                except Unbalanced:  # it is at the edge of its junction
                    state = under_force_at(self._statics, member, force)
                load = [self._piece(self._single(member, 1), axis)]
                standing.anchors.append(self._law(load))
                yield {"load": load, "forces": self._pieces(state, [*truss.bars, *truss.supports], member.row)}


def _components(truss: Truss, part: Part) -> int:
    return {"nodes": len(truss.axes), "bars": 3 if part.beam else 1, "supports": len(part.vectors)}[part.kind]


def _component(component: int, law: Law, member: Member) -> Exact:
    return law.at(member, component)


def _read(piece: dict[str, Any]) -> Piece:
    where, value = (parse(text.replace("True", "1"), formula=True) for text in (piece["where"], piece["values"][""]))
    return Piece(piece["of"], piece["rule"] - 1, piece["component"] - 1, piece["indices"], where, {}, {(): value})
