"""What share of random regular girders gets a closed form and its proof, and whether any such form is wrong.

python -m benchmarks.random_girders [HOW_MANY]
"""

import random
import sys
from collections import Counter

import sympy

import symtruss
from symtruss.readers.family_file import parse_family


def girder(seed: int) -> str:
    """A family file with a repeating pattern of diagonals, loads and supports."""
    draw = random.Random(seed)
    bars = ['{ ends = ["L[i-1]", "L[i]"], for = "i = 1..n" }', '{ ends = ["U[i-1]", "U[i]"], for = "i = 1..n" }']
    if draw.random() < 0.25:  # a multiple lattice, with posts at its ends only
        bars += ['{ ends = ["L[s*n]", "U[s*n]"], for = "s = 0..1" }', '{ ends = ["L[i-1]", "U[i]"], for = "i = 1..n" }']
        reach = draw.choice([2, 3])
        bars.append(f'{{ ends = ["U[i-{reach}]", "L[i]"], for = "i = {reach}..n" }}')
        extra = ['{ node = "L[n]", fix = ["x"] }'] if reach == 3 else []
    else:
        period = draw.randint(1, 4)
        bars.append('{ ends = ["L[i]", "U[i]"], for = "i = 0..n" }')
        for residue in range(period):
            rule = f'for = "i = 1..n", if = "i % {period} == {residue}"'
            crossed = draw.random() < 0.03
            for low, high in [("L", "U"), ("U", "L")] if crossed else [draw.sample("LU", 2)]:
                bars.append(
                    f'{{ ends = ["{low}[i-1]", "{high}[i]"], {rule}, stiffness = "{draw.choice([1, 1, 2])}*EF" }}'
                )
        extra = []
    supports = draw.choice(
        [
            ['{ node = "L[n]", fix = ["y"] }'],
            ['{ node = "L[n-1]", fix = ["y"] }'],
            ['{ node = "U[0]", fix = ["x"] }'],
            ['{ node = "L[n]", along = ["a", "h"] }'],
            ['{ node = "L[n]", fix = ["y"], stiffness = "EF/h" }'],
            ['{ node = "L[n]", fix = ["x", "y"] }'],
        ]
    )
    last = draw.choice(["n", "n", "n//2", f"min(n, {draw.randint(5, 30)})"])
    force = draw.choice(['[0, "-P"]', '[0, "-P"]', '["P", 0]', '[0, "-i*P"]', '[0, "(-1)^i*P"]'])
    result = draw.choice(
        [
            '{ displacement = "L[n//2]", along = [0, -1] }',
            '{ displacement = "U[n]", along = [1, 0] }',
            '{ force = ["U[n//2]", "U[n//2+1]"] }',
            '{ reaction = "L[0]", along = [0, 1] }',
        ]
    )
    return f"""
counts = {{ n = 3 }}
symbols = ["a", "h", "P", "EF"]
stiffness = "EF"
nodes = [{{ id = "L[i]", at = ["i*a", 0], for = "i = 0..n" }}, {{ id = "U[i]", at = ["i*a", "h"], for = "i = 0..n" }}]
bars = [{", ".join(bars)}]
supports = [{{ node = "L[0]", fix = ["x", "y"] }}, {", ".join(supports + extra)}]
[loads]
load = [{{ node = "{draw.choice("LU")}[i]", force = {force}, for = "i = 1..{last} by {draw.randint(1, 3)}" }}]
[results]
result = {result}
"""


def outcome(seed: int, proof: bool = False) -> str:
    """Derives the girder, and compares its formula with direct solves at two large counts."""
    family = parse_family(girder(seed), f"girder {seed}")
    try:
        found = symtruss.derive(family, proof=proof)
    except symtruss.MechanismError:
        return "always a mechanism"
    except symtruss.NoClosedFormError:
        return "refused"
    values = {"a": 3, "h": 4, "P": 7, "EF": 11}
    for n in random.Random(seed).sample(range(700, 900), 2):
        try:
            direct = symtruss.solve(family, set={"n": n, **values}).value
        except symtruss.MechanismError:
            direct = None
        if bool(found.degenerate.subs("n", n)) != (direct is None):
            return "wrong"
        if direct is not None and not (
            found.valid.subs("n", n) and sympy.expand(found.formula.subs({"n": n, **values}) - direct) == 0
        ):
            return "wrong"
    return "proved" if found.proof else "closed form"


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 200)
    for name, times in Counter(outcome(seed, proof=True) for seed in seeds).most_common():
        print(f"{times:4} {name}")
