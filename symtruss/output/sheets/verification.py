"""The outcome of checking a certificate."""

from typing import Any

from symtruss.checker.certificate import TABLES, Certificate
from symtruss.output.printers.plain import one_line
from symtruss.output.sheets.proof import proof_json
from symtruss.output.sheets.values import choices_json, heading
from symtruss.proof.outcome import Proved


def verification_text(certificate: Certificate, formula: str | None, mechanisms: str | None) -> str:
    """With the objection to each claim, if there is one. All that a stranger wrote is indented."""
    spelled, degenerate = certificate.spelled, certificate.spelled["degenerate"]
    laws = [_law(law, key) for key in TABLES for law in spelled.get(key, ())]
    values = [spelled["formula"]] if "formula" in spelled else laws
    moving = f"it is a mechanism if and only if {degenerate}" if degenerate != "False" else "it stands at every count"
    claims = [
        (
            "the formula" if "formula" in spelled else "the laws of the forces",
            formula,
            [*values, f"wherever the structure stands and {spelled['valid']}"],
        ),
        ("the mechanisms", mechanisms, [f"for general values of the symbols, {moving}"]),
    ]
    lines = ["A certificate for", *("  " + line for line in heading(certificate.problem))]
    for name, objection, claim in claims:
        lines.append(one_line(f"Rejected: {name}, since {objection}." if objection else f"Proved: {name}."))
        lines += ["  " + one_line(line) for line in claim]
    return "\n".join(lines)


def _law(law: dict[str, Any], table: str) -> str:
    subject = " - ".join(law["ends"]) if "ends" in law else f"{law['node']} along {law['direction']}"
    subject = "the moment of " * (table == "moments") + subject
    return f"{subject}: {law['formula']}" + f", if {law['where']}" * (law["where"] != "True")


def verification_json(certificate: Certificate, proved: Proved) -> dict[str, Any]:
    own = {"family": certificate.problem.family.text, **certificate.spelled, "proof": proof_json(proved)}
    return choices_json(certificate.problem) | own
