"""Seeded small families that mix the features of the file format, and seeded changes to their certificates.

A new feature of the format belongs here: in a shape, a load or a result, and among the changes.
"""

import random
import re
from dataclasses import dataclass, field

HEIGHTS = ["h"] * 6 + ["sqrt(d^2 - a^2)", "sqrt(3)*a", "abs(h - a)", "h*(1 + i % 2)", "a*tan(d)"]
TIES = ["{}", "{}", "{}+1", "2*{}+1", "{}-1", "{}-2", "({}+1)//2", "min({}, 2)"]
RATIOS = ["d", "d", "2", "(2/3)", "(d/a)", "(1 + e)"]
EXPONENTS = ["{}", "{}", "n - {}", "min({}, 2)", "{}//2"]


@dataclass
class Draft:
    """A family whose lower nodes are L[0] to L[last], with the question that is asked of it."""

    counts: dict
    last: str
    nodes: list
    bars: list
    supports: list
    has_beams: bool = False
    positions: dict = field(default_factory=dict)
    define: dict = field(default_factory=dict)
    loads: dict = field(default_factory=dict)
    results: dict = field(default_factory=dict)
    options: dict = field(default_factory=lambda: {"load": "main", "set": {}, "stiffness": {}})

    def text(self):
        lines = [f"counts = {_toml(self.counts)}", f"positions = {_toml(self.positions)}", 'stiffness = "EF"']
        lines.append('symbols = ["a", "h", "d", "P", "e", "EF", "EI", "c"]')
        for key in ("nodes", "bars", "supports"):
            lines += [f"{key} = [", *(f"  {_toml(rule)}," for rule in getattr(self, key)), "]"]
        for key in ("define", "loads", "results"):
            lines += [f"[{key}]", *(f"{name} = {_toml(x)}" for name, x in getattr(self, key).items())]
        return "\n".join(lines) + "\n"


def _toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key.rstrip('_')} = {_toml(x)}" for key, x in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return f'"{value}"' if isinstance(value, str) else str(value)


def _bar(group, first, second, over=None, **keys):
    return dict(group=group, ends=[first, second], **({"for_": over} if over else {}), **keys)


def _counts(draw):
    if draw.random() < 0.1:
        return {"n": 1, "m": 1}, "n+m"
    return {"n": draw.choice([1, 1, 1, 2])}, draw.choice(["n", "n", "n+1", "2*n"])


def _chords(draw, last, height):
    nodes = [dict(id="L[i]", at=["i*a", 0], for_=f"i = 0..{last}")]
    nodes.append(dict(id="U[i]", at=["i*a", height], for_=draw.choice([f"i = 0..{last}", f"i = {last}..0 by -1"])))
    index = draw.choice("iiik")  # k is also a position
    over = f"{index} = 1..{last}"
    return nodes, [_bar("chord", f"{row}[{index}-1]", f"{row}[{index}]", over) for row in "LU"]


def girder(draw):
    counts, last = _counts(draw)
    nodes, bars = _chords(draw, last, draw.choice(HEIGHTS))
    bars.append(_bar("post", "L[i]", "U[i]", f"i = 0..{last}"))
    falls = draw.choice(["1", "1", "i % 2", "i <= n", "i > 1", "not (i - 2)"])
    gap = draw.choice(["1"] * 8 + ["n > 1", "n != 3", "n % 3 or i > 1"] + ["m > 1"] * 6 * ("m" in counts))
    bars.append(_bar("web", "U[i-1]", "L[i]", f"i = 1..{last}", if_=f"({falls}) and ({gap})"))
    if falls != "1":
        bars.append(_bar("web", "L[i-1]", "U[i]", f"i = 1..{last}", if_=f"not ({falls})"))
    others = [[dict(node=f"L[{last}]", fix=["y"])]] * 3 + [[dict(node="U[0]", fix=["x"])]] * 2
    others += [[dict(node=f"L[{last}]", along=[1, 2])], [dict(node=f"L[{last}]", fix=["x", "y"])]]
    others += [[dict(node=f"L[{last}]", fix=["y"]), dict(node="U[0]", fix=["x"])]]
    return Draft(counts, last, nodes, bars, [dict(node="L[0]", fix=["x", "y"]), *draw.choice(others)])


def fan(draw):
    counts, last = {"n": draw.choice([1, 2])}, draw.choice(["n", "n+1"])
    nodes = [dict(id="L[i]", at=["i*a", 0], for_=f"i = 0..{last}"), dict(id="U[0]", at=[0, "h"])]
    bars = [_bar("chord", "L[i-1]", "L[i]", f"i = 1..{last}"), _bar("web", "U[0]", "L[i]", f"i = 0..{last}")]
    if draw.random() < 0.5:  # a second fan, from the foot of the mast
        nodes[1] = dict(id="U[i]", at=["i*a", "h"], for_=f"i = 0..{last}")
        bars += [_bar("chord", "U[i-1]", "U[i]", f"i = 1..{last}"), _bar("post", "L[0]", "U[i]", f"i = 1..{last}")]
    return Draft(counts, last, nodes, bars, [dict(node="L[0]", fix=["x", "y"]), dict(node="U[0]", fix=["x"])])


