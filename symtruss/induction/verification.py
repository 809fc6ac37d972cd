"""Compares laws with exact terms, and chooses the counts at which to do so."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import lcm, prod

from symtruss.algebra.inspection import sign
from symtruss.algebra.kinks import are_alike
from symtruss.algebra.rewriting import added_up, substituted
from symtruss.errors import InputError, LimitError
from symtruss.model.problem import Counts
from symtruss.model.results import Sums
from symtruss.regions.margins import Horizon
from symtruss.sampling.sample import Sample
from symtruss.sequences.law import Law
from symtruss.sequences.pattern import Pattern

FAR, NEARER = 5, 2  # times the last count of the fit


def sums_at(laws: Sequence[Law], counts: Counts, most_terms: float = float("inf")) -> Sums:
    """Evaluates laws at these counts. A finite sum of more than `most_terms` stays a sum.

    Raises ZeroDivisionError where a law has no value.
    """
    forms = [law.branch(counts) for law in laws]
    if any(form is None for form in forms):
        raise ZeroDivisionError
    values = dict(zip(laws[0].counts, counts)) if laws else {}
    return tuple(added_up(substituted(form or 0, values), most_terms) for form in forms)


def agrees(laws: Sequence[Law], counts: Counts, sample: Sample) -> bool:
    """Tells whether laws give exactly the solved values. A mechanism has none to disagree with."""
    values = dict(zip(laws[0].counts, counts)) if laws else {}
    try:
        return not sample or all(
            are_alike(x, substituted(term, values)) for x, term in zip(sums_at(laws, counts), sample)
        )
    except LimitError:
        raise
    except (ZeroDivisionError, InputError):  # before a formula starts, it may hold a root of a negative value
        return False


def within(counts: Counts, starts: Counts) -> bool:
    """Tells whether no count lies before its start."""
    return all(n >= start for n, start in zip(counts, starts))


def first_valid(failures: list[Counts], least: Counts, latest: Counts, most: Counts) -> Counts | None:
    """Finds the corner of the largest quadrant that holds no failure, if one starts by `latest`."""
    corners = product(*({first, *(at[axis] + 1 for at in failures)} for axis, first in enumerate(least)))
    clear = sorted(c for c in corners if within(latest, c) and not any(within(at, c) for at in failures))
    return max(clear, key=lambda corner: prod(last + 1 - first for first, last in zip(corner, most)), default=None)


def unseen_counts(
    starts: Counts,
    most: Counts,
    periods: Iterable[Counts],
    mechanisms: Pattern,
    max_period: int,
    horizon: Horizon,
    times: int = FAR,
) -> list[Counts]:
    """Chooses counts at which to test a law that was fitted up to `most`.

    Along each axis they are the next counts, and counts `times` as far out, in every class of residues of the `periods`
    and of the mechanisms. Where a rule switches along a line, they lie on both sides of it too.
    """
    spans = [lcm(*each) for each in zip(*periods, mechanisms.periods)]
    found: set[Counts] = set()
    for axis, (last, span) in enumerate(zip(most, spans)):
        # Going on to a whole longest period shows a mechanism that recurs only that seldom.
        near = range(last + 1, max(last + span, starts[axis] + max_period) + 1)
        far = range(times * last + 1, times * last + span + 1)
        across = [
            range(first, max(start, regular) + each)
            for first, start, regular, each in zip(mechanisms.least, starts, mechanisms.starts, spans)
        ]
        found.update(product(*across[:axis], (*near, *far), *across[axis + 1 :]))
        # At the least other count a factor such as m - 1 could hide a term, so go far out further in as well.
        inner = [range(rows.stop + 1, rows.stop + 1 + each) for rows, each in zip(across, spans)]
        beyond = [probe + k for probe in horizon.probes if probe > far[-1] for k in range(mechanisms.periods[axis])]
        found.update(product(*inner[:axis], (*far, *beyond), *inner[axis + 1 :]))
    found.update(product(*(range(last + 1, last + span + 1) for last, span in zip(most, spans))) if most else ())
    for line, is_switch in horizon.crossings.items():
        sides = {sign(substituted(line, dict(zip(horizon.least, at)))) for at in found if within(at, starts)}
        if is_switch or not sides >= {1, -1}:
            found.update(at for at in horizon.astride(line) if not within(most, at))
    return sorted({at for at in map(horizon.clipped, found) if not horizon.largest or not within(most, at)})
