"""Structures for the benchmarks, as the text of family files."""

from pathlib import Path

from symtruss.readers.family_file import CATALOGUE


def large_grid() -> str:
    """The catalogue's space grid from 12 by 12 cells on, so that its derivation is a long job."""
    return (CATALOGUE / "space-grid.toml").read_text(encoding="utf-8").replace("n = 1, m = 1", "n = 12, m = 12")


def sized_pratt() -> str:
    """The catalogue's Pratt girder with a wheel, and with the results that its sizing needs."""
    text = (CATALOGUE / "pratt.toml").read_text(encoding="utf-8")
    text = text.replace("symbols =", 'positions = { k = "1..2*n-1" }\nsymbols =')
    text = text.replace("[results]", 'wheel = [{ node = "L[k]", force = [0, "-P"] }]\n[results]')
    return text + 'volume = { total = "abs(force)*length" }\nbuckling = { greatest = "-force*length^2" }\n'


def tutorial_bridge() -> str:
    """The family file of the tutorial."""
    page = (Path(__file__).parent.parent / "docs/tutorial.md").read_text(encoding="utf-8")
    return page.partition("```toml\n")[2].partition("```")[0]


def tower() -> str:
    """The classic 25-bar transmission tower: seven redundants, and many different irrational lengths."""
    corners = [(-1, 1), (1, 1), (1, -1), (-1, -1)]
    points = [(-37.5, 0, 200), (37.5, 0, 200)]
    points += [(37.5 * x, 37.5 * y, 100) for x, y in corners] + [(100 * x, 100 * y, 0) for x, y in corners]
    bars = "1-2 1-4 2-3 1-5 2-6 2-4 2-5 1-3 1-6 3-6 4-5 3-4 5-6 3-10 6-7 4-9 5-8 4-7 3-8 5-10 6-9 6-10 3-7 4-8 5-9"
    nodes = ", ".join(f'{{ id = "N[{k}]", at = {list(point)} }}' for k, point in enumerate(points, 1))
    rules = ", ".join('{{ ends = ["N[{}]", "N[{}]"] }}'.format(*bar.split("-")) for bar in bars.split())
    return f"""
stiffness = 1e4
nodes = [{nodes}]
bars = [{rules}]
supports = [{{ node = "N[i]", fix = ["x", "y", "z"], for = "i = 7..10" }}]
[loads]
wind = [{{ node = "N[1]", force = [1, 10, -5] }}, {{ node = "N[2]", force = [0, 10, -5] }}]
[results]
sway = {{ displacement = "N[1]", along = [0, 1, 0] }}
"""


def building(bays: int = 3, storeys: int = 5) -> str:
    """A rigid frame of 35 members, with 45 redundants."""
    return f"""
stiffness = 2.1e6
nodes = [{{ id = "J[i, j]", at = ["6.3*i", "3.2*j"], for = "i = 0..{bays}, j = 0..{storeys}" }}]
bars = [
  {{ group = "column", ends = ["J[i, j-1]", "J[i, j]"], bending = 31500, for = "i = 0..{bays}, j = 1..{storeys}" }},
  {{ group = "beam", ends = ["J[i-1, j]", "J[i, j]"], bending = 48300, for = "i = 1..{bays}, j = 1..{storeys}" }},
]
supports = [{{ node = "J[i, 0]", fix = ["x", "y", "rz"], for = "i = 0..{bays}" }}]
[loads]
all = [
  {{ node = "J[0, j]", force = [12.5, 0], for = "j = 1..{storeys}" }},
  {{ bar = ["J[i-1, j]", "J[i, j]"], distributed = [0, -18], for = "i = 1..{bays}, j = 1..{storeys}" }},
]
[results]
sway = {{ displacement = "J[0, {storeys}]", along = [1, 0] }}
"""


def lawless() -> dict[str, tuple[str, str]]:
    """Families for which no class can fit, each with its description."""

    def edited(name: str, old: str, new: str) -> str:
        return (CATALOGUE / f"{name}.toml").read_text(encoding="utf-8").replace(old, new)

    masses = 'masses = [{ node = "L[i]", for = "i = 1..2*n-1" }]'
    frequency = f'[results]\nown = {{ frequency = "dunkerley", mass = "P", along = [0, 1], {masses} }}'
    return {
        "spans": ("a continuous beam on ever longer spans", edited("continuous-beam", '"i*L"', '"i*i*L"')),
        "taper": ("a tapered cross-braced girder", edited("cross-braced", '"i*a", "h"', '"i*a", "h + i*h"')),
        "roots": ("`pratt` under loads that grow as sqrt(i)", edited("pratt", '"-P"], for', '"-P*sqrt(i)"], for')),
        "frequency": ("the frequency of `cross-braced`", edited("cross-braced", "[results]", frequency)),
    }


