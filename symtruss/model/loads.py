"""The kinds of load. Each adds itself to the loading of a structure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from symtruss.algebra.exact import Exact
from symtruss.errors import InputError
from symtruss.model.keys import Keyed, Shape, key
from symtruss.model.structure import Point

if TYPE_CHECKING:
    from symtruss.model.builder import Builder


@dataclass(frozen=True)
class Load(Keyed):
    def add_to(self, builder: Builder) -> None:
        raise NotImplementedError


@dataclass(frozen=True)
class NodalLoad(Load):
    marks = ("node",)
    node: int = key(Shape.NODE)
    force: Point | None = key(Shape.VECTOR, optional=True)
    moment: Exact | None = key(Shape.SCALAR, optional=True)

    @classmethod
    def check_keys(cls, given: Mapping[str, Any]) -> None:
        if "force" not in given and "moment" not in given:
            raise InputError("a load on a node needs 'force' or 'moment'")

    def add_to(self, builder: Builder) -> None:
        if self.force is not None:
            _add(builder.loading.forces, self.node, self.force)
        if self.moment is not None:
            builder.loading.moments[self.node] = builder.loading.moments.get(self.node, 0) + self.moment


@dataclass(frozen=True)
class DistributedLoad(Load):
    """Uniform, per unit of the member's length, in global axes."""

    marks = ("bar",)
    bar: tuple[int, int] = key(Shape.ENDS)
    distributed: Point = key(Shape.VECTOR)

    def add_to(self, builder: Builder) -> None:
        _add(builder.loading.distributed, builder.member(*self.bar), self.distributed)


LOADS: tuple[type[Load], ...] = (NodalLoad, DistributedLoad)


def _add(vectors: dict[int, Point], place: int, vector: Point) -> None:
    vectors[place] = tuple(x + y for x, y in zip(vectors[place], vector)) if place in vectors else vector
