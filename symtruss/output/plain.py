"""Plain text helpers that need no SymPy."""

import re
import unicodedata
from collections.abc import Collection

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def one_line(text: str) -> str:
    """A user's text with no line break or control character, so that it cannot leave a comment."""
    return "".join(
        " " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in "\ufffe\uffff" else c for c in text
    )


def typeset(expression: str) -> str:
    """SymPy's syntax as a paper would print it: 2*h**2 becomes 2h²."""
    text = re.sub(r"\*\*(\d+)\b(?!\.)", lambda power: power[1].translate(_SUPERSCRIPTS), expression).replace("**", "^")
    text = re.sub(r"(?<![\w.^/])(\d+)\*(?=\(|[^\W\deE]\b|[^\W\deE][⁰¹²³⁴⁵⁶⁷⁸⁹])", r"\1", text)
    return re.sub(r"Symbol\('(\w+)'\)", r"\1", text.replace("*", " "))


def columns(rows: list[list[str]], indent: str = "  ") -> list[str]:
    widths = [min(48, max(map(len, column))) for column in zip(*rows)]
    return [(indent + "  ".join(cell.ljust(width) for cell, width in zip(row, widths))).rstrip() for row in rows]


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
    return f"{count} mod {period} is {' or '.join(map(str, sorted(residues)))}"


def csv_cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    is_number = re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?", text)
    return "'" + text if text[:1] in tuple("=+-@\t\r") and not is_number else text
