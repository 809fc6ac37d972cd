"""Gathers what a report shows, and writes it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle

from symtruss.api.pictures import errors_chart, result_chart, spectra_chart
from symtruss.design.exhibit import Shown, exhibit
from symtruss.design.ranges import Span
from symtruss.errors import InputError, MechanismError
from symtruss.files import write_whole
from symtruss.induction.outcome import Verified
from symtruss.model.problem import Counts, Problem
from symtruss.output.pictures.drawing import draw
from symtruss.output.pictures.picture import Picture, kind_of
from symtruss.output.report.content import MOVING, STANDING, TO_VERIFY, Figure, Figures, blocks
from symtruss.output.report.writers import WRITERS
from symtruss.output.sheet import Line, Sheet
from symtruss.proof.outcome import Proved
from symtruss.sampling.search import Search

PLOTTED_COUNTS = 16
WITH_DIMENSIONS = Shown(dimensions=True)
TYPICAL = (4, 2)  # small enough to draw, and large enough to show the pattern


def write_report(path: str | os.PathLike[str], found: Verified, sheet: Sheet, search: Search, proved: Proved) -> None:
    write_whole(path, report_text(kind_of(path, tuple(WRITERS)), found, sheet, search, proved))


def report_text(kind: str, found: Verified, sheet: Sheet, search: Search, proved: Proved) -> str:
    problem = found.problem
    stable = [at for at, sample in found.terms.items() if sample is not None]
    example = min(stable, key=lambda at: sum(abs(n - best) for n, best in zip(at, cycle(TYPICAL))))
    figures = Figures(
        _drawing(problem, example, "The structure", WITH_DIMENSIONS),
        found.motion
        and _drawing(
            problem.bare() if problem.family.positions else problem, found.motion[0], "The mechanism", WITH_DIMENSIONS
        ),
        _plot(problem, example, search) if problem.variables else None,
        list(_vibration(problem, example, search)) if problem.kind.is_frequency else [],
    )
    return WRITERS[kind](blocks(problem, sheet, figures, _proof(found, proved)))


def _proof(found: Verified, proved: Proved) -> list[Line]:
    if not proved.formula or proved.certificate is None:
        return []
    from symtruss.output.sheets.walkthrough import walkthrough_lines
    from symtruss.proof.walkthrough import walkthrough

    walk = walkthrough(proved.certificate)
    standing = [STANDING, *[MOVING] * found.validity.mechanisms.occur] * proved.mechanisms
    return [*(walkthrough_lines(found.problem, walk) if walk else ()), *standing, TO_VERIFY]


def _drawing(problem: Problem, counts: Counts, what: str, shown: Shown) -> Figure | None:
    with suppress(InputError):  # too large to draw
        scene = draw(exhibit(problem.with_settings(problem.named(counts)), shown))
        return Figure(Picture(scene), what + (f" at {problem.describe(counts)}." if counts else "."))
    return None


def _plot(problem: Problem, example: Counts, search: Search) -> Figure | None:
    along, span = _along_one_name(problem, example)
    with suppress(InputError, MechanismError):  # the structure does not stand with all its symbols at 1
        return Figure(Picture(result_chart(along, span, None, False, search)), f"The result against {span.name}.")
    return None


def _vibration(problem: Problem, example: Counts, search: Search) -> Iterator[Figure]:
    """Shows the first mode, and how the errors and the spectrum change."""
    yield from filter(None, [_drawing(problem, example, "The first mode", Shown(mode=1))])
    if problem.variables:
        along, span = _along_one_name(problem, example)
        with suppress(InputError, MechanismError):
            for chart, what in ((errors_chart, "The errors"), (spectra_chart, "All natural frequencies")):
                yield Figure(Picture(chart(along, span, search)), f"{what} against {span.name}.")


def _along_one_name(problem: Problem, example: Counts) -> tuple[Problem, Span]:
    name = next(iter(problem.positions or problem.free))
    others = {other: value for other, value in problem.named(example).items() if other != name}
    counts = problem.posed_from(problem.least)
    span = Span(name, [] if problem.positions else list(range(counts[0], counts[0] + PLOTTED_COUNTS)))
    return problem.with_settings(others), span
