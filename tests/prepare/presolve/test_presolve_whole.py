"""Presolve as the solver calls it."""

import numpy as np
import pytest
from presolve_oracle import POSITIVE, check_optimal, form_of

from formalsimplex.driver.solve import solve
from formalsimplex.io.reading import read
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.presolve.free_columns import substitute_free_columns
from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix
from formalsimplex.prepare.presolve.reduce import presolve
from formalsimplex.prepare.presolve.scan import SAMPLE_SIZE, is_promising


def never():
    return False


def dense_table():
    return np.random.default_rng(0).standard_normal((20, 30))


def dense_form(table, **bounds):
    return standard_form(Model(np.arange(table.shape[1]) + 1, table, **{"row_lower": 1, **bounds}))


def chain(length):
    """x[i] = x[i + 1], and one row over them all."""
    links = np.arange(length - 1)
    rows = np.concatenate((links, links, np.full(length, length - 1)))
    columns = np.concatenate((links, links + 1, np.arange(length)))
    values = np.repeat([1, -1, 1], [length - 1, length - 1, length])
    sides = np.append(np.zeros(length - 1), length)
    return standard_form(
        Model(np.ones(length), Matrix.from_entries((length, length), rows, columns, values), sides, sides)
    )


def test_the_scan_finds_nothing_in_a_dense_model():
    assert not is_promising(dense_form(dense_table()))


@pytest.mark.parametrize("least_supply", [-np.inf, 9])
def test_the_scan_finds_nothing_in_a_transport_model(least_supply):
    table = np.vstack((np.kron(np.eye(9), np.ones(9)), np.kron(np.ones(9), np.eye(9))))
    form = form_of(np.arange(1, 82), table, [(least_supply, 9)] * 9 + [(9, np.inf)] * 9, [POSITIVE] * 81)
    assert not is_promising(form)


@pytest.mark.parametrize(
    "form",
    [
        pytest.param(dense_form(np.vstack((dense_table(), -0.3 * dense_table()[0]))), id="duplicate row"),
        pytest.param(dense_form(np.column_stack((dense_table(), 7 * dense_table()[:, 0]))), id="duplicate column"),
        pytest.param(dense_form(np.vstack((dense_table(), np.eye(1, 30)))), id="singleton row"),
        pytest.param(dense_form(np.column_stack((dense_table(), np.eye(20, 1)))), id="singleton column"),
        pytest.param(dense_form(np.column_stack((dense_table(), -np.ones(20)))), id="dominated column"),
        pytest.param(dense_form(dense_table(), row_lower=-99, upper=1), id="redundant row"),
        pytest.param(dense_form(dense_table(), lower=[-np.inf] + [0] * 29), id="free column"),
    ],
)
def test_the_scan_sees_where_a_reduction_could_start(form):
    assert is_promising(form)


@pytest.mark.parametrize(("copies", "is_found"), [(0, False), (1000, True)])
def test_the_scan_tells_duplicates_among_many_columns_from_a_sample(copies, is_found):
    table = np.random.default_rng(0).uniform(1, 2, (3, 3 * SAMPLE_SIZE))
    assert is_promising(dense_form(np.column_stack((table, 3 * table[:, :copies])))) == is_found


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_a_model_without_entries(shape):
    form = standard_form(Model(np.ones(shape[1]), np.zeros(shape)))
    presolved = presolve(form, never)
    assert presolved is None if shape == (0, 0) else presolved.form.matrix.shape == (0, 0)


def test_a_long_chain_beside_a_long_row_vanishes():
    form = chain(2000)
    presolved = presolve(form, never)
    assert presolved.form.matrix.shape == (0, 0)
    assert check_optimal(form, presolved).values[:2000] == pytest.approx(1)


def test_substitutions_read_a_long_row_only_a_few_times():
    form = chain(2000)
    lp = PresolveMatrix(form)
    substitute_free_columns(lp)
    assert 0 < lp.effort < 10 * len(form.matrix.value)


def test_numbers_that_would_overflow_are_left_to_the_simplex():
    assert (
        presolve(form_of([1, 1], [[1e-300, 0], [1, 1]], [(1e10, np.inf), (1, 2)], [POSITIVE, (-np.inf, 0)]), never)
        is None
    )


def test_a_stop_ends_the_passes_and_leaves_a_valid_model(collections):
    form = standard_form(read(collections / "netlib" / "bandm.mps.gz"))
    stopped = presolve(form, lambda: True)
    assert stopped.form.matrix.shape[0] > presolve(form, never).form.matrix.shape[0]
    check_optimal(form, stopped)


@pytest.mark.parametrize(
    ("name", "most_rows"),
    [("agg", 160), ("beaconfd", 20), ("bore3d", 40), ("finnis", 330), ("maros", 500), ("seba", 5), ("shell", 250)],
)
def test_netlib_models_shrink_and_come_back_optimal(collections, name, most_rows):
    form = standard_form(read(collections / "netlib" / f"{name}.mps.gz"))
    arrays = [*form.matrix[1:], form.cost, form.lower, form.upper]
    copies = [array.copy() for array in arrays]
    presolved = presolve(form, never)
    assert presolved.form.matrix.shape[0] <= most_rows
    assert len(set(presolved.variables)) == sum(presolved.form.matrix.shape)
    assert all(map(np.array_equal, arrays, copies))
    check_optimal(form, presolved)


@pytest.mark.parametrize("name", ["bgdbg1", "galenet", "itest6", "mondou2", "woodinfe"])
def test_infeasible_models_are_still_proven_so(collections, name):
    result = solve(read(collections / "infeasible" / f"{name}.mps.gz"), presolve=True)
    assert (result.status, result.presolved) == (Status.INFEASIBLE, True)
