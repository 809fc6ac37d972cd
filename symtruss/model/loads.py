"""Lists the kinds of load. Each adds itself to the loading of a structure."""

from dataclasses import dataclass, replace
from typing import Self

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.model.builder import Builder
from symtruss.model.distance import varies
from symtruss.model.keys import Given, Keyed, Shape, key, keys_of, kind_for
from symtruss.model.limits import SPACE_FRAMES, outside
from symtruss.model.rows import place_in_row
from symtruss.model.spreads import loaded_row, mean_of, spreads_along
from symtruss.model.structure import Concentrated, Point, Spread, dot, square

_Size = Exact | None | tuple["_Size", ...]
AXES_OF_A_LOAD = ("global", "projected", "member", "local")  # the last two are the same
ALONG_A_MEMBER = ("distributed", "strain", "curvature")  # the keys whose values may use the `distance`
DEFORMATIONS = ("strain", "elongation", "curvature")


@dataclass(frozen=True)
class Load(Keyed):
    """A load is one entry of a named load, with its nodes as numbers. Each kind is a subclass."""

    def add_to(self, builder: Builder) -> None:
        """Adds it to the builder's loading. Raises InputError if the structure cannot take it."""
        raise NotImplementedError

    def times(self, factor: Exact) -> Self:
        """Gives the same load, larger by a factor."""

        def scaled(value: _Size) -> _Size:
            return tuple(map(scaled, value)) if isinstance(value, tuple) else value and value * factor

        names = (each.attribute for each in keys_of(type(self)).values() if each.scales)
        return replace(self, **{name: scaled(getattr(self, name)) for name in names})


@dataclass(frozen=True)
class NodalLoad(Load):
    """This is a force or a moment on a node, or a movement of the ground under its supports."""

    marks = ("node",)
    node: int = key(Shape.NODE)
    force: Point | None = key(Shape.VECTOR, optional=True, scales=True)
    moment: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    displacement: Point | None = key(Shape.VECTOR, optional=True, scales=True)
    rotation: Exact | None = key(Shape.SCALAR, optional=True, scales=True)

    @classmethod
    def check_keys(cls, given: Given) -> None:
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
    def check_keys(cls, given: Given) -> None:
        if not any(kind.accepts(given) for kind in LOADS):
            effects = "'distributed', 'force', 'moment', 'strain', 'elongation' or 'curvature'"
            raise InputError(f"a load on a bar needs {effects}")
        if given.get("axes", "global") not in AXES_OF_A_LOAD:
            # No nearest word is offered: it may be the other choice, and so another load.
            raise InputError(
                f'unknown axes \'{given["axes"]}\'; they are "global", "projected", or the member\'s own, "member"'
            )
        if given.get("axes") == "projected" and "distributed" not in given:
            raise InputError('axes = "projected" is for a distributed load; a force has no length to project')

    def _in_global_axes(self, builder: Builder, vector: Point, axes: str | None) -> Point:
        if axes in (None, "global"):
            return vector
        span, length = builder.span(*self.bar), builder.length(*self.bar)
        if axes == "projected":
            if builder.dimension == 2:
                builder.places.projections |= dict.fromkeys(x for q, x in zip(vector[::-1], span) if q)
            widths = (sqrt(square(span) - x * x) if q else 0 for q, x in zip(vector, span))
            return tuple(divide(q * width, length) for q, width in zip(vector, widths))
        if builder.dimension == 3 and any(vector[1:]):
            raise InputError("a bar in space has no y and z axes of its own; give the load in global axes")
        across = (0, 0, 0) if builder.dimension == 3 else (-span[1], span[0])
        return tuple(divide(vector[0] * x + vector[1] * y, length) for x, y in zip(span, across))


@dataclass(frozen=True)
class DistributedLoad(_OnMember):
    """This acts per unit of length, on a member or a straight row of them."""

    distributed: tuple[Point, ...] = key(Shape.VECTORS, scales=True)  # uniform, or at its start and at its end
    between: Point | None = key(Shape.PAIR, optional=True)
    axes: str | None = key(Shape.WORD, optional=True)
    distance: str | None = key(Shape.WORD, optional=True)

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "bar" in given and "distributed" in given

    def add_to(self, builder: Builder) -> None:
        if len(self.distributed) > 2:
            raise InputError("'distributed' takes one vector, or one for its start and one for its end")
        vectors = [self._in_global_axes(builder, each, self.axes) for each in dict.fromkeys(self.distributed)]
        if any(varies(x) for each in vectors for x in each):
            if len(self.distributed) > 1:
                raise InputError("a load that depends on the distance takes one vector")
        elif len(vectors) == 1 and self.between is None:
            for ends in loaded_row(builder, self.bar):
                _add_vector(builder.loading.distributed, builder.member(*ends), vectors[0])
            return
        for member, spread in spreads_along(builder, self.bar, self.between, vectors):
            builder.loading.inside.setdefault(member, []).append(spread)


