"""Finds the greatest value of a law over some of its variables, as a law in the others.

Along such a variable, a form that keeps rising or falling, or is convex, peaks at an end of its range. Those ends are
the candidates. Where their patches overlap they are compared, and a patch is cut where one overtakes another.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from math import lcm
from typing import NamedTuple

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root, Symbol
from symtruss.algebra.inspection import factored, generators, symbols_in
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque, as_radicals
from symtruss.algebra.polynomials import coefficients_in
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import are_equal, substituted
from symtruss.algebra.signs import as_polynomial
from symtruss.algebra.summation import moved
from symtruss.algebra.surd import divide, power
from symtruss.piecewise.patch import Patch
from symtruss.piecewise.region import Bound, Region, implies, simplified
from symtruss.sequences.table import NoFit

MOST_PARTS = 2000


class Peak(NamedTuple):
    """A peak is a value, with the values of the searched variables that give it."""

    value: Exact
    at: tuple[Exact, ...]


class Summit(NamedTuple):
    """Throughout its patch, the greatest value is that of one of its peaks. There are several if symbols decide."""

    patch: Patch
    peaks: tuple[Peak, ...]


Form = tuple[Patch, Exact]


def summits_of(forms: Sequence[Form], axes: range) -> list[Summit]:
    """Gives the greatest of the forms over these axes. Raises NoFit if it may lie inside a range."""
    if not (candidates := candidates_of(forms, axes)):
        return []
    periods = tuple(lcm(*column) for column in zip(*(patch.periods for patch, _ in candidates)))
    classes: dict[tuple[int, ...], list[tuple[Patch, Peak]]] = {}
    # Wide patches come first, so that their peaks win the ties along their edges.
    for patch, peak in sorted(candidates, key=lambda each: len(each[0].pins)):
        for part in patch.classes(periods):
            classes.setdefault(part.residues, []).append((part, peak))
    return [summit for each in classes.values() for summit in _widened(_overlaid(each), forms, axes)]


def candidates_of(forms: Sequence[Form], axes: range, with_ties: bool = False) -> list[tuple[Patch, Peak]]:
    """Lists the peaks among which the greatest lies, each with its patch. Raises NoFit.

    Of a level stretch it takes the first point, and `with_ties` the last as well.
    """
    candidates = [(patch, Peak(form, ())) for patch, form in forms]
    for axis in reversed(axes):
        candidates = [end for candidate in candidates for end in _ends(*candidate, axis, with_ties)]
    return candidates


def _ends(patch: Patch, peak: Peak, axis: int, with_ties: bool) -> Iterator[tuple[Patch, Peak]]:
    """Goes through the ends of one variable's range at which a value may be greatest."""
    space, period, value = patch.space, patch.periods[axis], _course(peak.value, patch, axis)
    name = space.names[axis]
    if not all(space.is_plain(x) for x in patch.region if x.slopes[axis]) or not space.is_linear_in(axis, patch.region):
        raise NoFit(axis)
    steps = _with_next(patch, axis)
    rise = 0 if steps.is_empty else moved(value, name, symbol(name) + period) - value
    way = order_of(value + rise, value, steps)
    for cut in [*steps.cuts(rise), *_near_cuts(rise, steps, axis)] if way is None else ():
        if cut.slopes[axis] and len(halves := patch.halves(cut)) > 1:
            yield from (end for half in halves for end in _ends(half, peak, axis, with_ties))
            return
    if way is None and not (bends := _with_next(steps, axis)).is_empty:
        bend = moved(rise, name, symbol(name) + period) - rise
        if bends.sign(bend) not in (0, 1):
            raise NoFit(axis)
    for side in (-1, 1) if way is None or (with_ties and not way) else (way or -1,):
        if not (bounds := sorted(x for x in simplified(patch.region) if x.slopes[axis] * side < 0)):
            raise NoFit(axis)
        yield from (end for bound in bounds for end in _at_bound(patch, peak, axis, bound))


def _course(value: Exact, patch: Patch, axis: int) -> Exact:
    """Gives something that rises and falls with a value along an axis: for the power of one root, its radicand."""
    name = patch.space.names[axis]
    match [pair for pair in factored(value)[1] if name in symbols_in(pair[0])]:
        case [(factor, exponent)] if size(factor) == 1 and isinstance(root := min(generators(factor)), Root):
            if way := patch.sign(divide(value, power(factor, exponent))):
                return as_opaque(root.radicand) * way * exponent
    return value


def _near_cuts(rise: Exact, patch: Patch, axis: int) -> Iterator[Bound]:
    """Goes through the planes around a turn that is linear in a count but for a part that dies away, as n + 3/n is."""
    space, name = patch.space, patch.space.names[axis]
    for factor, _ in factored(patch.settled(as_opaque(rise)))[1]:
        others = generators(factor) - {Symbol(name)}
        weights = coefficients_in(Symbol(name), factor)
        if len(weights) == 2 and len(others) == 1 and (count := min(others).name) in space.names and weights[0]:
            line = as_polynomial(-weights[0]) // as_polynomial(weights[1])
            margins = (symbol(name) - line[1] * symbol(count) - line[0] - step for step in (-1, 0, 1, 2))
            yield from filter(None, map(space.bound, margins)) if line.degree() < 2 else ()


def _with_next(patch: Patch, axis: int) -> Patch:
    """Gives the points whose next one along an axis is in the patch too."""
    return patch.within(Bound(x.slopes, x.offset + x.slopes[axis] * patch.periods[axis]) for x in patch.region)


