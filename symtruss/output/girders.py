"""What is said about tapered girders, elastic supports and equivalent beams."""

from dataclasses import asdict, replace
from typing import Any

import sympy

from symtruss.algebra.ring import Exact
from symtruss.algebra.symbolic import to_sympy
from symtruss.girders.equivalent_beam import AngleRow, BestAngle, Girder
from symtruss.girders.springs import ChordOnSprings
from symtruss.girders.tapered import PARTS, SYMBOLS, EquivalentSection, TaperedGirder
from symtruss.output.derivation import definitions, evidence_json, evidence_lines, parameters, valid_lines, validity
from symtruss.output.plain import columns
from symtruss.output.sheet import Definition, Sheet
from symtruss.output.text import readable, syntax
from symtruss.output.values import JSON_FORMAT, ROUNDED, Writer, choices_json, heading, machine_text
from symtruss.sequences.notation import condition

TAPER_ASSUMPTIONS = [
    "Units are SI: m, N, Pa and N/m³ (any consistent units work if all constants are given).",
    "Section 1 is the free end, where the force acts; section 2 is clamped. Sizes are outside sizes.",
    "Shear counts in the webs alone: shear flow in the flanges and the shear carried by inclined flanges are left out.",
]
ONE_AT_A_TIME = (
    "Each spring is exact only on its own. With all of them in place the chord is too stiff, "
    "because the lattice couples the nodes; use the stiffness matrix for that."
)
_NODE_LABELS = {
    "compliance": "compliance",
    "bending": "  from bending of the chord",
    "web": "  from the web",
    "chord_axial": "  from stretching of the chord",
    "simplified_bending": "simplified bending term",
    "simplified_error": "  its relative error",
    "beam_stiffness": "stiffness of the bare chord",
    "spring": "spring = 1/compliance - bare chord",
}


def _taper_heading(girder: TaperedGirder) -> list[str]:
    walls, (b1, b2), (h1, h2) = girder.walls, map(float, girder.width), map(float, girder.height)
    thickness = (
        f"wall {float(walls.flange):g} m"
        if walls.shape == "box"
        else f"flanges {float(walls.flange):g} m, web {float(walls.web):g} m"
    )
    return [
        f"Tapered {walls.shape} cantilever, {'thin-wall (paper)' if walls.thin else 'exact'} section properties",
        f"width {b1:g} → {b2:g} m, height {h1:g} → {h2:g} m, {thickness}",
    ]


def taper_text(girder: TaperedGirder, ratio: float) -> str:
    def section(found: EquivalentSection | None) -> str:
        if found is None:
            return "none with these walls"
        return (
            f"B = {found.width:.6g} m, H = {found.height:.6g} m  (k_B = {found.k_width:.6g}, k_H = "
            f"{found.k_height:.6g})"
        )

    data = (float(x) for x in (girder.length, girder.force, girder.modulus, girder.shear_modulus, girder.unit_weight))
    parts = [
        [name.replace("_weight", " from self-weight").replace("_force", " from the force"), f"{x:.10g} m"]
        for name, x in girder.parts.items()
    ]
    equivalents = [
        [f"same bending deflection, H/B = {ratio:.6g}", section(girder.section_for_ratio(ratio))],
        ["same in both planes (tip force, bending)", section(girder.section_for_both_planes)],
    ]
    lines = [
        *_taper_heading(girder),
        "L = {:g} m, F = {:g} N, E = {:g} Pa, G = {:g} Pa, unit weight {:g} N/m³".format(*data),
        "",
    ]
    lines += ["Tip deflection", *columns([*parts, ["total", f"{girder.deflection:.10g} m"]])]
    lines += [f"  Self-weight gives {girder.share('weight'):.4g}% of it, and shear {girder.share('shear'):.4g}%.", ""]
    lines += ["Equivalent uniform section", *columns(equivalents)]
    lines += [
        "  The mean section, B = {:.6g} m and H = {:.6g} m, errs by {:+.4g}% in bending deflection.".format(
            *girder.mean, girder.mean_section_error
        )
    ]
    return "\n".join(
        [
            *lines,
            "",
            *TAPER_ASSUMPTIONS,
            "The closed forms of the integrals agree with numeric quadrature within 1e-15.",
        ]
    )


