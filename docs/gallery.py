"""Writes the gallery: each family of the catalogue beside the formula of its first load and result."""

import sympy

import symtruss
from derivations.page import Page
from symtruss.notation.symbolic import tree_of
from symtruss.output.printers.text import readable

COUNTS = {
    "lattice-frame": {"n": 3, "m": 2},
    "space-grid": {"n": 3, "m": 2},
    "portal-frame": {"n": 4, "m": 3},
    "multiple-lattice": {"n": 7},
    "three-count-arch": {"n": 2, "m": 3, "k": 1},
    "fink": {"n": 3},
    "network-dome": {"n": 7, "R": 3, "r": 2, "h": "3/2"},
    "wheel": {"n": 9},
}
SETTINGS = {"lattice-frame": {"m": 2}}


def add_entry(page, name):
    """Gives the derivation that it shows."""
    family = symtruss.load(name)
    title = symtruss.catalogue()[name]
    names = (", ".join(f"`{x}`" for x in each) for each in (family.loads, family.results, family.groups))
    page.add(f"## {name}", f"{title}.", "Loads: {}. Results: {}. Groups: {}.".format(*names))
    counts = COUNTS.get(
        name, {"n": 2 if name in ("space-girder", "vierendeel") else 3 if "2n" in title or "halves" in title else 5}
    )
    page.figure(name, symtruss.draw(name, set=counts), name)
    found = symtruss.derive(name, set=SETTINGS.get(name))
    page.formula(found)
    page.standing(found)
    if name == "lattice-frame":
        page.add("This is for m = 2; [the formula in n and m](../derivations/frame_in_two_counts.md) is longer.")
    elif found.degenerate is not sympy.false:
        page.add(f"A mechanism where {readable(tree_of(found.degenerate))}.")
    return found


def opening():
    page = Page(__file__, "The catalogue")
    page.add(
        "Each formula is for the first load and the first result. Copy a family to edit it with `symtruss new PATH "
        "--from NAME`."
    )
    return page


def study():
    page = opening()
    for name in symtruss.catalogue():
        add_entry(page, name)
    return page


if __name__ == "__main__":
    study().write()
