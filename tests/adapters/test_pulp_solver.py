"""These run with PuLP 3 and with PuLP 4."""

import json

import pulp
import pytest

import formalsimplex as fs
from formalsimplex.io.pulp.bridge import named_constraints
from formalsimplex.model.result import Result, Status

OPTIMAL, INFEASIBLE, UNBOUNDED = 1, -1, -2
IS_PULP_4 = hasattr(pulp, "LpSolveStatus")


def variable(problem, *arguments):
    return getattr(problem, "add_variable", pulp.LpVariable)(*arguments)


def shop(sign=1, category="Continuous"):
    problem = pulp.LpProblem("shop", pulp.LpMaximize if sign > 0 else pulp.LpMinimize)
    x, y, z = (variable(problem, name, 0, None, category) for name in ("tables", "chairs", "beds"))
    problem += sign * (3 * x + 5 * y + z + 2)
    problem += x + 2 * y + z <= 8, "wood"
    problem += 3 * x + 2 * y <= 13, "hours"
    problem += x + y >= 1
    problem += x <= 10
    return problem, (x, y, z)


def status_of(problem, **options):
    outcome = problem.solve(fs.PulpSolver(msg=False, **options))
    assert IS_PULP_4 or problem.status == outcome
    return outcome.status if IS_PULP_4 else outcome


def rows_of(problem, field):
    return [getattr(constraint, field) for _, constraint in named_constraints(problem)]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_answer_lands_where_pulp_users_look(sign):
    problem, variables = shop(sign)
    assert status_of(problem) == OPTIMAL
    assert pulp.value(problem.objective) == pytest.approx(23.25 * sign)
    assert [one.value() for one in variables] == pytest.approx([2.5, 2.75, 0])
    assert [one.dj for one in variables] == pytest.approx([0, 0, -1.25 * sign])
    assert rows_of(problem, "pi") == pytest.approx([2.25 * sign, 0.25 * sign, 0, 0])
    assert rows_of(problem, "slack") == pytest.approx([0, 0, -4.25, 7.5])


def test_an_infeasible_problem_is_explained_and_keeps_no_old_values():
    problem, (x, y, _) = shop()
    status_of(problem)
    problem += y >= 5, "order"
    assert status_of(problem, explain=True) == INFEASIBLE
    assert "order" in [member.name for member in problem.solverModel.conflict.members]
    assert x.value() is None
    assert not any((x.dj, *rows_of(problem, "pi"), *rows_of(problem, "slack")))
    json.dumps(problem.toDict(), allow_nan=False)


def test_an_unbounded_problem():
    problem = pulp.LpProblem("open")
    problem += variable(problem, "x")
    assert status_of(problem) == UNBOUNDED


@pytest.mark.parametrize("objective", [None, 5])
def test_a_problem_with_no_variable_in_its_objective(objective):
    problem = pulp.LpProblem("feasibility")
    x = variable(problem, "x")
    if objective:
        problem += objective
    problem += x == 3
    assert (status_of(problem), x.value()) == (OPTIMAL, 3)
    assert objective is None or pulp.value(problem.objective) == objective


def test_integers_are_refused_unless_relaxed():
    problem, (x, *_) = shop(category="Integer")
    with pytest.raises(pulp.PulpSolverError, match="mip=False"):
        status_of(problem)
    assert (status_of(problem, mip=False), x.value()) == (OPTIMAL, pytest.approx(2.5))


def test_a_limit_is_never_called_optimal():
    problem, (x, *_) = shop()
    assert status_of(problem, timeLimit=0) == (pulp.LpSolveStatus.TimeLimit if IS_PULP_4 else pulp.LpStatusNotSolved)
    assert x.value() is None
    assert status_of(problem, method="primal", iteration_limit=1) != OPTIMAL
    assert problem.valid()  # The point is feasible, so it is handed over.


