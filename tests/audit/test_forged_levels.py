"""No choice of duals makes a false answer with several objectives `strict`."""

import json

import numpy as np
import pytest
from model_files import parse

import formalsimplex as fs
from formalsimplex.audit.answer import audit
from formalsimplex.audit.saved import load_answer


def model_of(goals, rows, bounds):
    objectives = "".join(f" goal{k}: Priority={-k}\n {goal}\n" for k, goal in enumerate(goals))
    return parse(f"Maximize multi-objectives\n{objectives}Subject To\n{rows}\nBounds\n{bounds}\nEnd\n")


def forged(model, point, *duals, ray=None, first=None):
    """The finding on an answer that has this point at every level, or `first` at the first. The rest is 0."""

    def named(names, given):
        return dict.fromkeys(names, 0) | given

    x = named(model.column_names, point)
    values = [{"name": goal.name, "value": float(goal.cost @ list(x.values()))} for goal in model.objectives]
    levels = [
        {"status": "optimal", "objective": value["value"], "variables": x, "duals": named(model.row_names, y)}
        for value, y in zip(values, duals, strict=False)
    ]
    if first:
        start = named(model.column_names, first)
        levels[0].update(variables=start, objective=float(model.cost @ list(start.values())))
    if ray:
        certificate = {"kind": "ray", "variables": named(model.column_names, ray)}
        levels.append({"status": "unbounded", "variables": x, "certificate": certificate})
    whole = levels[-1] if ray else {**levels[0], "variables": x, "objective": values[0]["value"]}
    answer = {**whole, "objectives": values, "levels": levels}
    return audit(model, load_answer(json.dumps(answer).encode(), ""))


ROWS = "cap: x <= 10\n floor: y >= 1"
TWICE = "\n one: y - w = 0\n two: y - w = 0"


@pytest.mark.parametrize("dual", [-5e-11, -1e-10, -1e-12, 5e-11])
def test_a_tiny_dual_holds_no_row(dual):
    model = model_of(["x", "y"], ROWS, "y <= 100")
    finding = forged(model, {"x": 10, "y": 1}, {"cap": 1, "floor": dual}, {"floor": 1})
    assert finding.faults[0].startswith("level 2: ")
    assert forged(model, {"x": 10, "y": 100}, {"cap": 1}, {}).proof == "strict"


def test_a_dual_that_the_strict_check_drops_holds_no_column():
    model = model_of(["x", "y"], "cap: x <= 10\n floor: 1e6 y >= -1", "y <= 100")
    assert forged(model, {"x": 10}, {"cap": 1, "floor": 1e-10}, {}).faults[0].startswith("level 2: ")


@pytest.mark.parametrize("bounds", ["y <= 100", "y >= 0"])
@pytest.mark.parametrize("large", [1e3, 1e9])
def test_duals_that_cancel_hide_no_error(bounds, large):
    model = model_of(["x", "y"], ROWS.replace("y >=", "y - u >=") + TWICE, bounds + "\n u = 0")
    duals = {"cap": 1, "floor": -5e-11, "one": large, "two": -large}
    finding = forged(model, {"x": 10, "y": 1, "w": 1}, duals, {"floor": 1})
    assert "duals before level 2" in finding.doubt


def test_a_column_s_units_hide_no_error():
    model = model_of(["x", "z + 1e-12 y"], "cap: x <= 10\n floor: 1e-12 y - u >= 0" + TWICE, "u = 0\n z <= 10")
    finding = forged(model, {"x": 10, "z": 10}, {"cap": 1, "floor": -5e-11, "one": 1e-8, "two": -1e-8}, {"floor": 1})
    assert "duals before level 2" in finding.doubt


def test_a_gap_within_tolerance_holds_no_row():
    model = model_of(["x", "z - y"], "link: x + 1e-9 y <= 10.000000005", "x <= 10\n y <= 100\n z <= 1000")
    finding = forged(model, {"x": 10, "y": 5, "z": 1000}, {"link": 1}, {"link": -1e9})
    assert "duals before level 2" in finding.doubt


