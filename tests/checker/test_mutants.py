"""Certificates and families are spoiled in many ways. No mutant whose claim is false may be accepted."""

import random
import re
from collections import Counter

import pytest
import sympy

import symtruss
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis
from tests.certificates import QUESTIONS, certificate, objections
from tests.helpers import at, same

pytestmark = pytest.mark.proofs
HUGE = 10**9 + 7
FORMULAS = [name for name in QUESTIONS if name not in ("forces", "hinges", "chain", "floating")]
VANISHING = "*".join(f"(n - {k})" for k in range(1, 25))


def with_family(name, old, new):
    document = certificate(name)
    assert old in document["family"]
    return document | {"family": document["family"].replace(old, new, 1)}


@pytest.mark.parametrize("name", [*FORMULAS, pytest.param("floating", marks=pytest.mark.slow)])
def test_a_formula_that_is_wrong_anywhere_is_rejected(name):
    document = certificate(name)
    assert objections(document) == (None, None)
    changes = {
        "1 + 1/10^30": None,
        f"Piecewise((2, Eq(n, {HUGE})), (1, True))": HUGE,
        f"(n - {HUGE})/(n - {HUGE})": HUGE,
        f"1 + floor(n/{HUGE})": None,
        f"1 + {VANISHING}": None,
    }
    for factor, count in changes.items():
        wrong, _ = objections(document | {"formula": f"({document['formula']})*({factor})"})
        assert wrong is not None, factor
        assert count is None or name == "tower" or (wrong.is_false and wrong.at[0] == count), factor


@pytest.mark.parametrize(
    ("name", "key", "claim", "which"),
    [
        ("cantilever", "valid", "n >= 0", 0),
        ("cantilever", "valid", "True", 0),
        ("cantilever", "valid", "And(n >= 1, Eq(Mod(n, 2), 0), Eq(Mod(n, 4), 1))", 0),
        ("cantilever", "valid", "And(n >= 1, a < 0)", 0),
        ("warren", "valid", "n >= 1", 0),
        ("lattice", "valid", "n >= 2", 0),
        ("moving", "valid", "And(n >= 1, k >= 1, k <= 2*n)", 0),
        ("moving", "valid", "And(n >= 1, k >= 0, k <= 2*n - 1)", 0),
        ("cantilever", "degenerate", f"Eq(n, {HUGE})", 1),
        ("cantilever", "degenerate", "Eq(a, h)", 1),
        ("lattice", "degenerate", "False", 1),
        ("lattice", "degenerate", "Eq(Mod(n, 6), 0)", 1),
        ("lattice", "degenerate", "Eq(Mod(n, 3), 1)", 1),
        ("lattice", "degenerate", f"And(Eq(Mod(n, 3), 0), n < {HUGE})", 1),
        ("lattice", "degenerate", f"Or(Eq(Mod(n, 3), 0), Eq(n, {HUGE}))", 1),
        ("hinges", "degenerate", "False", 1),
        ("hinges", "degenerate", "Eq(n, 9)", 1),
    ],
)
def test_a_wrong_range_is_rejected(name, key, claim, which):
    assert objections(certificate(name) | {key: claim})[which] is not None


def test_a_narrower_range_is_still_true():
    assert objections(certificate("cantilever") | {"valid": "And(n >= 7, Ne(n, 9))"}) == (None, None)


POSTS = 'ends = ["L[i]", "U[i]"], for = "i = 1..n"'
LOAD = 'force = [0, "-P"], for = "i = 1..n"'