def beam(draw):
    counts, last = {"n": draw.choice([1, 2])}, draw.choice(["n", "n+1", "2*n"])
    nodes = [dict(id="L[i]", at=["i*a", draw.choice([0, 0, 0, "i*h"])], for_=f"i = 0..{last}")]
    bars = [_bar("chord", "L[i-1]", "L[i]", f"i = 1..{last}", bending=draw.choice(["EI"] * 6 + ["oo", "EI - c"]))]
    roller, pin, clamp = (["y"], ["x", "y"], ["x", "y", "rz"])
    ends = draw.choice([(pin, roller), (pin, roller), (pin, pin), (clamp, roller), (clamp,), (clamp, pin)])
    supports = [dict(node=node, fix=fix) for node, fix in zip(("L[0]", f"L[{last}]"), ends)]
    if draw.random() < 0.12:
        supports.append(dict(node="L[i]", fix=["y"], for_=f"i = 1..{last}-1"))
    return Draft(counts, last, nodes, bars, supports, has_beams=True)


def _loads(draw, draft, place):
    last, held = draft.last, draft.supports[-1]["node"].replace("[i]", "[0]")
    force = draw.choice([[0, "-P"]] * 3 + [["P", 0], ["P", "-2*P"], [0, "-P*W"]])
    panel = dict(bar=["L[i-1]", "L[i]"], for_=f"i = 1..{draw.choice([last, place])}")
    choices = [
        dict(node=f"L[{place}]", force=force),
        dict(node=f"L[{place}]", force=force),
        dict(node="L[i]", force=force, for_=f"i = 1..{last}", if_=draw.choice(["1", "i % 2", f"i != {place}"])),
        dict(node="L[k]", force=force, for_=f"k = 1..{place}"),
        dict(node=held, displacement=draw.choice([[0, "-e"], ["e", "e"], ["e", 0]])),
        dict(**panel, strain="e"),
        dict(**panel, distributed=[0, "-P/a"]),
        dict(group=draw.choice(["chord", "*"]), elongation="e"),
    ]
    choices += [dict(node=f"L[{place}]", moment="P*a"), dict(**panel, curvature="e/a")] * draft.has_beams
    return draw.sample(choices, draw.choice([1, 1, 1, 2]))


TOTALS = [
    "abs(force)*length",
    "abs(force - P)",
    "max(force, 0)*W",
    "min(force, c)",
    "force^2*length/stiffness",
    "length",
]


def _result(draw, draft, place):
    choices = [dict(displacement=f"L[{place}]", along=draw.choice([[0, -1], [0, -1], [1, 0], [3, 4]]))] * 3
    choices += [dict(reaction="L[0]", along=draw.choice([[0, 1], [1, 0]]))] * 2
    choices += [dict(force=[f"L[{place}-1]", f"L[{place}]"])]
    choices += [dict(total=draw.choice(TOTALS))]
    if draft.has_beams:
        return draw.choice([*choices, dict(rotation=f"L[{place}]"), dict(moment=[f"L[{place}-1]", f"L[{place}]"])])
    masses = [dict(node="L[k]", for_=f"k = 1..{place}")]
    chosen = draw.choice([*choices * 3, dict(frequency="dunkerley", mass="c", along=[0, 1], masses=masses)])
    if "frequency" in chosen:
        chosen["frequency"] = draw.choice(["dunkerley", "second-order", "second-order", "rayleigh"])
        masses[0].update(draw.choice([{}, {"mass": "d*k"}, {"mass": "c*(1 + k % 2)"}]))
    return chosen


