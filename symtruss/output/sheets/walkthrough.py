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
Cells = tuple[str | Node, ...]
THE_SUM = {
    "displacement": "By virtual work, this sum is the displacement times the size of the unit force.",
    "dunkerley": "This sum is the displacement of one mass under its own force. The checker multiplies that by the "
    "mass and adds it up over all masses, which gives 1/ω².",
    "second-order": "This sum is the displacement of one mass under its own force. The checker takes it in the same "
    "way under the force at any other mass, multiplies its square by both masses, and adds that up over all pairs, "
    "which gives 1/ω⁴.",
    "rayleigh": "This sum is the displacement u of one mass m under forces on all. The checker adds up m u and m u² "
    "over all masses, and their ratio gives ω².",
}
COMPATIBLE = (
    "The certificate also gives displacements that stretch each bar just as its force does. So these are the true "
    "forces, and the result is read from them or from the displacements."
)


def walkthrough_lines(problem: Problem, walk: Walkthrough) -> Iterator[Line]:
    members = [*walk.bars, *walk.supports]
    values = [x for each in members for state in each.values for x in (*state, each.term, each.total)]
    write = _Cells(problem, [*values, *(x for row in walk.canonical for x in row)])
    if walk.case:
        yield (
            f"The case {write.stretches(walk.case)} is written out here. The checker went through all other counts in "
            "the same way, each case with its own laws."
        )
    stresses = [f"s{k}" for k in range(1, len(walk.canonical) + 1)]
    letters = ["S", "s"][: len(walk.states)]
    legend = "; ".join(f"{letter} {name}" for letter, name in zip(letters, walk.states))
    if stresses:
        yield (
            f"The structure is statically indeterminate, of degree {len(stresses)}. So {' and '.join(letters)} are not "
            "yet the true forces, but those in a determinate part of it."
        )
        legend += f"; {', '.join(stresses)} under no load"
    yield from _forces(walk, write, legend, (*letters, *stresses))
    yield from _equilibrium(walk, write)
    yield from ["The checker finds each other state in equilibrium too."] * bool([*letters[1:], *stresses])
    yield from _true_forces(walk, write, stresses)
    if terms := [(*write.forces(x, 0)[1:3], write(x.term), write.total(x.total)) for x in members if x.term]:
        header = "bar or spring", "for", f"{letters[0]} {letters[-1]} l/stiffness", "its sum"
        yield _table("The Maxwell-Mohr sum", header, terms, ("all", "", "", write.total(walk.total)))
        yield from [f"It is taken again with the true forces in place of {letters[0]}."] * bool(stresses)
        yield from [f"Only the terms of the part {problem.part} count."] * bool(problem.part)
        yield THE_SUM[problem.kind.name]
    elif problem.kind.name == "total":
        yield "The checker adds up the expression over each stretch of bars, with the signs of its true forces."
    elif not walk.by_displacements:
        yield f"The result is one of the true {'reactions' if problem.kind.name == 'reaction' else 'forces'}."
    yield from [f"Here {'; '.join(write.writer.where())}."] * bool(write.writer.where())


def _forces(walk: Walkthrough, write: "_Cells", legend: str, letters: tuple[str, ...]) -> Iterator[Table]:
    bars = [write.forces(each, 0) for each in walk.bars]
    yield _table(f"Axial forces, tension positive: {legend}", ("group", "bar", "for", *letters), bars)
    held = [(each, k) for each in walk.supports for k in range(len(each.values[0])) if any(x[k] for x in each.values)]
    yield _table("Reactions", ("axis", "node", "for", *letters), [(AXES[k], *write.forces(x, k)[1:]) for x, k in held])


def _equilibrium(walk: Walkthrough, write: "_Cells") -> Iterator[Table]:
    rows = []
    for each in walk.nodes:
        for axis, terms in zip(AXES, each.terms):
            sources = [
                x if isinstance(x, str) else write.nodes([x]) for x, term in zip(each.sources, terms) if term != 0
            ]
            if sources:
                place = write.nodes([each.node]), write.stretches(each.stretches)
                rows.append((*place, axis, ", ".join(sources), write.equation(terms)))
    yield _table(f"Equilibrium {walk.states[0]}", ("node", "for", "axis", "pulled by", "forces"), rows)


def _true_forces(walk: Walkthrough, write: "_Cells", stresses: list[str]) -> Iterator[Line]:
    if walk.by_displacements:
        yield COMPATIBLE
    elif not stresses:
        yield (
            f"There are as many bars and links as freedoms, {readable(write(walk.freedoms))}. So where the structure "
            "stands, no other forces are in equilibrium: these are the true ones."
        )
    else:
        unknowns = [f"X{name[1:]}" for name in stresses]
        true = " + ".join(["S", *map(" ".join, zip(unknowns, stresses))])
        yield f"The true forces and reactions are {true}. They do no work on any state of self-stress:"
        header = ("work on", *(f"times {x}" for x in unknowns), "plus", "is")
        yield _table(
            "The canonical equations", header, [(s, *map(write, x), "0") for s, x in zip(stresses, walk.canonical)]
        )


def _table(caption: str, header: tuple[str, ...], rows: Sequence[Cells], *last: Cells) -> Table:
    more = f" (the first {MOST_ROWS} of {len(rows)} rows; the certificate has all)" * (len(rows) > MOST_ROWS)
    return Table(caption + more, header, [*rows[:MOST_ROWS], *last])


class _Cells:
    def __init__(self, problem: Problem, values: list[Exact | None]) -> None:
        self.order, self.writer = problem.variables, Writer(problem, values)

    def __call__(self, value: Exact | None) -> Node:
        self.writer.tree(value or 0)  # notes the lengths that it holds
        return spell(self.writer.names.applied(value or 0), self.order)

    def total(self, value: Exact | None) -> str | Node:
        return "no closed form" if value is None else self(value)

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

    def forces(self, each: Forces, axis: int) -> Cells:
        return each.group, self.nodes(each.ends), self.stretches(each.stretches), *(self(x[axis]) for x in each.values)

    def equation(self, terms: Sequence[Exact | None]) -> Node:
        shown = tuple(Name("fan") if x is None else self(x) for x in terms if x != 0)
        return Relation(Sum(shown) if shown[1:] else shown[0], "==", ZERO)
