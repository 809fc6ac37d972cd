"""Finds the laws of an expression in each member's force, length and stiffness, from the laws of those three.

An absolute value or an order is settled for all counts from the signs of the laws, and never from the solves, since a
force may turn its sign at any count. Where a linear factor turns, the run is cut. Otherwise the kink stays.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import prod

from symtruss.algebra.compounds import extremum_of
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import factored, sign, symbols_in, whole
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.rewriting import with_roots_of_numbers
from symtruss.algebra.roots import root_generator, sqrt
from symtruss.algebra.surd import divide, power
from symtruss.errors import InputError
from symtruss.laws.search import Found, laws_of_bars
from symtruss.laws.subject import Subject
from symtruss.model.member_values import EXACTLY, MemberValue, member_value
from symtruss.model.problem import Problem
from symtruss.model.results import OverMembers
from symtruss.model.rules import Rules
from symtruss.piecewise.patch import Patch, patches_of
from symtruss.piecewise.peaks import Form, order_of
from symtruss.piecewise.region import Bound, implies
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.run import Run, Runs
from symtruss.sampling.readings import MEMBERS
from symtruss.sampling.sampler import Sampler

TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
MayCut = Callable[[Patch, Bound], bool]


@dataclass(frozen=True)
class MemberLaws:
    """These are the laws of what an expression uses of each member."""

    value: MemberValue  # with the counts as symbols
    found: Found

    def forms(self, may_cut: MayCut) -> dict[Subject, list[Form]]:
        """Gives the closed forms of the expression along each run. A patch is cut only where `may_cut` allows."""
        by_run: dict[Run | None, list[Subject]] = {}
        for subject in self.found.pieces:
            by_run.setdefault(subject.run, []).append(subject)
        try:
            return {
                subjects[0]: [x for patch, own in self._together(subjects) for x in self._forms(patch, own, may_cut)]
                for subjects in by_run.values()
            }
        except ZeroDivisionError:
            raise NoLaw("the expression divides by zero for some members") from None

    def _together(self, subjects: list[Subject]) -> list[tuple[Patch, dict[str, Exact | None]]]:
        """Lays the laws of one run over one another."""
        space, given = subjects[0].space, subjects[0].given
        found = [(Patch(space, given, (1,) * len(space.names), (0,) * len(space.names)), dict[str, Exact | None]())]
        for subject in subjects:
            forms = [form for piece in self.found.pieces[subject] for form in patches_of(piece, space, given)]
            found = [
                (part, own | _named(subject.quantity, form))
                for patch, own in found
                for other, form in forms
                for part in patch.shared_with(other)
            ]
        return found

    def _forms(self, patch: Patch, own: dict[str, Exact | None], may_cut: MayCut) -> Iterator[Form]:
        try:
            yield patch.simplified(), as_opaque(self.value.exactly(own, _Signs(patch, may_cut).operations))
        except _Turns as turn:
            yield from (form for half in patch.halves(turn.bound) for form in self._forms(half, own, may_cut))


def _named(quantity: str, form: Exact) -> dict[str, Exact | None]:
    return {"stiffness": divide(1, form) if form else None} if quantity == "compliance" else {quantity: form}


def member_laws(sampler: Sampler, runs: Runs, horizon: Horizon) -> MemberLaws:
    """Fits the laws that the problem's result needs. Raises NoLaw."""
    return MemberLaws(_in_counts(runs.problem), laws_of_bars(sampler, MEMBERS, runs, horizon))


def asked_value(problem: Problem, step: int = 0) -> MemberValue:
    """Gives the expression of the problem's result, as it is in one of its first structures."""
    place = next(problem.places(tuple(n + step for n in problem.least)), None) if step else None
    result = problem.build(place or problem.first_place()).result
    assert isinstance(result, OverMembers)
    return result.value


