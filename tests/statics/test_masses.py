import pytest

import symtruss
from symtruss.algebra.rewriting import are_equal
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis
from symtruss.statics.diagonal import Sweep
from tests.helpers import at, derived, edited_text, same

VALUES = {"a": 3, "b": 2, "h": 4, "EF": 5, "mu": 7}


def moving(name, along):
    old = "along = [0, 0, 1], masses" if "boom" in name else "along = [0, 1], masses"
    return parse_family(edited_text(name, (old, f"along = {along}, masses")), "test.toml")


@pytest.mark.parametrize(
    ("name", "along"),
    [
        ("pratt", "[[1, 0], [0, 1]]"),
        ("cantilever", "[[0, 2], [-1, 0]]"),
        ("crane-boom", "[[0, 0, 1], [1, 1, 0], [-1, 1, 0]]"),
    ],
)
def test_the_bounds_enclose_the_first_frequency(name, along):
    family = moving(name, along)
    values = {x: VALUES[x] for x in family.symbols if x in VALUES} | {"n": 3}
    low, high = (symtruss.solve(family, result=bound, set=values) for bound in ("dunkerley", "rayleigh"))
    masses = {"pratt": 5, "cantilever": 3, "crane-boom": 6}[name]
    spectrum = low.spectrum()
    assert len(spectrum) == masses * along.count("]") - masses
    assert float(low.value) == pytest.approx(sum(x**-2 for x in spectrum) ** -0.5)
    assert spectrum[0] <= float(high.value)


def test_dunkerleys_sum_is_the_same_in_any_axes():
    upright, turned = (
        symtruss.derive(moving("pratt", x), result="dunkerley") for x in ("[[1, 0], [0, 1]]", "[[1, 1], [-2, 2]]")
    )
    assert same(upright.formula, turned.formula, n=6)
    assert at(upright.formula, n=6, **VALUES) < at(derived("pratt", None, "dunkerley").formula, n=6, **VALUES)


def test_directions_must_be_at_right_angles():
    with pytest.raises(symtruss.InputError, match="right angles"):
        symtruss.derive(moving("pratt", "[[1, 0], [1, 1]]"), result="dunkerley")


@pytest.mark.parametrize(
    "name", ["pratt", "lattice-frame", "three-support-girder", "fan", "space-girder", "crane-truss", "tapered-tower"]
)
def test_one_sweep_gives_the_same_sum_as_a_solve_for_each_mass(name):
    counts = dict.fromkeys(symtruss.load(name).counts, 4)
    analysis = Analysis(pose(name, settings=counts).build())
    structure = analysis.structure
    nodes, direction = tuple(range(1, len(structure.points))), (1, 2, 3)[: structure.dimension]
    units = (analysis.balancing({node: direction}) for node in nodes)
    expected = sum((k % 3 + 1) * analysis.flexibility.work(x, analysis.compatible(x)) for k, x in zip(nodes, units))
    assert are_equal(Sweep(analysis).flexibility({node: node % 3 + 1 for node in nodes}, direction), expected)