@pytest.mark.parametrize(
    ("old", "new", "formula", "mechanisms"),
    [
        (POSTS, f'{POSTS}, if = "n != {HUGE} or i != 5"', False, False),
        (POSTS, f'{POSTS}, if = "i != {HUGE} or i != n"', False, False),  # a bar that carries nothing
        (POSTS, f'{POSTS}, stiffness = "EF*(1 + (i == {HUGE}))"', False, True),
        (POSTS, f'{POSTS}, stiffness = "EF*min(1, {HUGE} - i)"', False, False),
        (LOAD, f'{LOAD}, if = "i != {HUGE}"', False, True),
        (LOAD, f'force = [0, "-P"], for = "i = 1..min(n, {HUGE})"', False, True),
        (LOAD, f'force = [0, "-P"], for = "i = 1..n + n//{HUGE}"', False, True),  # on a node that is not there
        ('at = ["i*a", "h"]', f'at = ["i*a", "h*(1 + (i == {HUGE}))"]', False, True),
        ('at = ["i*a", "h"]', f'at = ["i*a", "h*(i != {HUGE})"]', False, False),
        ("bars = [", f'bars = [{{ ends = ["L[0]", "U[1]"], if = "n == {HUGE}" }},', False, True),  # a redundant
        ("bars = [", f'bars = [{{ ends = ["L[1]", "L[0]"], if = "n == {HUGE}" }},', False, False),  # twice
        ("bars = [", f'bars = [{{ ends = ["X", "Y"], if = "n == {HUGE}" }},', False, False),
        ("nodes = [", f'nodes = [{{ id = "L[2]", at = ["2*a", 0], if = "n == {HUGE}" }},', False, False),
        ("nodes = [", f'nodes = [{{ id = "X", at = [7, 7], if = "n == {HUGE}" }},', False, False),
        ("supports = [", f'supports = [{{ node = "L[n]", fix = ["y"], if = "n == {HUGE}" }},', False, True),
        (
            '"U[0]", fix = ["x", "y"]',
            f'"U[0]", along = [0, 1] }}, {{ node = "U[0]", along = ["n != {HUGE}", 1]',
            False,
            False,
        ),
        ('"U[0]", fix = ["x", "y"]', '"U[0]", fix = ["x", "y"], stiffness = "EF/a"', False, True),
        ('displacement = "L[n]"', f'displacement = "L[min(n, {HUGE})]"', False, True),
        ("counts = { n = 1 }", "counts = { n = 0 }", False, False),
        ("supports = [", 'supports = [{ node = "L[0]", fix = ["y"] },', True, True),  # held twice is held once
    ],
)
def test_the_claims_are_judged_by_the_rules_at_every_count(old, new, formula, mechanisms):
    document = with_family("cantilever", old, new)
    if formula:  # the pieces name their rules by number
        for piece in (*document["proof"]["loaded"], *document["proof"]["unit"]):
            piece["rule"] += piece["of"] == "supports"
    assert [each is None for each in objections(document)] == [formula, mechanisms]


def scaled(pieces, factor):
    return [piece | {"values": {key: f"{factor}*({x})" for key, x in piece["values"].items()}} for piece in pieces]


@pytest.mark.parametrize(
    ("name", "key"), [("cantilever", "loaded"), ("cantilever", "unit"), ("braced", "displacements")]
)
def test_a_wrong_formula_with_support_to_match_is_rejected(name, key):
    document = certificate(name)
    document["proof"][key] = scaled(document["proof"][key], 2)
    assert objections(document | {"formula": f"2*({document['formula']})"})[0] is not None


def test_forces_in_equilibrium_are_not_enough_in_a_redundant_structure():
    document = certificate("redundant")
    document["proof"]["self_stresses"] *= 3
    assert objections(document)[0] is None
    for wrong in ([], [{"forces": []}]):
        document["proof"]["self_stresses"] = wrong
        for formula in ("0", "P*(2*n + 1)", "P*(2*n + 1)/2"):  # what each determinate part would give
            assert "self-stress" in objections(document | {"formula": formula})[0].reason


@pytest.mark.parametrize("spoil", ["no anchors", "no order", "a circle", "idle anchors", "at rest"])
def test_mechanisms_need_their_support(spoil):
    document = certificate("lattice")
    proof = document["proof"]
    everywhere = {"of": "nodes", "indices": ["i"], "where": "True", "periods": {}, "values": {"": "1"}}
    idle = [{"load": [everywhere | {"rule": r, "component": c}], "forces": []} for r in (1, 2) for c in (1, 2)]
    proof |= {
        "no anchors": {"anchors": []},
        "no order": {"order": []},
        "a circle": {"order": [everywhere | {"rule": r, "component": 1, "values": {"": "i % 3"}} for r in (1, 2)]},
        "idle anchors": {"anchors": idle},
        "at rest": {"velocities": scaled(proof["velocities"], 0)},
    }[spoil]
    assert objections(document)[1] is not None


