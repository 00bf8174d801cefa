"""Both tableaux and their formal views against NumPy: updated equals recomputed."""

import numpy as np
import pytest
from engine_models import sparse_table, true_tableau

import formalsimplex as fs
from formalsimplex.linalg.vector import Vector
from formalsimplex.model.matrix import Matrix
from formalsimplex.tableau.opening import header_of, tableau_of

both_forms = pytest.mark.parametrize("dense", [False, True], ids=["revised", "dense"])


def opened(table, dense, basic=None):
    matrix, (rows, columns) = Matrix.from_array(table), table.shape
    is_basic = np.isin(np.arange(rows + columns), np.arange(columns, columns + rows) if basic is None else basic)
    tableau = tableau_of(matrix, header_of(matrix, np.where(is_basic, 0, -1).astype(np.int8)), dense=dense)
    return tableau, tableau.factorise()


def pivot_at_random(rng, tableau):
    """Return whether a refactorisation is due."""
    s = int(rng.integers(len(tableau.column_variables)))
    column = tableau.column_array(s)
    r = int(np.abs(column).argmax())
    assert tableau.row_array(r)[s] == pytest.approx(column[r])
    return column[r] != 0 and tableau.pivot_at(r, s)


def assert_products(rng, tableau, expected):
    rows, columns = expected.shape
    x, y = sparse_table(rng, 1, columns, 0.3)[0], sparse_table(rng, 1, rows, 0.3)[0]
    np.testing.assert_allclose(tableau.product(x), expected @ x, atol=1e-7)
    np.testing.assert_allclose(tableau.formal().product(y), -y @ expected, atol=1e-7)


@both_forms
@pytest.mark.parametrize("formal", [False, True], ids=["primal", "formal"])
@pytest.mark.parametrize(("rows", "columns", "share"), [(1, 1, 1), (7, 5, 0.6), (40, 70, 0.5), (150, 200, 0.015)])
def test_products_stay_true_through_pivots_and_refactorisations(dense, formal, rows, columns, share):
    rng = np.random.default_rng(rows)
    table = sparse_table(rng, rows, columns, share)
    primal, _ = opened(table, dense)
    tableau = primal.formal() if formal else primal
    for pivots in range(1, 200):
        if pivot_at_random(rng, tableau) or pivots % 70 == 0:
            header = tableau.header()
            assert tableau.factorise() == 0
            assert (tableau.header() == header).all()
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
def test_a_tableau_asks_for_a_refactorisation_in_time(dense):
    rng = np.random.default_rng(0)
    tableau, _ = opened(sparse_table(rng, 20, 30, 0.5), dense)
    assert not pivot_at_random(rng, tableau)
    assert any(pivot_at_random(rng, tableau) for _ in range(300))
    tableau.factorise()
    assert not pivot_at_random(rng, tableau)


def test_factors_that_are_full_take_no_more_updates_and_recover():
    rng = np.random.default_rng(0)
    table = sparse_table(rng, 5, 8, 1)
    tableau, _ = opened(table, False)
    due = [tableau.pivot_at(k % 5, k % 8) for k in range(100)]
    assert all(due[60:])
    assert tableau.lu.updates <= tableau.lu.most_updates
    tableau.factorise()
    assert_products(rng, tableau, true_tableau(table, tableau))


@both_forms
@pytest.mark.parametrize("poison", [1e15, 1e300, 1e-300, np.inf, np.nan])
def test_no_number_takes_a_product_outside_its_vector(dense, poison):
    """A pivot above 1e14 makes the entry that the update divides by negligible."""
    rng = np.random.default_rng(1)
    table = sparse_table(rng, 12, 15, 0.6)
    table[rng.random(table.shape) < 0.1] = poison
    tableau, _ = opened(table, dense)
    out = Vector(12)
    for _ in range(150):
        if tableau.pivot_at(int(rng.integers(12)), int(rng.integers(15))):
            tableau.factorise()
        tableau.column_vector(int(rng.integers(15)), out)
        assert len(set(np.asarray(out.index)[: out.count].tolist()) & set(range(12))) == out.count
    assert sorted(tableau.header()) == list(range(27))


@pytest.mark.parametrize("rule", ["projected-steepest-edge", "steepest-edge"])
def test_partial_solves_give_the_pivots_of_a_dense_tableau(rule):
    """One dense column fills the solve for the weights, while the pivot columns stay sparse."""
    rng, rows = np.random.default_rng(1), 600
    blocks = np.kron(np.eye(rows // 2), np.ones((2, 3))) * rng.uniform(0.5, 2, (rows, 3 * rows // 2))
    table = np.column_stack((blocks, rng.uniform(0.5, 2, rows)))
    model = fs.Model([*rng.uniform(1, 2, blocks.shape[1]), 150], table, row_lower=rng.uniform(1, 2, rows))
    choices = {"method": "formal", "rule": rule, "presolve": False}
    sparse, dense = (fs.Solver(model, tableau_form=form, **choices) for form in ("sparse", "dense"))
    traces = [[(step.entering, step.leaving) for step in solver.solve(trace=True).trace] for solver in (sparse, dense)]
    assert sparse._session.kept.engine.tableau.lu.partial.count > 0
    assert traces[0] == traces[1]


def test_variables_that_are_no_basis_are_refused_and_not_repaired_for_ever():
    matrix = fs.Model([1, 1], [[1, 2], [3, 4], [5, 7]], row_upper=1).matrix
    too_few = np.array([0, 1], np.int32)
    with pytest.raises(ArithmeticError, match="cannot be repaired"):
        tableau_of(matrix, too_few).factorise()
