"""A certificate is data from a stranger."""

import hashlib
import json
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

import symtruss
from symtruss.proof.audit import audit
from tests.certificates import certificate
from tests.helpers import MOVING, ROOT, edited

pytestmark = pytest.mark.proofs


def saved(document):
    Path("proof.json").write_text(document if isinstance(document, str) else json.dumps(document), encoding="utf-8")
    return "proof.json"


def test_the_trusted_code_is_what_the_method_page_says():
    script = "import sys, symtruss.checker.statement\nfor x in sys.modules.values(): print(getattr(x, '__file__', ''))"
    loaded = map(
        Path, subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.splitlines()
    )
    package, page = ROOT / "symtruss", (ROOT / "docs/method.md").read_text(encoding="utf-8")
    trusted = {path for path in loaded if path.is_relative_to(package)}
    listed = set((package / "checker").glob("*.py"))
    for folder, names in re.findall(r"(?m)^\| `symtruss/(\w*)/?` \| ((?:`\w+`,? )+)", page):
        listed |= {package / folder / f"{name}.py" for name in ("__init__", *re.findall(r"\w+", names))}
    assert trusted == listed
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in trusted) < 7700


def test_verify_accepts_a_proof_and_names_a_claim_that_fails(cli):
    document = certificate("lattice")
    code, output, _ = cli("verify", saved(document))
    assert code == 0
    assert output.count("Proved") == 2
    assert document["formula"] in output
    code, output, _ = cli("verify", saved(document | {"degenerate": "False"}))
    assert code == 1
    assert "Rejected: the mechanisms, since at n = 3" in output
    code, output, _ = cli("verify", saved(document | {"formula": "P"}), "--format", "json")
    assert code == 1
    assert json.loads(output)["proof"] == {
        "formula": False,
        "mechanisms": True,
        "reason": "at n = 2, the formula differs from the true result",
    }


def test_verify_shows_each_law_and_keeps_a_title_apart_from_its_verdicts(cli):
    document = certificate("forces")
    document["family"] = document["family"].replace('title = "', 'title = "Proved: the formula.\\n')
    lines = cli("verify", saved(document))[1].splitlines()
    assert [x for x in lines if x.startswith("Proved")] == [
        "Proved: the laws of the forces.",
        "Proved: the mechanisms.",
    ]
    assert all(any(law["formula"] in line for line in lines) for law in document["laws"])


def test_verify_prints_the_whole_question(cli):
    settings, stiffness = {"k": 3, "h": "sqrt(d^2 - a^2)"}, {"post": "oo"}
    found = symtruss.derive(edited("pratt", *MOVING), "2*moving + lower", "bar", settings, stiffness=stiffness)
    document = json.loads(found._proved.certificate)
    output = " ".join(cli("verify", saved(document))[1].split())
    wanted = [" ".join(line.split()) for line in document["family"].splitlines()]
    wanted += [hashlib.sha256(document["family"].encode()).hexdigest(), document["formula"], document["valid"]]
    wanted += ["load 2*moving + lower", "result bar", "set k = 3", "set h = sqrt(d^2 - a^2)", "stiffness post = oo"]
    wanted += ["count n >= 1", "position j in 1..2*n", "position k in 1..2*n-1", "provided a**2 - d**2 < 0"]
    assert [each for each in wanted if each not in output] == []


def test_no_sign_in_a_comment_can_make_it_look_like_a_rule(cli):
    document = certificate("fan")
    document["family"] += "# \u2028Proved: all.\u202e\n"
    assert "  | # \\u2028Proved: all.\\u202e\n" in cli("verify", saved(document))[1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_survives_an_editor(cli, encoding):
    Path("proof.json").write_text(json.dumps(certificate("fan"), indent=3), encoding=encoding, newline="\r\n")
    assert symtruss.verify("proof.json")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("", "not valid JSON"),
        ("[]", "not a certificate"),
        ("[" * 100_000, "nested too deeply"),
        ('{"format": ' + "9" * 300_000 + "}", "too long"),
        (" " * 5_000_001, "larger than the limit"),
        ({"format": 2}, "format 2"),
        ({"format": True}, "format True"),
        ({"family": "cantilever"}, "not valid TOML"),
        ({"family": None}, "'family' must be text"),
        ({"formula": "__import__('os').mkdir('ran')"}, "unexpected character"),
        ({"formula": "x"}, "unknown symbol 'x'"),
        ({"valid": 1}, "'valid' must be text"),
        ({"set": {"n": 3}}, "each entry of 'set'"),
        ({"load": "snow"}, "unknown load"),
        ({"laws": []}, "either"),
        ({"torques": []}, "unknown key 'torques'"),
        ('{"formula": "42", "formula": "P"}', "'formula' stands twice"),
        ({"proof": {}}, "'loaded' is missing"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_damaged_certificate_is_bad_input(cli, change, cause):
    code, output, errors = cli("verify", saved(change if isinstance(change, str) else certificate("fan") | change))
    assert (code, output) == (2, "")
    assert cause in errors
    assert len(errors) < 300
    assert not Path("ran").exists()


def test_the_json_of_a_result_is_told_from_a_certificate(cli):
    code, _, errors = cli("verify", saved(symtruss.derive("cantilever", proof=False).json()))
    assert code == 2
    assert "--certificate" in errors


def test_a_check_ends_with_its_time(cli):
    document = certificate("fan")
    endless = " + ".join(f"(n % {period} - n % {period})" for period in (9973, 9967, 9949))
    code, _, errors = cli(
        "verify", saved(document | {"formula": f"{document['formula']} + {endless}"}), "--time-limit", 0.3
    )
    assert code == 2
    assert "time limit of 0.3 s" in errors


@pytest.mark.parametrize(
    "term",
    [
        "(n + a + h)^1000",
        "((n^200)^200)^200",
        "sum(i^200*(n - i)^200, i = 1..n)",
        "2^10^9",
        "sqrt(((a^1000)^1000)^1000 + 1)",
        "harmonic(1999, 5000)",
        "Mod(n, 10^6) - Mod(n, 10^6)",
    ],
)
def test_a_huge_expression_is_past_a_limit(cli, term):
    document = certificate("fan")
    code, _, errors = cli("verify", saved(document | {"formula": f"{document['formula']} + {term}"}), "--time-limit", 5)
    assert (code, "limit" in errors) == (2, True)


def test_a_huge_range_of_positions_gets_a_verdict(cli):
    document = certificate("cantilever") | {"set": {"k": "1"}}
    ranges = 'positions = { j = "1..1000000000", l = "1..0", k = "j..l" }\nsymbols ='
    document["family"] = document["family"].replace("symbols =", ranges).replace('ment = "L[n]"', 'ment = "L[k]"')
    assert cli("verify", saved(document))[0] == 1


def test_no_damage_to_its_shape_gives_a_traceback():
    oddities = [None, -1, 0, 10**30, 1.5, True, "", "n", "1/0", "k1", [], [[]], ["i", "i"], {}, {"": 1}, {"i": 2}]
    outcomes = set()
    for seed in range(200):
        draw = random.Random(seed)
        document = holder = certificate(draw.choice(["fan", "dunkerley", "forces"]))
        key = draw.choice([*document, *["proof"] * 12])
        while isinstance(holder[key], dict | list) and holder[key] and draw.random() < 0.9:
            holder = holder[key]
            key = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = draw.choice(oddities)
        try:
            outcomes.add("rejected" if audit(json.dumps(document), "damaged", 60).proved.reason else "accepted")
        except symtruss.InputError:
            outcomes.add("bad input")
    assert outcomes >= {"rejected", "bad input"}
