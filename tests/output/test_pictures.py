import math
from itertools import combinations
from xml.etree import ElementTree

import pytest

import symtruss
from symtruss.output.pictures.scene import BLUE, GREEN, GREY, ORANGE, VERMILLION
from tests.beams import CLAMP, PIN, ROLLER, beam
from tests.frames import Frame
from tests.helpers import TRIANGLE, derived, edited


def scene(name, **options):
    return symtruss.draw(name, **options)._content


def overlapping(texts):
    def overlap(first, second):
        (a, b), (c, d) = first.box(), second.box()
        return min(min(b.real, d.real) - max(a.real, c.real), min(b.imag, d.imag) - max(a.imag, c.imag))

    return [(x.text, y.text) for x, y in combinations(texts, 2) if overlap(x, y) >= 0.03]


@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("tikz", b"\\begin{tikzpicture}")]
)
def test_every_format(cli, tmp_path, ending, start):
    assert (
        cli("draw", "vierendeel", "--set", "n=1", "--forces", "--deformed", "--bar-labels", "-o", f"p.{ending}")[0] == 0
    )
    assert (tmp_path / f"p.{ending}").read_bytes().startswith(start)


def test_bars_are_told_apart_by_more_than_colour():
    tie, left, right = scene(edited(TRIANGLE), forces=True).paths[:3]
    assert (tie.colour, tie.dashed, left.colour, left.dashed) == (BLUE, False, VERMILLION, True)
    assert left.width == pytest.approx(right.width)
    assert left.width > tie.width


def test_moments_are_drawn_on_the_side_in_tension():
    diagram = next(path for path in scene("continuous-beam", set={"n": 2}, moments=True).paths if path.colour == ORANGE)
    heights = [point.imag for point in diagram.points[1:-1]]
    assert heights[-1] > 0
    assert min(heights) / heights[-1] == pytest.approx(-9 / 16)


def test_a_beam_bends_smoothly_over_a_support():
    first, second = [
        path.points for path in scene("continuous-beam", set={"n": 2}, deformed=True).paths if path.colour == BLUE
    ][:2]
    assert min(p.imag for p in first) < -0.3
    assert abs(first[-2].imag) < 0.05
    assert first[-2].imag == pytest.approx(second[1].imag)


@pytest.mark.parametrize("name", symtruss.catalogue())
def test_labels_do_not_overlap(name):
    counts = {count: max(least, 2) for count, least in symtruss.load(name).counts.items()}
    assert not overlapping(scene(name, set=counts, node_labels=True, bar_labels=True).texts)


def test_a_mechanism_is_drawn_with_its_velocities():
    assert any("virtual velocities" in text.text for text in scene("lattice-frame", set={"n": 1, "m": 1}).texts)


def test_mechanisms_are_gaps_in_a_plot():
    chart = symtruss.plot("multiple-lattice", "n=2..7", curves="h=1,2", asymptote=True)._content
    assert chart.gaps == [3, 6]
    assert [math.isnan(y) for y in chart.curves[0].ys] == [
        False,
        True,
        False,
        False,
        True,
        False,
    ]
    assert chart.curves[0].marked
    assert {curve.label for curve in chart.curves} == {"h = 1", "h = 2", "asymptote"}


def test_a_title_stays_text_in_svg():
    family = edited("cantilever", ('title = "', 'title = "</text><script>--> $\\\\bad{$ & '))
    tags = {
        element.tag.rpartition("}")[2]
        for element in ElementTree.fromstring(symtruss.plot(family, "n=1..3").svg()).iter()
    }
    assert "path" in tags
    assert "script" not in tags


def test_notebooks_get_drawings_and_mathematics():
    assert symtruss.load("pratt")._repr_svg_().startswith("<svg")
    assert symtruss.solve("pratt", set={"n": 1})._repr_svg_().startswith("<svg")
    assert r"\Delta" in derived("pratt")._repr_latex_()


@pytest.mark.parametrize(("diagram", "marked"), [("moments", {"43.92", "8.45"}), ("shear", {"29.64", "-32.36", "13"})])
def test_a_diagram_marks_its_extremes(diagram, marked):
    weight = ['group = "*", distributed = [0, -10]']
    family = beam([0, 6.2, 7.5], {"A": PIN, "B": ROLLER}, weight, 'extreme = "bending"')
    assert marked <= {text.text for text in symtruss.draw(family, **{diagram: True})._content.texts}


def test_every_kind_of_load_is_drawn():
    family = Frame(0).family()
    plain, axial = (symtruss.draw(family, "dead + live", axial=x).tikz() for x in (False, True))
    assert "imposed strain or misfit or curvature" in plain
    assert "the ground moves" in plain
    assert "axial force" in axial


@pytest.mark.parametrize(
    ("name", "counts", "words"),
    [
        ("pratt", {"n": 3}, {"a", "h", "2n a", "P", "n = 3"}),
        ("space-grid", {"n": 3, "m": 2}, {"a", "b", "h", "n = 3, m = 2"}),
        ("continuous-beam", {"n": 4}, {"L", "n L", "q"}),
        ("pratt", {"n": 2, "a": 3, "h": 4, "P": 10}, {"3", "4", "6n", "10"}),
    ],
)
def test_a_figure_has_its_dimensions_loads_and_counts(name, counts, words):
    assert words <= {text["text"] for text in symtruss.draw(name, set=counts, dimensions=True).json()["texts"]}


HAUNCHED = 'bending = "EI*(1 + s/L)^3", distance = "s", end_stiffness = ["K", "oo"]'
PARABOLA = 'bar = ["A", "C"], distributed = [0, "-q*s*(2*L - s)"], distance = "s"'


def shaped(**options):
    family = beam([0, "L", "2*L"], {"A": CLAMP, "C": ROLLER}, [PARABOLA], 'rotation = "C"', keys=HAUNCHED)
    return scene(family, **options)


def test_a_haunch_is_drawn_with_its_depth():
    outline = next(path.points for path in shaped().paths if path.fill == GREY)
    assert max(p.imag for p in outline) / outline[0].imag == pytest.approx(2, rel=0.02)


def test_a_soft_joint_is_drawn_as_a_spiral():
    assert sum(len(path.points) == 39 for path in shaped().paths) == 2


def test_a_load_over_a_row_keeps_its_shape():
    first, second = (path.points for path in shaped().paths if path.colour == GREEN and len(path.points) > 4)
    heights = [p.imag - first[0].imag for p in (first[len(first) // 2], first[-1], second[0])]
    assert heights == pytest.approx([0.75 * heights[1], heights[1], heights[1]])


def test_a_diagram_shows_the_loads():
    assert any(path.colour == GREEN for path in shaped(moments=True).paths)


@pytest.mark.parametrize("seed", range(3))
def test_the_labels_of_diagrams_and_loads_do_not_overlap(seed):
    drawn = scene(Frame(seed).family(), load="dead + live", moments=True, shear=True, dimensions=True)
    assert not overlapping(drawn.texts)
