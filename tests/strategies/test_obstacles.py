"""Families that can have no formula are refused before the search, and those that look like them are not."""

import pytest

import symtruss
from symtruss.readers.question import pose
from symtruss.strategies.obstacles import after_a_failed_search, before_any_search, beyond_chains
from tests.helpers import ROOT, agrees_with_solves, edited

MASSES = 'mass = "P", along = [0, 1], masses = [{ node = "L[i]", for = "i = 1..2*n-1" }]'
RESULTS = f"""[results]
lower = {{ frequency = "dunkerley", {MASSES} }}
upper = {{ frequency = "rayleigh", {MASSES} }}
worst = {{ extreme = "compression" }}"""
BRACED = edited("cross-braced", ("[results]", RESULTS))


def hard(name, *replacements):
    return edited((ROOT / f"benchmarks/hard/{name}.toml").read_text(encoding="utf-8"), *replacements)


def refusal(family, **question):
    with pytest.raises(symtruss.NoClosedFormError) as caught:
        symtruss.derive(family, **question)
    return caught.value


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("double-layer-grid", {}),
        ("double-layer-grid", {"a": 1, "h": 1}),
        ("storeys", {}),
        ("storeys", {"a": 1, "h": 1, "EI": 1, "EJ": 1, "P": 1}),
    ],
)
def test_a_grid_is_refused_for_its_two_directions(name, settings):
    assert "redundant in two directions" in str(refusal(hard(name), set=settings))


def test_the_refusal_of_a_grid_says_which_count_to_set():
    assert "set m to a small number" in str(refusal(hard("storeys")))


def test_a_refusal_before_the_search_still_gives_the_first_term():
    term = refusal(hard("double-layer-grid")).partial.terms[1,]
    assert (term - symtruss.solve(hard("double-layer-grid"), set={"n": 1}).value).simplify() == 0


def test_the_forces_of_a_grid_are_refused_too():
    with pytest.raises(symtruss.NoClosedFormError, match="redundant in two directions"):
        symtruss.forces(hard("storeys"))


def test_a_result_of_a_grid_that_statics_gives_has_no_obstacle():
    family = hard(
        "double-layer-grid", ('displacement = "T[n, n]", along = [0, 0, -1]', 'reaction = "T[0, 0]", along = [1, 0, 0]')
    )
    assert before_any_search(pose(family)) is None


def test_a_frame_whose_load_bends_nothing_has_no_obstacle():
    family = hard(
        "storeys",
        ('"oo"', '"EJ"'),
        ('"N[i, 0]", force = ["P", 0], for = "i = 1..n"', '"N[n, j]", force = [0, "-P"], for = "j = 0..m"'),
        ("along = [1, 0]", "along = [0, -1]"),
    )
    assert (before_any_search(pose(family)), beyond_chains(pose(family))) == (None, None)


def test_a_grid_of_redundants_that_stay_apart_has_no_obstacle():
    family = hard(
        "storeys",
        (
            '"N[0, j]", fix = ["x", "y", "rz"], for = "j = 0..m"',
            '"N[i, j]", fix = ["x", "y", "rz"], for = "i = 0..n, j = 0..m"',
        ),
    )
    assert before_any_search(pose(family)) is None


@pytest.mark.parametrize("name", ["space-grid", "lattice-frame", "cross-braced", "bowstring", "fan", "tapered-tower"])
def test_catalogue_families_have_no_obstacle(name):
    assert before_any_search(pose(name)) is None


@pytest.mark.parametrize("settings", [{}, {"a": 3, "h": 2, "P": 1, "EF": 1}])
@pytest.mark.parametrize(
    ("result", "asked"), [("lower", "a frequency"), ("upper", "a frequency"), ("worst", "an extreme")]
)
def test_a_chain_is_refused_what_cannot_be_read_off_its_unknowns(result, asked, settings):
    assert f"but not {asked}" in str(refusal(BRACED, result=result, set=settings))


def test_that_refusal_waits_for_few_terms():
    assert len(refusal(BRACED, result="lower", set={"a": 3, "h": 2, "P": 1, "EF": 1}).partial.terms) <= 4


def test_an_extreme_of_a_chain_is_refused_with_rational_lengths_too():
    assert "but not an extreme" in beyond_chains(pose(BRACED, None, "worst", {"a": 3, "h": 4}))


