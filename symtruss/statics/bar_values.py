"""Lists what each bar and support carries, or adds to a result, with lengths kept as their squares."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from symtruss.algebra.combination import Combination, merged, total
from symtruss.algebra.elimination import Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.model.results import Dunkerley, OverMembers, Result
from symtruss.model.structure import AXES, SUPPORT_GROUP, Member, Origin
from symtruss.statics.analysis import Analysis
from symtruss.statics.cuts import canonical, moment_weights
from symtruss.statics.elements.bar import Bar
from symtruss.statics.frequencies import movements
from symtruss.statics.results import per_unit, reaction_components, undetermined, unit_forces
from symtruss.statics.sizing import axial_stiffness, covered

IMPOSED_SHARES = ("strain share", "misfit share")
OF_BARS = ("force", "start moment", "end moment", "share", *IMPOSED_SHARES, "length", "compliance")
QUANTITIES = (*OF_BARS[:4], *AXES, "rz", "spring share", *OF_BARS[4:])  # cached terms hold their places in this
LENGTH_POWERS = {"force": 1, "share": 3}


class BarValue(NamedTuple):
    """The value is coefficient · √square to the power that the quantity has in LENGTH_POWERS."""

    quantity: str
    origin: Origin
    coefficient: Exact
    square: Exact = 1


def carried(analysis: Analysis) -> Iterator[BarValue]:
    """Goes through the axial forces, the end moments and the reactions.

    A node's reaction along an axis goes to the first rule that holds it. Raises InputError if rigid members leave a
    force undetermined.
    """
    if loose := undetermined(analysis):
        raise InputError(
            f"rigid members leave forces undetermined; give a finite stiffness to one of: {', '.join(loose[:20])}"
        )
    unknowns = merged(analysis.forces)
    for number, (member, element, squared) in enumerate(_members(analysis)):
        origin = member.origin
        yield BarValue("force", origin, _density(analysis, unknowns, number, element), squared)
        for quantity, node in element.end_moments(member).items():
            yield BarValue(quantity, origin, as_opaque(dot(moment_weights(analysis, number, node), unknowns)))
    for support, axis, weights in reaction_components(analysis):
        yield BarValue(axis, support.origin, as_opaque(dot(weights, unknowns)))


def member_properties(analysis: Analysis, result: OverMembers) -> Iterator[BarValue]:
    """Goes through what an expression uses of each member. The stiffness is given by its reciprocal, which may be 0."""
    names, taken = result.value.names or {"length"}, set(covered(analysis, result))
    unknowns = merged(analysis.forces) if "force" in names else {}
    for number, (member, element, squared) in enumerate(_members(analysis)):
        if number in taken and "force" in names:
            yield BarValue("force", member.origin, _density(analysis, unknowns, number, element), squared)
        if number in taken and "length" in names:
            yield BarValue("length", member.origin, 1, squared)
        if number in taken and "stiffness" in names:
            stiffness = axial_stiffness(analysis, number)
            yield BarValue("compliance", member.origin, 0 if stiffness is None else as_opaque(divide(1, stiffness)))


def _density(analysis: Analysis, unknowns: Vector, number: int, element: Bar) -> Exact:
    """Gives the force at the middle of a member over its length."""
    density = divide(unknowns.get(number, 0), element.steps)
    if offset := analysis.force_offset(number):
        density = canonical(density + divide(offset, analysis.length(number)))
    return as_opaque(density)


def shares(analysis: Analysis, result: Result) -> Iterator[BarValue]:
    """Goes through the terms of a truss's Maxwell-Mohr sum. For Dunkerley's bound, each is summed over the masses."""
    structure, products = analysis.structure, _products(analysis, result)
    for number, (member, element, squared) in enumerate(_members(analysis)):
        both = products.get(number, 0)
        share = element.share_per_cube(both) if both and result.includes(element.group, "axial") else 0
        yield BarValue("share", member.origin, as_opaque(share), squared)
    supports, springs = list(enumerate(structure.supports, len(structure.members))), dict[Origin, Exact]()
    if structure.load.deforms and not result.is_frequency:
        unit = merged(_true_unit_forces(analysis, result))
        yield from _imposed_shares(analysis, result, unit)
        moved = merged(analysis.imposed) if result.includes(SUPPORT_GROUP, "axial") else {}
        for column, support in supports:
            springs[support.origin] = springs.get(support.origin, 0) + unit.get(column, 0) * moved.get(column, 0)
    for column, support in supports:
        if support.stiffness is not None and result.includes(SUPPORT_GROUP, "axial"):
            share = products.get(column, 0) * analysis.flexibility.value_at(column)
            springs[support.origin] = springs.get(support.origin, 0) + share
    yield from (BarValue("spring share", origin, as_opaque(share)) for origin, share in springs.items())


def _imposed_shares(analysis: Analysis, result: Result, unit: Vector) -> Iterator[BarValue]:
    load, (strained, misfit) = analysis.structure.load, IMPOSED_SHARES
    for number, (member, element, squared) in enumerate(_members(analysis)):
        density = divide(unit.get(number, 0), element.steps) if result.includes(element.group, "axial") else 0
        yield BarValue(strained, member.origin, as_opaque(density * load.strains.get(number, 0) * squared))
        yield BarValue(misfit, member.origin, as_opaque(density * load.elongations.get(number, 0)), squared)


def _members(analysis: Analysis) -> Iterator[tuple[Member, Bar, Exact]]:
    """Goes through the members, each with its element and its squared length."""
    elements = analysis.equilibrium.member_types
    squares = [as_opaque(element.squared_length) for element in elements]
    for member, member_type in zip(analysis.structure.members, analysis.equilibrium.type_of):
        yield member, elements[member_type], squares[member_type]


def _true_unit_forces(analysis: Analysis, result: Result) -> Combination:
    forces = analysis.compatible(unit_forces(analysis, result))
    return [(per_unit(factor, result.direction), vector) for factor, vector in forces]


def _products(analysis: Analysis, result: Result) -> Vector:
    """Gives, by column, the product of the unknowns in the two states of the Mohr sum."""
    pairs: list[tuple[Combination, Combination]] = []
    if isinstance(result, Dunkerley):
        for node, direction, weight in movements(result):
            unit = analysis.compatible(analysis.balancing({node: direction}))
            pairs.append((unit, [(f * weight * result.unit, x) for f, x in unit]))
    else:
        pairs.append((_true_unit_forces(analysis, result), analysis.forces))
    sums: dict[Exact, dict[int, list[Exact]]] = {}  # by symbolic factor, and then by column
    for one, other in pairs:
        for (f, first), (g, second) in product(one, other):
            terms = sums.setdefault(f * g, {})
            for column in first.keys() & second.keys():
                terms.setdefault(column, []).append(first[column] * second[column])
    return merged([(factor, {k: x for k in terms if (x := total(terms[k]))}) for factor, terms in sums.items()])
