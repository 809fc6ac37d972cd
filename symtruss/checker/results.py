"""The first claim: wherever `valid` holds and the structure stands, the formula gives the result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from symtruss.algebra.exact import Exact
from symtruss.checker.cell import Rejected, about_the_claim
from symtruss.checker.certificate import Certificate
from symtruss.checker.compatibility import require_compatible, require_determined
from symtruss.checker.evaluation import Evaluation, Test
from symtruss.checker.form import Row
from symtruss.checker.loads import Loads
from symtruss.checker.runs import Node, Run, runs_of
from symtruss.checker.states import (
    Balance,
    Combination,
    Elastic,
    Law,
    Loading,
    State,
    point_load,
    product_of,
    require_balance,
    under,
    unloaded,
    work,
)
from symtruss.checker.sums import Total, Value, added, closed
from symtruss.checker.truss import Member, Truss, Vector, dot
from symtruss.language.expression import Call
from symtruss.language.scope import Resolved
from symtruss.model.results import AxialForce, Displacement, Dunkerley, EndMoment, Rayleigh, Reaction, Rotation
from symtruss.model.rules import ResultRule

Fraction = tuple[Value, Value]  # what stands above and below the line
DIFFERS = "the formula differs from the true result"


class Loaded:
    """The forces under the family's load."""

    def __init__(self, truss: Truss, certificate: Certificate) -> None:
        problem = truss.problem
        self.truss, self.values, self.certificate = truss, truss.values, certificate
        self.loads = Loads(truss, truss.plan.loads[problem.load] if problem.load else ())
        self.loaded = State(Law(truss, certificate.loaded))
        self.self_stresses = [Law(truss, each) for each in certificate.self_stresses]
        by_displacements = certificate.displacements or truss.has_beams
        self.displacements = Law(truss, certificate.displacements) if by_displacements else None

    def balances(self) -> list[Balance]:
        return [Balance("under the load", self.loaded.law, under(self.loads))]

    def require_states(self, valid: Test) -> None:
        self.loads.require_placed(valid)
        own = [Balance("of a state of self-stress", law, under(unloaded)) for law in self.self_stresses]
        require_balance(self.truss, [*self.balances(), *own], valid, True)
        if self.displacements:
            require_compatible(self.truss, self.loaded, self.displacements, self.loads, valid)
            if False in [self.is_elastic() for _ in self.truss.structures(valid, True)]:
                require_determined(self.truss, Law(self.truss, self.certificate.order), valid)

    def is_elastic(self) -> bool:
        """Whether what is claimed is the same in all solutions, whatever the rigid members carry."""
        return False

    def elastic(self) -> Elastic:
        return Elastic(self.truss, None if self.displacements else self.self_stresses, self.imposed_work)

    def imposed_work(self, first: State, second: State) -> Value:
        return self.loads.work_of(second if first == self.loaded else first) if self.loaded in (first, second) else 0

    def force(self, forces: Combination, first: Node, second: Node) -> Exact:
        span = self.truss.span(bar := self.truss.bar_between(first, second))
        return sum(x * state.density(bar) for state, x in forces.items()) * self.values.root(dot(span, span))

    def moment(self, first: Node, second: Node) -> Exact:
        """On a beam at its first node. With beams, the loaded state is the true one."""
        if not (bar := self.truss.bar_between(first, second)).part.beam:
            raise self.truss.cell.failure("a pin-jointed bar has no end moment")
        return self.loaded.moments(bar)[not bar.part.run.is_end(0, bar.row, first)]

    def reaction(self, forces: Combination, node: Node, direction: Sequence[Exact]) -> Exact:
        if not (supports := self.truss.supports_at(node)):
            raise self.truss.cell.failure(f"a node {node.name} has no support, so no reaction")
        return sum(x * dot(r, direction) for state, x in forces.items() for s in supports for r in state.reactions(s))


class _Result(Loaded):
    def __init__(self, truss: Truss, certificate: Certificate, rule: ResultRule) -> None:
        super().__init__(truss, certificate)
        self.rule = rule

    def named(self, key: str) -> Run:
        nodes = self.rule.values[key]
        return runs_of(self.truss.read, self.rule, nodes if isinstance(nodes, tuple) else [nodes])[0]

    def direction(self) -> Vector:
        if "along" not in self.rule.values and self.truss.has_beams:
            return [0, 0, 1]
        return self.truss.vector(self.rule.values.get("along", ()), self.rule)(())

    def unit_vector(self, direction: Vector) -> Vector:
        scale = self.values.reciprocal(self.values.root(dot(direction, direction)))
        return [x * scale for x in direction]

    def value(self, elastic: Elastic) -> Fraction:
        """The result, or the square of a frequency."""
        raise NotImplementedError


class _Force(_Result):
    def ends(self) -> tuple[Node, Node]:
        run = self.named(self.rule.kind.marks[0])
        return run.node(0, ()), run.node(1, ())

    def is_elastic(self) -> bool:
        return bool(self.truss.bar_between(*self.ends()).part.stiffness)

    def value(self, elastic: Elastic) -> Fraction:
        return self.force(elastic.true(self.loaded), *self.ends()), 1


