"""A fitted law as SymPy expressions: the short form that is printed, and the one written out in full."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy

from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.ring import Exact
from symtruss.algebra.surd import divide
from symtruss.algebra.symbolic import product, to_sympy
from symtruss.induction.angles import in_sines, turning_part, uses_sines
from symtruss.induction.layout import Term, lay_out
from symtruss.induction.names import fresh_names, name_lengths, taken_names
from symtruss.model.problem import Problem
from symtruss.model.structure import Structure
from symtruss.sequences.law import Law
from symtruss.sequences.notation import tidy, written


@dataclass(frozen=True)
class Coefficient:
    name: str
    law: Law
    expression: sympy.Expr
    multiplies: sympy.Expr


@dataclass(frozen=True)
class Formula:
    sums: tuple[sympy.Expr, ...]  # one for each sum of the result, in coefficients and named lengths
    kind: str
    coefficients: list[Coefficient]
    lengths: dict[str, sympy.Expr]
    stiffnesses: frozenset[str]  # the symbols that are stiffnesses

    def short(self) -> sympy.Expr:
        return combined(self.kind, self.sums)

    def written_out(self, expression: sympy.Expr) -> sympy.Expr:
        names = {c.name: c.expression for c in self.coefficients} | self.lengths
        return expression.xreplace({sympy.Symbol(name): value for name, value in names.items()})


def combined(kind: str, sums: tuple[sympy.Expr, ...]) -> sympy.Expr:
    """The result from the sums that `measure` gives."""
    if kind == "dunkerley":
        return 1 / sympy.sqrt(sums[0])
    return sympy.sqrt(sums[0] / sums[1]) if kind == "rayleigh" else sums[0]


def coefficient_names(problem: Problem) -> Iterator[str]:
    taken = taken_names(problem)
    stem = next((stem for stem in "CKAB" if not any(name[:1] == stem and name[1:].isdigit() for name in taken)), "C")
    return fresh_names(taken, (), stem)


def compose(problem: Problem, laws: list[Law], example: Structure, share: int) -> Formula:
    lengths = name_lengths(problem, (form for law in laws for form in law.branches.values()))
    names, coefficients, sums = coefficient_names(problem), [], []

    def added(terms: list[Term], turning: Exact | None = None) -> sympy.Expr:
        parts = []
        for term in terms:
            parts.append(tidy(term.symbols) if turning is None else in_sines(to_sympy(term.symbols * turning)))
            if term.coefficient:
                coefficients.append(Coefficient(next(names), term.coefficient, written(term.coefficient), parts[-1]))
                parts[-1] *= sympy.Symbol(coefficients[-1].name)
        return sympy.Add(*parts)

    for law in laws:
        layout = lay_out(Law(law.counts, law.periods, {r: lengths.applied(x) for r, x in law.branches.items()}), share)
        turning = turning_part(layout.factor) if uses_sines(example) else None
        above, below = (
            added(layout.numerator, turning),
            added(layout.denominator) if layout.denominator else sympy.S.One,
        )
        sums.append(product(to_sympy(divide(layout.factor, turning or 1)), above, 1 / below))
    sections = {member.section for member in example.members}
    stiffnesses = frozenset(name for s in sections for value in (s.axial, s.bending) for name in symbols_in(value))
    definitions = {name: to_sympy(value) for name, value in lengths.definitions().items()}
    return Formula(tuple(sums), example.result.kind if example.result else "", coefficients, definitions, stiffnesses)
