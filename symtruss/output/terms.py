"""Exact terms and lists of counts, for a reader and for JSON."""

from collections.abc import Iterable
from typing import Any

from symtruss.algebra.rewriting import substituted
from symtruss.algebra.text import as_text
from symtruss.induction.sample import Sample
from symtruss.model.problem import Counts, Problem
from symtruss.output.plain import runs
from symtruss.output.values import (
    Writer,
    frequency_text,
)

MOST_PRINTED = 4000  # characters of an exact term in a listing; JSON has them all


def count_list(problem: Problem, counts: Iterable[Counts]) -> str:
    """Counts in few words, with those that share their other values together."""
    rows: dict[Counts, list[int]] = {}
    for at in sorted(counts):
        rows.setdefault(at[:-1], []).append(at[-1])
    blocks: dict[str, list[int]] = {}
    for first, lasts in rows.items():
        blocks.setdefault(runs(lasts), []).extend(first)
    *other, last = problem.free
    return "; ".join(
        (f"{other[0]} = {runs(firsts)} with " if other else "") + f"{last} = {lasts}"
        for lasts, firsts in blocks.items()
    )


def at_counts(problem: Problem, terms: dict[Counts, Sample]) -> dict[Counts, Sample]:
    return {at: sample and tuple(substituted(x, problem.named(at)) for x in sample) for at, sample in terms.items()}


def term_lines(problem: Problem, kind: str, terms: dict[Counts, Sample]) -> list[str]:
    terms = at_counts(problem, terms)
    write = Writer(problem, (x for sample in terms.values() for x in sample or ()))
    lines: list[str] = []
    for at, sample in terms.items():
        text = "a mechanism" if sample is None else frequency_text(kind, list(map(write, sample)))
        if len(text) > MOST_PRINTED and len(lines) >= 4:
            lines.append(f"The longer terms, up to {problem.describe(max(terms))}, are in the output of --format json.")
            break
        lines.append(f"{problem.describe(at)}: {text}")
    used = " ".join(lines).replace("(", " ").translate(dict.fromkeys(map(ord, "⁰¹²³⁴⁵⁶⁷⁸⁹)/"), " ")).split()
    return lines + [f"where {line}" for line in write.where() if line.partition(" ")[0] in used]


def terms_json(problem: Problem, kind: str, terms: dict[Counts, Sample]) -> list[dict[str, Any]]:
    return [
        {"counts": problem.named(at), "value": sample and frequency_text(kind, list(map(as_text, sample)))}
        for at, sample in at_counts(problem, terms).items()
    ]