def test_options_messages_and_warm_starts(capsys):
    problem, _ = shop()
    solver = fs.PulpSolver(method="primal", rule="bland", warmStart=True).copy()
    problem.solve(solver)
    assert (solver.available(), solver.result.method, solver.result.rule) == (True, "primal", "bland")
    assert solver.result.iterations > 0
    assert "optimal, objective 23.25" in capsys.readouterr().out
    solver.msg = False
    problem.resolve()
    assert (solver.result.iterations, capsys.readouterr().out) == (0, "")
    with pytest.raises(TypeError, match="'gap'"):
        fs.PulpSolver(gap=0.1)


def test_keywords_meant_for_any_solver_are_accepted(tmp_path):
    log = tmp_path / "solve.log"
    with pytest.warns(UserWarning, match="no effect: gapRel, options, keepFiles$"):
        assert status_of(shop()[0], threads=4, gapRel=0.1, options=["cuts on"], keepFiles=True, logPath=log) == OPTIMAL
    assert "optimal, objective 23.25" in log.read_text()


def test_a_resolve_goes_on_from_the_last_solve_of_the_problem():
    problem, (x, y, _) = shop()
    solver = fs.PulpSolver(msg=False)
    solver.solve(problem)
    problem.resolve()
    assert (problem.solver, solver.result.iterations) == (solver, 0)
    problem += y <= 2.5, "cut"
    problem.resolve()
    assert (solver.result.iterations, solver.result.warnings) == (1, ())
    x.upBound = 1
    problem.resolve()
    assert solver.result.objective == pytest.approx(fs.solve(fs.from_pulp(problem)).objective)


def test_a_sequence_of_objectives_on_an_infeasible_problem():
    problem, (x, y, _) = shop()
    problem += y >= 5
    outcomes = problem.sequentialSolve([x + 0, y + 0], solver=fs.PulpSolver(msg=False))
    assert [getattr(outcome, "status", outcome) for outcome in outcomes] == [INFEASIBLE] * 2


def test_a_huge_right_hand_side_keeps_a_finite_slack():
    problem, (x, *_) = shop()
    problem += x <= 1e30
    status_of(problem)
    assert rows_of(problem, "slack")[-1] == 1e30


def test_the_solver_is_registered_and_its_settings_are_json(tmp_path):
    basis = fs.solve(fs.from_pulp(shop()[0])).basis
    fs.PulpSolver(msg=False, timeLimit=float("inf"), rule="bland", basis=basis).toJson(tmp_path / "solver.json")
    assert "Infinity" not in (tmp_path / "solver.json").read_text()
    solver = pulp.getSolverFromJson(tmp_path / "solver.json")
    shop()[0].solve(solver)
    assert (type(solver), solver.result.rule) == (type(pulp.getSolver("formalsimplex")), "bland")


def test_a_given_basis_is_the_start():
    problem, _ = shop()
    status_of(problem, basis=fs.solve(fs.from_pulp(problem)).basis, rule="devex")
    assert problem.solverModel.iterations == 0


def test_ctrl_c_stops_the_callers_program(monkeypatch):
    def interrupted(solver, **_):
        return Result(model=solver.model, status=Status.INTERRUPTED, method="formal", rule="", iterations=1, seconds=0)

    monkeypatch.setattr(fs.Solver, "solve", interrupted)
    with pytest.raises(KeyboardInterrupt):
        status_of(shop()[0])


def test_integers_that_their_bounds_fix_give_prices():
    problem, (x, *_) = shop()
    count = variable(problem, "count", 2, 2, "Integer")
    problem += x <= count, "crew"
    assert status_of(problem) == status_of(problem, textbook=True) == OPTIMAL
    assert dict(named_constraints(problem))["crew"].pi == pytest.approx(0.5)
    count.lowBound = count.upBound = 1.5
    with pytest.raises(pulp.PulpSolverError, match=r"'count' is an integer.*another solver"):
        status_of(problem)
    assert status_of(problem, relax=True) == OPTIMAL
