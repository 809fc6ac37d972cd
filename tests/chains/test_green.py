"""Chains with two pairs of roots, against direct solves."""

import inspect
from functools import cache

import pytest
import sympy

import symtruss
from symtruss.laws.chains.trial import trial_for
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.regions.horizon import horizon_of
from tests.chain_families import FLOATING, STOREYS

BEAM, FRAME = parse_family(FLOATING, "beam"), parse_family(STOREYS, "frame")
SOFT = {"a": sympy.Rational(13, 10), "K": 5, "EI": sympy.Rational(21, 10), "P": 3, "q": 2}  # complex roots
STIFF = SOFT | {"K": 500}  # real roots
STOREY = {"a": 5, "h": 3, "EI": 2, "EJ": 7, "P": 11}


@cache
def of_beam(load, result):
    return symtruss.derive(BEAM, load, result, proof=False)


def exported(found, values):
    exec(found.python(), namespace := {})
    function = namespace[found.json()["result"]]
    return function(**{name: float(values[name]) for name in inspect.signature(function).parameters})


@pytest.mark.parametrize("values", [SOFT, STIFF])
@pytest.mark.parametrize(
    ("load", "result", "place"),
    [
        ("edge", "end", {"n": 1}),
        ("edge", "end", {"n": 90}),
        ("edge", "far", {"n": 4}),
        ("uniform", "end", {"n": 8}),
        ("moving", "under", {"n": 9, "k": 1}),
        ("moving", "under", {"n": 30, "k": 17}),
    ],
)
def test_a_floating_beam_equals_its_solves(load, result, place, values):
    true = symtruss.solve(BEAM, load, result, values | place).value
    assert exported(of_beam(load, result), values | place) == pytest.approx(float(true), rel=1e-12)


HINGE = '{ ends = ["B[n]", "B[n + 1]"], bending = "EI", hinges = ["B[n]"] }'
JUNCTIONS = {
    "a rigid support": [
        ('"K", for = "i = 0..2*n" }', '"K", for = "i = 0..2*n", if = "i != n" }, { node = "B[n]", fix = ["y"] }')
    ],
    "a hinge": [('"EI", for = "i = 1..2*n" }', f'"EI", for = "i = 1..2*n", if = "i != n + 1" }}, {HINGE}')],
}


@pytest.mark.slow
@pytest.mark.parametrize("junction", JUNCTIONS)
def test_waves_pass_a_junction(junction):
    text = FLOATING.replace("..n", "..2*n")
    for old, new in JUNCTIONS[junction]:
        assert old in text
        text = text.replace(old, new)
    family = parse_family(text, "beam")
    found = symtruss.derive(family, "uniform", "end")
    true = symtruss.solve(family, "uniform", "end", SOFT | {"n": 13}).value
    assert exported(found, SOFT | {"n": 13}) == pytest.approx(float(true), rel=1e-12)
    assert "chebyshevu" in found.text()


STEPPED = parse_family(
    FLOATING.replace("..n", "..2*n").replace(
        '"EI", for = "i = 1..2*n" }',
        '"EI", for = "i = 1..n" }, { ends = ["B[i - 1]", "B[i]"], bending = "3*EI", for = "i = n + 1..2*n" }',
    ),
    "beam",
)


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize(("load", "result"), [("edge", "end"), ("edge", "far"), ("uniform", "end")])
def test_a_beam_whose_section_changes(load, result):
    found = symtruss.derive(STEPPED, load, result)
    for values in (SOFT | {"n": 1}, SOFT | {"n": 14}, STIFF | {"n": 5}):
        true = symtruss.solve(STEPPED, load, result, values).value
        assert exported(found, values) == pytest.approx(float(true), rel=1e-12)
    assert "this formula has more" in found.proof.reason


@pytest.mark.slow
@pytest.mark.proofs
def test_the_proof_of_its_forces_is_given_up_too():
    assert "this formula has more" in symtruss.forces(STEPPED, set=SOFT).proof.reason


@pytest.mark.parametrize("spare", range(12))
def test_no_two_symbols_are_tested_at_one_value(spare):
    names = "".join(f'"E{k}", ' for k in range(spare))
    problem = pose(parse_family(FLOATING.replace('"EI", "K"', f'{names}"EI", "K"'), "beam"))
    values = trial_for(problem, horizon_of(problem)).values
    assert len(set(values.values())) == len(values)


@pytest.mark.slow
def test_a_moving_load_on_it_is_refused_with_the_cause():
    with pytest.raises(symtruss.NoClosedFormError, match="into 3 stretches"):
        symtruss.derive(STEPPED, "moving", "end")


@pytest.mark.slow
def test_the_rigid_columns_of_three_bays_are_no_load_cases():
    found = symtruss.derive(FRAME, set={"m": 3}, proof=False)
    true = symtruss.solve(FRAME, set=STOREY | {"n": 17, "m": 3}).value
    assert exported(found, STOREY | {"n": 17}) == pytest.approx(float(true), rel=1e-12)
    assert len(found.text().partition("Valid")[0]) < 1300
    assert "Not for" not in found.text()


