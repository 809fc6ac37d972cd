"""Forms Maxwell-Mohr sums round a ring, and with them finds the redundants of a truss whose cells are determinate."""

from __future__ import annotations

from functools import partial

from symtruss.algebra.elimination import Elimination, add_multiple
from symtruss.algebra.exact import Exact
from symtruss.checker.compatibility import deformations_under
from symtruss.checker.form import Row
from symtruss.checker.loads import Loads
from symtruss.checker.states import State
from symtruss.checker.sums import closed
from symtruss.checker.truss import Member, Part, dot
from symtruss.rings.solution import RingState, RingSystem


def virtual_work(virtual: RingState, real: RingState, loads: Loads | None = None, part: str | None = None) -> Exact:
    """Gives the work of some forces on the deformations of others, with those that `loads` impose; or a part of it."""
    truss, opaque = virtual.truss, virtual.system.layout.equations.opaque
    imposed = loads or Loads(truss, ())

    def share(run: Part, row: Row) -> Exact:
        member = Member(run, row)
        ends = [end for end in (0, 1) if run.kind == "bars" and truss.is_rigidly_joined(member, end)]
        components = range(len(run.vectors)) if run.kind == "supports" else [0, *(1 + end for end in ends)]
        forces = [virtual.at(member, k) if _counts(part, member, k) else 0 for k in components]
        if not any(forces):
            return 0
        # A support pushes against its slip.
        return dot(forces, deformations_under(truss, member, State(real), imposed)) * (1 if run.kind == "bars" else -1)

    return sum(opaque(closed(run.run.total(partial(share, run)))) for run in (*truss.bars, *truss.supports))


def _counts(part: str | None, member: Member, component: int) -> bool:
    """Tells whether one force of a member belongs to a part of a displacement."""
    if member.part.kind == "supports":
        is_moment = member.part.run.rule.words.get("fix", ("x",) * (component + 1))[component] == "rz"
    else:
        is_moment = component > 0
    group, effect = member.part.group, "bending" if is_moment else "axial"
    return part in (None, group, effect, f"{group}:{effect}")


class ForceMethod:
    """This takes a system of statics alone. `forces` are the true ones under the load."""

    def __init__(self, system: RingSystem) -> None:
        self.system, self.self_stresses, self.balancing = system, system.self_stresses(), system.under_load()
        columns = [dict[int, Exact]() for _ in self.self_stresses]
        for i, first in enumerate(self.self_stresses):
            for j, second in enumerate(self.self_stresses[: i + 1]):
                if work := virtual_work(first, second):
                    columns[i][j] = columns[j][i] = work
        self._canonical = Elimination(columns, len(columns))
        self.forces = self.compatible(self.balancing, system.layout.equations.loads)

    def flexibility(self, unit: RingState) -> Exact:
        """Gives the displacement along a force, from any forces that balance it."""
        gaps = {k: gap for k, each in enumerate(self.self_stresses) if (gap := virtual_work(each, unit))}
        return virtual_work(unit, unit) - sum(gaps.get(k, 0) * x for k, x in self._canonical.solve(gaps).items())

    def compatible(self, state: RingState, loads: Loads | None = None) -> RingState:
        """Adds to balancing forces the self-stress that makes their deformations fit together."""
        gaps = {k: -gap for k, each in enumerate(self.self_stresses) if (gap := virtual_work(each, state, loads))}
        amounts = dict(state.amounts)
        for k, amount in self._canonical.solve(gaps).items():
            add_multiple(amounts, amount, self.self_stresses[k].amounts)
        return RingState(self.system, amounts)
