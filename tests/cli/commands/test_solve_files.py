"""What `solve` writes beside its report, `inspect`, and `convert --dual`."""

import csv
import json
import re
from pathlib import Path

import pytest

BEALE = """min
 -0.75 a + 150 b - 0.02 c + 6 d
st
 p: 0.25 a - 60 b - 0.04 c + 9 d <= 0
 q: 0.5 a - 90 b - 0.02 c + 3 d <= 0
 r: c <= 1
end
"""
PLANES = {
    "optimal": "max\n 3 x + 5 $y$\nst\n a_1: x <= 4\n b: 2 $y$ <= 12\n c: 3 x + 2 $y$ <= 18\nend\n",
    "unbounded": "max\n x + $y$\nst\n a_1: x - $y$ <= 1\nend\n",
    "infeasible": "min\n x + $y$\nst\n a_1: x + $y$ <= 1\n b: x + $y$ >= 3\nend\n",
}


def test_the_solution_file_has_a_line_for_each_column_and_row(fsimplex):
    (answer,) = fsimplex("solve production.lp --json --ranging --write-solution out.csv").answers
    lines = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert list(lines[0])[:7] == ["kind", "name", "value", "lower", "upper", "status", "price"]
    assert {line["name"]: float(line["value"]) for line in lines} == answer["variables"] | answer["activities"]
    wood = next(line for line in lines if line["name"] == "wood")
    assert (wood["kind"], wood["upper"], wood["status"]) == ("row", "1500", "upper")
    assert float(wood["range_upper"]) == answer["ranging"]["rhs"]["wood"]["upper"]


def test_a_name_is_no_formula_in_a_spreadsheet(fsimplex):
    Path("m.mps").write_text("NAME\nROWS\n N c\n G @r\nCOLUMNS\n =1+1 c 1 @r 1\nRHS\n b @r 1\nENDATA\n")
    fsimplex("solve m.mps --write-solution out.csv")
    assert [line[1] for line in csv.reader(Path("out.csv").read_text().splitlines())] == ["name", "'=1+1", "'@r"]


@pytest.mark.parametrize(
    "flag", ["--write-basis a.bas", "--write-solution a.csv", "--write-tableau a.md", "--plot a.png"]
)
def test_the_answer_is_printed_even_if_a_file_cannot_be_written(fsimplex, flag):
    run = fsimplex(f"solve diet.lp {flag.replace(' a.', ' nowhere/a.')}")
    assert run.exit_code == 1 and "Optimal: objective 7.35" in run.stdout and "cannot write nowhere/a." in run.stderr


@pytest.mark.parametrize("method", ["primal", "formal"])
@pytest.mark.parametrize("status", PLANES)
def test_the_plane_names_its_lines_as_they_were_typed(fsimplex, status, method):
    Path("m.lp").write_text(PLANES[status])
    (answer,) = fsimplex(f"solve m.lp --json --plot m.svg --method {method}").answers
    picture = Path("m.svg").read_text("utf-8")
    assert answer["status"] == status and all(words in picture for words in ("a_1", "$y$", status.title()))


def test_a_larger_model_gets_its_course_and_the_same_pivots(fsimplex):
    plain, plotted = (fsimplex(f"solve transport.mps --json {flag}").answers[0] for flag in ("", "--plot m.svg"))
    assert plain["iterations"] == plotted["iterations"] and "trace" not in plotted
    assert "iteration" in Path("m.svg").read_text("utf-8")


def test_an_optimal_edge_is_marked_and_long_names_keep_their_limits(fsimplex):
    rows = "inspection_and_packaging: standard_bags + 2 deluxe_bags <= 135\nstandard_bags <= 90\n"
    for cost, has_edge in ((2, True), (3, False)):
        fsimplex("solve - --plot m.svg", input=f"max standard_bags + {cost} deluxe_bags\n{rows}")
        picture = Path("m.svg").read_text("utf-8")
        assert ("edge is optimal" in picture) == has_edge and "\u2264 135" in picture


