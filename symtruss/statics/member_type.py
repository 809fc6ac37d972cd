"""Members of one section that run alike, and so share their column, length and flexibility."""

from functools import cached_property, lru_cache
from math import gcd
from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.algebra.rewriting import with_opaque_lengths
from symtruss.algebra.surd import divide
from symtruss.model.structure import Point, Section, square
from symtruss.statics.lengths import length_of

MOST_REMEMBERED = 2000


class MemberType:
    def __init__(self, section: Section, units: Point, offset: Point) -> None:
        self.section = section
        self.span = tuple(unit * x for unit, x in zip(units, offset))
        # The span is this many times the direction that stands in the column.
        whole = [x for x in offset if type(x) is int]
        self.steps = gcd(*whole) if len(whole) == len(offset) else 1
        direction = offset if self.steps == 1 else [x // self.steps for x in whole]
        self.entries = [(axis, x, -x) for axis, x in enumerate(direction) if x]  # at the start and at the end

    @cached_property
    def squared_length(self) -> Exact:
        return square(self.span)

    @cached_property
    def length(self) -> Exact:
        return length_of(self.span)

    def flexibility(self, length: Exact) -> Exact:
        """With the length in its usual form or another."""
        return (
            self._usual_flexibility
            if length is self.__dict__.get("length")
            else _axial(length, self.steps, self.section.axial)
        )

    @cached_property
    def _usual_flexibility(self) -> Exact:
        return _axial(self.length, self.steps, self.section.axial)


def member_types_for(units: Point, keys: list[tuple[Any, ...]]) -> list[MemberType]:
    """For keys (section, *offset). The structures of a family share their member types, so each is worked out once."""
    known = _remembered(units)
    if len(known) > MOST_REMEMBERED:
        known.clear()
    return [known.get(key) or known.setdefault(key, MemberType(key[0], units, key[1:])) for key in keys]


@lru_cache(maxsize=16)
def _remembered(units: Point) -> dict[tuple[Any, ...], MemberType]:
    return {}


@lru_cache(maxsize=4096)
def _axial(length: Exact, steps: int, stiffness: Exact | None) -> Exact:
    return (
        0 if stiffness is None else divide(length * length * length, with_opaque_lengths(stiffness) * (steps * steps))
    )