def spoiled(document, draw):
    """One number of one piece is changed, or the piece is dropped, or widened so that it overlaps others."""
    proof = document["proof"]
    states = [proof["loaded"], proof["unit"], *(x["forces"] for x in (*proof["masses"], *proof["self_stresses"]))]
    pieces = draw.choice([each for each in states if each])
    piece = draw.choice([each for each in pieces if each["values"]])
    key, way = draw.choice(sorted(piece["values"])), draw.choice(["coefficient", "late", "pole", "dropped", "overlap"])
    if way in ("dropped", "overlap"):
        pieces.remove(piece)
        pieces[:0] = [piece | {"where": "True", "values": {key: f"1 + {piece['values'][key]}"}}] * (way == "overlap")
    else:
        change = {"coefficient": "1001/1000", "late": "1 + (n - 1)*(n - 2)*(n - 3)/10^9", "pole": "(n - n)/(n - n)"}
        piece["values"][key] = f"({change[way]})*({piece['values'][key]})"
    return way


@pytest.mark.parametrize("name", ["cantilever", "tower", "fan", "dunkerley", "moving", "forces"])
def test_spoiled_forces_are_out_of_equilibrium(name):
    for seed in range(8):
        document = certificate(name)
        way = spoiled(document, random.Random(seed))
        assert objections(document)[0] is not None, (seed, way)


@pytest.mark.parametrize("seed", range(8))
def test_a_spoiled_law_of_forces_is_rejected(seed):
    document, draw = certificate("forces"), random.Random(seed)
    law = draw.choice([each for each in document["laws"] if each["indices"]])
    law |= [
        {"formula": f"{law['formula']} + P*Eq(i, {HUGE})"},
        {"where": f"Or({law['where']}, Eq(i, n + 1))"},
        {"where": f"And({law['where']}, Ne(i, {HUGE}))"},
        {"where": f"Or({law['where']}, Eq(i, -{HUGE}))"},
    ][seed % 4]
    assert objections(document)[0] is not None


def test_laws_of_forces_are_complete_and_rightly_labelled():
    document = certificate("forces")
    assert objections(document) == (None, None)
    assert "has no law" in objections(document | {"reactions": document["reactions"][1:]})[0].reason
    document["laws"][0]["group"] = "top"
    assert "wrong group" in objections(document)[0].reason


def tells_the_truth(document, claims):
    """By direct solves."""
    family, formula = parse_family(document["family"], "mutant"), sympy.parse_expr(document["formula"])
    for n in (*range(family.counts["n"], 8), 13, 24):
        moves = bool(Analysis(pose(family).bare().build((n,))).mechanisms)
        if claims[1] and bool(at(sympy.S(sympy.parse_expr(document["degenerate"])), n=n)) != moves:
            return False
        is_claimed = claims[0] and not moves and at(sympy.parse_expr(document["valid"]), n=n)
        if is_claimed and not same(at(formula, n=n), symtruss.solve(family, document["load"], set={"n": n}).value):
            return False
    return True


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cantilever", "warren", "lattice", "fan"])
def test_whatever_is_accepted_of_a_family_changed_at_random_is_true(name):
    original, outcomes = certificate(name), Counter()
    text = original["family"]
    spots = [
        x for x in re.finditer(r"(?<=[\[ .*+-])(\d|n|i|j)(?=[\]\"., *+-])", text) if x.start() > text.index("nodes =")
    ]
    for seed in range(25):
        draw = random.Random(seed)
        spot = draw.choice(spots)
        change = draw.choice(["({} + 1)", "({} - 1)", "(2*{})", "min({}, 12)", "({} + n//20)"]).format(spot[0])
        document = original | {"family": text[: spot.start()] + change + text[spot.end() :]}
        try:
            claims = [each is None for each in objections(document)]
        except symtruss.InputError:
            continue
        outcomes[claims[0]] += 1
        assert not any(claims) or tells_the_truth(document, claims), (seed, document["family"])
    assert outcomes[False] >= 6
