"""The exports that every kind of result offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symtruss.output.sheet import Sheet


class Exportable(ABC):
    @abstractmethod
    def _sheet(self) -> Sheet: ...

    @abstractmethod
    def json(self) -> dict[str, Any]:
        """The object that `--format json` prints."""

    def _rendered(self, form: str) -> str:
        from symtruss.output.formats import render

        return render(self._sheet(), form)

    def text(self) -> str:
        return self._rendered("text")

    def latex(self) -> str:
        return self._rendered("latex")

    def maple(self) -> str:
        return self._rendered("maple")

    def mathematica(self) -> str:
        return self._rendered("mathematica")

    def python(self) -> str:
        return self._rendered("python")

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str | None:
        from symtruss.output.report.content import Equations
        from symtruss.output.report.writers import markdown_math

        sheet = self._sheet()
        return markdown_math(Equations([*sheet.results, *sheet.where])) if sheet.results else None
