import json

import pytest
import sympy

import symtruss
from tests.chain_families import CROSS_BRACED
from tests.helpers import EF, MOVING, P, a, derived, edited, h, same

PAPER = """
C1 := (10*n^4 + 2*(6*(-1)^n + 25)*n^3 + 2*(21*(-1)^n + 52)*n^2 + (75*(-1)^n + 109)*n + 48*(-1)^n + 48)/12:
C2 := (2*n^2 + 12*((-1)^n + 1)*n + 21*(-1)^n + 19)/4:
C3 := (3*(3*(-1)^n + 5)*n + 17*(-1)^n + 27)/2:
Delta := P*(C1*a^3 + C2*c^3 + C3*h^3)/(2*h^2*EF);
"""
TIP = "P*((2*n**3 + n)*a**3/3 + n*c**3 + (n - 1)*h**3)/(h**2*EF)"


def test_the_papers_formula_fails_in_c_cubed_for_odd_n(cli):
    code, output, _ = cli("check", "lattice-frame", "--set", "m=2", "--formula", PAPER)
    assert code == 1
    assert "first at n = 1" in output
    assert "term at fault: c³" in output
    assert "for odd n" in output
    found = symtruss.check("lattice-frame", PAPER, set={"m": 2})
    assert same(found.difference, -2 * P * sympy.sqrt(a**2 + h**2) ** 3 / (EF * h**2))
    assert symtruss.check("lattice-frame", PAPER, set={"m": 2}, stiffness={"knee": "oo"})


@pytest.mark.parametrize(
    "formula",
    [
        TIP,
        TIP.replace("c**3", "(a^2+h^2)^(3/2)"),
        "EF·Δ = P((2n³ + n)a³/3 + n c³ + (n − 1)h³)/h²",
        "y = P*(A*a^3 + n*c^3 + B*h^3)/(h^2*EF), where A = (2n^3+n)/3, B = n-1",
    ],
)
def test_formulas_as_people_type_them(formula):
    assert symtruss.check("cantilever", formula).agrees


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "result"),
    [("portal-frame", None), ("multiple-lattice", "deflection"), ("continuous-beam", None), ("pratt", "rayleigh")],
)
def test_what_derive_gives_is_accepted(name, result):
    found = derived(name, None, result)
    assert symtruss.check(name, found.maple(), result=result)
    assert symtruss.check(name, found.json()["formula"], result=result)


def test_a_formula_that_goes_wrong_late_is_caught():
    assert symtruss.check("cantilever", TIP + "*min(n, 90)/n").first_failure == {"n": 91}


def test_a_formula_without_a_value_fails(cli):
    code, output, _ = cli("check", "cantilever", "--formula", TIP + "*(n-3)/(n-3)", "--format", "json")
    assert code == 1
    assert json.loads(output)["failing"] == [{"n": 3}]


def test_agreement_for_acute_angles_is_told_apart():
    formula = "P*a*((2*n^3+n)/3 + n/cos(alpha)^3 + (n-1)*tan(alpha)^3)/(EF*tan(alpha)^2)"
    found = symtruss.check("cantilever", formula, set={"h": "a*tan(alpha)"})
    assert found.agrees
    assert "acute" in found.text()


def test_an_unknown_name_is_bad_input():
    with pytest.raises(symtruss.InputError, match="did you mean 'EF'"):
        symtruss.check("cantilever", "P/EA")


@pytest.mark.parametrize("left", ["EFΔ", "ΔEF", "EF_Delta", "EFDelta", "EFδ_1"])
def test_a_left_side_without_a_space(left):
    assert symtruss.check("cantilever", f"{left} = EF*{TIP}")


@pytest.mark.parametrize(
    "one",
    [
        "(n + 1 mod 2) + (n mod 2)",
        "irem(1 - n, 2) + irem(n - 1, 2) + 1",
        "irem(-23, 4) + 4",
        "iquo(-7, 2) + 4",
        "modp(-n, -2) - (n mod 2) + 1",
        "ceil(n/2) - floor((n - 1)/2)",
    ],
)
def test_maples_spelling_has_maples_meaning(one):
    assert symtruss.check("cantilever", f"({one})*{TIP}")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (f"(1,0*n)*{TIP}", "decimals with a point"),
        (f"y = {TIP} = {TIP}", "comparison"),
        (f"EFy = {TIP}", "unclear"),
        (f"Piecewise({TIP}, True)", "expected"),
        ("n/2 mod 3", "whole numbers"),
    ],
)
def test_a_formula_that_cannot_be_read_does_not_fail(cli, formula, cause):
    code, output, errors = cli("check", "cantilever", "--formula", formula)
    assert (code, output) == (2, "")
    assert cause in errors


@pytest.mark.slow
@pytest.mark.parametrize(
    "term",
    [
        "P*(abs(a - h) - (a - h))",
        "P*max(0, h - 1000*a)*max(0, P - EF)",
        "P*(sqrt((a - h)^2) - a + h)",
        "P*(8*a - 15*h)",
    ],
)
def test_a_chain_is_tried_at_several_proportions_and_on_both_sides_of_each_switch(term):
    found = symtruss.check("cross-braced", CROSS_BRACED.replace("/h^2\n", f"/h^2 + {term}\n", 1), proof=False)
    assert found.first_failure == {"n": 1}
    assert "agrees" not in found.text()


def test_check_says_at_which_numbers_a_chain_agrees():
    found = symtruss.check(
        "cross-braced", CROSS_BRACED.replace("/h^2\n", "/h^2 + abs(a - h) - abs(h - a)\n", 1), proof=False
    )
    ratios = {sympy.S(each["a"]) / sympy.S(each["h"]) for each in found.json()["trials"]}
    assert len(ratios) >= 3
    assert min(ratios) < 1 < max(ratios)
    assert "both sides of a - h = 0" in found.text()


def test_a_root_that_may_be_imaginary_has_no_size():
    with pytest.raises(symtruss.InputError, match="may be imaginary"):
        symtruss.check("cantilever", f"{TIP}*abs(sqrt(a - h))^2/(a - h)")


def test_a_root_of_the_structure_itself_is_real():
    assert symtruss.check("cantilever", TIP.replace("(h**2", "(abs(h)**2"), set={"h": "sqrt(d^2 - a^2)"})


def test_a_position_that_the_question_lacks_is_not_taken_as_zero():
    with pytest.raises(symtruss.InputError, match="position k"):
        symtruss.check(edited("pratt", *MOVING), "P*a*(n - 1)/(2*h) + k", "centre", "chord")


@pytest.mark.parametrize(("number", "agrees"), [("0.393", True), ("0.39", True), ("0.394", False), ("393/1000", False)])
def test_a_rounded_number_agrees_to_its_digits(number, agrees):
    found = symtruss.check("continuous-beam", f"{number}*q*L", set={"n": 4})  # it is 11/28
    assert (found.agrees, found.agrees_to_digits) == (False, agrees)
    assert ("agrees to the digits given" in found.text()) == agrees


def test_each_term_must_agree_to_its_own_digits():
    formula = TIP.replace("(2*n**3 + n)*a**3/3", "(0.667*n**3 + 0.333*n)*a**3")
    assert symtruss.check("cantilever", formula).agrees_to_digits
    assert not symtruss.check("cantilever", formula.replace("(n - 1)", "n")).agrees_to_digits


def test_a_long_sum_of_roots_ends_with_its_time(cli):
    code, _, errors = cli("check", "warren", "--formula", "sum(sqrt(i)*a, i = 1..2000)", "--time-limit", 0.3)
    assert (code, "time limit" in errors) == (2, True)
