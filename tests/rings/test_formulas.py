import pytest
import sympy
from sympy import cos, pi, sin

import symtruss
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests import ring_families as rings
from tests.helpers import at, edited, same
from tests.ring_families import family

n, R, r, h, P, EF, EI, alpha = sympy.symbols("n R r h P EF EI alpha")
pytestmark = pytest.mark.slow


def agrees_with_stiffness_method(found, source, counts, load=None, result=None, settings=None, part=None):
    for count in counts:
        problem = pose(source, load, result, {"n": count, **(settings or {})}, None, part)
        values = {name: sympy.Rational(131 - 17 * k, 100) for k, name in enumerate(problem.symbols)}
        structure = problem.with_settings(values).build()
        expected = NumericSolution(structure, {}).value(structure.result)
        assert float(at(found.formula, n=count, **values)) == pytest.approx(expected, rel=1e-7, abs=1e-9), count
    return True


def dome(load):
    t = pi / n
    u, c = R * cos(t) - r, sympy.sqrt(R**2 + r**2 + h**2 - 2 * R * r * cos(t))
    if load == "all":
        return P * (c**3 + r * u**2 / sin(t)) / (2 * h**2 * EF)
    return P * (c**3 * (1 + (n - 1) * (u * cos(t) / (R * sin(t) ** 2)) ** 2) + n * r * u**2 / sin(t)) / (2 * h**2 * EF)


def thrust():
    t, S, C = alpha / (2 * n), sin(alpha), cos(alpha)
    T, g = cos(t) / sin(t), (1 + 2 * cos(2 * t)) / (3 * sin(2 * t))
    above = S**2 * (T - g) + C * (1 - C) * T - 2 * n * S * C
    return P * above / (2 * n * (2 + cos(2 * t)) / 3 + 2 * S * C * (g - 2 * T) + 4 * n * C**2)


QUARTER = pi / (4 * n)
KNOWN = {
    "dome, one": ("network-dome", "one", dome("one")),
    "dome, all": ("network-dome", "all", dome("all")),
    "wheel": ("wheel", None, P * R * (1 - 2 * sin(pi / n) / (n * (1 + 2 * sin(pi / n)))) / EF),
    "arch": ("circular-arch", None, thrust()),
    "pinched": (
        family(rings.PINCHED),
        None,
        P * R**3 * (n * sin(QUARTER) * (2 + cos(2 * QUARTER)) / 3 - cos(QUARTER) ** 2 / (2 * n * sin(QUARTER))) / EI,
    ),
}


@pytest.mark.proofs
@pytest.mark.parametrize("name", KNOWN)
def test_independent_formulas_come_out_proved_and_short(name):
    source, load, expected = KNOWN[name]
    found = symtruss.derive(source, load)
    assert all(same(found.formula, expected, n=count) for count in (3, 7, 101))
    assert found.proof, found.proof.reason
    assert len(found.json()["short"]) < 200


@pytest.mark.proofs
def test_the_network_dome_moves_for_every_even_count():
    found = symtruss.derive("network-dome", "all", "ring")
    assert [count for count in (3, 4, 5, 6, 1001, 1002) if at(found.degenerate, n=count)] == [4, 6, 1002]
    assert found.proof.mechanisms
    assert found.json()["velocities"]["counts"] == {"n": 4}


PROVED = {
    "wind": ("network-dome", "wind", "ring", None),
    "twisted tower": (family(rings.TOWER), None, None, {"R": 3, "h": 4}),
    "own weight": (family(rings.THREE_HINGED), "weight", "thrust", None),
    "heat": (family(rings.THREE_HINGED), "heat", "turn", None),
    "sine on a straight beam": (family(rings.SINE_LOAD), None, None, None),
    "numbered from one": (family(rings.SCHWEDLER), None, None, None),
    "clockwise": (edited(rings.SCHWEDLER, ("*sin(2*pi*i/n)", "*sin(-2*pi*i/n)")), None, None, None),
    "numeric angle": ("circular-arch", None, "moment", {"alpha": "pi/3"}),
    "radius that grows": ("wheel", None, None, {"R": "n*a"}),
    "soft joints": (
        edited("circular-arch", ('"EI",', '"EI", end_stiffness = ["EI/R", "oo"],')),
        None,
        None,
        {"alpha": "pi/2"},
    ),
    "rayleigh": (family(rings.SCHWEDLER), None, "rayleigh", {"R": 2, "r": 1, "h": 1}),
}


@pytest.mark.proofs
@pytest.mark.parametrize("name", PROVED)
def test_other_rings_are_proved_and_agree_with_the_stiffness_method(name):
    source, load, result, settings = PROVED[name]
    found = symtruss.derive(source, load, result, settings, search=symtruss.Search(time_limit=300))
    assert agrees_with_stiffness_method(found, source, (9, 13), load, result, settings)
    assert found.proof, found.proof.reason


VERIFIED = {
    "on springs": (rings.ON_SPRINGS, "sinking"),
    "on radial springs and one support": (rings.ON_RADIAL_SPRINGS, "sinking"),
    "stiff rim on a hub": (rings.STIFF_RIM, "sinking"),
    "dunkerley on springs": (rings.ON_SPRINGS, "dunkerley"),
}


