import pytest

import symtruss
from tests import ring_families as rings
from tests.helpers import edited

MOVING = ("symbols =", 'positions = { k = "1..2*n-1" }\nsymbols ='), ('node = "A[n]"', 'node = "A[k]"')
OPEN_ON_SPRINGS = (
    "supports = [",
    'supports = [{ node = "A[i]", fix = ["x", "y"], stiffness = 1, for = "i = 1..2*n-1" }, ',
)
CAUSES = {
    "does not grow evenly": ("circular-arch", ("alpha*(i-n)/n", "alpha*i^2/n^2")),
    "no common step": ("circular-arch", ("R*cos(alpha*(i-n)/n)", "R*cos(pi*i/(5*n))")),
    "not all alike": ("circular-arch", ('bending = "EI"', 'bending = "EI*i"')),
    "no free position": ("circular-arch", *MOVING),
    "one count": ("circular-arch", ("n = 1 }", "n = 1, m = 1 }")),
    "closed ring": ("circular-arch", OPEN_ON_SPRINGS),
}


@pytest.mark.parametrize("cause", CAUSES)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(symtruss.NoClosedFormError, match=cause):
        symtruss.derive(edited(*CAUSES[cause]))


def test_a_ring_that_always_moves_is_a_mechanism():
    with pytest.raises(symtruss.MechanismError):
        symtruss.derive(edited(rings.PINCHED, ('bending = "EI", ', "")))
