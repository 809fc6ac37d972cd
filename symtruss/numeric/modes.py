"""Natural frequencies of masses at nodes."""

import numpy as np

from symtruss.model.results import Frequency
from symtruss.numeric.model import BeyondDoubles
from symtruss.numeric.stiffness import NumericSolution


def spectrum(solution: NumericSolution, result: Frequency) -> list[float]:
    """Lists all circular frequencies, lowest first, with the masses moving along the result's directions."""
    matrix = np.array(solution.dynamic_matrix(result), dtype=float)
    if not np.isfinite(matrix).all() or not matrix.any():
        raise BeyondDoubles("the flexibilities are too large or small for a spectrum; choose other units")
    compliances = np.linalg.eigvalsh(matrix)[::-1]
    moving = compliances[compliances > 1e-14 * compliances[0]]  # a mass on a rigid support has no frequency
    return [float(x) for x in 1 / np.sqrt(moving)]
