"""Tells from a formula alone that the checker would not get through it, so that its proof is not begun."""

from collections.abc import Iterable

from symtruss.algebra.decays import decays_in
from symtruss.algebra.fundamental import fundamentals_in
from symtruss.algebra.generators import Root
from symtruss.algebra.inspection import factored, generators, symbols_under
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import denominator_of
from symtruss.proof.outcome import ONE_SPAN
from symtruss.sequences.law import Law

MOST_ROOTS = 4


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
