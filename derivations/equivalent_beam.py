"""The factor psi of Gašić, Savković, Marković and Zdravković."""

import math

import symtruss
from derivations.page import Page, agreement
from symtruss.output.pictures.chart import Chart, Curve
from symtruss.output.pictures.picture import Picture

AREAS = {"top": "At", "bottom": "Ab", "diagonal": "Ad", "post": "Av"}
# Table 1 as printed: stiffness, deflection of the beam and by finite elements, and psi.
TABLE_1 = [
    (0.70, 1.43, 1.468, 0.97), (1.01, 1.0, 1.029, 0.97), (1.97, 0.64, 0.668, 0.96), (1.73, 0.58, 0.6, 0.96),
    (2.53, 0.4, 0.422, 0.95), (3.47, 0.29, 0.301, 0.95), (3.95, 0.25, 0.278, 0.89), (4.8, 0.22, 0.231, 0.95),
    (5.43, 0.18, 0.198, 0.90),
]  # fmt: skip
BEAM = [44.5, 55.8, 67.0, 78.3]  # mm, for spans of 20, 25, 30 and 35 m
# Tables 2 to 4: psi, the corrected deflections and those by finite elements.
TABLES = {
    2: (1.2, [37.1, 46.5, 55.9, 65.2], [36, 46.1, 56, 66.6]),
    3: (1.03, [43.2, 54.1, 65.1, 76.0], [42.5, 54.5, 66.3, 78.8]),
    4: (1.3, [34.2, 42.9, 51.6, 60.2], [33, 42.5, 51.9, 62.2]),
}


def study():
    page = Page(__file__, "A truss as an equivalent beam")
    page.add(
        """A study of M. Gašić, M. Savković, G. Marković and N. Zdravković,
        "The approximation of the equation for bending
        stiffness of truss construction". psi is the deflection of a beam with the inertia of the chords over that of
        the truss. Its equation (4) is taken to be the parallel-axis sum over the
        chords; the paper's own form of it is not confirmed.""",
        "## psi in closed form",
        "At, Ab, Ad and Av are the areas of the top chord, the bottom chord, the diagonals and the posts. `warren` "
        "covers even and odd n.",
    )
    beams = {}
    for name in ("warren", "pratt", "warren-cantilever", "cantilever"):
        beams[name] = symtruss.equivalent_beam(
            name, areas={group: AREAS[group] for group in symtruss.load(name).groups}
        )
        page.add(f"### {symtruss.load(name).title}")
        page.formula(beams[name])
    printed_tables(page, beams["pratt"])
    angles(page)
    return page


def printed_tables(page, pratt):
    page.add(
        "## The paper's tables",
        "Table 1. Its column psi is close to beam over truss. The text's range of 1.03 to 1.1 is the reciprocal.",
    )
    rows = [[c, psi, beam / truss, truss / beam, c * beam] for c, beam, truss, psi in TABLE_1]
    agreement(all(abs(row[1] - row[2]) < 0.014 for row in rows))
    page.table(["stiffness", "psi printed", "beam / truss", "truss / beam", "stiffness × deflection"], rows)
    page.add(
        "The last column should be the load, 1 kN. In the third row 1.97 is probably 1.57; the eighth row and the "
        "rounding of psi are unexplained."
    )
    rows = []
    for number, (psi, printed, truss) in TABLES.items():
        ours = [x / psi for x in BEAM]
        agreement(all(abs(x - y) < 0.1 for x, y in zip(ours, printed)))
        rows.append(
            [
                number,
                psi,
                *(
                    ", ".join(f"{x:.{digits}f}" for x in xs)
                    for xs, digits in ((printed, 1), (ours, 2), ([b / t for b, t in zip(BEAM, truss)], 2))
                ),
            ]
        )
    page.add("Tables 2 to 4 follow from their own psi. Table 3 uses 1.03, so the 1.3 in its text is a misprint.")
    page.table(["table", "psi", "corrected deflection, printed", "computed", "beam / truss"], rows)
    scan = [
        {"n": n, "h": math.tan(math.radians(angle)), "At": top}
        for n in range(2, 21)
        for angle in (30, 45, 60)
        for top in (1, 2, 3)
    ]
    largest = max(float(pratt.psi.subs({"a": 1, "Ab": 1, "Ad": 1, "Av": 1, **each})) for each in scan)
    page.add(
        f"""**The factors 1.2 and 1.3 are unexplained.** Over Pratt girders of 4 to 40 panels, diagonals at 30, 45
        and 60 degrees, a web as heavy as the bottom chord and a top chord up to three times that, the largest psi is
        {largest:.3f}. The paper's models may have had further longitudinal stiffness. Those factors would understate
        the deflection of such girders, so they are not defaults."""
    )


def angles(page):
    curves, rows = [], []
    for style, name in enumerate(("warren", "pratt")):
        beam = symtruss.equivalent_beam(name, set={"h": 2, "EF": 1})
        table, (best,) = beam.angles(24), beam.best_angles(24)
        curves.append(
            Curve(name, [row.angle for row in table], [float(row.deflection) for row in table], style, marked=True)
        )
        rows.append([name, f"{best.total:.1f}°", f"{best.web:.1f}°"])
    page.add(
        "## The angle of the diagonals",
        """The paper's fits (6) and (7) fall steadily with the angle. They cannot be checked, since their constants
        and units are not given. The exact deflection has a minimum; here the span is 24 m, the height 2 m, and all
        areas are equal.""",
    )
    page.figure(
        "angles",
        Picture(Chart(["Span 24, height 2"], "angle, degrees", "EF × deflection / force", curves)),
        "Deflection against the angle",
    )
    page.table(["girder", "best angle", "for the web's share alone"], rows)


if __name__ == "__main__":
    study().write()
