"""This module writes laws in the layout of papers: factor * (C1 a³ + C2 c³ + ...), with its names defined beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from math import prod

from flint import fmpq

from symtruss.algebra.compounds import Extremum, Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Named, Power, Symbol
from symtruss.algebra.inspection import factored, generators, symbols_in, symbols_under
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import collected_by, replace_generators
from symtruss.algebra.polynomials import degree, denominator_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import divide, power
from symtruss.induction.examples import Style
from symtruss.model.problem import Problem
from symtruss.model.results import ExtremeForce, Greatest
from symtruss.notation.angles import holds_an_angle
from symtruss.notation.graded import GradedRoots
from symtruss.notation.layout import Layout, Term, lay_out
from symtruss.notation.lengths import Lengths
from symtruss.notation.names import IndexedLengths, fresh_names, length_names, root_names, taken_names
from symtruss.notation.periodic import by_regions, by_residues, written
from symtruss.notation.ratios import in_ratios
from symtruss.notation.roots import Roots
from symtruss.notation.spelling import spell
from symtruss.notation.tree import (
    ONE,
    FiniteSum,
    Name,
    Node,
    add,
    fraction,
    multiply,
    names_in,
    over,
    rebuilt,
    root_of,
    with_names,
)
from symtruss.regions.ratios import ratios_of
from symtruss.sequences.law import Law


@dataclass(frozen=True)
class Coefficient:
    name: str
    law: Law
    value: Node
    multiplies: Node


@dataclass(frozen=True)
class Formula:
    short: Node  # in the names below
    coefficients: list[Coefficient]
    lengths: dict[str, Node]
    roots: dict[str, Node]
    sums: dict[str, Node]
    ratios: dict[str, Node] = field(default_factory=dict)

    @property
    def named(self) -> dict[str, Node]:
        """All definitions but the coefficients, each after those that it uses."""
        return self.lengths | self.ratios | self.roots | self.sums

    @property
    def definitions(self) -> dict[str, Node]:
        return self.named | {each.name: each.value for each in self.coefficients}

    def written_out(self, node: Node | None = None) -> Node:
        """In the family's own counts and symbols."""
        return with_names(self.short if node is None else node, self.definitions)


class Composition:
    """A composition hands out names as it goes, so it writes one formula: by `formula` or by `in_ratios`."""

    def __init__(self, problem: Problem, laws: Sequence[Law], style: Style) -> None:
        self.counts, self.style = laws[0].counts, style
        self.kind = problem.kind
        self.lengths = Lengths(problem, laws, style.in_sines)
        self.laws = [law.mapped(self.lengths.applied) for law in laws]
        found = {g for law in laws for form in law.branches.values() for g in generators(form)}
        self.taken = taken = (
            taken_names(problem) | {g.index for g in found if isinstance(g, Summed)} | self.lengths.definitions.keys()
        )
        self.indexed, self.sum_names = IndexedLengths(length_names(taken)), fresh_names(taken, (), "S")
        self.parts = sorted(g for g in found if isinstance(g, Named))  # the sums of the force method
        # A sum may have no value outside its own case, so no coefficient can switch it on and off. An extreme force
        # is short enough without coefficients.
        has_cases = any(isinstance(g, Summed | Extremum) for g in found) and len({*laws[0].branches.values()}) > 1
        has_cases |= problem.kind.is_frequency and any(isinstance(g, Extremum) for g in found)
        self.is_by_cases = has_cases or problem.kind in (ExtremeForce, Greatest) or bool(self.parts)
        stem = next((x for x in "CKAB" if not any(name[:1] == x and name[1:].isdigit() for name in taken)), "C")
        ratios = ratios_of(problem, to_be_summed=False) if any(isinstance(g, Power | Named) for g in found) else ()
        self.growing = {name for ratio in ratios for name in symbols_in(ratio)}
        self.names, self.roots = fresh_names(taken, (), stem), (GradedRoots if ratios else Roots)(root_names(taken))
        self.named: list[tuple[str, Law, Node]] = []  # each coefficient, with what it multiplies

    def formula(self, is_frequency: bool) -> Formula:
        """Gives the formula of the laws, or for a frequency the root of their quotient."""
        parts: dict[Generator, str] = {part: next(self.sum_names) for part in self.parts}
        named_sums: dict[Node, Node] = {}
        case = partial(self._case, is_frequency=is_frequency)
        if self.is_by_cases:
            names = {part: symbol(name) for part, name in parts.items()}
            in_names = self.laws[0].mapped(lambda form: replace_generators(form, names.get))
            short = self.indexed.applied(by_regions(in_names, lambda law: by_residues(law.shortest(), case)))
        else:
            short = self._with_named_sums(self.indexed.applied(self._whole(self.laws, is_frequency)), named_sums)
        values = written([law for _, law, _ in self.named], self.roots)
        coefficients = [Coefficient(name, law, value, times) for (name, law, times), value in zip(self.named, values)]
        lengths = {name: spell(value, self.counts) for name, value in self.lengths.definitions.items()}
        sums = {name.name: value for value, name in named_sums.items() if isinstance(name, Name)}
        sums |= {parts[part]: case(self.lengths.applied(part.value)) for part in self.parts}
        return Formula(short, coefficients, lengths | self.indexed.definitions(), self.roots.definitions(), sums)

    def in_ratios(self, is_frequency: bool) -> Formula | None:
        """Gives the formula with the ratios of its flexibilities named, if it has any."""
        if self.is_by_cases or not (found := in_ratios(self.laws, self.taken)):
            return None
        self.laws = found.laws
        return replace(self.formula(is_frequency), ratios={name: spell(x) for name, x in found.definitions.items()})

    def _whole(self, laws: list[Law], is_frequency: bool) -> Node:
        layouts = [lay_out(law, self.style.share, self.growing) for law in laws]
        (form, *others), terms = laws[0].branches.values(), layouts[0].numerator
        is_spread = layouts[0].denominator and not others and any(isinstance(g, Summed) for g in generators(form))
        sums = [_spread(form, self.counts)] if is_spread else list(map(self._sum, layouts))
        if is_frequency:
            return _root(sums[0] if len(sums) > 1 else (1, ONE), sums[-1], self.counts, self.kind.degree)
        scale, rest = spell(sums[0][0], self.counts), sums[0][1]
        if len(terms) == 1 and terms[0].coefficient and not self.is_by_cases:
            return multiply(rest, scale)  # a lone coefficient stands first, as in C1 P a/(2h)
        return multiply(scale, rest)

    def _case(self, form: Exact, is_frequency: bool) -> Node:
        return self._whole([Law(self.counts, (1,) * len(self.counts), {(0,) * len(self.counts): form})], is_frequency)

    def _with_named_sums(self, node: Node, named: dict[Node, Node]) -> Node:
        if isinstance(node, FiniteSum):
            return named.get(node) or named.setdefault(node, Name(next(self.sum_names)))
        return rebuilt(node, lambda child: self._with_named_sums(child, named))

    def _sum(self, layout: Layout) -> tuple[Exact, Node]:
        """Gives the common factor, and the rest. What most terms would cancel is not drawn out."""
        inward: Exact = 1
        for factor, exponent in factored(layout.factor)[1]:
            cancelled = sum(factor in dict(factored(term.symbols)[1]) for term in layout.numerator)
            if (self.style.in_sines and holds_an_angle(factor)) or (
                size(factor) > 1 and 2 * cancelled > len(layout.numerator)
            ):
                inward *= power(factor, exponent)
        above = self._terms(layout.numerator, inward)
        return divide(layout.factor, inward), over(
            above, self._terms(layout.denominator, 1) if layout.denominator else ONE
        )

    def _terms(self, terms: list[Term], inward: Exact) -> Node:
        named, constant = list[Node](), list[Node]()
        for term in terms:
            times = spell(self.lengths.with_sizes_cancelled(self.lengths.put_back(term.symbols * inward)), self.counts)
            if term.coefficient is None:
                constant.append(times)
            elif self.is_by_cases:
                named.append(multiply(written([term.coefficient], self.roots)[0], times))
            else:
                self.named.append((next(self.names), term.coefficient, times))
                named.append(multiply(Name(self.named[-1][0]), times))
        return add(*named, *constant)


