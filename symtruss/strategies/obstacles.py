"""Finds the properties of a family that rule out a formula, from a few small structures and before any search.

Redundants that act on one another put the determinant of their canonical equations into every denominator. A misfit in
one member shows that determinant, and how far the redundants reach. A result is refused only if it is seen to carry
the determinant, since symmetry or statics alone may keep it free of that.

Each test answers None where it is in doubt. The search then goes on, and ends by its own limits.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from math import gcd, lcm
from typing import NamedTuple

from symtruss.algebra.combination import common_denominator, merged
from symtruss.algebra.elimination import Vector, dot
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import generators, symbols_in
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import degree, monomials
from symtruss.algebra.surd import divide, radical_terms
from symtruss.errors import InputError
from symtruss.induction.swelling import bits_of
from symtruss.induction.varying_lengths import is_a_redundant_grid, kinds_multiply, redundants_multiply
from symtruss.laws.chains.trial import trial_for
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Displacement, Dunkerley, ExtremeForce, OverMembers, Rayleigh, SecondOrder, Total
from symtruss.progress import stage
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import Horizon, NoLaw
from symtruss.regions.ratios import ratios_of_load
from symtruss.sampling.readings import FORCES, RESULT, SHARES
from symtruss.sampling.sample import Task, analysis_of
from symtruss.statics.analysis import Analysis
from symtruss.statics.flexibility import Flexibility
from symtruss.statics.gauges import GAUGED
from symtruss.statics.redundants import Redundants

MOST_MEMBERS = 350  # of a grid that is solved to judge it; each independent root makes that a third
SHARED_BITS = 16  # of the determinant that a denominator must hold, beyond all chance
LONG_DETERMINANT = 40  # terms
LATEST_HORIZON = 12  # counts past the least; small structures say nothing of a law that changes later


def before_any_search(problem: Problem) -> str | None:
    """Names a property that leaves no strategy any hope, with what to try."""
    return _tested(problem, _two_directions) or _tested(problem, _growing_products)


def beyond_chains(problem: Problem) -> str | None:
    """Names a property that leaves hope only to the difference equations of a chain, with what to try.

    A chain with a plain root may give a ratio of powers, which the terms of a result show, but no law of the bars.
    """
    return _tested(problem, partial(_interacting_redundants, any_root=_is_of_all_bars(problem)))


def after_a_failed_search(problem: Problem) -> str | None:
    """Names a property that does not always rule out a formula, but explains why none was found."""
    tests = (_unequal_cells, partial(_interacting_redundants, any_root=True), _no_sum_over_bars, _growing_loads)
    return next(filter(None, (_tested(problem, test) for test in tests)), None)


def _tested(problem: Problem, test: Callable[[Problem, Horizon], str | None]) -> str | None:
    # A fault in the input is met again by the search, which reports it in its place.
    with suppress(NoLaw, InputError, ZeroDivisionError):
        horizon = horizon_of(problem)
        is_late = any(n > least + LATEST_HORIZON for n, least in zip(horizon.counts, problem.least))
        if problem.free and not (horizon.largest or is_late or any(horizon.crossings.values())):
            return test(problem, horizon)
    return None


def _two_directions(problem: Problem, horizon: Horizon) -> str | None:
    """A grid's determinant gains digits with its area, and any closed form at most with its side."""
    if not is_a_redundant_grid(problem, horizon):
        return None
    with stage("testing how far the redundants reach"):
        trial = trial_for(problem, horizon).problem
        solved = [_misfit(trial, at) for at in _small_grids(trial, horizon)[-2:]]
        if len(solved) < 2 or not _keeps_growing(solved):
            return None
        if not (_carries_the_determinant(trial, *solved) or _swells_in_symbols(problem, solved[1])):
            return None
    degrees = " and ".join(f"{x.analysis.redundancy} at {problem.describe(x.at[: len(problem.free)])}" for x in solved)
    narrow = f"set {problem.free[-1]} to a small number with --set" if problem.free[1:] else "keep one direction short"
    return (
        f"the structure is redundant in two directions (of degree {degrees}), and all its redundants act on one "
        f"another. Formulas cover redundants along one direction, so {narrow}, or make it determinate; "
        f"{_by_counts(problem)}"
    )


def _small_grids(problem: Problem, horizon: Horizon) -> list[Counts]:
    """Lists the counts of some structures that stand: two, and up to six while they are quickly solved."""
    first, found = tuple(max(least, n - 2) for least, n in zip(problem.least, horizon.counts)), list[Counts]()
    for at in (_further(first, k) for k in range(6)):
        analysis = analysis_of(problem.bare(), at)
        roots = {g for each in analysis.equilibrium.member_types for g in generators(each.length)}
        if len(found) >= 2 and len(analysis.structure.members) * 3 ** len(roots) > MOST_MEMBERS:
            break
        found += [] if analysis.mechanisms else [at]
    return found


