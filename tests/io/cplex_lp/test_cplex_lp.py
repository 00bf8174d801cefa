import random

import pytest
from model_files import INF, bounds_of, only_warning, parse, refusal, rows_of

import formalsimplex as fs


def with_rows(rows):
    return parse(f"min|x + y|st|{rows}|end")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("3x + 2 * y <= 4", (-INF, {"x": 3, "y": 2}, 4)),
        ("+ -1 x - - y < 4", (-INF, {"x": -1, "y": 1}, 4)),
        ("2e3x + .5y + 3e =< -4", (-INF, {"x": 2000, "y": 0.5, "e": 3}, -4)),
        ("x + 2 x - y + y => 4", (4, {"x": 3}, INF)),
        ("x > 4", (4, {"x": 1}, INF)),
        ("x == 4", (4, {"x": 1}, 4)),
        ("x + 1 >= 2 y + 5 - x", (4, {"x": 2, "y": -2}, INF)),
        ("x <= y", (-INF, {"x": 1, "y": -1}, 0)),
        ("5 >= x + y", (-INF, {"x": 1, "y": 1}, 5)),
        ("5 = x - 1", (6, {"x": 1}, 6)),
        ("2 <= x + y + 1 <= 5", (1, {"x": 1, "y": 1}, 4)),
        ("5 >= x >= 2", (2, {"x": 1}, 5)),
        ("-inf <= x <= 1e20", (-INF, {"x": 1}, INF)),
        ("c: >= -1", (-1, {}, INF)),
        ("c: 0 >= -1", (-1, {}, INF)),
        ("c: 0 x = 0", (0, {}, 0)),
        ("c: x >= 2|+ y", (2, {"x": 1, "y": -1}, INF)),
        ("x[1,2] + x(1,2) + z[-1] + 变量 + a.b_c >= 1", None),
        ("2\u00d7x\u00a0\u2212 y \u2265 \u22121", (-1, {"x": 2, "y": -1}, INF)),
    ],
)
def test_rows(row, expected):
    model = with_rows(row)
    expected = expected or (1, dict.fromkeys(row.removesuffix(" >= 1").split(" + "), 1), INF)
    assert (rows_of(model), model.origin.warnings) == ([expected], ())


@pytest.mark.parametrize("sense", ["max", "MAXIMIZE", "Maximise", "maximum", "max:"])
@pytest.mark.parametrize("rows", ["st", "S.T.", "st.", "Subject  To", "such that", "subject|to", "Subject To:"])
def test_keywords(sense, rows):
    model = parse(f"{sense}|x|{rows}|x <= 1|BOUND|x >= -1|END")
    assert (model.sense, rows_of(model), model.lower[0]) == ("maximize", [(-INF, {"x": 1}, 1)], -1)


def test_line_breaks_do_not_matter_where_rows_have_labels():
    words = "max o: 3 x - 2 y + 7 subject to a: x + 1 <= 2 y - 3 b: 2 <= x - y <= 5 c: - x >= - 9 "
    words += "bounds - 1 <= x <= 4 y free generals x end"
    model, chance = parse(words), random.Random(0)
    assert rows_of(model) == [(-INF, {"x": 1, "y": -2}, -4), (2, {"x": 1, "y": -1}, 5), (-9, {"x": -1}, INF)]
    for _ in range(200):
        assert parse("".join(word + chance.choice(" |") for word in words.split())) == model


@pytest.mark.parametrize(
    ("rows", "expected", "doubtful"),
    [
        ("x >= 2|-x + y <= 3", [(2, {"x": 1}, INF), (-INF, {"x": -1, "y": 1}, 3)], False),
        ("x >= 2|y <= 3", [(2, {"x": 1}, INF), (-INF, {"y": 1}, 3)], False),
        ("x >= 2|- 3|y <= -3", [(2, {"x": 1}, INF), (-INF, {"y": -3}, -3)], False),
        ("x >= y|2 x <= 3", [(0, {"x": 1, "y": -1}, INF), (-INF, {"x": 2}, 3)], False),
        ("1 <= x|2 <= y", [(1, {"x": 1}, INF), (2, {"y": 1}, INF)], False),
        ("1 <= x <= 2|-y >= -3", [(1, {"x": 1}, 2), (-3, {"y": -1}, INF)], False),
        ("x >= 2 y <= 3", [(2, {"x": 1}, INF), (-INF, {"y": 1}, 3)], True),
        ("x >= 2 y|-x <= 3", [(0, {"x": 1, "y": -2}, INF), (-INF, {"x": -1}, 3)], True),
        ("2 <= x|-y <= 4", [(2, {"x": 1, "y": -1}, 4)], True),
    ],
)
def test_where_a_row_without_a_label_ends(rows, expected, doubtful):
    model = with_rows(rows)
    assert (rows_of(model), bool(model.origin.warnings)) == (expected, doubtful)


def test_keywords_may_be_variables():
    model = parse("min|o: bin + 2 end + max|st|bin + end >= 1|c: 2 max|>= bin|bounds|bin <= 4|end free|end")
    assert rows_of(model) == [(1, {"bin": 1, "end": 1}, INF), (0, {"max": 2, "bin": -1}, INF)]
    assert bounds_of(model) == {"bin": (0, 4), "end": (-INF, INF), "max": (0, INF)}


def test_a_variable_called_free_may_follow_a_keyword():
    assert bounds_of(parse("min|free|st|free >= 1|bounds|free free|end")) == {"free": (-INF, INF)}


