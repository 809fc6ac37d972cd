import math

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from symtruss.algebra.inspection import enclose, sign
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import are_equal
from symtruss.algebra.roots import sqrt
from symtruss.algebra.storage import from_data, to_data
from symtruss.algebra.surd import Surd, divide
from symtruss.algebra.symbolic import to_sympy
from symtruss.algebra.text import as_text
from symtruss.algebra.trigonometry import PI, cos_sin
from symtruss.errors import LimitError

seeded = settings(max_examples=40, deadline=None, derandomize=True)
parts_of_pi = st.builds(fmpq, st.integers(-20, 20), st.sampled_from([3, 4, 5, 6, 7, 9, 10, 12, 14]))
R, r = symbol("R"), symbol("r")


def turn(part):
    return cos_sin(PI * part, in_field=True)


def cos(above, below):
    return turn(fmpq(above, below))[0]


@seeded
@given(parts_of_pi, parts_of_pi)
def test_the_addition_theorem_holds_across_fields(x, y):
    assert turn(x)[0] * turn(y)[0] - turn(x)[1] * turn(y)[1] == turn(x + y)[0]


@seeded
@given(parts_of_pi, parts_of_pi)
def test_a_value_has_one_hash_text_and_stored_form_in_whatever_field_it_arose(x, y):
    plain = R * turn(x)[0] + r
    roundabout = plain + turn(y)[1] - turn(y)[1]
    assert (hash(plain), as_text(plain), to_data(plain)) == (hash(roundabout), as_text(roundabout), to_data(roundabout))


@seeded
@given(parts_of_pi)
def test_the_text_and_the_interval_have_the_value_of_the_cosine(x):
    value, expected = 1 + turn(x)[0], 1 + math.cos(math.pi * float(x))
    found = float(sympy.sympify(as_text(value))), float(to_sympy(value)), float(enclose(value, {}))
    assert found == pytest.approx((expected,) * 3, abs=1e-12)


@seeded
@given(parts_of_pi)
def test_a_chord_is_twice_the_sine_of_half_its_angle(x):
    sine = turn(x / 2)[1]
    assert are_equal(sqrt(R * R * (2 - 2 * turn(x)[0])), 2 * R * sine * sign(sine))


@seeded
@given(parts_of_pi)
def test_the_field_agrees_with_square_roots(x):
    assert not turn(x)[1] - cos_sin(PI * x)[1]


def test_division_by_a_sum_with_symbols_is_undone_by_the_product():
    below = R * cos(1, 7) - r * cos(2, 7)
    assert divide(R + cos(3, 7), below) * below == R + cos(3, 7)


def test_a_root_that_the_field_holds_does_not_hide_a_zero():
    gauss_sum = 2 * sum(turn(fmpq(2 * k, 7))[1] for k in (1, 2, 4))
    assert gauss_sum - sqrt(7) == 0


def test_a_root_that_the_field_lacks_stays_a_radical():
    root = sqrt(3 + cos(1, 7))
    assert isinstance(root, Surd) and root * root == 3 + cos(1, 7)


def test_radicands_that_differ_by_a_square_of_the_field_share_their_root():
    square = R * R + r * r - 2 * R * r * cos(1, 7)
    assert sqrt(square * cos(2, 7) * cos(2, 7)) == sqrt(square) * cos(2, 7)


@pytest.mark.parametrize(
    ("value", "side"), [(R * (1 - cos(1, 7)) + r, 1), (R * cos(5, 7), -1), (R * cos(5, 7) + r, None)]
)
def test_signs_go_by_whole_coefficients(value, side):
    assert sign(value) == side


def test_a_stored_value_is_read_back():
    value = divide(R + cos(1, 9), r - cos(2, 9))
    assert from_data(to_data(value)) == value


def test_too_fine_an_angle_is_refused():
    with pytest.raises(LimitError, match="past the limit"):
        cos(1, 100_003)
