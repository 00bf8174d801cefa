"""The models of `convert --standard-form` and `convert --presolve`."""

import numpy as np
import pytest
from click.testing import CliRunner
from model_files import INF, parse, random_model, rows_of

import formalsimplex as fs
from formalsimplex.analysis.equation_form import equation_form
from formalsimplex.analysis.presolved_model import presolved_model
from formalsimplex.cli.main import main
from formalsimplex.io.reading import read_quietly


def convert(text, *flags):
    return CliRunner().invoke(main, ["convert", "-", "-", "--to", "lp", *flags], input=text.replace("|", "\n"))


def test_the_standard_form_names_its_slacks_and_parts():
    rows = "a: x + y <= 4|b: x - z >= -1|c: w = 2|d: x >= -1e30"
    run = convert(f"max|3 x + y + 2 z + 1|st|{rows}|bounds|1 <= x <= 3|y free|-inf <= z <= 0|end", "--standard-form")
    model = parse(run.stdout)
    assert rows_of(model) == [
        (4, {"x": 1, "y_plus": 1, "y_minus": -1, "a_slack": 1}, 4),
        (-1, {"x": 1, "z_minus": 1, "b_surplus": -1}, -1),
        (2, {"w": 1}, 2),
        (1, {"x": 1, "x_lower_surplus": -1}, 1),
        (3, {"x": 1, "x_upper_slack": 1}, 3),
    ]
    assert (model.cost[:4].tolist(), model.offset, model.sense) == ([3, 1, -1, -2], 1, "maximize")
    assert "'y' may be negative, so it becomes 'y_plus - y_minus' (and 1 more" in run.stderr


@pytest.mark.parametrize("seed", range(6))
def test_the_standard_form_has_the_same_optimum(seed):
    model = random_model(seed)
    form, _ = equation_form(model)
    assert (form.row_lower == form.row_upper).all() and not form.lower.any() and np.isinf(form.upper).all()
    assert fs.solve(form).objective == pytest.approx(fs.solve(model).objective)


@pytest.mark.parametrize("cost", [1, -1])
@pytest.mark.parametrize("bounds", [(0, 0), (-2, -2), (-3, 0), (-3, -1), (0, -1), (2, 0), (-1, -2), (-INF, -1)])
def test_each_kind_of_bound_stays_in_force(bounds, cost):
    model = fs.Model([cost], [[1]], -9, 9, *bounds)
    given, found = fs.solve(model), fs.solve(equation_form(model)[0])
    assert (found.status, found.objective) == (given.status, given.objective)


def test_the_standard_form_keeps_objectives_and_integers():
    model = fs.Model([0, 0], [[1, 1]], -INF, 4, [-1, 0], integer=[1, 0], objectives=[fs.Objective([1, 2], constant=3)])
    form, _ = equation_form(model)
    assert form.objectives[0].cost.tolist() == [1, -1, 2, 0, 0] and form.offset == 3
    assert form.integer.tolist() == [True, True, False, False, False]


@pytest.mark.parametrize("seed", range(6))
def test_the_presolved_model_is_smaller_and_has_the_same_optimum(seed):
    model = random_model(seed, rows=12, columns=20)
    reduced, notices = presolved_model(model)
    assert reduced.columns < model.columns and reduced.sense == model.sense and not notices
    assert fs.solve(reduced).objective == pytest.approx(fs.solve(model).objective)


@pytest.mark.parametrize("name", ["afiro", "boeing2", "e226"])
def test_netlib_keeps_its_optimum_through_all_three(name, collections):
    path = collections / "netlib" / f"{name}.mps.gz"
    run = CliRunner().invoke(
        main, ["convert", str(path), "-", "--to", "mps", "--presolve", "--dual", "--standard-form"]
    )
    optimum = fs.solve(read_quietly(path, reader="direct")).objective
    assert fs.solve(parse(run.stdout)).objective == pytest.approx(optimum)


def test_presolve_may_leave_all_or_nothing_and_refuses_integers():
    run = convert("max|3 x + 5 y|st|x + 2 y <= 8|3 x + 2 y <= 12|end", "--presolve")
    assert parse(run.stdout).rows == 2 and "too little" in run.stderr
    nothing = parse(convert(text := "max|3 x|st|x <= 4|end", "--presolve").stdout)
    assert (nothing.columns, fs.solve(nothing).objective) == (0, 12)
    assert "--relax" in convert(text.replace("end", "general|x|end"), "--presolve").stderr
