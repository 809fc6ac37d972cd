"""The functions of a cell's number j in which solutions are written: jᵈ rʲ cos(k j θ) and jᵈ rʲ sin(k j θ)."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import power_generator
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.rational_function import variable
from symtruss.algebra.surd import collected, divide, power, radical_terms
from symtruss.checker.angles import RingValues, angles_in
from symtruss.checker.form import Form
from symtruss.checker.form import variable as whole_variable
from symtruss.checker.values import SPARE, VARIABLES, depths_in, depths_under
from symtruss.regions.margins import NoLaw


class Wave(NamedTuple):
    """From one cell to the next, a wave turns by some steps of the angle and is multiplied by a ratio."""

    steps: int
    ratio: Exact = 1


class Mode(NamedTuple):
    """This is a wave's cosine or sine, times a power of the cell's number."""

    wave: Wave
    degree: int = 0
    is_sine: bool = False

    def shifted(self, values: RingValues, cells: int) -> Iterator[tuple[Mode, Exact]]:
        """Writes its value so many cells further on in the modes here, by the addition theorems."""
        cosine, sine = values.turn(values.step * self.wave.steps * cells)
        turned = (sine, cosine) if self.is_sine else (cosine, -sine)
        for degree in range(self.degree + 1):
            size = comb(self.degree, degree) * cells ** (self.degree - degree) * power(self.wave.ratio, cells)
            yield from ((Mode(self.wave, degree, bool(k)), size * x) for k, x in enumerate(turned) if size and x)

    def at(self, values: RingValues, cell: Form) -> Exact:
        """Gives its value in the cell of this number."""
        number = values.exact(cell)
        turn = values.turn(values.step * self.wave.steps * number)
        return turn[self.is_sine] * power(number, self.degree) * _raised(values, self.wave.ratio, cell)


def modes_of(wave: Wave, degrees: int) -> list[Mode]:
    """Lists the modes of a wave with the first few powers of the cell's number."""
    return [
        Mode(wave, degree, is_sine) for degree in range(degrees) for is_sine in (False, True)[: 1 + (wave.steps > 0)]
    ]


def _raised(values: RingValues, ratio: Exact, exponent: Form) -> Exact:
    """Writes a power in one generator for each variable, which counts the values of its range from the least."""
    if ratio in (1, -1):
        return ratio if ratio == -1 and values.cell.fraction(exponent.over(2)) else 1
    total: Exact = 1
    while (depth := exponent.depth) >= 0:
        own = values.cell.ranges[depth]
        is_whole = exponent[-1].denominator == 1
        counted = whole_variable(depth)
        if not is_whole:
            counted = counted.plus(-values.cell.residue(own.first, own.step)).over(own.step)
        times = int(exponent[-1] / counted[-1]) if not is_whole else int(exponent[-1])
        total *= power(power_generator(ratio, values.exact(counted)), times)
        exponent -= counted.times(times)
    return total * power(ratio, int(exponent[0]))


def in_modes(values: RingValues, load: Exact) -> dict[Mode, Exact]:
    """Takes apart a function of the cell's number, which is the spare variable. Raises NoLaw unless it is in modes."""
    found: dict[Mode, Exact] = {}
    for (steps, is_sine), amplitude in harmonics(values, load, SPARE):
        for radicals, coefficient in radical_terms(amplitude).items():
            root = collected([(radicals, 1)])
            for degree, x in enumerate(coefficients_in(VARIABLES[SPARE], coefficient)):
                if SPARE in depths_in(x * root) | depths_in(denominator_of(coefficient)):
                    raise NoLaw("its load is no sum of sines, cosines and polynomials along the ring")
                mode = Mode(Wave(steps), degree, is_sine)
                found[mode] = found.get(mode, 0) + x * root
    return {mode: x for mode, x in found.items() if x}


def harmonics(values: RingValues, value: Exact, depth: int) -> Iterator[tuple[tuple[int, bool], Exact]]:
    """Goes through the terms of a value: the steps of each cosine or sine in a variable, and its amplitude."""
    for radicals, coefficient in radical_terms(value).items():
        yield from ((key, x * collected([(radicals, 1)])) for key, x in _harmonics(values, coefficient, depth))


def _harmonics(values: RingValues, value: Exact, depth: int) -> Iterator[tuple[tuple[int, bool], Exact]]:
    """Goes through the amplitudes of cos kx and sin kx in a function of t = tan(x/2), the highest k first.

    Those two are 4ᵏ/2 and 4ᵏ t/2 over (1 + t²)ᵏ, but for lower powers of that bracket.
    """
    for tangent in (g for g in angles_in(value) if depth in depths_under(g)):
        for steps in range((len(coefficients_in(tangent, denominator_of(value))) - 1) // 2, 0, -1):
            cleared = value * power(1 + power(variable(tangent), 2), steps)
            if tangent in angles_in(denominator_of(cleared)):
                break
            weights = coefficients_in(tangent, cleared)
            turn = values.turn(values.step * steps * variable(VARIABLES[depth]))
            for odd in (0, 1):
                amplitude = divide(sum(x * (-1) ** k for k, x in enumerate(weights[odd::2])), fmpq(4**steps, 2))
                value -= amplitude * turn[odd]
                yield (steps, bool(odd)), amplitude
    yield (0, False), value
