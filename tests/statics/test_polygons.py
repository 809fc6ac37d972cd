import pytest
import sympy

import symtruss
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests import ring_families as rings
from tests.helpers import edited, same
from tests.ring_families import family

R, P, EF = sympy.symbols("R P EF")


@pytest.mark.parametrize("count", [5, 7, 12])
def test_a_wheel_is_solved_exactly_at_any_count(count):
    sine = sympy.sin(sympy.pi / count)
    expected = P * R * (1 - 2 * sine / (count * (1 + 2 * sine))) / EF
    assert same(symtruss.solve("wheel", set={"n": count}).value, expected)


def test_seven_sectors_print_with_sines_and_cosines():
    assert "cos(pi/7)" in symtruss.solve("wheel", set={"n": 7}).json()["value"]


def test_a_dome_of_eight_sectors_is_a_mechanism():
    with pytest.raises(symtruss.MechanismError):
        symtruss.solve("network-dome", set={"n": 8})


@pytest.mark.parametrize("angle", ["alpha", "3/4", "2*pi/7"])
def test_the_parts_of_any_angle_are_exact(angle):
    settings = {"n": 3, "R": 2, "P": 1, "EI": 1} | ({} if angle == "alpha" else {"alpha": angle})
    exact = symtruss.solve("circular-arch", set=settings).value.subs("alpha", 2)
    structure = pose("circular-arch", None, None, settings, None).build()
    assert float(exact) == pytest.approx(NumericSolution(structure, {"alpha": 2}).value(structure.result))


@pytest.mark.slow
def test_a_ring_of_24_on_springs_is_exact():
    lining = edited(rings.LINING, ("36", "12"), ("71", "23"), ("72", "24"), ("18", "6"))
    value = symtruss.solve(lining).value
    assert not value.atoms(sympy.Float)
    assert float(value) == pytest.approx(0.004953003076)


@pytest.mark.slow
def test_a_ring_of_72_on_springs_gets_digits():
    assert float(symtruss.solve(family(rings.LINING)).value) == pytest.approx(0.00223799100250077, rel=1e-14)


def test_its_exact_value_is_refused_with_the_way_out():
    with pytest.raises(symtruss.SymtrussError, match="`solve` gives digits"):
        symtruss.derive(family(rings.LINING))
