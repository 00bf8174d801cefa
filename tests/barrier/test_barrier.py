"""The barrier is one more way to a first basis: the verdict, the vertex and the proof still come from the loop."""

import numpy as np
import pytest
from awkward_campaign import agrees
from judges import is_proven
from random_models import random_model

import formalsimplex as fs
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import Options

applications = pytest.importorskip("formalsimplex.benchmark.applications", exc_type=ImportError)


def pivots_after_crossover(result):
    names = [stage.name for stage in result.stages]
    return sum(stage.iterations for stage in result.stages[names.index("crossover") + 1 :])


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_every_kind_of_bound_and_verdict(first):
    for seed in range(first, first + 100):
        model = random_model(seed)
        result, truth = fs.solve(model, barrier=True, presolve=bool(seed % 3)), fs.solve(model, exact=True)
        assert agrees(result, truth)
        assert model.name in ("badly-scaled", "mixed") or is_proven(result)


@pytest.mark.parametrize("name", applications.FAMILIES)
def test_crossover_leaves_the_loop_next_to_nothing(name):
    model = applications.application(name, scale=0.15)
    result, by_pivots = fs.solve(model, barrier=True), fs.solve(model, barrier=False)
    assert result.proof == "strict" and result.objective == pytest.approx(by_pivots.objective, rel=1e-9)
    assert "barrier" not in [stage.name for stage in by_pivots.stages]
    assert pivots_after_crossover(result) <= 5 + by_pivots.iterations / 10
    assert fs.solve(model, basis=result.basis).iterations == 0


def test_the_answer_is_the_same_on_any_number_of_threads():
    model = applications.application("markov_decisions", scale=0.6)
    one, *others = (fs.solve(model, barrier=True, threads=threads) for threads in (1, 2, 5))
    assert all(np.array_equal(one.x, other.x) and one.iterations == other.iterations for other in others)


def test_a_method_or_rule_that_is_named_gets_no_barrier():
    model = applications.application("markov_decisions", scale=0.4)
    ways = ({}, {"method": "formal"}, {"rule": "devex"})
    assert [any(stage.name == "barrier" for stage in fs.solve(model, **way).stages) for way in ways] == [
        True,
        False,
        False,
    ]


def test_ctrl_c_in_the_barrier_leaves_a_result(monkeypatch):
    def interrupt(progress):
        if progress.method == "barrier":
            raise KeyboardInterrupt

    monkeypatch.setattr("formalsimplex.driver.log.PROGRESS_SECONDS", 0.0)
    model = applications.application("markov_decisions", scale=0.2)
    result = solve_with(model, Options(barrier=True, on_progress=interrupt))
    assert result.status == "interrupted"
    assert fs.solve(model, basis=result.basis).objective == pytest.approx(fs.solve(model).objective)


def test_limits_hold():
    model = applications.application("set_cover", scale=0.3)
    assert fs.solve(model, barrier=True, time_limit=0).status == "time_limit"
    flows = applications.application("multicommodity_flow", scale=0.15)
    stopped = fs.solve(flows, barrier=True, iteration_limit=1)
    assert (stopped.status, stopped.iterations) == ("iteration_limit", 1)


def test_a_factor_that_would_not_fit_leaves_the_model_to_the_loop(monkeypatch):
    monkeypatch.setattr("formalsimplex.driver.runs.interior.MEMORY_SHARE", 0.0)
    result = fs.solve(applications.application("markov_decisions", scale=0.2), barrier=True)
    assert result.proof == "strict" and "crossover" not in [stage.name for stage in result.stages]
