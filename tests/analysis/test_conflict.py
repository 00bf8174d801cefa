import io

import numpy as np
import pytest
from click.testing import CliRunner
from judges import highs_verdict
from random_models import random_model

import formalsimplex as fs
from formalsimplex.analysis import conflict
from formalsimplex.analysis.extras import with_extras
from formalsimplex.analysis.trials import FloatTrials, Undecided
from formalsimplex.cli.commands import solve
from formalsimplex.driver.solve import Subproblems
from formalsimplex.model.options import Options
from formalsimplex.model.result import Status
from formalsimplex.simplex.budget import OutOfBudget

INF = np.inf
# Two conflicts, of which the primal phase 1 proves the sum.
TWO_CLASHES = fs.Model([0, 0], np.eye(2), 2, upper=1)


def only(model, members):
    """The model with no objective, and no bounds but these."""
    kept, bounds = set(members), {}
    for kind, names, prefix in (("row", model.row_names, "row_"), ("column", model.column_names, "")):
        for side, absent in (("lower", -INF), ("upper", INF)):
            is_kept = [(kind, name, side) in kept for name in names]
            bounds[prefix + side] = np.where(is_kept, getattr(model, prefix + side), absent)
    return model.replace(cost=0, **bounds)


def can_hold(model, members):
    return {"optimal": True, "infeasible": False}[highs_verdict(only(model, members))[0]]


def assert_irreducible(result):
    members = set(result.conflict.members)
    assert result.conflict.irreducible
    assert not can_hold(result.model, members)
    assert all(can_hold(result.model, members - {member}) for member in members)


@pytest.mark.parametrize(
    "settings", [{}, {"method": "primal"}, {"presolve": True}, {"exact": True, "method": "primal"}]
)
def test_a_conflict_is_infeasible_and_feasible_without_any_one_member(settings):
    models = [model for model in map(random_model, range(200)) if model.name not in ("badly-scaled", "mixed")]
    infeasible = [model for model in models if highs_verdict(model)[0] == "infeasible"]
    assert len(infeasible) > 20
    for model in infeasible:
        assert_irreducible(fs.solve(model, explain=True, **settings))


@pytest.mark.parametrize("name", ["bgprtr", "box1", "chemcom", "forest6", "galenet", "itest6", "woodinfe"])
def test_conflicts_of_netlib(collections, name):
    model = fs.read(collections / "infeasible" / f"{name}.mps.gz", reader="direct")
    assert_irreducible(fs.solve(model, explain=True))


@pytest.mark.parametrize("name", ["gran", "qual", "vol1"])
def test_a_member_of_tiny_weight_is_not_taken_for_round_off(collections, name):
    """Without such a member these sets are met by values near 1e10."""
    model = fs.read(collections / "infeasible" / f"{name}.mps.gz", reader="direct")
    conflict = fs.solve(model, explain=True).conflict
    assert conflict.irreducible
    assert fs.solve(only(model, conflict.members), exact=True).status == "infeasible"


def test_rows_conflict_only_if_they_depend_on_each_other_to_the_last_digit():
    def solved(rows):
        return fs.solve(fs.Model([0, 0, 0], rows, [1, 1, -INF], [INF, INF, 1], lower=-INF), explain=True)

    rows = np.array([[1 / 3, 1 / 7, 1], [1 / 11, 1 / 13, 2]])
    nearly = solved([*rows, rows.sum(axis=0)])
    assert (nearly.status, nearly.proof, nearly.conflict) == ("infeasible", "tolerance", None)
    assert fs.solve(nearly.model, exact=True).status == "optimal"
    assert "the last digits of its computed numbers" in nearly.warnings[0]
    members = ("row", "r1", "lower"), ("row", "r2", "lower"), ("row", "r3", "upper")
    assert solved([[0.1, 0.7, 1], [0.2, 0.1, 2], [0.3, 0.8, 3]]).conflict == (True, members)


def test_a_short_conflict_is_preferred_to_the_first_one(collections):
    """The first Farkas vector of pilot4i calls for some hundreds of bounds."""
    model = fs.read(collections / "infeasible" / "pilot4i.mps.gz", reader="direct")
    assert len(fs.solve(model, explain=True).conflict.members) < 100


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("model", "members"),
    [
        (fs.Model([0], [[1]], lower=2, upper=1), [("column", "x1", "lower"), ("column", "x1", "upper")]),
        (fs.Model([0], [[1]], 2, 1, row_names=["x1"]), [("row", "x1", "lower"), ("row", "x1", "upper")]),
        (fs.Model([0], [[0]], 2, 1), [("row", "r1", "lower")]),
        (fs.Model([0], [[0]], -1, -2), [("row", "r1", "upper")]),
        (fs.Model([0], [[0]], 1), [("row", "r1", "lower")]),
    ],
)
def test_crossed_bounds_and_empty_rows(model, members, exact):
    assert fs.solve(model, explain=True, exact=exact).conflict == (True, tuple(members))


def test_a_conflict_finer_than_floats_is_found_exactly():
    text = "min\n x\nst\n idle: x + y <= 9\n hair: x >= 0.10000000000000000001\nbounds\n x <= 0.1\nend\n"
    conflict = fs.solve(fs.read(io.StringIO(text)), explain=True, exact=True).conflict
    assert conflict == (True, (("row", "hair", "lower"), ("column", "x", "upper")))


