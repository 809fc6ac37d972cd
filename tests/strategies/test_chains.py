"""Structures whose redundants all act on one another, against direct solves and published formulas."""

import inspect
import math
from functools import cache

import pytest
import sympy

import symtruss
from benchmarks.random_chains import outcome
from benchmarks.random_forces import agrees_bar_by_bar
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.regions.horizon import horizon_of
from tests import chain_families as families
from tests.chain_families import CROSS_BRACED
from tests.helpers import at, derived, edited

CRANE = parse_family(families.CRANE, "crane.toml")
RUNWAY = {"b": 12, "h": 8, "EAw": 1, "EI": 8, "P": 1}
COMPLIANCE = """Delta = P*b^2*(A*B*k*(n - k)*(2*k*(n - k) + 1)/(n*s) + B*(36*B*G - A^2)*k*(n - k)/(n*s^2) - W)
W = B^2*(A + 6*G)^2*chebyshevu(k - 1, t)*chebyshevu(n - k - 1, t)/(s^2*(G - B)*chebyshevu(n - 1, t))
A = b/(h^2*EAw); B = b/(6*EI); G = 2*d^3/(b^2*h^2*EAw); s = A + 6*B; t = 1 + s/(2*(G - B))"""


@cache
def crane():
    return symtruss.derive(CRANE, proof=False)


def exported(found):
    exec(found.python(), namespace := {})
    return next(value for name, value in namespace.items() if name in ("deflection", "reaction", "moment"))


def equals_solves(found, family, places, values, load=None, result=None, set=None):
    function = exported(found)
    names = inspect.signature(function).parameters
    for place in places:
        true = symtruss.solve(family, load, result, (set or {}) | values | place)
        given = function(**{name: x for name, x in (values | place).items() if name in names})
        assert given == pytest.approx(float(true.value), rel=1e-12, abs=1e-12), place
    return True


@pytest.mark.slow
def test_the_compliance_of_the_crane_truss():
    assert float(at(crane().formula, n=7, k=3, **RUNWAY)) == pytest.approx(208.666383613158, rel=1e-14)
    places = [{"n": n, "k": k} for n, k in ((2, 1), (3, 2), (9, 1), (40, 17), (41, 40))]
    assert equals_solves(crane(), CRANE, places, RUNWAY)
    assert equals_solves(crane(), CRANE, places, RUNWAY | {"EI": 1})
    assert len(crane().json()["short"]) < 300
    assert crane().json()["roots"].keys() >= {"λ", "r"}


def test_where_the_root_vanishes_is_named_and_the_value_is_right():
    values = RUNWAY | {"b": 12, "h": 8, "EI": 1152, "EAw": 125}
    (meeting,) = map(sympy.sympify, crane().json()["meetings"])
    assert at(meeting, **values)
    assert not at(meeting, **RUNWAY)
    assert equals_solves(crane(), CRANE, [{"n": 6, "k": 1}, {"n": 6, "k": 3}], values)


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize(("family", "formula"), [("cross-braced", CROSS_BRACED), (CRANE, COMPLIANCE)])
def test_formulas_in_roots_and_in_chebyshev_polynomials_are_proved(family, formula):
    assert symtruss.check(family, formula).proof


def test_a_misprint_in_the_part_that_dies_away_is_found():
    checked = symtruss.check("cross-braced", CROSS_BRACED.replace("(2*n + 1)))", "(2*n + 2)))"))
    assert not checked.agrees
    assert checked.first_failure == {"n": 1}


def test_a_million_panels_neither_overflow_nor_lose_digits(cli):
    n, k = 10**6, 400_000
    bending = 12**3 * k**2 * (n - k) ** 2 / (3 * n * (8**2 + 8))
    assert exported(crane())(n=n, k=k, **RUNWAY) == pytest.approx(bending, rel=1e-9)
    values = [f"--set={name}={x}" for name, x in (("a", 3), ("h", 5), ("P", 1), ("EF", 1))]
    row = cli("table", "cross-braced", "--over", f"n={n}..{n}", *values)[1].splitlines()[1]
    assert float(row.split(",")[1]) == pytest.approx(5 * n**4 * 27 / (12 * 25), rel=1e-9)


def test_a_long_girder_bends_as_a_beam():
    (limit,) = derived("cross-braced").limit()
    assert limit.leading == sympy.sympify("5*P*a**3*n**4/(12*EF*h**2)")


@pytest.mark.parametrize("springs", [1, 1000], ids=["complex roots", "real roots"])
def test_a_beam_on_springs(springs):
    family = parse_family(families.ON_SPRINGS, "springs.toml")
    found = symtruss.derive(family, "end")
    places = [{"n": n} for n in (2, 3, 25)]
    assert equals_solves(found, family, places, {"L": 2, "q": 3, "EI": 5, "c": springs}, load="end")


def test_where_two_pairs_of_roots_meet_a_setting_gives_the_formula():
    family = parse_family(families.ON_SPRINGS, "springs.toml")
    meeting = {"c": "144*EI/L^3"}
    named = map(sympy.sympify, symtruss.derive(family, "end").json()["meetings"])
    assert any(at(each, c=144, EI=1, L=1) for each in named)
    found = symtruss.derive(family, "end", set=meeting)
    assert equals_solves(found, family, [{"n": 2}, {"n": 19}], {"L": 2, "q": 3, "EI": 5}, load="end", set=meeting)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "result", "values", "places"),
    [
        (families.MIDDLE_SUPPORT, "reaction", {"a": 3, "h": 4, "P": 1, "EF": 1}, [{"n": 1}, {"n": 17}]),
        (families.STEPPED_GIRDER, "deflection", {"a": 3, "h": 4, "P": 1, "EF": 1}, [{"n": 1}, {"n": 17}]),
        (families.STEPPED_BEAM, "reaction", {"L": 3, "q": 1, "EI": 2, "EJ": 7}, [{"n": 1, "m": 9}, {"n": 14, "m": 2}]),
    ],
    ids=["middle support", "stepped girder", "stepped beam"],
)
def test_runs_that_are_joined(text, result, values, places):
    family = parse_family(text, "joined.toml")
    assert equals_solves(symtruss.derive(family, result=result), family, places, values, result=result)


