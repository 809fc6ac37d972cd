"""Limits, optima and tables, each against the formula itself or a known answer."""

import csv
import json
from pathlib import Path

import pytest
import sympy

import symtruss
from symtruss.design import asymptotics
from symtruss.sampling import readings
from tests.helpers import EF, TRIANGLE, P, a, at, awkward, derived, edited, edited_text, h, n, same

L, q = sympy.symbols("L q")


@pytest.mark.slow
def test_the_frames_relative_deflection_has_an_asymptote_for_each_parity():
    found = derived("lattice-frame", m=2).substitute({"a": "L/(2*n+2)", "P": "1/((2*n+3)*L)", "EF": 1})
    even, odd = found.limit()
    assert even.leading == odd.leading == h * n / (8 * L)
    assert even.limit == sympy.oo
    for each, count in ((even, 10**8), (odd, 10**8 + 1)):
        assert at(each.condition, n=count)
        assert abs(at(found.formula - each.curve, n=count, L=100, h=4).evalf(40)) < 1e-5


def test_the_end_reaction_of_an_endless_beam():
    (found,) = derived("continuous-beam").limit()
    assert same(found.limit, q * L * (3 + sympy.sqrt(3)) / 12)


@pytest.mark.parametrize(
    ("name", "result"),
    [("vierendeel", None), ("pratt", "dunkerley"), ("three-support-girder", None), ("triangular-roof", None)],
)
def test_the_leading_term_leads(name, result):
    found = derived(name, None, result)
    ones = dict.fromkeys((x.name for x in found.formula.free_symbols - {n}), 1)
    (each,) = found.limit()
    assert float(at(found.formula / each.leading, n=400, **ones).evalf(30)) == pytest.approx(1, rel=0.02)


def test_the_best_web_of_a_warren_girder_has_diagonals_at_54_7_degrees():
    best = symtruss.derive("warren", set={"n": 4}, stiffness={"top": "oo", "bottom": "oo"}).optimize("h")
    assert best.at == a / sympy.sqrt(2)
    assert same(best.value, 3 * sympy.sqrt(3) * P * a / EF)


@pytest.mark.parametrize(("result", "sense"), [("deflection", 1), ("dunkerley", -1)])
def test_a_best_height_beats_its_neighbours(result, sense):
    found = derived("pratt", None, result, n=3, a=2, P=1, EF=1, mu=1)
    best = found.optimize("h", maximum=sense < 0)
    assert all(
        sense * (at(found.formula, h=float(best.at) * k) - float(best.value)) > 0 for k in (0.2, 0.999, 1.001, 5)
    )


def test_no_best_value_is_said_plainly():
    with pytest.raises(symtruss.InputError, match="keeps improving as a shrinks"):
        derived("pratt", n=3).optimize("a")


def test_the_best_count_is_the_least_of_the_table():
    found = derived("warren", a="30/n", h=2, P="1/n", EF=1)
    table = found.table("n", range(2, 41))
    assert found.optimize("n", range(2, 41)).at == min(table, key=lambda count: float(table[count])) not in (2, 40)


def test_a_table_marks_mechanisms(cli):
    code, output, _ = cli(
        "table", "multiple-lattice", "--over", "n=2..100", *(f"--set={x}=1" for x in ("a", "h", "P", "EF"))
    )
    rows = {int(row["n"]): row for row in csv.DictReader(output.splitlines())}
    assert code == 0
    assert [k for k, row in rows.items() if row["exact"] == "mechanism"] == list(range(3, 100, 3))
    assert (
        int(rows[98]["exact"])
        == symtruss.solve("multiple-lattice", set={"n": 98, "a": 1, "h": 1, "P": 1, "EF": 1}).value
    )


def test_a_limit_covers_the_counts_before_the_formula_starts(cli):
    found = json.loads(cli("limit", awkward("bridge-load-at-k"), "--result=hanger", "--format=json")[1])
    for k, expected in ((1, "P"), (2, "0"), (9, "0")):
        assert [x["limit"] for x in found["classes"] if at(sympy.parse_expr(x["condition"]), k=k)] == [expected]
        assert at(sympy.parse_expr(found["valid"]), j=3, k=k)


def test_a_limit_where_the_leading_term_vanishes():
    family = edited("portal-frame", ('m+1]", force = [0, "-P"]', 'm+1]", force = [0, "-P*(m - 7)"]'))
    classes = symtruss.derive(family).limit("n")
    assert [[at(x.limit, m=k, a=1, h=1, P=1, EF=1) for x in classes if at(x.condition, m=k)] for k in (6, 7, 8)] == [
        [-sympy.oo],
        [0],
        [sympy.oo],
    ]


def test_a_wrong_asymptote_is_withheld(monkeypatch):
    true = asymptotics._behaviour
    monkeypatch.setattr(asymptotics, "_behaviour", lambda *arguments: tuple(2 * x for x in true(*arguments)))
    with pytest.raises(symtruss.MismatchError, match="asymptote"):
        derived("pratt").limit()


def test_an_asymptote_that_cannot_be_checked_is_withheld(monkeypatch):
    monkeypatch.setattr(asymptotics, "trial_values", lambda problem: [])
    with pytest.raises(symtruss.InputError, match="withheld"):
        derived("pratt").limit()


def test_a_symbolic_optimum_comes_with_its_condition(cli):
    found = json.loads(cli("optimize", awkward("overhang"), "--over=h", "--stiffness=diag=oo", "--format=json")[1])
    best, valid, zero = (sympy.parse_expr(x) for x in (found["at"], found["valid"], found["vanishing"]["at"]))
    assert found["chosen"] == "exactly"
    assert not at(valid, n=10, m=2)
    assert at(valid, n=3, m=2)
    assert same(at(zero, n=10, m=2), sympy.cbrt(876) * a / 3)
    for counts, expected in (({"n": 3, "m": 2}, best), ({"n": 10, "m": 2}, zero)):
        fixed = symtruss.derive(awkward("overhang"), set=counts, stiffness={"diag": "oo"}).optimize("h")
        assert same(fixed.at, at(expected, **counts))
    assert fixed.value == 0


