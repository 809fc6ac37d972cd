"""Turns an optimum in doubles into the equations that fix it, and solves those to many digits or exactly."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

import mpmath
import numpy as np
from flint import fmpq

from symtruss.algebra.algebraic import Algebraic, real_zeros
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Root, Symbol
from symtruss.algebra.inspection import enclose, factored, generators, sign, symbols_in, symbols_under
from symtruss.algebra.kinks import branches_of
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque, as_radicals, replace_generators
from symtruss.algebra.polynomials import coefficients_in, numerator_of
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, norm
from symtruss.design.landscape import derivative
from symtruss.design.sizing.branching import Lead
from symtruss.design.sizing.local import NEAR
from symtruss.errors import InputError

WORKING_DIGITS, BITS = 50, 400
VANISHES = 1e-30
ROUGH_DIGITS = 4  # of a place that Newton's method could not sharpen
MOST_ROOTS, MOST_TERMS, HIGHEST_DEGREE = 3, 200, 10  # of an equation that is solved exactly

Point = dict[str, fmpq]


@dataclass(frozen=True)
class Sharp:
    """This is an optimum: nearly, and exactly in those dimensions for which that was found."""

    near: Point
    exact: dict[str, Exact]
    digits: int  # to which it is near, or the cost is the least, whichever is fewer


def sharpened(lead: Lead) -> Sharp:
    """Sharpens an optimum. One that is not isolated, as on a level stretch, stays as it was found."""
    rough = {name: fmpq(*float(x).as_integer_ratio()) for name, x in zip(lead.case.box, lead.point)}
    with suppress(InputError, ZeroDivisionError, ValueError):
        system = _System(lead, rough)
        near = system.solved()
        point = np.array([float(near[name]) for name in rough])
        is_inside = np.all((lead.program.low <= point) & (point <= lead.program.high))
        (cost,), (scale,) = lead.program.scaled(point, [lead.case.cost])
        if is_inside and lead.program.admits(point) and cost <= lead.cost + 1e-11 * scale:
            exact = dict(system.fixed)
            with suppress(InputError, ZeroDivisionError):
                exact |= _exactly(system.cost, system.equations, system.unknowns, near)
            return Sharp(near, exact, lead.digits)
    return Sharp(rough, {}, min(ROUGH_DIGITS, lead.digits))


def without_kinks(value: Exact, at: Mapping[str, fmpq], ties: list[Exact]) -> Exact:
    """Takes in each kink the branch that holds at a point. Where another is as good, their difference joins `ties`."""

    def branch(generator: Generator) -> Exact | None:
        if (kink := branches_of(generator)) is None:
            if not isinstance(generator, Root) or not symbols_under(generator):
                return None
            radicand = as_opaque(generator.radicand)
            smooth = without_kinks(radicand, at, ties)
            return None if smooth == radicand else as_opaque(sqrt(as_radicals(smooth)))
        branches = [without_kinks(x, at, ties) for x in kink[0]]
        best = max(branches, key=lambda x: kink[1] * enclose(x, at, BITS).mid())
        ties.extend(best - x for x in branches if symbols_in(best - x) and is_near_zero(best - x, at, NEAR))
        return best

    return replace_generators(value, branch)


def has_algebraic_number(value: Exact | None) -> bool:
    """Tells whether a value holds a root of a polynomial that square roots do not give, however deep inside."""
    held = generators(value or 0)
    return any(isinstance(g, Algebraic) or any(map(has_algebraic_number, g.parts)) for g in held)


def is_near_zero(value: Exact, at: Mapping[str, fmpq], tolerance: float) -> bool:
    """Tells whether a value would vanish if the dimensions changed by this share of themselves."""
    return _distance(value, at) <= tolerance


def _distance(value: Exact, at: Mapping[str, fmpq]) -> float:
    here, step = enclose(value, at, BITS), fmpq(1, 10**9)
    moved = (enclose(value, {**at, name: at[name] * (1 + step) or step}, BITS) for name in symbols_in(value))
    rate = sum(float(abs(x / here - 1)) for x in moved) / float(step)
    return 0 if here.contains(0) else 1 / rate if rate else float("inf")


class _System:
    """These are the conditions of Karush, Kuhn and Tucker at an optimum, in the dimensions that lie at no edge."""

    def __init__(self, lead: Lead, rough: Point) -> None:
        program, self.rough, self.fixed = lead.program, rough, dict[str, Exact]()
        for (name, ends), x, unit, *edges in zip(
            lead.case.box.items(), lead.point, program.units(lead.point), program.low, program.high
        ):
            for end, edge in zip(ends, edges):
                if abs(x - edge) <= NEAR * unit:
                    self.fixed[name] = end
        numbers, scales = program.scaled(lead.point, program.excesses)
        active = [x for x, number, scale in zip(program.excesses, numbers, scales) if number > -NEAR * scale]
        ties: list[Exact] = []
        smooth = [without_kinks(x, rough, ties) for x in (lead.case.cost, *active)]
        self.cost, *equations = (as_opaque(substituted(x, self.fixed)) for x in (*smooth, *ties))
        self.equations = _distinct([x for x in equations if symbols_in(x)], rough)
        held = {name for x in (self.cost, *self.equations) for name in symbols_in(x)}
        # A dimension that nothing fixes may have any value near by, so it gets a short one.
        self.fixed |= {name: _short(x) for name, x in rough.items() if name not in held and name not in self.fixed}
        self.unknowns = [name for name in rough if name not in self.fixed]

    def solved(self) -> Point:
        """Solves them by Newton's method. Raises ValueError or ZeroDivisionError if that fails."""
        fixed = {name: enclose(x, {}, BITS).mid().fmpq() for name, x in self.fixed.items()}
        if not self.unknowns:
            return fixed
        units, count = [self.rough[name] for name in self.unknowns], len(self.unknowns)
        values = [*self.equations, self.cost]
        slopes = [[derivative(x, name) * unit for name, unit in zip(self.unknowns, units)] for x in values]
        first = np.array([[float(enclose(x, self.rough, BITS)) for x in row] for row in slopes])
        scales = [x or 1.0 for x in np.abs(first).sum(axis=1)]
        scales[-1] += abs(float(enclose(self.cost, self.rough, BITS)))
        first /= np.array(scales)[:, None]
        is_vertex = len(self.equations) >= count
        multipliers = [] if is_vertex else list(np.linalg.lstsq(first[:-1].T, -first[-1], rcond=None)[0])
        context = mpmath.mp.clone()
        context.dps = WORKING_DIGITS

        def point(shares: tuple[mpmath.mpf, ...]) -> Point:
            return {name: _fraction(x) * unit for name, x, unit in zip(self.unknowns, shares, units)}

        def residuals(*guess: mpmath.mpf) -> list[mpmath.mpf]:
            at, weights = point(guess), [*guess[count:], 1]

            def number(value: Exact, row: int) -> mpmath.mpf:
                return context.mpf(enclose(value, at, BITS).mid().str(2 * WORKING_DIGITS, radius=False)) / scales[row]

            found = [number(x, row) for row, x in enumerate(self.equations)]
            for k in range(0 if is_vertex else count):
                found.append(sum(weight * number(slopes[row][k], row) for row, weight in enumerate(weights)))
            return found

        root = context.findroot(residuals, [1] * count + multipliers, solver="mdnewton", tol=1e-45, maxsteps=12)
        if max(map(abs, residuals(*root))) > 1e-40:
            raise ValueError("Newton's method did not converge")
        return fixed | point(tuple(root))


