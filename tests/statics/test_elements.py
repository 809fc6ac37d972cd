"""The elements against textbook answers and the stiffness method."""

import pytest
import sympy

import symtruss
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import divide
from symtruss.algebra.symbolic import to_sympy
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from symtruss.statics import results
from symtruss.statics.analysis import Analysis
from symtruss.statics.diagonal import Sweep
from tests.beams import CLAMP, PIN, ROLLER, beam
from tests.frames import Frame
from tests.helpers import same

L, P, q, EI, GA, K = sympy.symbols("L P q EI GA K")
AT_B, SAG_OF_B = 'node = "B", force = [0, "-P"]', 'displacement = "B", along = [0, -1]'
UNIFORM = 'group = "*", distributed = [0, "-q"]'
PLAIN, SHEAR, SOFT = 'bending = "EI"', 'bending = "EI", shear = "GA"', 'bending = "EI", end_stiffness = ["K", "oo"]'
SPRINGS = 'bending = "EI", end_stiffness = ["K", "K"]'
MIDDLE = 'displacement = ["A", "B"], at = "L/2", along = [0, -1]'


@pytest.mark.parametrize(
    ("keys", "places", "supports", "expected"),
    [
        (PLAIN, [0, "L"], {"A": CLAMP}, P * L**3 / (3 * EI)),
        (SHEAR, [0, "L"], {"A": CLAMP}, P * L**3 / (3 * EI) + P * L / GA),
        (SHEAR, [0, "L/2", "L"], {"A": PIN, "C": ROLLER}, P * L**3 / (48 * EI) + P * L / (4 * GA)),
        (SHEAR, [0, "L/2", "L"], {"A": CLAMP, "C": CLAMP}, P * L**3 / (192 * EI) + P * L / (4 * GA)),
        ('bending = "oo", shear = "GA"', [0, "L/2", "L"], {"A": CLAMP, "C": CLAMP}, P * L / (4 * GA)),
        (SOFT, [0, "L"], {"A": CLAMP}, P * L**3 / (3 * EI) + P * L**2 / K),
    ],
)
def test_a_kind_of_member_has_the_textbook_deflection(keys, places, supports, expected):
    solved = symtruss.solve(beam(places, supports, [AT_B], SAG_OF_B, keys=keys))
    assert same(solved.value, expected)
    assert same(solved.displacements["B"]["y"], -expected)


@pytest.mark.parametrize(("keys", "relief"), [(PLAIN, 0), (SHEAR, 3 * EI / (GA * L**2)), (SOFT, 3 * EI / (K * L))])
def test_a_softer_propped_cantilever_has_a_smaller_clamping_moment(keys, relief):
    solved = symtruss.solve(beam([0, "L"], {"A": CLAMP, "B": ROLLER}, [UNIFORM], 'moment = ["A", "B"]', keys=keys))
    assert same(solved.value, q * L**2 / 8 / (1 + relief))


def test_semi_rigid_joints_relieve_the_fixed_end_moments():
    solved = symtruss.solve(beam([0, "L"], {"A": CLAMP, "B": CLAMP}, [UNIFORM], 'moment = ["A", "B"]', keys=SPRINGS))
    assert same(solved.value, q * L**2 / 12 / (1 + 2 * EI / (K * L)))


def test_an_end_stiffness_of_zero_is_a_hinge():
    keys = 'bending = "EI", end_stiffness = ["oo", 0]'
    solved = symtruss.solve(beam([0, "L"], {"A": CLAMP, "B": CLAMP}, [UNIFORM], 'moment = ["A", "B"]', keys=keys))
    assert same(solved.value, q * L**2 / 8)


def test_shear_adds_to_the_deflection_inside_a_member():
    solved = symtruss.solve(beam([0, "L"], {"A": PIN, "B": ROLLER}, [UNIFORM], MIDDLE, keys=SHEAR))
    assert same(solved.value, 5 * q * L**4 / (384 * EI) + q * L**2 / (8 * GA))
    assert same(solved.parts["bars:shear"], q * L**2 / (8 * GA))


def test_a_couple_inside_a_cantilever_shears_nothing():
    couple = 'bar = ["A", "B"], moment = "P*b", at = "L/3"'
    assert symtruss.solve(beam([0, "L"], {"A": CLAMP}, [couple], SAG_OF_B, keys=SHEAR), part="shear").value == 0


@pytest.mark.parametrize(("keys", "part", "share"), [(SHEAR, "shear", P * L / GA), (SOFT, "joints", P * L**2 / K)])
def test_each_effect_is_a_part_of_the_result(keys, part, share):
    assert same(symtruss.solve(beam([0, "L"], {"A": CLAMP}, [AT_B], SAG_OF_B, keys=keys)).parts[f"bars:{part}"], share)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('shear = "GA"', "'shear' needs 'bending'"),
        ("end_stiffness = [1, 1]", "'end_stiffness' needs 'bending'"),
        ('bending = 1, end_stiffness = "K"', "one value for each end"),
        ("bending = 1, end_stiffness = [1, 2, 3]", "one value for each end"),
        ('bending = 1, end_stiffness = [1, "-K"]', "an end stiffness must be positive"),
        ("bending = 1, shear = 0", "shear stiffness must be positive"),
    ],
)
def test_a_wrong_key_of_a_beam_is_named(keys, message):
    with pytest.raises(symtruss.InputError, match=message):
        symtruss.solve(beam([0, "L"], {"A": CLAMP}, [AT_B], SAG_OF_B, keys=keys))


@pytest.mark.parametrize("part", [None, "bending", "shear", "joints"])
@pytest.mark.parametrize("seed", range(4))
def test_a_soft_frame_moves_as_the_stiffness_method_says(seed, part):
    frame = Frame(seed).softened(seed)
    family = frame.family(displacement=frame.ends(seed), at="11/7", along=(2, 1))
    structure = pose(family, "dead + live", part=part).build()
    (exact,) = results.measure(Analysis(structure), structure.result)
    assert NumericSolution(structure, {}).value(structure.result) == pytest.approx(float(to_sympy(exact)))


def test_the_sweep_over_masses_follows_shear():
    analysis = Analysis(pose(beam([0, "L"], {"A": CLAMP}, [AT_B], SAG_OF_B, keys=SHEAR)).build())
    (deflection,) = results.measure(analysis, analysis.structure.result)
    assert Sweep(analysis).flexibility({1: 1}, (0, 1)) * symbol("P") == deflection


def test_the_flexibility_matrix_is_symmetric():
    analysis = Analysis(pose(Frame(1).softened(1).family()).build())
    columns = [analysis.flexibility.deformation({j: 1}) for j in range(len(analysis.equilibrium.columns))]
    entries = {(i, j): x for j, column in enumerate(columns) for i, x in column.items()}
    assert any(i != j for i, j in entries)
    assert entries == {(j, i): x for (i, j), x in entries.items()}


def test_the_columns_of_members_do_no_work_on_a_rigid_turn():
    structure = pose(Frame(2).family()).build()
    equilibrium = Analysis(structure).equilibrium
    turn = [x for px, py in structure.points for x in (-py, px)] + [1] * len(equilibrium.rotation_rows)
    works = {}
    for unknown, column in zip(equilibrium.unknowns(), equilibrium.columns, strict=True):
        work = sum(divide(x * turn[row], equilibrium.row_scale(row)) for row, x in column.items())
        works.setdefault(unknown.quantity, set()).add(work)
    assert works.pop("reaction") != {0}
    assert works == {"force": {0}, "start moment": {0}, "end moment": {0}}
