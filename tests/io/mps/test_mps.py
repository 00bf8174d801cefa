import gzip
from fractions import Fraction

import numpy as np
import pytest
from model_files import CASES, INF, bounds_of, expectations, only_warning, parse, refusal, rows_of

from formalsimplex.io.reading import read_quietly
from formalsimplex.model.decimals import exact_numbers

HEAD = "NAME|ROWS| N o| L c|COLUMNS| x o 1 c 1|"


def with_tail(tail, **options):
    return parse(f"{HEAD}{tail}|ENDATA", **options)


@pytest.mark.parametrize(
    ("lines", "bounds", "integer"),
    [
        (" UP B x 4", (0, 4), False),
        (" LO B x -4", (-4, INF), False),
        (" FX B x 4", (4, 4), False),
        (" FR B x", (-INF, INF), False),
        (" MI B x", (-INF, INF), False),
        (" UP B x 4| MI B x", (-INF, 4), False),
        (" LO B x 2| PL B x", (2, INF), False),
        (" BV B x", (0, 1), True),
        (" LI B x 2", (2, INF), True),
        (" UI B x 7", (0, 7), True),
        (" UP B x -2| LO B x 0", (0, -2), False),
        (" LO B x -1e20| UP B x 1e30", (-INF, INF), False),
        (" LO B x -Infinity| UP B x +inf", (-INF, INF), False),
        (" UP B x 9e19", (0, 9e19), False),
        (" up x 4", (0, 4), False),
        (" FR x", (-INF, INF), False),
        (" FR x 0", (-INF, INF), False),
        (" BV B x 1.0", (0, 1), True),
        (" UP B x 4 $ a remark", (0, 4), False),
    ],
)
def test_bounds(lines, bounds, integer):
    model = with_tail(f"BOUNDS|{lines}")
    assert (bounds_of(model)["x"], model.integer[0], model.origin.warnings) == (bounds, integer, ())


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [
        *[("G", width, (5, 7)) for width in (2, -2)],
        *[("L", width, (3, 5)) for width in (2, -2)],
        ("E", 2, (5, 7)),
        ("E", -2, (3, 5)),
        ("E", 0, (5, 5)),
        ("L", 0, (5, 5)),
        ("G", 1e30, (5, INF)),
    ],
)
@pytest.mark.parametrize("tail", ["RHS| B c 5|RANGES| R c {}", "RANGES| c {}|RHS| c 5"])
def test_ranges(kind, width, sides, tail):
    model = parse(f"NAME|ROWS| N o| {kind} c|COLUMNS| x c 1|{tail.format(width)}|ENDATA")
    assert (model.row_lower[0], model.row_upper[0]) == sides


def test_a_range_needs_no_right_hand_side():
    assert rows_of(with_tail("RANGES R| R c 2")) == [(-2, {"x": 1}, 0)]


def test_a_marked_column_is_binary_only_without_bounds():
    model = parse(
        "NAME|ROWS| N o|COLUMNS| w o 1| M 'MARKER' 'INTORG'| x o 1| y o 1| M 'MARKER' 'INTEND'| z o 1|"
        "BOUNDS| LO B y 2|ENDATA"
    )
    assert bounds_of(model) == {"w": (0, INF), "x": (0, 1), "y": (2, INF), "z": (0, INF)}
    assert model.integer.tolist() == [False, True, True, False]


@pytest.mark.parametrize("header", ["OBJSENSE MAX", "OBJSENSE|    MAXIMIZE", "objsense|max", "OBJSENS| MAX"])
def test_sense(header):
    assert parse(f"NAME|{header}|ROWS| N o|COLUMNS| x o 1|ENDATA").sense == "maximize"


@pytest.mark.parametrize("header", ["OBJNAME p", "OBJNAME|  p"])
def test_objname_picks_the_objective(header):
    model = parse(f"NAME|{header}|ROWS| N o| N p|COLUMNS| x o 1 p 2|RHS| B o 5 p 3|ENDATA")
    assert (model.objective_name, model.cost[0], model.offset, model.rows) == ("p", 2, -3, 0)
    assert "'o' is not the objective" in only_warning(model)


def test_a_column_may_come_back_later():
    model = parse("NAME|ROWS| N o| L c| L d|COLUMNS| x d 3| y c 1| x c 2|ENDATA")
    assert rows_of(model) == [(-INF, {"x": 2, "y": 1}, 0), (-INF, {"x": 3}, 0)]


