import csv
import os
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean, stdev

import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.benchmark import command as benchmark
from formalsimplex.benchmark import resolves, timing
from formalsimplex.comparison import families, race
from formalsimplex.comparison.peers import Finish, is_installed
from formalsimplex.model.options import RULES

DS, FSSE = "dual:dantzig", "formal:steepest-edge"


def untimed(run):
    return [{**record, "seconds": None} for record in run.answers[0]["runs"]]


def test_the_records_of_the_default_race(fsimplex):
    run = fsimplex("compare --sizes 12x18,14x21 --runs 2 --seed 5 --json --csv runs.csv")
    records = run.answers[0]["runs"]
    assert (run.exit_code, run.answers[0]["agree"]) == (0, True)
    assert list(records[0])[:8] == ["model", "rows", "columns", "run", "status", "objective", "iterations", "seconds"]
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


def test_a_stopped_run_is_in_the_sum_as_a_lower_bound(fsimplex):
    fsse = untimed(fsimplex("compare --sizes 50x75 --runs 1 --json"))[1]["iterations"]
    run = fsimplex(f"compare --sizes 50x75 --runs 1 --iteration-limit {fsse + 1}")
    sums = next(line.split() for line in run.stdout.splitlines() if line.startswith("sum"))
    assert run.exit_code == 0 and sums[:4] == ["sum", f">{fsse + 1}", str(fsse), f">{(fsse + 1) / fsse:.2f}"]


def test_the_report_has_the_spread_and_the_kinds_of_iteration(fsimplex):
    records = untimed(fsimplex("compare --sizes 20x30 --runs 3 --run DS --json"))
    counts, degenerate = [r["iterations"] for r in records], sum(r["degenerate_iterations"] for r in records)
    report = " ".join(fsimplex("compare --sizes 20x30 --runs 3 --run DS").stdout.split())
    assert f"20x30 {stdev(counts):.1f} ({min(counts)} to {max(counts)})" in report
    assert f"DS {sum(counts)} 0 (0%) {degenerate} ({degenerate / sum(counts):.0%}) 0 (0%)" in report


def test_the_report_says_which_ratio_test(fsimplex):
    assert "with no long steps" in " ".join(fsimplex("compare diet.lp").stdout.split())
    assert "with the long-step ratio test" in " ".join(fsimplex("compare diet.lp --presolve").stdout.split())


def test_a_textbook_race_takes_the_pivots_of_a_textbook_solve(fsimplex):
    line = "compare --sizes 30x45 --runs 1 --run DS --json"
    textbook, perturbed = (untimed(fsimplex(line + flag))[0]["iterations"] for flag in (" --textbook", ""))
    assert textbook == fs.solve(families.paper(30, 45), method="dual", textbook=True).iterations != perturbed


def test_short_names_and_labels(fsimplex):
    line = f"compare diet.lp --run DS --run FSSE --run {DS} --run mine=FSSE --run [b]=primal:devex"
    named = [(record["label"], record["run"]) for record in untimed(fsimplex(f"{line} --json"))]
    assert named == [("DS", DS), ("FSSE", FSSE), ("mine", FSSE), ("[b]", "primal:devex")]
    assert ["model", "DS", "FSSE", "mine", "[b]"] in [row.split() for row in fsimplex(line).stdout.splitlines()]


def test_a_race_that_is_killed_keeps_the_models_that_had_ended(start, rule_file):
    rule = rule_file("len(view.gains) == 14 and os._exit(9)")
    process = start(f"compare --sizes 12x18,13x18,14x18 --runs 1 --run formal:{rule} --csv runs.csv")
    process.communicate()
    with open("runs.csv", newline="") as stream:
        assert (process.returncode, [row["rows"] for row in csv.DictReader(stream)]) == (9, ["12", "13"])


def test_the_report_says_when_a_time_is_mostly_pythons(fsimplex, rule_file, monkeypatch):
    monkeypatch.setattr(race, "clocked", lambda work, clock: (work(), 1e-9))  # Any call of the rule takes longer.
    report = fsimplex(f"compare diet.lp --run DS --run mine=formal:{rule_file('sum(range(10**5))')}").stdout
    assert "mine spends" in report and "DS spends" not in report


AWKWARD = "a_$%&#{~^\\|<é€*.lp"


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no bar in the name of a file")
def test_the_tables_as_markdown(fsimplex):
    shutil.copy("diet.lp", "a|b_c.lp")
    records = untimed(fsimplex("compare a|b_c.lp --run x*=DS --run FSSE --table t.md --json"))
    text = Path("t.md").read_text("utf-8")
    assert "| model | x\\* | FSSE | gain |\n| --- | ---: | ---: | ---: |\n" in text
    assert f"| a\\|b\\_c.lp | {records[0]['iterations']} | {records[1]['iterations']} |" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_long_wide_tables_with_any_names_compile_and_fit_the_page(fsimplex):
    models = [shutil.copy("diet.lp", f"{k}.lp") for k in range(60)]
    runs = [f"--run=formal:{rule}" for rule in RULES[:5]]
    assert fsimplex("compare --table t.tex --run", f"[{AWKWARD}=DS", *runs, *models).exit_code == 0
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], capture_output=True, check=False)
    assert run.returncode == 0 and b"Overfull" not in run.stdout
    assert Path("t.tex").read_text("utf-8").count("Table 1.") == 4


