"""Advance a run, and stop it once its duals show that the optimum is no better than the cut-off.

The bound is checked on the user's model. A look at a run's point counts as work of that run, so a cut-off may shift the
turns of a portfolio.
"""

from __future__ import annotations

from collections.abc import Callable

from formalsimplex.driver.engines import setup_work
from formalsimplex.driver.runs.run import Outcome, Run
from formalsimplex.model.standard_form import Estimate
from formalsimplex.proof.bound import dual_bound

# Between two polls lies this share of the work so far, and at least a multiple of the set-up's. That is a small one
# after a look at the objective alone, and a large one after a check that has failed.
POLL_SHARE, SETUPS_AFTER_A_LOOK, SETUPS_AFTER_A_CHECK = 0.15, 0.2, 10.0


def advance(
    run: Run, work: float, objective_at: Callable[[Estimate], float], restored: Callable[[Estimate], Estimate]
) -> Outcome | None:
    """As `run.advance`. At the cut-off the run ends as at a time limit, and the log has the duals that showed it.

    `objective_at` and `restored` lead from one of the run's points to the standard form of the user's model.
    """
    request, budget = run.request, run.budget
    if request.options.cutoff is None:
        return run.advance(work)
    form, cutoff, first = request.form, request.sign * request.options.cutoff, budget.work
    setups = SETUPS_AFTER_A_LOOK
    while (spent := budget.work - first) < work:
        if outcome := run.advance(min(max(POLL_SHARE * spent, setups * setup_work(form)), work - spent)):
            return outcome
        setups = SETUPS_AFTER_A_LOOK
        for estimate in (restored(each) for each in run.reached() if objective_at(each) >= cutoff):
            setups = SETUPS_AFTER_A_CHECK
            if dual_bound(form, estimate.reduced_costs[form.matrix.shape[1] :]) >= cutoff:
                run.log.reached.append(estimate)
                budget.halt()
                return run.finish()
    return None
