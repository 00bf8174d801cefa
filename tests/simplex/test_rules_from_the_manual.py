"""Two rules that need all that docs/pivot-rules.md offers, and use nothing else: Devex, and the lexicographic rule."""

from collections import defaultdict

import numpy as np
import pytest
from engine_models import solvable_model
from textbook_models import METHODS, beale, dual_feasible, general, pivots, primal_feasible, stepwise

import formalsimplex as fs


class Devex(fs.PivotRule):
    def start(self, view):
        self.reference, self.weights = view.column_variables, np.ones_like(view.gains)

    def choose(self, view):
        merits = view.gains**2 / self.weights
        s = next(s for s in view.eligible if merits[s] >= merits.max() * (1 - 1e-11))
        edge = view.column(s)[np.isin(view.row_variables, self.reference)]
        self.length = max(int(view.column_variables[s] in self.reference) + edge @ edge, 1)
        return s

    def pivoted(self, view, row, column):
        if self.weights[column] > 9 * self.length:
            self.start(view)
            return
        self.weights[column] = 1
        self.weights = np.maximum(self.weights, view.row(row) ** 2 * self.length)


class Dantzig(fs.PivotRule):
    def choose(self, view):
        return max(view.eligible, key=view.gains.__getitem__)


class Lexicographic(Dantzig):
    """Breaks ties as if the bound of each row that a phase starts with were looser by a power of a tiny number."""

    def start(self, view):
        self.phase = None

    def choose(self, view):
        if view.phase != self.phase:
            self.phase = view.phase
            self.sides = dict(zip(view.row_variables, np.where(view.lower > -np.inf, 1, -1).tolist(), strict=True))
        return super().choose(view)

    def break_tie(self, view, column, rows):
        way = 1 if view.prices[column] > 0 else -1

        def ratios(r):
            entries = defaultdict(int, zip(view.column_variables, view.row(r), strict=True))
            entries[view.row_variables[r]], rate = 1, way * entries[view.column_variables[column]]
            return [round(side * entries[variable] / rate, 9) for variable, side in self.sides.items()]

        return min(rows, key=ratios)


def in_floats(model, **options):
    return fs.solve(model, textbook=True, trace=True, **options)


@pytest.mark.parametrize("method", METHODS)
def test_devex_takes_the_pivots_of_the_built_in_one(method):
    for seed in range(3):
        model = solvable_model(seed, 25, 35)
        for path in ({"textbook": True}, {"presolve": True}):
            ours, theirs = (fs.solve(model, method=method, rule=r, trace=True, **path) for r in (Devex, "devex"))
            assert ours.status == "optimal" and ours.iterations > 20 and pivots(ours) == pivots(theirs)
    for model in map(general, range(10)):
        ours, theirs = (stepwise(model, method=method, rule=rule) for rule in (Devex, "devex"))
        assert pivots(ours) == pivots(theirs)


def dual_of_beale():
    model = beale()
    return fs.Model(model.row_upper, model.matrix.toarray().T, row_lower=-model.cost)


def returns_to_a_basis(result):
    bases = [frozenset()]
    for step in result.trace:
        bases.append(bases[-1] ^ {step.entering, step.leaving})
    return len(set(bases)) < len(bases)


@pytest.mark.parametrize("solve", [in_floats, stepwise])
@pytest.mark.parametrize("method", METHODS)
def test_the_lexicographic_rule_does_not_cycle_where_dantzigs_does(method, solve):
    model = beale() if method == "primal" else dual_of_beale()
    plain, lexicographic = (solve(model, method=method, rule=rule) for rule in (Dantzig, Lexicographic))
    assert returns_to_a_basis(plain) and not returns_to_a_basis(lexicographic)
    assert abs(lexicographic.objective) == pytest.approx(1.25)


@pytest.mark.parametrize("method", METHODS)
def test_ties_are_the_same_in_floats_and_in_fractions(method):
    changed = 0
    for seed in range(40):
        for model in (general(seed), (primal_feasible if method == "primal" else dual_feasible)(seed)):
            floats, fractions = (solve(model, method=method, rule=Lexicographic) for solve in (in_floats, stepwise))
            assert (floats.status, pivots(floats)) == (fractions.status, pivots(fractions)), seed
            changed += pivots(floats) != pivots(in_floats(model, method=method, rule=Dantzig))
    assert changed > 3


@pytest.mark.parametrize("method", METHODS)
def test_a_say_in_ties_leaves_long_steps_right(method):
    for model in map(general, range(40)):
        result, expected = fs.solve(model, method=method, rule=Lexicographic, presolve=True), fs.solve(model)
        assert (result.status, result.objective) == (expected.status, pytest.approx(expected.objective))
