import json
from collections import Counter
from contextlib import suppress
from copy import deepcopy
from functools import cache

import pytest
from flint import fmpq

import symtruss
from benchmarks.random_certificates import outcomes
from symtruss.algebra.inspection import enclose
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.surd import divide
from symtruss.algebra.trigonometry import PI
from symtruss.checker.angles import RingValues
from symtruss.checker.cell import Rejected
from symtruss.checker.form import constant, variable
from symtruss.checker.sums import Sums
from tests.certificates import objections

COUNT, ALPHA = symbol("#00"), symbol("alpha")


def ring_values(arc):
    values = RingValues(["alpha"])
    values.measure_in(divide(arc, 2 * COUNT), divide(arc, COUNT))
    return values


def zeros(arc, function):
    """Gives the counts at which the checker finds that a function of the turn by one step vanishes."""
    values, found = ring_values(arc), []
    for _ in values.cell.each(constant(1), None):
        if values.vanishes(function(lambda k: values.turn(values.step * k))):
            found.append((values.cell.ranges[0].first[0], values.cell.ranges[0].last[0]))
    return found


@pytest.mark.parametrize(
    ("function", "counts"),
    [
        (lambda turn: turn(1)[0], [2]),
        (lambda turn: turn(6)[1], [1, 2, 3, 6]),
        (lambda turn: 2 * turn(5)[0] - 1, [3, 15]),
        (lambda turn: COUNT * turn(1)[1] - 3, [6]),
        (lambda turn: 2 + turn(2)[0], []),
    ],
)
def test_every_count_at_which_a_wave_vanishes_is_found(function, counts):
    assert sorted(zeros(PI, function)) == [(n, n) for n in counts]


def test_a_symbolic_arc_has_its_coincidences_too():
    assert zeros(ALPHA, lambda turn: turn(3)[1] - turn(COUNT)[1]) == [(3, 3)]


@pytest.mark.parametrize("arc", [2 * PI, ALPHA], ids=["ring", "arc"])
def test_sums_of_waves_equal_their_terms_at_every_count(arc):
    values, checked = ring_values(arc), []

    def term(index):
        return (
            values.exact(index)
            * values.turn(values.step * values.exact(index))[0]
            * values.turn(2 * values.step * values.exact(index))[1]
        )

    for count in values.cell.each(constant(1), None):
        total = Sums(values).over(constant(1), count, 1, term)
        own = values.cell.ranges[0]
        for n in [own.first[0]] if own.last else [own.first[0], 17]:
            at = {"#00": n, "alpha": fmpq(7, 5)}
            angle = enclose(arc, at) / n
            direct = sum(i * (angle * i).cos() * (2 * angle * i).sin() for i in range(1, n + 1))
            checked.append(abs(enclose(total, at) - direct) < 1e-12)
    assert len(checked) > 1
    assert all(checked)


def test_a_tangent_at_its_pole_gives_the_limit():
    values = ring_values(PI)
    for count in values.cell.each(constant(2), None):
        cosine, sine = values.turn(values.step * values.exact(variable(1)))
        assert [values.replaced(x, {1: count}) for x in (cosine, sine)] == [-1, 0]


def test_a_zero_half_way_round_is_never_denied():
    values, denials = ring_values(2 * PI), []
    with suppress(Rejected):  # it may well not be able to tell
        for count in values.cell.each(constant(4), None, 2):
            for index in values.cell.each(count.over(2), count.plus(-1)):
                is_zero = values.vanishes(1 + values.turn(values.step * values.exact(index))[0])
                n, i = values.cell.first_point()
                denials.append(2 * i == n and not is_zero)
    assert denials
    assert not any(denials)


@cache
def _original(name):
    return json.loads(symtruss.derive(name, "all" if name == "network-dome" else None).proof._proved.certificate)


def spoiled(name, key, old, new):
    document = deepcopy(_original(name))
    assert old in document[key]
    document[key] = document[key].replace(old, new, 1)
    return document


FALSE_FORMULAS = [
    ("wheel", "formula", "P*R", "P*R*cos(2*pi/n)/Abs(cos(2*pi/n))"),
    ("wheel", "formula", "P*R", "P*R*sin(7*pi/n)/sin(7*pi/n)"),
    ("wheel", "formula", "P*R", "P*R*Piecewise((2, Eq(n, 10**9 + 7)), (1, True))"),
    ("wheel", "family", "(i+1) % n", "(i+2) % n"),
    ("wheel", "family", "(i+1) % n", "(i+1) % (n-1)"),
    ("wheel", "family", "R*sin(2*pi*i/n)", "R*sin(4*pi*i/n)"),
    ("wheel", "family", "n = 3", "n = 2"),
    ("circular-arch", "formula", "P*", "P*Abs(sin(alpha/(2*n)))/sin(alpha/(2*n))*"),
    ("circular-arch", "formula", "P*", "P*sqrt(1 + tan(alpha/(2*n))**2)*cos(alpha/(2*n))*"),
    ("circular-arch", "family", "R*cos(alpha*(i-n)/n)", "R*cos(alpha*(i-n)/(n+1))"),
    ("network-dome", "formula", "P*", "P*cos(pi*n)*"),
]


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize("change", FALSE_FORMULAS, ids=lambda change: change[-1])
def test_a_false_formula_of_a_ring_is_rejected(change):
    assert objections(spoiled(*change))[0]


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize("claim", ["False", "Eq(Mod(n, 4), 0)", "Or(Eq(Mod(n, 2), 0), Eq(n, 101))"])
def test_a_false_claim_on_the_mechanisms_of_a_dome_is_rejected(claim):
    assert objections(_original("network-dome") | {"degenerate": claim})[1]


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize("name", ["wheel", "circular-arch", "network-dome"])
def test_the_saved_certificate_is_accepted(name):
    assert objections(_original(name)) == (None, None)


@pytest.mark.slow
@pytest.mark.proofs
def test_no_change_to_a_random_ring_gets_a_false_claim_accepted():
    found = Counter(x for seed in (-12, -18, -19, -23, -29, -42) for x in outcomes(seed))
    assert not [x for x in found if x.startswith("FALSE")]
    assert found["derived, both claims accepted"] >= 5
    assert found["changed, neither claim accepted"]
