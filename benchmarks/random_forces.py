"""What share of random families gets the law of every bar and a formula, and whether any of those is wrong.

python -m benchmarks.random_forces [HOW_MANY]

The laws are read from the JSON, and compared bar by bar with `solve` at counts that no fit has seen.
"""

import math
import random
import re
import sys
from collections import Counter
from itertools import product

import sympy

import symtruss
from benchmarks.random_girders import girder
from symtruss.readers.family_file import parse_family

HEIGHTS = ["h", "h + i*a/7", "h*(i + 1)", "h + min(i, n - i)*a/5", "h + h*i*(n - i)/n^2", "h*(2 - i/n)"]
VALUES = {
    "M": 19,
    "a": 3,
    "b": 2,
    "f": 5,
    "g": 1,
    "h": 4,
    "P": 7,
    "s": 1,
    "EAw": 6,
    "EF": 11,
    "mu": 2,
    "EI": 13,
    "q": 3,
    "L": 2,
}


def family_text(seed: int) -> str:
    """A random girder; every other one has a sloping or curved top chord."""
    height = random.Random(seed).choice(HEIGHTS) if seed % 2 else "h"
    return girder(seed).replace('["i*a", "h"]', f'["i*a", "{height}"]')


def _function(text: str, names: list[str]):
    return sympy.lambdify(sympy.symbols(names), sympy.parse_expr(text, {x: sympy.Symbol(x) for x in names}), "math")


def _node(text: str, names: list[str]):
    name, indices = re.fullmatch(r"(\w+)(?:\[(.*)\])?", text).groups()
    numbers = _function(f"[{indices or ''}]", names)
    return lambda *at: name + (f"[{', '.join(str(round(x)) for x in numbers(*at))}]" if indices else "")


def expanded(laws: list[dict], values: dict[str, int], reach: int) -> dict[tuple[str, ...], float]:
    """The value that the laws give for each bar or reaction. None may be given twice."""
    found = {}
    for law in laws:
        names = [*values, *law["indices"]]
        where, formula = _function(law["where"], names), _function(law["formula"], names)
        ends = [_node(text, names) for text in law.get("ends") or [law["node"]]]
        for indices in product(range(-2, reach), repeat=len(law["indices"])):
            if where(*(at := (*values.values(), *indices))):
                key = (*(end(*at) for end in ends), *law.get("direction", "").split())
                assert key not in found, f"two laws for {key}"
                found[key] = formula(*at)
    return found


def agrees_bar_by_bar(data: dict, family, counts: dict[str, int], reach: int, **options) -> bool:
    """Whether the JSON of `forces` tells the truth at these counts and positions."""
    symbols = {name: VALUES[name] for name in symtruss.load(family).symbols}
    values, settings = counts | symbols, options.pop("set", {})
    try:
        solved = symtruss.solve(family, set=settings | values, **options)
    except symtruss.MechanismError:
        return bool(_function(data["degenerate"], list(values))(*values.values()))
    reactions = {(node, axis): x for node, each in solved.reactions.items() for axis, x in each.items()}
    pairs = ((data["laws"], solved.forces), (data["moments"], solved.moments), (data["reactions"], reactions))
    for laws, true in pairs:
        given = expanded(laws, values, reach)
        if given.keys() != true.keys() or not all(math.isclose(given[k], true[k], abs_tol=1e-7) for k in true):
            return False
    return bool(_function(data["valid"], list(values))(*values.values()))


def outcome(seed: int, seconds: float = 60) -> str:
    family, search = parse_family(family_text(seed), f"girder {seed}"), symtruss.Search(time_limit=seconds)
    counts = [3, 4, 5, *random.Random(seed).sample(range(70, 110), 2)]
    try:
        data = symtruss.forces(family, search=search, proof=False).json()
    except symtruss.MechanismError:
        return "always a mechanism"
    except symtruss.NoClosedFormError:
        return "refused"
    return "laws" if all(agrees_bar_by_bar(data, family, {"n": n}, n + 3) for n in counts) else "wrong"


if __name__ == "__main__":
    for name, times in Counter(map(outcome, range(int(sys.argv[1]) if sys.argv[1:] else 100))).most_common():
        print(f"{times:4} {name}")
