"""Reads lists of terms as people type, paste or export them."""

import csv
import re
from decimal import Decimal

from flint import fmpq

from symtruss.errors import InputError, unknown
from symtruss.model.decoding import PASTED
from symtruss.model.expression import MAX_DIGITS, exact_decimal

_DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
_TERM = re.compile(rf"({_DECIMAL})(?:/({_DECIMAL}))?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")
_AMBIGUOUS = "write decimals with a point and no thousands separator, and put a space after a comma that separates"


def parse_terms(text: str, column: str | None = None) -> tuple[list[fmpq], int | None]:
    """The terms, and the count of the first one if a table gives it."""
    text = re.sub(r"(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}\b)", "", text)  # a spreadsheet's thousands
    text = re.sub(r"[ \t]*/[ \t]*", "/", text.translate(PASTED))
    lines = [line.rstrip() for line in re.sub(r"(?m)#.*|^sep=.$", "", text).splitlines() if line.strip(' \t,;"')]
    titles = []
    while lines and _has_words(lines[0]) and not _is_assignment(lines[0]) and len(lines) > 1:
        titles.append(lines.pop(0))
    if not titles and column is None and not _is_indexed_table(lines):
        return _free_list(re.sub(r"^[^=\n]*=", "", "\n".join(lines))), None
    return _table(titles[-1] if titles else "", lines, column)


def parse_term(text: str) -> fmpq:
    match = _TERM.fullmatch(text) if len(text) < 3 * MAX_DIGITS else None
    if not match:
        raise InputError(f"{text[:40]!r} is not a whole number, decimal or fraction")
    above, below = (fmpq(exact_decimal(Decimal(part or 1))) for part in match.groups())
    if not below:
        raise InputError(f"division by zero in the term {text}")
    return above / below


def _has_words(line: str) -> bool:
    return bool(re.search(r"[^\W\d]", re.sub(_DECIMAL, "", line)))


def _is_assignment(line: str) -> bool:
    return "=" in line and not _has_words(line.rpartition("=")[2]) and line.count(",") > 1


def _is_indexed_table(lines: list[str]) -> bool:
    """Two columns without a title, the first counting up, and not split by a comma that might be a decimal one."""
    rows = [re.split(r"\s*[;\t]\s*|,?\s+", line.strip()) for line in lines]
    return len(rows) > 2 and all(len(row) == 2 for row in rows) and _first_count([row[0] for row in rows]) is not None


def _first_count(cells: list[str]) -> int | None:
    counts = [int(cell.partition(".")[0]) for cell in cells if re.fullmatch(r"-?[0-9]{1,9}(\.0*)?", cell)]
    return counts[0] if counts and counts == list(range(counts[0], counts[0] + len(cells))) else None


def _free_list(text: str) -> list[fmpq]:
    text = re.sub(r"""[][(){}"']|(\.\.\.|…)[\s\])}]*$""", " ", text).strip().rstrip(":;")
    if ";" in text:
        return [term for cell in re.split(r"[;\n]", text) for term in _cell_terms(cell.strip())]
    words = [word.strip(",") for word in text.split()]
    # Commas alone may separate. Beside spaces or line breaks, a comma between digits could mean three things.
    wrapped = all(line.rstrip().endswith(",") for line in text.splitlines()[:-1]) and not re.search(r"\S +\S", text)
    if len(words) > 1 and not wrapped and (doubtful := [word for word in words if _could_be_one_number(word)]):
        raise InputError(f"the comma in {doubtful[0]!r} is ambiguous: {_AMBIGUOUS}")
    if any(re.search(r",0[0-9]", word) for word in words):
        raise InputError(f"a comma before a leading zero is ambiguous: {_AMBIGUOUS}")
    if re.search(r",\s*,", text):
        raise InputError("a term is missing between two commas")
    return [parse_term(term) for word in words for term in word.split(",") if term]


def _could_be_one_number(word: str) -> bool:
    return word.count(",") == 1 or bool(_THOUSANDS.fullmatch(word))


def _cell_terms(cell: str) -> list[fmpq]:
    return _free_list(cell) if re.search(r"\s", cell) else [_cell(cell)] if cell else []


def _cell(text: str) -> fmpq:
    """A cell holds one number, so its comma is a decimal one unless it could group thousands."""
    if _THOUSANDS.fullmatch(text):
        if text.count(",") == 1 and "." not in text:
            raise InputError(f"the comma in {text!r} is ambiguous: {_AMBIGUOUS}")
        return parse_term(text.replace(",", ""))
    return parse_term(text.replace(",", ".") if text.count(",") == 1 else text)


def _table(header: str, lines: list[str], column: str | None) -> tuple[list[fmpq], int | None]:
    if len(lines) == 1 and column is None:
        return _free_list(lines[0]), None
    whole = "\n".join([header, *lines])
    delimiter = next(
        (d for d in ";\t|" if d in whole), "," if "," in header or ", " in whole or '","' in whole else " "
    )
    names, *rows = (
        [cell.strip() for cell in row]
        for row in csv.reader(
            [header, *map(str.lstrip, lines)] if delimiter == " " else [header, *lines],
            delimiter=delimiter,
            skipinitialspace=True,
        )
    )
    width = max(map(len, rows), default=0)
    columns = {k: [row[k] if k < len(row) else "" for row in rows] for k in range(width)}
    columns = {k: cells for k, cells in columns.items() if any(cells)}
    titles = {(names[k] if k < len(names) and names[k] else str(k + 1)): k for k in columns}
    if delimiter == " " and len(columns) == 1:
        titles = {header.strip(' "'): 0}
        if doubtful := [line for line in lines if "," in line.rstrip(",") and '"' not in line]:
            raise InputError(f"the comma in {doubtful[0].strip()!r} is ambiguous: {_AMBIGUOUS}")
    counting = [k for k, cells in columns.items() if _first_count(cells) is not None]
    index = counting[0] if counting and len(columns) > 1 else None
    candidates = [title for title, k in titles.items() if k != index]
    if column is None and len(candidates) != 1:
        raise InputError(
            f"the table has the columns {', '.join(titles)}; choose one with --column"
            if titles
            else "there are no terms"
        )
    if column is not None and column not in titles:
        raise unknown("column", column, titles)
    cells = columns[titles[column or candidates[0]]]
    while not cells[-1]:
        cells.pop()
    if "" in cells:
        raise InputError(f"term {cells.index('') + 1} of the column is empty")
    return [_cell(cell.rstrip(",")) for cell in cells], None if index is None else _first_count(columns[index])
