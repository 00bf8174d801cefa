"""Watching and steering a long solve: the log, the best point at a limit, no crossover, and the cut-off."""

import logging
import re

import numpy as np
import pytest
from random_models import random_model
from test_collections import cases

import formalsimplex as fs
from formalsimplex.barrier.interior_point import Barrier
from formalsimplex.driver import evidence, interior_answer, log, log_lines, session
from formalsimplex.model.solution_table import solution_fields
from formalsimplex.proof.tolerance import check_optimum
from formalsimplex.simplex.budget import Budget


def cover(seed=0, rows=150, columns=300, sense="minimize"):
    """A covering model, with some rows and columns that presolve removes."""
    rng = np.random.default_rng(seed)
    table = (rng.random((rows, columns)) < 0.05) * rng.integers(1, 9, (rows, columns))
    table[:20], table[:20, :20] = 0, np.eye(20)
    cost = rng.integers(1, 50, columns) * (1 if sense == "minimize" else -1)
    return fs.Model(
        cost, table, row_lower=table.sum(axis=1) / 4, upper=rng.integers(1, 4, columns), sense=sense, offset=7
    )


@pytest.fixture
def every_line(monkeypatch):
    monkeypatch.setattr(log, "PROGRESS_SECONDS", 0.0)
    monkeypatch.setattr(log_lines, "LINE_SECONDS", 0.0)


def test_the_barrier_s_lines_tell_whether_to_wait(every_line):
    lines = []
    result = fs.solve(cover(sense="maximize"), barrier=True, log=lines.append)
    pattern = r"barrier, iteration (\d+): objective (\S+), dual objective (\S+), primal infeasibility (\S+), dual inf"
    told = np.array([found.groups() for line in lines if (found := re.search(pattern, line))], float)
    assert len(set(told[:, 0])) > 4 and told[0, 1] < told[0, 2]
    assert told[-1, 1:] == pytest.approx([result.objective, result.objective, 0], rel=1e-3, abs=1e-3)
    assert any(line.startswith("crossover took") for line in lines) and lines[-1].startswith("optimal after")


@pytest.mark.parametrize(("method", "feasible"), [("formal", "dual"), ("primal", "primal")])
def test_a_log_changes_no_pivot_and_says_what_is_left(every_line, method, feasible):
    lines, model = [], cover()
    assert (
        fs.solve(model, method=method, trace=True, log=lines.append).trace
        == fs.solve(model, method=method, trace=True).trace
    )
    first = next(line for line in lines if f"{method} phase 2" in line)
    assert re.findall(r"(\w+) infeasibility 0(?:,|$)", first) == [feasible]


def test_the_log_goes_to_the_logger_or_else_to_standard_error(caplog, capsys, monkeypatch):
    solver = fs.Solver(cover(), log=True)
    solver.solve()
    assert {record.name for record in caplog.records} == {"formalsimplex"} and "optimal after" in caplog.text
    monkeypatch.setattr(logging.getLogger("formalsimplex"), "propagate", False)
    solver.solve(log=False)
    assert capsys.readouterr().err == ""
    solver.solve()
    assert "formalsimplex: optimal after" in capsys.readouterr().err


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_a_limit_in_the_barrier_gives_its_point_and_its_bound(monkeypatch, presolve, sense):
    model, step, is_near = cover(sense=sense), Barrier._goes_on, []
    optimum = fs.solve(model).objective
    monkeypatch.setattr(Barrier, "_goes_on", lambda self: [step(self), is_near.append(self.best.error < 1e-4)][0])
    monkeypatch.setattr(Budget, "timed_out", lambda _: any(is_near))
    result = fs.solve(model, barrier=True, presolve=presolve)
    assert result.status == "time_limit" and result.residuals.primal < 1e-3
    assert [result.objective, result.bound] == pytest.approx([optimum, optimum], rel=1e-3)
    assert set(solution_fields(result, "columns", ranging=False)["status"]) == {None}
    monkeypatch.undo()
    assert fs.solve(model, basis=result.basis).objective == pytest.approx(optimum)


def test_a_limit_in_the_clean_up_gives_the_point_before_it(monkeypatch):
    def far_away(self, request, log):
        self.move_to(session.logical_statuses(request.form))
        self.opened(request, log)
        return session.Verdict(fs.Status.TIME_LIMIT)

    optimum = fs.solve(cover()).objective
    monkeypatch.setattr(evidence, "_proven_optimum", lambda *_: None)
    monkeypatch.setattr(session.Session, "_cleaned_up", far_away)
    result = fs.solve(cover(), presolve=True)
    assert result.status == "time_limit" and [result.objective, result.bound] == pytest.approx([optimum, optimum])