_FRAME = """
title = "Frame in two counts"
counts = { n = 2, m = 1 }
symbols = ["a", "h", "P", "EF"]
stiffness = "EF"
nodes = [
  { id = "L[i]", at = ["2*i*a", 0], for = "i = 0..2*n" },
  { id = "U[i]", at = ["(2*i-1)*a", "h"], for = "i = 1..2*n" },
  { id = "A[s,j]", at = ["4*n*a*s", "-j*h"], for = "s = 0..1, j = 1..m" },
  { id = "E[s,j]", at = ["2*a+s*(4*n-4)*a", "-j*h"], for = "s = 0..1, j = 1..m-1" },
]
bars = [
  { group = "low", ends = ["L[i-1]", "L[i]"], for = "i = 1..2*n" },
  { group = "top", ends = ["U[i-1]", "U[i]"], for = "i = 2..2*n" },
  { group = "web", ends = ["L[i-1]", "U[i]"], for = "i = 1..2*n" },
  { group = "web", ends = ["U[i]", "L[i]"], for = "i = 1..2*n" },
  { group = "leg", ends = ["L[2*n*s]", "A[s,1]"], for = "s = 0..1" },
  { group = "leg", ends = ["A[s,j-1]", "A[s,j]"], for = "s = 0..1, j = 2..m" },
  { group = "leg", ends = ["L[1+(2*n-2)*s]", "E[s,1]"], for = "s = 0..1", if = "m > 1" },
  { group = "leg", ends = ["E[s,j-1]", "E[s,j]"], for = "s = 0..1, j = 2..m-1" },
  { group = "tie", ends = ["A[s,j]", "E[s,j]"], for = "s = 0..1, j = 1..m-1" },
  { group = "web", ends = ["L[1+(2*n-2)*s]", "A[s,1]"], for = "s = 0..1" },
  { group = "web", ends = ["E[s,j-1]", "A[s,j]"], for = "s = 0..1, j = 2..m" },
]
supports = [
  { node = "A[s,m]", fix = ["x", "y"], for = "s = 0..1" },
]
[loads]
top = [{ node = "U[i]", force = [0, "-P"], for = "i = 1..2*n" }]
[results]
deflection = { displacement = "L[n]", along = [0, -1] }
thrust = { reaction = "A[0,m]", along = [1, 0] }
"""
_TOWER = """
title = "Triangular tower of n storeys"
counts = { n = 1 }
symbols = ["a", "h", "P", "EF"]
stiffness = "EF"
nodes = [
  { id = "A[i,s]", at = ["a*cos(2*pi*s/3)", "a*sin(2*pi*s/3)", "i*h"], for = "i = 0..n, s = 0..2" },
]
bars = [
  { group = "leg", ends = ["A[i-1,s]", "A[i,s]"], for = "i = 1..n, s = 0..2" },
  { group = "ring", ends = ["A[i,s]", "A[i,(s+1)%3]"], for = "i = 1..n, s = 0..2" },
  { group = "diag", ends = ["A[i-1,s]", "A[i,(s+1)%3]"], for = "i = 1..n, s = 0..2" },
]
supports = [
  { node = "A[0,s]", fix = ["x", "y", "z"], for = "s = 0..2" },
]
[loads]
wind = [{ node = "A[i,0]", force = ["P", 0, 0], for = "i = 1..n" }]
top = [{ node = "A[n,s]", force = [0, 0, "-P"], for = "s = 0..2" }]
[results]
sway = { displacement = "A[n,0]", along = [1, 0, 0] }
sink = { displacement = "A[n,0]", along = [0, 0, -1] }
"""
_COVER = """
title = "Spatial cover"
counts = { n = 2, m = 1 }
symbols = ["a", "b", "h", "P", "EF"]
stiffness = "EF"
# A three-chord girder of 2n panels stands on a three-chord post of m storeys and on a bearing.
nodes = [
  { id = "L[i, s]", at = ["2*i*a", "2*s*b", 0], for = "i = 0..2*n, s = 0..1" },
  { id = "T[i]", at = ["(2*i-1)*a", "b", "h"], for = "i = 1..2*n" },
  { id = "A[j, s]", at = [0, "2*s*b", "-j*h"], for = "j = 1..m, s = 0..1" },
  { id = "C[j]", at = ["2*a", 0, "-j*h"], for = "j = 1..m" },
]
bars = [
  { group = "chord", ends = ["L[i-1, s]", "L[i, s]"], for = "i = 1..2*n, s = 0..1" },
  { group = "ridge", ends = ["T[i-1]", "T[i]"], for = "i = 2..2*n" },
  { group = "web", ends = ["T[i]", "L[i-1, s]"], for = "i = 1..2*n, s = 0..1" },
  { group = "web", ends = ["T[i]", "L[i, s]"], for = "i = 1..2*n, s = 0..1" },
  { group = "tie", ends = ["L[i, 0]", "L[i, 1]"], for = "i = 0..2*n" },
  { group = "wind", ends = ["L[i-1, 0]", "L[i, 1]"], for = "i = 1..n" },
  { group = "wind", ends = ["L[i-1, 1]", "L[i, 0]"], for = "i = n+1..2*n" },
  { group = "leg", ends = ["L[0, s]", "A[1, s]"], for = "s = 0..1" },
  { group = "leg", ends = ["L[1, 0]", "C[1]"] },
  { group = "leg", ends = ["A[j-1, s]", "A[j, s]"], for = "j = 2..m, s = 0..1" },
  { group = "leg", ends = ["C[j-1]", "C[j]"], for = "j = 2..m" },
  { group = "ring", ends = ["A[j, 0]", "A[j, 1]"], for = "j = 1..m" },
  { group = "ring", ends = ["A[j, s]", "C[j]"], for = "j = 1..m, s = 0..1" },
  { group = "brace", ends = ["L[0, 1]", "A[1, 0]"] },
  { group = "brace", ends = ["L[1, 0]", "A[1, s]"], for = "s = 0..1" },
  { group = "brace", ends = ["A[j-1, 1]", "A[j, 0]"], for = "j = 2..m" },
  { group = "brace", ends = ["C[j-1]", "A[j, s]"], for = "j = 2..m, s = 0..1" },
]
supports = [
  { node = "A[m, 0]", fix = ["x", "y", "z"] },
  { node = "A[m, 1]", fix = ["z"] },
  { node = "L[2*n, 0]", fix = ["y", "z"] },
]
[loads]
ridge = [{ node = "T[i]", force = [0, 0, "-P"], for = "i = 1..2*n" }]
[results]
deflection = { displacement = "L[n, 0]", along = [0, 0, -1] }
"""
_PYRAMID = """
title = "Pyramid: a triangular frustum of n storeys under a mast of m"
counts = { n = 1, m = 1 }
symbols = ["a", "h", "P", "EF"]
stiffness = "EF"
nodes = [
  { id = "A[i]", at = [0, 0, "i*h"], for = "i = 0..n+m" },
  { id = "B[i]", at = ["(1+max(n-i, 0))*a", 0, "i*h"], for = "i = 0..n+m" },
  { id = "C[i]", at = [0, "(1+max(n-i, 0))*a", "i*h"], for = "i = 0..n+m" },
]
bars = [
  { group = "leg", ends = ["A[i-1]", "A[i]"], for = "i = 1..n+m" },
  { group = "leg", ends = ["B[i-1]", "B[i]"], for = "i = 1..n+m" },
  { group = "leg", ends = ["C[i-1]", "C[i]"], for = "i = 1..n+m" },
  { group = "ring", ends = ["A[i]", "B[i]"], for = "i = 1..n+m" },
  { group = "ring", ends = ["B[i]", "C[i]"], for = "i = 1..n+m" },
  { group = "ring", ends = ["C[i]", "A[i]"], for = "i = 1..n+m" },
  { group = "brace", ends = ["A[i-1]", "B[i]"], for = "i = 1..n+m" },
  { group = "brace", ends = ["B[i-1]", "C[i]"], for = "i = 1..n+m" },
  { group = "brace", ends = ["C[i-1]", "A[i]"], for = "i = 1..n+m" },
]
supports = [
  { node = "A[0]", fix = ["x", "y", "z"] },
  { node = "B[0]", fix = ["x", "y", "z"] },
  { node = "C[0]", fix = ["x", "y", "z"] },
]
[loads]
top = [{ node = "B[i]", force = [0, 0, "-P"], for = "i = 1..n+m" }]
[results]
sink = { displacement = "B[n+m]", along = [0, 0, -1] }
"""
_LEANING = """
title = "Tower of n leaning and m upright storeys under a pyramid"
counts = { n = 2, m = 1 }
symbols = ["a", "h", "P", "EF"]
stiffness = "EF"
nodes = [
  { id = "A[i,s]", at = ["a*cos(2*pi*s/3)+min(i,n)*a", "a*sin(2*pi*s/3)", "i*h"], for = "i = 0..n+m, s = 0..2" },
  { id = "Z", at = ["n*a", 0, "(n+m+1)*h"] },
]
bars = [
  { group = "leg", ends = ["A[i-1,s]", "A[i,s]"], for = "i = 1..n+m, s = 0..2" },
  { group = "ring", ends = ["A[i,s]", "A[i,(s+1)%3]"], for = "i = 1..n+m, s = 0..2" },
  { group = "diag", ends = ["A[i-1,s]", "A[i,(s+1)%3]"], for = "i = 1..n+m, s = 0..2" },
  { group = "cap", ends = ["A[n+m,s]", "Z"], for = "s = 0..2" },
]
supports = [{ node = "A[0,s]", fix = ["x", "y", "z"], for = "s = 0..2" }]
[loads]
own = [{ node = "A[i,s]", force = [0, 0, "-P"], for = "i = 1..n+m, s = 0..2" }]
[results]
sink = { displacement = "Z", along = [0, 0, -1] }
"""
# Determinate trusses such as a user writes, by what the table calls them.
OWN_TRUSSES = {
    "a plane frame in two counts": _FRAME,
    "a triangular tower": _TOWER,
    "a spatial cover in two counts": _COVER,
    "a leaning tower in two counts": _LEANING,
    "a pyramid in two counts, whose formula holds a sum": _PYRAMID,
}