class _Moment(_Force):
    def is_elastic(self) -> bool:
        beam = self.truss.bar_between(*self.ends()).part.beam
        return bool(beam and beam.bending)

    def value(self, elastic: Elastic) -> Fraction:
        return self.moment(*self.ends()), 1


class _Reaction(_Result):
    def is_elastic(self) -> bool:
        """By the equilibrium of its node, if no rigid member acts along it there."""
        truss, along = self.truss, self.direction()
        joint = truss.joint(truss.find(self.named("reaction").node(0, ())))
        if joint.fans or any(arm.bar.part.beam and not arm.bar.part.beam.bending for arm in joint.bars):
            return False
        return truss.is_null([dot(arm.span, along) for arm in joint.bars if not arm.bar.part.stiffness])

    def value(self, elastic: Elastic) -> Fraction:
        node = self.named("reaction").node(0, ())
        return self.reaction(elastic.true(self.loaded), node, self.unit_vector(self.direction())), 1


class _Rotation(_Result):
    def is_elastic(self) -> bool:
        return True

    def value(self, elastic: Elastic) -> Fraction:
        joint = self.truss.joint(self.truss.find(self.named("rotation").node(0, ())))
        if not self.displacements or not any(self.truss.is_rigidly_joined(*arm[:2]) for arm in joint.bars):
            raise self.truss.cell.failure("only a rigid joint has a rotation")
        return self.displacements.vector(joint.own)[2], 1


class _Displacement(_Result):
    """By virtual work: that of the forces under a force `along`, on the true stretches."""

    def __init__(self, truss: Truss, certificate: Certificate, rule: ResultRule) -> None:
        super().__init__(truss, certificate, rule)
        self.unit, self.at = State(Law(truss, certificate.unit)), self.named("displacement")
        self.along = truss.vector(rule.values["along"], rule)

    def is_elastic(self) -> bool:
        return True

    def balances(self) -> list[Balance]:
        def loading(node: Node) -> Sequence[Value]:
            return self.along(()) if self.at.is_end(0, (), node) else ()

        unit = [] if self.displacements else [Balance("under the unit force", self.unit.law, under(loading))]
        return [*super().balances(), *unit]

    def value(self, elastic: Elastic) -> Fraction:
        node = self.truss.find(self.at.node(0, ()))
        forces, part, along = elastic.true(self.loaded), self.truss.problem.part, self.along(())
        scale = self.values.reciprocal(self.values.root(dot(along, along)))
        if self.displacements:
            return dot(self.displacements.vector(node), along) * scale, 1
        if part is None:
            return elastic.work({self.unit: scale}, forces), 1

        def counts(group: str) -> bool:
            return part in (group, "axial", f"{group}:axial")

        pairs = [(one, other, x * y) for one, x in elastic.true(self.unit).items() for other, y in forces.items()]
        shares = [work(self.truss, partial(product_of, one, other), counts) * x for one, other, x in pairs]
        shares += [self.loads.work_of(state, counts) * x for state, x in elastic.true(self.unit).items()]
        return added(shares) * scale, 1


class _Frequency(_Result):
    """Both bounds rest on the forces under a unit force at each mass, along each direction."""

    def __init__(self, truss: Truss, certificate: Certificate, rule: ResultRule) -> None:
        super().__init__(truss, certificate, rule)
        self.loads = Loads(truss, ())
        self.directions = [truss.vector(each, rule) for each in rule.values["along"]]
        self.masses = [runs_of(truss.read, each, [each.node]) for each in rule.values["masses"]]
        laws = iter(certificate.masses)
        self.units = [(runs, d, Law(truss, next(laws, []))) for runs in self.masses for d in self.directions]

    def balances(self) -> list[Balance]:
        def loadings(runs: list[Run], direction: Callable[[Row], Vector]) -> Iterator[tuple[Row, Loading]]:
            for run in runs:
                yield from ((row, point_load(self.truss, run.node(0, row), direction(()))) for row in run.rows())

        return [Balance("under a force at a mass", law, partial(loadings, runs, d)) for runs, d, law in self.units]

    def masses_at(self, node: Node) -> int:
        return sum(run.row_at(0, node) is not None for runs in self.masses for run in runs)

    def require_states(self, valid: Test) -> None:
        for run in (run for runs in self.masses for run in runs):
            for _ in self.truss.structures(valid, True):
                for row in run.rows():
                    self.truss.find(run.node(0, row))
                    if self.masses_at(run.node(0, row)) != 1:
                        raise Rejected("a node is named twice among the masses")
        super().require_states(valid)

    def over_masses(self, term: Callable[[State], Value]) -> Value:
        """The term is quadratic in the state, whose force is as long as its direction."""

        def term_at(law: Law, row: Row) -> Value:
            return term(State(law, row))

        return added(
            run.total(partial(term_at, law)) * self.values.reciprocal(dot(d(()), d(())))
            for runs, d, law in self.units
            for run in runs
        )

    def mass(self) -> Exact:
        directions = [each(()) for each in self.directions]
        if not self.truss.is_null([dot(x, y) for k, x in enumerate(directions) for y in directions[:k]]):
            raise self.truss.cell.failure("the directions of the masses are not at right angles")
        self.truss.require_positive(mass := self.truss.read.scalar(self.rule.values["mass"])(()), "the mass")
        return mass


