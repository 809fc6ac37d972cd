import math

import numpy as np
import pytest

import symtruss
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from tests.masses import INNER, MACHINE, VALUES, with_masses

# A simple beam of n members, with masses at its inner nodes.
BEAM = """
counts = { n = 2 }
symbols = ["a", "EI", "mu"]
stiffness = "oo"
nodes = [{ id = "B[i]", at = ["i*a", 0], for = "i = 0..n" }]
bars = [{ ends = ["B[i-1]", "B[i]"], bending = "EI", for = "i = 1..n" }]
supports = [{ node = "B[0]", fix = ["x", "y"] }, { node = "B[n]", fix = ["y"] }]
[results.own]
frequency = "dunkerley"
along = [[0, 1], [1, 0]]
masses = [{ node = "B[i]", mass = "mu", for = "i = 1..n-1" }]
"""


@pytest.mark.parametrize(("n", "a"), [(2, 1), (9, 3000), (150, 0.001)])
def test_both_ends_of_a_beams_spectrum_keep_their_digits(n, a):
    """By the three-moment equation, the modes are sines."""
    cosines = [math.cos(k * math.pi / n) for k in range(1, n)]
    expected = [math.sqrt(12 * 7 / (5 * a**3) * (1 - c) ** 2 / (2 + c)) for c in cosines]
    found = symtruss.solve(parse_family(BEAM, "beam.toml"), set={"n": n, "a": a, "EI": 7, "mu": 5}).spectrum()
    assert found == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    "edit",
    [
        ('bending = "EI"', 'bending = "EI", shear = "EI/a", end_stiffness = ["3*EI", "oo"]'),
        ('"B[n]", fix = ["y"]', '"B[n]", along = [1, 2], stiffness = "EI"'),
        ('["i*a", 0]', '["i*a", "i*(n-i)"]'),
        ('stiffness = "oo"', 'stiffness = "10^9*EI"'),
    ],
)
def test_the_lowest_frequencies_are_those_of_the_stiffness_method(edit):
    problem = pose(parse_family(BEAM.replace(*edit), "beam.toml"), settings={"n": 4, "a": 2, "EI": 7, "mu": 5})
    structure = problem.build()
    matrix = np.array(NumericSolution(structure, {}, precise=True).dynamic_matrix(structure.result), dtype=float)
    found = symtruss.solve(problem.family, set=problem.settings | problem.fixed).spectrum()
    assert found[:2] == pytest.approx(np.linalg.eigvalsh(matrix)[::-1][:2] ** -0.5, rel=1e-9)


def test_equal_frequencies_are_kept():
    found = symtruss.solve("crane-boom", result="dunkerley", set=VALUES | {"n": 3, "b": 2}).spectrum()
    assert len(found) == 6
    assert found[::2] == pytest.approx(found[1::2], rel=1e-12)


def test_a_very_light_mass_keeps_its_mode():
    found = symtruss.solve(with_masses("pratt", MACHINE), set=VALUES | {"n": 2, "M": "1/10^16"}).spectrum()
    assert found[3] == pytest.approx(math.sqrt(1 / 4 * 1e16), rel=1e-6)  # on its post alone


def test_masses_that_a_rigid_member_ties_share_a_mode(cli, tmp_path):
    family = with_masses("pratt", MACHINE, "[0, 1]", ('group = "post",', 'group = "post", stiffness = "oo",'))
    (tmp_path / "tied.toml").write_text(family.text)
    settings = [f"--set={name}={x}" for name, x in (VALUES | {"n": 2, "M": 1}).items()]
    assert len(symtruss.solve(family, set=VALUES | {"n": 2, "M": 1}).spectrum()) == 3
    assert "share their modes" in cli("solve", "tied.toml", "--brief", "--spectrum", *settings)[1]


def test_stiffnesses_that_doubles_cannot_tell_apart_are_refused():
    solved = symtruss.solve(with_masses("pratt", INNER), set=VALUES | {"n": 2}, stiffness={"top": "10^30"})
    with pytest.raises(symtruss.InputError, match="differ too much"):
        solved.spectrum()
