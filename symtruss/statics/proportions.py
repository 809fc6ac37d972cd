"""Finds the proportions at which a stable structure degenerates."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Generator, Root, Symbol, Tangent
from symtruss.algebra.inspection import factored, generators, is_rational, sign, symbols_in
from symtruss.algebra.opaque import as_radicals, replace_generators
from symtruss.algebra.rational_function import RationalFunction, coprime, symbol
from symtruss.algebra.roots import sqrt
from symtruss.algebra.signs import irreducible_factors
from symtruss.algebra.surd import Surd, divide, divisions_of, norm
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI, cos_sin
from symtruss.errors import InputError
from symtruss.model.problem import Counts, Problem
from symtruss.model.structure import Point, Structure
from symtruss.statics.analysis import Analysis


@dataclass(frozen=True)
class Proportion:
    """A proportion is an expression in the symbols at whose zero the structure degenerates."""

    expression: Exact  # equal to zero
    shrinks_a_bar: bool = False  # to nothing; otherwise the structure is a mechanism


def special_proportions(problem: Problem, counts: Counts, analysis: Analysis) -> list[Proportion]:
    """Gives all proportions at which the structure at these counts is a mechanism, or loses a bar."""
    found = critical_proportions(analysis)
    spans = {member_type.span for member_type in analysis.equilibrium.member_types} if found else ()
    shrinking = [set.intersection(*({*irreducible_factors(norm(x))} for x in span if x)) for span in spans]
    proportions = [Proportion(each, any(each in factors for factors in shrinking)) for each in found]
    return proportions + list(map(Proportion, _right_angles(problem, counts, analysis.structure)))


def angles_in(structure: Structure) -> list[Exact]:
    """Gives the symbolic angles of the geometry and the supports."""
    vectors = [*structure.points, *(support.direction or () for support in structure.supports)]
    found = {g for x in {x for vector in vectors for x in vector} for g in generators(x) if isinstance(g, Angular)}
    return list(dict.fromkeys(g.argument for g in sorted(found) if symbols_in(g.argument)))


def _right_angles(problem: Problem, counts: Counts, structure: Structure) -> list[Exact]:
    """Tries each angle at 90°. The exact work knows it by its tangent, so no pivot shows what happens there."""
    found: list[Exact] = []
    if not problem.symbols:
        return found
    for angle in angles_in(structure):
        name = next((x for x in sorted(symbols_in(angle)) if x not in symbols_in(divide(angle, symbol(x)))), None)
        if name is None:  # the angle is no multiple of a symbol
            continue
        with suppress(InputError):  # there is no such structure
            upright = problem.with_settings({name: as_text(divide(PI * symbol(name), 2 * angle), str)})
            if Analysis(upright.build(counts)).mechanisms:
                found.append(cos_sin(angle)[0])
    return found


def critical_proportions(analysis: Analysis) -> list[Exact]:
    """Gives the expressions in the symbols whose vanishing makes the stable structure a mechanism.

    The rank can fall only where a pivot vanishes. So each factor of a pivot is solved for a symbol, and the structure
    is analysed again at each root.
    """
    exponents: Counter[RationalFunction] = Counter()
    pivots: Counter[Exact] = Counter(pivot for pivot in analysis.equations.pivots() if not is_rational(pivot))
    pivots.update(analysis.equilibrium.grid.units)
    for pivot, times in pivots.items():
        for factor, exponent in factored(norm(pivot))[1]:
            if sign(factor) is None:
                exponents[factor] += exponent * times
    # Without redundants or radicals the pivots multiply to the determinant, which needs no second opinion.
    decisive = not analysis.redundancy and not any(isinstance(x, Surd) or divisions_of(x) for x in pivots)
    found: list[Exact] = []
    for factor, exponent in exponents.items():
        solutions = _solutions(factor)
        if solutions is None:
            if decisive and exponent > 0:
                found.append(factor)
            continue
        for generator, root, condition in solutions:
            if _is_mechanism_at(analysis.structure, generator, root):
                found.append(condition)
    return list(dict.fromkeys(found))


def _solutions(factor: RationalFunction) -> list[tuple[Generator, Exact, Exact]] | None:
    """Gives the admissible roots in a generator of degree one or two, each with a tidy condition; else None."""
    degrees = [(int(d), k) for k, d in enumerate(factor.numerator.degrees()) if d]
    degree, place = min(degrees)
    generator, polynomial = factor.ring.generators[place], factor.numerator
    if degree > 2 or not isinstance(generator, Symbol | Tangent):
        return None
    slope = polynomial.derivative(place)
    c, b, twice_a = (coprime(factor.ring, p.subs({place: 0})) for p in (polynomial, slope, slope.derivative(place)))
    if degree == 1:
        roots = [divide(-c, b)]
    elif sign(discriminant := b * b - 2 * twice_a * c) == -1:
        return []
    else:
        roots = [divide(-b + side * sqrt(as_radicals(discriminant)), twice_a) for side in (1, -1)]
    unknown = coprime(factor.ring, factor.ring.context.gen(place))
    plain = [root for root in roots if sign(root) != -1 or isinstance(generator, Tangent)]
    return [(generator, root, factor if degree == 1 or _has_symbolic_root(root) else unknown - root) for root in plain]


def _has_symbolic_root(value: Exact) -> bool:
    return any(isinstance(g, Root) and symbols_in(g.argument) for g in generators(value))


def _is_mechanism_at(structure: Structure, generator: Generator, value: Exact) -> bool:
    def replacement(other: Generator) -> Exact | None:
        if isinstance(other, Root) and generator in generators(other.argument):
            return sqrt(replace_generators(other.argument, replacement))
        return value if other == generator else None

    def moved(vector: Point) -> Point:
        return tuple(replace_generators(x, replacement) for x in vector)

    try:
        points = list(map(moved, structure.points))
        supports = [replace(s, direction=s.direction and moved(s.direction)) for s in structure.supports]
        if any(points[m.start] == points[m.end] for m in structure.members):
            return True
        if any(s.direction is not None and not any(s.direction) for s in supports):
            return True
        return Analysis(replace(structure, points=points, supports=supports)).mechanisms > 0
    except (ZeroDivisionError, InputError):  # there is no such structure
        return False
