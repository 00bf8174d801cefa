"""What the engine does when its numbers go bad in the middle of a solve."""

import numpy as np
import pytest
from engine_models import solvable_model

import formalsimplex as fs
from formalsimplex.benchmark.applications import application
from formalsimplex.model.standard_form import standard_form
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Settings


class Meddler(Observer):
    """Calls `meddle` after each iteration, until that returns True."""

    follows_every_iteration = True

    def __init__(self, meddle):
        self.meddle, self.is_done = meddle, False

    def after_iteration(self, side):
        self.is_done = self.is_done or self.meddle(side)


def solved(model, method, meddle, dense=False):
    meddler, form = Meddler(meddle), standard_form(model)
    settings = Settings(method, rule_factory("projected-steepest-edge"), dense)
    engine = Engine(form, settings, budget=Budget(iteration_limit=100_000), observer=meddler)
    verdict = engine.solve()
    return verdict.status, form.cost @ engine.point().values, meddler.is_done, engine


@pytest.mark.parametrize("method", ["primal", "formal", "dual"])
@pytest.mark.parametrize("dense", [False, True])
def test_a_basis_that_turns_singular_is_repaired(method, dense):
    """The last column is empty. A pivot on its zero puts it in the basis, as a pivot on round-off would."""
    plain = solvable_model(1, 25, 35)
    table, vectors = np.c_[plain.matrix.toarray(), np.zeros(25)], (plain.cost, plain.lower, plain.upper)
    cost, lower, upper = (np.append(vector, last) for vector, last in zip(vectors, (0, 0, 1), strict=True))
    model = fs.Model(cost, table, plain.row_lower, plain.row_upper, lower, upper)

    def make_singular(side):
        if side.loop.iterations < 5:
            return False
        side.primal.pivot_at(0, list(side.nonbasic.variable).index(35))
        side.basic.sync_statuses()
        side.nonbasic.sync_statuses()
        np.asarray(side.loop.columns.value)[:] = np.nan  # As after a division by that zero.
        return True

    status, objective, was_meddled, engine = solved(model, method, make_singular, dense)
    assert was_meddled and engine.statuses[35] & 1
    assert status == "optimal" and objective == pytest.approx(fs.solve(plain).objective)


@pytest.mark.parametrize("method", ["primal", "formal", "dual"])
@pytest.mark.parametrize("poison", [np.nan, np.inf])
@pytest.mark.parametrize("victim", ["rows", "columns", "weights"])
def test_a_number_that_is_not_finite_is_computed_anew(method, poison, victim):
    def spoil(side):
        arrays = {"rows": side.loop.rows.value, "columns": side.loop.columns.value, "weights": side.loop.rule.weight}
        np.asarray(arrays[victim])[::3] = poison
        return True

    model = solvable_model(2, 25, 35)
    status, objective, *_ = solved(model, method, spoil)
    assert status == "optimal" and objective == pytest.approx(fs.solve(model).objective)


def test_a_solve_that_makes_no_progress_ends():
    def undo_all_progress(side):
        np.asarray(side.loop.columns.value)[:] += np.random.default_rng(side.loop.iterations).normal(
            size=side.loop.columns.size
        )

    status, _, _, engine = solved(solvable_model(3, 25, 35), "primal", undo_all_progress)
    assert status in ("numerical_failure", "optimal") and 50 < engine.budget.iterations < 20_000


def test_skipped_variables_do_not_change_the_optimum():
    model, was_skipped = application("multicommodity_flow", scale=0.3), lambda side: side.partial_price.is_on
    status, objective, has_skipped, _ = solved(model, "formal", was_skipped)
    assert has_skipped and status == "optimal"
    assert objective == pytest.approx(fs.solve(model, method="primal").objective, rel=1e-9)