@pytest.mark.proofs
@pytest.mark.parametrize("name", VERIFIED)
def test_redundant_sectors_give_a_sum_over_the_waves_that_is_not_called_proved(name):
    text, result = VERIFIED[name]
    found = symtruss.derive(family(text), result=result)
    assert found.formula.has(sympy.Sum)
    assert agrees_with_stiffness_method(found, family(text), (10, 15), result=result)
    assert not found.proof.formula


SWAY = 'displacement = "A[n, 0]", along = [0, 0, 1]'
OTHERS = {
    "waves that grow": (family(rings.ON_SKEW_ROLLERS), None),
    "a force that is felt two sectors on": (family(rings.TWO_TIERS), None),
    "a ring that is turned": (edited("wheel", ("2*pi*i/n", "2*pi*i/n + 1")), None),
    "the sway of a tower": (edited(rings.TOWER, ('force = ["A[0, 0]", "A[1, 0]"]', SWAY)), {"R": 1, "h": 1}),
    "an arc of one radian": ("circular-arch", {"alpha": 1}),
    "an arc of six radians": ("circular-arch", {"alpha": 6}),
}


@pytest.mark.parametrize("name", OTHERS)
def test_awkward_rings_agree_with_the_stiffness_method(name):
    source, settings = OTHERS[name]
    assert agrees_with_stiffness_method(symtruss.derive(source, set=settings), source, (9, 13), settings=settings)


def test_the_sum_over_the_waves_gives_the_sinking_of_a_tunnel_lining():
    found = symtruss.derive(family(rings.ON_SPRINGS), set={"R": 5, "P": 100, "EI": 5000, "EA": 15000, "C": 10000})
    assert float(at(found.formula, n=72)) == pytest.approx(0.00223799100250077, rel=1e-13)


def test_dunkerleys_sum_follows_a_force_along_an_arch():
    found = symtruss.derive(family(rings.THREE_HINGED), result="dunkerley", search=symtruss.Search(time_limit=300))
    assert agrees_with_stiffness_method(found, family(rings.THREE_HINGED), (8, 11), result="dunkerley")


def test_the_parts_of_a_displacement_add_up_to_it():
    whole, rim, spokes = (symtruss.derive("wheel", part=part).formula for part in (None, "rim", "spoke"))
    assert same(rim + spokes, whole, n=11)


def test_a_position_that_is_set_moves_with_the_count():
    moving = ("symbols =", 'positions = { k = "1..2*n-1" }\nsymbols ='), ('node = "A[n]"', 'node = "A[k]"')
    source, settings = edited("circular-arch", *moving), {"k": "2*n-1", "alpha": "pi/2"}
    assert agrees_with_stiffness_method(symtruss.derive(source, set=settings), source, (2, 9), settings=settings)


def test_the_pinched_polygon_tends_to_the_thin_ring():
    (asymptote,) = symtruss.derive(family(rings.PINCHED)).limit()
    assert same(asymptote.limit, P * R**3 * (pi / 4 - 2 / pi) / EI)


def test_the_polygonal_arch_tends_to_the_semicircle():
    (asymptote,) = symtruss.derive("circular-arch").limit()
    assert same(asymptote.limit.subs(alpha, pi / 2), P / pi)


def test_a_table_of_large_rings_comes_from_the_formula():
    found = symtruss.derive("wheel", set={"R": 1, "P": 1, "EF": 1})
    assert same(found.table("n", [5003])[5003], found.formula, n=5003)


@pytest.mark.proofs
@pytest.mark.parametrize("source", ["wheel", "network-dome", family(rings.PINCHED)], ids=["wheel", "dome", "pinched"])
def test_the_forces_are_proved_and_equal_a_solve(source):
    found, solved = symtruss.forces(source), symtruss.solve(source, set={"n": 5}).forces
    values = {}
    for law in found.laws:
        for i in range(21) if law.indices else [0]:
            if at(law.where, n=5, i=i):
                ends = (
                    f"{name}[{at(sympy.sympify(x[:-1]), n=5, i=i)}]" if x else name
                    for name, _, x in map(_parted, law.ends)
                )
                values[tuple(ends)] = at(law.formula, n=5, i=i)
    assert values.keys() == solved.keys()
    assert all(same(values[ends], solved[ends]) for ends in solved)
    assert found.proof, found.proof.reason


@pytest.mark.proofs
def test_the_forces_of_one_polygon_are_proved_in_its_field():
    assert symtruss.forces("wheel", set={"n": 8}).proof


def _parted(node):
    return node.partition("[")


@pytest.mark.proofs
@pytest.mark.parametrize(("factor", "code"), [("2", 0), ("3", 1)])
def test_check_judges_a_typed_formula(cli, factor, code):
    assert cli("check", "wheel", "--formula", f"P*R*(1 - {factor}*sin(pi/n)/(n*(1 + 2*sin(pi/n))))/EF")[0] == code


@pytest.mark.proofs
def test_a_report_of_a_ring_has_its_formula_and_says_that_it_is_proved():
    page = symtruss.derive("wheel").html()
    assert "θ" in page
    assert "Proved" in page


def test_the_best_height_of_a_dome_is_better_than_its_neighbours():
    found = symtruss.derive("network-dome", set={"n": 7, "R": 3, "r": 2, "P": 1, "EF": 1})
    best = float(found.optimize("h").at)
    below, least, above = (float(found.formula.subs(h, best * x)) for x in (0.99, 1, 1.01))
    assert below > least < above
