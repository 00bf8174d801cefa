"""`solve` from outside: every method, rule and tableau form, on the textbook and on the full path."""

import itertools

import numpy as np
import pytest
from engine_models import solvable_model

import formalsimplex as fs
from formalsimplex.driver.runs.pivots import PivotRun
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import RULES, Options
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.crash import crash_statuses

PATHS = {"textbook": {"textbook": True}, "full": {"presolve": True}, "no presolve": {"presolve": False}}
METHODS = ("primal", "formal", "dual")
INF = np.inf

KNOWN = {
    "worked example": (fs.Model([5, 4, 4], [[1, 2, 1], [3, 1, 2]], [4, 7]), "optimal", 14),
    "Beale's cycle": (
        fs.Model([-0.75, 20, -0.5, 6], [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]], -INF, [0, 0, 1]),
        "optimal",
        -1.25,
    ),
    "dependent rows": (fs.Model([1, 2], [[1, 1], [2, 2]], [3, 6], [3, 6], upper=2), "optimal", 4),
    "no rows": (fs.Model([2, -1], np.zeros((0, 2)), upper=3, sense="maximize", offset=1), "optimal", 7),
    "no columns": (fs.Model([], np.zeros((2, 0)), -1, 1, offset=5), "optimal", 5),
    "nothing": (fs.Model([], np.zeros((0, 0))), "optimal", 0),
    "round-off entry": (fs.Model([-3, -5], [[1, 2], [3, 2], [5e-17, 1]], -INF, [8, 12, 100]), "optimal", -21),
    "tiny units": (fs.Model([-3e-9, -5e-9], [[1e-8, 2e-8], [3e7, 2e7]], -INF, [8e-8, 12e7]), "optimal", -21e-9),
    "infeasible both ways": (fs.Model([-1, 0, -1], [[1, 1, 0], [1, 1, 0]], [-INF, 2], [1, INF]), "infeasible", None),
    "empty row": (fs.Model([1], [[0]], 1), "infeasible", None),
    "crossed bounds": (fs.Model([1], [[1]], lower=2, upper=1), "infeasible", None),
    "unbounded after phase 1": (fs.Model([-1, -1], [[1, -1], [1, 1]], [1, 3]), "unbounded", None),
    "free ray": (fs.Model([1], np.zeros((0, 1)), lower=-INF), "unbounded", None),
}


def oracle_optimum(model):
    optimize = pytest.importorskip("scipy.optimize")
    rows = optimize.LinearConstraint(model.matrix.toarray(), model.row_lower, model.row_upper)
    answer = optimize.milp(model.cost, constraints=rows, bounds=optimize.Bounds(model.lower, model.upper))
    assert answer.success
    return answer.fun


@pytest.fixture(scope="module")
def cases():
    models = [solvable_model(seed, 4 + 3 * seed, 30 - 2 * seed) for seed in range(10)]
    return [*KNOWN.values(), *((model, "optimal", oracle_optimum(model)) for model in models)]


@pytest.mark.parametrize(
    ("method", "rule", "form", "path"), list(itertools.product(METHODS, RULES, ("dense", "sparse"), PATHS))
)
def test_every_setting_finds_the_answer(cases, method, rule, form, path):
    for model, status, objective in cases:
        result = fs.solve(model, method=method, rule=rule, tableau_form=form, **PATHS[path])
        assert (result.status, result.method, result.rule) == (status, method, rule)
        assert result.objective == (
            None if objective is None else pytest.approx(objective, rel=1e-8, abs=1e-15 if objective else 1e-9)
        )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("presolve", [False, True])
def test_a_trace_changes_no_pivot_and_ends_at_the_optimum(method, presolve):
    model = solvable_model(1, 120, 150, 0.05)
    plain, traced, again = (fs.solve(model, method=method, presolve=presolve, trace=t) for t in (False, True, True))
    assert plain.iterations == len(traced.trace) > 50
    assert (plain.x == traced.x).all()
    assert traced.trace == again.trace
    assert traced.trace[-1].objective == pytest.approx(plain.objective)


def test_the_seed_steers_the_perturbation():
    model = solvable_model(1, 120, 150, 0.05)
    assert len({fs.solve(model, seed=seed, trace=True).trace for seed in range(4)}) > 1


@pytest.mark.parametrize("method", ["formal", "dual"])
def test_a_feasible_start_is_not_handed_to_the_primal_side(method):
    shop = fs.Model([3, 5], [[1, 2], [3, 2]], row_upper=[8, 12], sense="maximize")
    assert {step.method for step in fs.solve(shop, method=method, trace=True).trace} == {method}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("presolve", [False, True])
def test_a_solve_resumes_from_an_iteration_limit(method, presolve):
    model = solvable_model(2, 80, 100, 0.06)
    whole = fs.solve(model, method=method, presolve=presolve)
    part = fs.solve(model, method=method, presolve=presolve, iteration_limit=20)
    assert (part.status, part.iterations) == ("iteration_limit", 20)
    assert part.objective == pytest.approx(model.cost @ part.x)
    rest = fs.solve(model, method=method, basis=part.basis)
    assert (rest.objective, rest.warnings) == (pytest.approx(whole.objective), ())
    assert fs.solve(model, method=method, presolve=presolve, iteration_limit=whole.iterations).status == "optimal"
    assert fs.solve(model, method=method, basis=whole.basis).iterations == 0


