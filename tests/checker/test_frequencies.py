import json

import pytest
import sympy

import symtruss
from tests.certificates import certificate, objections
from tests.helpers import agrees_with_solves, same
from tests.masses import INNER, MACHINE, with_masses

pytestmark = pytest.mark.proofs
PRATT = (
    "(h^4*EF^2/(mu^2*(4*n^2 - 1)*((1536*n^6 + 1664*n^4 + 1004*n^2 + 521)/56700*a^6"
    " + (128*n^4 + 116*n^2 + 71)/1890*a^3*(c^3 + h^3) + (8*n^2 + 7)/180*(c^3 + h^3)^2)))^(1/4)"
)
PROPPED = ("supports = [", 'supports = [{ node = "L[n]", fix = ["y"] }, ')
SPRING = ('"L[2*n]", fix = ["y"]', '"L[2*n]", fix = ["y"], stiffness = "EF/M"')


@pytest.mark.slow
def test_the_second_order_bound_of_pratt_is_proved():
    found = symtruss.derive(with_masses("pratt"), result="second_order")
    assert found.proof
    assert same(found.formula, sympy.parse_expr(PRATT.replace("^", "**").replace("c", "sqrt(a**2 + h**2)")), n=17)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("result", "name", "masses", "along", "edits"),
    [
        ("second_order", "pratt", MACHINE, "[0, 1]", ()),
        ("second_order", "pratt", INNER, "[[1, 0], [0, 2]]", ()),
        ("second_order", "pratt", INNER, "[0, 1]", [SPRING]),
        ("second_order", "space-girder", INNER.replace("L[", "T["), "[0, 0, 1]", ()),
        ("second_order", "three-support-girder", INNER.replace("L[", "U["), "[0, 1]", ()),
        ("second_order", "two-hinged-arch", INNER.replace("L[", "U["), "[0, 1]", ()),
        ("second_order", "cantilever", '[{ node = "L[i]", for = "i = 1..n", mass = "mu*2^i" }]', "[0, 1]", ()),
        ("dunkerley", "pratt", MACHINE, "[0, 1]", ()),
        ("rayleigh", "pratt", MACHINE, "[0, 1]", ()),
        ("rayleigh", "cantilever", '[{ node = "L[i]", for = "i = 1..n", mass = "mu*i" }]', "[0, 1]", ()),
    ],
)
def test_bounds_are_proved(result, name, masses, along, edits):
    family = with_masses(name, masses, along, *edits)
    found = symtruss.derive(family, result=result)
    assert found.proof
    assert agrees_with_solves(found, family, [2, 7], result=result)


@pytest.mark.slow
@pytest.mark.parametrize(("formula", "is_right"), [(PRATT, True), (PRATT.replace("521", "522"), False)])
def test_a_typed_fourth_root_is_checked(formula, is_right):
    checked = symtruss.check(with_masses("pratt"), formula, result="second_order")
    assert bool(checked) == is_right
    assert bool(checked.proof) == is_right


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('mass = "M"', 'mass = "2*M"'),
        ('mass = "M"', 'mass = "-M"'),
        (', mass = "M"', ""),
        ('mass = "mu", ', ""),
        ('"i = 1..n" }, { node = "U', '"i = 1..n", mass = "mu*(1 + (i == 1000003))" }, { node = "U'),
        ('"U[n]", mass', '"L[n]", mass'),
        ('"second-order"', '"dunkerley"'),
        ('"second-order"', '"simplified"'),
    ],
)
def test_a_certificate_does_not_serve_other_masses(old, new):
    document = certificate("second-order")
    assert old in document["family"]
    assert objections(document | {"family": document["family"].replace(old, new)})[0] is not None


@pytest.mark.parametrize("pattern", ["-({})", "({})^2", "sqrt({})", "1/({})", "sqrt(-({})^2)", "(-1)^n*({})"])
def test_another_root_or_sign_is_rejected(pattern):
    document = certificate("second-order")
    assert objections(document | {"formula": pattern.format(document["formula"])})[0] is not None


@pytest.mark.slow
def test_a_bound_is_proved_though_the_signs_of_some_coefficients_are_not_evident():
    moving = ("symbols =", 'positions = { k = "1..2*n-1" }\nsymbols =')
    family = with_masses("pratt", MACHINE.replace("U[n]", "U[k]"), "[0, 1]", moving)
    assert symtruss.derive(family, result="dunkerley").proof


@pytest.mark.slow
def test_the_relief_by_a_redundant_is_not_left_out():
    """The formula of a cantilever must not pass for one with a prop."""
    held = with_masses("cantilever", '[{ node = "U[i]", for = "i = 1..n" }]', "[0, 1]", PROPPED)
    document = json.loads(symtruss.derive(held, result="second_order").proof._proved.certificate)
    free = with_masses("cantilever", '[{ node = "U[i]", for = "i = 1..n" }]')
    formula = json.loads(symtruss.derive(free, result="second_order").proof._proved.certificate)["formula"]
    assert objections(document) == (None, None)
    assert objections(document | {"formula": formula})[0] is not None


@pytest.mark.slow
def test_masses_that_alternate_along_a_sloping_chord_give_a_root_in_each_case():
    family = with_masses("triangular-cantilever", '[{ node = "L[i]", for = "i = 0..n-1", mass = "mu*(1 + i % 2)" }]')
    assert agrees_with_solves(symtruss.derive(family, proof=False), family, [4, 7])
