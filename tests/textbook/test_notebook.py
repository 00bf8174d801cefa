"""What a notebook shows of a model, a result and a tableau, and the result as data frames."""

import csv
from fractions import Fraction
from html.parser import HTMLParser

import numpy as np
import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import main

OWN_TAGS = {"div", "p", "b", "table", "tr", "th", "td", "sub"}
SHOP = fs.Model([3, 5], [[1, 2], [3, 2]], row_upper=[8, 13], sense="maximize", row_names=["wood", "hours"])


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.lines, self.words, self._in_cell = set(), [], "", False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.lines.append([])
        elif tag in ("th", "td"):
            self.lines[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell = self._in_cell and tag not in ("th", "td")

    def handle_data(self, data):
        self.words += data
        if self._in_cell:
            self.lines[-1][-1] += data


def html_of(thing):
    return thing._repr_html_()


def test_a_model_shows_its_algebra():
    assert Page(html_of(SHOP.replace(integer=[True, False]))).lines == [
        ["maximize", "3 x1 + 5 x2"],
        ["wood:", "x1 + 2 x2 <= 8"],
        ["hours:", "3 x1 + 2 x2 <= 13"],
        ["bounds", "x1, x2 >= 0"],
        ["integer", "x1"],
    ]


@pytest.mark.parametrize(("exact", "value", "price"), [(False, "2.5", "2.25"), (True, "5/2", "9/4")])
def test_a_result_shows_its_tables(exact, value, price):
    page = Page(html_of(fs.solve(SHOP, exact=exact)))
    assert f"Optimal: objective {'85/4' if exact else '21.25'}" in page.words
    assert ["x1", value, "0", "inf", "0", "basic"] in page.lines
    assert ["wood", "8", "-inf", "8", price, "upper"] in page.lines


def test_a_point_that_is_no_optimum_is_not_shown_as_one():
    page = Page(html_of(fs.solve(SHOP, iteration_limit=1)))
    assert "Iteration limit: last objective" in page.words and page.lines == []


def test_a_tableau_shows_the_papers_layout():
    lines = Page(fs.Tableau.first(SHOP, exact=True).pivot(0, 1)._repr_html_()).lines
    assert lines == [
        ["y1", "y3", "", ""],
        ["1/2", "1/2", "4", "y2"],
        ["2", "-1", "5", "y4"],
        ["1/2", "-5/2", "-20", ""],
    ]


def test_names_stay_text():
    names = ["<script>alert(1)</script>", '"><img src=x>&amp;']
    model = SHOP.replace(name=names[0], objective_name=names[1], row_names=names, column_names=names)
    infeasible = fs.solve(model.replace(lower=9), explain=True)
    for html in (html_of(model), html_of(fs.solve(model)), html_of(infeasible)):
        page = Page(html)
        assert page.tags <= OWN_TAGS and any(name in page.words for name in names)
    assert "a\\ud800\\x1b" in html_of(SHOP.replace(name="a\ud800\x1b"))


def test_what_is_large_is_cut_and_says_so():
    model = fs.Model(1.0, np.eye(100), row_lower=1)
    assert Page(html_of(model)).lines == [] and "100 rows" in html_of(model)
    page = Page(html_of(fs.solve(model)))
    assert len(page.lines) == 62 and page.words.count("and 70 more") == 2
    page = Page(fs.Tableau.first(model)._repr_html_())
    assert len(page.lines) == 32 and "A part of 100 rows and 100 columns" in page.words


@pytest.mark.parametrize("kind", ["columns", "rows"])
def test_a_data_frame_is_the_solution_files_table(kind, tmp_path):
    pytest.importorskip("pandas")
    fs.write(SHOP, tmp_path / "shop.lp")
    flags = ["--ranging", "--exact", "--write-solution", str(tmp_path / "answer.csv")]
    CliRunner().invoke(main, ["solve", str(tmp_path / "shop.lp"), *flags])
    lines = csv.DictReader((tmp_path / "answer.csv").read_text().splitlines())
    written = {line.pop("name"): line for line in lines if line.pop("kind") + "s" == kind}
    frame = fs.solve(SHOP, ranging=True, exact=True).to_pandas(kind)
    assert list(frame.index) == list(written) and frame["value"].dtype == float
    for name, line in written.items():
        assert list(frame.columns) == list(line) and frame.loc[name, "status"] == line.pop("status")
        for field, cell in line.items():
            assert float(frame.loc[name, field]) == float(Fraction(cell)) if cell else np.isinf(frame.loc[name, field])


def test_a_data_frame_needs_a_point_and_a_kind():
    with pytest.raises(ValueError, match="infeasible, and has no point"):
        fs.solve(SHOP.replace(lower=9)).to_pandas("rows")
    with pytest.raises(ValueError, match="'columns' or 'rows'"):
        fs.solve(SHOP).to_pandas("variables")
