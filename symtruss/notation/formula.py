"""This module chooses the shortest formula for a verified law, and checks it against that law."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from symtruss.algebra.compounds import Extremum, Harmonic, Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Named, Power
from symtruss.algebra.inspection import generators
from symtruss.algebra.kinks import are_alike
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import denominator_of
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import added_up, are_equal, substituted
from symtruss.algebra.shortening import with_lengths_put_back, with_roots_kept_below
from symtruss.errors import LimitError, MismatchError
from symtruss.induction.examples import Style
from symtruss.induction.outcome import Evidence, Verified
from symtruss.induction.verification import within
from symtruss.model.problem import Counts, Problem
from symtruss.notation.chain_ratios import InRatios, shortest_in_ratios, with_constants_folded
from symtruss.notation.composition import Composition, Formula, by_powers_of_counts
from symtruss.notation.evaluation import Evaluation, InRadicals
from symtruss.notation.names import fresh_names, taken_names
from symtruss.notation.periodic import written
from symtruss.notation.roots import roots_for
from symtruss.notation.spelling import spell
from symtruss.notation.tree import (
    width,
)
from symtruss.sequences.law import Law, common_periods

DIFFERS = "the formula as it would be printed differs from its law, so it is withheld"
SHORT_CHAIN = 200  # characters of a formula that needs no named ratios
RATIO_NAMES = {"κ": "kappa", "η": "eta", "ξ": "xi", "ρ": "rho"}  # as a family may spell them
SHORT = 100  # characters of a formula that needs no other form
WORTHWHILE = 0.1  # of the main line, which another form must save, its own definitions included
COMPOUNDS = {Summed, Harmonic, Extremum}


def formula_of(found: Verified) -> Formula:
    if found.is_ring:
        from symtruss.notation.rings import ring_formula  # which most formulas have no need to load

        return ring_formula(found)
    if found.chain and found.trial is not None:
        return _of_chain(found, found.chain)
    return compose(found.problem, found.laws, found.style, found.validity.starts, found.problem.kind.is_frequency)


def _of_chain(found: Verified, evidence: Evidence) -> Formula:
    """Its law is laid out already. The tree is compared with it at the values of the symbols that it was tested at."""
    problem, (law,) = found.problem, found.laws
    example, taken = problem.named(evidence.fitted[-1]), taken_names(problem)

    def formula_in(form: InRatios) -> Formula:
        roots = roots_for(problem, *form)
        roots.example = example
        (short,) = written([form.law], roots)
        named = {name: spell(value, law.counts) for name, value in roots.lengths.definitions().items()}
        return Formula(short, [], named, roots.definitions(), {})

    formula = min((formula_in(InRatios(x, {})) for x in (law, with_constants_folded(law))), key=_width)
    if _width(formula) > SHORT_CHAIN:
        letters = (letter for letter, word in RATIO_NAMES.items() if word not in taken)
        named = formula_in(shortest_in_ratios(law, fresh_names(taken, letters, "κ"), lambda x: _width(formula_in(x))))
        formula = named if _width(named) < (1 - WORTHWHILE / 2) * _width(formula) else formula
    places = [at for at in evidence.fitted if within(at, found.validity.starts)]
    places = places[len(places) // 4 :] + places  # a larger structure makes longer numbers
    for at in {law.branch(at): at for at in places[::-1]}.values():
        values = {**(evidence.values or {}), **problem.named(at)}
        if not are_equal(
            InRadicals(values, formula.definitions).value(formula.short), substituted(law.branch(at) or 0, values)
        ):
            raise MismatchError(DIFFERS)
    return formula


def compose(problem: Problem, laws: Sequence[Law], style: Style, starts: Counts, is_frequency: bool = False) -> Formula:
    """There is one law for each sum of the result. Raises MismatchError if the formula is not equal to them."""
    formula = _shortest(problem, laws, style, is_frequency)
    for values, forms in _trials(laws, starts):
        evaluation = Evaluation(values, formula.definitions)
        found = (
            evaluation.raised(formula.short, problem.kind.degree) if is_frequency else evaluation.value(formula.short)
        )
        sums = tuple(added_up(substituted(form, values)) for form in forms)
        if not are_alike(found, problem.kind.objective(sums) if is_frequency else sums[0]):
            raise MismatchError(DIFFERS)
    return formula


def _shortest(problem: Problem, laws: Sequence[Law], style: Style, is_frequency: bool) -> Formula:
    """Takes the layout of papers, unless another form is clearly shorter."""
    held = {g for law in laws for form in law.branches.values() for g in generators(form)}
    plain = [law.mapped(partial(with_lengths_put_back, lengths=held)) for law in laws]
    options = [plain]
    if plain != list(laws) and _has_the_same_denominators(plain, laws):  # and so there was no common factor
        options.insert(0, list(laws))
    with suppress(LimitError):
        uncleared = [law.mapped(with_roots_kept_below) for law in plain]
        options += [uncleared] * (uncleared != plain)
    composed = [(Composition(problem, each, style).formula(is_frequency), each) for each in options]
    usual, best = min(composed, key=lambda each: _width(each[0]))
    if _width(usual) < SHORT:
        return usual
    others = [Composition(problem, best, style).in_ratios(is_frequency)]
    others += [] if is_frequency else [by_powers_of_counts(problem, plain[0], style)]
    shortest = min(filter(None, others), key=_width, default=usual)
    return shortest if _width(usual) - _width(shortest) > WORTHWHILE * width(usual.short) else usual


def _has_the_same_denominators(first: Sequence[Law], second: Sequence[Law]) -> bool:
    pairs = (pair for x, y in zip(first, second) for pair in zip(x.branches.values(), y.branches.values()))
    return all(denominator_of(x) == denominator_of(as_opaque(y)) for x, y in pairs)


def _width(formula: Formula) -> float:
    return width(formula.short) + sum(len(name) + 3 + width(x) for name, x in formula.definitions.items())


def _trials(laws: Sequence[Law], starts: Counts) -> Iterator[tuple[dict[str, Exact], list[Exact]]]:
    """Each class of residues as a whole; but powers, sums and cases are not compared as symbols, so those at counts."""
    if witnesses := {at for law in laws for at in getattr(law, "witnesses", ())}:
        yield from ((dict(zip(laws[0].counts, at)), [law.branch(at) or 0 for law in laws]) for at in sorted(witnesses))
        return
    periods = common_periods(list(laws))
    for residues in laws[0].stretched(periods).branches:
        forms = [law.branch(residues) or 0 for law in laws]
        firsts = [r + p * -(-start // p) for r, p, start in zip(residues, periods, starts)]
        found = {type(g) for form in forms for g in generators(form)}
        for step in (*range(1, 9), 37) if found & {Power, Named} else (0, 1, 2, 5) if found & COMPOUNDS else [None]:
            steps = [symbol(name) if step is None else step + k for k, name in enumerate(laws[0].counts)]
            yield {name: first + p * k for name, first, p, k in zip(laws[0].counts, firsts, periods, steps)}, forms
