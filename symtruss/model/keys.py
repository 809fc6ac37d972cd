"""The keys of loads and results. Each kind declares its own once, for files and Python families alike."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields
from enum import Enum, auto
from typing import Any, ClassVar, TypeVar

from symtruss.errors import InputError, unknown
from symtruss.model.limits import SPACE_FRAMES, outside, refuse_outside


class Shape(Enum):
    NODE = auto()
    ENDS = auto()  # the two nodes of a member
    MASSES = auto()  # rules of nodes in a file, a list of nodes in Python
    VECTOR = auto()
    DIRECTIONS = auto()  # one vector, or a list of them
    VECTORS = auto()  # the same, and any may be zero
    PAIR = auto()  # of scalars
    SCALAR = auto()
    WORD = auto()


@dataclass(frozen=True)
class Key:
    attribute: str
    shape: Shape
    required: bool
    scales: bool  # whether it grows with its load


def key(shape: Shape, name: str | None = None, optional: bool = False, scales: bool = False) -> Any:
    """A field that users give, under the field's own name or another. Nodes arrive as their numbers."""
    return field(default=None if optional else MISSING, metadata={"shape": shape, "name": name, "scales": scales})


@dataclass(frozen=True)
class Keyed:
    """A kind of load or result."""

    marks: ClassVar[tuple[str, ...]]  # the keys by which it is recognised

    @classmethod
    def accepts(cls, given: Mapping[str, Any]) -> bool:
        return any(mark in given for mark in cls.marks)

    @classmethod
    def check_keys(cls, given: Mapping[str, Any]) -> None:
        """Raises InputError if keys that are each allowed do not go together."""


Kind = TypeVar("Kind", bound=Keyed)


_KEYS: dict[type, dict[str, Key]] = {}


def keys_of(kind: type[Keyed]) -> dict[str, Key]:
    if kind not in _KEYS:
        given = (each for each in fields(kind) if "shape" in each.metadata)
        _KEYS[kind] = {
            x.metadata["name"] or x.name: Key(x.name, x.metadata["shape"], x.default is MISSING, x.metadata["scales"])
            for x in given
        }
    return _KEYS[kind]


def kind_for(given: Mapping[str, Any], kinds: Iterable[type[Kind]], what: str) -> type[Kind]:
    """The kind that these keys describe, once they are found to suit it."""
    kinds = list(kinds)
    require_keys(given, dict.fromkeys(name for kind in kinds for name in keys_of(kind)))
    marks = list(dict.fromkeys(mark for kind in kinds for mark in kind.marks))
    suitable = [kind for kind in kinds if kind.accepts(given)]
    for kind in kinds if not suitable else ():
        if any(mark in given for mark in kind.marks):
            kind.check_keys(given)
    if len(suitable) != 1:
        raise InputError(f"a {what} takes exactly one of: {', '.join(marks)}")
    keys = keys_of(suitable[0])
    require_keys(given, keys, [name for name, each in keys.items() if each.required])
    suitable[0].check_keys(given)
    return suitable[0]


def refuse_spatial(kind: type[Keyed], given: Mapping[str, Any]) -> None:
    for name in given.keys() & {"moment", "rotation", "curvature"}:
        if keys_of(kind)[name].shape is Shape.SCALAR and isinstance(given[name], list | tuple):
            raise outside(SPACE_FRAMES, f", so '{name}' is one value, about z")


def require_keys(given: Collection[str], allowed: Collection[str], required: Iterable[str] = ()) -> None:
    for name in given:
        if name not in allowed:
            refuse_outside(name)
            raise unknown("key", name, allowed)
    if missing := [name for name in required if name not in given]:
        raise InputError(f"the key '{missing[0]}' is missing")
