"""Families with masses, for the tests of frequencies."""

import re

from symtruss.readers.family_file import parse_family
from tests.helpers import edited_text

KINDS = ("dunkerley", "second-order", "rayleigh", "simplified")
INNER = '[{ node = "L[i]", for = "i = 1..2*n-1" }]'
# The deck, and a machine at midspan of the top chord.
MACHINE = '[{ node = "L[i]", for = "i = 1..2*n-1" }, { node = "U[n]", mass = "M" }]'
VALUES = {"a": 3, "h": 4, "EF": 1, "mu": 1}


def text_with_masses(source, masses=INNER, along="[0, 1]", *edits):
    """Gives a family's text with one result of each kind of frequency, named after that kind, in place of its own."""
    text = edited_text(source, *edits).partition("[results]")[0]
    new = [f'"{name}", ' for name in ("mu", "M") if f'"{name}"' not in re.search("symbols = .*", text)[0]]
    results = (
        f'{kind.replace("-", "_")} = {{ frequency = "{kind}", mass = "mu", along = {along}, masses = {masses} }}\n'
        for kind in KINDS
    )
    return text.replace("symbols = [", f"symbols = [{''.join(new)}") + "[results]\n" + "".join(results)


def with_masses(source, masses=INNER, along="[0, 1]", *edits):
    return parse_family(text_with_masses(source, masses, along, *edits), "test.toml")
