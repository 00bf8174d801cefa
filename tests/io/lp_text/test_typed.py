"""LP text as people type it, in both dialects: what is read, what earns a warning, and what is refused."""

from fractions import Fraction

import pytest
from model_files import INF, bounds_of, only_warning, parse, refusal, rows_of

import formalsimplex as fs
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.writing import write_quietly

both = pytest.mark.parametrize("dialect", ["cplex", "lp_solve"])


def typed(dialect, *rows):
    if dialect == "cplex":
        return f"min|x + y|st|{'|'.join(rows)}|end"
    return f"min: x + y;|{''.join(f'{row};|' for row in rows)}"


@both
@pytest.mark.parametrize(
    ("row", "coefficient"),
    [
        ("1/3 x + y >= 7/3", Fraction(1, 3)),
        ("(1/3)x + y >= 7 / 3", Fraction(1, 3)),
        ("0.1/0.3*x + y >= 7/3", Fraction(1, 3)),
        ("\u2153x + y >= 2\u2153", Fraction(1, 3)),
        ("1\u2044 7\u2062x + \u2063y >= 7/3", Fraction(1, 7)),
    ],
)
def test_fractions_are_numbers_and_exact(dialect, row, coefficient):
    model = parse(typed(dialect, row, "y <= 1"))
    assert rows_of(model)[0] == (7 / 3, {"x": float(coefficient), "y": 1}, INF) and not model.origin.warnings
    assert fs.solve(model, exact=True).exact.objective == 1 + Fraction(4, 3) / coefficient


@both
@pytest.mark.parametrize(
    ("line", "x", "y"),
    [
        ("x, y >= 0", (0, INF), (0, INF)),
        ("x>=0,y>=-2", (0, INF), (-2, INF)),
        ("signs: x >= 0, y <= 0", (0, INF), (-INF, 0)),
        ("where x >= -1 and y >= 0", (-1, INF), (0, INF)),
        ("with x, y >= 1", (1, INF), (1, INF)),
        ("x >= -1, and y <= 0", (-1, INF), (-INF, 0)),
        ("x , y <= 5", (0, 5), (0, 5)),
        ("x >= -1, y free", (-1, INF), (-INF, INF)),
    ],
)
def test_a_list_of_sign_conditions_gives_bounds(dialect, line, x, y):
    model = parse(typed(dialect, "x + y >= 1", line))
    assert (bounds_of(model), model.rows, model.origin.warnings) == ({"x": x, "y": y}, 1, ())


def test_a_list_in_a_comment_is_none():
    assert bounds_of(parse("min: x + y;|/* once:|x, y >= 3|*/ x + y >= 1;"))["x"] == (0, INF)


@both
def test_comment_lines_above_the_model_keep_the_line_numbers(dialect):
    assert refusal("# week 3|! by hand|" + typed(dialect, "x + y >= nan")).line == (6 if dialect == "cplex" else 4)


@pytest.mark.parametrize("heading", ["s.t.:", "ST:", "Subject to:", "Constraints", "constraints:"])
def test_headings_and_an_objective_on_its_own_line(heading):
    model = parse(f"Maximize|Z = 4x + 7y|{heading}|x + y <= 2|End")
    assert (model.objective_name, rows_of(model), model.origin.warnings) == ("Z", [(-INF, {"x": 1, "y": 1}, 2)], ())


@pytest.mark.parametrize("word", ["st", "end", "bounds", "bin", "max"])
@pytest.mark.parametrize("objective", ["x + 7 @", "7 @ + x", "o: @ + x", "x +| @"])
def test_a_keyword_within_the_objective_is_a_variable(word, objective):
    model = parse(f"Minimize| {objective.replace('@', word)}|Subject To| c: x + {word} >= 1|End")
    assert set(model.column_names) == {"x", word} and model.cost.all()


def test_a_hyphen_joins_only_in_a_file_by_gurobi():
    body = "Maximize| 4 a-1 - b-c|Subject To| r-1: a-1 + b-c <= 4|End"
    assert parse(f"\\ LP format - for model browsing. Use MPS format.|{body}").column_names == ("a-1", "b-c")
    assert parse(body).column_names == ("a", "b", "c")


@both
@pytest.mark.parametrize("name", ["X", "y.", "\u0445", "\uff58", "x/y", "xy", "x%"])
def test_a_near_twin_or_a_formula_is_named_with_its_variable(dialect, name):
    warning = only_warning(parse(typed(dialect, f"x + y + {name} >= 1")))
    assert repr(name) in warning and ("'x'" in warning or "'y'" in warning)


@pytest.mark.parametrize(
    ("name", "other"), [("x\u2081", "x1"), ("x_1", "x1"), ("$4x", "x"), ("%y", "y"), ("sqrt(y)", "y")]
)
def test_more_twins_that_cplex_allows(name, other):
    warning = only_warning(parse(typed("cplex", f"x + y + x1 + {name} >= 1")))
    assert repr(other) in warning


@pytest.mark.parametrize(
    "names", ["x_1_11 + x_11_1", "flow(x) + flow(y)", "x(1) + x(2)", "x' + x''", "x[1,2] + x[2,1]", "x-y + slack_a"]
)
def test_generated_names_raise_no_alarm(names):
    assert parse(typed("cplex", f"x + y + {names} >= 1")).origin.warnings == ()


@both
@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["c: x >= -2"], "'x' is at least 0 by default"),
        (["c: 2 y <= 0"], "'y' is at least 0 by default"),
        (["x + e1 >= 1", "y + e1 >= 1", "x + 4e1 >= 50"], "'e1' is read as the exponent"),
        (["1. x + y >= 1", "2. y + 3x >= 2"], "'2.' is read as a number"),
        (["x + y >= 6 kg", "x + 3y >= 12 kg"], "'kg' stands only on the right-hand side"),
        (["x + chairs >= 1", "y + chairs >= 1", "x + chiars <= 9"], "is it a slip for 'chairs'"),
        (["x + t-shirts >= 1", "y + t-shirts >= 1"], "'t-shirts' is read as a subtraction"),
    ],
)
def test_what_has_a_meaning_but_was_probably_not_meant(dialect, rows, words):
    assert words in only_warning(parse(typed(dialect, *rows)))


@both
@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("x + y >= 1/0", "no finite value"),
        ("x + y >= 1e300/1e-300", "more than a float"),
        ("x + \x1b[31my\x1b[0m >= 1", "colour codes"),
    ],
)
def test_a_refusal_names_the_real_cause(dialect, row, cause):
    assert cause in refusal(typed(dialect, row)).message


@pytest.mark.parametrize("comment", ["// saved", "# saved", "/* a|b */"])
def test_a_comment_above_json_is_named(comment):
    assert "JSON has no comments" in refusal(comment + '|{"objective": {}}').message


def test_lp_solve_ranges_a_row_by_its_default_name():
    assert rows_of(parse("max: x + y;|x + y <= 4;|R1: >= 2;")) == [(2, {"x": 1, "y": 1}, 4)]


def test_netlib_written_as_lp_raises_no_alarm(collections, tmp_path):
    for path in sorted((collections / "netlib").glob("*.mps*"), key=lambda path: path.stat().st_size)[:45]:
        write_quietly(read_quietly(path, reader="direct"), tmp_path / "model.lp")
        assert read_quietly(tmp_path / "model.lp", reader="direct").origin.warnings == (), path.name
