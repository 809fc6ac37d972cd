import numpy as np
import pytest

from symtruss.algebra.inspection import enclose
from symtruss.algebra.opaque import as_opaque
from symtruss.design.sizing.constraints import WITH_KINKS
from symtruss.design.sizing.intervals import Boxes
from symtruss.language.expression import parse, short_decimal
from symtruss.language.scope import Scope

FUNCTIONS = [
    "(x^3 - 2*x*y + 1)/(x - y)",
    "sqrt(x^2 + y^2)^3/y^2 - pi*x",
    "max(x*y, 3 - x, y^2) - min(x, 1/y)",
    "abs((x - 2)/(y - 1)^3)",
    "x*tan(y) + cos(y)/x",
]


@pytest.mark.parametrize("text", FUNCTIONS)
def test_bounds_hold_the_values_and_the_slopes_between_any_two_points_of_a_box(text):
    value = as_opaque(Scope((), "xy", {}, {}, WITH_KINKS).value(parse(text), {}))
    draw = np.random.default_rng(0)
    low = draw.uniform(0.1, 3, (2, 60)).round(4)
    high = (low + 10 ** draw.uniform(-3, 0.3, (2, 60))).round(4)
    bounds = Boxes("xy", low, high).bounds(value)

    def at(xs, ys):
        return np.array([float(enclose(value, {"x": short_decimal(x), "y": short_decimal(y)})) for x, y in zip(xs, ys)])

    corner, other = at(low[0], low[1]), at(high[0], low[1])
    slopes = (other - corner) / (high[0] - low[0])
    is_smooth = np.isfinite(bounds.value.low) & np.isfinite(bounds.value.high)
    assert np.all((bounds.value.low <= other) & (other <= bounds.value.high))
    assert np.all(((bounds.slopes.low[0] - 1e-9 <= slopes) & (slopes <= bounds.slopes.high[0] + 1e-9))[is_smooth])
    assert is_smooth.sum() > 30


def test_the_size_of_a_value_is_bounded_from_below_around_its_pole():
    value = Scope((), "x", {}, {}, WITH_KINKS).value(parse("abs(1/(x - 1))"), {})
    assert Boxes("x", np.array([[0.9]]), np.array([[1.1]])).bounds(value).value.low[0] == pytest.approx(10)