@pytest.mark.slow
def test_an_optimum_that_is_not_decided_says_how_it_was_chosen():
    found = symtruss.derive(
        edited(
            TRIANGLE, ('"h"]', '"h + b"]'), ('"EF"]', '"EF", "b"]'), ('"A", "B"] }', '"A", "B"], stiffness = "oo" }')
        ),
        set={"b": "a/(2 + k)"},
    )
    assert found.optimize("h").chosen == "at trial values"


WEB = {"set": {"n": 4, "a": 1, "P": 1, "EF": 1}, "stiffness": {"top": "oo", "bottom": "oo"}}


@pytest.mark.parametrize(
    ("among", "best", "at_edge", "chosen"),
    [
        ("0.5..20", sympy.sqrt(2) / 2, False, "exactly"),
        ("1..20", 1, True, "exactly"),
        ("0.1..0.5", sympy.S.Half, True, "exactly"),
        ("0.25..20 by 0.25", sympy.Rational(3, 4), False, "among the given values"),
        ([2, 1, 3], 1, True, "among the given values"),
    ],
)
def test_the_best_value_in_a_range(among, best, at_edge, chosen):
    found = symtruss.derive("warren", **WEB)
    optimum = found.optimize(sympy.Symbol("h"), among)
    assert (optimum.at, optimum.at_edge, optimum.chosen) == (best, at_edge, chosen)
    assert same(optimum.value, at(found.formula, h=best))


def test_the_best_angle_may_be_a_right_or_obtuse_one():
    found = symtruss.derive(
        edited(TRIANGLE, ('[0, "-P"]', '["P*cos(t)", "-P*sin(t)"]'), ('"EF"]', '"EF", "t"]')), set={"a": 3, "h": 4}
    )
    for maximum in (False, True):
        best = found.optimize("t", "2..6", maximum=maximum)
        sizes = [abs(at(found.formula, t=2 + k / 50, P=1, EF=1)) for k in range(201)]
        reached = abs(at(best.value, P=1, EF=1).evalf())
        assert 2 <= best.at <= 6
        assert reached >= max(sizes) - 1e-12 if maximum else reached <= min(sizes) + 1e-12


def test_no_optimum_at_a_mechanism():
    found = symtruss.derive(awkward("inclined-roller"), set={"n": 3, "m": 2, "a": 1})
    with pytest.raises(symtruss.InputError, match="towards h = 1.5"):
        found.optimize("h", "1..3", maximum=True)


def test_a_node_that_is_moved_past_its_neighbour(cli):
    code, output, errors = cli("table", awkward("moving-node"), "--over", "x=2,10,12,25")
    assert code == 0
    assert "(-24/125)" in output
    assert "zero length" in output.splitlines()[2]
    assert "x = 12, 25: Members" in errors
    assert "overlap" in errors
    output = cli("solve", awkward("moving-node"), "--brief")[1]
    assert "zero length" in output
    assert "mechanism" not in output
    assert "overlap" in cli("solve", awkward("moving-node"), "--set=x=12", "--brief")[1]
    with pytest.warns(UserWarning, match="overlap"):
        symtruss.derive(awkward("moving-node")).table("x", [12])


def test_a_table_over_a_symbol_that_decides_a_switch(cli):
    values = [f"--set={x}" for x in ("n=2", "a=2", "h=2", "alpha=pi/4", "P=1")]
    output = cli("table", awkward("ramp"), "--result=r", "--over", "H=1,3,9", *values)[1]
    assert [line.split(",")[2] for line in output.splitlines()[1:]] == ["0", "3/4", "3/2"]


def test_a_table_goes_on_where_there_is_no_formula(cli):
    family = edited_text("cantilever", ('i = 1..n" }]\n\n[results]', 'i = 1..n", if = "sqrt(n) < 9" }]\n\n[results]'))
    Path("t.toml").write_text(family)
    output = cli("table", "t.toml", "--load=lower", "--result=anchor", "--over", "n=80,81")[1]
    assert [line.split(",")[2] for line in output.splitlines()[1:]] == ["3240*P*a/h", "0"]


def test_a_plot_draws_no_line_across_a_mechanism():
    picture = symtruss.plot(awkward("inclined-roller"), "h=1,1.4,2", set={"n": 3, "m": 2, "a": 1})
    assert "(1.5,nan) (2," in picture.tikz()
    assert "mechanism" in picture.notes[0]


@pytest.mark.parametrize(
    "line",
    [
        "table cross-braced --over n=1..4",
        "table pratt --set n=2 --over h=1,2",
        "plot pratt --over n=1..3 -o p.tikz",
        "optimize warren --set a=1 --set h=1 --over n=2..4",
        "check cantilever --formula P",
        "limit cantilever",
        "equivalent-beam cantilever",
    ],
)
def test_every_command_keeps_its_terms_and_its_time_limit(cli, line, monkeypatch):
    first = cli(*line.split(), "--cache=terms")
    assert first[0] in (0, 1)
    assert any(Path("terms").iterdir())
    monkeypatch.delattr(readings, "measure")
    assert cli(*line.split(), "--cache=terms") == first
    code, _, errors = cli(*line.split(), "--cache=terms", "--time-limit=1e-9")
    assert code in (2, 4)
    assert "--time-limit" in errors