def taper_sheet(girder: TaperedGirder) -> Sheet:
    names = sympy.symbols("J1:5")
    where = [Definition(name, value) for name, value in girder.integrals[0].where.items()]
    where += [Definition(name.name, integral.formula) for name, integral in zip(names, girder.integrals)]
    total = Definition("deflection", sympy.Add(*girder.part_formulas(names, *SYMBOLS).values()), "f")
    meaning = [
        "J1 to J4 give bending from self-weight and from the force, then shear from self-weight and from the force."
    ]
    digits = max(integral.working_digits for integral in girder.integrals)
    meaning += [f"The closed forms cancel; evaluate them with {digits} digits."]
    sections = {"Meaning": meaning, "Assumptions": TAPER_ASSUMPTIONS}
    return Sheet(
        _taper_heading(girder), [total], where, sections, tuple(x.name for x in SYMBOLS), working_digits=digits
    )


def taper_json(girder: TaperedGirder, ratio: float) -> dict[str, Any]:
    length, both, one = float(girder.length), girder.section_for_both_planes, girder.section_for_ratio(ratio)
    constants = {
        name: float(getattr(girder, name)) for name in ("length", "force", "modulus", "shear_modulus", "unit_weight")
    }
    return {
        "format": JSON_FORMAT,
        "units": "m, N, Pa",
        "section": girder.walls.shape,
        "model": "paper" if girder.walls.thin else "exact",
        **constants,
        "deflection": girder.deflection,
        "parts": {name: girder.parts[name] for name in PARTS},
        "self_weight_percent": girder.share("weight"),
        "shear_percent": girder.share("shear"),
        "integrals": {f"I{k}": float(each.value) * length ** (5 - k) for k, each in enumerate(girder.integrals, 1)},
        "inertia": dict(zip(("vertical", "lateral"), girder.inertias)),
        "equivalent": both and asdict(both),
        "for_ratio": one and {"ratio": ratio, **asdict(one)},
        "mean_section_error_percent": girder.mean_section_error,
    }


def springs_text(found: ChordOnSprings, with_matrix: bool) -> str:
    matrices = (
        {"Stiffness matrix at these nodes": found.stiffness, "The lattice's share of it": found.lattice_stiffness}
        if with_matrix
        else {}
    )
    values = [getattr(node, name) for node in found.nodes for name in _NODE_LABELS]
    write = Writer(found.problem, values, found.analysis.is_rounded)
    lines = [
        *heading(found.problem, with_result=False),
        f"The chord '{found.group}', under a unit force across it at each node in turn",
    ]
    for k, node in enumerate(found.nodes):
        rows = [[label, write(getattr(node, name))] for name, label in _NODE_LABELS.items()]
        if found.together:
            ratios, fitted = found.together
            rows.append(["on all springs / true deflection", f"{ratios[k]:.6g}"])
            rows += [["spring fitted to act with the others", f"{fitted[k]:.6g}"]] if fitted else []
        lines += ["", node.node, *columns(rows)]
    names = [node.node for node in found.nodes]
    for title, matrix in matrices.items():
        lines += [
            "",
            f"{title} (symmetric)",
            *columns([[names[i], names[j], write(row[j])] for i, row in enumerate(matrix) for j in range(i, len(row))]),
        ]
    lines += ["", *(f"where {line}" for line in write.where()), ONE_AT_A_TIME]
    return "\n".join(lines + ([ROUNDED] if found.analysis.is_rounded else []))


def springs_json(found: ChordOnSprings, with_matrix: bool) -> dict[str, Any]:
    def text(value: Exact) -> Any:
        return machine_text(value, found.analysis.is_rounded)

    ratios, fitted = found.together or (None, None)
    matrices = {
        name: [list(map(text, row)) for row in getattr(found, name)]
        for name in ("flexibility", "stiffness", "lattice_stiffness")
        if with_matrix
    }
    return (
        choices_json(found.problem)
        | matrices
        | {
            "chord": found.group,
            "exact": not found.analysis.is_rounded,
            "nodes": [
                {"node": node.node} | {name: text(getattr(node, name)) for name in _NODE_LABELS} for node in found.nodes
            ],
            "all_springs_ratios": ratios,
            "fitted_springs": fitted,
            "note": ONE_AT_A_TIME,
        }
    )


