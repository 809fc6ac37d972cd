"""The outcome of checking somebody's formula."""

from typing import Any

from symtruss.algebra.text import as_text
from symtruss.design.check import Verdict
from symtruss.notation.conditions import in_words
from symtruss.output.printers.text import readable
from symtruss.output.sheets.proof import proof_json, proof_sections
from symtruss.output.sheets.terms import count_list
from symtruss.output.sheets.validity import validity_block, validity_json
from symtruss.output.sheets.values import Writer, choices_json, heading


def verdict_text(verdict: Verdict) -> str:
    problem, lines = verdict.problem, []

    def at(counts: Any) -> str:
        where = f" at {count_list(problem, counts)}" if problem.free else ""
        return where + f" (for values of {' and '.join(problem.positions)})" * bool(problem.positions)

    if not verdict.differences:
        lines.append(f"The formula agrees with the exact solution{at(verdict.agreeing)}.")
        lines += ["It does so for acute angles only."] if verdict.acute_only else []
        if verdict.validity:
            sections = proof_sections(verdict.proved, verdict.validity, [])
            lines += [x for title, each in sections.items() if each for x in (f"{title}.", *map(str, each))]
    else:
        first, difference = next(iter(verdict.differences.items()))
        write = Writer(problem, [difference], exact=True)
        where = f"{', first' * verdict.is_first} at {problem.describe(first)}" if first else ""
        lines.append(f"The formula fails{where}.")
        if verdict.faulty_terms:
            lines.append(
                f"  term at fault: {', '.join(readable(write.tree(term)) for term in verdict.faulty_terms[:12])}"
            )
        subject = "formula² - exact²" if verdict.squared else "formula - exact"
        absent = (
            "  the difference is too long to be written" if first in verdict.too_long else "  it has no value there"
        )
        lines.append(absent if difference is None else f"  {subject} = {write(difference)}")
        lines += [f"  where {line}" for line in write.where()]
        if verdict.pattern:
            lines.append(
                f"It fails for {in_words(verdict.pattern, problem.free)} "
                f"(tried{at([*verdict.agreeing, *verdict.differences])})."
            )
        elif problem.positions:
            failing = list(map(problem.describe, verdict.differences))
            tried = len(failing) + len(verdict.agreeing)
            lines.append(f"It fails at {len(failing)} of {tried} places tried, such as {'; '.join(failing[:4])}.")
        elif problem.free:
            lines.append(
                f"It fails{at(verdict.differences)}"
                + (f", and agrees{at(verdict.agreeing)}." if verdict.agreeing else ".")
            )
    if verdict.values:
        values = ", ".join(f"{name} = {as_text(x)}" for name, x in verdict.values.items())
        lines.append(f"The exact solves were at {values}, since in symbols they swell with every cell.")
    if verdict.mechanisms:
        lines.append(f"The structure is a mechanism{at(verdict.mechanisms)}; those counts were left out.")
    validity = None if verdict.differences else verdict.validity
    return "\n".join([*heading(problem), "", *lines, *validity_block(validity)])


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    problem = verdict.problem
    first, difference = next(iter(verdict.differences.items()), (None, None))
    return choices_json(problem) | {
        "agrees": first is None,
        **(validity_json(verdict.validity) if verdict.validity and first is None else {}),
        **({"proof": proof_json(verdict.proved)} if first is None else {}),
        **({"values": {name: as_text(x) for name, x in verdict.values.items()}} if verdict.values else {}),
        "acute_angles_only": verdict.acute_only,
        "first_failure": None if first is None else problem.named(first),
        "terms_at_fault": list(map(as_text, verdict.faulty_terms)),
        "difference": None if difference is None else as_text(difference),
        "agreeing": list(map(problem.named, verdict.agreeing)),
        "failing": list(map(problem.named, verdict.differences)),
        "mechanisms": list(map(problem.named, verdict.mechanisms)),
    }