def test_a_plain_root_is_named_as_the_cause_only_after_the_terms_have_failed():
    problem = pose(BRACED, None, "upper", {"a": 3, "h": 4})
    assert beyond_chains(problem) is None
    assert "but not a frequency" in after_a_failed_search(problem)


def test_a_chain_whose_redundants_stay_apart_keeps_its_frequency():
    question = {"result": "lower", "stiffness": {"post": "oo"}}
    assert agrees_with_solves(symtruss.derive(BRACED, **question), BRACED, [2, 9], **question)


def test_a_chain_that_moves_as_a_whole_keeps_its_frequency():
    masses = 'mass = "P", along = [0, 1], masses = [{ node = "S[i]", for = "i = 0..n" }]'
    family = hard("beam-on-springs", ('displacement = "S[0]", along = [0, -1]', f'frequency = "rayleigh", {masses}'))
    assert agrees_with_solves(symtruss.derive(family), family, [3, 8])


@pytest.mark.slow
@pytest.mark.parametrize("command", [symtruss.derive, symtruss.forces])
def test_a_tapered_chain_is_refused_for_its_unequal_cells(command):
    with pytest.raises(symtruss.NoClosedFormError, match="Make its cells equal"):
        command(edited("cross-braced", ('["i*a", "h"]', '["i*a", "h + i*a"]')))


def test_a_dome_is_refused_for_its_products():
    assert "products like n!" in str(refusal(hard("hexagonal-dome")))


def test_the_forces_of_a_dome_under_a_symmetric_load_have_no_obstacle():
    assert before_any_search(pose(hard("hexagonal-dome")).without_result()) is None


def test_sections_that_grow_geometrically_are_no_product():
    graded = edited("sloping-roof", ('{ group = "post",', '{ group = "post", stiffness = "EF*7^i",'))
    assert before_any_search(pose(graded)) is None


WALL = """
counts = { n = 1 }
symbols = ["a", "h", "P", "EF", "T"]
stiffness = "EF"
nodes = [{ id = "A[i, j]", at = ["i*a", "j*h"], for = "i = 0..n, j = 0..n" }]
bars = [
  { group = "all", ends = ["A[i - 1, j]", "A[i, j]"], for = "i = 1..n, j = 1..n - 1" },
  { group = "all", ends = ["A[j, i - 1]", "A[j, i]"], for = "i = 1..n, j = 1..n - 1" },
  { group = "all", ends = ["A[i - 1, s*n]", "A[i, s*n]"], stiffness = "EF/2", for = "i = 1..n, s = 0..1" },
  { group = "all", ends = ["A[s*n, i - 1]", "A[s*n, i]"], stiffness = "EF/2", for = "i = 1..n, s = 0..1" },
  { group = "all", ends = ["A[i - 1, j - s]", "A[i, j - 1 + s]"], for = "i = 1..n, j = 1..n, s = 0..1" },
]
supports = [{ node = "A[i, 0]", fix = ["y"], for = "i = 0..n" }, { node = "A[0, 0]", fix = ["x"] }]
results = { rise = { displacement = "A[n, n]", along = [0, 1] } }
[loads]
top = [{ node = "A[i - s, n]", force = [0, "-P"], for = "i = 1..n, s = 0..1" }]
heat = [{ group = "all", strain = "T" }]
"""


@pytest.mark.slow
def test_a_grid_in_uniform_stress_is_refused_before_its_solves_swell():
    assert "redundant in two directions" in before_any_search(pose(edited(WALL), "top"))


@pytest.mark.slow
def test_a_grid_that_is_heated_evenly_gets_its_formula():
    found = symtruss.derive(edited(WALL), "heat")
    assert str(found.formula) == "T*h*n"


@pytest.mark.slow
def test_the_second_order_bound_is_refused_where_the_lengths_multiply():
    family = edited("triangular-cantilever", ('frequency = "dunkerley"', 'frequency = "second-order"'))
    with pytest.raises(symtruss.NoClosedFormError, match="second-order bound is not summed"):
        symtruss.derive(family, result="dunkerley", set={"a": 3, "h": 4}, search=symtruss.Search(max_terms=10))
