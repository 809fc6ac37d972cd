"""The outcome of checking a certificate."""

from typing import Any

from symtruss.checker.certificate import Certificate
from symtruss.output.printers.plain import one_line, wrapped
from symtruss.output.sheets.proof import proof_json
from symtruss.output.sheets.values import choices_json, heading
from symtruss.proof.outcome import Proved


def verification_text(certificate: Certificate, formula: str | None, mechanisms: str | None) -> str:
    """With the objection to each claim, if there is one."""
    texts = certificate.texts
    laws = len(certificate.formula) if isinstance(certificate.formula, list) else 0
    claims = [
        (
            "the formula" if "formula" in texts else "the laws of the forces",
            formula,
            [texts.get("formula") or f"{laws} laws", f"wherever the structure stands and {texts['valid']}"],
        ),
        ("the mechanisms", mechanisms, [f"the structure is a mechanism if and only if {texts['degenerate']}"]),
    ]
    lines = [*heading(certificate.problem), ""]
    for name, objection, claim in claims:
        lines += wrapped(one_line(f"Rejected: {name}, since {objection}." if objection else f"Proved: {name}."))
        lines += ["  " + one_line(line) for line in claim]
    return "\n".join(lines)


def verification_json(certificate: Certificate, proved: Proved) -> dict[str, Any]:
    return choices_json(certificate.problem) | certificate.texts | {"proof": proof_json(proved)}
