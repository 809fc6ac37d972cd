"""Lengths that change with the counts, such as the diagonals at a fixed span.

Their roots differ from term to term, which no fit could follow. So each square is first fitted as a
function of the counts from the geometry alone, and one root of that function then stands in every term.
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import lcm

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Power, Root
from symtruss.algebra.inspection import generators, symbols_under
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.roots import root_generator, sqrt
from symtruss.algebra.signs import irreducible_factors
from symtruss.errors import LimitError
from symtruss.model.problem import Counts, Problem
from symtruss.model.structure import Structure
from symtruss.regions.margins import Horizon
from symtruss.sequences.table import NoFit, fit_table
from symtruss.statics.elements.bar import Bar
from symtruss.statics.equilibrium import Equilibrium

PROBES = (0, 12, 12, 8)  # along each count, by the number of counts
LONGEST_SQUARE = 20_000  # characters


def varying_lengths(problem: Problem, horizon: Horizon) -> tuple[tuple[tuple[int, Root], ...], list[Exact]]:
    """Gives the roots that stand for lengths, by rule, and the margins at whose zeros a length shrinks to nothing."""
    base = tuple(n + 2 for n in horizon.counts)
    ends = horizon.clipped((n + PROBES[len(base)] for n in base), 2)
    first, later = _squares(problem, base), _squares(problem, ends)
    if any(len(repr(x)) > LONGEST_SQUARE for squares in first.values() for x in squares):
        raise LimitError(f"the square of a bar's length is longer than the limit of {LONGEST_SQUARE:,} characters")
    rules = [rule for rule in first if set(first[rule]) != set(later.get(rule, ()))]
    if not rules:
        return (), []
    table = {at: _squares(problem, at) for at in product(*map(range, base, ends))}
    roots, margins = [], []
    for rule in rules:
        rows = {at: squares[rule] for at, squares in table.items() if rule in squares}
        steady = len(first[rule]) == len(later.get(rule, ()))
        for slot in range(len(first[rule])) if steady else (0, -1):
            law = _fitted({at: row[slot] for at, row in rows.items() if slot < len(row)}, problem, base)
            if law is None:
                continue
            if steady and _has_moving_root(law, problem):
                roots.append((rule, root_generator(law)))
            else:
                margins += irreducible_factors(law)
    return tuple(roots), margins


def _squares(problem: Problem, counts: Counts) -> dict[int, list[Exact]]:
    """Gives the different squared lengths of each rule, in the order in which they first occur."""
    found: dict[int, dict[Exact, None]] = {}
    for member_type in Equilibrium(problem.build(counts)).member_types:
        found.setdefault(member_type.section.rule, {})[member_type.squared_length] = None
    return {rule: list(squares) for rule, squares in found.items()}


def _fitted(table: dict[Counts, Exact], problem: Problem, base: Counts) -> Exact | None:
    try:
        form, *by_parity = fit_table(table, problem.free, tuple(n + 2 for n in base), 1).branches.values()
    except NoFit:
        return None
    return None if by_parity or any(isinstance(g, Power) for g in generators(form)) else as_radicals(form)


def _has_moving_root(squared: Exact, problem: Problem) -> bool:
    # Counted from the least values, (n - 1)^2 is evidently the square of n - 1.
    shifted = substituted(squared, {name: symbol(name) + least for name, least in zip(problem.free, problem.least)})
    return any(
        isinstance(g, Root) and symbols_under(g) & set(problem.free) for g in generators(sqrt(as_radicals(shifted)))
    )


def kinds_multiply(problem: Problem, horizon: Horizon) -> bool:
    """Tells whether larger structures have more different lengths or sections, as along a curved chord or a fan."""
    return _multiply(problem, horizon, len)


def lengths_multiply(problem: Problem, horizon: Horizon) -> bool:
    """Tells whether larger structures have more different lengths, whatever their sections."""
    return _multiply(problem, horizon, lambda kinds: len({each.squared_length for each in kinds}))


def _multiply(problem: Problem, horizon: Horizon, counted: Callable[[Sequence[Bar]], int]) -> bool:
    counts = (tuple(n + step for n in horizon.counts) for step in (3, 3 + 2 * max(3, horizon.period)))
    kinds = (counted(Equilibrium(problem.bare().build(at)).member_types) for at in counts)
    return not horizon.largest and next(kinds) < next(kinds)


def redundants_multiply(problem: Problem, horizon: Horizon) -> bool:
    """Tells whether larger structures have ever more unknown forces beyond their equations."""
    counts = (horizon.clipped((n + step for n in horizon.counts), 2) for step in (0, 12))
    small, large = (excess(problem.bare().build(at)) for at in counts)
    return small + 2 < large


def excess(structure: Structure) -> int:
    """Counts the unknown forces beyond the equations, which are the redundants unless it is a mechanism."""
    joints = structure.rigid_joints()
    moments = sum(len(member.rigid_ends()) for member in structure.members) if joints else 0
    equations = len(structure.points) * structure.dimension + len(joints)
    return len(structure.members) + len(structure.supports) + moments - equations


def is_a_redundant_grid(problem: Problem, horizon: Horizon) -> bool:
    """Tells whether the structure gets wider as well as longer, and gains ever more redundants with each step."""
    step = lcm(horizon.period, 2)
    structures = (problem.bare().build(tuple(n + k * step for n in horizon.counts)) for k in range(3))
    small, middle = next(structures), next(structures)
    if excess(middle) <= excess(small):
        return False
    large = next(structures)
    return excess(large) - excess(middle) > excess(middle) - excess(small) and _width(large) > _width(small)


def _width(structure: Structure) -> int:
    """Gives the most nodes that are equally many members away from the first."""
    neighbours, reached, front, width = structure.neighbours(), {0}, {0}, 1
    while front := {other for node in front for other in neighbours[node]} - reached:
        reached |= front
        width = max(width, len(front))
    return width