def _interacting_redundants(problem: Problem, horizon: Horizon, any_root: bool) -> str | None:
    """Along a chain the determinant grows as a power of the cell's root, which terms show only if that is plain."""
    if not redundants_multiply(problem, horizon) or is_a_redundant_grid(problem, horizon):
        return None
    with stage("testing how far the redundants reach"):
        trial, step = trial_for(problem, horizon).problem, lcm(horizon.period, 2)

        def is_seen(*steps: int) -> bool:
            solved = [_misfit(trial, _further(horizon.counts, k)) for k in steps]
            return _keeps_growing(solved) and _carries_the_determinant(trial, *solved[-2:])

        # A plain root may add only a bit or two with each cell, so that it takes longer structures to see it.
        longer = (0, lcm(step, 12), 2 * lcm(step, 12)) if any_root and len(problem.free) == 1 else ()
        if not ((is_seen(0, step) and _has_no_plain_root(problem, horizon)) or (longer and is_seen(*longer))):
            return None
    count = " and ".join(problem.free)
    cause = f"the redundants grow in number with {count} and all act on one another"
    if problem.result is None or (issubclass(problem.kind, GAUGED) and not problem.part):
        return f"{cause}, which has a formula only along a chain of equal cells; {_by_counts(problem)}"
    asked = "a part" if problem.part else "a frequency" if problem.kind.is_frequency else "an extreme"
    asked = "a total" if problem.kind is Total else asked
    return (
        f"{cause}. Formulas then cover a whole displacement, a rotation, a force, a moment or a reaction, but not "
        f"{asked}. Ask for one of those, or set {count}; {_by_counts(problem)}"
    )


def _unequal_cells(problem: Problem, horizon: Horizon) -> str | None:
    """Every different flexibility that a redundant loads is one more term in its determinant."""
    analysis = analysis_of(problem.bare(), _further(horizon.counts, 2))
    if analysis.mechanisms or not analysis.redundancy or not kinds_multiply(problem, horizon):
        return None
    return (
        f"the structure is redundant, and has more different lengths or sections with every {problem.free[0]}, which "
        f"all enter its equations of compatibility. Make its cells equal, or make it determinate; {_by_counts(problem)}"
    )


def _no_sum_over_bars(problem: Problem, horizon: Horizon) -> str | None:
    """Ever more lengths leave only a finite sum, and the closer bounds square such sums for all masses."""
    if problem.kind not in (Rayleigh, SecondOrder) or not kinds_multiply(problem, horizon):
        return None
    bound = "Rayleigh's bound" if problem.kind is Rayleigh else "the second-order bound"
    return (
        f"the structure has more different lengths or sections with every {problem.free[0]}, and {bound} is "
        f"not summed over the bars. Ask for Dunkerley's bound, which is; {_by_counts(problem)}"
    )


def _growing_loads(problem: Problem, horizon: Horizon) -> str | None:
    """The forces are then sums of polynomials times powers, which only the terms of a single result are fitted by."""
    if not _is_of_all_bars(problem) or not ratios_of_load(problem):
        return None
    return (
        "its load grows geometrically, which the laws of all bars do not cover. `derive` gives the force in any one "
        f"bar as a result, and {_by_counts(problem)}"
    )


def _has_no_plain_root(problem: Problem, horizon: Horizon) -> bool:
    """Tells whether the determinant rises in degree with every cell, in the symbols or in irrational lengths."""
    degrees = []
    for k in range(4):
        at = tuple(max(least, n - 2) + k * horizon.period for least, n in zip(problem.least, horizon.counts))
        analysis = analysis_of(problem.bare(), at)
        if analysis.mechanisms:
            return False
        lengths = [as_opaque(each.length) for each in analysis.equilibrium.member_types]
        flexibility = Flexibility(analysis.equilibrium, lengths)
        redundants = Redundants(analysis.self_stresses, flexibility)
        determinant = common_denominator(x for state in _misfit_states(redundants, flexibility) for x in state.values())
        degrees.append(degree(determinant))
        if k and degrees[-1] <= degrees[-2]:
            return False
        if k and size(determinant) > LONG_DETERMINANT:  # the next would be slow, and is no longer in doubt
            break
    return True


class _Misfit(NamedTuple):
    """A structure in numbers is solved with a misfit in one member."""

    at: Counts  # with the positions
    analysis: Analysis
    denominator: int  # of the forces that the misfit calls up
    reaches_all: bool  # or nearly all, of the members that any self-stress loads