def test_without_crossover_the_answer_lies_inside_the_optimal_face():
    result = fs.solve(fs.Model([1, 1], [[1, 1]], row_lower=2), crossover=False)
    assert (result.status, result.basis, result.warnings) == ("optimal", None, ())
    assert result.x == pytest.approx([1, 1]) and result.duals == pytest.approx([1])


def test_without_crossover_every_verdict_is_the_loop_s():
    interior = 0
    for seed in range(150):
        model = random_model(seed)
        result, vertex = fs.solve(model, crossover=False, presolve=seed % 2 == 0), fs.solve(model)
        assert (result.status, result.objective) == (
            vertex.status,
            pytest.approx(vertex.objective, abs=1e-6),
        )
        if result.status == "optimal" and result.basis is None:
            assert not check_optimum(model, result.x, result.duals).fault
            interior += 1
    assert interior > 20


def test_without_crossover_through_the_dual_model():
    rng = np.random.default_rng(0)
    table = rng.random((400, 8))
    model = fs.Model(rng.random(8) + 1, table, row_upper=table.sum(axis=1), upper=3, sense="maximize")
    result = fs.solve(model, crossover=False)
    assert result.stages[0].name == "dualise" and result.basis is None
    assert result.objective == pytest.approx(fs.solve(model).objective)


def test_a_point_that_fails_the_check_is_crossed_over_with_a_notice(monkeypatch):
    monkeypatch.setattr(interior_answer, "_checked", lambda *_: None)
    result = fs.solve(cover(), crossover=False)
    assert result.proof == "strict" and result.basis is not None and "vertex" in result.warnings[0]


@pytest.mark.parametrize(
    "other", [{"ranging": True}, {"exact": True}, {"optima": 2}, {"barrier": False}, {"point": {}}]
)
def test_what_needs_a_basis_is_refused_without_crossover(other):
    with pytest.raises(ValueError, match="crossover=False"):
        fs.solve(cover(), crossover=False, **other)


@pytest.mark.parametrize("route", [{}, {"method": "formal"}, {"barrier": True}, {"crossover": False}])
@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_a_cut_off_ends_the_solve_early(route, sense):
    model, sign = cover(rows=300, columns=600, sense=sense), 1 if sense == "minimize" else -1
    whole = fs.solve(model, **route)
    cut = fs.solve(model, cutoff=0.7 * whole.objective, **route)
    assert (cut.status, cut.proof, cut.duals) == ("cutoff", None, None)
    assert 0.7 * sign * whole.objective <= sign * cut.bound < 0.9999 * sign * whole.objective
    beyond = fs.solve(model, cutoff=1.001 * whole.objective, **route)
    assert (beyond.status, beyond.iterations) == ("optimal", whole.iterations)


def test_a_solver_takes_a_cut_off_and_a_method_for_one_solve():
    solver = fs.Solver(cover(rows=300, columns=600))
    first = solver.solve()
    solver.set_bounds(20 + np.flatnonzero(first.x[20:] > 0)[:40], upper=0)
    cold, cut = fs.solve(solver.model), solver.solve(cutoff=first.objective + 1)
    assert cut.status == "cutoff" and first.objective + 1 <= cut.bound < cold.objective - 1
    rest = solver.solve(method="dual")
    assert (rest.objective, rest.method, rest.rule) == (pytest.approx(cold.objective), "dual", "dantzig")
    assert solver.solve().rule == first.rule and solver.solve(cutoff=cold.objective - 1).status == "cutoff"
    for bad in ({"cutoff": np.nan}, {"cutoff": "3"}, {"method": "best"}):
        with pytest.raises(ValueError, match=next(iter(bad))):
            solver.solve(**bad)


def test_no_cut_off_on_the_wrong_side_over_netlib(collections):
    for model, case in cases(collections, "netlib", 40_000):
        optimum = float(case["objective"])
        margin = 1e-7 * (1 + abs(optimum))
        cut = fs.solve(model, cutoff=optimum - 1e5 * margin)
        assert cut.status == "cutoff" and optimum - 1e5 * margin <= cut.bound <= optimum + margin, case
        assert fs.solve(model, cutoff=optimum + margin).status == "optimal", case
        assert fs.solve(model, crossover=False).objective == pytest.approx(optimum, rel=1e-6), case
