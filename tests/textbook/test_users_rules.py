"""The rules of docs/pivot-rules.md, used as their reader would: on every method, in floats and in fractions."""

import json
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from textbook_models import METHODS, WORKED_EXAMPLE, general, pivots, stepwise, worked_example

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
        if call == self.calls[-1]:  # In floats an unbounded edge is looked at again on a fresh tableau.
            return view.eligible[0]
        self.calls.append(call)
        self.numbers += [*view.prices[list(view.eligible)], *abs(view.prices)]  # Midway between bounds, either sign.
        self.numbers += [*view.gains, *view.values, *map(view.step, view.eligible)]
        self.numbers += [entry for s in range(len(view.prices)) for entry in view.column(s)]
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
        assert all(isinstance(number, Fraction) or number == np.inf for number in fractions.numbers)
        assert floats.numbers == pytest.approx(list(map(float, fractions.numbers))), seed


def test_from_the_command_line_with_exact_steps(greatest, tmp_path):
    (tmp_path / "model.lp").write_text(WORKED_EXAMPLE)
    flags = ["--rule", greatest, "--exact", "--steps", "--json"]
    answer = json.loads(CliRunner().invoke(main, ["solve", str(tmp_path / "model.lp"), *flags]).stdout)
    assert (answer["rule"], answer["exact"]["objective"]) == (greatest, "14")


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
