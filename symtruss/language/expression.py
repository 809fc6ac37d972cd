"""The expression language: its syntax tree and its parser. Nothing here runs code."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from flint import fmpq, fmpz

from symtruss.algebra.exact import Exact, Rational
from symtruss.errors import InputError, LimitError, unknown
from symtruss.language.pasted import PASTED

MAX_LENGTH = 20_000
MAX_NESTING = 60
MAX_DIGITS = 1000
MOST_FLOAT_DIGITS = 12


@dataclass(frozen=True)
class Number:
    value: Exact


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """An operator or a function. "+" and "*" take any number of operands; "neg" and "inv" invert one.

    "sum" takes a summand, its index, and the first and last value of that.
    """

    operator: str
    operands: tuple[Expression, ...]


Expression: TypeAlias = Number | Name | Call

# Each function with its least and greatest number of arguments.
FUNCTIONS = {
    **dict.fromkeys(["sqrt", "sin", "cos", "tan", "abs", "floor"], (1, 1)),
    **dict.fromkeys(["min", "max"], (2, 100)),
}
# How SymPy and Maple spell things, accepted in formulas so that they can be pasted.
_FORMULA_FUNCTIONS = {
    **{name.capitalize(): (name, arity) for name, arity in FUNCTIONS.items()},
    "Mod": ("%", (2, 2)),
    **{name: (name, (2, 2)) for name in ("modp", "irem", "iquo")},
    **dict.fromkeys(["ceil", "ceiling"], ("ceil", (1, 1))),
    **dict.fromkeys(["Piecewise", "piecewise"], ("cases", (1, 1000))),
    # In a formula, the order of the values may depend on the symbols.
    **dict.fromkeys(("max", "Max"), ("greatest", (2, 100))),
    **dict.fromkeys(("min", "Min"), ("least", (2, 100))),
    **dict.fromkeys(["log", "ln", "Log"], ("log", (1, 1))),
    **dict.fromkeys(["atan", "arctan", "ArcTan"], ("atan", (1, 1))),
    "harmonic": ("harmonic", (1, 2)),
    **dict.fromkeys(["chebyshevt", "ChebyshevT"], ("chebyshevt", (2, 2))),
    **dict.fromkeys(["chebyshevu", "ChebyshevU"], ("chebyshevu", (2, 2))),
    **dict.fromkeys(["sum", "Sum", "add"], ("sum", (4, 4))),
    "Rational": ("/", (2, 2)),
    "And": ("and", (1, 100)),
    "Or": ("or", (1, 100)),
    "Not": ("not", (1, 1)),
    "Eq": ("==", (2, 2)),
    "Ne": ("!=", (2, 2)),
}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
CONSTANTS = ("pi", "π", "Pi", "True", "False")
INFINITY = ("oo", "inf", "Inf", "infinity", "Infinity")  # a rigid stiffness, unless the family has such a name
KEYWORDS = ("and", "or", "not", "by")
_SIGNS = {"×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=", "…": "..", "∞": "oo"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ", "0123456789-n")
_SPELLINGS = {"**": "^", "<>": "!=", "&": "and", "|": "or"}
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|(?P<sign>\*\*|//|<=|>=|==|!=|<>|\.\.|[-+*/%^()\[\],<>=&|√]))"
)


def exact_decimal(number: Decimal) -> Rational:
    if not number.is_finite():
        raise InputError(f"{number} is not a finite number")
    if abs(number.adjusted()) > MAX_DIGITS or len(number.as_tuple().digits) > MAX_DIGITS:
        raise LimitError(f"a number has more than the limit of {MAX_DIGITS} digits")
    above, below = number.as_integer_ratio()
    return above if below == 1 else fmpq(above, below)


def short_decimal(number: float) -> Exact:
    decimal = Decimal(repr(float(number)))
    if len(decimal.normalize().as_tuple().digits) > MOST_FLOAT_DIGITS:
        raise InputError(f"{number} is a rounded float; divide a symbol (i*L/n), or use Fraction or sympy.sqrt")
    return exact_decimal(decimal)


def is_name(text: object) -> bool:
    return (
        isinstance(text, str)
        and text.isidentifier()
        and bool(re.fullmatch(r"[^\W\d]\w*", text))
        and text not in KEYWORDS
    )


def names_in(expression: Expression) -> set[str]:
    if isinstance(expression, Call) and expression.operator == "sum":
        summand, index, *ends = map(names_in, expression.operands)
        return (summand - index).union(*ends)
    if isinstance(expression, Call):
        return {name for operand in expression.operands for name in names_in(operand)}
    return {expression.name} if isinstance(expression, Name) else set()


def parse(text: str, *, formula: bool = False, longest: int = MAX_LENGTH) -> Expression:
    """`formula` also admits what papers and other systems write: 2n, Abs(x), piecewise(...)."""
    parser = Parser(text, formula=formula, longest=longest)
    expression = parser.expression()
    parser.finish()
    return expression


class Parser:
    """Recursive descent, one method for each level of precedence."""

    def __init__(self, text: str, *, formula: bool = False, longest: int = MAX_LENGTH) -> None:
        if len(text) > longest:
            raise LimitError(f"an expression is longer than the limit of {longest:,} characters")
        self.text = text
        self.formula = formula
        self.tokens = self._tokens(text)[::-1]
        self.depth = 0

    def _tokens(self, text: str) -> list[tuple[str, str]]:
        text = unicodedata.normalize("NFC", text).translate(PASTED).translate(str.maketrans(_SIGNS)).rstrip()
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ]+", lambda run: f"^({run[0].translate(_SUPERSCRIPTS)})", text)
        if "..." in text:
            raise self.error("too many dots: a range takes two, as in 1..n,")
        tokens, position = [], 0
        while position < len(text):
            if not (match := _TOKEN.match(text, position)):
                raise self.error(f"unexpected character {text[position:].lstrip()[0]!r}")
            token = _SPELLINGS.get(match[0].strip(), match[0].strip())
            is_sign = token in KEYWORDS or (self.formula and token == "mod")
            tokens.append(("sign" if is_sign else str(match.lastgroup), token))
            position = match.end()
        return tokens

    def error(self, cause: str) -> InputError:
        return InputError(f"{cause} in {self.text if len(self.text) <= 80 else self.text[:77] + '...'!r}")

    def take(self, *signs: str) -> str | None:
        return self.tokens.pop()[1] if self.tokens and self.tokens[-1][1] in signs else None

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            raise self.error(f"expected '{sign}' {self._here()}")

    def word(self, *kinds: str) -> str:
        if not self.tokens or self.tokens[-1][0] not in kinds:
            raise self.error(f"expected a name {self._here()}")
        return self.tokens.pop()[1]

    def finish(self) -> None:
        if self.tokens:
            kind, token = self.tokens[-1]
            hints = {"=": " (write == to compare)", ",": " (write decimals with a point)", "(": " (is a * missing?)"}
            raise self.error(f"unexpected '{token}'" + (hints.get(token, "") if kind == "sign" else hints["("]))

    def _here(self) -> str:
        return f"before '{self.tokens[-1][1]}'" if self.tokens else "at the end"

    def _deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"an expression is nested deeper than the limit of {MAX_NESTING}")

    def expression(self) -> Expression:
        alternatives: list[Expression] = []
        while not alternatives or self.take("or"):
            conditions = [self._comparison()]
            while self.take("and"):
                conditions.append(self._comparison())
            alternatives.append(_joined("and", conditions))
        return _joined("or", alternatives)

    def _comparison(self) -> Expression:
        if self.take("not"):
            self._deeper()
            negated = Call("not", (self._comparison(),))
            self.depth -= 1
            return negated
        left, links = self._modulo(), []
        while sign := self.take(*COMPARISONS, *(["="] if self.formula else [])):
            right = self._modulo()
            links.append(Call("==" if sign == "=" else sign, (left, right)))
            left = right
        return _joined("and", list(links)) if links else left

    def _modulo(self) -> Expression:
        """Maple's `mod` binds more loosely than a sum, unlike Python's %."""
        value, depth = self._sum(), self.depth
        while self.formula and self.take("mod"):
            self._deeper()
            value = Call("modp", (value, self._sum()))
        self.depth = depth
        return value

    def _sum(self) -> Expression:
        terms = [self._product()]
        while sign := self.take("+", "-"):
            terms.append(self._product() if sign == "+" else Call("neg", (self._product(),)))
        return _joined("+", terms)

    def _product(self) -> Expression:
        factors, sign, depth = [self._signed()], None, self.depth
        while True:
            previous, sign = sign, self.take("*", "/", "//", "%")
            if sign in ("//", "%"):
                self._deeper()
                factors = [Call(sign, (_joined("*", factors), self._signed()))]
            elif sign:
                factors.append(self._signed() if sign == "*" else Call("inv", (self._signed(),)))
            elif self.formula and self.tokens and (self.tokens[-1][0] == "name" or self.tokens[-1][1] in ("(", "√")):
                if previous == "/":
                    raise self.error(f"it is unclear whether '{self.tokens[-1][1]}' divides; use brackets or *")
                factors.append(self._signed())
            else:
                self.depth = depth
                return _joined("*", factors)

    def _signed(self) -> Expression:
        self._deeper()
        if sign := self.take("-", "+", "√"):
            value = self._signed()
            value = value if sign == "+" else Call("neg" if sign == "-" else "sqrt", (value,))
        else:
            value = self._atom()
            if self.take("^"):
                value = Call("^", (value, self._signed()))
        self.depth -= 1
        return value

    def _atom(self) -> Expression:
        if self.take("("):
            inner = self.expression()
            if self.take(","):
                raise self.error("unexpected ',' (write decimals with a point)")
            self.expect(")")
            return inner
        if not self.tokens or self.tokens[-1][0] == "sign":
            raise self.error(f"expected a number or a name {self._here()}")
        kind, token = self.tokens.pop()
        if kind == "number":
            if abs(fmpz(token.lower().partition("e")[2].lstrip("+") or 0)) > MAX_DIGITS:
                raise LimitError(f"a number has more than the limit of {MAX_DIGITS} digits")
            return Number(exact_decimal(Decimal(token)))
        is_function = token in FUNCTIONS or (self.formula and token in _FORMULA_FUNCTIONS)
        if (is_function or not self.formula) and self.take("("):
            return self._function(token, is_function)
        return Name(token)

    def _function(self, name: str, known: bool) -> Expression:
        if not known:
            raise self.error(str(unknown("function", name, FUNCTIONS)))
        is_formula = self.formula and name in _FORMULA_FUNCTIONS
        operator, (least, most) = _FORMULA_FUNCTIONS[name] if is_formula else (name, FUNCTIONS[name])
        arguments = (
            self._pairs() if name == "Piecewise" else self._summation() if operator == "sum" else self.items(")")
        )
        if not least <= len(arguments) <= most:
            raise self.error(f"{name} takes {'' if least == most else 'at least '}{least} argument(s)")
        if operator == "/":
            return Call("*", (arguments[0], Call("inv", (arguments[1],))))
        if operator == "ceil":
            return Call("neg", (Call("floor", (Call("neg", (arguments[0],)),)),))
        return Call(operator, tuple(arguments))

    def _summation(self) -> list[Expression]:
        """Summand, index, first and last, from Sum(f, (i, 1, n)) or sum(f, i = 1..n)."""
        summand = self.expression()
        self.expect(",")
        is_tuple = self.take("(")
        index = Name(self.word("name"))
        if not (is_tuple and self.take(",")) and not self.take("=", "=="):
            raise self.error("a sum is written sum(term, i = 1..n) or Sum(term, (i, 1, n)),")
        first = self.expression()
        self.expect("," if is_tuple else "..")
        last = self.expression()
        for _ in range(2 if is_tuple else 1):
            self.expect(")")
        return [summand, index, first, last]

    def _pairs(self) -> list[Expression]:
        """SymPy's (value, condition) pairs, in Maple's order: condition, value, ..."""
        arguments: list[Expression] = []
        while not arguments or self.take(","):
            self.expect("(")
            if len(pair := self.items(")")) != 2:
                raise self.error("Piecewise takes (value, condition) pairs")
            arguments += pair[::-1]
        self.expect(")")
        return arguments

    def items(self, closing: str) -> list[Expression]:
        items = [self.expression()]
        while self.take(","):
            items.append(self.expression())
        self.expect(closing)
        return items


def _joined(operator: str, operands: list[Expression]) -> Expression:
    return operands[0] if len(operands) == 1 else Call(operator, tuple(operands))
