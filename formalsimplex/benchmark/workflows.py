"""The part of the benchmark about whole workflows of the modelling tools, against each tool's default solver.

A workflow builds its data for a solver's name and gives back the work to be timed. The numbers that this returns are
the same at every optimum, so they can be compared between solvers.
"""

from __future__ import annotations

import logging
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from formalsimplex.adapters.registry import register
from formalsimplex.adapters.running import NAME
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.tolerances import SAME_AFTER_ROUNDS, SAME_OBJECTIVE
from formalsimplex.benchmark import timing
from formalsimplex.benchmark.bench import Bench, Figure
from formalsimplex.benchmark.warm import CELLS
from formalsimplex.cli import terminal
from formalsimplex.comparison.peers import clocked

if TYPE_CHECKING:
    import cobra
    import cvxpy
    import pulp
    import pypsa
    from pyomo import environ as pyo
else:
    pypsa = lazy_module("pypsa")
    cobra = lazy_module("cobra")
    cvxpy = lazy_module("cvxpy")
    pyo = lazy_module("pyomo.environ")
    pulp = lazy_module("pulp")

Work = Callable[[], list[float]]
HOURS, BUSES = 168, 12
PLANTS = 60  # And as many markets.
ROUNDS = 20


class Size(NamedTuple):
    shrink: int
    seed: int

    def of(self, full: int, least: int) -> int:
        return max(full // self.shrink, least)


class Workflow(NamedTuple):
    title: str
    tool: str
    default: str  # The name of the solver that the tool's users get.
    prepare: Callable[[str, Size], Work]


def workflows(bench: Bench) -> Iterator[Figure]:
    size = Size(bench.shrink, bench.seed)
    for name, workflow in WORKFLOWS.items():
        if not bench.wants(name):
            continue
        try:
            register(workflow.tool)
        except ImportError:
            terminal.warn(f"{name} is left out: it needs a recent {workflow.tool}")
            continue
        yield Figure(f"{workflow.title}, against {workflow.default}", "s", *_best_seconds(name, workflow, size))


def _best_seconds(name: str, workflow: Workflow, size: Size) -> tuple[float, float]:
    """Return our best time and the default solver's. Each round builds new data, so that no basis is left over."""
    rounds = [[_timed(workflow, solver, size) for solver in (NAME, workflow.default)] for _ in range(timing.REPEATS)]
    (ours, _), (theirs, _) = rounds[0]
    if not np.allclose(ours, theirs, SAME_AFTER_ROUNDS, SAME_OBJECTIVE):
        terminal.warn(f"{name}: we get {ours}, and {workflow.default} {theirs}")
    return min(first[1] for first, _ in rounds), min(second[1] for _, second in rounds)


def _timed(workflow: Workflow, solver: str, size: Size) -> tuple[list[float], float]:
    logging.disable(logging.WARNING)  # The tools tell of each step.
    try:
        with warnings.catch_warnings(action="ignore"):
            return clocked(workflow.prepare(solver, size))
    finally:
        logging.disable(logging.NOTSET)


# ---- PyPSA ----


def power_grid(size: Size, *, extendable: bool = True, periods: tuple[int, ...] = ()) -> Any:
    """A ring of buses, each with a load, gas, wind and a battery."""
    pypsa.options.general.allow_network_requests = False
    random, grid = np.random.default_rng(size.seed), pypsa.Network()
    buses = [f"bus {k}" for k in range(size.of(BUSES, 3))]
    grid.set_snapshots(range(size.of(HOURS, 6)))
    if periods:
        grid.investment_periods = list(periods)

    def draw(low: float, high: float, *hours: int) -> Any:
        return random.uniform(low, high, (*hours, len(buses)))

    hours = len(grid.snapshots)
    grid.add("Bus", buses)
    grid.add("Load", buses, bus=buses, p_set=draw(40, 100, hours))
    grid.add("Generator", buses, " gas", bus=buses, p_nom=120, marginal_cost=draw(30, 70))
    for year in periods or (0,):
        wind = {"p_nom": 60, "p_nom_extendable": extendable, "build_year": year, "p_max_pu": draw(0, 1, hours)}
        grid.add("Generator", buses, f" wind {year}", bus=buses, capital_cost=draw(8, 14) * len(grid.timesteps), **wind)
    line = {"x": draw(0.1, 0.3), "r": 0.001, "s_nom": 35, "s_nom_min": 35, "s_nom_max": 200, "capital_cost": hours}
    grid.add("Line", buses, bus0=buses, bus1=buses[1:] + buses[:1], s_nom_extendable=extendable, **line)
    grid.add("StorageUnit", buses, bus=buses, p_nom=10, max_hours=3, efficiency_store=0.9, marginal_cost=draw(0.1, 1))
    return grid


def _on_a_grid(title: str, work: Callable[..., list[float]], shrink: int = 1, **shape: Any) -> Workflow:
    """`work` gets a grid of this shape, smaller by a further `shrink`, the size, and the keywords of each solve."""

    def prepare(solver: str, size: Size) -> Work:
        grid = power_grid(size._replace(shrink=shrink * size.shrink), **shape)
        return partial(work, grid, size, solver_name=solver, log_to_console=False)

    return Workflow(f"PyPSA: {title}", "pypsa", "highs", prepare)


def _expansion(grid: Any, size: Size, **solving: Any) -> list[float]:
    def cap_wind(network: Any, _: Any) -> None:
        network.model.add_constraints(network.model["Generator-p_nom"].sum() <= 50 * len(network.buses), name="cap")

    grid.optimize(extra_functionality=cap_wind, **solving)
    return [grid.objective, grid.generators.p_nom_opt.sum()]


def _periods(grid: Any, size: Size, **solving: Any) -> list[float]:
    grid.optimize(multi_investment_periods=True, **solving)
    return [grid.objective]


def _rolling_horizon(grid: Any, size: Size, **solving: Any) -> list[float]:
    grid.optimize.optimize_with_rolling_horizon(horizon=min(24, len(grid.snapshots) // 2), **solving)
    return [(grid.generators_t.p * grid.generators.marginal_cost).sum().sum()]


def _alternatives(grid: Any, size: Size, **solving: Any) -> list[float]:
    grid.optimize(**solving)
    cost = grid.objective
    grid.optimize.optimize_mga(sense="min", slack=0.05, **solving)
    return [cost, grid.objective]


def _security(grid: Any, size: Size, **solving: Any) -> list[float]:
    grid.optimize.optimize_security_constrained(**solving)
    return [grid.objective]


def _iterative_expansion(grid: Any, size: Size, **solving: Any) -> list[float]:
    grid.lines["s_nom_opt"] = grid.lines.s_nom  # PyPSA's first round divides by it.
    grid.optimize.optimize_transmission_expansion_iteratively(max_iterations=size.of(3, 1), **solving)
    return [grid.objective]


# ---- The other tools ----


def _fluxes(solver: str, size: Size) -> Work:
    cell = cobra.io.load_model(CELLS[0] if size.shrink == 1 else "textbook")
    cell.solver = solver
    return lambda: [cell.optimize().objective_value for _ in range(ROUNDS)]


def _transport(size: Size) -> tuple[Any, float, Any]:
    """The cost of each route, the supply of each plant, and the markets' demands in each round."""
    random, count = np.random.default_rng(size.seed), size.of(PLANTS, 4)
    return random.uniform(1, 9, (count, count)), 12.0, random.uniform(8, 12, (size.of(ROUNDS, 3), count))


def _cvxpy_rounds(solver: str, size: Size) -> Work:
    costs, supply, demands = _transport(size)
    ship, demand = cvxpy.Variable(costs.shape, nonneg=True), cvxpy.Parameter(len(costs))
    rows = [ship.sum(axis=1) <= supply, ship.sum(axis=0) >= demand]
    problem = cvxpy.Problem(cvxpy.Minimize(cvxpy.multiply(costs, ship).sum()), rows)

    def solve(values: Any) -> float:
        demand.value = values
        return float(problem.solve(solver=solver))

    return lambda: list(map(solve, demands))


def _pyomo_rounds(solver: str, size: Size) -> Work:
    costs, supply, demands = _transport(size)
    model, places, engine = pyo.ConcreteModel(), range(len(costs)), pyo.SolverFactory(solver)
    model.ship, model.demand = pyo.Var(places, places, bounds=(0, None)), pyo.Param(places, mutable=True)
    model.cost = pyo.Objective(expr=sum(costs[route] * amount for route, amount in model.ship.items()))
    model.plant = pyo.Constraint(places, rule=lambda _, i: sum(model.ship[i, :]) <= supply)
    model.market = pyo.Constraint(places, rule=lambda _, j: sum(model.ship[:, j]) >= model.demand[j])

    def solve(values: Any) -> float:
        model.demand.store_values(dict(enumerate(values.tolist())))
        engine.solve(model)
        return float(pyo.value(model.cost))

    return lambda: list(map(solve, demands))


def _pulp_rounds(solver: str, size: Size) -> Work:
    costs, supply, demands = _transport(size)
    places, engine = range(len(costs)), pulp.getSolver(solver, msg=False)

    def solve(demand: Any) -> float:
        problem = pulp.LpProblem("transport")
        add = getattr(problem, "add_variable", pulp.LpVariable)
        ship = {(i, j): add(f"ship_{i}_{j}", 0) for i in places for j in places}
        problem += pulp.lpSum(costs.item(route) * amount for route, amount in ship.items())
        for k in places:
            problem += pulp.lpSum(ship[k, j] for j in places) <= supply
            problem += pulp.lpSum(ship[i, k] for i in places) >= demand.item(k)
        problem.solve(engine)
        return float(pulp.value(problem.objective))

    return lambda: list(map(solve, demands))


WORKFLOWS = {
    "expansion": _on_a_grid("expansion with a constraint of one's own", _expansion),
    "periods": _on_a_grid("two investment periods", _periods, shrink=2, periods=(2030, 2040)),
    "rolling": _on_a_grid("a rolling horizon", _rolling_horizon, extendable=False),
    "alternatives": _on_a_grid("a near-optimal alternative", _alternatives, shrink=2),
    "security": _on_a_grid("security constraints", _security, shrink=2, extendable=False),
    "iterative": _on_a_grid("iterative expansion of lines", _iterative_expansion, shrink=2),
    "optimize": Workflow(f"COBRApy: {ROUNDS} calls of optimize()", "cobra", "glpk", _fluxes),
    "cvxpy": Workflow("CVXPY: transport for changing demands", "cvxpy", "CLARABEL", _cvxpy_rounds),
    "pyomo": Workflow("Pyomo: transport for changing demands", "pyomo", "highs", _pyomo_rounds),
    "pulp": Workflow("PuLP: transport for changing demands", "pulp", "PULP_CBC_CMD", _pulp_rounds),
}
