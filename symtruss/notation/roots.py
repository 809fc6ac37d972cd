"""This module names the roots of a formula, and writes laws in their powers.

`Roots` lays out a law that was fitted to terms, and parts what grows from what dies away. The law of a chain has been
laid out by `chains/forms/` before it was tested, so `ChainRoots` writes it as it stands.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from math import prod

from flint import fmpq

from symtruss.algebra.decays import Decay, decays_in, generators_within, sides_of
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental, casoratian, fundamentals_in
from symtruss.algebra.generators import Generator, Named, Power, Symbol
from symtruss.algebra.inspection import (
    enclose,
    factored,
    generators,
    is_rational,
    scale_of,
    sign,
    symbols_in,
    symbols_under,
)
from symtruss.algebra.makeup import is_polynomial
from symtruss.algebra.opaque import as_opaque, as_radicals, collected_by, power_generator, replace_generators
from symtruss.algebra.polynomials import degree, denominator_of, numerator_of
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.rewriting import substituted, with_roots_of_numbers
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power, radical_terms, reciprocal
from symtruss.model.problem import Problem
from symtruss.notation.names import LengthNames, fresh_names, name_lengths, root_names, taken_names
from symtruss.notation.orientation import oriented
from symtruss.notation.spelling import spell, spell_index
from symtruss.notation.tree import (
    ONE,
    Applied,
    Function,
    Integer,
    Name,
    Negative,
    Node,
    Product,
    Quotient,
    Sum,
    add,
    call,
    children,
    fraction,
    multiply,
    negated,
    number,
    over,
    raised,
    rebuilt,
    width,
)
from symtruss.sequences.law import Law

CLEARLY_SHORTER = 0.85
LAST_LETTER = "\uffff"  # with which a stand-in starts, so that it follows all symbols in a product
HIGHEST_POWER = 4  # of the root, as which a coefficient is recognised

Coefficients = dict[int, Exact]  # of each power of λⁿ


class Roots:
    """These are the roots of one formula, which take their names in turn from those given."""

    def __init__(self, names: Iterator[str]) -> None:
        self._fresh = names
        self.names: dict[Exact, str] = {}
        self.example: Mapping[str, int] = {}  # of the whole variables, at which brackets should be positive

    def definitions(self) -> dict[str, Node]:
        """Gives the value of each name that has been used."""
        return {name: spell(root) for root, name in self.names.items()}

    def _named(self, root: Exact, exponent: Exact) -> Exact:
        if root not in self.names:
            self.names[root] = next(self._fresh)
        return power_generator(symbol(self.names[root]), exponent)

    def spell(self, form: Exact, counts: Sequence[str]) -> Node:
        """Writes a closed form in these counts, with a name for each irrational number that is raised to them."""
        powers = irrational_powers(form)
        if any(symbols_in(each.base) for each in powers):  # (b/a)ⁿ says more than a name would
            return spell(form, counts)
        is_real = len(powers) == 1 and enclose(powers[0].base, {}).is_finite()
        if is_real and powers[0] in generators(denominator_of(form)):
            return self._ratio(form, powers[0], counts)
        names: dict[Generator, Exact] = {each: self._named(each.base, each.exponent) for each in powers}
        return spell(replace_generators(form, names.get), counts)

    def _ratio(self, form: Exact, only: Power, counts: Sequence[str]) -> Node:
        """Writes a ratio of polynomials in one power as a part that grows, plus a fraction in a root below 1."""
        root = only.base
        above, below = _series(numerator_of(form) * scale_of(form), only), _series(denominator_of(form), only)
        if abs(enclose(root, {})) > 1:
            top, root = max([*above, *below]), reciprocal(root)
            above, below = ({top - k: x for k, x in side.items()} for side in (above, below))
        options = []
        for growing in _growing_parts(divide(above.get(0, 0), below[0]) if 0 in below else 0, counts):
            rest = {k: x for k in sorted({*above, *below}) if (x := above.get(k, 0) - growing * below.get(k, 0))}
            options += [
                add(spell(growing, counts), x) for x in self._fractions(rest, below, root, only.exponent, counts)
            ]
        shortest = min(options, key=width)
        return shortest if width(shortest) < CLEARLY_SHORTER * width(options[0]) else options[0]

    def _fractions(
        self, above: Coefficients, below: Coefficients, root: Exact, exponent: Exact, counts: Sequence[str]
    ) -> Iterator[Node]:
        """Writes a quotient as it comes, and with its first coefficient drawn out, which often leaves (1 - λⁿ)²."""

        def written(series: Coefficients, unit: Exact, in_powers: bool) -> Node:
            coefficients = {k: divide(x, unit) for k, x in series.items()}
            terms = ((self._in_powers(x, root) if in_powers else as_opaque(x), k) for k, x in coefficients.items())
            return spell(sum((x * power(self._named(root, exponent), k) for x, k in terms), start=0), counts)

        first, unit = above[min(above)], below[min(below)]
        unit = 1 if symbols_in(unit) else unit
        yield fraction([written(above, unit, False)], [written(below, unit, True)])
        if not any(symbols_in(divide(x, first)) for x in above.values()):
            yield fraction(
                [spell(divide(first, unit), counts), written(above, first, True)], [written(below, unit, True)]
            )

    def _in_powers(self, coefficient: Exact, root: Exact) -> Exact:
        for k in range(1, HIGHEST_POWER + 1):
            if not is_rational(coefficient) and is_rational(rest := divide(coefficient, power(root, k))):
                return rest * power(self._named(root, 1), k)
        return as_opaque(coefficient)


def irrational_powers(form: Exact) -> list[Power]:
    """Lists the powers in a form whose bases are no rational numbers."""
    return [g for g in sorted(generators(form)) if isinstance(g, Power) and not is_rational(g.base)]


def _series(polynomial: Exact, generator: Power) -> Coefficients:
    return {degree(monomial): as_radicals(x) for monomial, x in collected_by(polynomial, generator.__eq__).items()}


def _growing_parts(lasting: Exact, counts: Sequence[str]) -> list[Exact]:
    """Offers parts of the limit to stand before the fraction. Its constant, or its first power too, may stay inside."""
    if not symbols_in(lasting):
        return [0]
    if not is_polynomial(as_opaque(lasting)):
        return [lasting]
    terms = collected_by(as_opaque(lasting), lambda generator: generator.name in counts).items()
    parts = (sum((x * c for x, c in terms if degree(x) >= least), start=0) for least in (1, 0, 2))
    return [as_radicals(part) for part in parts if part]


class ChainRoots(Roots):
    """Each root λ, radical r, mean t and shown value C of a chain gets a name. Other named values stand in line."""

    def __init__(self, names: Iterator[str], taken: set[str], lengths: LengthNames) -> None:
        super().__init__(names)
        self.lengths = lengths
        self.defined: dict[str, Node] = {}
        self._trees: dict[Generator, Node] = {}
        self._mean = cache(self._mean_of)
        self.names_of_roots: dict[Generator, str] = {}
        self._solutions: dict[Decay, str] = {}  # the name of each fundamental solution
        self._casoratians: dict[tuple[str, int], str] = {}  # by that name and the gap
        self._functions, self._index = fresh_names(taken, "guw", "g"), Name(next(fresh_names(taken, "jims", "j")))
        self._stems = {stem: fresh_names(taken, [stem] if stem in "rDW" else [], stem) for stem in "CrtDW"}

    def definitions(self) -> dict[str, Node]:
        """Gives the value of each name, after those that it uses."""
        return super().definitions() | self.defined

    def all_definitions(self) -> dict[str, Node]:
        """Gives the definitions of the lengths too."""
        return {name: spell(value) for name, value in self.lengths.definitions().items()} | self.definitions()

    def spell(self, form: Exact, counts: Sequence[str]) -> Node:
        """Writes a law as it was laid out. One that holds no root and no named value is written as a fitted one."""
        if any(isinstance(generator, Named | Decay | Fundamental) for generator in generators(form)):
            return self._tree(form, counts)
        return super().spell(self.lengths.applied(form), counts)

    def _define(self, name: str, value: Node) -> Name:
        self.defined[name] = value
        return Name(name)

    def _tree(self, value: Exact, counts: Sequence[str]) -> Node:
        """Spells a value with a stand-in for each named value, and then fills those in."""

        def rank(generator: Named) -> tuple[bool, bool, bool, int, str]:
            """Puts constants before functions of the counts, and those before the roots."""
            inner = generators_within(variable(generator))
            has_powers, has_roots = (any(isinstance(g, kind) for g in inner) for kind in (Power, Decay))
            return has_powers, has_roots, bool(symbols_under(generator) & {*counts}), len(inner), generator.name

        for root in _outside_solutions(value):
            if root not in self.names_of_roots:
                self.names_of_roots[root] = name = next(self._fresh)
                self._define(name, self._root_of_two_pairs(root) if root.side else self._root_of_one_pair(root))
        inner = sorted((g for g in generators(value) if isinstance(g, Named)), key=rank)
        solutions = sorted((g for g in generators(value) if isinstance(g, Fundamental)), key=self._falling)
        stand_ins: dict[Generator, str] = {
            g: f"{LAST_LETTER}{number:04}" for number, g in enumerate([*inner, *solutions])
        }

        def replacement(generator: Generator) -> Exact | None:
            if isinstance(generator, Power):
                return power_generator(
                    self.lengths.applied(replace_generators(generator.base, replacement)), generator.exponent
                )
            if isinstance(generator, Decay):
                return symbol(self.names_of_roots[generator])
            return symbol(stand_ins[generator]) if generator in stand_ins else None

        plain = replace_generators(value, replacement)
        if any(isinstance(g, Power) for g in generators(plain)):  # so that λ λⁿ becomes one power
            roots = {Symbol(name) for name in self.names_of_roots.values()}
            plain = replace_generators(plain, lambda g: power_generator(variable(g), 1) if g in roots else None)
        node = spell(self.lengths.applied(plain), counts, not inner)
        parts = [*(self._value(g, counts) for g in inner), *(self._applied(g, counts) for g in solutions)]
        return _filled(node, dict(zip(stand_ins.values(), parts)))

    def _falling(self, solution: Fundamental) -> tuple[str, Exact]:
        return solution.root.name, -substituted(
            solution.index, {name: self.example.get(name, 1) for name in symbols_in(solution.index)}
        )

    def _applied(self, solution: Fundamental, counts: Sequence[str]) -> Applied:
        """Writes a value of a fundamental solution, which is numbered as its Chebyshev polynomials are."""
        root = solution.root
        if root not in self._solutions:
            means = [self._mean(root.mean, root.spread, side) for side in ((1, -1) if root.side else (0,))]
            first, *second = (call("chebyshevu", self._index, t) for t in means)
            if second:
                first = fraction([add(first, negated(second[0]))], [Integer(2), add(means[0], negated(means[1]))])
            self._solutions[root] = next(self._functions)
            self._define(self._solutions[root], Function((self._index,), first))
        return Applied(self._solutions[root], (spell_index(solution.index - 1, counts),))

    def _casoratian(self, middle: Fundamental, gap: int, counts: Sequence[str]) -> Node:
        own = self._applied(middle, counts)
        if (key := (own.name, gap)) not in self._casoratians:
            steps = (number(k) for k in (-1, 0, gap, gap + 1))
            before, at, other, after = (Applied(own.name, (add(self._index, x),)) for x in steps)
            body = add(multiply(at, other) if gap else raised(at, 2), negated(multiply(before, after)))
            self._casoratians[key] = self._define(next(self._stems["DW"[gap]]), Function((self._index,), body)).name
        return Applied(self._casoratians[key], own.arguments)

    def _value(self, generator: Named, counts: Sequence[str]) -> Node:
        for solution, gap in product(fundamentals_in(generator.value), (0, 1)):
            if variable(generator) == casoratian(solution.index, solution.root, gap):
                return self._casoratian(solution, gap, counts)
        if generator not in self._trees:
            node = oriented(self._tree(generator.value, counts), self.example)
            is_shown = generator.is_shown and not _is_a_reciprocal(node)
            self._trees[generator] = self._define(next(self._stems["C"]), node) if is_shown else node
        return self._trees[generator]

    def _root_of_two_pairs(self, root: Decay) -> Node:
        t = self._mean(root.mean, root.spread, root.side)
        return over(ONE, multiply(t, add(ONE, _shortfall(t))))

    def _mean_of(self, mean: Exact, spread: Exact, side: int) -> Name:
        """Defines t = mean ± √spread."""
        if not side:
            return self._define(next(self._stems["t"]), self._tree(mean, ()))
        scale, factors = factored(spread)
        whole_part, *_ = radical_terms(sqrt(abs(fmpq(scale)))).values()  # what leaves the root of that number
        squares = (power(x, int(e / 2)) for x, e in factors if sign(x) == 1)
        outside = prod(squares, start=whole_part)
        gap = multiply(self._tree(outside, ()), call("sqrt", self._tree(spread * power(outside, -2), ())))
        value = add(self._tree(mean, ()), gap if side > 0 else negated(gap))
        return self._define(next(self._stems["t"]), value)

    def _root_of_one_pair(self, root: Decay) -> Node:
        """Defines r = ±√(p² - q²) with the sign of p, unless that is a number, and writes λ = q/(p + r)."""
        p, q, r = sides_of(root)
        p_tree, q_tree = self._tree(p, ()), self._tree(q, ())
        if not generators(p) | generators(q):
            r_tree = spell(sqrt(p * p - q * q))
        elif sign(p) == 1:
            sides = (spell(self.lengths.applied(x), factor=False) for x in (p + q, p - q))
            radicand = min(self._tree(as_opaque(with_roots_of_numbers(p * p - q * q)), ()), multiply(*sides), key=width)
            r_tree = self._define(next(self._stems["r"]), call("sqrt", radicand))
        else:
            r_tree = self._define(next(self._stems["r"]), multiply(p_tree, _shortfall(over(p_tree, q_tree))))
        self._trees |= dict.fromkeys(generators(r), r_tree)
        return over(q_tree, add(p_tree, r_tree))


def _outside_solutions(value: Exact) -> list[Decay]:
    """Lists the roots that need a name. Those of a fundamental solution do not."""
    if not fundamentals_in(value):
        return decays_in(value)
    own = (g for g in generators(value) if isinstance(g, Decay | Power))
    return sorted({root for g in own for root in decays_in(variable(g))})


def _is_a_reciprocal(node: Node) -> bool:
    """Tells whether it is like 1/C1, which needs no name of its own."""
    return isinstance(node, Quotient) and node.above == ONE and isinstance(node.below, Name)


def _shortfall(t: Node) -> Node:
    """Writes √(1 - 1/t²), with which |λ| < 1 whatever the sign of t, and for a complex t too."""
    return call("sqrt", add(ONE, negated(over(ONE, raised(t, 2)))))


def _filled(node: Node, parts: dict[str, Node]) -> Node:
    """Puts these trees in place of names, and drops the brackets and fraction lines that are then spare."""
    if isinstance(node, Name):
        return parts.get(node.name, node)
    match filled := rebuilt(node, lambda child: _filled(child, parts)):
        case Sum((Negative() as first, second)) if not isinstance(second, Negative):
            return add(second, first)
        case Sum(terms) if all(isinstance(term, Negative) for term in terms):
            return Negative(add(*map(negated, terms)))
        case Sum(terms):
            return add(*(x for term in terms for x in _terms(term)))
        case Product(factors):
            return multiply(*factors)
        case Quotient(above, below):
            return over(above, below)
        case Negative(operand):
            return negated(operand)
    return filled


def _terms(node: Node) -> Iterator[Node]:
    """Opens the bracket of -(a + b)."""
    if isinstance(node, Negative) and isinstance(node.operand, Sum):
        yield from map(negated, children(node.operand))
    else:
        yield node


def roots_for(problem: Problem, law: Law, ratios: Mapping[str, Exact] | None = None) -> ChainRoots:
    """Prepares names for the law of a chain, which avoid those of its problem, its lengths and its ratios."""
    ratios = ratios or {}
    lengths = name_lengths(problem, [*law.branches.values(), *ratios.values()])
    taken = taken_names(problem) | lengths.definitions().keys() | ratios.keys()
    roots = ChainRoots(root_names(taken), taken, lengths)
    roots.defined |= {name: spell(lengths.applied(value)) for name, value in ratios.items()}
    return roots
