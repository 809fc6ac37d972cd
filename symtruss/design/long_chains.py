"""This module finds how the formula of a chain behaves as a count grows.

Its powers die away, and a rational function is left.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from symtruss.algebra.decays import decays_in
from symtruss.algebra.division import long_division
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import fundamentals_in
from symtruss.algebra.generators import Generator, Named, Power, Symbol
from symtruss.algebra.inspection import sign, symbols_under
from symtruss.algebra.opaque import as_radicals, named, replace_generators
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.rewriting import substituted, unnamed
from symtruss.algebra.surd import divide
from symtruss.chains.forms.half_infinite import far_from_the_ends
from symtruss.chains.forms.shortest import shortest_form
from symtruss.chains.powers import combined, powers_for
from symtruss.errors import NoClosedFormError
from symtruss.notation.roots import Roots
from symtruss.notation.tree import INFINITY, ZERO, Name, Node, add, call, multiply, number, raised


class Behaviour(NamedTuple):
    """The behaviour at large counts is told by the leading term and the limit."""

    leading: Node
    limit: Node
    curve: Node  # all the terms that do not vanish
    first: Exact  # the leading coefficient


class LongChain:
    """This expands laws for large values of one count, and writes what it finds with the names of `roots`.

    The example has large values of all whole variables, and the trial has values of the symbols.
    """

    def __init__(self, count: str, example: Mapping[str, int], trial: Mapping[str, Exact], roots: Roots) -> None:
        self.count, self.example, self.roots = count, example, roots
        self.values = {**trial, **{name: n for name, n in example.items() if name != count}}

    def behaviour(self, form: Exact) -> Behaviour:
        """Expands one closed form. Raises NoClosedFormError if it dies away by several roots."""
        if fundamentals_in(form):  # what lasts of such a law is best written as it is
            lasting, dies_away = far_from_the_ends(form, self.count, self.values)
            if dies_away:
                return Behaviour(leading := self._as_it_is(lasting), ZERO, leading, 1)
            return self._expanded(lasting, 1, self._as_it_is)
        return self._expanded(*self._lasting(form), self._shortened)

    def _expanded(self, lasting: Exact, decay: Exact, written: Callable[[Exact], Node]) -> Behaviour:
        """Expands a rational function of the count, times a power that dies away or else 1."""
        denominator = denominator_of(lasting)
        above, below = self._coefficients(lasting * denominator), self._coefficients(denominator)
        if not above:
            return Behaviour(ZERO, ZERO, ZERO, 1)
        count, degree = Name(self.count), len(above) - len(below)
        if degree < 0 or decay != 1:
            first = divide(above[-1], below[-1])
            leading = multiply(written(first * decay), raised(count, degree))
            return Behaviour(leading, ZERO, leading, first)
        quotient = long_division(above, below).quotient[::-1]
        values = [ZERO if self._is_zero(x) else written(x) for x in quotient]
        terms = [multiply(value, raised(count, degree - k)) for k, value in enumerate(values)]
        side = sign(quotient[0])
        infinity = multiply(number(side) if side else call("sign", values[0]), INFINITY)
        return Behaviour(terms[0], infinity if degree else terms[0], add(*terms), quotient[0])

    def _lasting(self, form: Exact) -> tuple[Exact, Exact]:
        """Gives what is left when the powers have died away, and 1; or else the slowest term and its power."""

        def died(generator: Generator) -> Exact | None:
            if isinstance(generator, Named):
                return replace_generators(generator.value, died)
            return 0 if isinstance(generator, Power) and self.count in symbols_under(generator) else None

        if not self._is_zero(lasting := replace_generators(form, died)):
            return lasting, 1
        if len(decays_in(form)) > 1:
            raise NoClosedFormError("no leading term found: the result tends to 0, by the powers of several roots")
        powers = powers_for(form, self.example)
        above, below = powers.as_series(powers.separated(unnamed(form)))
        key = min((key for key, x in above.items() if not self._is_zero(x)), key=powers.order, default=1)
        return divide(above.get(key, 0), below[1]), combined(key)

    def _is_zero(self, value: Exact) -> bool:
        """Tests at unrelated values, since the roots can hide a zero in symbols."""
        return not as_radicals(substituted(value * denominator_of(value), self.values))

    def _coefficients(self, polynomial: Exact) -> list[Exact]:
        found = coefficients_in(Symbol(self.count), polynomial)
        while found and self._is_zero(found[-1]):
            found.pop()
        return found

    def _shortened(self, value: Exact) -> Node:
        return self._as_it_is(shortest_form(named(value), self.example, [self.example]))

    def _as_it_is(self, value: Exact) -> Node:
        return self.roots.spell(value, tuple(self.example))
