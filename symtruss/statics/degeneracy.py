"""How a mechanism moves, and the proportions at which a stable structure becomes one."""

from collections import Counter
from dataclasses import replace

from symtruss.algebra.inspection import factored, generators, is_rational, sign, symbols_in
from symtruss.algebra.rational_function import RationalFunction, coprime
from symtruss.algebra.rewriting import reduced, replaced
from symtruss.algebra.ring import Exact, Generator
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import Surd, divide, norm, reciprocal
from symtruss.errors import InputError, MechanismError, MismatchError
from symtruss.model.structure import Point, Structure
from symtruss.statics.analysis import Analysis

MOST_MODES = 6


def velocities(analysis: Analysis) -> list[list[Point]]:
    """Independent virtual velocities of all nodes, each with 1 as its first component that is not zero."""
    structure, modes = analysis.structure, []
    dimension = structure.dimension
    for scaled in analysis.equations.left_null_space(MOST_MODES):
        motion = {row: value * analysis.equilibrium.row_scale(row) for row, value in scaled.items()}
        scale = reciprocal(motion[min(motion)])
        nodes = range(len(structure.points))
        modes.append([tuple(motion.get(node * dimension + k, 0) * scale for k in range(dimension)) for node in nodes])
        _require_no_stretch(structure, modes[-1])
    return modes


def mechanism_error(analysis: Analysis, subject: str) -> MechanismError:
    structure, ways = analysis.structure, analysis.mechanisms
    modes = [{structure.label(node): velocity for node, velocity in enumerate(mode)} for mode in velocities(analysis)]
    rank = f"the rank of its {analysis.equilibrium.height} equilibrium equations is short by {ways}"
    return MechanismError(f"{subject} is a mechanism: {rank}", modes, ways)


def _require_no_stretch(structure: Structure, mode: list[Point]) -> None:
    stretches = [
        sum(x * (v - u) for x, u, v in zip(structure.span(member), mode[member.start], mode[member.end]))
        for member in structure.members
    ]
    slips = [sum(x * v for x, v in zip(support.direction or (), mode[support.node])) for support in structure.supports]
    if any(stretches) or any(slips):
        raise MismatchError("the velocities found for the mechanism would stretch a bar, so they are withheld")


def critical_proportions(analysis: Analysis) -> list[Exact]:
    """Expressions in the symbols whose vanishing makes the stable structure a mechanism."""
    exponents: Counter[Exact] = Counter()
    pivots = Counter(pivot for pivot in analysis.equations.pivots() if not is_rational(pivot))
    pivots.update(analysis.equilibrium.grid.units)
    for pivot, times in pivots.items():
        for factor, exponent in factored(norm(pivot))[1]:
            if sign(factor) is None:
                exponents[factor] += exponent * times
    # Without redundants or radicals the pivots multiply to the determinant, which needs no second opinion.
    decisive = not analysis.redundancy and not any(isinstance(pivot, Surd) for pivot in pivots)
    found = []
    for factor, exponent in exponents.items():
        solutions = _solutions(factor)
        if solutions is None:
            found += [factor] if decisive and exponent > 0 else []
            continue
        for generator, root, condition in solutions:
            if _is_mechanism_at(analysis.structure, generator, root):
                found.append(condition)
    return list(dict.fromkeys(found))


def _solutions(factor: RationalFunction) -> list[tuple[Generator, Exact, Exact]] | None:
    """The admissible roots in a generator of degree one or two, each with a tidy condition; else None."""
    degrees = [(int(d), k) for k, d in enumerate(factor.numerator.degrees()) if d]
    degree, place = min(degrees)
    generator, polynomial = factor.ring.generators[place], factor.numerator
    if degree > 2 or generator.kind not in ("symbol", "tan"):
        return None
    slope = polynomial.derivative(place)
    c, b, twice_a = (coprime(factor.ring, p.subs({place: 0})) for p in (polynomial, slope, slope.derivative(place)))
    if degree == 1:
        roots = [divide(-c, b)]
    elif sign(discriminant := b * b - 2 * twice_a * c) == -1:
        return []
    else:
        roots = [divide(-b + side * sqrt(reduced(discriminant)), twice_a) for side in (1, -1)]
    unknown = coprime(factor.ring, factor.ring.context.gen(place))
    plain = [root for root in roots if sign(root) != -1 or generator.kind == "tan"]
    return [(generator, root, factor if degree == 1 or _has_symbolic_root(root) else unknown - root) for root in plain]


def _has_symbolic_root(value: Exact) -> bool:
    return any(g.kind == "root" and symbols_in(g.argument) for g in generators(value))


def _is_mechanism_at(structure: Structure, generator: Generator, value: Exact) -> bool:
    def replacement(other: Generator) -> Exact:
        if other.kind == "root" and generator in generators(other.argument):
            return sqrt(replaced(other.argument, replacement))
        return value if other == generator else None

    def moved(vector: Point) -> Point:
        return tuple(replaced(x, replacement) for x in vector)

    try:
        points = list(map(moved, structure.points))
        supports = [replace(s, direction=s.direction and moved(s.direction)) for s in structure.supports]
        if any(points[m.start] == points[m.end] for m in structure.members) or not all(
            any(s.direction or (1,)) for s in supports
        ):
            return True
        return Analysis(replace(structure, points=points, supports=supports)).mechanisms > 0
    except (ZeroDivisionError, InputError):  # there is no such structure
        return False
