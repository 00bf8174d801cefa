"""What `fsimplex solve` shows and writes of its tableaux."""

import csv
import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from click.testing import CliRunner
from markdown_it import MarkdownIt
from rich.cells import cell_len
from textbook_models import METHODS, WORKED_EXAMPLE, beale, general, in_odd_units

import formalsimplex as fs
from formalsimplex.cli.main import main
from formalsimplex.cli.tableau import output as tableau_output
from formalsimplex.cli.tableau import steps
from formalsimplex.cli.terminal import console
from formalsimplex.comparison.families import paper, transport
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import Options
from formalsimplex.textbook.sheet import TableauError

HOSTILE = ("x[bold]", "a_1%", "=A1", "[/red]", "a|*b*`c`", "\\input{x}&$#^~", "<b>@x", "\x1b[2J", "é木", "-2+3")


@pytest.fixture
def run(tmp_path):
    def solve(text, *flags):
        (tmp_path / "model.lp").write_text(text)
        ran = CliRunner().invoke(main, ["solve", str(tmp_path / "model.lp"), *flags], env={"COLUMNS": "200"})
        assert ran.exit_code in (0, 3, 4, 5), ran.output
        return ran.stdout

    return solve


def follow(model, *, width=None, path=None, **options):
    """The result, the steps' records, and what the screen showed."""
    screen = console()
    screen.width = width or screen.width
    with (
        screen.capture() as shown,
        steps.Follower(model, "condensed", screen=width and screen, path=path, keep=True) as follower,
    ):
        result = solve_with(model, Options(on_step=follower.hear, trace=True, **options))
        follower.finish(result)
    return result, follower.records, shown.get()


def hostile_model():
    matrix = np.random.default_rng(0).integers(1, 9, (5, 5))
    return fs.Model([3, 1, 4, 1, 5], matrix, [9, 2, 6, 5, 3], column_names=HOSTILE[:5], row_names=HOSTILE[5:])


def bare(output):
    """The numbers and labels of each line."""
    kept = (
        [word for word in line.split() if re.fullmatch(r"y\d+|\[?-?[\d/]+]?", word)] for line in output.splitlines()
    )
    return "\n".join(" ".join(words) for words in kept if words)


def test_the_worked_example_shows_the_papers_four_tableaux(run):
    shown = bare(run(WORKED_EXAMPLE, "--method", "formal", "--rule", "dantzig", "--exact", "--steps"))
    tableaux = [
        "y1 y2 y3\n-1 -2 -1 -4 y4\n-3 -1 -2 -7 y5\n-5 -4 -4 0",
        "y1 y2\n1 [3] 5 y3 5/3\n2 1 4 y4 4\n1 2 4 y5 2\n4 7 0",
        "y4 y3\n-1/5 2/5 6/5 y2\n3/5 -1/5 7/5 y1\n-1/5 -3/5 1/5 y5\n-1 -2 -14",
        "y5 y4 y3\n1/5 -3/5 1/5 1 y2\n-2/5 1/5 3/5 2 y1\n-6/5 -7/5 -1/5 14",
    ]
    places = [shown.index(tableau) for tableau in tableaux]
    assert places == sorted(places)


def test_the_dual_method_has_its_ratios_under_the_columns(run):
    assert "[-3] -1 -2 -7 y5\n-5 -4 -4 0\n5/3 4 2" in bare(
        run(WORKED_EXAMPLE, "--method", "dual", "--exact", "--steps")
    )


@pytest.mark.parametrize("exact", [[], ["--exact"]])
def test_bound_flips_upper_bounds_and_phase_1_are_told(run, exact):
    text = "Max\n 3 a + 2 b\nst\n cap: a + b <= 10\n need: b >= 1\nBounds\n a <= 4\nEnd"
    shown = run(text, "--method", "primal", "--rule", "dantzig", "--steps", *exact)
    for words in (
        "slack of cap: 10 - activity",
        "slack of need: activity - 1",
        "below 0",
        "phase 1 is over",
        "y1 (a) reaches its upper bound 4 before any row stops it",
        "upper 4",
    ):
        assert words in shown


def test_the_json_member(run):
    tableau = json.loads(run(WORKED_EXAMPLE, "--method", "dual", "--exact", "--tableau", "--json"))["tableau"]
    assert tableau == {
        "rows": ["x2", "x1"],
        "columns": ["r2", "r1", "x3"],
        "entries": [[0.2, -0.6, 0.2, 1], [-0.4, 0.2, 0.6, 2], [-1.2, -1.4, -0.2, 14]],
        "labels": {"rows": [2, 1], "columns": [5, 4, 3]},
        "at": {},
        "exact": [["1/5", "-3/5", "1/5", "1"], ["-2/5", "1/5", "3/5", "2"], ["-6/5", "-7/5", "-1/5", "14"]],
    }


