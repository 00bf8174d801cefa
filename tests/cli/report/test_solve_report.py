from fractions import Fraction
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

import formalsimplex as fs
from formalsimplex.cli import progress, tables, terminal
from formalsimplex.cli.main import COMMANDS
from formalsimplex.comparison import families
from formalsimplex.model.progress import Progress


def words(run):
    return [line.split() for line in run.stdout.splitlines()]


def test_a_small_model_shows_its_work(fsimplex):
    run = fsimplex("solve worked-example.lp --method formal --rule dantzig")
    assert run.stdout.startswith("Optimal: objective 14\n")
    for line in (
        ["x1", "2", "0", "inf", "0", "basic"],
        ["r1", "4", "4", "inf", "0", "1.4", "binding"],
        ["2", "x2", "r1", "14"],
    ):
        assert line in words(run)
    assert "formal of the formal" in run.stdout


def test_exact_values_are_fractions(fsimplex):
    assert ["r1", "4", "4", "inf", "0", "7/5", "binding"] in words(fsimplex("solve worked-example.lp --exact"))


def test_a_large_model_is_cut_to_a_screen_unless_all_is_asked(fsimplex):
    fs.write(families.transport(40, 50), "big.mps")
    cut = fsimplex("solve big.mps")
    assert len(cut.stdout.splitlines()) < 32 and "--all" in cut.stdout and "entering" not in cut.stdout
    whole = fsimplex("solve big.mps --all")
    assert sum(line.startswith("ship_") for line in whole.stdout.splitlines()) == 2000


def test_every_shipment_of_a_small_transport_is_listed(fsimplex):
    fs.write(model := families.transport(10, 15), "small.mps")
    listed = [line for line in words(fsimplex("solve small.mps")) if line and line[0].startswith("ship_")]
    assert len(listed) == (fs.solve(model).x > 0).sum() > 20


@pytest.mark.parametrize("flags", ["", "--steps"])
def test_a_warning_stands_beside_the_last_verdict(fsimplex, flags):
    Path("unit.lp").write_text("min\n 4 x + 7 y\nst\n x + y >= 6 kg\nend\n")
    lines = fsimplex(f"solve unit.lp {flags}", env={"LINES": "12"}).stdout.splitlines()
    assert lines[-3].startswith("warning: unit.lp:4: 'kg'") and lines[-2] == "Optimal: objective 0"
    assert "warning" not in fsimplex("solve unit.lp", env={"LINES": "90"}).stdout


@pytest.mark.parametrize(("line", "proof"), [("diet.lp", "strict"), ("infeasible.lp --exact", "exact")])
def test_the_proof_follows_the_verdict(fsimplex, line, proof):
    assert fsimplex(f"solve {line}").stdout.splitlines()[1].startswith(f"Proof: {proof}.")


def test_ranging_gives_the_allowable_changes(fsimplex):
    assert ["wood", "8", "4", "4", "4", "12", "12", "30"] in words(fsimplex("solve workshop.lp --ranging"))


def test_a_degenerate_optimum_is_noted(fsimplex):
    assert "degenerate" in fsimplex("solve workshop.lp --rhs wood=12").stdout
    assert "degenerate" not in fsimplex("solve workshop.lp").stdout


def test_a_typed_model_is_restated_first(fsimplex):
    run = fsimplex("solve -", input="max 2(x + y)\n[bold]oven: x/2 <= 3 - y\n-1 <= y <= 4\n")
    assert [" ".join(line) for line in words(run)[:6]] == [
        "The model as it was read",
        "maximize 2 x + 2 y",
        "[bold]oven: 0.5 x + y <= 3",
        "bounds x >= 0",
        "bounds -1 <= y <= 4",
        "No lower bound was given for x, so it is 0.",
    ]


def test_a_trace_has_every_iteration_and_changes_none(fsimplex):
    fs.write(families.paper(30, 45), "dense.mps")
    iterations = fsimplex("solve dense.mps --json").answers[0]["iterations"]
    assert words(fsimplex("solve dense.mps --trace"))[-4][0] == str(iterations)


def test_a_trace_says_when_it_is_of_a_presolved_model(fsimplex):
    assert "presolved" in fsimplex("solve production.lp --trace --presolve").stdout
    assert "presolved" not in fsimplex("solve production.lp --trace --no-presolve").stdout


