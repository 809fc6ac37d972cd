"""The first claim of `forces`: each law is right wherever it says so, and each bar has one."""

from __future__ import annotations

from collections.abc import Sequence

from symtruss.checker.cell import Rejected, about_the_claim
from symtruss.checker.certificate import Certificate, ForceLaw
from symtruss.checker.evaluation import Test
from symtruss.checker.form import Row
from symtruss.checker.ranges import all_whole_numbers
from symtruss.checker.results import Loaded
from symtruss.checker.runs import Node
from symtruss.checker.truss import Truss
from symtruss.model.structure import AXES


class _Claim:
    def __init__(self, truss: Truss, law: ForceLaw) -> None:
        read = truss.claimed
        self.law, self.where = law, read.condition(law.where, law.indices)
        self.formula = read.scalar(law.formula, law.indices)
        self.indices = [[read.whole(x, law.indices) for x in end.indices] for end in law.ends]

    def nodes(self, row: Row) -> list[Node]:
        return [Node(end.name, tuple(x(row) for x in each)) for end, each in zip(self.law.ends, self.indices)]


def require_force_laws(truss: Truss, certificate: Certificate, laws: Sequence[ForceLaw], valid: Test) -> None:
    claims, loaded, axes = [_Claim(truss, law) for law in laws], Loaded(truss, certificate), AXES[: truss.dimension]
    if any(law.direction not in (None, *axes) for law in laws):
        raise Rejected("a reaction has an unknown direction")
    loaded.require_states(valid)
    for _ in truss.structures(valid, True):
        forces = loaded.elastic().true(loaded.loaded)
        for number, claim in enumerate(claims, 1):
            for _ in truss.cell.cases():
                for row in all_whole_numbers(truss.cell, len(claim.law.indices)):
                    for _ in truss.cell.cases() if claim.where(row) else ():
                        nodes, along = claim.nodes(row), [int(axis == claim.law.direction) for axis in axes]
                        true = loaded.force(forces, *nodes) if nodes[1:] else loaded.reaction(forces, nodes[0], along)
                        with about_the_claim():
                            truss.values.require_zero(
                                claim.formula(row) - true, f"law {number} differs from the true force"
                            )
    for part, row in truss.members(truss.bars, valid, True):
        rule, ends = part.run.rule, [part.run.node(end, row) for end in (0, 1)]
        named = dict(zip(rule.indices, row)) | {f"{name}_": x for name, x in zip(rule.indices, row)}
        own = (x for x in claims if [end.name for end in x.law.ends] == [end.name for end in ends])
        rows = ((x, tuple(named[name] for name in x.law.indices)) for x in own if named.keys() >= {*x.law.indices})
        if not any(x.where(at) and all(map(truss.is_same, x.nodes(at), ends)) for x, at in rows):
            raise truss.cell.failure(f"a bar of {rule.place} has no law")
