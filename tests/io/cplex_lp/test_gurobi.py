"""Gurobi's LP files, in the forms that Gurobi 14 writes and reads back, and the constant that it shares with ours."""

import pytest
from model_files import INF, bounds_of, only_warning, parse, refusal, rows_of

import formalsimplex as fs
from formalsimplex.io.cplex_lp.writer import lp_lines

HEADER = "\\ LP format - for model browsing. Use MPS format to capture full model detail.|"
NAMES = ["1_day", "1e5z", "1e-999z", "p*q", "a+b", "a->b", "k=1", "z[i<=3]", "(z)", ".a", "1/3", "z-", "z(", "free"]


@pytest.mark.parametrize("name", [*NAMES, "3", "2e3", "inf"])
@pytest.mark.parametrize(
    ("bound", "bounds"),
    [("{} <= 3", (0, 3)), ("3 <= {} <= 4", (3, 4)), ("{} = -2", (-2, -2)), ("{} free", (-INF, INF))],
)
def test_any_word_is_a_name(name, bound, bounds):
    rows = f" {name}: {name} - x <= 3| d: x + 3 {name}|   >= 1"
    model = parse(f"{HEADER}Maximize|  x - {name}|Subject To|{rows}|Bounds| {bound.format(name)}|Generals| {name}|End")
    assert rows_of(model) == [(-INF, {name: 1, "x": -1}, 3), (1, {"x": 1, name: 3}, INF)]
    assert bounds_of(model) == {"x": (0, INF), name: bounds} and model.row_names == (name, "d")
    assert model.cost.tolist() == [1, -1] and model.integer.tolist() == [False, True]


@pytest.mark.parametrize("typed", ["5", "3x", "3*x", "y*x"])
def test_what_a_person_may_have_typed_into_it_is_told(typed):
    model = parse(f"{HEADER}Maximize|  x + y + {typed}|Subject To| c: x + y + {typed}<=4|End")
    assert model.column_names == ("x", "y", typed) and model.row_upper == 4
    assert any(f"'{typed}' is read as one variable's name, as Gurobi" in each for each in model.origin.warnings)


@pytest.mark.parametrize("header", [HEADER, ""])
def test_levels_of_laziness_and_stars_in_labels(header):
    rows = " a*b: x <= 1|Lazy Constraints| c: x <= 2|Lazy Constraints 2| d: 2 x <= 3|Lazy Constraints 3| e: x <= 4"
    model = parse(f"{header}Maximize|  x|Subject To|{rows}|End")
    assert model.row_names == ("a*b", "c", "d", "e") and model.row_upper.tolist() == [1, 2, 3, 4]
    assert not model.origin.warnings


def test_a_repeated_label_gets_a_number():
    model = parse("min|x|st|c: x >= 1|x >= 2|c: x >= 3|c_2: x >= 4|c: x >= 5|end")
    assert model.row_names == ("c", "r2", "c_3", "c_2", "c_4") and model.row_lower.tolist() == [1, 2, 3, 4, 5]
    assert ":6: 'c' labels an earlier row" in only_warning(model) and "1 more" in only_warning(model)


def test_semi_continuous_variables_are_no_integers():
    text = f"{HEADER}Minimize|  x + y|Subject To| c: x + y >= 1|Generals| x|Semi-continuous| y|End"
    assert "semi-continuous" in refusal(text).message


@pytest.mark.parametrize(
    ("header", "row", "bound", "is_constant"),
    [
        (HEADER, "x", "= 1", True),
        ("", "x", "= 1", False),
        (HEADER, "x", "= 2", False),
        (HEADER, "Constant", "= 1", False),
    ],
)
def test_the_column_constant(header, row, bound, is_constant):
    model = parse(f"{header}Minimize|  5 Constant + x|Subject To| c: {row} >= 1|Bounds| Constant {bound}| x <= 7|End")
    assert (model.offset, model.columns) == ((5, 1) if is_constant else (0, 2)) and bounds_of(model)["x"] == (0, 7)


@pytest.mark.parametrize("several", [False, True])
def test_our_constant_is_a_fixed_column_that_we_turn_back(several):
    names = ["Constant", "Constant0"]
    model = fs.Model([2, 3], [[1, 0]], 1, lower=[0, 1], upper=[5, 1], offset=-0.5, column_names=names)
    if several:
        model = model.replace(objectives=[fs.Objective([1, 2], "a", 2, constant=1), fs.Objective([0, 1], constant=7)])
    text = "\n".join(lp_lines(model)[0])
    assert parse(text) == model and not parse(text).origin.warnings
    as_others_read_it = parse(text[text.index("Minimize") :])
    assert as_others_read_it.offset == 0 and as_others_read_it.columns == 3 + several


LP = "Maximize multi-objectives|  a: Priority=2 AbsTol={} RelTol={}|   x|  b: Priority=1 RelTol=0.5|   y|Subject To"
LP += "| c: x + y <= 9|End"
MPS = "NAME|ROWS| N  a 2 1 {} {}| N  b 1 1 0 0.5| L  c|COLUMNS| x a -1 c 1| y b -1 c 1|RHS|    RHS1      c 9|ENDATA"


@pytest.mark.parametrize(("by_gurobi", "by_another"), [(HEADER + LP, LP), (MPS, MPS.replace("RHS1", "rhs "))])
def test_tolerances_that_gurobi_takes_otherwise_are_told(by_gurobi, by_another):
    for tolerances in ((3, 0), (0, 0.1)):
        assert "of 'a' are read as CPLEX" in only_warning(parse(by_gurobi.format(*tolerances)))
        assert not parse(by_another.format(*tolerances)).origin.warnings
    assert not parse(by_gurobi.format("1e-06", 0)).origin.warnings
