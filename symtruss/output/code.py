"""A sheet as Maple, Mathematica or Python."""

from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from symtruss.output.identifiers import for_maple, for_mathematica, for_python, renaming
from symtruss.output.ordering import PaperOrder
from symtruss.output.plain import one_line
from symtruss.output.sheet import Definition, Sheet


class _Code(PaperOrder, StrPrinter):
    """The three languages differ only in these spellings and in how they write cases."""

    spelling: dict[str, str] = {}
    brackets, power = "()", "^"

    def __init__(self, names: dict[str, str]) -> None:
        super().__init__()
        self.names = names

    def code(self, expression: sympy.Basic) -> str:
        return str(self.doprint(expression)).replace("**", self.power)

    def call(self, function: str, *arguments: Any) -> str:
        return self.spelling.get(function, function) + ", ".join(map(self._print, arguments)).join(self.brackets)

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return self.names[symbol.name]

    def _print_Function(self, node: sympy.Basic) -> str:
        return self.call(type(node).__name__, *node.args)

    _print_And = _print_Or = _print_Function

    def _print_Pow(self, node: sympy.Pow, rational: bool = False) -> str:
        if node.exp in (sympy.S.Half, -sympy.S.Half):
            return ("" if node.exp > 0 else "1/") + self.call("sqrt", node.base)
        return str(super()._print_Pow(node, rational=True))

    def _print_Pi(self, node: sympy.Basic) -> str:
        return self.spelling["pi"]

    def _print_ImaginaryUnit(self, node: sympy.Basic) -> str:
        return self.spelling.get("I", "I")

    def _print_Infinity(self, node: sympy.Basic) -> str:
        return self.spelling["oo"]

    def _print_NegativeInfinity(self, node: sympy.Basic) -> str:
        return "-" + self.spelling["oo"]

    def _print_Relational(self, node: sympy.Rel) -> str:
        return f"{self._print(node.lhs)} {self.spelling.get(node.rel_op, node.rel_op)} {self._print(node.rhs)}"


class _Maple(_Code):
    # `mod` and `and` would evaluate at once for a symbolic n; irem and And wait for a value.
    spelling = {
        "pi": "Pi",
        "oo": "infinity",
        "Abs": "abs",
        "log": "ln",
        "atan": "arctan",
        "acos": "arccos",
        "sign": "signum",
    }
    spelling |= {"==": "=", "!=": "<>"}

    signed = False

    def _print_Mod(self, node: sympy.Basic) -> str:
        """irem has the sign of its dividend, so one that may be negative is brought into range."""
        number, modulus = map(self._print, node.args)
        remainder = f"irem({number}, {modulus})"
        return remainder if node.args[0].is_Symbol and not self.signed else f"irem({remainder} + {modulus}, {modulus})"

    def _print_Piecewise(self, node: sympy.Piecewise) -> str:
        return self.call("piecewise", *(x for value, test in node.args for x in (test, value) if x is not sympy.true))


class _Mathematica(_Code):
    spelling = {name: name.capitalize() for name in ("pi", "sqrt", "sin", "cos", "tan", "log", "sign")}
    spelling |= {"oo": "Infinity", "atan": "ArcTan", "acos": "ArcCos"}
    brackets = "[]"

    def _print_Piecewise(self, node: sympy.Piecewise) -> str:
        cases = ", ".join(f"{{{self._print(value)}, {self._print(test)}}}" for value, test in node.args)
        return f"Piecewise[{{{cases}}}]"

    def _print_Float(self, node: sympy.Float) -> str:
        return str(super()._print_Float(node)).replace("e+", "*^").replace("e", "*^")


