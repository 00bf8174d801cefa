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


def test_another_interfaces_way_to_say_no_limit_is_no_limit():
    hybrid = pytest.importorskip("optlang.hybrid_interface").Model.clone(shop())
    assert hybrid.configuration.timeout == 0
    model = ours.Model.clone(hybrid)
    assert (model.optimize(), model.configuration.timeout, model.configuration.presolve) == ("optimal", None, "auto")
    hybrid.configuration.timeout = 9
    assert ours.Model.clone(hybrid).configuration.timeout == 9
    assert type(hybrid).clone(model).configuration.timeout == 0


def test_whole_vectors_are_read_at_once_and_follow_edits(monkeypatch):
    model = shop()
    assert list(model.primal_values.values()) == [None] * 3
    model.optimize()
    with monkeypatch.context() as patch:
        patch.setattr("formalsimplex.adapters.mirror.Roster.pick", None)
        assert [*model.primal_values.values(), *model.shadow_prices.values()] == [2.5, 2.75, 0, 2.25, 0.25]
    for edit in (
        lambda: model.add(ours.Constraint(ours.Variable("stools"), ub=1, name="nails")),
        lambda: model.remove(["tables", "wood"]),
        lambda: setattr(model.variables["beds"], "name", "cots"),
        lambda: (setattr(model.variables["chairs"], "lb", 9), model.optimize()),
    ):
        edit()
        np.testing.assert_equal(dict(model.primal_values), {one.name: one.primal for one in model.variables})
        np.testing.assert_equal(dict(model.reduced_costs), {one.name: one.dual for one in model.variables})
        np.testing.assert_equal(dict(model.shadow_prices), {one.name: one.dual for one in model.constraints})


def test_cobrapy_takes_the_name_and_gets_prices_with_fixed_or_relaxed_integers():
    fs.register("cobra")
    cell = cobra.io.load_model("textbook")
    assert cell.problem is not ours
    cell.solver = "formalsimplex"
    switch = ours.Variable("switch", type="binary")
    cell.add_cons_vars([ours.Constraint(cell.reactions.PGI.flux_expression - 3 * switch, ub=0)])
    with pytest.raises(optlang.exceptions.SolverError, match=r"configuration\.relax = True"):
        cell.optimize()
    cell.solver.configuration.relax = True
    relaxed = cell.optimize()
    cell.solver.configuration.relax, switch.lb = False, 1
    fixed = cell.optimize()
    assert fixed.objective_value == pytest.approx(relaxed.objective_value)
    assert fixed.shadow_prices.abs().sum(skipna=False) > 0
