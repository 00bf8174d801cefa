"""A peer is another program, and may fail."""

import os
import sys

import pytest

import formalsimplex as fs
from formalsimplex.benchmark.bench import against_the_fastest
from formalsimplex.benchmark.timing import Timed
from formalsimplex.comparison.peers import Finish, run_clp

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Clp is a shell script")
MODEL = fs.Model([1.0], [[1.0]], row_lower=1)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(script):
        (tmp_path / "clp").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "clp").chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return install


def test_a_crash_of_clp_is_a_finish_with_no_verdict(stand_in):
    stand_in("kill -9 $$")
    assert run_clp(MODEL).status == "numerical_failure"


def test_the_objective_of_a_dual_model_is_turned_back(stand_in):
    stand_in("echo Clp0032I Optimal objective -1 - 5 iterations time 0.142; echo After translating dual back to primal")
    assert run_clp(MODEL) == Finish("optimal", 1.0, 5, 0.142)


def test_output_that_is_not_understood_is_an_error(stand_in):
    stand_in("echo something else")
    with pytest.raises(ValueError, match="Clp gave no answer: something else"):
        run_clp(MODEL)


def test_the_coarse_clock_of_clp_hides_no_faster_peer():
    times = {"auto": 0.004, "highs": 0.003, "clp": 0.002}
    timed = Timed("small", {run: Finish(fs.Status.OPTIMAL, 1.0, 0, seconds) for run, seconds in times.items()})
    assert against_the_fastest(timed) == (0.004, 0.003)