class _Dunkerley(_Frequency):
    def value(self, elastic: Elastic) -> Fraction:
        def squares(member: Member) -> Value:
            return self.over_masses(lambda state: product_of(state, state, member))

        def relief(state: State) -> Value:
            shares = ((closed(elastic.work({state: 1}, other)), inverse) for other, inverse in elastic.basis)
            return sum(-share * share * inverse for share, inverse in shares)

        return 1, (work(self.truss, squares) + self.over_masses(relief)) * self.mass()


class _Rayleigh(_Frequency):
    """The loaded state is that under unit forces on all masses."""

    def balances(self) -> list[Balance]:
        def loading(node: Node) -> Sequence[Value]:
            forces = (self.unit_vector(each(())) for each in self.directions)
            return list(map(sum, zip(*forces))) if self.masses_at(node) else ()

        return [*super().balances(), Balance("under forces at all masses", self.loaded.law, under(loading))]

    def value(self, elastic: Elastic) -> Fraction:
        forces = elastic.true(self.loaded)
        squares = self.over_masses(lambda state: (u := closed(elastic.work({state: 1}, forces))) * u)
        return elastic.work({self.loaded: 1}, forces), squares * self.mass()


_KINDS = {
    AxialForce: _Force,
    EndMoment: _Moment,
    Reaction: _Reaction,
    Rotation: _Rotation,
    Displacement: _Displacement,
    Dunkerley: _Dunkerley,
    Rayleigh: _Rayleigh,
}
COVERED = tuple(_KINDS)


def result_of(truss: Truss, certificate: Certificate) -> _Result:
    problem = truss.problem
    if problem.result is None or problem.kind not in _KINDS:
        raise Rejected(f"proofs do not cover a result of the kind '{problem.kind.name}'")
    if problem.part and not problem.kind.has_parts:
        raise Rejected("only a displacement has parts")
    if (certificate.displacements or truss.has_beams) and (problem.part or problem.kind.is_frequency):
        raise Rejected("with beams or ever more redundants, proofs cover neither a part nor a frequency")
    return _KINDS[problem.kind](truss, certificate, truss.plan.results[problem.result])


def require_formula(truss: Truss, certificate: Certificate, formula: Resolved, valid: Test) -> None:
    result = result_of(truss, certificate)
    result.require_states(valid)
    for _ in truss.structures(valid, True):
        true = result.value(result.elastic())
        for _ in truss.cell.cases():
            with about_the_claim():
                require_equal(truss, formula, true)


def require_equal(truss: Truss, formula: Resolved, true: Fraction) -> None:
    if not truss.problem.kind.is_frequency:
        return truss.sums.require_zero(truss.claimed.function(formula)(()) + true[0] * -1, DIFFERS)
    above, below = _squared(truss.claimed, formula)
    if any(truss.values.vanishes(x) for x in (closed(above), closed(true[0]), below) if not isinstance(x, Total)):
        raise truss.cell.failure("the formula gives no frequency")
    return truss.sums.require_zero(above * true[1] + below * true[0] * -1, DIFFERS)


def _squared(read: Evaluation, formula: Resolved) -> Fraction:
    """Of a positive factor times a root. It is taken apart, so that the root is not drawn and no sum is divided by."""
    factors = list(_factors(read, formula))
    roots = [each for each in factors if isinstance(each[0], Call) and each[0].operator == "sqrt"]
    root = max(roots, key=lambda each: len(repr(each)), default=None)
    outside: Exact = 1
    for node, is_below in (each for each in factors if each is not root):
        outside *= read.exact(Call("inv", (node,)) if is_below else node)(())
    if not read.values.is_at_least_zero(outside):
        raise read.cell.failure("the formula gives a negative frequency")
    sides: list[Value] = [outside * outside, 1]
    for node, is_below in _factors(read, root[0].operands[0], root[1]) if root else ():
        sides[is_below] = sides[is_below] * read.function(node)(())
    return sides[0], sides[1]


def _factors(read: Evaluation, node: Resolved, is_below: bool = False) -> Iterator[tuple[Resolved, bool]]:
    operator = node.operator if isinstance(node, Call) else ""
    if operator == "cases":
        yield from _factors(read, read.chooser(node, lambda x: x)(()), is_below)
    elif operator in ("*", "inv"):
        yield from (x for each in node.operands for x in _factors(read, each, is_below != (operator == "inv")))
    else:
        yield node, is_below
