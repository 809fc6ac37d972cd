"""Members whose stiffness varies, against quadrature, textbook answers and the stiffness method."""

import mpmath
import pytest
import sympy

import symtruss
from symtruss.algebra.inspection import enclose
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis
from symtruss.statics.results import measure
from tests.beams import CLAMP, PIN, ROLLER, beam, beam_text
from tests.frames import Frame
from tests.helpers import at, same

L, b, t, x, P, q, EI, EA, GA = sympy.symbols("L b t x P q EI EA GA")
TIP, SAG = 'node = "B", force = [0, "-P"]', 'displacement = "B", along = [0, -1]'
UNIFORM = 'group = "*", distributed = [0, "-q"]'
STIFFNESS_IN_X = """
symbols = ["x"]
stiffness = "oo"
nodes = [{ id = "A", at = [0, 0] }, { id = "B", at = [8, 0] }]
bars = [{ ends = ["A", "B"], bending = "1e5 + 25000*x", distance = "x" }]
supports = [{ node = "A", fix = ["x", "y", "rz"] }]
[loads]
tip = [{ node = "B", force = [0, -50] }]
[results]
v = { displacement = ["A", "B"], at = "x", along = [0, 1] }
"""


def varying(bending):
    return f'bending = "{bending}", distance = "s"'


def cantilever(bending, length=1):
    return beam([0, length], {"A": CLAMP}, [TIP], SAG, keys=varying(bending))


def test_a_distance_hides_the_symbol_that_places_the_result():
    solved = symtruss.solve(parse_family(STIFFNESS_IN_X, "test.toml"))
    assert same(at(solved.value, x=4), -(24 * sympy.log(2) - 14) / 125)
    assert float(at(solved.value, x=8)) == pytest.approx(-0.06040, abs=5e-6)
    assert "distance" not in solved.text()


@pytest.mark.parametrize(
    "bending",
    [
        "(2 - s)^3",
        "(1 + s)*(3 - s)^2",
        "1 + s^2",
        "(1 + 3*(2*s - 1)^2)^3",
        "5 - s^2",
        "(1 + s)/(2 + s^2)",
        "1/(1 - s)",
        "(1 + s/sqrt(2))^3",
        "1/(sqrt(3) + s)",
        "1 + pi*s",
        "2 + s + s^3",
        "(s^3 - 12*s^2 + 30*s + 3)^2",
        "(1.001 - s)^3",
    ],
)
def test_the_tip_deflection_is_that_of_quadrature(bending):
    stiffness = sympy.lambdify("s", sympy.sympify(bending, rational=True), "mpmath")
    expected = float(mpmath.quad(lambda s: (1 - s) ** 2 / stiffness(s), [0, 0.5, 0.9, 0.99, 1]))
    problem = pose(cantilever(bending), settings={"P": 1})
    assert float(symtruss.solve(cantilever(bending), set={"P": 1}).value) == pytest.approx(expected, rel=1e-11)
    structure = problem.build()
    assert NumericSolution(structure, {"EA": 1}).value(structure.result) == pytest.approx(expected, rel=1e-11)


def test_a_cantilever_of_double_depth_at_the_clamp_has_the_textbook_deflection():
    solved = symtruss.solve(cantilever("EI*(2 - s/L)^3", "L"))
    assert same(solved.value, P * L**3 * (sympy.log(2) - sympy.Rational(5, 8)) / EI)


def test_a_tapered_bar_stretches_by_a_logarithm():
    pull = 'node = "B", force = ["P", 0]'
    keys, result = 'stiffness = "EA*(1 + b*s/L)", distance = "s"', 'displacement = "B", along = [1, 0]'
    solved = symtruss.solve(beam([0, "L"], {"A": PIN, "B": ROLLER}, [pull], result, keys=keys))
    assert same(solved.value, P * L * sympy.log(1 + b) / (b * EA))


def test_a_tapered_bar_between_walls_shares_its_load_by_stiffness():
    along, keys = 'group = "*", distributed = ["q", 0]', 'stiffness = "EA*(1 + s/L)", distance = "s"'
    solved = symtruss.solve(beam([0, "L"], {"A": PIN, "B": PIN}, [along], 'reaction = "A", along = [-1, 0]', keys=keys))
    assert same(solved.value, q * L * (1 / sympy.log(2) - 1))


def test_a_propped_haunch_has_the_reaction_of_the_force_method():
    result = 'reaction = "B", along = [0, 1]'
    solved = symtruss.solve(beam([0, 1], {"A": CLAMP, "B": ROLLER}, [UNIFORM], result, keys=varying("(3 - 2*s)^3")))
    gap, own = (mpmath.quad(lambda s, k=k: (1 - s) ** k / (3 - 2 * s) ** 3, [0, 1]) for k in (3, 2))
    assert float(solved.value / q) == pytest.approx(float(gap / own / 2), rel=1e-13)


