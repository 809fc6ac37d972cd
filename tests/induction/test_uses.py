"""Limits, optima and tables, each against the formula itself or a known answer."""

import csv

import pytest
import sympy

import symtruss
from tests.helpers import EF, P, a, at, derived, h, n, same

L, q = sympy.symbols("L q")


def test_the_frames_relative_deflection_has_an_asymptote_for_each_parity():
    found = derived("lattice-frame", m=2).substitute({"a": "L/(2*n+2)", "P": "1/((2*n+3)*L)", "EF": 1})
    even, odd = found.limit()
    assert even.leading == odd.leading == h * n / (8 * L) and even.limit == sympy.oo
    for each, count in ((even, 10**8), (odd, 10**8 + 1)):
        assert at(each.condition, n=count) and abs(at(found.formula - each.curve, n=count, L=100, h=4).evalf(40)) < 1e-5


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
    assert best.at == a / sympy.sqrt(2) and same(best.value, 3 * sympy.sqrt(3) * P * a / EF)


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
    assert code == 0 and [k for k, row in rows.items() if row["exact"] == "mechanism"] == list(range(3, 100, 3))
    assert (
        int(rows[98]["exact"])
        == symtruss.solve("multiple-lattice", set={"n": 98, "a": 1, "h": 1, "P": 1, "EF": 1}).value
    )
