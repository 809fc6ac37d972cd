"""A sheet as plain text, and expressions in SymPy's own syntax."""

import textwrap

import sympy
from sympy.printing.str import StrPrinter

from symtruss.algebra.text import symbol_text
from symtruss.output.ordering import PaperOrder
from symtruss.output.plain import one_line, typeset
from symtruss.output.sheet import Definition, Sheet

WIDTH = 110


class _Syntax(PaperOrder, StrPrinter):
    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return symbol_text(symbol.name)

    def _print_ImaginaryUnit(self, unit: sympy.Expr) -> str:
        return "sqrt(-1)"  # I may be a user's symbol

    def _print_And(self, condition: sympy.Basic) -> str:
        return f"And({', '.join(sorted(map(self._print, condition.args)))})"

    def _print_Or(self, condition: sympy.Basic) -> str:
        return f"Or({', '.join(sorted(map(self._print, condition.args)))})"


class _Reading(PaperOrder, StrPrinter):
    def _print_Abs(self, value: sympy.Expr) -> str:
        return f"|{self._print(value.args[0])}|"

    def _print_Pow(self, power: sympy.Pow, rational: bool = False) -> str:
        if power.exp.is_Integer and power.exp < -1:
            return f"1/{self._print(power.base**-power.exp)}"
        return str(super()._print_Pow(power, rational))

    def _print_Pi(self, value: sympy.Expr) -> str:
        return "π"

    def _print_Infinity(self, value: sympy.Expr) -> str:
        return "∞"

    def _print_NegativeInfinity(self, value: sympy.Expr) -> str:
        return "-∞"

    def _print_Relational(self, condition: sympy.Rel) -> str:
        sign = {"==": "=", ">=": "≥", "<=": "≤", "!=": "≠"}.get(condition.rel_op, condition.rel_op)
        return f"{self._print(condition.lhs)} {sign} {self._print(condition.rhs)}"

    def _print_Mod(self, remainder: sympy.Expr) -> str:
        return "{} mod {}".format(*map(self._print, remainder.args))

    def _print_And(self, condition: sympy.Basic) -> str:
        return " and ".join(sorted(self.parenthesize(x, 25, True) for x in condition.args))

    def _print_Or(self, condition: sympy.Basic) -> str:
        return " or ".join(
            sorted(f"({self._print(x)})" if isinstance(x, sympy.And) else self._print(x) for x in condition.args)
        )

    def _print_Piecewise(self, cases: sympy.Piecewise) -> str:
        return (
            "{"
            + "; ".join(
                f"{self._print(x)} {'otherwise' if c is sympy.true else 'if ' + self._print(c)}" for x, c in cases.args
            )
            + "}"
        )


def syntax(expression: sympy.Basic) -> str:
    return str(_Syntax().doprint(expression))


def readable(expression: sympy.Basic) -> str:
    return typeset(_Reading().doprint(expression))


def equation_lines(definition: Definition) -> list[str]:
    scale, value = definition.sides()
    left = one_line(("" if scale == 1 else readable(scale) + " ") + (definition.label or definition.name))
    if not isinstance(value, sympy.Piecewise):
        return [f"{left} = {readable(value)}"]
    cases = [f"{readable(x)}    {'otherwise' if c is sympy.true else 'if ' + readable(c)}" for x, c in value.args]
    return [f"{left if k == 0 else ' ' * len(left)} = {case}" for k, case in enumerate(cases)]


def as_plain_text(sheet: Sheet) -> str:
    def block(definitions: list[Definition]) -> list[str]:
        return [
            line
            for d in definitions
            for line in (*("  " + x for x in equation_lines(d)), *("       " + one_line(x) for x in d.notes))
        ]

    blocks = [
        list(map(one_line, sheet.heading)),
        block(sheet.results),
        ["where", *block(sheet.where)] if sheet.where else [],
    ]
    for title, lines in sheet.sections.items():
        wrapped = [
            textwrap.fill(
                one_line(line),
                WIDTH,
                initial_indent="  ",
                subsequent_indent="    ",
                break_long_words=False,
                break_on_hyphens=False,
            )
            for line in lines
        ]
        blocks.append([title, *wrapped] if lines else [])
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)
