"""Open an engine as a request wants it."""

from __future__ import annotations

from formalsimplex.base.arrays import Flags
from formalsimplex.driver import plan
from formalsimplex.driver.request import Request
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.settings import Settings
from formalsimplex.tableau.base import WorkingTableau

# The work of scaling a model and opening an engine on it, for each nonzero and each variable, and for any model.
NONZERO_WORK, VARIABLE_WORK, FIXED_WORK = 25, 100, 100_000


def setup_work(form: StandardForm) -> int:
    """Estimate the work of setting up an engine. It is the yardstick for work limits that must grow with the model."""
    return FIXED_WORK + NONZERO_WORK * len(form.matrix.value) + VARIABLE_WORK * len(form.cost)


def open_engine(
    request: Request,
    form: StandardForm,
    statuses: Flags | None,
    budget: Budget | None = None,
    observer: Observer | None = None,
    *,
    method: str | None = None,
    tableau: WorkingTableau | None = None,
) -> Engine:
    """`form` is the request's own or a reduced one, scaled. `method` is the side that will start, if that is known."""
    options, method = request.options, method or request.options.method
    method = "formal" if method == "auto" else method
    dense = tableau is None and plan.is_dense(form, options.tableau_form)
    network = plan.use_network(form, options, method) and not request.textbook
    settings = Settings(
        method,
        request.rule,
        dense,
        request.textbook,
        int(options.seed),
        network,
        plain=options.plain,
        tally=options.tally,
    )
    return Engine(form, settings, statuses, budget, observer, tableau)
