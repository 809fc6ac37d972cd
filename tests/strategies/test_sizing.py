from itertools import product

import pytest
import sympy
from flint import fmpq

import symtruss
from benchmarks.random_girders import girder
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests.helpers import P, a, at, h, n, same
from tests.sizing import DECK, lift, pratt_under, sized

PROPORTIONS = [{"a": 3, "h": 4, "P": 2, "Q": 9, "EF": 7}, {"a": 5, "h": 1, "P": 3, "Q": 1, "EF": 2}]


def require_stiffness_method(found, family, result, places, settings=None):
    problem = pose(family, None, result, settings)
    for place, numbers in ((x, y) for x in places for y in PROPORTIONS):
        values = dict.fromkeys(problem.symbols, 2) | numbers
        structure = problem.build(place)
        expected = NumericSolution(structure, {x: fmpq(y) for x, y in values.items()}, True).value(structure.result)
        assert at(found.valid, **problem.named(place))
        assert float(at(found.formula, **problem.named(place), **values)) == pytest.approx(float(expected), rel=1e-9)


@pytest.fixture(scope="module")
def volume():
    return symtruss.derive(sized("pratt"), result="volume", proof=False)


def test_the_volume_of_a_pratt_girder(volume):
    assert same(volume.formula, P * (n * (4 * n**2 - 1) * a**2 / 3 + n**2 * (a**2 + 2 * h**2)) / h)


def test_the_height_of_least_volume(volume):
    assert same(volume.optimize("h").at ** 2, a**2 * (n + 1) * (4 * n - 1) / (6 * n))


def test_the_best_height_for_the_worst_bar_is_where_two_bars_are_equally_bad():
    found = symtruss.derive(sized("pratt"), result="buckling", set={"n": 1, "a": 3, "P": 1})
    assert found.optimize("h").at == 3  # the post has h²/2, and the top chord 27/(2h)


def test_the_formula_says_that_the_worst_bar_changes():
    found = symtruss.derive(sized("pratt"), result="buckling", set={"a": 3, "h": 4, "P": 1})
    assert [at(found.formula, n=x) for x in (1, 2, 5, 9)] == [8, 24, sympy.Rational(675, 8), sympy.Rational(2187, 8)]
    ends = {tuple(each["ends"]) for each in found.json()["bars"]}
    assert ends == {("L[0]", "U[0]"), ("L[2*n]", "U[2*n]"), ("U[n-1]", "U[n]"), ("U[n]", "U[n+1]")}


@pytest.mark.slow
def test_a_force_that_turns_its_sign_past_all_fitted_counts_stays_an_absolute_value():
    family = pratt_under(DECK, lift("300*P"))
    found = symtruss.derive(family, result="volume")
    assert found.formula.has(sympy.Sum)
    require_stiffness_method(found, family, "volume", [(3,), (170,)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rules", "result"),
    [
        *(((DECK, lift("2*n*P/3")), result) for result in ("volume", "buckling", "strain", "pulled", "sized")),
        *(((DECK.replace("2*n-1", "n"),), result) for result in ("volume", "buckling", "pulled")),
        *(((lift("Q - P"),), result) for result in ("volume", "buckling", "strain")),
        ((DECK, lift("Q")), "volume"),
        ((DECK, lift("-P").replace("L[n]", "L[1]")), "buckling"),
        ((DECK, lift("-Q")), "buckling"),
    ],
)
def test_signs_that_turn_within_a_run_or_with_the_proportions(rules, result):
    family = pratt_under(*rules)
    require_stiffness_method(
        symtruss.derive(family, result=result), family, result, [(x,) for x in (2, 3, 24, 25, 26, 27)]
    )


@pytest.mark.slow
@pytest.mark.parametrize("rules", [[], [DECK]])
def test_a_total_in_the_position_of_its_load(rules):
    family = pratt_under('{ node = "L[k]", force = [0, "-3*P"] }', *rules)
    places = [(count, k) for count in (2, 19) for k in (1, count - 1, count, 2 * count - 1)]
    require_stiffness_method(symtruss.derive(family, result="volume"), family, "volume", places)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "result", "settings"),
    [
        ("bowstring", "buckling", None),
        ("bowstring", "steel", None),
        ("fan", "volume", None),
        ("three-support-girder", "volume", None),
        ("cross-braced", "steel", None),
        ("pratt", "strain", {"a": "L/(2*n)"}),
        ("pratt", "volume", {"a": "L/(2*n)"}),
    ],
)
def test_curved_chords_redundants_and_settings(name, result, settings):
    family = sized(name)
    found = symtruss.derive(family, result=result, set=settings)
    require_stiffness_method(found, family, result, [(2,), (23,)], settings)


@pytest.mark.slow
@pytest.mark.parametrize("term", ["abs(force*length - 3*P)", "sqrt(abs(force))"])
def test_kinks_among_roots(term):
    family = sized("pratt", more=f'own = {{ total = "{term}" }}\n')
    found = symtruss.derive(family, result="own", set={"a": 1, "h": 1})
    require_stiffness_method(found, family, "own", [(1,), (17,)], {"a": 1, "h": 1})


@pytest.mark.slow
def test_a_switch_in_the_expression_moves_the_start_of_the_formula():
    found = symtruss.derive(sized("cantilever", more='late = { total = "min(n, 40)", group = "top" }\n'), result="late")
    assert (found.formula, found.valid) == (40 * n, n >= 40)


def test_a_peak_at_a_place_without_a_formula_is_refused():
    with pytest.raises(symtruss.NoClosedFormError, match="moves with the proportions"):
        symtruss.derive(pratt_under(DECK, lift("Q")), result="buckling")


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "result"), [*product([2, 6], ["volume", "buckling"]), (5, "volume"), (9, "volume")])
def test_random_girders_agree_with_the_stiffness_method(seed, result):
    family = sized(girder(seed))
    found = symtruss.derive(family, result=result)
    require_stiffness_method(found, family, result, [(x,) for x in range(40, 44) if at(found.valid, n=x)])


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize("result", ["volume", "buckling"])
def test_tables_plots_and_reports(tmp_path, result):
    family, numbers = sized("pratt"), {"a": 3, "h": 4, "P": 1}
    found = symtruss.derive(family, result=result, set=numbers)
    rows = found.table("n", [5, 90])
    assert rows == {x: symtruss.solve(family, result=result, set=numbers | {"n": x}).value for x in (5, 90)}
    assert symtruss.plot(family, "n=5..6", result=result, set=numbers).json()["curves"][0]["ys"][0] == float(rows[5])
    assert ("adds up the expression" in found.html()) == (result == "volume")
