"""The flags for what comes after a solve, and those for the barrier."""

from pathlib import Path

import pytest


def words(run):
    return " ".join(run.stdout.split())


def test_an_infeasible_report_points_to_both_questions(fsimplex):
    assert all(flag in fsimplex("solve infeasible.lp").stdout for flag in ("--explain", "--repair"))
    run = fsimplex("solve infeasible.lp --repair --hold oven --json")
    assert run.exit_code == 3 and "oven" not in [change["name"] for change in run.answers[0]["repair"]["changes"]]


def test_names_stay_text(fsimplex):
    Path("m.mps").write_text(
        "NAME\nROWS\n N c\n G [red]r\nCOLUMNS\n [/b]x [red]r 1\nRHS\n b [red]r 2\nBOUNDS\n UP b [/b]x 1\nENDATA\n"
    )
    assert "[red]r lower 2 1 -1" in words(fsimplex("solve m.mps --repair"))
    assert "[/b]x 0 1" in words(fsimplex("solve m.mps --rhs [red]r=0 --optima 3"))


@pytest.mark.parametrize("writing", ["--write-solution start.csv", "--json"])
def test_a_written_solution_is_a_start(fsimplex, writing):
    Path("start.json").write_text(fsimplex(f"solve production.lp {writing}").stdout)
    (answer,) = fsimplex(
        f"solve production.lp --json --read-solution start.{'csv' if 'csv' in writing else 'json'}"
    ).answers
    assert (answer["status"], answer["iterations"], answer["warnings"]) == ("optimal", 0, [])


def test_a_spreadsheet_s_csv_is_a_start(fsimplex):
    Path("plan.csv").write_bytes("\ufeffName;Value\r\ntables;2,0\r\n\r\nchairs;6/2\r\n".encode())
    assert fsimplex("solve workshop.lp --json --read-solution plan.csv").answers[0]["iterations"] == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(2, 3)\n", "plan.csv: this file gives no variable's value"),
        ("name,value\ntables,two\n", "plan.csv:2: the value of"),
        ("name,value\ntables,2,5\n", "plan.csv:2: this line has 3 cells"),
        ("name,value\ntables,1\ntables,2\n", "plan.csv:3:"),
        ('{"variables": null}', "has no point"),
        ('{"variables":\n {', "plan.csv:"),
    ],
)
def test_a_bad_point_has_its_line_and_cause(fsimplex, text, cause):
    Path("plan.csv").write_text(text)
    run = fsimplex("solve workshop.lp --read-solution plan.csv")
    assert run.exit_code == 1 and cause in run.stderr


def test_a_point_with_any_header_is_read_and_its_strangers_are_told(fsimplex):
    Path("plan.csv").write_text("a,b\n1,2\n")
    run = fsimplex("solve workshop.lp --read-solution plan.csv")
    assert run.exit_code == 0 and "names '1', which the model does not have" in run.stderr


def test_a_stopped_solve_shows_its_gap(fsimplex):
    shown = words(fsimplex("solve workshop.lp --method primal --iteration-limit 1"))
    assert "That point is feasible. The optimum is at most" in shown and "so the gap is" in shown


def test_the_log_has_each_stage(fsimplex):
    run = fsimplex("solve production.lp --barrier --threads 2 --log --json")
    names = [stage["name"] for stage in run.answers[0]["stages"]]
    assert names[:2] == ["barrier", "crossover"]
    assert [line.split()[1] for line in run.stderr.splitlines() if " took " in line] == names


def test_a_long_solve_says_where_its_time_went(fsimplex, monkeypatch):
    assert "Stages" not in fsimplex("solve diet.lp --time-limit 1").stdout
    monkeypatch.setattr("formalsimplex.cli.report.answer.STAGES_SECONDS", 0)
    assert "Stages: simplex" in fsimplex("solve diet.lp").stdout


@pytest.mark.parametrize(
    "flags", ["--barrier --steps", "--hold r", "--read-basis a --read-solution b", "--optima 0", "--threads 0"]
)
def test_flags_that_do_not_fit(fsimplex, flags):
    assert fsimplex(f"solve diet.lp {flags}").exit_code == 2
