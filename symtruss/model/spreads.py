"""Shares out a load that is spread along a straight row of members, and that may have any polynomial shape."""

from collections.abc import Iterator, Sequence

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import sign
from symtruss.algebra.surd import divide
from symtruss.algebra.univariate import coefficients, evaluated, primitive, through
from symtruss.errors import InputError, LimitError, NotExact
from symtruss.model.builder import Builder
from symtruss.model.distance import DISTANCE, HIGHEST_DEGREE, is_polynomial_in
from symtruss.model.rows import Ends, place_in_row, straight_row
from symtruss.model.structure import Point, Spread


def loaded_row(builder: Builder, ends: Ends) -> list[Ends]:
    """Gives the members between the two nodes of a load. Raises InputError if they are no straight row."""
    try:
        return straight_row(builder, *ends)
    except InputError as error:
        raise InputError(f"{error}; a load on other members takes 'for' or 'group'") from None


def spreads_along(
    builder: Builder, ends: Ends, between: Point | None, vectors: Sequence[Point]
) -> Iterator[tuple[int, Spread]]:
    """Goes through the members that a load covers, each with its part of the load.

    The load is one vector, which may hold `DISTANCE`, or one for the start of its stretch and one for the end.
    """
    row = loaded_row(builder, ends)
    start, end = between or (0, builder.length(*ends))
    if between:
        row = _covered(builder, ends, row, start, end)
        if not builder.places.assume(end - start):
            raise InputError("'between' must give the nearer distance first")
        if len(vectors) > 1:  # the slope of the load divides by it
            builder.places.jumps[end - start] = None
    if start == end:
        return
    shapes = [_polynomial(values, start, end) for values in zip(*vectors)]
    steps = max(1, *(len(shape) - 1 for shape in shapes))
    for own in row:
        offset, length = builder.length(ends[0], own[0]), builder.length(*own)
        near = start if own == row[0] else offset
        far = end if own == row[-1] else offset + length
        if near == far:
            continue
        places = [near, *(near + divide((far - near) * k, steps) for k in range(1, steps)), far]
        intensities = tuple(tuple(evaluated(shape, at) for shape in shapes) for at in places)
        if builder.members[member := builder.member(*own)].start == own[0]:
            yield member, Spread((near - offset, far - offset), intensities)
        else:
            yield member, Spread((length + offset - far, length + offset - near), intensities[::-1])


def mean_of(intensities: Sequence[Exact]) -> Exact:
    """Gives the mean of one component of a spread."""
    return evaluated(primitive(through(intensities, 1)), 1)


def _polynomial(values: Sequence[Exact], start: Exact, end: Exact) -> list[Exact]:
    """Gives one component of a load as a polynomial in the distance."""
    if len(values) > 1:
        slope = divide(values[1] - values[0], end - start)
        return [values[0] - slope * start, slope]
    if not is_polynomial_in(DISTANCE, values[0]):
        raise NotExact("a load must be a polynomial in the distance; where its law changes, use 'between'")
    if len(found := coefficients(values[0], DISTANCE)) > HIGHEST_DEGREE + 1:
        raise LimitError(f"a load has a degree past the limit of {HIGHEST_DEGREE} in the distance")
    return found


def _covered(builder: Builder, ends: Ends, row: list[Ends], start: Exact, end: Exact) -> list[Ends]:
    """Gives the members from the one in which the stretch starts to the one in which it ends."""
    first, _ = place_in_row(builder, ends, start, jumps=False)
    offset = builder.length(ends[0], first[0])
    if offset and sign(end - start) == -1:
        return [first]  # which is refused for its order
    last, _ = place_in_row(builder, (first[0], ends[1]), end - offset, jumps=False)
    return row[row.index(first) : row.index(last) + 1]
