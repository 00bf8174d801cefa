"""Largest distance and nested pricing against their definitions, and the tally against the trace."""

from itertools import pairwise

import numpy as np
import pytest
from engine_models import solvable_model
from textbook_models import METHODS, general

import formalsimplex as fs
from formalsimplex.comparison.families import paper
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import Options
from formalsimplex.simplex.tally import Tally


class ByDistance(fs.PivotRule):
    def __init__(self, model):
        self.table = model.matrix.toarray()

    def choose(self, view):
        rows, columns = self.table.shape
        of_rows, of_columns = (np.linalg.norm(self.table, axis=axis) for axis in (1, 0))
        norms = np.r_[np.ones(columns), of_rows] if view.formal else np.r_[of_columns, np.ones(rows)]
        return (view.gains / norms[view.column_variables]).argmax()


class ByNesting(fs.PivotRule):
    def start(self, view):
        self.variables = set()

    def choose(self, view):
        columns = [s for s in view.eligible if view.column_variables[s] in self.variables] or list(view.eligible)
        best = max(columns, key=view.gains.__getitem__)
        self.variables = set(view.column_variables[columns]) - {view.column_variables[best]}
        return best


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["largest-distance", "nested"])
def test_a_rule_is_its_definition(name, method):
    model = solvable_model(1, 25, 35)
    rules = name, ByNesting if name == "nested" else ByDistance(model), "dantzig"
    built_in, defined, dantzig = (
        [step[:2] for step in fs.solve(model, method=method, rule=rule, textbook=True, trace=True).trace]
        for rule in rules
    )
    assert built_in == defined != dantzig


def tallied(model, **options):
    tally = Tally()
    return tally, solve_with(model, Options(tally=tally, trace=True, presolve=False, **options))


@pytest.mark.parametrize("method", METHODS)
def test_phase_1_and_flips_are_those_of_the_trace(method):
    in_all = np.zeros(2, int)
    for model in (*map(general, range(20)), solvable_model(2, 25, 35)):
        tally, result = tallied(model, method=method, scale=False)
        flips = sum(bool(step.flipped) or step.entering == step.leaving for step in result.trace)
        assert (tally.phase_1, tally.flipping) == (sum(step.phase == 1 for step in result.trace), flips)
        in_all += tally.phase_1, tally.flipping
    assert in_all.all()


@pytest.mark.parametrize("textbook", [False, True], ids=["perturbed", "textbook"])
@pytest.mark.parametrize("method", METHODS)
def test_a_degenerate_pivot_leaves_the_true_objective_as_it_is(method, textbook):
    model = paper(30, 45)
    if method == "primal":
        model = fs.Model(model.row_lower, model.matrix.toarray().T, row_upper=model.cost, sense="maximize")
    tally, result = tallied(model, method=method, scale=False, textbook=textbook)
    objectives = [0, *(step.objective for step in result.trace)]
    assert 0 < tally.degenerate == sum(abs(b - a) < 1e-9 for a, b in pairwise(objectives)) < result.iterations
