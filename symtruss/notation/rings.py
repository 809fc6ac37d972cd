"""Writes the laws of a ring in sines and cosines, with names for its angle, its lengths and recurring brackets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from math import prod

from flint import fmpq

from symtruss.algebra.compounds import Sine, Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Cosine, Generator, Power, Root, Symbol, Tangent
from symtruss.algebra.inspection import factored, generators, scale_of, symbols_in
from symtruss.algebra.kinks import are_alike
from symtruss.algebra.opaque import as_opaque, as_radicals, power_generator, replace_generators
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import divide, power
from symtruss.algebra.trigonometry import cos_sin
from symtruss.checker.angles import angles_in
from symtruss.errors import InputError, MismatchError
from symtruss.induction.outcome import Verified
from symtruss.induction.rings import trial_of
from symtruss.model.problem import Problem
from symtruss.notation.composition import Formula
from symtruss.notation.evaluation import Evaluation
from symtruss.notation.names import fresh_names, length_names, name_lengths, root_names, taken_names
from symtruss.notation.periodic import by_residues
from symtruss.notation.sines import Angle, SineSpeller
from symtruss.notation.spelling import result_tree, spell, spell_index
from symtruss.notation.tree import (
    Call,
    FiniteSum,
    Name,
    Node,
    Sum,
    call,
    names_in,
    rebuilt,
    walk,
    width,
    with_names,
)

DIFFERS = "the formula as it would be printed differs from its law, so it is withheld"
WORTH_A_NAME = 14  # characters that naming a bracket must save


class RingWriter:
    """Spell all values with `tree` first. `finished` then names the angle, and gives the trees that are printed."""

    def __init__(self, problem: Problem, values: Iterable[Exact], indices: Sequence[str] = ()) -> None:
        self.problem, self.counts = problem, (*problem.variables, *indices)
        plain = (replace_generators(x, lambda g: 1 + symbol("x") if _turns(g) else None) for x in map(_flat, values))
        self.plain_lengths = name_lengths(problem, plain)
        self.lengths = {name: spell(x) for name, x in self.plain_lengths.definitions().items()}
        self.roots: dict[str, Node] = {}
        self.sums: dict[str, Node] = {}
        self._taken = taken_names(problem) | {*indices, *self.lengths}
        self._named: dict[object, Exact] = {}
        self._sizes: dict[str, Node] = {}  # the absolute value or the wave that each such symbol stands for
        self._steady = {*problem.variables, *problem.symbols}

    def tree(self, value: Exact) -> Node:
        """Spells a value, with its angles left open."""
        value = replace_generators(self.plain_lengths.applied(value), self._wave)
        halved = {g.angle for x in generators(value) if isinstance(x, Root | Cosine) for g in angles_in(variable(x))}
        angles = sorted({g.angle for g in angles_in(value)}, key=repr)
        self._tangents = {angle: Symbol(f"#t{k}") for k, angle in enumerate(angles)}
        self._halved = halved
        speller = SineSpeller({t: divide(x, 1 + (x in halved)) for x, t in self._tangents.items()}, self.counts)
        replaced = {g: self._image(g, speller) for g in sorted(generators(value))}
        value = replace_generators(value, replaced.get)
        for angle in sorted(halved, key=repr):
            value = self._with_sizes(value, angle)
        return with_names(speller.spelled(value), self._sizes)

    def _wave(self, generator: Generator) -> Exact | None:
        """Keeps a sine or a cosine of an index as it is."""
        if not isinstance(generator, Sine | Cosine) or symbols_in(generator.angle) <= self._steady:
            return None
        self._sizes[name := f"~{generator.name}"] = call(generator.kind, Angle(generator.angle))
        return symbol(name)

    def _turn(self, angle: Exact) -> tuple[Exact, Exact]:
        half = variable(self._tangents[angle])
        return divide(1 - half * half, 1 + half * half), divide(2 * half, 1 + half * half)

    def _image(self, generator: Generator, speller: SineSpeller) -> Exact | None:
        """Gives a generator in the speller's tangents, or as a name."""
        if isinstance(generator, Angular):
            if generator.angle not in self._halved:
                return variable(self._tangents[generator.angle])
            cosine, sine = self._turn(generator.angle)
            return divide(sine, cosine) if isinstance(generator, Tangent) else cosine
        if isinstance(generator, Power) and _turns(generator):
            name = self._name(generator.base, root_names(self._taken), self.roots, lambda: self._inner(generator.base))
            return power_generator(name, generator.exponent)
        if isinstance(generator, Summed):
            return self._summed(generator)
        return self._root(generator, speller) if isinstance(generator, Root) and _turns(generator) else None

    def _inner(self, value: Exact, *indices: str) -> Node:
        """Spells a definition, in the middle of another value."""
        kept = self._tangents, self._halved, self.counts
        self.counts = (*self.counts, *indices)
        tree = self.tree(as_opaque(value))
        self._tangents, self._halved, self.counts = kept
        return tree

    def _summed(self, total: Summed) -> Exact:
        def tree() -> Node:
            ends = (spell_index(x, self.counts) for x in (total.first, total.last))
            return FiniteSum(self._inner(total.summand, total.index), Name(total.index), *ends)

        return self._name(total, fresh_names(self._taken, (), "S"), self.sums, tree)

    def _name(self, meaning: object, names: Iterable[str], table: dict[str, Node], tree: Callable[[], Node]) -> Exact:
        if meaning not in self._named:
            name = next(iter(names))
            self._taken.add(name)
            table[name], self._named[meaning] = tree(), symbol(name)
        return self._named[meaning]

    def _root(self, root: Root, speller: SineSpeller) -> Exact:
        """The root of a polynomial of degree 2d in tan x is a length over |cos x|ᵈ."""
        square, below = as_opaque(root.radicand), list[Exact]()
        for tangent in sorted(g for g in generators(square) if isinstance(g, Tangent)):
            t, half = variable(tangent), (len(coefficients_in(tangent, square)) - 1) // 2
            if square == t * t:
                return divide(self._size("sin", tangent.angle), self._size("cos", tangent.angle))
            square = divide(square, power(1 + t * t, half))
            below.append(power(self._size("cos", tangent.angle), half))
        length = square if square == 1 else self._length(square)
        for each in below:
            length = divide(length, each)
        return length

    def _length(self, square: Exact) -> Exact:
        names = (*self._users_names(square), next(length_names(self._taken)))
        return self._name(square, names, self.lengths, lambda: call("sqrt", self._inner(square)))

    def _users_names(self, square: Exact) -> list[str]:
        """Finds the names of the family for a length, by comparing at two counts."""
        problem, found = self.problem, []
        counts = [(problem.least[0] + k,) for k in (4, 6)]
        for name, expression in problem.family.lengths.items():
            with suppress(InputError, ZeroDivisionError):
                pairs = ((problem.value(expression, at), substituted(square, problem.named(at))) for at in counts)
                found += [name] * all(are_alike(x * x, y) for x, y in pairs)
        return found

    def _size(self, function: str, angle: Exact) -> Exact:
        """Gives |sin x| or |cos x|. The unit of a closed ring is acute; an angle in symbols may be any."""
        value = self._turn(angle)[function == "sin"]
        if symbols_in(angle) <= {*self.counts} and symbols_in(denominator_of(angle)):
            return value
        return variable(_side(function, angle)) * value

    def _with_sizes(self, value: Exact, angle: Exact) -> Exact:
        """Writes the signs of a sine and a cosine by absolute values, and their product by that of sin 2x."""
        sides, (cosine, sine) = (_side("sin", angle), _side("cos", angle)), self._turn(angle)
        if not generators(value) & {*sides}:
            return value
        value = reduce(_with_square_one, sides, value)
        waves: list[tuple[str, Exact, Exact]] = [("sin", angle, sine), ("cos", angle, cosine)]
        if value == replace_generators(value, lambda g: -variable(g) if g in sides else None):
            value, waves = substituted(value, {sides[1].name: 1}), [("sin", 2 * angle, 2 * sine * cosine)]
        for side, (function, argument, wave) in zip(sides, waves):
            self._sizes[name := f"|{function} of {argument!r}"] = call("abs", call(function, Angle(argument)))
            value = substituted(value, {side.name: divide(symbol(name), wave)})
        return value

    def finished(self, trees: Sequence[Node]) -> list[Node]:
        """Names the least angle with a count below its line θ, and the brackets that recur."""
        tables = (self.lengths, self.roots, self.sums)
        everything = [*trees, *(tree for table in tables for tree in table.values())]
        used = {x.value for tree in everything for x in walk(tree) if isinstance(x, Angle)}
        shares = [_share_of(x, self.counts) for x in used if symbols_in(denominator_of(x)) & {*self.counts}]
        unit = min(shares, key=scale_of, default=None)
        name = next(fresh_names(self._taken | ({"θ"} if "theta" in self._taken else set()), "θφψ", "θ"))

        def written(node: Node) -> Node:
            if not isinstance(node, Angle):
                return rebuilt(node, written)
            ratio = divide(node.value, unit or 1)
            is_share = unit is not None and symbols_in(denominator_of(node.value)) and denominator_of(ratio) == 1
            return spell(ratio * symbol(name) if is_share else node.value, self.counts)

        for table in tables:
            table |= {key: written(tree) for key, tree in table.items()}
        self.lengths = ({} if unit is None else {name: spell(unit, self.counts)}) | self.lengths
        return self._with_brackets_named(list(map(written, trees)))

    def _with_brackets_named(self, trees: list[Node]) -> list[Node]:
        steady = {*self.problem.variables, *self.problem.symbols, *self.lengths}
        while True:
            brackets = Counter(x for tree in trees for x in walk(tree) if isinstance(x, Sum) and names_in(x) <= steady)
            savings = {x: (times - 1) * width(x) - times for x, times in brackets.items()}
            if not savings or savings[best := max(savings, key=savings.__getitem__)] < WORTH_A_NAME / 2:
                return trees
            name = next(fresh_names(self._taken, "uvw", "u"))
            self._taken.add(name)
            self.lengths[name] = best
            steady.add(name)
            trees = [_replaced(tree, best, Name(name)) for tree in trees]