def test_a_letter_that_no_font_has_is_told(fsimplex):
    (answer,) = fsimplex("solve - --json --plot m.png", input="max x + \U00030000\nx + 2 \U00030000 <= 1\n").answers
    assert "m.png shows boxes for \U00030000" in answer["warnings"][0]


def test_the_course_has_no_empty_panel(fsimplex):
    for line, has_phase_1 in (("diet.lp", False), ("transport.lp --method primal", True)):
        fsimplex(f"solve {line} --plot m.svg")
        assert ("infeasibility" in Path("m.svg").read_text("utf-8")) == has_phase_1


def test_the_log_is_plain_lines_on_standard_error(fsimplex):
    run = fsimplex("solve diet.lp --json --log")
    assert json.loads(run.stdout)["status"] == "optimal" and "\r" not in run.stderr
    assert run.stderr.splitlines()[-1] == "diet.lp: Optimal: objective 7.35"


def test_a_cycle_is_told_once(fsimplex):
    Path("beale.lp").write_text(BEALE)
    line = "solve beale.lp --method primal --rule dantzig"
    assert fsimplex(f"{line} --trace").stdout.count("iteration 6 leads back to the basis before iteration 1") == 1
    assert fsimplex(f"{line} --steps").stdout.count("cycled or stalled") == 1
    assert "perturbed" in fsimplex(f"{line} --trace --json").answers[0]["trace_note"]


def test_after_a_limit_the_point_is_judged(fsimplex):
    assert "That point is not feasible: row" in fsimplex("solve diet.lp --iteration-limit 1").stdout
    assert fsimplex("solve diet.lp --iteration-limit 1 --json").answers[0]["residuals"]["primal"] > 1


def test_the_verdict_is_in_view_on_a_small_terminal(fsimplex, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("LINES", "24")
    assert any("Optimal: objective 7.35" in line for line in fsimplex("solve diet.lp").stdout.splitlines()[-22:])


def test_inspect_finds_trouble_without_solving(fsimplex):
    Path("m.lp").write_text("min\n x - z\nst\n a: x + 1e-12 y >= 1\n b: 2 x + 2e-12 y <= 9\nend\n")
    (found,) = fsimplex("inspect m.lp --json").answers
    assert {"unblocked_column", "tiny_entry", "parallel_rows"} <= {finding["kind"] for finding in found["findings"]}
    assert found["spans"]["matrix"]["smallest"] == {"value": 1e-12, "row": "a", "column": "y"}
    assert "Nothing looks troublesome." in fsimplex("inspect production.lp").stdout


def test_the_written_dual_has_the_same_optimum(fsimplex):
    assert fsimplex("convert --dual production.lp dual.lp").exit_code == 0
    primal, dual = fsimplex("solve production.lp dual.lp --json").answers
    assert dual["objective"] == pytest.approx(primal["objective"])
    assert {name: dual["variables"][name] for name in primal["duals"]} == pytest.approx(primal["duals"])


@pytest.mark.parametrize(("flags", "corner"), [("", "(1.3333, 2.3333)"), ("--exact", "(4/3, 7/3)")])
def test_the_corners_have_their_coordinates_but_the_pictures_edge_makes_none(fsimplex, flags, corner):
    pytest.importorskip("matplotlib")
    fsimplex(f"solve - --plot m.svg {flags}", input="min x + y\nx + 2y >= 6\n2x + y >= 5\n")
    labels = re.findall(r">(\([^<]*\))<", Path("m.svg").read_text("utf-8"))
    assert sorted(labels) == ["(0, 5)", corner, "(6, 0)"]


def test_the_course_shows_its_start_and_tells_crossover_apart(fsimplex):
    pytest.importorskip("matplotlib")
    fsimplex("solve production.lp --plot m.svg")
    assert ">start<" in Path("m.svg").read_text("utf-8")
    fsimplex("generate transport t.mps")
    fsimplex("solve t.mps --barrier --plot m.svg")
    assert ">crossover<" in Path("m.svg").read_text("utf-8")
