"""Laws whose ratios hold symbols, or another count."""

import pytest
import sympy

import symtruss
from tests.helpers import P, a, agrees_with_solves, at, awkward, derived, edited, h, n, same

b = sympy.Symbol("b")
LEVERS, GERBER = awkward("levers"), awkward("gerber")


@pytest.mark.parametrize(
    "law", [(b / a) ** n, h + n * (-b / a) ** n, (a + b) ** n + n * h - 2**n * a, (-1) ** n * a + (h / b) ** (2 * n)]
)
def test_a_law_is_found_from_its_terms(law):
    found = symtruss.guess([sympy.together(at(law, n=k)) for k in range(1, 13)])
    assert all(same(at(found.formula, n=k), at(law, n=k)) for k in (1, 30, 31))


def test_terms_whose_roots_are_not_rational_in_the_symbols_are_refused():
    assert symtruss.guess([sympy.chebyshevt(k, a) for k in range(2, 14)]).formula is None


def test_each_lever_passes_its_load_on_in_the_ratio_of_its_arms():
    found = derived(LEVERS, None, "r")
    assert found.formula == P * (-b / a) ** n
    assert found.valid == (n >= 1)


def test_the_proportion_at_which_ratios_meet_is_left_out_and_has_its_own_formula():
    found = derived(LEVERS)
    assert agrees_with_solves(found, LEVERS, [{"n": k, "a": 3, "b": 2} for k in (1, 2, 25)])
    assert not at(found.valid, n=3, a=2, b=2)
    assert "Not for a = b" in found.text()
    equal = found.substitute({"b": "a"})
    assert equal.formula.is_polynomial(n)
    assert same(at(equal.formula, n=3), sympy.limit(at(found.formula, n=3), b, a))
    namespace = {}
    exec(found.python(), namespace)
    with pytest.raises(ValueError):
        namespace["deflection"](n=3, a=2, b=2, h=1, P=1, EF=1)


def test_with_a_load_on_every_lever_and_a_mechanism_for_none():
    tip = 'tip = [{ node = "S[n]", force = [0, "-P"] }]'
    family = edited(
        LEVERS.read_text(encoding="utf-8"), (tip, tip.replace("S[n]", "S[j]").replace(" }]", ', for = "j = 1..n" }]'))
    )
    assert agrees_with_solves(symtruss.derive(family), family, [{"n": k, "a": 3, "b": 5} for k in (1, 4, 21)])


def test_the_limit_is_given_on_each_side_of_equal_arms():
    found = derived(LEVERS)
    for values in ({"a": 3, "b": 2}, {"a": 2, "b": 3}):
        (own,) = [each for each in found.limit() if at(each.condition, **values)]
        ratio = at(found.formula / own.leading, n=200, h=1, P=1, EF=1, **values)
        assert abs(ratio.evalf(50) - 1) < 1e-30
        assert (at(own.limit, **values) == sympy.oo) == (values["b"] > values["a"])


def test_a_formula_with_such_powers_is_checked():
    assert symtruss.check(LEVERS, derived(LEVERS).maple())
    assert symtruss.check(LEVERS, "P*(b/a)^n", result="r").first_failure == {"n": 1}


@pytest.mark.slow
def test_a_ratio_that_depends_on_the_other_count():
    found = derived(GERBER)
    assert at(found.formula, n=3, m=3, a=3, h=4, P=1, EF=1) == sympy.Rational("375.075")
    assert agrees_with_solves(found, GERBER, [{"n": 2, "m": 1}, {"n": 2, "m": 17}, {"n": 31, "m": 4}])
    assert all(same(at(each.limit, n=5), at(found.formula, n=5, m=60)) for each in found.limit("m"))
    with pytest.raises(symtruss.NoClosedFormError, match="depends on the other counts"):
        found.limit("n")
