"""The checker reads the question strictly. Most of these cases come from two features that meet."""

import json
import re
from pathlib import Path

import pytest

import symtruss
from benchmarks.random_certificates import fault_of, outcomes
from symtruss.proof.audit import audit
from tests.certificates import certificate, objections
from tests.helpers import edited

pytestmark = pytest.mark.proofs
LINES = Path(__file__).with_name("false-claims.jsonl").read_text(encoding="utf-8").splitlines()
FALSE = {each["name"]: each["certificate"] for each in map(json.loads, LINES)}


@pytest.mark.parametrize(
    ("name", "accepted", "cause"),
    [
        ("undetermined", (False, True), "undetermined"),
        ("bar-twice", (False, False), "repeats a bar"),
        ("never-stands", (False, False), "ever stands"),
        ("count-named-false", (False, False), "is not held"),
        ("set-position", (True, False), "m = 1"),
        ("load-up-to-k", (False, True), "ranges of its positions"),
    ],
)
def test_a_false_claim_that_was_once_accepted_is_rejected(name, accepted, cause):
    proved = audit(json.dumps(FALSE[name]), name, 60).proved
    assert (proved.formula, proved.mechanisms) == accepted
    assert cause in proved.reason


def test_a_count_may_be_named_false():
    family = edited(re.sub(r"\bn\b", "False", FALSE["load-up-to-k"]["family"]))
    assert symtruss.derive(family, set={"k": 1}).proof


@pytest.mark.parametrize("name", ["cantilever", "chain"])
@pytest.mark.parametrize(
    "factor",
    [
        "Abs(sqrt(X))**2/(X)",
        "sqrt(sqrt(X)**4)/(X)",
        "Max(sqrt(X), 0)/sqrt(X)",
        "(sqrt(X) > 0)",
        "(1 - Not(Abs(X) - (X)))",
    ],
)
def test_no_root_is_taken_as_positive(name, factor):
    document = certificate(name)
    factor = factor.replace("X", "a - h" if name == "cantilever" else "L - q")
    assert objections(document | {"formula": f"({document['formula']})*{factor}"})[0] is not None


def test_what_valid_says_of_the_symbols_may_be_used():
    document = certificate("cantilever")
    claims = {"formula": f"({document['formula']})*Abs(sqrt(a - h))**2/(a - h)", "valid": "n >= 1 and a > h"}
    assert objections(document | claims) == (None, None)


@pytest.mark.parametrize(
    "condition",
    ["a > h and h > a", "a >= h and h >= a", "Eq(a, h)", "n*a < h and n > 3 and h < 2*a", "a**2 + h**2 < a*h"],
)
def test_a_claim_that_holds_at_no_general_symbols_is_rejected(condition):
    assert "claims nothing" in objections(certificate("cantilever") | {"valid": f"n >= 1 and {condition}"})[0].reason


@pytest.mark.parametrize(
    "condition", ["1000*a < h and h < 1001*a", "sqrt(a**2 + h**2) > 2*h", "n > 50 and n*a < h", "Or(a > 9*h, h > 9*a)"]
)
def test_a_claim_for_few_symbols_is_still_one(condition):
    assert objections(certificate("cantilever") | {"valid": f"n >= 1 and {condition}"}) == (None, None)


@pytest.mark.parametrize("name", ["cantilever", "frame", "moving"])
def test_a_formula_stays_proved_without_the_mechanisms_if_some_structure_stands(name):
    document = certificate(name) | {"degenerate": "Eq(n, 99)"}
    document["valid"] += " and n < 99"
    assert [each is None for each in objections(document)] == [True, False]


def test_a_structure_whose_roots_are_never_all_real_is_rejected():
    document = certificate("cantilever")
    document["family"] = document["family"].replace('"i*a"', '"i*a + 0*sqrt(a - h)*sqrt(h - a)"')
    assert all("claims nothing" in each.reason for each in objections(document))


def test_a_stiffness_that_may_be_negative_is_a_stated_condition():
    found = symtruss.derive("cantilever", stiffness={"top": "EF - G"})
    assert found.json()["provisos"] == ["EF - G > 0"]
    assert "Provided that EF - G > 0" in found.text()


@pytest.mark.parametrize(
    ("load", "cause"),
    [
        ('{ node = "B[n+1]", displacement = ["a", 0] }', "no support holds that direction"),
        ('{ node = "B[n+1]", rotation = 0 }', "holds its rotation"),
    ],
)
def test_a_load_that_solve_refuses_ends_the_proof(load, cause):
    document = certificate("frame")
    document["family"] = document["family"].replace("even = [", f"even = [{load}, ")
    assert cause in objections(document)[0].reason


def test_a_setting_without_a_value_at_the_least_count_ends_both_proofs():
    assert None not in objections(certificate("cantilever") | {"set": {"mu": "a/(n - 1)"}})


def test_no_load_is_taken_by_default():
    assert "names none" in objections(certificate("cantilever") | {"load": None})[0].reason


def test_the_comparison_with_solves_notices_a_false_claim():
    symbols = (
        'symbols = ["a", "h", "P", "EF", "mu"]',
        'positions = { k = "1..n" }\nsymbols = ["a", "h", "P", "EF", "d", "e", "EI", "c"]',
    )
    family = edited("cantilever", symbols, ("\nc = ", "\nslant = "))
    document = json.loads(symtruss.derive(family)._proved.certificate)
    assert fault_of(document, True, True, []) is None
    assert "wrong" in fault_of(document | {"formula": "P"}, True, True, [])


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 60))])
def test_nothing_false_is_accepted_of_a_family_that_mixes_features(seed):
    assert [each for each in outcomes(seed) if each.startswith("FALSE")] == []
