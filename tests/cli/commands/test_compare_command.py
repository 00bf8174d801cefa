import csv
import shutil
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean

import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.benchmark import command as benchmark
from formalsimplex.benchmark import resolves, timing
from formalsimplex.comparison import families, race
from formalsimplex.comparison.peers import Finish, is_installed

DS, FSSE = "dual:dantzig", "formal:steepest-edge"


def untimed(run):
    return [{**record, "seconds": None} for record in run.answers[0]["runs"]]


def test_the_records_of_the_default_race(fsimplex):
    run = fsimplex("compare --sizes 12x18,14x21 --runs 2 --seed 5 --json --csv runs.csv")
    records = run.answers[0]["runs"]
    assert (run.exit_code, run.answers[0]["agree"]) == (0, True)
    assert list(records[0]) == ["model", "rows", "columns", "run", "status", "objective", "iterations", "seconds"]
    assert [record["run"] for record in records] == [DS, FSSE] * 4
    assert [record["model"] for record in records[::2]] == [
        f"paper-{s}-{k}" for s in ("12x18", "14x21") for k in (5, 6)
    ]
    with open("runs.csv", newline="") as stream:
        assert [float(row["seconds"]) for row in csv.DictReader(stream)] == [record["seconds"] for record in records]
    assert untimed(fsimplex("compare --sizes 12x18,14x21 --runs 2 --seed 5 --json --jobs 2")) == untimed(run)


def test_both_sides_are_treated_alike(fsimplex):
    """Under one rule the dual and the formal method must then take the same number of pivots (Theorem 2.1)."""
    records = untimed(fsimplex("compare --sizes 30x45 --runs 3 --run dual:dantzig --run formal:dantzig --json"))
    assert [record["iterations"] for record in records[::2]] == [record["iterations"] for record in records[1::2]]


def test_the_tables_stand_beside_the_papers(fsimplex):
    records = untimed(fsimplex("compare --sizes 50x75 --runs 2 --json"))
    ds, fsse = (fmean(record["iterations"] for record in records[side::2]) for side in (0, 1))
    report = fsimplex("compare --sizes 50x75 --runs 2", env={"COLUMNS": "80"}).stdout
    lines = [line.split() for line in report.splitlines()]
    assert ["sum", f"{ds:.0f}", f"{fsse:.0f}", f"{ds / fsse:.2f}", "113", "71", "1.59"] in lines
    for words in ("Table 2", "Figure 1", "no presolve and no scaling", "All runs agree"):
        assert words in " ".join(report.split())


def test_infeasible_draws_and_time_outs_are_counted(fsimplex):
    assert "0 optimal, 3 infeasible" in fsimplex("compare --sizes 40x3 --runs 3").stdout
    run = fsimplex("compare --sizes 30x45 --runs 2 --time-limit 0")
    assert run.exit_code == 0 and "4 time-outs" in run.stdout and "agree" not in run.stdout


def test_a_sum_over_nothing_is_no_figure(fsimplex):
    report = fsimplex("compare --sizes 30x45 --runs 1 --time-limit 0").stdout
    assert [line.split() for line in report.splitlines() if line.startswith("sum")] == [["sum", "-", "-", "-"]] * 2


def test_an_infinite_time_limit_is_none(fsimplex):
    assert fsimplex("compare diet.lp --time-limit inf --json").answers[0]["time_limit"] is None


def test_a_broken_file_loses_no_other(fsimplex):
    run = fsimplex("compare diet.lp missing.lp unbounded.lp --run primal --run formal:devex --json")
    assert [record["status"] for record in untimed(run)[::2]] == ["optimal", "error", "unbounded"]
    assert run.exit_code == 1 and run.stderr.count("missing.lp") == 1


def test_a_disagreement_is_loud(fsimplex, monkeypatch):
    monkeypatch.setattr(race, "finish_of", lambda run, *_: Finish("optimal", len(run), 1, 0.1))
    run = fsimplex("compare diet.lp")
    assert run.exit_code == 6 and "DISAGREE" in run.stdout and f"{DS} says 12" in run.stderr


def test_ctrl_c_keeps_what_has_been_raced(fsimplex, monkeypatch):
    def finish_of(run, model, *_):
        if model.rows == 13:
            raise KeyboardInterrupt
        return Finish("optimal", 1.0, 1, 0.1)

    monkeypatch.setattr(race, "finish_of", finish_of)
    run = fsimplex("compare --sizes 11x15,13x15,14x15 --runs 1 --json")
    assert run.exit_code == 130 and [record["rows"] for record in untimed(run)] == [11, 11]


