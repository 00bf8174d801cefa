"""Models that a few capacities tie together, small enough to be many, with the thresholds lowered to let them in."""

import itertools
import os

import numpy as np
import pytest
from judges import highs_verdict, is_proven

import formalsimplex as fs
from formalsimplex.driver import choices
from formalsimplex.driver.linking import release
from formalsimplex.model.options import Options
from formalsimplex.prepare.standard import standard_form

INF = np.inf
MODELS = int(os.environ.get("FSIMPLEX_CAMPAIGN", "150"))


@pytest.fixture
def searches(monkeypatch):
    """Those that the solves of a test have begun."""
    begun = []

    class Noted(release.Search):
        def run(self):
            begun.append(self)
            found = super().run()
            self.iterations = self._job.budget.iterations
            return found

    monkeypatch.setattr(release, "Search", Noted)
    monkeypatch.setattr(choices, "MIN_HELD_ROWS", 10)
    monkeypatch.setattr(choices, "LONG", 3)
    monkeypatch.setattr(choices, "MIN_PRESOLVE_NONZEROS", 10)
    return begun


def dispatch(seed, hours=30, plants=3):
    """Columns: each plant's output, the charge and the level for each hour, and then the capacities."""
    rng, eye = np.random.default_rng(seed), np.eye(hours)
    balance = np.hstack([eye] * plants + [-eye, 0 * eye, np.zeros((hours, plants + 1))])
    level = np.hstack([0 * eye] * plants + [-0.9 * eye, eye - np.roll(eye, 1, axis=0), np.zeros((hours, plants + 1))])
    limited = np.delete(np.eye((plants + 2) * hours), np.s_[plants * hours : (plants + 1) * hours], axis=0)
    available = np.kron(np.eye(plants + 1), np.ones((hours, 1))) * rng.uniform(0.1, 1, (len(limited), 1)).round(2)
    load = rng.uniform(50, 150, hours).round()
    return fs.Model(
        np.r_[rng.uniform(0, 30, plants).repeat(hours), np.zeros(2 * hours), hours * rng.uniform(1, 6, plants), hours],
        np.vstack((balance, level, np.hstack((limited, -available)))),
        np.r_[load, np.zeros(hours), np.full(len(limited), -INF)],
        np.r_[load, np.zeros(hours + len(limited))],
        np.r_[np.zeros(plants * hours), np.full(hours, -INF), np.zeros(hours + plants + 1)],
    )


def with_row(model, row, lower, upper):
    matrix = np.vstack((model.matrix.toarray(), row))
    row_lower, row_upper = np.r_[model.row_lower, lower], np.r_[model.row_upper, upper]
    return fs.Model(model.cost, matrix, row_lower, row_upper, model.lower, model.upper)


def varied(seed):
    """With limits on the capacities, which may be too tight, odd costs and entries, and other signs and units."""
    rng = np.random.default_rng([seed, 1])
    plants = int(rng.integers(1, 5))
    model, capacities = dispatch(seed, int(rng.integers(12, 40)), plants), np.s_[-plants - 1 :]
    for _ in range(rng.integers(0, 3)):
        row, limit = np.zeros(model.columns), rng.uniform(100, 900)
        row[capacities] = rng.uniform(-0.3, 1.5, plants + 1)
        model = with_row(model, row, rng.choice([-INF, limit - 100, limit]), limit)
    table, cost, lower, upper = model.matrix.toarray(), model.cost.copy(), model.lower.copy(), model.upper.copy()
    upper[capacities] = rng.choice([INF, INF, 100, 400], plants + 1)
    lower[capacities] = rng.choice([0, 0, 20, -INF], plants + 1)
    cost[capacities] *= rng.choice([1, 0, -1], plants + 1, p=[0.88, 0.06, 0.06])
    upper = np.where(rng.random(len(upper)) < 0.1, np.minimum(upper, 80), upper)
    for _ in range(rng.integers(0, 4)):
        table[rng.integers(model.rows), rng.integers(model.columns)] += rng.uniform(-1, 1)
    return in_other_units(rng, fs.Model(cost, table, model.row_lower, model.row_upper, lower, upper))


