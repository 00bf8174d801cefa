import json
from fractions import Fraction

import pytest
from click.testing import CliRunner
from random_models import random_model

import formalsimplex as fs
from formalsimplex.cli.commands import solve, verify

TEXTS = {
    "optimal": "min\n 5 x1 + 4 x2 + 4 x3\nst\n r1: x1 + 2 x2 + x3 >= 4\n r2: 3 x1 + x2 + 2 x3 >= 7\nend\n",
    "infeasible": "min\n x\nst\n r1: x + y >= 3\n r2: x + y <= 2\nend\n",
    "unbounded": "max\n x\nst\n r1: x - y <= 1\nend\n",
    "crossed": "min\n x\nst\n r1: x + y >= 1\nbounds\n 2 <= x <= 1\nend\n",
    "integer": "min\n x\nst\n r1: 2 x >= 1\nbounds\n x <= 4\ngeneral\n x\nend\n",
    "long": "min\n x\nst\n r1: x >= 0.10000000000000000001\nbounds\n x <= 0.1\nend\n",
}


@pytest.fixture(autouse=True)
def models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in TEXTS.items():
        (tmp_path / f"{name}.lp").write_text(text)


def solved(name, *flags):
    return json.loads(CliRunner().invoke(solve.command, [f"{name}.lp", "--json", *flags]).stdout)


def verified(name, answer, *flags):
    content = answer if isinstance(answer, str | bytes) else json.dumps(answer)
    file = name if "." in name else f"{name}.lp"
    return CliRunner().invoke(verify.command, [file, "-", *flags], input=content, catch_exceptions=False)


def changed(answer, path, value):
    *parents, last = path.split(".")
    place = answer
    for key in parents:
        place = place[int(key) if key.isdigit() else key]
    assert last in place
    place[last] = value
    return answer


@pytest.mark.parametrize("flags", [[], ["--exact"]])
@pytest.mark.parametrize("name", ["optimal", "infeasible", "unbounded", "crossed"])
def test_our_answers_are_proven(name, flags):
    run = verified(name, solved(name, "--ranging", "--explain", *flags))
    assert run.exit_code == 0
    assert run.stdout.startswith("proven exactly: " if flags else "proven: ")


@pytest.mark.parametrize("seed", range(48))
def test_answers_saved_from_python_are_proven(seed):
    model = random_model(seed)
    fs.write(model, "random.mps")
    run = verified("random.mps", fs.solve(model, exact=seed % 3 == 0, ranging=True, explain=True).to_dict())
    assert run.exit_code == 0, run.output


@pytest.mark.parametrize(
    ("name", "path", "value", "words"),
    [
        ("optimal", "variables.x1", 1.9999, "row 'r2' is at 6.9997"),
        ("optimal", "variables.x3", 0.001, "leave a gap"),
        ("optimal", "variables.x1", 2 + 1e-8, "should be"),
        ("optimal", "duals.r1", 1.41, "column 'x2' has the price"),
        ("optimal", "objective", 14.000001, "objective is 14.000001, but should be 14"),
        ("optimal", "activities.r2", 7.1, "activities.r2"),
        ("optimal", "reduced_costs.x3", -0.2, "reduced_costs.x3"),
        ("optimal", "residuals.dual", 0.1, "residuals.dual"),
        ("optimal", "status", "infeasible", "certificate is missing"),
        ("optimal", "status", "unbounded", "certificate is missing"),
        ("optimal", "status", "time_limit", "no verdict"),
        ("optimal", "model.sense", "maximize", "would improve"),
        ("optimal", "model.rows", 3, "with 3 rows"),
        ("optimal", "ranging.costs.x1.value", 6, "not the model's"),
        ("optimal", "ranging.rhs.r1.upper", 3, "wrong side"),
        ("optimal", "ranging.rhs.r1.objective_at_upper", 3, "objective_at_upper"),
        ("optimal", "variables.x1", None, "variables.x1 is missing"),
        ("optimal", "variables.x1", "2", 'must be a finite number, not "2"'),
        ("optimal", "variables.x3", False, "must be a finite number"),
        ("optimal", "variables.x1", float("nan"), "must be a finite number"),
        pytest.param("optimal", "variables.x1", 10**400, "must be a finite number", id="huge"),
        ("optimal", "variables.x1", 1e308, "not a finite number"),
        ("optimal", "duals", [1.4, 1.2], "duals must be an object"),
        ("optimal", "duals", {"r1": 1.4, "r2": 1.2, "r3": 0}, "'r3', which the model does not have"),
        ("infeasible", "status", "optimal", "certificate is farkas"),
        ("infeasible", "objective", 3, "yet objective is given"),
        ("infeasible", "certificate.rows.r2", 0, "has no upper bound"),
        ("infeasible", "certificate", {"kind": "crossed_bounds", "name": "x"}, "no row or column 'x'"),
        ("infeasible", "conflict.members.0.side", "upper", "upper bound of row 'r1'"),
        ("crossed", "certificate.name", "y", "no row or column 'y'"),
        ("unbounded", "certificate.variables.y", 0, "moves row 'r1'"),
        ("unbounded", "variables.x", 50, "row 'r1' is at"),
        ("unbounded", "status", "infeasible", "certificate is ray"),
    ],
)
def test_a_changed_field_is_rejected(name, path, value, words):
    run = verified(name, changed(solved(name, "--ranging", "--explain"), path, value))
    assert run.exit_code == 1
    assert run.stdout.startswith("not proven: ")
    assert words in run.stdout


