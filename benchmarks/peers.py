"""The same problems in other systems, set up as their best users would.

Every peer gets force over length as the unknown, which spares it the square roots, and both right sides at
once. Setting up is left out of a peer's time: each function returns the part that is timed.
"""

import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu
from sympy.polys.matrices import DomainMatrix

from symtruss.algebra.symbolic import to_sympy
from symtruss.model.structure import Structure
from symtruss.numeric.model import Reals
from symtruss.statics.lengths import length_of

Timed = Callable[[], Any]


def equations(structure: Structure, convert: Callable[[Any], Any]) -> tuple[dict[int, dict[int, Any]], int]:
    """The rows of [A | -f | -unit force] with P = 1, and the number of unknowns."""
    size, rows = structure.dimension, {}
    columns = [[(m.start, structure.span(m)), (m.end, [-x for x in structure.span(m)])] for m in structure.members]
    columns += [[(support.node, support.direction)] for support in structure.supports]
    columns.append([(node, [-getattr(x, "scale", x) for x in force]) for node, force in structure.load.forces.items()])
    columns.append([(structure.result.nodes[0], [-x for x in structure.result.direction])])
    for j, column in enumerate(columns):
        for node, vector in column:
            for axis, x in enumerate(vector):
                if x:
                    rows.setdefault(node * size + axis, {})[j] = convert(x)
    return rows, len(columns) - 2


def _domain_matrix(structure: Structure, field: Any) -> tuple[DomainMatrix, int]:
    rows, unknowns = equations(structure, lambda x: field.from_sympy(to_sympy(x)))
    return DomainMatrix(rows, (len(rows), unknowns + 2), field), unknowns


def domain_matrix(structures: list[Structure], symbols: str) -> Timed:
    field = sympy.ZZ.frac_field(*sympy.symbols(symbols))
    matrices = [_domain_matrix(structure, field)[0] for structure in structures]
    return lambda: [matrix.rref(method="GJ") for matrix in matrices]


def domain_force_method(structure: Structure) -> Timed:
    """The displacement of a redundant plane truss in a, h and its one irrational length c, with EF = P = 1."""
    a, h, c = sympy.symbols("a h c")
    field = sympy.ZZ.frac_field(a, h, c)
    matrix, unknowns = _domain_matrix(structure, field)
    lengths = [to_sympy(length_of(structure.span(m))).subs(sympy.sqrt(a**2 + h**2), c) for m in structure.members]
    flexibility = DomainMatrix({k: {k: field.from_sympy(x**3)} for k, x in enumerate(lengths)}, (unknowns,) * 2, field)

    def solve() -> Any:
        reduced, pivots = matrix.rref(method="GJ")
        stresses = reduced[:, :unknowns].nullspace_from_rref(pivots)
        placing = DomainMatrix({p: {i: field.one} for i, p in enumerate(pivots)}, (unknowns, len(pivots)), field)
        real, unit = (placing * reduced[:, unknowns + k] for k in (0, 1))
        strains = stresses * flexibility
        amounts = (strains * stresses.transpose()).hstack(strains * real).rref(method="GJ")[0][:, -1]
        return field.to_sympy((unit.transpose() * flexibility * (real - stresses.transpose() * amounts))[0, 0].element)

    return solve


def _dense(structure: Structure) -> tuple[sympy.Matrix, int]:
    rows, unknowns = equations(structure, to_sympy)
    return sympy.Matrix(len(rows), unknowns + 2, lambda i, j: rows[i].get(j, 0)), unknowns


def matrix_inverse(structures: list[Structure]) -> Timed:
    systems = list(map(_dense, structures))
    return lambda: [matrix[:, :unknowns].inv() * matrix[:, unknowns:] for matrix, unknowns in systems]


def maxima(structures: list[Structure], folder: Path) -> Timed:
    """One process for all the systems. P and Q multiply the two loads, so that one linsolve serves both."""
    lines = ["display2d: false$"]
    for structure in structures:
        rows, unknowns = equations(structure, lambda x: f"({to_sympy(x)})")
        names = [*(f"x{j}" for j in range(unknowns)), "(-P)", "(-Q)"]
        system = ", ".join(" + ".join(f"{x}*{names[j]}" for j, x in row.items()) for row in rows.values())
        lines.append(f'print("solved", length(linsolve([{system}], [{", ".join(names[:unknowns])}])))$')
    (script := folder / "frames.mac").write_text("\n".join(lines))

    def solve() -> None:
        done = subprocess.run(
            ["maxima", "--very-quiet", f'--batch-string=batchload("{script}")$'],
            capture_output=True,
            text=True,
            check=True,
        )
        if f"solved {unknowns}" not in done.stdout:
            raise RuntimeError(done.stdout[-500:])

    return solve


def scipy_splu(structure: Structure) -> Timed:
    rows, unknowns = equations(structure, Reals({"a": 3, "h": 4}))
    i, j, values = zip(*((i, j, x) for i, row in rows.items() for j, x in row.items()))
    full = csc_array((values, (i, j)))
    matrix, right = csc_array(full[:, :unknowns]), np.asarray(full[:, unknowns:].todense())
    return lambda: splu(matrix).solve(right)
