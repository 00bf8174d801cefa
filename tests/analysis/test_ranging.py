import math
from fractions import Fraction

import numpy as np
import pytest
from judges import highs_of, highs_verdict
from random_models import random_model

import formalsimplex as fs

INF = math.inf
PAPER = fs.Model([5, 4, 4], [[1, 2, 1], [3, 1, 2]], [4, 7])
STEP = 1e-4


def generic_model(seed):
    """Every kind of bound, and no ties: the optimal basis is unique."""
    rng = np.random.default_rng(seed)
    rows, columns = 6, 9
    matrix, x = rng.normal(size=(rows, columns)), rng.normal(size=columns)
    z = np.r_[x, matrix @ x]
    below = np.array([1, 1, 1, 1, 1, 1, INF, 0, INF, 1, INF, 1, 0, INF, 1]) * rng.uniform(0.5, 2, len(z))
    above = np.array([1, 1, 1, 1, 1, INF, 1, 0, INF, INF, 1, 1, 0, 1, 1]) * rng.uniform(0.5, 2, len(z))
    lower, upper = z - below, z + above
    sense = "maximize" if seed % 2 else "minimize"
    bounds = lower[columns:], upper[columns:], lower[:columns], upper[:columns]
    return fs.Model(rng.normal(size=columns), matrix, *bounds, sense=sense, offset=3)


def variations(result):
    """Each range, with a function that gives the model at another value."""
    model = result.model

    def with_cost(j):
        return lambda value: model.replace(cost=np.where(np.arange(model.columns) == j, value, model.cost))

    def with_rhs(i, old):
        moving = [(np.arange(model.rows) == i) & (ends == old) for ends in (model.row_lower, model.row_upper)]
        return lambda value: model.replace(
            row_lower=np.where(moving[0], value, model.row_lower), row_upper=np.where(moving[1], value, model.row_upper)
        )

    yield from ((interval, with_cost(j)) for j, interval in enumerate(result.ranging.costs.values()))
    for i, interval in enumerate(result.ranging.rhs.values()):
        if math.isfinite(interval.value):
            yield interval, with_rhs(i, interval.value)


def ends_of(interval):
    return (-1, interval.lower, interval.objective_at_lower), (1, interval.upper, interval.objective_at_upper)


def test_the_papers_example_in_floats_and_in_fractions():
    exact = fs.solve(PAPER, ranging=True, exact=True)
    assert exact.exact.ranging.rhs["r1"] == (4, Fraction(7, 3), 14, Fraction(35, 3), 28)
    for ranging in (fs.solve(PAPER, ranging=True).ranging, exact.ranging):
        assert ranging.costs["x1"] == pytest.approx((5, 2, 16 / 3, 8, 44 / 3))
        assert ranging.costs["x3"] == pytest.approx((4, 3.8, INF, 14, 14))
        assert ranging.rhs["r2"] == pytest.approx((7, 2, 12, 8, 20))


@pytest.mark.parametrize("seed", range(6))
def test_the_basis_holds_just_inside_each_end_and_not_just_outside(seed):
    result = fs.solve(generic_model(seed), ranging=True, presolve=seed % 3 == 0)

    def holds(model):
        again = fs.solve(model)
        same = again.basis is not None and (again.basis.columns, again.basis.rows) == statuses
        return again.status == "optimal" and same

    statuses = result.basis.columns, result.basis.rows
    for interval, model_at in variations(result):
        for way, end, _ in ends_of(interval):
            assert holds(model_at(end - way * STEP if math.isfinite(end) else interval.value + way * 1000))
            assert math.isinf(end) or not holds(model_at(end + way * STEP))


@pytest.mark.parametrize("seed", range(6))
def test_costs_and_binding_rows_agree_with_highs(seed):
    model = generic_model(seed)
    result, theirs = fs.solve(model, ranging=True), highs_of(model).getRanging()[1]
    for j, interval in enumerate(result.ranging.costs.values()):
        if model.lower[j] < model.upper[j]:  # No cost can move a fixed column, though HiGHS gives it an end.
            assert interval[1:3] == pytest.approx((theirs.col_cost_dn.value_[j], theirs.col_cost_up.value_[j]))
    for i, interval in enumerate(result.ranging.rhs.values()):
        if result.duals[i] and not 0 < model.row_upper[i] - model.row_lower[i] < INF:
            assert interval[1:3] == pytest.approx((theirs.row_bound_dn.value_[i], theirs.row_bound_up.value_[i]))


@pytest.mark.parametrize("exact", [False, True])
def test_on_degenerate_and_badly_scaled_models_the_objective_at_each_end_is_right(exact):
    models = [model for model in map(random_model, range(64)) if model.rows + model.columns < 14]
    results = [result for model in models if (result := fs.solve(model, ranging=True, exact=exact)).ranging]
    assert len(results) > 10
    for interval, model_at in (variation for result in results for variation in variations(result)):
        for _, end, objective in ends_of(interval):
            if math.isfinite(end):
                assert highs_verdict(model_at(end)) == ("optimal", pytest.approx(objective, rel=1e-6, abs=1e-6))


def test_an_idle_row_ranges_its_nearer_bound():
    model = fs.Model([1], [[1], [1], [1]], [0, -9, -INF], [9, 3, INF], lower=2)
    assert list(fs.solve(model, ranging=True).ranging.rhs.values()) == [
        (0, -INF, 2, 2, 2),
        (3, 2, INF, 2, 2),
        (INF, 2, INF, 2, 2),
    ]


def test_units_do_not_hide_an_end():
    model = fs.Model([-1, 0], [[1e6, 0], [1e-6, 1e-6]], row_upper=[1e6, 3e-6], lower=[0, 1], upper=[INF, 1])
    assert fs.solve(model, ranging=True).ranging.rhs["r1"][1:3] == pytest.approx((0, 2e6))


def test_a_rate_that_scaling_leaves_tiny_still_ends_an_interval():
    model = fs.Model([-1, -1], [[1, 5e-11], [1, 1]], row_upper=[1, 9], upper=[INF, 2])
    result = fs.solve(model, ranging=True)
    assert result.ranging.costs["x1"].lower == pytest.approx(-2e10)


def test_only_an_optimum_has_ranges():
    assert fs.solve(PAPER.replace(sense="maximize"), ranging=True).ranging is None