@pytest.mark.slow
def test_a_vierendeel_girder_whose_chords_stretch():
    family = edited("vierendeel", ('"EI"]', '"EI", "EA"]'), ('group = "chord",', 'group = "chord", stiffness = "EA",'))
    assert equals_solves(symtruss.derive(family), family, [{"n": 1}, {"n": 12}], {"a": 2, "P": 1, "EI": 3, "EA": 50})


def test_a_plain_result_of_a_chain_needs_no_solve_in_symbols():
    assert symtruss.derive(parse_family(families.MIDDLE_SUPPORT, "middle.toml")).formula == 0


def test_more_than_two_pairs_of_roots_are_refused_with_the_reason():
    with pytest.raises(symtruss.NoClosedFormError, match="4 pairs of roots"):
        symtruss.derive(parse_family(families.STACK, "stack.toml"))


@pytest.mark.parametrize(
    "name", ["continuous-beam", "cross-braced", pytest.param("crane-truss", marks=pytest.mark.slow)]
)
def test_the_laws_of_all_bars_equal_the_solves(name):
    data = symtruss.forces(name).json()
    assert all(agrees_bar_by_bar(data, name, {"n": n}, 2 * n + 2) for n in (2, 9))


@pytest.mark.slow
def test_random_chains_get_right_formulas():
    assert [outcome(seed, proof=False) for seed in (0, 1, 2)] == ["verified"] * 3


@pytest.mark.slow
def test_a_python_family_is_a_chain_too():
    L, q = sympy.symbols("L q")

    def beam(truss, n):
        for i in range(n + 1):
            truss.node(("S", i), i * L, 0)
            truss.support(("S", i), fix=["y"] if i else ["x", "y"])
        for i in range(n):
            truss.bar(("S", i), ("S", i + 1), bending="EI")
            truss.load("uniform", bar=[("S", i), ("S", i + 1)], distributed=(0, -q))
        truss.result("reaction", reaction=("S", 0), along=(0, 1))

    found = symtruss.derive(symtruss.family(beam, counts={"n": 2}, symbols="L q EI", stiffness="oo"))
    assert float(at(found.formula, n=5, L=1, q=1)) == pytest.approx(15 / 38)


def test_the_springs_come_as_formulas_when_no_count_is_set():
    data = {name: x for name, x in RUNWAY.items() if name != "P"}
    found, solved = symtruss.springs("crane-truss"), symtruss.springs("crane-truss", data | {"n": 5}).nodes["B[2]"]
    for name in ("compliance", "beam_stiffness", "spring"):
        assert math.isclose(at(getattr(found, name), n=5, k=2, **data), solved[name])
    assert found.node == "B[k]"
    assert not at(found.valid, n=5, k=5)


@pytest.mark.slow
@pytest.mark.proofs
def test_a_load_in_one_row_of_nodes_passes_a_result_in_another():
    family = parse_family(families.UNEVEN_SPANS, "spans")
    places = [{"n": 12, "k": k, "j": j} for k, j in ((1, 0), (5, 2), (5, 4), (5, 5), (5, 9), (12, 12))]
    found = symtruss.derive(family)
    assert equals_solves(found, family, places, {"a": 2, "P": 3, "EI": 5})
    assert found.proof.formula
    assert found.proof.mechanisms


@pytest.mark.slow
def test_a_boom_of_three_faces_is_written_in_ratios():
    found = symtruss.derive(family := parse_family(families.BOOM, "boom"))
    assert equals_solves(found, family, [{"n": 1}, {"n": 14}], {"a": 2, "h": 3, "P": 5, "EF": 7})
    assert {"κ", "η"} <= found.json()["roots"].keys()
    assert len(" ".join(found.text().partition("Valid")[0].split())) < 800


def test_the_faces_of_a_boom_give_its_law_no_period():
    assert horizon_of(pose(parse_family(families.BOOM, "boom"))).period == 1


VIADUCT = """
counts = { n = 1 }
symbols = ["a", "h", "P", "EI", "EJ"]
stiffness = "oo"
nodes = [{ id = "A[i, j]", at = ["i*a", "j*h"], for = "i = 0..n, j = 0..1" }]
bars = [
  { ends = ["A[i - 1, 1]", "A[i, 1]"], bending = "EI", for = "i = 1..n" },
  { ends = ["A[i, 0]", "A[i, 1]"], bending = "EJ", for = "i = 0..n" },
]
supports = [{ node = "A[i, 0]", fix = ["x", "y", "rz"], for = "i = 0..n" }]
loads.braking = [{ node = "A[0, 1]", force = ["P", 0] }]
results.sway = { displacement = "A[0, 1]", along = [1, 0] }
"""


@pytest.mark.slow
@pytest.mark.proofs
def test_the_sway_that_all_piers_share_is_the_redundant_of_a_viaduct():
    found = symtruss.derive(parse_family(VIADUCT, "viaduct"))
    assert found.proof
    assert "Not for" not in found.text()
    assert len(found.text().partition("Valid")[0]) < 450
