"""Algebra as a page has it: what is read, what earns a warning, what is refused, and when this reader is chosen."""

from fractions import Fraction

import pytest
from model_files import INF, bounds_of, newly_typed, only_warning, parse, random_model, refusal, rows_of

import formalsimplex as fs
from formalsimplex.io.cplex_lp.writer import lp_lines
from formalsimplex.io.textbook.algebra import MAX_DEPTH

SHOP = [(-INF, {"x": 6, "y": 4}, 24), (-INF, {"x": 1, "y": 2}, 6)]
TOLD_INSTEAD = {"wrapped": "mixed number", "two-words": "no blanks", "decimal-commas": "comma", "mixed-case": "differ"}


@pytest.mark.parametrize(("name", "meant", "text"), newly_typed(), ids=[name for name, *_ in newly_typed()])
def test_no_new_model_is_misread_without_a_word(name, meant, text):
    cause = TOLD_INSTEAD.get(name) or (meant.removeprefix("refused ") if meant.startswith("refused") else None)
    try:
        model = parse(text.encode(), keep_integers=False)
    except fs.ReadError as error:
        assert cause and cause in error.message
        return
    result = fs.solve(model)
    if cause:
        assert cause in model.origin.warnings[0]
    else:
        assert result.status == meant or result.objective == pytest.approx(float(meant))


@pytest.mark.parametrize(
    "text",
    [
        "Maximize:|5x + 4y|Subject to:|C1) 6x + 4y <= 24|C2) x + 2y <= 6|With: x, y >= 0",
        "We maximize profit.|Let x = tables|Max. Z = 5x + 4y|Sub to|6x + 4y <= 24,|x + 2y <= 6,|and x, y >= 0.",
        "Maximize the profit function|P = 5x + 4y|under the constraints|I. 6x + 4y <= 24|II. x + 2y <= 6",
        "Constraints:|6x + 4y <= 24|x + 2y <= 6|Objective: Maximize 5x + 4y",
        "MAX 5x+4y SUBJECT TO 6x+4y<=24,x+2y<=6,x,y>=0",
        "max z = 5x + 4y st a: 6x + 4y <= 24 b: x + 2y <= 6 end",
        "max z = 5x + 4y|6x + 4y <= 24  1x + 2y <= 6|x>=0 y>=0",
        "Maximize| 5x| + 4y| 6x +| 4y <= 24| x| + 2y| <= 6",
        "Minimum wage|Max profit: 5x + 4y|- Max wood: 6x + 4y <= 24|- Min rest: 6 >= x + 2y",
        "max 5x + 4y (profit)|6x + 4y <= 24 (wood, in kg)|x + 2y <= 6 ---- (2)|x, y >= 0 (non-negativity)",
        "max 5x + 4y|2(3x + 2y) <= 4 * 6 ! wood|x <= 6 - 2y|where x = number of tables",
        "Week 3|max 5x + 4y;|6x + 4y <= 24;|x + 2y <= 6;",
    ],
)
def test_layouts(text):
    model = parse(text)
    assert (model.sense, model.cost.tolist(), rows_of(model)) == ("maximize", [5, 4], SHOP)
    assert (model.origin.typed_as, model.origin.warnings) == ("textbook", ())


@pytest.mark.parametrize(
    ("line", "x1", "x2", "x3"),
    [
        ("x1 <= 0", (-INF, 0), (0, INF), (0, INF)),
        ("-3 <= x1 <= 5; x2 >= -1", (-3, 5), (-1, INF), (0, INF)),
        ("x1, ..., x3 >= 1", (1, INF), (1, INF), (1, INF)),
        ("x1 and x_2 are unrestricted in sign", (-INF, INF), (-INF, INF), (0, INF)),
        ("free x1, x3", (-INF, INF), (0, INF), (-INF, INF)),
        ("xj >= 0 for all j|x3 urs", (0, INF), (0, INF), (-INF, INF)),
        ("x \u2208 \u211d\u00b3", (-INF, INF), (-INF, INF), (-INF, INF)),
        ("x1 >= 0|all other variables free", (0, INF), (-INF, INF), (-INF, INF)),
        ("Bounds|x1 <= 4|x2, x3 = 1|End", (0, 4), (1, 1), (1, 1)),
        ("END|FREE X1|SLB x2 -2|SUB x3 7", (-INF, INF), (-2, INF), (0, 7)),
        ("END|INT 2", (0, 1), (0, 1), (0, INF)),
    ],
)
def test_a_line_on_single_variables_is_their_bound(line, x1, x2, x3):
    model = parse(f"min z = x1 + x2 + x3|x1 + x2 + x3 >= 1|{line}")
    assert (bounds_of(model), model.rows, model.origin.warnings) == ({"x1": x1, "x2": x2, "x3": x3}, 1, ())


def test_a_plain_limit_stays_a_row_and_a_missing_sign_is_recorded():
    model = parse("max x + y|x <= 4|y >= 0")
    assert (rows_of(model), model.origin.unsigned) == ([(-INF, {"x": 1}, 4)], ("x",))


