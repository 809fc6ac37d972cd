"""Finds the ratios by which sections, springs or loads grow along a structure, as the g of EF*g^i."""

from collections.abc import Iterator
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in, whole
from symtruss.algebra.surd import Surd
from symtruss.language.expression import COMPARISONS, Call, Expression, Number
from symtruss.language.ranges import NodeName
from symtruss.language.scope import Index, Resolved
from symtruss.model.problem import Problem
from symtruss.model.rules import Rule, Rules


class Growth(NamedTuple):
    """This is a power of a constant ratio, whose exponent holds an index or a count."""

    ratio: Exact
    exponent: Resolved


def ratios_of(problem: Problem, to_be_summed: bool = True) -> tuple[Exact, ...]:
    """Lists the ratios. None are `to_be_summed` in closed form if a flexibility is like 1/(1 + g^i) or 1/(i g^i)."""
    factors = _factors_of_stiffnesses(problem)
    if to_be_summed and any(_divides(x) for x in factors if not growth(x)):
        return ()
    return tuple(dict.fromkeys([*(x.ratio for node in factors for x in growths_in(node)), *ratios_of_load(problem)]))


def ratios_of_load(problem: Problem) -> list[Exact]:
    """Lists the ratios by which the sizes of the load grow, or those of the masses."""
    if not isinstance(plan := problem.family.plan, Rules):
        return []
    masses = plan.results[problem.result].values.get("masses", ()) if problem.result else ()
    rules = [*(plan.loads[problem.load] if problem.load else ()), *masses]
    parts = [(x, rule) for rule in rules for x in rule.parts() if not isinstance(x, NodeName)]
    return [each.ratio for node in _resolved(problem, [*parts]) for each in growths_in(node)]


def has_tangled_power(problem: Problem) -> bool:
    """Tells whether a stiffness holds a symbol to an index otherwise than as a factor with a whole exponent."""

    def holds_one(node: Resolved) -> bool:
        if not isinstance(node, Call):
            return False
        base, exponent = node.operands[0], node.operands[-1]
        is_one = node.operator == "^" and isinstance(base, Number) and symbols_in(base.value) and _divides(exponent)
        return bool(is_one) or any(map(holds_one, node.operands))

    return any(holds_one(x) for x in _factors_of_stiffnesses(problem) if not growth(x))


def _factors_of_stiffnesses(problem: Problem) -> list[Resolved]:
    if not isinstance(plan := problem.family.plan, Rules):
        return []
    sections = [(problem.overrides.get(rule.group, rule.stiffness), rule) for rule in plan.bars]
    sections += [(x, rule) for rule in plan.bars for x in rule.beam_stiffnesses]
    springs = [(rule.stiffness, rule) for rule in plan.supports]
    return [x for stiffness in _resolved(problem, [*sections, *springs]) for x in factors_of(stiffness)]


def growth(node: Resolved) -> Growth | None:
    """Reads an expression that is one such power."""
    if isinstance(node, Call) and node.operator == "^" and isinstance(base := node.operands[0], Number):
        is_ratio = base.value not in (0, 1, -1) and not isinstance(base.value, Surd)
        return Growth(base.value, node.operands[1]) if is_ratio and _is_whole(node.operands[1]) else None
    if isinstance(node, Call) and node.operator == "inv" and (inner := growth(node.operands[0])):
        return Growth(inner.ratio, Call("neg", (inner.exponent,)))
    return None


def growths_in(node: Resolved) -> Iterator[Growth]:
    """Goes through all such powers in an expression."""
    if found := growth(node):
        yield found
    elif isinstance(node, Call):
        yield from (each for operand in node.operands for each in growths_in(operand))


def factors_of(node: Resolved) -> list[Resolved]:
    """Takes a product apart."""
    if isinstance(node, Call) and node.operator == "*":
        return [factor for operand in node.operands for factor in factors_of(operand)]
    return [node]


def _is_whole(node: Resolved) -> bool:
    if isinstance(node, Call):
        return node.operator in ("//", "floor") or (node.operator != "inv" and all(map(_is_whole, node.operands)))
    return not isinstance(node, Number) or whole(node.value) is not None


def _divides(factor: Resolved) -> bool:
    """Tells whether a factor of a stiffness brings a new denominator with every bar, as i + 1 and 1 + g^i do."""
    if isinstance(factor, Call):
        return factor.operator not in ("inv", "%", *COMPARISONS) and any(map(_divides, _varying(factor)))
    return isinstance(factor, Index)


def _varying(node: Call) -> tuple[Resolved, ...]:
    """Gives the operands, but none of (-1)^i, which only alternates."""
    return () if node.operator == "^" and node.operands[0] == Number(-1) else node.operands


def _resolved(problem: Problem, parts: list[tuple[Expression | None, Rule]]) -> Iterator[Resolved]:
    scope = problem.scope
    return (scope.resolve(x, rule.indices) for x, rule in parts if x is not None and not scope.is_infinite(x))
