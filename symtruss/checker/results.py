"""The first claim: wherever `valid` holds and the structure stands, the formula gives the result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from math import prod
from operator import mul

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide, power, radical_terms
from symtruss.checker.angles import RingValues
from symtruss.checker.cell import Rejected, about_the_claim
from symtruss.checker.certificate import Certificate
from symtruss.checker.compatibility import require_compatible, require_determined
from symtruss.checker.evaluation import ARITHMETIC, Evaluation, Test
from symtruss.checker.form import Row
from symtruss.checker.loads import Loads
from symtruss.checker.question import SUPPORT_GROUP
from symtruss.checker.rules import OF_MEMBER, Rule
from symtruss.checker.runs import Node, Run, runs_of
from symtruss.checker.scope import Index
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
from symtruss.checker.truss import Member, Part, Truss, Vector, dot
from symtruss.language.expression import Call, Expression, Number

Fraction = tuple[Value, Value]  # what stands above and below the line
_ROOTS: dict[Expression, int] = {Number(divide(1, degree)): degree for degree in (2, -2, 4, -4)}
DIFFERS = "the formula differs from the true result"


class Loaded:
    """The forces under the family's load."""

    def __init__(self, truss: Truss, certificate: Certificate) -> None:
        self.truss, self.values, self.certificate = truss, truss.values, certificate
        self.loads = Loads(truss, truss.question.loads)
        self.loaded = State(Law(truss, certificate.loaded))
        self.self_stresses = [Law(truss, each) for each in certificate.self_stresses]
        by_displacements = certificate.displacements or truss.has_beams
        self.displacements = Law(truss, certificate.displacements) if by_displacements else None

    def balances(self) -> list[Balance]:
        return [Balance("under the load", self.loaded.law, under(self.loads))]

    def require_states(self, valid: Test) -> None:
        self.loads.require_placed(valid)
        own = [Balance("of a state of self-stress", law, under(unloaded)) for law in self.self_stresses]
        require_balance(self.truss, [*self.balances(), *own], valid)
        if self.displacements:
            require_compatible(self.truss, self.loaded, self.displacements, self.loads, valid)
            if False in [self.is_elastic() for _ in self.truss.structures(valid)]:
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
    def __init__(self, truss: Truss, certificate: Certificate, rule: Rule) -> None:
        super().__init__(truss, certificate)
        self.rule, (self.at,) = rule, runs_of(truss.read, rule)

    def node(self, end: int) -> Node:
        return self.at.node(end, ())

    def direction(self) -> Vector:
        if "about" not in self.rule.words and "along" in self.rule.vectors:
            return self.truss.vector(self.rule.vectors["along"][0], self.rule)(())
        if self.rule.words.get("about") != ("z",) or self.rule.vectors or not self.truss.has_beams:
            raise Rejected("a reaction is either along a direction, or in a frame about z")
        return [0, 0, 1]

    def unit_vector(self, direction: Vector) -> Vector:
        scale = self.values.reciprocal(self.values.root(dot(direction, direction)))
        return [x * scale for x in direction]

    def value(self, elastic: Elastic) -> Fraction:
        """The result, or the square of a frequency; of the second-order bound, the fourth power."""
        raise NotImplementedError


class _Force(_Result):
    def ends(self) -> tuple[Node, Node]:
        return self.node(0), self.node(1)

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
        joint = truss.joint(truss.find(self.node(0)))
        if joint.fans or any(arm.bar.part.beam and not arm.bar.part.beam.bending for arm in joint.bars):
            return False
        return truss.is_null([dot(arm.span, along) for arm in joint.bars if not arm.bar.part.stiffness])

    def value(self, elastic: Elastic) -> Fraction:
        node = self.node(0)
        return self.reaction(elastic.true(self.loaded), node, self.unit_vector(self.direction())), 1


class _Rotation(_Result):
    def is_elastic(self) -> bool:
        return True

    def value(self, elastic: Elastic) -> Fraction:
        joint = self.truss.joint(self.truss.find(self.node(0)))
        if not self.displacements or not any(self.truss.is_rigidly_joined(*arm[:2]) for arm in joint.bars):
            raise self.truss.cell.failure("only a rigid joint has a rotation")
        return self.displacements.vector(joint.own)[2], 1


