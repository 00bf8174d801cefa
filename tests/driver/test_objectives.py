"""Several objectives: in order, from files, and under `verify`."""

import json
import warnings
from fractions import Fraction

import numpy as np
import pytest
from click.testing import CliRunner
from model_files import parse, refusal
from random_models import random_model

import formalsimplex as fs
from formalsimplex.cli.main import main

LP = """Minimize multi-objectives
 first: Priority=2 Weight=1 AbsTol=0.5 RelTol=0
   x + y + 3
 second: weight = -2
   x - 0.1000000000000000000001 z
 third:
   z + z
Subject To
 r: x + y + z >= 2
Bounds
 z <= 1
End
"""
MPS = """NAME
ROWS
 N  first 2 1 0.5 0
 N  second 0 -2 0 0
 N  third 0 1 0 0
 G  r
COLUMNS
 x first 1 second 1
 x r 1
 y first 1 r 1
 z second -0.1000000000000000000001 third 2
 z r 1
RHS
 b first -3 r 2
BOUNDS
 UP b z 1
ENDATA
"""


def with_goals(seed):
    model, rng = random_model(8 * seed + (1, 4, 5)[seed % 3]), np.random.default_rng(seed)
    costs = [model.cost, *rng.integers(-2, 3, (3, model.columns))]
    tolerances = rng.choice([0, 0, 0, 0.25], (4, 2))
    goals = [
        fs.Objective(cost, "", priority, weight, *tolerance, constant=1)
        for cost, priority, weight, tolerance in zip(costs, (3, 1, 1, 0), (1, 2, -0.5, 1), tolerances, strict=True)
    ]
    return model.replace(
        objectives=goals, lower=model.lower.clip(-50), upper=model.upper.clip(None, 50 if seed % 4 else None)
    )


def in_sequence(model):
    """The status, and each level's optimum, by exact solves that hold each optimum as a row."""
    table, lower, upper = list(model.matrix.toarray()), list(model.row_lower), list(model.row_upper)
    optima, sign = [], 1 if model.sense == "minimize" else -1
    for priority in (3, 1, 0):
        goals = [goal for goal in model.objectives if goal.priority == priority]
        cost, constant = sum(goal.weight * goal.cost for goal in goals), Fraction(sum(goal.weight for goal in goals))
        level = fs.Model(cost, table, lower, upper, model.lower, model.upper, sense=model.sense, offset=constant)
        if (result := fs.solve(level, exact=True)).status != "optimal":
            return result.status, optima
        optima.append(best := result.exact.objective)
        room = max(max(Fraction(goal.abs_tol), Fraction(goal.rel_tol) * abs(best)) for goal in goals)
        table.append(cost)
        lower.append(-np.inf if sign > 0 else best - constant - room)
        upper.append(np.inf if sign < 0 else best - constant + room)
    return "optimal", optima


def verified(file, answer):
    return json.loads(CliRunner().invoke(main, ["verify", str(file), "-", "--json"], input=json.dumps(answer)).stdout)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("first", [0, 50])
def test_the_levels_are_those_of_a_sequence_of_exact_solves(first, exact, tmp_path):
    for seed in range(first, first + 50):
        model = with_goals(seed)
        (status, optima), result = in_sequence(model), fs.solve(model, exact=exact, presolve=bool(seed % 2))
        assert result.status == status
        answer = result.to_dict()
        if status == "optimal":
            assert [level["objective"] for level in answer["levels"]] == pytest.approx(
                list(map(float, optima)), abs=1e-8
            )
            assert not exact or [Fraction(level["exact"]["objective"]) for level in answer["levels"]] == optima
            assert result.objectives[-1].value == pytest.approx(float(optima[-1]), abs=1e-8)
        with warnings.catch_warnings(action="ignore"):
            fs.write(model, tmp_path / "goals.mps")
        if fs.read(tmp_path / "goals.mps").rows == model.rows:
            finding = verified(tmp_path / "goals.mps", answer)
            assert (finding["faults"], finding["proof"]) == ([], "exact" if exact else "strict")


def test_lp_and_mps_say_the_same_and_keep_every_digit():
    model = parse(LP)
    assert model == parse(MPS) and model.origin.warnings == ()
    assert [goal[1:] for goal in model.objectives] == [
        ("first", 2, 1, 0.5, 0, 3),
        ("second", 0, -2, 0, 0, 0),
        ("third", 0, 1, 0, 0, 0),
    ]
    assert list(model.objectives[1].cost) == [1, 0, -Fraction("0.1000000000000000000001")]
    assert [(each.name, each.value) for each in fs.solve(model).objectives] == [
        ("first", 4.5),
        ("second", 1.45),
        ("third", 1),
    ]


@pytest.mark.parametrize("format", ["lp", "mps", "fixed-mps"])
def test_they_are_written_and_read_back(format, tmp_path):
    model = parse(LP.replace("0.1000000000000000000001", "0.1"))
    fs.write(model, tmp_path / "model", format=format)
    assert fs.read(tmp_path / "model", format=format) == model


