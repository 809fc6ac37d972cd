"""How a formula behaves as a count grows, for each class of residues."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import sympy

from symtruss.algebra.compounds import Extremum, Harmonic, Summed
from symtruss.algebra.decays import decays_in
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Power, Root
from symtruss.algebra.inspection import generators, sign, symbols_in, symbols_under
from symtruss.algebra.loci import loci_of, whole_roots
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import unnamed
from symtruss.algebra.signs import irreducible_factors, sign_from
from symtruss.algebra.symbolic import from_sympy, to_sympy
from symtruss.algebra.text import as_text
from symtruss.design.long_chains import Behaviour, LongChain
from symtruss.errors import InputError, LimitError, MechanismError, MismatchError, NoClosedFormError, unknown
from symtruss.induction.numeric_check import trial_values
from symtruss.induction.outcome import Verified
from symtruss.notation.conditions import compared, valid
from symtruss.notation.periodic import in_classes
from symtruss.notation.roots import roots_for
from symtruss.notation.symbolic import expression, result_expression
from symtruss.notation.tree import TRUE, Node, with_names
from symtruss.piecewise.piece import PiecewiseLaw
from symtruss.sampling.search import Search
from symtruss.sequences.law import Law, Residues, common_periods
from symtruss.strategies.formula import derive_formula

_UNBOUNDED = {Summed: "a finite sum", Harmonic: "a harmonic number", Extremum: "the extreme of several forces"}


@dataclass(frozen=True)
class Asymptote:
    condition: sympy.Basic
    """The counts that this is about, such as Eq(Mod(n, 2), 1)."""
    leading: sympy.Expr
    """The formula divided by this tends to 1."""
    limit: sympy.Expr
    curve: sympy.Expr
    """For polynomial growth, all the terms that do not vanish; otherwise the leading term."""


class _Side(NamedTuple):
    """A ratio that holds symbols behaves like a number on the same side of 1."""

    condition: sympy.Basic
    ratio: sympy.Expr
    like: sympy.Expr


@dataclass(frozen=True)
class Limit:
    count: str
    classes: list[Asymptote]
    valid: sympy.Basic  # where the formula holds, and no leading coefficient vanishes for its symbols
    # Of a chain: the leading term, the limit and the curve of each class in names, and what those stand for.
    in_names: Sequence[tuple[Node, ...]] = ()
    where: Mapping[str, Node] = field(default_factory=dict)


def limit_of(verified: Verified, count: str | None, search: Search) -> Limit:
    """Values of the other count for which the formula or its leading term fails get classes of their own."""
    problem, validity = verified.problem, verified.validity
    if not problem.free:
        raise InputError("no count is left to grow; leave one unset")
    count = count or problem.free[0]
    if count not in problem.free:
        raise unknown("count", count, problem.free)
    if verified.is_ring:
        return _limit_of_ring(verified, count)
    if verified.trial is not None:
        return _limit_of_chain(verified, count, search)
    verified = replace(verified, laws=[law.mapped(unnamed) for law in verified.laws])
    if problem.positions:
        name = next(iter(problem.positions))
        raise InputError(f"a limit needs the position {name} to be set, as in --set {name}={count}")
    held = {
        type(g)
        for law in verified.laws
        for x in law.branches.values()
        for g in generators(x)
        if count in symbols_under(g)
    }
    if unknown_growth := [words for kind, words in _UNBOUNDED.items() if kind in held]:
        raise NoClosedFormError(
            f"no limit found: the formula holds {unknown_growth[0]}, whose growth is not worked out; `table` gives "
            f"its values at large {count}"
        )
    for condition in validity.conditions:
        if count in symbols_in(condition):
            raise NoClosedFormError(
                f"no limit found: the formula holds only while {as_text(condition)} > 0, and so not for large "
                f"{count}; give its symbols values with --set"
            )
    ratio, starts = _ratio_of(verified, count), problem.named(validity.starts)
    general = [x for side in _sides(ratio, starts) for x in _asymptotes(verified, count, side)]
    leads = list(_leading_factors(general, count))
    rows = {
        (name, n)
        for name, least in problem.named(problem.least).items()
        if name != count
        for n in range(least, starts[name])
    }
    loci = [
        locus for lead in leads for locus in loci_of(lead, {name: n for name, n in starts.items() if name != count})
    ]
    rows |= {(name, n) for locus in loci for x in locus.equations for name in symbols_in(x) for n in whole_roots(x)}
    others = (sympy.Ge(sympy.Symbol(name), n) for name, n in starts.items() if name != count and (name, n - 1) in rows)
    regular = sympy.And(*others, *(sympy.Ne(sympy.Symbol(name), n) for name, n in rows if n >= starts[name]))
    classes = [replace(each, condition=each.condition & regular) for each in general]
    vanishing = [x for x in leads if symbols_in(x) - set(starts) and not sign_from(x, starts)]
    holds = sympy.And(expression(valid(validity)), *(expression(compared(x, "!=")) for x in vanishing))
    holds &= sympy.Or(*(side.condition for side in _sides(ratio, starts)))
    for name, n in sorted(rows, reverse=True):
        with suppress(MechanismError):
            row, here = (
                limit_of(derive_formula(problem.with_settings({name: n}), search), count, search),
                sympy.Eq(sympy.Symbol(name), n),
            )
            classes[:0] = [replace(each, condition=each.condition & here) for each in row.classes]
            holds |= row.valid & here
    return Limit(count, classes, holds)


def _limit_of_chain(verified: Verified, count: str, search: Search) -> Limit:
    """The other counts and the positions stay as they are."""
    problem, (law,), holds = verified.problem, verified.laws, expression(valid(verified.validity))
    laws = [piece.law for piece in law.pieces()] if isinstance(law, PiecewiseLaw) else [law]
    if laws[1:]:
        others = " and ".join(name for name in problem.variables if name != count)
        raise InputError(f"the formula has several cases; set {others or 'the positions'} first")
    if not any(map(decays_in, laws[0].branches.values())):
        return limit_of(replace(verified, laws=[laws[0].mapped(unnamed)], chain=None), count, search)
    roots, classes = roots_for(problem, laws[0]), dict[Behaviour, list[Residues]]()
    for residues, form in laws[0].branches.items():
        sizes = (1000 if name == count else 10 + k for k, name in enumerate(law.counts))
        example = {name: r + p * n for name, r, p, n in zip(law.counts, residues, laws[0].periods, sizes)}
        classes.setdefault(LongChain(count, example, verified.trial or {}, roots).behaviour(form), []).append(residues)
    where, starts = roots.all_definitions(), problem.named(verified.validity.starts)
    found = [
        Asymptote(
            expression(in_classes(law.counts, laws[0].periods, residues) if len(classes) > 1 else TRUE),
            *(expression(with_names(x, where)) for x in (each.leading, each.limit, each.curve)),
        )
        for each, residues in classes.items()
    ]
    leads = (x for each in classes for x in irreducible_factors(each.first) if not decays_in(x))
    vanishing = (x for x in leads if symbols_in(x) - {*problem.positions} and not sign_from(x, starts))
    holds = sympy.And(holds, *(expression(compared(x, "!=")) for x in vanishing))
    return Limit(count, found, holds, [each[:3] for each in classes], where)


def _limit_of_ring(verified: Verified, count: str) -> Limit:
    """Expands the law of each class in powers of 1/n, and writes the first terms in sines and cosines."""
    from symtruss.design.smooth_rings import behaviour_of
    from symtruss.notation.rings import RingWriter

    problem, n = verified.problem, sympy.Symbol(count)
    law = verified.laws[0]
    if is_frequency := problem.kind.is_frequency:  # then this is the law of its square
        sums = {r: tuple(each.branches[r] for each in verified.laws) for r in law.branches}
        law = replace(law, branches={r: problem.kind.objective(each) for r, each in sums.items()})
    law = law.shortest()
    classes: dict[tuple[sympy.Expr, ...], list[Residues]] = {}
    holds = expression(valid(verified.validity))
    for residues, form in law.branches.items():
        growth, coefficients = behaviour_of(form, count)
        writer = RingWriter(problem, coefficients)
        trees = writer.finished([writer.tree(x) for x in coefficients])
        terms = [expression(with_names(x, writer.lengths)) * n ** (growth - k) for k, x in enumerate(trees)]
        limit = sympy.oo * _sign_of(terms[0].subs(n, 1)) if growth > 0 else terms[0] if growth == 0 else sympy.S.Zero
        behaviour = terms[0], limit, sympy.Add(*terms)
        place = {count: (residues[0], law.periods[0])}
        _confirm(verified, to_sympy(form), behaviour, count, place, _sides(None, {})[0])
        if is_frequency:
            leading = sympy.sqrt(terms[0].subs(n, 1)) * n ** sympy.Rational(growth, 2)
            behaviour = leading, sympy.oo if growth > 0 else sympy.sqrt(limit), leading
        classes.setdefault(behaviour, []).append(residues)
        leads = irreducible_factors(coefficients[0]) if coefficients[0] else []
        holds &= sympy.And(*(expression(compared(x, "!=")) for x in leads if _may_vanish(x)))
    conditions = (in_classes(law.counts, law.periods, x) if len(classes) > 1 else TRUE for x in classes.values())
    return Limit(count, [Asymptote(expression(x), *each) for x, each in zip(conditions, classes)], holds)


def _sign_of(coefficient: sympy.Expr) -> sympy.Expr:
    positive = {x: sympy.Dummy(positive=True) for x in coefficient.free_symbols}
    return sympy.sign(coefficient.xreplace(positive)).xreplace({new: old for old, new in positive.items()})


def _may_vanish(factor: Exact) -> bool:
    """Tells whether a factor vanishes at some proportion of the lengths. The angles are taken to be general."""
    return sign(factor) is None and not any(isinstance(g, Angular | Root) for g in generators(factor))


def _leading_factors(classes: list[Asymptote], count: str) -> Iterator[Exact]:
    """Those of the leading coefficients, above and below the line and under roots."""
    for each in classes:
        for factor in sympy.Mul.make_args(sympy.powsimp(each.leading.as_independent(sympy.Symbol(count))[0])):
            base = factor.as_base_exp()[0]
            if base.free_symbols:
                with suppress(LimitError):  # such as m 2^m - 1
                    yield from irreducible_factors(from_sympy(base, {}))


def _ratio_of(verified: Verified, count: str) -> Exact | None:
    """The size of the base of its powers, if that holds symbols or other counts."""
    held = {g for law in verified.laws for form in law.branches.values() for g in generators(form)}
    powers = [g for g in held if isinstance(g, Power) and count in symbols_under(g)]
    if not any(symbols_in(g.base) for g in powers):
        return None
    side = sign_from(powers[0].base, verified.problem.named(verified.validity.starts))
    if powers[1:] or powers[0].exponent != symbol(count) or count in symbols_in(powers[0].base) or not side:
        raise NoClosedFormError(
            f"no limit found: how its powers grow with {count} depends on the other counts or the symbols; give those "
            "values with --set"
        )
    return powers[0].base * side


def _sides(ratio: Exact | None, starts: dict[str, int]) -> list[_Side]:
    if ratio is None:
        return [_Side(sympy.true, sympy.S.One, sympy.S.One)]
    size, known = to_sympy(ratio), sign_from(ratio - 1, starts)
    sides = {-1: _Side(size < 1, size, sympy.S.Half), 1: _Side(size > 1, size, sympy.S(2))}
    return [sides[known]._replace(condition=sympy.true)] if known else list(sides.values())


def _asymptotes(verified: Verified, count: str, side: _Side) -> list[Asymptote]:
    problem = verified.problem
    axis, periods = problem.free.index(count), list(common_periods(verified.laws))
    powers = {g for law in verified.laws for form in law.branches.values() for g in generators(form)}
    starts = problem.named(verified.validity.starts)
    if any(isinstance(g, Power) and sign_from(g.base, starts) == -1 for g in powers):
        periods[axis] *= 2  # so that each class has powers of one sign
    classes: dict[tuple[int, ...], tuple[sympy.Expr, ...]] = {}
    for residues in verified.laws[0].stretched(tuple(periods)).branches:
        form = result_expression(problem.kind, [to_sympy(law.branch(residues) or 0) for law in verified.laws])
        classes[residues] = _behaviour(form, sympy.Symbol(count), residues[axis], side)
        _confirm(verified, form, classes[residues], count, dict(zip(problem.free, zip(residues, periods))), side)
    distinct = list(dict.fromkeys(classes.values()))
    folded = Law(problem.free, tuple(periods), {r: distinct.index(x) for r, x in classes.items()}).shortest()
    return [
        Asymptote(
            expression(in_classes(problem.free, folded.periods, [residues])) & side.condition,
            *distinct[int(as_fraction(place))],
        )
        for residues, place in sorted(folded.branches.items())
    ]


def _behaviour(form: sympy.Expr, count: sympy.Symbol, residue: int, side: _Side) -> tuple[sympy.Expr, ...]:
    small = sympy.Dummy(positive=True)
    form = form.replace(
        lambda x: x.is_Pow and x.exp.has(count) and x.base.free_symbols,
        lambda x: (sympy.cancel(x.base / side.ratio) * side.like) ** x.exp,
    )
    positive = {x: sympy.Dummy(x.name, positive=True) for x in form.free_symbols - {count}}
    plain = {dummy: x for x, dummy in positive.items()} | {small: 1 / count}
    form, rate = _dominant(form.xreplace(positive), count, residue)
    form = form.xreplace({count: 1 / small})
    try:
        coefficient, order = form.leadterm(small)
    except (ValueError, NotImplementedError, sympy.PoleError):
        raise LimitError("cannot find the leading term of this formula") from None
    coefficient = sympy.factor(coefficient) if coefficient.free_symbols else sympy.radsimp(coefficient)
    growth = rate if side.like == 1 else side.ratio ** round(sympy.log(rate, side.like).evalf(30))
    leading = curve = coefficient * count**-order * growth**count
    if rate < 1 or (rate == 1 and order > 0) or coefficient == 0:
        limit = sympy.S.Zero
    elif rate == 1 and order == 0:
        limit = coefficient
    else:
        limit = sympy.oo * sympy.sign(coefficient)
        if rate == 1 and order.is_Integer:
            series = sympy.Poly(sympy.series(form * small**-order, small, 0, 1 - order).removeO(), small)
            curve = sympy.Add(*(sympy.factor(sympy.radsimp(c)) * count ** (-order - k) for (k,), c in series.terms()))
    return tuple(x.xreplace(plain) for x in (leading, limit, curve))


def _dominant(form: sympy.Expr, count: sympy.Symbol, residue: int) -> tuple[sympy.Expr, sympy.Expr]:
    """g and r such that the form behaves like g * r^count, with g free of exponentials."""
    rates, standins = {}, {}
    for each in form.atoms(sympy.Pow):
        if each.exp.has(count):
            dummy, size = sympy.Dummy(positive=True), abs(each.base)
            rates[dummy] = size ** each.exp.coeff(count)
            standins[each] = (
                dummy * sympy.sign(each.base) ** each.exp.subs(count, residue) * size ** each.exp.subs(count, 0)
            )
    if not rates:
        return form, sympy.S.One
    if form.is_Pow and form.exp.is_Rational and not form.exp.is_Integer:
        inner, rate = _dominant(form.base, count, residue)
        return inner**form.exp, rate**form.exp
    sides = []
    for side in form.xreplace(standins).as_numer_denom():
        groups: dict[str, list[tuple[sympy.Expr, sympy.Expr]]] = {}
        for term in sympy.Add.make_args(sympy.expand(side)):
            rest, growth = term.as_independent(*rates, as_Add=False)
            groups.setdefault(str(growth.xreplace(rates).evalf(40)), []).append((growth.xreplace(rates), rest))
        sums = [(sympy.expand(sympy.Add(*(rest for _, rest in group))), group[0][0]) for group in groups.values()]
        sides.append(max((each for each in sums if each[0] != 0), key=lambda each: each[1].evalf(40)))
    (above, upper), (below, lower) = sides
    return above / below, sympy.expand(sympy.radsimp(upper / lower))


def _confirm(
    verified: Verified,
    form: sympy.Expr,
    behaviour: tuple[sympy.Expr, ...],
    count: str,
    classes: dict[str, tuple[int, int]],
    side: _Side,
) -> None:
    """SymPy's series are not infallible, so the leading term and the asymptote are tried at a huge count."""
    leading, _, curve = behaviour
    late = 7 + max(verified.validity.starts)
    at = {name: sympy.Integer(r + p * (10**24 if name == count else late)) for name, (r, p) in classes.items()}
    for values in trial_values(verified.problem):
        numbers = {sympy.Symbol(name): x for name, x in at.items()}
        floats = {sympy.Symbol(name): to_sympy(x) for name, x in values.items()}
        if not side.condition.xreplace(numbers | floats):
            continue
        with sympy.evaluate(False):
            placed = [x.xreplace(numbers | floats) for x in (form, leading, curve)]
        value, lead, asymptote = (x.evalf(300, maxn=1000) for x in placed)
        if value.is_real:
            if abs(value - lead) > abs(value) / 10**4 or (curve != leading and abs(value - asymptote) > 1e-9):
                raise MismatchError("the asymptote failed its numeric check, so it is withheld")
            return
    raise LimitError(
        "the asymptote is withheld: no trial values of the symbols give the formula a real value to check it"
    )
