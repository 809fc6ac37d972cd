"""The best value of a count or a dimension: where a result is least in size, or greatest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

import sympy
from flint import fmpq

from symtruss.algebra.compounds import Extremum, Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Generator, Root, Symbol
from symtruss.algebra.inspection import enclose, factored, generators, is_rational, sign, symbols_in, symbols_under
from symtruss.algebra.opaque import as_radicals, collected_by
from symtruss.algebra.polynomials import degree, denominator_of
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.rewriting import substituted, unnamed
from symtruss.algebra.signs import count_polynomials, sign_from
from symtruss.algebra.surd import divide, divisions_of
from symtruss.algebra.symbolic import from_sympy, to_sympy
from symtruss.design.best_place import Case, Ends, best_places
from symtruss.design.convexity import (
    is_monotonic,
    merely_scales,
    raised_starts,
    terms_in,
    turning_counts,
    undecided_part,
)
from symtruss.design.landscape import Landscape, NoBest, Place, Values
from symtruss.design.ranges import Span
from symtruss.design.sweep import Sweep, require_one_unknown, sweep
from symtruss.errors import InputError, LimitError, MechanismError, unknown
from symtruss.induction.numeric_check import trial_values
from symtruss.induction.outcome import Verified
from symtruss.induction.validity import Validity
from symtruss.model.problem import Problem, describe_counts
from symtruss.model.results import OverMembers
from symtruss.notation.conditions import at_least, compared, valid
from symtruss.notation.formula import formula_of
from symtruss.notation.symbolic import expression, result_expression
from symtruss.sampling.search import Search
from symtruss.strategies.formula import derive_formula

TRIALS = 5

Winners = list[tuple[Values, Place]]
Failures = list[tuple[Values, NoBest]]


class NotSmooth(InputError):
    """The formula has no one equation for its optimum, so only a search in numbers can find that."""


@dataclass(frozen=True)
class Optimum:
    name: str
    at: sympy.Expr | None
    """The best value, exactly. None if it is a root of `equation` that has no closed form."""
    value: sympy.Expr | None
    """The result there."""
    equation: sympy.Expr | None = None
    """A polynomial that vanishes at the best value of a dimension."""
    at_edge: bool = False
    """Whether the best is an end of the range, so that a better one may lie beyond."""
    valid: sympy.Basic = sympy.true
    """The counts and symbols for which the formula holds, and this value is real and best."""
    chosen: str = "exactly"
    """"exactly"; "numerically"; "among the given values"; or "at trial values", if it is not shown best for others."""
    side: str | None = None
    """"above" or "below" if the result jumps at `at`, and `value` is its limit from that side."""


@dataclass(frozen=True)
class Choice:
    """An optimum with what is said beside it."""

    best: Optimum
    validity: Validity | None = None
    condition: sympy.Basic = sympy.true  # the optimum's own share of `best.valid`
    vanishing: Optimum | None = None  # where the result changes its sign instead, its zero is best
    among: Sweep | None = None
    others: tuple[Optimum, ...] = ()  # for other proportions of the symbols
    searched: tuple[sympy.Expr, sympy.Expr] | None = None  # where the loads fit, if no range was given
    is_partial: bool = False  # for some proportions the best place was not found
    none_at: tuple[str, ...] = ()  # counts at which there is no best value


def optimize(
    problem: Problem, over: str | Span, maximum: bool, search: Search, verified: Verified | None = None
) -> Choice:
    """Over all positive values of the symbol of this name, over an interval, or among given values."""
    if isinstance(over, Span) and not (over.is_interval and len(over.values) > 1):
        return _best_row(sweep(problem, over.name, over.values, search, verified), maximum)
    if isinstance(over, Span):
        require_one_unknown(problem, over.name)
        ends = over.values[0], over.values[-1]
        if sign(ends[0]) == -1 or (not ends[0] and over.name not in problem.distances):
            raise InputError(f"the symbol {over.name} must be positive")
        if over.name not in problem.distances and not any(map(symbols_in, ends)):
            verified = verified or derive_formula(problem, search)
            if _is_one_formula(verified, over.name, ends):
                return _best_between(verified, over, maximum, search)
        return _best_place(problem, over.name, ends, maximum, search)
    if over in problem.positions:
        return _best_row(sweep(problem, over, [], search), maximum)
    if over in problem.free:
        raise InputError(f"give the range in which to look for the best {over}, as in {over}=1..40")
    if over not in problem.symbols:
        raise unknown("symbol", over, problem.symbols)
    if over in problem.distances:
        require_one_unknown(problem, over)
        return _best_place(problem, over, None, maximum, search)
    return _best_of_all(verified or derive_formula(problem, search), over, maximum)


def _best_row(found: Sweep, maximum: bool) -> Choice:
    rows = [row for row in found.rows if row.sample is not None]
    if not rows:
        raise MechanismError("every structure in the range is a mechanism")
    forms = [found.problem.kind.objective(row.sample or ()) for row in rows]
    ratios = [divide(form, next((form for form in forms if form), 1)) for form in forms]
    if left := sorted({name for ratio in ratios for name in symbols_in(ratio)}):
        raise _depends(found.name, left)
    sizes = [abs(enclose(ratio, {}, 2000)).mid() for ratio in ratios]
    best = rows[sizes.index(max(sizes) if maximum else min(sizes))]
    places = [enclose(row.at, {}).mid() for row in rows]
    at_edge = len(rows) > 1 and enclose(best.at, {}).mid() in (min(places), max(places))
    chosen = Optimum(
        found.name, to_sympy(best.at), found.exact(best.sample), None, at_edge, chosen="among the given values"
    )
    return Choice(chosen, among=found)


def _depends(name: str, others: list[str]) -> InputError:
    return InputError(f"which {name} is best depends on {', '.join(others)}; give values with --set")


def _best_place(problem: Problem, name: str, ends: Ends | None, maximum: bool, search: Search) -> Choice:
    def optimum(case: Case) -> Optimum:
        best = case.best
        tests = [expression(compared(x, ">" if case.is_strict else ">=")) for x in case.conditions]
        return Optimum(
            name,
            to_sympy(best.at),
            result_expression(problem.kind, list(map(to_sympy, best.sums))),
            None if best.equation is None else to_sympy(best.equation),
            at_edge=best.at in (ends or ()),
            valid=sympy.And(*tests),
            side={1: "above", -1: "below"}.get(best.side),
        )

    try:
        cases, is_partial = best_places(problem, name, ends, maximum, search)
    except InputError as cause:
        if issubclass(problem.kind, OverMembers) and not isinstance(cause, LimitError):  # it has kinks of its own
            raise NotSmooth(str(cause)) from None
        raise
    valid: dict[Optimum, sympy.Basic] = {}  # one place may be best under several sets of conditions
    for each in map(optimum, cases):
        place = replace(each, valid=sympy.true)
        valid[place] = sympy.Or(valid.get(place, sympy.false), each.valid)
    best, *others = (replace(place, valid=condition) for place, condition in valid.items())
    first, last = cases[0].searched
    searched = None if ends else (to_sympy(first), sympy.oo if last is None else to_sympy(last))
    return Choice(best, cases[0].validity, best.valid, others=tuple(others), searched=searched, is_partial=is_partial)


def _is_one_formula(verified: Verified, name: str, ends: Sequence[Exact]) -> bool:
    """Tells whether the formula holds between these ends, or without any for all values, and has no jump."""
    validity = verified.validity
    bounding = [x for x in validity.conditions if name in symbols_in(x)]
    if not bounding:
        return True
    is_straight = all(x in validity.inclusive and degree(x) == 1 for x in bounding)  # so that its ends tell
    roots = (g for form in verified.laws[0].branches.values() for g in generators(form) if isinstance(g, Root))
    is_within = bool(ends) and is_straight and all(validity.is_met({name: end}) for end in ends)
    return is_within and not any(name in symbols_under(g) for g in roots)


def _landscape(verified: Verified, name: str, ends: Sequence[Exact] = ()) -> Landscape:
    if verified.problem.positions:
        raise InputError(f"set the position {' and '.join(verified.problem.positions)} first")
    if verified.trial is not None:
        raise InputError(f"the formula holds powers of a root; set {' and '.join(verified.problem.free)} first")
    laws = [law.mapped(unnamed).shortest() for law in verified.laws]
    held = (g for law in laws for form in law.branches.values() for g in generators(form) if name in symbols_under(g))
    if any(isinstance(g, Summed | Extremum) for g in held):
        raise NotSmooth(f"the formula holds {name} inside a sum or an extreme; set the counts and the other symbols")
    if any(len(law.branches) > 1 for law in laws):
        raise InputError(
            f"the formula differs between classes of counts; set {' and '.join(verified.problem.free)} first"
        )
    if not _is_one_formula(verified, name, ends):
        counts = f"set {' and '.join(verified.problem.free)} and " if verified.problem.free else ""
        raise InputError(
            f"no one smooth formula holds for all values of {name}; {counts}give an interval in which the loads stay "
            f"on their members, as in --over {name}=FIRST..LAST"
        )
    form = verified.problem.kind.objective(tuple(next(iter(law.branches.values())) for law in laws))
    return Landscape(form, name, [each.expression for each in verified.validity.proportions])


def _best_between(verified: Verified, span: Span, maximum: bool, search: Search) -> Choice:
    name, landscape = span.name, _landscape(verified, span.name, (span.values[0], span.values[-1]))
    if not merely_scales(landscape.form, name, [1]):
        raise _depends(name, landscape.deciding)
    values = next(_trials(verified.problem, name, verified.validity))
    place = landscape.best(values, maximum, (span.values[0], span.values[-1]))
    if place.exactly is None:
        return Choice(_optimum(verified, landscape, [(values, place)], {}), verified.validity)
    at = as_radicals(from_sympy(place.exactly, {}))
    try:
        found = sweep(verified.problem, name, [at], search, verified)
    except InputError:
        raise landscape.degenerates_at(place) from None
    if found.rows[0].sample is None:
        raise landscape.degenerates_at(place)
    is_end = at in (span.values[0], span.values[-1])
    return Choice(Optimum(name, place.exactly, found.exact(found.rows[0].sample), at_edge=is_end), verified.validity)


def _best_of_all(verified: Verified, name: str, maximum: bool) -> Choice:
    problem, landscape, validity = verified.problem, _landscape(verified, name), verified.validity
    starts, form = problem.named(validity.starts), landscape.form
    others = [symbol(other) for other in sorted(symbols_in(form) - {name, *problem.free})]
    is_decided = merely_scales(form, name, [1] if landscape.is_angle else [1, *others])
    terms = None if is_decided else terms_in(divide(1, form) if maximum else form, name)
    first, *rest = (terms or {1: 1}).values()
    alike = [x for other in rest if (x := undecided_part(first * other, starts, weakly=True)) != 1]
    trials = [each for each in _trials(problem, name, validity) if all(enclose(x, each) > 0 for x in alike)]
    if not trials:  # the terms never have one sign
        terms, alike, trials = None, [], list(_trials(problem, name, validity))
    winners, failures = _outcomes(landscape, _spread(trials, form, starts, validity), maximum)
    if not winners:
        winners, failures = _outcomes(landscape, trials + [values for values, _ in failures], maximum)
    if not winners:
        raise _no_best(landscape, failures, starts, is_decided)
    if len({place.equation for _, place in winners}) > 1:
        others_are = "the counts or the other symbols" if starts else "the other symbols"
        raise InputError(f"which {name} is best depends on {others_are}; give them values")
    real = _has_positive_root(winners[0][1].equation or 0, landscape.sought, starts)
    margins = [*alike] if real is None else [*alike, real]
    unexplained = [values for values, _ in failures if all(enclose(x, values) > 0 for x in margins)]
    lost = _vanishing_coefficients(landscape, unexplained, starts)
    is_decided |= terms is not None and real is not None and not unexplained
    best = _optimum(verified, landscape, winners, raised_starts(lost * (1 if real is None else real), starts))
    tests = [expression(compared(x, ">=")) for x in alike if x != real]
    tests += _realness(best.at, starts) if real is None else []
    tests += _where_positive(lost * (1 if real is None else real), starts)
    condition = sympy.And(*tests)
    best = replace(
        best,
        valid=sympy.And(expression(valid(validity)), condition),
        chosen="exactly" if is_decided else "at trial values",
    )
    vanishing = _vanishing(terms, name, starts, validity) if terms and not maximum else None
    failed = ({count: int(values[count].p) for count in starts} for values, _ in failures if starts)
    none_at = [at for at in failed if is_monotonic(substituted(form, at), name, {})]
    return Choice(best, validity, condition, vanishing, none_at=tuple(dict.fromkeys(map(describe_counts, none_at))))


def _spread(trials: list[Values], form: Exact, starts: dict[str, int], validity: Validity) -> list[Values]:
    """Picks a few trials, and adds one at each count where a coefficient of the result vanishes or turns its sign."""
    chosen = trials[:: -(-len(trials) // TRIALS)]
    for count, number in turning_counts(form, starts):
        values = trials[0] | {count: fmpq(number)}
        if not validity.mechanisms.holds(tuple(int(values[each].p) for each in starts)):
            chosen.append(values)
    return chosen


def _outcomes(landscape: Landscape, trials: list[Values], maximum: bool) -> tuple[Winners, Failures]:
    """Returns the best place of each trial that has one, and for each of the others why it has none."""
    winners: Winners = []
    failures: Failures = []
    for values in trials:
        try:
            winners.append((values, landscape.best(values, maximum)))
        except NoBest as reason:
            failures.append((values, reason))
    return winners, failures


def _no_best(landscape: Landscape, failures: Failures, starts: dict[str, int], merely_scaled: bool) -> InputError:
    """Says that there is no best value: for all counts and symbols only where that is shown."""
    values, reason = failures[0]
    if merely_scaled or is_monotonic(landscape.form, landscape.name, starts):
        return reason
    others = landscape.deciding or sorted(symbols_in(landscape.form) - {landscape.name})
    tried = ", ".join(f"{other} = {float(values[other]):.6g}" for other in others)
    return InputError(
        f"at {tried} {reason}. No other values that were tried have one either, which shows no more; "
        "give values with --set"
    )


def _vanishing_coefficients(landscape: Landscape, failures: list[Values], starts: dict[str, int]) -> Exact:
    """Returns a square that vanishes at the counts of these trials, where the result loses a term and so its best."""
    found = set()
    for values in failures:
        vanishing = [x for x in count_polynomials(landscape.form, starts) if not substituted(x, values)]
        if not vanishing:
            others = ", ".join(landscape.deciding)
            raise InputError(f"whether there is a best {landscape.name} depends on {others}; give values with --set")
        found.add(vanishing[0])
    return prod((x * x for x in found), start=1)


def _where_positive(value: Exact, starts: dict[str, int]) -> list[sympy.Basic]:
    """Says where a polynomial is positive: for a factor in one count, as n ≥ 3 or n ≠ 6 if that is all it means."""
    raised = raised_starts(value, starts)
    tests = [at_least(count, first) for count, first in raised.items() if first > starts[count]]
    scale, factors = factored(undecided_part(value, raised, weakly=False))
    tests += [compared(factor, "!=") for factor, exponent in factors if exponent % 2 == 0]
    odd = prod((factor for factor, exponent in factors if exponent % 2), start=scale)
    if odd != 1:
        tests.append(compared(odd, ">"))
    return list(map(expression, tests))


def _trials(problem: Problem, name: str, validity: Validity | None) -> Iterator[Values]:
    """Values of the other symbols and counts, in many proportions."""
    starts = problem.named(validity.starts if validity else problem.least)
    steps = list(product((2, 5, 0, 11, 30), repeat=len(starts)))
    for k, trial in enumerate(trial_values(problem)):
        counts = {count: start + step for (count, start), step in zip(starts.items(), steps[k % len(steps)])}
        if not (validity and validity.mechanisms.holds(tuple(counts.values()))):
            yield {other: fmpq(x) for other, x in (trial | counts).items() if other != name}


def _has_positive_root(equation: Exact, sought: Generator, starts: dict[str, int]) -> Exact | None:
    """For A x^k + B, what must be positive for it to have its one positive root; None for any other equation."""
    terms = collected_by(equation, sought.__eq__)
    if len(terms) != 2:
        return None
    first, second = terms.values()
    return undecided_part(-first * second, starts, weakly=False)


def _realness(root: sympy.Expr | None, starts: dict[str, int]) -> list[sympy.Basic]:
    """That all radicands are positive, and the root too."""
    if root is None or not root.free_symbols:
        return []
    radicands = [x.base for x in root.atoms(sympy.Pow) if not x.exp.is_Integer and x.base.free_symbols]
    open_signs = [x for base in radicands if (x := undecided_part(from_sympy(base, {}), starts, weakly=True)) != 1]
    positive = root.xreplace({x: sympy.Dummy(positive=True) for x in root.free_symbols}).is_positive
    plain = not any(x.is_Add and x.free_symbols for x in sympy.Mul.make_args(root))
    return [expression(compared(x, ">=")) for x in open_signs] + (
        [] if positive or plain else [sympy.Gt(root, 0, evaluate=False)]
    )


def _vanishing(terms: dict[Exact, Exact], name: str, starts: dict[str, int], validity: Validity) -> Optimum | None:
    """The zero of a result with two terms, where they have opposite signs."""
    if len(terms) != 2 or any(generators(monomial) - {Symbol(name)} for monomial in terms):
        return None
    (low, below), (high, above) = sorted(terms.items(), key=lambda term: degree(term[0]))
    opposite = undecided_part(-above * below, starts, weakly=False)
    if is_rational(opposite) or sign_from(opposite, starts, weakly=True) == -1:
        return None
    at = _positive_root(to_sympy(divide(-below, above)), degree(high) - degree(low))
    return Optimum(
        name, at, sympy.S.Zero, valid=sympy.And(expression(valid(validity)), expression(compared(opposite, ">")))
    )


def _positive_root(radicand: sympy.Expr, index: int) -> sympy.Expr:
    """With the powers of symbols outside."""
    outside = sympy.Mul(
        *(x for x in sympy.Mul.make_args(radicand) if x.is_Pow and x.base.is_Symbol and not x.exp % index)
    )
    return sympy.powdenest(sympy.root(outside, index), force=True) * sympy.root(radicand / outside, index)


def _optimum(verified: Verified, landscape: Landscape, winners: Winners, starts: dict[str, int]) -> Optimum:
    name, equation = landscape.name, to_sympy(winners[0][1].equation or 0)
    at = _closed_form(landscape, winners)
    if at is None:
        return Optimum(name, None, None, equation)
    # As positive symbols, sqrt(a^2) is a.
    formula = expression(formula_of(verified).written_out())
    positive = {x: sympy.Symbol(x.name, positive=True) for x in formula.free_symbols}
    value = formula.xreplace(positive | {sympy.Symbol(name): at.xreplace(positive)})
    value = sympy.factor_terms(
        value.replace(lambda x: x.is_Pow, lambda x: sympy.expand_power_base(sympy.factor_terms(x)))
    )
    is_zero = winners[0][1].equation not in landscape.stationary and all(
        abs(enclose(landscape.form, {**values, name: place.at}, 1000)) * 10**40
        < abs(enclose(landscape.form, {**values, name: place.at * fmpq(1001, 1000)}, 1000))
        for values, place in winners
    )
    value = sympy.S.Zero if is_zero else value.xreplace({new: old for old, new in positive.items()})
    return Optimum(name, _without_abs(at, starts), _without_abs(value, starts), equation)


def _without_abs(value: sympy.Expr, starts: dict[str, int]) -> sympy.Expr:
    """Drops the bars around what keeps its sign from these counts on."""

    def plain(inner: sympy.Expr) -> sympy.Expr:
        is_polynomial = inner.is_polynomial() and not inner.has(sympy.CRootOf)
        side = sign_from(from_sympy(inner, {}), starts, weakly=True) if is_polynomial else None
        return side * inner if side else sympy.Abs(inner)

    return value.replace(sympy.Abs, plain)


def best_positive(form: Exact, name: str, problem: Problem) -> sympy.Expr | None:
    """Where a form is least in size, if one closed form says so at all trial values of its other symbols."""
    landscape, trials = Landscape(form, name, []), list(_trials(problem, name, None))
    winners = [(values, landscape.best(values, False)) for values in trials[:: len(trials) // TRIALS]]
    return _closed_form(landscape, winners) if len({place.equation for _, place in winners}) == 1 else None


def _closed_form(landscape: Landscape, winners: Winners) -> sympy.Expr | None:
    x, first = sympy.Dummy(), winners[0][1]
    terms = sorted(collected_by(first.equation or 0, landscape.sought.__eq__).items(), key=lambda term: degree(term[0]))
    simple = (
        [_positive_root(to_sympy(divide(-terms[0][1], terms[1][1])), degree(terms[1][0]))] if len(terms) == 2 else []
    )
    equation = first.equation or 0
    if terms[2:] and divisions_of(equation) and len(symbols_in(equation)) == 1:  # a polygon's numbers are cleared
        equation = denominator_of(divide(1, equation))
    for root in simple + _closed_roots(to_sympy(equation).xreplace({to_sympy(variable(landscape.sought)): x}), x):
        if all(_is_near(root, values, place.root or fmpq(0)) for values, place in winners):
            return sympy.atan(root) + first.half_turns * sympy.pi if landscape.is_angle else root
    return None


def _closed_roots(equation: sympy.Expr, x: sympy.Symbol) -> list[sympy.Expr]:
    """Roots in radicals where those are short; else algebraic numbers, times a symbol if all scale with it."""
    others = sorted(equation.free_symbols - {x}, key=str)
    roots = list(sympy.roots(equation, x, cubics=False, quartics=False))
    if roots or len(others) > 1 or not equation.is_polynomial(x, *others):
        return roots
    polynomial = sympy.Poly(equation, x, *others)
    if not polynomial.domain.is_Numerical or (others and not polynomial.is_homogeneous):
        return []
    ratio = sympy.Poly(equation.xreplace({x: sympy.Symbol("x"), **dict.fromkeys(others, sympy.S.One)}))
    return [sympy.Mul(root, *others) for root in ratio.real_roots()]


def _is_near(root: sympy.Expr, values: dict[str, fmpq], number: fmpq) -> bool:
    free = {x: to_sympy(values[x.name]) for x in root.free_symbols}
    return bool(abs(root.xreplace(free).evalf(20) - to_sympy(number)) <= abs(to_sympy(number)) / 10**12)
