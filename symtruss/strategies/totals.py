"""Gives the terms of a total over the members as pieces, which are then summed as those of a Maxwell-Mohr sum are."""

from dataclasses import replace
from functools import partial
from math import lcm

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import generators, symbols_under
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.surd import power
from symtruss.laws.member_values import member_laws
from symtruss.laws.search import Found
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts, Problem
from symtruss.piecewise.patch import Patch
from symtruss.piecewise.peaks import Form
from symtruss.piecewise.piece import Piece, merged
from symtruss.piecewise.region import Bound, tightened
from symtruss.regions.margins import Horizon
from symtruss.regions.run import Runs
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.law import Law

SLOPES = (1, 2, 3, 4)  # along an index, of a plane at which a run is cut; each brings that period into the formula
SETTLED = 6  # fitted counts that must lie past the last one at which a cut enters or leaves its run
NEAR = 3  # the greatest slope or offset of a plane through the positions, which the fitted counts must show in full


def terms_of_total(sampler: Sampler, runs: Runs, horizon: Horizon) -> Found:
    """Gives each member's term in pieces. Raises NoLaw."""
    laws = member_laws(sampler, runs, horizon)
    slopes: set[int] = set()
    forms = laws.forms(partial(_is_early, runs.problem, max(laws.found.evidence.fitted), slopes))
    return replace(laws.found, pieces={subject: _pieces(subject, each) for subject, each in forms.items()})


def _is_early(problem: Problem, most: Counts, slopes: set[int], patch: Patch, cut: Bound) -> bool:
    """Tells whether a sum that is cut here has its last form within the fitted counts. `slopes` keeps those so far.

    The form of a sum is read off those counts, so a cut that enters its run later must stay an absolute value.
    """
    counts, size = len(problem.free), len(problem.variables)
    axes = [k for k in range(size, len(cut.slopes)) if cut.slopes[k]]
    if axes[1:] or (axes and abs(cut.slopes[axes[0]]) not in SLOPES):
        return False
    passings = [cut] if not axes else [_passing(cut, x, axes[0]) for x in patch.region if x.slopes[axes[0]]]
    for passing in filter(lambda x: any(x.slopes), passings):
        if any(passing.slopes[size:]):
            return False
        if any(passing.slopes[counts:]):
            if max(map(abs, (*passing.slopes, passing.offset))) > NEAR:
                return False
            continue
        way = 1 if max(passing.slopes) > 0 else -1
        if min(way * x for x in passing.slopes) < 0 or way * passing.at(tuple(n - SETTLED for n in most)) < 0:
            return False
        if counts > 1 and way * passing.at(problem.least) < 0 and sum(map(bool, passing.slopes)) > 1:
            return False
    if axes and lcm(*slopes, cut.slopes[axes[0]]) > max(SLOPES):
        return False
    slopes.update(cut.slopes[axis] for axis in axes)
    return True


def _passing(one: Bound, other: Bound, axis: int) -> Bound:
    """Gives the plane in the other variables on which two bounds of an index meet."""
    p, q = other.slopes[axis], one.slopes[axis]
    return tightened([p * x - q * y for x, y in zip(one.slopes, other.slopes)], p * one.offset - q * other.offset)


def _pieces(subject: Subject, forms: list[Form]) -> list[Piece]:
    found: dict[tuple[object, ...], Piece] = {}
    for patch, form in forms:
        empty = Piece(patch.region, Law(subject.space.names, patch.periods, {}))
        found.setdefault((patch.region, patch.periods), empty).law.branches[patch.residues] = _without_squared_roots(
            form, subject
        )
    return merged(list(found.values()))


def _without_squared_roots(form: Exact, subject: Subject) -> Exact:
    """Writes out the square of a length that changes along the run, so that its sum has a closed form."""
    for root in sorted(generators(form) - generators(denominator_of(form))):
        if isinstance(root, Root) and symbols_under(root) & subject.limits.keys():
            weights = coefficients_in(root, form)
            if not any(weights[1::2]):
                form = sum(x * power(as_opaque(root.radicand), k) for k, x in enumerate(weights[::2]))
    return form
