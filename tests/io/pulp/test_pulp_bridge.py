"""These hold on PuLP 3 and on PuLP 4."""

import json

import pulp
import pytest
from model_files import CASES, INF, bounds_of, only_warning, parse, random_model, refusal, rows_of

import formalsimplex as fs
from formalsimplex.io.pulp import reader as pulp_reader
from formalsimplex.io.reading import read_quietly


def new_variable(problem, *arguments, **options):
    return getattr(problem, "add_variable", pulp.LpVariable)(*arguments, **options)


def test_from_pulp():
    problem = pulp.LpProblem("shop", pulp.LpMaximize)
    x, y = new_variable(problem, "x", 0, 4), new_variable(problem, "y", cat="Integer")
    problem += 3 * x + 5 * y + 7, "profit"
    problem += x + 2 * y + 1 <= 8, "wood"
    problem += x >= y
    problem += x - y == 2
    model = fs.from_pulp(problem)
    assert (model.name, model.sense, model.objective_name) == ("shop", "maximize", "profit")
    assert (model.cost.tolist(), model.offset, model.integer.tolist()) == ([3, 5], 7, [False, True])
    assert rows_of(model) == [(-INF, {"x": 1, "y": 2}, 7), (0, {"x": 1, "y": -1}, INF), (2, {"x": 1, "y": -1}, 2)]
    assert (model.row_names, bounds_of(model)) == (("wood", "_C1", "_C2"), {"x": (0, 4), "y": (-INF, INF)})


def test_from_pulp_keeps_variables_of_one_name_apart_and_needs_no_objective():
    problem = pulp.LpProblem("p")
    problem += new_variable(problem, "a") + 2 * new_variable(problem, "a") >= 1
    model = fs.from_pulp(problem)
    assert rows_of(model) == [(1, {"a": 1, "a_2": 2}, INF)]
    assert problem.objective is None and not model.cost.any()


def test_the_bridge_checks_its_arguments():
    for function in (fs.from_pulp, fs.to_pulp):
        with pytest.raises(TypeError):
            function("model.lp")


@pytest.mark.parametrize("seed", range(4))
def test_to_pulp_keeps_the_optimum(seed):
    model = random_model(seed)
    with pytest.warns(UserWarning, match="two-sided"):
        problem = fs.to_pulp(model)
    assert isinstance(problem, pulp.LpProblem)
    assert fs.solve(fs.from_pulp(problem)).objective == pytest.approx(fs.solve(model).objective)


def test_to_pulp_keeps_colliding_and_unused_columns():
    model = fs.Model([1, 2, 0], [[1, 1, 0]], 1, column_names=["a-b", "a_b", "unused"])
    with pytest.warns(UserWarning, match="'a-b'"):
        back = fs.from_pulp(fs.to_pulp(model))
    assert dict(zip(back.column_names, back.cost, strict=True)) == {"a_b_2": 1, "a_b": 2, "unused": 0}


def test_the_reader_restores_what_pulp_changes():
    text = (
        "NAME my plan|ROWS| N o| L _c-1| G _c_1| G free|COLUMNS| z[1] o 1 _c-1 1| a-b _c_1 1 free 1| a_b _c_1 2|"
        " unused o 0|RHS| B free -1e30 o 4|RANGES| R _c-1 2|BOUNDS| LO B a_b 2| UP B a_b 1|ENDATA"
    )
    assert parse(text, reader="pulp") == parse(text)


def test_pulps_own_reading_is_used_where_it_is_right(monkeypatch):
    monkeypatch.delattr(pulp_reader, "filled_problem")
    model = read_quietly(CASES / "shop.mps", reader="pulp")
    assert (model.origin.reader, model.origin.warnings) == ("pulp", ())


@pytest.mark.parametrize("file", ["ranges-low.mps", "no-set-names.mps", "sense-same-line.mps"])
def test_that_pulp_was_wrong_earns_a_notice_only_when_it_was_asked_for(file, capfd):
    assert "PuLP" in only_warning(read_quietly(CASES / file, reader="pulp"))
    assert read_quietly(CASES / file, reader="auto").origin.warnings == ()
    assert capfd.readouterr() == ("", "")


def edited_json(edit):
    document = json.loads((CASES / "pulp4.json").read_text())
    edit(document)
    return json.dumps(document, indent=1)


def test_json_keeps_its_names_and_order():
    text = (CASES / "pulp4.json").read_text().replace("chairs", "z-1").replace("tables", "z_1").replace("wood", "_w")
    model = parse(text.replace('"hours"', "null"))
    assert (model.column_names, model.row_names, model.cost.tolist()) == (("z-1", "z_1"), ("_w", "_C2"), [3, 5])


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda d: d.pop("variables"), "'variables' must be a list"),
        (lambda d: d.update(sos1=[{"chairs": 1}]), "SOS"),
        (lambda d: d["parameters"].update(sense=0), "sense"),
        (lambda d: d["variables"].pop(), "'tables' is not among"),
        (lambda d: d["variables"].append(d["variables"][0]), "two variables"),
        (lambda d: d["variables"][0].update(cat="Integer"), "--relax"),
        (lambda d: d["variables"][0].update(cat="Binary"), "--relax"),
        (lambda d: d["variables"][0].update(cat="Other"), "category"),
        (lambda d: d["variables"][0].update(upBound="4"), "must be a number"),
        (lambda d: d["variables"][0].update(lowBound=1e30), "no value can meet"),
        (lambda d: d["constraints"][0].update(constant=float("nan")), "NaN"),
        (lambda d: d["constraints"][0].update(name="hours"), "two rows"),
        (lambda d: d["constraints"][0].update(sense=2), "sense"),
        (lambda d: d["objective"]["coefficients"].append({"name": "chairs", "value": 1}), "second coefficient"),
        (lambda d: d["objective"]["coefficients"][0].update(value=INF), "infinite"),
    ],
)
def test_json_refusals(edit, words):
    error = refusal(edited_json(edit), keep_integers=False)
    assert words in error.message and error.line


def test_broken_json_gives_its_line():
    assert refusal('{"parameters":|{|oops}}').line == 3
    assert "nested" in refusal('{"a":' * 100_000).message
