"""Both tableaux and their formal views against NumPy: updated equals recomputed."""

import numpy as np
import pytest
from engine_models import sparse_table, true_tableau

from formalsimplex.matrix import Matrix
from formalsimplex.tableau.opening import layout_of, tableau_of
from formalsimplex.tableau.vector import Vector, vector_of

both_forms = pytest.mark.parametrize("dense", [False, True], ids=["revised", "dense"])


def opened(table, dense, basic=None):
    matrix, (rows, columns) = Matrix.from_array(table), table.shape
    is_basic = np.isin(np.arange(rows + columns), np.arange(columns, columns + rows) if basic is None else basic)
    tableau = tableau_of(matrix, layout_of(matrix, is_basic), dense=dense)
    return tableau, tableau.refresh()


def pivot_at_random(rng, tableau):
    column, row = Vector(len(tableau.row_variables)), Vector(len(tableau.column_variables))
    s = int(rng.integers(row.size))
    tableau.column(s, 1.0, column)
    if column.count:
        r = int(np.abs(column.toarray()).argmax())
        tableau.row(r, 1.0, row)
        assert row.at(s) == pytest.approx(column.at(r))
        tableau.pivot(r, s, column.at(r))


def assert_products(rng, tableau, expected):
    rows, columns = expected.shape
    x, y = sparse_table(rng, 1, columns, 0.3)[0], sparse_table(rng, 1, rows, 0.3)[0]
    for times, times_at, given, product in (
        (tableau.times, tableau.times_at, x, expected @ x),
        (tableau.transposed_times, tableau.transposed_times_at, y, y @ expected),
    ):
        out, some = Vector(len(product)), np.zeros(len(product))
        times(vector_of(given), -1.0, out)
        np.testing.assert_allclose(out.toarray(), -product, atol=1e-7)
        wanted = rng.random(len(product)) < 0.5
        times_at(vector_of(given), 1.0, vector_of(wanted * 1.0), some)
        np.testing.assert_allclose(some[: wanted.sum()], product[wanted], atol=1e-7)


@both_forms
@pytest.mark.parametrize("formal", [False, True], ids=["primal", "formal"])
@pytest.mark.parametrize(("rows", "columns", "share"), [(1, 1, 1), (7, 5, 0.6), (40, 70, 0.5), (150, 200, 0.015)])
def test_products_stay_true_through_pivots_and_refreshes(dense, formal, rows, columns, share):
    rng = np.random.default_rng(rows)
    table = sparse_table(rng, rows, columns, share)
    primal, _ = opened(table, dense)
    tableau = primal.formal() if formal else primal
    for pivots in range(1, 200):
        pivot_at_random(rng, tableau)
        if pivots % 70 == 0 or tableau.is_worn():
            layout = tableau.layout()
            assert tableau.refresh() == 0
            assert (tableau.layout() == layout).all()
        if pivots % 7 == 0:
            expected = true_tableau(table, primal)
            assert_products(rng, tableau, -expected.T if formal else expected)


@both_forms
def test_the_formal_of_the_formal_is_the_same_object(dense):
    tableau, _ = opened(np.eye(2), dense)
    assert tableau.formal().formal() is tableau


@both_forms
@pytest.mark.parametrize("size", [4, 30])
def test_a_singular_basis_is_repaired_with_logicals(dense, size):
    rng = np.random.default_rng(size)
    table = rng.normal(size=(size, size))
    table[:, 1], table[:, 2] = 2 * table[:, 0] - table[:, 3], 0
    tableau, dependent = opened(table, dense, basic=np.arange(size))
    assert dependent == np.count_nonzero(np.asarray(tableau.row_variables) >= size) == 2
    assert_products(rng, tableau, true_tableau(table, tableau))


@pytest.mark.parametrize("offered", [0, 3, 12, 24])
def test_any_number_of_basic_variables_becomes_a_basis(offered):
    rng = np.random.default_rng(offered)
    table, basic = rng.normal(size=(9, 15)), rng.permutation(24)[:offered]
    tableau, dependent = opened(table, False, basic)
    assert dependent == 0
    assert np.isin(tableau.row_variables, basic).sum() == min(offered, 9)
    assert_products(rng, tableau, true_tableau(table, tableau))


@both_forms
def test_a_tableau_asks_for_a_refresh_in_time(dense):
    rng = np.random.default_rng(0)
    tableau, _ = opened(sparse_table(rng, 20, 30, 0.5), dense)
    assert not tableau.is_worn()
    for _ in range(300):
        if not tableau.is_worn():
            pivot_at_random(rng, tableau)
    assert tableau.is_worn()
    tableau.refresh()
    assert not tableau.is_worn()


def test_factors_that_are_never_refreshed_refuse_rather_than_overrun():
    rng = np.random.default_rng(0)
    tableau, _ = opened(sparse_table(rng, 5, 8, 1), False)
    with pytest.raises(RuntimeError, match="must be refreshed"):
        for _ in range(100):
            pivot_at_random(rng, tableau)
