import json
from functools import cache

import pytest

import symtruss
from tests.certificates import objections
from tests.helpers import edited
from tests.sizing import DECK, lift, pratt_under, sized

pytestmark = pytest.mark.proofs


def certificate_of(family, result="volume"):
    proof = symtruss.derive(family, result=result).proof
    assert proof, proof.reason
    return json.loads(proof._proved.certificate)


@cache
def _volume():
    return certificate_of(sized("cantilever"))


@pytest.fixture
def volume(quick):
    return _volume()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["pratt", "warren", "bowstring", "three-hinged-arch", "crane-boom"])
def test_the_volume_is_proved(name):
    assert symtruss.derive(sized(name), result="volume").proof


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("abs(force)*length", "force*length"),
        ("abs(force)*length", "abs(force)*length*(1 + (n == 1000))"),
        ("abs(force)*length", "abs(force - P/1000)*length"),
        ("abs(force)*length", "min(abs(force), 10^6*P)*length"),
        ("abs(force)*length", "abs(force)*length*stiffness"),
        ("abs(force)*length", "abs(force)*length*i"),
        ('abs(force)*length"', 'abs(force)*length", group = "top"'),
        ('abs(force)*length"', 'abs(force)*length", group = "tops"'),
        ("symbols = [", 'symbols = ["length", '),
        ("[lengths]", '[define]\nforce = "P"\n[lengths]'),
    ],
)
def test_a_certificate_of_another_total_is_rejected(volume, old, new):
    assert objections(volume)[0] is None
    assert old in volume["family"]
    assert objections(volume | {"family": volume["family"].replace(old, new)})[0]


def test_a_wrong_formula_is_rejected(volume):
    assert objections(volume | {"formula": f"{volume['formula']} + P*h*floor(n/1000)"})[0]


@pytest.mark.slow
def test_a_formula_with_the_signs_of_small_counts_is_rejected_where_a_force_turns():
    proof = certificate_of(pratt_under(DECK, lift("1000*P")))
    early = "1000*(P*(n**2*a**2 + n*(a**2 + 2*h**2))/h) - P*(n*(4*n**2 - 1)*a**2/3 + n**2*(a**2 + 2*h**2))/h"
    assert objections(proof | {"formula": early, "valid": "(n >= 1) & (n <= 4)"})[0] is None
    assert objections(proof | {"formula": early})[0]


@pytest.mark.slow
def test_a_sign_that_is_hidden_in_roots_is_not_called_a_difference():
    proof = symtruss.derive(sized("three-support-girder"), result="volume").proof
    assert "hidden in its roots" in proof.reason


@pytest.mark.slow
def test_a_force_that_is_positive_only_at_the_ends_of_its_run_is_not_taken_for_tension():
    pull = '{ node = "L[2*n]", force = ["9*P*a/h", 0] }'
    family = pratt_under(DECK.replace("-P", "P"), '{ node = "L[n]", force = [0, "-n*P"] }', pull)
    signed = edited(family.text, ('"abs(force)*length"', '"force*length", group = "bottom"'))
    proof = certificate_of(signed)
    assert objections(proof | {"family": proof["family"].replace('"force*length"', '"abs(force)*length"')})[0]
