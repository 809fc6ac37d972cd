"""Sections, springs and loads that grow geometrically along a structure."""

import json

import pytest
import sympy

import symtruss
from symtruss.readers.question import pose
from symtruss.regions.ratios import ratios_of
from tests.certificates import objections
from tests.helpers import ROOT, agrees_with_solves, at, edited, n, same

GRADED = """
counts = { n = 1 }
symbols = ["a", "h", "P", "EF", "g", "r", "K"]
stiffness = "EF"
nodes = [
  { id = "L[i]", at = ["2*i*a", 0], for = "i = 0..2*n" },
  { id = "U[i]", at = ["(2*i-1)*a", "h"], for = "i = 1..2*n" },
]
bars = [
  { group = "low", ends = ["L[i-1]", "L[i]"], stiffness = "EF*g^min(i,2*n+1-i)", for = "i = 1..2*n" },
  { group = "top", ends = ["U[i-1]", "U[i]"], for = "i = 2..2*n" },
  { group = "web", ends = ["L[i-1]", "U[i]"], for = "i = 1..2*n" },
  { group = "web", ends = ["U[i]", "L[i]"], for = "i = 1..2*n" },
]
supports = [{ node = "L[0]", fix = ["x", "y"] }, { node = "L[2*n]", fix = ["y"] }]
[loads]
all = [{ node = "L[i]", force = [0, "-P"], for = "i = 1..2*n-1" }]
[results]
deflection = { displacement = "L[n]", along = [0, -1] }
"""
CANTILEVER = """
counts = { n = 1 }
symbols = ["a", "g", "P", "EI"]
stiffness = "oo"
nodes = [{ id = "L[i]", at = ["i*a", 0], for = "i = 0..n" }]
bars = [{ ends = ["L[i-1]", "L[i]"], bending = "EI*g^i", for = "i = 1..n" }]
supports = [{ node = "L[0]", fix = ["x", "y", "rz"] }]
[loads]
end = [{ node = "L[n]", moment = "P*a" }]
[results]
turn = { rotation = "L[n]" }
"""
POWER = "g^min(i,2*n+1-i)"
PINNED = ('"L[2*n]", fix = ["y"]', '"L[2*n]", fix = ["x", "y"]')
PROPPED = (("supports = [", 'supports = [{ node = "L[n]", fix = ["y"] }, '), ('displacement = "L', 'displacement = "U'))
VARIANTS = {
    "as it is": (),
    "no min": ((POWER, "g^i"),),
    "a number": ((POWER, "1.5^(2*n-i)"),),
    "in pairs": ((POWER, "g^(i//2)"),),
    "two ratios": (('"U[i]"], for = "i = 2', '"U[i]"], stiffness = "EF/r^i", for = "i = 2'),),
    "a spring": (('fix = ["y"]', 'fix = ["y"], stiffness = "K*r^n"'),),
    "a load": ((POWER, "1"), ('"-P"', '"-P*g^i"')),
    "a load in steps": ((POWER, "1"), ('"-P"', '"-P*g^i"'), ("1..2*n-1", "1..2*n-1 by 2")),
    "a thrust": (PINNED,),
    "a thrust and heat": (PINNED, ("all = [", 'all = [{ group = "low", strain = "K" }, ')),
    "a prop": (*PROPPED, (POWER, "2^i")),
}
g, P, a, EI = sympy.symbols("g P a EI")


@pytest.mark.proofs
@pytest.mark.parametrize("variant", VARIANTS)
def test_the_formula_is_proved_and_agrees_with_solves(variant):
    found = symtruss.derive(family := edited(GRADED, *VARIANTS[variant]))
    assert found.proof, found.proof.reason
    assert all(same(at(found.formula, n=k), symtruss.solve(family, set={"n": k}).value) for k in (1, 2, 7))


@pytest.mark.proofs
@pytest.mark.slow
def test_two_redundants():
    found = symtruss.derive(family := edited(GRADED, *PROPPED, PINNED), set={"g": 3})
    assert found.proof
    assert agrees_with_solves(found, family, [1, 2, 30], set={"g": 3})


@pytest.mark.proofs
@pytest.mark.slow
def test_an_influence_line():
    moving = ("all = [", 'at = [{ node = "L[k]", force = [0, "-P"] }]\nall = [')
    family = edited(GRADED, ("symbols =", 'positions = { k = "1..2*n-1" }\nsymbols ='), moving)
    found = symtruss.derive(family)
    assert found.proof
    assert not at(found.valid, n=2, k=1, g=1)
    assert all(same(at(found.formula, n=5, k=k), symtruss.solve(family, set={"n": 5, "k": k}).value) for k in (2, 5, 9))


def test_a_graded_cantilever_turns_by_a_geometric_series():
    assert same(symtruss.derive(edited(CANTILEVER)).formula, P * a**2 / EI * (1 - g**-n) / (g - 1), n=11)


