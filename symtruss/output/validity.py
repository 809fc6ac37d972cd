"""Where a formula holds, in the same words and keys for every command."""

from typing import Any

import sympy

from symtruss.induction.validity import Mechanisms, Validity, locus_condition, relation
from symtruss.model.problem import Counts, describe_counts
from symtruss.output.text import readable, syntax
from symtruss.output.values import critical_json, critical_line
from symtruss.sequences.notation import in_words
from symtruss.statics.proportions import Proportion

UNLOCATED = (
    "Only where the structure stands: its determinant follows no law that was found, so it may be a mechanism at a "
    "count that was not solved."
)


def range_lines(validity: Validity) -> list[str]:
    mechanisms, lines = validity.mechanisms, []
    if mechanisms.counts:
        bounds = " and ".join(f"{name} ≥ {start}" for name, start in zip(mechanisms.counts, validity.starts))
        lines.append(f"For {bounds}" + (", except where the structure is a mechanism." if mechanisms.occur else "."))
    lines += [f"Only while {readable(relation(sympy.Gt, each))}." for each in validity.conditions]
    return [*lines, *[UNLOCATED] * (not mechanisms.located), *validity.warnings]


def mechanism_words(mechanisms: Mechanisms) -> str:
    phrases = [
        in_words(mechanisms.pattern, mechanisms.counts),
        *(readable(locus_condition(x)) for x in mechanisms.loci),
    ]
    return "; and for ".join(filter(None, phrases))


def degenerate_lines(validity: Validity) -> list[str]:
    mechanisms = validity.mechanisms
    lines = [f"A mechanism for {mechanism_words(mechanisms)}.".replace("....", "...")] if mechanisms.occur else []
    return lines + proportion_lines(validity.proportions, mechanisms.counts)


def proportion_lines(proportions: dict[Proportion, list[Counts] | None], names: tuple[str, ...]) -> list[str]:
    lines = []
    for proportion, counts in proportions.items():
        seen = "; ".join(describe_counts(dict(zip(names, at))) for at in counts or ())
        lines.append(
            critical_line(proportion) + (f" (seen at {seen}; other counts may have their own)." if seen else ".")
        )
    return lines


def validity_lines(validity: Validity) -> list[str]:
    return range_lines(validity) + degenerate_lines(validity)


def validity_block(validity: Validity | None) -> list[str]:
    """To stand below a result that rests on a formula."""
    lines = validity_lines(validity) if validity else []
    return ["", "Valid", *("  " + line for line in lines)] if lines else []


def validity_json(validity: Validity) -> dict[str, Any]:
    return {
        "valid": syntax(validity.condition()),
        "degenerate": syntax(validity.mechanisms.condition()),
        "mechanisms_located": validity.mechanisms.located,
        "critical": critical_json(validity.proportions),
        "warnings": list(validity.warnings),
    }
