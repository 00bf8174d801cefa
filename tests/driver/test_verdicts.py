"""Models on the edge of floating point: the right verdict whatever the method, and the way on from a refusal."""

import csv
import json
from pathlib import Path

import awkward_campaign
import numpy as np
import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import main
from formalsimplex.driver.evidence import Checks
from formalsimplex.driver.recovery import in_floats, recover, refused

FOLDER = Path(__file__).parent / "verdicts"
CASES = list(csv.DictReader((FOLDER / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
WAYS = [[], ["--method", "formal", "--rule", "steepest-edge"], ["--method", "primal"], ["--method", "dual"]]
every_path = pytest.mark.parametrize(
    "path",
    [{"method": method, "presolve": presolve} for method in ("primal", "formal", "dual") for presolve in (True, False)],
    ids=str,
)


@pytest.mark.parametrize("way", WAYS, ids=" ".join)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_verdict_is_right_and_verify_finds_the_same_level(case, way):
    file = str(FOLDER / case["file"])
    run = CliRunner().invoke(main, ["solve", file, "--json", *case["flags"].split(), *way])
    answer = json.loads(run.stdout)
    assert answer["status"] == case["status"] and case["message"] in run.stderr
    assert not case["objective"] or answer["objective"] == pytest.approx(float(case["objective"]), rel=1e-7, abs=1e-9)
    assert (answer["proof"] == "tolerance") == bool(case["message"])
    finding = json.loads(CliRunner().invoke(main, ["verify", file, "-", "--json"], input=run.stdout).stdout)
    assert (finding["faults"], finding["proof"]) == ([], answer["proof"])


@pytest.mark.parametrize("first", range(0, 1200, 300))
def test_awkward_models_against_the_exact_truth(first):
    outcomes = {number: awkward_campaign.outcome(number)[0] for number in range(first, first + 300)}
    assert {number: found for number, found in outcomes.items() if found not in awkward_campaign.FINE} == {}


def transport(shortfall, size=3):
    table = np.vstack((np.kron(np.eye(size), np.ones(size)), np.kron(np.ones(size), np.eye(size))))
    sides = np.r_[np.full(size, 100.0) * (1 - shortfall), np.full(size, 100.0)]
    return fs.Model(np.random.default_rng(0).integers(1, 9, size * size), table, sides, sides)


@every_path
@pytest.mark.parametrize("size", [3, 60])
def test_rounded_data_is_solved_with_a_warning_and_no_more_than_that(path, size):
    balanced, rounded, short = (fs.solve(transport(shortfall, size), **path) for shortfall in (1e-16, 1e-10, 1e-8))
    assert (balanced.proof, balanced.warnings) == ("strict", ())
    assert (rounded.status, rounded.proof) == ("optimal", "tolerance")
    assert rounded.objective == pytest.approx(balanced.objective, rel=1e-8) and "row 'r" in rounded.warnings[0]
    assert (short.status, short.proof) == ("infeasible", "strict")


def test_exact_arithmetic_takes_rounded_data_as_written():
    assert fs.solve(transport(1e-10), exact=True).status == "infeasible"


def test_bounds_that_cross_by_rounding_are_rounded_data_too():
    model = fs.Model([1], [[1]], 0, lower=1 + 1e-10, upper=1)
    assert (fs.solve(model).proof, fs.solve(model.replace(lower=1.001)).status) == ("tolerance", "infeasible")


@every_path
@pytest.mark.parametrize(
    "name", ["wide-gap-feed", "too-good-four-rows", "wrong-objective-price", "false-unbounded-units"]
)
def test_idle_rows_do_not_change_a_verdict(name, path):
    model = fs.read(FOLDER / f"{name}.lp")
    table = np.block(
        [[model.matrix.toarray(), np.zeros((model.rows, 150))], [np.zeros((150, model.columns)), np.eye(150)]]
    )
    vectors = zip(
        (model.cost, model.row_lower, model.row_upper, model.lower, model.upper), (0, 0, 1, 0, 1), strict=True
    )
    cost, *bounds = (np.r_[vector, np.full(150, idle)] for vector, idle in vectors)
    padded = fs.solve(fs.Model(cost, table, *bounds, sense=model.sense), **path)
    assert padded.proof != "tolerance" and padded.objective == pytest.approx(
        fs.solve(model, exact=True).objective, rel=1e-7
    )


@pytest.fixture
def never_strict(monkeypatch):
    monkeypatch.setattr(Checks, "proven", lambda *_: None)
    monkeypatch.setattr(Checks, "with_certificate", lambda *_: None)


def test_after_a_refusal_come_fractions(never_strict):
    result = fs.solve(transport(0))
    assert (result.proof, result.exact.objective) == ("exact", result.objective)


def test_without_the_work_for_fractions_the_level_is_tolerance(never_strict, monkeypatch):
    monkeypatch.setattr(recover, "EXACT_SETUPS", np.inf)
    optimal, infeasible = fs.solve(transport(0)), fs.solve(transport(0.5))
    assert (optimal.status, optimal.proof, optimal.warnings) == ("optimal", "tolerance", ())
    assert (infeasible.status, infeasible.proof) == ("infeasible", "tolerance") and "not proven" in infeasible.warnings[
        0
    ]
    monkeypatch.setattr(refused, "within_tolerance", lambda *_: None)
    failed = fs.solve(transport(0))
    assert (failed.status, failed.proof, failed.duals) == ("numerical_failure", None, None)


@pytest.mark.parametrize("halt", ["time", "iterations", "Ctrl-C"])
def test_a_limit_in_recovery_never_costs_the_answer_in_hand(never_strict, monkeypatch, halt):
    """The answer is put in doubt, so that recovery starts afresh, and the limit falls on its first pivot."""
    reopened, halted = in_floats._reopened, []

    def halting(state, *rest):
        engine, budget = reopened(state, *rest), state.log.budget
        halted.append(halt)
        if halt == "Ctrl-C":
            raise KeyboardInterrupt
        budget.time_limit, budget.iteration_limit = (0.0, None) if halt == "time" else (np.inf, budget.iterations)
        return engine

    optimum = fs.solve(model := transport(0, 12), exact=True).objective
    monkeypatch.setattr(refused.Refused, "_trust_in", lambda *_: refused.Trust.DOUBTFUL)
    monkeypatch.setattr(in_floats, "_reopened", halting)
    result = fs.solve(model)
    assert halted == [halt] and (result.status, result.proof, result.objective) == ("optimal", "tolerance", optimum)


def test_the_rows_of_a_conflict_cannot_all_hold_in_fractions():
    conflicts = 0
    for model in map(awkward_campaign.model_of, range(600)):
        if (conflict := fs.solve(model, explain=True).conflict) is not None:
            sides = {
                f"{kind}{side}": np.full(size, way * np.inf)
                for kind, size in (("", model.columns), ("row_", model.rows))
                for side, way in (("lower", -1), ("upper", 1))
            }
            for kind, name, side in conflict.members:
                field, k = ("row_" if kind == "row" else "") + side, int(name[1:]) - 1
                sides[field][k] = getattr(model, field)[k]
            assert fs.solve(model.replace(cost=0.0, **sides), exact=True).status == "infeasible"
            conflicts += 1
    assert conflicts > 30
