import numpy as np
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
    with pytest.raises(ValueError, match="quadratic"):
        fs.solve_linopy(model)


def network(pypsa):
    random, grid = np.random.default_rng(3), pypsa.Network()
    grid.set_snapshots(range(24))
    for k, bus in enumerate("abc"):
        grid.add("Bus", bus)
        grid.add("Load", bus, bus=bus, p_set=random.uniform(40, 100, 24))
        grid.add("Generator", f"gas {bus}", bus=bus, p_nom=120, marginal_cost=30 + 17 * k)
    for pair in ("ab", "bc", "ca"):
        grid.add("Line", pair, bus0=pair[0], bus1=pair[1], x=random.uniform(0.1, 0.3), r=0.01, s_nom=35)
    wind = {"p_nom_extendable": True, "capital_cost": 400, "p_max_pu": random.uniform(0, 1, 24)}
    grid.add("Generator", "wind", bus="c", **wind)
    grid.add("StorageUnit", "battery", bus="b", p_nom=10, max_hours=3, efficiency_store=0.9, marginal_cost=0.1)
    return grid


def test_a_pypsa_network_gets_the_objective_and_prices_of_highs():
    pypsa = pytest.importorskip("pypsa")
    pypsa.options.general.allow_network_requests = False
    ours, theirs = network(pypsa), network(pypsa)
    assert fs.solve_linopy(ours) == theirs.optimize(solver_name="highs", output_flag=False) == ("ok", "optimal")
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-9)
    np.testing.assert_allclose(ours.buses_t.marginal_price, theirs.buses_t.marginal_price, atol=1e-6)
    np.testing.assert_allclose(ours.generators.p_nom_opt, theirs.generators.p_nom_opt, atol=1e-6)
