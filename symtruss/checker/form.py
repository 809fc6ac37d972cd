"""Linear forms in whole variables: the indices, the ends of ranges and the margins of conditions."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest

Number = int | Fraction
_remembered = lru_cache(maxsize=2**15)  # the same few forms meet again and again


class Form(tuple[Number, ...]):
    """The constant, and then the slope in each variable up to the last that occurs."""

    __slots__ = ()

    @_remembered
    def __add__(self, other: Form) -> Form:
        return form_of([x + y for x, y in zip_longest(self, other, fillvalue=0)])

    @_remembered
    def __sub__(self, other: Form) -> Form:
        return form_of([x - y for x, y in zip_longest(self, other, fillvalue=0)])

    @_remembered
    def times(self, factor: Number) -> Form:
        return self if factor == 1 else form_of([x * factor for x in self])

    @_remembered
    def over(self, divisor: Number) -> Form:
        return self.times(divisor if divisor in (1, -1) else 1 / Fraction(divisor))

    def plus(self, number: Number) -> Form:
        return form_of([self[0] + number, *self[1:]])

    @property
    def depth(self) -> int:
        """The number of its last variable; -1 for a constant."""
        return len(self) - 2

    @_remembered
    def at(self, value: Form) -> Form:
        """With this in place of its last variable."""
        return form_of(self[:-1]) + value.times(self[-1])


def form_of(numbers: Iterable[Number]) -> Form:
    terms = [x if x.denominator != 1 else x.numerator for x in numbers]
    while len(terms) > 1 and not terms[-1]:
        terms.pop()
    return Form(terms)


def constant(number: Number) -> Form:
    return form_of([number])


def variable(depth: int) -> Form:
    return Form([0] * (depth + 1) + [1])


ZERO = constant(0)
Row = tuple[Form, ...]  # the values of a rule's indices