class _Python(_Code):
    power = "**"

    def __init__(self, names: dict[str, str], module: str, counts: set[str]) -> None:
        super().__init__(names)
        self.module, self.counts = module, counts
        self.spelling = {
            name: f"{module}.{name}" for name in ("pi", "sqrt", "sin", "cos", "tan", "log", "atan", "acos")
        }
        self.spelling |= {"oo": f"{module}.inf", "Abs": "abs", "I": "1j"}

    def _print_Mod(self, node: sympy.Basic) -> str:
        return "({} % {})".format(*map(self._print, node.args))

    def _print_Relational(self, node: sympy.Rel) -> str:
        """Floats seldom hit a proportion exactly, while the formula is worthless within rounding of it."""
        if node.rel_op != "!=" or {x.name for x in node.free_symbols} <= self.counts:
            return super()._print_Relational(node)
        near_zero = ", abs_tol=1e-15" * node.has(sympy.cos, sympy.tan)
        return f"not math.isclose({self._print(node.lhs)}, {self._print(node.rhs)}, rel_tol=1e-12{near_zero})"

    def _print_And(self, node: sympy.Basic) -> str:
        return f"({f' {type(node).__name__.lower()} '.join(sorted(map(self._print, node.args)))})"

    _print_Or = _print_And

    def _print_Piecewise(self, node: sympy.Piecewise) -> str:
        *cases, (last, _) = node.args
        return (
            "("
            + "".join(f"{self._print(value)} if {self._print(test)} else " for value, test in cases)
            + self._print(last)
            + ")"
        )

    def _print_Rational(self, node: sympy.Rational) -> str:
        """Python would round p/q to a double before mpmath saw it."""
        return f"(mpmath.mpf({node.p})/{node.q})" if self.module == "mpmath" else f"{node.p}/{node.q}"


def _comments(sheet: Sheet, names: dict[str, str], language: str) -> list[str]:
    renamed = [f"{name} as {new}" for name, new in names.items() if new != name]
    note = [f"Renamed, since {language} reserves or cannot read them: {', '.join(renamed)}"] if renamed else []
    return [one_line(line) for line in (*sheet.comments(), *note)]


def as_maple(sheet: Sheet) -> str:
    printer = _Maple(names := renaming(sheet.names(), for_maple))
    printer.signed = sheet.signed
    lines = ["# " + line.replace("\\", "/") for line in _comments(sheet, names, "Maple")]  # a backslash joins lines
    lines += [f"{names[d.name]} := {printer.code(d.value)}:" for d in sheet.where]
    return "\n".join(lines + [f"{names[d.name]} := {printer.code(d.value)};" for d in sheet.results])


def as_mathematica(sheet: Sheet) -> str:
    printer = _Mathematica(names := renaming(sheet.names(), for_mathematica))
    comments = [
        line.replace("(*", "( *").replace("*)", "* )").replace("\\", "/")
        for line in _comments(sheet, names, "Mathematica")
    ]
    lines = [f"(* {line} *)" for line in comments] + [
        f"{names[d.name]} = {printer.code(d.value)};" for d in sheet.where
    ]
    return "\n".join(lines + [f"{names[d.name]} = {printer.code(d.value)}" for d in sheet.results])


def as_python(sheet: Sheet) -> str:
    module = "mpmath" if sheet.working_digits else "math"
    printer = _Python(names := renaming(sheet.names(), for_python), module, set(sheet.counts))

    def function(result: Definition) -> str:
        needed = result.value.free_symbols | sheet.valid.free_symbols
        steps: list[str] = []
        for each in reversed(sheet.where):
            if sympy.Symbol(each.name) in needed:
                needed |= each.value.free_symbols
                steps.insert(0, f"{names[each.name]} = {printer.code(each.value)}")
        if sheet.valid is not sympy.true:
            steps[:0] = [
                f"if not ({printer.code(sheet.valid)}):"
                if sheet.valid.is_Relational
                else f"if not {printer.code(sheet.valid)}:",
                '    raise ValueError("the formula does not hold at these values")',
            ]
        value = printer.code(result.value)
        value = f"({value}).real" if result.value.has(sympy.I) else value
        steps.append(f"return float({value})" if sheet.working_digits else f"return {value}")
        decorator = [f"@mpmath.workdps({sheet.working_digits})"] if sheet.working_digits else []
        header = f"def {names[result.name]}({', '.join(names[name] for name in sheet.parameters)}):"
        return "\n".join([*decorator, header, *("    " + step for step in steps)])

    # Comments come third, since Python reads an encoding from a comment on the first two lines.
    comments = "\n".join("# " + line for line in _comments(sheet, names, "Python"))
    return f"import {module}\n\n{comments}\n\n\n" + "\n\n\n".join(map(function, sheet.results))
