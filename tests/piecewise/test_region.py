from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from symtruss.piecewise.region import contains, implies, is_empty, simplified, tightened, united

BOUNDS = st.builds(tightened, st.tuples(st.integers(-3, 3), st.integers(-3, 3)), st.integers(-6, 6))
REGIONS = st.frozensets(BOUNDS, max_size=4)
GRID = list(product(range(-14, 15), repeat=2))
seeded = settings(max_examples=120, deadline=None, derandomize=True)


def points(region):
    return {point for point in GRID if contains(region, point)}


@seeded
@given(REGIONS, BOUNDS)
def test_what_is_claimed_of_a_region_is_true_of_its_points(region, bound):
    assert not (is_empty(region) and points(region))
    assert not implies(region, bound) or points(region) <= points({bound})
    assert points(simplified(region)) == points(region)


@seeded
@given(REGIONS, BOUNDS, REGIONS)
def test_a_union_has_the_points_of_both_and_no_more(region, cut, other):
    assert points(united(region | {cut}, region | {cut.opposite()})) == points(region)
    union = united(region, other)
    assert union is None or points(union) == points(region) | points(other)
