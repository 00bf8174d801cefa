import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.cli.json_line import Named, json_line
from formalsimplex.comparison import families
from formalsimplex.model.options import METHODS, RULES
from formalsimplex.model.result import result_dict

FIELDS = [
    *("schema", "file", "reader", "status", "objective", "model", "method", "rule", "iterations", "seconds"),
    *("variables", "reduced_costs", "activities", "duals", "residuals", "certificate", "warnings", "proof"),
    *("stages", "bound"),
]
INSTANCES = {
    "worked-example": ("optimal", 0, 14),
    "diet": ("optimal", 0, 7.35),
    "production": ("optimal", 0, 138200 / 17),
    "transport": ("optimal", 0, 540),
    "infeasible": ("infeasible", 3, None),
    "unbounded": ("unbounded", 4, None),
}


def test_the_worked_example_field_by_field(fsimplex):
    (answer,) = fsimplex("solve worked-example.lp --json --method formal --rule steepest-edge").answers
    assert list(answer) == FIELDS
    assert (answer["schema"], answer["file"], answer["reader"]) == (1, "worked-example.lp", "pulp")
    assert (answer["method"], answer["rule"], answer["iterations"]) == ("formal", "steepest-edge", 2)
    assert answer["model"] == {
        "name": "",
        "sense": "minimize",
        "rows": 2,
        "columns": 3,
        "nonzeros": 6,
        "relaxed": False,
    }
    assert answer["variables"] == pytest.approx({"x1": 2, "x2": 1, "x3": 0})
    assert answer["reduced_costs"] == pytest.approx({"x1": 0, "x2": 0, "x3": 0.2})
    assert answer["activities"] == pytest.approx({"r1": 4, "r2": 7})
    assert answer["duals"] == pytest.approx({"r1": 1.4, "r2": 1.2})
    assert answer["residuals"] == pytest.approx({"primal": 0, "dual": 0, "gap": 0})
    assert answer["seconds"]["read"] > 0 and answer["seconds"]["solve"] > 0
    assert (answer["certificate"], answer["warnings"]) == (None, [])


@pytest.mark.parametrize("name", INSTANCES)
def test_each_instance_is_the_same_model_in_both_formats(fsimplex, name):
    status, code, objective = INSTANCES[name]
    run = fsimplex(f"solve {name}.lp {name}.mps --json")
    assert (run.exit_code, run.stderr) == (code, "")
    assert [answer["status"] for answer in run.answers] == [status, status]
    assert objective is None or run.answers[0]["objective"] == pytest.approx(objective)
    assert fs.read(f"{name}.mps").replace(name="") == fs.read(f"{name}.lp").replace(name="")


def test_certificates_carry_names(fsimplex):
    Path("crossed.lp").write_text("Minimize\n x\nSubject To\n r: x >= 0\nBounds\n 2 <= x <= 1\nEnd\n")
    farkas, ray, crossed = fsimplex("solve infeasible.lp unbounded.lp crossed.lp --json").answers
    assert farkas["certificate"]["kind"] == "farkas"
    assert farkas["certificate"]["rows"]["oven"] < 0 < farkas["certificate"]["rows"]["cake_orders"]
    assert ray["certificate"]["kind"] == "ray" and ray["certificate"]["variables"]["sold"] > 0
    assert list(ray["variables"]) == ["sold", "made", "bought"]
    assert crossed["certificate"] == {"kind": "crossed_bounds", "name": "x"}


def test_flags_add_their_fields(fsimplex):
    run = fsimplex("solve worked-example.lp --json --method formal --rule dantzig --exact --trace --tableau --ranging")
    (answer,) = run.answers
    assert (answer["exact"]["objective"], answer["exact"]["duals"]) == ("14", {"r1": "7/5", "r2": "6/5"})
    assert [(step["entering"], step["leaving"]) for step in answer["trace"]] == [("x1", "r2"), ("x2", "r1")]
    assert sorted(answer["tableau"]["rows"]) == ["x1", "x2"]
    assert answer["tableau"]["entries"][-1][-1] == pytest.approx(14)
    assert answer["ranging"]["costs"]["x3"]["lower"] == pytest.approx(3.8)
    assert answer["ranging"]["costs"]["x3"]["upper"] is None
    (answer,) = fsimplex("solve infeasible.lp --json --explain").answers
    assert answer["conflict"]["irreducible"]
    assert {"kind": "row", "name": "oven", "side": "upper"} in answer["conflict"]["members"]


def test_steps_go_into_the_json(fsimplex):
    (answer,) = fsimplex("solve worked-example.lp --json --steps --method formal").answers
    assert len(answer["steps"]) > answer["iterations"] > 0


def test_what_a_rule_prints_stays_out_of_the_json(fsimplex, rule_file):
    run = fsimplex("solve diet.lp --json --rule", rule_file("print(12345, flush=True)"))
    assert run.answers[0]["status"] == "optimal" and "12345" in run.stderr


def test_python_gives_the_same_object(fsimplex):
    (printed,) = fsimplex("solve production.mps --json --ranging").answers
    result = fs.solve(fs.read("production.mps"), ranging=True)
    timed = {"seconds": None, "stages": None}
    assert {**result.to_dict(), **timed} == {**printed, **timed}
    assert result.by_name() == printed["variables"] and result.by_name("duals") == printed["duals"]
    with pytest.raises(ValueError, match="quantity must be"):
        result.by_name("status")


