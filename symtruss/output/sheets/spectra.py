"""Writes spectra as CSV, with the notes that go beside it."""

from collections.abc import Sequence

from symtruss.algebra.inspection import whole
from symtruss.design.spectra import Spectra
from symtruss.output.sheets.table import as_csv, remark_lines


def spectra_csv(found: Spectra) -> str:
    """Gives one row for each mode. A mechanism has none."""
    rows: list[Sequence[object]] = [(found.name, "mode", "frequency")]
    for row in found.rows:
        at = row.at if whole(row.at) is not None else row.place
        rows += [(at, number, x) for number, x in enumerate(row.frequencies or (), 1)]
    return as_csv(rows)


def spectra_notes(found: Spectra) -> list[str]:
    """Says where there is no spectrum, or fewer modes than masses."""
    return remark_lines(found.name, ((row.at, remark) for row in found.rows for remark in row.remarks))