@pytest.mark.parametrize(("name", "explanation"), [("infeasible", "cake_orders:"), ("unbounded", "run away")])
def test_no_optimum_points_to_explain(fsimplex, name, explanation):
    plain = fsimplex(f"solve {name}.lp").stdout
    assert plain.startswith(name.title()) and "--explain" in plain
    assert explanation in fsimplex(f"solve {name}.lp --explain").stdout


@pytest.mark.parametrize("columns", ["200", "20"])
def test_cells_stay_text_and_whole(capsys, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    names = ["x[bold]", "y[/red]", ":smile:", "z\x1b[2J"]
    tables.print_rows(terminal.console(), ["name", "value"], [[name, "1.2345678901234"] for name in names])
    printed = capsys.readouterr().out
    assert all(name in printed for name in [*names[:3], "z\\x1b[2J"])
    assert "\x1b" not in printed and "\N{HORIZONTAL ELLIPSIS}" not in printed


def test_long_names_fold_and_numbers_do_not(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    tables.print_rows(terminal.console(), ["name", "value"], [["z" * 90, "-1.234567891e-100"]])
    printed = capsys.readouterr().out
    assert printed.count("z") == 90 and "-1.234567891e-100" in printed and max(map(len, printed.splitlines())) <= 40


def test_a_file_name_cannot_steer_the_terminal(fsimplex):
    run = fsimplex("solve diet.lp", "gone\x1b[2J.lp", color=True, env={"NO_COLOR": "1"})
    assert "gone\\x1b[2J.lp" in run.stderr and "\x1b" not in run.output


@pytest.mark.parametrize(("columns", "flags"), [(40, ""), (60, "--tableau"), (80, "--tableau")])
@pytest.mark.parametrize("name", ["production", "infeasible", "unbounded"])
def test_the_report_fits_the_terminal(fsimplex, name, columns, flags):
    run = fsimplex(f"solve {name}.lp {flags} --ranging --explain", env={"COLUMNS": str(columns)})
    after_the_verdict = run.stdout.splitlines()[1:]
    assert max(map(len, after_the_verdict)) <= columns


def test_numbers_that_do_not_fit_follow_in_another_block(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    tables.print_rows(terminal.console(), ["name", "a", "b", "c"], [["x", "111111", "222222", "333333"]])
    assert capsys.readouterr().out == "name       a       b\nx     111111  222222\n\nname       c\nx     333333\n"


@pytest.mark.parametrize("line", ["infeasible.lp --explain", "unbounded.lp --explain", "diet.lp --steps"])
def test_no_line_ends_in_blanks(fsimplex, line):
    assert " \n" not in fsimplex(f"solve {line}").stdout


@pytest.mark.parametrize(
    ("line", "section"),
    [("infeasible.lp --explain", "Conflict"), ("unbounded.lp --explain", "run away"), ("diet.lp --ranging", "Costs")],
)
def test_the_analysis_comes_before_the_work(fsimplex, monkeypatch, line, section):
    monkeypatch.setenv("LINES", "200")
    report = fsimplex(f"solve {line}").stdout
    assert report.index(section) < report.index("Iterations") < report.index(" tableau")


@pytest.mark.parametrize(
    ("advised", "not_advised", "advice"),
    [
        ("infeasible.lp --ranging", "diet.lp --ranging", "--ranging needs an optimum"),
        ("diet.lp --explain", "infeasible.lp --explain", "--explain is for"),
        ("diet.lp --steps", "diet.lp --steps --rule bland", "--rule dantzig"),
    ],
)
def test_advice_is_given_only_where_it_helps(fsimplex, advised, not_advised, advice):
    assert advice in fsimplex(f"solve {advised}").stdout
    assert advice not in fsimplex(f"solve {not_advised}").stdout


@pytest.mark.parametrize("line", ["generate paper", "convert diet.lp", "solve diet.lp --write-basis"])
def test_every_command_names_the_missing_folder(fsimplex, line):
    run = fsimplex(f"{line} gone/out.lp")
    assert run.exit_code == 1 and "there is no folder gone" in run.stderr


def test_among_several_models_a_broken_one_has_a_report(fsimplex):
    assert fsimplex("solve gone.lp diet.lp").stdout.startswith("==> gone.lp <==\nError: not solved\n")
    assert fsimplex("solve gone.lp").stdout == ""


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("diet.lp --exact", "fsimplex solve diet.lp"),
        ("solve diet.lp --rule mine.py", "class after it"),
        ("compare --run formal:mine.py", "class after it"),
        ("compare --run mine.py:Mine", "'formal:mine.py:Mine'"),
        ("compare --run devex", "'formal:devex'"),
    ],
)
def test_a_usual_slip_is_told_its_remedy(fsimplex, line, remedy):
    run = fsimplex(line)
    assert run.exit_code == 2 and remedy in run.stderr


@pytest.mark.parametrize("setting", [{"LANG": "C"}, {"PYTHONIOENCODING": "ascii"}])
def test_ascii_output(start, monkeypatch, setting):
    for name, value in setting.items():
        monkeypatch.setenv(name, value)
    name = "caf\N{LATIN SMALL LETTER E WITH ACUTE}" if "PYTHONIOENCODING" in setting else "cafe"
    Path("cafe.lp").write_text(f"Maximize\n {name}\nSubject To\n r: {name} <= 2\nEnd\n", encoding="utf-8")
    process = start("solve cafe.lp --steps --reader direct")
    output, messages = process.communicate()
    assert (process.returncode, messages) == (0, "") and output.isascii() and "Optimal" in output


@pytest.mark.parametrize(
    ("value", "shown"),
    [(-0.0, "0"), (None, "-"), (1 / 3, "0.3333333333"), (Fraction(-7, 5), "-7/5"), (float("-inf"), "-inf")],
)
def test_numbers(value, shown):
    assert terminal.number(value) == shown


def test_a_fraction_may_be_longer_than_python_prints():
    assert terminal.number(Fraction(1, 10**5000)) == "1/1" + "0" * 5000


@pytest.mark.parametrize("room", [0, 20])
def test_progress_is_drawn_only_at_a_terminal_and_then_erased(capsys, monkeypatch, room):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_room", lambda: room)
    with progress.SolveProgress() as listener:
        listener(Progress("formal", 2, 1234, 1.0, 1.0))
    assert capsys.readouterr().err == ("\r1.0 s, formal phase \r" + " " * 22 + "\r" if room else "")


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_help_has_an_example(fsimplex, command):
    assert f"fsimplex {command}" in fsimplex(f"{command} --help").stdout.partition("Example")[2]


def test_the_version_says_how_the_solver_runs(fsimplex):
    built = Path(fs.__file__).with_name(f"_cython_runtime{EXTENSION_SUFFIXES[0]}").exists()
    assert fsimplex("--version").stdout == f"fsimplex {fs.__version__} ({'compiled' if built else 'interpreted'})\n"


def test_shell_completion_knows_the_rules(fsimplex):
    asked = {"_FSIMPLEX_COMPLETE": "bash_complete", "COMP_WORDS": "fsimplex solve --rule de", "COMP_CWORD": "3"}
    assert fsimplex("", env=asked, prog_name="fsimplex").stdout == "plain,devex\n"


@pytest.mark.parametrize("flags", ["--method formal", "--rule devex --method formal"])
def test_a_named_method_shows_its_first_and_last_iterations_and_a_window(fsimplex, flags):
    fsimplex("generate paper model.mps --size 50x200")
    (answer,) = fsimplex(f"solve model.mps --json {flags}").answers
    report = fsimplex(f"solve model.mps {flags}").stdout
    counts = [line.split()[0] for line in report.partition("Iterations\n")[2].splitlines()[1:12]]
    assert counts == [*"12345", "...", *(str(answer["iterations"] - k) for k in range(4, -1, -1))]
    assert "(the formal of the formal)" in report and "Showing rows 1 to 10 of 50" in report


def test_a_larger_model_names_the_flags_and_an_unnamed_method_shows_nothing(fsimplex):
    fsimplex("generate paper model.mps --size 12x201")
    report = fsimplex("solve model.mps --rule devex").stdout
    assert "Iterations" not in report and "--trace shows the iterations, and --tableau" in report
    fsimplex("generate paper model.mps --size 12x12")
    assert "tableau" not in fsimplex("solve model.mps").stdout
