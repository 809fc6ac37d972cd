"""The laws of all bars of a ring as the rows of a table, checked against a solved structure."""

from __future__ import annotations

from collections.abc import Sequence

from symtruss.algebra.kinks import are_alike
from symtruss.algebra.rational_function import symbol
from symtruss.errors import MismatchError
from symtruss.induction.rings import trial_of
from symtruss.induction.validity import Validity
from symtruss.model.problem import Problem
from symtruss.notation.places import joints_named
from symtruss.notation.rings import DIFFERS, InField, RingWriter
from symtruss.notation.rows import ForceTable, Row
from symtruss.notation.spelling import spell_index
from symtruss.notation.tree import TRUE, Name, Node, Within, all_of, residue
from symtruss.statics.bar_values import OF_BARS
from symtruss.strategies.ring_forces import RingLaw, solved_values


def ring_table(problem: Problem, laws: Sequence[RingLaw], validity: Validity) -> ForceTable:
    """Raises MismatchError if the rows are not equal to the solve."""
    laws = sorted(laws, key=lambda x: (x.quantity != "force", x.quantity not in OF_BARS, x.rule))
    indices = list(dict.fromkeys(law.running for law in laws if law.running))
    writer = RingWriter(problem, [law.value for law in laws], indices)
    trees = writer.finished([writer.tree(law.value) for law in laws])
    classes = {residue for law in laws for residue in law.residues}
    rows = [_row(problem, law, tree, law.residues == classes) for law, tree in zip(laws, trees)]
    table = ForceTable(rows, writer.lengths | writer.roots | writer.sums)

    at = next((n,) for n in range(validity.starts[0] + 1, validity.starts[0] + 99) if validity.covers((n,)))
    solved, trial = solved_values(problem, at), trial_of(problem)
    for law, tree in zip(laws, trees):
        for key, named in list(law.values_at(problem.named(at)))[:3]:
            if not are_alike(InField(trial | named, table.definitions).value(tree), solved[key]):
                raise MismatchError(DIFFERS)
    return table


def _row(problem: Problem, law: RingLaw, value: Node, is_for_all: bool) -> Row:
    rule = problem.rules.bars[law.rule] if law.quantity in OF_BARS else problem.rules.supports[law.rule]
    indices = [symbol(name) if x is None else x for name, x in zip(rule.indices, law.indices)]
    tests = [TRUE if is_for_all else residue(Name(problem.free[0]), law.period, law.residues)]
    if law.running:
        first, last = (spell_index(end, problem.variables) for end in law.ends)
        tests.append(Within(first, Name(law.running), last))
        tests.append(residue(spell_index(symbol(law.running) - law.ends[0], (law.running,)), law.step, [0]))
    running = (law.running,) if law.running else ()
    return Row(
        law.quantity, getattr(rule, "group", ""), joints_named(problem, rule, indices), running, all_of(*tests), value
    )
