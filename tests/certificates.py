"""Certificates that the checker accepts, to be spoiled."""

import json
from copy import deepcopy
from functools import cache

import symtruss
from symtruss.checker.certificate import parse_certificate
from symtruss.checker.verification import Verification
from tests.helpers import MOVING, awkward, edited

LOCAL_BRACES = (
    ("bars = [", 'bars = [\n  { ends = ["L[i-1]", "U[i]"], for = "i = 2..n by 2" },'),
    ('tip = [{ node = "L[n]", force = [0, "-P"] }]', 'tip = [{ node = "L[n]", force = ["P", 0] }]'),
)
QUESTIONS = {
    "cantilever": lambda: symtruss.derive("cantilever", "lower"),
    "warren": lambda: symtruss.derive("warren"),
    "lattice": lambda: symtruss.derive("multiple-lattice"),
    "redundant": lambda: symtruss.derive("three-support-girder", set={"a": 3, "h": 4}),
    "tower": lambda: symtruss.derive("tapered-tower"),
    "fan": lambda: symtruss.derive("fan"),
    "dunkerley": lambda: symtruss.derive("cantilever", result="dunkerley"),
    "rayleigh": lambda: symtruss.derive("cantilever", result="rayleigh"),
    "moving": lambda: symtruss.derive(edited("pratt", *MOVING), "moving", "shape"),
    "hinges": lambda: symtruss.derive(awkward("sloping-hinges"), set={"a": 3, "h": 2, "f": 1, "b": 15}),
    "braced": lambda: symtruss.derive(edited("cantilever", *LOCAL_BRACES)),
    "forces": lambda: symtruss.forces("cantilever", "lower"),
}


@cache
def _original(name):
    proof = QUESTIONS[name]().proof
    assert proof, proof.reason
    return json.loads(proof._proved.certificate)


def certificate(name):
    return deepcopy(_original(name))


def objections(document):
    """To the formula and to the mechanisms."""
    checker = Verification(parse_certificate(json.dumps(document)))
    return checker.formula(), checker.mechanisms()
