"""Bounds on the first natural frequency of the Pratt girder."""

import symtruss
from derivations.page import Page, agreement

VALUES = {"a": 3, "h": 4, "EF": 2 * 10**8, "mu": 1000}


def study():
    page = Page(__file__, "Frequency bounds of a Pratt girder")
    page.add("A mass mu sits on each inner node of the bottom chord, and moves vertically.")
    page.figure(
        "pratt", symtruss.draw("pratt", set={"n": 3, "a": 3, "h": 4}, deformed=True), "The static shape at n = 3"
    )
    bounds = [symtruss.derive("pratt", result=name, proof=False) for name in ("dunkerley", "rayleigh")]
    for title, found in zip(("Dunkerley's lower bound", "Rayleigh's upper bound"), bounds):
        page.add(f"## {title}")
        page.formula(found)
    rows = []
    for n in (2, 3, 5, 10, 20):
        first = symtruss.solve("pratt", result="dunkerley", set={"n": n, **VALUES}).spectrum()[0]
        low, high = (float(found.formula.subs({"n": n, **VALUES})) for found in bounds)
        agreement(low < first < high)
        rows.append([n, low, first, high, f"{100 * (low / first - 1):.1f}%", f"+{100 * (high / first - 1):.2f}%"])
    page.add("## Against the numeric spectrum", "In rad/s, for a = 3 m, h = 4 m, EF = 2·10⁸ N and mu = 1000 kg.")
    page.table(["n", "Dunkerley", "first frequency", "Rayleigh", "error below", "error above"], rows)
    page.figure(
        "dunkerley", symtruss.plot("pratt", "n=2..20", result="dunkerley", set=VALUES), "Dunkerley's bound against n"
    )
    return page


if __name__ == "__main__":
    study().write()
