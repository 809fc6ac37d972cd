"""From the anchors that were fitted along the runs of nodes to the states of forces that balance them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product

from symtruss.algebra.exact import Exact
from symtruss.algebra.text import as_text
from symtruss.language.expression import Number, parse
from symtruss.model.problem import Problem
from symtruss.piecewise.piece import Piece
from symtruss.piecewise.region import simplified
from symtruss.proof.laws import ANCHOR, Laws, Written, conditions
from symtruss.proof.states import State, moving_force

THINNEST = 4  # layers of nodes in a piece over which one force moves


class Anchors:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._state = cache(self._state_of)  # so that a state keeps its laws when the anchors are fitted anew

    def of(self, pinning: Laws) -> list[tuple[Written, State]]:
        """Each with the force at its nodes, as a certificate has it."""
        found, counts = [], len(self.problem.free)
        for subject, piece in ((x, each) for x, whole in pinning.pieces(ANCHOR) for each in _layers(whole)):
            space, (run, _, axis) = subject.space, pinning.places[subject]
            pinned = piece.with_pins(space, counts)
            region = simplified(pinned.region, subject.given)
            where = conditions(frozenset(x for x in region if space.last_variable(x) < counts), space)
            state = self._state(run.number, axis, tuple({**run.unrolled, **pinned.pinned}.items()), " and ".join(where))
            found.append((pinning.written([(subject, piece)]), state))
        return found

    def _state_of(self, number: int, axis: int, held: tuple[tuple[str, Exact], ...], where: str) -> State:
        rule = self.problem.rules.nodes[number]
        force = tuple(Number(int(k == axis)) for k in range(len(rule.at)))
        values = {name: Number(x) if type(x) is int else parse(as_text(x, str)) for name, x in held}
        return moving_force(self.problem, rule, force, values, parse(where) if where else None)


def _layers(piece: Piece) -> Iterator[Piece]:
    """A piece that is only a few nodes thick is taken layer by layer, so that its anchors stay in one place."""
    for lower, upper in product(sorted(piece.region), repeat=2):
        if lower.mirrored().slopes == upper.slopes and 0 < lower.offset + upper.offset < THINNEST:
            for step in range(lower.offset + upper.offset + 1):
                layer = lower._replace(offset=lower.offset - step)
                yield from _layers(replace(piece, region=piece.region - {lower, upper} | {layer, layer.mirrored()}))
            return
    yield piece
