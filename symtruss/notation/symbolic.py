"""Formula trees as SymPy expressions, for users of the Python functions; and back, for limits and optima."""

from collections.abc import Sequence

import sympy

from symtruss.algebra.symbolic import from_sympy, product, to_sympy
from symtruss.errors import LimitError
from symtruss.model.results import Result
from symtruss.notation import tree
from symtruss.notation.spelling import spell
from symtruss.notation.tree import (
    Call,
    Cases,
    Decimal,
    FiniteSum,
    Integer,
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
)

_CONSTANTS: dict[Node, sympy.Basic] = {
    tree.PI: sympy.pi,
    tree.INFINITY: sympy.oo,
    tree.IMAGINARY: sympy.I,
    tree.TRUE: sympy.true,
    tree.FALSE: sympy.false,
}
_FUNCTIONS: dict[str, type[sympy.Basic]] = {
    name: getattr(sympy, name) for name in ("sin", "cos", "tan", "log", "atan", "acos", "sign", "floor", "harmonic")
}
_FUNCTIONS |= {"abs": sympy.Abs, "mod": sympy.Mod, "root of": sympy.CRootOf, "max": sympy.Max, "min": sympy.Min}
_FUNCTIONS["chebyshevu"] = sympy.chebyshevu


def expression(node: Node) -> sympy.Basic:
    """In plain symbols without assumptions."""
    known: dict[int, sympy.Basic] = {}  # what stands for a name is one node, however often it occurs

    def converted(node: Node) -> sympy.Basic:
        if id(node) not in known:
            known[id(node)] = _joined(
                node, [] if isinstance(node, Residue) else list(map(converted, tree.children(node)))
            )
        return known[id(node)]

    return converted(node)


def _joined(node: Node, parts: list[sympy.Basic]) -> sympy.Basic:
    match node:
        case Integer(value):
            return sympy.Integer(value)
        case tree.Abridged(value=exact):
            return to_sympy(exact)
        case Decimal(digits):
            return sympy.Float(digits)
        case Name(name):
            return sympy.Symbol(name)
        case tree.Constant() if node in _CONSTANTS:
            return _CONSTANTS[node]
        case Negative():
            return -parts[0]
        case Sum():
            return sympy.Add(*parts)
        case Product():
            return product(*parts)
        case Quotient():
            return product(parts[0], 1 / parts[1])
        case Raised():
            return parts[0] ** parts[1]
        case Call("sqrt"):
            return sympy.sqrt(parts[0])
        case Call(function) if function in _FUNCTIONS:
            return _FUNCTIONS[function](
                *parts, **{"evaluate": False} if function in ("abs", "mod", "max", "min") else {}
            )
        case Relation(_, sign, _):
            return sympy.Rel(*parts, sign, evaluate=False)
        case FiniteSum():
            return sympy.Sum(parts[0], tuple(parts[1:]))
        case Residue() | Within():
            return expression(tree.as_relations(node))
        case Logic(word):
            return (sympy.And if word == "and" else sympy.Or)(*parts)
        case Cases(values):
            return sympy.Piecewise(*zip(parts[: len(values)], [*parts[len(values) : -1], True]), evaluate=False)
    raise LimitError(f"SymPy has no form for {node}")


def result_expression(kind: type[Result], sums: Sequence[sympy.Expr]) -> sympy.Expr:
    """The result from its sums, which are SymPy expressions."""
    if not kind.is_frequency:
        return sums[0]
    return sympy.root(sums[0] / sums[1], kind.degree) if sums[1:] else 1 / sympy.root(sums[0], kind.degree)


def tree_of(value: sympy.Basic, counts: tuple[str, ...] = ()) -> Node:
    def part(x: sympy.Basic) -> Node:
        return tree_of(x, counts)

    if constant := next((node for node, known in _CONSTANTS.items() if known is value), None):
        return constant
    if value is sympy.S.NegativeInfinity or (getattr(value, "is_Number", False) and value.is_negative):
        return Negative(part(-value))
    if isinstance(value, sympy.And | sympy.Or):
        operands = sorted(value.args, key=lambda x: (sorted(map(str, x.free_symbols)), str(x)))
        return (tree.all_of if isinstance(value, sympy.And) else tree.any_of)(*map(part, operands))
    if value.is_Relational:
        if isinstance(value.lhs, sympy.Mod) and value.rel_op in ("==", "!="):
            in_class = tree.residue(part(value.lhs.args[0]), int(value.lhs.args[1]), [int(value.rhs)])
            return in_class if value.rel_op == "==" else tree.negation(in_class)
        return Relation(part(value.lhs), value.rel_op, part(value.rhs))
    if value.is_Float:
        return Decimal(sympy.sstr(value, full_prec=False))
    if value.is_Symbol:
        return Name(value.name)
    if value.is_Rational or (value.is_Add and value.is_polynomial() and _is_plain(value)):
        return spell(from_sympy(value, {}), counts, factor=False)
    if value.is_Add:
        terms = list(map(part, value.as_ordered_terms()))
        return tree.add(*sorted(terms, key=lambda term: len(terms) == 2 and isinstance(term, Negative)))
    if value.is_Mul:
        return tree.multiply(*map(part, value.as_ordered_factors()))
    if value.is_Pow:
        return _power(part(value.base), value.exp) if value.exp.is_Number else Raised(part(value.base), part(value.exp))
    if isinstance(value, sympy.CRootOf):
        return tree.call("root of", part(value.poly.as_expr()), Integer(value.index))
    if function := next((name for name, kind in _FUNCTIONS.items() if type(value) is kind), None):
        return tree.call(function, *map(part, value.args))
    raise LimitError(f"cannot write {value} as a formula")


def _is_plain(polynomial: sympy.Expr) -> bool:
    return all(
        x.is_Symbol or x.is_Rational or x.is_Add or x.is_Mul or (x.is_Pow and x.exp.is_Integer)
        for x in sympy.preorder_traversal(polynomial)
    )


def _power(base: Node, exponent: sympy.Expr) -> Node:
    if exponent < 0:
        return tree.over(tree.ONE, _power(base, -exponent))
    if exponent == 1 or float(exponent) == 0.5:
        return base if exponent == 1 else tree.call("sqrt", base)
    return Raised(base, tree_of(exponent))
