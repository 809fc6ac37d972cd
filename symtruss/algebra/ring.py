"""Named generators, and the python-flint polynomial rings that they span."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import sha256
from typing import Any, Literal, TypeAlias

from flint import fmpq_mpoly_ctx

# An int, an fmpq, a RationalFunction or a Surd. They mix freely under + - * and every result takes the
# simplest of these types, which a static union cannot express. Divide with `divide`: int / int is a float.
Exact: TypeAlias = Any

Kind: TypeAlias = Literal["symbol", "pi", "tan", "cos", "root", "power"]

LONGEST_NAME = 2000


@dataclass(frozen=True, order=True)
class Generator:
    """A quantity that polynomials treat as a variable. Its name alone identifies it.

    `argument` is the angle of a tan or cos, the radicand of a root, or (base, exponent) of a power.
    """

    name: str
    kind: Kind = field(default="symbol", compare=False)
    argument: Any = field(default=None, compare=False)


class Ring:
    """Polynomials over the rationals. Generators are sorted, so leading terms agree between rings."""

    def __init__(self, generators: tuple[Generator, ...]) -> None:
        self.generators = generators
        names = tuple(map(_short_name, generators))
        self.context: Any = fmpq_mpoly_ctx.get(names, "lex")
        self.is_plain = all(g.kind == "symbol" for g in generators)
        self.one = self.context.constant(1)


def _short_name(generator: Generator) -> str:
    """Printing a polynomial repeats each name in each term, which the name of a huge root would not survive."""
    name = generator.name.encode("ascii", "backslashreplace")
    return name.decode() if len(name) <= LONGEST_NAME else "g" + sha256(name).hexdigest()


@lru_cache(maxsize=4096)
def ring_of(generators: frozenset[Generator]) -> Ring:
    return Ring(tuple(sorted(generators)))


@lru_cache(maxsize=4096)
def joined(first: Ring, second: Ring) -> Ring:
    return ring_of(frozenset(first.generators + second.generators))
