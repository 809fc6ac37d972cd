"""What the expressions of a certificate mean if it has names: roots stay opaque, and powers may hold the counts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import factored, is_rational, sign, whole
from symtruss.algebra.opaque import as_opaque, named
from symtruss.algebra.rational_function import variable
from symtruss.algebra.roots import IMAGINARY_UNIT, root_generator
from symtruss.algebra.surd import Surd, power
from symtruss.checker.cell import Rejected
from symtruss.checker.chebyshev import ChebyshevValues
from symtruss.checker.evaluation import Evaluation
from symtruss.checker.form import constant
from symtruss.checker.powers import is_opaque
from symtruss.checker.sums import Value
from symtruss.checker.values import depths_in
from symtruss.language.expression import Call, Expression, Number

Names = Mapping[str, Expression]


class ChainEvaluation(Evaluation):
    values: ChebyshevValues

    def __init__(self, plain: Evaluation, names: Names) -> None:
        """A name stays one operation, so that what it stands for is not written out wherever it is used."""
        calls: Names = {name: Call("name", (Number(number),)) for number, name in enumerate(names)}
        super().__init__(plain.sums, replace(plain.scope, shorthands=calls), plain.counts, False)
        texts = list(names.values())
        self._definition = cache(lambda number: self.bound(texts[number]))
        self._known: dict[tuple[object, ...], Exact] = {}
        self._constant_root = cache(self._root_of_constant)

    def _combined(self, operator: str, operands: tuple[Expression, ...]) -> Expression:
        number = operands[0].value if operator == "name" and isinstance(operands[0], Number) else None
        if number is not None and not isinstance(self._definition(number), Number):
            return Call(operator, operands)
        return super()._combined(operator, operands)

    def _named(self, number: int) -> Exact:
        """Its definition may cut the ranges of the counts, so it is remembered for the part that is then left."""

        def key() -> tuple[object, ...]:
            return number, self.cell.extent(len(self.scope.variables))

        if key() not in self._known:
            value = named(as_opaque(self.exact(self._definition(number))(())), True)
            self._known[key()] = value
        return self._known[key()]

    def _applied(self, operator: str, *arguments: Exact) -> Value:
        if operator == "name":
            return self._named(whole(arguments[0]) or 0)
        if operator in ("chebyshevt", "chebyshevu"):
            return self._chebyshev(operator, *arguments)
        if operator not in ("inv", "sqrt", "^") and any(map(is_opaque, arguments)):
            raise Rejected(f"{operator} of a power, a root or a name is not covered")
        return super()._applied(operator, *arguments)

    def _root(self, value: Exact) -> Exact:
        return super()._root(value) if depths_in(value) else self._constant_root(value)

    def _root_of_constant(self, value: Exact) -> Exact:
        """A certificate may pass through complex numbers. Whatever is shown of a root holds for its negative too."""
        values = self.values
        if not is_opaque(value) and not isinstance(value, Surd) and sign(value) == -1:
            return as_opaque(IMAGINARY_UNIT * super()._root(-value))
        if not is_opaque(value) or (values.is_real(value) and sign(value) == 1):
            return as_opaque(super()._root(value))
        scale, factors = factored(as_opaque(value))
        inside: Exact = sign(scale) or 0
        outside = as_opaque(super()._root(scale * inside))
        for factor, exponent in factors:
            pairs = exponent // 2 if values.side(factor) == 1 else 0
            outside, inside = outside * power(factor, pairs), inside * power(factor, exponent - 2 * pairs)
        return outside * variable(root_generator(inside))

    def _power(self, base: Exact, exponent: Exact) -> Exact:
        if is_rational(exponent) or base in (1, -1):
            return super()._power(base, exponent)
        return self.values.raised(base, self.values.linear(exponent))

    def _chebyshev(self, kind: str, degree: Exact, t: Exact) -> Exact:
        """Uses T(e) = U(e) - t U(e - 1)."""
        exponent, t = self.values.linear(degree), as_opaque(t)
        if self.cell.fraction(exponent) or depths_in(t):
            raise Rejected("a Chebyshev polynomial needs a whole degree, and the same argument at all counts")
        value = self.values.second_kind(exponent, t)
        return value if kind == "chebyshevu" else value - t * self.values.second_kind(exponent - constant(1), t)
