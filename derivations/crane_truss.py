"""Markina's springs under the chord of a crane secondary truss."""

import math
from pathlib import Path

import sympy

import symtruss
from derivations.page import Page, agreement

RUNWAY = Path(__file__).with_name("crane-runway.toml")
DATA = {"b": 12, "h": 8, "EAw": "2.06e8*0.05", "EI": "2.06e8*0.4"}  # kN and m
# Table 1 as printed: deflection (mm) by the method and numerically, and its error (%); then the spring (kN/mm).
TABLE_1 = {
    "1": (3.273, 3.22, 1.63, 272, 277, -1.86),
    "2": (2.003, 1.98, 1.14, 411, 417, -1.41),
    "3, node 1": (2.683, 2.6, 3.08, 308, 320, -3.85),
    "3, node 2": (4.295, 3.755, 12.57, 197, 230, -17.03),
    "4": (0.765, 0.76, 0.67, 676, 685, -1.31),
}
# Table 2 as printed, in mm: by formulas (4), (5), (6) and (7).
TABLE_2 = {1: (0.700191778, 0.690, 2.693, 2.683), 2: (0.641256143, 1.153, 3.783, 4.295)}


def study():
    page = Page(__file__, "The crane secondary truss")
    page.add(
        """A study of Yuliya D. Markina (Nizhny Novgorod State University of Architecture and Civil Engineering),
        "Verification and refinement of the methodology for calculating the stiffness of
        joints of crane secondary truss in its plane". Numbers in brackets are its equations. "Printed" means as
        in a transcription of the paper, so a fault may be the author's or the transcription's.""",
        "## What cannot be checked",
        """The geometry and sections of the paper's four trusses are not given, so its tables cannot be reproduced
        from first principles. The truss below is ours, and that it resembles the paper's is a guess: b = 12 m, h = 8
        m, E = 2.06·10⁸ kPa, a web of 0.05 m², and a chord of 0.4 m⁴ that does not stretch.""",
    )
    page.figure(
        "crane-moments",
        symtruss.draw("crane-truss", set={"n": 4, "P": 1000, **DATA}, moments=True),
        "Moments in kN m under 1000 kN at node 1",
    )
    own_truss(page)
    any_node(page)
    between_nodes(page)
    printed_tables(page)
    return page


