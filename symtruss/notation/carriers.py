"""The bars in which an extreme force lies."""

from collections.abc import Iterator

from symtruss.induction.outcome import Verified
from symtruss.notation.conditions import at_least
from symtruss.notation.names import name_lengths
from symtruss.notation.periodic import in_classes
from symtruss.notation.spelling import spell
from symtruss.notation.tree import Joint, Node, all_of


def carriers(found: Verified) -> Iterator[tuple[tuple[Joint, ...], Node, Node]]:
    """Each with its nodes, its force in the formula's lengths, and the counts for which it is a candidate."""
    if not found.carriers:
        return
    from symtruss.notation.places import joints_of  # which most formulas have no need to load

    problem, (law,) = found.problem, found.laws
    lengths, classes = (
        name_lengths(problem, law.branches.values()),
        dict[tuple[tuple[Joint, ...], Node], list[tuple[int, ...]]](),
    )
    for each in found.carriers:
        joints = joints_of(problem, each.run, {**each.run.unrolled, **each.indices})
        classes.setdefault((joints, spell(lengths.applied(each.force), problem.free)), []).append(each.residues)
    late = [at_least(*x[:2]) for x in zip(problem.free, found.carried_from, found.validity.starts) if x[1] > x[2]]
    for (joints, force), residues in classes.items():
        yield joints, force, all_of(in_classes(problem.free, law.periods, residues), *late)
