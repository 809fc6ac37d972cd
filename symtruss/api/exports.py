"""The exports that every kind of result offers."""

from abc import ABC, abstractmethod
from typing import Any

from symtruss.output.printers.formats import render
from symtruss.output.sheet import Sheet


class Exportable(ABC):
    @abstractmethod
    def _sheet(self) -> Sheet: ...

    @abstractmethod
    def json(self) -> dict[str, Any]:
        """The object that `--format json` prints."""

    def text(self) -> str:
        """As the command line prints it."""
        return render(self._sheet(), "text")

    def latex(self) -> str:
        """A fragment for a paper; it needs amsmath."""
        return render(self._sheet(), "latex")

    def maple(self) -> str:
        """Assignments for a Maple worksheet."""
        return render(self._sheet(), "maple")

    def mathematica(self) -> str:
        """Assignments in the Wolfram Language."""
        return render(self._sheet(), "mathematica")

    def python(self) -> str:
        """A module with a function for each result, which needs only the standard library or mpmath."""
        return render(self._sheet(), "python")

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str | None:
        from symtruss.output.printers.latex import displayed

        sheet = self._sheet()
        return displayed([*sheet.results, *sheet.where]) if sheet.results else None
