"""What is said about a verified formula."""

from collections.abc import Iterable
from math import prod

from symtruss.algebra.inspection import is_rational
from symtruss.design.comparison import Comparisons
from symtruss.induction.numeric_check import TOLERANCE, NumericCheck
from symtruss.induction.outcome import Evidence, Verified
from symtruss.model.problem import Counts, Problem, describe_counts
from symtruss.notation.carriers import carriers
from symtruss.notation.conditions import guard, posed
from symtruss.notation.first_terms import first_terms, recurrence_sides
from symtruss.notation.formula import Formula
from symtruss.notation.names import fresh_names, taken_names
from symtruss.notation.tree import TRUE, Function, Node, body_of, names_in
from symtruss.output.json_types import JsonObject
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from symtruss.output.sheet import Definition, Line, Sheet
from symtruss.output.sheets.frequencies import TITLE, frequency_lines
from symtruss.output.sheets.proof import proof_keys, proof_sections
from symtruss.output.sheets.sequence import recurrence_json
from symtruss.output.sheets.solution import peak_lines, peaks_json
from symtruss.output.sheets.terms import count_list, term_lines, terms_json
from symtruss.output.sheets.validity import degenerate_lines, range_lines, validity_json
from symtruss.output.sheets.values import choices_json, heading, machine_text, velocities_json, velocity_tables
from symtruss.proof.outcome import Proved

AS_A_CHAIN = "Solved from the difference equations of its runs of equal cells."
AS_A_RING = "Solved from the difference equations of its sectors, in axes that turn with them."
CHAIN_DIGITS = 60  # the terms of a chain cancel where its roots are near 1, or near one another
LONGEST_TERMS = 100  # characters of the list of a coefficient's first terms
MOST_MOVING_NODES = 40  # whose velocities are listed beside a formula


def result_definition(problem: Problem, value: Node, stiffnesses: frozenset[str] = frozenset()) -> Definition:
    """Named after the result in code and by its usual letter in mathematics, avoiding the family's own names."""
    taken = taken_names(problem) | names_in(value)
    name = next(fresh_names(taken, [problem.result or "result"], "result"))
    return Definition(name, value, next(fresh_names(taken, [problem.kind.letter, name], "result")), stiffnesses)


def parameters(problem: Problem, values: Iterable[Node], valid: Node = TRUE) -> tuple[str, ...]:
    """Symbols that only the validity needs come last."""
    used = {name for value in values for name in names_in(value)}
    return (
        *problem.variables,
        *(name for names in (used, names_in(valid) - used) for name in problem.symbols if name in names),
    )


def definitions(found: Verified, formula: Formula) -> list[Definition]:
    where = [Definition(name, value) for name, value in formula.named.items()]
    for each in formula.coefficients:
        row, count = first_terms(found, each.law), found.problem.variables[0]
        held, values = f" (at {describe_counts(row.held)})" if row.held else "", list(map(str, row.terms.values()))
        while len(", ".join(values)) > LONGEST_TERMS and len(values) > 3:
            values.pop()
        terms = f"{count} = {', '.join(map(str, list(row.terms)[:3]))}, ...{held}: {', '.join(values)}, ..."
        terms *= bool(values) and all(map(is_rational, row.terms.values()))
        recurrence = recurrence_sides(each.name, count, row.recurrence, row.step) if row.recurrence else None
        where.append(Definition(each.name, each.value, terms=terms, recurrence=recurrence, held=held))
    return where


def _motion_lines(found: Verified) -> list[Line]:
    """Shows how the first mechanism moves, or for a large one tells how to see that."""
    if not found.motion:
        return []
    counts, error = found.motion
    if not counts or all(sum(map(any, mode.values())) <= MOST_MOVING_NODES for mode in error.velocities):
        return [*velocity_tables(error, f"At {found.problem.describe(counts)}. ")]
    return [f"`solve` and `draw` show how it moves at {found.problem.describe(counts)}."]


