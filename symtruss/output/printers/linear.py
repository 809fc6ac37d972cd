"""What all notations on one line share: precedence, and brackets where it asks for them."""

from enum import IntEnum

from symtruss.errors import LimitError
from symtruss.notation.tree import (
    Applied,
    Call,
    Constant,
    Decimal,
    Integer,
    Joint,
    Logic,
    Name,
    Negative,
    Node,
    Product,
    Quotient,
    Raised,
    Relation,
    Residue,
    Sum,
    Within,
    as_relations,
)


class Binding(IntEnum):
    OR = 0
    AND = 1
    RELATION = 2
    SUM = 3
    QUOTIENT = 4
    PRODUCT = 5
    POWER = 6
    ATOM = 7


_BINDINGS = {
    Sum: Binding.SUM,
    Negative: Binding.SUM,
    Quotient: Binding.QUOTIENT,
    Product: Binding.PRODUCT,
    Raised: Binding.POWER,
    Relation: Binding.RELATION,
    Residue: Binding.RELATION,
    Within: Binding.RELATION,
}


def binding(node: Node) -> Binding:
    if isinstance(node, Logic):
        return Binding.AND if node.word == "and" else Binding.OR
    return _BINDINGS.get(type(node), Binding.ATOM)


def refusal(language: str, node: Node) -> LimitError:
    """What a printer does not know it must not pass off as valid."""
    what = node.function if isinstance(node, Call) else node.name if isinstance(node, Constant) else type(node).__name__
    return LimitError(f"{language} has no way here to write '{what}'; choose another format")


class Linear:
    language: str
    functions: dict[str, str]
    constants: dict[str, str]
    signs: dict[str, str] = {}  # of relations, where they differ from Python's
    power_sign, brackets = "^", "()"

    def __call__(self, node: Node, least: Binding = Binding.OR) -> str:
        """In brackets, if it binds less than `least`."""
        text = self.bare(node)
        return f"({text})" if binding(node) < least else text

    def bare(self, node: Node) -> str:
        match node:
            case Integer(value):
                return str(value)
            case Decimal(digits):
                return digits
            case Name(name):
                return self.name(name)
            case Constant(name) if name in self.constants:
                return self.constants[name]
            case Negative(operand):
                return "-" + self(operand, Binding.QUOTIENT)
            case Sum((first, *rest)):
                signed = ((" - ", x.operand) if isinstance(x, Negative) else (" + ", x) for x in rest)
                return self(first, Binding.SUM) + "".join(sign + self(x, Binding.QUOTIENT) for sign, x in signed)
            case Product(factors):
                return "*".join(self(factor, Binding.PRODUCT) for factor in factors)
            case Quotient(above, below):
                return f"{self(above, Binding.PRODUCT)}/{self(below, Binding.POWER)}"
            case Raised(base, exponent):
                return self(base, Binding.ATOM) + self.power_sign + self(exponent, Binding.ATOM)
            case Call(function, arguments) if function in self.functions:
                return self.call(self.functions[function], *map(self, arguments))
            case Applied(name, arguments):
                return self.call(self.name(name), *map(self, arguments))
            case Relation(left, sign, right):
                return f"{self(left)} {self.signs.get(sign, sign)} {self(right)}"
            case Residue() | Within():
                return self(as_relations(node))
            case Logic(word, operands):
                return self.call(word.capitalize(), *map(self, operands))
        raise refusal(self.language, node)

    def joint(self, node: Joint) -> str:
        """Tight, as in a family file: L[i-1]."""
        indices = (self(x).replace(" - ", "-").replace(" + ", "+") for x in node.indices)
        return node.name + (f"[{', '.join(indices)}]" if node.indices else "")

    def name(self, name: str) -> str:
        return name

    def call(self, function: str, *arguments: str) -> str:
        return function + ", ".join(arguments).join(self.brackets)