@pytest.mark.parametrize("edits", [(), (PINNED,)])
def test_the_ratio_one_is_left_out(edits):
    found = symtruss.derive(edited(GRADED, *edits))
    assert [bool(at(found.valid, n=3, g=ratio)) for ratio in (1, 2)] == [False, True]
    assert "Not for g = 1" in found.text()


def test_the_formula_is_short():
    lines = symtruss.derive(edited(GRADED)).text().partition("Valid")[0].splitlines()
    assert sum(len(line.strip()) for line in lines[2:] if "n = " not in line and "(n)" not in line) < 300


def test_exported_code_keeps_its_digits_near_the_ratio_one():
    namespace = {}
    exec(symtruss.derive(edited(GRADED)).python(), namespace)
    numbers = {"n": 3, "a": 3, "h": 4, "P": 1, "EF": 1, "g": 1.00001}
    assert namespace["deflection"](**numbers) == pytest.approx(float(symtruss.solve(edited(GRADED), set=numbers).value))


def test_a_flexibility_without_a_closed_sum_stays_a_finite_sum():
    found = symtruss.derive(family := edited(GRADED, (POWER, "i*g^i")))
    assert found.formula.has(sympy.Sum)
    assert agrees_with_solves(found, family, [1, 4])


def test_the_limit_sees_through_the_sums_of_the_force_method():
    pinned, plain = (symtruss.derive(edited(GRADED, *edits), set={"g": 2}).limit() for edits in ((PINNED,), ()))
    assert pinned[0].leading == plain[0].leading  # the stiff chord soon takes no thrust worth the name


@pytest.mark.parametrize(("power", "count"), [("g^i", 1), ("g^i*2^n*(2+(-1)^i)", 2), ("(1+g^i)", 0), ("g^(i/2)", 0)])
def test_the_ratios_are_read_from_the_rules(power, count):
    assert len(ratios_of(pose(edited(GRADED, (POWER, power))))) == count


@pytest.fixture(scope="module")
def certificate():
    return json.loads(symtruss.derive(edited(GRADED)).proof._proved.certificate)


@pytest.mark.proofs
@pytest.mark.parametrize(
    "power", ["g^i", "g^min(i,2*n-i)", "(-g)^min(i,2*n+1-i)", "r^min(i,2*n+1-i)", "g^min(i,2*n+1-i,40)"]
)
def test_the_certificate_proves_nothing_of_another_growth(certificate, power):
    assert objections(certificate | {"family": certificate["family"].replace(POWER, power)})[0] is not None


@pytest.mark.proofs
@pytest.mark.parametrize(
    ("factor", "is_one"),
    [
        ("6**n/(2**n*3**n)", True),
        ("(g**2)**n/g**(2*n)", True),
        ("(g**n - 1)/(g**n - 1)", True),
        ("(2**n - n)/(2**n - n)", True),
        ("(g**n - g**7)/(g**n - g**7)", False),  # each of these reads 0/0 at one count
        ("(2**n - 128)/(2**n - 128)", False),
        ("(2**n - n**2)/(2**n - n**2)", False),
        ("(n - 9)*g**n/((n - 9)*g**n)", False),
        ("(-g)**n/g**n", False),
    ],
)
def test_the_checker_knows_where_a_sum_of_powers_is_zero(certificate, factor, is_one):
    claim = {"formula": f"({certificate['formula']})*({factor})"}
    assert (objections(certificate | claim)[0] is None) == is_one


def test_a_power_that_is_no_factor_is_named_in_the_refusal():
    with pytest.raises(symtruss.NoClosedFormError, match="covered only as a factor"):
        symtruss.derive(edited(GRADED, (POWER, "(1+g^i)")))


GRADED_CHORD = (ROOT / "benchmarks/hard/graded-chord.toml").read_text(encoding="utf-8")


@pytest.mark.slow
def test_graded_sections_along_a_symbolic_slope():
    family = edited(GRADED_CHORD, ('"g"]', '"g", "b"]'), ('*a", "h"]', '*a", "h + b*i"]'))
    found, values = symtruss.derive(family), {"a": 2, "h": 3, "b": 1, "g": 2, "P": 1, "EF": 1, "n": 17}
    true = symtruss.solve(family, set=values).value
    assert float(found.formula.subs(values).doit()) == pytest.approx(float(true), rel=1e-12)


@pytest.mark.slow
def test_a_ratio_that_is_a_root_leaves_no_spurious_powers():
    family = edited(GRADED_CHORD)
    assert "μ" not in symtruss.derive(family, set={"g": "sqrt(2)"}).text()


def test_the_forces_under_a_growing_load_are_refused_with_the_cause():
    with pytest.raises(symtruss.NoClosedFormError, match="load grows geometrically"):
        symtruss.forces(edited(GRADED_CHORD, ('"-P"]', '"-P*g^i"]')))
