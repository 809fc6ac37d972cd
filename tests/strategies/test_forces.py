from collections import Counter
from functools import cache
from pathlib import Path

import pytest
import sympy

import symtruss
from benchmarks.random_forces import agrees_bar_by_bar, outcome
from symtruss.laws import search
from symtruss.notation import force_table
from symtruss.notation.tree import ONE, add
from tests.helpers import MOVING, TRIANGLE, edited, edited_text

REDUNDANT = {"continuous-beam", "crane-truss", "cross-braced", "vierendeel", "two-hinged-arch"}
RINGS = {"circular-arch", "network-dome", "wheel"}  # which have tests of their own
# With a count set, the largest families take a second or two; the portal frame keeps both of its own.
SETTINGS = {"lattice-frame": {"m": 6}, "three-count-arch": {"m": 3, "k": 2}, "space-grid": {"m": 2}}


@cache
def forces_of(name):
    return symtruss.forces(name, set=SETTINGS.get(name))


@pytest.mark.parametrize("name", sorted(symtruss.catalogue().keys() - REDUNDANT - RINGS))
def test_the_laws_equal_the_solves_bar_by_bar(name):
    data, free = forces_of(name).json(), [x for x in symtruss.load(name).counts if x not in SETTINGS.get(name, {})]
    for values in ((2, 1), (3, 2), (5, 3)) if name == "fink" else ((2, 1), (3, 2), (31, 15)):
        reach = 2 * values[0] + 14 if name != "fink" else 33
        assert agrees_bar_by_bar(data, name, dict(zip(free, values)), reach, set=SETTINGS.get(name, {}))


@pytest.mark.slow
def test_random_families_get_right_laws():
    outcomes = Counter(map(outcome, (15, 18, 19, 20, 24, 35, 36)))
    assert not outcomes["wrong"]
    assert outcomes["laws"] >= 6


def test_equal_pieces_are_one():
    laws = forces_of("bowstring").laws
    (tie,) = (law for law in laws if law.group == "tie")
    n, a, f, P, i = sympy.symbols("n a f P i")
    assert (tie.formula, tie.where) == (P * a * n**2 / (2 * f), (i >= 1) & (i <= 2 * n))
    assert len(laws) == 6


@pytest.mark.slow
def test_two_long_indices_in_space():
    least = ("counts = { n = 1, m = 1 }", "counts = { n = 1 }"), ("[lengths]", '[define]\nm = "n + 1"\n[lengths]')
    family = edited("space-grid", *least)
    assert agrees_bar_by_bar(symtruss.forces(family).json(), family, {"n": 15}, 18)


def test_the_forces_under_a_moving_load():
    family = edited("warren-cantilever", ("symbols =", 'positions = { k = "1..n" }\nsymbols ='), MOVING[1])
    data = symtruss.forces(family, "moving").json()
    assert all(agrees_bar_by_bar(data, family, {"n": 23, "k": k}, 26, load="moving") for k in (1, 2, 11, 23))


def test_a_load_that_stops_late_has_its_own_pieces():
    family = edited("cantilever", ('"-P"], for = "i = 1..n"', '"-P"], for = "i = 1..min(n, 25)"'))
    data = symtruss.forces(family, "lower").json()
    assert all(agrees_bar_by_bar(data, family, {"n": n}, n + 2, load="lower") for n in (1, 24, 25, 26, 90))


def test_a_determinate_beam_has_laws_of_its_moments():
    family = edited("continuous-beam", ('fix = ["y"], for = "i = 0..n"', 'fix = ["y"], for = "i = 0..n by n"'))
    found = symtruss.forces(family)
    assert len(found.moments) == 2
    assert agrees_bar_by_bar(found.json(), family, {"n": 20}, 22)


@pytest.mark.parametrize(("family", "settings"), [(edited(TRIANGLE), {}), ("pratt", {"n": 5}), ("fan", {"n": 30})])
def test_with_no_count_left(family, settings):
    assert agrees_bar_by_bar(symtruss.forces(family, set=settings).json(), family, {}, 32, set=settings)


def test_a_run_without_a_law_is_named(cli):
    Path("uneven.toml").write_text(edited_text("cantilever", ('"-P"], for', '"-P/i"], for')))
    code, _, errors = cli("forces", "uneven.toml", "--load", "lower", "--max-terms", "20")
    assert code == 4
    assert "bars, rule 1 (group bottom)" in errors


def test_a_beam_on_ever_longer_spans_is_no_chain(cli):
    Path("uneven.toml").write_text(edited_text("continuous-beam", ('"i*L"', '"i*i*L"')))
    code, _, errors = cli("forces", "uneven.toml")
    assert code == 4
    assert "only along a chain of equal cells" in errors


def test_a_mechanism_has_no_forces(cli):
    assert cli("forces", "lattice-frame", "--set", "m=1")[0] == 3


def test_a_law_that_fails_at_unseen_counts_is_not_given(monkeypatch):
    family = edited(
        "cantilever",
        ('tip = [{ node = "L[n]", force = [0, "-P"] }]', 'tip = [{ node = "L[n]", force = [0, "-P*(1 + (n > 40))"] }]'),
    )
    true = search.find_pieces

    def short_sighted(sampler, read, horizon, *rest):
        return true(sampler, read, search.Horizon({"n": 1}, (1,)), *rest)

    monkeypatch.setattr(search, "find_pieces", short_sighted)
    assert agrees_bar_by_bar(symtruss.forces(family).json(), family, {"n": 300}, 302)


def test_a_row_that_is_misprinted_is_withheld(monkeypatch):
    monkeypatch.setattr(force_table, "oriented", lambda value, example: add(value, ONE))
    with pytest.raises(symtruss.MismatchError, match="as it would be printed"):
        symtruss.forces("cantilever")


def test_the_solves_are_kept(tmp_path, monkeypatch):
    kept = symtruss.Search(cache=tmp_path)
    first = symtruss.forces("cantilever", search=kept).json()
    monkeypatch.delattr("symtruss.sampling.readings.carried")
    assert symtruss.forces("cantilever", search=kept).json() == first


def fan(truss, n, hub="T"):
    truss.node(hub, 0, "h")
    truss.node(("L", 0), 0, 0)
    for i in range(1, n + 1):
        truss.node(("L", i), f"{i}*a", 0)
        truss.bar(("L", i - 1), ("L", i))
        truss.bar(hub, ("L", i), group="stay")
        truss.load("deck", ("L", i), force=[0, "-P"])
    truss.support(hub, fix=["x", "y"])
    truss.support(("L", 0), fix=["x", "y"])
    truss.result("deflection", displacement=("L", n), along=[0, -1])


def sketched(function):
    return symtruss.family(function, counts={"n": 1}, symbols="a h P EF", stiffness="EF")


@pytest.mark.slow
def test_the_runs_of_a_python_family_are_traced():
    family = sketched(fan)
    assert agrees_bar_by_bar(symtruss.forces(family).json(), family, {"n": 40}, 42)
    assert symtruss.derive(family).formula == symtruss.derive("fan").formula


def test_a_python_family_that_cannot_be_traced_says_why():
    with pytest.raises(symtruss.NoClosedFormError, match="not a fixed distance apart; write it as a family file"):
        symtruss.forces(sketched(lambda truss, n: fan(truss, n, ("T", 0))))
