"""`spectra`."""

import os
import warnings
from collections.abc import Mapping
from typing import Any

import sympy

from symtruss.api.arguments import checked
from symtruss.api.expressions import of_value
from symtruss.design.ranges import Range, read_range
from symtruss.design.spectra import spectra_of
from symtruss.design.vibration import vibrating
from symtruss.files import write_whole
from symtruss.output.sheets.spectra import spectra_csv, spectra_notes
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search


@checked
def spectra(
    family: FamilyLike,
    over: Range,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    path: str | os.PathLike[str] | None = None,
    search: Search | None = None,
) -> dict[sympy.Expr, list[float] | None]:
    """Gives all circular frequencies, lowest first, at each value of a range; None for a mechanism.

    The masses are those of a frequency result, by default the family's first. A path saves the table as CSV.

    >>> found = spectra("pratt", "n=1..3", set={"a": 3, "h": 4, "EF": 1, "mu": 1})
    >>> [len(each) for each in found.values()], round(found[2][0], 6)
    ([1, 3, 5], 0.182572)
    """
    problem = vibrating(pose(family, None, result, set, stiffness), result)
    found = spectra_of(problem, read_range(over, problem), search or Search())
    for note in spectra_notes(found):
        warnings.warn(note, stacklevel=3)
    if path is not None:
        write_whole(path, spectra_csv(found))
    return {of_value(row.at): row.frequencies for row in found.rows}