def beam_quantities(girder: Girder, modulus: Exact, psi: Exact | None) -> dict[str, sympy.Expr]:
    """Written out in full. A `psi` from the user takes the place of the derived one."""
    factor = 1 / girder.inverse_psi.written_out(girder.inverse_psi.short()) if psi is None else to_sympy(psi)
    inertia = girder.quantity("rigidity") / to_sympy(modulus)
    stiffness = factor / girder.quantity("beam_flexibility")
    return {
        "psi": factor,
        "span": girder.quantity("span"),
        "inertia": inertia,
        "effective_inertia": factor * inertia,
        "stiffness": stiffness,
    }


def beam_sheet(girder: Girder, modulus: Exact, psi: Exact | None) -> Sheet:
    verified, quantities = girder.verified, beam_quantities(girder, modulus, 1)
    taken = {*girder.problem.scope.symbols, *girder.problem.scope.counts}
    factor = sympy.Symbol("psi" + "0" * ("psi" in taken))
    where = definitions(verified, girder.inverse_psi) if psi is None else []
    where.append(Definition(factor.name, 1 / girder.inverse_psi.short() if psi is None else to_sympy(psi)))
    labels = {"inertia": "I_chords", "effective_inertia": "I_eff", "stiffness": "stiffness"}
    results = [
        Definition(name, quantities[name] * (1 if name == "inertia" else factor), label)
        for name, label in labels.items()
    ]
    origin = (
        "psi is the deflection of a beam with the chords' inertia over that of the truss"
        if psi is None
        else "psi is the factor that you gave"
    )
    meaning = [
        f"{'A cantilever' if girder.first.is_cantilever else 'Simply supported'}, of span "
        f"{readable(quantities['span'])}, under one force at the result's node.",
        f"{origin}. The stiffness is that force over its deflection.",
    ]
    sections = {"Meaning": meaning} | (
        {"Valid": valid_lines(verified), "Verified at these counts": evidence_lines(verified)} if psi is None else {}
    )
    used = [each.value for each in results + where]
    names = parameters(girder.problem, used)
    extra = sorted({x.name for x in to_sympy(modulus).free_symbols} - set(names))
    return Sheet(
        heading(replace(girder.problem, load=None)), results, where, sections, (*names, *extra), validity(verified)
    )


def beam_json(girder: Girder, modulus: Exact, psi: Exact | None) -> dict[str, Any]:
    return (
        choices_json(girder.problem)
        | {name: syntax(x) for name, x in beam_quantities(girder, modulus, psi).items()}
        | {
            "support": "cantilever" if girder.first.is_cantilever else "simple",
            "valid": syntax(validity(girder.verified)),
            "degenerate": syntax(condition(girder.verified.mechanisms, girder.problem.free)),
            "evidence": evidence_json(girder.verified),
        }
    )


def angles_text(rows: list[AngleRow], best: list[BestAngle]) -> str:
    def degrees(angle: float | None) -> str:
        return "none" if angle is None else f"{angle:.1f}°"

    table = [
        [str(r.count), degrees(r.angle), "mechanism" if r.deflection is None else readable(r.deflection.evalf(6))]
        for r in rows
    ]
    lines = [
        "Deflection under a unit force against the angle of the diagonals",
        *columns([["count", "angle", "deflection"], *table]),
    ]
    for each in best:
        which = "" if each.condition is sympy.true else f" for {readable(each.condition)}"
        lines.append(f"  Best angle{which}: {degrees(each.total)}; for the web's share alone: {degrees(each.web)}")
    return "\n".join(lines)


def angles_json(rows: list[AngleRow], best: list[BestAngle]) -> dict[str, Any]:
    return {
        "angles": [
            {"count": r.count, "angle": r.angle, "deflection": None if r.deflection is None else syntax(r.deflection)}
            for r in rows
        ],
        "best_angles": [{"condition": syntax(each.condition), "total": each.total, "web": each.web} for each in best],
    }
