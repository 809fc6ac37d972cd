"""Rings, arcs and towers outside the catalogue."""

from benchmarks.structures import RINGS
from tests.helpers import edited, edited_text

PINCHED, LINING = RINGS["pinched"], RINGS["lining"]
TOWER = """
counts = { n = 1 }
symbols = ["R", "h", "alpha", "P", "EF"]
stiffness = "EF"
nodes = [{ id = "A[i, s]", at = ["R*cos(turn)", "R*sin(turn)", "i*h"], for = "i = 0..n, s = 0..2" }]
bars = [
  { group = "ring", ends = ["A[i, s]", "A[i, (s+1) % 3]"], for = "i = 1..n, s = 0..2" },
  { group = "post", ends = ["A[i-1, s]", "A[i, s]"], for = "i = 1..n, s = 0..2" },
  { group = "brace", ends = ["A[i-1, s]", "A[i, (s+1) % 3]"], for = "i = 1..n, s = 0..2" },
]
supports = [{ node = "A[0, s]", fix = ["x", "y", "z"], for = "s = 0..2" }]
[define]
turn = "2*pi*s/3 + i*alpha"
[loads]
wind = [{ node = "A[n, 0]", force = ["P", 0, 0] }]
[results]
post = { force = ["A[0, 0]", "A[1, 0]"] }
"""
THREE_HINGED = """
counts = { n = 2 }
symbols = ["R", "q", "EI", "t", "mu"]
stiffness = "oo"
nodes = [{ id = "A[i]", at = ["-R*cos(pi*i/(2*n))", "R*sin(pi*i/(2*n))"], for = "i = 0..2*n" }]
bars = [
  { ends = ["A[i-1]", "A[i]"], bending = "EI", for = "i = 1..2*n", if = "i != n" },
  { ends = ["A[n-1]", "A[n]"], bending = "EI", hinges = ["A[n]"] },
]
supports = [{ node = "A[2*n*s]", fix = ["x", "y"], for = "s = 0..1" }]
[loads]
weight = [{ group = "*", distributed = [0, "-q"] }]
heat = [{ group = "*", strain = "t" }]
[results]
sag = { displacement = "A[n]", along = [0, -1] }
thrust = { reaction = "A[0]", along = [1, 0] }
turn = { rotation = "A[0]" }
dunkerley = { frequency = "dunkerley", mass = "mu", along = [0, 1], masses = [{ node = "A[i]", for = "i = 1..2*n-1" }] }
"""
SINE_LOAD = """
counts = { n = 2 }
symbols = ["a", "P", "EI"]
stiffness = "oo"
nodes = [{ id = "A[i]", at = ["a*i", 0], for = "i = 0..2*n" }]
bars = [{ ends = ["A[i-1]", "A[i]"], bending = "EI", for = "i = 1..2*n" }]
supports = [{ node = "A[0]", fix = ["x", "y"] }, { node = "A[2*n]", fix = ["y"] }]
[loads]
sine = [{ node = "A[i]", force = [0, "-P*sin(pi*i/(2*n))"], for = "i = 1..2*n-1" }]
square = [{ node = "A[i]", force = [0, "-P*sin(pi*i^2/(2*n))"], for = "i = 1..2*n-1" }]
[results]
sag = { displacement = "A[n]", along = [0, -1] }
"""
SCHWEDLER = """
counts = { n = 3 }
symbols = ["R", "r", "h", "P", "EF"]
stiffness = "EF"
nodes = [
  { id = "L[i]", at = ["R*cos(2*pi*i/n)", "R*sin(2*pi*i/n)", 0], for = "i = 1..n" },
  { id = "U[i]", at = ["r*cos(2*pi*i/n)", "r*sin(2*pi*i/n)", "h"], for = "i = 1..n" },
]
bars = [
  { group = "ring", ends = ["U[i]", "U[i % n + 1]"], for = "i = 1..n" },
  { group = "rib", ends = ["U[i]", "L[i]"], for = "i = 1..n" },
  { group = "brace", ends = ["U[i]", "L[i % n + 1]"], for = "i = 1..n" },
]
supports = [{ node = "L[i]", fix = ["x", "y", "z"], for = "i = 1..n" }]
[loads]
one = [{ node = "U[1]", force = [0, 0, "-P"] }]
wind = [{ node = "U[i]", force = ["P", 0, 0], for = "i = 1..n" }]
[results]
deflection = { displacement = "U[1]", along = [0, 0, -1] }
rayleigh = { frequency = "rayleigh", mass = "P", along = [0, 0, 1], masses = [{ node = "U[i]", for = "i = 1..n" }] }
"""
ON_SPRINGS = """
counts = { n = 3 }
symbols = ["R", "P", "EI", "EA", "C"]
stiffness = "EA"
nodes = [{ id = "N[i]", at = ["R*sin(2*pi*i/n)", "R*cos(2*pi*i/n)"], for = "i = 0..n-1" }]
bars = [{ ends = ["N[i]", "N[(i+1) % n]"], bending = "EI", for = "i = 0..n-1" }]
supports = [{ node = "N[i]", fix = ["x", "y"], stiffness = "C", for = "i = 0..n-1" }]
[loads]
crown = [{ node = "N[0]", force = [0, "-P"] }]
[results]
sinking = { displacement = "N[0]", along = [0, -1] }
dunkerley = { frequency = "dunkerley", mass = "P", along = [[0, 1], [1, 0]], masses = [
  { node = "N[i]", for = "i = 0..n-1" },
] }
"""
ON_RADIAL_SPRINGS = edited_text(
    ON_SPRINGS,
    ('fix = ["x", "y"]', 'along = ["sin(2*pi*i/n)", "cos(2*pi*i/n)"]'),
    ("supports = [", 'supports = [{ node = "N[1]", fix = ["x"] }, '),
)
STIFF_RIM = edited_text("wheel", ('group = "rim",', 'group = "rim", bending = "EF*R^2/100",'))
TWO_TIERS = """
counts = { n = 3 }
symbols = ["P", "EF"]
stiffness = "EF"
nodes = [{ id = "N[i, j]", at = ["(3-j)*cos(turn)", "(3-j)*sin(turn)", "j"], for = "i = 0..n-1, j = 0..2" }]
bars = [
  { ends = ["N[i, j]", "N[(i+1) % n, j]"], for = "i = 0..n-1, j = 1..2" },
  { ends = ["N[i, j]", "N[(i+s) % n, j-1]"], for = "i = 0..n-1, j = 1..2, s = 0..1" },
]
supports = [{ node = "N[i, 0]", fix = ["x", "y", "z"], for = "i = 0..n-1" }]
define.turn = "2*pi*i/n"
loads.all = [{ node = "N[i, 2]", force = [0, 0, "-P"], for = "i = 0..n-1" }]
results.sinking = { displacement = "N[0, 2]", along = [0, 0, -1] }
"""
ON_SKEW_ROLLERS = """
counts = { n = 3 }
symbols = ["R", "P", "EF"]
stiffness = "EF"
nodes = [{ id = "A[i]", at = ["R*cos(turn)", "R*sin(turn)"], for = "i = 0..n-1" }]
bars = [{ ends = ["A[i]", "A[(i+1) % n]"], for = "i = 0..n-1" }]
supports = [{ node = "A[i]", along = ["cos(turn + pi/4)", "sin(turn + pi/4)"], for = "i = 0..n-1" }]
define.turn = "2*pi*i/n"
loads.one = [{ node = "A[1]", force = ["P", 0] }]
results.shift = { displacement = "A[0]", along = [1, 0] }
"""


def family(text):
    return edited(text)
