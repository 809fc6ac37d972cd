"""Reads values at a cut through a member, each as a weighted sum of the unknowns and what its own loads add."""

from collections.abc import Iterable
from typing import NamedTuple

from symtruss.algebra.elimination import Vector, add_multiple
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import denominator_of
from symtruss.algebra.surd import divide
from symtruss.model.results import BendingMoment, Result, Shear
from symtruss.model.structure import Point
from symtruss.statics.analysis import Analysis
from symtruss.statics.simple_beam import SimpleBeam, State, Step, integral


def moment_weights(analysis: Analysis, member: int, node: int) -> Vector:
    """Gives the weights of the unknowns in a member's end moment at a node. A hinge has none."""
    column = analysis.equilibrium.moment_columns.get((member, node))
    return {} if column is None else {column: analysis.equilibrium.moment_unit}


def canonical(value: Exact) -> Exact:
    """Multiplies out the even powers of lengths that places bring, since they may cancel.

    A value with a root in a sum below the line would swell, and so stays as it is.
    """
    sums = (factor for factor, _ in factored(denominator_of(as_opaque(value)))[1] if size(factor) > 1)
    if any(isinstance(generator, Root) for factor in sums for generator in generators(factor)):
        return value
    return with_opaque_lengths(as_radicals(value))


class Motion(NamedTuple):
    """A point of a member moves with the chord, and against it under the end forces and the member's own loads."""

    lever: dict[int, Point]  # the weights of the two nodes' displacements, which are also their shares in a unit load
    weights: dict[str, Vector]  # of the unknowns, by effect
    own: dict[str, Exact]  # by effect

    @property
    def rows(self) -> Vector:
        """Gives the lever by row of the equilibrium equations."""
        return {node * len(each) + axis: x for node, each in self.lever.items() for axis, x in enumerate(each)}

    @property
    def all_weights(self) -> Vector:
        """Adds up the weights of all effects."""
        total: Vector = {}
        for each in self.weights.values():
            add_multiple(total, 1, each)
        return total


class Cut:
    """A cut is at a distance x from the first of the `ends`. Without a `step`, a value is that just past x."""

    def __init__(self, analysis: Analysis, ends: tuple[int, int], member: int | None = None) -> None:
        """The number of the `member`, if it is given, spares the search for it."""
        self.analysis, self.ends = analysis, ends
        self.member = analysis.structure.member_between(*ends) if member is None else member
        self.beam = SimpleBeam(analysis.structure, self.member, ends[0])
        self.element = analysis.equilibrium.element_of(self.member)

    def force(self, kind: type[Result], x: Exact, step: Step | None = None) -> tuple[Vector, Exact]:
        """Gives the weights and the loads' own share of the bending moment, the shear, or else the axial force."""
        state, inverse = self.beam.state, divide(1, self.beam.length)
        factors: tuple[Exact, ...]
        if kind is BendingMoment:
            factors, own = (0, x * inverse - 1, x * inverse), state.bending
        elif kind is Shear:
            factors, own = (0, inverse, inverse), state.shear
        else:
            factors, own = (1, 0, 0), state.axial
        value = integral(own, 0, x, step or self.beam.past(x))
        return self._weights(map(with_opaque_lengths, factors)), with_opaque_lengths(value)

    def motion(self, x: Exact, along: Point | None, step: Step | None = None) -> Motion:
        """Gives how far the point at x moves along a direction, or for None how far its section turns."""
        beam, step = self.beam, step or self.beam.past(x)

        def read(state: State) -> dict[str, Exact]:
            element = self.element
            found = element.turn(beam, state, x, step) if along is None else element.shift(beam, state, x, along, step)
            return {effect: with_opaque_lengths(each) for effect, each in found.items()}

        if along is None:
            shares, vector = (divide(-1, beam.length), divide(1, beam.length)), beam.y_axis
        else:
            shares, vector = (1 - divide(x, beam.length), divide(x, beam.length)), along
        lever = {node: tuple(with_opaque_lengths(share * v) for v in vector) for node, share in zip(self.ends, shares)}
        own, units = read(beam.state), list(map(read, beam.unit_states))
        return Motion(lever, {effect: self._weights(unit[effect] for unit in units) for effect in own}, own)

    def _weights(self, factors: Iterable[Exact]) -> Vector:
        """Weighs the unknowns, from the factors of the mean axial force and of the near and the far end moment."""
        tension, *moments = factors
        weights = {self.member: tension * self.analysis.force_scale(self.member)} if tension else {}
        for node, factor in zip(self.ends, moments):
            add_multiple(weights, factor, moment_weights(self.analysis, self.member, node))
        return weights
