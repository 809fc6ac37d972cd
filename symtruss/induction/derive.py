"""Chooses the way to a formula: by its own terms, by the laws of all bars, or by cases in the positions."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.rewriting import as_opaque, substituted
from symtruss.errors import InputError, MechanismError, NoClosedFormError
from symtruss.induction.counts import Induction
from symtruss.induction.outcome import Unsolved, Verified
from symtruss.induction.varying_lengths import kinds_multiply
from symtruss.language.expression import Name
from symtruss.model.problem import Problem
from symtruss.model.results import ExtremeForce
from symtruss.regions.margins import Unbounded
from symtruss.sampling.sampler import sampling
from symtruss.sampling.search import Search, require_few_counts
from symtruss.sequences.law import Law

if TYPE_CHECKING:
    from symtruss.induction.bars.mohr import SumOverBars


def derive_formula(problem: Problem, search: Search) -> Verified:
    """What only some formulas need is imported on the way, so that the plain ones come quickly."""
    require_few_counts(problem)
    problem.build(problem.first_place())  # bad input is reported before any work
    if problem.result is None:
        raise InputError(f"{problem.family.source}: there is no [results] entry to derive")
    with sampling(problem, search) as sampler:
        induction = Induction(sampler)
        try:
            if problem.positions:
                from symtruss.induction.bars.positions import derive_in_positions

                return derive_in_positions(sampler)
            if problem.kind is ExtremeForce and problem.free:
                from symtruss.induction.bars.extremes import derive_extreme

                return derive_extreme(induction)
            return _search(induction)
        except Unbounded as stop:
            if problem.positions:
                unsolved = Unsolved(problem, str(stop), {}, None, [])
            else:
                with suppress(Unbounded, InputError, NoClosedFormError, MechanismError, ZeroDivisionError):
                    if laws := _laws_by_substitution(problem, search):
                        return Induction(sampler).verify(laws, problem.least)
                unsolved = induction.unsolved(str(stop))
    raise NoClosedFormError(f"no closed form found: {unsolved.reason}", unsolved)


def _search(induction: Induction) -> Verified:
    """With ever more kinds of bars the result is likely to be a sum, so that is tried first; otherwise last.

    If the sum has a plain closed form after all, the terms should show it too, and theirs is the shorter evidence.
    """
    try:
        if verified := induction.step():
            return verified
    except Unbounded:
        if not induction.may_keep_parts:
            raise
    if not kinds_multiply(induction.problem, induction.horizon):
        try:
            return induction.run()
        except Unbounded:
            with suppress(Unbounded):
                if induction.may_keep_parts and induction.horizon.period <= induction.search.max_period:
                    return _verified_sum(induction, _sum_over_bars(induction))
            raise
    try:
        summed = _sum_over_bars(induction)
    except Unbounded as first:
        try:
            return induction.run()
        except Unbounded as second:
            raise Unbounded(f"{second}. As a sum over the bars it has no formula either: {first}") from None
    with suppress(Unbounded):
        if summed.is_plain:
            return induction.run()
    return _verified_sum(induction, summed)


def _sum_over_bars(induction: Induction) -> SumOverBars:
    from symtruss.induction.bars.mohr import sum_over_bars

    return sum_over_bars(induction)


def _verified_sum(induction: Induction, summed: SumOverBars) -> Verified:
    """The laws of the bars were tested far out. Their sum would be very long there, so it is tested nearer in."""
    induction.is_far_tested = False
    return replace(induction.verify([summed.law], summed.first), bars=summed.evidence)


def _laws_by_substitution(problem: Problem, search: Search) -> list[Law] | None:
    """A setting such as L = l/n can hide a law that is plain without it, so it is put in afterwards."""
    values = {name: problem.value(Name(name)) for name in problem.settings if not problem.scope.is_infinite(Name(name))}
    moving = {name: value for name, value in values.items() if symbols_in(value) & set(problem.free)}
    if not moving:
        return None
    general = replace(problem, settings={name: x for name, x in problem.settings.items() if name not in moving})
    laws = derive_formula(general, search).laws
    return [law.mapped(lambda form: as_opaque(substituted(form, moving))) for law in laws]
