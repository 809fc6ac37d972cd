"""The states of forces that a proof needs, each given by load rules, and the problem that holds several at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from symtruss.language.expression import Call, Expression, Name, Number
from symtruss.language.ranges import Range
from symtruss.model.loads import NodalLoad
from symtruss.model.problem import Problem
from symtruss.model.results import Displacement, Rayleigh
from symtruss.model.rules import LoadRule, MassRule, NodeRule, Vector
from symtruss.regions.run import Run
from symtruss.regions.runs import RuleRuns
from symtruss.sampling.states import STATE, mark


@dataclass(frozen=True, eq=False)
class State:
    """A load for which a proof needs forces in equilibrium."""

    rules: tuple[LoadRule, ...]
    positions: tuple[Range, ...] = ()  # over which its one force moves
    indices: tuple[str, ...] = ()  # a name for each index of the rule that says where; its positions are among them
    shorts: tuple[tuple[str, int], ...] = ()  # the values that it stands for, of those that are not positions

    @property
    def signature(self) -> str:
        """A text that is the same for equal states, whichever question they arose from."""
        return repr(([replace(rule, place="") for rule in self.rules], self.positions, self.indices, self.shorts))


def loaded_state(problem: Problem) -> State:
    """Gives the state under the load. For Rayleigh's bound that is a force on every mass along every direction."""
    if problem.result is None or problem.kind is not Rayleigh:
        return State(problem.rules.loads[problem.load] if problem.load and not problem.kind.is_frequency else ())
    given = problem.rules.results[problem.result].values
    forces = [(rule, _force(rule, _unit_vector(each))) for rule in given["masses"] for each in given["along"]]
    if all(rule.mass is None for rule in given["masses"]):
        return State(tuple(force for _, force in forces))
    return State(tuple(force.times(rule.mass or given["mass"]) for rule, force in forces))


def unit_state(problem: Problem) -> State | None:
    """Gives the state under the unit force of the Maxwell-Mohr sum, if the result is a displacement."""
    if problem.result is None or problem.kind is not Displacement:
        return None
    rule = problem.rules.results[problem.result]
    return State((_force(MassRule(rule.values["displacement"], place=rule.place), rule.values["along"]),))


def mass_states(problem: Problem) -> list[list[State]]:
    """Gives, for each rule of masses and each direction, a state for each run of that rule."""
    if problem.result is None or not problem.kind.is_frequency:
        return []
    given, runs = problem.rules.results[problem.result].values, RuleRuns(problem)

    def held(rule: MassRule, run: Run) -> dict[str, Expression]:
        return {index: Number(run.unrolled[x]) for index, x in zip(rule.indices, run.names) if x in run.unrolled}

    return [
        [moving_force(problem, rule, direction, held(rule, run)) for run in runs.of_nodes(rule, number)]
        for number, rule in enumerate(given["masses"])
        for direction in given["along"]
    ]


def moving_force(
    problem: Problem,
    rule: NodeRule | MassRule,
    force: Vector,
    held: Mapping[str, Expression],
    where: Expression | None = None,
) -> State:
    """Gives the state under a force at one node of a rule after another. Indices not `held` become positions."""
    taken = {*problem.family.counts, *problem.family.positions, *problem.scope.symbols, *problem.scope.shorthands}
    taken |= {index for each in problem.rules.in_use(problem.load, problem.result) for index in each.indices}
    fresh = (name for k in count(1) if (name := f"k{k}") not in taken)
    names = {index: next(fresh) for index in sorted(rule.indices, key=held.__contains__)}
    values = {index: held.get(index, Name(name)) for index, name in names.items()}
    positions = tuple(
        Range(names[each.index], *(_with(values, x) for x in _rising(each)))
        for each in rule.ranges
        if each.index not in held
    )
    ranges = tuple(
        Range(index, _with(values, values[index]), _with(values, values[index]), Number(1)) for index in rule.indices
    )
    conditions = tuple(filter(None, (where, rule.condition)))
    load = replace(_force(rule, force), ranges=ranges, condition=Call("and", conditions) if conditions else None)
    shorts = tuple(
        (names[index], x.value) for index, x in held.items() if isinstance(x, Number) and type(x.value) is int
    )
    return State((load,), positions, tuple(names[index] for index in rule.indices), shorts)


def with_states(problem: Problem, states: Sequence[State]) -> Problem:
    """Poses the problem whose load is the sum of these states, each times its mark. Their positions are the same."""
    plan, own = problem.rules, {each.index: each for each in states[0].positions}
    loads = tuple(
        rule.times(Number(mark(STATE, number))) for number, state in enumerate(states) for rule in state.rules
    )
    family = replace(
        problem.bare().family,
        plan=replace(plan, loads={"states": loads}, results={}),
        loads=("states",),
        results=(),
        positions=problem.family.positions | own,
    )
    return problem.asking("states", None, family)


def _rising(each: Range) -> tuple[Expression, Expression, Expression]:
    """Gives the first and last value and the step of a range, turned round if it falls, since positions must rise."""
    if not (isinstance(each.step, Call) and each.step.operator == "neg"):
        return each.first, each.last, each.step
    (step,), span = each.step.operands, Call("+", (each.first, Call("neg", (each.last,))))
    least = each.last if step == Number(1) else Call("+", (each.last, Call("%", (span, step))))
    return least, each.first, step


def _force(rule: NodeRule | MassRule, force: Vector) -> LoadRule:
    node = rule.id if isinstance(rule, NodeRule) else rule.node
    values = {"node": node, "force": force}
    return LoadRule(NodalLoad, values, place=rule.place, ranges=rule.ranges, condition=rule.condition)


def _unit_vector(direction: Vector) -> Vector:
    length = Call("sqrt", (Call("+", tuple(Call("*", (x, x)) for x in direction)),))
    return tuple(Call("*", (x, Call("inv", (length,)))) for x in direction)


def _with(values: Mapping[str, Expression], expression: Expression) -> Expression:
    if isinstance(expression, Call):
        return Call(expression.operator, tuple(_with(values, x) for x in expression.operands))
    return values.get(expression.name, expression) if isinstance(expression, Name) else expression
