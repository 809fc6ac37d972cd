"""Reads lists of terms as people type, paste or export them."""

import csv
import re
from contextlib import suppress
from decimal import Decimal

from flint import fmpq

from symtruss.errors import InputError, unknown
from symtruss.model.decoding import PASTED
from symtruss.model.expression import MAX_DIGITS, exact_decimal

_DECIMAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
_TERM = re.compile(rf"({_DECIMAL})(?:/({_DECIMAL}))?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")
_MISSING = r"nan|[-+]?inf(?:inity)?|#?n/?a|null|none|#[a-z/0]+[!?]"  # what stands where a number failed
_COMMENT = re.compile(rf"(?im)(?!{_MISSING})#.*|^sep=.$|^```.*")
MAX_TITLES = 20


def parse_terms(text: str, column: str | None = None) -> tuple[list[fmpq], int | None]:
    """The terms, and the count of the first one if a table gives it."""
    text = re.sub(r"(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}\b)", "", text)  # a spreadsheet's thousands
    text = re.sub(r" ?/ ?", "/", re.sub(" +", " ", text.translate(PASTED)))
    lines = [line.rstrip() for line in _COMMENT.sub("", text).splitlines() if line.strip(" \t,;")]
    titles: list[str] = []
    # An empty row of one column is saved as "", and may stand between two titles.
    while len(lines) > 1 and len(titles) < MAX_TITLES and _is_title(lines[lines[0] == '""'], bool(titles)):
        titles.append(lines.pop(0))
    if column is None and (len(lines) == 1 or not (titles or _is_indexed_table(lines))):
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


def _is_title(line: str, follows_a_title: bool) -> bool:
    """A damaged first term must not pass for a title: dropping it would shift every n."""
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t]", line)]
    if any(_TERM.fullmatch(cell) or re.fullmatch(_MISSING, cell, re.IGNORECASE) for cell in cells):
        return False
    if follows_a_title and re.fullmatch(rf"[^\W\d]+\.? {_DECIMAL}", cells[0]):
        return False
    return bool(re.match(r"""[\s"'\[({,;]*[^\W\d]""", line))


def _is_indexed_table(lines: list[str]) -> bool:
    """Two columns without a title, the first counting up, and not split by a comma that might be a decimal one."""
    rows = [re.split(r" ?[;\t] ?|,? ", line.strip()) for line in lines]
    return len(rows) > 2 and all(len(row) == 2 for row in rows) and _first_count([row[0] for row in rows]) is not None


def _first_count(cells: list[str]) -> int | None:
    with suppress(InputError):
        first = _cell(cells[0])
        if first.q == 1 and all(_cell(cell) == first + k for k, cell in enumerate(cells)):
            return int(first)
    return None


def _ambiguous(text: str) -> InputError:
    return InputError(
        f"the comma in {text[:40]!r} is ambiguous: write decimals with a point and no thousands separator, "
        "and put a space after a comma that separates"
    )


def _free_list(text: str) -> list[fmpq]:
    text = re.sub(r"""[][(){}"']""", " ", text).strip().rstrip(":; ").removesuffix("...").removesuffix("…").strip()
    if ";" in text:
        cells = [cell.strip() for cell in re.split(r"[;\n]", text)]
        return [term for cell in cells if cell for term in (_free_list(cell) if " " in cell else [_cell(cell)])]
    words = [word.strip(",") for word in text.split()]
    # Commas alone may separate. Beside spaces or line breaks, a comma between digits could mean three things.
    wrapped = all(line.rstrip().endswith(",") for line in text.splitlines()[:-1]) and not re.search(r"\S +\S", text)
    for word in words:
        could_be_one_number = word.count(",") == 1 or _THOUSANDS.fullmatch(word)
        if re.search(r",0[0-9]", word) or (could_be_one_number and len(words) > 1 and not wrapped):
            raise _ambiguous(word)
    if re.search(r",\s*,", text):
        raise InputError("a term is missing between two commas")
    return [parse_term(term) for word in words for term in word.split(",") if term]


def _cell(text: str) -> fmpq:
    """A cell holds one number, so its comma is a decimal one unless it could group thousands."""
    if _THOUSANDS.fullmatch(text):
        if text.count(",") == 1 and "." not in text:
            raise _ambiguous(text)
        return parse_term(text.replace(",", ""))
    return parse_term(text.replace(",", ".") if text.count(",") == 1 else text)


def _columns(header: str, lines: list[str]) -> dict[str, list[str]]:
    whole = "\n".join([header, *lines])
    by_commas = "," in header or ", " in whole or '","' in whole
    delimiter = next((d for d in ";\t|" if d in whole), "," if by_commas else " ")
    try:
        table = csv.reader([line.lstrip(" ") for line in (header, *lines)], delimiter=delimiter, skipinitialspace=True)
        names, *rows = ([cell.strip() for cell in row] for row in table)
    except csv.Error as error:
        raise InputError(f"not a table: {error}") from None
    width = max(map(len, rows), default=0)
    if delimiter == " " and width == 1:
        if doubtful := [line for line in lines if "," in line.rstrip(",") and '"' not in line]:
            raise _ambiguous(doubtful[0].strip())
        names = [header.strip(' "')]
    elif delimiter == "," and header and width > len(names):
        raise _ambiguous(max(lines, key=lambda line: line.count(",")))
    names += [""] * (width - len(names))
    found = {}
    for k, name in enumerate(names):
        cells = [row[k] if k < len(row) else "" for row in rows]
        is_text = any(cells) and not any(_TERM.fullmatch(cell.replace(",", "")) for cell in cells)
        if (name or any(cells)) and not (is_text and len(names) > 1):
            found[name if name and name not in found else str(k + 1)] = cells
    return found


def _table(header: str, lines: list[str], column: str | None) -> tuple[list[fmpq], int | None]:
    columns = _columns(header, lines)
    firsts = {name: first for name, cells in columns.items() if cells and (first := _first_count(cells)) is not None}
    index = next(iter(firsts), None) if len(columns) > 1 else None
    candidates = [name for name in columns if name != index]
    if column is not None and column not in columns:
        raise unknown("column", column, columns)
    if column is None and not candidates:
        raise InputError("there are no terms")
    if column is None and len(candidates) > 1:
        raise InputError(
            f"the table has the columns {', '.join(columns)}"
            + ("" if firsts else ", and none counts up in steps of 1")
            + "; choose the terms with --column"
        )
    cells = columns[column or candidates[0]]
    while cells and not cells[-1]:
        cells.pop()
    if "" in cells:
        raise InputError(f"term {cells.index('') + 1} of the column is empty")
    return [_cell(cell.rstrip(",")) for cell in cells], firsts[index] if index else None
