"""Finds the best design, and says which constraints bind it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import arb, fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, generators, symbols_in
from symtruss.algebra.kinks import size_of
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rewriting import substituted
from symtruss.design.ranges import Span
from symtruss.design.sizing.branching import FEWEST_DIGITS, Lead, has_design, least_cost, no_best
from symtruss.design.sizing.cases import Case, Cases, Question, asking, cases_of, value_of
from symtruss.design.sizing.constraints import Constraint, results_named
from symtruss.design.sizing.intervals import as_double
from symtruss.design.sizing.local import NEAR
from symtruss.design.sizing.ranges import WIDEST, ranges_of, with_choice
from symtruss.design.sizing.sharpening import BITS, Sharp, has_algebraic_number, is_near_zero, sharpened, without_kinks
from symtruss.design.sweep import sample_of
from symtruss.errors import InputError
from symtruss.model.problem import Problem
from symtruss.model.warnings import table_warnings
from symtruss.sampling.search import Search
from symtruss.statics.analysis import Analysis
from symtruss.statics.proportions import special_proportions

LONGEST_EXACT, MOST_ROOTS = 40, 4  # terms and roots of a value at an irrational optimum
HAIR = fmpq(1, 10**8)  # of its sides, by which a strict inequality is narrowed


@dataclass(frozen=True)
class Amount:
    """An amount is a number, with its exact form if that is known."""

    near: arb
    exact: Exact | None


@dataclass(frozen=True)
class ConstraintState:
    """This is how one constraint stands at the best design."""

    constraint: Constraint
    lesser: Amount
    greater: Amount
    is_tight: bool  # whether its sides are equal
    binds: bool  # whether it is tight, or there would be a better design without it


@dataclass(frozen=True)
class BestDesign:
    """This is the best design of a whole range."""

    question: Question
    cases: Cases
    at: dict[str, Amount]
    value: Amount
    constraints: list[ConstraintState]
    digits: int  # of the amounts that are not exact, and to which no other design is better
    edges: list[str]  # the names that lie at an end of their range
    is_limit: bool  # whether it is only approached, at a jump or a strict inequality
    warnings: list[str]


def best_design(
    problem: Problem,
    over: Sequence[Span],
    constraints: list[Constraint],
    constants: Mapping[str, str],
    maximum: bool,
    search: Search,
) -> BestDesign:
    """Makes the problem's result least in size, or greatest. Raises InputError if there is no best design."""
    if problem.result is None:
        raise InputError(f"{problem.family.source}: there is no [results] entry to optimize")
    results = list(dict.fromkeys([problem.result, *results_named(constraints, problem, constants)]))
    ranges = ranges_of([asking(problem, name) for name in results], over)
    for constraint in constraints:
        for name in constraint.names & problem.family.positions.keys() - {*ranges.names, *problem.settings}:
            raise InputError(f"the constraint {constraint.text!r} uses the position {name}, which has no value")
    question = Question(problem, results, ranges, constraints, constants, maximum)
    cases = cases_of(question, search)
    if (lead := least_cost(cases.standing, constraints, search)) is None:
        raise _nothing_satisfies(cases, constraints, search)
    lead, sharp = _within_strict_bounds(lead, sharpened(lead), cases, constraints, search)
    case = lead.case
    _require_sound(case, sharp, question)
    at = {name: Amount(enclose(x, {}, BITS), x) for name, x in case.choice.items()}
    at |= {name: Amount(enclose(x, {}, BITS), sharp.exact.get(name)) for name, x in sharp.near.items()}
    states = [_state(number, lead, sharp, question, cases, search) for number in range(len(constraints))]
    is_strict = any(each.is_tight and each.constraint.is_strict for each in states)
    return BestDesign(
        question,
        cases,
        {name: at[name] for name in ranges.names},
        _amount(case.results[problem.result], sharp),
        states,
        sharp.digits,
        [name for name in ranges.names if _is_at_edge(name, at[name], question)],
        is_strict or _jumps(case, sharp, search),
        list(table_warnings(case.problem.bare().build())),
    )


