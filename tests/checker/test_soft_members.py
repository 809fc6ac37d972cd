"""Beams with shear and soft joints are proved, and a certificate does not fit other stiffnesses."""

import json
from functools import cache

import pytest
import sympy

import symtruss
from symtruss.readers.family_file import parse_family
from tests.certificates import objections
from tests.helpers import agrees_with_solves, edited, same

pytestmark = pytest.mark.proofs
n, a, q, EI, GA, k = sympy.symbols("n a q EI GA k")
CANTILEVER = """
counts = { n = 1 }
symbols = ["a", "q", "EI", "GA", "k"]
stiffness = "oo"
nodes = [{ id = "B[i]", at = ["i*a", 0], for = "i = 0..n" }]
bars = [{ ends = ["B[i-1]", "B[i]"], bending = "EI", shear = "GA", end_stiffness = ["k", "oo"], for = "i = 1..n" }]
supports = [{ node = "B[0]", fix = ["x", "y", "rz"] }]
[loads]
even = [{ group = "*", distributed = [0, "-q"] }]
[results]
sag = { displacement = "B[n]", along = [0, -1] }
"""


@cache
def cantilever():
    return symtruss.derive(parse_family(CANTILEVER, "soft.toml"))


def test_a_cantilever_with_a_spring_at_every_node_is_proved():
    springs = q * a**3 * (n * (n + 1)) ** 2 / (8 * k)
    assert same(cantilever().formula, q * (n * a) ** 4 / (8 * EI) + q * (n * a) ** 2 / (2 * GA) + springs)
    assert cantilever().proof


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('shear = "GA", ', ""),
        ('shear = "GA"', 'shear = "-GA"'),
        ('shear = "GA"', 'shear = "GA*(1 + (i == 1000))"'),
        ('["k", "oo"]', '["oo", "k"]'),
        ('["k", "oo"]', '["k", "k"]'),
        ('["k", "oo"]', '["k"]'),
        ('["k", "oo"]', '["k*(i != 1000)", "oo"]'),
        ('bending = "EI", ', ""),
        ('shear = "GA"', 'shear = "GA", distance = "GA"'),
        ("distributed =", 'distance = "q", distributed ='),
    ],
)
def test_the_certificate_fits_no_other_member(old, new):
    document = json.loads(cantilever().proof._proved.certificate)
    try:
        objection, _ = objections(document | {"family": CANTILEVER.replace(old, new)})
    except symtruss.InputError as error:
        objection = error
    assert objection is not None


def test_a_spring_that_vanishes_at_one_count_makes_a_mechanism_there():
    document = json.loads(cantilever().proof._proved.certificate)
    assert objections(document | {"family": CANTILEVER.replace('["k",', '["k*(n != 1000)",')})[1] is not None


@pytest.mark.slow
def test_a_vierendeel_girder_with_soft_joints_is_proved():
    soft = 'bending = "EI", shear = "GA", end_stiffness = ["k", "k"] }'
    family = edited("vierendeel", ('bending = "EI" }', soft), ('"EI"]', '"EI", "GA", "k"]'))
    found = symtruss.derive(family)
    assert found.proof
    assert agrees_with_solves(found, family, [1, 2])
