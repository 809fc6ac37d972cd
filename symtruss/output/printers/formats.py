"""The formats in which a sheet can be written. The command line offers those that are listed here."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from symtruss.errors import unknown

if TYPE_CHECKING:
    from symtruss.output.sheet import Sheet

# Each with its module, its function and the ending of its files. They load on first use, so that help is quick.
FORMATS = {
    "text": ("text", "as_plain_text", "txt"),
    "latex": ("latex", "as_latex", "tex"),
    "maple": ("code", "as_maple", "mpl"),
    "mathematica": ("code", "as_mathematica", "wl"),
    "python": ("code", "as_python", "py"),
}


def render(sheet: Sheet, form: str) -> str:
    if form not in FORMATS:
        raise unknown("format", form, FORMATS)
    module, function, _ = FORMATS[form]
    return str(getattr(import_module(f"{__package__}.{module}"), function)(sheet))