@pytest.mark.skipif(not find_spec("matplotlib"), reason="needs matplotlib")
def test_profiles(fsimplex):
    assert fsimplex("compare diet.lp --run _$a$=DS --run FSSE --iteration-limit 0 --profile p.svg").exit_code == 0
    assert "_$a$" in Path("p.svg").read_text("utf-8")
    assert fsimplex("compare missing.lp --profile p.pdf").exit_code == 1
    assert Path("p.pdf").read_bytes().startswith(b"%PDF")


def test_python_gets_the_commands_records_files_and_report(fsimplex):
    (answer,) = fsimplex("compare --sizes 12x18,14x21 --runs 2 --seed 5 --iteration-limit 12 --json").answers
    found = fs.compare(sizes=[(12, 18), "14x21"], draws=2, seed=5, iteration_limit=12, csv=Path("r.csv"), table="t.md")
    for record in (*answer["runs"], *found.runs):
        record["seconds"] = None
    assert found.to_dict() == answer and found.runs == answer["runs"] and found.agree
    assert len(Path("r.csv").read_text().splitlines()) == 9 and "Table 3" in Path("t.md").read_text()
    assert "Table 3" in str(found) and repr(found) == "<Comparison of DS, FSSE: 8 solves>"


def test_python_races_models_and_rule_objects():
    class Nth(fs.PivotRule):
        def __init__(self, place):
            self.place, self.sizes = place, set()

        def choose(self, view):
            self.sizes.add(len(view.gains))
            return view.eligible[self.place]

    first, cube = Nth(0), families.klee_minty(5)
    runs = {"first": ("primal", first), "last": ("primal", Nth(-1)), "bland": "primal:bland"}
    with pytest.warns(UserWarning, match="missing.lp"):
        records = fs.compare([cube, cube, Path("missing.lp")], runs).runs
    assert [record["model"] for record in records[::3]] == ["klee-minty-5", "klee-minty-5-2", "missing.lp"]
    assert records[0]["iterations"] == records[2]["iterations"] > records[1]["iterations"] == 1
    assert (records[0]["run"], records[-1]["status"], first.sizes) == ("primal:Nth", "error", {5})


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"runs": []}, "at least one"),
        ({"runs": "formal:fast"}, "unknown rule"),
        ({"runs": [fs.PivotRule]}, "a pair of a method and a rule"),
        ({"models": []}, "no models"),
        ({"models": "diet.lp", "sizes": "5x5"}, "leave it out"),
        ({"models": "diet.lp", "csv": "diet.lp"}, "a model"),
        ({"sizes": (50, 75)}, "such as 50x75"),
        ({"draws": 0}, "draws"),
        ({"jobs": 1.5}, "jobs"),
        ({"time_limit": -1}, "time_limit"),
        ({"tableau_form": "tall"}, "tall"),
        ({"presolve": True, "textbook": True}, "exclude"),
    ],
)
def test_python_refuses(arguments, words):
    with pytest.raises(ValueError, match=words):
        fs.compare(**arguments)


def test_a_sum_over_nothing_is_no_figure(fsimplex):
    report = fsimplex("compare missing.lp").stdout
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
    assert run.exit_code == 6 and "DISAGREE" in run.stdout and "DS says 12" in run.stderr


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
        ("--profile p.gif", 1, ".pdf"),
        ("--table t.txt", 1, ".tex"),
        ("--table a.md --csv a.md", 2, "another output"),
        ("--run a=DS --run a=FSSE", 2, "label"),
        ("--run =DS", 2, "empty"),
        ("--run formal:", 2, "devex"),
        ("--textbook --presolve", 2, "exclude"),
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
    monkeypatch.setattr("formalsimplex.benchmark.edits.SHARES", (0.5,))
    parts = [f"--part={part}" for part in benchmark.PARTS if part not in ("workflows", "flux")]
    run = CliRunner().invoke(benchmark.command, [".", "--shrink", "50", *parts], catch_exceptions=False)
    rows = run.stdout.partition("Results")[2].splitlines()[2:]
    edits = [row for row in rows if row.startswith("Warm against cold")]
    assert run.exit_code == 0 and len(edits) >= 2 and len(rows) - len(edits) == 40 + is_installed("hipo")


def test_no_banner_of_highs_precedes_the_json(start):
    pytest.importorskip("highspy")
    output, _ = start("compare diet.lp --run highs --run formal --json").communicate()
    assert output.startswith('{"schema"')
