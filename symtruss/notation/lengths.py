"""This module keeps the named lengths of one formula, and shortens the parts of its laws by them."""

from collections.abc import Sequence

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Root, Symbol
from symtruss.algebra.inspection import factored, generators
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_opaque, replace_generators
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.shortening import with_lengths_put_back
from symtruss.algebra.surd import divide
from symtruss.model.problem import Problem
from symtruss.notation.angles import holds_an_angle, in_sines
from symtruss.notation.names import name_lengths
from symtruss.sequences.law import Law


class Lengths:
    """The lengths in some laws get names. With `has_sines`, what holds an angle is written in its sine and cosine."""

    def __init__(self, problem: Problem, laws: Sequence[Law], has_sines: bool) -> None:
        self._names = name_lengths(problem, (form for law in laws for form in law.branches.values()))
        self._has_sines, self.applied = has_sines, self._names.applied
        self.definitions = {
            name: in_sines(x) if has_sines and holds_an_angle(x) else x for name, x in self._names.definitions().items()
        }

    def put_back(self, value: Exact) -> Exact:
        """Shortens a part of a law, whose lengths have their names already."""
        if size(value) == 1 or not self._names.by_root:
            return value
        in_roots = substituted(value, self._names.definitions())
        short = self.applied(with_lengths_put_back(in_roots, self._names.by_root))
        return short if size(short) < size(value) else value

    def with_sizes_cancelled(self, value: Exact) -> Exact:
        """Writes out each named length that is an absolute value, so that its even powers can cancel."""
        if not self._has_sines:
            return value
        sizes = {Symbol(name): x for name, x in self.definitions.items() if _is_a_size(x)}
        plain = in_sines(replace_generators(value, lambda g: sizes.get(g) if isinstance(g, Symbol) else None))
        names = {
            g: divide(variable(name) * variable(g), x)
            for name, x in sizes.items()
            for g in generators(x)
            if isinstance(g, Root)
        }
        return replace_generators(plain, lambda g: names.get(g) if isinstance(g, Root) else None)


def _is_a_size(length: Exact) -> bool:
    """Tells whether a length is the root of a square."""
    roots = [g for g in generators(length) if isinstance(g, Root)]
    return len(roots) == 1 and all(exponent % 2 == 0 for _, exponent in factored(as_opaque(roots[0].radicand))[1])
