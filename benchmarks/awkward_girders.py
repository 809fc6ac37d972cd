"""Whether `valid` and `degenerate` tell the truth on families made to mislead a fit.

python -m benchmarks.awkward_girders [HOW_MANY]
"""

import random
import sys
from collections import Counter
from dataclasses import dataclass

import sympy

import symtruss
from symtruss.readers.family_file import parse_family


@dataclass(frozen=True)
class Awkward:
    text: str
    suspects: list[dict[str, int]]  # counts around those at which it was built to change or to move


def awkward(seed: int) -> Awkward:
    """A girder on a leg. Its load may stop late, its deck may slope, and its roller may point at its pin."""
    draw = random.Random(seed)
    two_counts, late, leg = draw.random() < 0.3, draw.randint(14, 45), draw.randint(1, 3)
    slope = "0" if two_counts else draw.choice(["0", "0", "1/7", "tan(0.03)", "sqrt(3)/9"])
    p, q = draw.choice([(10, 11), (7, 2), (1, 1), (13, 3), (2, 17)])
    rollers = [("[0, 1]", [(9, 9)])]
    if two_counts:  # the rod passes through the pin where q n = p m
        rollers += [(f"[{3 * p}, {4 * q}]", [(p, q), (2 * p, 2 * q), (3 * p, 3 * q), (2 * p + 1, 2 * q)])] * 3
    else:
        far = draw.randint(20, 600)
        rollers += [(f'[{3 * far}, "{4 * leg} + {3 * far}*({slope})"]', [(far - 1, leg), (far, leg)])] * 2
        rollers += [('["sin(pi/6)", "cos(pi/6)"]', [(9, leg)])]
    roller, suspects = draw.choice(rollers)
    switches = [
        "1",
        f"i <= {late}",
        f"i*tan(0.03) < {late}/33",
        f"i*sqrt(2) > {late}",
        f"n != {late}",
        f"i*i < {late**2}",
    ]
    switches += [f"i <= {late}*m", f"n < m + {late}", "1", "1", "1"] if two_counts else [f"2^i < 2^{late} + 1"]
    switch = draw.choice(switches)
    result = draw.choice(
        [
            '{ force = ["L[n]", "U[n]"] }',
            '{ force = ["U[0]", "U[1]"] }',
            '{ reaction = "A[m]", along = [0, 1] }',
            '{ displacement = "U[n]", along = [1, 0] }',
        ]
    )
    text = f"""
counts = {{ n = 1{", m = 1" * two_counts} }}
symbols = ["P", "EF"]
stiffness = "EF"
nodes = [
  {{ id = "L[i]", at = ["3*i", "3*i*({slope})"], for = "i = 0..n" }},
  {{ id = "U[i]", at = ["3*i", "4 + 3*i*({slope})"], for = "i = 0..n" }},
  {{ id = "A[j]", at = [0, "-4*j"], for = "j = 1..m" }},
  {{ id = "B[j]", at = [3, "-4*j"], for = "j = 1..m" }},
]
bars = [
  {{ ends = ["L[i-1]", "L[i]"], for = "i = 1..n" }}, {{ ends = ["U[i-1]", "U[i]"], for = "i = 1..n" }},
  {{ ends = ["L[i]", "U[i]"], for = "i = 0..n" }}, {{ ends = ["U[i-1]", "L[i]"], for = "i = 1..n" }},
  {{ ends = ["L[0]", "A[1]"] }}, {{ ends = ["L[1]", "B[1]"] }}, {{ ends = ["L[1]", "A[1]"] }},
  {{ ends = ["A[j-1]", "A[j]"], for = "j = 2..m" }}, {{ ends = ["B[j-1]", "B[j]"], for = "j = 2..m" }},
  {{ ends = ["B[j-1]", "A[j]"], for = "j = 2..m" }}, {{ ends = ["A[j]", "B[j]"], for = "j = 1..m" }},
]
supports = [{{ node = "A[m]", fix = ["x", "y"] }}, {{ node = "L[n]", along = {roller} }}]
{"" if two_counts else f"define = {{ m = {leg} }}"}
[loads]
deck = [{{ node = "U[i]", force = [0, "-P"], for = "i = 0..n", if = "{switch}" }}]
[results]
result = {result}
"""
    suspects += [
        (n, m) for n in (1, late - 1, late, late + 1, late + 2, 4 * late + 3) for m in (1, 2)[: 1 + two_counts]
    ]
    return Awkward(text, [dict(zip("nm" if two_counts else "n", at)) for at in suspects])


def outcome(seed: int) -> str:
    """Derives the family, and compares all that it claims with direct solves."""
    made = awkward(seed)
    family = parse_family(made.text, f"awkward girder {seed}")
    try:
        found = symtruss.derive(family, search=symtruss.Search(max_terms=40), proof=False)
    except symtruss.NoClosedFormError:
        return "refused"
    covered = 0
    for counts in made.suspects:
        try:
            direct = symtruss.solve(family, set=counts).value
        except symtruss.MechanismError:
            direct = None
        if bool(found.degenerate.subs(counts)) != (direct is None):
            return "wrong"
        if found.valid.subs(counts):
            ones = {"P": 1, "EF": 1}
            if (
                direct is None
                or not abs(sympy.N(found.formula.subs(counts | ones), 50) - sympy.N(direct.subs(ones), 50)) < 1e-25
            ):
                return "wrong"
            covered += 1
    return (
        "wrong" if not covered else "closed form" if found.degenerate == sympy.false else "closed form, with mechanisms"
    )


if __name__ == "__main__":
    for name, times in Counter(map(outcome, range(int(sys.argv[1]) if sys.argv[1:] else 200))).most_common():
        print(f"{times:4} {name}")
