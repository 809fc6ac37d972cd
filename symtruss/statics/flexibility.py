"""Assembles the flexibility matrix F from the blocks that the elements give, and forms Maxwell-Mohr sums with it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from symtruss.algebra.combination import Combination, split, weighted_total
from symtruss.algebra.elimination import Vector
from symtruss.algebra.exact import Exact
from symtruss.model.structure import Structure
from symtruss.statics.equilibrium import Equilibrium

Selection = Callable[[str, str], bool]  # tells by group and effect whether a term counts


class _EndRow(NamedTuple):
    """The row of an end moment in one term: the weights of that moment, and of the one at the other end."""

    term: int
    own: Exact
    coupling: Exact


class Flexibility:
    """F turns the unknowns into the deformations that do work on them.

    It is kept as a sum of a few *terms*, each a symbolic value times a matrix of plain numbers: one for each member
    type, one for each support, and those of the end moments. So a Mohr sum runs on plain numbers within each term,
    and symbols come in once at the end. `lengths` are those of the member types, in the form in which they enter.
    """

    def __init__(self, equilibrium: Equilibrium, lengths: list[Exact]) -> None:
        self.equilibrium = equilibrium
        self.member_types = [each.with_length(length) for each, length in zip(equilibrium.member_types, lengths)]
        elements = [*self.member_types, *equilibrium.supports]
        self.values = [each.flexibility for each in elements]  # by term
        self.labels = [(each.group, each.effect) for each in elements]  # by term
        # By column: its only term, or for an end moment the first.
        self.term_of = [*equilibrium.type_of, *range(len(self.member_types), len(elements))]
        self._first_moment = len(self.term_of)
        self._end_rows: dict[int, list[_EndRow]] = {}  # by column
        self._partner: dict[int, int] = {}  # by column: that of the moment at the other end, unless a hinge is there
        self._add_end_moments()

    def _add_end_moments(self) -> None:
        equilibrium = self.equilibrium
        rows: dict[int, tuple[list[_EndRow], list[_EndRow]]] = {}  # by member type
        for (number, node), column in equilibrium.moment_columns.items():
            member_type, member = equilibrium.type_of[number], equilibrium.structure.members[number]
            if member_type not in rows:
                rows[member_type] = self._add_end_terms(member_type)
            at_start, at_end = rows[member_type]
            self._end_rows[column], far = (at_start, member.end) if node == member.start else (at_end, member.start)
            self.term_of.append(at_start[0].term)
            if (number, far) in equilibrium.moment_columns:
                self._partner[column] = equilibrium.moment_columns[number, far]

    def _add_end_terms(self, member_type: int) -> tuple[list[_EndRow], list[_EndRow]]:
        element, at_start, at_end = self.member_types[member_type], [], []
        for term, each in enumerate(element.end_flexibility, len(self.values)):
            self.values.append(each.value)
            self.labels.append((element.group, each.effect))
            at_start.append(_EndRow(term, each.start, each.coupling))
            at_end.append(_EndRow(term, each.end, each.coupling))
        return at_start, at_end

    def value_at(self, column: int) -> Exact:
        """Gives the value of a term on a column's diagonal, or 0 if the element is rigid against that unknown."""
        if column < self._first_moment:
            return self.values[self.term_of[column]]
        return next((self.values[row.term] for row in self._end_rows[column] if row.own and self.values[row.term]), 0)

    def may_be_rigid(self, column: int) -> bool:
        """Tells whether a state that deforms nothing may hold this unknown. Shear alone leaves pure bending free."""
        return not self.values[self.term_of[column]]

    def entries(self, column: int) -> Iterator[tuple[int, int, Exact]]:
        """Goes through one row of F, giving the term, the column and the plain number of each entry."""
        if column < self._first_moment:
            yield self.term_of[column], column, 1
        for term, own, coupling in self._end_rows.get(column, ()):
            yield term, column, own
            if column in self._partner:
                yield term, self._partner[column], coupling

    def products(self, first: Vector, second: Vector) -> list[Exact]:
        """Gives the coefficient of each term's value in first' F second."""
        sums: list[Exact] = [0] * len(self.values)
        term_of, first_moment = self.term_of, self._first_moment
        for column, value in first.items():
            if column >= first_moment:
                near, far = second.get(column, 0), second.get(self._partner.get(column, -1), 0)
                for term, own, coupling in self._end_rows[column]:
                    sums[term] += value * (own * near + coupling * far if far else own * near)
            elif column in second:
                sums[term_of[column]] += value * second[column]
        return sums

    def weighted(self, sums: list[Exact], selected: Selection | None = None) -> Exact:
        """Adds up the values of the selected terms, each times its coefficient in `sums`."""
        terms = zip(self.values, sums, self.labels)
        return weighted_total((value, x) for value, x, label in terms if x and (selected is None or selected(*label)))

    def work(self, first: Combination, second: Combination, selected: Selection | None = None) -> Exact:
        """Gives the Maxwell-Mohr sum first' F second of two states of forces."""
        return sum(f * g * self.weighted(self.products(x, y), selected) for f, x in first for g, y in second)

    def deformation(self, forces: Vector, values: list[Exact] | None = None) -> Vector:
        """Gives F times the forces, with other `values` for the terms if they are given."""
        values, partner, found = values or self.values, self._partner, {}
        for column in {*forces, *(partner[k] for k in forces if k in partner)}:
            if column < self._first_moment:
                value = values[self.term_of[column]] * forces[column]
            else:
                value, near, far = 0, forces.get(column, 0), forces.get(partner.get(column, -1), 0)
                for term, own, coupling in self._end_rows[column]:
                    value += values[term] * (own * near + coupling * far if far else own * near)
            if value:
                found[column] = value
        return found

    def deformations(self, forces: Vector) -> Combination:
        """Gives F times the forces with the symbols drawn out, so that later loops run on plain numbers."""
        found: Combination = []
        for shape, numbers in split({term: value for term, value in enumerate(self.values) if value}):
            values = [numbers.get(term, 0) for term in range(len(self.values))]
            found += [(shape * factor, part) for factor, part in split(self.deformation(forces, values))]
        return found

    def imposed(self, structure: Structure, selected: Selection = lambda group, effect: True) -> Vector:
        """Gives, by column, the deformations that no unknown causes under the load of this structure.

        They come from heat and misfit, from loads inside members, and from ground that moves.
        """
        found: Vector = {}
        for column, label, value in self.imposed_shares(structure):
            if value and selected(*label):
                found[column] = found.get(column, 0) + value
        return {column: value for column, value in found.items() if value}

    def imposed_shares(self, structure: Structure) -> Iterator[tuple[int, tuple[str, str], Exact]]:
        """Goes through the shares of those deformations, each with its column, and its group and effect."""
        load, equilibrium = structure.load, self.equilibrium
        loaded = dict.fromkeys([*load.distributed, *load.inside])
        tapered = {number for number in loaded if structure.members[number].section.varies}
        for number in load.strains.keys() | load.elongations.keys() | tapered:
            element = self.member_types[equilibrium.type_of[number]]
            yield number, (element.group, element.effect), element.imposed(structure, number)
        for number in loaded | dict.fromkeys([*load.curvatures, *load.uneven]):
            element = self.member_types[equilibrium.type_of[number]]
            for effect, turns in element.imposed_turns(structure, number).items():
                for node, turn in zip(structure.members[number][:2], turns):
                    if (number, node) in equilibrium.moment_columns:
                        yield equilibrium.moment_columns[number, node], (element.group, effect), turn
        for number, support in enumerate(equilibrium.supports):
            yield len(structure.members) + number, (support.group, support.effect), support.imposed(structure, number)
