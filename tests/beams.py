"""Straight beams with loads and results of any kind."""

from symtruss.readers.family_file import parse_family

PIN, ROLLER, CLAMP = '"x", "y"', '"y"', '"x", "y", "rz"'


def beam_text(places, supports, loads, result, stiffness="EA", keys='bending = "EI"'):
    """Its nodes are A, B, C, ... at these places, `supports` says by node what each holds, and all bars get `keys`."""
    names = "ABCDEF"[: len(places)]
    nodes = ", ".join(f'{{ id = "{name}", at = ["{x}", 0] }}' for name, x in zip(names, places))
    bars = ", ".join(f'{{ ends = ["{a}", "{b}"], {keys} }}' for a, b in zip(names, names[1:]))
    held = ", ".join(f'{{ node = "{node}", fix = [{axes}] }}' for node, axes in supports.items())
    return f"""symbols = ["L", "b", "s", "t", "P", "q", "EI", "EA", "GA", "K"]
stiffness = "{stiffness}"
nodes = [{nodes}]
bars = [{bars}]
supports = [{held}]
[loads]
load = [{", ".join(f"{{ {each} }}" for each in loads)}]
[results]
value = {{ {result} }}
"""


def beam(*arguments, **options):
    return parse_family(beam_text(*arguments, **options), "beam.toml")


def simple(loads, result):
    return beam([0, "L"], {"A": PIN, "B": ROLLER}, loads, result)
