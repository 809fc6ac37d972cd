from flint import fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from symtruss.algebra.elimination import Elimination, dot

ENTRIES = st.sampled_from([0, 0, 0, 1, -1, 2, 5])
MATRICES = st.integers(1, 7).flatmap(
    lambda width: st.lists(st.lists(ENTRIES, min_size=width, max_size=width), min_size=1, max_size=7)
)


def sparse(lines):
    return [{k: x for k, x in enumerate(line) if x} for line in lines]


@given(MATRICES)
@settings(max_examples=200)
def test_rank_null_spaces_and_solutions(matrix):
    rows, columns = sparse(matrix), sparse(zip(*matrix))
    equations = Elimination(columns, len(rows))
    assert equations.rank == fmpq_mat(matrix).rank()
    null, left_null = equations.null_space(), equations.left_null_space(10)
    assert (len(null), len(left_null)) == (len(columns) - equations.rank, len(rows) - equations.rank)
    assert not any(dot(row, x) for row in rows for x in null)
    assert not any(dot(column, y) for column in columns for y in left_null)
    right = [sum(k * x for k, x in row.items()) for row in rows]
    assert [dot(row, equations.solve(dict(enumerate(right)))) for row in rows] == right
    right = [sum(k * x for k, x in column.items()) for column in columns]
    assert [dot(column, equations.solve_transposed(dict(enumerate(right)))) for column in columns] == right
