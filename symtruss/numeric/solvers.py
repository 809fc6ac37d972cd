"""Two ways to solve K u = f: dense in doubles, and sparse in long numbers where doubles will not do."""

from collections.abc import Callable
from heapq import heappop, heappush

import numpy as np

from symtruss.model.structure import Structure
from symtruss.numeric.members import Real, inner
from symtruss.numeric.model import Element, Model

SMALL, MAX_DENSE = 1200, 5000  # freedoms
SLENDER = 12  # nodes abreast
MAX_CONDITION = 1e10

Field = dict[int, Real]
# From loads, and whether the imposed deformations act: the displacements, and the force in each rigid spring by the
# id of its element.
Solver = Callable[[Field, bool], tuple[list[Real], dict[int, Real]]]


def suits_doubles(structure: Structure) -> bool:
    """A long and slender structure is ill-conditioned, and its sparse solve takes little time and memory."""
    if (size := len(structure.points) * structure.dimension) <= SMALL or size > MAX_DENSE:
        return size <= SMALL
    neighbours, seen, front = structure.neighbours(), {0}, {0}
    while front and len(front) <= SLENDER:
        seen |= (front := {other for node in front for other in neighbours[node]} - seen)
    return bool(front)


def double_solver(model: Model) -> Solver | None:
    """Rigid springs border the matrix as constraints. None if doubles will not do."""
    rigid = [element for element in model.elements if element.factor is None]
    size = model.size + len(rigid)
    if size > MAX_DENSE or not all(element.shape for element in rigid):
        return None
    matrix = np.zeros((size, size))
    for element in model.elements:
        if element.factor is not None:
            matrix[np.ix_(element.freedoms, element.freedoms)] += element.factor * np.array(element.matrix)
    scale = np.abs(matrix).max() or 1.0
    for row, element in enumerate(rigid, model.size):
        matrix[row, element.freedoms] = matrix[element.freedoms, row] = scale * np.array(element.shape)
    try:
        inverse = np.linalg.inv(matrix)
    except np.linalg.LinAlgError:
        return None
    if not np.linalg.norm(matrix, 1) * np.linalg.norm(inverse, 1) < MAX_CONDITION:
        return None

    def solve(load: Field, is_strained: bool) -> tuple[list[Real], dict[int, Real]]:
        if is_strained:
            load = _with_imposed(model, load)
            load |= {row: scale * inner(e.shape, e.free) for row, e in enumerate(rigid, model.size) if e.free}
        solution = (inverse[:, list(load)] @ np.array(list(load.values()), dtype=float)).tolist()
        return solution[: model.size], {id(e): scale * x for e, x in zip(rigid, solution[model.size :])}

    return solve


def sparse_solver(model: Model, margin: int) -> Solver | None:
    """LDL' in the model's own numbers, with rigid parts 10^margin times stiffer than the rest. None for a mechanism."""
    stiffest = max((abs(e.factor) for e in model.elements if e.factor is not None), default=model.real(1))
    for element in model.elements:
        if element.factor is None:
            element.factor = stiffest * 10**margin
    rows = _assembled(model.elements, model.size)
    negligible = stiffest / 10**margin
    steps = []
    waiting = sorted((len(row), k) for k, row in enumerate(rows))  # a heap, the shortest row first
    while waiting:
        entries, k = heappop(waiting)
        if len(row := rows[k]) > entries:
            heappush(waiting, (len(row), k))
            continue
        pivot = row.pop(k, 0)
        if pivot < negligible:
            return None
        for i, entry in row.items():
            target, factor = rows[i], entry / pivot
            del target[k]
            for j, other in row.items():
                target[j] = target.get(j, 0) - factor * other
        steps.append((k, pivot, row))

    def solve(load: Field, is_strained: bool) -> tuple[list[Real], dict[int, Real]]:
        load = _with_imposed(model, load) if is_strained else load
        values = [load.get(k, 0) for k in range(model.size)]
        for k, pivot, row in steps:
            values[k] /= pivot
            for i, entry in row.items():
                values[i] -= entry * values[k]
        for k, pivot, row in reversed(steps):
            values[k] -= sum(entry * values[i] for i, entry in row.items()) / pivot
        return values, {}

    return solve


def _with_imposed(model: Model, load: Field) -> Field:
    load = dict(load)
    for element in (element for element in model.elements if element.free):
        for freedom, force in zip(element.freedoms, element.forces(element.free)):
            load[freedom] = load.get(freedom, 0) + force
    return load


def _assembled(elements: list[Element], size: int) -> list[Field]:
    rows: list[Field] = [{} for _ in range(size)]
    for element in elements:
        for i, line in zip(element.freedoms, element.matrix):
            for j, entry in zip(element.freedoms, line):
                if entry:
                    rows[i][j] = rows[i].get(j, 0) + element.factor * entry
    return rows
