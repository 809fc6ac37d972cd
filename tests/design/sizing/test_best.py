import json
import random
from itertools import product

import numpy as np
import pytest
import sympy
from flint import fmpq

import symtruss
from benchmarks.random_girders import girder
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests.helpers import MOVING, TRIANGLE, edited, same
from tests.sizing import sized

SPAN = {"a": "12/n", "P": "60/n", "EF": 10**5}
ON_SPAN = [f"--set={name}={value}" for name, value in SPAN.items()]
UNITS = {"a": 1, "P": 1, "EF": 1}
WHEELS = """
symbols = ["d", "x"]
stiffness = "oo"
nodes = [{ id = "S[i]", at = ["10*i", 0], for = "i = 0..1" }]
bars = [{ ends = ["S[0]", "S[1]"], bending = 1 }]
supports = [{ node = "S[0]", fix = ["x", "y"] }, { node = "S[1]", fix = ["y"] }]
[loads]
two = [{ bar = ["S[0]", "S[1]"], force = [0, -1], at = "x" }, { bar = ["S[0]", "S[1]"], force = [0, -2], at = "x+d" }]
one = [{ bar = ["S[0]", "S[1]"], force = [0, -1], at = "x" }]
[results]
under = { bending = ["S[0]", "S[1]"], at = "x+d" }
shear = { shear = ["S[0]", "S[1]"], at = 4 }
"""


def test_a_constraint_that_binds_gives_an_exact_design():
    best = symtruss.optimize("pratt", ["n=2..4", "h=1..5"], set=SPAN, subject_to=["h <= a/2", "chord <= 1000"])
    assert best.at == {"n": 2, "h": 3}
    assert same(best.value, symtruss.solve("pratt", set=SPAN | best.at).value)
    assert best.binding == ["h <= a/2"]


def test_two_dimensions_meet_at_two_constraints():
    settings = {"n": 4, "P": 10, "EF": 1000}
    best = symtruss.optimize("pratt", {"a": "1..4", "h": None}, set=settings, subject_to=["a*h >= 20", "chord <= 8"])
    assert best.at["h"] ** 2 == sympy.Rational(375, 2)  # the chord carries 75 a/h
    assert best.at["a"] * best.at["h"] == 20


def test_the_best_is_found_in_a_narrow_island_far_from_the_other_allowed_values():
    island = "(h - 2.00001)*(h - 2.00002)*(h - 9) >= 0"
    best = symtruss.optimize(edited(TRIANGLE), "h=0.1..50", set=UNITS, subject_to=island)
    assert best.at == {"h": sympy.Rational(200001, 100000)}


def test_an_optimum_without_a_closed_form_has_its_stated_digits():
    best = symtruss.optimize(
        edited(TRIANGLE), ["a=0.1..4", "h=0.1..9"], set={"P": 1, "EF": 1}, subject_to="a^3*h^2 + h^5 + a >= 7"
    )
    a, h = (float(best.at[name]) for name in "ah")
    assert a**3 * h**2 + h**5 + a == pytest.approx(7, rel=1e-9)
    assert float(best.value) == pytest.approx((a**3 + (a * a + h * h) ** 1.5) / (2 * h * h), rel=1e-9)
    assert best.digits == 10


def test_a_constraint_binds_a_count_without_being_tight():
    found = symtruss.optimize("pratt", "n=1..6", set=UNITS | {"h": 1}, subject_to=["chord >= 5", "n <= 6"]).json()
    assert found["at"] == "4"  # the chord carries (n² - 1)/2
    assert [(each["binds"], each["tight"]) for each in found["constraints"]] == [(True, False), (False, False)]


@pytest.mark.parametrize(("sign", "n"), [(">=", 3), (">", 4)])
def test_a_strict_inequality_leaves_out_equality(sign, n):
    assert symtruss.optimize("pratt", "n=1..6", set=UNITS | {"h": 1}, subject_to=f"chord {sign} 4").at == {"n": n}


def test_strict_inequalities_that_only_touch_leave_nothing():
    with pytest.raises(symtruss.InputError, match="nothing in the range satisfies"):
        symtruss.optimize(edited(TRIANGLE), "h=1..3", set=UNITS, subject_to=["h < 2", "h > 2"])


