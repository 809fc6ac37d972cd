"""Shadows: exact values modulo a prime, at unrelated values of their symbols.

They find the shape of a law quickly, however many symbols it holds. The law itself is then fitted and tested exactly.
"""

from functools import cache
from hashlib import sha256

from flint import fmpq, nmod

from symtruss.algebra.combination import Blend
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.rational_function import RationalFunction
from symtruss.sequences.branch import PRIME


class Shadows:
    def __init__(self) -> None:
        self._of_shapes: dict[tuple[str, str], fmpq] = {}
        self._of_factors: dict[int, tuple[list[int], tuple[Exact, ...]]] = {}  # kept alive, so that the id is theirs
        self._known: dict[Exact, int] = {}

    def __call__(self, value: Exact | Blend) -> int:
        """Takes no Surd."""
        if type(value) is int:
            return value % PRIME
        if isinstance(value, Blend):
            if (kept := self._of_factors.get(id(value.factors))) is None:
                kept = self._of_factors[id(value.factors)] = list(map(self, value.factors)), value.factors
            return sum([x * (y if type(y) is int else self(y)) for x, y in zip(kept[0], value.weights) if y]) % PRIME
        if type(value) is fmpq:
            return int(nmod(value, PRIME))
        if (shadow := self._known.get(value)) is None:
            number = self._of_shape(value) * value.scale if isinstance(value, RationalFunction) else as_fraction(value)
            shadow = self._known[value] = int(number.p % PRIME) * pow(int(number.q), -1, PRIME) % PRIME
        return shadow

    def _of_shape(self, value: RationalFunction) -> fmpq:
        if value.shape not in self._of_shapes:
            point = list(map(_unrelated, value.ring.generators))
            self._of_shapes[value.shape] = value.numerator(*point) / value.denominator(*point)
        return self._of_shapes[value.shape]


@cache
def _unrelated(generator: Generator) -> fmpq:
    return fmpq(1 + int(sha256(generator.name.encode()).hexdigest()[:14], 16))