def test_no_time_means_no_iteration():
    result = fs.solve(solvable_model(2, 80, 100), time_limit=0)
    assert (result.status, result.iterations) == ("time_limit", 0)


@pytest.mark.parametrize("presolve", [False, True])
def test_ctrl_c_leaves_a_basis_to_go_on_from(presolve):
    class Impatient(fs.PivotRule):
        calls = 0

        def choose(self, view):
            self.calls += 1
            if self.calls == 15:
                raise KeyboardInterrupt
            return view.eligible[0]

    model = solvable_model(2, 80, 100, 0.06)
    result = fs.solve(model, rule=Impatient, presolve=presolve)
    assert (result.status, result.iterations) == ("interrupted", 14)
    assert fs.solve(model, basis=result.basis).objective == pytest.approx(oracle_optimum(model))


def test_progress_is_reported(monkeypatch):
    monkeypatch.setattr("formalsimplex.driver.log.PROGRESS_SECONDS", 0)
    reports = []
    result = solve_with(solvable_model(2, 80, 100), Options(on_progress=reports.append))
    assert reports[0].iterations < reports[-1].iterations == result.iterations


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "barrier"}, "auto, formal, primal, dual"),
        ({"rule": "best"}, "steepest-edge, projected-steepest-edge, devex, dantzig, bland"),
        ({"tableau_form": "full"}, "auto, dense, sparse"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"iteration_limit": 2.5}, "iteration_limit"),
        ({"seed": -1}, "seed"),
        ({"presolve": "off"}, "presolve must be"),
        ({"textbook": True, "presolve": True}, "exclude"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        fs.solve(KNOWN["worked example"][0], **arguments)


def test_integer_variables_are_dropped_only_on_request():
    model = fs.Model([-1], [[2]], row_upper=3, integer=True)
    with pytest.raises(ValueError, match="relax=True"):
        fs.solve(model)
    assert fs.solve(model, relax=True).objective == -1.5


def test_textbook_pivots_do_not_stop_at_a_price_that_is_tiny_only_by_its_units():
    model = fs.Model([-1, -2e-14], [[1, 1e-14]], row_upper=1)
    assert fs.solve(model, textbook=True).objective == pytest.approx(-2)


def wide_model(seed, cheap_columns_suffice):
    """Cover 20 demands with 12,000 columns. Where only the dearest serve the last row, cost is no guide."""
    rng = np.random.default_rng(seed)
    table = rng.uniform(0.2, 5, (20, 12_000)) * (rng.random((20, 12_000)) < 0.15)
    cost = rng.uniform(1, 2, 12_000) * (1 + table.sum(axis=0))
    if not cheap_columns_suffice:
        table[-1] = np.where(cost > np.median(cost), table[-1], -table[-1])
    return fs.Model(cost, table, rng.uniform(5, 10, 20))


@pytest.mark.parametrize("cheap_columns_suffice", [True, False])
def test_sifting_finds_the_optimum_of_a_wide_model(monkeypatch, cheap_columns_suffice):
    widths, simplex = [], PivotRun._simplex

    def counted(run, scaled, *rest, **more):
        widths.append(scaled.form.matrix.shape[1])
        return simplex(run, scaled, *rest, **more)

    monkeypatch.setattr(PivotRun, "_simplex", counted)
    monkeypatch.setattr("formalsimplex.prepare.presolve.reduce.presolve", lambda *_: None)
    model = wide_model(0, cheap_columns_suffice)
    result = fs.solve(model, trace=True)
    assert result.objective == pytest.approx(oracle_optimum(model))
    assert widths[0] <= 100 < widths[-1]
    assert widths[-1] < 1000
    assert result.trace[-1].objective == pytest.approx(result.objective)
    assert fs.solve(model, basis=result.basis).iterations == 0
    stopped = fs.solve(model, iteration_limit=result.iterations - 3)
    assert fs.solve(model, basis=stopped.basis).objective == pytest.approx(result.objective)


def test_the_crash_basis_replaces_logicals_of_equations_and_is_not_singular():
    form = standard_form(solvable_model(3, 200, 300, 0.01))
    is_basic = crash_statuses(form) == 0
    whole = np.hstack((form.matrix.toarray(), -np.eye(200)))
    assert np.linalg.matrix_rank(whole[:, is_basic]) == is_basic.sum() == 200
    assert is_basic[:300].sum() > 10
    assert (form.lower == form.upper)[300:][~is_basic[300:]].all()


def test_auto_takes_the_side_that_needs_no_first_phase():
    diet, shop = KNOWN["worked example"][0], fs.Model([3, 5], [[1, 2], [3, 2]], row_upper=[8, 12], sense="maximize")
    assert (fs.solve(diet).method, fs.solve(shop).method) == ("formal", "primal")
    model = fs.Model(np.arange(1, 31), np.random.default_rng(0).random((20, 30)), 1)
    basis = fs.solve(model).basis
    packing = model.replace(sense="maximize", row_lower=-INF, row_upper=1)
    assert (fs.solve(model).method, fs.solve(packing).method) == ("formal", "primal")
    assert fs.solve(model.replace(cost=model.cost[::-1]), basis=basis, time_limit=10**400).method == "primal"
    assert fs.solve(model.replace(row_lower=np.arange(20)), basis=basis).method == "formal"