def _within_strict_bounds(
    lead: Lead, sharp: Sharp, cases: Cases, constraints: list[Constraint], search: Search
) -> tuple[Lead, Sharp]:
    """The search takes < as ≤. Where that matters, this makes sure that designs which meet it come as close."""
    pairs = zip(constraints, lead.case.sides)
    if not any(each.is_strict and is_near_zero(x - y, sharp.near, NEAR) for each, (x, y) in pairs):
        return lead, sharp

    def narrowed(case: Case) -> Case:
        pairs = zip(constraints, case.sides)
        sides = [[x + (size_of(x) + size_of(y) + HAIR) * HAIR * each.is_strict, y] for each, (x, y) in pairs]
        return replace(case, sides=sides)

    narrow = list(map(narrowed, cases.standing))
    if (inner := least_cost(narrow, constraints, search)) is None:
        raise InputError("nothing in the range satisfies the constraints, since a strict one is met only with equality")
    if inner.bar(FEWEST_DIGITS) <= lead.cost:
        return lead, sharp
    inner = replace(inner, case=cases.standing[narrow.index(inner.case)])
    return inner, replace(sharpened(inner), exact={}, digits=min(inner.digits, 6))


def _nothing_satisfies(cases: Cases, constraints: list[Constraint], search: Search) -> InputError:
    if not has_design(cases.standing, [None] * len(constraints), search):
        return InputError("there is no structure anywhere in the range")
    for constraint in constraints:
        alone = [each if each is constraint else None for each in constraints]
        if not has_design(cases.standing, alone, search):
            return InputError(f"nothing in the range satisfies the constraints: no design meets {constraint.text!r}")
    return InputError("nothing in the range satisfies the constraints: each can be met, but not all of them at once")


def _require_sound(case: Case, sharp: Sharp, question: Question) -> None:
    """Raises InputError if the optimum is no structure, or lies as far out as the search went."""
    if not case.box:
        return
    point, barriers = [float(sharp.near[name]) for name in case.box], list(case.barriers)
    for name in question.ranges.unbounded:
        grows = point[list(case.box).index(name)] > (1 - 1e-6) * as_double(question.ranges.box[name][1])
        if grows or (name not in case.problem.distances and sharp.near[name] < 10 / WIDEST):
            way = "grows" if grows else "shrinks"
            raise InputError(f"there is no best {name}: the result keeps improving as {name} {way}")
    bare = case.problem.bare()
    barriers += [each.expression for each in special_proportions(bare, (), Analysis(bare.build()))]
    tolerance = 10.0 ** -min(sharp.digits, 7)
    if any(symbols_in(x) <= case.box.keys() and is_near_zero(x, sharp.near, tolerance) for x in barriers):
        raise no_best(case, point, "where the structure degenerates")


def _amount(value: Exact, sharp: Sharp) -> Amount:
    near, exact = enclose(value, sharp.near, 2000), None
    used = [sharp.exact.get(name) for name in symbols_in(value)]
    if not used:
        exact = value
    elif None not in used:
        with suppress(InputError, ZeroDivisionError):
            exact = substituted(without_kinks(value, sharp.near, []), sharp.exact)
            if size(exact) > LONGEST_EXACT:
                exact = None
            elif len(generators(exact)) <= MOST_ROOTS and not any(map(has_algebraic_number, used)):
                exact = as_radicals(exact)
    if exact is None and is_near_zero(value, sharp.near, 1e-30):
        exact = 0
    return Amount(near if exact is None else enclose(exact, {}, 2000), exact)


def _state(number: int, lead: Lead, sharp: Sharp, question: Question, cases: Cases, search: Search) -> ConstraintState:
    constraint, (lesser, greater) = question.constraints[number], lead.case.sides[number]
    is_tight = is_near_zero(lesser - greater, sharp.near, NEAR)
    others = [None if each is constraint else each for each in question.constraints]
    binds = is_tight or has_design(cases.standing, others, search, to_beat=lead)
    return ConstraintState(constraint, _amount(lesser, sharp), _amount(greater, sharp), is_tight, binds)


def _is_at_edge(name: str, amount: Amount, question: Question) -> bool:
    ranges = question.ranges
    if name in ranges.unbounded or amount.exact is None:
        return False
    values = sorted(ranges.box.get(name) or ranges.listed[name], key=lambda x: enclose(x, {}).mid())
    return len(values) > 1 and amount.exact in (values[0], values[-1])


def _jumps(case: Case, sharp: Sharp, search: Search) -> bool:
    """Tells whether the structure at the optimum has other results than those that it is approached with."""
    if not case.may_jump:
        return False
    there = with_choice(case.problem, {name: sharp.exact.get(name, x) for name, x in sharp.near.items()})
    for name, value in case.results.items():
        try:
            sums = sample_of(asking(there, name), search)
        except InputError:
            return True
        if sums is None or symbols_in(true := value_of(asking(there, name), sums)):
            continue
        if not is_near_zero(value - true, sharp.near, NEAR):
            return True
    return False
