import pytest

from symtruss.algebra.text import as_text
from symtruss.output.sheets.stencils import Stencils
from symtruss.output.sheets.values import Writer
from symtruss.readers.question import pose
from symtruss.statics.solution import SolvedStructure


@pytest.mark.parametrize(
    ("name", "settings"),
    [("lattice-frame", {"n": 40, "m": 2}), ("warren", {"n": 30, "a": 1, "h": 1}), ("cross-braced", {"n": 2})],
)
def test_a_stencil_writes_what_the_printer_would(name, settings):
    solved = SolvedStructure(pose(name, settings=settings))
    values = [*solved.forces.values(), *(x for each in solved.displacements.values() for x in each.values())]
    for write in (Writer(solved.problem, values), as_text):
        calls = []
        stencils = Stencils(lambda value, write=write, calls=calls: calls.append(value) or write(value))
        assert list(map(stencils, values)) == list(map(write, values))
        assert name != "lattice-frame" or len(calls) < len(values) / 2
