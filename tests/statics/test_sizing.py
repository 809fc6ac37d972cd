import json

import pytest
import sympy

import symtruss
from tests.helpers import EF, TRIANGLE, P, a, edited_text, h, same
from tests.sizing import RESULTS, sized

c = sympy.sqrt(a**2 + h**2)
TIE, RAFTER = P * a / (2 * h), -P * c / (2 * h)


@pytest.mark.parametrize(
    ("result", "value"),
    [
        ("steel", 2 * a + 2 * c),
        ("volume", TIE * 2 * a - 2 * RAFTER * c),
        ("energy", (TIE**2 * 2 * a + 2 * RAFTER**2 * c) / (2 * EF)),
        ("pulled", 1),
        ("sized", sympy.Max(TIE, P) * 2 * a + 2 * sympy.Max(-RAFTER, P) * c),
        ("buckling", -RAFTER * c**2),
        ("strain", -RAFTER / EF),
    ],
)
def test_a_triangle_has_the_values_that_its_joints_give(result, value):
    family = sized(TRIANGLE)
    assert same(symtruss.solve(family, result=result).value, value)
    assert same(symtruss.derive(family, result=result).formula, value)  # which the stiffness method checks too


@pytest.mark.parametrize(
    ("n", "value", "bar"), [(1, 8, "L[0]"), (2, 24, "L[0]"), (5, 84.375, "U[4]"), (9, 273.375, "U[8]")]
)
def test_the_worst_bar_of_a_pratt_girder_is_a_post_at_first_and_then_the_top_chord(n, value, bar):
    found = symtruss.solve(sized("pratt"), result="buckling", set={"n": n, "a": 3, "h": 4, "P": 1}).json()
    assert float(sympy.S(found["value"])) == value
    assert found["bars"][0]["ends"][0] == bar
    assert found["bars"][0]["formula"] == found["value"]


def test_a_group_narrows_a_total_and_may_be_empty():
    family = sized(
        "cantilever",
        ("bars = [", 'bars = [{ group = "x", ends = ["L[1]", "U[2]"], if = "n > 2" },'),
        more='x = { total = "length/n", group = "x" }\n',
    )
    assert symtruss.solve(family, result="x", set={"n": 2}).value == 0
    assert same(symtruss.solve(family, result="x", set={"n": 3}).value, c / 3)


def test_a_rigid_member_has_no_strain():
    assert symtruss.solve(sized(TRIANGLE), result="strain", set={"EF": "oo"}).value == 0


def test_a_python_family_takes_text_or_sympy():
    def strut(truss):
        truss.node("A", 0, 0)
        truss.node("B", "a", 0)
        truss.bar("A", "B")
        truss.support("A", fix=["x", "y"])
        truss.support("B", fix=["y"])
        truss.load("push", "B", force=(-P, 0))
        truss.result("text", total="abs(force)*length")
        truss.result("sympy", greatest=sympy.Max(abs(sympy.Symbol("force")), P / 2) * a)

    family = symtruss.family(strut, counts={}, symbols="a P", stiffness=1)
    assert [symtruss.solve(family, result=name).value for name in ("text", "sympy")] == [P * a, P * a]


@pytest.mark.parametrize(
    ("line", "options", "message"),
    [
        ('{ total = "forse*length" }', [], "unknown symbol 'forse'; did you mean 'force'"),
        ('{ total = "length", group = "web" }', [], "unknown group 'web'"),
        ('{ greatest = "length", group = "web" }', [], "unknown group 'web'"),
        ('{ total = "floor(length)" }', [], "'floor' is not taken of a member's"),
        ('{ total = "2^length" }', [], "'^' is not taken of a member's"),
        ('{ total = "stiffness" }', ["--set=EF=oo"], "A - B, since it is rigid"),
        ('{ total = "1/(length - 2*a)" }', [], "A - B, since it divides by zero"),
        ('{ total = "sqrt(force)" }', [], "the member A - C: square root of the negative"),
        ('{ total = "length" }', ["--set=a=length"], "'length' is that of each member, but the family has a symbol"),
        ('{ total = "length", greatest = "length" }', [], "a result takes exactly one of"),
        ("{ total = [1] }", [], "'total'"),
    ],
)
def test_a_bad_expression_is_refused_with_its_cause(cli, tmp_path, line, options, message):
    (tmp_path / "t.toml").write_text(edited_text(TRIANGLE, ("[results]", f"[results]\nx = {line}")))
    code, _, errors = cli("solve", "t.toml", *options)
    assert code == 2
    assert message in errors


def test_a_symbol_called_length_bars_only_those_results():
    family = sized(TRIANGLE, ("symbols = [", 'symbols = ["length", '))
    assert symtruss.solve(family, result="sag").value
    with pytest.raises(symtruss.InputError, match="rename it"):
        symtruss.solve(family, result="volume")


def test_cached_terms_tell_two_expressions_apart(cli, tmp_path):
    (tmp_path / "t.toml").write_text(edited_text(TRIANGLE, ("[results]", RESULTS)))
    found = [
        cli("derive", "t.toml", f"--result={x}", "--cache=kept", "--format=json")[1] for x in ("steel", "volume") * 2
    ]
    assert len({json.loads(each)["formula"] for each in found}) == 2
