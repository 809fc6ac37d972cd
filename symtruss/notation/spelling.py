"""An exact value as a formula tree, in the order and grouping that an author would choose."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations
from math import prod
from operator import itemgetter

from flint import arb, fmpq

from symtruss.algebra.algebraic import Algebraic
from symtruss.algebra.compounds import Extremum, Harmonic, Summed
from symtruss.algebra.cosines import in_cosines
from symtruss.algebra.exact import Exact, Rational
from symtruss.algebra.generators import Cosine, Generator, Pi, Power, Root, Symbol, Tangent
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
from symtruss.algebra.logarithms import LongNumber
from symtruss.algebra.makeup import content_of, is_polynomial, size
from symtruss.algebra.opaque import as_opaque, collected_by
from symtruss.algebra.polynomials import Monomial, as_fraction, as_function, denominator_of, monomials, numerator_of
from symtruss.algebra.rational_function import RationalFunction, variable
from symtruss.algebra.surd import divide, power
from symtruss.model.results import Result
from symtruss.notation.tree import (
    IMAGINARY,
    ONE,
    PI,
    Abridged,
    Call,
    Decimal,
    FiniteSum,
    Integer,
    Name,
    Negative,
    Node,
    Product,
    Raised,
    Sum,
    add,
    call,
    multiply,
    negated,
    number,
    over,
    raised,
    root_of,
    width,
)
from symtruss.statics.lengths import DIGITS

LARGEST_FACTORED = 60  # terms
FACTORS_PREFERRED = 1.35  # a product may be this much longer than the sum, since it shows the zeros

Powers = list[tuple[Node, int]]


def spell(value: Exact, counts: Sequence[str] = (), factor: bool = True) -> Node:
    """Sums run in falling powers of the counts, then of the symbols. Without `factor`, only monomials are drawn out."""
    value = in_cosines(as_opaque(value))
    if not isinstance(value, RationalFunction):
        return number(as_fraction(value))
    if any(isinstance(g, Harmonic) for g in generators(value) - generators(denominator_of(value))):
        return _with_harmonics(value, tuple(counts))
    return _Speller(tuple(counts)).quotient(value, factor)


def spell_index(value: Exact, order: Sequence[str], short: Sequence[str] = ()) -> Node:
    """Multiplied out, as 2n + 2; but what a short index multiplies stays together, as in s(2n + 2) + 1."""
    if not is_polynomial(value) or {type(g) for g in generators(value)} != {Symbol}:
        return spell(value, order)
    speller, terms = _Speller(tuple(order)), list[Node]()
    parts = collected_by(value, lambda generator: generator.name in short)
    for index in sorted(parts.keys() - {1}, key=repr) if any(size(parts[x]) > 1 for x in parts.keys() - {1}) else ():
        terms.append(multiply(spell(index), spell_index(parts[index], order)))
        value -= index * parts[index]
    return add(*terms, number(as_fraction(value)) if is_rational(value) else speller.expanded(value))


def _with_harmonics(value: Exact, counts: tuple[str, ...]) -> Node:
    """Those that share their coefficient stand together, as in n (H(2n) - H(n)) + 1."""
    speller, groups = _Speller(counts), dict[Exact, Exact]()
    parts = collected_by(value, lambda generator: isinstance(generator, Harmonic))
    for harmonic, coefficient in parts.items():
        if harmonic != 1:
            shape = next((x for x in groups if is_rational(divide(coefficient, x))), coefficient)
            groups[shape] = groups.get(shape, 0) + harmonic * divide(coefficient, shape)
    terms = []
    for shape, harmonics in groups.items():
        turn = -1 if scale_of(shape) < 0 and size(harmonics) > 1 else 1
        terms.append(multiply(spell(shape * turn, counts), speller.expanded(harmonics * turn)))
    return _positive_first([*terms, spell(parts[1], counts)] if 1 in parts else terms)


def result_tree(kind: type[Result], sums: Sequence[Node]) -> Node:
    """The result from its sums, as they are."""
    if not kind.is_frequency:
        return sums[0]
    return root_of(over(*sums), kind.degree) if sums[1:] else over(ONE, root_of(sums[0], kind.degree))


class _Speller:
    def __init__(self, counts: tuple[str, ...]) -> None:
        self.counts = counts
        self._place = cache(self._place_of)
        self._generator = cache(self._power_of)

    def quotient(self, value: RationalFunction, factor: bool) -> Node:
        scale = fmpq(value.scale)
        powers: Powers = []
        for side, polynomial in ((1, numerator_of(value)), (-1, denominator_of(value))):
            content, factors = _factors(polynomial, self.counts, factor)
            scale *= content**side
            powers += [(node, exponent * side) for node, exponent in factors]
        if scale < 0:  # (1 - n) rather than -(n - 1)
            turnable = (k for k, (node, e) in enumerate(powers) if e > 0 and e % 2 and _turns_well(node))
            if (k := next(turnable, None)) is not None:
                scale, powers[k] = -scale, (_opposite(powers[k][0]), powers[k][1])
        return _product(number(scale), powers)

    def factors(self, polynomial: Exact, factor: bool) -> tuple[fmpq, Powers]:
        content, common, rest = content_of(polynomial)
        plain = self._with_sums(content, common, [(rest, 1)] * (rest != 1))
        if not factor or size(polynomial) > LARGEST_FACTORED:
            return plain
        scale, irreducible = factored(rest)
        split = self._with_sums(content * scale, common, self._with_conjugates_merged(dict(irreducible)))
        lengths = [width(_product(ONE, powers)) for _, powers in (plain, split)]
        return split if lengths[1] <= FACTORS_PREFERRED * lengths[0] + 1 else plain

    def _with_sums(self, content: fmpq, common: Monomial, sums: list[tuple[Exact, int]]) -> tuple[fmpq, Powers]:
        powers, brackets = list(self._monomial(common)), []
        for polynomial, exponent in sums:
            if (tangent := _as_secant(polynomial)) is not None:
                powers.append((self._generator(tangent.sibling(Cosine), 1)[0], -2 * exponent))
                continue
            if self._is_mostly_negative(polynomial):
                polynomial, content = -polynomial, content * (-1) ** exponent
            brackets.append((self.expanded(polynomial), exponent))
        return content, powers + (
            sorted(brackets, key=lambda each: (width(each[0]), _balance(each[0]))) if brackets[1:] else brackets
        )

    def _with_conjugates_merged(self, factors: dict[RationalFunction, int]) -> list[tuple[Exact, int]]:
        """(2n - 1)(2n + 1) is written 4n² - 1, and (c + h)(c² - c h + h²) is c³ + h³."""
        merged: list[tuple[Exact, int]] = []
        while factors:
            first, exponent = factors.popitem()
            partners = (x for x, e in factors.items() if e == exponent and size(x * first) == 2)
            partner = next(partners, None)
            merged.append((first if partner is None else first * partner, exponent))
            factors.pop(partner or first, None)
        return merged[::-1]

    def expanded(self, polynomial: Exact) -> Node:
        """Signs such as (-1)^n, and roots of numbers, are gathered in a bracket before each monomial."""
        if all(isinstance(generator, Symbol) for generator in generators(polynomial)):
            return self._plain_sum(polynomial)
        terms: list[Node] = []
        for monomial, row in self._rows(polynomial):
            inner = sorted(row, key=lambda term: self._rank(term[0]))
            if len(inner) == 1 or not monomial:
                terms += [_product(number(c), [*self._monomial(each), *self._monomial(monomial)]) for each, c in inner]
                continue
            content = fmpq(0)
            for _, coefficient in inner:
                content = content.gcd(coefficient)
            content *= -1 if all(c < 0 for _, c in inner) else 1
            bracket = _positive_first([_product(number(c / content), list(self._monomial(each))) for each, c in inner])
            terms.append(_product(number(content), [(bracket, 1), *self._monomial(monomial)]))
        return _positive_first(terms)

    def _plain_sum(self, polynomial: Exact) -> Node:
        """The same for symbols alone, quickly: a large redundant structure has thousands of terms in each force."""
        order = sorted(generators(polynomial), key=self._place)
        polynomial = as_function(polynomial)
        places = [polynomial.ring.generators.index(generator) for generator in order]
        rows = [([int(row[k]) for k in places], c * polynomial.scale) for row, c in polynomial.numerator.terms()]
        powers = cache(lambda place, exponent: raised(Name(order[place].name), exponent))
        rows.sort(key=itemgetter(0), reverse=True)
        return _positive_first([_term(c, [powers(*x) for x in enumerate(row) if x[1]]) for row, c in rows])

    def _rows(self, polynomial: Exact) -> list[tuple[Monomial, list[tuple[Monomial, fmpq]]]]:
        rows: dict[Monomial, list[tuple[Monomial, fmpq]]] = {}
        for monomial, coefficient in monomials(polynomial):
            inner = tuple((g, e) for g, e in monomial if _acts_as_a_number(g))
            rows.setdefault(tuple(x for x in monomial if x not in inner), []).append((inner, coefficient))
        return sorted(rows.items(), key=lambda row: self._rank(row[0]))

    def _is_mostly_negative(self, polynomial: Exact) -> bool:
        """Terms that alternate have no say, and the first term breaks a tie."""
        terms = monomials(polynomial)
        steady = [
            (monomial, c)
            for monomial, c in terms
            if not any(isinstance(g, Power) and g.base == -1 for g, _ in monomial)
        ]
        balance = sum(1 if c > 0 else -1 for _, c in steady or terms)
        return (balance or min(steady or terms, key=lambda term: self._rank(term[0]))[1]) < 0

    def _place_of(self, generator: Generator) -> tuple[int, int, str]:
        """Within a product: numbers, counts, capitals such as forces, other symbols, and functions."""
        if _acts_as_a_number(generator) or isinstance(generator, Pi):
            return 0, 0, generator.name
        if generator.name in self.counts:
            return 1, self.counts.index(generator.name), ""
        if isinstance(generator, Symbol):
            return 2, not generator.name[0].isupper(), generator.name
        return (1, len(self.counts), generator.name) if isinstance(generator, Power) else (3, 0, generator.name)

    def _rank(self, monomial: Monomial) -> tuple[object, ...]:
        """Within a sum. Powers of a named root decay, so they rise; roots of numbers follow the rational term."""
        named = [(g, e) for g, e in monomial if isinstance(g, Power) and symbols_in(g.base)]
        decay = sum(e * (100 if symbols_under(g) else 1) for g, e in named)
        growth = sum(e for g, e in monomial if isinstance(g, Power) and not symbols_in(g.base))
        roots = [g.name for g, _ in monomial if isinstance(g, Root) and _acts_as_a_number(g)]
        places = sorted((self._place(g), -e) for g, e in monomial if not isinstance(g, Power) and g.name not in roots)
        return decay, -growth, [*places, ((9, 0, ""), 0)], roots

    def _monomial(self, monomial: Monomial) -> Iterator[tuple[Node, int]]:
        primes = [
            g for g, e in monomial if isinstance(g, Root) and is_rational(g.radicand) and g.radicand > 0 and e == 1
        ]
        if primes:
            yield call("sqrt", spell(prod(g.argument for g in primes))), 1
        exponents: dict[Exact, Exact] = {}
        for generator, exponent in monomial:
            if isinstance(generator, Power):
                exponents[generator.base] = exponents.get(generator.base, 0) + generator.exponent * exponent
        for generator, exponent in sorted(monomial, key=lambda each: self._place(each[0])):
            if isinstance(generator, Power) and generator.base in exponents:
                total, base = exponents.pop(generator.base), spell(generator.base)
                yield (base, int(total)) if is_rational(total) else (Raised(base, self._exponent(total)), 1)
            elif not isinstance(generator, Power) and generator not in primes:
                yield self._generator(generator, exponent)

    def _exponent(self, value: Exact) -> Node:
        is_whole = all(coefficient.q == 1 for _, coefficient in monomials(value))
        node = self.expanded(value) if is_whole else spell(value, self.counts)
        return add(*sorted(node.terms, key=lambda term: isinstance(term, Negative))) if isinstance(node, Sum) else node

    def _power_of(self, generator: Generator, exponent: int) -> tuple[Node, int]:
        if isinstance(generator, Symbol | Pi):
            return (PI if isinstance(generator, Pi) else Name(generator.name)), exponent
        if isinstance(generator, LongNumber):
            return _abridged(variable(generator)), exponent
        if isinstance(generator, Algebraic):  # no radicals give it
            return decimal(enclose(variable(generator), {}, 400), DIGITS), exponent
        if isinstance(generator, Harmonic):
            above_one = [Integer(generator.order)] * (generator.order > 1)
            return call("harmonic", spell_index(generator.last, self.counts), *above_one), exponent
        if isinstance(generator, Summed):
            order = (*self.counts, generator.index)
            first, last = (spell_index(x, order) for x in (generator.first, generator.last))
            return FiniteSum(spell(generator.summand, order), Name(generator.index), first, last), exponent
        if isinstance(generator, Extremum):
            return call(
                "max" if generator.side > 0 else "min", *(spell(x, self.counts) for x in generator.parts)
            ), exponent
        if not isinstance(generator, Root):
            return call(generator.kind, spell(generator.argument, self.counts)), exponent
        radicand = in_cosines(as_opaque(generator.radicand))
        scale, factors = factored(radicand)
        if radicand == -1:
            return IMAGINARY, exponent
        if scale == 1 and [e for _, e in factors] == [2]:
            inside = spell(factors[0][0], self.counts)
            return call("abs", negated(inside) if isinstance(inside, Negative) else inside), exponent
        if (tangent := _as_secant(radicand)) is not None:
            return call("abs", self._generator(tangent.sibling(Cosine), 1)[0]), -exponent
        inside = self._radicand(radicand)
        if exponent % 2 == 0:
            return inside, exponent // 2
        return (call("sqrt", inside) if exponent == 1 else Raised(inside, number(fmpq(exponent, 2)))), 1

    def _square(self, scale: Rational, factors: list[tuple[RationalFunction, int]]) -> Node:
        return _product(number(scale), [(self.expanded(x), exponent) for x, exponent in factors])

    def _radicand(self, radicand: Exact) -> Node:
        """A sum of squares, as Pythagoras gives it: a² + h²/n²."""
        if is_rational(radicand):
            return number(radicand)
        below = generators(denominator_of(radicand)) | {g for g in generators(radicand) if g.name in self.counts}
        parts = collected_by(radicand, lambda generator: generator not in below)
        if not below:
            return self.expanded(radicand)
        squares = [monomial * x for monomial, x in parts.items()]
        for apart in (x for many in (1, 2) for x in combinations(squares, many)) if len(squares) > 3 else ():
            if (rest := factored(radicand - sum(apart)))[0] > 0 and all(e % 2 == 0 for _, e in rest[1]):
                return add(*(spell(x, self.counts) for x in apart), self._square(*rest))
        ordered = sorted(parts, key=lambda monomial: self._rank(monomials(monomial)[0][0]))
        return add(*(spell(monomial * parts[monomial], self.counts) for monomial in ordered))


@lru_cache(maxsize=4096)
def _factors(polynomial: Exact, counts: tuple[str, ...], factor: bool) -> tuple[fmpq, Powers]:
    """The forces of a large structure are multiples of a few shapes."""
    return _Speller(counts).factors(polynomial, factor)


def _acts_as_a_number(generator: Generator) -> bool:
    if isinstance(generator, Power):
        return generator.base == -1
    return isinstance(generator, Root) and not symbols_under(generator)


def _as_secant(polynomial: Exact) -> Tangent | None:
    """The tangent t, if this is 1 + t²."""
    tangents = (g for g in generators(polynomial) if isinstance(g, Tangent))
    return next((g for g in tangents if polynomial == 1 + power(variable(g), 2)), None)


def _term(coefficient: fmpq, powers: list[Node]) -> Node:
    if coefficient.q != 1 or len(powers) < 2:
        return multiply(number(coefficient), *powers)
    size = Product(tuple(powers) if abs(coefficient) == 1 else (Integer(abs(int(coefficient))), *powers))
    return size if coefficient > 0 else Negative(size)


def _product(scale: Node, powers: Powers) -> Node:
    if not any(isinstance(node, Call) for node, _ in powers):
        return multiply(scale, *(raised(node, exponent) for node, exponent in powers))
    exponents: dict[Node, int] = {}
    for node, exponent in powers:
        exponents[node] = exponents.get(node, 0) + exponent
    for node in [node for node in exponents if isinstance(node, Call) and node.function == "abs"]:
        inside = node.arguments[0]  # x² |x| is |x|³, and |x|² is x²
        if exponents[node] % 2 == 0:
            exponents[inside] = exponents.get(inside, 0) + exponents.pop(node)
        elif exponents.get(inside, 0) % 2 == 0:
            exponents[node] += exponents.pop(inside, 0)
    return multiply(scale, *(raised(node, exponent) for node, exponent in exponents.items()))


def _balance(node: Node) -> int:
    """How many more terms are positive than negative."""
    return sum(-1 if isinstance(term, Negative) else 1 for term in node.terms) if isinstance(node, Sum) else 1


def _turns_well(node: Node) -> bool:
    """Tells whether a bracket takes in a minus sign well: it is balanced, or its leading term is negative."""
    if not isinstance(node, Sum):
        return False
    is_rising = isinstance(node.terms[0], Integer)
    return _balance(node) == 0 or isinstance(node.terms[-1 if is_rising else 0], Negative)


def _opposite(node: Node) -> Node:
    return _positive_first(list(map(negated, node.terms))) if isinstance(node, Sum) else negated(node)


def _positive_first(terms: list[Node]) -> Node:
    """A short sum that would start with a minus runs the other way, if that helps."""
    turns = len(terms) <= 4 and isinstance(terms[0], Negative) and not isinstance(terms[-1], Negative)
    return add(*(terms[::-1] if turns else terms))


def _abridged(value: Exact) -> Node:
    if sign(value) == -1:
        return Negative(_abridged(-value))
    return Abridged(str(enclose(value, {}, 2000).mid().str(DIGITS, radius=False)), value)


def decimal(value: arb, digits: int = 10) -> Node:
    mantissa, e, exponent = str(value.mid().str(digits, radius=False)).lstrip("-").partition("e")
    text = (mantissa.rstrip("0").rstrip(".") if "." in mantissa and digits < DIGITS else mantissa) + e + exponent
    return Negative(Decimal(text)) if value < 0 else Decimal(text)