@pytest.mark.parametrize("name", ["model.json", "model.csv"])
def test_a_format_with_one_objective_refuses_them(name, tmp_path):
    with pytest.raises(ValueError, match="several objectives"):
        fs.write(parse(LP), tmp_path / name)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (LP.replace("Priority=2", "Priority=2.5"), 2, "whole number"),
        (LP.replace("AbsTol=0.5", "AbsTol=-1"), 2, "0 or more"),
        (LP.replace("RelTol=0", "Tolerance=0"), 2, "each of these once"),
        (LP.replace("third", "first"), 6, "a name of its own"),
        (LP.replace("Subject To\n", ""), 8, "Subject To"),
        (MPS.replace("0.5 0", "0.5"), 3, "priority, weight"),
        (MPS.replace("0 -2", "0 inf"), 4, "finite"),
    ],
)
def test_a_fault_has_its_line_and_cause(text, line, cause):
    error = refusal(text)
    assert error.line == line and cause in error.message


def test_verify_checks_every_level(tmp_path):
    (file := tmp_path / "model.lp").write_text(LP)
    answer = fs.solve(fs.read(file)).to_dict()
    assert verified(file, answer)["proven"]
    only_the_first = {**answer, "levels": answer["levels"][:1], "variables": answer["levels"][0]["variables"]}
    other_value = {**answer, "objectives": [{**each, "value": 0} for each in answer["objectives"]]}
    other_model = fs.solve(parse(LP.replace("-2", "2"))).to_dict()
    assert not any(verified(file, wrong)["proven"] for wrong in (only_the_first, other_value, other_model))


def test_an_open_solver_keeps_them_through_an_edit():
    solver = fs.Solver(parse(LP))
    solver.solve()
    solver.set_row_bounds("r", lower=3)
    assert solver.solve().objectives == fs.solve(parse(LP.replace(">= 2", ">= 3"))).objectives


def fixed_charges(seed, rel_tol):
    """Its big M blows up the round-off in the reduced costs of basic columns."""
    rng, n = np.random.default_rng(seed), 20
    table = np.vstack([np.hstack([np.eye(n), -1e6 * np.eye(n)]), np.repeat([1, 0], n)])
    costs = np.append(rng.integers(1, 100, n) / 10, rng.integers(1, 100, n)), *rng.integers(0, 4, (2, 2 * n))
    goals = [fs.Objective(cost, "", 3 - k, rel_tol=0 if k else rel_tol) for k, cost in enumerate(costs)]
    return fs.Model(0, table, [-np.inf] * n + [7.3], [0] * n + [np.inf], 0, [np.inf] * n + [1] * n, objectives=goals)


@pytest.mark.parametrize("rel_tol", [0, 0.01])
def test_a_level_never_loses_the_point_before_it(rel_tol, tmp_path):
    for seed in range(60):
        floats, exact = (fs.solve(fixed_charges(seed, rel_tol), exact=each) for each in (False, True))
        assert (floats.status, floats.warnings) == ("optimal", ())
        assert [each.value for each in floats.objectives] == pytest.approx([each.value for each in exact.objectives])
        fs.write(floats.model, file := tmp_path / "model.lp")
        assert verified(file, floats.to_dict())["proof"] == floats.proof


def test_a_ray_that_costs_an_earlier_level_a_hair_is_not_proven():
    goals = [fs.Objective([1, 1, 1e-13], "a", 2), fs.Objective([0, 0, -1], "b", 1)]
    result = fs.solve(fs.Model(0, [[1, 1, 0]], row_lower=1, objectives=goals))
    assert (result.status, result.proof) == ("unbounded", "tolerance") and "along the ray" in result.warnings[0]


def test_a_limit_at_a_later_level_is_no_optimum_but_keeps_the_point_before(tmp_path):
    goals = [fs.Objective([1, 1], "a", 2), fs.Objective([1, 2], "b", 1)]
    model = fs.Model([0, 0], [[1, 1], [1, -1]], row_upper=[4, 9], sense="maximize", objectives=goals)
    result = fs.solve(model, iteration_limit=1, optima=5)
    assert (result.status, result.proof, result.optima) == ("iteration_limit", None, None)
    assert (result.objective, result.bound, result.x.sum()) == (4, 4, 4) and "'b'" in result.warnings[0]
    fs.write(model, file := tmp_path / "model.lp")
    assert "no verdict" in verified(file, result.to_dict())["faults"][0]
    assert CliRunner().invoke(main, ["solve", str(file), "--iteration-limit", "1"]).exit_code not in (0, 1)


def test_the_bound_of_an_optimum_is_its_objective_and_is_verified(tmp_path):
    for text in (LP, "min\n x\nst\n r: x >= 2\nend\n"):
        (file := tmp_path / "model.lp").write_text(text)
        answer = fs.solve(fs.read(file)).to_dict()
        assert answer["bound"] == answer["objective"] and "bound" in verified(file, {**answer, "bound": 9})["faults"][0]


@pytest.mark.parametrize("command", ["sweep {} --rhs r=0:5", "sweep {} --cost x=0:5", "convert {0} {0}.mps --dual"])
def test_a_command_for_one_objective_refuses_several(command, tmp_path):
    (file := tmp_path / "model.lp").write_text(LP)
    run = CliRunner().invoke(main, command.format(file).split())
    assert run.exit_code == 1 and "several" in run.stderr
