"""Finds the natural frequencies and modes of masses at nodes.

The stiffness matrix of a long girder is so ill-conditioned that doubles would blur one end of its spectrum. So it is
never formed. With K = C'C, where C has a row for each way in which an element deforms, the QR factors of C give
K = T'T at the square root of that condition. If G reads the movements of the masses, times the roots of their sizes,
the singular values of G/T are the 1/ω.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from statistics import median

import numpy as np
from numpy.typing import NDArray

from symtruss.algebra.exact import Exact
from symtruss.errors import InputError, LimitError
from symtruss.model.places import Places
from symtruss.model.results import Frequency
from symtruss.model.structure import Loading, Structure
from symtruss.numeric.model import Element, Model, Reals

MOST_MOVEMENTS, MOST_FREEDOMS = 1000, 6000
NEGLIGIBLE = 1e-10  # of a singular value of pure geometry, whose rows have the length 1
WORST_CONDITION = 1e10  # which leaves six digits

Matrix = NDArray[np.float64]


def require_small(structure: Structure, result: Frequency, subject: str) -> None:
    """Raises LimitError if the dense matrices of a full spectrum would be too large."""
    if (movements := len(result.masses) * len(result.along)) > MOST_MOVEMENTS:
        raise LimitError(
            f"{subject} has {movements:,} masses, counted once for each direction, which is past the limit of "
            f"{MOST_MOVEMENTS:,} for a spectrum; the bounds on the first frequency have no such limit"
        )
    if (freedoms := freedoms_of(structure)) > MOST_FREEDOMS:
        raise LimitError(
            f"{subject} has {freedoms:,} degrees of freedom, past the limit of {MOST_FREEDOMS:,} for a spectrum"
        )


def freedoms_of(structure: Structure) -> int:
    """Counts the displacements of the nodes, and the rotations of the rigid joints."""
    return len(structure.points) * structure.dimension + len(structure.rigid_joints())


class Modes:
    """These are the free vibrations of a structure that is known to stand.

    A *movement* is one mass along one direction. They are numbered direction by direction.
    """

    def __init__(self, structure: Structure, result: Frequency, values: Mapping[str, Exact]) -> None:
        real = Reals(values)
        model = Model(replace(structure, load=Loading(), places=Places()), real)
        self.movements = [(node, direction) for direction in result.along for node in result.sizes]
        self.masses = np.array([real.positive(result.sizes[node]) for node, _ in self.movements])
        self.directions = np.array([real.unit(direction) for _, direction in self.movements])
        gauges = np.zeros((len(self.movements), model.size))
        for row, (node, _), direction in zip(gauges, self.movements, self.directions):
            row[model.translations(node)] = direction
        deformations, gauges = _constrained(model, gauges)
        self.is_free = np.linalg.norm(gauges, axis=1) > NEGLIGIBLE  # by movement
        if not self.is_free.any():
            raise InputError("the masses cannot move along this direction, so there is no frequency")
        gauges[~self.is_free] = 0
        self.count = int(np.linalg.matrix_rank(gauges[:, gauges.any(axis=0)], NEGLIGIBLE))
        sizes = np.linalg.norm(deformations, axis=1)
        ordered = deformations[np.argsort(-sizes)]  # the stiffest first, which keeps more digits
        triangle = np.asarray(np.linalg.qr(ordered, mode="r"))
        shapes = np.linalg.solve(triangle.T, gauges.T).T
        _require_digits(sizes.max() * np.linalg.norm(shapes, axis=1).max())
        self._root = shapes * np.sqrt(self.masses)[:, None]

    @cached_property
    def frequencies(self) -> list[float]:
        """Lists all circular frequencies, lowest first. One that several modes share stands as often."""
        inverses = np.linalg.svd(self._root, compute_uv=False)[: self.count]
        _require_digits(inverses[0] / (inverses[-1] or np.nan))
        return [float(1 / x) for x in inverses]

    def inertia_forces(self, mode: int) -> dict[int, list[float]]:
        """Gives forces by node under which the structure takes the shape of a mode, counted from 0."""
        vector = np.linalg.svd(self._root, full_matrices=False)[0][:, mode]
        # Of several equal peaks the first is made positive, so that rounding does not choose the sign.
        vector *= np.sign(vector[np.argmax(np.abs(vector) > 0.999 * np.abs(vector).max())])
        forces: dict[int, Matrix] = {}
        for (node, _), size, direction in zip(self.movements, vector * np.sqrt(self.masses), self.directions):
            forces[node] = forces.get(node, 0) + size * direction
        return {node: force.tolist() for node, force in forces.items()}

    def approximations(self) -> dict[str, float]:
        """Gives the bounds on the first frequency and its estimate, by the names of their kinds."""
        matrix, roots = self._root @ self._root.T, np.sqrt(self.masses)
        scale = float(matrix.max())  # which keeps fourth powers within the range of doubles
        matrix /= scale
        shape = matrix @ roots
        inverse_squares = {
            "dunkerley": matrix.trace(),
            "second-order": np.linalg.norm(matrix),
            "rayleigh": (shape @ shape) / (shape @ roots or 1),
            "simplified": self.is_free.sum() * matrix.max() / 2,
        }
        if shape @ roots < NEGLIGIBLE * (roots @ roots):  # the weights balance one another, as on a rigid lever
            del inverse_squares["rayleigh"]
        return {name: float(x * scale) ** -0.5 for name, x in inverse_squares.items()}


def _require_digits(condition: float) -> None:
    if not condition < WORST_CONDITION:
        raise LimitError(
            "the stiffnesses or masses differ too much in size for a spectrum, or the structure is all but a "
            'mechanism; a member that is meant to be rigid takes the stiffness "oo"'
        )


def _constrained(model: Model, gauges: Matrix) -> tuple[Matrix, Matrix]:
    """Gives C and the gauges, in coordinates for the motions that deform nothing rigid."""
    scales = np.ones(model.size)  # a rotation is measured by how far it moves the end of a typical member
    scales[list(model.rotations.values())] = 1 / median(span.length for span in model.spans)
    elastic = _rows([each for each in model.elements if each.factor is not None], model.size) * scales
    rigid = _rows([each for each in model.elements if each.factor is None], model.size) * scales
    if not len(rigid):
        return elastic, gauges
    touched = rigid.any(axis=0)
    _, singular, basis = np.linalg.svd(rigid[:, touched] / np.linalg.norm(rigid, axis=1)[:, None])
    allowed = basis[(singular > NEGLIGIBLE).sum() :].T
    elastic, gauges = (np.hstack([x[:, ~touched], x[:, touched] @ allowed]) for x in (elastic, gauges))
    return elastic, gauges


def _rows(elements: list[Element], size: int) -> Matrix:
    """Stacks the roots of the elements' stiffness matrices."""
    roots = [(each, row) for each in elements for row in _root_of(each)]
    found = np.zeros((len(roots), size))
    for target, (element, row) in zip(found, roots):
        target[element.freedoms] = row * (element.factor or 1) ** 0.5
    return found


def _root_of(element: Element) -> Matrix:
    """Gives rows R with R'R equal to the element's matrix."""
    if element.shape:
        return np.array([element.shape])
    matrix: Matrix = np.array(element.matrix)
    sizes = np.sqrt(matrix.diagonal())
    divisors = np.where(sizes > 0, sizes, 1)  # forces and moments differ in their units
    values, vectors = np.linalg.eigh(matrix / np.outer(divisors, divisors))
    kept = values > NEGLIGIBLE
    return np.array((vectors[:, kept] * np.sqrt(values[kept])).T * sizes)
