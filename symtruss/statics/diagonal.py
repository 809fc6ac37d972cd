"""Adds up the masses' own flexibilities, without a solve for each mass.

Let independent random forces act on the masses, with the masses as variances. That sum is then the expected
Maxwell-Mohr sum, so it needs only the variance of each unknown. If the equations are eliminated in one sweep along the
structure, each variance follows from a few covariances of its neighbours, as in Erisman and Tinney, "On computing
certain elements of the inverse of a sparse matrix".
"""

from collections.abc import Iterator

from symtruss.algebra.combination import total
from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide
from symtruss.model.structure import Point
from symtruss.statics.analysis import Analysis
from symtruss.statics.equilibrium import Equilibrium

HUB = 12  # members at a node, from which a sweep goes around it
WIDEST = 40  # entries of a row, beyond which a sweep is no quicker than a solve for each mass

Wanted = tuple[bool, int, int]  # the covariance of two columns' unknowns; or the inverse's entry at a column and a row
Recipe = tuple[Exact, list[tuple[Exact, Wanted]]]  # a constant, and multiples of entries that lie further on


class Sweep:
    """This is an elimination along the structure. It is worth using only if it `is_narrow`."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, equilibrium = analysis, analysis.equilibrium
        self.equations = Elimination(equilibrium.columns, equilibrium.height, _in_one_sweep(equilibrium), in_turn=True)
        self.steps = steps = self.equations.steps
        self.of_row = {row: number for number, (row, *_) in enumerate(steps)}
        self.of_column = {column: number for number, (_, column, *_) in enumerate(steps)}
        self.added: dict[int, Vector] = {row: {} for row in self.of_row}  # the rows that each was added to
        for row, other, factor in self.equations.additions:
            self.added[row][other] = factor
        self.is_narrow = all(len(rest) + len(self.added[row]) <= WIDEST for row, _, _, rest in steps)

    def flexibility(self, weights: Vector, direction: Point) -> Exact:
        """Gives the weighted sum, over nodes, of the work of a force along the direction."""
        analysis, flexibility = self.analysis, self.analysis.flexibility
        scaled = [x * scale for x, scale in zip(direction, analysis.equilibrium.row_scales)]
        unit = next(x for x in scaled if x)
        loads = [{node * len(scaled) + k: divide(x, unit) for k, x in enumerate(scaled) if x} for node in weights]
        self._variances = list(weights.values())
        self._spread, self._known = list(self._forward(loads)), dict[Wanted, Exact]()
        sums: list[Exact] = [0] * len(flexibility.values)
        for column in reversed(self.of_column):
            for term, other, weight in flexibility.entries(column):
                if other in self.of_column:
                    sums[term] += weight * self._entry(self._covariance(column, other))
        relief = self._relief(loads) if analysis.redundancy else 0
        return (flexibility.weighted(sums) - relief) * unit * unit

    def _relief(self, loads: list[Vector]) -> Exact:
        """Gives what the redundants take off. A mass's gaps are displacements under the states of self-stress."""
        redundants = self.analysis.redundants
        shapes = map(self.equations.solve_transposed, redundants.deformations)
        gaps = [{k: x for k, load in enumerate(loads) if (x := dot(load, shape))} for shape in shapes]
        if len(gaps) ** 2 > len(loads):  # with many redundants, a solve for each mass is the cheaper
            by_mass = ({k: own[mass] for k, own in enumerate(gaps) if mass in own} for mass in range(len(loads)))
            return redundants.unit * total(
                x * dot(own, redundants.equations.solve(own)) for x, own in zip(self._variances, by_mass)
            )
        weighted = [{mass: x * self._variances[mass] for mass, x in own.items()} for own in gaps]
        rows = ({k: x for k, other in enumerate(weighted) if (x := dot(own, other))} for own in gaps)
        return redundants.unit * total(redundants.equations.solve(row).get(k, 0) for k, row in enumerate(rows))

    def _forward(self, loads: list[Vector]) -> Iterator[Vector]:
        """Gives, for each step, the covariances of its right side with those of the rows that are left."""
        spread: dict[int, Vector] = {}
        for load, variance in zip(loads, self._variances):
            for row, x in load.items():
                add_multiple(spread.setdefault(row, {}), x * variance, load)
        for row, added in self.added.items():
            own = spread.pop(row, {})
            yield dict(own)
            variance = own.pop(row, 0)
            for other in own:
                del spread[other][row]
            if not own and not variance:
                continue
            for other, factor in added.items():
                add_multiple(spread.setdefault(other, {}), factor, own)
                add_multiple(spread[other], factor * variance, added)
                for third, x in own.items():
                    add_multiple(spread[third], factor, {other: x})

    def _covariance(self, first: int, second: int) -> Wanted:
        return (True, first, second) if self.of_column[first] <= self.of_column[second] else (True, second, first)

    def _recipe(self, is_covariance: bool, column: int, other: int) -> Recipe:
        """Expresses an entry by entries that lie further on in the sweep."""
        number = self.of_column[column]
        if not is_covariance and self.of_row[other] < number:
            return 0, [(factor, (False, column, row)) for row, factor in self.added[other].items()]
        own, _, inverse, row = self.steps[number]
        later = [(-inverse * x, k) for k, x in row.items() if k in self.of_column]
        if not is_covariance:
            return inverse if own == other else 0, [(x, (False, k, other)) for x, k in later]
        right = [(inverse * x, (False, other, k)) for k, x in self._spread[number].items()]
        return 0, right + [(x, self._covariance(k, other)) for x, k in later]

    def _entry(self, wanted: Wanted) -> Exact:
        """Works out an entry, and first all those that it needs."""
        known, waiting = self._known, [(wanted, self._recipe(*wanted))]
        while waiting:  # a recursion would go as deep as the structure is long
            value, terms = waiting[-1][1]
            if missing := [(each, self._recipe(*each)) for _, each in terms if each not in known]:
                waiting += missing
            else:
                for factor, each in terms:
                    value += factor * known[each]
                known[waiting.pop()[0]] = value
        return known[wanted]


def _in_one_sweep(equilibrium: Equilibrium) -> list[int]:
    """Sorts the columns by the last of their nodes, in a breadth-first order that starts far out."""
    neighbours = equilibrium.structure.neighbours()

    def reached(first: int) -> dict[int, int]:
        places = dict.fromkeys((node for node, others in enumerate(neighbours) if len(others) > HUB), 0)
        for seed in (first, *range(len(neighbours))):
            waiting = [seed]
            for node in waiting:  # the list grows on the way
                if node not in places:
                    places[node] = len(places)
                    waiting += neighbours[node]
        return places

    places = reached(next(reversed(reached(0))))
    turns = [max(map(places.__getitem__, unknown.nodes)) for unknown in equilibrium.unknowns()]
    return sorted(range(len(turns)), key=turns.__getitem__)
