"""Formulas with redundants keep their structure: lengths, named ratios, and roots in the denominator."""

import pytest
import sympy

import symtruss
from benchmarks.variations import printed_length
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.surd import divide, power
from symtruss.errors import MismatchError
from symtruss.notation import composition
from symtruss.notation.ratios import in_ratios
from symtruss.notation.spelling import spell
from symtruss.output.printers.text import readable
from symtruss.sequences.law import Law
from tests.helpers import ROOT, agrees_with_solves, derived, edited, same

CROSSED_ARMS = ROOT / "benchmarks/hard/crossed-arms.toml"
# Two redundants, and flexibilities of four kinds.
ON_SPRINGS = edited(
    "three-support-girder",
    ('"EF"]', '"EF", "EC", "K"]'),
    ('group = "top",', 'group = "top", stiffness = "EC",'),
    ('group = "bottom",', 'group = "bottom", stiffness = "EC",'),
    ('for = "i = 1..2" }]', 'for = "i = 1..2", stiffness = "K" }, { node = "U[0]", fix = ["x"] }]'),
)
n, a, c, h, EF, K = map(symbol, ["n", "a", "c", "h", "EF", "K"])


def law_of(form):
    return Law(("n",), (1,), {(0,): form})


@pytest.fixture(scope="module")
def on_springs():
    return symtruss.derive(ON_SPRINGS, proof=False)


def test_crossed_arms_take_a_line():
    assert printed_length(symtruss.derive(CROSSED_ARMS).text()) < 120


def test_that_line_is_right():
    assert agrees_with_solves(symtruss.derive(CROSSED_ARMS), CROSSED_ARMS, [1, 2, 7])


def test_a_force_has_no_length_on_both_sides_of_its_fraction():
    assert "2 ≤ i ≤ n  -P h/c\n" in symtruss.forces(CROSSED_ARMS).text()


def test_a_formula_with_two_redundants_names_its_ratios(on_springs):
    assert len(on_springs.json()["ratios"]) == 3


def test_the_formula_in_ratios_is_right(on_springs):
    assert agrees_with_solves(on_springs, ON_SPRINGS, [2, 5])


def test_the_short_form_and_its_names_give_the_formula(on_springs):
    data = on_springs.json()
    value = sympy.parse_expr(data["short"]).subs({name: x["formula"] for name, x in data["coefficients"].items()})
    assert same(value.subs(data["lengths"]), on_springs.formula, n=3)


def test_the_python_export_defines_the_ratios(on_springs):
    exec(on_springs.python(), exported := {})
    values = {"n": 3, "a": 3, "h": 4, "P": 1, "EF": 2, "EC": 5, "K": 7}
    assert exported["reaction"](**values) == pytest.approx(float(symtruss.solve(ON_SPRINGS, set=values).value))


def test_a_wrong_ratio_is_withheld(monkeypatch):
    def spoiled(laws, taken):
        found = in_ratios(laws, taken)
        return found._replace(definitions={name: 2 * x for name, x in found.definitions.items()})

    monkeypatch.setattr(composition, "in_ratios", spoiled)
    with pytest.raises(MismatchError):
        symtruss.derive(ON_SPRINGS, proof=False)


def test_ratios_that_occur_only_as_a_sum_share_one_name():
    web, chords = power(c, 3) + power(h, 3), power(a, 3)
    found = in_ratios([law_of(divide(n * chords * chords + web * web, chords * chords * n * n + web * chords))], set())
    assert list(found.definitions) == ["κ"]


@pytest.mark.parametrize(
    "form",
    [
        divide(n * K * a + EF, K * a + n * n * EF),
        divide(h * K * K + n * a * EF, K * K * a * a + n * K * a * EF + EF * EF),
    ],
)
def test_the_ratios_give_the_law_back(form):
    found = in_ratios([law_of(form)], set())
    assert substituted(found.laws[0].branches[0,], found.definitions) == form


def test_a_ratio_avoids_the_names_of_the_family():
    assert list(in_ratios([law_of(divide(n, K * a + n * EF))], {"kappa"}).definitions) == ["η"]


def test_a_determinate_formula_has_no_ratios():
    assert in_ratios([law_of(divide(n * a + c, h))], set()) is None


def test_a_short_formula_with_one_redundant_keeps_the_layout_of_papers():
    assert "(C1 a³ + C2 c³ + C3 h³)/(C4 a³ + 3(c³ + h³))" in derived("three-support-girder").text()


def test_numbers_leave_their_roots_in_the_denominator():
    assert printed_length(derived("two-hinged-arch", a=4, h=5, P=2, EF=3).text()) < 300


@pytest.mark.proofs
@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "settings"), [(CROSSED_ARMS, {}), (ON_SPRINGS, {}), ("two-hinged-arch", {"a": 4, "h": 5})]
)
def test_short_forms_are_proved(family, settings):
    assert symtruss.derive(family, set=settings).proof


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (power(power(c, 3) + power(h, 3), 2), "(c³ + h³)²"),
        (divide(32 * power(n, 3) - 8 * n * n - 18 * n - 9, 4 * n + 3), "(32n³ - 8n² - 18n - 9)/(4n + 3)"),
    ],
)
def test_brackets_are_written_plainly(value, text):
    assert readable(spell(value, ["n"])) == text
