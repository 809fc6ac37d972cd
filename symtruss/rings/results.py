"""Reads a result off a solved ring."""

from __future__ import annotations

from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_opaque
from symtruss.checker.runs import runs_of
from symtruss.checker.states import Law, State
from symtruss.checker.truss import Member, Vector, dot
from symtruss.regions.margins import NoLaw
from symtruss.rings.classes import SolvedClass
from symtruss.rings.force_method import virtual_work
from symtruss.rings.frequencies import frequency_sums
from symtruss.rings.solution import RingState

OTHER_RESULT = "formulas for rings do not cover a result of this kind; `solve` and `table` give it count by count"


def sums_in(solved: SolvedClass) -> tuple[Exact, ...]:
    """Gives the sums of the question's result, in the variables of the cell."""
    if "frequency" in solved.state.truss.question.result[1].words:
        return frequency_sums(solved.state, solved.force_method)
    return (_value_in(solved),)


def _value_in(solved: SolvedClass) -> Exact:
    state, truss = solved.state, solved.state.truss
    kind, rule = truss.question.result
    (at,) = runs_of(truss.read, rule)
    nodes = [at.node(end, ()) for end in range(len(at.names))]
    if kind in ("force", "moment"):
        bar = truss.bar_between(*nodes)
        if kind == "force":
            return axial_force(state, state, bar)
        return State(state).moments(bar)[not bar.part.run.is_end(0, bar.row, nodes[0])]
    along: Vector = [0, 0, 1]
    if "along" in rule.vectors:
        along = truss.vector(rule.vectors["along"][0], rule)(())
        along = [x * truss.values.reciprocal(truss.values.root(dot(along, along))) for x in along]
    if kind == "reaction":
        return dot(reaction(state, truss.supports_at(nodes[0])), along)
    if kind in ("displacement", "rotation"):
        node, part = truss.find(nodes[0]), truss.question.choices["part"]
        if part is None and not solved.force_method:
            return dot(state.vector(node), along)
        return displacement(solved, solved.system.under_force(node, along), part)
    raise NoLaw(OTHER_RESULT)


def displacement(solved: SolvedClass, unit: RingState, part: str | None = None) -> Exact:
    """Gives the Maxwell-Mohr sum of the forces under a unit force, or one part of it."""
    if part is not None and solved.force_method:
        unit = solved.force_method.compatible(unit)
    return virtual_work(unit, solved.state, solved.system.layout.equations.loads, part)


def axial_force(state: RingState, law: Law, bar: Member) -> Exact:
    """Gives the force in a bar by a law of the state, from its force over its length."""
    span = law.truss.span(bar)
    return as_opaque(state.system.layout.equations.opaque(law.truss.values.root(dot(span, span)))) * law.at(bar)


def reaction(law: Law, supports: list[Member]) -> Vector:
    """Adds up what the supports of one node push it with."""
    pushes = [push for support in supports for push in State(law).reactions(support)]
    return [sum(components) for components in zip(*pushes)]