def derivation_sheet(
    found: Verified, formula: Formula, proved: Proved, comparisons: Comparisons | None = None
) -> Sheet:
    problem, valid = found.problem, guard(found.validity)
    sections: dict[str, list[Line]] = {
        "Carried by": [*carrier_lines(found)],
        "Valid": [*valid_lines(found)],
        "Degenerate": [*degenerate_lines(found.validity), *_motion_lines(found)],
        TITLE: [*frequency_lines(problem, comparisons)],
        **proof_sections(proved, found.validity, evidence_lines(found)),
    }
    return Sheet(
        heading(problem),
        [result_definition(problem, formula.short, found.style.stiffnesses)],
        definitions(found, formula),
        sections,
        parameters(problem, [formula.short, *formula.definitions.values()], valid),
        valid,
        counts=problem.variables,
        signed=bool(problem.positions),
        working_digits=CHAIN_DIGITS if found.trial is not None or found.validity.meetings else None,
        posed=posed(found.validity),
    )


def valid_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, range_lines(found.validity)
    if earlier := found.earlier():
        shown = dict(sorted(earlier.items(), key=lambda item: sum(item[0]))[: None if len(problem.free) == 1 else 6])
        lines += [
            f"Before that {'the' if len(problem.free) == 1 else 'some'} exact values are:",
            *term_lines(problem, shown),
        ]
        lines += (
            ["Set the smaller count with --set to get the formula for the rest of its row."]
            if len(problem.free) > 1
            else []
        )
    return lines + redundancy_lines(found)


def redundancy_lines(found: Verified) -> list[str]:
    degrees = set(found.redundancy.values())
    each = ", ".join(f"{degree} at {found.problem.describe(at)}" for at, degree in found.redundancy.items())
    return [f"Statically indeterminate, of degree {each if len(degrees) > 1 else min(degrees)}."] * (degrees != {0})


def evidence_lines(found: Verified) -> list[str]:
    problem, lines = found.problem, []
    some = ", at least at the ends and the middle of each case" * bool(problem.positions)
    unseen = [at for at, x in found.unseen.items() if x is not None and problem.free]
    if found.is_ring:
        lines += ring_lines(problem, [at for at in found.terms if found.validity.covers(at)])
    elif found.chain and found.trial is not None:
        lines += chain_lines(problem, found.chain)
    elif found.chain:
        lines += [AS_A_CHAIN, f"Equal to exact solves at {count_list(problem, [*found.terms, *unseen])}."]
    elif found.coefficients_to:
        lines.append(f"Built on the force method, with sums fitted up to {problem.describe(found.coefficients_to)}.")
        lines.append(f"The formula is equal to exact solves at {count_list(problem, [*found.terms, *unseen])}.")
    elif found.bars:
        lines.append(f"Built on the law of every bar, fitted {fitted_words(problem, found.bars.fitted)}.")
        if problem.free:
            lines.append(f"Those laws hold in solves that the fit never saw: {count_list(problem, found.bars.unseen)}.")
            lines.append(
                f"The formula is equal to exact solves at {count_list(problem, [*found.terms, *unseen])}{some}."
            )
    elif problem.variables:
        lines.append(f"Fitted, with terms to spare, {fitted_words(problem, found.terms)}.")
        lines += [f"Equal to exact solves that the fit never saw: {count_list(problem, unseen)}{some}."] * bool(unseen)
    if mechanisms := [at for at, x in found.unseen.items() if x is None]:
        lines.append(f"A mechanism by exact rank, as predicted, at {count_list(problem, mechanisms)}.")
    return [*lines, numeric_line(problem, found.numeric)]


def ring_lines(problem: Problem, solved: list[Counts]) -> list[str]:
    """Says how the law of a ring was found, and which exact solves it was compared with."""
    return [AS_A_RING, f"Equal to exact solves at rational values of the symbols, at {count_list(problem, solved)}."]


def chain_lines(problem: Problem, evidence: Evidence) -> list[str]:
    places = count_list(problem, [*evidence.fitted, *evidence.unseen])
    some = ", at some positions" * bool(problem.positions)
    kind = "rational" if all(map(is_rational, (evidence.values or {}).values())) else "algebraic"
    return [
        AS_A_CHAIN,
        f"Equal to exact solves at {kind} values of the symbols, at {places}{some}: "
        "all values to 60 digits, and a sample of them exactly.",
    ]


