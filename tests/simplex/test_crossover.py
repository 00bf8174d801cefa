"""Crossover by itself, from the middle of an optimal face that is known."""

from math import inf

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import standard_form
from formalsimplex.simplex import budget as budgets
from formalsimplex.simplex.crossover import cross_over, first_basis, partition
from formalsimplex.simplex.engine import SHIFTING, Engine
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Settings


def planted_face(seed, rows, columns, inside, tight):
    """Return a form and a strictly complementary optimum. These shares of its columns are inside, and rows tight."""
    rng = np.random.default_rng(seed)
    lengths = rng.choice([1, 2, 3, 12], columns, p=[0.2, 0.4, 0.2, 0.2])
    row = np.concatenate([rng.choice(rows, length, replace=False) for length in lengths])
    signs = rng.choice([-1.0, 1.0], len(row))
    matrix = Matrix.from_entries((rows, columns), row, np.repeat(np.arange(columns), lengths), signs)
    x = rng.uniform(0.1, 1, columns) * (rng.random(columns) < inside)
    y = rng.uniform(0.1, 1, rows) * (rng.random(rows) < tight)
    table, reduced_costs = matrix.toarray(), rng.uniform(0.1, 1, columns) * (x == 0)
    activity = table @ x
    model = fs.Model(y @ table + reduced_costs, table, activity - (y == 0), np.full(rows, inf), 0 * x, 0 * x + 2)
    return standard_form(model), np.append(x, activity), np.append(reduced_costs, y)


def crossed(form, values, reduced_costs, *, dense=False, pause=inf):
    """Return the engine after crossover, and the work at each pause."""
    point = partition(form, values, reduced_costs)
    engine = Engine(form, Settings("formal", rule_factory("devex"), dense), first_basis(form, point))
    steps, pauses = cross_over(engine, point), []
    engine.budget.limit_work(pause)
    for _ in steps:
        pauses.append(engine.budget.work)
        engine.budget.limit_work(pause)
    engine.budget.limit_work(inf)
    return engine, pauses


@pytest.mark.parametrize("dense", [False, True], ids=["revised", "dense"])
@pytest.mark.parametrize(("inside", "tight"), [(0.9, 0.3), (0.1, 0.9), (0.4, 0.8)], ids=["primal", "dual", "both"])
@pytest.mark.parametrize("seed", range(3))
def test_the_pushes_end_at_an_optimal_vertex(seed, inside, tight, dense):
    form, values, reduced_costs = planted_face(seed, 60, 120, inside, tight)
    engine, _ = crossed(form, values, reduced_costs, dense=dense)
    assert 0 < engine.budget.iterations < 120
    assert max(engine.violations()) < 1e-9
    assert form.cost @ engine.point().values == pytest.approx(form.cost @ values)


@pytest.mark.parametrize("seed", range(3))
def test_the_loop_mends_what_a_rough_point_leaves(seed):
    form, values, reduced_costs = planted_face(seed, 100, 200, 0.5, 0.7)
    noise = np.random.default_rng(seed).normal(0, 0.02, (2, len(values)))
    engine, _ = crossed(form, values + noise[0], reduced_costs + noise[1])
    pushed = engine.budget.iterations
    assert engine.solve(SHIFTING).status == "optimal" and engine.budget.iterations - pushed < 50
    assert form.cost @ engine.point().values == pytest.approx(form.cost @ values)


@pytest.mark.parametrize(("columns", "inside", "tight", "most"), [(4000, 0.9, 0.5, 50e6), (800, 0.3, 1.0, 3.1e6)])
def test_the_work_stays_low_on_a_large_face(columns, inside, tight, most):
    engine, _ = crossed(*planted_face(0, 600, columns, inside, tight))
    assert engine.budget.work < most


def test_the_size_of_a_batch_changes_neither_a_pivot_nor_a_pause(monkeypatch):
    face = planted_face(0, 100, 400, 0.3, 0.9)
    usual, pauses = crossed(*face, pause=5000)
    monkeypatch.setattr(budgets, "BATCH_SECONDS", 1e-9)
    stepwise, same_pauses = crossed(*face, pause=5000)
    assert len(pauses) > 5 and pauses == same_pauses
    assert np.array_equal(usual.statuses, stepwise.statuses)
    assert np.array_equal(usual.statuses, crossed(*face)[0].statuses)
