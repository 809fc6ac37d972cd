import pytest

import symtruss
from symtruss.view.question import Question


@pytest.mark.parametrize("name", ["circular-arch", "network-dome", "wheel"])
@pytest.mark.parametrize("n", ["6", "7"])
def test_the_dimensions_of_a_ring_do_not_dwarf_it(name, n):
    drawing = Question(values={"n": n}, shown=["dimensions"]).drawing(symtruss.load(name))
    (left, _), (right, _) = drawing["bounds"]
    across = [x for x, _ in drawing["nodes"]]
    assert right - left < 2.5 * (max(across) - min(across))
