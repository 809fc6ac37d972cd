"""Kirsanov and Razananirina, "Calculus of a truss frame flexure"."""

import sympy

import symtruss
from derivations.page import Page, agreement

n = sympy.Symbol("n")
SIGN = (-1) ** n
PRINTED_TERMS = [12, 142, 208, 808, 1060, 2734, 3360, 6968, 8220, 14878, 17072, 28152, 31668, 48798, 54080, 79144]
PRINTED = {
    "C1": (
        10 * n**4 + 2 * (6 * SIGN + 25) * n**3 + 2 * (21 * SIGN + 52) * n**2 + (75 * SIGN + 109) * n + 48 * SIGN + 48
    )
    / 12,
    "C2": (2 * n**2 + 12 * (SIGN + 1) * n + 21 * SIGN + 19) / 4,
    "C3": (3 * (3 * SIGN + 5) * n + 17 * SIGN + 27) / 2,
}
RELATIVE = {"m": 2, "a": "L/(2*n+2)", "P": "1/((2*n+3)*L)", "EF": 1}  # makes the deflection EF Δ/(P_sum L)


def study():
    page = Page(__file__, "The lattice frame")
    page.add(
        """A study of Mikhail N. Kirsanov and Randy C. Razananirina (NRU MPEI), "Calculus of a truss frame flexure"
        (in Russian: «Расчет прогиба стержневой рамы»).""",
        """**The geometry is reconstructed.** The paper's text lists which nodes the bars join, but gives no
        coordinates or supports. Those of `lattice-frame` were found by matching the printed results. Only m
        = 2 has printed numbers, so keeping the horizontal support one panel above the foot for other m is our
        choice.""",
    )
    page.figure(
        "lattice-frame", symtruss.draw("lattice-frame", set={"n": 5, "m": 2}, forces=True), "The frame at n = 5, m = 2"
    )
    found = symtruss.derive("lattice-frame", set={"m": 2})
    printed_coefficients(page, found)
    bar_forces(page)
    odd_posts(page)
    relative_deflection(page, found)
    return page


def printed_coefficients(page, found):
    page.add("## The formula for m = 2")
    page.formula(found)
    page.standing(found)
    page.add("It was also checked against solves:", "\n".join(f"- {line}" for line in found.evidence["summary"]))
    gaps = {name: sympy.expand(found.coefficients[name] - printed) for name, printed in PRINTED.items()}
    agreement(
        gaps["C1"] == gaps["C3"] == 0 and sympy.expand(symtruss.guess(PRINTED_TERMS).formula - PRINTED["C1"]) == 0
    )
    page.add(
        "## Against the paper",
        "C1 and C3 are exactly as printed, and the 16 printed terms give C1 on their own. C2 is not:",
    )
    kneeless = symtruss.derive("lattice-frame", set={"m": 2}, stiffness={"knee": "oo"}, proof=False).coefficients["C2"]
    agreement(sympy.expand(kneeless - PRINTED["C2"]) == 0)
    page.equations(printed=kneeless, shortfall=sympy.factor(gaps["C2"]))
    columns = (PRINTED["C2"], kneeless, found.coefficients["C2"])
    page.table(
        ["n", "printed C2", "without the knee bars", "full sum"],
        [[k, *(x.subs(n, k) for x in columns)] for k in range(1, 7)],
    )
    page.add(
        """The printed C2 is exactly the sum without the two knee bars (`--stiffness knee=oo`), which come last in
        the paper's list of bars and add nothing for even n. The likely cause is that they were left out of the sum,
        though a different layout cannot be ruled out."""
    )


def bar_forces(page):
    forces = symtruss.forces("lattice-frame", set={"m": 2}, proof=False)
    page.add(
        "## The force in each bar",
        """For m = 2 and the paper's load on the top chord. The node G[i, j] stands at (i a, j h), and K[s] cuts a
        corner; s = 0 is the left side and s = 1 the right. Tension is positive, and the reactions come last.""",
    )
    page.formula(forces)


def odd_posts(page):
    rows = []
    for m in (1, 3, 5, 7):
        try:
            rows.append([m, f"stable: {symtruss.derive('lattice-frame', set={'m': m}, proof=False).formula}"])
        except symtruss.MechanismError as error:
            rows.append([m, f"a mechanism at every n tried; the rank is short by {error.mechanisms} at n = 1"])
    page.add("## Odd m", "As the paper says, the equations are singular. The velocities below stretch no bar.")
    page.table(["m", "by exact rank"], rows)
    page.figure("mechanism", symtruss.draw("lattice-frame", set={"n": 2, "m": 1}), "The mechanism at m = 1")


def relative_deflection(page, found):
    page.add(
        "## The relative deflection at a fixed span",
        """The paper plots Δ' = EF Δ/(P_sum L) with P_sum = (2n+3) P, a = L/(2n+2) and L = 100 m. It jumps with the
        parity of n. The paper's heights are only in its figures, so those below are ours.""",
    )
    at_span = RELATIVE | {"L": 100}
    page.figure(
        "relative-by-n",
        symtruss.plot("lattice-frame", "n=1..20", set=at_span, curves="h=4,5,7", asymptote=True),
        "Against n",
    )
    found = symtruss.derive("lattice-frame", set={"m": 2}, proof=False)  # its variants need no proofs of their own
    even, odd = found.substitute(RELATIVE).limit()
    page.add("It does not tend to a constant: the posts make it grow slowly, along one asymptote for each parity.")
    page.equations(even=even.curve, odd=odd.curve)
    page.figure(
        "relative-by-h", symtruss.plot("lattice-frame", "h=4..40", set=at_span, curves="n=5,6,11"), "Against the height"
    )
    best = {k: found.substitute(at_span | {"n": k}).optimize("h") for k in (5, 6, 11, 12)}
    page.add("The best height is a root of a polynomial, which `symtruss optimize` gives exactly.")
    page.table(["n", "best h, m", "Δ' there"], [[k, float(each.at), float(each.value)] for k, each in best.items()])


if __name__ == "__main__":
    study().write()
