"""A proof as a person reads it: the forces, the equilibrium of each kind of node, and the sum."""

from collections.abc import Iterator, Sequence

from symtruss.algebra.exact import Exact
from symtruss.model.problem import Problem
from symtruss.model.structure import AXES
from symtruss.notation.spelling import spell, spell_index
from symtruss.notation.tree import ZERO, Joint, Name, Node, Relation, Sum
from symtruss.output.printers.text import readable
from symtruss.output.sheet import Line, Table
from symtruss.output.sheets.values import Writer
from symtruss.proof.walkthrough import Forces, Id, Stretch, Walkthrough

MOST_ROWS = 120
THE_SUM = {
    "displacement": "By virtual work, the last column adds up to the displacement times the size of the unit force.",
    "dunkerley": "The last column adds up to the displacement of one mass under its own force. The checker sums that "
    "over all masses, which gives 1/(mass ω²).",
    "rayleigh": "The last column adds up to the displacement u of one mass under forces on all. The checker sums u and "
    "u² over all masses, and their ratio is mass ω².",
}
DETERMINATE = "There are as many bars and links as freedoms, so no other forces are in equilibrium where it stands."
REDUNDANT = (
    "These are the forces in a determinate part of the structure. The certificate adds one state of self-stress for "
    "each redundant, {} in all. The checker corrects the result so that the true forces do no work on those."
)
COMPATIBLE = (
    "The certificate also gives displacements that stretch each bar just as its force does. So these are the true "
    "forces and displacements."
)


def walkthrough_lines(problem: Problem, walk: Walkthrough) -> Iterator[Line]:
    every = [
        x for each in (*walk.bars, *walk.supports) for state in each.values for x in (*state, each.term, each.total)
    ]
    write = _Cells(problem, every)
    if walk.case:
        yield (
            f"The case {write.stretches(walk.case)} is written out here. The checker went through every other class "
            "and every smaller count in the same way."
        )
    letters = ["S", "s"][: len(walk.states)]
    legend = "; ".join(f"{letter} {name}" for letter, name in zip(letters, walk.states))
    bars = [write.forces(each, 0) for each in walk.bars]
    yield _table(f"Axial forces, tension positive: {legend}", ("group", "bar", "for", *letters), bars)
    axes = range(len(walk.supports[0].values[0]) if walk.supports else 0)
    reactions = [
        (AXES[k], *write.forces(each, k)[1:]) for each in walk.supports for k in axes if any(x[k] for x in each.values)
    ]
    yield _table("Reactions", ("axis", "node", "for", *letters), reactions)
    balances = [
        (write.nodes([each.node]), write.stretches(each.stretches), AXES[k], write.equation(terms))
        for each in walk.nodes
        for k, terms in enumerate(each.terms)
        if any(x != 0 for x in terms)
    ]
    yield _table(f"Equilibrium {walk.states[0]}: bars, supports and load", ("node", "for", "axis", "forces"), balances)
    yield from ["The checker finds the same of the forces s."] * bool(letters[1:])
    terms = [
        (
            write.nodes(x.ends),
            write.stretches(x.stretches),
            write(x.term),
            "no closed form" if x.total is None else write(x.total),
        )
        for x in (*walk.bars, *walk.supports)
        if x.term
    ]
    if terms:
        product = " ".join([letters[0], letters[-1]])
        yield _table("The Maxwell-Mohr sum", ("bar or spring", "for", f"{product} l/EA", "its sum"), terms)
    yield from [f"Here {'; '.join(write.writer.where())}."] * bool(write.writer.where())
    yield from _conclusion(problem, walk)


def _conclusion(problem: Problem, walk: Walkthrough) -> list[str]:
    if walk.by_displacements:
        return [COMPATIBLE]
    return [
        THE_SUM.get(problem.kind.name, "The result stands in the tables."),
        *[f"Only the terms of the part {problem.part} count."] * bool(problem.part),
        REDUNDANT.format(walk.self_stresses) if walk.self_stresses else DETERMINATE,
    ]


def _table(caption: str, header: tuple[str, ...], rows: Sequence[tuple[str | Node, ...]]) -> Table:
    more = f" (the first {MOST_ROWS} of {len(rows)} rows; the certificate has all)" * (len(rows) > MOST_ROWS)
    return Table(caption + more, header, list(rows[:MOST_ROWS]))


class _Cells:
    def __init__(self, problem: Problem, values: list[Exact | None]) -> None:
        self.order, self.writer = problem.variables, Writer(problem, values)

    def __call__(self, value: Exact | None) -> Node:
        self.writer.tree(value or 0)  # notes the lengths that it holds
        return spell(self.writer.names.applied(value or 0), self.order)

    def nodes(self, ids: Sequence[Id]) -> str:
        return " - ".join(readable(Joint(name, tuple(spell_index(x, self.order) for x in each))) for name, each in ids)

    def stretches(self, stretches: Sequence[Stretch]) -> str:
        return "; ".join(map(self._stretch, stretches))

    def _stretch(self, each: Stretch) -> str:
        first, second = (readable(spell_index(each.first + k * each.step, self.order)) for k in (0, 1))
        if each.last is None:
            return f"{each.name} = {first}, {second}, ..."
        return f"{each.name} = {first}..{readable(spell_index(each.last, self.order))}" + f" by {each.step}" * (
            each.step > 1
        )

    def forces(self, each: Forces, axis: int) -> tuple[str | Node, ...]:
        return each.group, self.nodes(each.ends), self.stretches(each.stretches), *(self(x[axis]) for x in each.values)

    def equation(self, terms: Sequence[Exact | None]) -> Node:
        shown = tuple(Name("fan") if x is None else self(x) for x in terms if x != 0)
        return Relation(Sum(shown) if shown[1:] else shown[0], "==", ZERO)
