"""SymPy expressions for users of the Python functions. SymPy is imported on first use, since that takes long."""

from typing import Any

from symtruss.algebra.exact import Exact
from symtruss.model.results import Result, Sums
from symtruss.notation.tree import Node
from symtruss.statics.lengths import DIGITS, rounded_roots


def of_tree(node: Node) -> Any:
    from symtruss.notation.symbolic import expression

    return expression(node)


def of_value(value: Exact | None, rounded: bool = False) -> Any:
    from symtruss.algebra.symbolic import multiplied_out, to_sympy

    if value is None:
        return None
    return multiplied_out(rounded_roots(value)).evalf(DIGITS) if rounded else to_sympy(value)


def of_result(kind: type[Result], sums: Sums | None, rounded: bool = False) -> Any:
    from symtruss.notation.symbolic import result_expression

    return sums and result_expression(kind, [of_value(x, rounded) for x in sums])