def test_the_search_keeps_to_where_the_structure_is_real():
    settings = {"a": 3, "h": "sqrt(d^2 - 9)", "P": 1}
    best = symtruss.optimize(sized(TRIANGLE), "d=1..30", None, "volume", settings)
    assert best.at["d"] ** 2 == 27  # the volume (2a² + h²)/h is least at h² = 2a²


def test_an_angle_without_a_range_is_acute():
    best = symtruss.optimize(sized(TRIANGLE), "t", None, "volume", {"a": 1, "h": "tan(t)", "P": 1})
    assert float(best.at["t"]) == pytest.approx(np.arctan(2**0.5), rel=1e-9)


@pytest.mark.slow
def test_sections_and_height_of_a_fully_stressed_girder():
    family = sized("pratt", more='weight = { total = "stiffness*length" }\n')
    groups = {"top": "A", "bottom": "A", "post": "B", "diagonal": "B"}
    ranges, settings = ["h=1..8", "A=1000..1000000", "B=1000..1000000"], {"n": 2, "a": 6, "P": 30}
    best = symtruss.optimize(family, ranges, None, "weight", settings, stiffness=groups, subject_to="strain <= 0.001")
    assert best.at == {"h": 8, "A": 360 * 1000 // 8, "B": 45 * 10 * 1000 // 8}  # M/h, and the shear times c/h


def test_mechanisms_are_left_out_and_named():
    best = symtruss.optimize("multiple-lattice", ["n=3..4", "h=1,2"], set=UNITS)
    assert best.at["n"] == 4
    assert "n = 3, h = 1; n = 3, h = 2: a mechanism" in best.text()


def test_positions_keep_to_their_ranges_at_each_count():
    best = symtruss.optimize(
        edited("pratt", *MOVING), ["n=1..3", "k"], "moving", "deflection", UNITS | {"h": 1}, maximum=True
    )
    assert best.at == {"n": 3, "k": 3}


def test_a_place_inside_a_member_runs_together_with_another_dimension():
    best = symtruss.optimize(edited(WHEELS), ["x", "d=1..3"], maximum=True)
    assert best.at == {"x": sympy.Rational(25, 6), "d": 1}  # midspan halves the way from the wheel to the resultant


@pytest.mark.slow
def test_the_worst_place_for_the_worst_bar_needs_no_constraint(cli, tmp_path):
    wheel = '[loads]\nwheel = [{ bar = ["L[0]", "L[2*n]"], force = [0, -1], at = "x" }]'
    (tmp_path / "t.toml").write_text(sized("pratt", ("symbols = [", 'symbols = ["x", '), ("[loads]", wheel)).text)
    output = cli(
        "optimize", "t.toml", "--result=buckling", *"--set=n=2 --set=a=4 --set=h=2 --over=x --maximum".split()
    )[1]
    assert "best x = 8\n  buckling = 32\n" in output  # the top chord carries L/(4h) = 2 over 4 m


def test_a_best_value_at_a_jump_is_said_to_be_only_approached():
    found = symtruss.optimize(edited(WHEELS), "x", "one", "shear", maximum=True, subject_to="x <= 9").json()
    assert (found["at"], found["value"], found["attained"]) == ("4", "3/5", False)


def test_a_frequency_is_made_greatest_under_a_limit_that_only_the_constraint_knows():
    settings = SPAN | {"n": 2, "mu": 1, "most": "2*half", "half": 2}
    best = symtruss.optimize("pratt", "h=1..25", None, "dunkerley", settings, subject_to="h <= most", maximum=True)
    direct = symtruss.solve("pratt", result="dunkerley", set=SPAN | {"n": 2, "mu": 1, "h": 4}).value
    assert float(best.value) == pytest.approx(float(direct), rel=1e-9)


def test_a_result_that_changes_its_sign_is_best_at_its_zero():
    family = edited(TRIANGLE, ('[0, "-P"]', '["P", "-P"]'), ("[results]", '[results]\nleft = { force = ["A", "C"] }'))
    best = symtruss.optimize(family, "h=0.3..3", set=UNITS, subject_to="h <= 2")
    assert (best.at, best.value) == ({"h": 1}, 0)


def test_a_structure_that_degenerates_is_not_called_best():
    family = edited(TRIANGLE, ('"h"] }]', '"h - 1"] }]'))
    with pytest.raises(symtruss.InputError, match="no best design.*h = 1,"):
        symtruss.optimize(family, "h=0.5..3", set=UNITS, subject_to="h <= 2", maximum=True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--subject-to=deflection <= 1e-9"], "nothing in the range satisfies the constraints: no design meets 'defl"),
        (["--subject-to=h <= 2", "--subject-to=h >= 3"], "not all of them at once"),
        (["--subject-to=deflection"], "'deflection' is no inequality"),
        (["--subject-to=h == 2"], "'h == 2' is no inequality"),
        (["--subject-to=h < 1 or h > 2"], "is no inequality"),
        (["--subject-to=deflexion <= 1"], "unknown name 'deflexion'; did you mean 'deflection'"),
        (["--subject-to=dunkerley >= 1"], "mu has no value"),
        (["--over=h=2..3"], "h is given two ranges"),
        (["--over=EF=2..3"], "EF has a value"),
        (["--over=mu=1..2", "-o", "map.svg"], "two names"),
    ],
)
def test_a_bad_search_is_refused_with_its_cause(cli, arguments, message):
    code, _, errors = cli("optimize", "pratt", *ON_SPAN, "--over=n=2..3", "--over=h=1..5", *arguments)
    assert code == 2
    assert message in errors


