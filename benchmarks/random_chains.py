"""Derives seeded girders whose redundants grow with n, and compares each formula with direct solves.

python -m benchmarks.random_chains [HOW MANY]
"""

import inspect
import math
import random
import sys
from collections import Counter

import symtruss
from symtruss.readers.family_file import parse_family

VALUES = {"a": 3, "h": 2, "P": 5, "EF": 7, "EI": 11}
BOTTOM, TOP = 'ends = ["L[i-1]", "L[i]"], for = "i = 1..n"', 'ends = ["U[i-1]", "U[i]"], for = "i = 1..n"'
POSTS = 'ends = ["L[i]", "U[i]"], for = "i = 0..n"'
RISING, FALLING = 'ends = ["L[i-1]", "U[i]"], for = "i = 1..n"', 'ends = ["U[i-1]", "L[i]"], for = "i = 1..n"'
BEAM = ', bending = "EI"'
BARS = [
    [BOTTOM, TOP, POSTS, RISING, FALLING],
    [BOTTOM, TOP, POSTS + ', stiffness = "2*EF"', RISING, FALLING + ', stiffness = "EF/3"'],
    [BOTTOM + BEAM + ', stiffness = "oo"', TOP, POSTS, RISING],
    [BOTTOM, TOP + BEAM, POSTS + ', stiffness = "oo"', FALLING],
    [x + BEAM + ', stiffness = "oo"' for x in (BOTTOM, TOP, POSTS)],
]
SUPPORTS = [
    ['node = "L[0]", fix = ["x", "y"]', 'node = "L[n]", fix = ["y"]'],
    ['node = "L[0]", fix = ["x", "y"]', 'node = "U[0]", fix = ["x"]'],
    ['node = "U[0]", fix = ["x", "y"]', 'node = "L[n]", fix = ["y"], stiffness = "EF/a"'],
    ['node = "L[0]", fix = ["x", "y"]', 'node = "L[n-1]", fix = ["y"]'],
]
LOADS = [
    'node = "L[i]", force = [0, "-P"], for = "i = 1..n"',
    'node = "U[i]", force = [0, "-P*i"], for = "i = 0..n"',
    'node = "U[n]", force = ["P", "-P"]',
    'node = "L[n//2]", force = [0, "-P"]',
    'bar = ["L[i-1]", "L[i]"], distributed = [0, "-P/a"], for = "i = 1..n"',
]
RESULTS = [
    'displacement = "U[n]", along = [1, 0]',
    'displacement = "L[1]", along = [0, -1]',
    'displacement = "U[n//2]", along = [0, -1]',
    'force = ["L[1]", "U[1]"]',
]


def family_text(seed: int) -> str:
    draw = random.Random(seed)

    def listed(rules: list[str]) -> str:
        return "[" + ", ".join(f"{{ {rule} }}" for rule in rules) + "]"

    nodes = [f'id = "{row}[i]", at = ["i*a", "{y}"], for = "i = 0..n"' for row, y in ("L0", "Uh")]
    return f"""counts = {{ n = 2 }}
symbols = {list(VALUES)}
stiffness = "EF"
nodes = {listed(nodes)}
bars = {listed(draw.choice(BARS))}
supports = {listed(draw.choice(SUPPORTS))}
[loads]
load = {listed([draw.choice(LOADS)])}
[results]
value = {{ {draw.choice(RESULTS)} }}
"""


def outcome(seed: int, proof: bool = True) -> str:
    family = parse_family(family_text(seed), f"chain {seed}")
    try:
        found = symtruss.derive(family, proof=proof)
    except symtruss.NoClosedFormError:
        return "refused"
    exec(found.python(), exported := {})
    for n in (2, 3, 4, 5, 8, 33, 34):
        if found.valid.subs({"n": n, **VALUES}):
            values = VALUES | {"n": n}
            given = exported["value"](*(values[name] for name in inspect.signature(exported["value"]).parameters))
            if not math.isclose(given, symtruss.solve(family, set=values).value, rel_tol=1e-10, abs_tol=1e-10):
                return "wrong"
    return "proved" if found.proof else "verified"


if __name__ == "__main__":
    for name, times in Counter(map(outcome, range(int(sys.argv[1]) if sys.argv[1:] else 40))).most_common():
        print(f"{times:4} {name}")
