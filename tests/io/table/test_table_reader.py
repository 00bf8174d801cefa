"""A table of coefficients, as spreadsheets save it and as we write it."""

import pytest
from model_files import INF, bounds_of, only_warning, parse, random_model, refusal, rows_of

import formalsimplex as fs
from formalsimplex.io.writing import write_quietly


@pytest.mark.parametrize(
    "text",
    [
        ",x,y,,|max,5,4,,|a,0.5,,<=,1200|b,1,-2,>=,6",
        '"","x","y"|"max","$5.00","$4.00"|"a","50%","-","<=","1,200"|"b","1","(2)",">=","6"',
        "sep=;|;Plan;2024;;|;;x;y;;|;Max;5,00 \u20ac;4;;||;a;0,5;0;\u2264;1.200|;b;1;\u22122;\u2265;6",
        "Name\tx\ty\tSign\tRHS|Constraints\tx\ty|a\t1/2\t\t<= 1 200|b\t1\t-2\t'>=\t6|Profit\t5\t4\tmax",
        ",x,y,,,note|units,kg,kg|max_profit,5,4|a,0.5,0,<=,1200,oak|b,1,-2,>=,6,staff",
        "x,y,,|5,4,max,|0.5,0,<=,1200|1,-2,>=,6",
    ],
)
def test_however_a_sheet_is_saved(text):
    model = parse(text)
    assert (model.sense, model.cost.tolist(), model.origin.warnings) == ("maximize", [5, 4], ())
    assert rows_of(model) == [(-INF, {"x": 0.5}, 1200), (6, {"x": 1, "y": -2}, INF)]


def test_bounds_and_a_given_sense():
    model = parse(",x,y,z|profit,1,1,1|Lower bound,none,2,|upper,4,,-", sense="maximize")
    assert (model.sense, bounds_of(model)) == ("maximize", {"x": (-INF, 4), "y": (2, INF), "z": (0, INF)})


def test_columns_in_another_order_are_refused():
    assert "no number below a variable" in refusal("limit,,y,x,|,,2,1,max|4,<=,1,1,a").message


def test_a_column_of_totals_is_no_variable():
    model = parse(",x,y,Total,,|max,1,2,0|a,1,1,0,<=,4")
    assert model.column_names == ("x", "y") and "'Total'" in only_warning(model)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("b;1;two;<=;4", "'two' is not a number"),
        ("b;1;#REF!;<=;4", "is not a number"),
        ("b;1;1;<=;1.200", "write 1.2 or 1200"),
        ("b;0,5;1.5;<=;4", "decimal point, others a comma"),
        ("b;1;1;;4", "needs a relation"),
        ("b;1;<=;4", "needs a relation"),
        ("b;1;1;<=;", "no limit"),
        ("a;1;1;<=;4", "two rows"),
        ("Max demand;1;1", "only one can be the objective"),
    ],
)
def test_refusals(row, cause):
    error = refusal(f";x;y|max;1;2|a;1;1;<=;4|{row}")
    assert error.line == 4 and cause in error.message


@pytest.mark.parametrize("seed", range(4))
def test_a_written_table_gives_an_equivalent_model(seed, tmp_path):
    model = random_model(seed, offset=seed > 1)
    write_quietly(model, tmp_path / "model.csv")
    back = fs.read(tmp_path / "model.csv", reader="direct")
    assert fs.solve(back).objective == pytest.approx(fs.solve(model).objective)


def test_names_that_a_sheet_would_misread_are_changed(tmp_path):
    columns, rows = ["=A1", "2024", 'a,"b"', "total"], ["lower", "max"]
    model = fs.Model([1] * 4, [[1, 2, 3, 4]] * 2, 1, integer=[0, 1, 0, 0], column_names=columns, row_names=rows)
    assert "'=A1'" in write_quietly(model, tmp_path / "model.csv")[0]
    back = parse((tmp_path / "model.csv").read_bytes())
    assert back == model.replace(column_names=["_=A1", "_2024", 'a,"b"', "_total"])


@pytest.mark.parametrize("objective", ["max,2,3,13", "max,2,3,"])
def test_totals_under_another_heading_earn_a_warning(objective):
    model = parse(f",A,B,So far,,Limit\n{objective},,\nc1,1,1,5,<=,5\nc2,1,2,8,<=,8\n")
    assert "name it Total" in model.origin.warnings[0]
    assert parse(",A,B,C,,Limit\nmax,2,3,4,,\nc1,1,1,5,<=,5\nc2,1,2,8,<=,8\n").origin.warnings == ()


@pytest.mark.parametrize("label", ["Profit per min", "Profit/min"])
def test_a_minute_is_no_sense(label):
    assert "--maximize" in refusal(f",A,B,,\n{label},2,3,,\nc1,1,1,<=,5\n").message


def test_the_short_row_is_blamed():
    assert refusal(",A,B,,\nmax,2,3,,\nc1,1,<=,5\nc2,1,2,<=,8\n").line == 3
