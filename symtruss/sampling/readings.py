"""The readings behind formulas: a result, whether the structure stands, and a value for every bar."""

from collections.abc import Iterable, Iterator

from symtruss.algebra.exact import Exact
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.polynomials import as_fraction
from symtruss.algebra.surd import divide
from symtruss.errors import InputError
from symtruss.model.results import Frequency, OverMembers, Result, Sums
from symtruss.model.structure import Origin, Structure, square
from symtruss.sampling.reading import Reading
from symtruss.statics.analysis import Analysis
from symtruss.statics.bar_values import QUANTITIES, BarValue, carried, member_properties, shares
from symtruss.statics.frequencies import diagonal
from symtruss.statics.results import measure


def _asked(analysis: Analysis) -> Result:
    if analysis.structure.result is None:
        raise InputError("there is no [results] entry to derive")
    return analysis.structure.result


def _result(analysis: Analysis) -> Sums:
    return measure(analysis, _asked(analysis))


def _force_method(analysis: Analysis) -> Sums:
    from symtruss.statics.force_method import coefficients  # which few formulas need

    return coefficients(analysis)


def _nothing(analysis: Analysis) -> Sums:
    return ()


def _as_stored(row: Sums, structure: Structure) -> Sums:
    return row


def _one_force(analysis: Analysis) -> Sums:
    structure = analysis.structure
    member = structure.member_between(*_asked(analysis).nodes)
    (force,) = _result(analysis)
    span = structure.span(structure.members[member])
    return as_opaque(divide(force, analysis.length(member))), as_opaque(square(span))


def _diagonal(analysis: Analysis) -> Sums:
    result = _asked(analysis)
    assert isinstance(result, Frequency)
    return tuple(map(as_opaque, diagonal(analysis, result)))


def _forces(analysis: Analysis) -> list[BarValue]:
    return list(carried(analysis))


def _shares(analysis: Analysis) -> list[BarValue]:
    return list(shares(analysis, _asked(analysis)))


def _members(analysis: Analysis) -> list[BarValue]:
    result = _asked(analysis)
    assert isinstance(result, OverMembers)
    return list(member_properties(analysis, result))


def flat_origin(origin: Origin) -> Sums:
    """Lays out the number of a rule, how many indices it has, and their values."""
    rule, indices = origin
    return rule, len(indices), *indices


def next_whole(row: Iterator[Exact]) -> int:
    """Takes a whole number from a stored row."""
    return int(as_fraction(next(row)))


def next_origin(row: Iterator[Exact]) -> Origin:
    """Takes from a stored row what `flat_origin` laid out."""
    rule, size = next_whole(row), next_whole(row)
    return rule, tuple(next_whole(row) for _ in range(size))


def _flat_values(values: Iterable[BarValue]) -> Sums:
    row: list[Exact] = []
    for value in values:
        row += QUANTITIES.index(value.quantity), *flat_origin(value.origin), value.coefficient, value.square
    return tuple(row)


def _stored_values(stored: Sums, structure: Structure) -> list[BarValue]:
    row = iter(stored)
    return [BarValue(QUANTITIES[int(as_fraction(first))], next_origin(row), next(row), next(row)) for first in row]


RESULT: Reading[Sums] = Reading("result", _result, tuple, _as_stored)
RANK: Reading[Sums] = Reading("rank", _nothing, tuple, _as_stored)  # an empty row wherever the structure stands
FORCE_METHOD: Reading[Sums] = Reading("force method", _force_method, tuple, _as_stored)
# Force over length and the squared length, both rational, of the bar that the result names.
ONE_FORCE: Reading[Sums] = Reading("one force", _one_force, tuple, _as_stored)
DIAGONAL: Reading[Sums] = Reading("diagonal", _diagonal, tuple, _as_stored)  # m δ of each movement of a mass
FORCES: Reading[list[BarValue]] = Reading("forces", _forces, _flat_values, _stored_values)
SHARES: Reading[list[BarValue]] = Reading("shares", _shares, _flat_values, _stored_values)  # of the Maxwell-Mohr sum
MEMBERS: Reading[list[BarValue]] = Reading("members", _members, _flat_values, _stored_values)
