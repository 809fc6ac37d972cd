"""The method of the literature: the matrix G of direction cosines in G S + f = 0, its determinant and inverse."""

from dataclasses import dataclass
from math import prod

from symtruss.algebra.exact import Exact
from symtruss.algebra.surd import divide, reciprocal
from symtruss.errors import InputError, LimitError
from symtruss.model.structure import AXES
from symtruss.statics.analysis import Analysis
from symtruss.statics.lengths import length_of

MAX_UNKNOWNS = 400
Matrix = list[list[Exact]]


@dataclass(frozen=True)
class InverseMethod:
    rows: list[str]
    columns: list[str]
    matrix: Matrix
    determinant: Exact | None  # None unless the matrix is square
    inverse: Matrix | None


def inverse_method(analysis: Analysis) -> InverseMethod:
    solved = (None, None) if analysis.redundancy else (determinant(analysis), inverse(analysis))
    return InverseMethod(row_labels(analysis), analysis.equilibrium.column_labels(), matrix(analysis), *solved)


def row_labels(analysis: Analysis) -> list[str]:
    structure = analysis.structure
    nodes = range(len(structure.points))
    rows = [f"{structure.label(node)}.{axis}" for node in nodes for axis in AXES[: structure.dimension]]
    return rows + [f"{structure.label(node)}.rz" for node in analysis.equilibrium.rotation_rows]


def matrix(analysis: Analysis) -> Matrix:
    rows, columns = _scales(analysis)
    entries = analysis.equilibrium.columns
    return [
        [divide(column.get(i, 0), r * c) if i in column else 0 for column, c in zip(entries, columns)]
        for i, r in enumerate(rows)
    ]


def determinant(analysis: Analysis) -> Exact:
    rows, columns = _square_scales(analysis)
    if analysis.mechanisms:
        return 0
    order = {row: column for row, column, *_ in analysis.equations.steps}
    swaps = sum(order[i] > order[j] for j in order for i in range(j))
    return divide((-1) ** swaps * prod(analysis.equations.pivots()), prod(rows) * prod(columns))


def inverse(analysis: Analysis) -> Matrix:
    rows, columns = _square_scales(analysis)
    solutions = [analysis.equations.solve({i: scale}) for i, scale in enumerate(rows)]
    return [[solution.get(j, 0) * scale for solution in solutions] for j, scale in enumerate(columns)]


def _scales(analysis: Analysis) -> tuple[list[Exact], list[Exact]]:
    equilibrium, structure = analysis.equilibrium, analysis.structure
    if len(equilibrium.columns) > MAX_UNKNOWNS:
        raise LimitError(
            f"the full matrix is written out for up to {MAX_UNKNOWNS} unknowns, not {len(equilibrium.columns)}"
        )
    member_types = [equilibrium.member_types[k] for k in equilibrium.type_of]
    columns = [member_type.length * reciprocal(member_type.steps) for member_type in member_types]
    for support, scale in zip(structure.supports, equilibrium.support_scales):
        columns.append(scale * length_of(support.direction or (1,)))
    columns += [equilibrium.moment_unit] * len(equilibrium.moment_columns)
    return [equilibrium.row_scale(row) for row in range(equilibrium.height)], columns


def _square_scales(analysis: Analysis) -> tuple[list[Exact], list[Exact]]:
    rows, columns = _scales(analysis)
    if len(rows) != len(columns):
        raise InputError(f"the matrix has {len(rows)} rows and {len(columns)} columns, so no determinant or inverse")
    return rows, columns
