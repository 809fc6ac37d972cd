import random
import re

import pytest
import sympy
from flint import fmpq

import symtruss
from benchmarks.random_girders import girder
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests.helpers import P, a, edited, edited_text, h, n, same

i = sympy.Symbol("i")
VALUES = {"a": fmpq(3), "h": fmpq(2), "P": fmpq(5), "Q": fmpq(7), "EF": fmpq(11), "mu": 1, "EI": fmpq(13), "f": fmpq(3)}
WHEEL = '{ node = "L[k]", force = [0, "-P"] }'


def rolling(source, load, positions='k = "1..2*n-1"'):
    text = edited_text(source, ("symbols = [", f'positions = {{ {positions} }}\nsymbols = ["Q", '))
    return edited(text, ("[loads]", f"[loads]\nrolling = [{load}]"))


def require_brute_force(found, family, counts, settings=None, values=VALUES):
    """Compares each bar with the stiffness method at every position."""
    problem = pose(family, "rolling", None, settings).without_result()
    numbers = {sympy.Symbol(name): sympy.Rational(str(x)) for name, x in values.items()}
    for at in counts:
        forces = {}
        for place in problem.places(at):
            structure = problem.build(place)
            solution = NumericSolution(structure, values, precise=max(at, default=0) > 30)
            for number, member in enumerate(structure.members):
                ends = structure.label(member.start), structure.label(member.end)
                forces.setdefault(ends, {})[place[len(at) :]] = solution.axial_force(number)
        scale, met = max(abs(x) for each in forces.values() for x in each.values()), []
        for law in found.laws:
            for index in range(-1, 2 * max(at, default=8) + 2) if law.indices else [0]:
                named = {name: sympy.Integer(x) for name, x in (problem.named(at) | {"i": index}).items()}
                known = numbers | {sympy.Symbol(name): x for name, x in named.items()}
                if not law.where.xreplace(known):
                    continue
                ends = tuple(re.sub(r"\[(.*)\]", lambda x: f"[{eval(x[1], dict(named))}]", end) for end in law.ends)  # noqa: B023
                met.append(ends)
                for pick, value, place in ((max, law.greatest, law.greatest_at), (min, law.least, law.least_at)):
                    expected = pytest.approx(pick(forces[ends].values()), abs=1e-9 * scale)
                    assert float(value.xreplace(known)) == expected
                    assert forces[ends][tuple(int(x.xreplace(known)) for x in place.values())] == expected
        assert sorted(met) == sorted(forces)


@pytest.fixture(scope="module")
def pratt():
    return symtruss.forces(rolling("pratt", WHEEL), "rolling", envelope=True, proof=False)


def test_a_diagonal_is_worst_with_the_wheel_at_either_end_of_its_panel(pratt):
    (law,) = (x for x in pratt.laws if x.ends == ("U[i-1]", "L[i]") and x.where.subs({i: 3, n: 5}))
    pull = P * sympy.sqrt(a**2 + h**2) / h
    assert same(law.greatest, pull * (2 * n - i) / (2 * n))
    assert same(law.least, -pull * (i - 1) / (2 * n))
    assert (law.greatest_at, law.least_at) == ({"k": i}, {"k": i - 1})


def test_the_json_has_both_extremes_in_place_of_the_formula_and_no_position_in_its_validity(pratt):
    found = pratt.json()
    assert {"greatest", "least", "greatest_at", "least_at"} <= found["reactions"][0].keys()
    assert "formula" not in found["laws"][0]
    assert found["valid"] == "n >= 1"


def test_the_python_export_gives_each_extreme_and_its_position(pratt):
    module = {}
    exec(pratt.python(), module)
    values = {"n": 4, "a": 3, "h": 2, "P": 8}
    assert (module["Rymax1"](**values), module["kRymax1"](**values)) == (7, 1)


@pytest.mark.parametrize("form", ["latex", "maple", "mathematica"])
def test_the_other_exports_name_both_extremes(pratt, form):
    assert all(word in getattr(pratt, form)() for word in ("max", "min"))


