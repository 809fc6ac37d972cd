"""What every class of sequences shares: a run of terms in, a closed form with its spare terms out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import fmpq, nmod

from symtruss.algebra.exact import Exact

# Hopeless fits are thrown out modulo a prime first, where numbers cannot swell.
PRIME = 2**62 - 57
Terms = Sequence[tuple[int, fmpq]]  # counts in rising order, with their values


@dataclass(frozen=True)
class Branch:
    """A closed form that matches the last `covered` terms, `spare` more than it took to fix it."""

    form: Exact
    covered: int
    spare: int


def residues(values: Sequence[fmpq]) -> list[nmod] | None:
    if any(value.q % PRIME == 0 for value in values):
        return None
    return [nmod(value.p, PRIME) / nmod(value.q, PRIME) for value in values]


def matching_tail(terms: Terms, matches: Callable[[int, fmpq], bool]) -> int:
    return next((k for k, term in enumerate(reversed(terms)) if not matches(*term)), len(terms))


def evenly_spaced(terms: Terms) -> tuple[Terms, int]:
    """The longest tail whose counts have one step, and that step."""
    if len(terms) < 2:
        return terms, 1
    step = terms[-1][0] - terms[-2][0]
    first = len(terms) - 2
    while first and terms[first][0] - terms[first - 1][0] == step:
        first -= 1
    return terms[first:], step
