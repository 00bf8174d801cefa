import numpy as np
import pytest

import formalsimplex as fs

cp = pytest.importorskip("cvxpy")


def shop():
    x, wood, use = cp.Variable(2, name="make", nonneg=True), cp.Parameter(value=8.0), cp.Parameter(value=2.0)
    rows = [x[0] + use * x[1] <= wood, 3 * x[0] + 2 * x[1] <= 13]
    return cp.Problem(cp.Maximize(3 * x[0] + 5 * x[1] + 2), rows), x, wood, use


def test_values_and_duals_have_the_signs_that_highs_gives():
    problem, x, *_ = shop()
    answers = []
    for solver in (fs.CvxpySolver(), "HIGHS"):
        problem.solve(solver=solver)
        answers.append([problem.solution.opt_val, *x.value, *(row.dual_value for row in problem.constraints)])
    assert answers[0] == pytest.approx(answers[1])


def test_changed_parameters_go_on_from_the_last_basis():
    problem, _, wood, use = shop()
    problem.solve(solver=fs.CvxpySolver())
    assert problem.solver_stats.num_iters > 0
    wood.value, use.value = 8.5, 2.1
    ours = problem.solve(solver=fs.CvxpySolver())
    assert problem.solver_stats.num_iters == 0
    problem.solve(solver=fs.CvxpySolver(), warm_start=False)
    assert problem.solver_stats.num_iters > 0
    assert ours == pytest.approx(problem.solve(solver="HIGHS"))


def test_an_entry_that_becomes_zero_is_gone():
    problem, _, _, use = shop()
    problem.solve(solver=fs.CvxpySolver())
    use.value = 0.0
    assert problem.solve(solver=fs.CvxpySolver()) == pytest.approx(34.5)


def test_a_conflict_is_in_the_users_constraints_and_variables():
    x = cp.Variable((2, 3), name="ship", bounds=[0, 1])
    rows = [cp.sum(x) <= 100, x[1, 2] + x[0, 1] >= 3, cp.norm1(x[0]) <= 5]
    problem, solver = cp.Problem(cp.Minimize(0), rows), fs.CvxpySolver()
    problem.solve(solver=solver, explain=True)
    assert problem.status == "infeasible"
    assert [id(row) for row in solver.conflict(problem)] == [id(rows[1])]
    names = {member.name for member in problem.solver_stats.extra_stats.conflict.members}
    assert names == {f"constraint{rows[1].id}", "ship[1,2]", "ship[0,1]"}


def test_limits_and_options():
    problem, *_ = shop()
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=fs.CvxpySolver(method="primal"), iteration_limit=1, rule="bland")
    result = problem.solver_stats.extra_stats
    assert (problem.status, result.method, result.rule) == ("user_limit", "primal", "bland")
    with pytest.warns(UserWarning, match="no effect: eps"):
        problem.solve(solver=fs.CvxpySolver(), eps=1e-3)


def test_our_warnings_reach_the_user():
    x = cp.Variable(3, nonneg=True)
    problem = cp.Problem(cp.Minimize(x[0]), [x == np.full(3, 0.3333333333), cp.sum(x) == 1])
    with pytest.warns(UserWarning, match="formalsimplex: "):
        problem.solve(solver=fs.CvxpySolver())
    assert problem.status == "optimal"


def test_what_is_not_a_linear_program_is_refused_with_the_cause():
    for goal, cause in (
        (cp.Variable(integer=True), r"relax=True.*another solver"),
        (cp.square(cp.Variable()), "not a linear"),
    ):
        with pytest.raises(cp.SolverError, match=cause):
            cp.Problem(cp.Minimize(goal)).solve(solver=fs.CvxpySolver())


def test_fixed_or_relaxed_integers_give_prices():
    for kind, keywords, expected in (
        ({"integer": True, "bounds": [2, 2]}, {}, 6),
        ({"boolean": True}, {"relax": True}, 3),
    ):
        x, count = cp.Variable(), cp.Variable(**kind)
        problem = cp.Problem(cp.Maximize(x), [x <= 3 * count])
        assert problem.solve(solver=fs.CvxpySolver(), **keywords) == expected
        assert problem.constraints[0].dual_value == 1


def test_the_name_is_registered_and_the_default_stays():
    fs.register("cvxpy")
    problem, *_ = shop()
    assert problem.solve(solver="formalsimplex", rule="bland") == 23.25
    assert problem.solver_stats.extra_stats.rule == "bland"
    problem.solve()
    assert problem.solver_stats.solver_name != "FORMALSIMPLEX"
