"""What the expressions of a family or a certificate mean when the counts and indices are the variables of a cell."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, reduce
from operator import add, mul, neg
from typing import Any

from symtruss.algebra.arithmetic import chebyshev, floor, harmonic_sum, raised
from symtruss.algebra.exact import Exact, Rational
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import generators, is_rational, symbols_in, whole
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.rational_function import coprime
from symtruss.algebra.surd import divide
from symtruss.checker.angles import RingValues
from symtruss.checker.cell import Rejected
from symtruss.checker.form import Form, Row
from symtruss.checker.scope import Index, Scope
from symtruss.checker.sums import Sums, Value, closed
from symtruss.checker.values import HIGHEST_DEGREE, Values, depths_in
from symtruss.deadline import require_time
from symtruss.language.expression import COMPARISONS, Call, Expression, Name, Number

PLAIN_DEGREE = 10  # up to which a polynomial cannot grow large
WRAPS = (0, 1, -1, 2, -2)
Function = Callable[[Row], Exact]
Whole = Callable[[Row], Form]
Test = Callable[[Row], bool]
ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: reduce(add, terms),
    "*": lambda *factors: reduce(mul, factors),
    "neg": neg,
    "^": raised,
}


def is_polynomial(node: Expression) -> bool:
    """Then its value asks nothing of the cell, and can be remembered."""
    if not isinstance(node, Call):
        return True
    return (node.operator in ("+", "*", "neg") or _exponent(node) is not None) and all(
        map(is_polynomial, node.operands)
    )


def _holds_an_index(node: Expression) -> bool:
    return any(map(_holds_an_index, node.operands)) if isinstance(node, Call) else isinstance(node, Index)


def _exponent(node: Call) -> int | None:
    """Of a power, if it is a natural number."""
    last = node.operands[-1]
    times = whole(last.value) if node.operator == "^" and isinstance(last, Number) else None
    return times if times is not None and 0 <= times <= HIGHEST_DEGREE else None


def _plain_degree(node: Expression) -> int | None:
    """Of a polynomial in the counts and indices; None if it holds a symbol or a root."""
    if not isinstance(node, Call):
        return (0 if is_rational(node.value) else None) if isinstance(node, Number) else 1
    degrees = [degree for each in node.operands if (degree := _plain_degree(each)) is not None]
    if len(degrees) < len(node.operands):
        return None
    return sum(degrees) if node.operator == "*" else max(degrees) * (_exponent(node) or 1)


def difference(first: Expression, second: Expression) -> Expression:
    return Call("+", (first, Call("neg", (second,))))


class Evaluation:
    """Compiles expressions to functions of a row of indices. Its methods with a `node` take one that is bound."""

    def __init__(self, sums: Sums, scope: Scope, counts: Mapping[str, Form], is_real: bool) -> None:
        """If `is_real`, as in a family, no radicand may be negative. A formula may pass through imaginary roots."""
        self.sums, self.values, self.cell = sums, sums.values, sums.cell
        self.scope, self.counts, self.is_real = scope, counts, is_real
        self._constant = cache(lambda node: Number(closed(self._operation(node)(()))))
        self._of_the_counts = cache(self._remembered)
        # Many pieces of a certificate have a bound or a value in common.
        self.shared_condition, self.shared_scalar = cache(self.condition), cache(self.scalar)

    def bound(self, expression: Expression, indices: Sequence[str] = ()) -> Expression:
        """Binds the names of an expression, and works out its constant parts by the same rules as all others."""
        return self.scope.bind(expression, indices, self._combined)

    def _combined(self, operator: str, operands: tuple[Expression, ...]) -> Expression:
        require_time()
        constants = [self.values.adopted(x.value) for x in operands if isinstance(x, Number)]
        varying = tuple(x for x in operands if not isinstance(x, Number))
        if operator in ("+", "*", "neg") and constants:
            number = Number(ARITHMETIC[operator](*constants))
            return Call(operator, (*varying, number)) if varying else number
        node = Call(operator, operands)
        return node if varying or operator in ("and", "or", "cases") else self._constant(node)

    def scalar(self, expression: Expression, indices: Sequence[str] = ()) -> Function:
        return self.exact(self.bound(expression, indices))

    def vector(self, expressions: Sequence[Expression], indices: Sequence[str] = ()) -> Callable[[Row], list[Exact]]:
        parts = [self.scalar(each, indices) for each in expressions]
        return lambda row: [part(row) for part in parts]

    def whole(self, expression: Expression, indices: Sequence[str] = ()) -> Whole:
        function, as_form = self._with_form(self.bound(expression, indices))

        def checked(row: Row) -> Form:
            if self.cell.fraction(form := as_form(row) or self.values.linear(function(row))):
                raise self.cell.failure("an index or the end of a range is not a whole number")
            return form

        return checked

    def _with_form(self, node: Expression) -> tuple[Function, Callable[[Row], Form | None]]:
        """Its value, and a short cut to that as a linear form."""
        function = self.exact(node)
        return function, cache(lambda row: self.values.form(function(row)) if is_polynomial(node) else None)

    def condition(self, expression: Expression, indices: Sequence[str] = ()) -> Test:
        return self.test(self.bound(expression, indices))

    def test(self, node: Expression) -> Test:
        operator, operands = (node.operator, node.operands) if isinstance(node, Call) else ("", ())
        if operator in ("and", "or", "not"):
            parts, gather = list(map(self.test, operands)), all if operator == "and" else any
            return lambda row: gather(part(row) for part in parts) != (operator == "not")
        operands = operands if operator in COMPARISONS else (node, Number(0))
        margin, as_form = self._with_form(difference(*operands[:: -1 if operator in ("<=", ">") else 1]))
        is_at_least_zero, is_true = self.values.is_at_least_zero, operator in ("<=", ">=", "==")

        def inequality(row: Row) -> bool:
            return (self.cell.holds(form) if (form := as_form(row)) else is_at_least_zero(margin(row))) == is_true

        def equation(row: Row) -> bool:
            """By signs, since a condition must not depend on the symbols, not even on special values of them."""
            if form := as_form(row) or self.values.form(margin(row)):
                return self.cell.is_zero(form) == is_true
            return (is_at_least_zero(margin(row)) and is_at_least_zero(-margin(row))) == is_true

        return inequality if operator in ("<", "<=", ">", ">=") else equation

    def exact(self, node: Expression) -> Function:
        function: Any = self.function(node)
        return function if is_polynomial(node) else lambda row: closed(function(row))

    def function(self, node: Expression) -> Callable[[Row], Value]:
        if is_polynomial(node):
            return cache(self._polynomial(node))
        assert isinstance(node, Call)
        if isinstance(self.values, RingValues) and not _holds_an_index(node):
            return self._of_the_counts(node)
        return self._operation(node)

    def _remembered(self, node: Call) -> Callable[[Row], Value]:
        """Keeps a value for the part of the counts' ranges that it leaves, since a ring's members share angles."""
        operation, known = self._operation(node), dict[tuple[object, ...], Value]()

        def key() -> tuple[object, ...]:
            return self.cell.extent(len(self.scope.variables))

        def value(row: Row) -> Value:
            if key() not in known:
                found = operation(row)
                known[key()] = found
            return known[key()]

        return value

    def _operation(self, node: Call) -> Callable[[Row], Value]:
        operator, operands = node.operator, node.operands
        if operator in (*COMPARISONS, "and", "or", "not"):
            test = self.test(node)
            return lambda row: int(test(row))
        if operator == "cases":
            chosen = self.chooser(node, self.function)
            return lambda row: chosen(row)(row)
        if operator == "sum":
            term, first, last = self.function(operands[0]), *map(self.exact, operands[1:])
            return lambda row: self._sum(first(row), last(row), lambda index: term((*row, index)))
        if operator in ("+", "*", "neg"):
            parts = [*map(self.function, operands), *[lambda row: -1] * (operator == "neg")]
            return lambda row: reduce(add if operator == "+" else mul, [part(row) for part in parts])
        arguments = list(map(self.exact, operands))
        return lambda row: self._applied(operator, *[argument(row) for argument in arguments])

    def chooser(self, cases: Call, compiled: Callable[[Expression], Any]) -> Callable[[Row], Any]:
        """Gives the compiled value of the first case that holds."""
        tests = [*map(self.test, cases.operands[:-1:2]), *[lambda row: True] * (len(cases.operands) % 2)]
        values = list(map(compiled, [*cases.operands[1::2], cases.operands[-1]]))

        def chosen(row: Row) -> Any:
            for test, value in zip(tests, values):
                if test(row):
                    return value
            raise self.cell.failure("none of its cases holds")

        return chosen

    def _polynomial(self, node: Expression) -> Function:
        if isinstance(node, Number):
            value = self.values.adopted(node.value)
            return lambda row: value
        if (degree := _plain_degree(node)) is not None and degree <= PLAIN_DEGREE:
            return lambda row: coprime(self.values.ring, self._plain(node, row))
        assert isinstance(node, Call)
        parts, operation = list(map(self._polynomial, node.operands)), ARITHMETIC[node.operator]
        return lambda row: operation(*[part(row) for part in parts])

    def _plain(self, node: Expression, row: Row) -> Any:
        """As a polynomial of python-flint, which is ten times as quick."""
        if isinstance(node, Number):
            return self.values.ring.one * as_fraction(node.value)
        if isinstance(node, Name):
            return self.values.polynomial(row[node.place] if isinstance(node, Index) else self.counts[node.name])
        if node.operator == "^":
            return self._plain(node.operands[0], row) ** _exponent(node)
        return ARITHMETIC[node.operator](*[self._plain(each, row) for each in node.operands])

    def _sum(self, first: Exact, last: Exact, term: Callable[[Form], Value]) -> Value:
        start, end = self.values.linear(first), self.values.linear(last)
        if self.cell.fraction(start) or self.cell.fraction(end) or not self.cell.holds((end - start).plus(1)):
            raise self.cell.failure("a sum runs backwards, or between fractions")
        return self.sums.over(start, end, 1, term)

    def _applied(self, operator: str, *arguments: Exact) -> Value:
        values, (first, *others) = self.values, arguments
        is_constant = not any(map(depths_in, arguments))
        if operator == "inv":
            return values.reciprocal(first)
        if operator in ("floor", "//", "%", "modp", "iquo", "irem"):
            return self._division(operator, first, others[0] if others else 1)
        if operator in ("min", "least", "max", "greatest"):
            return reduce(lambda x, y: self._extreme(operator, x, y), arguments)
        if operator == "abs":
            return values.absolute(first)
        if operator == "sqrt":
            return self._root(first)
        if operator == "^":
            return self._power(first, *others)
        if operator == "harmonic" and is_constant and values.is_at_least_zero(first):
            return harmonic_sum(*arguments)
        if operator == "harmonic" and (order := whole(others[0] if others else 1)):
            return self._sum(1, first, lambda index: self._power(values.exact(index), -order))
        if operator in ("sin", "cos", "tan"):
            return values.angular(operator, first)
        if operator in ("chebyshevt", "chebyshevu") and is_constant:
            return chebyshev(first, others[0], others[0] if operator == "chebyshevt" else 2 * others[0])
        raise Rejected(f"{operator} of a count or an index is not covered")

    def _division(self, operator: str, above: Exact, below: Exact) -> Exact:
        """Rounds down as Python does. But Maple's mod takes the size of its divisor, and its iquo rounds to zero."""
        values = self.values
        below = values.absolute(below) if operator == "modp" else below
        if operator in ("%", "//") and depths_in(below) and (turns := self._wraps(above, below)) is not None:
            return above - below * turns if operator == "%" else turns
        ratio = above * values.reciprocal(below)
        way = -1 if operator in ("iquo", "irem") and not values.is_at_least_zero(ratio) else 1
        is_number = not symbols_in(ratio) and values.is_real(ratio)
        rounded = floor(ratio * way) if is_number else values.exact(self.cell.floor(values.linear(ratio * way)))
        return above - below * rounded * way if operator in ("%", "modp", "irem") else rounded * way

    def _wraps(self, above: Exact, below: Exact) -> int | None:
        """Tells how often an index has gone round a ring of this size, if that is not often."""
        if not ((index := self.values.form(above)) and (size := self.values.form(below))):
            return None
        for turns in WRAPS if self.cell.holds(size.plus(-1)) else ():
            rest = index - size.times(turns)
            if self.cell.holds(rest) and not self.cell.holds(rest - size):
                return turns
        return None

    def _extreme(self, operator: str, first: Exact, second: Exact) -> Exact:
        """In a formula, though not in a family, the order of two values may depend on the symbols."""
        side, gap = 1 if operator in ("max", "greatest") else -1, first - second
        if operator in ("least", "greatest") and not depths_in(gap):
            return divide(first + second + side * self.values.absolute(gap), 2)
        return first if self.values.is_at_least_zero(gap * side) else second

    def _root(self, value: Exact) -> Exact:
        if self.is_real and depths_in(value) and not self.values.is_at_least_zero(value):
            raise self.cell.failure("a root is taken of a negative value")
        root = self.values.root(value)
        for generator in sorted(generators(root)) if self.is_real else ():
            if isinstance(generator, Root) and not depths_in(generator.radicand):
                self.values.provide(generator.radicand)
        return root

    def _power(self, base: Exact, exponent: Exact) -> Exact:
        if base in (1, -1) and not self.cell.fraction(form := self.values.linear(exponent)):
            return base if self.cell.fraction(form.over(2)) else 1
        exponent = self.values.settled(exponent)
        if is_rational(exponent) and exponent.denominator == 4:
            return self._power(self._root(base), 2 * exponent)
        if not is_rational(exponent) or (halves := whole(2 * exponent)) is None:
            return self.values.to_power(base, exponent)
        base = self._root(base) if halves % 2 else base
        times = halves if halves % 2 else halves // 2
        return raised(self.values.reciprocal(base), -times) if times < 0 else raised(base, times)


def constant_value(expression: Expression, point: Mapping[str, Rational] | None = None) -> Exact:
    """Works out an expression in which every name has a number."""
    scope = Scope((), (), {name: Number(x) for name, x in (point or {}).items()})
    return Evaluation(Sums(Values(())), scope, {}, False).scalar(expression)(())