HAIR = Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("name", "path", "value", "words"),
    [
        ("optimal", "exact.variables.x1", str(2 - HAIR), "row 'r2' is outside its bounds by 3e-30"),
        ("optimal", "exact.variables.x3", str(HAIR), "is not at its lower bound"),
        ("optimal", "exact.duals.r1", str(Fraction(7, 5) + HAIR), "column 'x2' has the price"),
        ("optimal", "exact.objective", str(14 + HAIR), "exact.objective is wrong by 1e-30"),
        ("optimal", "exact.activities.r1", str(4 + HAIR), "exact.activities.r1"),
        ("optimal", "exact.reduced_costs.x1", str(HAIR), "exact.reduced_costs.x1"),
        ("optimal", "variables.x1", 2.001, "variables.x1 is 2.001"),
        ("optimal", "objective", 15, "objective is 15"),
        ("optimal", "exact.variables.x1", "1/0", "must be a fraction"),
        ("optimal", "exact.variables.x1", "1e999999999", "must be a fraction"),
        pytest.param("optimal", "exact.variables.x1", "9" * 5000, "is not at its", id="long"),
        ("infeasible", "exact.certificate.rows.r1", "0", "no contradiction"),
        ("infeasible", "exact.certificate.rows.r2", "0", "lacks the bound"),
        ("infeasible", "certificate.rows.r1", 77, "certificate.rows.r1"),
        ("unbounded", "exact.certificate.variables.y", "0", "moves row 'r1'"),
        ("unbounded", "exact.certificate.variables.x", "0", "does not improve"),
    ],
)
def test_an_exact_answer_is_checked_without_tolerance(name, path, value, words):
    run = verified(name, changed(solved(name, "--exact"), path, value))
    assert run.exit_code == 1
    assert words in run.stdout


def test_an_exact_answer_is_checked_on_the_decimals_as_written():
    assert verified("long", solved("long", "--exact")).stdout.startswith("proven exactly: infeasible\n")


def test_the_saved_sense_and_relaxation_are_honoured_and_told():
    answer = solved("integer", "--relax", "--maximize")
    run = verified("integer", answer)
    assert run.exit_code == 0 and run.stdout.startswith("proven: optimal, the maximum is 4 (of the LP relaxation)\n")
    assert "--maximize" in run.stderr
    assert verified("integer", answer, "--maximize").stderr == ""
    assert verified("integer", answer, "--minimize").exit_code == 1
    assert "integer variable" in verified("integer", changed(answer, "model.relaxed", False)).stderr


def test_another_program_need_only_give_the_proof():
    answer = {"status": "optimal", "objective": 14, "variables": {"x3": 0, "x2": 1, "x1": 2}}
    assert verified("optimal", json.dumps({**answer, "duals": {"r1": 1.4, "r2": 1.2}}).encode("utf-16")).exit_code == 0


def test_the_answer_is_picked_from_a_batch_by_its_file():
    batch = "\n".join(json.dumps(solved(name), indent=2) for name in ("optimal", "unbounded"))
    assert verified("./unbounded.lp", batch).stdout.startswith("proven: unbounded\n")
    assert "2 answers, and 0 of them" in verified("crossed", batch).stderr


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        ('{"status": "optimal",\n "variables": {', "line 2"),
        ("[1, 2]", "must hold the object"),
        ('{"schema": 1}', "status is missing"),
        ('{"status": "optimal", "status": "infeasible"}', "'status' is given twice"),
        ('{"schema": 2}', "schema is 2"),
        ('{"schema": 1, "model": {"sense": "up"}}', "model.sense"),
        (b"\xff\x81\x82", "no variable's value"),
        pytest.param("[" * 100_000, "not the JSON", id="deep"),
    ],
)
def test_a_malformed_answer_gets_a_clear_error(content, words):
    run = verified("optimal", content, "--json")
    assert run.exit_code == 1
    assert words in run.stderr
    assert json.loads(run.stdout)["proven"] is False


def test_a_missing_file_is_named():
    assert "absent.lp" in verified("absent", solved("optimal")).stderr
    assert "absent.json" in CliRunner().invoke(verify.command, ["optimal.lp", "absent.json"]).stderr


@pytest.mark.parametrize("name", ["netlib/boeing2", "netlib/e226", "netlib/forplan", "infeasible/cplex2"])
def test_answers_for_netlib_are_proven(collections, name):
    file = str(collections / f"{name}.mps.gz")
    answer = CliRunner().invoke(solve.command, [file, "--json", "--ranging", "--reader", "direct"]).stdout
    assert verified(file, answer, "--reader", "direct").exit_code == 0
