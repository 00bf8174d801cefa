"""`Solver`: its edits, its refusals, what it keeps, and what is safe in threads."""

import copy
import gc
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import edit_campaign
import numpy as np
import pytest
import scipy.sparse
from engine_models import solvable_model

import formalsimplex as fs
from formalsimplex.comparison.families import paper


@pytest.fixture
def shop():
    names = {"row_names": ["wood", "labour"], "column_names": ["chairs", "tables"]}
    return fs.Solver(fs.Model([3, 5], [[1, 2], [3, 2]], row_upper=[12, 18], sense="maximize", **names))


@pytest.mark.parametrize("first", range(0, 24, 6))
def test_random_edits_agree_with_cold_solves(first):
    statuses = {status for seed in range(first, first + 6) for status, _ in edit_campaign.verdicts_of(seed)}
    assert "optimal" in statuses and len(statuses) > 1


def test_a_model_is_built_from_nothing():
    solver = fs.Solver()
    assert solver.solve().objective == 0
    assert (solver.add_column({}, 2, name="a"), solver.add_column({}, 3, 1)) == (0, 1)
    assert solver.add_row({"a": 1, 1: 1}, 4) == 0
    assert solver.add_rows(scipy.sparse.eye(2), upper=[2, 9], names=["p", "q"]) == range(1, 3)
    assert solver.solve().by_name() == {"a": 2, "x2": 2}
    assert solver.model.row_names == ("r1", "p", "q")


def test_later_edits_never_alter_a_result(shop):
    before = shop.solve()
    shop.set_costs("chairs", 50)
    shop.remove_rows("wood")
    shop.add_column({"labour": 1}, 1)
    assert (shop.solve().objective, before.objective) == (300, 31.5)
    assert before.model.row_names == tuple(before.basis.rows) == ("wood", "labour")
    assert before.model.cost.tolist() == [3, 5] and pickle.loads(pickle.dumps(before)).model == before.model


def test_default_names_stay_with_their_lines_and_never_clash():
    solver = fs.Solver(fs.Model([1, 2, 3], np.zeros((0, 3))))
    solver.remove_columns(0)
    solver.add_columns(np.zeros((0, 3)), names=["x5", None, None])
    assert solver.model.column_names == ("x2", "x3", "x5", "x4", "x6")


@pytest.mark.parametrize(
    ("edit", "error", "cause"),
    [
        (lambda s: s.set_costs(["chairs", "tabels"], 1), KeyError, "'tables'"),
        (lambda s: s.set_costs([0, 2], 1), KeyError, "no column 2"),
        (lambda s: s.set_costs(-1, 1), KeyError, "no column -1"),
        (lambda s: s.set_costs(0.5, 1), ValueError, "name or its position"),
        (lambda s: s.set_costs(np.array([True, False]), 1), ValueError, "name or its position"),
        (lambda s: s.set_costs([0, 1], [1, np.inf]), ValueError, "not finite"),
        (lambda s: s.set_costs([0, 1], [1, 2, 3]), ValueError, "one number or 2"),
        (lambda s: s.set_costs(0, "a"), ValueError, "must hold numbers"),
        (lambda s: s.set_bounds(0, 1, np.nan), ValueError, "upper holds NaN"),
        (lambda s: s.set_row_bounds([0, 1], [0, np.inf]), ValueError, "no value can meet"),
        (lambda s: s.set_coefficients([0, 1], [0, 1, 1], 1), ValueError, "in pairs"),
        (lambda s: s.set_sense("max"), ValueError, "'maximize'"),
        (lambda s: s.add_row({0: 1}, name="wood"), ValueError, "already a row"),
        (lambda s: s.add_row({0: 1, "chairs": 2}), ValueError, "twice"),
        (lambda s: s.add_row([1, 2]), ValueError, "as a dict does"),
        (lambda s: s.add_column({0: 1}, np.nan), ValueError, "cost"),
        (lambda s: s.add_rows([[1, 2, 3]]), ValueError, "2 columns"),
        (lambda s: s.add_columns(np.eye(2), names=["a", "a"]), ValueError, "already a column"),
        (lambda s: s.remove_rows(["wood", "steel"]), KeyError, "steel"),
        (lambda s: s.solve(time_limit=-1), ValueError, "time_limit"),
    ],
)
def test_a_bad_edit_names_its_cause_and_changes_nothing(shop, edit, error, cause):
    shop.solve()
    before = shop.model
    with pytest.raises(error, match=cause):
        edit(shop)
    shop.set_offset(0)  # So that the model is built anew.
    assert shop.model == before and shop.solve().iterations == 0


