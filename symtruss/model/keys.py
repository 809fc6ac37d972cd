"""Describes the keys of loads and results. Each kind declares its own once, for files and Python families alike."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields
from enum import Enum, auto
from typing import Any, ClassVar, TypeVar

from symtruss.errors import InputError, unknown
from symtruss.model.limits import SPACE_FRAMES, outside, refuse_outside

Given = Mapping[str, object]  # the keys of one load or result, as a user wrote them


class Shape(Enum):
    """A shape says what sort of value a key takes."""

    NODE = auto()
    ENDS = auto()  # the two nodes of a member
    MASSES = auto()  # rules of nodes in a file, a list of nodes in Python
    VECTOR = auto()
    DIRECTIONS = auto()  # one vector, or a list of them
    VECTORS = auto()  # the same, and any may be zero
    PAIR = auto()  # of scalars
    SCALAR = auto()
    OF_MEMBER = auto()  # an expression in each member's force, length and stiffness
    WORD = auto()


@dataclass(frozen=True)
class Key:
    """A key is one field of a load or result that users give."""

    attribute: str
    shape: Shape
    required: bool
    scales: bool  # whether it grows with its load


def key(shape: Shape, name: str | None = None, optional: bool = False, scales: bool = False) -> Any:
    """Declares a field that users give, under the field's own name or another. Nodes arrive as their numbers."""
    return field(default=None if optional else MISSING, metadata={"shape": shape, "name": name, "scales": scales})


@dataclass(frozen=True)
class Keyed:
    """This is a kind of load or result."""

    marks: ClassVar[tuple[str, ...]]  # the keys by which it is recognised

    @classmethod
    def accepts(cls, given: Given) -> bool:
        """Tells whether these keys describe this kind."""
        return any(mark in given for mark in cls.marks)

    @classmethod
    def check_keys(cls, given: Given) -> None:
        """Raises InputError if keys that are each allowed do not go together."""


Kind = TypeVar("Kind", bound=Keyed)


_KEYS: dict[type, dict[str, Key]] = {}


def keys_of(kind: type[Keyed]) -> dict[str, Key]:
    """Gives the keys of a kind, by the names that users write."""
    if kind not in _KEYS:
        given = (each for each in fields(kind) if "shape" in each.metadata)
        _KEYS[kind] = {
            x.metadata["name"] or x.name: Key(x.name, x.metadata["shape"], x.default is MISSING, x.metadata["scales"])
            for x in given
        }
    return _KEYS[kind]


def kind_for(given: Given, kinds: Iterable[type[Kind]], what: str) -> type[Kind]:
    """Gives the kind that these keys describe. Raises InputError unless they suit exactly one."""
    kinds = list(kinds)
    require_keys(given, dict.fromkeys(name for kind in kinds for name in keys_of(kind)))
    marks = list(dict.fromkeys(mark for kind in kinds for mark in kind.marks))
    suitable = [kind for kind in kinds if kind.accepts(given)]
    if not suitable:  # a kind that it resembles can say better what is wrong
        for kind in kinds:
            if any(mark in given for mark in kind.marks):
                kind.check_keys(given)
    if len(suitable) != 1:
        raise InputError(f"a {what} takes exactly one of: {', '.join(marks)}")
    keys = keys_of(suitable[0])
    require_keys(given, keys, [name for name, each in keys.items() if each.required])
    suitable[0].check_keys(given)
    return suitable[0]


def refuse_spatial(kind: type[Keyed], given: Given) -> None:
    """Raises InputError for a vector where a plane frame has one value about z."""
    for name in given.keys() & {"moment", "rotation", "curvature"}:
        if keys_of(kind)[name].shape is Shape.SCALAR and isinstance(given[name], list | tuple):
            raise outside(SPACE_FRAMES, f", so '{name}' is one value, about z")


def require_keys(given: Collection[str], allowed: Collection[str], required: Iterable[str] = ()) -> None:
    """Raises InputError for a key that is not allowed, or a required one that is missing."""
    for name in given:
        if name not in allowed:
            refuse_outside(name)
            raise unknown("key", name, allowed)
    if missing := [name for name in required if name not in given]:
        raise InputError(f"the key '{missing[0]}' is missing")
