"""Seeded small rings, arcs and domes for `random_certificates`, and changes to the angles of their certificates."""

import random

from benchmarks.mixed_families import Draft, changed

ARCS = ["d*({})/n", "d*({})/n", "pi*({})/n", "pi*({})/(2*n)", "d*({})/(n+1)", "d*({})"]


def _on_circle(radius, angle, *height):
    return [f"{radius}*cos({angle})", f"{radius}*sin({angle})", *height]


def _following(draw):
    return draw.choice(["L[(i+1) % n]", "L[(i-1) % n]"])


def wheel(draw):
    over = "i = 0..n-1"
    nodes = [dict(id="L[i]", at=_on_circle("a", "2*pi*i/n"), for_=over), dict(id="O", at=[0, 0])]
    bars = [dict(group="chord", ends=["L[i]", _following(draw)], for_=over)]
    bars += [dict(group="web", ends=["O", "L[i]"], for_=draw.choice([over, "i = 1..n-1"]))]
    supports = [dict(node="O", fix=["x", "y"]), dict(node="L[0]", fix=[draw.choice("yyx")])]
    return Draft({"n": 3}, "n-1", nodes, bars, supports)


def hoop(draw):
    over = "i = 0..2*n-1"
    nodes = [dict(id="L[i]", at=_on_circle("a", "pi*i/n"), for_=over)]
    bars = [dict(group="chord", ends=["L[i]", "L[(i+1) % (2*n)]"], bending="EI", for_=over)]
    supports = draw.choice(
        [[dict(node="L[0]", fix=["x", "y", "rz"])], [dict(node="L[0]", fix=["x", "y"]), dict(node="L[n]", fix=["y"])]]
    )
    return Draft({"n": 2}, "2*n-1", nodes, bars, supports, has_beams=True)


def arch(draw):
    angle, end = draw.choice(ARCS), draw.choice([["y"], ["x", "y"], None])
    nodes = [dict(id="L[i]", at=_on_circle("a", angle.format("i")), for_="i = 0..n")]
    soft = draw.choice([{}, {}, {"shear": "c"}, {"end_stiffness": ["c", "oo"]}])
    bars = [dict(group="chord", ends=["L[i-1]", "L[i]"], bending="EI", for_="i = 1..n", **soft)]
    supports = [dict(node="L[0]", fix=["x", "y", "rz"][: 2 if end else 3]), *[dict(node="L[n]", fix=end)] * bool(end)]
    return Draft({"n": 2}, "n", nodes, bars, supports, has_beams=True)


def dome(draw):
    over, twist = "i = 0..n-1", draw.choice(["i", "i + 1/2"])
    nodes = [dict(id="L[i]", at=_on_circle("a", f"2*pi*({twist})/n", "h"), for_=over)]
    nodes += [dict(id="U[i]", at=_on_circle("2*a", "2*pi*i/n", 0), for_=over)]
    bars = [dict(group="chord", ends=["L[i]", _following(draw)], for_=over)]
    bars += [dict(group="web", ends=["L[i]", "U[(i+s) % n]"], for_=f"{over}, s = 0..1")]
    return Draft({"n": 3}, "n-1", nodes, bars, [dict(node="U[i]", fix=["x", "y", "z"], for_=over)])


def ring_of(seed):
    draw = random.Random(seed)
    draft = draw.choice([wheel, hoop, arch, arch, dome])(draw)
    is_spatial = len(draft.nodes[0]["at"]) == 3
    directions = [["P", 0, 0], [0, 0, "-P"]] if is_spatial else [["P", 0], [0, "-P"]]
    places, over = ["1", draft.last, "k"], f"i = {draw.choice('01')}..{draft.last}"
    loads = [dict(node=f"L[{draw.choice(places)}]", force=draw.choice(directions))] * 3
    loads += [dict(node="L[i]", force=draw.choice(directions), for_=over, **x) for x in ({}, {"if_": "i % 2"})]
    loads += [dict(group="chord", strain="e"), dict(group="chord", distributed=directions[1])]
    draft.loads = {"main": [draw.choice(loads)], "other": [dict(node="L[1]", force=directions[0])]}
    along = [int(x != 0) for x in draw.choice(directions)]
    results = [dict(displacement=f"L[{draw.choice(places)}]", along=along), dict(force=["L[0]", "L[1]"])]
    results += [dict(moment=["L[1]", "L[0]"]), dict(rotation="L[1]")] * draft.has_beams
    draft.results = {"main": draw.choice(results), "other": results[1]}
    draft.positions["k"], draft.options["set"]["k"] = f"1..{draft.last}", draw.choice(["1", "2", "n-1"])
    if draw.random() < 0.2:
        draft.supports[-1]["stiffness"] = "c"
    if draw.random() < 0.3:
        draft.options["stiffness"]["chord"] = draw.choice(["oo", "oo", "n*EF"])
    if draw.random() < 0.2:
        draft.options["set"] |= draw.choice([{"P": "e/n"}, {"a": "3", "h": "4"}, {"d": "pi/2"}, {"d": "1"}])
    return draft


EDITS = [
    ("2*pi*", "4*pi*"),
    ("2*pi*", "pi*"),
    ("/n", "/(n+1)"),
    ("d*(", "2*d*("),
    ("*sin(", "*abs(sin(pi/n))/sin(pi/n)*sin("),
    ("*sin(", "*sin(-"),
    ("% n]", "% (n-1)]"),
    ("(i+1) %", "(i+2) %"),
    ("(i+1) %", "(i+1+3*n) %"),
    ("(i+s) %", "(i+2*s) %"),
    ("n = 3", "n = 2"),
    ("0..n-1", "0..n"),
]
FACTORS = [
    "cos(2*pi/n)/Abs(cos(2*pi/n))",
    "Abs(sin(d/(2*n)))/sin(d/(2*n))",
    "sqrt(1 + tan(d/(2*n))**2)*cos(d/(2*n))",
    "1 + sin(3*pi/n)*sin(4*pi/n)",
    "cos(pi*n)",
    "sin(pi/n)**2 + cos(pi/n)**2",
]
ANGLES = [
    ("pi/n", "2*pi/n"),
    ("pi/(4*n)", "pi/n"),
    ("d/(2*n)", "d/n"),
    ("2*pi/n", "4*pi/n"),
    ("pi/2", "pi"),
    ("1", "2"),
]


def changed_ring(certificate, draw):
    """Changes an angle or a wrap of the family, the claim or the proof; or anything that other families have too."""
    text, way = certificate["family"], draw.choice(["edit", "edit", "factor", "angles", "parity", "other"])
    if way == "edit":
        old, new = draw.choice([edit for edit in EDITS if edit[0] in text])
        return certificate | {"family": text.replace(old, new, draw.choice([1, -1]))}
    if way == "factor" and "formula" in certificate:
        return certificate | {"formula": f"({certificate['formula']})*({draw.choice(FACTORS)})"}
    if way == "angles":
        angles = dict(zip(("unit", "step"), draw.choice(ANGLES)))
        return certificate | {"proof": certificate["proof"] | {"angles": angles}}
    if way == "parity":
        return certificate | {"degenerate": draw.choice(["Eq(Mod(n, 2), 0)", "Eq(Mod(n, 4), 0)", "Eq(n, 4)", "False"])}
    return changed(certificate, draw)
