"""The dual model's basic solutions are the user's."""

import pytest
from engine_models import solvable_model
from judges import highs_verdict

import formalsimplex as fs
from formalsimplex.benchmark.applications import FAMILIES, application
from formalsimplex.driver.plan import Plan


@pytest.fixture
def always_dualised(monkeypatch):
    monkeypatch.setattr(
        "formalsimplex.driver.plan.choose", lambda *_, **__: Plan(dualise=True, presolve=True, sift=True)
    )


@pytest.mark.parametrize("seed", range(25))
def test_every_kind_of_bound_comes_back_with_an_optimal_basis(always_dualised, monkeypatch, seed):
    model = solvable_model(seed, 14, 11).replace(offset=3.0)
    with monkeypatch.context() as patch:
        patch.setattr("formalsimplex.driver.session.ModelEngine", None)  # The answer must stand as it is.
        result = fs.solve(model, presolve=True, trace=True)
    assert (result.proof, result.presolved) == ("strict", True)
    assert result.objective == pytest.approx(highs_verdict(model)[1])
    assert not result.trace or result.trace[-1].objective == pytest.approx(result.objective, rel=1e-3)
    assert fs.solve(model, basis=result.basis).iterations == 0


def test_a_dual_without_an_optimum_leaves_the_verdict_to_the_model(always_dualised):
    assert fs.solve(fs.Model([1, 1], [[1, 1], [1, 1]], [3, 0], [4, 1]), presolve=True).status == "infeasible"
    assert fs.solve(fs.Model([-1, -1], [[1, -1], [1, -2]], row_upper=1), presolve=True).status == "unbounded"


def test_a_regression_takes_far_fewer_pivots_than_it_has_observations():
    model = application("quantile_regression", scale=0.2)
    assert all(fs.solve(model, method=method).iterations < model.rows / 3 for method in ("auto", "formal"))


@pytest.mark.parametrize("name", FAMILIES)
def test_each_application_is_proven(name):
    model = application(name, seed=1, scale=0.15)
    result = fs.solve(model)
    assert result.proof == "strict" and result.objective == pytest.approx(highs_verdict(model)[1], rel=1e-6)