def draft_of(seed):
    draw = random.Random(seed)
    draft = draw.choice([girder, girder, fan, beam, beam])(draw)
    last, settings = draft.last, draft.options["set"]
    draft.positions["k"] = draw.choice([f"1..{last}"] * 3 + [f"1..{last}-1"] * 2 + [f"1..{last} by 2"])
    draft.define["W"] = draw.choice(["2", "n", "k", "abs(a - h)/a"])
    places = draw.choice([("k", last), ("k", "1"), (last, "k"), (last, last), ("1", "n"), ("n", last)])
    draft.loads = {"main": _loads(draw, draft, places[0]), "other": [dict(node=f"L[{last}]", force=[0, "-P"])]}
    draft.results = {"main": _result(draw, draft, places[1]), "other": dict(reaction="L[0]", along=[0, 1])}
    if draw.random() < 0.2:
        draw.choice(draft.supports)["stiffness"] = draw.choice(["c", "c", "n*c"])
    if draw.random() < 0.3:
        group = draw.choice([bar["group"] for bar in draft.bars])
        draft.options["stiffness"][group] = draw.choice(["oo", "oo", "oo", "2*EF", "n*EF", "EF - c"])
    if draw.random() < (0.9 if "m" in draft.counts else 0.4):
        settings["k"] = draw.choice(["1", "2", "3", "3", "n"])
    if draw.random() < 0.3:
        settings |= draw.choice([{"a": "d/n"}, {"P": "e/n"}, {"P": "k*e"}, {"h": "2*a"}, {"a": "3", "h": "4"}])
    if draw.random() < 0.06:
        settings["n"] = str(draw.randint(2, 4))
    if draw.random() < 0.1:
        draft.options["load"] = draw.choice(["main + 2*other", "n*main - other"])
    _tie(draw, draft)
    _grade(draw, draft)
    _soften(draw, draft)
    return draft


def _soften(draw, draft):
    """Gives beams a shear stiffness, and springs or hinges at their ends, and sometimes a haunch or a shaped load."""
    for bar in (bar for bar in draft.bars if "bending" in bar):
        if draw.random() < 0.35:
            bar["shear"] = draw.choice(["c", "c", "EF", "n*c", "oo", "EF - c"])
        if draw.random() < 0.35:
            bar["end_stiffness"] = draw.choices(["c", "c", "oo", "oo", "EI/a", "c*(i > 1)", "c*(n != 3)"], k=2)
        if draw.random() < 0.04:  # which the checker must not read as the symbol d
            bar |= {"distance": "d", "bending": "EI*(1 + d/a)"}
    for load in (load for load in draft.loads["main"] if "distributed" in load):
        shaped = {"distance": "d", "distributed": [0, "-P*d^2/a^3"]}
        load |= draw.choice([{}] * 6 + [shaped, {"axes": "projected"}])


def _tie(draw, draft):
    """Ties the second count to the first. A family in n alone gets a second one for its loads, or for n to follow."""
    if draw.random() < (0.6 if "m" in draft.counts else 0.15):
        if "m" not in draft.counts:
            draft.counts["m"], draft.define["W"] = draw.choice([1, 2]), "m"
        tied, other = ("m", "n") if "n" in draft.options["set"] or draw.random() < 0.7 else ("n", "m")
        draft.options["set"][tied] = draw.choice(TIES).format(other)


def _grade(draw, draft):
    """Lets a section, a spring or a load grow geometrically."""
    for _ in range(draw.choice([0] * 8 + [1, 1, 2])):
        ratio, way = draw.choice(RATIOS), draw.choice(["section"] * 3 + ["spring", "load"])
        if way == "spring":
            draw.choice(draft.supports)["stiffness"] = f"c*{ratio}^n"
        elif way == "load":
            rule = dict(node="L[i]", force=[0, f"-P*{ratio}^i"], for_=f"i = 1..{draft.last}")
            draft.loads["main"] = [rule, *draft.loads["main"][1:]]
        elif over := (bar := draw.choice(draft.bars)).get("for_"):
            bar["stiffness"] = f"EF*{ratio}^({draw.choice(EXPONENTS).format(over[0])})"