class _Displacement(_Result):
    """By virtual work: that of the forces under a force `along`, on the true stretches."""

    def __init__(self, truss: Truss, certificate: Certificate, rule: Rule) -> None:
        super().__init__(truss, certificate, rule)
        self.unit, self.along = State(Law(truss, certificate.unit)), truss.vector(rule.vectors["along"][0], rule)

    def is_elastic(self) -> bool:
        return True

    def balances(self) -> list[Balance]:
        def loading(node: Node) -> Sequence[Value]:
            return self.along(()) if self.at.is_end(0, (), node) else ()

        unit = [] if self.displacements else [Balance("under the unit force", self.unit.law, under(loading))]
        return [*super().balances(), *unit]

    def value(self, elastic: Elastic) -> Fraction:
        node = self.truss.find(self.at.node(0, ()))
        forces, part, along = elastic.true(self.loaded), self.truss.question.choices["part"], self.along(())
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


class _Total(_Result):
    """It adds up an expression in each member's force, length and stiffness. Their signs cut the runs as needed."""

    def value(self, elastic: Elastic) -> Fraction:
        truss, group = self.truss, self.rule.words.get("group", ["*"])[0]
        if {*OF_MEMBER} & {*truss.question.declared, *truss.question.symbols} or group not in (
            "*",
            *truss.question.groups,
        ):
            raise Rejected("a total names an unknown group, or a name that has two meanings")
        term, forces = truss.read.scope.bind(self.rule.scalars["total"], OF_MEMBER), elastic.true(self.loaded)

        def of(part: Part, row: Row) -> Exact:
            return self.term(term, Member(part, row), forces)

        return added(part.run.total(partial(of, part)) for part in truss.bars if group in ("*", part.group)), 1

    def density(self, bar: Member, forces: Combination) -> Exact:
        return sum(x * state.density(bar) for state, x in forces.items())

    def length(self, bar: Member) -> Exact:
        return self.values.root(dot(span := self.truss.span(bar), span))

    def absolute(self, value: Exact) -> Exact:
        if len(radical_terms(value)) < 2:
            return self.values.absolute(value)
        if not (side := self.values.side(value)):
            raise Rejected("the sign of a force depends on the symbols, or is hidden in its roots")
        return side * value

    def term(self, node: Expression, bar: Member, forces: Combination) -> Exact:
        if isinstance(node, Index) and node.name == "stiffness":
            if bar.part.stiffness is None:
                raise Rejected("a total takes the stiffness of a rigid member")
            return bar.part.stiffness(bar.row)
        if isinstance(node, Index):
            return (self.density(bar, forces) if node.name == "force" else 1) * self.length(bar)
        if not isinstance(node, Call):
            return self.truss.read.exact(node)(())
        if node.operator == "abs" and node.operands == (Index("force", 0),):  # a length is positive
            return self.absolute(self.density(bar, forces)) * self.length(bar)
        operands = [self.term(each, bar, forces) for each in node.operands]
        if node.operator in ("+", "*", "neg", "abs"):
            return (ARITHMETIC | {"abs": self.absolute})[node.operator](*operands)
        if node.operator not in ("inv", "^", "sqrt", "min", "max"):
            raise Rejected("in a total, proofs cover arithmetic, roots, abs, min and max")
        operator = {"min": "least", "max": "greatest"}.get(node.operator, node.operator)
        return closed(self.truss.read._applied(operator, *operands))


