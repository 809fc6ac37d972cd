"""Reads from a family's rules how late its law can still change, and which periods it can have.

No run of small counts shows that a load stops at panel 30, but the rules do. Every comparison, min, max,
abs and range has a margin whose sign decides it, and every node index has landmarks: the ends of its
ranges, and the places where a switch turns. Past the last count at which a margin changes sign or two
landmarks cross, the pattern only repeats.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, product
from math import lcm, prod
from typing import Any

from flint import fmpq_poly

from symtruss.algebra.inspection import factored, generators, is_rational, real_roots, scale_of, symbols_in, whole
from symtruss.algebra.rational_function import symbol, terms_of
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import Surd, divide, norm
from symtruss.algebra.trigonometry import PI
from symtruss.errors import InputError
from symtruss.induction.python_constants import switching_constant
from symtruss.model.expression import COMPARISONS, Call, Expression, Number
from symtruss.model.operations import OPERATIONS, floor
from symtruss.model.problem import Counts, Problem
from symtruss.model.rules import NodeName, Rule, Rules
from symtruss.model.scope import Count, Index, Resolved, Scope
from symtruss.model.structure import FREQUENCIES, Point

MAX_CORNERS = 4096
PROBE = 1000
Corner = tuple[Exact, ...]  # an extreme value of each index of a rule
_INDEX_NAME = "any index"  # no symbol of a user can have this name
_INDEX = symbol(_INDEX_NAME)


class Unbounded(Exception):
    """A rule switches in a way whose last change cannot be located."""


@dataclass(frozen=True)
class Horizon:
    counts: Counts
    period: int = 1
    probes: tuple[int, ...] = ()  # more counts to check, where the rules cannot be read


def horizon_of(problem: Problem, also: tuple[Scope, Expression] | None = None) -> Horizon:
    """`also` is one more expression with its scope, such as a formula to be checked."""
    plan, reader = problem.family.plan, _Reader(problem)
    if not problem.free:
        return Horizon(())
    if isinstance(plan, Rules):
        for rule in plan.in_use(problem.load, problem.result):
            reader.read(rule)
    else:  # a constant c may act at midspan, so at twice c
        reader.margins |= {symbol(name) - 2 * switching_constant(plan) for name in problem.free}
    for name, text in problem.overrides.items():
        reader.read(Rule(f"--stiffness {name}", {"stiffness": text}))
    if also:
        reader.scope = also[0]
        reader.read(Rule("the formula", {"formula": also[1]}))
    moving = [marks for marks in reader.landmarks.values() if any(symbols_in(mark) for mark in marks)]
    levels = [set().union(*moving), *reader.levels()]
    margins = reader.margins | {x - y for level in levels for x, y in combinations(_in_counts(level, problem), 2)}
    distinct = {getattr(x, "shape", x): x for x in margins if not is_rational(x)}.values()
    last = (max([least, *(last_root(x, problem, axis) for x in distinct)]) for axis, least in enumerate(problem.least))
    probes = () if isinstance(plan, Rules) else (PROBE // 5 if _is_costly(problem) else PROBE,)
    return Horizon(tuple(last), lcm(*reader.divisors) * lcm(*reader.moduli), probes)


def _in_counts(level: set[Exact], problem: Problem) -> set[Exact]:
    """Nothing passes anything if nothing moves, which spares a large fixed structure all the pairs."""
    return level if any(symbols_in(x) & set(problem.free) for x in level) else set()


def _is_costly(problem: Problem) -> bool:
    result = problem.build(problem.least).result
    return len(problem.free) > 1 or (result is not None and result.kind in FREQUENCIES)


def last_root(value: Exact, problem: Problem, axis: int) -> int:
    """The first whole count past every real zero and pole along this axis, the other count being small."""
    name, last = problem.free[axis], 0
    if name not in symbols_in(value):
        return last
    others = {other: least + 1 for other, least in zip(problem.free, problem.least) if other != name}
    for factor, _ in factored(norm(substituted(value, others)))[1]:
        if [g.name for g in generators(factor)] == [name]:
            last = max([last, *_whole_numbers_past_roots(factor)])
    return last


def _whole_numbers_past_roots(factor: Exact) -> list[int]:
    coefficients = {sum(exponents): c for exponents, c in terms_of(factor.numerator)}
    polynomial = fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients) + 1)])
    return [int(root.upper().floor().unique_fmpz() or 0) + 1 for root in real_roots(polynomial)]


class _Reader:
    def __init__(self, problem: Problem) -> None:
        self.scope = problem.scope
        self.counts: dict[str, Exact] = {**problem.fixed, **{name: symbol(name) for name in problem.free}}
        self.margins: set[Exact] = set()
        self.landmarks: dict[tuple[str, int], set[Exact]] = {}  # by node name and place of the index
        self.points: set[Point] = set()
        self.rods: set[Point] = set()
        self.divisors, self.moduli = {1}, {1}
        self.place = ""

    def read(self, rule: Rule) -> None:
        self.place = rule.place
        corners: set[Corner] = {()}
        for depth, each in enumerate(rule.ranges):
            first, last, step = (
                self.scope.resolve(x, rule.indices[:depth]) for x in (each.first, each.last, each.step)
            )
            self._margins(last, first, corners)
            for node in (first, last, step):
                self._scan(node, corners)
            self.moduli |= {abs(k) for corner in corners for x in self._values(step, corner) if (k := whole(x))}
            corners = {(*c, x) for c in corners for bound in (first, last) for x in self._values(bound, c)}
            self._limit(len(corners))
        fields = _expressions([rule.condition, *rule.fields.values()])
        nodes = [(slot, self.scope.resolve(x, rule.indices)) for slot, x in fields if not self.scope.is_infinite(x)]
        if rule.condition:
            nodes.append((None, Call("not", (nodes[0][1],))))  # a bare number is a condition too
        rod = [self.scope.resolve(x, rule.indices) for x in rule.fields.get("along", ())]
        for component in rod:  # a rod that turns with the counts may line up with a bar
            self._margins(component, Number(0), corners)
        for place in range(len(rule.ranges)):
            corners |= self._switching_corners([node for _, node in nodes], corners, place)
            self._limit(len(corners))
        for slot, node in nodes:
            self._scan(node, corners)
            if slot:
                self.landmarks.setdefault(slot, set()).update(x for c in corners for x in self._values(node, c))
        if "at" in rule.fields:
            self._add_points([self.scope.resolve(x, rule.indices) for x in rule.fields["at"]], corners)
        if "along" in rule.fields and "node" in rule.fields:
            self.rods |= {each for c in corners for each in product(*(self._values(x, c) for x in rod))}

    def _add_points(self, coordinates: list[Resolved], corners: set[Corner]) -> None:
        with suppress(Unbounded):  # a curve without landmarks is left to the far checks
            self.points |= {point for c in corners for point in product(*(self._values(x, c) for x in coordinates))}

    def levels(self) -> Iterator[set[Exact]]:
        """Where nodes stand across each axis and each rod. When one passes another, bars or supports may line up."""
        yield from map(set, zip(*self.points))
        for dx, dy in {rod for rod in self.rods if len(rod) == 2 and all(rod)}:
            yield {point[0] * dy - point[1] * dx for point in self.points}

    def _switching_corners(self, nodes: list[Resolved], corners: set[Corner], place: int) -> set[Corner]:
        """The values of one index at which a switch turns. They are landmarks just as the ends of its range are."""
        found, kept = set(), self.margins
        for before, after in {(corner[:place], corner[place + 1 :]) for corner in corners}:
            self.margins = set()
            for node in nodes:
                self._scan(node, {(*before, _INDEX, *after)})
            for margin in self.margins:
                for turn in self._turning_points(margin):
                    found |= {(*before, turn + side, *after) for side in (-1, 1)}
        self.margins = kept
        return found

    def _turning_points(self, margin: Exact) -> Iterator[Exact]:
        for factor, _ in factored(norm(margin))[1] if _INDEX_NAME in symbols_in(margin) else ():
            if not {_INDEX_NAME} <= symbols_in(factor) <= {_INDEX_NAME, *self.counts}:
                continue
            start = substituted(factor, {_INDEX_NAME: 0})
            slope = substituted(factor, {_INDEX_NAME: 1}) - start
            if factor == start + slope * _INDEX:
                self.divisors.add(abs(int(slope)) if is_rational(slope) and not is_rational(start) else 1)
                yield divide(-start, slope)
            elif len(symbols_in(factor)) == 1:
                yield from _whole_numbers_past_roots(factor)
            else:
                raise Unbounded(f"{self.place} compares a power of an index with a count, so its law never settles")

    def _limit(self, cases: int) -> None:
        if cases > MAX_CORNERS:
            raise Unbounded(f"{self.place} has too many cases to tell where its law last changes")

    def _margins(self, first: Resolved, second: Resolved, corners: set[Corner]) -> None:
        self.margins |= {x - y for c in corners for x in self._values(first, c) for y in self._values(second, c)}

    def _scan(self, node: Resolved, corners: set[Corner], divided: int = 1) -> None:
        """Collects margins and periods. `divided` is the product of the roundings and moduli around the node."""
        if not isinstance(node, Call):
            return
        operator, operands = node.operator, node.operands
        if operator in (*COMPARISONS, "min", "max"):
            for first, second in combinations(operands, 2):
                self._margins(first, second, corners)
        elif operator in ("abs", "sqrt", "not", "and", "or") or _is_uneven_power(node):
            for operand in operands:
                self._margins(operand, Number(0), corners)
        elif period := self._period(node, corners):
            (self.divisors if operator in ("//", "floor") else self.moduli).add(period * divided)
            divided *= period if operator in ("//", "floor") else 1
            self.margins |= {count - period for count in self.counts.values()}
        elif operator in ("//", "%"):
            self._margins(operands[0], operands[1], corners)
        for operand in operands:
            self._scan(operand, corners, divided)

    def _period(self, node: Call, corners: set[Corner]) -> int | None:
        operator, operands = node.operator, node.operands
        if operator in ("//", "%"):
            moduli = {x for corner in corners for x in self._values(operands[1], corner)}
            if all(map(is_rational, moduli)):
                return lcm(*(int(x.numerator) or 1 for x in moduli)) * _denominators(operands[0])
        if operator == "floor":
            return _denominators(operands[0])
        if operator == "^" and operands[0] == Number(-1):
            return 2 * _denominators(operands[1])
        if operator in ("sin", "cos", "tan"):
            return 2 * _denominators(operands[0]) if _holds_pi(operands[0]) else None
        return None

    def _values(self, node: Resolved, corner: Corner) -> set[Exact]:
        """Functions of the counts that bracket the node's value, with the indices at this corner."""
        if isinstance(node, Number):
            return {node.value}
        if isinstance(node, Index):
            return {corner[node.place - 1]}
        if isinstance(node, Count):
            return {self.counts[node.name]}
        operator = node.operator
        if operator in (*COMPARISONS, "not", "and", "or"):
            return {0, 1}
        if operator in ("sin", "cos") or (operator == "^" and node.operands[0] == Number(-1)):
            return {-1, 1}
        operands = [self._values(operand, corner) for operand in node.operands]
        if operator in ("min", "max", "cases"):
            return set().union(*operands)
        self._limit(prod(map(len, operands)))
        found: set[Exact] = set()
        for values in product(*operands):
            try:
                found.update(self._bracket(operator, values))
            except ZeroDivisionError:
                continue
        return found

    def _bracket(self, operator: str, values: tuple[Exact, ...]) -> list[Exact]:
        moves = any(symbols_in(value) & {_INDEX_NAME, *self.counts} for value in values)
        if operator == "%":
            return [0, values[1] - 1]
        if not moves or operator in ("+", "*", "neg", "inv") or (operator == "^" and whole(values[1]) is not None):
            try:
                return [OPERATIONS[operator](*values)]
            except InputError:  # no structure has this corner
                return []
        if operator == "abs":
            return [values[0], -values[0]]
        if operator in ("//", "floor") and not isinstance(
            x := divide(values[0], values[1]) if values[1:] else values[0], Surd
        ):
            return [floor(x)] if is_rational(x) else [x, x - 1]
        raise Unbounded(
            f"{self.place} switches on '{operator}' of a count or index, so its law may change at any count"
        )


def _expressions(fields: Any) -> Iterator[tuple[tuple[str, int] | None, Expression]]:
    """Every expression in the fields, with the node name and place if it is an index."""
    for field in fields:
        if isinstance(field, NodeName):
            yield from (((field.name, place), index) for place, index in enumerate(field.indices))
        elif isinstance(field, tuple):
            yield from _expressions(field)
        elif isinstance(field, Expression):
            yield None, field


def _is_uneven_power(node: Call) -> bool:
    """sqrt(x^2) is |x| and 0^x is a switch, so a power turns where its base or exponent is zero."""
    if node.operator != "^" or node.operands[0] == Number(-1):
        return False
    exponent = node.operands[1]
    return not isinstance(exponent, Number) or whole(exponent.value) is None


def _numbers(node: Resolved) -> Iterator[Exact]:
    if isinstance(node, Number):
        yield node.value
    for operand in node.operands if isinstance(node, Call) else ():
        yield from _numbers(operand)


def _denominators(node: Resolved) -> int:
    denominators: list[int] = [int(scale_of(x).denominator) for x in _numbers(node) if not isinstance(x, Surd)]
    return prod(denominators)


def _holds_pi(node: Resolved) -> bool:
    return any(generators(x) & generators(PI) for x in _numbers(node))
