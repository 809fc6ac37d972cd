"""Exact values as text in SymPy's syntax, written directly: SymPy takes seconds to print a large solution."""

from collections.abc import Callable, Mapping
from keyword import iskeyword
from math import gcd, lcm

from flint import fmpq, fmpq_mpoly

from symtruss.algebra.cosines import in_cosines
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Root
from symtruss.algebra.inspection import factored, is_rational, scale_of
from symtruss.algebra.polynomials import as_fraction, as_function
from symtruss.algebra.rational_function import RationalFunction, terms_of
from symtruss.algebra.surd import radical_terms

Namer = Callable[[Generator], str]


def symbol_text(name: str) -> str:
    """Writes a symbol's name. SymPy cannot read a Python keyword, such as lambda, as a bare name."""
    return f"Symbol('{name}')" if iskeyword(name) else name


def as_text(value: Exact, spell: Callable[[str], str] = symbol_text) -> str:
    """Writes a value in SymPy's syntax. `spell` writes the name of a symbol."""

    def name(generator: Generator) -> str:
        if isinstance(generator, Root) and isinstance(generator.argument, RationalFunction):
            scale, factors = factored(generator.argument)
            if scale == 1 and len(factors) == 1 and factors[0][1] == 2:
                return f"Abs({as_text(factors[0][0], spell)})"
        return generator.text(lambda part: as_text(part, spell), spell)

    terms = []
    for key, coefficient in sorted(radical_terms(value).items(), key=lambda term: sorted(term[0])):
        primes = [g for g in key if isinstance(g, Root) and is_rational(g.argument)]
        radicand = 1
        for prime in primes:
            radicand *= int(as_fraction(prime.argument))
        roots = [f"sqrt({radicand})"] if primes else []
        terms.append(_term(in_cosines(coefficient), roots + [name(g) for g in sorted(key) if g not in primes], name))
    return _sum(terms)


def _term(value: Exact, roots: list[str], name: Namer) -> str:
    scale = scale_of(value)
    above: list[str] = []
    below: list[str] = []
    if isinstance(value, RationalFunction):
        upper, above = _factors(value.numerator, value.ring.generators, name)
        lower, below = _factors(value.denominator, value.ring.generators, name)
        scale = value.scale * upper / lower
    scale = fmpq(scale)
    above = [*([str(abs(scale.p))] if abs(scale.p) != 1 else []), *roots, *above]
    below = [*([str(scale.q)] if scale.q != 1 else []), *below]
    text = "*".join(above) or "1"
    if below:
        text += "/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
    elif scale == 1 and len(above) == 1 and not roots and len(as_function(value).numerator) > 1:
        text = text[1:-1]
    return "-" + text if scale < 0 else text


def _factors(polynomial: fmpq_mpoly, generators: tuple[Generator, ...], name: Namer) -> tuple[fmpq, list[str]]:
    """The rational content, then the common monomial and the rest as factors of a product."""
    names = {i: name(g) for i, (g, degree) in enumerate(zip(generators, polynomial.degrees())) if degree}
    common = polynomial.term_content()
    terms = terms_of(polynomial / common)
    content = fmpq(gcd(*(int(c.p) for _, c in terms)), lcm(*(int(c.q) for _, c in terms)))
    factors = _powers(terms_of(common)[0][0], names)
    if len(terms) > 1:
        factors.append(f"({_sum([_monomial(c / content, _powers(e, names)) for e, c in terms])})")
    return content, factors


def _powers(exponents: tuple[int, ...], names: Mapping[int, str]) -> list[str]:
    return [name if exponents[i] == 1 else f"{name}**{exponents[i]}" for i, name in names.items() if exponents[i]]


def _monomial(coefficient: fmpq, powers: list[str]) -> str:
    if powers and abs(coefficient) == 1:
        return ("-" if coefficient < 0 else "") + "*".join(powers)
    return "*".join([str(coefficient), *powers])


def _sum(terms: list[str]) -> str:
    if not terms:
        return "0"
    return terms[0] + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:])
