"""The laws of all bars as the rows of a short table, checked against the solved structures."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import generators, symbols_under
from symtruss.algebra.makeup import size
from symtruss.algebra.rewriting import are_equal
from symtruss.algebra.shortening import with_lengths_put_back, with_roots_kept_below
from symtruss.algebra.text import as_text
from symtruss.errors import MismatchError
from symtruss.laws.agreement import value_of
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.notation.evaluation import Evaluation, InRadicals
from symtruss.notation.names import IndexedLengths, length_names, name_lengths, root_names, taken_names
from symtruss.notation.orientation import oriented
from symtruss.notation.periodic import in_classes, written
from symtruss.notation.places import joints_of, region_tree
from symtruss.notation.ratios import in_ratios
from symtruss.notation.roots import ChainRoots, Roots
from symtruss.notation.rows import ForceTable, Row
from symtruss.notation.spelling import spell
from symtruss.notation.tree import TRUE, Function, Name, Node, Within, all_of, number, residue
from symtruss.piecewise.piece import Piece, merged
from symtruss.regions.run import Run
from symtruss.sequences.law import Law
from symtruss.statics.bar_values import OF_BARS, QUANTITIES
from symtruss.strategies.forces import BarForces

LONG, CLEARLY_SHORTER = 1500, 0.8  # characters of all laws, and the share of those that another form may take
MOST_CHECKED = 300  # bars of a structure at which the rows are read back


@dataclass(frozen=True)
class _Draft:
    subject: Subject
    run: Run
    piece: Piece
    example: Mapping[str, int]  # a point well inside it
    rolled: tuple[tuple[str, range], ...] = ()  # short indices that run over several values again


def force_table(forces: BarForces) -> ForceTable:
    """Raises MismatchError if the rows are not equal to the solves."""
    if forces.ring is not None:
        from symtruss.notation.ring_table import ring_table  # which most families have no need to load

        return ring_table(forces.problem, forces.ring, forces.validity)
    problem, drafts = forces.problem, _rolled(_drafts(forces))
    indices, laws = {name for draft in drafts for name in draft.run.names}, [draft.piece.law for draft in drafts]
    if forces.found.evidence.values is None:  # the laws of a chain are laid out already
        laws = _shortened(laws, indices)
    lengths = name_lengths(problem, (form for law in laws for form in law.branches.values()), indices)
    taken = taken_names(problem) | indices | lengths.definitions().keys()
    indexed, roots = IndexedLengths(length_names(taken)), Roots(root_names(taken))
    if forces.found.evidence.values is not None:
        roots = ChainRoots(root_names(taken), taken, lengths)
    laws, ratios = _with_ratios([law.mapped(lengths.applied) for law in laws], taken)
    rows = []
    for draft, law in zip(drafts, laws):
        run, piece, rolled = draft.run, draft.piece, dict(draft.rolled)
        fixed = {name: x for name, x in run.unrolled.items() if name not in rolled} | dict(piece.pinned)
        free = tuple(name for name in run.names if name not in fixed)
        roots.example = draft.example
        value = indexed.applied(written([law], roots)[0], list(map(Name, free)))
        value, group = oriented(value, draft.example), run.group or ""
        rows.append(Row(draft.subject.quantity, group, joints_of(problem, run, fixed), free, _where(draft), value))
    named = {name: spell(value, problem.variables) for name, value in lengths.definitions().items()}
    table = ForceTable(rows, named | ratios | indexed.definitions() | roots.definitions())
    fitted = forces.found.evidence.fitted
    for at in dict.fromkeys([*fitted[:2], fitted[min(len(fitted) // 2, 20 if roots.definitions() else len(fitted))]]):
        _read_back(table, forces, at)
    return table


def _shortened(laws: list[Law], indices: set[str]) -> list[Law]:
    """Puts back the lengths that have no index, and cancels what is common to both sides of a fraction."""
    held = {g for law in laws for form in law.branches.values() for g in generators(form)}
    lengths = {generator for generator in held if not symbols_under(generator) & indices}

    @cache
    def shortened(form: Exact) -> Exact:
        if any(isinstance(g, Root) and g not in lengths for g in generators(form)):
            return form
        plain = with_lengths_put_back(form, lengths)
        return min(plain, with_roots_kept_below(plain), key=size)

    return [law.mapped(shortened) for law in laws]


def _with_ratios(laws: list[Law], taken: set[str]) -> tuple[list[Law], dict[str, Node]]:
    """Names the ratios of flexibilities, if the table is long and clearly gains by that."""

    def length(laws: list[Law], *more: Exact) -> int:
        return sum(map(len, map(as_text, [*more, *(form for law in laws for form in law.branches.values())])))

    found = in_ratios(laws, taken) if length(laws) > LONG else None
    if found and length(found.laws, *found.definitions.values()) < CLEARLY_SHORTER * length(laws):
        return found.laws, {name: spell(value) for name, value in found.definitions.items()}
    return laws, {}


def _drafts(forces: BarForces) -> list[_Draft]:
    """In the order of the file, and along each run. Rules that continue one another share their rows."""
    problem, found = forces.problem, forces.found
    last = [
        at for at in found.evidence.fitted if at[: len(problem.free)] == found.evidence.fitted[-1][: len(problem.free)]
    ]
    thirds = list(dict.fromkeys(last[len(last) * third // 4] for third in (1, 3, 2)))
    alike: dict[tuple[object, ...], tuple[Subject, Run, list[Piece]]] = {}
    for subject in sorted(found.pieces, key=place_in_file):
        if run := subject.run:
            key = subject.quantity, run.group, joints_of(problem, run, run.unrolled), run.names, *subject.space.axes
            alike.setdefault(key, (subject, run, []))[2].extend(found.pieces[subject])
    drafts = []
    for subject, run, pieces in alike.values():
        points = [subject.space.extended(point) for at in thirds for point in subject.points(at)]
        inside = [(piece, [at for at in points if piece.form_at(at) is not None]) for piece in merged(pieces)]
        for piece, own in sorted(inside, key=lambda each: (not each[1], [at[len(thirds[0]) :] for at in each[1][:1]])):
            example = subject.space.named(own[len(own) // 3] if own else thirds[0])
            drafts.append(_Draft(subject, run, piece.with_pins(subject.space, len(problem.variables)), example))
    return [draft for draft in drafts if draft.piece.law.branches]


def place_in_file(subject: Subject) -> tuple[object, ...]:
    """Gives a key that orders forces before moments and reactions, and each kind as the file does."""
    run, quantity = subject.run, subject.quantity
    kind = (quantity != "force") + (quantity not in OF_BARS)
    return (kind, run.number, *run.unrolled.values(), QUANTITIES.index(quantity)) if run else ()


def _rolled(drafts: list[_Draft]) -> list[_Draft]:
    """Rows that differ in nothing but evenly spaced values of a short index are one."""
    for name in dict.fromkeys(name for draft in drafts for name in reversed([*draft.run.unrolled])):
        alike: dict[tuple[object, ...], list[_Draft]] = {}
        for draft in drafts:
            piece, run = draft.piece, draft.run
            others = [x for x in run.unrolled.items() if x[0] != name and x[0] not in dict(draft.rolled)]
            law = piece.law.periods, frozenset(piece.law.branches.items()), frozenset(piece.pinned.items())
            key = draft.subject.quantity, run.place, run.ends, *others, draft.rolled, _where(draft), law
            alike.setdefault(key, []).append(draft)
        drafts = [draft for each in alike.values() for draft in _joined(each, name)]
    return drafts


def _joined(drafts: list[_Draft], name: str) -> Iterator[_Draft]:
    values = sorted(draft.run.unrolled.get(name, 0) for draft in drafts)
    steps = {later - earlier for earlier, later in pairwise(values)}
    if len(steps) == 1 and 0 not in steps:
        yield replace(drafts[0], rolled=((name, range(values[0], values[-1] + 1, *steps)), *drafts[0].rolled))
    else:
        yield from drafts


def _where(draft: _Draft) -> Node:
    piece, law = draft.piece, draft.piece.law
    classes = [r for r in product(*map(range, law.periods)) if r not in piece.gaps]
    present = in_classes(law.counts, law.periods, classes) if piece.gaps else TRUE
    short = (
        all_of(Within(number(x[0]), Name(name), number(x[-1])), residue(Name(name), x.step, x[:1]))
        for name, x in draft.rolled
    )
    return all_of(region_tree(piece.region, draft.subject.space, draft.subject.given), present, *short)


def _read_back(table: ForceTable, forces: BarForces, at: Counts) -> None:
    """Each bar and support must have one row that names its nodes, and that row its value."""
    problem, entries = forces.problem, forces.found.entries[at]
    if len((structure := problem.build(at)).members) > MOST_CHECKED:
        return
    ends: dict[tuple[bool, int, Counts], tuple[int, ...]] = {
        (True, x.section.rule, x.indices): x[:2] for x in structure.members
    }
    ends |= {(False, *x.origin): (x.node,) for x in structure.supports}
    trial = forces.found.evidence.values
    shared = (
        Evaluation(problem.named(at)) if trial is None else InRadicals(problem.named(at) | trial, table.definitions)
    )
    for name, value in table.definitions.items() if trial is not None else ():
        if not isinstance(value, Function):
            shared.value(Name(name))  # once for all bars
    for subject, run in ((subject, subject.run) for subject in entries if subject.run):
        names = [name for name, _ in run.ends]
        rows = [x for x in table.rows if x.quantity == subject.quantity and [joint.name for joint in x.joints] == names]
        for indices, entry in entries[subject].items():
            named, everyone = {**run.unrolled, **dict(zip(run.indices, indices))}, run.all_indices(indices)
            nodes = [structure.ids[k][1:] for k in ends[subject.quantity in OF_BARS, run.number, everyone]]
            values = type(shared)(shared.values | named, table.definitions)
            own = (x for x in rows if {*x.indices} <= named.keys() and values.holds(x.where))
            found = [x.value for x in own if [tuple(map(values.value, joint.indices)) for joint in x.joints] == nodes]
            if len(found) != 1 or not are_equal(values.value(found[0]), value_of(entry)):
                raise MismatchError(
                    f"the row of {subject.describe()} differs from its law as it would be printed, so it is withheld"
                )
