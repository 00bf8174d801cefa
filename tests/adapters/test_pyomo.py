import logging
import random

import pytest

import formalsimplex as fs

pyo = pytest.importorskip("pyomo.environ")
pytest.importorskip("pyomo", minversion="6.11")
util = pytest.importorskip("pyomo.contrib.solver.common.util")


def shop():
    model = pyo.ConcreteModel()
    model.make = pyo.Var(["tables", "chairs", "beds"], within=pyo.NonNegativeReals)
    model.stock, model.use = pyo.Param(initialize=8, mutable=True), pyo.Param(initialize=2, mutable=True)
    x, y, z = model.make.values()
    model.profit = pyo.Objective(expr=3 * x + 5 * y + z + 2, sense=pyo.maximize)
    model.wood = pyo.Constraint(expr=x + model.use * y + z <= model.stock)
    model.hours = pyo.Constraint(expr=3 * x + 2 * y <= 13)
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def test_the_factory_knows_the_solver_once_it_is_loaded():
    assert fs.PyomoSolver.name == "formalsimplex"
    model, solver = shop(), pyo.SolverFactory("formalsimplex")
    pyo.assert_optimal_termination(solver.solve(model, options={"method": "primal"}))
    assert (pyo.value(model.profit), solver.result.method) == (pytest.approx(23.25), "primal")
    assert (model.dual[model.wood], model.rc[model.make["beds"]]) == pytest.approx((2.25, -1.25))


def test_a_second_solve_goes_on_from_the_first(capsys):
    model, solver = shop(), fs.PyomoSolver(method="formal")
    solver.solve(model, tee=True)
    assert "optimal, objective 23.25" in capsys.readouterr().out
    model.stock, model.use = 8.5, 2.1
    again = solver.solve(model).incumbent_objective
    assert solver.result.iterations == 0
    assert again == pytest.approx(fs.PyomoSolver().solve(model).incumbent_objective)


def test_a_conflict_is_in_the_models_names():
    model, solver = shop(), fs.PyomoSolver()
    solver.solve(model)
    model.order = pyo.Constraint(expr=model.make["chairs"] >= 7)
    model.del_component("wood")
    model.wood = pyo.Constraint(expr=model.make["chairs"] + model.make["beds"] <= 1)
    model.hours.deactivate()
    with pytest.raises(util.NoOptimalSolutionError, match="the lower bound of order"):
        solver.solve(model, explain=True)
    assert {member.name for member in solver.result.conflict.members} == {"order", "wood", "make[beds]"}


def test_a_limit_hands_over_a_feasible_point():
    model, solver = shop(), fs.PyomoSolver(method="primal", raise_exception_on_nonoptimal_result=False)
    results = solver.solve(model, iteration_limit=1)
    assert (results.termination_condition.name, results.solution_status.name) == ("iterationLimit", "feasible")
    assert results.incumbent_objective == pytest.approx(pyo.value(model.profit))
    assert results.incumbent_objective < fs.PyomoSolver().solve(shop()).incumbent_objective <= results.objective_bound


def test_random_edits_agree_with_a_new_solver():
    rng, model, solver = random.Random(0), pyo.ConcreteModel(), fs.PyomoSolver()
    model.x, model.p = pyo.Var(range(12), bounds=(0, 5)), pyo.Param(range(3), initialize=1, mutable=True)
    model.rows, model.goal = pyo.ConstraintList(), pyo.Objective(expr=0)

    def terms():
        return sum(rng.choice([1, 2, model.p[rng.randrange(3)]]) * model.x[j] for j in rng.sample(range(12), 2))

    edits = [
        lambda: model.rows.add(terms() <= 20 + model.p[0]),
        lambda: model.rows.add(terms() >= rng.random()),
        lambda: rng.choice(list(model.rows.values())).deactivate(),
        lambda: rng.choice(list(model.rows.values())).set_value(terms() <= 21),
        lambda: model.goal.set_value(terms() - terms()),
        lambda: model.p[rng.randrange(3)].set_value(rng.uniform(1, 2)),
        lambda: model.x[rng.randrange(12)].fix(rng.uniform(1, 2)),
        lambda: model.x[rng.randrange(12)].unfix(),
        lambda: model.x[rng.randrange(12)].setub(3 + model.p[1]),
    ]
    edits[0]()
    for _ in range(150):
        for edit in rng.choices(edits, k=3):
            edit()
        warm, cold = (one.solve(model).incumbent_objective for one in (solver, fs.PyomoSolver()))
        assert warm == pytest.approx(cold)