def own_truss(page):
    rows, springs = [], []
    for n in (2, 3, 4, 6):
        found = symtruss.springs("crane-truss", {"n": n, **DATA})
        ratios = found.json()["all_springs_ratios"]
        for i, node in enumerate(list(found.nodes.values())[: n // 2], 1):
            x = {name: float(value) for name, value in node.items()}
            rows.append(
                [
                    n,
                    i,
                    *(1e6 * x[name] for name in ("compliance", "web", "bending", "simplified_bending")),
                    f"{100 * x['simplified_error']:.1f}%",
                ]
            )
            as_printed = 1 / x["web"] + 1 / x["bending"] - x["beam_stiffness"]
            springs.append([n, i, x["spring"] / 1e3, as_printed / 1e3, ratios[i - 1]])
    page.add(
        "## The method on that truss",
        "Compliance in mm per 1000 kN. The simplified bending term (5) is exact for two panels only.",
    )
    page.table(["n", "node", "total (6)", "web", "bending (4)", "simplified (5)", "its error"], rows)
    page.add(
        """**(2), (8) and (9) are misprinted.** They add the reciprocals of the web's and the chord's compliances,
        where the compliances must be added first: C = 1/(web + bending) - k_beam. Even the right springs are exact
        only one at a time. With all in place, the chord deflects by the fraction in the last column."""
    )
    page.table(["n", "node", "C, kN/mm", "by (8) as printed", "on all springs / true"], springs)


def any_node(page):
    compliance, springs = symtruss.derive(RUNWAY, set={"P": 1}), symtruss.springs("crane-truss")
    n, k, b, h, EAw, EI = sympy.symbols("n k b h EAw EI")
    at_seven = {n: 7, k: 3, b: 12, h: 8, EAw: 1, EI: 8}
    solved = symtruss.springs("crane-truss", {x.name: value for x, value in at_seven.items() if x != k}).nodes["B[3]"]
    agreement(math.isclose(compliance.formula.subs(at_seven), solved["compliance"]))
    agreement(math.isclose(springs.spring.subs(at_seven), solved["spring"]))
    page.add(
        "## Any node of any truss",
        f"""The paper works truss by truss. The compliance at node k of n panels is the deflection under a unit force
        there, in [{RUNWAY.name}]({RUNWAY.name}):""",
    )
    page.formula(compliance)
    page.standing(compliance)
    page.add(
        """The first term is the bending of the whole truss, the second its shear, and the third dies away from the
        ends. `symtruss springs crane-truss` gives the spring as C = 1/Δ - K, with the stiffness of the bare chord:"""
    )
    page.equations(K=springs.beam_stiffness)
    (near_end,) = compliance.limit()
    even, odd = symtruss.derive(RUNWAY, set={"P": 1, "k": "n//2"}, proof=False).limit()
    agreement(even.leading == odd.leading)
    page.add(
        """In a long runway the chord's own bending stiffness EI and the lattice's EAw h² act side by side, and the
        spring keeps the lattice's share. These are the leading terms as n grows, at a fixed node k and at midspan:"""
    )
    for place, leading, node in (("k", near_end.leading, k), ("mid", even.leading, n / 2)):
        whole = 1 / leading - springs.beam_stiffness.subs(k, node)
        order = sympy.degree(leading, n)
        spring = sympy.factor(sympy.limit(whole * n**order, n, sympy.oo)) / n**order
        page.equations(**{f"Δ_{place}": leading, f"C_{place}": spring})


def between_nodes(page):
    page.add(
        "## A wheel between two nodes",
        """A wheel stands at the distance x from the left node of panel p. This is the deflection under it at x = b/2;
        `symtruss derive crane-runway.toml --load between --result under` gives it for any x.""",
    )
    page.formula(middle := symtruss.derive(RUNWAY, "between", "under", {"P": 1, "x": "b/2"}, proof=False))
    page.add(
        """It is verified, and not proved. Below, for four panels and in mm per 1000 kN, it is beside the straight line
        between the compliances of the two nodes, which is all that the paper's springs tell of it."""
    )
    nodes = [0, *(x["compliance"] for x in symtruss.springs("crane-truss", {"n": 4, **DATA}).nodes.values())]
    rows = []
    for panel in (1, 2):
        line = symtruss.derive(RUNWAY, "between", "under", {"n": 4, "p": panel, "P": 1, **DATA}, proof=False)
        values = line.table("x", [3, 6, 9])
        general = middle.formula.subs({"n": 4, "p": panel, **{name: sympy.sympify(x) for name, x in DATA.items()}})
        agreement(math.isclose(general, values[6]))
        for x, value in values.items():
            straight = nodes[panel - 1] + (nodes[panel] - nodes[panel - 1]) * x / DATA["b"]
            rows.append([panel, x, 1e6 * float(value), 1e6 * float(straight)])
    page.table(["panel", "x, m", "under the wheel", "between the nodes' values"], rows)


def printed_tables(page):
    rows = []
    for name, (method, numeric, error, spring, numeric_spring, spring_error) in TABLE_1.items():
        rows.append(
            [
                name,
                error,
                100 * (1 - numeric / method),
                spring_error,
                100 * (1 - numeric_spring / spring),
                1000 / method - spring,
                1000 / numeric - numeric_spring,
            ]
        )
    agreement(
        all(abs(row[1] - row[2]) < 0.03 and abs(row[3] - row[4]) < 0.3 and abs(row[5] - row[6]) < 0.5 for row in rows)
    )
    page.add(
        "## What reproduces",
        """Table 1 is consistent. Its errors follow from its values within their rounding. If its load is 1000 kN,
        which is not printed, both columns of each row leave the same stiffness of the bare chord.""",
    )
    page.table(
        [
            "truss",
            "deflection error, printed",
            "computed",
            "spring error, printed",
            "computed",
            "k_beam by the method",
            "k_beam, numerical",
        ],
        rows,
    )
    springs = []
    for node, (_, bending, _, total) in TABLE_2.items():
        _, _, _, printed, _, _ = TABLE_1[f"3, node {node}"]
        beam = rows[1 + node][6]
        springs.append([node, printed, 1000 / total - beam, 1000 / (total - bending) + 1000 / bending - beam])
    page.add(
        """So the tables were computed with the right formula, and only its printed form is wrong. For truss 3, with
        the compliances of Table 2 and k_beam from the numerical column, in kN/mm:"""
    )
    page.table(["node", "Table 1", "corrected formula", "(9) as printed"], springs)
    ratio, least = TABLE_2[2][0] / TABLE_2[2][1], 1 - math.cos(math.pi / 4) / 2
    agreement(ratio < least)
    page.add(
        "## Unexplained",
        f"""At node 2, Table 2 has (4)/(5) = {ratio:.3f}. For four equal panels of one stiffness, no moment diagram
        that vanishes at the ends gives less than 1 - cos(π/4)/2 = {least:.3f}. We do not know the cause.""",
    )


if __name__ == "__main__":
    study().write()
