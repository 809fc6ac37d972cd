"""Gives the value of an expression for each member, from its force, its length and its stiffness."""

from collections.abc import Iterator

from symtruss.algebra.combination import merged
from symtruss.algebra.compounds import unbeaten
from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_radicals
from symtruss.errors import InputError, located
from symtruss.model.results import Greatest, OverMembers
from symtruss.model.structure import varies
from symtruss.statics.analysis import Analysis


def covered(analysis: Analysis, result: OverMembers) -> list[int]:
    """Lists the members that take part. Raises InputError if the result needs a force that is undetermined."""
    structure = analysis.structure
    numbers = [k for k, member in enumerate(structure.members) if result.covers(member.section.group)]
    for number in numbers if "force" in result.value.names else ():
        if not analysis.determines({number: 1}):
            raise InputError(
                f"rigid members leave the force in {_label(analysis, number)} undetermined; give it a finite "
                "stiffness, or leave it out with 'group'"
            )
    return numbers


def member_values(analysis: Analysis, result: OverMembers) -> Iterator[tuple[Exact, list[int]]]:
    """Goes through the values of the expression, each with some members that have it."""
    names, alike = result.value.names, dict[tuple[tuple[str, Exact | None], ...], list[int]]()
    unknowns = merged(analysis.forces) if "force" in names else {}
    for number in covered(analysis, result):
        own: dict[str, Exact | None] = {}
        if "force" in names:
            own["force"] = unknowns.get(number, 0) * analysis.force_scale(number) + analysis.force_offset(number)
        if "length" in names:
            own["length"] = analysis.length(number)
        if "stiffness" in names:
            own["stiffness"] = axial_stiffness(analysis, number)
        alike.setdefault(tuple(own.items()), []).append(number)
    for key, numbers in alike.items():
        place = f"the member {_label(analysis, numbers[0])}"
        try:
            yield result.value.exactly(dict(key)), numbers
        except ZeroDivisionError:
            why = "it is rigid" if ("stiffness", None) in key else "it divides by zero"
            raise InputError(
                f"the expression has no value for {place}, since {why}; leave it out with 'group'"
            ) from None
        except InputError as error:
            raise located(error, place) from None


def axial_stiffness(analysis: Analysis, number: int) -> Exact | None:
    """Gives the one stiffness of a member, or None if it is rigid."""
    stiffness = analysis.structure.members[number].section.axial
    if stiffness is not None and varies(stiffness):
        raise InputError(
            f"the stiffness of {_label(analysis, number)} changes along it, so 'stiffness' has no one value"
        )
    return stiffness


def greatest_members(analysis: Analysis, result: Greatest) -> dict[Exact, list[int]]:
    """Gives each value that is the greatest for some values of the symbols, with its members."""
    found: dict[Exact, list[int]] = {}
    for value, numbers in member_values(analysis, result):
        found.setdefault(as_radicals(value), []).extend(numbers)
    return {value: sorted(found[value]) for value in unbeaten(found, 1)}


def _label(analysis: Analysis, number: int) -> str:
    structure = analysis.structure
    return " - ".join(map(structure.label, structure.members[number][:2]))
