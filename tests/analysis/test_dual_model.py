"""The dual has the model's optimum, and the dual of the dual is the model again."""

import pytest
from engine_models import solvable_model
from judges import highs_verdict

import formalsimplex as fs
from formalsimplex.analysis.dual_model import dual_model


@pytest.mark.parametrize("seed", range(30))
def test_every_kind_of_bound(seed):
    model = solvable_model(seed, 7, 9).replace(offset=5.0)
    model = model.replace(sense="maximize", cost=-model.cost) if seed % 2 else model
    dual, optimum = dual_model(model), pytest.approx(fs.solve(model).objective, abs=1e-9)
    assert (dual.row_names, dual.column_names[:7]) == (model.column_names, model.row_names)
    assert dual.sense != model.sense and fs.solve(dual).objective == optimum == highs_verdict(dual)[1]
    again = fs.solve(dual_model(dual))
    x = [again.by_name()[name] for name in model.column_names]
    assert again.objective == optimum == fs.solve(model.replace(lower=x, upper=x)).objective


def test_a_textbook_model_comes_back_as_it_was():
    model = fs.Model([3, 5], [[1, 0], [0, 2], [3, 2]], row_upper=[4, 12, 18], sense="maximize")
    assert dual_model(dual_model(model)) == model


def test_an_unbounded_model_has_an_infeasible_dual():
    assert fs.solve(dual_model(fs.Model([-1, 0], [[1, -1]], row_upper=1))).status == "infeasible"
