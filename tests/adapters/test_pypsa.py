import logging

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.benchmark.workflows import Size, power_grid

pypsa = pytest.importorskip("pypsa")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")
OPTIMAL = "ok", "optimal"


def town(**cheap):
    pypsa.options.general.allow_network_requests = False
    network = pypsa.Network()
    network.set_snapshots(range(4))
    network.add("Bus", "town")
    network.add("Load", "homes", bus="town", p_set=10)
    network.add("Generator", "cheap", bus="town", p_nom=20, marginal_cost=1, **cheap)
    network.add("Generator", "dear", bus="town", p_nom=20, marginal_cost=5)
    return network


def cap(network, snapshots):
    network.model.add_constraints(network.model["Generator-p"].sel(name="cheap") <= 4, name="cap")


def pivots(network):
    return network.model.solver.result.iterations


def test_constraints_of_ones_own_and_snapshots_are_honoured():
    network = town()
    assert fs.solve_linopy(network, extra_functionality=cap, method="primal") == OPTIMAL
    assert (network.objective, network.model.solver.result.method) == (136, "primal")
    fs.solve_linopy(network, extra_functionality=cap, snapshots=[0], solver_options={"method": "dual"})
    assert (network.objective, network.model.solver.result.method) == (34, "dual")


def test_with_losses_the_capacities_and_all_duals_are_those_of_highs():
    keywords = {"transmission_losses": {"mode": "tangents", "segments": 2}, "assign_all_duals": True}
    ours, theirs = (power_grid(Size(50, 1)) for _ in range(2))
    assert fs.solve_linopy(ours, **keywords) == theirs.optimize(log_to_console=False, **keywords) == OPTIMAL
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-9)
    assert "Line-loss" in ours.model.variables
    np.testing.assert_allclose(ours.buses_t.marginal_price, theirs.buses_t.marginal_price, atol=1e-6)
    np.testing.assert_allclose(ours.generators.p_nom_opt, theirs.generators.p_nom_opt, atol=1e-6)
    built = ours.generators.p_nom_opt > 0  # The two bounds of any other coincide, and share their dual in any way.
    np.testing.assert_allclose(*(one.generators_t.mu_upper.loc[:, built] for one in (ours, theirs)), atol=1e-6)


def test_linearised_unit_commitment_is_a_linear_program():
    network = town(committable=True, p_min_pu=0.8, stand_by_cost=2)
    assert fs.solve_linopy(network, linearized_unit_commitment=True) == OPTIMAL
    assert network.objective == pytest.approx(44)


def test_a_keyword_for_the_model_that_reaches_the_solver_raises():
    model = town().optimize.create_model()
    for keyword in ({"extra_functionality": cap}, {"snapshot": [0]}, {"transmission_losses": 2}):
        with pytest.raises(ValueError, match="would change the model"):
            fs.solve_linopy(model, **keyword)


def test_a_network_goes_on_from_its_own_last_basis():
    fs.register("pypsa")
    network = power_grid(Size(4, 0), extendable=False)
    day = np.arange(len(network.snapshots)) % 21
    for series in (network.loads_t.p_set, network.generators_t.p_max_pu):
        series.iloc[:] = series.to_numpy()[day] * np.random.default_rng(0).uniform(0.99, 1, series.shape)
    network.optimize.optimize_with_rolling_horizon(horizon=21, solver_name="formalsimplex")
    last = network.model.solver.result
    assert last.iterations < fs.solve(last.model).iterations / 4  # The second window is much like the first.
    fs.solve_linopy(town())
    fs.solve_linopy(network, snapshots=network.snapshots[21:])
    assert (pivots(network), network.model.solver.result.model) == (0, last.model)
    network.add("Generator", "a peaker", bus="bus 0", p_nom=5, marginal_cost=900)  # It shifts every later label.
    fs.solve_linopy(network, snapshots=network.snapshots[21:])
    assert pivots(network) <= 21  # Its output in each hour is a free variable, which must become basic.


def test_infeasibilities_are_logged_on_request(caplog):
    network = town()
    network.loads.p_set = 50
    with caplog.at_level(logging.INFO, "pypsa"):
        assert fs.solve_linopy(network, compute_infeasibilities=True) == ("warning", "infeasible")
    assert "Bus-nodal_balance" in caplog.text


def test_the_name_is_known_in_the_processes_that_explore_directions():
    fs.register("pypsa")
    network = town(p_nom_extendable=True, capital_cost=1)
    network.optimize(solver_name="formalsimplex")
    dimensions = {"cheap": {"Generator": {"p_nom": {"cheap": 1}}}}
    _, points = network.optimize.optimize_mga_in_multiple_directions(
        [{"cheap": 1}], dimensions, slack=0.1, max_parallel=1, solver_name="formalsimplex"
    )
    assert points["cheap"].tolist() == pytest.approx([15])


def test_highs_s_options_reach_ours_and_a_long_solve_is_logged(monkeypatch, capsys):
    monkeypatch.setattr("formalsimplex.adapters.running.QUIET_SECONDS", 0.0)
    network, interior = town(), {"solver": "ipm", "run_crossover": "off"}
    assert fs.solve_linopy(network, solver_options=interior, log_to_console=True) == OPTIMAL
    assert network.objective == pytest.approx(40) and network.model.solver.result.basis is None
    assert "formalsimplex: barrier took" in capsys.readouterr().out
    assert fs.solve_linopy(town(), solver_options={"objective_bound": 30})[1] == "terminated_by_limit"


def test_a_written_model_keeps_its_names(tmp_path):
    fs.solve_linopy(network := town(), extra_functionality=cap)
    fs.write(network.model.solver.result.model, tmp_path / "town.mps")
    result = fs.solve(fs.read(tmp_path / "town.mps"))
    assert result.by_name()["Generator-p[2,dear]"] == 6 and result.by_name("duals")["cap[3]"] == -4
