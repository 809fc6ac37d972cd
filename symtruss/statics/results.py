"""The value of each kind of result."""

from math import lcm

from symtruss.algebra.combination import Combination, total
from symtruss.algebra.elimination import Vector
from symtruss.algebra.inspection import is_rational
from symtruss.algebra.rewriting import flattened
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.model.structure import FREQUENCIES, Point, Result, square
from symtruss.statics.analysis import Analysis
from symtruss.statics.lengths import length_of


def measure(analysis: Analysis, result: Result) -> tuple[Exact, ...]:
    """The result; for a frequency, the sums under its root: (mu Σδ_ii,) or (Σu_i, mu Σu_i²)."""
    if result.kind in FREQUENCIES:
        return _frequency_sums(analysis, result)
    if result.kind in ("displacement", "rotation"):
        unit_forces = _unit_forces(analysis, result)
        # Any balancing forces give the whole sum, but its shares depend on the choice: take the true ones.
        value = (
            analysis.mohr(analysis.compatible(unit_forces), result.includes)
            if result.part
            else analysis.mohr(unit_forces)
        )
    else:
        value = analysis.reading(_weights(analysis, result))
        if value is None:
            raise InputError(
                f"rigid members leave this {result.kind} undetermined; "
                f"give a finite stiffness to one of: {', '.join(undetermined(analysis)[:20])}"
            )
    return (
        value
        if result.direction is None or square(result.direction) == 1
        else divide(value, length_of(result.direction)),
    )


def objective(kind: str, sums: tuple[Exact, ...]) -> Exact:
    """The result, or the square of a frequency: either is best where the result is."""
    if kind in FREQUENCIES:
        return divide(flattened(sums[0]), flattened(sums[1])) if sums[1:] else divide(1, flattened(sums[0]))
    return flattened(sums[0])


def reaction_weights(analysis: Analysis, node: int, direction: Point | None) -> Vector:
    structure, weights = analysis.structure, {}
    for number, (support, scale) in enumerate(zip(structure.supports, analysis.equilibrium.support_scales)):
        if support.node == node and (support.direction is None) == (direction is None):
            along = sum(x * y for x, y in zip(support.direction or (1,), direction or (1,)))
            weights[len(structure.members) + number] = along * scale
    return weights


def moment_weights(analysis: Analysis, member: int, node: int) -> Vector:
    column = analysis.equilibrium.moment_columns.get((member, node))
    return {} if column is None else {column: analysis.equilibrium.moment_unit}


def column_labels(analysis: Analysis) -> list[str]:
    structure = analysis.structure
    members = [structure.member_label(member) for member in structure.members]
    moments = [f"moment of {members[k]} at {structure.label(node)}" for k, node in analysis.equilibrium.moment_columns]
    return [*members, *(structure.support_label(support) for support in structure.supports), *moments]


def undetermined(analysis: Analysis) -> list[str]:
    """The forces that rigid members leave undetermined."""
    if not analysis.redundancy or not analysis.redundants.undetermined:
        return []
    labels = column_labels(analysis)
    return [labels[k] for k in sorted({k for state in analysis.redundants.undetermined for k in state})]


def support_share(analysis: Analysis, result: Result) -> int:
    """The denominator of the reactions to the unit force: 2 at midspan. Papers draw it out of their formulas."""
    direction = result.direction
    if result.kind != "displacement" or direction is None or analysis.redundancy:
        return 1
    unit_forces = _unit_forces(analysis, result)
    shares = []
    for node in {support.node for support in analysis.structure.supports}:
        weights = reaction_weights(analysis, node, direction)
        share = sum(f * weight * vector.get(k, 0) for f, vector in unit_forces for k, weight in weights.items())
        shares.append(divide(share, square(direction)))
    return lcm(*(int(share.denominator) for share in shares if is_rational(share)))


def _unit_forces(analysis: Analysis, result: Result) -> Combination:
    node = result.nodes[0]
    return (
        analysis.balancing({}, {node: 1}) if result.direction is None else analysis.balancing({node: result.direction})
    )


def _weights(analysis: Analysis, result: Result) -> Vector:
    if result.kind == "reaction":
        return reaction_weights(analysis, result.nodes[0], result.direction)
    member = analysis.structure.member_between(*result.nodes)
    if result.kind == "moment":
        return moment_weights(analysis, member, result.nodes[0])
    return {member: analysis.force_scale(member)}


def _frequency_sums(analysis: Analysis, result: Result) -> tuple[Exact, ...]:
    sums: tuple[Exact, ...]
    if result.kind == "dunkerley":
        sums = (result.mass * _own_flexibilities(analysis, result),)
    else:
        shape = _static_shape(analysis, result)
        sums = total(shape), result.mass * total(u * u for u in shape)
    if not all(sums):
        raise InputError("the masses cannot move along this direction, so there is no frequency")
    return sums


def _own_flexibilities(analysis: Analysis, result: Result) -> Exact:
    direction, flexibility = result.direction or (), analysis.flexibility
    sums: dict[Exact, list[Exact]] = {}  # by symbolic factor, which is the same for all masses unless redundant
    for node in result.nodes:
        balancing = analysis.balancing({node: direction})
        for g, true in analysis.compatible(balancing):
            for f, unit in balancing:
                products = flexibility.products(unit, true)
                earlier = sums.get(factor := f * g)
                sums[factor] = [x + y for x, y in zip(earlier, products)] if earlier else products
    return divide(
        total(factor * flexibility.weighted(products) for factor, products in sums.items()), square(direction)
    )


def _static_shape(analysis: Analysis, result: Result) -> list[Exact]:
    direction, dimension = result.direction or (), analysis.structure.dimension
    motion = analysis.motion(analysis.compatible(analysis.balancing(dict.fromkeys(result.nodes, direction))))
    along = [divide(x, square(direction)) for x in direction]
    return [sum(x * motion.get(node * dimension + k, 0) for k, x in enumerate(along)) for node in result.nodes]
