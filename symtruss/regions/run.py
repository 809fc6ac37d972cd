"""A run: the bars or supports that one rule makes along its long indices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Protocol

from symtruss.algebra.exact import Exact
from symtruss.language.scope import Resolved
from symtruss.model.problem import Problem

End = tuple[str, tuple[Resolved, ...]]  # the name of a node, and its indices
Limits = Mapping[str, tuple[frozenset[Exact], frozenset[Exact]]]  # of each index: the values around either end


@dataclass(frozen=True, eq=False)
class Run:
    place: str  # for messages
    group: str | None  # None for supports
    number: int  # of its rule, among those of its kind
    names: tuple[str, ...]  # of the rule's indices; one that is also a position is renamed
    unrolled: Mapping[str, int]
    limits: Limits  # of the long indices
    ends: tuple[End, ...]
    margins: frozenset[Exact] = frozenset()  # near whose zeros its law may change

    @property
    def indices(self) -> tuple[str, ...]:
        """The long ones."""
        return tuple(self.limits)

    def all_indices(self, long: Iterable[int]) -> tuple[int, ...]:
        """As a built member or support remembers them."""
        named = {**self.unrolled, **dict(zip(self.limits, long))}
        return tuple(named[name] for name in self.names)

    def long_indices(self, remembered: tuple[int, ...]) -> tuple[int, ...] | None:
        """The other way; None for a member of another run."""
        named = dict(zip(self.names, remembered))
        return tuple(named[name] for name in self.limits) if self.unrolled.items() <= named.items() else None


class Runs(Protocol):
    """Those of one problem."""

    problem: Problem

    @property
    def all(self) -> list[Run]: ...

    @property
    def position_limits(self) -> Limits: ...

    def passings(self) -> set[Exact]:
        """Margins in the counts and positions alone, at whose zeros one landmark passes another."""
