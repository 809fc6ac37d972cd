"""The determinant of the equilibrium matrix, in factors that can be followed from one count to the next.

A node that two bars pin to a rigid body (three, in space) gives the factor of their triangle; this is Henneberg's
first step. Those factors may differ all along a curved chord, but what remains without them, the *core*, belongs to
the few bodies and their supports, and has a simple law. With redundants, one largest minor stands for the determinant.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import prod

from symtruss.algebra.elimination import Elimination
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide, power, reciprocal
from symtruss.model.structure import Structure
from symtruss.statics.equilibrium import Equilibrium


@dataclass(frozen=True)
class Determinant:
    """Each factor is squared, since its sign depends on the numbering, and has the size of a panel as its unit."""

    core: Exact
    triangles: dict[tuple[int, ...], list[Exact]]  # the different ones, by the rules of their bars
    is_minor: bool


def determinant_of(structure: Structure) -> Determinant | None:
    """None for a mechanism."""
    equilibrium = Equilibrium(structure)
    bodies = _Bodies(equilibrium)
    late = [*bodies.spare, *equilibrium.moment_columns.values()]
    equations = Elimination(equilibrium.columns, equilibrium.height, late)
    if equations.rank < equilibrium.height:
        return None
    # The grid's units make whole numbers, and so jump with common divisors. A first step along each axis does not.
    scales = [reciprocal(next((x - axis[0] for x in axis if x != axis[0]), 1)) for axis in equilibrium.grid.axes]
    volume = prod(scales)
    core = power(volume, len(structure.points) + len(equilibrium.rotation_rows) - len(bodies.pinnings))
    pins = [factor for _, factor in bodies.pinnings]
    inverses = [inverse for _, _, inverse, _ in equations.steps]
    columns = [_column_scale(equilibrium, column, scales) for _, column, *_ in equations.steps]
    core = divide(core * _product(columns), _product(inverses) * _product(pins))
    triangles: dict[tuple[int, ...], dict[Exact, None]] = {}
    for rules, factor in dict.fromkeys(bodies.pinnings):
        triangles.setdefault(rules, {})[power(factor * volume, 2)] = None
    return Determinant(
        core * core, {rules: list(each) for rules, each in triangles.items()}, bool(equations.free_columns)
    )


def _product(factors: list[Exact]) -> Exact:
    return prod(factor for factor in factors if factor != 1 and factor != -1)


def _column_scale(equilibrium: Equilibrium, column: int, scales: list[Exact]) -> Exact:
    members, supports = equilibrium.structure.members, equilibrium.structure.supports
    if column < len(members):
        return equilibrium.member_types[equilibrium.type_of[column]].steps
    direction = supports[column - len(members)].direction if column < len(members) + len(supports) else None
    return reciprocal(prod(scales) if direction is None else next(s for s, x in zip(scales, direction) if x))


class _Bodies:
    """Grows rigid bodies from single bars, by pinning on one node after another."""

    def __init__(self, equilibrium: Equilibrium) -> None:
        structure = equilibrium.structure
        self.members, self.points = structure.members, list(zip(*equilibrium.grid.axes))
        self.pinnings: list[tuple[tuple[int, ...], Exact]] = []  # the rules of the bars, and their triangle
        self.spare: list[int] = []  # bars inside a body that is rigid without them
        self.free: list[dict[int, int]] = [{} for _ in structure.points]  # the bars of no body yet, by their ends
        for number, (start, end, section, *_) in enumerate(self.members):
            if not section.is_beam:
                self.free[start][end] = self.free[end][start] = number
        for start, end, *_ in self.members:
            if end in self.free[start]:
                others = [node for node in self.free[start] if node in self.free[end]][: structure.dimension - 2]
                if len(others) == structure.dimension - 2:
                    self._grow([start, end, *others])

    def _grow(self, body: list[int]) -> None:
        for first, second in combinations(body, 2):
            del self.free[first][second], self.free[second][first]
        inside, reached_from = set(body), dict[int, list[int]]()
        for base in body:  # the list grows on the way
            for node in [node for node in self.free[base] if node not in inside]:
                reached_from.setdefault(node, []).append(base)
                for bases, factor in self._ways_to_pin(node, reached_from[node]):
                    self._pin(node, bases, factor, inside)
                    body.append(node)
                    break

    def _ways_to_pin(self, node: int, bases: list[int]) -> Iterator[tuple[tuple[int, ...], Exact]]:
        point = self.points[node]
        for earlier in combinations(bases[:-1], len(point) - 1):
            chosen = (*earlier, bases[-1])
            if factor := _volume([[x - y for x, y in zip(self.points[base], point)] for base in chosen]):
                yield chosen, factor

    def _pin(self, node: int, bases: tuple[int, ...], factor: Exact, inside: set[int]) -> None:
        rules = sorted(self.members[self.free[node][base]].section.rule for base in bases)
        self.pinnings.append((tuple(rules), factor))
        for other in inside.intersection(self.free[node]):
            self.spare += [] if other in bases else [self.free[node][other]]
            del self.free[node][other], self.free[other][node]
        inside.add(node)


def _volume(spans: list[list[Exact]]) -> Exact:
    if len(spans) == 2:
        return spans[0][0] * spans[1][1] - spans[0][1] * spans[1][0]
    u, v, w = spans
    return sum(u[k] * (v[k - 2] * w[k - 1] - v[k - 1] * w[k - 2]) for k in range(3))