def test_what_is_not_a_linear_program_is_refused_and_leaves_the_solver_sound():
    model, solver = shop(), fs.PyomoSolver()
    solver.solve(model)
    model.curve = pyo.Constraint(expr=model.make["beds"] ** 2 <= 1)
    with pytest.raises(util.IncompatibleModelError, match="curve is not linear"):
        solver.solve(model)
    model.curve.deactivate()
    model.make["beds"].domain = pyo.NonNegativeIntegers
    with pytest.raises(util.IncompatibleModelError, match=r"'make\[beds\]' is an integer"):
        solver.solve(model)
    model.make["beds"].fix(1)
    assert solver.solve(model).incumbent_objective == pytest.approx(22)


def factory_solver(**keywords):
    fs.register("pyomo")
    return pyo.SolverFactory("formalsimplex", **keywords)


@pytest.mark.parametrize("load", [True, False])
def test_the_factorys_solver_returns_every_condition(load):
    def condition(model, **keywords):
        results = factory_solver().solve(model, load_solutions=load, **keywords)
        if not load:
            model.solutions.load_from(results)
        return results.solver.termination_condition.name

    assert condition(shop(), method="primal", iteration_limit=1) == "maxIterations"
    model = shop()
    model.wood.deactivate()
    assert condition(model) == "unbounded"
    results = fs.PyomoSolver().solve(model, raise_exception_on_nonoptimal_result=False)
    assert results.termination_condition.name == "unbounded"
    model.make["chairs"].setlb(7)
    assert condition(model) == "infeasible"
    assert model.make["chairs"].value is None


def test_the_factorys_solver_takes_our_keywords_for_one_solve_or_for_all(tmp_path):
    model, solver = shop(), factory_solver(rule="bland")
    solver.options["method"] = "primal"
    assert solver.solve(model, timelimit=0).solver.termination_condition.name == "maxTimeLimit"
    solver.solve(model, method="dual", options={"ranging": True}, logfile=tmp_path / "log", warmstart=True)
    assert (solver.result.method, solver.result.rule, bool(solver.result.ranging)) == ("dual", "bland", True)
    assert "optimal, objective 23.25" in (tmp_path / "log").read_text()
    solver.solve(model)
    assert (solver.result.method, solver.result.ranging) == ("primal", None)
    model.make["beds"].domain = pyo.NonNegativeIntegers
    pyo.assert_optimal_termination(solver.solve(model, relax=True))
    with pytest.raises(util.IncompatibleModelError, match=r"relax=True.*another solver"):
        solver.solve(model)
    model.make["beds"].bounds = 1, 1
    pyo.assert_optimal_termination(solver.solve(model))
    assert (pyo.value(model.profit), model.dual[model.wood]) == pytest.approx((22, 2.25))


def test_pyomo_explains_an_infeasibility_with_the_solver(caplog):
    from pyomo.contrib.iis import compute_infeasibility_explanation

    model = shop()
    model.order = pyo.Constraint(expr=model.make["chairs"] >= 7)
    model.hours.deactivate()
    with caplog.at_level(logging.INFO, "explanation"):
        compute_infeasibility_explanation(model, factory_solver(), logger=logging.getLogger("explanation"))
    members, _, guards = caplog.text.partition("in MIS:")[2].partition("Constraints / bounds in guards for stability:")
    expected = {"constraint: order", "constraint: wood", "lb of var make[tables]", "lb of var make[beds]"}
    assert ({line.strip() for line in members.strip().splitlines()}, guards.strip()) == (expected, "")


def test_a_component_that_would_be_passed_over_is_refused():
    from pyomo.gdp import Disjunction

    model, solver = shop(), fs.PyomoSolver()
    solver.solve(model)
    model.flag = pyo.BooleanVar()
    model.logic = pyo.LogicalConstraint(expr=model.flag.implies(~model.flag))
    with pytest.raises(util.IncompatibleModelError, match="logic is an active LogicalConstraint"):
        solver.solve(model)
    model.logic.deactivate()
    assert solver.solve(model).incumbent_objective == 23.25
    model.either = Disjunction(expr=[[model.make["tables"] == 0], [model.make["chairs"] == 0]])
    with pytest.raises(util.IncompatibleModelError, match="is an active Disjunct"):
        solver.solve(model)