def test_a_load_without_a_position_is_refused():
    with pytest.raises(symtruss.InputError, match="the load 'lower' uses none"):
        symtruss.forces("pratt", envelope=True)


@pytest.mark.slow
@pytest.mark.proofs
def test_only_the_mechanisms_of_an_envelope_are_called_proved():
    proof = symtruss.forces(rolling("cantilever", WHEEL, 'k = "1..n"'), "rolling", envelope=True).proof
    assert (proof.formula, proof.mechanisms) == (False, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "load", "positions"),
    [
        ("pratt", WHEEL + ', { node = "L[k+1]", force = [0, "-2*P"] }', 'k = "0..2*n-1"'),
        ("pratt", WHEEL + ', { node = "L[k+2]", force = [0, "-Q"] }', 'k = "0..2*n-2"'),
        ("pratt", WHEEL + ', { node = "L[j]", force = [0, "-Q"], for = "j = 1..2*n-1" }', 'k = "1..2*n-1"'),
        ("pratt", '{ node = "L[j]", force = [0, "-P"], for = "j = 1..k" }', 'k = "1..2*n-1"'),
        ("pratt", WHEEL, 'k = "1..2*n-1 by 2"'),
        ("pratt", WHEEL, 'k = "0..n//2"'),
        ("pratt", '{ node = "L[k]", force = ["Q", "-P"] }', 'k = "1..2*n"'),
        ("cantilever", WHEEL + ', { node = "L[j]", force = [0, "2*P"] }', 'k = "1..n", j = "1..k"'),
        ("bowstring", WHEEL, 'k = "1..2*n-1"'),
    ],
)
def test_an_envelope_equals_the_stiffness_method_at_every_position(source, load, positions):
    family = rolling(source, load, positions)
    found = symtruss.forces(family, "rolling", envelope=True, proof=False)
    least = family.counts["n"]
    require_brute_force(found, family, [(least,), (least + 1,), (least + 2,), (16,)])
    require_brute_force(found, family, [(9,)], values=VALUES | {"Q": fmpq(1, 3)})


@pytest.mark.slow
def test_a_redundant_girder_is_refused_for_all_counts_and_goes_bar_by_bar_at_one():
    family = rolling("cross-braced", WHEEL, 'k = "1..n"')
    with pytest.raises(symtruss.NoClosedFormError, match="set n to get it bar by bar"):
        symtruss.forces(family, "rolling", envelope=True, proof=False)
    found = symtruss.forces(family, "rolling", {"n": 3}, envelope=True, proof=False)
    require_brute_force(found, family, [()], {"n": 3})


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 5, 6, 7, 9])
def test_the_envelope_of_a_random_girder_equals_the_stiffness_method(seed):
    second = f'{{ node = "U[k+1]", force = [0, "-{random.Random(seed).randint(0, 3)}*P"] }}'
    family, settings = rolling(girder(seed), f"{WHEEL}, {second}", 'k = "0..n-1"'), None
    try:
        found = symtruss.forces(family, "rolling", envelope=True, proof=False)
        counts = [(x,) for x in (3, 4, 5, 6, 19, 20) if found.valid.subs(n, x)]
    except symtruss.MechanismError:
        pytest.skip("every count is a mechanism")
    except symtruss.NoClosedFormError:
        settings, counts = {"n": 7}, [()]
        found = symtruss.forces(family, "rolling", settings, envelope=True, proof=False)
    require_brute_force(found, family, counts, settings)


def test_the_drawing_has_the_extremes_of_each_bar():
    settings = {"n": 2, "a": 1, "h": 1, "P": 4}
    drawn = symtruss.draw(rolling("pratt", WHEEL), "rolling", settings, envelope=True).json()
    (diagonal,) = (each for each in drawn["members"] if each["ends"] == ["U[1]", "L[2]"])
    assert [diagonal["greatest"], diagonal["least"]] == pytest.approx([2 * 2**0.5, -(2**0.5)])
    assert "2.83 / -1.41" in [each["text"] for each in drawn["texts"]]
