"""What is said about a sequence: its recurrence, and the outcome of a guess."""

from collections.abc import Sequence

from flint import fmpq

from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.text import as_text
from symtruss.notation.conditions import at_least
from symtruss.notation.first_terms import recurrence_sides
from symtruss.notation.names import fresh_names, root_names
from symtruss.notation.periodic import written, written_out
from symtruss.notation.roots import Roots
from symtruss.notation.spelling import spell
from symtruss.notation.tree import FALSE, Name, Node, all_of, residue
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.plain import residue_words, runs
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheet import Definition, Line, Sheet
from symtruss.output.sheets.values import JSON_FORMAT
from symtruss.sequences.cycles import LONGEST_CYCLE, cycle_of
from symtruss.sequences.guess import SequenceFit, Suspect
from symtruss.sequences.law import CLASSES


def guess_failure(found: SequenceFit) -> str:
    if found.suspect:
        return f"no closed form found: {_suspect_line(found, found.suspect)}"
    if found.recurrence is not None:
        if (cycle := cycle_of(found.recurrence) or 0) > LONGEST_CYCLE:
            return f"no closed form found: it would have {cycle} cases, and the limit is {LONGEST_CYCLE}"
        return "no closed form found: the roots of the recurrence have no tidy form"
    return f"not enough terms, or no law: {len(found.terms)} terms fit none of these with terms to spare: {CLASSES}"


def _suspect_line(found: SequenceFit, suspect: Suspect) -> str:
    given, expected = (readable(spell(x, factor=False)) for x in (found.terms[suspect.n], suspect.expected))
    law = readable(written_out(suspect.law))
    return f"is u({suspect.n}) = {given} mistyped? All other terms follow {law}, which gives {expected}"


def guess_validity(found: SequenceFit) -> Node:
    if found.holds_from is None:
        return FALSE
    return all_of(at_least("n", found.holds_from), residue(Name("n"), found.period, found.residues))


def guess_sheet(found: SequenceFit) -> Sheet:
    first, sections = min(found.terms), dict[str, list[Line]]()
    if found.recurrence is not None:
        sections["Recurrence"] = [" = ".join(map(readable, recurrence_sides("u", "n", found.recurrence)))]
    if found.holds_from is None:
        sections["Terms"] = [", ".join(map(as_text, found.terms.values()))]
    else:
        classes = residue_words("n", found.residues, found.period)
        sections["Valid"] = [
            f"For n ≥ {found.holds_from}{classes and ', where ' + classes}; verified on the given terms from there on, "
            "with terms to spare.",
            *(f"Earlier: u({n}) = {as_text(value)}" for n, value in found.terms.items() if n < found.holds_from),
        ]
    if found.suspect and found.law:
        sections["Valid"].append(f"Only one term breaks the law: {_suspect_line(found, found.suspect)}.")
    symbols = sorted({name for value in found.terms.values() for name in symbols_in(value)})
    roots = Roots(root_names({"n", "u", *symbols}))
    results = [Definition(next(fresh_names({*symbols}, "u", "u")), written([found.law], roots)[0])] if found.law else []
    where = [Definition(name, value) for name, value in roots.definitions().items()]
    return Sheet(
        [f"{len(found.terms)} terms, at n = {runs(list(found.terms))}"],
        results,
        where,
        sections,
        ("n", *symbols),
        guess_validity(found),
        counts=("n",),
        signed=first < 0,
        posed=at_least("n", first),
    )


def guess_json(found: SequenceFit) -> JsonObject:
    return {
        "format": JSON_FORMAT,
        "formula": syntax(written_out(found.law)) if found.law else None,
        "valid": syntax(guess_validity(found)),
        "recurrence": recurrence_json(found.recurrence),
        "start": min(found.terms),
        "counts": list(found.terms),
        "terms": list(map(as_text, found.terms.values())),
        "earlier": {
            str(n): as_text(x) for n, x in found.terms.items() if found.holds_from is not None and n < found.holds_from
        },
        "suspect": suspect_json(found),
        "reason": None if found.law else guess_failure(found),
    }


def suspect_json(found: SequenceFit) -> JsonObject | None:
    """Describes the one term that breaks the law of all the others, if there is one."""
    if not found.suspect:
        return None
    return {
        "n": found.suspect.n,
        "given": as_text(found.terms[found.suspect.n]),
        "expected": as_text(found.suspect.expected),
        "formula": syntax(written_out(found.suspect.law)),
    }


def recurrence_json(coefficients: Sequence[fmpq] | None) -> list[str] | None:
    return None if coefficients is None else list(map(str, coefficients))
