import csv
import json
import math

import pytest

import symtruss
from tests.masses import MACHINE, VALUES, with_masses

SETTINGS = [f"--set={name}={x}" for name, x in VALUES.items()]
LATTICE = with_masses("multiple-lattice", '[{ node = "L[i]", for = "i = 0..n-1" }]')
ONE_PANEL_EACH_SIDE = math.sqrt(4 / 27)  # pratt at n = 1, where δ = (a³ + c³ + h³)/(2h² EF)


def test_a_table_has_a_row_for_each_mode(cli):
    code, out, _ = cli("table", "pratt", "--spectrum", "--over", "n=1..3", *SETTINGS)
    header, *rows = csv.reader(out.splitlines())
    assert (code, header) == (0, ["n", "mode", "frequency"])
    assert [(int(n), int(mode)) for n, mode, _ in rows] == [(n, k) for n in (1, 2, 3) for k in range(1, 2 * n)]
    assert float(rows[0][2]) == pytest.approx(ONE_PANEL_EACH_SIDE)


def test_a_mechanism_and_a_held_mass_are_named():
    with pytest.warns(UserWarning, match="^At n") as notes:
        found = symtruss.spectra(LATTICE, "n=2..4", set=VALUES)
    assert [each and len(each) for each in found.values()] == [1, None, 3]
    assert [str(note.message) for note in notes] == [
        "At n = 2, 4: A mass that cannot move has no mode: L[0] along [0, 1].",
        "At n = 3: A mechanism has no spectrum.",
    ]


def test_a_range_of_mechanisms_is_an_error():
    with pytest.raises(symtruss.MechanismError, match="no spectrum"):
        symtruss.spectra(LATTICE, "n=3,6", set=VALUES)


def test_a_spectrum_over_a_symbol_follows_it():
    found = symtruss.spectra("pratt", ("mu", [1, 4]), set={"n": 2, "a": 3, "h": 4, "EF": 1})
    assert found[4] == pytest.approx([x / 2 for x in found[1]])


def test_a_spectrum_over_a_position_is_symmetric():
    moving = ("symbols =", 'positions = { k = "1..2*n-1" }\nsymbols =')
    family = with_masses("pratt", MACHINE.replace("U[n]", "U[k]"), "[0, 1]", moving)
    found = symtruss.spectra(family, "k", set=VALUES | {"n": 2, "M": 3})
    assert found[1] == pytest.approx(found[3])
    assert found[2][0] < found[1][0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table pratt --spectrum --over n=1..3", "needs values for EF, a, h, mu"),
        ("table pratt --spectrum --over n=1..3 --result deflection", "needs a frequency result"),
        ("table pratt --spectrum --over n=0..3", "below its least value"),
        ("table pratt --spectrum --over n=1..600", "1,199 masses"),
        ("solve pratt --spectrum --result dunkerley --set n=600", "limit of 1,000"),
        ("plot fan --spectrum --over n=1..3 -o x.svg", "needs a frequency result"),
        ("plot pratt --spectrum --over n=1..3 --curves h=1,2 -o x.svg", "no other curves"),
        ("draw pratt --set n=2 --mode 4 -o x.svg", "has the modes 1..3"),
        ("draw pratt --set n=2 --mode 0 -o x.svg", "has the modes 1..3"),
        ("draw pratt --set n=2 --mode 1 --forces -o x.svg", "drawn alone"),
    ],
)
def test_bad_questions_name_their_cause(cli, line, message):
    code, _, error = cli(*line.split())
    assert code == 2
    assert message in error


def test_a_plot_marks_the_frequencies_that_do_not_change():
    dots, steady, *others = symtruss.plot("pratt", "n=1..9", set=VALUES, spectrum=True).json()["curves"]
    assert len(dots["ys"]) == 81
    assert steady["ys"] == pytest.approx([ONE_PANEL_EACH_SIDE] * 2)
    assert [each["label"].partition(":")[0] for each in others] == ["at every second n"] * 2


def test_a_plot_of_a_bound_shows_the_others_around_the_numeric_frequency():
    curves = symtruss.plot("pratt", "n=2..5", result="rayleigh", set=VALUES).json()["curves"]
    last = {each["label"]: each["ys"][-1] for each in curves}
    assert curves[0]["label"] == "Rayleigh"
    assert last["Dunkerley"] < last["second order"] < last["numeric"] < last["Rayleigh"]
    assert last["second order"] == pytest.approx(0.0458060323726)


def test_the_errors_are_those_of_an_independent_solver():
    curves = symtruss.plot("pratt", "n=2,5,20", set=VALUES, errors=True).json()["curves"]
    errors = {each["label"]: each["ys"] for each in curves}
    assert errors["Dunkerley"] == pytest.approx([-13.9, -9.6, -4.4], abs=0.05)
    assert errors["second order"] == pytest.approx([-1.6, -0.39, -0.12], abs=0.01)
    assert errors["Rayleigh"] == pytest.approx([0.16, 0.21, 0.09], abs=0.006)


@pytest.mark.parametrize("result", ["dunkerley", "second_order", "rayleigh", "simplified"])
def test_a_solve_sets_its_own_value_beside_the_numeric_one(result):
    solved = symtruss.solve(with_masses("pratt", MACHINE), result=result, set=VALUES | {"n": 3, "M": 7})
    (row,) = json.loads(json.dumps(solved.json()))["frequency"]["compared"]
    assert row[result.replace("_", "-")]["value"] == pytest.approx(float(solved.value), rel=1e-10)
    assert row["numeric"] == solved.spectrum()[0]


def test_a_formula_is_compared_at_several_counts():
    text = symtruss.derive("pratt", result="dunkerley", set={"a": 3, "h": 4}).text()
    assert "at EF = 1, mu = 1" in text
    assert "n = 5: numeric 0.0459848, Dunkerley 0.0415532 (-9.64%)" in text


def test_a_mode_has_the_shape_of_its_number():
    """The second mode of a symmetric girder has a node at midspan, and its halves swing against one another."""
    picture = symtruss.draw("pratt", set=VALUES | {"n": 2}, mode=2).json()
    first, middle, last = (y for _, y in picture["mode"]["swing"][1:4])
    assert picture["mode"]["frequency"] == pytest.approx(ONE_PANEL_EACH_SIDE)
    assert first > 0.1
    assert (middle, last) == (0, -first)


def test_a_mechanism_has_no_mode():
    with pytest.raises(symtruss.MechanismError, match="no modes"):
        symtruss.draw(LATTICE, set={"n": 3}, mode=1)


@pytest.mark.slow
def test_a_report_shows_the_mode_the_errors_and_the_spectra():
    page = symtruss.derive("vibrating-girder").html()
    assert [x for x in ("The first mode", "The errors against n", "All natural frequencies") if x not in page] == []
