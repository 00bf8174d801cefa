"""Infeasible and unbounded are claims about the user's own model, which no neighbour of it can stand in for."""

import json
from fractions import Fraction

import delicate
import numpy as np
import pytest
import redundant
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import main
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.model.faces import with_cost_as_row
from formalsimplex.proof import refusals
from formalsimplex.proof.certificates import judged_on
from formalsimplex.simplex.budget import Budget

INF = np.inf


@pytest.mark.parametrize("name", delicate.PRIMALS)
@pytest.mark.parametrize("size", [8, 30, 120])
@pytest.mark.parametrize(
    "way", [{"method": "formal"}, {"method": "primal"}, {"method": "dual"}, {"barrier": True}], ids=str
)
def test_a_redundant_row_or_a_free_direction_leaves_the_optimum(name, size, way):
    for seed in range(3):
        primal, dual = (fs.solve(model, **way) for model in delicate.pair(name, seed, size))
        assert (primal.status, dual.status) == ("optimal", "optimal")
        assert primal.objective == pytest.approx(dual.objective, rel=1e-7)


def finding(model, answer, folder):
    fs.write(model, folder / "model.mps")
    run = CliRunner().invoke(main, ["verify", str(folder / "model.mps"), "-", "--json"], input=json.dumps(answer))
    return run.exit_code, json.loads(run.stdout)["proven"]


def test_verify_refuses_a_redundant_row_blown_up_into_a_certificate(tmp_path):
    """The huge multiples of the balance rows cancel, and would hide the last row in their round-off."""
    primal, dual = delicate.pair("waiting_line", 0, 8)
    vector = np.append(np.full(8, 1e15), 1.0).tolist()
    farkas = {"kind": "farkas", "rows": dict(zip(primal.row_names, vector, strict=True))}
    assert finding(primal, {"status": "infeasible", "certificate": farkas}, tmp_path) == (1, False)
    ray = {"kind": "ray", "variables": dict(zip(dual.column_names, vector, strict=True))}
    answer = {"status": "unbounded", "certificate": ray, "variables": dict.fromkeys(dual.column_names, 0.0)}
    assert finding(dual, answer, tmp_path) == (1, False)


@pytest.mark.parametrize("size", [8, 60])
def test_a_true_conflict_beside_a_redundant_row_is_proven(size, tmp_path):
    model = delicate.pair("waiting_line", 1, size)[0]
    model = model.replace(upper=np.where(np.arange(2 * size) < 2, 0.01, np.inf))
    result = fs.solve(model, explain=True)
    assert result.status == fs.solve(model, exact=True).status == "infeasible"
    assert result.conflict.irreducible and finding(model, result.to_dict(), tmp_path) == (0, True)


def refusal(model, vector, is_ray=False):
    return judged_on(model, np.array(vector, float), is_ray=is_ray).refusal.code


def test_a_farkas_vector_needs_every_bound_and_a_real_gap():
    assert refusal(fs.Model([0, 0], [[1, 0], [1, 1e-15]], [-INF, 2], [1, INF]), [-1, 1]) == refusals.WRONG_WEIGHT
    assert refusal(fs.Model([0], [[1], [1]], [-INF, 1 + 1e-15], [1, INF]), [-1, 1]) == refusals.NO_CONTRADICTION
    assert refusal(fs.Model([0], [[1], [1]], [-INF, 2], [1, INF]), [-1, 1]) == refusals.ACCEPTED


def test_a_ray_may_not_creep_toward_a_bound():
    model = fs.Model([-1, 0], [[1e-15, 1]], row_upper=1)
    assert refusal(model, [1, -1e-15], True) == refusals.VIOLATION
    assert refusal(model.replace(lower=[0, -INF]), [1, -1e-15], True) == refusals.ACCEPTED
    assert refusal(model.replace(cost=0.0, lower=[0, -INF]), [1, -1e-15], True) == refusals.NO_GAIN


@pytest.mark.parametrize("wild", [np.nan, INF, 1e-300, 0.0])
def test_multipliers_that_cannot_be_summed_prove_nothing(wild):
    model = fs.Model([0], [[1e-30], [1]], [-INF, 2], [0, INF])
    assert refusal(model, [-1, 1e-30]) == refusals.ACCEPTED != refusal(model, [-wild, 1])


def far_point(rng, digits):
    """Equations that a point of the size 10**digits satisfies, thanks to one entry that is off by its inverse.

    Without that, the multipliers which are returned prove them infeasible.
    """
    rows, columns = rng.integers(2, 7), rng.integers(2, 9)
    table = rng.integers(-999, 999, (rows, columns)).astype(object) * Fraction(1, 10 ** int(rng.integers(4)))
    direction, multipliers = rng.integers(1, 9, columns).astype(object), rng.integers(1, 30, rows).astype(object)
    direction[-1], multipliers[-1] = 1, 1
    table[:, -1] -= table @ direction
    table[-1] -= multipliers @ table
    table[-1, 0] += Fraction(1, 10**digits) if table[-1, 0] else 0
    sides = table @ (direction * 10**digits)
    return table, sides, multipliers.astype(float) / rng.integers(1, 99), direction * 10**digits


