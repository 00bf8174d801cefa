"""A run can be paused anywhere and taken up again, and that changes nothing."""

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.driver.log import Log
from formalsimplex.driver.plan import Plan
from formalsimplex.driver.reduce import reduce
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs.interior import BarrierRun
from formalsimplex.driver.runs.pivots import PivotRun
from formalsimplex.model.options import Options

applications = pytest.importorskip("formalsimplex.benchmark.applications", exc_type=ImportError)
KINDS = {
    "formal": ("energy_planning", 0.1, "formal"),
    "primal": ("energy_planning", 0.1, "primal"),
    "sifting": ("optimal_transport", 0.15, "formal"),
    "barrier": ("multicommodity_flow", 0.1, "auto"),
}


def run_of(kind):
    name, scale, method = KINDS[kind]
    request = Request.of(applications.application(name, scale=scale), Options(method, trace=True, threads=1))
    reduced = reduce(request, log := Log(request.options), Plan())
    return (
        BarrierRun(request, log, reduced) if kind == "barrier" else PivotRun(request, log, reduced, None, may_sift=True)
    )


@pytest.mark.parametrize("kind", KINDS)
@np.errstate(all="ignore")
def test_pauses_change_neither_the_pivots_nor_the_work(kind):
    whole, paused, pauses = run_of(kind), run_of(kind), 0
    assert whole.finish().verdict.status == "optimal" and (kind == "sifting") == (whole.log.stages[0].name == "sifting")
    while paused.advance(whole.budget.work / 200) is None:
        pauses += 1
    assert pauses > 10 and paused.log.trace == whole.log.trace and paused.budget.work == whole.budget.work


@np.errstate(all="ignore")
def test_a_run_that_is_given_up_takes_back_its_shifts():
    run = run_of("formal")
    assert run.advance(1e6) is None and (engine := run.engine).stairs.is_shifted
    run.give_up()
    assert not engine.stairs.is_shifted


def test_the_method_is_the_loop_that_took_the_last_pivot():
    """Costs that differ by less than the perturbation leave pivots for the primal side."""
    rng = np.random.default_rng(0)
    model = fs.Model(1 + 1e-6 * rng.random(60), np.kron(np.eye(12), np.ones(5)), row_lower=1)
    result = fs.solve(model, method="formal", trace=True)
    assert (result.trace[0].method, result.trace[-1].method, result.method) == ("formal", "primal", "primal")