class _Frequency(_Result):
    """All bounds rest on the forces under a unit force at each mass, along each direction."""

    def __init__(self, truss: Truss, certificate: Certificate, rule: Rule) -> None:
        super().__init__(truss, certificate, rule)
        self.idle_loads, self.loads = self.loads, Loads(truss, ())  # a frequency does not depend on the load
        self.directions = [truss.vector(each, rule) for each in rule.vectors["along"]]
        if "mass" not in rule.scalars and not all(each.scalars for each in rule.masses):
            raise Rejected("a rule of masses has no mass")
        # Each mass is the unit times a weight. Where the rules give none of their own, all weights are 1.
        common, one = rule.scalars.get("mass", Number(1)), Number(1)
        unit, usual = (one, common) if any(each.scalars for each in rule.masses) else (common, one)
        self.unit, self.common = truss.read.scalar(unit), truss.read.scalar(common)
        self.masses = [
            (runs_of(truss.read, each), truss.read.scalar(each.scalars.get("mass", usual), each.indices))
            for each in rule.masses
        ]
        laws = iter(certificate.masses)
        self.units = [(*each, d, Law(truss, next(laws, []))) for each in self.masses for d in self.directions]

    def balances(self) -> list[Balance]:
        def loadings(runs: list[Run], direction: Callable[[Row], Vector]) -> Iterator[tuple[Row, Loading]]:
            for run in runs:
                yield from ((row, point_load(self.truss, run.node(0, row), direction(()))) for row in run.rows())

        return [Balance("under a force at a mass", law, partial(loadings, runs, d)) for runs, _, d, law in self.units]

    def weights_at(self, node: Node) -> list[Exact]:
        rows = ((run.row_at(0, node), weight) for runs, weight in self.masses for run in runs)
        return [weight(row) for row, weight in rows if row is not None]

    def require_states(self, valid: Test) -> None:
        for run in (run for runs, _ in self.masses for run in runs):
            for _ in self.truss.structures(valid):
                for row in run.rows():
                    self.truss.find(run.node(0, row))
                    if len(weights := self.weights_at(run.node(0, row))) != 1:
                        raise Rejected("a node is named twice among the masses")
                    self.truss.require_positive(weights[0], "a mass")
        self.idle_loads.require_placed(valid)
        super().require_states(valid)

    def over_masses(self, term: Callable[[State], Value]) -> Value:
        """Each term counts by its weight. It is quadratic in the state, whose force is as long as its direction."""

        def term_at(weight: Callable[[Row], Exact], law: Law, row: Row) -> Value:
            return term(State(law, row)) * weight(row)

        return added(
            run.total(partial(term_at, weight, law)) * self.values.reciprocal(dot(d(()), d(())))
            for runs, weight, d, law in self.units
            for run in runs
        )

    def mass(self) -> Exact:
        """The unit of the weights."""
        directions = [each(()) for each in self.directions]
        if not self.truss.is_null([dot(x, y) for k, x in enumerate(directions) for y in directions[:k]]):
            raise self.truss.cell.failure("the directions of the masses are not at right angles")
        self.truss.require_positive(self.common(()), "the mass")
        return self.unit(())


class _Dunkerley(_Frequency):
    def value(self, elastic: Elastic) -> Fraction:
        def squares(member: Member) -> Value:
            return self.over_masses(lambda state: product_of(state, state, member))

        def relief(state: State) -> Value:
            shares = ((closed(elastic.work({state: 1}, other)), inverse) for other, inverse in elastic.basis)
            return sum(-share * share * inverse for share, inverse in shares)

        def own_work(state: State) -> Value:
            return work(self.truss, partial(product_of, state, state))

        # Round a ring, the sum over the bars is the one that takes the angles out.
        trace = self.over_masses(own_work) if isinstance(self.values, RingValues) else work(self.truss, squares)
        return 1, (trace + self.over_masses(relief)) * self.mass()


class _SecondOrder(_Frequency):
    """δ_ij = d_ij - Σ g_i g_j/e, with d the work of the two balancing states on one another, and for each self-stress
    its energy e and their work g on it. The square is multiplied out, and by all e², so that no sum has a denominator.
    """

    def value(self, elastic: Elastic) -> Fraction:
        energies = [closed(elastic.work(other, other)) for other, _ in elastic.basis]
        whole, cofactors = prod(energies), [prod(energies[:k] + energies[k + 1 :]) for k in range(len(energies))]

        def gaps(state: State) -> Vector:
            return [closed(elastic.work({state: 1}, other)) for other, _ in elastic.basis]

        def pair(first: State, own: Vector, second: State) -> Value:
            if not (times := self.times(first, second)):
                return 0
            direct = closed(elastic.work({first: 1}, {second: 1}))
            return direct * (direct * whole - 2 * dot(own, gaps(second))) * times

        def row_of(first: State) -> Value:
            return self.over_masses(partial(pair, first, list(map(mul, gaps(first), cofactors))))

        def coupling(one: int, other: int, state: State) -> Value:
            return (own := gaps(state))[one] * own[other]

        total = self.over_masses(row_of) * whole
        for (one, x), (other, y) in product(enumerate(cofactors), repeat=2):
            total += power(closed(self.over_masses(partial(coupling, one, other))), 2) * x * y
        return whole * whole, total * self.mass() * self.mass()

    def times(self, first: State, second: State) -> int:
        """A pair gives the same in either order, so it counts twice in one and not at all in the other."""
        laws = [law for *_, law in self.units]
        if first.law is not second.law:
            return 2 * (laws.index(first.law) > laws.index(second.law))
        for x, y in zip(first.outer, second.outer, strict=True):
            if not self.truss.cell.holds(x - y):
                return 0
            if not self.truss.cell.holds(y - x):
                return 2
        return 1


