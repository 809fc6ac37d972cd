"""What a report holds, in order."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass

from symtruss.model.problem import Problem
from symtruss.model.rules import Rules
from symtruss.notation.tree import Node
from symtruss.output.pictures.picture import Picture
from symtruss.output.sheet import Line, Sheet, Table

ASSUMPTIONS = [
    "The material is linear elastic and displacements are small. Bars are pin-jointed; beams follow Euler and "
    "Bernoulli.",
    "Axes are right-handed, with y up in the plane. Tension and counter-clockwise are positive.",
    "A reaction is the force of the support on the structure. Supports are rigid unless they have a stiffness.",
    "All symbols are positive. A displacement is the Maxwell-Mohr sum over all members.",
]
STANDING = (
    "That the structure stands is shown node by node: each is held by its supports, by bars to nodes that are already "
    "held, or along a direction in which a unit force on it can be balanced. The certificate has that order."
)
MOVING = "Where it is a mechanism, the certificate gives velocities that stretch no bar."
TO_VERIFY = "Add --certificate PATH to the command below to save the whole proof; symtruss verify PATH checks it."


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
    sides: list[tuple[Node, Node]]


@dataclass(frozen=True)
class Command:
    text: str


Block = Heading | Figure | Equations | Table | Command | str | list[str]  # a paragraph, and a list


def command_for(problem: Problem) -> str:
    words = ["symtruss", "derive", problem.family.source]
    for option, value in (("--load", problem.load), ("--result", problem.result), ("--part", problem.part)):
        words += [option, value] if value else []
    for option, pairs in (("--set", {**problem.fixed, **problem.settings}), ("--stiffness", problem.stiffness)):
        words += [word for name, value in pairs.items() for word in (option, f"{name}={value}")]
    return shlex.join(words)


@dataclass(frozen=True)
class Figures:
    """Each is None where it cannot be made, as when the structure is too large to draw."""

    structure: Figure | None
    mechanism: Figure | None
    plot: Figure | None
    vibration: list[Figure]  # of a frequency


def blocks(problem: Problem, sheet: Sheet, figures: Figures, proof: list[Line]) -> Iterator[Block]:
    title, *choices = sheet.heading
    yield Heading(title, is_title=True)
    yield from choices
    yield from filter(None, [figures.structure])
    yield from (Heading("Formula"), Equations([each.sides() for each in sheet.results]))
    if sheet.where:
        yield from ("where", Equations([each.sides() for each in sheet.where]))
    if any(each.terms or each.recurrence for each in sheet.where):
        yield Heading("Terms and recurrences")
        yield from filter(None, [[f"{each.name} for {each.terms}" for each in sheet.where if each.terms]])
        if recurring := [each for each in sheet.where if each.recurrence]:
            yield from (
                f"The recurrences{recurring[0].held}:",
                Equations([x.recurrence for x in recurring if x.recurrence]),
            )
    yield from (Heading("Assumptions and signs"), ASSUMPTIONS)
    for heading, lines in sheet.sections.items():
        yield from (Heading(heading), [line for line in lines if isinstance(line, str)]) if lines else ()
        yield from (line for line in lines if isinstance(line, Table))
        yield from filter(None, [figures.mechanism] if heading == "Degenerate" else [])
    yield from (Heading("The proof"), *proof) if proof else ()
    yield from (Heading("Plot"), figures.plot) if figures.plot else ()
    if figures.vibration:
        yield Heading("Modes and spectra")
        yield from figures.vibration
    if isinstance(problem.family.plan, Rules):
        yield from (Heading("To reproduce"), Command(command_for(problem)))
