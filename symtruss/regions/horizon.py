"""Reads from a family's rules how late its law can still change, and which periods it can have.

No run of small counts shows that a load stops at panel 30, but the rules do. Every comparison, min, max,
abs and range has a margin whose sign decides it, and every node index has landmarks: the ends of its
ranges, and the places where a switch turns. Past the last count at which a margin changes sign or two
landmarks cross, the pattern only repeats. A switch that cannot be located raises Unbounded.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.language.expression import Call, Expression, Number
from symtruss.language.scope import Resolved, Scope
from symtruss.model.problem import Problem
from symtruss.model.rules import BarRule, ExpressionRule, NodeName, NodeRule, Rule, Rules, SupportRule
from symtruss.model.structure import Point
from symtruss.regions.brackets import Corner
from symtruss.regions.margins import Horizon, Unbounded
from symtruss.regions.python_constants import switching_constant
from symtruss.regions.switches import Switches

PROBE = 1000

Slot = tuple[str, int]  # a node name, and the place of one of its indices


def horizon_of(problem: Problem, also: tuple[Scope, Expression] | None = None) -> Horizon:
    """`also` is one more expression with its scope, such as a formula to be checked."""
    horizon = Horizon(problem.named(problem.least), problem.least)
    if not problem.free:
        return horizon
    plan, reader = problem.family.plan, _Reader(problem)
    if isinstance(plan, Rules):
        rules = plan.in_use(problem.load, problem.result)
        for rule in rules[::-1]:  # nodes last, when it is known which of them carry loads and supports
            reader.read(rule)
    else:  # a constant c may act at midspan, so at twice c
        horizon = horizon.past([2 * switching_constant(plan.function) + 1] * len(problem.free))
        horizon = replace(horizon, probes=(PROBE // 5 if _is_costly(problem) else PROBE,))
    for name, text in problem.overrides.items():
        reader.read(ExpressionRule(text, place=f"--stiffness {name}"))
    if also:
        reader.scope = also[0]
        reader.read(ExpressionRule(also[1], place="the formula"))
    switches = reader.switches
    horizon = horizon.beyond(switches.margins, switches=True).beyond([*reader.extents, *reader.passings()])
    return replace(horizon, period=switches.period, conditions=tuple(switches.conditions))


def _is_costly(problem: Problem) -> bool:
    return len(problem.free) > 1 or problem.kind.is_frequency


class _Reader:
    def __init__(self, problem: Problem) -> None:
        self.scope, self.free = problem.scope, set(problem.free)
        self.switches = Switches(problem)
        self.landmarks: dict[Slot, set[Exact]] = {}
        self.sites: dict[Slot, set[Exact]] = {}  # the landmarks of loads, supports and the result
        self.points: set[Point] = set()
        self.extents: set[Exact] = set()  # lengths of ranges, and components of rods

    def read(self, rule: Rule) -> None:
        switches = self.switches
        switches.place = rule.place
        corners = self._corners(rule)
        fields = _expressions(rule)
        nodes = [(slot, self.scope.resolve(x, rule.indices)) for slot, x in fields if not self.scope.is_infinite(x)]
        if rule.condition:  # a bare number is a condition too
            nodes.append((None, Call("not", (self.scope.resolve(rule.condition, rule.indices),))))
        for component in (rule.along or ()) if isinstance(rule, SupportRule) else ():
            self.extents |= switches.differences(self.scope.resolve(component, rule.indices), Number(0), corners)
        corners = switches.read([node for _, node in nodes], corners)
        for slot, node in nodes:
            if slot:
                marks = {x for corner in corners for x in switches.values(node, corner)}
                self.landmarks.setdefault(slot, set()).update(marks)
                if not isinstance(rule, NodeRule | BarRule):
                    self.sites.setdefault(slot, set()).update(marks)
        if isinstance(rule, NodeRule):
            coordinates = [self.scope.resolve(x, rule.indices) for x in rule.at]
            for corner in corners | set(self._at_sites(nodes, corners)):
                with suppress(Unbounded):  # a curve's lengths and triangles are followed as laws instead
                    self.points.update(product(*(switches.values(x, corner) for x in coordinates)))

    def _corners(self, rule: Rule) -> set[Corner]:
        switches, corners = self.switches, {Corner()}
        for depth, each in enumerate(rule.ranges):
            first, last, step = (
                self.scope.resolve(x, rule.indices[:depth]) for x in (each.first, each.last, each.step)
            )
            extent = Call("+", (last, Call("neg", (first,))))
            corners = switches.read([first, last, step, Call("abs", (extent,))], corners)
            switches.stride(step, extent, corners)
            corners = {(*c, x) for c in corners for bound in (first, last) for x in switches.values(bound, c)}
            switches.limit(len(corners))
        return corners

    def _at_sites(self, nodes: list[tuple[Slot | None, Resolved]], corners: set[Corner]) -> Iterator[Corner]:
        """The indices at which a rule of nodes makes those that carry a load, a support or the result."""
        long = [k for k, values in enumerate(zip(*corners)) if any(symbols_in(x) & self.free for x in values)]
        for (slot, node), corner, place in product([each for each in nodes if each[0] in self.sites], corners, long):
            for index in self.switches.solutions(node, corner, place, self.sites[slot or ("", 0)]):
                yield (*corner[:place], index, *corner[place + 1 :])

    def passings(self) -> Iterator[Exact]:
        """Margins that vanish where one landmark passes another, by index or along an axis."""
        moving = [marks for marks in self.landmarks.values() if any(symbols_in(mark) for mark in marks)]
        for level in (set().union(*moving), *map(set, zip(*self.points))):
            if any(symbols_in(x) & self.free for x in level):  # spares a large fixed structure all its pairs
                yield from (x - y for x, y in combinations(level, 2))


def _expressions(rule: Rule) -> Iterator[tuple[Slot | None, Expression]]:
    """Each with its slot, if it is a node's index."""
    for part in rule.parts():
        if isinstance(part, NodeName):
            yield from (((part.name, place), index) for place, index in enumerate(part.indices))
        else:
            yield None, part