class _Rayleigh(_Frequency):
    """The loaded state is that under forces on all masses, as large as their weights."""

    def balances(self) -> list[Balance]:
        def loading(node: Node) -> Sequence[Value]:
            forces = (self.unit_vector(each(())) for each in self.directions)
            return [sum(x) * weights[0] for x in zip(*forces)] if (weights := self.weights_at(node)) else ()

        return [*super().balances(), Balance("under forces at all masses", self.loaded.law, under(loading))]

    def value(self, elastic: Elastic) -> Fraction:
        forces = elastic.true(self.loaded)
        squares = self.over_masses(lambda state: (u := closed(elastic.work({state: 1}, forces))) * u)
        return elastic.work({self.loaded: 1}, forces), squares * self.mass()


_KINDS = {
    "force": _Force,
    "moment": _Moment,
    "reaction": _Reaction,
    "rotation": _Rotation,
    "displacement": _Displacement,
    "total": _Total,
    "dunkerley": _Dunkerley,
    "second-order": _SecondOrder,
    "rayleigh": _Rayleigh,
}


def result_of(truss: Truss, certificate: Certificate) -> _Result:
    (kind, rule), part, groups = truss.question.result, truss.question.choices["part"], truss.question.groups
    parts = [x + effect for x in (*groups, SUPPORT_GROUP) for effect in ("", ":axial", ":bending")]
    if part is not None and (kind not in ("displacement", "rotation") or part not in (*parts, "axial", "bending")):
        raise Rejected("only a displacement has parts, and they go by its groups")
    if (certificate.displacements or truss.has_beams) and (part is not None or "frequency" in rule.words):
        raise Rejected("with beams or ever more redundants, proofs cover neither a part nor a frequency")
    return _KINDS[kind](truss, certificate, rule)


def require_formula(truss: Truss, certificate: Certificate, formula: Expression, valid: Test) -> None:
    result = result_of(truss, certificate)
    result.require_states(valid)
    for _ in truss.structures(valid):
        true = result.value(result.elastic())
        for _ in truss.cell.cases():
            with about_the_claim():
                require_equal(truss, formula, true)


def require_equal(truss: Truss, formula: Expression, true: Fraction) -> None:
    if "frequency" not in truss.question.result[1].words:
        return truss.sums.require_zero(truss.claimed.function(formula)(()) + true[0] * -1, DIFFERS)
    above, below = _raised(truss.claimed, formula, 4 if truss.question.result[0] == "second-order" else 2)
    if any(truss.values.vanishes(x) for x in (closed(above), closed(true[0]), below) if not isinstance(x, Total)):
        raise truss.cell.failure("the formula gives no frequency")
    return truss.sums.require_zero(above * true[1] + below * true[0] * -1, DIFFERS)


def _raised(read: Evaluation, formula: Expression, degree: int, is_below: bool = False) -> Fraction:
    """Of a positive factor times a root. It is taken apart, so that the root is not drawn and no sum is divided by."""
    factors, sides = list(_factors(read, formula, is_below)), list[Value]((1, 1))
    if degree == 1:
        for node, side in factors:
            sides[side] = sides[side] * read.function(node)(())
        return sides[0], sides[1]
    roots = {k: x.operands[0] for k, (x, _) in enumerate(factors) if isinstance(x, Call) and x.operator == "sqrt"}
    if roots:
        longest = max(roots, key=lambda k: len(repr(roots[k])))
        sides[:] = _raised(read, roots[longest], degree // 2, factors.pop(longest)[1])
    outside: Exact = 1
    for node, side in factors:
        outside *= read.exact(Call("inv", (node,)) if side else node)(())
    if not read.values.is_at_least_zero(outside):
        raise read.cell.failure("the formula gives a negative frequency")
    return sides[0] * power(outside, degree), sides[1]


def _factors(read: Evaluation, node: Expression, is_below: bool = False) -> Iterator[tuple[Expression, bool]]:
    """Each comes with whether it is below the line. A power of ±1/2 or ±1/4 is given as one root or two."""
    if isinstance(node, Call) and node.operator == "cases":
        yield from _factors(read, read.chooser(node, lambda x: x)(()), is_below)
    elif isinstance(node, Call) and node.operator in ("*", "inv"):
        yield from (x for each in node.operands for x in _factors(read, each, is_below != (node.operator == "inv")))
    elif isinstance(node, Call) and node.operator == "^" and (depth := _ROOTS.get(node.operands[1])):
        root = Call("sqrt", node.operands[:1])
        yield root if abs(depth) == 2 else Call("sqrt", (root,)), is_below != (depth < 0)
    else:
        yield node, is_below
