"""Mathematics in LaTeX, and users' text made harmless there."""

import re
from collections.abc import Callable

from symtruss.output.printers.plain import one_line
from symtruss.output.printers.text import comments
from symtruss.output.printers.typeset import GREEK, Typesetter
from symtruss.output.sheet import Definition, Sheet

_LETTERS = {letter: rf"\{name}" for name, letter in GREEK.items()}
_LETTERS |= {"µ": r"\mu", "ς": r"\varsigma", "ο": "o", **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX"))}
_SIGNS = {
    "≥": r"\geq",
    "≠": r"\neq",
    "≡": r"\equiv",
    "ⁿ": "{}^{n}",
    "≤": r"\leq",
    "≈": r"\approx",
    "−": "-",
    "×": r"\times",
    "∞": r"\infty",
    "→": r"\to",
    "√": r"\surd",
}
_SIGNS |= {digit: "{}^{" + str(k) + "}" for k, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")} | {"°": r"{}^{\circ}", "·": r"\cdot"}
_SPECIAL = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}",
    "|": r"\textbar{}", "[": "{[}", "]": "{]}", "-": "-{}", "`": r"\textasciigrave{}", '"': "''", "–": "--", "—": "---",
    "“": "``", "”": "''", "‘": "`", "’": "'", "«": "``", "»": "''",
}  # fmt: skip
_CYRILLIC = "А-яЁёІіЇїЄєЎўҐґЈјЉљЊњЋћЂђЏџ"


def escaped(text: str) -> str:
    """Text for pdfLaTeX. A character that its fonts lack is given by its code."""

    def character(c: str) -> str:
        if c in _LETTERS or c in _SIGNS:
            return rf"\ensuremath{{{_LETTERS.get(c) or _SIGNS[c]}}}"
        if c in _SPECIAL or c.isascii() or re.match(f"[{_CYRILLIC}À-ÖØ-öø-ĥĹ-ľŁ-ňŌ-ťŨ-ž]", c):
            return _SPECIAL.get(c, c)
        return f"(U+{ord(c):04X})"

    return re.sub(
        f"[{_CYRILLIC}]+",
        lambda word: rf"{{\fontencoding{{T2A}}\fontfamily{{cmr}}\selectfont {word[0]}}}",
        "".join(map(character, one_line(text))),
    )


class Latex(Typesetter):
    """`foreign` prepares names in other scripts, which pdfLaTeX and a browser want differently."""

    language = "LaTeX"

    def __init__(self, foreign: Callable[[str], str] = escaped) -> None:
        self.foreign = foreign

    def digits(self, digits: str) -> str:
        return digits

    def word(self, word: str) -> str:
        if re.fullmatch(r"[A-Za-z]|[0-9]*", word):
            return word
        if re.fullmatch(r"[A-Za-z0-9]+", word):
            return rf"\mathit{{{word}}}"
        if all(c in _LETTERS or (c.isascii() and c.isalnum()) for c in word):
            return " ".join(_LETTERS.get(c, c) for c in word)
        return rf"\textit{{{self.foreign(word)}}}"

    def sign(self, sign: str, prefix: bool = False) -> str:
        tight = {"": " {}", "/": "/", ",": ", ", "π": r"\pi ", "ⅈ": r"\mathrm{i}", "∕": r" \Big/ "}
        return tight.get(sign) or (sign if prefix else f" {_SIGNS.get(sign, sign)} ")

    def text(self, words: str) -> str:
        return rf"\text{{{words}}}"

    def gap(self, wide: bool = False) -> str:
        return r"\qquad " if wide else r"\,"

    def fraction(self, above: str, below: str) -> str:
        return rf"\frac{{{above}}}{{{below}}}"

    def script(self, base: str, script: str, is_raised: bool) -> str:
        return f"{base}{'^' if is_raised else '_'}{{{script}}}"

    def root(self, radicand: str) -> str:
        return rf"\sqrt{{{radicand}}}"

    def function(self, name: str, argument: str) -> str:
        return rf"\{name}{{{argument}}}"

    def summation(self, below: str, above: str) -> str:
        return rf"\sum_{{{below}}}^{{{above}}} "

    def grouped(self, markup: str) -> str:
        return f"{{{markup}}}" if "_" in markup else markup

    def fenced(self, inside: str, fences: str, is_tall: bool) -> str:
        if fences == "⌊⌋":
            return rf"\left\lfloor {inside}\right\rfloor "
        return rf"\left{fences[0]}{inside}\right{fences[1]}" if is_tall or fences == "||" else inside.join(fences)

    def loose_bracket(self, bracket: str) -> str:
        return r"\Bigl(" if bracket == "(" else r"\Bigr)"


def for_browsers() -> Latex:
    """Names hold only letters, digits and underscores, so this is all the escaping that they need."""
    return Latex(lambda name: re.sub(r"\W", " ", name).replace("_", r"\_"))


def aligned(rows: list[tuple[str, str]], environment: str = "align*") -> str:
    lines = (f"{left} &{right.strip()}" for left, right in rows)
    return f"\\begin{{{environment}}}\n" + " \\\\\n".join(lines) + f"\n\\end{{{environment}}}"


def displayed(definitions: list[Definition]) -> str:
    """For Markdown and notebooks."""
    return f"$$\n{aligned([row for each in definitions for row in for_browsers().lines(each)], 'aligned')}\n$$"


def as_latex(sheet: Sheet) -> str:
    """A fragment for a paper; it needs amsmath, and the T2A encoding if a name is Cyrillic."""
    results, where = ([row for each in part for row in Latex().lines(each)] for part in (sheet.results, sheet.where))
    lines = ["% " + line.replace("^^", "^ ^") for line in comments(sheet)]
    return "\n".join(lines + ([aligned(results)] if results else []) + (["where", aligned(where)] if where else []))