@pytest.mark.parametrize("stop", [KeyboardInterrupt(), OutOfBudget(Status.TIME_LIMIT)])
def test_a_search_that_is_stopped_gives_the_smallest_set_so_far(monkeypatch, stop):
    answers = [FloatTrials.contradiction]

    def answer_once(*arguments):
        if not answers:
            raise stop
        return answers.pop()(*arguments)

    monkeypatch.setattr(FloatTrials, "contradiction", answer_once)
    result = fs.solve(TWO_CLASHES, method="primal", explain=True)
    assert (result.status, result.conflict.irreducible, len(result.conflict.members)) == ("infeasible", False, 2)
    assert not can_hold(TWO_CLASHES, result.conflict.members)
    assert "smallest set so far" in result.warnings[0]


def test_fractions_decide_what_floats_cannot(monkeypatch):
    def undecided(*_):
        raise Undecided

    monkeypatch.setattr(FloatTrials, "contradiction", undecided)
    assert_irreducible(fs.solve(TWO_CLASHES, method="primal", explain=True))


def test_running_out_of_time_does_not_cost_the_verdict():
    at_once = fs.Model([1], [[1]], -1)
    result = fs.solve(at_once, ranging=True, time_limit=0)
    assert (result.status, result.ranging, result.warnings) == ("optimal", None, ("there is no ranging: time ran out",))


def report(text, *flags):
    return " ".join(CliRunner().invoke(solve.command, ["-", *flags], input=text).stdout.split())


def test_a_conflict_is_printed_as_the_users_own_constraints():
    text = "min\n x\nst\n idle: x <= 50\n need: 2.5 x - y[b] = 10\nbounds\n x <= 3\nend\n"
    shown = report(text, "--explain")
    assert "need: 2.5 x - y[b] = 10 (as >=) bound x <= 3 bound y[b] >= 0 1 row and 2 bounds." in shown
    assert "idle" not in shown.split("Conflict")[1].split("Iterations")[0]


def test_the_variables_that_run_away_are_printed():
    shown = report("max\n 3 x - z\nst\n r: x + 2 y <= 1\nbounds\n y free\nend\n", "--explain").split("run away")[1]
    assert [line for line in ("+inf 3", "-0.5 -inf 0", "raises the objective by 3") if line not in shown] == []
    assert " z " not in shown.split("Iterations")[0]


def test_ranges_are_printed_and_exact_ones_as_fractions():
    text = "min\n x + 2 y\nst\n r: 3 x + 7 y >= 1\nend\n"
    assert "y 2 2 0.3333333 0 2.333333 0 0.3333333 Right-hand sides" in report(text, "--ranging")
    assert "y 2 2 1/3 0 7/3 0 1/3 Right-hand sides" in report(text, "--ranging", "--exact")


def explained(model, **choices):
    options = Options(explain=True, **choices)
    return with_extras(fs.solve(model, exact=options.exact), options, Subproblems())


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("row", ["r1", "r2"])
def test_held_rows_that_conflict_by_themselves_leave_no_other_to_blame(row, exact):
    result = explained(TWO_CLASHES, hold=(row,), exact=exact)
    assert [member.name for member in result.conflict.members if member.kind == "row"] == [row]


@pytest.mark.parametrize("exact", [False, True])
def test_no_row_is_blamed_that_the_held_ones_can_stand_in_for(exact):
    models = [model for model in map(random_model, range(200)) if model.name not in ("badly-scaled", "mixed")]
    infeasible = [model for model in models if (model.lower <= model.upper).all()]
    blamed_in_all = 0
    for model in (model for model in infeasible if highs_verdict(model)[0] == "infeasible"):
        result = explained(model, hold=model.row_names[::4], exact=exact)
        assert_irreducible(result)
        given = [("row", name) for name in model.row_names[::4]] + [("column", name) for name in model.column_names]
        held = {(*each, side) for each in given for side in ("lower", "upper")}
        blamed = set(result.conflict.members) - held
        assert all(can_hold(model, held | blamed - {member}) for member in blamed)
        blamed_in_all += len(blamed)
    assert blamed_in_all > 10


def test_a_second_search_that_stays_behind_is_given_up(monkeypatch):
    chain = fs.Model(0, np.eye(30) - np.eye(30, k=1), row_lower=1, lower=-INF, upper=[2, *[INF] * 29])
    monkeypatch.setattr(conflict, "PROGRESS_SECONDS", 0.0)
    monkeypatch.setattr(conflict, "PATIENCE", 5)
    heard = []
    assert_irreducible(explained(chain, on_progress=heard.append))
    assert heard[-1].iterations == 31 + 4


def test_the_search_tells_its_trials_and_the_members_that_are_left(monkeypatch):
    chain = fs.Model(0, np.eye(6) - np.eye(6, k=1), row_lower=1, lower=-INF, upper=[2, *[INF] * 5])
    heard = []
    monkeypatch.setattr(conflict, "PROGRESS_SECONDS", 0.0)
    members = explained(chain, on_progress=heard.append).conflict.members
    assert {progress.method for progress in heard} == {"conflict"}
    assert [(progress.iterations, progress.objective) for progress in heard[:7]] == [(k, 7) for k in range(7)]
    heard.clear()
    monkeypatch.setattr(conflict, "PROGRESS_SECONDS", INF)
    assert explained(chain, on_progress=heard.append).conflict.members == members and heard == []
