"""`fsimplex pivot`, from a pipe."""

from pathlib import Path

import pytest

HOMEWORK = "max z = 3x1 + 5x2\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nx1, x2 >= 0\n"


@pytest.fixture
def pivot(fsimplex):
    """Gives what is printed after the last line that was read, on one line."""

    def run(*lines, model=HOMEWORK, flags="", file="model.txt"):
        Path(file).write_text(model, "utf-8")
        outcome = fsimplex(f"pivot {file} {flags}", input="".join(f"{line}\n" for line in lines))
        assert outcome.exit_code == 0 and "error" not in outcome.stderr
        return " ".join(outcome.stdout.removesuffix("pivot> \n").rpartition("pivot> ")[2].split())

    return run


@pytest.mark.parametrize("lines", [("x2", "x1"), ("y2 y4", "r3, x1"), ("x1", "x2", "r1"), ("x2", "formal", "y4 y3")])
def test_names_labels_and_pairs_lead_to_the_optimum(pivot, lines):
    assert pivot(*lines, "undo").endswith("Optimal: objective 36 Values: x1 = 2, x2 = 6.")


def test_a_pivot_shows_its_ratios_and_the_next_tableau(pivot):
    said = pivot("x2")
    assert "Ratios: 6 for y4 (r2), 9 for y5 (r3). y2 (x2) enters and y4 (r2) leaves. The pivot is 2." in said
    assert "1 0 | 4 y3 r1 0 1/2 | 6 y2 x2 3 -1 | 6 y5 r3" in said and said.endswith("3 -5/2 | -30")


def test_the_full_layout_has_the_unit_columns(pivot):
    assert "y1 y2 y3 y4 y5 1 0 1 0 0 | 4 y3 r1 0 1 0 1/2 0 | 6 y2 x2" in pivot("x2", flags="--layout full")


def test_a_pivot_that_breaks_feasibility_is_taken_and_can_be_undone(pivot):
    assert "breaks feasibility: y4 (r2) is -6" in pivot("x2 r3")
    assert pivot("x2", "x1 r1", "undo") == pivot("x2", "formal", "formal").replace("formal", "undo", 1)
    assert "makes the corner worse" in pivot("x2", "r2")
    assert "nothing to undo" in pivot("undo")


def test_the_formal_tableau_is_pivoted_and_turned_back(pivot):
    model = Path("worked-example.lp").read_text()
    assert "Let y2 (r2) enter" in pivot("formal", "hint", model=model, file="m.lp")
    said = pivot("formal", "y2", "y1", model=model, file="m.lp")
    assert "(the formal of the formal)" in said and "-6/5 -7/5 -1/5 | 14 Optimal: objective 14" in said
    assert pivot("r2", "r1", model=model, file="m.lp").endswith("Values: x1 = 2, x2 = 1, x3 = 0.")
    assert "breaks dual feasibility" in pivot("r2 x2", model=model, file="m.lp")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x2 r1", "row of y3 (r1) and the column of y2 (x2) is zero"),
        ("x1 x2", "both nonbasic"),
        ("r1 r2", "both basic"),
        ("x1 x1", "with itself"),
        ("r1", "basic already"),
        ("x9", "there is no variable 'x9'"),
        ("y6", "there is no variable 'y6'"),
        ("x1 r1 r2", "one variable, or two"),
        (",", "one variable, or two"),
        ("[bold]\x1b[2J", "'[bold]\\x1b[2J'"),
        ("x " * 1000, "too long"),
    ],
)
def test_a_line_is_refused_with_its_reason_and_changes_nothing(pivot, line, reason):
    assert "Refused: " in pivot(line) and reason in pivot(line)
    assert pivot(line, "x2") == pivot("x2")


@pytest.mark.parametrize(
    ("model", "lines", "ending"),
    [
        ("max x + y\nx <= 1", ["y"], "Unbounded: y improves the objective, and no row stops it"),
        ("max x + y\nx - y <= 1", ["x"], "Unbounded: y improves the objective, and no row stops it"),
        ("min x\nx + y >= 2\nx + y <= 1", ["y"], "Infeasible: no variable can bring r1 toward its bounds"),
        ("min x\nx + y <= 1", [], "Optimal: objective 0 Values: x = 0, y = 0."),
        ("max x₁ + x₂\nx₁ + 2x₂ <= 1/3", ["x1"], "Optimal: objective 1/3 Values: x₁ = 1/3, x₂ = 0."),
    ],
)
def test_it_ends_at_a_verdict(pivot, model, lines, ending):
    assert pivot(*lines, "hint", model=model).endswith(ending)


def test_bounds_that_cross_are_the_verdict(pivot):
    model = "Maximize\n x\nSubject To\n x <= 9\nBounds\n 3 <= x <= 2\nEnd\n"
    assert pivot(model=model, file="m.lp").endswith("Infeasible: the lower bound of x is above its upper bound")


def test_a_name_counts_before_a_label_and_may_hold_blanks(pivot):
    assert "y1 (y2) enters" in pivot("y2", model="max y2 + y1\ny2 <= 1\ny1 <= 1")
    table = "name,oak table,a,,\nmax,3,1,,\nsaw time,1,0,<=,4\na,0,1,<=,2\n"
    assert "y1 (oak table) enters and y3 (saw time) leaves" in pivot("oak table saw time", model=table, file="m.csv")
    assert "type y2 or y4" in pivot("a", model=table, file="m.csv")


def test_quit_ends_it(pivot):
    assert pivot("QUIT", "x2") == "QUIT"


def test_input_that_is_no_text_is_refused(fsimplex):
    outcome = fsimplex("pivot workshop.lp", input=b"\xff\xfe\x00\n")
    assert outcome.exit_code == 0 and "Refused" in outcome.stdout


@pytest.mark.parametrize(("model", "code"), [("missing.lp", 1), ("-", 2)])
def test_a_model_that_cannot_be_read(fsimplex, model, code):
    assert fsimplex(f"pivot {model}").exit_code == code
