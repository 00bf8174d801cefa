"""Small multicommodity flows, with the thresholds lowered so that they get tolls."""

import itertools
import os

import numpy as np
import pytest
from judges import highs_of, highs_verdict, is_proven

import formalsimplex as fs
from formalsimplex.driver import choices
from formalsimplex.driver.coupling import ascent
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import Options
from formalsimplex.prepare.standard import standard_form

INF = np.inf
MODELS = int(os.environ.get("FSIMPLEX_CAMPAIGN", "60"))


@pytest.fixture
def found(monkeypatch):
    """The tolls of each ascent that has ended."""
    tolls, run = [], ascent.Ascent.run

    def noted(self):
        tolls.append(run(self))
        return tolls[-1]

    monkeypatch.setattr(ascent.Ascent, "run", noted)
    monkeypatch.setattr(ascent, "MIN_OVERLOADED", 1)
    monkeypatch.setattr(choices, "RELAX_FROM", 10)
    monkeypatch.setattr("formalsimplex.driver.presolved.presolve", lambda *_: None)
    monkeypatch.setattr(choices, "MIN_PRESOLVE_NONZEROS", 10)
    return tolls


def flows(seed, nodes=12, goods=6, capacity=8):
    """On a ring with chords. The last rows are the arcs' capacities, and the last columns buy more of them."""
    rng, eye = np.random.default_rng(seed), np.eye(nodes)
    incidence = np.hstack([eye - np.roll(eye, hop, axis=0) for hop in (1, -1, 3)])
    arcs, supply = 3 * nodes, rng.integers(-6, 7, (goods, nodes))
    supply[:, 0] -= supply.sum(axis=1)
    loads = np.kron(rng.uniform(0.5, 2, goods), np.eye(arcs))
    return fs.Model(
        np.r_[rng.uniform(1, 20, goods * arcs), np.full(arcs, 60)],
        np.block([[np.kron(np.eye(goods), incidence), np.zeros((goods * nodes, arcs))], [loads, -np.eye(arcs)]]),
        np.r_[supply.ravel(), np.full(arcs, -INF)],
        np.r_[supply.ravel(), capacity * rng.uniform(0.5, 1.5, arcs)],
    )


def varied(seed):
    """With bounds on flows and purchases, which may be too tight, costs that may be negative, and other units."""
    rng = np.random.default_rng([seed, 1])
    model = flows(seed, int(rng.integers(5, 14)), int(rng.integers(2, 7)), rng.choice([3, 8, 20, 200]))
    upper = np.where(rng.random(model.columns) < rng.choice([0, 0.3]), 9.0, INF)
    upper[model.cost == 60] = rng.choice([INF, INF, 5, 0])
    lower = np.where(rng.random(model.columns) < rng.choice([0, 0.02]), rng.choice([-3, -INF]), 0)
    cost = (
        model.cost * np.where(rng.random(model.columns) < rng.choice([0, 0, 0.03]), -1, 1) * 10.0 ** rng.integers(-3, 4)
    )
    sign, sense = ((1, "minimize"), (-1, "maximize"))[rng.integers(2)]
    return model.replace(cost=sign * cost, lower=lower, upper=upper, sense=sense, offset=7)


def test_varied_flows_get_the_answer_of_the_plain_method(found):
    statuses = set()
    for seed in range(MODELS):
        model = varied(seed)
        rule = (None, "steepest-edge", "devex")[seed % 3]
        result = solve_with(model, Options(rule=rule, scale=seed % 5 > 0, presolve=True))
        plain = fs.solve(model, method="primal", presolve=False)
        assert (result.status, result.proof, is_proven(result)) == (plain.status, "strict", True), seed
        assert result.objective == pytest.approx(plain.objective), seed
        statuses.add(result.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}
    assert len(found) == MODELS
    assert {None if tolls is None else bool(tolls.any()) for tolls in found} == {None, False, True}


@pytest.mark.parametrize("method", ["auto", "formal"])
def test_the_tolls_come_near_the_duals_and_the_whole_model_reaches_the_optimum(found, method):
    model = flows(0)
    result = fs.solve(model, method=method, trace=True)
    assert (result.status, result.objective) == pytest.approx(highs_verdict(model))
    duals = np.array(highs_of(model).getSolution().row_dual[-36:])
    assert np.abs(found[0] + duals).sum() < 0.15 * np.abs(duals).sum()
    assert len(result.trace) == result.iterations
    assert result.trace[-1].objective == pytest.approx(result.objective)
    assert fs.solve(model, basis=result.basis).iterations == 0


def test_a_limit_in_the_ascent_or_after_it_leaves_a_basis_to_go_on_from(found):
    model = flows(1)
    whole = fs.solve(model)
    for limit in (0, 20, whole.iterations // 2, whole.iterations - 5, whole.iterations - 1):
        stopped = fs.solve(model, iteration_limit=limit)
        assert (stopped.status, stopped.iterations) == ("iteration_limit", limit)
        assert fs.solve(model, basis=stopped.basis).objective == pytest.approx(whole.objective)
    assert 1 < len(found) < 6


@pytest.mark.parametrize("solves", [0, 30, len(ascent.STEPS) + 2])
def test_ctrl_c_leaves_a_basis_to_go_on_from(found, monkeypatch, solves):
    model, count, solve = flows(1), itertools.count(), ascent.Engine.solve

    def interrupted(engine, *arguments, **named):
        if next(count) == solves:
            raise KeyboardInterrupt
        return solve(engine, *arguments, **named)

    monkeypatch.setattr(ascent.Engine, "solve", interrupted)
    stopped = fs.solve(model)
    assert stopped.status == "interrupted"
    assert fs.solve(model, basis=stopped.basis).objective == pytest.approx(highs_verdict(model)[1])


def test_only_capacities_that_many_small_networks_share_are_relaxed(monkeypatch):
    def relaxed(model, **options):
        rows = choices.coupling_rows(standard_form(model), Options(**options))
        return rows if rows is None else list(np.flatnonzero(rows))

    model = flows(0)
    assert relaxed(model) is None
    monkeypatch.setattr(choices, "RELAX_FROM", 72)
    assert relaxed(model) == list(range(72, 108))
    assert relaxed(model, method="primal") is relaxed(model, tableau_form="sparse") is None
    assert relaxed(model.replace(cost=0 * model.cost)) is None
    assert relaxed(model.replace(row_lower=model.row_upper - 1)) is None
    for row, factor in ((0, 2), (72, -1)):
        table = model.matrix.toarray()
        table[row, 0] *= factor
        assert relaxed(model.replace(matrix=table)) is None
    monkeypatch.setattr(choices, "MAX_NODES", 11)
    assert relaxed(model) is None