HAUNCHED_PORTAL = """
symbols = ["L", "H", "q", "P", "EI"]
stiffness = "oo"
nodes = [
  { id = "A", at = [0, 0] }, { id = "B", at = [0, "H"] }, { id = "C", at = ["L", "H"] }, { id = "D", at = ["L", 0] },
]
bars = [
  { ends = ["A", "B"], bending = "EI*(1 + s/H)^3", distance = "s" },
  { ends = ["B", "C"], bending = "EI*(1 + (2*s/L - 1)^2)^3", distance = "s" },
  { ends = ["D", "C"], bending = "EI*(1 + s/(2*H))^3", distance = "s" },
]
supports = [{ node = "A", fix = ["x", "y", "rz"] }, { node = "D", fix = ["x", "y", "rz"] }]
loads = { all = [{ node = "B", force = ["P", 0] }, { bar = ["B", "C"], distributed = [0, "-q"] }] }
results = { sway = { displacement = "B", along = [1, 0] } }
"""


def soft_vierendeel():
    """The catalogue's Vierendeel girder, with shear and a spring at both ends of every member."""
    text = (CATALOGUE / "vierendeel.toml").read_text(encoding="utf-8").replace('"EI"]', '"EI", "GA", "k"]')
    return text.replace('bending = "EI"', 'bending = "EI", shear = "GA", end_stiffness = ["k", "k"]')


