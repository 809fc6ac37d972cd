import pytest

import symtruss
from tests.helpers import agrees_with_solves, at
from tests.masses import MACHINE, VALUES, with_masses

ALL = '[{ node = "L[i]", for = "i = 0..2*n" }]'
SPRING = ('"L[2*n]", fix = ["y"]', '"L[2*n]", fix = ["y"], stiffness = "EF/M"')


@pytest.fixture(scope="module")
def cantilever():
    family = with_masses("cantilever", '[{ node = "L[i]", for = "i = 0..n" }]')
    return family, symtruss.derive(family, result="simplified", proof=False)


def test_the_formula_agrees_with_solves(cantilever):
    assert agrees_with_solves(cantilever[1], cantilever[0], [1, 2, 31], result="simplified")


def test_it_is_called_an_estimate_and_never_a_bound(cantilever):
    found = cantilever[1]
    assert "This is an estimate" in found.text()
    assert "bound" not in found.text() + found.latex() + found.python() + str(found.json())


@pytest.mark.slow
def test_pratt_agrees_with_an_independent_solver():
    found = symtruss.derive("vibrating-girder", result="simplified")
    assert float(at(found.formula, n=5, **VALUES)) == pytest.approx(0.0468485579284, rel=1e-11)


@pytest.mark.slow
def test_the_softest_mass_may_depend_on_the_symbols():
    family = with_masses("pratt", MACHINE)
    found = symtruss.derive(family, result="simplified")
    for mass in ("1/10", 10):
        solved = symtruss.solve(family, result="simplified", set=VALUES | {"n": 9, "M": mass})
        assert float(at(found.formula, n=9, M=mass, **VALUES)) == pytest.approx(float(solved.value))


@pytest.mark.slow
def test_a_mass_that_takes_over_late_is_not_missed():
    """The mass on the spring gives way most up to a count of some hundreds, and then one inside the span."""
    with pytest.raises(symtruss.NoClosedFormError, match="gives way most"):
        symtruss.derive(with_masses("pratt", ALL, "[0, 1]", SPRING), result="simplified", set=VALUES | {"M": 10**8})
