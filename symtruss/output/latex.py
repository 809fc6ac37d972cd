"""Mathematics in LaTeX, broken into lines that fit a page, and users' text made harmless there."""

import re
import unicodedata
from collections.abc import Callable

import sympy
from sympy.printing.latex import LatexPrinter

from symtruss.algebra.symbolic import product
from symtruss.output.ordering import PaperOrder
from symtruss.output.plain import one_line
from symtruss.output.sheet import Definition, Sheet

LINE = 64  # about as many characters of mathematics as fill a line
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
).split()
_LETTERS = {
    unicodedata.lookup(
        f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}"
    ): rf"\{name}"
    for name in _GREEK
} | {"µ": r"\mu", "ς": r"\varsigma", "ο": "o", **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX"))}
_SIGNS = {
    "≥": r"\geq",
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


def symbol_latex(name: str, foreign: Callable[[str], str] = escaped) -> str:
    """C1 as C with an index, EF in one italic word, alpha or α as the letter."""

    def word(text: str) -> str:
        if text in _GREEK:
            return "\\" + text
        if re.fullmatch(r"[A-Za-z]|[0-9]*", text):
            return text
        if re.fullmatch(r"[A-Za-z0-9]+", text):
            return rf"\mathit{{{text}}}"
        if all(c in _LETTERS or (c.isascii() and c.isalnum()) for c in text):
            return " ".join(_LETTERS.get(c, c) for c in text)
        return rf"\textit{{{foreign(text)}}}"

    match = re.fullmatch(r"([^\W_]+?)(?:_([^\W_]+)|([0-9]+))", name)
    return f"{word(match[1])}_{{{word(match[2] or match[3])}}}" if match else word(name)


class Mathematics(PaperOrder, LatexPrinter):
    """`foreign` prepares names in other scripts, which pdfLaTeX and a browser want differently."""

    def __init__(self, foreign: Callable[[str], str] = escaped) -> None:
        super().__init__({"mul_symbol": r"\,", "ln_notation": True, "inv_trig_style": "full"})
        self._settings["mul_symbol_latex_numbers"] = r" \cdot "
        self.foreign = foreign

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        return symbol_latex(symbol.name, self.foreign)

    def lines(self, definition: Definition) -> list[tuple[str, str]]:
        """The equation as rows of (left side, right side), each of which is complete LaTeX."""
        scale, value = definition.sides()
        left = ("" if scale == 1 else self.doprint(scale) + r"\,") + symbol_latex(
            definition.label or definition.name, self.foreign
        )
        rows = []
        for branch, test in value.args if isinstance(value, sympy.Piecewise) else [(value, None)]:
            pieces = self._pieces(branch)
            if test is not None:
                tests = sorted(test.args, key=str) if isinstance(test, sympy.Or) else [test]
                words = [
                    rf"\quad\text{{{'or' if k else 'if'}}}\ {self._condition(each)}" for k, each in enumerate(tests)
                ]
                pieces += [r"\quad\text{otherwise}"] if test is sympy.true else words
            packed = _packed(pieces)
            rows += [(left, "= " + packed[0]), *(("", r"\qquad " + line) for line in packed[1:])]
        return rows

    def _condition(self, test: sympy.Basic) -> str:
        return (
            r",\ ".join(sorted(map(self.doprint, test.args)))
            if isinstance(test, sympy.And)
            else str(self.doprint(test))
        )

    def _pieces(self, expression: sympy.Expr) -> list[str]:
        """The expression cut at the places where a line may break. Brackets are unpaired, so they can be parted."""
        whole = str(self.doprint(expression))
        if _width(whole) <= LINE * 0.85:
            return [whole]
        if expression.is_Add:
            pieces = []
            for k, term in enumerate(self._as_ordered_terms(expression)):
                negative = term.could_extract_minus_sign()
                first, *rest = self._bracketed(-term if negative else term)
                pieces += [("{}- " if negative else "{}+ " if k else "") + first, *rest]
            return pieces
        if expression.is_Mul:
            long = [x for x in expression.as_ordered_factors() if _width(self.doprint(x)) > LINE / 3]
            short = product(*(x for x in expression.args if x not in long))
            pieces = [] if short == 1 and long else ["-"] if short == -1 else [str(self.doprint(short)) + r"\,"]
            if short.is_Add:
                pieces = self._bracketed(short)
            for factor in sorted(long, key=_is_divisor):
                divides = _is_divisor(factor) and bool(pieces)
                first, *rest = self._bracketed(factor.base**-factor.exp if divides else factor)
                pieces += [
                    (r"\Big/ " if divides else r"{}\cdot " if first[0].isdigit() and pieces else "") + first,
                    *rest,
                ]
            return pieces
        if expression.is_Pow or (expression.is_Function and len(expression.args) == 1):
            name = (
                ""
                if expression.is_Pow
                else rf"\operatorname{{{_FUNCTIONS.get(type(expression).__name__, type(expression).__name__)}}}"
            )
            exponent = expression.exp if expression.is_Pow else sympy.S.One
            tail = "" if exponent == 1 else f"^{{{exponent if exponent.is_Rational else self.doprint(exponent)}}}"
            return _enclosed(self._pieces(expression.args[0]), name, tail)
        if expression.is_Rational:
            above, below = (re.findall(r"-?\d{1,40}", str(x)) for x in (expression.p, expression.q))
            return above + ([] if expression.q == 1 else [r"\Big/ " + below[0], *below[1:]])
        return [whole]

    def _bracketed(self, expression: sympy.Expr) -> list[str]:
        return _enclosed(self._pieces(expression)) if expression.is_Add else self._pieces(expression)


_FUNCTIONS = {"log": "ln", "atan": "arctan", "acos": "arccos", "Abs": "abs"}


def _is_divisor(factor: sympy.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp < 0)


def _enclosed(pieces: list[str], before: str = "", after: str = "") -> list[str]:
    pieces = [before + r"\Bigl(" + pieces[0], *pieces[1:]]
    return [*pieces[:-1], pieces[-1] + r"\Bigr)" + after]


def _width(latex: str) -> float:
    """A rough count of characters across: a fraction is as wide as its wider part, and scripts are small."""
    text = re.sub(r"\\(left|right|mathit|textit|text|operatorname|Big[lr]?)\b|\\,", "", latex)
    text = re.sub(r"\\(cos|sin|tan|ln|arctan|arccos|bmod|q?quad)\b", "xxxx", text)
    text = re.sub(r"\\(?!frac)[A-Za-z]+", "x", text).replace(" ", "").replace("+", "xx").replace("-", "xx")
    while True:
        shorter = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m[1], m[2], key=len) + "x", text)
        shorter = re.sub(r"(?<!frac)(?<!\})\{([^{}]*)\}", r"\1", shorter)
        shorter = re.sub(r"[\^_]", "", shorter)
        if shorter == text:
            return len(re.sub(r"[{}]|\\frac", "", text))
        text = shorter


def _packed(pieces: list[str]) -> list[str]:
    lines = [pieces[0]]
    for piece in pieces[1:]:
        if _width(lines[-1]) + _width(piece) <= LINE:
            lines[-1] += " " + piece
        else:
            lines.append(piece)
    return lines


def aligned(definitions: list[Definition], printer: Mathematics, environment: str = "align*") -> str:
    rows = [f"{left} &{right}" for definition in definitions for left, right in printer.lines(definition)]
    return f"\\begin{{{environment}}}\n" + " \\\\\n".join(rows) + f"\n\\end{{{environment}}}"


def as_latex(sheet: Sheet) -> str:
    """A fragment for a paper; it needs amsmath, and the T2A encoding if a name is Cyrillic."""
    printer, comments = Mathematics(), ["% " + one_line(line).replace("^^", "^ ^") for line in sheet.comments()]
    body = [aligned(sheet.results, printer)] if sheet.results else []
    body += ["where", aligned(sheet.where, printer)] if sheet.where else []
    return "\n".join(comments + body)
