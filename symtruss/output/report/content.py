"""What a report holds, in order."""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from symtruss.design.ranges import Span
from symtruss.errors import InputError
from symtruss.induction.outcome import Verified
from symtruss.induction.search import Search
from symtruss.model.problem import Problem
from symtruss.output.derivation import derivation_sheet
from symtruss.output.pictures.chart import chart_of
from symtruss.output.pictures.drawing import Shown, draw
from symtruss.output.pictures.picture import Picture
from symtruss.output.sheet import Definition

ASSUMPTIONS = [
    "The material is linear elastic and displacements are small. Bars are pin-jointed; beams follow Euler and "
    "Bernoulli.",
    "Axes are right-handed, with y up in the plane. Tension and counter-clockwise are positive.",
    "A reaction is the force of the support on the structure. Supports are rigid unless they have a stiffness.",
    "All symbols are positive. A displacement is the Maxwell-Mohr sum over all members.",
    "The formula is fitted to exact solutions and verified at the counts listed below.",
]
PLOTTED_COUNTS = 16


@dataclass(frozen=True)
class Heading:
    text: str
    is_title: bool = False


@dataclass(frozen=True)
class Figure:
    picture: Picture
    caption: str


@dataclass(frozen=True)
class Equations:
    definitions: list[Definition]


@dataclass(frozen=True)
class Command:
    text: str


Block = Heading | Figure | Equations | Command | str | list[str]  # a paragraph, and a list


def command_for(problem: Problem) -> str:
    words = ["symtruss", "derive", problem.family.source]
    for option, value in (("--load", problem.load), ("--result", problem.result), ("--part", problem.part)):
        words += [option, value] if value else []
    for option, pairs in (("--set", {**problem.fixed, **problem.settings}), ("--stiffness", problem.stiffness)):
        words += [word for name, value in pairs.items() for word in (option, f"{name}={value}")]
    return shlex.join(words)


def example_counts(found: Verified) -> dict[str, int]:
    """A structure that is small enough to draw and large enough to show the pattern."""
    stable = [at for at, sample in found.terms.items() if sample]
    return found.problem.named(min(stable, key=lambda at: sum(abs(n - best) for n, best in zip(at, (4, 2)))))


def blocks(found: Verified, search: Search) -> Iterator[Block]:
    problem, sheet, example = found.problem, derivation_sheet(found), example_counts(found)
    title, *choices = sheet.heading
    yield Heading(title, is_title=True)
    yield from choices
    with suppress(InputError):  # too large to draw
        caption = "The structure" + "".join(f", {name} = {value}" for name, value in example.items())
        yield Figure(Picture(draw(problem.with_settings(example), Shown())), caption + ".")
    yield from (Heading("Formula"), Equations(sheet.results))
    if sheet.where:
        yield from ("where", Equations(sheet.where))
    if notes := [
        note if note.startswith(each.name) else f"{each.name} for {note}" for each in sheet.where for note in each.notes
    ]:
        yield from (Heading("Terms and recurrences"), notes)
    yield from (Heading("Assumptions and signs"), ASSUMPTIONS)
    for heading, lines in sheet.sections.items():
        yield from (Heading(heading), lines) if lines else ()
        if heading == "Degenerate" and found.motion:
            with suppress(InputError):
                moving = problem.with_settings(problem.named(found.motion[0]))
                yield Figure(Picture(draw(moving, Shown())), f"The mechanism at {problem.describe(found.motion[0])}.")
    if problem.free:
        name, *others = problem.free
        counts = list(range(problem.least[0], problem.least[0] + PLOTTED_COUNTS))
        with suppress(InputError):  # the structure does not exist with all its symbols at 1
            chart = chart_of(
                problem.with_settings({k: example[k] for k in others}), Span(name, counts), None, False, search
            )
            yield from (Heading("Plot"), Figure(Picture(chart), f"The result against {name}."))
    if not callable(problem.family.plan):
        yield from (Heading("To reproduce"), Command(command_for(problem)))
