"""Finds the counts that multiply the size of a structure, as a range 1..2^n does."""

from contextlib import suppress
from itertools import pairwise

from symtruss.errors import LimitError
from symtruss.model.problem import Problem

MOST_NODES = 20_000  # of a structure that is solved for such a count
SURVEYED_NODES, SURVEYED_COUNTS = 1000, 8


def largest_counts(problem: Problem) -> dict[str, int]:
    """For each such count, the last value at which the structure is small enough to be solved many times over."""
    found = {}
    for axis, (name, least) in enumerate(problem.named(problem.least).items()):
        sizes: list[int] = []
        with suppress(LimitError):
            while len(sizes) < SURVEYED_COUNTS and max(sizes, default=0) < SURVEYED_NODES:
                at = (*problem.least[:axis], least + len(sizes), *problem.least[axis + 1 :])
                sizes.append(len(problem.build(at).points))
        steps = [later - earlier for earlier, later in pairwise(sizes)][-3:]
        if len(steps) > 1 and all(later >= 1.8 * earlier > 0 for earlier, later in pairwise(steps)):
            size, found[name] = sizes[-1], least + len(sizes) - 1
            while (size := size * steps[-1] // steps[-2]) <= MOST_NODES:
                found[name] += 1
    return found