def test_a_gap_does_not_widen_an_objective_s_tolerance():
    model = model_of(["x", "z + y"], "link: x + 1e-9 y <= 10", "z <= 1e4")
    model = model.replace(objectives=[model.objectives[0]._replace(abs_tol=1e-9), model.objectives[1]])
    point, duals = {"x": 10 - 6e-9, "y": 6, "z": 1e4}, ({"link": 1}, {"link": 1e9, "goal0": -1e9})
    assert "duals before level 2" in forged(model, point, *duals, first={"x": 10 - 5e-9}).doubt


def test_an_error_is_handed_down_through_the_levels():
    """The first level holds `floor` with no right, the second holds `link` by that, and the third leans on `link`."""
    rows = "cap: x <= 10\n floor: y - u >= 1\n link: y - u >= 1" + TWICE
    model = model_of(["x", "z", "y"], rows, "y <= 100\n u = 0\n z <= 10")
    point, first = {"x": 10, "z": 10, "y": 1, "w": 1}, {"cap": 1, "floor": -5e-11, "one": 1e3, "two": -1e3}
    finding = forged(model, point, first, {"floor": 5e-11, "link": -5e-11}, {"link": 1})
    assert "duals before level 3" in finding.doubt


def test_duals_that_cancel_hide_no_price():
    model = model_of(["x - 1e-7 y", "y"], "cap: x <= 10" + TWICE, "y <= 1\n w <= 1")
    finding = forged(model, {"x": 10, "y": 1, "w": 1}, {"cap": 1, "one": 1e6, "two": -1e6}, {}, first={"x": 10})
    assert "falls short of level 1" in finding.doubt


@pytest.mark.parametrize("cost", [1e-8, 1e-3])
def test_a_ray_may_not_worsen_an_earlier_level(cost):
    model = model_of([f"x - {cost} y", "y"], "cap: x <= 10" + TWICE, "y >= 0")
    finding = forged(model, {"x": 10}, {"cap": 1, "one": 1e9, "two": -1e9}, ray={"y": 1, "w": 1})
    assert "level 1" in (finding.doubt if cost < 1e-6 else finding.faults[0])


def test_no_tuning_of_the_duals_earns_strict_for_a_false_value():
    """The false answers are true ones for a first objective that is tilted by a hair."""
    rng, refused = np.random.default_rng(0), 0
    for _ in range(150):
        table = rng.integers(-1, 3, (3, 4)) * [[1, 1, 1, 1], [1, 1, 1, 1], [1, -1, 0, 0]]
        table, sides = np.vstack((table, table[2])), np.append(rng.integers(1, 9, 2), [0, 0])
        goals = [fs.Objective(table[0], "a", 2), fs.Objective(rng.integers(-3, 4, 4), "b", 1)]
        model = fs.Model(0, table, [-np.inf, -np.inf, 0, 0], sides, 0, 9, sense="maximize", objectives=goals)
        tilt = rng.integers(-2, 3, 4) * [1, 1, rng.integers(2), 0] * 10.0 ** rng.uniform(-11, -9)
        tilted = model.replace(objectives=[goals[0]._replace(cost=table[0] + tilt), goals[1]])
        false, true = (fs.solve(each, exact=True).to_dict() for each in (tilted, model))
        duals, large = [level["duals"] for level in false["levels"]], rng.choice([0, 1e2, 1e4])
        duals[0][model.row_names[2]] += large
        duals[0][model.row_names[3]] -= large
        is_strict = forged(model, false["variables"], *duals).proof == "strict"
        is_false = abs(false["objectives"][1]["value"] - true["objectives"][1]["value"]) > 1e-7
        assert not (is_false and is_strict)
        refused += is_false
    assert refused > 10
