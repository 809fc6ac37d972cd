"""Reads a formula as people type it: bare, as `EF*Delta = ...`, or with its coefficients defined beside it."""

import re
from collections.abc import Collection

from symtruss.errors import InputError, LimitError
from symtruss.model.expression import MAX_LENGTH, Call, Expression, Name, Number, names_in, parse


def parse_formula(text: str, known: Collection[str]) -> tuple[Expression, dict[str, Expression]]:
    """The formula, and the shorthands that come with it. `known` are the family's own names."""
    if len(text) > MAX_LENGTH:
        raise LimitError(f"a formula is longer than the limit of {MAX_LENGTH:,} characters")
    text = re.sub(r"#.*", "", text).replace(":=", "=")
    statements = [
        _sides(part)
        for part in re.split(r"[;:]|\bwhere\b|[\n,](?=[\s\w*]*=[^=])", _masked(text))
        if part.strip(" \n\t,.")
    ]
    used = {name for _, right in statements for name in names_in(right)}
    shorthands = {
        left.name: right for left, right in statements if isinstance(left, Name) and left.name in {*used, *known}
    }
    mains = [(left, right) for left, right in statements if not (isinstance(left, Name) and left.name in shorthands)]
    if len(mains) != 1:
        raise InputError(f"expected one formula, and found {len(mains)}")
    left, right = mains[0]
    if left is None or isinstance(left, Name):
        return right, shorthands
    sought = names_in(left) - {*known, *shorthands}
    factors = left.operands if isinstance(left, Call) and left.operator == "*" else ()
    others = tuple(factor for factor in factors if not names_in(factor) & sought)
    if len(sought) != 1 or set(factors) - set(others) != {Name(*sought)} or len(others) != len(factors) - 1:
        raise InputError("the left side must be the result times known factors, as in EF*Delta")
    return Call("*", (right, Call("inv", (Call("*", (Number(1), *others)),)))), shorthands


def _masked(text: str) -> str:
    """Inside brackets an = compares and a line break is a space, so neither can start a statement."""
    depth, masked = 0, []
    for token in re.findall(r"[<>!=]=|.", text, re.DOTALL):
        depth += (token == "(") - (token == ")")
        masked.append({"=": "==", "\n": " "}.get(token, token) if depth else token)
    return "".join(masked)


def _sides(statement: str) -> tuple[Expression | None, Expression]:
    *left, right = re.split(r"(?<![<>!=])=(?!=)", statement.strip(" \n\t,"), maxsplit=1)
    return parse(left[0], formula=True) if left else None, parse(right, formula=True)