def _replaced(node: Node, old: Node, new: Node) -> Node:
    return new if node == old else rebuilt(node, lambda child: _replaced(child, old, new))


def _flat(value: Exact) -> Exact:
    """Gives something that holds the same generators, and no denominator that could vanish."""
    return sum(variable(g) for g in generators(as_opaque(value)))


def _turns(generator: Generator) -> bool:
    return bool(angles_in(variable(generator)))


def _share_of(angle: Exact, counts: Sequence[str]) -> Exact:
    """Gives the part of an angle such as (2i + 1)π/n that the whole numbers multiply."""
    scale, factors = factored(angle)
    return abs(fmpq(scale)) * prod(power(x, e) for x, e in factors if e < 0 or not symbols_in(x) & {*counts})


def _side(function: str, angle: Exact) -> Symbol:
    """Gives the symbol for the sign of a sine or a cosine."""
    return Symbol(f"#side of {function} {angle!r}")


def _with_square_one(value: Exact, side: Generator) -> Exact:
    """Reduces a value in a sign, whose square is 1."""

    def reduced(polynomial: Exact) -> Exact:
        weights = coefficients_in(side, polynomial)
        return sum(weights[::2]) + sum(weights[1::2]) * variable(side)

    below = denominator_of(value)
    above, below = reduced(value * below), reduced(below)
    if side in generators(below) and not coefficients_in(side, below)[0]:
        above, below = reduced(above * variable(side)), reduced(below * variable(side))
    return divide(above, below)


