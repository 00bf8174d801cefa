"""The first-order method reaches optima in a bounded number of steps, and comes to no harm where there is none."""

import numpy as np
import pytest
from random_models import random_model

import formalsimplex as fs
from formalsimplex.first_order.pdhg import MEASURE_EVERY, FirstOrder, step_work
from formalsimplex.first_order.sliced_matrix import SlicedMatrix
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import sense_sign
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.scaling import scale

pytestmark = pytest.mark.filterwarnings("error")


def covering(seed, rows=60, columns=900):
    rng = np.random.default_rng(seed)
    table = rng.random((rows, columns)) < 0.06
    return fs.Model(rng.uniform(1, 9, columns), table * 1.0, np.ones(rows), np.full(rows, np.inf))


def converged(form, error, most_iterations):
    method = FirstOrder(form)
    while method.error > error:
        assert method.iterations < most_iterations
        method.iterate(MEASURE_EVERY)
    return method


def assert_optimal(form, point, objective):
    (values, reduced_costs), table, n = point, form.matrix.toarray(), form.matrix.shape[1]
    assert form.cost @ values + form.offset == pytest.approx(objective, rel=1e-4, abs=1e-4)
    assert np.abs(table @ values[:n] - values[n:]).max() <= 1e-4 * (1 + np.abs(values).max())
    priced = reduced_costs[n:] @ table + reduced_costs[:n]
    assert np.abs(priced - form.cost[:n]).max() <= 1e-4 * (1 + np.abs(form.cost).max())
    assert np.array_equal(values.clip(form.lower, form.upper), values)
    held = reduced_costs != 0
    assert np.array_equal(np.where(reduced_costs > 0, form.lower, form.upper)[held], values[held])


@pytest.mark.parametrize("seed", range(30))
def test_a_sliced_part_multiplies_as_the_table_does(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(0, 14, 2)
    table = rng.integers(-4, 5, shape) * (rng.random(shape) < rng.random(shape[1]))
    rows, columns = (np.flatnonzero(rng.random(size) < 0.8) for size in shape)
    sliced, part = SlicedMatrix(Matrix.from_array(table), columns, rows), table[np.ix_(rows, columns)]
    sliced.multiply(vector := rng.normal(size=len(rows)))
    assert np.asarray(sliced.product)[: len(columns)] == pytest.approx(vector @ part)
    assert np.array_equal(sliced.sums, np.abs(part).sum(axis=0))
    assert sliced.entries <= np.count_nonzero(part) + 3 * len(rows)


@pytest.mark.parametrize("seed", range(120))
def test_an_awkward_model_is_solved_or_keeps_a_large_error(seed):
    model = random_model(seed)
    (form, _, objective_unit), truth = scale(standard_form(model)), fs.solve(model)
    if truth.status == "optimal":
        point = converged(form, 1e-6, 8000).point()
        assert_optimal(form, point, sense_sign(model) * truth.objective / objective_unit)
    else:
        method = FirstOrder(form)
        method.iterate(3000)
        assert method.error > 1e-4


@pytest.mark.parametrize("seed", range(4))
def test_resting_columns_save_work_and_keep_the_optimum(seed, monkeypatch):
    form = standard_form(model := covering(seed))
    method = converged(form, 1e-6, 4000)
    assert_optimal(form, method.point(), fs.solve(model).objective)
    monkeypatch.setattr("formalsimplex.first_order.pdhg.FIRST_REST", np.inf)
    whole = converged(form, 1e-6, 8000)
    assert method.work < method.iterations * step_work(form)
    assert method.work < whole.work < 2 * whole.iterations * step_work(form)


def test_lines_that_rest_too_soon_are_called_back(monkeypatch):
    may_move = FirstOrder._may_move
    monkeypatch.setattr(FirstOrder, "_may_move", lambda method, drift: may_move(method, 0 * drift))
    form = standard_form(model := covering(0))
    assert_optimal(form, converged(form, 1e-6, 4000).point(), fs.solve(model).objective)


def test_pauses_change_nothing():
    at_once, paused = (FirstOrder(standard_form(covering(1))) for _ in range(2))
    at_once.iterate(700)
    for count in (0, 1, 62, 130, 7, 500):
        paused.iterate(count)
    assert (paused.iterations, paused.work, paused.error) == (700, at_once.work, at_once.error)
    assert np.array_equal(paused.point(), at_once.point())


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (3, 3)])
def test_a_model_without_entries_is_solved(shape):
    model = fs.Model(
        -np.ones(shape[1]), np.zeros(shape), np.zeros(shape[0]), np.ones(shape[0]), upper=np.ones(shape[1])
    )
    method = FirstOrder(standard_form(model))
    method.iterate(500)
    assert method.error == 0
    assert method.point()[0].tolist() == [1] * shape[1] + [0] * shape[0]


@pytest.mark.parametrize("size", [1e-300, 1e-45, 1e45, 1e300])
@pytest.mark.parametrize("field", ["matrix", "cost", "lower"])
def test_numbers_of_any_size_do_no_harm(field, size):
    form = standard_form(covering(2, 8, 40))
    odd = (form.matrix.value if field == "matrix" else getattr(form, field)).copy()
    odd[::3] *= size
    method = FirstOrder(form._replace(**{field: form.matrix._replace(value=odd) if field == "matrix" else odd}))
    method.iterate(1000)
    assert method.error >= 0
