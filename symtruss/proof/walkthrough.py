"""One case of an accepted proof, written out so that a person can follow it: that of large counts in one class.

The checker's own reading of the rules gives the stretches of bars and of nodes, with the same laws that it accepted.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.checker.certificate import parse_certificate
from symtruss.checker.form import Row
from symtruss.checker.ranges import validity
from symtruss.checker.results import Loaded, result_of
from symtruss.checker.runs import Node, Run
from symtruss.checker.states import Loading, State, forces_on, product_of, share_of, work
from symtruss.checker.sums import Total, Value, added, closed
from symtruss.checker.truss import Member, Truss, dot
from symtruss.checker.values import VARIABLES

Id = tuple[str, tuple[Exact, ...]]  # of a node


class Stretch(NamedTuple):
    name: str
    first: Exact
    last: Exact | None
    step: int


class Forces(NamedTuple):
    """Of a stretch of bars, or of supports."""

    group: str
    ends: list[Id]
    stretches: list[Stretch]
    values: list[list[Exact]]  # in each state: the axial force, or the components of the reaction
    term: Exact | None  # of the Maxwell-Mohr sum
    total: Exact | None  # of those terms, if it has a closed form


class Equilibrium(NamedTuple):
    node: Id
    stretches: list[Stretch]
    sources: list[Id | str]  # of the terms: the other end of a bar, or a word
    terms: list[list[Exact | None]]  # along each axis, in the first state; None is the sum over a fan of bars


@dataclass
class Walkthrough:
    states: list[str] = field(default_factory=list)
    case: list[Stretch] = field(default_factory=list)
    bars: list[Forces] = field(default_factory=list)
    supports: list[Forces] = field(default_factory=list)
    nodes: list[Equilibrium] = field(default_factory=list)
    total: Exact | None = None  # of the Maxwell-Mohr sum, if it has a closed form
    # For each state of self-stress, its work on each of them and then on the forces under the load.
    canonical: list[list[Exact]] = field(default_factory=list)
    freedoms: Exact = 0
    by_displacements: bool = False
    anchors: int = 0


def walkthrough(text: str) -> Walkthrough | None:
    """Of an accepted certificate. None unless a truss is under forces, and a case is large in all counts."""
    certificate = parse_certificate(text)
    if certificate.angles:
        return None
    truss = Truss(certificate.question, certificate.question.positions)
    if certificate.names is not None or truss.has_beams:
        return None
    valid = validity(truss, certificate.valid, truss.claimed.condition(certificate.degenerate))
    if (result := result_of(truss, certificate)).loads.deformations or result.loads.settlements:
        return None
    walk, found = _Walk(truss, result), None
    for _ in truss.structures(valid):
        for rows in walk.own_rows() if found is None else ():
            if walk.is_general() and found is None:
                found = walk.written(*rows)
                found = found if walk.is_general() else None
    if found:
        found.anchors = len(certificate.anchors)
        found.by_displacements = bool(certificate.displacements)
    return found


class _Walk:
    def __init__(self, truss: Truss, result: Loaded) -> None:
        self.truss, self.cell, self.balances = truss, truss.cell, result.balances()
        self.self_stresses = list(map(State, result.self_stresses))
        kind, _ = truss.question.result
        if kind in ("dunkerley", "second-order"):  # one mass stands for all
            self.balances = self.balances[:1]
        if kind == "rayleigh":
            self.balances = [self.balances[-1], self.balances[0]]
        self.has_sum = kind in ("dunkerley", "second-order") or len(self.balances) > 1
        self.names = list(truss.variables)
        self.outer = 0

    def own_rows(self) -> Iterator[tuple[Row, Loading]]:
        """Of the last state, which may have an index of its own."""
        for rows in self.balances[-1].loadings():
            self.outer, taken = len(self.cell.ranges), {*self.truss.variables, *self.truss.question.symbols}
            self.names[len(self.truss.variables) :] = [x for x in ("k", "l", "k1", "k2") if x not in taken]
            del self.names[self.outer :]
            yield rows

    def is_general(self) -> bool:
        counts = len(self.truss.question.free)
        ranges = self.cell.ranges[: self.outer]
        is_long = [
            x.last is None or (k >= counts and (not counts or (x.last - x.first).depth >= 0))
            for k, x in enumerate(ranges)
        ]
        return all(is_long)

    def written(self, row: Row, loading: Loading) -> Walkthrough:
        truss, found = self.truss, Walkthrough([each.name for each in self.balances])
        states = [*(State(each.law) for each in self.balances[:-1]), State(self.balances[-1].law, row)]
        first_loading = next(iter(self.balances[0].loadings()))[1] if states[1:] else loading
        for part in (*truss.bars, *truss.supports):
            for own in part.run.rows() if self.is_general() else ():
                (found.bars if part.kind == "bars" else found.supports).append(self._forces(Member(part, own), states))
        for part in truss.nodes:
            for own in part.run.rows() if self.is_general() else ():
                joint = truss.joint(Member(part, own))
                forces = [each or [0] * truss.dimension for each in forces_on(truss, joint, states[0], first_loading)]
                named = partial(self._named, part.run)
                ends = (other.part.run.node(0, other.row) for _, _, other, _ in joint.bars)
                sources: list[Id | str] = [self._id(part.run, each) for each in ends]
                sources += ["fan"] * len(joint.fans)
                sources += [*["support"] * (len(forces) - len(sources) - 1), "load"]
                terms = [[None if isinstance(x, Total) else named(x) for x in axis] for axis in zip(*forces)]
                found.nodes.append(
                    Equilibrium(self._id(part.run, joint.node), self._stretches(part.run), sources, terms)
                )
        if self.is_general():
            works = [
                [work(truss, partial(product_of, x, y)) for y in (*self.self_stresses, states[0])]
                for x in self.self_stresses
            ]
            found.canonical = [[self._named(None, closed(x)) for x in each] for each in works]
            nodes = added(part.run.total(lambda row: truss.dimension) for part in truss.nodes)
            found.freedoms = self._named(None, closed(nodes))
            total = work(truss, partial(product_of, states[0], states[-1])) if self.has_sum else None
            found.total = None if total is None or isinstance(total, Total) else self._named(None, total)
        found.case = [self._stretch(None, depth) for depth in range(self.outer)]
        return found

    def _forces(self, member: Member, states: Sequence[State]) -> Forces:
        truss, (part, row) = self.truss, member
        if part.kind == "bars":
            length = truss.values.root(dot(span := truss.span(member), span))
            values = [[state.density(member) * length] for state in (*states, *self.self_stresses)]
        else:
            values = [list(map(sum, zip(*state.reactions(member)))) for state in (*states, *self.self_stresses)]
        total: Value | None = None
        term = share_of(truss, partial(product_of, states[0], states[-1]), part, row) if self.has_sum else None
        if term is not None:
            total = term
            for depth in reversed(range(self.outer, len(self.cell.ranges))):
                total = total if isinstance(total, Total) else truss.sums.of_part(total, depth)
        named = partial(self._named, part.run)
        return Forces(
            part.group,
            [self._id(part.run, part.run.node(end, row)) for end in range(len(part.run.names))],
            self._stretches(part.run),
            [list(map(named, each)) for each in values],
            None if term is None or isinstance(term, Total) else named(term),
            None if total is None or isinstance(total, Total) else named(total),
        )

    def _names(self, run: Run | None) -> list[str]:
        long = [name for name, short in zip(run.rule.indices, run.shorts) if short is None] if run else []
        return [*self.names, *(name + "_" * (name in self.names) for name in long)]

    def _named(self, run: Run | None, value: Exact) -> Exact:
        """An index that has one value is replaced by it."""
        value = self.truss.values.settled(value)
        names = {variable.name: symbol(name) for variable, name in zip(VARIABLES, self._names(run))}
        return with_opaque_lengths(substituted(value, names))

    def _id(self, run: Run, node: Node) -> Id:
        return node.name, tuple(self._named(run, self.truss.values.exact(x)) for x in node.indices)

    def _stretches(self, run: Run) -> list[Stretch]:
        pins = self.cell.pins()
        return [self._stretch(run, depth) for depth in range(self.outer, len(self.cell.ranges)) if depth not in pins]

    def _stretch(self, run: Run | None, depth: int) -> Stretch:
        own, exact = self.cell.ranges[depth], self.truss.values.exact
        last = None if own.last is None else self._named(run, exact(own.last))
        return Stretch(self._names(run)[depth], self._named(run, exact(own.first)), last, own.step)
