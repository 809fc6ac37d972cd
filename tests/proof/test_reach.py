import pytest

import symtruss
from tests.helpers import edited

# Leaning, the arch has five different lengths around its one redundant.
LEANING = edited(
    "two-hinged-arch",
    ('["i*a", "(n - abs(n-i))*h"]', '["i*a + (n - abs(n-i))*a/3", "(n - abs(n-i))*h"]'),
    ('["i*a", "(n - abs(n-i) + 1)*h"]', '["i*a + (n - abs(n-i) + 1)*a/3", "(n - abs(n-i) + 1)*h"]'),
)
pytestmark = [pytest.mark.proofs, pytest.mark.slow]


@pytest.fixture
def proof():
    return symtruss.derive(LEANING).proof


def test_a_proof_out_of_reach_says_why(proof):
    assert "holds 5 different lengths" in proof.reason


def test_its_mechanisms_are_still_proved(proof):
    assert (proof.formula, proof.mechanisms) == (False, True)


def test_what_it_says_to_try_gives_a_proof():
    assert symtruss.derive(LEANING, set={"a": 2, "h": 1}).proof


def test_four_lengths_are_within_reach():
    assert symtruss.derive(LEANING, stiffness={"post": "oo"}).proof


def test_a_steep_line_of_mechanisms_is_given_up_with_the_order_that_helps():
    steep = ('fix = ["y"]', 'along = [7, "n - 1250*m"]')
    assert "with m first" in symtruss.derive(edited("portal-frame", steep)).proof.reason
    assert symtruss.derive(edited("portal-frame", steep, ("n = 2, m = 1", "m = 1, n = 2"))).proof


RAFTER = """
counts = { n = 1 }
symbols = ["a", "h", "P", "EI", "EF"]
stiffness = "EF"
nodes = [{ id = "B[i]", at = ["i*a", "i*h/n"], for = "i = 0..n" }]
bars = [{ ends = ["B[i - 1]", "B[i]"], bending = "EI", for = "i = 1..n" }]
supports = [{ node = "B[0]", fix = ["x", "y"] }, { node = "B[n]", fix = ["y"] }]
loads = { top = [{ node = "B[i]", force = [0, "-P"], for = "i = 1..n" }] }
results = { turn = { rotation = "B[n]" } }
"""


def test_beams_whose_length_holds_the_count_are_within_reach():
    assert symtruss.derive(edited(RAFTER)).proof
