"""Every quantity that the loops update equals its recomputation, before and after each pivot."""

import numpy as np
import pytest
from engine_models import solvable_model, true_tableau

import formalsimplex as fs
from formalsimplex.model.standard_form import standard_form
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Settings

every_method = pytest.mark.parametrize("method", ["primal", "formal", "dual"])
both_forms = pytest.mark.parametrize("dense", [False, True], ids=["revised", "dense"])


class Checker(Observer):
    follows_every_iteration = True

    def __init__(self, model, check):
        self.table, self.check, self.phases = model.matrix.toarray(), check, []

    def before_iteration(self, side):
        entries = true_tableau(self.table, side.primal)
        self.check(side, entries if side.is_primal else -entries.T)
        self.phases.append(side.phase)

    after_iteration = before_iteration


def follow(model, method, rule, dense, check, statuses=None):
    checker = Checker(model, check)
    engine = Engine(standard_form(model), Settings(method, rule_factory(rule), dense), statuses, observer=checker)
    assert engine.solve().status == "optimal"
    assert len(checker.phases) > 10
    return checker.phases


def kept_up(axis):
    """PRICE leaves out the nonbasic variables that are fixed."""
    stairs, variables = axis.stairs, np.asarray(axis.variable)
    return axis.is_basic | (np.asarray(stairs.lower)[variables] < np.asarray(stairs.upper)[variables])


def assert_close(axis, found, expected, **tolerances):
    np.testing.assert_allclose(np.asarray(found)[kept_up(axis)], expected[kept_up(axis)], **tolerances)


@every_method
@both_forms
def test_values_and_prices(method, dense):
    def check(side, entries):
        rows, columns = side.loop.rows, side.loop.columns
        assert_close(rows, rows.value, -entries @ columns.level_array(), atol=1e-7)
        assert_close(columns, columns.value, rows.level_array() @ entries, atol=1e-7)
        assert rows.worst_violation() <= 1e-7

    for seed in range(3):
        assert {1, 2} == set(follow(solvable_model(seed, 25, 35), method, "devex", dense, check))


@every_method
@both_forms
@pytest.mark.parametrize("warm", [False, True], ids=["logical basis", "other basis"])
def test_steepest_edge_weights_are_one_plus_the_squared_norm_of_each_column(method, dense, warm):
    def check(side, entries):
        assert_close(side.loop.columns, side.loop.rule.weight, 1 + (entries**2).sum(axis=0), rtol=1e-6)

    statuses = np.resize(np.int8([0, -1, -1]), 60) if warm else None
    follow(solvable_model(4, 25, 35), method, "steepest-edge", dense, check, statuses)


@every_method
@both_forms
def test_projected_weights_count_only_the_starting_columns(method, dense):
    references = {}

    def check(side, entries):
        rows, columns = side.loop.rows, side.loop.columns
        reference = references.setdefault(side.method, np.array(columns.variable))
        exact = np.isin(columns.variable, reference) + np.isin(rows.variable, reference) @ entries**2
        trusted = kept_up(columns) & (
            np.asarray(side.loop.rule.weight) > 1e-3
        )  # The least weight is a floor, and no longer exact.
        np.testing.assert_allclose(np.asarray(side.loop.rule.weight)[trusted], exact[trusted], rtol=1e-6, atol=1e-3)

    follow(solvable_model(5, 25, 35), method, "projected-steepest-edge", dense, check)


@pytest.mark.parametrize("method", ["primal", "formal"])
@pytest.mark.parametrize("rule", ["dantzig", "devex", "projected-steepest-edge"])
def test_the_shortlist_finds_a_column_of_greatest_merit(method, rule):
    merits = []

    class Judge(Observer):
        follows_every_iteration = True

        def before_iteration(self, side):
            columns, value = side.loop.columns, np.asarray(side.loop.columns.value)
            gain = np.maximum(columns.low - value, value - columns.high)
            merit = np.where(gain > side.tolerance, gain, 0) ** 2 / side.loop.rule.weight
            merits.append(merit[side.loop.entering] / merit.max())

    form = standard_form(solvable_model(6, 600, 700, 0.003))
    assert Engine(form, Settings(method, rule_factory(rule)), observer=Judge()).solve().status == "optimal"
    assert len(merits) > 100
    assert min(merits) > 1 - 1e-9


def test_refinement_takes_an_error_out_of_a_point():
    engine = Engine(standard_form(solvable_model(7, 20, 30)), Settings("formal", rule_factory("devex")))
    engine.solve()
    point = engine.point()
    error = 1e-4 * np.random.default_rng(0).random(50)
    is_basic = point.statuses == 0
    wrong = point._replace(
        values=point.values + error * is_basic, reduced_costs=point.reduced_costs + error * ~is_basic
    )
    refined = engine.refined(wrong)
    np.testing.assert_allclose(refined.values, point.values, atol=1e-10)
    np.testing.assert_allclose(refined.reduced_costs, point.reduced_costs, atol=1e-10)


def test_a_long_step_flips_bounds_where_the_textbook_pivots():
    knapsack = fs.Model(np.arange(1, 13), np.ones((1, 12)), row_lower=6.5, upper=1)
    long, short = (fs.solve(knapsack, method="formal", trace=True, textbook=textbook) for textbook in (False, True))
    assert long.objective == short.objective == 24.5
    assert [(step.entering, len(step.flipped)) for step in long.trace] == [("x7", 6)]
    assert short.iterations == 7