def test_a_final_tableau_holds_for_every_point_of_a_bounded_model():
    for seed in range(100):
        model = general(seed)
        tableau = tableau_output.as_json(fs.solve(model), "condensed")
        x = np.random.default_rng(seed).normal(size=model.columns)
        y = dict(zip(model.column_names, x, strict=True))
        rows = zip(model.row_names, model.matrix.toarray() @ x, model.row_lower, model.row_upper, strict=True)
        for name, activity, lower, upper in rows:
            y[name] = activity - lower if -np.inf < lower < upper else upper - activity if upper < np.inf else activity
        objective = (model.cost @ x + model.offset) * (-1 if model.sense == "maximize" else 1)
        entries, moves = (
            np.array(tableau["entries"]),
            [y[name] - tableau["at"].get(name, 0) for name in tableau["columns"]],
        )
        assert entries[:, -1] - entries[:, :-1] @ moves == pytest.approx([*map(y.get, tableau["rows"]), objective])


@pytest.mark.parametrize("method", METHODS)
def test_the_steps_are_the_engines_own_in_floats_and_in_fractions(method):
    for seed in range(80):
        model = general(seed)
        result, floats, _ = follow(model, method=method, rule="dantzig")
        assert result.trace == fs.solve(model, method=method, rule="dantzig", textbook=True, trace=True).trace
        fractions = follow(model, method=method, rule="dantzig", exact=True)[1]
        for ours, theirs in zip(floats, fractions, strict=True):
            assert np.allclose(ours["entries"], theirs["entries"]), seed
            assert all(ours[key] == theirs[key] for key in ("title", "labels", "at", "pivot", "remarks")), seed
        marked = [(step, step["pivot"]) for step in floats if step["pivot"]]
        exchanged = [{step["rows"][pivot["row"]], step["columns"][pivot["column"]]} for step, pivot in marked]
        assert exchanged == [{move.entering, move.leaving} for move in result.trace if move.entering != move.leaving]


@pytest.mark.parametrize("method", METHODS)
def test_each_shown_tableau_is_the_pivot_of_the_one_before(method):
    def body(tableau):
        return tableau.rows, tableau.columns, tableau.entries[:-1, :-1].tolist()

    for seed in range(60):
        records = follow(general(seed), method=method, exact=True)[1]
        tableaux = [fs.Tableau(record["exact"], **record["labels"]) for record in records]
        for record, tableau, after, following in zip(records, tableaux, records[1:], tableaux[1:], strict=False):
            expected = tableau.pivot(**record["pivot"]) if record["pivot"] else tableau
            assert body(following) == body(expected if record["formal"] == after["formal"] else expected.formal())


@pytest.mark.parametrize("width", [40, 80, 200])
@pytest.mark.parametrize("method", METHODS)
def test_a_window_fits_holds_the_pivot_and_says_what_was_cut(width, method):
    result, _, shown = follow(paper(45, 60), width=width, method=method, iteration_limit=4)
    assert max(map(cell_len, shown.splitlines())) <= max(width, 60)
    assert len(re.findall(r"\[-?\d", shown)) == result.iterations == 4
    assert re.search(r"Showing rows \d+ to \d+ of 45 and columns \d+ to \d+ of 60\.", " ".join(shown.split()))


def test_a_fraction_too_long_for_the_screen_is_marked_as_rounded():
    assert "A fraction marked ~ is rounded" in follow(paper(3, 3), width=200, exact=True, method="formal")[2]


def test_names_stay_text_on_the_screen():
    shown = follow(hostile_model(), width=200)[2]
    assert "\x1b" not in shown
    assert all(name.replace("\x1b", "\\x1b") in shown for name in HOSTILE)


def test_csv_is_the_json_table_and_holds_no_formula(tmp_path):
    result, path = fs.solve(hostile_model()), tmp_path / "t.csv"
    tableau_output.write(result, str(path), "condensed")
    head, *rows = csv.reader(path.read_text("utf-8").splitlines())
    assert [list(map(float, row[1:])) for row in rows] == tableau_output.as_json(result, "condensed")["entries"]
    names = {*head[1:-1], *(row[0] for row in rows[:-1])}
    assert names == {"'=A1", "'-2+3", "\\x1b[2J", *HOSTILE} - {"=A1", "-2+3", "\x1b[2J"}
    follow(hostile_model(), path=str(path), method="dual", exact=True)
    cells = [cell for row in csv.reader(path.read_text("utf-8").splitlines()) for cell in row]
    assert [cell for cell in cells if re.match(r"[=+@]|-(?![\d/]+$)", cell)] == []


