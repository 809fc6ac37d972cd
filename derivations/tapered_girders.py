"""Jovanović's tapered box and I girders."""

import mpmath

import symtruss
from derivations.page import Page, agreement
from symtruss.design.girders.sections import Walls
from symtruss.output.pictures.chart import taper_chart
from symtruss.output.pictures.picture import Picture
from symtruss.readers.family_file import parse_family

FIRST = {"width": (0.5, 1.5), "height": (0.5, 1), "wall": 0.006, "length": 4, "force": 200000}
SECOND = {"width": (0.1, 0.25), "height": (0.2, 0.5), "wall": 0.005, "length": 0.5, "force": 1, "unit_weight": 0}
THIRD = {
    "width": (0.3, 0.3),
    "height": (0.3, 0.8),
    "wall": 0.01,
    "web": 0.008,
    "section": "I",
    "length": 2,
    "force": 1,
    "unit_weight": 0,
}
JIB = {"width": (0.894, 1.72), "height": (0.612, 1.42), "wall": 0.01}
# Length, force, and the printed parts and total in metres.
DEFLECTIONS = {
    4: (5, 500000, [0.00008, 0.008186, 0.000022, 0.001632, 0.00992]),
    5: (26.4, 100000, [0.062025, 0.240985, 0.000618, 0.00172, 0.305348]),
}
# B1, B2, H1, H2, wall, and the printed equivalent height and width.
TABLE_1 = {
    6: (0.5, 1.5, 0.5, 1, 0.006, 0.9245, 0.9185),
    7: (0.65, 1.4, 0.45, 0.9, 0.006, 0.8015, 1.0240),
    8: (0.4, 0.4, 0.4, 0.8, 0.008, 0.6053, 0.5972),
    9: (2, 3, 1.2, 1.8, 0.016, 1.6780, 2.5250),
    10: (1, 2, 0.6, 1.2, 0.012, 1.0640, 1.5070),
    11: (0.5, 0.5, 1, 1.5, 0.01, 1.2170, 0.7885),
}
CRANE = """
counts = { prop = 0 }
stiffness = "E*0.02"
nodes = [{ id = "foot", at = [0, 0] }, { id = "knee", at = [0, 3] }, { id = "tip", at = [4, 3] }]
bars = [
  { group = "column", ends = ["foot", "knee"], bending = "E*0.005" },
  { group = "jib", ends = ["tip", "knee"], distance = "s", bending = "E*I", end_stiffness = ["oo", 2e9] },
  { group = "prop", ends = ["foot", "tip"], stiffness = "E*0.002", if = "prop" },
]
supports = [{ node = "foot", fix = ["x", "y", "rz"] }]
loads = { hook = [{ node = "tip", force = [0, -200000] }] }
results = { sag = { displacement = "tip", along = [0, -1] } }

[define]
E = 2.06e11
B = "0.5 + s/4"
H = "0.5 + s/8"
I = "(B*H^3 - (B - 0.012)*(H - 0.012)^3)/12"
"""


def study():
    page = Page(__file__, "Tapered girders")
    page.add(
        """A study of Miomir Jovanović, "The approximative models of the box girder in structural analysis", Facta
        Universitatis, Series Mechanical Engineering, vol. 1, no. 5 (1998), pp. 595-608. Computed values
        use the paper's thin-wall properties (`--model paper`) unless marked exact. The paper prints the unit weight,
        78000 N/m³. E = 2.06·10¹¹ Pa is solved back from its results, and G = 8.08·10¹⁰ Pa is a guess that fits
        example 4.""",
        """Many printed equations have slips (the slopes R and T change places, and factors are missing in (1), (4),
        (10-c), (21), (25), (27) and (28)). symtruss uses none of them: it integrates the section properties
        directly.""",
    )
    one_condition(page)
    deflections(page)
    two_conditions(page)
    in_a_frame(page)
    return page


def one_condition(page):
    girder, rows = symtruss.taper(**FIRST, model="paper"), []
    for ratio, printed in ((0.5, (1.536, 1.024)), (3, (0.388, 1.552))):
        section = girder.for_ratio(ratio)
        rows.append([ratio, printed[0], section.k_width, printed[1], section.k_height])
    agreement(all(abs(row[1] - row[2]) < 5e-4 and abs(row[3] - row[4]) < 5e-4 for row in rows))
    page.add("## The equivalent section for a given ratio", "Example 1 reproduces to all printed digits.")
    page.table(["H/B", "k_B printed", "computed", "k_H printed", "computed"], rows)
    page.add("Examples 2 and 3 have their results in figures only, and are not compared. These are their curves.")
    for number, data in ((2, SECOND), (3, THIRD)):
        sweep = symtruss.taper(**data, model="paper").sweep("ratio", [k / 10 for k in range(5, 31)])
        page.figure(f"taper-example-{number}", Picture(taper_chart(sweep)), f"Example {number}")


