"""Bounds on the first natural frequency of the Pratt girder."""

import symtruss
from derivations.page import Page, agreement

VALUES = {"a": 3, "h": 4, "EF": 2 * 10**8, "mu": 1000}
TITLES = {
    "dunkerley": "Dunkerley's lower bound",
    "second_order": "The second-order lower bound",
    "rayleigh": "Rayleigh's upper bound",
}


def study():
    page = Page(__file__, "Frequency bounds of a Pratt girder")
    page.add("A mass mu sits on each inner node of the bottom chord, and moves vertically.")
    page.figure(
        "pratt", symtruss.draw("pratt", set={"n": 3, "a": 3, "h": 4}, deformed=True), "The static shape at n = 3"
    )
    bounds = [symtruss.derive("vibrating-girder", result=name, proof=False) for name in TITLES]
    for title, found in zip(TITLES.values(), bounds):
        page.add(f"## {title}")
        page.formula(found)
    rows = []
    for n in (2, 3, 5, 10, 20):
        first = symtruss.solve("pratt", result="dunkerley", set={"n": n, **VALUES}).spectrum()[0]
        low, closer, high = (float(found.formula.subs({"n": n, **VALUES})) for found in bounds)
        agreement(low < closer < first < high)
        rows.append([n, first, *(f"{100 * (x / first - 1):+.2f}%" for x in (low, closer, high))])
    page.add("## Against the numeric spectrum", "In rad/s, for a = 3 m, h = 4 m, EF = 2·10⁸ N and mu = 1000 kg.")
    page.table(["n", "first frequency", "error of Dunkerley", "of the second order", "of Rayleigh"], rows)
    page.figure("dunkerley", symtruss.plot("pratt", "n=2..20", result="dunkerley", set=VALUES), "The bounds against n")
    page.figure("spectra", symtruss.plot("pratt", "n=1..20", set=VALUES, spectrum=True), "All natural frequencies")
    return page


if __name__ == "__main__":
    study().write()
