"""The first claim of `forces`: each law is right wherever it says so, and each bar and reaction has one."""

from __future__ import annotations

from collections.abc import Sequence

from symtruss.algebra.exact import Exact
from symtruss.checker.cell import Rejected, about_the_claim
from symtruss.checker.certificate import Certificate, ForceLaw
from symtruss.checker.evaluation import Test
from symtruss.checker.form import Row
from symtruss.checker.ranges import all_whole_numbers
from symtruss.checker.results import Loaded
from symtruss.checker.runs import Node
from symtruss.checker.states import Combination
from symtruss.checker.truss import Member, Truss


class _Claim:
    def __init__(self, truss: Truss, law: ForceLaw) -> None:
        read = truss.claimed
        self.law, self.where = law, read.condition(law.where, law.indices)
        self.formula = read.scalar(law.formula, law.indices)
        self.indices = [[read.whole(x, law.indices) for x in end.indices] for end in law.ends]

    def nodes(self, row: Row) -> list[Node]:
        return [Node(end.name, tuple(x(row) for x in each)) for end, each in zip(self.law.ends, self.indices)]


def require_force_laws(truss: Truss, certificate: Certificate, laws: Sequence[ForceLaw], valid: Test) -> None:
    claims, loaded = [_Claim(truss, law) for law in laws], Loaded(truss, certificate)
    loaded.require_states(valid)
    for _ in truss.structures(valid):
        forces = loaded.elastic().true(loaded.loaded)
        for number, claim in enumerate(claims, 1):
            for _ in truss.cell.cases():
                for row in all_whole_numbers(truss.cell, len(claim.law.indices)):
                    for _ in truss.cell.cases() if claim.where(row) else ():
                        true = _true_force(loaded, forces, claim.nodes(row), claim.law)
                        with about_the_claim():
                            truss.values.require_zero(claim.formula(row) - true, f"law {number} is not the true force")
    for member in truss.members([*truss.bars, *truss.supports], valid):
        _require_a_law(truss, claims, member)


def _true_force(loaded: Loaded, forces: Combination, nodes: list[Node], law: ForceLaw) -> Exact:
    truss = loaded.truss
    if law.group not in ([truss.bar_between(*nodes).part.group] if nodes[1:] else truss.axes):
        raise Rejected("a law names the wrong group, or an unknown axis")
    if not nodes[1:]:
        return loaded.reaction(forces, nodes[0], [int(x == law.group) for x in truss.axes])
    return loaded.moment(*nodes) if law.is_moment else loaded.force(forces, *nodes)


def _require_a_law(truss: Truss, claims: Sequence[_Claim], member: Member) -> None:
    """A law has the indices of its rule. A reaction may have those of any rule that holds its node."""
    part, row = member
    ends = [part.run.node(end, row) for end in range(len(part.run.names))]
    components = (each for direction in part.vectors for each in zip(truss.axes, direction(row)))
    held = {axis for axis, x in components if not truss.values.is_zero_throughout(x)}

    def covers(claim: _Claim, owner: Member, nodes: list[Node]) -> bool:
        named = {name + mark: x for name, x in zip(owner.part.run.rule.indices, owner.row) for mark in ("", "_")}
        if [x.name for x in claim.law.ends] != [x.name for x in nodes] or not named.keys() >= {*claim.law.indices}:
            return False
        at = tuple(named[name] for name in claim.law.indices)
        return claim.where(at) and all(map(truss.is_same, claim.nodes(at), nodes))

    owners = [member] if ends[1:] else truss.supports_at(ends[0])
    wanted = [(group, False, ends) for group in ([part.group] if ends[1:] else sorted(held))]
    for group, is_moment, nodes in wanted + [(part.group, True, x) for x in (ends, ends[::-1]) if part.beam]:
        alike = (claim for claim in claims if (claim.law.group, claim.law.is_moment) == (group, is_moment))
        if not any(covers(claim, owner, nodes) for claim in alike for owner in owners):
            raise truss.cell.failure(f"a member of {part.run.rule.place} has no law")