def deflections(page):
    rows = []
    for number, (length, force, printed) in DEFLECTIONS.items():
        thin, exact = (symtruss.taper(**JIB, length=length, force=force, model=model) for model in ("paper", "exact"))
        for name, value in zip([*thin.parts, "total"], printed):
            ours, true = (each.parts.get(name, each.deflection) for each in (thin, exact))
            last_digit = 5e-6 if value == 0.00172 else 5e-7
            rows.append(
                [
                    number,
                    name.replace("_", ", "),
                    f"{value:.6f}",
                    f"{ours:.7f}",
                    f"{true:.7f}",
                    "agrees" if abs(ours - value) <= last_digit else "unexplained",
                ]
            )
    page.add(
        "## Deflections",
        "In metres. Example 4 reproduces to all printed digits; three values of example 5 differ slightly.",
    )
    page.table(["example", "part", "printed", "computed", "exact section", ""], rows)
    jib = symtruss.taper(**JIB, length=26.4, force=100000, model="paper")
    page.add(
        f"""In example 5 the mean section overstates the bending deflection by {jib.mean_section_error_percent:.1f}%
        (printed: about 60), and self-weight gives {jib.self_weight_percent:.1f}% of the total (printed: 20.5). The
        load behind the paper's figure 5 is not given, so its ranges cannot be checked; the curves below keep the
        force of example 5."""
    )
    page.figure(
        "taper-length", Picture(taper_chart(jib.sweep("length", range(2, 31)))), "Shares and errors against the length"
    )
    thin, exact = (Walls("box", 1, 2, model) for model in (True, False))
    errors = [100 * (1 - thin.inertia(25 * k, 25) / exact.inertia(25 * k, 25)) for k in (0.5, 1, 2, 3)]
    agreement(min(errors) > 0.4)
    listed = ", ".join(f"{x:.2f}" for x in errors)
    page.add(
        f"""The paper holds its thin-wall inertia good to 0.4% for walls up to H/25. At that limit it errs by
        {listed}% for B/H = 0.5, 1, 2, 3."""
    )


def with_both_faults(b1, b2, h1, h2, wall, vertical):
    """The slopes not exchanged along with the sizes, and the last term of the lateral inertia left out."""
    inertia = Walls("box", wall, 2 * wall, True).inertia
    lateral = 1 / (3 * mpmath.quad(lambda z: z * z / inertia(h1 + (b2 - b1) * z, b1 + (h2 - h1) * z), [0, 1]))
    conditions = [
        lambda h, b: inertia(b, h) / vertical - 1,
        lambda h, b: (inertia(h, b) + (b * wall) ** 2) / lateral - 1,
    ]
    return [float(x) for x in mpmath.findroot(conditions, ((h1 + h2) / 2, (b1 + b2) / 2))]


def two_conditions(page):
    rows = []
    for number, (b1, b2, h1, h2, wall, *printed) in TABLE_1.items():
        girder = symtruss.taper(width=(b1, b2), height=(h1, h2), wall=wall, length=1, force=1, model="paper")
        required, inertia = girder.json()["inertia"], Walls("box", wall, 2 * wall, True).inertia
        faulty = with_both_faults(b1, b2, h1, h2, wall, required["vertical"])
        agreement(all(abs(x / y - 1) < 0.004 for x, y in zip(faulty, printed)))
        pairs = [printed, (girder.equivalent.height, girder.equivalent.width), faulty]
        rows.append(
            [
                number,
                *("{:.4f} / {:.4f}".format(*pair) for pair in pairs),
                f"{inertia(*printed) / required['lateral']:.2f}",
            ]
        )
    page.add(
        "## Equal deflection in both planes",
        """**All six rows of the paper's Table 1 are wrong:** their lateral inertia is far from the required one. Two
        faults explain them within 0.4%: the slopes are not exchanged when width and height are, and the lateral
        inertia of the equivalent section lacks its term -B²t². The remainder is unexplained.""",
    )
    page.table(["example", "printed H / B", "computed", "with both faults", "printed lateral inertia / required"], rows)


def in_a_frame(page):
    family = parse_family(CRANE, "crane.toml")
    alone = symtruss.taper(**FIRST, unit_weight=0).parts["bending_force"]
    free, tied = (symtruss.solve(family, set={"prop": prop}) for prop in (0, 1))
    agreement(abs(float(free.parts["jib:bending"]) / alone - 1) < 1e-12)
    page.add(
        "## The girder as a member of a frame",
        """The exact box section of example 1 is here the jib of a crane, on a column and with a soft joint. `taper` and
        the member integrate it in the same way.""",
        f"```toml\n{CRANE.strip()}\n```",
    )
    rows = [[name, *(1000 * float(each.parts.get(name, 0)) for each in (free, tied))] for name in tied.parts]
    rows.append(["total", *(1000 * float(each.value) for each in (free, tied))])
    page.table(["tip deflection in mm", "without the prop", "with it"], rows)
    page.add(f"Without the prop, the jib bends by the {1000 * alone:.4g} mm that `taper` gives for it alone.")


if __name__ == "__main__":
    study().write()