@dataclass(frozen=True)
class PointLoad(_OnMember):
    """This is a force or a couple at a distance along a member, or a straight row of them."""

    at: Exact = key(Shape.SCALAR)
    force: Point | None = key(Shape.VECTOR, optional=True, scales=True)
    moment: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    axes: str | None = key(Shape.WORD, optional=True)

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return "bar" in given and ("force" in given or "moment" in given) and "distributed" not in given

    def add_to(self, builder: Builder) -> None:
        if self.moment is not None and builder.dimension == 3:
            raise outside(SPACE_FRAMES, ", so a bar in space takes no moment")
        ends, at = place_in_row(builder, self.bar, self.at, jumps=self.moment is not None)
        force = self._in_global_axes(builder, self.force or (0,) * builder.dimension, self.axes)
        member = builder.member(*ends)
        at = at if builder.members[member].start == ends[0] else builder.length(*ends) - at
        builder.loading.inside.setdefault(member, []).append(Concentrated(at, force, self.moment or 0))


@dataclass(frozen=True)
class ImposedDeformation(_OnMember):
    """This is what the member would do if it were free."""

    strain: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    elongation: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    curvature: Exact | None = key(Shape.SCALAR, optional=True, scales=True)
    between: Point | None = key(Shape.PAIR, optional=True)
    distance: str | None = key(Shape.WORD, optional=True)

    @classmethod
    def accepts(cls, given: Given) -> bool:
        return (
            "bar" in given
            and bool(given.keys() & DEFORMATIONS)
            and not given.keys() & {"distributed", "force", "moment"}
        )

    @classmethod
    def check_keys(cls, given: Given) -> None:
        super().check_keys(given)
        if "elongation" in given and given.keys() & {"between", "distance"}:
            raise InputError("an 'elongation' is that of a whole member; with 'between' or 'distance', give a 'strain'")

    def add_to(self, builder: Builder) -> None:
        loading, free = builder.loading, (self.strain or 0, self.curvature or 0)
        if self.elongation is not None:
            _add(loading.elongations, builder.member(*self.bar), self.elongation)
        if self.between is None and not any(map(varies, free)):
            for ends in loaded_row(builder, self.bar):
                way = self._way(builder, number := builder.member(*ends))
                if self.strain is not None:
                    _add(loading.strains, number, self.strain)
                if self.curvature is not None:
                    _add(loading.curvatures, number, self.curvature * way)
            return
        for number, (between, pairs) in spreads_along(builder, self.bar, self.between, [free]):
            way, length = self._way(builder, number), builder.length(*builder.members[number][:2])
            spread = Spread(between, tuple((strain, curvature * way) for strain, curvature in pairs))
            loading.uneven.setdefault(number, []).append(spread)
            if self.strain is not None:
                mean = mean_of([strain for strain, _ in pairs])
                _add(loading.strains, number, divide(mean * (between[1] - between[0]), length))

    def _way(self, builder: Builder, number: int) -> int:
        """Gives 1 if a member that it acts on runs as the load does, and otherwise -1. Refuses to bend a bar."""
        member = builder.members[number]
        if self.curvature is not None and not member.section.is_beam:
            raise InputError("a pin-jointed bar takes no curvature; give it 'bending'")
        if {*member[:2]} == {*self.bar}:
            return 1 if member.start == self.bar[0] else -1
        return 1 if sign(dot(builder.span(*member[:2]), builder.span(*self.bar))) == 1 else -1


LOADS: tuple[type[Load], ...] = (NodalLoad, DistributedLoad, PointLoad, ImposedDeformation)


def load_kind(given: Given, on_group: bool) -> type[Load]:
    """Gives the kind of load that these keys describe. Raises InputError if there is none."""
    if on_group and given.keys() & {"bar", "node"}:
        raise InputError("a load takes exactly one of: node, bar, group")
    return kind_for({**given, "bar": None} if on_group else given, LOADS, "load")


def _add(values: dict[int, Exact], place: int, value: Exact) -> None:
    values[place] = values.get(place, 0) + value


def _add_vector(vectors: dict[int, Point], place: int, vector: Point) -> None:
    vectors[place] = tuple(x + y for x, y in zip(vectors[place], vector)) if place in vectors else vector
