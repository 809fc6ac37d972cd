"""This module finds the proportions at which the roots of a chain meet or vanish.

Where two roots meet in a double root, the solution takes another form, and the general one reads 0/0.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from symtruss.algebra.decays import Decay, decays_in, generators_within, sides_of
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental
from symtruss.algebra.generators import Named, Power
from symtruss.algebra.inspection import generators, sign, symbols_in
from symtruss.algebra.polynomials import coefficients_in, denominator_of
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.signs import irreducible_factors, sign_from
from symtruss.induction.validity import Validity
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.piecewise.piece import Piece


def with_meetings(validity: Validity, laws: Mapping[Subject, list[Piece]], places: list[Counts]) -> Validity:
    """Leaves out the proportions at which a law divides by zero, and names those at which a root merely vanishes.

    `places` are the counts and positions of the small structures to which the laws were fitted.
    """
    divisors, vanishing = list[Exact](), list[Exact]()
    forms = ((subject, x, form) for subject, own in laws.items() for x in own for form in x.law.branches.values())
    for subject, piece, form in forms:
        held = generators_within(form)
        below = [denominator_of(form), *(denominator_of(g.value) for g in held if isinstance(g, Named))]
        divisors += below
        for root in decays_in(form):
            if root.side:  # one of two pairs, which meet where their discriminant is zero
                divisors += [root.spread, denominator_of(root.mean)]
                continue
            p, q, _ = sides_of(root)  # λ = q/(p + r) if p is positive
            if sign(p) != 1 or any(root in generators(x) for x in below) or _falls_below(form, subject, piece, places):
                divisors.append(q)
            else:
                vanishing.append(q)
        divisors += (g.base for g in held if isinstance(g, Power) and not decays_in(g.base))
    variables = {name for subject in laws for name in subject.problem.variables}
    least = dict(zip(validity.mechanisms.counts, validity.starts))
    meetings = _proportions(divisors, variables, least)
    others = tuple(x for x in _proportions(vanishing, variables, least) if x not in meetings)
    return replace(validity, meetings=meetings, vanishing=others)


def _proportions(values: Iterable[Exact], variables: set[str], least: Mapping[str, int]) -> tuple[Exact, ...]:
    """Gives the factors of these values that hold a symbol and no root of the chain, and that may be zero."""
    found = []
    for factor in dict.fromkeys(factor for value in dict.fromkeys(values) for factor in irreducible_factors(value)):
        is_plain = not any(isinstance(g, Named | Decay | Power | Fundamental) for g in generators(factor))
        if is_plain and symbols_in(factor) - variables and not sign_from(factor, least) and not _has_no_zero(factor):
            found.append(factor)
    return tuple(found)


def _has_no_zero(factor: Exact) -> bool:
    """Tells whether it is a quadratic without real roots, like the factor c² - c h + h² of c³ + h³."""
    quadratics = (x for g in generators(factor) if len(x := coefficients_in(g, factor)) == 3)
    return any(sign(b * b - 4 * a * c) == -1 for c, b, a in quadratics)


def _falls_below(form: Exact, subject: Subject, piece: Piece, places: list[Counts]) -> bool:
    """Tells whether an exponent is ever negative. It is linear, and small structures hold the corners of a piece."""
    exponents = {g.exponent for g in generators_within(form) if isinstance(g, Power)}
    points = (x for at in places for x in subject.points(at) if piece.form_at(x) == form)
    return any(sign(substituted(x, subject.space.named(point))) == -1 for point in points for x in exponents)
