import pytest
from Pynite import FEModel3D

import symtruss
from benchmarks.structures import building, tower
from symtruss.numeric.model import Reals
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests.frames import Frame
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


def pynite_frame(frame, loads):
    """From the frame's own data, so that the reading of the loads is tested too."""
    model = FEModel3D()
    model.add_material("unit", 1, 1, 0.3, 0)
    for node, point in frame.points.items():
        model.add_node(node, *point, 0)
        held = frame.supports.get(node, ())
        model.def_support(node, "x" in held, "y" in held, True, True, True, "rz" in held)
    for number, (ends, section) in enumerate(zip(frame.members, frame.sections)):
        model.add_section(name := "".join(sorted(ends)), section["stiffness"], *[section["bending"]] * 2, 1)
        model.add_member(name, *ends, "unit", name)
        if number == 1 and frame.hinges:
            model.def_releases(name, **{"Rzi" if ends[0] == "D" else "Rzj": True})
    for load in loads:
        if "node" in load:
            for axis, x in zip(("DX", "DY", "RZ"), (*load["displacement"], load["rotation"])):
                model.def_node_disp(load["node"], axis, float(x))
            continue
        name, (first, second) = "".join(sorted(load["bar"])), map(frame.points.get, load["bar"])
        span, is_reversed = complex(*second) - complex(*first), load["bar"] not in frame.members
        turn = span / abs(span) if load["axes"] == "member" else 1
        places = [abs(span) - x if is_reversed else float(x) for x in load.get("between") or [load["at"]]]
        vectors = [complex(*each) * turn for each in load.get("distributed") or [load["force"]]]
        places, vectors = zip(*sorted(zip(places, vectors), key=lambda pair: pair[0]))
        add = model.add_member_dist_load if "distributed" in load else model.add_member_pt_load
        add(name, "FX", *(x.real for x in vectors), *places)
        add(name, "FY", *(x.imag for x in vectors), *places)
        if "moment" in load:
            add(name, "MZ", load["moment"], *places)
    model.analyze_linear()
    return model


@pytest.mark.parametrize("seed", range(12))
def test_loads_inside_members_and_moved_supports_agree_with_pynite(seed):
    frame = Frame(seed)
    loads = [x for x in (*frame.loads["dead"], *frame.loads["live"]) if "axes" in x or "node" in x]  # it has no heat
    model, ends, place = pynite_frame(frame, loads), frame.ends(1), frame.length(1) * 0.3
    exact = symtruss.solve(frame.family(loads, bending=ends, at=round(place, 1)), "extra")
    for node, components in exact.displacements.items():
        expected = [getattr(model.nodes[node], name)["Combo 1"] for name in ("DX", "DY", "RZ")]
        assert list(map(float, components.values())) == pytest.approx(expected, rel=1e-8, abs=1e-10)
    for node, components in exact.reactions.items():
        expected = [getattr(model.nodes[node], f"Rxn{name}")["Combo 1"] for name in ("FX", "FY", "MZ")]
        assert list(map(float, components.values())) == pytest.approx(expected[: len(components)], rel=1e-8, abs=1e-9)
    assert abs(float(exact.value)) == pytest.approx(abs(model.members["CD"].moment("Mz", place)), rel=1e-8)
