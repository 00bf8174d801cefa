import json
import pickle

import pytest

import formalsimplex as fs

linopy = pytest.importorskip("linopy")
pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


def shop(sense="max", **kind):
    model, goods = linopy.Model(), pd.Index(["tables", "chairs", "beds", "sofas"], name="good")
    x = model.add_variables(0, 10, [goods], name="make", mask=pd.Series([True, True, True, False], goods), **kind)
    model.add_constraints((pd.Series([1, 2, 1, 1], goods) * x).sum() <= 8, name="wood")
    model.add_constraints((pd.Series([3, 2, 0, 1], goods) * x).sum() <= 13, name="hours")
    model.add_objective((pd.Series([3, 5, 1, 9], goods) * x).sum() * (1 if sense == "max" else -1), sense=sense)
    return model, x


def numbers(model):
    duals = [float(model.constraints[name].dual) for name in ("wood", "hours")]
    return [model.objective.value, *model.variables["make"].solution.values, *duals]


@pytest.mark.parametrize("sense", ["max", "min"])
def test_values_and_duals_are_those_of_highs(sense):
    model, _ = shop(sense)
    assert fs.solve_linopy(model) == ("ok", "optimal")
    ours, prices = numbers(model), model.solver.reduced_costs["make"]
    assert float(prices.loc["beds"]) == pytest.approx(-1.25 if sense == "max" else 1.25)
    assert model.solver_name == "formalsimplex"
    model.solve("highs", output_flag=False)
    assert ours == pytest.approx(numbers(model), nan_ok=True)


def test_a_second_solve_goes_on_from_the_first():
    model, _ = shop()
    fs.solve_linopy(model)
    model.constraints["wood"].update(rhs=8.5)
    fs.solve_linopy(model)
    assert (model.solver.result.iterations, model.objective.value) == (0, pytest.approx(22.375))


def test_a_conflict_is_in_the_models_names():
    model, x = shop()
    model.add_constraints(x.loc[["chairs"]] >= 5, name="order")
    assert fs.solve_linopy(model, explain=True) == ("warning", "infeasible")
    assert {"order[chairs]", "wood", "make[tables]"} <= {one.name for one in model.solver.result.conflict.members}


def test_limits_and_refusals():
    assert fs.solve_linopy(shop()[0], time_limit=0)[1] == "time_limit"
    assert fs.solve_linopy(shop()[0], method="primal", iteration_limit=1) == ("ok", "iteration_limit")
    with pytest.raises(ValueError, match="'make' is an integer"):
        fs.solve_linopy(shop(integer=True)[0])
    model, x = shop()
    model.add_objective((x * x).sum(), overwrite=True)
    with pytest.raises(ValueError, match=r"quadratic.*another solver"):
        fs.solve_linopy(model)


def test_the_name_is_registered_and_the_other_solvers_stay():
    others = [name for name in linopy.available_solvers if name != "formalsimplex"]
    fs.register("linopy")
    fs.register("linopy")
    assert list(linopy.available_solvers) == [*others, "formalsimplex"]
    assert "formalsimplex" not in linopy.solvers.quadratic_solvers
    model, _ = shop()
    for io_api in (None, "direct", "mps"):
        assert model.solve("formalsimplex", io_api, method="primal") == ("ok", "optimal")
        assert (model.objective.value, model.solver.result.method) == (21.25, "primal")
    assert pickle.loads(pickle.dumps(model.solver)).result.objective == 21.25
    model.solve(log_to_console=False)
    assert model.solver_name == others[0]


def test_a_linopy_of_another_shape_gets_a_clear_error(monkeypatch):
    monkeypatch.delattr(linopy.solvers, "_SOLVER_PROBE_ORDER")
    with pytest.raises(ImportError, match=r"cannot register with linopy .* no solvers._SOLVER_PROBE_ORDER"):
        fs.register("linopy")


def test_a_solver_that_linopy_keeps_follows_the_model():
    fs.register("linopy")
    model, _ = shop()
    solver = linopy.solvers.Solver.from_name("formalsimplex", io_api="direct", track_updates=True)
    solver.solve(model, assign=True)
    model.constraints["wood"].update(rhs=8.5)
    solver.solve(model, assign=True)
    assert (solver.result.iterations, model.objective.value) == (0, pytest.approx(22.375))


def test_files_are_written_and_read_on_request(tmp_path, capsys):
    files = {key: tmp_path / f"{key}.{kind}" for key, kind in [("problem_fn", "lp"), ("solution_fn", "json")]}
    log, basis = tmp_path / "log", tmp_path / "basis"
    fs.solve_linopy(shop()[0], keep_files=True, log_fn=log, basis_fn=basis, log_to_console=True, **files)
    assert fs.solve(fs.read(files["problem_fn"])).objective == json.loads(files["solution_fn"].read_text())["objective"]
    assert "optimal, objective 21.25" in log.read_text() == capsys.readouterr().out
    model, _ = shop()
    model.solver_dir = tmp_path
    fs.solve_linopy(model, warmstart_fn=basis)
    assert (model.solver.result.iterations, len(list(tmp_path.iterdir()))) == (0, 4)


@pytest.mark.parametrize("explain", [False, True])
def test_infeasibilities_are_those_of_highs(explain):
    model, x = shop()
    fs.solve_linopy(model)
    assert model.compute_infeasibilities() == []
    model.add_constraints(x.loc[["chairs"]] >= 5, name="order")
    fs.solve_linopy(model, explain=explain)
    ours = model.compute_infeasibilities(), model.format_infeasibilities()
    model.solve("highs", log_to_console=False)
    assert ours == (model.compute_infeasibilities(), model.format_infeasibilities())
    assert ours[0] == [0, 2]


def test_fixed_or_relaxed_integers_give_prices():
    model, x = shop()
    is_open = model.add_variables(binary=True, name="open")
    model.add_constraints(x.sum() <= 20 * is_open, name="link")
    assert fs.solve_linopy(model, relax=True) == ("ok", "optimal")
    is_open.fix(1)
    assert fs.solve_linopy(model) == ("ok", "optimal")
    assert (model.objective.value, float(model.constraints["wood"].dual)) == (21.25, 2.25)


def test_a_model_without_an_objective_gets_a_feasible_point():
    model = linopy.Model()
    x = model.add_variables(0, 1, name="x")
    model.add_constraints(x >= 1)
    assert (fs.solve_linopy(model), float(x.solution)) == (("ok", "optimal"), 1)


@pytest.mark.parametrize(
    ("hold", "moved"), [("need", "cap[b]"), ("ca*", "need[b]"), ("cap[b]", "need[b]"), ("*d[[]b]", "cap[b]")]
)
def test_a_repair_speaks_in_the_model_s_own_names(hold, moved):
    model, sites = linopy.Model(), pd.Index(["a", "b"], name="site")
    x = model.add_variables(0, coords=[sites], name="x")
    model.add_constraints(x <= pd.Series([3, 1], sites), name="cap")
    model.add_constraints(x >= 2, name="need")
    model.add_objective(x.sum())
    fs.solve_linopy(model, repair=True, hold=hold)
    repair = model.solver.result.repair
    assert ([change.name for change in repair.changes], list(repair.variables)) == ([moved], ["x[a]", "x[b]"])