def by_powers_of_counts(problem: Problem, law: Law, style: Style) -> Formula | None:
    """Gives A n + B, where each cell adds the same and its own redundants make A and B long fractions."""
    lengths, counts = Lengths(problem, [law], style.in_sines), law.counts
    form, *others = law.mapped(lengths.applied).branches.values()
    below = denominator_of(form)
    is_plain = all(isinstance(g, Symbol) or not symbols_under(g) for g in generators(form))
    if others or not is_plain or size(below) == 1 or symbols_in(below) & {*counts}:
        return None
    parts = {x: lengths.put_back(y) for x, y in collected_by(form, lambda g: g.name in counts).items()}
    factors = [dict(factored(part)[1]) for part in parts.values()]
    shared = {x: min((each.get(x, 0) for each in factors), key=abs) for x in factors[0]}
    number = reduce(fmpq.gcd, (fmpq(factored(part)[0]) for part in parts.values()))
    common = number * prod(power(x, exponent) for x, exponent in shared.items())
    ordered = sorted(parts, key=lambda part: (-degree(part), repr(part)))
    terms = (spell(divide(parts[part], common) * part, counts) for part in ordered)
    short = multiply(spell(common), add(*terms))
    used = names_in(short)
    return Formula(short, [], {name: spell(x) for name, x in lengths.definitions.items() if name in used}, {}, {})


def _spread(form: Exact, counts: Sequence[str]) -> tuple[Exact, Node]:
    """Gives the common factor and the rest, where a denominator such as h + g n lies outside the sums."""
    factors = (power(f, e) for f, e in factored(form)[1] if size(f) == 1 and not symbols_in(f) & {*counts})
    parts = collected_by(form, lambda generator: isinstance(generator, Summed))
    common = prod(factors, start=abs(fmpq(factored(next(x for part, x in parts.items() if part != 1))[0])))
    ordered = sorted(parts, key=lambda part: (part == 1, repr(part)))
    return common, add(*(multiply(spell(divide(parts[x], common), counts), spell(x, counts)) for x in ordered))


def _root(above: tuple[Exact, Node], below: tuple[Exact, Node], counts: Sequence[str], order: int) -> Node:
    """Writes a root of a quotient, with the whole powers of symbols outside."""
    ratio = divide(above[0], below[0])
    scale, factors = factored(ratio)
    drawn = (
        power(f, int(e / order))
        for f, e in factors
        if all(isinstance(g, Symbol) for g in generators(f)) and size(f) == 1
    )
    root = fmpq(abs(fmpq(scale).p).root(order), fmpq(scale).q.root(order))
    outside = prod(drawn, start=root if root**order == scale else 1)
    inside = fraction([spell(divide(ratio, power(outside, order)), counts), above[1]], [below[1]])
    return multiply(spell(outside), root_of(inside, order))
