"""Tells from a formula alone that the checker would not get through it, so that its proof is not begun."""

from collections.abc import Iterable
from math import prod

from symtruss.algebra.decays import decays_in
from symtruss.algebra.fundamental import fundamentals_in
from symtruss.algebra.generators import Root, Symbol
from symtruss.algebra.inspection import factored, generators, symbols_in, symbols_under
from symtruss.algebra.makeup import partial_derivative
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import as_fraction, degree, denominator_of
from symtruss.induction.validity import Mechanisms
from symtruss.proof.outcome import ONE_SPAN
from symtruss.sequences.law import Law

MOST_ROOTS = 4
MOST_CLASSES = 300


def too_many_cases(mechanisms: Mechanisms) -> str | None:
    """Gives the reason if a line of mechanisms is so steep that neither claim can be checked in time.

    The checker solves a line for its last count. For 1250m = n, it so takes each remainder of n by 1250 in turn.
    """
    for line in (x for locus in mechanisms.loci for x in locus.equations if degree(x) == 1):
        *earlier, last = (name for name in mechanisms.counts if name in symbols_in(line))
        *slopes, own = (as_fraction(partial_derivative(line, Symbol(name))) for name in (*earlier, last))
        if (classes := prod(int((slope / own).q) for slope in slopes)) > MOST_CLASSES:
            advice = f"; with {last} first in `counts` it is one" * all((own / x).q == 1 for x in slopes)
            return f"its line of mechanisms parts the counts into {classes:,} cases for the checker{advice}"
    return None


def out_of_reach(laws: Iterable[Law]) -> str | None:
    """Gives the reason, if there is one.

    The checker clears a denominator of its roots, each of which doubles the degree, and then factors it.
    """
    forms = [form for law in laws for form in law.branches.values()]
    if any(root.side for form in forms if not fundamentals_in(form) for root in decays_in(form)):
        return ONE_SPAN
    if len({x.root for form in forms for x in fundamentals_in(form) if x.root.side}) > 1:
        return ONE_SPAN
    below = {denominator_of(as_opaque(form)) for form in forms}
    held = (generators(factor) for each in below for factor, _ in factored(each)[1])
    roots = max((sum(isinstance(g, Root) and bool(symbols_under(g)) for g in each) for each in held), default=0)
    if roots <= MOST_ROOTS:
        return None
    return (
        f"a denominator of the formula holds {roots} different lengths in symbols, and proofs reach {MOST_ROOTS}; "
        "give the dimensions values with --set"
    )
