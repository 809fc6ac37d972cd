"""Reads from a family's rules how late its law can still change, and which periods it can have.

No run of small counts shows that a load stops at panel 30, but the rules do. Past the last count at which a margin
changes its sign or one landmark passes another, the pattern only repeats.
"""

from collections.abc import Iterator
from dataclasses import replace

from symtruss.algebra.generators import Power
from symtruss.algebra.inspection import generators
from symtruss.language.expression import Call, Expression, Name
from symtruss.language.scope import Scope
from symtruss.model.member_values import member_value
from symtruss.model.problem import Problem
from symtruss.model.rules import BarRule, ExpressionRule, NodeRule, Rule, Rules, SupportRule
from symtruss.regions.growth import largest_counts
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.places import with_places
from symtruss.regions.python_constants import switching_constant
from symtruss.regions.ratios import ratios_of
from symtruss.regions.reading import RuleReading
from symtruss.regions.turning import is_turning

PROBE, COSTLY_PROBE = 1000, 200  # the count at which a Python family is checked as well


def horizon_of(problem: Problem, also: tuple[Scope, Expression] | None = None) -> Horizon:
    """Finds the counts past which the structure, its load and its result keep their pattern.

    `also` is one more expression with its scope, such as a formula to be checked. Raises NoLaw if a switch cannot
    be located.
    """
    if also:
        return with_places(problem, _of_the_rules(problem, also))
    if "horizon" not in problem.findings:
        problem.findings["horizon"] = with_places(problem, _of_the_rules(problem, None))
    return problem.findings["horizon"]


def _of_the_rules(problem: Problem, also: tuple[Scope, Expression] | None) -> Horizon:
    if is_turning(problem):
        raise NoLaw("its angles change with the count or along a run, as in a ring, and this takes no such family")
    horizon = Horizon(problem.named(problem.least), problem.least)
    if not problem.free:
        return horizon
    for tie in problem.ties:
        tie.require_endless(horizon.least)
    for counts in problem.refuted:
        horizon = horizon.past(counts)
    plan, reading = problem.family.plan, RuleReading(problem)
    if isinstance(plan, Rules):
        for rule in _rules_to_read(plan, problem):
            reading.read(rule)
    else:  # a constant c may act at midspan, so at twice c
        latest = 2 * switching_constant(plan.function) + 1
        horizon = horizon.past([latest] * len(problem.free))
        for tie in problem.ties:
            horizon = horizon.past(tie.raised(horizon.least, latest).values())
        is_costly = len(problem.free) > 1 or problem.kind.is_frequency
        horizon = replace(horizon, probes=(COSTLY_PROBE if is_costly else PROBE,))
    for name, stiffness in problem.overrides.items():
        reading.read(ExpressionRule(stiffness, place=f"--stiffness {name}"))
    if also:
        reading.scope, formula = also
        reading.read(_over_positions(ExpressionRule(formula, place="the formula"), problem))
    horizon = reading.shape.beyond(horizon.beyond(reading.margins, switches=True).beyond(reading.passings()))
    if not isinstance(plan, Rules) or _has_exponential_landmark(reading):
        horizon = replace(horizon, largest=largest_counts(problem.bare()))
    horizon = replace(horizon, ratios=ratios_of(problem))
    return replace(horizon, period=reading.switches.periods.period, conditions=tuple(reading.switches.conditions))


def _rules_to_read(plan: Rules, problem: Problem) -> Iterator[Rule]:
    # The nodes come last, when it is known which of them carry loads and supports.
    for rule in reversed(plan.in_use(problem.load, problem.result)):
        yield rule if isinstance(rule, NodeRule | BarRule | SupportRule) else _over_positions(rule, problem)
    if problem.result and (of_member := plan.results[problem.result].of_member):
        for part in member_value(of_member, problem.scope).constants():
            yield _over_positions(ExpressionRule(part, place=plan.results[problem.result].place), problem)
    for each in problem.set_positions:
        within = Call("min", (Name(each.index), each.first, each.last))  # it turns where a position leaves its range
        yield _over_positions(ExpressionRule(within, place=f"--set {each.index}"), problem)


def _over_positions(rule: Rule, problem: Problem) -> Rule:
    """Makes each position one more index of the rule, which it is as far as switches go."""
    return replace(rule, ranges=(*problem.positions.values(), *rule.ranges))


def _has_exponential_landmark(reading: RuleReading) -> bool:
    landmarks = set().union(*reading.landmarks.values())
    return any(isinstance(g, Power) for landmark in landmarks for g in generators(landmark))