def test_with_one_name_the_json_keeps_the_keys_of_a_plain_optimum(cli):
    command = "optimize", "pratt", *ON_SPAN, "--set=n=2", "--over=h=1..5", "--format=json"
    plain, constrained = (json.loads(cli(*command, *more)[1]) for more in ([], ["--subject-to=h <= 6"]))
    keys = ["name", "at", "at_number", "at_edge", "chosen", "side", "other_cases", "vanishing", "equation"]
    assert [constrained[key] for key in keys] == [plain[key] for key in keys]
    assert constrained["value_number"] == pytest.approx(plain["value_number"])


def test_the_picture_allows_just_the_designs_that_meet_the_constraints():
    picture = symtruss.optimize("pratt", ["n=2..3", "h=1..5"], set=SPAN, subject_to="h <= a/2 + 0.01").picture()
    data = picture.json()
    assert data["allowed"] == [[h <= 6 / n + 0.01 for n in data["xs"]] for h in data["ys"]]
    assert "not allowed" in picture.tikz()
    assert picture.svg().startswith("<svg")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_no_point_of_a_fine_grid_beats_the_best_design_of_a_random_girder(seed):
    family = edited(
        girder(seed),
        (
            "[results]",
            '[results]\nweb = { force = ["L[0]", "U[0]"] }\ntip = { displacement = "U[1]", along = [1, -1] }',
        ),
    )
    settings, grid = {"a": "6/n", "P": 1, "EF": 1}, {}
    for n, step in product(range(3, 7), range(61)):
        try:
            structures = [pose(family, None, name, settings | {"n": n}).build() for name in ("tip", "web")]
            solution = NumericSolution(structures[0], {"h": fmpq(1, 2) + fmpq(step, 8)})
            grid[n, step] = [abs(float(solution.value(each.result))) for each in structures]
        except symtruss.MechanismError:
            continue
    if not grid:
        pytest.skip("every count is a mechanism")
    limit = round(float(np.quantile([web for _, web in grid.values()], random.Random(seed).random())) + 1e-4, 5)
    best = symtruss.optimize(family, ["n=3..6", "h=0.5..8"], None, "tip", settings, subject_to=f"abs(web) <= {limit}")
    there = settings | {"n": best.at["n"], "h": f"{float(best.at['h']):.11f}"}
    tip, web = (abs(float(symtruss.solve(family, result=name, set=there).value)) for name in ("tip", "web"))
    assert tip == pytest.approx(abs(float(best.value)), rel=1e-8, abs=1e-8)
    assert web <= limit * (1 + 1e-8)
    assert tip <= min(tip for tip, web in grid.values() if web <= limit) + 1e-8
