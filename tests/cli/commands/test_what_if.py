"""`solve --rhs`, `solve --cost` and `sweep`."""

import json
from pathlib import Path

import pytest


def test_a_what_if_is_recorded_and_verified(fsimplex):
    run = fsimplex("solve production.lp --json --rhs wood=900 --cost chairs=45 --rhs sets=0")
    (answer,) = run.answers
    assert answer["objective"] == pytest.approx(4825)
    assert answer["changes"] == {"rhs": {"wood": 900, "sets": 0}, "costs": {"chairs": 45}}
    Path("answer.json").write_text(run.stdout)
    verified = fsimplex("verify production.lp answer.json --strict")
    assert verified.exit_code == 0 and "--rhs wood=900" in verified.stderr
    Path("answer.json").write_text(json.dumps(answer | {"changes": None}))
    assert fsimplex("verify production.lp answer.json").exit_code == 1


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("solve production.lp --rhs Wod=1", 1, "'wood'"),
        ("sweep production.lp --cost chair=1:2", 1, "'chairs'"),
        ("solve ranged.lp --rhs band=1", 1, "row 'band' is ranged"),
        ("solve production.lp --rhs wood", 2, "NAME=90"),
        ("solve production.lp --cost chairs=nan", 2, "finite"),
        ("sweep production.lp --rhs wood=5", 2, "NAME=0:100"),
        ("sweep production.lp", 2, "exactly one"),
        ("sweep production.lp --rhs wood=0:100", 3, ""),
    ],
)
def test_refusals(fsimplex, line, code, cause):
    Path("ranged.lp").write_text("min\n x\nst\n band: 1 <= x + y <= 2\nend\n")
    run = fsimplex(line)
    assert run.exit_code == code and cause in run.stderr


def test_a_sweep_as_a_table_json_csv_and_plot(fsimplex):
    assert "Below 250 the model is infeasible." in fsimplex("sweep production.lp --rhs wood=0:3000").stdout
    run = fsimplex("sweep production.lp --rhs wood=3000:0 --json --csv curve.csv --plot curve.svg")
    (answer,) = run.answers
    assert run.exit_code == 0 and answer["below"] == {"value": 250, "status": "infeasible"}
    assert answer["points"][0] == {"value": 250, "objective": 600, "slope": 6.5, "proof": "strict"}
    assert (answer["points"][-1]["value"], answer["points"][-1]["slope"]) == (3000, None)
    lines = Path("curve.csv").read_text().splitlines()
    assert lines[:2] == ["value,objective,slope", "250,600,6.5"] and len(lines) == 1 + len(answer["points"])
    assert "right-hand side of wood" in Path("curve.svg").read_text()


def test_a_file_that_fails_does_not_cost_the_curve(fsimplex):
    run = fsimplex("sweep production.lp --cost chairs=0:90 --csv nowhere/curve.csv")
    assert run.exit_code == 1 and "slope" in run.stdout and "nowhere" in run.stderr


def test_a_flag_takes_a_fraction(fsimplex):
    (answer,) = fsimplex("solve workshop.lp --json --rhs wood=17/2").answers
    assert (answer["objective"], answer["changes"]) == (22.125, {"rhs": {"wood": 8.5}, "costs": {}})
    assert fsimplex("sweep workshop.lp --json --rhs wood=1/2:17/2").answers[0]["parameter"]["to"] == 8.5
    assert fsimplex("solve workshop.lp --rhs wood=1/0").exit_code == 2


def test_a_fraction_with_no_decimal_stays_exact_and_is_verified(fsimplex):
    run = fsimplex("solve workshop.lp --json --exact --rhs wood=25/3")
    assert run.answers[0]["exact"]["objective"] == "87/4"
    assert "proven exactly" in fsimplex("verify workshop.lp -", input=run.stdout).stdout


def test_a_subscript_is_found_by_its_digit(fsimplex):
    model = "max x₁ + x₂\nc₁: x₁ + 2x₂ <= 4\n"
    assert fsimplex("solve - --json --cost x1=3 --rhs c1=5", input=model).answers[0]["objective"] == 15
    for flag in ("--cost x1=1:3", "--rhs c1=4:12"):
        assert fsimplex(f"sweep - --json {flag}", input=model).answers[0]["points"][-1]["objective"] == 12
        assert fsimplex(f"sweep - {flag} --csv curve.csv", input=model).exit_code == 0