def test_a_dollar_starts_a_comment_unless_a_row_has_that_name():
    model = parse("NAME|ROWS| N o| L $c $ note|COLUMNS| $x $c 2 $d 5| y $ empty|RHS| B $c 4 $ two words|ENDATA")
    assert (rows_of(model), model.column_names) == ([(-INF, {"$x": 2}, 4)], ("$x", "y"))


def test_numbers_may_be_names():
    model = parse("NAME|ROWS| N 0| L 1|COLUMNS| 1 0 5 1 6| 2 1 7|RHS| 1 8|BOUNDS| UP 1 2| FR B 2|ENDATA")
    assert rows_of(model) == [(-INF, {"1": 6, "2": 7}, 8)]
    assert bounds_of(model) == {"1": (0, 2), "2": (-INF, INF)}


FIXED = """\
NAME          TWO WORDS
ROWS
 N  COST
 L  my röw
COLUMNS
    my x      my röw               1                                    00000010
              COST                 2   $ a comment that runs over several fields
RHS
              my röw               4
BOUNDS
 UP BND 1     my x                 3
ENDATA
"""


@pytest.mark.parametrize("format", [None, "fixed-mps"])
def test_fixed_format(format):
    model = parse(FIXED, format=format)
    assert (model.name, model.row_names, model.cost[0]) == ("TWO WORDS", ("my röw",), 2)
    assert (rows_of(model), model.upper[0]) == ([(-INF, {"my x": 1}, 4)], 3)


def test_a_forced_format_is_not_second_guessed():
    assert refusal(FIXED, format="free-mps").line == 4
    assert "between the fields" in refusal(f"{HEAD}ENDATA", format="fixed-mps").message


def test_the_error_is_that_of_the_layout_which_got_further():
    error = refusal(FIXED.replace("my x                 3", "my x               abc"))
    assert error.line == 11 and "'abc'" in error.message


@pytest.mark.parametrize(
    ("tail", "words", "row", "bounds"),
    [
        ("RHS| A c 1| B c 2", "only the first, 'A'", (-INF, 1), (0, INF)),
        ("RANGES| A c 1| B c 2", "only the first, 'A'", (-1, 0), (0, INF)),
        ("BOUNDS| UP A x 5| LO B x 2| LO A x 1", "only the first, 'A'", (-INF, 0), (1, 5)),
        ("BOUNDS| UP A x -2", "negative upper bound", (-INF, 0), (-INF, -2)),
        ("BOUNDS| UP A x 2| UP A x 3", "second upper bound", (-INF, 0), (0, 3)),
        ("RANGES| A o 1", "range on the objective", (-INF, 0), (0, INF)),
        ("ENDATA|RHS| A c 1", "after ENDATA", (-INF, 0), (0, INF)),
    ],
)
def test_warnings(tail, words, row, bounds):
    model = with_tail(tail)
    assert words in only_warning(model)
    assert ((model.row_lower[0], model.row_upper[0]), bounds_of(model)["x"]) == (row, bounds)


def test_the_sense_comment_earns_a_warning_until_a_sense_is_given():
    file = CASES / "pulp3-sense-comment.mps"
    assert all(word in only_warning(read_quietly(file)) for word in ("PuLP 3", "PuLP 4", "--maximize"))
    assert read_quietly(file, sense="maximize").origin.warnings == ()


