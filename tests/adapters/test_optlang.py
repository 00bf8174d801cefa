import copy
import math
import pickle

import numpy as np
import pytest

import formalsimplex as fs

optlang = pytest.importorskip("optlang")
cobra = pytest.importorskip("cobra")
ours = fs.optlang_interface


def shop():
    x, y, z = (ours.Variable(name, lb=0) for name in ("tables", "chairs", "beds"))
    rows = [ours.Constraint(x + 2 * y + z, ub=8, name="wood"), ours.Constraint(3 * x + 2 * y, ub=13, name="hours")]
    return ours.Model(variables=[x, y, z], constraints=rows, objective=ours.Objective(3 * x + 5 * y + z + 2))


def numbers(model):
    assert model.optimize() == "optimal"
    maps = model.primal_values, model.reduced_costs, model.constraint_values, model.shadow_prices
    return [model.objective.value, *(number for one in maps for number in one.values())]


def assert_agrees_with_glpk(model):
    assert numbers(model) == pytest.approx(numbers(optlang.glpk_interface.Model.clone(model)))


def test_each_edit_reaches_the_solver():
    model = shop()
    (x, y, z), (wood, hours) = model.variables, model.constraints
    assert (x.primal, wood.dual, model.objective.value) == (None, None, None)
    assert_agrees_with_glpk(model)
    for edit in (
        lambda: setattr(x, "ub", 2),
        lambda: setattr(wood, "ub", 9),
        lambda: hours.set_linear_coefficients({z: 0.5, x: 0}),
        lambda: wood.__iadd__(0.5 * ours.Variable("stools", lb=1, ub=1)),
        lambda: model.objective.__iadd__(2.5 * z),
        lambda: model.objective.__imul__(2),
        lambda: model.remove(y),
        lambda: model.remove(hours),
        lambda: model.add(hours),
        lambda: setattr(model.objective, "direction", "min"),
    ):
        edit()
        assert_agrees_with_glpk(model)
    assert hours.variables == {z}


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_copy_keeps_the_settings_and_the_basis_and_shares_nothing(duplicate):
    model = shop()
    model.configuration.timeout, model.configuration.rule = 60, "devex"
    expected = numbers(model)
    twin = duplicate(model)
    assert (twin.status, twin.result.iterations, twin.result.rule) == ("optimal", 0, "devex")
    assert (twin.configuration.timeout, numbers(twin)) == (60, pytest.approx(expected))
    twin.constraints["wood"].ub = 1
    assert numbers(twin) != numbers(model) == pytest.approx(expected)


def test_a_model_from_a_solver():
    assert numbers(ours.Model(problem=shop().problem))[1:] == pytest.approx(numbers(shop())[1:])


def test_a_conflict_is_in_the_present_names():
    model = shop()
    model.optimize()
    model.variables["chairs"].lb = 5
    model.variables["chairs"].name, model.constraints["wood"].name = "seats", "timber"
    model.configuration.explain = True
    assert model.optimize() == "infeasible"
    assert {"seats", "timber"} <= {member.name for member in model.result.conflict.members}
    assert model.objective.value is None
    assert math.isnan(model.variables["seats"].primal)


def test_limits_and_refusals():
    model = shop()
    model.configuration.timeout = 0
    assert model.optimize() == "time_limit"
    model.variables["beds"].type = "integer"
    with pytest.raises(optlang.exceptions.SolverError, match="'beds' is an integer"):
        model.optimize()


def test_cobrapy_gets_what_glpk_gives():
    answers = []
    for solver in (ours, "glpk"):
        model = cobra.io.load_model("textbook")
        model.solver = solver
        model = model.copy()
        ranges = cobra.flux_analysis.flux_variability_analysis(model, fraction_of_optimum=0.9, processes=1)
        deletions = cobra.flux_analysis.single_gene_deletion(model, processes=1)
        growth = deletions.assign(gene=deletions.ids.map(min)).sort_values("gene").growth
        parsimony = cobra.flux_analysis.pfba(model).objective_value
        medium = cobra.medium.minimal_medium(model, 0.8).sum()
        answers.append(np.r_[ranges.values.ravel(), growth, parsimony, medium, model.optimize().fluxes])
    np.testing.assert_allclose(*answers, atol=1e-6)


def test_re_solves_on_an_optimal_face_stay_in_floats_and_match_cold_solves(monkeypatch):
    network = cobra.io.load_model("iJO1366")
    network.solver = fs.optlang_interface
    growth, solver = network.slim_optimize(), fs.Solver(network.solver.problem.model)
    solver.add_row({j: cost for j, cost in enumerate(solver.model.cost) if cost}, lower=np.nextafter(growth, 1))
    solver.solve()
    results = []
    with monkeypatch.context() as patch:
        patch.setattr("formalsimplex.exact.driver.finish_exactly", None)
        for column in range(700, 1100, 2):
            solver.set_costs(range(solver.model.columns), np.eye(1, solver.model.columns, column)[0])
            results.append(solver.solve())
    unproven = [result for result in results if result.proof == "tolerance"]
    assert unproven
    assert not any(result.warnings for result in results)
    for result in unproven[:3]:
        assert result.objective == pytest.approx(fs.solve(result.model).objective, abs=1e-7)
