"""Certificates that the checker accepts, to be spoiled."""

import json
from copy import deepcopy
from functools import cache

import symtruss
from symtruss.checker.certificate import parse_certificate
from symtruss.checker.verification import Verification
from symtruss.readers.family_file import parse_family
from tests.chain_families import FLOATING
from tests.helpers import MOVING, awkward, edited
from tests.masses import with_masses

TIP_MASS = '[{ node = "L[i]", for = "i = 1..n" }, { node = "U[n]", mass = "M" }]'
LOCAL_BRACES = (
    ("bars = [", 'bars = [\n  { ends = ["L[i-1]", "U[i]"], for = "i = 2..n by 2" },'),
    ('tip = [{ node = "L[n]", force = [0, "-P"] }]', 'tip = [{ node = "L[n]", force = ["P", 0] }]'),
)
# A cantilever of n beams on a column, with a hinged link to a spring.
FRAME = """
counts = { n = 1 }
symbols = ["a", "q", "EI", "c"]
stiffness = "oo"
nodes = [{ id = "A", at = [0, "-a"] }, { id = "B[i]", at = ["i*a", 0], for = "i = 0..n+1" }]
bars = [
  { ends = ["A", "B[0]"], bending = "EI" },
  { ends = ["B[i-1]", "B[i]"], bending = "EI", for = "i = 1..n" },
  { ends = ["B[n]", "B[n+1]"], bending = "EI", hinges = ["B[n]"] },
]
supports = [{ node = "A", fix = ["x", "y", "rz"] }, { node = "B[n+1]", fix = ["y"], stiffness = "c" }]
[loads]
even = [{ bar = ["B[i]", "B[i-1]"], distributed = [0, "-q"], for = "i = 1..n+1" }]
[results]
turn = { rotation = "B[n]" }
"""
QUESTIONS = {
    "cantilever": lambda: symtruss.derive("cantilever", "lower"),
    "warren": lambda: symtruss.derive("warren"),
    "lattice": lambda: symtruss.derive("multiple-lattice"),
    "redundant": lambda: symtruss.derive("three-support-girder", set={"a": 3, "h": 4}),
    "tower": lambda: symtruss.derive("tapered-tower"),
    "fan": lambda: symtruss.derive("fan"),
    "dunkerley": lambda: symtruss.derive("cantilever", result="dunkerley"),
    "rayleigh": lambda: symtruss.derive("cantilever", result="rayleigh"),
    "second-order": lambda: symtruss.derive(with_masses("cantilever", TIP_MASS), result="second_order"),
    "moving": lambda: symtruss.derive(edited("pratt", *MOVING), "moving", "shape"),
    "hinges": lambda: symtruss.derive(awkward("sloping-hinges"), set={"a": 3, "h": 2, "f": 1, "b": 3}),
    "braced": lambda: symtruss.derive(edited("cantilever", *LOCAL_BRACES)),
    "chain": lambda: symtruss.derive("continuous-beam", "first", "moment"),
    "floating": lambda: symtruss.derive(parse_family(FLOATING, "beam.toml")),
    "frame": lambda: symtruss.derive(parse_family(FRAME, "frame.toml")),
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