def test_json_is_strict_whatever_the_numbers():
    model = fs.Model([1, 1, 1], [[1, 1, 1]])
    facts = {"method": "formal", "rule": "devex", "iterations": 0, "seconds": 0.0}
    x = np.array([-0.0, np.inf, np.nan])
    result = fs.Result(model=model, status=fs.Status.NUMERICAL_FAILURE, objective=-np.inf, x=x, **facts)
    assert json.dumps(result.to_dict()["variables"]) == '{"x1": 0.0, "x2": null, "x3": null}'
    assert result.to_dict()["objective"] is None
    with pytest.raises(ValueError, match="has no duals"):
        result.by_name("duals")


@pytest.mark.parametrize("size", [0, 1, 7])
def test_the_quick_encoder_equals_the_plain_one(size):
    names = ["%s", "100%", 'a", "b', "\0", "back\\", "\N{SNOWMAN}", "z"][:size]
    x = np.array([1e-300, -0.0, np.inf, np.nan, 1 / 3, 1e22, 0])[:size]
    model = fs.Model(0, np.zeros((0, size)), column_names=names)
    result = fs.Result(model=model, status=fs.Status.OPTIMAL, method="", rule="", iterations=0, seconds=0.0, x=x)
    assert json_line(result_dict(result, Named)) == json.dumps(result.to_dict())


def test_sense_relaxation_and_standard_input(fsimplex):
    text = "Minimize\n x\nSubject To\n r: 2 x <= 3\nGeneral\n x\nEnd\n"
    refused = fsimplex("solve - --json", input=text)
    assert refused.exit_code == 1 and "--relax" in refused.stderr
    (answer,) = fsimplex("solve - --json --relax --maximize --reader direct --format lp", input=text).answers
    assert (answer["objective"], answer["reader"], answer["model"]["relaxed"]) == (1.5, "direct", True)
    assert fsimplex("solve unbounded.lp --json --minimize").exit_code == 4


@pytest.mark.parametrize(
    ("content", "line"), [(None, None), (b"", 1), (b"Minimize\n x\nSubject To\n r: x * y >= 1\nEnd\n", 4)]
)
def test_an_unusable_file_is_an_answer_too(fsimplex, content, line):
    if content is not None:
        Path("bad.lp").write_bytes(content)
    run = fsimplex("solve bad.lp --json")
    (answer,) = run.answers
    assert (run.exit_code, answer["status"], answer["error"]["line"]) == (1, "error", line)
    assert list(answer) == [*FIELDS, "error"]
    assert "bad.lp" in run.stderr and answer["error"]["message"] in run.stderr


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--method fast", METHODS),
        ("--rule fast", RULES),
        ("--maximize --minimize", ["exclude"]),
        ("--presolve --steps", ["exclude"]),
        ("--time-limit nan", ["--time-limit"]),
        ("--time-limit -1", ["--time-limit"]),
        ("--jobs 0", ["--jobs"]),
        ("--write-tableau t.xls", [".csv"]),
        ("--write-basis diet.lp", ["a model"]),
        ("diet.mps --write-basis one.bas", ["{name}"]),
        ("diet.mps --write-basis {name}.bas", ["diet.bas"]),
        ("- -", ["only once"]),
    ],
)
def test_wrong_usage(fsimplex, flags, words):
    run = fsimplex(f"solve diet.lp {flags}")
    assert (run.exit_code, run.stdout) == (2, "")
    assert all(word in run.stderr for word in words)


@pytest.mark.parametrize(
    ("limit", "status"), [("--iteration-limit 20", "iteration_limit"), ("--time-limit 0", "time_limit")]
)
def test_a_limit_leaves_a_basis_to_resume_from(fsimplex, limit, status):
    fs.write(families.paper(30, 45), "dense.mps")
    stopped = fsimplex(f"solve dense.mps --json {limit} --write-basis saved.bas")
    assert (stopped.exit_code, stopped.answers[0]["status"]) == (5, status)
    assert fsimplex("solve dense.mps --json --read-basis saved.bas --write-basis saved.bas").exit_code == 0
    assert fsimplex("solve dense.mps --json --read-basis saved.bas").answers[0]["iterations"] == 0


def test_each_model_gets_its_own_files(fsimplex):
    run = fsimplex("solve diet.lp transport.mps --json --write-basis {name}.bas --write-tableau {name}.csv")
    assert run.exit_code == 0
    assert "oats" in Path("diet.bas").read_text() and "north_ash" in Path("transport.csv").read_text()


def test_a_file_that_cannot_be_written_is_named_and_the_solve_goes_on(fsimplex):
    run = fsimplex("solve diet.lp --json --write-basis nowhere/diet.bas")
    assert (run.exit_code, run.answers[0]["status"]) == (1, "optimal") and "no folder nowhere" in run.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
def test_a_failed_write_keeps_the_answer(fsimplex):
    run = fsimplex("solve diet.lp --json --write-basis /dev/full")
    assert (run.exit_code, run.answers[0]["status"]) == (1, "optimal")
    assert "No space" in run.answers[0]["error"]["message"]


def test_the_json_path_imports_nothing_heavy():
    arguments = ["-X", "importtime", "-m", "formalsimplex", "solve", "diet.mps", "--json", "--reader", "direct"]
    run = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"rich", "pulp", "highspy", "scipy", "matplotlib", "multiprocessing", "fractions"}