def test_labels():
    model = with_rows("r2: x >= 1|y >= 1|1: x <= 9|max-hours : y <= 9|x + y <= 9")
    assert model.row_names == ("r2", "r2_2", "1", "max-hours", "r5")


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("x <= 4", (0, 4)),
        ("x >= -4|x <= -1", (-4, -1)),
        ("-4 <= x", (-4, INF)),
        ("4 >= x >= 1", (1, 4)),
        ("x = 2", (2, 2)),
        ("x FREE", (-INF, INF)),
        ("-Infinity <= x <= +INF", (-INF, INF)),
        ("x >= -1e30", (-INF, INF)),
        ("x >= -\u221e", (-INF, INF)),
        ("binaries|x", (0, 1)),
        ("x = 1|bin|x", (1, 1)),
        ("x free|bin|x x", (0, 1)),
        ("bin|gen|semi|sos", (0, INF)),
    ],
)
def test_bounds(lines, bounds):
    model = with_rows(f"bounds|{lines}")
    assert (bounds_of(model)["x"], model.origin.warnings) == (bounds, ())


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("min|x|st|x >= 1", 4, "End is missing"),
        ("min|x|st|end|x >= 1", 5, "after End"),
        ("min|x|st|bounds|x <= -1|end", 5, "negative upper bound"),
        ("min|x|st|bounds|x <= 1|x <= 2|end", 6, "second upper bound"),
        ("min|x|st|bounds|z <= 1|end", 5, "misspelt"),
        ("min|x|st|x <= 8 hours|end", 4, "'hours' stands only on the right-hand side"),
        ("min|x|st|x,y >= 0|end", 4, "'x,y' is read as one"),
        ("min|x/2|st|end", 2, "'x/2' is read as one"),
        ("min|x|st|Bounds:|x >= 1|end", 4, "label"),
        ("min|x + bin|st|generals|bin|x|end", 5, "'bin' is a variable too"),
        ("min|x|\\* constant term = 5 *\\|st|end", 3, "GLPK"),
    ],
)
def test_warnings(text, line, words):
    warning = only_warning(parse(text, format="cplex-lp"))
    assert warning.startswith(f"<stream>:{line}: ") and words in warning


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("x * y <= 1", "products"),
        ("x ^ 2 <= 1", "products"),
        ("x + [ x^2 ] / 2 <= 1", "quadratic"),
        ("x * 2 <= 1", "before its variable"),
        ("x y <= 1", "not 'y'"),
        ("2,5 x <= 1", "comma"),
        ("x <= 1,5", "comma"),
        ("x <= 8 000", "'000'"),
        ("x + y, y >= 0", "commas"),
        ("x / 2 <= 1", "divided"),
        ("3(x + y) <= 1", "parentheses"),
        ("x[a-b + y <= 1", "not closed"),
        ("x <= nan", "NaN"),
        ("inf x <= 1", "infinite"),
        ("1e308 x + 1e308 x <= 1", "more than a float"),
        ("x >= inf", "no value can meet"),
        ("x >= inf - inf", "infinity minus infinity"),
        ("x + inf >= 1", "among the variables"),
        ("x <= 1;", "semicolon"),
        ("x + y", "expected +, -, <="),
        ("x + <= 1", "a number or a variable"),
        ("x <=", "right-hand side"),
        ("2 <= x >= 1", "too many"),
        ("x <= 2y <= 5", "too many"),
        ("1 <= x <= y", "number at each end"),
        ("x >= 2|Bouds|x <= 3", "'Bouds'"),
        ("b = 1 -> x <= 3", "indicator"),
        ("sos s1: S1:: x:1 y:2", "SOS"),
        ("semi-continuous x", "semi-continuous"),
        ("General Constraints g: x = MAX ( y )", "general constraints"),
        ("bounds 2 x <= 4", "no coefficient"),
        ("bounds x + y <= 4", "only one variable"),
        ("maximize|y", "second objective"),
    ],
)
def test_refusals(rows, words):
    error = refusal(f"min|x + y|st|{rows}|end", format="cplex-lp")
    assert error.line == 4 and words in error.message


def test_rows_need_their_header():
    assert "Subject To" in refusal("max 3 x|c: x <= 1|end", format="cplex-lp").message


@pytest.mark.parametrize(("objective", "cost", "offset"), [("", 0, 0), ("o:", 0, 0), ("5", 0, 5), ("2 - x + 1", -1, 3)])
def test_objectives(objective, cost, offset):
    model = parse(f"\\Problem name: my plan|min|{objective}|st|x >= 1|end")
    assert (model.name, model.cost[0], model.offset) == ("my plan", cost, offset)


@pytest.mark.parametrize("opening", ["max z = ", "Maximize z=", "max: z = "])
def test_a_textbook_objective_is_named_by_an_equation(opening):
    assert parse(f"{opening}3x + 5y|s.t.|x <= 4|end") == parse("max|z: 3x + 5y|st|x <= 4|end")


@pytest.mark.parametrize(
    ("text", "words"),
    [("max z = 3x|st|x + z <= 4|end", "is a variable too"), ("max|z = 3|end", "has no variable")],
)
def test_an_equation_that_may_be_a_row_is_no_objective(text, words):
    assert words in str(refusal(text))


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("cplex-lp", "max z = 3x + 2y|subject to|x + y <= 4|end"),
        ("cplex-lp", "max 3x + 2y|s.t.:|x + y <= 4|end"),
        ("cplex-lp", "max 3x + 2y|st|x + y <= 4|x, y >= 0|end"),
        ("lp-solve", "max: 3x + 2y;|c: x + y <= 4;|x, y >= 0;"),
    ],
)
def test_a_named_format_takes_the_commonest_forms_of_a_page(format, text):
    assert fs.solve(parse(text.replace("|", "\n"), format=format)).objective == 12
