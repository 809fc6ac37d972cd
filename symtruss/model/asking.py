"""Asks a structure for a result, once it is clear that the structure has such a result."""

from dataclasses import replace
from itertools import combinations

from symtruss.errors import InputError, unknown
from symtruss.model.builder import Builder
from symtruss.model.results import (
    AxialForce,
    DisplacementAt,
    EndMoment,
    Extreme,
    Frequency,
    Greatest,
    Inside,
    Peak,
    Reaction,
    Result,
    Rotation,
)
from symtruss.model.rows import place_in_row
from symtruss.model.structure import dot, positive


def ask(builder: Builder, result: Result) -> None:
    """Makes this the builder's result, with a place along a row of members as one in a single member.

    Raises InputError if the result makes no sense for the structure.
    """
    if isinstance(result, Inside):
        ends, at = place_in_row(builder, result.ends, result.at, jumps=not isinstance(result, DisplacementAt))
        result = replace(result, ends=ends, at=at)
    _check(builder, result)
    builder.result = result


def _check(builder: Builder, result: Result) -> None:
    match result:
        case Rotation(node=node):
            if not any(node in member.rigid_ends() for member in builder.members):
                raise InputError(f"node {builder.label(node)} is a pin: only a rigid beam joint has a rotation")
        case Reaction(node=node):
            if all(support.node != node for support in builder.supports):
                raise InputError(f"node {builder.label(node)} has no support, so no reaction")
        case AxialForce(ends=ends):
            builder.member(*ends)
        case EndMoment(ends=ends):
            _require_beam(builder, ends, "end moment")
        case Inside(ends=ends, needs_beam=True):
            _require_beam(builder, ends, result.name)
        case Extreme() | Greatest():
            sections = dict.fromkeys(member.section for member in builder.members)
            covered = [section for section in sections if result.covers(section.group)]
            if not covered:
                raise unknown("group", result.group, dict.fromkeys(section.group for section in sections))
            if isinstance(result, Peak) and not result.along and not any(section.is_beam for section in covered):
                raise InputError("pin-jointed bars have no bending moment or shear force; give them 'bending'")
        case Frequency():
            positive(result.mass, "mass")
            if result.mass is None and (bare := [each.node for each in result.masses if each.own is None]):
                raise InputError(f"the key 'mass' is missing, and node {builder.label(bare[0])} has none of its own")
            if not result.masses:
                raise InputError("'masses' names no node")
            if any(dot(*pair) for pair in combinations(result.along, 2)):
                raise InputError("the directions of 'along' must be at right angles to one another")


def _require_beam(builder: Builder, ends: tuple[int, int], what: str) -> None:
    if not builder.members[builder.member(*ends)].section.is_beam:
        raise InputError(f"a pin-jointed bar has no {what}; give it 'bending'")
