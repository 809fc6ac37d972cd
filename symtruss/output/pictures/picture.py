"""A drawing or plot that can be saved in any format."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from symtruss.design.exhibit import Exhibit
from symtruss.errors import InputError
from symtruss.files import write_whole
from symtruss.output.pictures.chart import Chart
from symtruss.output.pictures.data import chart_data, scene_data
from symtruss.output.pictures.design_map import DesignMap
from symtruss.output.pictures.scene import Scene
from symtruss.output.pictures.tikz import chart_tikz, map_tikz, scene_tikz

KINDS = ("svg", "png", "pdf", "tikz")


def kind_of(path: str | os.PathLike[str], kinds: tuple[str, ...] = KINDS) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path, not {repr(path)[:60]}")
    kind = Path(path).suffix[1:].lower()
    if kind not in kinds:
        raise InputError(f"cannot write {path}: the name must end in {', '.join('.' + each for each in kinds)}")
    return kind


class Picture:
    """Shows itself in a notebook."""

    def __init__(self, content: Scene | Chart | DesignMap, exhibit: Exhibit | None = None) -> None:
        self._content, self._exhibit = content, exhibit
        self.notes: list[str] = content.notes if isinstance(content, Chart) else []
        """Warnings about the structures of a plot."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """The ending chooses the format: .svg, .png, .pdf or .tikz."""
        kind = kind_of(path)
        write_whole(path, self.tikz() if kind == "tikz" else self._rendered(kind))

    def svg(self) -> str:
        """The picture as an SVG element."""
        text = self._rendered("svg").decode()
        return text[text.index("<svg") :]

    def tikz(self) -> str:
        """The picture as a TikZ or pgfplots environment."""
        if isinstance(self._content, DesignMap):
            return map_tikz(self._content)
        return scene_tikz(self._content) if isinstance(self._content, Scene) else chart_tikz(self._content)

    def json(self) -> dict[str, Any]:
        """A drawing's `paths`, `dots`, `texts`, `nodes` and `members`, in centimetres with y up; a plot's `curves`."""
        content = self._content
        if isinstance(content, DesignMap):
            return asdict(content) | {"allowed": content.allowed}
        return scene_data(content, self._exhibit) if isinstance(content, Scene) else chart_data(content)

    def _rendered(self, kind: str) -> bytes:
        from symtruss.output.pictures.figures import rendered

        return rendered(self._content, kind)

    _repr_svg_ = svg
