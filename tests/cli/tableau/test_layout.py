"""`--layout full`: a column for each variable, on the screen, in files and in JSON."""

from pathlib import Path

import numpy as np
import pytest

STEPS = "solve worked-example.lp --steps --exact --rule dantzig --layout full"


@pytest.mark.parametrize("model", ["worked-example.lp", "production.lp", "diet.lp"])
@pytest.mark.parametrize("method", ["primal", "formal", "dual"])
def test_a_full_tableau_is_the_condensed_one_with_unit_columns(fsimplex, model, method):
    line = f"solve {model} --json --steps --tableau --method {method}"
    (condensed,), (full,) = fsimplex(line).answers, fsimplex(f"{line} --layout full").answers
    for short, long in zip(*([*each["steps"], each["tableau"]] for each in (condensed, full)), strict=True):
        rows, columns = (np.array(short["labels"][key]) - 1 for key in ("rows", "columns"))
        entries = np.array(long["entries"])
        assert long["labels"]["columns"] == list(range(1, len(rows) + len(columns) + 1))
        assert entries[:, [*columns, -1]].tolist() == short["entries"]
        assert entries[:, rows].tolist() == np.eye(len(rows) + 1, len(rows)).tolist()
        if pivot := short.get("pivot"):
            assert long["pivot"] == {"row": pivot["row"], "column": columns[pivot["column"]]}


@pytest.mark.parametrize(
    ("method", "line", "ratios"),
    [("dual", "[-3] -1 -2 0 1 | -7 y5 r2", "5/3 4 2 ratio"), ("formal", "1 [3] 1 0 0 | 5 y3 x1 5/3", None)],
)
def test_the_screen_marks_the_pivot_and_gives_each_ratio_once(fsimplex, method, line, ratios):
    lines = [" ".join(each.split()) for each in fsimplex(f"{STEPS} --method {method}").stdout.splitlines()]
    assert line in lines
    assert ratios in lines if ratios else not any(each.endswith(" ratio") and "y" not in each for each in lines)


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("t.csv", "y5 (r2),-3,-1,-2,0,1,-7"),
        ("t.md", "| **\\[-3\\]** | -1 | -2 | 0 | 1 | -7 | y5 (r2) |"),
        ("t.tex", "\\fbox{$-3$} & $-1$ & $-2$ & $0$ & $1$ & $-7$"),
    ],
)
def test_a_file_has_the_layout_too(fsimplex, file, line):
    fsimplex(f"{STEPS} --method dual --write-tableau {file}")
    assert line in Path(file).read_text()
    fsimplex(f"solve worked-example.lp --exact --layout full --write-tableau {file}")
    last_row = {"t.csv": "objective,0,0,-1/5,", "t.md": "| 0 | 0 | -1/5 |", "t.tex": "$0$ & $0$ & $-\\frac{1}{5}$"}
    assert last_row[file] in Path(file).read_text()
