"""A family file with a comment on each of its parts, for `symtruss new`."""

import re

from symtruss.readers.decoding import read_text
from symtruss.readers.family_file import FORMAT, family_path, parse_family

_COMMENTS = {
    "counts": "Panel counts with their least values. Leave this out for one fixed structure.",
    "symbols": "Positive symbols. Any name will do.",
    "stiffness": 'The axial stiffness of bars that give none of their own; "oo" is rigid.',
    "nodes": "Two coordinates make a plane structure, three a space truss. Put expressions in quotes.\n"
    'Any rule repeats with for = "i = 0..n, j = 1..i by 2" (ends included) and is filtered with if = "i % 3 != 0".',
    "bars": 'A bar may have a group and a stiffness. bending = "EI" makes it a beam, with optional hinges = ["B[i]"].',
    "supports": 'Either fix (of "x", "y", "z", "rz") or along = [1, 1] for one rod. A stiffness makes springs.',
    "[define]": "Shorthands, written out wherever they are used.",
    "[lengths]": "The names by which formulas call bar lengths.",
    "[loads]": "Named loads: node with force or moment, or bar with distributed. Choose one with --load.",
    "[results]": (
        "Named results: displacement, rotation, force, moment, reaction or frequency. Choose one with --result."
    ),
}


def template(source: str) -> str:
    text = read_text(family_path(source))
    parse_family(text, source)
    for key, comment in _COMMENTS.items():
        lines = "".join(f"# {line}\n" for line in comment.splitlines())
        text = re.sub(rf"(?m)^(?={re.escape(key)}( =|$))", lines, text, count=1)
    version = "" if re.search(r"(?m)^format *=", text) else f"format = {FORMAT}\n"
    return (
        "# A symtruss family. Look at it with `symtruss draw`, and get its formula with `symtruss "
        f"derive`.\n{version}{text}"
    )
