"""Getting a family: from the catalogue, a file or a Python function."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from symtruss.api.arguments import checked
from symtruss.model import family as model
from symtruss.readers.family_file import catalogue_names, read_family
from symtruss.readers.sketch import sketched_family


class Family(model.Family):
    """One structure for each value of its counts. A notebook shows it as a drawing."""

    def _repr_svg_(self) -> str:
        from symtruss.api.pictures import draw

        return draw(
            self, set={name: least + (k == 0) * 2 + 1 for k, (name, least) in enumerate(self.counts.items())}
        ).svg()


@checked
def load(family: str | os.PathLike[str]) -> Family:
    """Reads a family by its catalogue name or its path.

    >>> load("pratt").loads
    ('lower', 'upper', 'centre')
    """
    return Family(**vars(family if isinstance(family, model.Family) else read_family(family)))


def catalogue() -> dict[str, str]:
    """The name and description of each family that comes with symtruss.

    >>> catalogue()["warren"]
    'Warren girder: n panels, no posts'
    """
    return {name: read_family(name).title for name in catalogue_names()}


@checked
def family(
    function: Callable[..., Any],
    *,
    counts: Mapping[str, int] | None = None,
    symbols: str | Iterable[Any] = (),
    stiffness: Any = None,
    lengths: Mapping[str, Any] | None = None,
    title: str = "",
) -> Family:
    """The family that `function(sketch, **counts)` draws on a `Sketch`. `counts` gives each count its least value.

    >>> def rod(truss, n):
    ...     truss.node("A", 0, 0)
    ...     truss.node("B", "n*a", 0)
    ...     truss.bar("A", "B")
    >>> family(rod, counts={"n": 1}, symbols="a EF", stiffness="EF").groups
    ('bars',)
    """
    return Family(**vars(sketched_family(function, counts or {}, symbols, stiffness, lengths or {}, title)))
