import pytest
from Pynite import FEModel3D

import symtruss
from benchmarks.structures import building, tower
from symtruss.numeric.model import Reals
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests.helpers import edited


def pynite(structure):
    real, model, plane = Reals({}), FEModel3D(), structure.dimension == 2
    model.add_material("unit", 1, 1, 0.3, 0)
    held = {support.node for support in structure.supports}  # both examples hold all that a held node has
    for node, point in enumerate(structure.points):
        model.add_node(str(node), *[*map(real, point), 0][:3])
        fixed = node in held
        model.def_support(str(node), fixed, fixed, fixed or plane, True, True, fixed or not plane)
    for k, (start, end, section, *_) in enumerate(structure.members):
        model.add_section(str(k), real(section.axial), *[real(section.bending or 1)] * 2, 1)
        model.add_member(str(k), str(start), str(end), "unit", str(k))
        if not section.is_beam:
            model.def_releases(str(k), Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    for node, force in structure.load.forces.items():
        for axis, x in zip("XYZ", force):
            model.add_node_load(str(node), f"F{axis}", real(x))
    for k, (_, q) in structure.load.distributed.items():
        model.add_member_dist_load(str(k), "FY", real(q), real(q))
    model.analyze_linear()
    return model


@pytest.mark.parametrize("text", [building(), tower()], ids=["plane frame", "space truss"])
def test_both_solvers_agree_with_pynite(text):
    family = edited(text)
    structure, exact = pose(family).build(), symtruss.solve(family)
    model, numeric = pynite(structure), NumericSolution(structure, {})
    for node, (label, components) in enumerate(exact.displacements.items()):
        theirs = model.nodes[str(node)]
        expected = [getattr(theirs, "RZ" if axis == "rz" else f"D{axis.upper()}")["Combo 1"] for axis in components]
        assert list(map(float, components.values())) == pytest.approx(expected, rel=1e-8, abs=1e-13)
        assert numeric.displacement(node) == pytest.approx(expected[: structure.dimension], rel=1e-8, abs=1e-13)
        for axis, reaction in exact.reactions.get(label, {}).items():
            assert float(reaction) == pytest.approx(
                getattr(theirs, "RxnMZ" if axis == "rz" else f"RxnF{axis.upper()}")["Combo 1"], rel=1e-8
            )