class InField(Evaluation):
    """This evaluates a ring's formula at one count, with its sines and cosines in the field of the polygon."""

    def value(self, node: Node) -> Exact:
        if isinstance(node, Call) and node.function in ("cos", "sin"):
            return as_opaque(cos_sin(as_radicals(self.value(node.arguments[0])), True)[node.function == "sin"])
        if isinstance(node, FiniteSum):
            first, last = (int(str(self.value(end))) for end in (node.first, node.last))
            terms = (InField({**self.values, node.index.name: k}, self.definitions) for k in range(first, last + 1))
            return sum(each.value(node.summand) for each in terms)
        return super().value(node)


def ring_formula(found: Verified) -> Formula:
    """Spells the laws of a ring. Raises MismatchError if the tree differs from them at a count that was solved."""
    problem, law = found.problem, found.laws[0]
    if found.laws[1:]:  # the two sums of Rayleigh's bound share most of their factors
        law = replace(law, branches={r: divide(found.laws[1].branches[r], x) for r, x in law.branches.items()})
    writer = RingWriter(problem, law.branches.values())
    (tree,) = writer.finished([by_residues(law.shortest(), writer.tree)])
    formula = Formula(result_tree(problem.kind, [tree]), [], writer.lengths, writer.roots, writer.sums)
    for at in filter(found.validity.covers, found.terms):
        counts, trial = problem.named(at), trial_of(problem)
        value = InField(trial | counts, formula.definitions).value(tree)
        if not are_alike(value, substituted(substituted(law.branch(at) or 0, counts), trial)):
            raise MismatchError(DIFFERS)
    return formula
