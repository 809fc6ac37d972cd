"""Integrals of rational functions, and the logarithms and arctangents in them."""

import random

import mpmath
import pytest
from flint import fmpq

from symtruss.algebra.inspection import enclose, sign
from symtruss.algebra.integration import Antiderivative
from symtruss.algebra.logarithms import arctangent, logarithm, require_different
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.roots import sqrt
from symtruss.algebra.storage import from_data, to_data
from symtruss.algebra.surd import divide
from symtruss.algebra.trigonometry import PI
from symtruss.algebra.univariate import monic_factors, times
from symtruss.errors import InputError, NotExact

a, h = symbol("a"), symbol("h")
FACTORS = [[1, 1], [-3, 1], [1, 0, 1], [-5, 0, 1], [1, -1, 1], [2, 1, 0, 1], [3, 30, -12, 1], [sqrt(2), 1]]


@pytest.mark.parametrize("seed", range(12))
def test_an_integral_equals_its_quadrature(seed):
    draw = random.Random(seed)
    factors = [(each, draw.randint(1, 3)) for each in draw.sample(FACTORS, 2)]
    above = [*(draw.randint(-9, 9) for _ in range(draw.randint(0, 8))), 1]
    below = [float(enclose(x, {})) for x in times(*(factor for factor, k in factors for _ in range(k)))]
    expected = mpmath.quad(lambda x: mpmath.polyval(above[::-1], x) / mpmath.polyval(below[::-1], x), [0.25, 1])
    found = Antiderivative(above, factors).between((fmpq(1, 4), 1))
    assert float(enclose(found, {}, 600)) == pytest.approx(float(expected), rel=1e-11)
    assert from_data(to_data(found)) == found


def test_a_repeated_factor_is_found_under_radicals():
    assert monic_factors(times(*[[sqrt(2), 2]] * 3)) == [([divide(sqrt(2), 2), 1], 3)]


def test_equal_logarithms_look_equal():
    assert logarithm(divide(12 * a * a, a + h)) == 2 * logarithm(2 * a) + logarithm(3) - logarithm(a + h)
    assert logarithm(sqrt(2) - 1) == -logarithm(sqrt(2) + 1)
    assert substituted(logarithm(divide(1 - a, 2 - a)), {"a": 3}) == logarithm(2)


def test_a_logarithm_has_a_sign_only_if_that_is_evident():
    assert [sign(logarithm(x)) for x in (1 + a, a, fmpq(1, 2))] == [1, None, -1]


def test_a_negative_value_has_no_logarithm():
    with pytest.raises(InputError, match="no real logarithm"):
        logarithm(-a)


def test_the_arctangent_is_odd_and_knows_the_plain_angles():
    assert arctangent(h - a) == -arctangent(a - h)
    assert arctangent(sqrt(3)) == divide(PI, 3)


def test_a_hidden_relation_is_not_taken_for_a_difference():
    with pytest.raises(NotExact):
        require_different(arctangent(fmpq(1, 2)) + arctangent(fmpq(1, 3)), divide(PI, 4))