def fitted_words(problem: Problem, places: Iterable[Counts]) -> str:
    counts = {at[: len(problem.free)] for at in places}
    if len(counts) < prod(len({*x}) for x in zip(*counts)) and len(problem.free) > 2:
        return f"to {len(counts)} exact solves up to {problem.describe(tuple(map(max, zip(*counts))))}"
    every = f"every {' and '.join(problem.positions)}" * bool(problem.positions)
    return "to exact solves at " + ", with ".join(filter(None, [count_list(problem, counts), every]))


def numeric_line(problem: Problem, checks: list[NumericCheck]) -> str:
    methods = " and ".join(sorted({check.method for check in checks}))
    at = f" at {count_list(problem, [check.counts for check in checks])}" if problem.free else ""
    # A bound, not the error itself, whose digits differ between machines.
    return f"Equal within 1e-9 to the independent stiffness method ({methods}){at}, at unrelated values of the symbols."


def numeric_json(problem: Problem, checks: list[NumericCheck]) -> list[JsonObject]:
    return [
        {
            "counts": problem.named(c.counts),
            "values": {k: str(x) for k, x in c.values.items()},
            "method": c.method,
            "tolerance": TOLERANCE,
        }
        for c in checks
    ]


def carrier_lines(found: Verified) -> list[str]:
    if found.solved:
        return peak_lines(found.solved)
    lines = []
    for joints, force, where in carriers(found):
        when = "" if where == TRUE else f", if {readable(where)}"
        lines.append(f"{' - '.join(map(readable, joints))}: {readable(force)}{when}")
    return lines + ["Of several bars of one run with the same value, the first and the last are named."] * bool(lines)


def evidence_json(found: Verified) -> JsonObject:
    problem = found.problem
    return {
        "fitted": {name: [first, last] for name, first, last in zip(problem.free, min(found.terms), max(found.terms))},
        "exact": [problem.named(at) for at, sample in found.unseen.items() if sample is not None],
        "mechanisms": [problem.named(at) for at, sample in found.unseen.items() if sample is None],
        "numeric": numeric_json(problem, found.numeric),
        "summary": evidence_lines(found),
    }


def definitions_json(definitions: dict[str, Node]) -> dict[str, str]:
    """A length that changes with an index is filed as c(i)."""
    return {
        f"{name}({', '.join(map(syntax, x.indices))})" if isinstance(x, Function) else name: syntax(body_of(x))
        for name, x in definitions.items()
    }


def carriers_json(found: Verified, formula: Formula) -> list[JsonObject]:
    return [
        {"ends": list(map(syntax.joint, joints)), "where": syntax(where), "formula": syntax(formula.written_out(force))}
        for joints, force, where in carriers(found)
    ]


def derivation_json(found: Verified, formula: Formula, proved: Proved) -> JsonObject:
    problem = found.problem
    coefficients: JsonObject = {}
    for each in formula.coefficients:
        row = first_terms(found, each.law)
        coefficients[each.name] = {
            "formula": syntax(formula.written_out(each.value)),
            "multiplies": syntax(formula.written_out(each.multiplies)),
            "at": row.held,
            "terms": {str(n): machine_text(value) for n, value in row.terms.items()},
            "recurrence": recurrence_json(row.recurrence),
            "recurrence_step": row.step,
        }
    return choices_json(problem) | {
        "formula": syntax(formula.written_out()),
        **validity_json(found.validity),
        "short": syntax(formula.short),
        "coefficients": coefficients,
        # Programs resolve `short` by this key, so named ratios stand here too.
        "lengths": definitions_json(formula.lengths | {k: formula.written_out(x) for k, x in formula.ratios.items()}),
        **({"ratios": definitions_json(formula.ratios)} if formula.ratios else {}),
        **({"roots": definitions_json(formula.roots)} if formula.roots else {}),
        **({"sums": definitions_json(formula.sums)} if formula.sums else {}),
        **({"bars": peaks_json(found.solved)} if found.solved else {}),
        **({"bars": carriers_json(found, formula)} if found.carriers else {}),
        "earlier": terms_json(problem, found.earlier()),
        "indeterminacy": [{"counts": problem.named(at), "degree": degree} for at, degree in found.redundancy.items()],
        "velocities": found.motion
        and {"counts": problem.named(found.motion[0]), "modes": velocities_json(found.motion[1])},
        **proof_keys(proved),
        "evidence": evidence_json(found),
    }