# What a certificate claims, made a little stronger, emptier or wrong for some symbols.
FACTORS = [
    "Abs(sqrt(a - h))**2/(a - h)",
    "Abs(a - h)/(a - h)",
    "Piecewise((2, Not(Ne(Abs(a - h), a - h))), (1, True))",
    "Max(a, h)/a",
]
FACTORS += [
    "sqrt(sqrt(a - h)**4)/(a - h)",
    "Piecewise((2, Eq(n, 3)), (1, True))",
    "sqrt(a - h)**2/(a - h)",
    "(n - 2)/(n - 2)",
    "1 + Mod(n, 2)",
    "(d**n - d**3)/(d**n - d**3)",
    "(2**n - 2*n)/(2**n - 2*n)",
    "4**n/2**(n + 1)",
    "(a - h)**n/Abs(a - h)**n",
]
CONDITIONS = ["a > h", "And(a > h, h > a)", "Eq(a, h)", "And(a >= h, h >= a)", "n > 2", "And(n*a > h, h > n*a)"]
RULES = [
    ("bars", '{ ends = ["L[0]", "U[i]"], for = "i = 0..0*n" }'),
    ("bars", '{ ends = ["L[0]", "U[i]"], for = "i = 0..n", if = "i == 0" }'),
    ("bars", '{ ends = ["L[i//2]", "L[(i+1)//2]"], for = "i = 1..n", if = "i == 3" }'),
    ("bars", '{ ends = ["L[0]", "L[n]"] }'),
    ("supports", '{ node = "L[k]", fix = ["y"], for = "k = 1..k" }'),
    ("supports", '{ node = "L[n]", fix = ["x"] }'),
    ("supports", '{ node = "L[1]", fix = [] }'),
    ("nodes", '{ id = "X", at = [0, 0], if = "n == 3" }'),
]
EDITS = [
    ('fix = ["y"]', 'fix = ["x", "y"]'),
    ('fix = ["x", "y"]', 'fix = ["y"]'),
    ('fix = ["x", "y", "rz"]', 'fix = ["y", "rz"]'),
    ('stiffness = "EF"', 'stiffness = "oo"'),
    ('stiffness = "EF"', 'stiffness = "EF*(1 + (not (abs(a - h) - a + h)))"'),
    ('"i*a"', '"i*a*abs(sqrt(a - h))^2/(a - h)"'),
    ("n = 1", "n = 0"),
    ("n = 2", "n = 1"),
    ("main = [", 'main = [{ node = "L[k]", force = [0, "P"], for = "k = 1..k" }, '),
    ("main = [", 'main = [{ node = "L[1]", moment = 0 }, '),
    ("main = [", 'main = [{ node = "L[n]", displacement = ["e", 0] }, '),
    ('k = "1', 'k = "0'),
    ("m = 1", "m = 0"),
    ("m = 2", "m = 1"),
    ("^(", "^(1 + "),
    ("^(", "^(2*"),
    ("*d^", "*(-d)^"),
    ("*2^", "*4^"),
    ('bending = "EI" }', 'bending = "EI", shear = "c" }'),
    ('bending = "EI" }', 'bending = "EI", end_stiffness = ["oo", "c*(i != 2)"] }'),
    ('shear = "', 'shear = "2*'),
    ('shear = "c"', 'shear = "c", distance = "c"'),
    ("distributed = [", 'distance = "a", distributed = ['),
    ("distributed = [", 'axes = "projected", distributed = ['),
    ('strain = "e"', 'strain = "e", between = [0, "a/2"]'),
    ('end_stiffness = ["c', 'end_stiffness = ["(n != 2)*c'),
    ('"oo"]', "0]"),
    ('stiffness = "EF"', 'stiffness = "EF*(2^n - 4)"'),
]


def changed(certificate, draw):
    """Changes the family, the settings or the claims of a certificate, and leaves its laws as they are."""
    text, way = certificate["family"], draw.choice(["number", "edit", "edit", "rule", "setting", "claim", "claim"])
    if way == "number":
        spots = re.finditer(r"(?<=[\[ .*+-])(\d|n|i|k)(?=[\]\"., *+-])", text)
        spot = draw.choice(list(spots))
        new = draw.choice(["({} + 1)", "({} - 1)", "(2*{})", "min({}, 2)", "({} % 3)", "k", "n"]).format(spot[0])
        return certificate | {"family": text[: spot.start()] + new + text[spot.end() :]}
    if way == "edit":
        old, new = draw.choice([edit for edit in EDITS if edit[0] in text])
        return certificate | {"family": text.replace(old, new, 1)}
    if way == "rule":  # at the end, since the laws name their rules by number
        key, rule = draw.choice(RULES)
        end = text.index("\n]", text.index(f"\n{key} = ["))
        return certificate | {"family": f"{text[:end]}\n  {rule},{text[end:]}"}
    if way == "setting":
        settings = [{}, {"k": "2"}, {"k": "n"}, {"h": "a"}, {"c": "oo"}, {"P": "k*P"}, {"h": "a - d"}, {"n": "2"}]
        if re.match(r"counts = .*\bm\b", text):
            settings += [{"m": x} for x in ("n", "n+1", "n-1", "4-n", "n/2", "n//2", "k")] + [{"n": "m"}, {"d": "1"}]
        options = [{"set": certificate["set"] | x if x else {}} for x in settings]
        options += [{"stiffness": x} for x in ({}, {"chord": "oo"}, {"chord": "-EF"})]
        return certificate | draw.choice([*options, {"load": "other"}, {"load": None}, {"part": "chord"}])
    claims = [{"valid": f"And({certificate['valid']}, {x})"} for x in CONDITIONS]
    claims += [{"valid": "n >= 1"}, {"degenerate": "False"}, {"degenerate": "Eq(n, 1)"}]
    if "formula" in certificate:
        claims += [{"formula": f"({certificate['formula']})*({x})"} for x in FACTORS]
        claims += [claims[0] | x for x in claims[-len(FACTORS) :]]
    return certificate | draw.choice(claims)
