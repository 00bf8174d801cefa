import io
import os

import numpy as np
import pytest
from solution_files import BASES
from solution_files import MODEL as SOLVED

import formalsimplex as fs
from formalsimplex.base.basis_status import ABOVE, AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from formalsimplex.model.basis import statuses_in

MODEL = fs.Model(
    [1, 1, 1, 1],
    np.ones((3, 4)),
    [1, 1, -np.inf],
    [2, 2, 9],
    [0, 0, 0, -np.inf],
    [np.inf, np.inf, 5, np.inf],
    name="shop floor",
    row_names=["wood", "man h", "spare"],
    column_names=["oak 12", "oak12", "a_rather_long_name", "größe"],
)
PLACES = [BASIC, BASIC, AT_UPPER, AT_ZERO, AT_LOWER, AT_UPPER, BASIC]
BASIS = fs.Basis(MODEL, np.array(PLACES, np.int8))


def statuses_from(text, model=MODEL):
    statuses, notices = statuses_in(fs.read_basis(io.StringIO(text)), model)
    return statuses.tolist(), notices


def test_a_basis_survives_its_file_even_when_names_differ_only_in_blanks(tmp_path):
    fs.write_basis(BASIS, tmp_path / "first")
    assert statuses_from((tmp_path / "first").read_text("utf-8")) == (PLACES, ())
    fs.write_basis(fs.read_basis(tmp_path / "first"), tmp_path / "second")
    assert (tmp_path / "second").read_bytes() == (tmp_path / "first").read_bytes()


def test_statuses_are_told_in_words_and_phase_one_counts_as_basic():
    basis = fs.Basis(MODEL, np.array([ABOVE, *PLACES[1:]], np.int8))
    assert list(basis.columns.values()) == ["basic", "basic", "upper", "free"]
    assert basis.rows == {"wood": "lower", "man h": "upper", "spare": "basic"}


@pytest.mark.parametrize(
    "text",
    [
        "NAME\n XU OAK 12    MAN 1\n UL TOP 2\nENDATA\n",
        "NAME          S       VALUES\n XU OAK12          MAN1     2.  \n UL TOP2      _dummy_     3.\nENDATA\n",
        "* a remark\r\nNAME s\r\n\r\n\txu\tOAK12\tMAN1\r\nUL TOP2\r\n LL x\r\nendata",
        "NAME\n XU OAK 12    MAN 1     2.0\n UL TOP 2     _dummy_\n BS x\nENDATA\n",
    ],
)
def test_fixed_free_and_clp_layouts(text):
    model = fs.Model([1] * 3, [[1] * 3], 0, 1, 0, 1, row_names=["MAN 1"], column_names=["OAK 12", "TOP 2", "x"])
    assert statuses_from(text, model) == ([BASIC, AT_UPPER, AT_LOWER, AT_UPPER], ())


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("NAME\n XU a b\n", 2, "ENDATA is missing"),
        ("NAME\n XU a\nENDATA\n", 2, "and of a row"),
        ("NAME\n UL\nENDATA\n", 2, "name of a column"),
        ("NAME\nROWS\n N cost\n", 2, "'ROWS' has no place"),
        ("NAME\n XU a r\n XL b r\nENDATA\n", 3, "row 'r' is given a second place"),
        ("NAME\n XU a r\n UL a\nENDATA\n", 3, "column 'a' is given a second place"),
        ("\n", 1, "empty"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(text, line, words):
    with pytest.raises(fs.ReadError, match=words) as caught:
        statuses_from(text)
    assert caught.value.line == line


def test_a_changed_model_is_matched_by_name_with_notices():
    changed = fs.Model([1] * 3, np.ones((2, 3)), 0, column_names=["new", "a_rather_long_name", "oak12"])
    statuses, notices = statuses_in(BASIS, changed.replace(row_names=["man h", "glue"]))
    assert statuses.tolist() == [AT_LOWER, AT_LOWER, BASIC, AT_LOWER, BASIC]  # The upper bounds are gone.
    for words, notice in zip(("2 columns ('oak 12'", "2 rows ('wood'", "('new')", "('glue')"), notices, strict=True):
        assert words in notice


def test_a_file_tells_that_its_model_has_grown():
    assert "size 2 x 4, and this one is 3 x 4" in statuses_from("NAME\n* 2 rows, 4 columns\nENDATA\n")[1][0]


@pytest.mark.parametrize("accident", [OSError, KeyboardInterrupt])
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch, accident):
    def fail(_):
        raise accident

    (tmp_path / "old").write_text("whole")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(accident):
        fs.write_basis(BASIS, tmp_path / "old")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old", "whole")]


def basis_of(text):
    return fs.read_basis(io.StringIO(text))


def test_a_basis_of_highs_without_names_goes_by_position():
    result = fs.solve(SOLVED, basis=basis_of(BASES[0]))
    assert (result.iterations, result.objective, tuple(result.warnings)) == (0, 21, ())


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("HiGHS v1\nNone\n", 2, "no basis"),
        (BASES[0].replace("v1", "v3"), 1, "versions"),
        (BASES[0].replace("1 1 0", "1 1"), 5, "fewer than 3"),
        (BASES[0].replace("1 1 0", "1 1 0 0"), 4, "more than 3"),
        (BASES[1].replace("y 1", "y 7"), 5, "'7' is no status"),
        (BASES[1].replace("y 1", "x 1"), 5, "second status"),
        (BASES[1].removesuffix("slack 1\n"), 9, "cut short"),
    ],
)
def test_a_damaged_basis_of_highs_gets_its_line_and_cause(text, line, words):
    with pytest.raises(fs.ReadError, match=words) as caught:
        basis_of(text)
    assert caught.value.line == line