@pytest.mark.parametrize(
    ("line", "integer"),
    [("x >= 0 and integer", [True, False]), ("x, y >= 0 (integer)", [True, True]), ("General|y|End", [False, True])],
)
def test_integers(line, integer):
    assert parse(f"max z = x + y|x + y <= 4|{line}").integer.tolist() == integer


@pytest.mark.parametrize("text", ["min z|s.t. z = x - y|y <= 6", "z = x - y|min z|y <= 6"])
def test_an_objective_that_a_row_defines_may_be_negative(text):
    assert fs.solve(parse(text)).objective == -6


def test_numbers_are_exact():
    assert fs.solve(parse("max x/3|0.1(x + 2x) <= 10% * 1,000"), exact=True).exact.objective == Fraction(1000, 9)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("x + y <= 4 hours", "'hours' is dropped as a unit"),
        ("x + y <= 4|y must be twice that", "has no relation"),
        ("1.6x + y <= 4|2.1x + y <= 4", "only counts the rows"),
        ("Wood - 6x + y <= 4", "'Wood' stands in one row"),
        ("x + y <= 4|x, z >= 0", "'z' is in neither"),
        ("x + 3E+2y <= 4", "exponent"),
        ("x + y <= 1.200|End", "write 1.2 or 1200"),
    ],
)
def test_warnings(rows, words):
    assert words in only_warning(parse(f"max P = x + y|{rows}"))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("x(x + y) <= 4", "products"),
        ("2xy <= 4", "products"),
        ("x\u00b2 <= 4", "powers"),
        ("1/x <= 4", "divided by a variable"),
        ("x + y <= 1.200", "write 1.2 or 1200"),
        ("x + y <= 1,125", "write 1.1250 or 1125"),
        ("x + y <= 1e999999999", "too large"),
        ("- x + y <= 4", "bullet"),
        ("0 <= x, y <= 5", "both bounds"),
        ("x + y <= 2 (x)", "a factor or a remark"),
        ("x + ... + y <= 4", "write out each"),
        ("xi + yi <= 4 for all i", "write out each"),
        ("x is not integer", "'not'"),
        ("min x - y", "second objective"),
        ("x + y", "cut short"),
        ("x <= " + "*".join(["1e300"] * 20), "too many digits"),
        ("(" * 9999 + "x" + ")" * 9999 + " <= 1", f"at most {MAX_DEPTH} deep"),
    ],
    ids=lambda words: words[:20],
)
def test_refusals(row, cause):
    error = refusal(f"max P = x + y|{row}")
    assert error.line == 2 and cause in error.message


def test_a_whole_lp_file_keeps_its_meaning():
    assert bounds_of(parse("min|x|st|x <= 0|end")) == {"x": (0, INF)}
    assert bounds_of(parse("min|x|st|x <= 0")) == {"x": (-INF, 0)}
    assert "semi-continuous" in refusal("max: x;|x <= 4;|sec x;").message


@pytest.mark.parametrize("name", ["", "sample"])
def test_a_written_file_that_is_cut_short_is_told(name):
    text = "\n".join(lp_lines(random_model(1, digits=1, rows=3, columns=3).replace(name=name))[0])
    for end in range(1, len(text)):
        try:
            warnings = parse(text[:end]).origin.warnings
        except fs.ReadError:
            continue
        assert any("cut short" in warning for warning in warnings), text[:end]


@pytest.mark.parametrize(
    ("lines", "lower", "upper"),
    [
        ("x, y cannot be negative", 0, INF),
        ("x and y must not be negative", 0, INF),
        ("y may be negative", -INF, INF),
        ("y can be positive or negative", -INF, INF),
        ("y is never positive", -INF, 0),
        ("y free|-x + y <= 3", -INF, INF),
        ("x unrestricted|-5 <= y <= 5", -5, 5),
    ],
)
def test_a_sign_in_words(lines, lower, upper):
    model = parse(f"max 3x + 2y|x + y <= 4|{lines}".replace("|", "\n"))
    assert (model.columns, model.lower[1], model.upper[1], model.origin.warnings) == (2, lower, upper, ())


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("y is seldom negative", "'seldom' is no variable"),
        ("y could be negative", "'could' is no variable"),
        ("x + y <= 10(1)|2x + y <= 12(2)", "a factor or an equation's number"),
    ],
)
def test_words_and_brackets_that_may_turn_the_meaning_are_refused(lines, cause):
    assert cause in refusal(f"max 3x + 2y|x + y <= 4|{lines}".replace("|", "\n")).message


@pytest.mark.parametrize(
    ("line", "words"), [("y <= 0.5 (80)", "equation's number"), ("Answer: x = 4, y = 0", "answer")]
)
def test_what_may_be_no_part_of_the_model_earns_a_warning(line, words):
    assert words in only_warning(parse(f"max 3x + 2y\nx + y <= 4\n{line}"))
