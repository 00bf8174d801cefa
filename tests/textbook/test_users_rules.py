"""The rules of docs/pivot-rules.md, used as their reader would: on every method, in floats and in fractions."""

import json
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from textbook_models import METHODS, WORKED_EXAMPLE, beale, general, pivots, stepwise, worked_example

import formalsimplex as fs
from formalsimplex.cli.main import main
from formalsimplex.comparison.families import klee_minty, paper

PAGE = Path(__file__).parents[2] / "docs" / "pivot-rules.md"


@pytest.fixture
def greatest(tmp_path):
    (tmp_path / "greatest.py").write_text(re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)[0])
    return f"{tmp_path / 'greatest.py'}:GreatestImprovement"


class Recorder(fs.PivotRule):
    """Bland's rule, which notes all that it is shown."""

    def __init__(self):
        self.calls, self.numbers = [], []

    def start(self, view):
        self.calls.append(("start", view.eligible))

    def choose(self, view):
        call = "choose", view.eligible, view.row_variables.tolist(), view.column_variables.tolist()
        call += view.formal, view.phase, [view.name(variable) for variable in view.row_variables]
        if call == self.calls[-1]:  # In floats an unbounded edge is looked at again on a fresh tableau.
            return view.eligible[0]
        self.calls.append(call)
        self.numbers += [*view.prices[list(view.eligible)], *abs(view.prices)]  # Midway between bounds, either sign.
        self.numbers += [*view.gains, *view.values, *map(view.step, view.eligible)]
        self.numbers += [entry for s in range(len(view.prices)) for entry in view.column(s)]
        self.numbers += [entry for r in range(len(view.values)) for entry in view.row(r)]
        self.numbers += [view.objective, *view.lower, *view.upper]
        self.numbers += [
            end for variable in (*view.row_variables, *view.column_variables) for end in view.bounds(variable)
        ]
        return view.eligible[0]

    def pivoted(self, view, row, column):
        self.calls.append(("pivoted", row, column, view.row_variables[row], view.column_variables[column]))
        self.numbers += [*view.values, *view.gains]


@pytest.mark.parametrize("method", METHODS)
def test_greatest_improvement_solves_on_every_path(greatest, method):
    for model in (*map(general, range(25)), paper(15, 20)):
        expected = fs.solve(model)
        for path in ({"textbook": True}, {"presolve": True}):
            result = fs.solve(model, method=method, rule=greatest, **path)
            assert (result.status, result.objective) == (expected.status, pytest.approx(expected.objective))


def test_greatest_improvement_crosses_klee_minty_in_one_pivot(greatest):
    assert fs.solve(klee_minty(10), method="primal", rule=greatest, textbook=True).iterations == 1
    assert stepwise(klee_minty(10), method="primal", rule=greatest).iterations == 1


@pytest.mark.parametrize("method", METHODS)
def test_a_rule_is_shown_the_same_in_fractions_as_in_floats(method):
    for seed in range(60):
        floats, fractions = Recorder(), Recorder()
        fs.solve(general(seed), method=method, rule=floats, textbook=True)
        result = stepwise(general(seed), method=method, rule=fractions)
        assert pivots(result) == pivots(stepwise(general(seed), method=method, rule="bland"))
        assert floats.calls == fractions.calls, seed
        assert all(isinstance(number, Fraction) or abs(number) == np.inf for number in fractions.numbers)
        assert floats.numbers == pytest.approx(list(map(float, fractions.numbers))), seed


def test_from_the_command_line_with_exact_steps(greatest, tmp_path):
    (tmp_path / "model.lp").write_text(WORKED_EXAMPLE)
    flags = ["--rule", greatest, "--exact", "--steps", "--json"]
    answer = json.loads(CliRunner().invoke(main, ["solve", str(tmp_path / "model.lp"), *flags]).stdout)
    assert (answer["rule"], answer["exact"]["objective"]) == (greatest, "14")


class Watcher(fs.PivotRule):
    def __init__(self):
        self.entered, self.objectives = [], []

    def choose(self, view):
        return view.gains.argmax()

    def pivoted(self, view, row, column):
        self.entered.append(view.name(view.column_variables[column] if view.formal else view.row_variables[row]))
        self.objectives.append(view.objective)


