"""Signs that depend on the symbols: each is read at one set of trial values, and kept as a condition."""

from collections.abc import Iterator, Mapping

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Symbol
from symtruss.algebra.inspection import enclose, factored, generators, is_rational, sign, symbols_in
from symtruss.algebra.kinks import inside_absolute_value
from symtruss.algebra.opaque import as_opaque, as_radicals, replace_generators
from symtruss.algebra.polynomials import coefficients_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.signs import sign_from
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.model.places import Places

BITS = 2000


class Undecided(InputError):
    """The question has no answer in symbols, though it may have one at given values."""


class Assumptions:
    """Whatever is concluded from `sign` holds for all values of the symbols that meet the `conditions`."""

    def __init__(self, trial: Mapping[str, Exact]) -> None:
        self.trial = trial
        self._positive: dict[Exact, None] = {}

    def sign(self, value: Exact) -> int:
        """Returns the sign at the trial values, and assumes it of each factor whose sign is not evident."""
        scale, factors = factored(as_opaque(as_radicals(value)))
        found = sign(scale) or 0
        for factor, exponent in factors:
            side = self.sign_at_trial(factor)
            if not side and symbols_in(factor) and as_radicals(factor):
                self._positive[factor] = None  # so that other trial values are tried
                raise Undecided("two of its values are too close to rank")
            if side and exponent % 2 and not _keeps_its_sign(factor):
                self._positive[side * factor] = None
            found *= side ** abs(exponent)
        return found

    def sign_at_trial(self, value: Exact) -> int:
        """Returns the sign at the trial values, and assumes nothing."""
        ball = enclose(value, self.trial, BITS)
        if not ball.is_finite():
            raise Undecided("it is not real throughout")
        return 1 if ball > 0 else -1 if ball < 0 else 0

    def without_absolute_values(self, value: Exact, at: Mapping[str, Exact]) -> Exact:
        """Replaces each |u| by u or -u, as the sign of u is with these symbols set."""

        def plain(generator: Generator) -> Exact | None:
            inner = inside_absolute_value(generator)
            return None if inner is None else inner * self.sign(substituted(inner, at))

        return as_radicals(replace_generators(as_opaque(value), plain))

    def conditions(self) -> list[Exact]:
        """Returns what must be positive, without what follows from the rest."""
        kept = list(self._positive)
        for each in self._positive:
            others = [x for x in kept if x != each]
            shifted = (substituted(each, {name: value}) for x in others for name, value, _ in ways_to_meet(x))
            if Places(dict.fromkeys(others)).side(each) == 1 or any(sign(as_radicals(x)) == 1 for x in shifted):
                kept = others
        return kept


def ways_to_meet(condition: Exact) -> Iterator[tuple[str, Exact, Exact]]:
    """Yields a symbol, a value for it that meets the condition evidently, and the way back from that value.

    L > d is met by d + L for any positive new L, which is the old L - d; and d < 6 is met by 6/(1 + d).
    """
    for name in sorted(symbols_in(condition)):
        x = symbol(name)
        weights = coefficients_in(Symbol(name), condition)
        if len(weights) != 2 or not is_rational(weights[1]) or name in symbols_in(weights[0]):
            continue
        bound = as_radicals(divide(-weights[0], weights[1]))
        if sign(bound) == 1 and weights[1] > 0:
            yield name, bound + x, x - bound
        elif sign(bound) == 1 and not symbols_in(bound):
            yield name, divide(bound, 1 + x), divide(bound - x, x)


def is_never_positive(value: Exact) -> bool:
    """Tells whether that is evident, factor by factor."""
    return sign(value) == 0 or sign_from(value, {}, weakly=True) == -1


def _keeps_its_sign(polynomial: Exact) -> bool:
    """Tells whether its sign is evident, or it is a quadratic without real roots in one of its symbols."""
    if sign(as_radicals(polynomial)) is not None:
        return True
    if not all(isinstance(g, Symbol) for g in generators(polynomial)):
        return False
    weights = coefficients_in(min(generators(polynomial)), polynomial)
    return len(weights) == 3 and sign(weights[1] * weights[1] - 4 * weights[0] * weights[2]) == -1
