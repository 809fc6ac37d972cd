"""Reads one term, or one cell of a spreadsheet, as an exact number."""

import re
from decimal import Decimal

from flint import fmpq

from symtruss.errors import InputError
from symtruss.language.expression import MAX_DIGITS, exact_decimal

DECIMAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
TERM = re.compile(rf"({DECIMAL})(?:/({DECIMAL}))?")
THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")
_DOTTED_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?")


def parse_term(text: str) -> fmpq:
    match = TERM.fullmatch(text) if len(text) < 3 * MAX_DIGITS else None
    if not match:
        raise InputError(f"{text[:40]!r} is not a whole number, decimal or fraction")
    above, below = (fmpq(exact_decimal(Decimal(part or 1))) for part in match.groups())
    if not below:
        raise InputError(f"division by zero in the term {text}")
    return above / below


def ambiguous(text: str, sign: str = "comma") -> InputError:
    return InputError(
        f"the {sign} in {text[:40]!r} is ambiguous: write decimals with a point and no thousands separator, "
        "put a space after a comma that separates, and titles above a table"
    )


def bare(cell: str) -> str:
    """Without the brackets or apostrophe that keep a spreadsheet from running a signed fraction."""
    cell = cell.rstrip(",").removeprefix("'")
    if re.fullmatch(r"\((?![-+])[^/]*\)", cell) and is_number(cell[1:-1]):
        raise InputError(f"the brackets in {cell[:40]!r} are ambiguous: an accountant's minus? Write the sign")
    return cell[1:-1] if cell[:1] + cell[-1:] == "()" else cell


def is_number(cell: str) -> bool:
    return bool(TERM.fullmatch(cell.strip("()'").replace(",", "")) or _DOTTED_THOUSANDS.fullmatch(cell))


def parse_cell(text: str) -> fmpq:
    """A cell holds one number, so its comma is a decimal one unless it could group thousands."""
    if THOUSANDS.fullmatch(text):
        if text.count(",") == 1 and "." not in text:
            raise ambiguous(text)
        return parse_term(text.replace(",", ""))
    return parse_term(text.replace(",", ".") if text.count(",") == 1 else text)


def without_grouping_points(cells: list[str]) -> list[str]:
    """For cells between semicolons. Where those separate, 1.000 is often a thousand; only other cells can tell."""
    dotted = [cell for cell in cells if _DOTTED_THOUSANDS.fullmatch(cell)]
    if not dotted or any("." in cell and cell not in dotted for cell in cells):
        return cells
    if all(cell.count(".") == 1 and "," not in cell for cell in dotted):
        raise ambiguous(dotted[0], "point")
    return [cell.replace(".", "").replace(",", ".") if cell in dotted else cell for cell in cells]
