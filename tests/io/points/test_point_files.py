import pytest
from solution_files import FILES, MODEL, point_of

import formalsimplex as fs
from formalsimplex.io.point_file import read_point

WITHOUT_DUALS = ("highs-sparse", "gurobi", "scip", "typed")


def refusal(text, model=MODEL):
    with pytest.raises(fs.ReadError) as caught:
        point_of(text, model)
    return caught.value


def with_names(*names):
    return fs.Model([1] * len(names), [[1] * len(names)], 1, column_names=names)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("kind", FILES)
def test_each_format_gives_the_point_and_its_duals(kind, encoding):
    point = point_of(FILES[kind].replace("\n", "\r\n").encode(encoding))
    assert point.x.tolist() == [2, 3, 0] and not point.warnings
    assert point.duals is None if kind in WITHOUT_DUALS else point.duals.tolist() == [2.25, 0.25, 0]
    assert point.objective == (None if kind in ("table", "typed") else 21)


@pytest.mark.parametrize("title", ["My plan\n\n", "Plan 2024\nMade on 1/2/2024, by me\n", "sep=;\nPlan;;\n;;\n"])
@pytest.mark.parametrize("kind", [kind for kind in FILES if kind not in ("cplex", "gurobi-json", "scip")])
def test_a_title_is_passed_over(kind, title):
    assert point_of(title + FILES[kind]).x.tolist() == [2, 3, 0]


@pytest.mark.parametrize(
    "text",
    [
        "x 2.5\ny -1\nz 0",
        "x=2.5,y=-1,z=0",
        "x = 5/2; y = \u22121 and z = 0.",
        "x = 2,5\ny = -1\nz = 0",
        "x: 2.5\n// none\ny: -1\n# z 7\nz: 0\nwood: 3\nobj = 2.5",
        "x,2.5,,\n,,,\ny,-1\nz,0",
        'x,"2,5"\ny,-1\nz,0',
        "x;2,5\ny;-1\nz;0",
        "x\t2,5\ny\t-1\nz\t0",
        "sep=^\nname^value\nx^2,5\ny^-1\nz^0",
        "Plan;\n\nVariable;Value\nx;2,500\ny;-1\nz;0",
        '{"x": 2.5, "y": -1, "z": "0/3"}',
        '{"variables": {"x": 2.5, "y": -1, "z": 0}}',
        "x 2.5\ny -1\nz 0\nConstant 1",
    ],
)
def test_typed_points(text):
    point = point_of(text)
    assert point.x.tolist() == [2.5, -1, 0] and not point.warnings


@pytest.mark.parametrize(
    ("own", "given"),
    [("x₁", "x1"), ("x1", "x₁"), ("x[1]", "x(1)"), ("a b", "a_b"), ("a b", "ab"), ("=x", "'=x")]
    + [(name, name) for name in ("a b", "k=1", "a,b", "#1", "3", "a:b")],
)
def test_names_are_found_as_other_files_spell_them(own, given):
    for between in (" ", " = ", ";"):
        assert point_of(f"y{between}1\n{given}{between}2", with_names(own, "y")).x.tolist() == [2, 1]


def test_one_spelling_serves_the_whole_file():
    model = with_names("a ]", "a )")
    assert point_of("a_] 1\na_) 2", model).x.tolist() == point_of("a_) 1\na_)_2 2", model).x.tolist() == [1, 2]


def test_windows_1252_and_missing_values_are_told():
    point = point_of("café;2,5".encode("cp1252"), with_names("café", "tea"))
    assert point.x.tolist() == [2.5, 0]
    assert sorted(each[-12:] for each in point.warnings) == ["Windows-1252", "s taken as 0"]


def test_names_that_only_count_go_by_position():
    text = FILES["highs"]
    for own, counted in zip(
        ("x", "y", "z", "wood", "hours", "slack"), ("c0", "c1", "c2", "r0", "r1", "r2"), strict=True
    ):
        text = text.replace(f"\n{own} ", f"\n{counted} ")
    point = point_of(text)
    assert (point.x.tolist(), point.duals.tolist()) == ([2, 3, 0], [2.25, 0.25, 0]) and "order" in point.warnings[0]


def test_clp_leaves_out_zeros_and_perhaps_its_rows():
    model = fs.Model([0, 0, 1], [[1, 1, 1]], 1)
    heading = "Optimal - objective value 1\n"
    assert point_of(f"{heading}** 0 r1 1 7\n 2 x3 1 0", model).duals.tolist() == [7]
    point = point_of(f"{heading} 2 x3 1 0", model)
    assert point.x.tolist() == [0, 0, 1] and point.duals is None and not point.warnings


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("x 2\ny two", 2, "'two' is not a finite number"),
        ("x 2\ny nan", 2, "not a finite"),
        ("x = 1/0", 1, "not a finite"),
        ("x 2\ny", 2, "gives no variable's value"),
        ("x 2\ny 1\nx 3", 3, "second value"),
        ("x 2\nyy 1", 2, "no column 'yy': the nearest known are 'y'"),
        ("xx 2\ny 1\nz 1", 1, "no column 'xx'"),
        ("x 1,200", 1, "1.2 or 1200"),
        ("x 1,5\ny 2.5", 2, "'y'"),
        ("(2, 3, 0)", None, "gives no variable's value"),
        ("name,value\nx,2,5", 2, "3 cells"),
        (FILES["highs"].replace("y 3\n", ""), 10, "as the count above says"),
        (FILES["highs"].replace("Columns 3", "Columns 2"), 10, "no such line"),
        ("Model status\nInfeasible\n\n# Primal solution values\nNone\n", None, "no point"),
        (FILES["highs-table"].replace("inf            3", "inf x"), 4, "HiGHS's table"),
        (FILES["clp"].replace("12 ", ""), 3, "as Clp writes"),
        (FILES["cplex"].replace('value="3"', 'value="3'), 34, "not the XML"),
        (FILES["cplex"].replace('value="3"', 'value=""'), 34, "'y'"),
        ('<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY b "c">]><a/>', 2, "DOCTYPE"),
        ("Problem: s\nRows: 3\n", 1, "GLPK"),
    ],
)
def test_a_damaged_file_gets_its_line_and_cause(text, line, words):
    error = refusal(text)
    assert error.line == line and words in error.message


@pytest.mark.parametrize(
    ("kind", "last"), [("highs", "# Basis"), ("highs-table", "Rows"), ("cplex", "</CPLEXSolution>")]
)
def test_a_file_that_is_cut_short_is_refused(kind, last):
    for end in range(1, FILES[kind].index(last) + len(last)):
        refusal(FILES[kind][:end])


def test_a_start_keeps_the_names_that_the_model_lacks(tmp_path):
    (tmp_path / "p").write_text("x 2\nother 1")
    assert read_point(str(tmp_path / "p"), MODEL, "").keys() == {"x", "other"}