@pytest.mark.parametrize("method", METHODS)
def test_names_and_the_objective_are_the_users_own_after_presolve_and_scaling(method):
    drawn = paper(15, 20)
    upper = np.r_[0, 0, np.full(18, np.inf)]  # Presolve removes the first two columns.
    model = drawn.replace(cost=-1000 * (drawn.cost + 1), upper=upper, sense="maximize", offset=1e6)
    watcher = Watcher()
    result = fs.solve(model, method=method, rule=watcher, presolve=True)
    traced = fs.solve(model, method=method, rule=Watcher, presolve=True, trace=True)
    assert result.presolved and watcher.entered == [step.entering for step in traced.trace]
    assert watcher.objectives[-1] == pytest.approx(result.objective, rel=1e-3)


def test_names_follow_the_edits_of_a_solver():
    watcher = Watcher()
    solver = fs.Solver(worked_example(), rule=watcher)
    solver.solve()
    solver.add_column({0: 5, 1: 5}, cost=1, name="new")
    solver.solve()
    assert "new" in watcher.entered


PARAMETRIC = """import formalsimplex as fs
class Rule(fs.PivotRule):
    def __init__(self, place=0, note=""):
        self.place = place
    def choose(self, view):
        return view.eligible[self.place]
made = Rule()
"""


@pytest.mark.parametrize("solve", [fs.solve, stepwise])
def test_parameters_reach_the_rule(tmp_path, solve):
    (file := tmp_path / "a:b (c).py").write_text(PARAMETRIC)
    model, more = klee_minty(4), {} if solve is stepwise else {"trace": True}
    calls = {"Rule": 0, "Rule()": 0, "made": 0, "Rule(-1)": 3, "Rule(note='x.py:Y(=)', place=-1)": 3}
    for call, first in calls.items():
        assert solve(model, rule=f"{file}:{call}", **more).trace[0].entering == model.column_names[first]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        *((call, "cannot read the param") for call in ("Rule(note=last)", "Rule(1)(2)", "Rule(**{})", "Rule(,)")),
        ("Rule(print(1))", "cannot read the param"),
        ("Rule(depth=1)", "making the rule Rule raised TypeError.*depth"),
        ("Rule(1", "unknown rule"),
        ("made(1)", "takes no parameters"),
    ],
)
def test_bad_parameters_get_a_clear_error(tmp_path, call, message):
    (tmp_path / "rule.py").write_text(PARAMETRIC)
    with pytest.raises(ValueError, match=message):
        fs.solve(worked_example(), rule=f"{tmp_path / 'rule.py'}:{call}")


@pytest.mark.parametrize("solve", [fs.solve, stepwise])
@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda view: 2, r"break_tie returned 2, which is not one of the tied rows \[0, 1\]"),
        (lambda view: 0.0, "break_tie returned 0.0"),
        (lambda view: view.row(3), "break_tie raised IndexError"),
        (lambda view: view.step(-1), "break_tie raised IndexError"),
        (lambda view: view.name(-1), "no variable -1"),
        (lambda view: view.bounds(7), "no variable 7"),
        (lambda view: view.rows, "the view has no 'rows': it has eligible"),
    ],
)
def test_a_faulty_tie_break_gets_a_clear_error(solve, answer, message):
    class Faulty(Watcher):
        def break_tie(self, view, column, rows):
            return answer(view)

    with pytest.raises(ValueError, match=message):
        solve(beale(), rule=Faulty)


@pytest.mark.parametrize("method", METHODS)
def test_the_built_in_greatest_improvement_is_the_manuals(greatest, method):
    for model in map(general, range(25)):
        ours, theirs = (stepwise(model, method=method, rule=rule) for rule in ("greatest-improvement", greatest))
        assert pivots(ours) == pivots(theirs)


class Raises(fs.PivotRule):
    def choose(self, view):
        return view.column(99)


class Strays(fs.PivotRule):
    def choose(self, view):
        return -1


@pytest.mark.parametrize("solve", [fs.solve, stepwise])
@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (Raises, r"test_users_rules.py:\d+: Raises.choose raised IndexError"),
        (Strays, "returned -1, which is not an eligible column"),
        ("dantzic", "choose from"),
    ],
)
def test_a_faulty_rule_gets_a_clear_error(solve, rule, message):
    with pytest.raises(ValueError, match=message):
        solve(worked_example(), rule=rule)
