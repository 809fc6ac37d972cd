"""Where something is, as formula trees: regions, the ranges of positions, and nodes with symbolic indices."""

from collections.abc import Iterator, Mapping, Sequence

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import is_rational, symbols_in, whole
from symtruss.algebra.opaque import power_generator
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.signs import sign_from
from symtruss.algebra.surd import divide
from symtruss.errors import LimitError
from symtruss.language.expression import Call, Expression, Name, Number
from symtruss.language.operations import OPERATIONS
from symtruss.language.scope import Index, Resolved
from symtruss.model.problem import Counts, Problem
from symtruss.model.rules import BarRule, SupportRule
from symtruss.notation.spelling import spell, spell_index
from symtruss.notation.tree import (
    ONE,
    ZERO,
    Joint,
    Node,
    Raised,
    Relation,
    Within,
    add,
    all_of,
    call,
    multiply,
    negated,
    over,
    residue,
)
from symtruss.piecewise.region import Bound, Region, implies, simplified
from symtruss.piecewise.space import Space
from symtruss.regions.run import Run


def region_tree(region: Region, space: Space, given: Region = frozenset()) -> Node:
    """Each bound is solved for its last variable, and the last variable comes first: 1 ≤ i ≤ n and n ≥ 2."""
    kept = simplified(region, given)
    # With what is given, n ≤ 1 may be n = 1.
    kept |= {bound.mirrored() for bound in kept if implies(region | given, bound.mirrored())}
    places = sorted({space.last_variable(bound) for bound in kept}, reverse=True)
    return all_of(
        *(
            x
            for place in places
            for x in _conditions(sorted(b for b in kept if space.last_variable(b) == place), place, space)
        )
    )


def _conditions(bounds: list[Bound], place: int, space: Space) -> Iterator[Node]:
    sides: dict[Exact, tuple[list[Node], list[Node]]] = {}
    for bound in bounds:
        axis = place if bound.slopes[place] else max(k for k, slope in enumerate(bound.slopes) if slope)
        slope, term = bound.slopes[axis], space.axes[axis] * bound.slopes[axis]
        limit = (term - space.margin(bound)) * (1 if slope > 0 else -1)
        sides.setdefault(term if slope > 0 else -term, ([], []))[slope < 0].append(spell_index(limit, space.names))
    for term, (lows, highs) in sides.items():
        number = spell(term, space.names)
        for value in [x for x in lows if x in highs]:
            yield Relation(number, "==", value)
            lows.remove(value)
            highs.remove(value)
        yield from (Within(low, number, high) for low, high in zip(lows, highs))
        yield from (Relation(number, ">=", low) for low in lows[len(highs) :])
        yield from (Relation(number, "<=", high) for high in highs[len(lows) :])


def position_ranges(problem: Problem, starts: Counts) -> Node:
    """Gives the range of each position. Of one that is set, a bound that these least counts imply is left out."""
    reader, least = _Reader(problem, ()), problem.named(starts)

    def tree(expression: Expression) -> Node:
        return reader.tree(problem.scope.resolve(expression))

    def exact(expression: Expression) -> Exact | None:
        return reader.exact(problem.scope.resolve(expression))

    def is_implied(low: Expression, high: Expression) -> bool:
        gap = exact(Call("+", (high, Call("neg", (low,)))))
        return gap is not None and symbols_in(gap) <= least.keys() and (not gap or sign_from(gap, least, True) == 1)

    conditions: list[Node] = []
    for each in (*problem.positions.values(), *problem.set_positions):
        position, step = Name(each.index), problem.value(each.step)
        if each.index in problem.positions:
            conditions.append(Within(tree(each.first), tree(position), tree(each.last)))
        else:
            bounds = (pair for pair in ((each.first, position), (position, each.last)) if not is_implied(*pair))
            conditions += [Relation(tree(high), ">=", tree(low)) for low, high in bounds]
        if (period := whole(step)) and (start := whole(exact(each.first))) is not None:
            if period > 1 and not is_rational(exact(position)):
                conditions.append(residue(tree(position), period, [start]))
        elif step != 1:
            conditions.append(
                Relation(call("mod", add(tree(position), negated(tree(each.first))), tree(each.step)), "==", ZERO)
            )
    return all_of(*conditions)


def joints_of(problem: Problem, run: Run, indices: Mapping[str, Exact]) -> tuple[Joint, ...]:
    """Its nodes, with these values for some of its rule's indices."""
    reader = _Reader(problem, [indices.get(name, symbol(name)) for name in run.names], run)
    return tuple(Joint(name, tuple(map(reader.tree, nodes))) for name, nodes in run.ends)


def joints_named(problem: Problem, rule: BarRule | SupportRule, indices: Sequence[Exact]) -> tuple[Joint, ...]:
    """Gives the nodes of a rule, with these values for all its indices."""
    reader, resolve = _Reader(problem, indices), problem.scope.resolve
    ends = rule.ends if isinstance(rule, BarRule) else (rule.node,)
    return tuple(Joint(end.name, tuple(reader.tree(resolve(x, rule.indices)) for x in end.indices)) for end in ends)


class _Reader:
    def __init__(self, problem: Problem, indices: Sequence[Exact], run: Run | None = None) -> None:
        self.problem, self.indices = problem, indices
        self.order, self.short = (*problem.variables, *(run.names if run else ())), tuple(run.unrolled if run else ())

    def exact(self, node: Resolved) -> Exact | None:
        """None if it rounds or switches."""
        if isinstance(node, Number):
            return node.value
        if isinstance(node, Index):
            return self.indices[node.place - 1]
        if isinstance(node, Name):
            return self.problem.fixed.get(node.name, symbol(node.name))
        operands = [x for x in map(self.exact, node.operands) if x is not None]
        if len(operands) < len(node.operands):
            return None
        if node.operator == "%" and operands[1] and whole(divide(*operands)) is not None:
            return 0
        if node.operator == "^" and is_rational(operands[0]) and not is_rational(operands[1]):
            return power_generator(*operands)
        is_plain = node.operator in ("+", "*", "neg", "inv") or (
            node.operator == "^" and whole(operands[1]) is not None
        )
        return (
            OPERATIONS[node.operator](*operands)
            if node.operator in OPERATIONS and (is_plain or all(map(is_rational, operands)))
            else None
        )

    def tree(self, node: Resolved) -> Node:
        if (value := self.exact(node)) is not None:
            return spell_index(value, self.order, self.short)
        assert isinstance(node, Call)  # numbers and names have exact values
        parts = list(map(self.tree, node.operands))
        match node.operator:
            case "+" | "*":
                return (add if node.operator == "+" else multiply)(*parts)
            case "neg" | "inv":
                return negated(*parts) if node.operator == "neg" else over(ONE, *parts)
            case "//":
                return call("floor", over(*parts))
            case "^":
                return Raised(*parts)
            case "%" | "floor" | "abs" | "min" | "max":
                return call(node.operator.replace("%", "mod"), *parts)
        raise LimitError(
            f"an index that holds '{node.operator}' cannot be written as a formula; use a rule for each case"
        )
