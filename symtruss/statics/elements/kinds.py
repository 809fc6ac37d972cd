"""Lists the kinds of member, and finds the element of each member of a structure."""

from collections.abc import Sequence
from functools import lru_cache
from operator import sub

from symtruss.algebra.exact import Exact
from symtruss.model.structure import Member, Point, Section
from symtruss.statics.elements.bar import Bar
from symtruss.statics.elements.beam import Beam
from symtruss.statics.elements.shear_beam import ShearBeam
from symtruss.statics.elements.varying import VaryingBar, VaryingBeam
from symtruss.statics.grid import Grid

# A section gets the first that suits it, so special kinds go in front.
KINDS: list[type[Bar]] = [VaryingBeam, VaryingBar, ShearBeam, Beam, Bar]
MOST_REMEMBERED = 2000
_Key = tuple[Section, *tuple[Exact, ...]]  # a section, and a span in the units of the grid


def member_types_of(members: Sequence[Member], grid: Grid) -> tuple[list[Bar], list[int]]:
    """Gives one element for each member type, in the order of first use, and the number of each member's type."""
    starts, ends, sections, *_ = zip(*members)
    # Whole columns of numbers at a time, which keeps these loops out of the interpreter.
    offsets = [map(sub, map(axis.__getitem__, ends), map(axis.__getitem__, starts)) for axis in grid.axes]
    keys: list[_Key] = list(zip(sections, *offsets))
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    known = _remembered(grid.units)
    if len(known) > MOST_REMEMBERED:
        known.clear()
    elements = [known.get(key) or known.setdefault(key, _element(key[0], grid.units, key[1:])) for key in numbers]
    return elements, list(map(numbers.__getitem__, keys))


def _element(section: Section, units: Point, offset: Point) -> Bar:
    kind = next(kind for kind in KINDS if kind.suits(section))
    return kind(section, units, offset)


@lru_cache(maxsize=16)
def _remembered(units: Point) -> dict[_Key, Bar]:
    """The structures of a family share their member types, so each is worked out once."""
    return {}
