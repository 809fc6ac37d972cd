"""The kinds of load. Each adds itself to the loading of a structure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.errors import InputError, unknown
from symtruss.model.keys import Keyed, Shape, key, keys_of, kind_for
from symtruss.model.limits import SPACE_FRAMES, outside
from symtruss.model.structure import Concentrated, Point, Spread

if TYPE_CHECKING:
    from symtruss.model.builder import Builder

AXES_OF_A_LOAD = ("global", "member")
DEFORMATIONS = ("strain", "elongation", "curvature")


@dataclass(frozen=True)
class Load(Keyed):
    def add_to(self, builder: Builder) -> None:
        raise NotImplementedError

    def times(self, factor: Exact) -> Self:
        def scaled(value: Any) -> Any:
            return tuple(map(scaled, value)) if isinstance(value, tuple) else value and value * factor

        names = (each.attribute for each in keys_of(type(self)).values() if each.scales)
        return replace(self, **{name: scaled(getattr(self, name)) for name in names})


@dataclass(frozen=True)
class NodalLoad(Load):
    marks = ("node",)
    node: int = key(Shape.NODE)
    force: Point | None = key(Shape.VECTOR, optional=True, scales=True)
    moment: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    displacement: Point | None = key(Shape.VECTOR, optional=True, scales=True)
    rotation: Exact | None = key(Shape.SCALAR, optional=True, scales=True)

    @classmethod
    def check_keys(cls, given: Mapping[str, Any]) -> None:
        if len(given) == 1:
            raise InputError("a load on a node needs 'force' or 'moment', or else 'displacement' or 'rotation'")

    def add_to(self, builder: Builder) -> None:
        loading = builder.loading
        if self.force is not None:
            _add_vector(loading.forces, self.node, self.force)
        if self.moment is not None:
            _add(loading.moments, self.node, self.moment)
        if self.displacement is not None:
            _add_vector(loading.settlements, self.node, self.displacement)
        if self.rotation is not None:
            _add(loading.tilts, self.node, self.rotation)


@dataclass(frozen=True)
class _OnMember(Load):
    marks = ("bar",)
    bar: tuple[int, int] = key(Shape.ENDS)

    @classmethod
    def check_keys(cls, given: Mapping[str, Any]) -> None:
        if not any(kind.accepts(given) for kind in LOADS):
            effects = "'distributed', 'force', 'moment', 'strain', 'elongation' or 'curvature'"
            raise InputError(f"a load on a bar needs {effects}")
        if given.get("axes", "global") not in AXES_OF_A_LOAD:
            raise unknown("axes", given["axes"], AXES_OF_A_LOAD)

    def _in_global_axes(self, builder: Builder, vector: Point, axes: str | None) -> Point:
        if axes != "member":
            return vector
        span, length = builder.span(*self.bar), builder.length(*self.bar)
        if span[2:] and any(vector[1:]):
            raise InputError("a bar in space has no y and z axes of its own; give the load in global axes")
        across = (0, 0, 0) if span[2:] else (-span[1], span[0])
        return tuple(divide(vector[0] * x + vector[1] * y, length) for x, y in zip(span, across))


@dataclass(frozen=True)
class DistributedLoad(_OnMember):
    """Per unit of the member's length."""

    distributed: tuple[Point, ...] = key(Shape.VECTORS, scales=True)  # uniform, or at its start and at its end
    between: Point | None = key(Shape.PAIR, optional=True)
    axes: str | None = key(Shape.WORD, optional=True)

    @classmethod
    def accepts(cls, given: Mapping[str, Any]) -> bool:
        return "bar" in given and "distributed" in given

    def add_to(self, builder: Builder) -> None:
        if len(self.distributed) > 2:
            raise InputError("'distributed' takes one vector, or one for its start and one for its end")
        try:
            member = builder.member(*self.bar)
        except InputError as error:
            raise InputError(f"{error}; a load on several members takes 'for' or 'group'") from None
        first, last = (self._in_global_axes(builder, self.distributed[k], self.axes) for k in (0, -1))
        if first == last and self.between is None:
            return _add_vector(builder.loading.distributed, member, first)
        length = builder.length(*self.bar)
        start, end = self.between or (0, length)
        if self.between:
            for distance in self.between:
                builder.require_within(self.bar, distance)
            builder.require(end - start, "'between' must give the nearer distance first")
            builder.places.jumps |= dict.fromkeys([end - start] * (first != last))
        is_reversed = builder.members[member].start != self.bar[0]
        spread = (
            Spread((length - end, length - start), (last, first))
            if is_reversed
            else Spread((start, end), (first, last))
        )
        return builder.loading.inside.setdefault(member, []).extend([spread] * (start != end))


@dataclass(frozen=True)
class PointLoad(_OnMember):
    at: Exact = key(Shape.SCALAR)
    force: Point | None = key(Shape.VECTOR, optional=True, scales=True)
    moment: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    axes: str | None = key(Shape.WORD, optional=True)

    @classmethod
    def accepts(cls, given: Mapping[str, Any]) -> bool:
        return "bar" in given and ("force" in given or "moment" in given) and "distributed" not in given

    def add_to(self, builder: Builder) -> None:
        if self.moment is not None and builder.dimension == 3:
            raise outside(SPACE_FRAMES, ", so a bar in space takes no moment")
        ends, at = builder.located(self.bar, self.at, jumps=self.moment is not None)
        force = self._in_global_axes(builder, self.force or (0,) * builder.dimension, self.axes)
        member = builder.member(*ends)
        at = at if builder.members[member].start == ends[0] else builder.length(*ends) - at
        builder.loading.inside.setdefault(member, []).append(Concentrated(at, force, self.moment or 0))


@dataclass(frozen=True)
class ImposedDeformation(_OnMember):
    """What the member would do if it were free."""

    strain: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    elongation: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    curvature: Exact | None = key(Shape.SCALAR, optional=True, scales=True)

    @classmethod
    def accepts(cls, given: Mapping[str, Any]) -> bool:
        return (
            "bar" in given
            and bool(given.keys() & DEFORMATIONS)
            and not given.keys() & {"distributed", "force", "moment"}
        )

    def add_to(self, builder: Builder) -> None:
        loading, member = builder.loading, builder.members[number := builder.member(*self.bar)]
        if self.strain is not None:
            _add(loading.strains, number, self.strain)
        if self.elongation is not None:
            _add(loading.elongations, number, self.elongation)
        if self.curvature is not None:
            if not member.section.is_beam:
                raise InputError("a pin-jointed bar takes no curvature; give it 'bending'")
            _add(loading.curvatures, number, self.curvature * (1 if member.start == self.bar[0] else -1))


LOADS: tuple[type[Load], ...] = (NodalLoad, DistributedLoad, PointLoad, ImposedDeformation)


def load_kind(given: Mapping[str, Any], on_group: bool) -> type[Load]:
    if on_group and given.keys() & {"bar", "node"}:
        raise InputError("a load takes exactly one of: node, bar, group")
    return kind_for({**given, "bar": None} if on_group else given, LOADS, "load")


def _add(values: dict[int, Exact], place: int, value: Exact) -> None:
    values[place] = values.get(place, 0) + value


def _add_vector(vectors: dict[int, Point], place: int, vector: Point) -> None:
    vectors[place] = tuple(x + y for x, y in zip(vectors[place], vector)) if place in vectors else vector
