"""Polynomial and projected loads, the rotation at a point, and the extremes of shear, sagging and hogging."""

import pytest
import sympy

import symtruss
from symtruss.algebra.inspection import enclose
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis
from symtruss.statics.results import measure
from tests.beams import CLAMP, PIN, ROLLER, beam, beam_text, simple
from tests.frames import Frame
from tests.helpers import at, same

L, b, s, t, P, q, EI, EA, K = sympy.symbols("L b s t P q EI EA K")
ON, UNIFORM = 'bar = ["A", "B"], distance = "s"', 'group = "*", distributed = [0, "-q"]'
SAG = 'displacement = "B", along = [0, -1]'


def value(*arguments, **options):
    return symtruss.solve(beam(*arguments, **options)).value


def test_a_parabolic_load_has_the_handbook_deflection_and_fixed_end_moment():
    load = f'{ON}, distributed = [0, "-4*q*s*(L - s)/L^2"]'
    middle = 'displacement = ["A", "B"], at = "L/2", along = [0, -1]'
    assert same(symtruss.solve(simple([load], middle)).value, 61 * q * L**4 / (5760 * EI))
    assert same(value([0, "L"], {"A": CLAMP, "B": CLAMP}, [load], 'moment = ["A", "B"]'), q * L**2 / 15)


@pytest.mark.parametrize(("ends", "distance"), [('"A", "C"', s), ('"C", "A"', L - s)])
def test_a_cubic_load_on_part_of_a_row_follows_the_influence_line(ends, distance):
    load = f'bar = [{ends}], distance = "s", distributed = [0, "-q*s^3"], between = ["L/4", "2*L/3"]'
    found = value([0, "L/2", "L"], {"A": CLAMP}, [load], 'displacement = "C", along = [0, -1]')
    influence = distance**2 * (3 * L - distance) / (6 * EI)
    assert same(found, sympy.integrate(q * s**3 * influence, (s, L / 4, 2 * L / 3)))


def test_a_free_curvature_on_part_of_a_cantilever_lifts_its_tip():
    found = value([0, "L"], {"A": CLAMP}, [f'{ON}, curvature = "K*s^2", between = [0, "b"]'], SAG)
    assert same(found, -sympy.integrate(K * s**2 * (L - s), (s, 0, b)))


def test_a_curvature_over_a_row_is_in_the_axes_of_the_row():
    found = value([0, "L/3", "L"], {"A": CLAMP}, ['bar = ["C", "A"], curvature = "K"'], 'rotation = "C"')
    assert same(found, -K * L)


def test_an_uneven_strain_between_walls_moves_the_middle_and_presses_with_its_mean():
    held, heat = ([0, "L"], {"A": PIN, "B": PIN}), [f'{ON}, strain = "t*s/L"']
    assert same(value(*held, heat, 'force = ["A", "B"]'), -EA * t / 2)
    assert same(value(*held, heat, 'displacement = ["A", "B"], at = "L/2", along = [1, 0]'), -t * L / 8)


@pytest.mark.parametrize(("load", "moment"), [('[0, "-q"]', q * L**2 / 8), ('["q", 0]', q * b**2 / 8)])
def test_snow_and_wind_on_a_rafter_act_on_its_projections(load, moment):
    loads = [f'bar = ["A", "B"], distributed = {load}, axes = "projected"']
    text = beam_text([0, "L"], {"A": PIN, "B": ROLLER}, loads, 'extreme = "sagging"').replace('["L", 0]', '["L", "b"]')
    assert same(symtruss.solve(parse_family(text, "test.toml")).value, moment)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (f'{ON}, distributed = [0, "sin(s)"]', "must be a polynomial in the distance"),
        (f'{ON}, strain = "1/(1 + s)"', "must be a polynomial in the distance"),
        (f'{ON}, distributed = [0, "s^21"]', "limit of 20"),
        (f'{ON}, distributed = [[0, "s"], [0, 1]]', "takes one vector"),
        (f"{ON}, elongation = 1", "give a 'strain'"),
        ('bar = ["A", "B"], force = [0, 1], at = 0, axes = "projected"', "is for a distributed load"),
    ],
)
def test_a_load_that_cannot_be_taken_is_named(load, message):
    with pytest.raises(symtruss.InputError, match=message):
        symtruss.solve(simple([load], SAG))


@pytest.mark.parametrize(("ends", "place"), [('"A", "B"', s), ('"B", "A"', L - s)])
def test_the_slope_of_a_simple_beam_is_the_textbook_cubic(ends, place):
    found = symtruss.solve(simple([UNIFORM], f'rotation = [{ends}], at = "s"')).value
    assert same(found, -q * (L**3 - 6 * L * place**2 + 4 * place**3) / (24 * EI), L=2, s=sympy.Rational(1, 3))


@pytest.mark.parametrize(("spring", "turn"), [("0", q * L**3 / (24 * EI)), ('"K"', q * L**3 / (24 * EI + 12 * K * L))])
def test_at_a_hinge_or_a_spring_the_rotation_is_that_of_the_member(spring, turn):
    keys = f'bending = "EI", end_stiffness = [{spring}, {spring}]'
    assert same(
        value([0, "L"], {"A": CLAMP, "B": CLAMP}, [UNIFORM], 'rotation = ["A", "B"], at = "L"', keys=keys), turn
    )


@pytest.mark.parametrize(
    ("extreme", "size", "place"),
    [("sagging", 9 * q * L**2 / 128, 5 * L / 8), ("hogging", -q * L**2 / 8, 0), ("shear", 5 * q * L / 8, 0)],
)
def test_the_extremes_of_a_propped_cantilever_and_their_places(extreme, size, place):
    solved = symtruss.solve(beam([0, "L"], {"A": CLAMP, "B": ROLLER}, [UNIFORM], f'extreme = "{extreme}"'))
    assert solved.value == size
    assert solved.places == [(("A", "B"), place)]


def test_the_greatest_shear_may_lie_just_before_a_force():
    loads = ['bar = ["A", "B"], force = [0, -12], at = 1', 'group = "*", distributed = [0, 4]']
    solved = symtruss.solve(beam([0, 2], {"A": PIN, "B": ROLLER}, loads, 'extreme = "shear"'))
    assert (solved.value, solved.places) == (6, [(("A", "B"), 1)])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("extreme", ["shear", "sagging", "hogging"])
def test_the_extremes_of_a_frame_are_those_of_the_stiffness_method(extreme, seed):
    structure = pose(Frame(seed).family(extreme=extreme), "dead + live").build()
    (exact,) = measure(Analysis(structure), structure.result)
    assert float(enclose(exact, {})) == pytest.approx(NumericSolution(structure, {}).value(structure.result))


def test_python_families_take_the_distance_as_a_sympy_symbol():
    def sketch(truss):
        truss.node("A", 0, 0)
        truss.node("B", 1, 0)
        truss.bar("A", "B", stiffness=1, bending=1 / (1 + s), distance="s")
        truss.support("A", fix=["x", "y", "rz"])
        truss.load("wedge", bar=("B", "A"), distributed=(0, -(s**2)), distance="s")
        truss.result("turn", rotation=("A", "B"), at=t)

    found = symtruss.solve(symtruss.family(sketch, symbols="t")).value
    assert at(found, t=1) == -sympy.integrate((1 + s) * (1 - s) ** 4 / 12, (s, 0, 1))