def test_the_loaded_end_has_a_short_real_formula():
    found = of_beam("edge", "end")
    assert len(found.text().partition("Valid")[0]) < 400
    assert float(sympy.re(found.formula.subs(SOFT | {"n": 7}).evalf(30))) == pytest.approx(0.528929158253, rel=1e-11)


@pytest.mark.parametrize("values", [SOFT, STIFF])
@pytest.mark.parametrize("load", ["edge", "uniform"])
def test_the_limit_is_that_of_a_long_beam(load, values):
    (asymptote,) = of_beam(load, "end").limit()
    long = symtruss.solve(BEAM, load, "end", values | {"n": 80}).value
    assert float(asymptote.limit.subs(values)) == pytest.approx(float(long), rel=1e-12)


@pytest.mark.parametrize("values", [SOFT, STIFF])
def test_a_result_that_dies_away_has_a_leading_term(values):
    (asymptote,) = of_beam("edge", "far").limit()
    long = symtruss.solve(BEAM, "edge", "far", values | {"n": 60}).value
    assert asymptote.limit == 0
    assert complex(asymptote.leading.subs(values | {"n": 60}).evalf(30) / long) == pytest.approx(1, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("values", [SOFT, STIFF])
def test_a_limit_keeps_its_position(values):
    (asymptote,) = of_beam("moving", "under").limit()
    long = symtruss.solve(BEAM, "moving", "under", values | {"n": 80, "k": 2}).value
    assert complex(asymptote.limit.subs(values | {"k": 2}).evalf(30)) == pytest.approx(float(long), rel=1e-12)


@pytest.mark.slow
def test_the_limit_of_two_recurrences():
    (asymptote,) = symtruss.derive(STEPPED, "edge", "end", SOFT).limit()
    long = symtruss.solve(STEPPED, "edge", "end", SOFT | {"n": 60}).value
    assert float(asymptote.limit) == pytest.approx(float(long), rel=1e-12)


def test_a_limit_in_numbers_is_shown_as_a_decimal(cli, tmp_path):
    (tmp_path / "beam.toml").write_text(FLOATING)
    _, text, _ = cli("limit", "beam.toml", *(f"--set={name}={x}" for name, x in SOFT.items()))
    long = symtruss.solve(BEAM, set=SOFT | {"n": 80}).value
    assert f"≈ {long.evalf(10)}" in text


@pytest.mark.proofs
@pytest.mark.parametrize("settings", [{}, SOFT, STIFF], ids=["symbols", "complex roots", "real roots"])
def test_a_floating_beam_is_proved(settings):
    assert symtruss.derive(BEAM, set=settings).proof.formula


@pytest.mark.slow
@pytest.mark.proofs
def test_an_influence_line_is_proved():
    assert symtruss.derive(BEAM, "moving", "under").proof.formula


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize("settings", [{}, SOFT], ids=["symbols", "numbers"])
def test_the_forces_in_all_springs_are_proved(settings):
    assert symtruss.forces(BEAM, set=settings).proof.formula


@pytest.mark.slow
@pytest.mark.proofs
def test_a_frame_of_two_bays():
    found = symtruss.derive(FRAME, set={"m": 2}, search=symtruss.Search(time_limit=300))
    true = symtruss.solve(FRAME, set=STOREY | {"n": 23, "m": 2}).value
    assert exported(found, STOREY | {"n": 23}) == pytest.approx(float(true), rel=1e-12)
    assert found.proof.formula
    assert found.json()["roots"]["κ"] == "EI*a/(EJ*h)"


@pytest.mark.parametrize(
    ("export", "spelling"), [("maple", "ChebyshevU(j, t1)"), ("mathematica", "ChebyshevU[j, t1]"), ("latex", "_{j}")]
)
def test_each_export_has_the_polynomials(export, spelling):
    assert spelling in getattr(of_beam("edge", "end"), export)()


def test_a_second_determinant_spares_a_false_exception():
    assert "24 EI = K" not in of_beam("uniform", "end").text()


@pytest.mark.slow
def test_waves_that_no_load_calls_up_are_left_out():
    gravity = '{ bar = ["A[i, j - 1]", "A[i, j]"], distributed = [0, "-P"], for = "i = 1..n, j = 1..m" }'
    text = STOREYS.replace(
        "[results]", f'floors = [{gravity}]\n[results]\nfoot = {{ reaction = "A[0, 1]", along = [0, 1] }}'
    )
    family = parse_family(text, "frame")
    found = symtruss.derive(family, "floors", "foot", {"m": 2})
    true = symtruss.solve(family, "floors", "foot", STOREY | {"n": 15, "m": 2}).value
    assert exported(found, STOREY | {"n": 15}) == pytest.approx(float(true), rel=1e-12)
    assert "chebyshevu" not in found.text()
