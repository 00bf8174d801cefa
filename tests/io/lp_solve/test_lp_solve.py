import shutil
import subprocess

import pytest
from model_files import INF, bounds_of, only_warning, parse, refusal, rows_of

import formalsimplex as fs

MODELS = [
    ("max: 3x 2y 4 + 5; x + y <= 4; x <= 1;", 18),
    ("/* a; b */ min: x + y; // c;\n3 x + 2 >= 2 y + 8; 3 >= x + y;", 2),
    ("max: x + y; 3 x + 2 <= 8; -2 y >= -9; c: x + y <= 100;", 6.5),
    ("min: x; c: x + y >= -4; y <= 1; x >= -2; x >= -3;", -2),
    ("min: x + 2 y; c: x + y <= 4; c: >= 1;", 1),
    ("min: x + 2 y; c: 2 <= x + y + 1 <= 4;", 1),
    ("max: x - -y; c: x + y < 9; 8 >= 2 y >= -2; x = 3;", 7),
    ("min: x; c: x + y >= -4; y <= 1;\nfree x;", -5),
    ("min: x; c: x + y >= -4; y <= 1; x >= -1e30;", -5),
    ("maximise: 2e1x + 3 * y[1].a; c: x + x + y[1].a <= 4;", 40),
    ("x + y; c: x + 2 y <= 2;", 2),
]


@pytest.mark.parametrize(("text", "optimum"), MODELS)
def test_optimum(text, optimum):
    assert fs.solve(parse(text)).objective == pytest.approx(optimum)


@pytest.mark.skipif(not shutil.which("lp_solve"), reason="lp_solve is not installed")
@pytest.mark.parametrize(("text", "optimum"), MODELS)
def test_lp_solve_finds_the_same(text, optimum):
    run = subprocess.run(["lp_solve", "-S1"], input=text + "\n", capture_output=True, text=True, check=True)
    assert float(run.stdout.split(":")[-1]) == pytest.approx(optimum)


def test_a_lone_variable_is_bounded_unless_it_has_a_label():
    model = parse("min: ; x >= 1; c: x <= 5; y + y <= 2; 3 z >= 2; 0 x <= 7;")
    assert rows_of(model) == [(-INF, {"x": 1}, 5), (-INF, {"y": 2}, 2), (-INF, {}, 7)]
    assert (model.row_names, bounds_of(model)) == (("c", "R2", "R3"), {"x": (1, INF), "y": (0, INF), "z": (2 / 3, INF)})


def test_declarations():
    model = parse("max: x + y + z + w; x <= 5; y <= 5;|int x, w;|bin y;")
    assert (model.integer.tolist(), model.upper.tolist()) == ([True, True, False, True], [5, 1, INF, INF])
    assert "--relax" in refusal("max: x; x <= 5;|int x;", keep_integers=False).message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + y; x + y <= 1;", "maximized"),
        ("max: x; x <= 1; x <= 2;", "tighter"),
        ("max: x; x <= -1;", "negative upper bound"),
        ("max: x; int q, r;", "'q' is in no statement above, so `int` ignores it (and 1 more"),
        ("max: x^2;", "one variable's name"),
    ],
)
def test_warnings(text, words):
    assert words in only_warning(parse(text))


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("x + y <= 4", "cut short"),
        ("x + y <= 4 c: x <= 1;", "semicolon"),
        ("x + y <= 4 x <= 1;", "semicolon"),
        ("x + y <= 4,5;", "comma"),
        ("x * y <= 4;", "products"),
        ("x <= nan;", "NaN"),
        ("1e999 x <= 4;", "infinite"),
        ("c: x <= 4; c: y <= 1;", "two rows"),
        ("c: x <= 4; c: <= 1;", "already"),
        ("x <= 4; free x;", "has a bound"),
        ("/* open", "never closed"),
        ("sec x;", "semi-continuous"),
        ("sos2 s: x:1, y:2;", "SOS"),
    ],
)
def test_refusals(statement, words):
    error = refusal(f"max: x + y;|{statement}", format="lp-solve")
    assert error.line == 2 and words in error.message


def test_a_semicolon_in_a_comment_does_not_make_a_file_lp_solves():
    assert parse("max: x \\ profit; in euros|Subject To|x <= 1|End").row_names == ("r1",)