def test_a_taper_that_may_vanish_or_be_none_gets_conditions():
    valid = symtruss.solve(cantilever("EI*(1 - b*s)*(1 + (t - 1)*s)")).valid
    assert [bool(at(valid, b=b, t=t)) for b, t in sympy.S([(0.5, 2), (1, 2), (2, 2), (0.5, 1)])] == [1, 0, 0, 0]


def test_a_table_solves_the_row_at_which_the_formula_has_no_value():
    values = symtruss.derive(cantilever("1 + (t - 1)*s"), set={"P": 3}, proof=False).table("t", [1, 2])
    assert [sympy.expand(x) for x in values.values()] == [1, 12 * sympy.log(2) - sympy.Rational(15, 2)]


def test_a_shorthand_and_an_override_may_use_the_distance():
    text = beam_text([0, 1], {"A": CLAMP}, ['node = "B", force = [1, -1]'], "displacement = 'B', along = [3, -4]")
    text = text.replace('bending = "EI"', varying("H^3")).replace("[loads]", '[define]\nH = "2 - s"\n[loads]')
    value = symtruss.solve(parse_family(text, "test.toml"), stiffness={"bars": "H"}).value
    assert same(value, (3 * sympy.log(2) + 4 * (sympy.log(2) - sympy.Rational(5, 8))) / 5)


@pytest.mark.parametrize(
    ("bending", "message"),
    [
        ("1 - s", "vanishes or is negative"),
        ("s", "vanishes or is negative"),
        ("EI*(1 - 2*s)^2", "vanishes or is negative"),
        ("s^2 - s + 1/5", "vanishes or is negative"),
        ("s - 2", "vanishes or is negative"),
        ("1/(1 - 2*s)^2", "is infinite or negative"),
        ("sqrt(1 + s)", "cannot be integrated exactly: it must be a polynomial"),
        ("1 + abs(2*s - 1)", "cannot be integrated exactly: it must be a polynomial"),
        ("2 + sin(s)", "cannot be integrated exactly: it must be a polynomial"),
        ("3 + s + s^5", "irreducible factor of degree 5"),
        ("1 + b*s^3", "degree 3 with symbols"),
        ("1 + b*s + t*s^2", "depends on the symbols"),
        ("(1 + s)^21", "limit of 20"),
    ],
)
def test_a_stiffness_that_cannot_be_taken_is_named(bending, message):
    with pytest.raises(symtruss.InputError, match=f"the bending stiffness of A - B .*{message}"):
        symtruss.solve(cantilever(bending))


@pytest.mark.parametrize("distance", ['"2*s"', '"pi"', "3", '"i", for = "i = 1..1"'])
def test_a_distance_needs_a_name_of_its_own(distance):
    with pytest.raises(symtruss.InputError, match="distance"):
        beam([0, 1], {"A": CLAMP}, [TIP], SAG, keys=f"bending = 1, distance = {distance}")


def test_the_greatest_deflection_of_a_haunch_is_refused_by_name():
    result = 'extreme = "deflection", along = [0, 1]'
    with pytest.raises(symtruss.InputError, match="no exact form"):
        symtruss.solve(beam([0, 1], {"A": PIN, "B": ROLLER}, [UNIFORM], result, keys=varying("1 + s"))).text()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_haunched_frame_agrees_with_the_stiffness_method(seed):
    frame = Frame(seed).softened(seed).haunched(seed)
    inside = {"at": "11/7"}
    asked = [({"displacement": frame.ends(0), "along": (2, 1)} | inside, x) for x in (None, "axial", "shear")]
    asked += [({"rotation": frame.ends(1)[::-1]} | inside, part) for part in (None, "bending", "joints")]
    asked += [({"bending": frame.ends(2)} | inside, None), ({"force": frame.ends(0)}, None)]
    for keys, part in asked:
        structure = pose(frame.family(**keys), "dead + live", part=part).build()
        (exact,) = measure(Analysis(structure), structure.result)
        expected = NumericSolution(structure, {}).value(structure.result)
        assert float(enclose(exact, {}, 1000)) == pytest.approx(expected, rel=1e-9, abs=1e-11), (keys, part)


# From OpenSees 3.7: Timoshenko prisms with zero-length springs, extrapolated from 32 and 64 of them to a member.
OPENSEES = [
    [196.7135, -0.158125, -55.47314, 360.6162, -218.3528, -7.923377],
    [25.61964, 0.09027644, -2.596052, 21.71984, 7.152928, 0.9155239],
    [18.14741, 0.1426916, -4.862955, 26.5542, -10.33651, 2.034705],
]


@pytest.mark.parametrize("seed", range(len(OPENSEES)))
def test_a_soft_and_haunched_frame_moves_as_in_opensees(seed):
    frame = Frame(seed).softened(seed).haunched(seed)
    load = {"distance": "s", "distributed": ("s^2/9", "2 - s^3/20"), "axes": "projected"}
    frame.hinges, frame.loads = [], {"wind": [{"bar": ends} | load for ends in frame.members]}
    moved = symtruss.solve(frame.family()).displacements
    assert [float(x) for node in "BC" for x in moved[node].values()] == pytest.approx(OPENSEES[seed], rel=1e-5)
