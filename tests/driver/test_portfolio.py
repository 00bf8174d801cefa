"""Each run of the portfolio can win, the others are given up in the open, and threads change nothing."""

import threading

import numpy as np
import pytest
from judges import highs_verdict

import formalsimplex as fs
from formalsimplex.driver import plan
from formalsimplex.driver.runs import entrant, forecast, portfolio

applications = pytest.importorskip("formalsimplex.benchmark.applications", exc_type=ImportError)
FORECASTS = {
    "primal": (),
    "barrier": ("of_a_new_barrier", "of_an_ordering", "of_the_barrier"),
    "first-order": ("of_a_new_first_order_run", "of_first_order_steps"),
    "fold": ("of_a_new_fold", "of_a_folded_solve"),
}


def symmetric_cover(seed=0, copies=6):
    """Each set comes in several copies, and so does each element, which any copy of its sets covers by a share."""
    rng = np.random.default_rng(seed)
    table = np.kron(rng.random((60, 90)) < 0.08, np.eye(copies) + np.roll(np.eye(copies), 1, 0))
    return fs.Model(np.repeat(rng.integers(1, 9, 90), copies), table, row_lower=table.any(axis=1), upper=1)


def favour(monkeypatch, run):
    """Once the first side has had a slice, this run always looks nearer to its end."""
    for name in (*FORECASTS[run], "of_crossover"):
        monkeypatch.setattr(forecast, name, lambda *_: 2.0)
    of_side = {"formal": 1e12, "primal": 2.0 if run == "primal" else 1e12}
    monkeypatch.setattr(forecast, "of_a_new_side", lambda _, side, is_first, __: 1.0 if is_first else of_side[side])
    monkeypatch.setattr(forecast, "of_the_loop", lambda spent, side, *_: of_side[side] + spent * (of_side[side] > 2))


def course(result):
    return [(stage.name, stage.kept, stage.rows, stage.iterations) for stage in result.stages]


@pytest.mark.parametrize("run", FORECASTS)
def test_each_run_can_win_and_leaves_a_proven_vertex(monkeypatch, run):
    model = symmetric_cover()
    plain = fs.solve(model, method="formal", ranging=True)
    favour(monkeypatch, run)
    result = fs.solve(model, trace=True, ranging=True, presolve=False)
    kept = [stage.name for stage in result.stages if stage.kept]
    assert (kept[0], result.stages[0].kept, result.proof) == ("simplex" if run == "primal" else run, False, "strict")
    assert result.objective == pytest.approx(plain.objective) == pytest.approx(highs_verdict(model)[1])
    pivots = sum(stage.iterations for stage in result.stages if stage.name != "barrier")
    assert pivots == result.iterations == len(result.trace)
    assert result.trace[-1].objective == pytest.approx(result.objective, rel=1e-3)
    assert fs.solve(model, basis=result.basis).iterations == 0 and result.ranging is not None
    assert [stage["kept"] for stage in result.to_dict()["stages"]] == [stage.kept for stage in result.stages]


@pytest.mark.parametrize("run", FORECASTS)
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_an_iteration_limit_holds_over_all_runs_and_leaves_a_basis(monkeypatch, run, share):
    favour(monkeypatch, run)
    whole = fs.solve(model := symmetric_cover(), presolve=False)
    stopped = fs.solve(model, presolve=False, iteration_limit=(limit := int(share * whole.iterations)), trace=True)
    assert (stopped.status, stopped.iterations, len(stopped.trace)) == ("iteration_limit", limit, limit)
    assert fs.solve(model, basis=stopped.basis).objective == pytest.approx(whole.objective)


@pytest.mark.parametrize("run", FORECASTS)
def test_a_model_without_an_optimum_gets_its_verdict_whichever_run_is_favoured(monkeypatch, run):
    favour(monkeypatch, run)
    monkeypatch.setattr("formalsimplex.driver.runs.first_order.MAX_ITERATIONS", 1000)
    model = symmetric_cover()
    assert fs.solve(model.replace(upper=0.01), presolve=False).status == "infeasible"
    assert fs.solve(model.replace(cost=-model.cost, upper=np.inf), presolve=False).status == "unbounded"


@pytest.mark.parametrize("name", ["energy_planning", "multicommodity_flow", "set_cover", "markov_decisions"])
def test_a_spare_thread_works_ahead_and_changes_nothing(monkeypatch, name):
    model, threads, ahead = applications.application(name, scale=0.25), set(), entrant.Entrant.work_ahead
    alone = fs.solve(model, threads=1, trace=True)
    monkeypatch.setattr(plan, "threads", lambda _: 2)
    monkeypatch.setattr(portfolio, "SPARE_THREAD_WORK", 0)
    monkeypatch.setattr(portfolio, "SPARE_THREAD_REACH", 1e9)
    monkeypatch.setattr(entrant.Entrant, "work_ahead", lambda own: (threads.add(threading.get_ident()), ahead(own)))
    before, shared = threading.active_count(), fs.solve(model, trace=True)
    assert (course(shared), shared.trace, shared.x.tolist()) == (course(alone), alone.trace, alone.x.tolist())
    assert threads - {threading.get_ident()} and threading.active_count() == before


@pytest.mark.parametrize("named", [{"method": "formal"}, {"method": "primal"}, {"rule": "devex"}])
def test_a_named_method_or_rule_runs_alone(monkeypatch, named):
    favour(monkeypatch, "fold")
    stages = fs.solve(symmetric_cover(), presolve=False, **named).stages
    assert [(stage.name, stage.kept) for stage in stages] == [("simplex", True), ("check", True)]
