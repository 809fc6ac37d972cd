import random

import pytest
import sympy

import symtruss
from benchmarks.random_girders import girder
from symtruss.readers.family_file import parse_family
from symtruss.statics import frequencies
from tests.helpers import same
from tests.masses import MACHINE, VALUES, text_with_masses, with_masses

PRATT = with_masses("pratt")


def value(family, result, **values):
    return symtruss.solve(family, result=result, set=VALUES | values).value


@pytest.mark.parametrize(("result", "expected"), [("second_order", 0.0458060323726), ("simplified", 0.0468485579284)])
def test_pratt_agrees_with_an_independent_solver(result, expected):
    assert float(value(PRATT, result, n=5)) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("seed", range(12))
def test_the_bounds_of_a_random_girder_enclose_its_spectrum(seed):
    draw = random.Random(seed)
    own = draw.choice(["", ', mass = "M"', ', mass = "mu*(i + 1)"'])
    masses = f'[{{ node = "L[i]", for = "i = 0..n" }}, {{ node = "U[i]", for = "i = 1..n by 2"{own} }}]'
    family = with_masses(girder(seed), masses, draw.choice(["[0, 1]", "[1, 2]", "[[1, 0], [0, 3]]"]))
    for n in range(draw.randint(4, 7), 12):
        try:
            solved = symtruss.solve(family, set=(values := VALUES | {"n": n, "M": 5, "mu": 2}))
            break
        except symtruss.MechanismError:
            continue
    else:
        pytest.skip("this girder never stands")
    first, second, upper = (float(value(family, x, **values)) for x in ("dunkerley", "second_order", "rayleigh"))
    spectrum = solved.spectrum()
    assert first <= second <= spectrum[0] <= upper
    assert sum(x**-2 for x in spectrum) == pytest.approx(first**-2, rel=1e-9)
    assert sum(x**-4 for x in spectrum) == pytest.approx(second**-4, rel=1e-9)


@pytest.mark.parametrize("result", ["second_order", "simplified"])
def test_the_size_of_a_batch_does_not_matter(result, monkeypatch):
    family = with_masses("three-support-girder", MACHINE, "[[1, 1], [-2, 2]]")
    whole = value(family, result, n=2, M=3)
    monkeypatch.setattr(frequencies, "BATCH", 3)
    assert value(family, result, n=2, M=3) == whole


@pytest.mark.parametrize("result", ["dunkerley", "second_order", "rayleigh", "simplified"])
def test_own_masses_that_are_all_equal_give_the_usual_value(result):
    own = with_masses("pratt", '[{ node = "L[i]", for = "i = 1..2*n-1", mass = "M" }]')
    found, usual = (symtruss.solve(x, result=result, set={"n": 2}).value for x in (own, PRATT))
    assert same(found, usual.subs("mu", sympy.Symbol("M")))


def test_one_sweep_takes_own_masses():
    family = with_masses("three-support-girder", '[{ node = "U[i]", for = "i = 0..2*n", mass = "mu + i*M" }]')
    solved = symtruss.solve(family, set=VALUES | {"n": 21, "M": 2})
    assert sum(x**-2 for x in solved.spectrum()) == pytest.approx(float(solved.value) ** -2, rel=1e-9)


def test_a_mass_on_a_support_does_not_count_in_the_estimate():
    held = with_masses("pratt", '[{ node = "L[i]", for = "i = 0..2*n" }]')
    assert value(held, "simplified", n=3) == value(PRATT, "simplified", n=3)


def test_the_common_mass_may_be_left_out_if_all_rules_have_their_own():
    text = text_with_masses("pratt", '[{ node = "L[n]", mass = "M" }]').replace('mass = "mu", ', "")
    one = with_masses("pratt", '[{ node = "L[n]" }]')
    assert value(parse_family(text, "test.toml"), "second_order", n=2, M=1) == value(one, "dunkerley", n=2)


def test_a_rule_without_any_mass_is_refused():
    with pytest.raises(symtruss.InputError, match="'mass' is missing, and masses, rule 1 has none"):
        parse_family(text_with_masses("pratt", MACHINE).replace('mass = "mu", ', ""), "test.toml")


@pytest.mark.parametrize(
    ("masses", "message"),
    [
        ('[{ node = "L[i]", for = "i = 1..n" }, { node = "L[1]", mass = "M" }]', r"L\[1\] is given two masses"),
        ('[{ node = "L[i]", for = "i = 1..n", mass = "mu*(2 - i)" }]', "at i = 2: mass must be positive"),
    ],
)
def test_unsound_masses_are_refused(masses, message):
    with pytest.raises(symtruss.InputError, match=message):
        value(with_masses("pratt", masses), "dunkerley", n=2)


def test_a_cached_term_is_not_taken_for_other_masses(tmp_path):
    search = symtruss.Search(cache=tmp_path)
    families = (with_masses("pratt", MACHINE.replace('"M"', mass)) for mass in ('"M"', '"2*M"'))
    light, heavy = (symtruss.derive(x, set={"n": 2}, search=search).formula for x in families)
    assert same(heavy, light.subs("M", 2 * sympy.Symbol("M")))


def test_a_python_family_maps_nodes_to_their_masses():
    def bar(truss, n):
        for i in range(3):
            truss.node(i, i, 0)
            truss.support(i, fix=["y"] if i else ["x", "y"])
        truss.bar(0, 1)
        truss.bar(1, 2)
        truss.result("own", frequency="second-order", along=(1, 0), masses={1: 3, 2: "M"})

    family = symtruss.family(bar, counts={"n": 1}, symbols="M", stiffness=1)
    assert symtruss.solve(family, set={"n": 1, "M": 2}).value ** -4 == 3 * 3 + 2 * 3 * 2 + 4 * 4
