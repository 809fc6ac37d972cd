"""The outcome of checking somebody's formula."""

from collections.abc import Iterable, Mapping

from symtruss.algebra.exact import Exact
from symtruss.algebra.text import as_text
from symtruss.design.judge import Verdict
from symtruss.model.problem import Counts
from symtruss.notation.conditions import in_words
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.text import readable
from symtruss.output.sheets.proof import proof_keys, proof_sections
from symtruss.output.sheets.terms import count_list
from symtruss.output.sheets.validity import validity_block, validity_json
from symtruss.output.sheets.values import Writer, choices_json, heading


def verdict_text(verdict: Verdict) -> str:
    problem, lines = verdict.problem, []

    def at(counts: Iterable[Counts]) -> str:
        where = f" at {count_list(problem, counts)}" if problem.free else ""
        return where + f" (for values of {' and '.join(problem.positions)})" * bool(problem.positions)

    if not verdict.differences:
        tried = " for the first of the values below" if verdict.trials else ""
        lines.append(f"The formula agrees with the exact solution{at(verdict.agreeing)}{tried}.")
        lines += [f"For all the others it agrees{at(verdict.in_all_trials)}."] if verdict.trials[1:] else []
        lines += ["It does so for acute angles only."] if verdict.acute_only else []
        lines += _trial_lines(verdict)
        if verdict.validity:
            sections = proof_sections(verdict.proved, verdict.validity, [])
            lines += [x for title, each in sections.items() if each for x in (f"{title}.", *map(str, each))]
    else:
        first, difference = next(iter(verdict.differences.items()))
        write = Writer(problem, [difference], exact=True)
        where = f"{', first' * verdict.is_first} at {problem.describe(first)}" if first else ""
        if verdict.rounded:
            lines.append(
                f"The formula agrees to the digits given ({', '.join(verdict.rounded)}), but is not exact{where}."
            )
        else:
            lines.append(f"The formula fails{where}.")
        if verdict.faulty_terms:
            lines.append(
                f"  term at fault: {', '.join(readable(write.tree(term)) for term in verdict.faulty_terms[:12])}"
            )
        subject = "formula{0} - exact{0}".format({1: "", 2: "²", 4: "⁴"}[problem.kind.degree])
        absent = (
            "  the difference is too long to be written" if first in verdict.too_long else "  it has no value there"
        )
        lines.append(absent if difference is None else f"  {subject} = {write(difference)}")
        lines += [f"  where {line}" for line in write.where()]
        if verdict.rounded:
            lines += [f"That was tried{at(verdict.differences)}."] if problem.free else []
        elif verdict.trials:  # at other values of the symbols it may fail at other counts
            lines += [f"It fails{at(verdict.differences)}."]
        elif verdict.pattern:
            lines.append(
                f"It fails for {in_words(verdict.pattern, problem.free)} "
                f"(tried{at([*verdict.agreeing, *verdict.differences])})."
            )
        elif problem.positions:
            failing = list(map(problem.describe, verdict.differences))
            total = len(failing) + len(verdict.agreeing)
            lines.append(f"It fails at {len(failing)} of {total} places tried, such as {'; '.join(failing[:4])}.")
        elif problem.free:
            lines.append(
                f"It fails{at(verdict.differences)}"
                + (f", and agrees{at(verdict.agreeing)}." if verdict.agreeing else ".")
            )
    lines += _trial_lines(verdict) if verdict.differences else []
    if verdict.mechanisms:
        lines.append(f"The structure is a mechanism{at(verdict.mechanisms)}; those counts were left out.")
    validity = None if verdict.differences else verdict.validity
    return "\n".join([*heading(problem), "", *lines, *validity_block(validity)])


def _trial_lines(verdict: Verdict) -> list[str]:
    if not verdict.trials:
        return []
    lines = ["In symbols the exact solves swell with every cell, so they were at:"]
    lines += ["  " + ", ".join(f"{name} = {x}" for name, x in _spelled(each).items()) for each in verdict.trials]
    if verdict.sides:
        lines.append(f"Those lie on both sides of {', '.join(f'{as_text(x)} = 0' for x in verdict.sides)}.")
    lines += [f"No values were found on the other side of {as_text(x)} = 0." for x in verdict.one_sided]
    return lines


def _spelled(values: Mapping[str, Exact]) -> dict[str, str]:
    return {name: as_text(x) for name, x in values.items()}


def verdict_json(verdict: Verdict) -> JsonObject:
    problem = verdict.problem
    first, difference = next(iter(verdict.differences.items()), (None, None))
    return choices_json(problem) | {
        "agrees": first is None,
        **(validity_json(verdict.validity) if verdict.validity and first is None else {}),
        **(proof_keys(verdict.proved) if first is None else {}),
        **({"values": trials[0], "trials": trials} if (trials := list(map(_spelled, verdict.trials))) else {}),
        "agrees_to_digits": first is None or bool(verdict.rounded),
        "acute_angles_only": verdict.acute_only,
        "first_failure": None if first is None else problem.named(first),
        "terms_at_fault": list(map(as_text, verdict.faulty_terms)),
        "difference": None if difference is None else as_text(difference),
        "agreeing": list(map(problem.named, verdict.agreeing)),
        "failing": list(map(problem.named, verdict.differences)),
        "mechanisms": list(map(problem.named, verdict.mechanisms)),
    }
