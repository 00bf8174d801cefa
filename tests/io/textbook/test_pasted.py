"""Markdown, LaTeX and sheets are read, no slip passes without a word, and no program's file raises an alarm."""

import io
import re
from pathlib import Path

import pytest
from model_files import only_warning, parse, refusal

import formalsimplex as fs
from formalsimplex.io.dialects import MAX_RETRIED_BYTES
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.meaning import difference

TEXT = Path(__file__).parents[1].joinpath("pasted.txt").read_text("utf-8")
PASTED = re.findall(r"(?ms)^==== (\S+) (\S+) ?([^\n]*)\n(.*?)(?=^====|\Z)", TEXT)


@pytest.mark.parametrize(("name", "meant", "words", "text"), PASTED, ids=[name for name, *_ in PASTED])
def test_a_pasted_model_is_read_or_told_of(name, meant, words, text):
    stream = io.StringIO(text)
    stream.name = name
    if meant == "refused":
        with pytest.raises(fs.ReadError, match=re.escape(words)):
            read_quietly(stream)
        return
    model = read_quietly(stream, reader="direct")
    assert words in "".join(model.origin.warnings) and bool(words) == bool(model.origin.warnings)
    assert meant == "told" or fs.solve(model).objective == pytest.approx(float(meant))


def test_unwrapping_keeps_the_lines_and_the_subscripts():
    text = "```python|1 + 1|```|\\begin{align}|\\max \\; & 3x\u2081 + x_{2} \\\\|& x_1 + x_2 \\le 4 \\\\|"
    assert parse(text).column_names == ("x\u2081", "x_2")
    assert refusal(text + "& x_1 / x_2 \\le 1").line == 7


@pytest.mark.parametrize(
    "rows",
    [
        "x + y <= 8 * 60",
        "x + y + s = 4",
        "x + y + z <= 4|z >= 0",
        "x <= 4|0 <= y <= 3",
        "x + y <= 4|x, y >= 0|x <= 3",
        "x, y >= 0|x + y <= 4",
        "x + y <= 4|Solve it graphically.",
    ],
)
def test_sound_models_raise_no_alarm(rows):
    assert parse(f"max P = x + y|{rows}").origin.warnings == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("max P = x + y|x + y <= 4|3 + 2 <= 6", "no variable"),
        ("max P = x + y|x + y <= 4|x, y >= 0|Check: 2x + y = 6", "an answer or a check"),
        ("max: x + y - z;|x + y <= 4;|x - y <= 1;", "'z' is in the objective, but in no row"),
        (",x,y,,|max,1,2|a,1,,<=,4", "'y' is in the objective, but in no row"),
    ],
)
def test_the_traces_of_a_slip_in_each_typed_format(text, words):
    assert words in only_warning(parse(text))


@pytest.mark.parametrize("name", ["cases/infeasible-with-ray.lp", "../driver/verdicts/wide-gap-feed.lp"])
def test_a_ray_or_a_rhyme_in_an_lp_file_raises_no_alarm(name):
    assert read_quietly(Path(__file__).parents[1] / name, reader="direct").origin.warnings == ()


def test_what_pulp_writes_raises_no_alarm(tmp_path):
    model = fs.Model([1, 0, 1, 1], [[1, 1, 0, 0], [0, 0, 0, 1]], 1, column_names=["x1", "x", "spare", "y"])
    fs.to_pulp(model).writeLP(str(tmp_path / "model.lp"))
    assert read_quietly(tmp_path / "model.lp").origin.warnings == ()


def test_a_solvers_file_stays_with_its_reader():
    body = "Maximize| z = 3 x + 2 y|Subject To| c: 2(x + y) <= 4|End"
    assert parse(body).origin.typed_as == "textbook"
    assert refusal(f"\\* shop *\\|{body}").line == 3


def test_a_long_page_is_told_of_its_format():
    page = "max z = x + y|" + "2(x + y) <= 4|" * (MAX_RETRIED_BYTES // 14)
    assert "--format textbook" in refusal(page + "x <= 1|" * 9).message


def test_models_are_compared_by_their_meaning():
    model = parse("max x + 2y|3x + y <= 4|x <= 1")
    assert difference(model, parse("max 2y + x|-0.3x - 0.1y >= -0.4|0 <= x <= 1")) == ""
    assert difference(model, model.replace(row_upper=[5, 1])) == "a row"
    assert difference(model, model.replace(sense="minimize")) == "the objective"
    assert difference(model, model.replace(integer=True)) == "the integer variables"


def test_a_model_from_a_string():
    mps = """
        NAME
        ROWS
         N cost
         G need
        COLUMNS
         x cost 2 need 1
        RHS
         r need 3
        ENDATA
    """
    assert fs.solve(fs.parse(mps)).objective == 6
    assert fs.parse("max x\nx <= 2.5\nx integer", relax=True).relaxed_integers == ("x",)
    with pytest.warns(UserWarning, match="<string>:2: 'kg'") as caught:
        fs.parse("max P = x\nx <= 4 kg")
    assert caught[0].filename == __file__
    with pytest.raises(fs.ReadError, match="backslashes"):
        fs.parse("\text{max } x")
    with pytest.raises(TypeError, match="read takes a file"):
        fs.parse(Path("shop.lp"))
