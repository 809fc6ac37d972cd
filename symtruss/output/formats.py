"""The formats in which a sheet can be written."""

from symtruss.errors import unknown
from symtruss.output.code import as_maple, as_mathematica, as_python
from symtruss.output.latex import as_latex
from symtruss.output.sheet import Sheet
from symtruss.output.text import as_plain_text

_WRITERS = {
    "text": as_plain_text,
    "latex": as_latex,
    "maple": as_maple,
    "mathematica": as_mathematica,
    "python": as_python,
}


def render(sheet: Sheet, form: str) -> str:
    if form not in _WRITERS:
        raise unknown("format", form, _WRITERS)
    return _WRITERS[form](sheet)