def _in_counts(problem: Problem) -> MemberValue:
    if not isinstance(problem.family.plan, Rules):
        if len({asked_value(problem, step) for step in (0, 1, 7)}) > 1:
            raise NoLaw("in a Python family, the expression must be the same at all counts")
        return asked_value(problem)
    given = problem.rules.results[str(problem.result)].of_member
    assert given is not None
    counts = {name: symbol(name) for name in problem.scope.counts} | problem.fixed
    try:
        return member_value(given, problem.scope).at(problem.scope, counts)
    except InputError as cause:
        raise NoLaw(f"the expression switches with the counts: {cause}") from None


class _Turns(Exception):
    """A sign turns at a plane within the patch, so its two halves are taken one by one."""

    def __init__(self, bound: Bound) -> None:
        self.bound = bound


class _Signs:
    """These are the operations of an expression on closed forms, within one patch."""

    def __init__(self, patch: Patch, may_cut: MayCut) -> None:
        self.patch, self.may_cut, self.variables = patch, may_cut, {*patch.space.names}
        self.operations: dict[str, Callable[..., Exact]] = {
            **EXACTLY,
            **{name: partial(self._compared, test) for name, test in TESTS.items()},
            "abs": self._absolute,
            "max": partial(self._extreme, 1),
            "min": partial(self._extreme, -1),
            "sqrt": self._root,
            "^": self._raised,
        }

    def _cut(self, bounds: list[Bound]) -> None:
        for bound in bounds:
            if self.may_cut(self.patch, bound) and len(self.patch.halves(bound)) > 1:
                raise _Turns(bound)

    def _absolute(self, value: Exact) -> Exact:
        value = as_opaque(with_roots_of_numbers(as_opaque(value)))  # so that √2·√2 hides no zero
        if (side := self.patch.sign(value)) is not None:
            return value * side
        self._cut(self.patch.cuts(value))
        scale, factors = factored(value)
        return prod((self._size(*each) for each in factors), start=scale * (sign(scale) or 0))

    def _size(self, factor: Exact, exponent: int) -> Exact:
        if side := self.patch.sign(factor):
            return power(side * factor, exponent)
        size = variable(root_generator(factor * factor)) if exponent % 2 else 1
        return power(factor, exponent - exponent % 2) * size

    def _extreme(self, side: int, *values: Exact) -> Exact:
        kept: list[Exact] = []
        for value in map(as_opaque, values):
            orders = [order_of(side * other, side * value, self.patch) for other in kept]
            if 0 in orders or 1 in orders:
                continue
            kept = [other for other, order in zip(kept, orders) if order is None]
            self._cut([bound for other in kept for bound in self.patch.cuts(other - value)])
            kept.append(value)
        return extremum_of(kept, side)

    def _compared(self, test: Callable[[int, int], bool], first: Exact, second: Exact) -> Exact:
        """A comparison jumps, so unlike a kink it must know where a factor is zero."""
        patch, gap = self.patch, as_opaque(first - second)
        for factor, _ in factored(patch.settled(gap))[1]:
            if bounds := [x for x in map(patch.space.bound, (factor, -factor)) if x]:
                self._cut(bounds)
                is_apart = any(implies(patch.region, x.opposite()) for x in bounds)
            else:
                is_apart = patch.is_never_zero(factor)
            if not is_apart:
                break
        else:
            if (side := patch.sign(gap)) is not None:
                return int(test(side, 0))
        raise NoLaw("a comparison in the expression turns at a place that has no formula; abs, min and max may do so")

    def _root(self, value: Exact) -> Exact:
        if not symbols_in(value) & self.variables:
            return as_opaque(sqrt(as_radicals(value)))
        return variable(root_generator(as_opaque(value)))

    def _raised(self, base: Exact, exponent: Exact) -> Exact:
        if (halves := whole(2 * exponent)) is None:
            raise NoLaw("an exponent in the expression changes with the counts")
        return power(self._root(base), halves) if halves % 2 else power(base, halves // 2)
