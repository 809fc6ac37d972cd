"""Tables as CSV, and the notes that go beside them."""

import csv
import io
from collections.abc import Iterable, Sequence

from flint import arb

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose, whole
from symtruss.design.sweep import Sweep
from symtruss.notation.spelling import spell
from symtruss.output.printers.plain import csv_cell, one_line
from symtruss.output.printers.text import readable
from symtruss.output.sheets.validity import proportion_lines
from symtruss.output.sheets.values import result_text


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [csv_cell(one_line("" if x is None else str(x))) for x in row] for row in rows
    )
    return buffer.getvalue()


def sweep_csv(found: Sweep) -> str:
    rows: list[Sequence[object]] = [(found.name, found.problem.result, "exact")]
    for row in found.rows:
        exact = result_text(found.problem, row.sample) if row.sample else "mechanism"
        # In brackets, a leading minus is not taken for a spreadsheet formula.
        exact = f"no structure: {row.fault}" if row.fault else f"({exact})" if csv_cell(exact) != exact else exact
        rows.append(
            (
                row.at if whole(row.at) is not None else _cell(enclose(row.at, {})),
                _cell(found.decimal(row.sample)),
                exact,
            )
        )
    return as_csv(rows)


def _cell(ball: arb | None) -> float | str | None:
    """As a double, unless it is too large or too small for one."""
    if ball is None or ball.contains(0) or 1e-300 < abs(float(ball)) < 1e300:
        return ball if ball is None else 0.0 if ball.contains(0) else float(ball)
    return str(ball.mid().str(16, radius=False))


def sweep_notes(found: Sweep, with_mechanisms: bool = False) -> list[str]:
    """What the rows of a table cannot show."""
    remarks = (
        (row.at, str(row.fault or row.warning or "A mechanism." * (with_mechanisms and row.sample is None)))
        for row in found.rows
    )
    return [*remark_lines(found.name, remarks), *map(one_line, proportion_lines(found.proportions, found.problem.free))]


def remark_lines(name: str, remarks: Iterable[tuple[Exact, str]]) -> list[str]:
    """Gives the first few remarks, each once, with the values at which it is made."""
    places: dict[str, list[str]] = {}
    for at, remark in remarks:
        if remark:
            places.setdefault(remark, []).append(readable(spell(at)))
    lines = [f"At {name} = {', '.join(at[:8])}{', ...' * (len(at) > 8)}: {remark}" for remark, at in places.items()]
    return list(map(one_line, lines[:8]))