def _at_bound(patch: Patch, peak: Peak, axis: int, bound: Bound) -> Iterator[tuple[Patch, Peak]]:
    """Puts a variable at its last value within a bound, wherever the other bounds let it get there."""
    space, period, slope = patch.space, patch.periods[axis], bound.slopes[axis]
    name, rest = space.names[axis], Bound((*bound.slopes[:axis], 0, *bound.slopes[axis + 1 :]), bound.offset)
    stride = abs(slope) * period
    for part in patch.classes(stride if x % stride else 1 for x in rest.slopes):
        slack = bound.at(part.residues) % stride  # of the bound at that value
        end = divide(slack - space.margin(rest), slope)
        bounds = (space.bound(substituted(space.margin(x), {name: end})) for x in part.region)
        periods, residues = ((*x[:axis], y, *x[axis + 1 :]) for x, y in ((part.periods, 1), (part.residues, 0)))
        found = Patch(space, frozenset(filter(None, bounds)), periods, residues)
        if not found.is_empty:
            later = tuple(substituted(x, {name: end}) for x in peak.at)
            yield found.simplified(), Peak(as_opaque(moved(peak.value, name, end)), (end, *later))


def _overlaid(candidates: list[tuple[Patch, Peak]]) -> list[Summit]:
    """Lays the candidates of one class over one another."""
    summits = [Summit(replace(candidates[0][0], region=frozenset()), ())]
    for patch, peak in dict.fromkeys(candidates):
        found: list[Summit] = []
        for summit in summits:
            shared = summit.patch.within(patch.region)
            parts = [] if shared.is_empty else list(_contest(shared, summit.peaks, peak))
            if all(part.peaks == summit.peaks for part in parts):
                found.append(summit)
            else:
                found += [*parts, *(Summit(part, summit.peaks) for part in summit.patch.outside(patch.region))]
        if len(summits := joined(found)) > MOST_PARTS:
            raise NoFit(0)
    return [summit for summit in summits if summit.peaks]


def _contest(patch: Patch, peaks: tuple[Peak, ...], new: Peak) -> Iterator[Summit]:
    kept = []
    for old in peaks:
        way = order_of(old.value, new.value, patch)
        if way in (0, 1):
            yield Summit(patch, peaks)
            return
        if way is None and (cuts := patch.cuts(old.value - new.value)) and len(halves := patch.halves(cuts[0])) > 1:
            yield from (summit for half in halves for summit in _contest(half, peaks, new))
            return
        kept += [old] if way is None else []
    yield Summit(patch, (*kept, new))


def order_of(first: Exact, second: Exact, patch: Patch) -> int | None:
    """Gives the sign of a difference, also where only the signs of its terms or their squares show it."""
    if (way := patch.sign(first - second)) is not None:
        return way
    one, other = patch.sign(first), patch.sign(second)
    if one is None or other is None:
        return None
    if one != other:
        return 1 if one > other else -1
    way = patch.sign(as_radicals(first * first) - as_radicals(second * second))
    return way and way * one


def joined(summits: Iterable[Summit]) -> list[Summit]:
    """Unites those with the same peaks, wherever their union is a patch."""
    kept: list[Summit] = []
    for summit in summits:
        patch = summit.patch.simplified()
        while pair := next(((x, y) for x in kept if x.peaks == summit.peaks if (y := _union(x.patch, patch))), None):
            kept.remove(pair[0])
            patch = pair[1]
        kept.append(Summit(patch, summit.peaks))
    return kept


def _union(first: Patch, second: Patch) -> Patch | None:
    """Gives the union if that is evidently a patch. Points of other classes may lie between the two."""
    if first.residues != second.residues:
        return None
    pairs = ((first, second), (second, first))
    hull = replace(
        first, region=frozenset(x for one, other in pairs for x in one.region if not any(other.outside({x})))
    )
    is_covered = not any(any(part.outside(second.region)) for part in hull.outside(first.region))
    return hull.simplified() if is_covered else None


def _widened(summits: list[Summit], forms: Sequence[Form], axes: range) -> list[Summit]:
    """Lets each summit take in the thin neighbours in which its peaks are as high, and are reached too."""
    for wide, thin in permutations(sorted(summits, key=lambda each: len(each.patch.pins)), 2):
        is_same = wide.peaks == thin.peaks
        if is_same or (thin.patch.pins and len(wide.peaks) == len(thin.peaks) == 1):
            with suppress(ZeroDivisionError):
                if not is_same and not are_equal(*(thin.patch.settled(x.peaks[0].value) for x in (wide, thin))):
                    continue
                union = _union(wide.patch, thin.patch)
                if union and (is_same or _is_reached(wide.peaks[0], thin.patch, forms, axes)):
                    others = [x for x in summits if x is not wide and x is not thin]
                    return _widened([Summit(union, wide.peaks), *others], forms, axes)
    return summits


def _is_reached(peak: Peak, patch: Patch, forms: Sequence[Form], axes: range) -> bool:
    """Tells whether, throughout a patch, one form has the peak's value at the peak's place."""
    space = patch.space
    place = {space.names[axis]: x for axis, x in zip(axes, peak.at)}
    for own, form in forms:
        if any(p > 1 for p in own.periods):
            continue
        bounds: Region = frozenset(filter(None, (space.bound(substituted(space.margin(x), place)) for x in own.region)))
        if len(bounds) and all(implies(patch.region, x) for x in bounds):
            return are_equal(patch.settled(substituted(form, place)), patch.settled(peak.value))
    return False
