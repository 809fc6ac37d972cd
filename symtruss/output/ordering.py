"""The order of terms that papers use, shared by all printers."""

import re
from typing import Any

import sympy


class PaperOrder:
    """C1 before C2, and otherwise falling powers, with (-1)^n counting as a number."""

    def _as_ordered_terms(self, expression: sympy.Expr, order: Any = None) -> list[sympy.Expr]:
        if len(expression.args) > 200:
            return list(expression.args)
        terms = sorted(expression.args, key=_rank)
        leading = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
        return [leading, *(term for term in terms if term is not leading)] if len(terms) == 2 else terms


def _rank(term: sympy.Expr) -> tuple[Any, ...]:
    powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(term)]
    symbols = sorted((base.name, -exponent) for base, exponent in powers if base.is_Symbol and exponent.is_Rational)
    numbered = [int(match[1]) for name, _ in symbols if (match := re.fullmatch(r"[CKAB](\d+)", name))]
    others = [base for base, _ in powers if not base.is_Symbol and not base.is_Rational or base == -1 and _ != 1]
    return min(numbered, default=10**9), sum(e for _, e in symbols), symbols, not others, sympy.default_sort_key(term)