def _fraction(number: mpmath.mpf) -> fmpq:
    mantissa, exponent = number.man_exp
    return fmpq(int(mantissa)) * fmpq(2) ** int(exponent) * (-1 if number < 0 else 1)


def _short(value: fmpq) -> fmpq:
    return fmpq(*Decimal(f"{float(value):.4g}").as_integer_ratio())


def _distinct(equations: list[Exact], at: Point) -> list[Exact]:
    """Keeps of each equation the factor that vanishes at a point, and each such factor once."""
    factors = (_vanishing_factor(x, at, 100 * NEAR) for x in equations)
    return list(dict.fromkeys(x for x in factors if x is not None))


def _vanishing_factor(value: Exact, at: Point, tolerance: float) -> Exact | None:
    factors = (x for x, _ in factored(numerator_of(as_opaque(value)))[1] if symbols_in(x))
    nearest = min(factors, key=lambda x: _distance(x, at), default=None)
    return nearest if nearest is not None and is_near_zero(nearest, at, tolerance) else None


def _exactly(cost: Exact, equations: list[Exact], unknowns: list[str], near: Point) -> dict[str, Exact]:
    """Solves an equation for one unknown and puts that into the rest, for as long as that goes.

    Once no equation is left, the slopes of the cost vanish.
    """
    pending = equations or [derivative(cost, name) for name in unknowns]
    for equation in pending:
        for name in sorted(symbols_in(equation)):
            if (value := _solution(equation, name, near)) is None:
                continue
            if has_algebraic_number(value):  # it would be of no use in other equations
                return {name: value}
            rest = [as_opaque(substituted(x, {name: value})) for x in (cost, *pending) if x is not equation]
            left = [x for x in rest[1:] if symbols_in(x) and as_radicals(numerator_of(x))]
            found = _exactly(rest[0], left, [other for other in unknowns if other != name], near)
            value = as_radicals(substituted(value, found)) if symbols_in(value) <= found.keys() else value
            return found if symbols_in(value) else found | {name: value}
    return {}


def _solution(equation: Exact, name: str, near: Point) -> Exact | None:
    """Gives the root that passes through a point, in terms of the other unknowns, if it has a closed form."""
    factor, unknown = _vanishing_factor(equation, near, VANISHES), Symbol(name)
    if factor is None or size(factor) > MOST_TERMS:
        return None
    if any(g != unknown and name in symbols_under(g) for g in generators(factor)):
        if sum(isinstance(g, Root) for g in generators(factor)) > MOST_ROOTS:
            return None
        factor = _vanishing_factor(norm(as_radicals(factor)), near, VANISHES)
    if factor is None or any(g != unknown and name in symbols_under(g) for g in generators(factor)):
        return None
    weights = [as_radicals(x) for x in coefficients_in(unknown, factor)]
    if len(weights) < 2 or len(weights) > HIGHEST_DEGREE + 1:
        return None
    if len(weights) == 3 and not weights[1] and sign(square := divide(-weights[0], weights[2])) != -1:
        return sqrt(square)
    with suppress(InputError):
        for zero in real_zeros(weights) or ():
            if abs(enclose(zero - near[name], near, BITS)) <= VANISHES * float(near[name]):
                return zero
    return None
