"""Keeps an expression in a member's own force, length and stiffness, as `total` and `greatest` take it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from symtruss.algebra.compounds import extremum
from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign, whole
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.roots import absolute
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.language.expression import COMPARISONS, Call, Expression, Number
from symtruss.language.operations import OPERATIONS
from symtruss.language.scope import Index, Resolved, Scope

MEMBER_NAMES = ("force", "length", "stiffness")
SMOOTH = ("+", "*", "neg", "inv")
SYNONYMS = {"greatest": "max", "least": "min"}  # as SymPy's Max and Min are read
COMPLIANCE = "the compliance"  # of a rigid member, until it is set to zero; no symbol of a user can have this name

Value = TypeVar("Value")


def _absolute(value: Exact) -> Exact:
    side = sign(value)
    return with_opaque_lengths(absolute(as_opaque(value))) if side is None else value * side


# Which of two values is the greater may depend on the symbols.
EXACTLY: Mapping[str, Callable[..., Exact]] = {
    **{name: OPERATIONS[name] for name in (*SMOOTH, "^", "sqrt", *COMPARISONS)},
    "abs": _absolute,
    "max": lambda *values: extremum(values, 1),
    "min": lambda *values: extremum(values, -1),
}


@dataclass(frozen=True)
class MemberValue:
    """This is such an expression, resolved. Each of MEMBER_NAMES is an `Index` there, in their order."""

    expression: Resolved

    @property
    def names(self) -> set[str]:
        """Gives those of the three names that it uses."""
        return {MEMBER_NAMES[node.place - 1] for node in _nodes(self.expression) if isinstance(node, Index)}

    @property
    def is_smooth(self) -> bool:
        """Tells whether it is rational in the member's values, so that no sign or order of theirs matters."""
        calls = (node for node in _nodes(self.expression) if isinstance(node, Call) and _is_own(node))
        return all(node.operator in SMOOTH or _is_whole_power(node) for node in calls)

    def constants(self) -> Iterator[Resolved]:
        """Goes through its largest parts that are the same for all members."""
        pending = [self.expression]
        for node in pending:
            if not _is_own(node):
                yield node
            elif isinstance(node, Call):
                pending += node.operands

    def at(self, scope: Scope, counts: Mapping[str, Exact]) -> MemberValue:
        """Works out those parts at these counts and positions, which may be symbols."""

        def fixed(node: Resolved) -> Resolved:
            if not _is_own(node):
                return Number(scope.value(node, counts))
            return Call(node.operator, tuple(map(fixed, node.operands))) if isinstance(node, Call) else node

        return MemberValue(fixed(self.expression))

    def evaluated(
        self,
        member: Mapping[str, Value],
        operations: Mapping[str, Callable[..., Value]],
        number: Callable[[Exact], Value],
    ) -> Value:
        """Gives its value for one member, in any arithmetic. Its constant parts must have been worked out."""

        def value(node: Resolved) -> Value:
            if isinstance(node, Call):
                return operations[SYNONYMS.get(node.operator, node.operator)](*map(value, node.operands))
            if isinstance(node, Index):
                return member[MEMBER_NAMES[node.place - 1]]
            assert isinstance(node, Number)
            return number(node.value)

        return value(self.expression)

    def exactly(
        self, member: Mapping[str, Exact | None], operations: Mapping[str, Callable[..., Exact]] = EXACTLY
    ) -> Exact:
        """Gives its exact value. For a rigid member, whose stiffness is None, that is the limit.

        Raises ZeroDivisionError if there is none.
        """
        given = {name: divide(1, symbol(COMPLIANCE)) if x is None else x for name, x in member.items()}
        value = self.evaluated(given, operations, lambda number: number)
        return substituted(as_opaque(value), {COMPLIANCE: 0}) if None in member.values() else value


def member_value(expression: Expression, scope: Scope) -> MemberValue:
    """Resolves an expression. Raises InputError for an unknown name, or one that the family uses for something else."""
    for name in MEMBER_NAMES:
        if name in (*scope.symbols, *scope.counts, *scope.shorthands, *scope.settings):
            raise InputError(
                f"in a total or a greatest value, '{name}' is that of each member, but the family has a symbol of that "
                "name too; rename it"
            )
    resolved = scope.resolve(expression, MEMBER_NAMES)
    for node in (node for node in _nodes(resolved) if isinstance(node, Call) and _is_own(node)):
        if SYNONYMS.get(node.operator, node.operator) not in EXACTLY or (
            node.operator == "^" and _is_own(node.operands[1])
        ):
            raise InputError(
                f"'{node.operator}' is not taken of a member's force, length or stiffness; there is arithmetic, with "
                "comparisons, constant powers, sqrt, abs, min and max"
            )
    return MemberValue(resolved)


def _nodes(node: Resolved) -> Iterator[Resolved]:
    yield node
    for operand in node.operands if isinstance(node, Call) else ():
        yield from _nodes(operand)


def _is_own(node: Resolved) -> bool:
    """Tells whether it depends on the member."""
    return any(isinstance(each, Index) for each in _nodes(node))


def _is_whole_power(node: Call) -> bool:
    exponent = node.operands[-1]
    return node.operator == "^" and isinstance(exponent, Number) and whole(exponent.value) is not None
