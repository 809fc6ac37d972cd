"""Structures for the benchmarks, as the text of family files."""

from symtruss.readers.family_file import CATALOGUE


def large_grid() -> str:
    """The catalogue's space grid from 12 by 12 cells on, so that its derivation is a long job."""
    return (CATALOGUE / "space-grid.toml").read_text(encoding="utf-8").replace("n = 1, m = 1", "n = 12, m = 12")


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