def in_other_units(rng, model):
    rows, columns = (rng.choice([1, -1, 100, -0.01], count) for count in model.matrix.shape)
    row_bounds = np.sort((model.row_lower * rows, model.row_upper * rows), axis=0)
    bounds = np.sort((model.lower / columns, model.upper / columns), axis=0)
    sign, sense = ((1, "minimize"), (-1, "maximize"))[rng.integers(2)]
    table = rows[:, None] * model.matrix.toarray() * columns
    return fs.Model(sign * model.cost * columns, table, *row_bounds, *bounds, sense=sense, offset=7)


def test_varied_models_get_the_answer_of_the_plain_method(searches):
    statuses = set()
    for seed in range(MODELS):
        model, searched = varied(seed), len(searches)
        result = fs.solve(model, rule=(None, "steepest-edge", "devex")[seed % 3])
        plain = fs.solve(model, method="primal", presolve=False)
        assert (result.status, result.proof) == (plain.status, "strict"), seed
        assert is_proven(result), seed
        assert result.objective == pytest.approx(plain.objective), seed
        statuses |= {result.status} if len(searches) > searched else set()
    assert statuses == {"optimal", "infeasible", "unbounded"}
    assert len(searches) > MODELS / 2


@pytest.mark.parametrize("method", ["auto", "formal"])
def test_the_search_takes_most_pivots_and_the_whole_model_reaches_the_optimum(searches, method):
    model = dispatch(0, hours=100)
    result = fs.solve(model, method=method, trace=True)
    assert (result.status, result.objective) == pytest.approx(highs_verdict(model))
    [search] = searches
    assert search.iterations > 0.8 * result.iterations
    assert len(result.trace) == result.iterations
    assert result.trace[-1].objective == pytest.approx(result.objective)
    assert fs.solve(model, basis=result.basis).iterations == 0


def test_a_limit_anywhere_leaves_a_basis_to_go_on_from(searches):
    model = dispatch(1, hours=60)
    whole = fs.solve(model)
    for limit in [*range(0, whole.iterations, 23), whole.iterations - 1]:
        stopped = fs.solve(model, iteration_limit=limit)
        assert (stopped.status, stopped.iterations) == ("iteration_limit", limit)
        assert fs.solve(model, basis=stopped.basis).objective == pytest.approx(whole.objective)
    assert len(searches) > 5


@pytest.mark.parametrize("calls", [0, 1, 6, -1])
def test_ctrl_c_between_rounds_or_boxes_leaves_a_basis_to_go_on_from(searches, monkeypatch, calls):
    model, count, solve = dispatch(1, hours=60), itertools.count(), release.Engine.solve

    def interrupted(engine, *arguments, **named):
        if next(count) == calls or (calls < 0 and engine.form.cost is searches[0].cost):
            raise KeyboardInterrupt
        return solve(engine, *arguments, **named)

    with monkeypatch.context() as patch:
        patch.setattr(release.Engine, "solve", interrupted)
        stopped = fs.solve(model)
    assert (stopped.status, len(searches)) == ("interrupted", 1)
    assert fs.solve(model, basis=stopped.basis).objective == pytest.approx(highs_verdict(model)[1])


def test_only_capacities_of_a_large_model_are_held(monkeypatch):
    def held(model, **options):
        found = choices.linking_columns(standard_form(model), Options(**options))
        return found if found is None else list(found - model.columns)

    model = dispatch(0, hours=100)
    assert held(model) is None
    monkeypatch.setattr(choices, "MIN_HELD_ROWS", 200)
    assert held(model) == [-4, -3, -2, -1]
    assert held(model, method="primal") is held(model, method="dual") is None
    assert held(model.replace(row_lower=model.row_upper)) is None
    assert held(model.replace(cost=np.r_[np.zeros(500), np.ones(4)])) is None
