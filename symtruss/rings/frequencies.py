"""Forms the sums of Dunkerley's and Rayleigh's bounds for a ring, with a unit force that moves from mass to mass."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.checker.form import Row
from symtruss.checker.question import Question
from symtruss.checker.rules import Rule
from symtruss.checker.runs import Run, runs_of
from symtruss.checker.sums import added, closed
from symtruss.checker.truss import Member, Truss, Vector, dot
from symtruss.language.expression import Call, Expression, Number
from symtruss.regions.margins import NoLaw
from symtruss.rings.force_method import ForceMethod, virtual_work
from symtruss.rings.solution import RingState, RingSystem, Unbalanced
from symtruss.rings.waves import WaveSystem

WIDENINGS = 4  # of the junctions, since a force may disturb a few cells beside it
BOUNDS = ("dunkerley", "rayleigh")


def loads_of(question: Question) -> list[Rule]:
    """Gives the load under which a ring is solved. For Rayleigh's bound that is the weight of its masses."""
    kind, rule = question.result if question.choices["result"] is not None else (None, Rule(""))
    if kind != "rayleigh":
        return [] if "frequency" in rule.words else question.loads
    lengths = [Call("sqrt", (Call("+", tuple(Call("*", (x, x)) for x in each)),)) for each in rule.vectors["along"]]
    units = ([Call("*", (x, Call("inv", (size,)))) for x in each] for each, size in zip(rule.vectors["along"], lengths))
    total = [Call("+", (*components, Number(0))) for components in zip(*units)]
    return [
        replace(each, scalars={}, vectors={"force": (tuple(Call("*", (x, _weight(rule, each))) for x in total),)})
        for each in rule.masses
    ]


def _weight(result: Rule, masses: Rule) -> Expression:
    """Gives the size of some masses, in units of the one that all share if they do."""
    if not any(each.scalars for each in result.masses):
        return Number(1)
    return masses.scalars.get("mass") or result.scalars["mass"]


def mass_runs(truss: Truss) -> list[tuple[list[Run], Callable[[Row], Exact], Vector]]:
    """Lists each rule of masses with its weight, once for each direction."""
    rule = truss.question.result[1]
    return [
        (runs_of(truss.read, each), truss.read.scalar(_weight(rule, each), each.indices), truss.vector(along, rule)(()))
        for each in rule.masses
        for along in rule.vectors["along"]
    ]


def under_force_at(system: RingSystem, node: Member, force: Vector) -> RingState:
    """Gives the state under a force at any node, whose index may be a variable of the cell."""
    layout = system.layout.with_junction_at(node)
    for _ in range(WIDENINGS):
        with suppress(Unbalanced):
            return (system if layout is system.layout else type(system)(layout)).under_force(node, force)
        layout = layout.widened()
    raise Unbalanced


def frequency_sums(state: RingState, method: ForceMethod | None) -> tuple[Exact, ...]:
    """Gives Σ m δ for Dunkerley's bound, or Σ w u and Σ m u² for Rayleigh's."""
    truss = state.truss
    kind, rule = truss.question.result
    if kind not in BOUNDS:
        raise NoLaw("formulas for rings cover the bounds of Dunkerley and Rayleigh; `solve` and `table` give this one")
    unit = truss.read.scalar(Number(1) if any(each.scalars for each in rule.masses) else rule.scalars["mass"])(())

    def own_flexibility(node: Member, along: Vector) -> Exact:
        if isinstance(state.system, WaveSystem):
            return dot(state.system.response_at_source(node, along), along)
        pushed = under_force_at(state.system, node, along)
        return method.flexibility(pushed) if method else dot(pushed.vector(node), along)

    def deflection(node: Member, along: Vector) -> Exact:
        if isinstance(state.system, WaveSystem) and state.system.has_sources():
            raise NoLaw("with redundants in each sector, Rayleigh's bound takes equal masses and supports all round")
        if method:
            return virtual_work(under_force_at(state.system, node, along), state)
        return dot(state.vector(node), along)

    if kind == "dunkerley":
        return (unit * _over_masses(truss, own_flexibility, 1),)
    return _over_masses(truss, deflection, 1, is_linear=True), unit * _over_masses(truss, deflection, 2)


def _over_masses(
    truss: Truss, value: Callable[[Member, Vector], Exact], exponent: int, is_linear: bool = False
) -> Exact:
    """Adds a power of some value by the weights. It `is_linear` in the direction, or else quadratic."""

    def term(run: Run, weight: Callable[[Row], Exact], along: Vector, row: Row) -> Exact:
        own, square = value(truss.find(run.node(0, row)), along), dot(along, along)
        return divide(
            weight(row) * (own if exponent == 1 else own * own), truss.values.root(square) if is_linear else square
        )

    terms = ((run, partial(term, run, weight, along)) for runs, weight, along in mass_runs(truss) for run in runs)
    return closed(added(run.total(each) for run, each in terms))