@pytest.mark.parametrize(
    ("tail", "line", "words"),
    [
        (" x c 2", 7, "second coefficient"),
        (" y c 1| x o 2", 8, "second coefficient"),
        (" y d 1", 7, "'d' is not declared"),
        (" y c", 7, "lacks its value"),
        (" y c 1e999", 7, "infinite"),
        (" y c -inf", 7, "infinite"),
        (" y c NaN", 7, "NaN"),
        (" y c 1,5", 7, "comma"),
        (" y c 1.2.3", 7, "not a number"),
        (" y c 1_000", 7, "not a number"),
        (" y c -", 7, "not a number"),
        (" y c 1e-999", 7, "too small"),
        (" y c " + "1" * 2000, 7, "at most"),
        (" y c 1 o 1 c 1", 7, "at most two pairs"),
        (" S1 SOS 'MARKER' 'SOSORG'", 7, "SOS"),
        (" M 'MARKER' 'OTHER'", 7, "'INTORG'"),
        (" RHS| B c 1", 7, "column 1"),
        ("RHS|RHS c 1", 8, "start it with a blank"),
        ("RHS| B c 1| B c 2", 9, "second right-hand side"),
        ("RHS| B c", 8, "lacks its value"),
        ("RHS| B c -1e30", 8, "no value can meet"),
        ("RHS|RHS", 8, "second RHS"),
        ("BOUNDS| UP B x", 8, "lacks its value"),
        ("BOUNDS| XX B x 1", 8, "no type of bound"),
        ("BOUNDS| LO B x 1e30", 8, "no value can meet"),
        ("BOUNDS| SC B x 1", 8, "semi-continuous"),
        ("BONDS", 7, "'BONDS' is no section"),
        ("OBJSENSE| UP", 8, "MAX or MIN"),
        ("OBJNAME c", 7, "no N row"),
        ("ENDATA|NAME|QUADOBJ", 9, "QUADOBJ"),
        *[(name, 7, name.split()[0]) for name in ("QMATRIX", "QCMATRIX c", "QSECTION o", "SOS", "INDICATORS")],
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(tail, line, words):
    error = refusal(f"{HEAD}{tail}|ENDATA")
    assert error.line == line and words in error.message


@pytest.mark.parametrize(("rows", "words"), [(" N o| L o", "twice"), (" X o", "no type of row"), (" N", "a name")])
def test_refused_rows(rows, words):
    assert words in refusal(f"NAME|ROWS|{rows}|COLUMNS|ENDATA").message


def test_a_file_cut_anywhere_is_refused():
    whole = (CASES / "shop.mps").read_bytes().rstrip()
    assert all(refusal(whole[:size]).message for size in range(len(whole)))


def test_numerals_are_rounded_as_python_rounds_them():
    chance = np.random.default_rng(0)
    values = chance.normal(size=3000) * 10.0 ** chance.integers(-30, 30, 3000)
    numerals = [f"{value:.{k % 19}{'ef'[k % 2]}}" for k, value in enumerate(values)]
    numerals += ["9007199254740993", "1e23", "8.41e21", "4.9e-324", "1.7976931348623157e308", "1D3", ".5", "+5."]
    model = parse("NAME|ROWS| N o|COLUMNS|" + "".join(f" x{j} o {n}|" for j, n in enumerate(numerals)) + "ENDATA")
    assert model.cost.tolist() == [float(numeral.replace("D", "e")) for numeral in numerals]


def test_netlib_is_read_as_highs_reads_it(collections, tmp_path):
    highspy = pytest.importorskip("highspy")
    for case in expectations(collections / "netlib"):
        plain = tmp_path / "model.mps"
        plain.write_bytes(gzip.decompress((collections / "netlib" / case["file"]).read_bytes()))
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(plain))
        theirs, ours = highs.getLp(), read_quietly(plain, reader="direct")
        assert ours.offset == theirs.offset_
        assert sorted(ours.matrix.value) == sorted(theirs.a_matrix_.value_)
        for field, name in {"cost": "col_cost_", "lower": "col_lower_", "upper": "col_upper_"}.items():
            assert np.array_equal(getattr(ours, field), getattr(theirs, name)), case["file"]
        # HiGHS adds a range in floats.
        assert np.allclose([ours.row_lower, ours.row_upper], [theirs.row_lower_, theirs.row_upper_], 1e-15, 1e-15)


def test_fractions_are_kept_exactly():
    numbers = exact_numbers(parse(f"{HEAD} y o -2/3 c 1/7|RHS| b c 1/3|RANGES| r c 1/6|BOUNDS| UP b y 5/2|ENDATA"))
    assert (numbers.cost[1], numbers.matrix[1], numbers.upper[1]) == (Fraction(-2, 3), Fraction(1, 7), Fraction(5, 2))
    assert (numbers.row_lower, numbers.row_upper) == ([Fraction(1, 6)], [Fraction(1, 3)])


@pytest.mark.parametrize(
    ("entries", "words"), [("c 1/0", "no finite value"), ("c 1/2/3", "not a number"), ("c 1/2 c 1/3", "second")]
)
def test_a_bad_fraction_has_its_line(entries, words):
    error = refusal(f"{HEAD} y {entries}|ENDATA")
    assert error.line == 7 and words in error.message


def test_each_level_of_laziness_has_its_section():
    model = parse("NAME|ROWS| N o|LAZYCONS| L c|LAZYCONS 3| G d|COLUMNS| x c 1 d 1|ENDATA")
    assert model.row_names == ("c", "d")