def claims(table, sides, lower, upper):
    """That the equations have no solution, and that their dual has a ray."""
    yield fs.Model(0.0, table, sides, sides, lower, upper), False
    if not np.isfinite(upper).any():
        yield fs.Model(sides, table.T, np.where(lower == 0, -INF, 0), 0, -INF, sense="maximize"), True


@pytest.mark.parametrize("seed", range(60))
def test_no_vector_passes_on_a_model_with_a_planted_point(seed):
    rng = np.random.default_rng(seed)
    table, sides, multipliers, point = far_point(rng, int(rng.choice([0, 8, 13, 14, 15, 16, 18, 30, 100, 290, 305])))
    lower = np.where(rng.random(len(point)) < 0.5, 0.0, -INF)
    is_boxed = (rng.random(len(point)) < 0.8) & (point[0] < 1e18) & (seed % 3 == 0)
    upper = np.where(is_boxed, 2 * point.astype(float), INF)
    nearly_null = np.linalg.svd(table.astype(float))[0][:, -1]
    for model, is_ray in claims(table, sides, lower, upper):
        for start in (multipliers, -multipliers, nearly_null, -nearly_null):
            for noise in (0, 1e-16, 1e-15, 1e-14, 1e-13, 1e-11):
                vector = start * (1 + noise * rng.normal(size=len(start)))
                assert refusal(model, vector, is_ray) != refusals.ACCEPTED


@pytest.mark.parametrize("seed", range(30))
def test_the_same_vectors_pass_once_no_float_holds_the_point(seed):
    rng = np.random.default_rng(seed)
    table, sides, multipliers, point = far_point(rng, 330)
    for model, is_ray in claims(table, sides, np.full(len(point), -INF), np.full(len(point), INF)):
        assert refusal(model, multipliers * (1 + 1e-15 * rng.normal(size=len(sides))), is_ray) == refusals.ACCEPTED


@pytest.mark.parametrize(
    ("third", "code"), [("1/3", refusals.ACCEPTED), ("0.33333333333333333333", refusals.NOT_EXACT)]
)
def test_a_file_counts_as_it_is_written(third, code, tmp_path):
    (path := tmp_path / "m.lp").write_text(
        f"min\n x\nst\n a: {third} x - y = 0\n b: x - 3 y = 1\nbounds\n x free\n y free\nend\n"
    )
    assert refusal(fs.read(path), [-3, 1]) == code


@pytest.mark.parametrize("name", redundant.FAMILIES)
@pytest.mark.parametrize(("seed", "size"), [(0, 40), (1, 40), (2, 200), (3, 200), (4, 200)])
def test_a_redundant_row_and_a_total_that_spoils_it(name, seed, size):
    """With computed numbers the contradiction is plain, and yet their last digits let enormous values escape it."""
    for model, status in redundant.cases(name, seed, size):
        result = fs.solve(model, **redundant.WAYS[seed])
        is_escaped = status != "optimal" and name in ("wandering", "computed_grid")
        assert (result.status, result.proof) == (status, "tolerance" if is_escaped else "strict")
        assert any("last digits" in warning for warning in result.warnings) == is_escaped


@pytest.mark.parametrize(("is_late", "most"), [(False, 2), (True, 1)])
def test_a_proof_that_must_fail_is_not_tried_again_and_again(monkeypatch, is_late, most):
    """Nor is it tried again once the time has run out during the first."""
    check, verdicts = ModelEngine.check, []
    monkeypatch.setattr(ModelEngine, "check", lambda *given, **named: verdicts.append(given) or check(*given, **named))
    monkeypatch.setattr(Budget, "timed_out", lambda _: is_late and bool(verdicts))
    result = fs.solve(list(redundant.cases("wandering", 0, 200))[2][0])
    assert (result.status, result.proof, len(verdicts)) == ("infeasible", "tolerance", most)


def test_exact_arithmetic_takes_the_escape():
    assert fs.solve(list(redundant.cases("computed_grid", 0, 40))[2][0], exact=True).status == "optimal"


@pytest.mark.parametrize("name", ["typed_grid", "exchange", "margins"])
def test_the_barrier_proves_a_budget_out_of_reach_by_itself(name, tmp_path):
    model = next(redundant.cases(name, 0, 200))[0]
    model = with_cost_as_row(model, "budget", -INF, 0.99 * fs.solve(model).objective)
    result = fs.solve(model, barrier=True, explain=True)
    assert (result.status, result.proof, result.iterations) == ("infeasible", "strict", 0)
    assert result.conflict.irreducible and finding(model, result.to_dict(), tmp_path) == (0, True)


def test_a_plain_contradiction_from_the_reduced_model_spares_more_pivots(monkeypatch):
    monkeypatch.setattr("formalsimplex.driver.recovery.recover.BY_PIVOTS", [lambda _: pytest.fail("it pivots on")])
    result = fs.solve(list(redundant.cases("wandering", 0, 200))[2][0], barrier=True)
    assert (result.status, result.proof) == ("infeasible", "tolerance") and "last digits" in result.warnings[0]
