from contextlib import nullcontext
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from exact_models import assert_exactly_right, finished, random_model, random_statuses, slack_statuses, start_at

import formalsimplex as fs
from formalsimplex.comparison.families import paper
from formalsimplex.exact.driver import finish_exactly
from formalsimplex.exact.work import OutOfWork
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.options import Options
from formalsimplex.model.result import Certificate
from formalsimplex.simplex.budget import Budget


@pytest.mark.parametrize(("most", "spread", "models"), [(8, 0, 400), (8, 12, 200), (30, 0, 40), (25, 8, 20)])
def test_any_statuses_lead_to_a_verdict_that_verify_accepts(most, spread, models):
    verdicts = set()
    for seed in range(models):
        model = random_model(seed, most, spread)
        result = finished(model, random_statuses(model, seed))
        assert_exactly_right(result)
        assert np.count_nonzero(own_statuses(result.basis) == 0) == model.rows
        verdicts.add(result.status)
    assert verdicts == {"optimal", "infeasible", "unbounded"}


def test_a_right_basis_with_its_certificate_needs_no_pivot():
    for seed in range(200):
        first = finished(model := random_model(seed), slack_statuses(model))
        again = finished(model, own_statuses(first.basis), first.certificate)
        assert (again.status, again.iterations, again.objective) == (first.status, 0, first.objective)


@pytest.mark.parametrize("entry", [1.0, 0.0, -1e300, np.nan, inf])
def test_a_false_hint_changes_no_verdict(entry):
    for seed in range(40):
        model = random_model(seed)
        for kind, size in (("farkas", model.rows), ("ray", model.columns)):
            assert_exactly_right(finished(model, slack_statuses(model), Certificate(kind, np.full(size, entry))))


def test_a_model_on_which_the_largest_coefficient_cycles_ends():
    """Hall and McKinnon's example has no tie in its ratio test that the larger pivot would settle the other way."""
    matrix = [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4], [1, 1, 1, 1]]
    model = fs.Model([2.3, 2.15, -13.55, -0.4], matrix, row_upper=[0, 0, 1], sense="maximize")
    result = finished(model, slack_statuses(model))
    assert result.iterations > 6 and result.exact.objective == Fraction(7, 8)


def test_crossed_bounds_are_named():
    model = fs.Model([1], [[1]], 2, 1)
    assert finished(model, slack_statuses(model)).certificate == Certificate("crossed_bounds", name="r1")


def test_the_work_limit_is_raised_with_the_same_outcome_each_time():
    model, pivots = paper(20, 30), []
    for limit in (0, 8e3, 8e3, 1e9):
        with pytest.raises(OutOfWork) if limit < 1e9 else nullcontext():
            finish_exactly(start_at(model, slack_statuses(model)), Options(), budget := Budget(), limit)
        pivots.append(budget.iterations)
    assert 0 == pivots[0] < pivots[1] == pivots[2] < pivots[3]


@pytest.mark.parametrize(
    ("limits", "status", "pivots"),
    [({"iteration_limit": 3}, "iteration_limit", 3), ({"time_limit": 0}, "time_limit", 0)],
)
def test_the_budgets_limits_are_kept(limits, status, pivots):
    model = paper(20, 30)
    stopped = finish_exactly(start_at(model, slack_statuses(model)), Options(), Budget(**limits))
    assert (stopped.status, stopped.iterations, stopped.proof) == (status, pivots, None)