def test_a_users_rule_races(fsimplex, rule_file):
    run = fsimplex(f"compare --sizes 12x18 --runs 1 --run {FSSE} --run formal:{rule_file('print(1)')} --json")
    assert run.exit_code == 0 and untimed(run)[1]["run"] == "formal:rule.py:Rule"


def test_a_file_name_is_no_formula_in_the_csv(fsimplex):
    shutil.copy("diet.lp", "=A1.lp")
    fsimplex("compare =A1.lp --csv runs.csv")
    assert Path("runs.csv").read_text().splitlines()[1].startswith("'=A1.lp,")


@pytest.mark.skipif(not find_spec("matplotlib"), reason="needs matplotlib")
def test_plots(fsimplex):
    shutil.copy("diet.lp", "$a_$.lp")
    assert fsimplex("compare $a_$.lp missing.lp --plot figure.svg").exit_code == 1
    assert "$a_$.lp" in Path("figure.svg").read_text()
    assert fsimplex("compare --sizes 12x18 --runs 1 --plot figure.png").exit_code == 0
    assert Path("figure.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        ("--run fast", 2, "formal"),
        ("--run formal:fast", 2, "devex"),
        ("--run formal:gone.py:Rule", 1, "gone.py"),
        ("--sizes 50", 2, "50x75"),
        ("--sizes 999999x999999", 2, "nonzeros"),
        ("diet.lp --sizes 5x5", 2, "--sizes"),
        ("--plot figure.gif", 1, ".svg"),
        ("--csv nowhere/runs.csv", 1, "nowhere"),
        ("diet.lp --csv diet.lp", 2, "a model"),
    ],
)
def test_refusals_come_before_the_race(fsimplex, flags, code, words):
    run = fsimplex(f"compare {flags}")
    assert (run.exit_code, run.stdout) == (code, "") and words in run.stderr


def test_generate_gives_the_draws_of_compare(fsimplex):
    assert fsimplex("generate paper drawn.mps --size 12x18 --seed 3").exit_code == 0
    drawn = fs.read("drawn.mps")
    assert drawn == families.paper(12, 18, 3).replace(objective_name=drawn.objective_name)


def test_klee_minty_visits_every_vertex(fsimplex):
    fsimplex("generate klee-minty cube.lp")
    (answer,) = fsimplex("solve cube.lp --json --method primal --rule dantzig --textbook").answers
    assert (answer["iterations"], answer["objective"]) == (1023, 5**10)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("paper a.mps --size 5", 2),
        ("klee-minty a.mps --size 5x5", 2),
        ("klee-minty a.mps --size 29", 2),
        ("transport a.mps --size 99999x99999", 2),
        ("transport nowhere/a.mps", 1),
    ],
)
def test_generate_refuses(fsimplex, line, code):
    assert fsimplex(f"generate {line}").exit_code == code and not Path("a.mps").exists()


@pytest.mark.skipif(not find_spec("highspy"), reason="needs highspy")
def test_the_benchmark_reports_each_row(monkeypatch):
    for collection, name in (
        ("netlib", "afiro"),
        ("netlib", "bandm"),
        ("netlib", "pilot87"),
        ("kennington", "osa-14"),
        ("hard", "lp22"),
        ("miplib", "ej"),
        ("infeasible", "galenet"),
        ("real", "biella1"),
    ):
        Path(collection).mkdir(exist_ok=True)
        shutil.copy("diet.mps", f"{collection}/{name}.mps")
    monkeypatch.setattr(timing, "COMMAND_REPEATS", 1)
    monkeypatch.setattr(timing, "REPEATS", 1)
    monkeypatch.setattr(resolves, "ROUNDS", 3)
    parts = [f"--part={part}" for part in benchmark.PARTS if part not in ("workflows", "flux")]
    run = CliRunner().invoke(benchmark.command, [".", "--shrink", "50", *parts], catch_exceptions=False)
    rows = run.stdout.partition("Results")[2].splitlines()[2:]
    assert run.exit_code == 0 and len(rows) == 36 + is_installed("hipo")


def test_no_banner_of_highs_precedes_the_json(start):
    pytest.importorskip("highspy")
    output, _ = start("compare diet.lp --run highs --run formal --json").communicate()
    assert output.startswith('{"schema"')