@pytest.mark.parametrize("method", METHODS)
def test_markdown_renders_the_names_as_text(tmp_path, method):
    result = follow(hostile_model(), path=str(tmp_path / "t.md"), method=method, exact=True)[0]
    tokens = MarkdownIt("commonmark").enable("table").parse((tmp_path / "t.md").read_text("utf-8"))
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close"}
    assert sum(child.type == "strong_open" for child in inline) == result.iterations
    words = " ".join(child.content for child in inline)
    assert all(f"({name})".replace("\x1b", "\\x1b") in words for name in HOSTILE)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(
    ("model", "options"),
    [
        (hostile_model(), {"method": "dual", "exact": True}),
        (general(4), {"method": "formal"}),
        (paper(40, 45), {"method": "primal", "iteration_limit": 1}),
        (paper(3, 4).replace(row_names=["[a" * 200, "*", " "]), {"method": "formal", "exact": True}),
    ],
)
def test_latex_compiles_and_keeps_within_the_page(tmp_path, model, options):
    follow(model, path=str(tmp_path / "t.tex"), **options)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "t.tex"]
    compiler = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    log = (tmp_path / "t.log").read_text("latin-1")
    assert compiler.returncode == 0, log[-2000:]
    assert "Overfull" not in log and "Missing character" not in log


def test_a_tableau_too_large_to_write_is_refused_with_its_size_and_still_has_a_window(tmp_path, capsys):
    result = fs.solve(transport(240, 240), iteration_limit=5)
    with pytest.raises(TableauError, match="481 by 57,601 makes 27,706,081 entries"):
        tableau_output.write(result, str(tmp_path / "t.csv"), "condensed")
    with pytest.raises(ValueError, match="too large"):
        fs.Tableau.final(result)
    assert list(tmp_path.iterdir()) == []
    tableau_output.show(console(), result, "condensed")
    assert "of 57,600" in capsys.readouterr().out


def test_without_a_basis_there_is_no_tableau(capsys):
    result = fs.solve(fs.Model([1], [[1]], lower=2, upper=1))
    assert tableau_output.as_json(result, "condensed") is None
    tableau_output.show(console(), result, "condensed")
    assert "There is no tableau" in capsys.readouterr().out
    assert "There is no tableau" in follow(result.model, width=80)[2]


def test_a_model_in_odd_units_has_its_true_final_tableau():
    units = 10.0 ** np.array([-9, 0, 7])
    model = fs.Model([5, 4, 4] * units, [[1e-8, 2e-8, 1e-8], [3, 1, 2]] * units, [4e-8, 7])
    floats, fractions = (fs.Tableau.final(fs.solve(model, exact=exact)) for exact in (False, True))
    assert (floats.rows, floats.columns) == (fractions.rows, fractions.columns)
    assert np.allclose(floats.entries, fractions.entries.astype(float), rtol=1e-12, atol=0)


def test_a_small_tableau_gives_up_the_ends_of_its_names_before_a_column_or_a_digit():
    names = [f"{letter}_is_a_long_name" for letter in "abcde"]
    model = fs.Model([1, 2, 3, 4, 5], [[1, 1, 1, 1, 1]], 0.1234567, column_names=names)
    shown = follow(model, width=80, method="dual", exact=True)[2]
    assert "Showing" not in shown and "~" not in shown
    assert "e_is..." in shown and "1234567/10000000" in shown


def test_a_perturbation_is_told_and_the_last_tableau_is_free_of_it():
    records = follow(beale(), method="primal", rule="dantzig")[1]
    told = ["perturbed" in " ".join(record["remarks"]) for record in records]
    assert any(told) and not told[0] and not told[-1]
    assert [row[-1] for row in records[-1]["entries"]] == pytest.approx([1, 0.75, 1, -1.25], abs=1e-12)


def test_steps_too_large_to_write_leave_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setattr(steps, "MAX_ENTRIES", 50)
    (tmp_path / "t.md").write_text("old")
    with pytest.raises(TableauError, match="3 tableaux with 60 entries"):
        follow(beale(), path=str(tmp_path / "t.md"), method="primal")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_no_pivot_of_the_engine_is_cleared_away_as_round_off():
    smallest = 1.0
    for seed in range(60):
        for step in follow(in_odd_units(seed), method=METHODS[seed % 3])[1]:
            if step["pivot"]:
                smallest = min(smallest, abs(step["entries"][step["pivot"]["row"]][step["pivot"]["column"]]))
    assert 0 < smallest < 1e-7
