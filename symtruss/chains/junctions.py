"""This module fits the general solutions of the segments to the equations of the junctions.

1. The values of each wave at the two ends of its segment are taken as unrelated. The equations then give all other
   unknowns in terms of those, and leave conditions on them. This needs no roots.
2. The conditions that are local to a junction give the amplitudes of the waves.
3. The others give the redundants of whole spans, as in the force method.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from symtruss.algebra.decays import has_roots, redundant
from symtruss.algebra.elimination import Elimination, Vector, add_multiple, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Symbol
from symtruss.algebra.inspection import symbols_in, whole
from symtruss.algebra.opaque import named
from symtruss.algebra.polynomials import coefficients_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted, unnamed
from symtruss.chains.amplitudes import LoadCases
from symtruss.chains.boundary_problem import JUNCTION, STATION, BoundaryProblem, Equation, Term, Terms
from symtruss.chains.conditions import Condition, Conditions, End, EndValue, by_load_case, felt_by_waves, weights_of
from symtruss.chains.modes import modes_of, polynomial_solutions
from symtruss.chains.powers import Powers
from symtruss.chains.waves import Waves
from symtruss.errors import LimitError


class _Constant(NamedTuple):
    """A constant is the amount of one homogeneous polynomial of a segment, or an unknown of the junctions."""

    segment: int
    number: int


_Unknown = _Constant | EndValue | None  # None stands for the number 1


class Junctions:
    """This is the solution of a boundary value problem. Raises NarrowBorder, Periodic or NoLaw."""

    def __init__(self, problem: BoundaryProblem, powers: Powers) -> None:
        self._segments, self.powers = problem.segments, powers
        self._polynomials = [polynomial_solutions(segment) for segment in self._segments]
        self._ends = [self._ends_of(number, problem.equations) for number in range(len(self._segments))]
        self._end_values = [value for ends in self._ends for end in ends for value in end.values()]
        self._redundants: dict[_Constant, Exact] = {}
        chosen = self._redundant_constants(problem.equations) if self._end_values else []
        self._conditions = self._conditions_with(chosen, problem.equations, ())
        counts = {name for segment in self._segments for name in symbols_in(segment.last)}
        if any(symbols_in(x) & counts for row in self._conditions.local for x in row.weights.values()):
            # A constant that the whole span fixes, as it does the sway of a viaduct, has been taken for a local one.
            self._conditions = self._conditions_with(self._all_constants(), problem.equations, counts)
        redundants = list(self._redundants.values())
        self._use_cases(partial(by_load_case, redundants=redundants))
        amounts = self._solved_redundants()
        self._load_factors = [1, *map(redundant, amounts)]
        if self._waves.has_no_roots:  # its names can hide that the waves cancel
            with suppress(LimitError):
                amounts = list(map(unnamed, amounts))
        if amounts and not any(map(has_roots, amounts)):  # then they are known loads, and one case will do
            known = {min(symbols_in(x)): unnamed(amount) for x, amount in zip(redundants, amounts)}
            self._use_cases(lambda value: [substituted(value, known)])
            self._load_factors = [1]

    def _conditions_with(
        self, candidates: list[_Constant], equations: Sequence[Equation], counts: Collection[str]
    ) -> Conditions:
        """Takes as redundants those candidates that the waves feel. See `felt_by_waves` for the counts."""
        given, junctions = self._eliminate_constants(equations, candidates), self._ends_by_junction(equations)
        felt = felt_by_waves(given, junctions, list(self._redundants.values()), counts) if candidates else []
        if len(felt) < len(candidates):
            given = self._eliminate_constants(equations, [candidates[k] for k in felt])
        return Conditions(given, junctions, list(self._redundants.values()))

    def _all_constants(self) -> list[_Constant]:
        return [_Constant(j, k) for j, each in enumerate(self._polynomials) for k in range(len(each.homogeneous))]

    def _use_cases(self, cases: LoadCases) -> None:
        self._cases, self._waves = cases, Waves(self._conditions, self.powers, cases)

    @property
    def roots(self) -> set[Exact]:
        """These are the roots of all its waves, one of each pair."""
        return {root for end in self._conditions.ends for root in end.wave.roots}

    def law(self, terms: Terms) -> Exact:
        """Gives the closed form of a sum of unknowns: a polynomial part, and a multiple of each amplitude."""
        plain: Exact = 0
        weights: Vector = {}
        for term in terms:
            for unknown, weight in self._polynomial_part(term):
                if unknown is None:
                    plain += weight
                elif unknown in self._numbers:
                    add_multiple(weights, weight, {self._numbers[unknown]: 1})
        constants, *per_end_value = self._solved()
        through_constants = weights_of(zip(self._end_values, (-dot(weights, x) for x in per_end_value)))
        known, at_ends = self._conditions.reduced(through_constants)
        waves = list(at_ends.items())
        for term in terms:
            starts = (end for end in self._ends_around(term) if not end.is_far)
            waves += [(end.at(term.station), term.weight * end.wave.shape[term.component]) for end in starts]
        cases = self._by_load_case(plain + known + dot(weights, constants), waves)
        return sum(factor * case for factor, case in zip(self._load_factors, cases))

    def _ends_of(self, number: int, equations: Sequence[Equation]) -> list[End]:
        """Gives both ends of each wave of a segment. The far base is the first station that an equation has there."""
        segment = self._segments[number]
        far = (x for each in equations for x in each.terms if x.segment == number and self._is_far(x))
        base = segment.last - max((whole(segment.last - x.station) or 0 for x in far), default=0)
        ends = []
        for wave in modes_of(segment.cell).waves:
            ends += [End(number, wave, False, 0), End(number, wave, True, base)]
        return ends

    def _ends_around(self, term: Term) -> list[End]:
        return [] if term.segment == JUNCTION else self._ends[term.segment]

    def _is_far(self, term: Term) -> bool:
        passed, to_go = whole(term.station), whole(self._segments[term.segment].last - term.station)
        return passed is None or (to_go is not None and to_go < passed)

    def _ends_by_junction(self, equations: Sequence[Equation]) -> list[list[End]]:
        """Groups the ends that a row of equations joins, directly or through unknowns of the junctions."""
        groups: list[set[tuple[int, int]]] = []
        for equation in equations:
            own = {(x.segment, x.component if x.segment == JUNCTION else self._is_far(x)) for x in equation.terms}
            joined = own.union(*(group for group in groups if group & own))
            groups = [*(group for group in groups if not group & own), joined]
        all_ends = [end for ends in self._ends for end in ends]
        return [[end for end in all_ends if (end.segment, end.is_far) in group] for group in groups]

    def _polynomial_part(self, term: Term) -> Iterator[tuple[_Constant | None, Exact]]:
        """Gives the weight of each constant in a term. The redundants count as known."""
        if term.segment == JUNCTION:
            yield _Constant(JUNCTION, term.component), term.weight
            return
        particular, homogeneous = self._polynomials[term.segment]
        station = {STATION: term.station}
        yield None, term.weight * substituted(particular[term.component], station)
        for number, solution in enumerate(homogeneous):
            constant = _Constant(term.segment, number)
            weight = term.weight * substituted(solution[term.component], station)
            if constant in self._redundants:
                yield None, weight * self._redundants[constant]
            else:
                yield constant, weight

    def _wave_part(self, term: Term) -> Iterator[tuple[EndValue, Exact]]:
        """Gives the weight of each value at the nearer end in a term."""
        for end in self._ends_around(term):
            if end.is_far == self._is_far(term):
                for offset, weight in enumerate(end.wave.weights(term.component, whole(term.station - end.base) or 0)):
                    yield EndValue(end, offset), term.weight * weight

    def _columns(self, equations: Sequence[Equation]) -> dict[_Unknown, Vector]:
        """Puts the general solutions into some equations, with everything on the left side."""
        columns: dict[_Unknown, Vector] = {}
        for row, equation in enumerate(equations):
            add_multiple(columns.setdefault(None, {}), -equation.load, {row: 1})
            for term in equation.terms:
                for unknown, weight in (*self._polynomial_part(term), *self._wave_part(term)):
                    add_multiple(columns.setdefault(unknown, {}), weight, {row: 1})
        return columns

    def _redundant_constants(self, equations: Sequence[Equation]) -> list[_Constant]:
        """Finds the polynomials whose forces equilibrium leaves open, as a middle support or a fixed end does.

        As in the force method, they are found last. Otherwise every value would carry their denominator.
        """
        columns = self._columns([each for each in equations if each.is_equilibrium])
        constants = self._all_constants()
        others = [column for key, column in columns.items() if key is not None and key not in constants]
        own = [columns.get(constant, {}) for constant in constants]
        equilibrium = Elimination(own + others, len(equations), late=range(len(constants)))
        rows: dict[tuple[int, int, int], int] = {}
        forces = []
        for state in equilibrium.null_space():
            forces.append(self._forces({constants[j]: x for j, x in state.items() if j < len(constants)}, rows))
        rigid_motions = Elimination(forces, len(rows)).free_columns
        return [constants[j] for k, j in enumerate(equilibrium.free_columns) if k not in rigid_motions]

    def _forces(self, amounts: dict[_Constant, Exact], rows: dict[tuple[int, int, int], int]) -> Vector:
        """Gives the coefficients of the forces in a sum of polynomials. `rows` numbers them as they are met."""
        forces: Vector = {}
        for (segment, number), amount in amounts.items():
            solution = self._polynomials[segment].homogeneous[number]
            for component in self._segments[segment].forces:
                for degree, x in enumerate(coefficients_in(Symbol(STATION), solution[component])):
                    add_multiple(forces, amount * x, {rows.setdefault((segment, component, degree), len(rows)): 1})
        return forces

    def _eliminate_constants(self, equations: Sequence[Equation], redundants: list[_Constant]) -> list[Condition]:
        """Solves for the other constants in terms of the end values, and returns the conditions left on those."""
        self._redundants = {constant: symbol(f"redundant {k}") for k, constant in enumerate(redundants)}
        columns = self._columns(equations)
        right = {row: -x for row, x in columns.pop(None, {}).items()}
        of_ends = [columns.pop(value, {}) for value in self._end_values]
        matrix = Elimination(list(columns.values()), len(equations))
        self._numbers = {constant: number for number, constant in enumerate(columns)}
        # The constants where all end values are zero, and then what a unit of each takes from those.
        self._solved = cache(lambda: [matrix.solve(column) for column in (right, *of_ends)])
        return [
            Condition(weights_of(zip(self._end_values, (dot(spare, x) for x in of_ends))), dot(spare, right))
            for spare in matrix.left_null_space(matrix.height)
        ]

    def _solved_redundants(self) -> list[Exact]:
        """Solves the canonical equations, with a name for each of their coefficients."""
        rows = [self._by_load_case(-row.value, row.weights.items()) for row in self._conditions.canonical]
        load, *columns = (
            {number: named(row[case], is_shown=True) for number, row in enumerate(rows) if row[case]}
            for case in range(1 + len(self._redundants))
        )
        found = Elimination(columns, len(rows)).solve({number: -x for number, x in load.items()})
        return [found.get(k, 0) for k in range(len(self._redundants))]

    def _by_load_case(self, plain: Exact, waves: Collection[tuple[End, Exact]]) -> list[Exact]:
        """Adds a polynomial part to sums of values of the waves, under the load and a unit of each redundant."""
        return [named(x) + y for x, y in zip(self._cases(plain), self._waves.values(waves))]
