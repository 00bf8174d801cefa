"""Starting from a point, and the bound that a stopped solve gives."""

from dataclasses import replace

import numpy as np
import pytest
from awkward_campaign import agrees
from click.testing import CliRunner
from random_models import random_model

import formalsimplex as fs
from formalsimplex.cli.main import main


def test_any_point_leads_to_the_right_answer():
    for seed in range(300):
        model = random_model(seed)
        cold, point = fs.solve(model), np.random.default_rng(seed).integers(-3, 9, model.columns)
        result = fs.solve(model, point=point, exact=seed % 10 == 0)
        assert agrees(result, cold)


@pytest.mark.parametrize("name", ["25fv47", "pilot4", "fit1p"])
def test_an_optimum_in_six_digits_leaves_few_pivots(collections, name):
    model = fs.read(collections / "netlib" / f"{name}.mps.gz", reader="direct")
    cold = fs.solve(model, barrier=False)
    result = fs.solve(model, point=[float(f"{value:.6g}") for value in cold.x])
    assert result.proof == "strict" and result.iterations <= cold.iterations / 4


def test_a_point_may_be_partial_but_must_be_numbers():
    model = random_model(0)
    assert "'stranger'" in fs.solve(model, point={model.column_names[0]: 1, "stranger": 2}).warnings[0]
    for point in ([np.inf] * model.columns, [0] * (model.columns + 1), {model.column_names[0]: "a"}):
        with pytest.raises(ValueError, match="point"):
            fs.solve(model, point=point)


@pytest.mark.parametrize("method", ["formal", "primal", "dual"])
def test_no_bound_is_on_the_wrong_side(method):
    bounds = 0
    for seed in range(200):
        model = random_model(seed)
        whole, sign = fs.solve(model, method=method), 1 if model.sense == "minimize" else -1
        assert whole.bound == whole.objective
        for limit in range(0, whole.iterations, 2):
            if (bound := fs.solve(model, method=method, iteration_limit=limit).bound) is not None:
                assert whole.status == "infeasible" or sign * (bound - whole.objective) <= 1e-9 * (1 + abs(bound))
                bounds += 1
    assert bounds > 100


def test_steps_from_a_point_are_in_the_model_s_own_units(tmp_path):
    (model := tmp_path / "model.lp").write_text("max\n 3 x + 5 y\nst\n a: x + 2 y <= 8\n b: 3 x + 2 y <= 12\nend\n")
    (plan := tmp_path / "plan.csv").write_text("name,value\ny,3.78\n")
    shown = CliRunner().invoke(main, ["solve", str(model), "--read-solution", str(plan), "--steps"]).stdout
    assert "slack of b: 12 - activity" in shown and "scaled" not in shown


def test_a_limit_among_the_fractions_keeps_the_bound_of_the_floats(monkeypatch):
    def out_of_time(request, log, floats):
        return replace(log.stamped(floats), status=fs.Status.TIME_LIMIT, proof=None)

    monkeypatch.setattr("formalsimplex.driver.in_fractions.continued", out_of_time)
    assert fs.solve(fs.Model([2], [[1]], row_lower=3), exact=True).bound == 6
