"""The free vibrations of one structure, and how near the bounds come to its first frequency."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in
from symtruss.algebra.text import as_text
from symtruss.design.comparison import Comparison, Comparisons
from symtruss.errors import InputError
from symtruss.model.problem import Counts, Problem
from symtruss.model.results import Direction, Frequency
from symtruss.model.structure import Structure
from symtruss.numeric.modes import Modes, freedoms_of, require_small

NO_MASSES = "a spectrum or a mode needs a frequency result, which says where the masses are"
MOST_NAMED = 6
MOST_COMPARED = 1000  # degrees of freedom of a structure whose frequency is found unasked


def vibrating(problem: Problem, result: str | None) -> Problem:
    """Drops the load, and unless a result is named, takes the family's first frequency, which says where masses are."""
    names = [result] if result else problem.family.results
    if not (chosen := [name for name in names if problem.family.plan.kind_of(name).is_frequency]):
        raise InputError(NO_MASSES)
    return replace(problem, load=None, result=chosen[0])


def masses_of(structure: Structure) -> Frequency:
    """Gives the structure's result. Raises InputError unless that is a frequency."""
    if not isinstance(structure.result, Frequency):
        raise InputError(NO_MASSES)
    return structure.result


def symbols_of(structure: Structure) -> list[str]:
    """Lists the symbols on which the vibrations depend. Those of the load are not among them."""
    result = masses_of(structure)
    data: set[Exact | None] = {
        *result.sizes.values(),
        *(x for each in (*result.along, *structure.points) for x in each),
    }
    data.update(x for section in {member.section for member in structure.members} for x in section.stiffnesses)
    data.update(x for support in structure.supports for x in (support.stiffness, *(support.direction or ())))
    return sorted({name for value in data for name in symbols_in(value or 0)})


def require_values(structure: Structure) -> None:
    """Raises InputError if the vibrations depend on a symbol."""
    if left := symbols_of(structure):
        raise InputError(f"a spectrum needs values for {', '.join(left)}; give them with --set")


def modes_of(problem: Problem, structure: Structure, values: Mapping[str, Exact] | None = None) -> Modes:
    """Takes a structure that stands. Without `values`, it must have no symbols left."""
    require_small(structure, masses_of(structure), problem.subject(()))
    if values is None:
        require_values(structure)
    return Modes(structure, masses_of(structure), values or {})


def remarks_on(structure: Structure, modes: Modes) -> list[str]:
    """Says why there are fewer modes than movements of masses, if there are."""
    held: dict[Direction, list[str]] = {}
    for (node, direction), is_free in zip(modes.movements, modes.is_free):
        if not is_free:
            held.setdefault(direction, []).append(structure.label(node))
    remarks = [
        f"A mass that cannot move has no mode: {', '.join(nodes[:MOST_NAMED])}{', ...' * (len(nodes) > MOST_NAMED)} "
        f"along [{', '.join(map(as_text, direction))}]."
        for direction, nodes in held.items()
    ]
    if modes.count < modes.is_free.sum():
        remarks.append("Masses that rigid members or supports tie together share their modes.")
    return remarks


def compared(problem: Problem, places: Iterable[Counts], values: Mapping[str, fmpq]) -> Comparisons:
    """Takes counts at which the structure stands. Those that are large or unsound at these values are left out."""
    rows, used = [], set[str]()
    for at in places:
        with suppress(InputError):
            if freedoms_of(structure := problem.build(at)) <= MOST_COMPARED:
                modes = Modes(structure, masses_of(structure), values)
                rows.append(Comparison(at, modes.frequencies[0], modes.approximations()))
                used.update(symbols_of(structure))
    return Comparisons(rows, {name: x for name, x in values.items() if name in used})