def test_auto_takes_the_side_that_the_edit_left_feasible(shop):
    shop.solve()
    shop.add_row({"tables": 1}, upper=4)
    assert (shop.solve().method, shop.solve().iterations) == ("formal", 0)
    shop.add_column({"wood": 1}, 9)
    assert shop.solve().method == "primal"


@pytest.mark.parametrize("kind", ["rows", "columns"])
def test_removing_a_line_that_matters_keeps_the_rest_of_the_basis(kind):
    solver = fs.Solver(paper(60, 90), tableau_form="sparse")
    first = solver.solve()
    getattr(solver, f"remove_{kind}")(int(np.argmax(first.duals if kind == "rows" else first.x)))
    now, before = (basis.columns | basis.rows for basis in (solver.basis, first.basis))
    assert sum(now[name] != before[name] for name in now) == 1
    second = solver.solve()
    assert second.method == ("primal" if kind == "rows" else "formal") and second.iterations < first.iterations / 2


def test_a_saved_basis_brings_a_search_back_to_its_node():
    model = solvable_model(3, 30, 40)
    solver = fs.Solver(model)
    root, saved = solver.solve(), solver.basis
    solver.set_costs(range(40), model.cost * np.random.default_rng(0).uniform(0.5, 2, 40))
    assert solver.solve().iterations > 0
    solver.set_costs(range(40), model.cost)
    solver.basis = saved
    assert solver.solve().iterations == 0
    solver.basis = None
    assert solver.solve().iterations == root.iterations


def test_the_lines_of_the_tableau_are_in_the_users_units():
    model = solvable_model(5, 12, 15)
    solver = fs.Solver(model.replace(matrix=model.matrix.toarray() * np.logspace(-2, 2, 15)))
    solver.solve()
    whole = np.hstack((solver.model.matrix.toarray(), -np.eye(12)))
    is_basic = np.array([*solver.basis.columns.values(), *solver.basis.rows.values()]) == "basic"
    inverse = np.linalg.inv(whole[:, is_basic])
    for r, variable in enumerate(np.flatnonzero(is_basic)):
        np.testing.assert_allclose(solver.inverse_row(variable), inverse[r], atol=1e-9)
        np.testing.assert_allclose(solver.tableau_row(variable), inverse[r] @ whole, atol=1e-9)
    for variable in np.flatnonzero(~is_basic):
        np.testing.assert_allclose(solver.tableau_column(variable)[is_basic], inverse @ whole[:, variable], atol=1e-9)
    with pytest.raises(ValueError, match="is nonbasic"):
        solver.tableau_row(int(np.argmin(is_basic)))


def test_fractions_stay_exact_through_edits():
    solver = fs.Solver(fs.Model([7, Fraction(1, 3)], [[1, 0], [0, Fraction(1, 7)]], [1, 1]))
    solver.remove_rows(0)
    solver.remove_columns(0)
    solver.add_row({0: Fraction(1, 11)}, Fraction(2, 3))
    assert solver.solve(exact=True).exact.objective == Fraction(22, 9)


def test_a_copy_goes_on_by_itself(shop):
    shop.solve()
    for twin in (copy.deepcopy(shop), pickle.loads(pickle.dumps(shop))):
        assert twin.solve().iterations == 0
        twin.set_costs(0, 0)
        assert (twin.solve().objective, shop.solve().objective) == (30, 31.5)


def test_a_trace_may_be_asked_for_at_any_solve(shop):
    shop.solve()
    shop.set_costs("chairs", 50)
    assert shop.solve().trace is None
    shop.set_costs("chairs", 3)
    assert [step.entering for step in shop.solve(trace=True).trace] == ["tables"]


def test_threads_may_share_a_model_and_even_a_solver():
    model = paper(80, 120)
    shared, expected = fs.Solver(model), fs.solve(model)

    def work(k):
        shared.set_costs(k, model.cost[k] + 1)
        result = shared.solve()
        return fs.solve(model).iterations, result.objective == pytest.approx(fs.solve(result.model).objective)

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(24))) == {(expected.iterations, True)}


def test_memory_stays_flat():
    solver = fs.Solver(paper(20, 30), tableau_form="sparse")

    def memory_after(rounds):
        for k in range(rounds):
            solver.set_costs(k % 30, 1.0 + k % 7)
            solver.remove_rows(solver.add_row({k % 30: 1.0}, 1.0) if k % 2 else [])
            solver.solve()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        assert -memory_after(200) + memory_after(1500) < 300_000
    finally:
        tracemalloc.stop()


def test_the_solver_stands_at_the_basis_of_an_exact_answer():
    solver = fs.Solver(fs.Model([-1, -1 - Fraction(1, 10**20)], [[1, 1]], row_upper=[1]))
    result = solver.solve(exact=True)
    assert result.x.tolist() == [0, 1] and solver.tableau_row(1).tolist() == [1, 1, -1]
