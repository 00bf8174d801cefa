"""One plan serves every solve: what was not asked for changes no pivot, and the stages tell what ran."""

import numpy as np
import pytest

import formalsimplex as fs

applications = pytest.importorskip("formalsimplex.benchmark.applications", exc_type=ImportError)


def course(result):
    return [(stage.name, stage.rows, stage.columns, stage.iterations) for stage in result.stages]


def names(result):
    return [stage.name for stage in result.stages]


@pytest.mark.parametrize("name", applications.FAMILIES)
def test_a_limit_that_is_not_reached_or_a_question_changes_no_pivot(name):
    model = applications.application(name, scale=0.1)
    plain = fs.solve(model)
    assert sum(stage.iterations for stage in plain.stages if stage.name != "barrier") == plain.iterations
    for asked in ({"time_limit": 1e6, "iteration_limit": 10**9}, {"trace": True}):
        assert course(fs.solve(model, **asked)) == course(plain)
    solver = fs.Solver(model)
    solver.tableau_column(model.column_names[0])
    assert course(solver.solve()) == course(plain)


def test_solving_the_empty_model_first_loses_nothing():
    model, solver = applications.application("energy_planning", scale=0.1), fs.Solver()
    solver.solve()
    solver.add_rows(np.zeros((model.rows, 0)), model.row_lower, model.row_upper)
    solver.add_columns(model.matrix, model.cost, model.lower, model.upper)
    assert course(solver.solve()) == course(fs.solve(model))


def test_without_presolve_a_tall_model_is_still_dualised_and_sifted():
    result = fs.solve(applications.application("minimax_fit", scale=1), presolve=False)
    assert [stage.name for stage in result.stages if stage.kept][:2] == ["dualise", "sifting"]
    assert "presolve" not in names(result)


def test_a_warm_start_that_goes_badly_gives_way_to_the_cold_plan():
    model = applications.application("quantile_regression", scale=0.5)
    solver, sides = fs.Solver(model), np.random.default_rng(1).permutation(model.row_lower)
    solver.solve()
    solver.set_row_bounds(np.arange(model.rows), sides, sides)
    warm, cold = solver.solve(), fs.solve(solver.model)
    assert warm.objective == pytest.approx(cold.objective)
    assert course(warm)[1:] == course(cold)
