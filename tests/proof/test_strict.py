"""The strict check, on certificates made by hand."""

import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import main
from formalsimplex.model.standard_form import standard_form
from formalsimplex.proof import refusals
from formalsimplex.proof.strict import strict_check

INF = np.inf


def refusal(model, kind, *vectors):
    check = strict_check(standard_form(model))
    holds = getattr(check, kind)(*(np.array(vector, float) for vector in vectors))
    assert holds == (check.refusal == refusals.ACCEPTED)
    return check.refusal


@pytest.mark.parametrize("unit", [1e-12, 1.0, 1e3])
def test_a_violation_is_judged_by_its_own_row_in_any_units(unit):
    model = fs.Model([1, 2], [[unit, unit]], row_lower=unit)
    assert refusal(model, "optimum", [1 - 1e-15, 0], [1 / unit]) == refusals.ACCEPTED
    assert refusal(model, "optimum", [1 - 1e-11, 0], [1 / unit]) == refusals.VIOLATION


def test_huge_terms_do_not_hide_a_violation_that_a_person_would_see():
    model = fs.Model([0, 0], [[1, -1]], row_lower=5)
    assert refusal(model, "point", [1e15, 1e15]) == refusals.VIOLATION
    assert refusal(model, "point", [1e15 + 5, 1e15]) == refusals.ACCEPTED


def test_a_point_is_clipped_before_it_is_summed():
    assert refusal(fs.Model([0], [[-1e12]], row_lower=1), "point", [-1e-12]) == refusals.VIOLATION


def test_a_tiny_price_counts_toward_an_absent_bound_and_over_a_long_way():
    assert refusal(fs.Model([1, -1e-12], [[1, 0]], 1), "optimum", [1, 0], [1]) == refusals.DUAL_VIOLATION
    assert refusal(fs.Model([1, -1e-12], [[1, 0]], 1, upper=1e10), "optimum", [1, 0], [1]) == refusals.GAP


def test_huge_duals_cannot_prove_a_small_objective():
    model = fs.Model([1], [[1], [1]], [1, -INF], [INF, 1])
    assert refusal(model, "optimum", [1], [1e12 + 1, -1e12]) == refusals.NOISE


def test_round_off_in_a_row_of_zeros_is_dropped():
    assert (
        refusal(fs.Model([1, 0], [[1, 0], [0, 1]], [1, 0], [INF, 0]), "optimum", [1, 1e-17], [1, 0])
        == refusals.ACCEPTED
    )


@pytest.mark.parametrize("wild", [np.nan, INF, 1e-300])
def test_numbers_that_cannot_be_summed_prove_nothing(wild):
    model = fs.Model([1], [[1e-30]], 0, upper=5)
    assert refusal(model, "optimum", [0], [wild]) != refusals.ACCEPTED
    assert refusal(model, "optimum", [wild], [0]) != refusals.ACCEPTED


def test_verify_tells_a_proof_from_what_holds_within_tolerance(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.lp").write_text("min\n x\nst\n r: x >= 1\nend\n")
    answer = json.loads(CliRunner().invoke(main, ["solve", "m.lp", "--json"]).stdout)

    def verified(*flags):
        run = CliRunner().invoke(main, ["verify", "m.lp", "-", *flags], input=json.dumps(answer))
        return run.exit_code, run.stdout

    code, said = verified("--strict")
    assert (answer["proof"], code) == ("strict", 0) and said.startswith("proven: optimal, the minimum is 1\n")
    answer["variables"]["x"] = answer["activities"]["r"] = answer["objective"] = 1 - 1e-10
    code, words = verified()
    assert code == 0 and "proven" not in words and "within tolerance" in words and "row 'r' is broken by 1e-10" in words
    assert verified("--strict") == (1, words)
    assert json.loads(verified("--json")[1]).items() >= {"proven": False, "proof": "tolerance", "faults": []}.items()
