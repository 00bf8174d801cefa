import json
from fractions import Fraction

import numpy as np
import pytest
from textbook_models import METHODS, beale, general, in_odd_units, stepwise, worked_example

import formalsimplex as fs
from formalsimplex.audit.answer import audit
from formalsimplex.audit.saved import load_answer
from formalsimplex.comparison.families import klee_minty, paper
from formalsimplex.exact.driver import finish_exactly
from formalsimplex.model.options import Options
from formalsimplex.simplex.budget import Budget


def assert_proven(result):
    """`fsimplex verify` shares no code with the exact engine, and has no tolerance for an exact answer."""
    assert result.exact is not None
    assert audit(result.model, load_answer(json.dumps(result.to_dict()).encode(), "")).faults == []


def read(tmp_path, text):
    (tmp_path / "model.lp").write_text(text)
    return fs.read(tmp_path / "model.lp")


def test_the_worked_example():
    result = fs.solve(worked_example(), exact=True)
    assert result.exact[:5] == (14, (2, 1, 0), (0, 0, Fraction(1, 5)), (4, 7), (Fraction(7, 5), Fraction(6, 5)))
    assert (result.objective, result.duals.tolist()) == (14.0, [1.4, 1.2])


@pytest.mark.parametrize("method", METHODS)
def test_every_status_is_proven_with_no_pivot_beyond_the_floats(method):
    statuses = set()
    for seed in range(150):
        model = general(seed)
        floats, exact = fs.solve(model, method=method), fs.solve(model, method=method, exact=True)
        assert (exact.status, exact.iterations) == (floats.status, floats.iterations), seed
        assert_proven(exact)
        assert_proven(stepwise(model, method=method))
        statuses.add(exact.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_round_off_in_a_models_numbers_is_judged_exactly():
    for seed in range(90):
        assert_proven(fs.solve(in_odd_units(seed), method=METHODS[seed % 3], exact=True))


def test_any_basis_is_a_start_even_a_singular_one():
    for seed in range(150):
        model, rng = general(seed), np.random.default_rng(seed)
        basis = fs.Basis(model, rng.integers(-1, 2, model.rows + model.columns).astype(np.int8))
        broken = fs.Result(
            model=model,
            status=fs.Status.NUMERICAL_FAILURE,
            method="formal",
            rule="",
            iterations=0,
            seconds=0,
            basis=basis,
        )
        assert_proven(finish_exactly(broken, Options(), Budget()))
        assert_proven(stepwise(model, method=METHODS[seed % 3], basis=basis))


@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        ("Max\n x + 1.00000000000000000001 y\nst\n x + y <= 1\nEnd", "optimal", Fraction("1.00000000000000000001")),
        ("Min\n x\nst\n x >= 1\n x >= 1.00000000000000000001\nEnd", "optimal", Fraction("1.00000000000000000001")),
        ("Min\n x\nst\n x + y >= 1.00000000000000000001\n x + y <= 1\nEnd", "infeasible", None),
        ("Max\n x - 0.99999999999999999999 y\nst\n x - y <= 1\nEnd", "unbounded", None),
        ("Max\n x\nst\n x - y <= 1\n - x + 1.00000000000000000001 y <= 0\nEnd", "optimal", 10**20 + 1),
        ("Min\n x\nst\n x + y >= 0\nBounds\n 1.00000000000000000001 <= x <= 1\nEnd", "infeasible", None),
        ("Min\n x\nst\n 0.1 x + 0.2 y = 0.3\n y = 1\nEnd", "optimal", 1),
    ],
)
def test_digits_that_no_float_holds_decide(tmp_path, text, status, objective):
    model = read(tmp_path, text)
    for result in (fs.solve(model, exact=True), *(stepwise(model, method=method) for method in METHODS)):
        assert (result.status, result.exact.objective) == (status, objective)
        assert_proven(result)


def test_a_cycle_ends_under_blands_rule_and_the_step_says_so():
    remarks = []
    result = stepwise(beale(), lambda step: remarks.append(step.remark), method="primal", rule="dantzig")
    assert result.exact.objective == Fraction(-5, 4)
    assert remarks[:6] == [""] * 6 and "Bland" in remarks[6]


@pytest.mark.parametrize("method", METHODS)
def test_a_limit_leaves_a_point_of_the_model_and_a_basis_to_resume_from(method):
    model = klee_minty(4)
    stopped = stepwise(model, method=method, rule="dantzig", iteration_limit=0)
    assert (stopped.status, stopped.iterations, stopped.duals) == ("iteration_limit", 0, None)
    assert stopped.exact.x == (0, 0, 0, 0)
    whole = stepwise(model, method=method, rule="dantzig")
    assert stepwise(model, method=method, rule="dantzig", iteration_limit=whole.iterations).status == "optimal"
    assert stepwise(model, method=method, basis=whole.basis).iterations == 0


def test_a_time_limit_within_the_factorisation_leaves_no_claim_of_proof():
    model = paper(8, 12)
    result = finish_exactly(fs.solve(model), Options(), Budget(time_limit=0))
    assert (result.status, result.exact.objective, result.duals) == ("time_limit", None, None)
    assert result.x is not None and result.basis is not None


def test_ctrl_c_keeps_the_last_whole_vertex():
    heard = []

    def interrupt_the_fourth(step):
        heard.append(step)
        if len(heard) == 4:
            raise KeyboardInterrupt

    result = stepwise(klee_minty(4), interrupt_the_fourth, method="primal", rule="dantzig")
    assert (result.status, result.iterations) == ("interrupted", 3)
    assert result.objective == result.trace[-1].objective == result.exact.objective


@pytest.mark.parametrize("name", ["afiro", "adlittle", "blend", "sc105", "share2b", "etamacro"])
def test_netlib(collections, name):
    result = fs.solve(fs.read(collections / "netlib" / f"{name}.mps.gz"), exact=True)
    assert result.status == "optimal"
    assert_proven(result)
    if name == "afiro":
        assert result.exact.objective == Fraction(-406659, 875)


@pytest.mark.parametrize("name", ["galenet", "itest6", "klein1", "forest6"])
def test_infeasible_netlib(collections, name):
    result = fs.solve(fs.read(collections / "infeasible" / f"{name}.mps.gz"), exact=True)
    assert result.status == "infeasible"
    assert_proven(result)


def test_settling_a_numerical_failure_drops_its_warning(monkeypatch):
    monkeypatch.setattr("formalsimplex.driver.model_engine.ModelEngine.candidates", lambda *_, **__: ())
    monkeypatch.setattr("formalsimplex.driver.recovery.recover._in_fractions", lambda *_: None)
    failed, settled = fs.solve(worked_example()), fs.solve(worked_example(), exact=True)
    assert (failed.status, len(failed.warnings)) == ("numerical_failure", 1)
    assert (settled.objective, settled.warnings) == (14, ())
