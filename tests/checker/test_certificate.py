"""A certificate is data from a stranger."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

import symtruss
from tests.certificates import certificate

pytestmark = pytest.mark.proofs


def saved(document):
    Path("proof.json").write_text(document if isinstance(document, str) else json.dumps(document), encoding="utf-8")
    return "proof.json"


def test_the_checker_imports_no_solver_and_no_fitter():
    script = "import sys, symtruss.checker.verification; print(*sys.modules)"
    modules = set(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split())
    folders = {name.split(".")[1] for name in modules if name.startswith("symtruss.")}
    assert folders == {"algebra", "checker", "deadline", "errors", "language", "memory", "model", "readers"}
    assert not modules & {"symtruss.algebra.elimination", "sympy", "numpy"}


def test_verify_accepts_a_proof_and_names_a_claim_that_fails(cli):
    document = certificate("lattice")
    code, output, _ = cli("verify", saved(document))
    assert code == 0 and output.count("Proved") == 2 and document["formula"] in output
    code, output, _ = cli("verify", saved(document | {"degenerate": "False"}))
    assert code == 1 and "Rejected: the mechanisms, since at n = 3" in output
    code, output, _ = cli("verify", saved(document | {"formula": "P"}), "--format", "json")
    assert code == 1 and json.loads(output)["proof"] == {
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
    assert (code, output) == (2, "") and cause in errors and len(errors) < 300 and not Path("ran").exists()


def test_the_json_of_a_result_is_told_from_a_certificate(cli):
    code, _, errors = cli("verify", saved(symtruss.derive("cantilever", proof=False).json()))
    assert code == 2 and "--certificate" in errors


def test_a_check_ends_with_its_time(cli):
    document = certificate("fan")
    endless = " + ".join(f"(n % {period} - n % {period})" for period in (9973, 9967, 9949))
    code, _, errors = cli(
        "verify", saved(document | {"formula": f"{document['formula']} + {endless}"}), "--time-limit", 0.3
    )
    assert code == 2 and "time limit of 0.3 s" in errors


@pytest.mark.parametrize(
    "term", ["(n + a + h)^1000", "((n^200)^200)^200", "sum(i^200*(n - i)^200, i = 1..n)", "2^10^9"]
)
def test_a_huge_expression_is_refused(cli, term):
    document = certificate("fan")
    assert cli("verify", saved(document | {"formula": f"{document['formula']} + {term}"}))[0] in (1, 2)


def test_no_damage_to_its_shape_gives_a_traceback(cli):
    oddities = [None, -1, 0, 10**30, 1.5, True, "", "n", "1/0", "k1", [], [[]], ["i", "i"], {}, {"": 1}, {"i": 2}]
    codes = set()
    for seed in range(200):
        draw = random.Random(seed)
        document = holder = certificate(draw.choice(["fan", "dunkerley", "forces"]))
        key = draw.choice([*document, *["proof"] * 12])
        while isinstance(holder[key], dict | list) and holder[key] and draw.random() < 0.9:
            holder = holder[key]
            key = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = draw.choice(oddities)
        codes.add(cli("verify", saved(document))[0])
    assert codes >= {1, 2} and codes <= {0, 1, 2}
