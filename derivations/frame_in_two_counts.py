"""The lattice frame for any number of panels in the crossbar and in the posts."""

import symtruss
from derivations.page import Page, agreement


def study():
    page, found = Page(__file__, "The lattice frame in n and m"), symtruss.derive("lattice-frame")
    agreement(str(found.degenerate) == "Eq(Mod(m, 2), 1)")
    page.add(
        """Kirsanov and Razananirina stop at m = 2 (see [the study of their paper](lattice_frame.md), also for how
        the geometry was reconstructed). `symtruss derive lattice-frame` finds that odd m is a mechanism, and gives
        this for even m."""
    )
    page.figure(
        "tall-frame", symtruss.draw("lattice-frame", set={"n": 2, "m": 6}, deformed=True), "The frame at n = 2, m = 6"
    )
    page.formula(found)
    page.standing(found)
    page.add("It was also checked against solves:", "\n".join(f"- {line}" for line in found.evidence["summary"]))
    values = {"a": 1, "h": 1, "P": 1, "EF": 1}
    rows = [[n, *(float(found.formula.subs({"n": n, "m": m, **values})) for m in (2, 4, 6, 8))] for n in range(1, 7)]
    agreement(rows[1][3] < 0)
    page.add(
        "With a = h = P = EF = 1 the deflection is as follows. Where it is negative, the middle rises under a "
        "downward load."
    )
    page.table(["n", "m = 2", "m = 4", "m = 6", "m = 8"], rows)
    return page


if __name__ == "__main__":
    study().write()
