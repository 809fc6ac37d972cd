"""Finds whether the rules turn by an angle from one index to the next, as those of a ring, an arc or a screw do."""

from collections.abc import Iterator

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.inspection import is_rational, scale_of, symbols_in
from symtruss.algebra.opaque import collected_by
from symtruss.algebra.polynomials import degree, denominator_of, monomials
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import Surd, divide
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI
from symtruss.model.angles import SWITCHED, Angle, angles_of, indices_in
from symtruss.model.positions import names_behind
from symtruss.model.problem import Problem
from symtruss.model.rules import ExpressionRule, Rules
from symtruss.regions.margins import NoLaw


def is_turning(problem: Problem) -> bool:
    """Tells whether an angle changes with the free counts or along a run that grows, and has no period."""
    return bool(problem.free and problem.angles) and next(_rates(problem), None) is not None


def step_of(problem: Problem) -> Exact:
    """Gives an angle of which the rules' steps are rational multiples. Raises NoLaw if they have none."""
    steps: list[Exact] = []
    for angle, multiplies, rate in _rates(problem):
        if degree(multiplies) > 1 or indices_in(rate) or isinstance(rate, Surd):
            raise NoLaw(
                f"an angle of {angle.rule.place} does not grow evenly with the index, so its sectors are not alike. "
                "Formulas take angles such as 2*pi*i/n, alpha*i/n and i*alpha; `solve` and `table` take any"
            )
        if steps and not is_rational(divide(rate, steps[0])):
            raise NoLaw(f"its angles grow by {as_text(steps[0])} and by {as_text(rate)}, which have no common step")
        steps.append(rate if scale_of(rate) > 0 else -rate)
    return min(steps, key=scale_of)


def _rates(problem: Problem) -> Iterator[tuple[Angle, Exact, Exact]]:
    """Goes through the terms of the angles that change: each product of whole variables, with its coefficient."""
    if not isinstance(plan := problem.family.plan, Rules):
        return
    for angle in angles_of(plan.in_use(problem.load, problem.result), problem.scope):
        value, growing = substituted(angle.value, problem.fixed), _growing(problem, angle)
        if isinstance(value, Surd):
            yield from [(angle, 1, value)] * bool(symbols_in(value) & growing)
            continue
        below = denominator_of(value)
        whole = set(map(Symbol, growing | indices_in(value)))
        for product, rate in collected_by(value * below, whole.__contains__).items():
            rate, held = divide(rate, below), {g.name for g, _ in monomials(product)[0][0]} & growing
            is_arc = bool(symbols_in(below) & growing) and held <= {*problem.free} and bool(held)  # as in n·α/n
            if (held or symbols_in(below) & growing) and not is_arc and not is_rational(divide(rate, PI)):
                yield angle, product if held and symbols_in(product) <= growing else 1, rate


def _growing(problem: Problem, angle: Angle) -> set[str]:
    """Names the free counts and positions, and those indices of an angle's rule whose ranges hold one."""
    found, names = {*problem.variables}, {*problem.variables}
    meanings = {name: [x] for name, x in problem.scope.settings.items()}
    for place, each in enumerate(angle.rule.ranges, 1):
        ends = [ExpressionRule(x) for x in (each.first, each.last)]
        if {name for _, name in names_behind(ends, problem.scope.shorthands, meanings)} & names:
            found.add(f"{SWITCHED}{place}")
            names.add(each.index)
    return found
