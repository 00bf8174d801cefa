"""A stage's arrays are freed when it ends, and do not wait for Python's collector of cycles."""

import gc

import pytest

import formalsimplex as fs
from formalsimplex.barrier.interior_point import Barrier
from formalsimplex.driver.runs.interior import BarrierRun
from formalsimplex.driver.session import Session
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import Options
from formalsimplex.simplex.engine import Engine

applications = pytest.importorskip("formalsimplex.benchmark.applications", exc_type=ImportError)


def counts():
    kinds = [type(each) for each in gc.get_objects()]
    return [kinds.count(kind) for kind in (Engine, Barrier, BarrierRun)]


@pytest.fixture
def alive():
    """How many more engines, barriers and analyses there are than at the start."""
    gc.collect()
    gc.disable()
    before = counts()
    yield lambda: [now - then for now, then in zip(counts(), before, strict=True)]
    gc.enable()


@pytest.mark.parametrize("barrier", [True, None, False])
def test_a_solve_leaves_nothing_large_behind(alive, barrier):
    assert fs.solve(applications.application("energy_planning", scale=0.3), barrier=barrier).status == "optimal"
    assert alive() == [0, 0, 0]


def test_no_factor_and_one_engine_are_held_after_the_barrier(alive, monkeypatch):
    certified = Session._certified  # If that refuses, the user's model goes on from the basis.
    monkeypatch.setattr(Session, "_certified", lambda *given: certified(*given) and None)
    held = []
    options = Options(barrier=True, presolve=True, on_stage=lambda stage: held.append((stage.name, *alive()[:2])))
    assert solve_with(applications.application("energy_planning", scale=0.15), options).status == "optimal"
    assert held[2:7] == [(name, 1, 0) for name in ("crossover", "simplex", "postsolve", "check", "refinement")]