RINGS = {
    "pinched": """
counts = { n = 1 }
symbols = ["R", "P", "EI"]
stiffness = "oo"
nodes = [{ id = "A[i]", at = ["R*sin(pi*i/(2*n))", "R*cos(pi*i/(2*n))"], for = "i = 0..4*n-1" }]
bars = [{ ends = ["A[i]", "A[(i+1) % (4*n)]"], bending = "EI", for = "i = 0..4*n-1" }]
supports = [{ node = "A[2*n]", fix = ["x", "y"] }, { node = "A[0]", fix = ["x"] }]
[loads]
pinch = [{ node = "A[0]", force = [0, "-P"] }]
[results]
closing = { displacement = "A[0]", along = [0, -1] }
""",
    "lining": """
stiffness = 15000
nodes = [{ id = "N[i]", at = ["5*cos(i*pi/36)", "5*sin(i*pi/36)"], for = "i = 0..71" }]
bars = [{ ends = ["N[i]", "N[(i+1) % 72]"], bending = 5000, for = "i = 0..71" }]
supports = [{ node = "N[i]", fix = ["x", "y"], stiffness = 10000, for = "i = 0..71" }]
[loads]
crown = [{ node = "N[18]", force = [0, -100] }]
[results]
sinking = { displacement = "N[18]", along = [0, -1] }
""",
}