def _misfit(problem: Problem, counts: Counts) -> _Misfit:
    """Raises NoLaw unless the structure stands and is redundant."""
    places = list(problem.places(counts))
    if not places or not (analysis := analysis_of(problem, at := places[len(places) // 3])).redundancy:
        raise NoLaw("there is no redundant structure to judge by")
    if analysis.mechanisms:
        raise NoLaw("a mechanism says nothing of the structures that stand")
    states = _misfit_states(analysis.redundants, analysis.flexibility)
    loaded = set(filter(analysis.flexibility.value_at, analysis.redundants.holders))
    reaches_all = any(4 * len(state.keys() & loaded) > 3 * len(loaded) for state in states)
    return _Misfit(at, analysis, _denominator(x for state in states for x in state.values()), reaches_all)


def _misfit_states(redundants: Redundants, flexibility: Flexibility) -> list[Vector]:
    """Gives the forces under a misfit in each of a few members. One alone may stand apart, or at the middle."""
    loaded = sorted(filter(flexibility.value_at, redundants.holders))
    tried = (loaded[len(loaded) * k // 7] for k in (0, 3, 6) if loaded)
    return [merged([redundants.restraining(1, {column: flexibility.value_at(column)})]) for column in tried]


def _keeps_growing(solved: list[_Misfit]) -> bool:
    """Tells whether each determinant is much longer than the last, which that of a few redundants is not."""
    return all(y.denominator.bit_length() >= x.denominator.bit_length() + SHARED_BITS for x, y in pairwise(solved))


def _carries_the_determinant(problem: Problem, smaller: _Misfit, larger: _Misfit) -> bool:
    """Tells whether what is asked shares a large denominator with a misfit that reaches everywhere.

    Factors that the smaller structure has too do not count, since they may come from the dimensions.
    """
    if not larger.reaches_all:
        return False
    is_of_all_bars = _is_of_all_bars(problem)
    asked = merged(larger.analysis.forces).values() if is_of_all_bars else Task(problem, RESULT).run(larger.at)
    shared = gcd(_denominator(asked or ()), larger.denominator)
    while (old := gcd(shared, smaller.denominator)) > 1:
        shared //= old
    return shared.bit_length() > SHARED_BITS


def _swells_in_symbols(problem: Problem, solved: _Misfit) -> bool:
    """Tells whether every solve needs the whole determinant in symbols, even if a uniform state then cancels it."""
    if not solved.reaches_all or problem.result is None or problem.kind is not Displacement:
        return False
    analysis = analysis_of(problem, solved.at)
    redundants, value_at = analysis.redundants, analysis.flexibility.value_at
    is_symbolic = any(symbols_in(divide(value_at(column), redundants.unit)) for column in redundants.holders)
    loads = analysis.balancing(analysis.nodal_forces)
    return is_symbolic and any(dot(each, forces) for each in redundants.deformations for _, forces in loads)


def _denominator(values: Iterable[Exact]) -> int:
    return lcm(*(int(c.q) for value in values for x in radical_terms(value).values() for _, c in monomials(x)))


def _growing_products(problem: Problem, horizon: Horizon) -> str | None:
    """A force that each panel hands on by a factor of its own is a product like n!, which outgrows every power."""
    is_of_all_bars, counts = _is_of_all_bars(problem), problem.free
    if not (is_of_all_bars or problem.kind in (Displacement, Dunkerley)) or counts[1:] or problem.positions:
        return None
    first, step = horizon.counts[0] - 1, lcm(horizon.period, 6)
    if step > 6 or not kinds_multiply(problem, horizon):
        return None
    if (analysis := analysis_of(problem.bare(), (first + step,))).redundancy or analysis.structure.has_beams:
        return None
    bits = _bits_of_bars(Task(problem, FORCES if is_of_all_bars else SHARES), [first + k * step for k in (1, 2, 4, 8)])
    small, middle = next(bits), next(bits)
    # Each stretch is twice as long as the last, so a power gains twice as many digits in it, and a polynomial fewer.
    if middle - small < 2 * step or (large := next(bits)) - middle < 2 * (middle - small) + 4:
        return None
    if next(bits) - large < 2 * (large - middle) + 16:
        return None
    if not is_of_all_bars and not _gains_roots(problem, first + step, first + 2 * step):
        return None
    return (
        f"the {'load' if is_of_all_bars else 'load, or a unit force at the place of the result,'} is handed on from "
        f"panel to panel by a factor that changes with the shape, so the forces are products like {counts[0]}!, which "
        "no law of the bars covers. In a dome that comes from a force that lacks the dome's symmetry, so try a bar's "
        f"force or `forces` under a symmetric load; {_by_counts(problem)}"
    )


def _bits_of_bars(task: Task, counts: list[int]) -> Iterator[int]:
    for n in counts:
        with stage("testing how fast the forces grow"):
            bits = bits_of(bar.coefficient for bar in task.run((n,)) or ())
        yield bits


def _gains_roots(problem: Problem, *counts: int) -> bool:
    """Tells whether the result holds ever more lengths, so that only a sum over the bars could give it."""
    sums = (Task(problem, RESULT).run((n,)) or () for n in counts)
    few, many = (len({g for x in each for g in generators(x) if isinstance(g, Root)}) for each in sums)
    return many >= few + 3


def _is_of_all_bars(problem: Problem) -> bool:
    """Tells whether the answer needs the law of every bar's force."""
    if issubclass(problem.kind, OverMembers):
        result = problem.build(problem.first_place()).result
        return isinstance(result, OverMembers) and "force" in result.value.names
    return problem.result is None or problem.kind is ExtremeForce


def _further(counts: Counts, step: int) -> Counts:
    return tuple(n + step for n in counts)


def _by_counts(problem: Problem) -> str:
    if problem.result is None:
        return "`solve` gives the forces at each count"
    return "`table` and `solve` give the result at each count"
