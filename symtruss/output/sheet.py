"""What is to be said about a result, before it is put into any one format."""

from dataclasses import dataclass, field

import sympy


@dataclass(frozen=True)
class Definition:
    name: str  # in program code
    value: sympy.Expr
    label: str = ""  # in mathematics, where that differs: Δ for deflection
    notes: tuple[str, ...] = ()
    scale: sympy.Expr = sympy.S.One  # shown on the left, as in EF Δ = ...

    def sides(self) -> tuple[sympy.Expr, sympy.Expr]:
        """The scale on the left, and the value times it."""
        if self.scale == 1:
            return self.scale, self.value
        factors = [factor for factor in sympy.Mul.make_args(self.value) if factor != 1 / self.scale]
        return self.scale, sympy.Mul(*factors, evaluate=False)


@dataclass(frozen=True)
class Sheet:
    """All text is plain. Each format escapes it, since titles and names come from users' files."""

    heading: list[str]
    results: list[Definition]
    where: list[Definition] = field(default_factory=list)  # each may use those before it
    sections: dict[str, list[str]] = field(default_factory=dict)
    parameters: tuple[str, ...] = ()  # in the order in which a function takes them
    valid: sympy.Basic = sympy.true
    working_digits: int | None = None  # where doubles would not do
    counts: tuple[str, ...] = ()  # the parameters that are whole numbers
    signed: bool = False  # whether a count may be negative

    def names(self) -> list[str]:
        definitions = [*self.where, *self.results]
        used = sorted({x.name for each in definitions for x in each.value.free_symbols})
        return list(dict.fromkeys([*self.parameters, *used, *(each.name for each in definitions)]))

    def comments(self) -> list[str]:
        return [*self.heading, *(f"{title}: {line}" for title, lines in self.sections.items() for line in lines)]
