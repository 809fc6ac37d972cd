"""Plain text: lines, columns and lists."""

import re
import unicodedata
from collections.abc import Collection

WIDTH = 120


def one_line(text: str) -> str:
    """A user's text with no line break or control character, so that it cannot leave a comment."""
    if text.isprintable():
        return text
    return "".join(
        " " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in "\ufffe\uffff" else c for c in text
    )


def wrapped(text: str, first: str = "", later: str = "  ") -> list[str]:
    """Lines that fit a terminal. A formula is parted before a sign, outside brackets if it can be."""
    lines, indent, text = [], first, one_line(text)
    while len(indent) + len(text) > WIDTH:
        room = max(WIDTH - len(indent), 20)
        signs = (match.start() for match in re.finditer(" [-+] ", text[:room]) if match.start() > room // 3)
        sign = min(signs, key=lambda k: (text.count("(", 0, k) - text.count(")", 0, k), -k), default=0)
        cut = sign if sign > 0 else text.rfind(" ", 1, room + 1)
        if (cut := cut if cut > 0 else text.find(" ", room)) < 0:
            break
        lines.append((indent + text[:cut]).rstrip())
        indent, text = later, text[cut:].lstrip()
    return [*lines, (indent + text).rstrip()]


def columns(rows: list[list[str]], indent: str = "  ") -> list[str]:
    widths = [min(48, max(map(len, column))) for column in zip(*rows)]
    starts = (indent + "".join(cell.ljust(width) + "  " for cell, width in zip(row[:-1], widths)) for row in rows)
    return [line for row, start in zip(rows, starts) for line in wrapped(row[-1], start, " " * min(40, len(start) + 2))]


def runs(numbers: list[int]) -> str:
    """1, 2, 3, 4, 9 as '1..4, 9'."""
    groups: list[list[int]] = []
    for number in sorted(set(numbers)):
        if groups and groups[-1][-1] == number - 1:
            groups[-1].append(number)
        else:
            groups.append([number])
    return ", ".join(f"{g[0]}..{g[-1]}" if len(g) > 2 else ", ".join(map(str, g)) for g in groups)


def residue_words(count: str, residues: Collection[int], period: int) -> str:
    """Such as 'n is even'; empty if all residues are there."""
    if len(residues) == period:
        return ""
    if period == 2:
        return f"{count} is {'odd' if 1 in residues else 'even'}"
    if set(residues) in ({0}, set(range(1, period))):
        return f"{count} is {'' if 0 in residues else 'not '}a multiple of {period}"
    return f"{count} mod {period} = {' or '.join(map(str, sorted(residues)))}"


def csv_cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    is_number = re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?", text)
    return "'" + text if text[:1] in tuple("=+-@\t\r") and not is_number else text
