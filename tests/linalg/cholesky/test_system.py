"""Factorise and solve `[-H A'; A E] [x; y] = [f; g]`, against NumPy."""

import numpy as np
import pytest
from cholesky_models import analysed, grid, random_system, scattered, solution

from formalsimplex.linalg.cholesky.system import QuasiDefiniteSystem
from formalsimplex.model.matrix import Matrix

MATRICES = {
    "one entry": scattered(0, 1, 1, 1),
    "no entry": scattered(0, 3, 4, 0),
    "empty lines": scattered(1, 60, 80, 0.01),
    "grid": grid(13),
    "wider than a supernode": scattered(2, 270, 300, 0.03),
    "dense columns": scattered(3, 200, 150, 0.01, dense_columns=4),
    "dense rows": scattered(4, 200, 150, 0.01, dense_columns=4).transposed(),
    **{f"full, {rows} rows": scattered(rows, rows, rows + 3, 1) for rows in (2, 3, 4, 7, 8, 9, 17, 31)},
}


@pytest.mark.parametrize("is_transposed", [False, True])
@pytest.mark.parametrize("name", MATRICES)
def test_each_factorisation_solves_its_own_system(name, is_transposed):
    matrix = MATRICES[name]
    system, table = QuasiDefiniteSystem(analysed(matrix, is_transposed), 1), matrix.toarray()
    for seed in range(2):
        h, e, f, g = random_system(matrix, seed)
        truth = np.linalg.solve(np.block([[-np.diag(h), table.T], [table, np.diag(e)]]), np.r_[f, g])
        assert solution(system, h, e, f, g) == pytest.approx(truth, rel=1e-9, abs=1e-9)


def test_dependent_rows_leave_a_solution_of_ordinary_size():
    table = scattered(0, 20, 40, 0.3).toarray()
    table = np.vstack((table, table[:5], table[:5] + table[5:10]))
    matrix = Matrix.from_array(table)
    h, _, f, _ = random_system(matrix)
    g = table @ np.ones(40)
    x, y = np.split(solution(QuasiDefiniteSystem(analysed(matrix), 1), h, np.zeros(30), f, g), [40])
    assert table @ x == pytest.approx(g, abs=1e-9) and table.T @ y - h * x == pytest.approx(f, abs=1e-9)
    assert np.abs(y).max() < 1e3


@pytest.mark.parametrize(("last", "replaced_by"), [(-3e-15, 1e-8), (-0.5, 0.5)], ids=["lost", "of the wrong sign"])
def test_a_bad_pivot_is_replaced(last, replaced_by):
    """The normal equations are `[1 1; 1 1 + last]`, but for a shift of their diagonal by 2e-15."""
    system = QuasiDefiniteSystem(analysed(Matrix.from_array(np.ones((2, 1)))), 1)
    order = analysed(Matrix.from_array(np.ones((2, 1)))).order
    e, g = np.zeros(2), np.zeros(2)
    e[order[1]], g[order[1]] = last - 1e-15, 1.0
    assert solution(system, np.ones(1), e, np.zeros(1), g)[1 + order[1]] == pytest.approx(1 / replaced_by)
