"""Formulas for structures with haunched members, and under projected loads."""

import mpmath
import pytest
import sympy

import symtruss
from symtruss.readers.family_file import parse_family
from tests.helpers import agrees_with_solves, at, same

n, a, h, q, EI = sympy.symbols("n a h q EI")
SPANS = """
counts = { n = 2 }
symbols = ["a", "q", "EI", "r"]
stiffness = "oo"
nodes = [{ id = "S[i]", at = ["i*a", 0], for = "i = 0..n" }]
bars = [{ ends = ["S[i-1]", "S[i]"], bending = "EI*(1 + (r - 1)*s/a)^3", distance = "s", for = "i = 1..n" }]
supports = [{ node = "S[0]", fix = ["x"] }, { node = "S[i]", fix = ["y"], for = "i = 0..n" }]
[loads]
even = [{ group = "*", distributed = [0, "-q"] }]
[results]
moment = { moment = ["S[1]", "S[0]"] }
"""
CURVE = """
counts = { n = 1 }
symbols = ["a", "h", "q"]
stiffness = 1
nodes = [{ id = "S[i]", at = ["i*a", "i*(120 - i)*h"], for = "i = 0..n" }]
bars = [{ ends = ["S[i-1]", "S[i]"], bending = 1, for = "i = 1..n" }]
supports = [{ node = "S[0]", fix = ["x", "y", "rz"] }]
[loads]
snow = [{ group = "*", distributed = [0, "-q"], axes = "projected" }]
wind = [{ group = "*", distributed = ["q", 0], axes = "projected" }]
[results]
moment = { reaction = "S[0]", about = "z" }
thrust = { reaction = "S[0]", along = [-1, 0] }
"""


def three_moments(spans, stiffness):
    """The moment over the first inner support, for unit spans and load, with flexibilities by quadrature."""

    def over(function):
        return mpmath.quad(lambda t: function(t) / stiffness(t), [0, 1])

    own, shared = over(lambda t: t * t + (1 - t) ** 2), over(lambda t: t * (1 - t))
    matrix = mpmath.matrix(
        [[{0: own, 1: shared}.get(abs(i - j), 0) for j in range(spans - 1)] for i in range(spans - 1)]
    )
    return float(mpmath.lu_solve(matrix, [-shared / 2] * (spans - 1))[0])


@pytest.mark.slow
@pytest.mark.proofs
def test_a_haunched_beam_over_n_spans_has_a_formula_for_either_taper():
    found = symtruss.derive(parse_family(SPANS, "spans.toml"))
    assert "depends on the distance" in found.proof.reason
    for r in (sympy.Rational(2, 5), 3):
        expected = three_moments(7, lambda t, r=r: (1 + float(r - 1) * t) ** 3)
        assert float(at(found.formula, n=7, r=r, a=1, q=1)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.slow
def test_a_parabolic_haunch_over_n_spans_agrees_with_solves():
    family = parse_family(SPANS.replace("(r - 1)*s/a", "(2*s/a - 1)^2"), "spans.toml")
    assert agrees_with_solves(symtruss.derive(family), family, [2, 3, 6])


def test_many_spans_with_many_logarithms_get_digits():
    solved = symtruss.solve(parse_family(SPANS, "spans.toml"), set={"n": 30, "r": "1.37", "a": 1, "q": 1})
    assert not solved.exact
    assert float(solved.value) == pytest.approx(three_moments(30, lambda t: (1 + mpmath.mpf("0.37") * t) ** 3))


@pytest.mark.slow
def test_a_section_with_an_irreducible_cubic_has_a_formula():
    family = parse_family(SPANS.replace("(1 + (r - 1)*s/a)^3", "(3 + s + s^3)"), "spans.toml")
    found = symtruss.derive(family, set={"n": 3, "a": 1, "q": 1})
    assert float(found.formula) == pytest.approx(three_moments(3, lambda t: 3 + t + t**3), rel=1e-12)


@pytest.mark.parametrize(("formula", "holds"), [("(ln(16) - 3)/(8*ln(4) - 9)", True), ("ln(2)/(1 - 7)", False)])
def test_a_formula_with_logarithms_is_checked(formula, holds):
    family = parse_family(SPANS, "spans.toml")
    assert bool(symtruss.check(family, formula, set={"n": 2, "r": 2, "a": 1, "q": 1})) == holds


def test_snow_on_a_curve_has_a_formula_without_its_lengths():
    assert same(symtruss.derive(parse_family(CURVE.replace("120", "n"), "curve.toml")).formula, q * (n * a) ** 2 / 2)


@pytest.mark.slow
def test_wind_on_a_curve_that_turns_back_late_is_not_fitted_too_early():
    found = symtruss.derive(parse_family(CURVE, "curve.toml"), "wind", "thrust")
    assert at(found.formula, n=100) == (3600 + 1600) * h * q
